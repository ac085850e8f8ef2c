"""What an edit by hand costs, in words."""

from collections.abc import Mapping

from model.desk.effect import Effect
from model.desk.weeks import Option
from model.names import counted
from warehouse.reports.figures import by_year, dollars, signed


def effect_sentence(effect: Effect, since: Effect | None = None) -> str:
    before, after = since.after if since else effect.before, effect.after
    staff = f"staff stays at {by_year(after.staff)}"
    if after.staff != before.staff:
        staff = (
            f"staff goes from {by_year(before.staff)} to {by_year(after.staff)} "
            f"({signed(after.cost - before.cost, dollars)})"
        )
    return f"{effect.base.language}: {staff}."


def _instructors(by_year: Mapping[int, int]) -> str:
    return ", ".join(f"{counted(abs(n), 'instructor')} in FY{year}" for year, n in by_year.items())


def verdict_on(option: Option) -> str:
    """What a week would cost. It reads on from a date, and so begins in lower case."""
    if option.barred_by:
        return f"not allowed: {option.barred_by.why}"
    more = _instructors({year: n for year, n in option.more_staff.items() if n > 0})
    fewer = _instructors({year: n for year, n in option.more_staff.items() if n < 0})
    return (f"costs {more}" if more else "free") + (f", and saves {fewer}" if fewer else "")
