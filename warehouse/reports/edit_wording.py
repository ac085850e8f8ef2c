"""What an edit by hand costs, in words."""

from collections.abc import Mapping

from model.changes import change_in_words
from model.desk.effect import Effect
from model.desk.weeks import Option
from model.names import counted
from warehouse.office.edited_files import OlderExport
from warehouse.reports.figures import by_year, dollars, signed

_MOST_UNDONE = 8


def effect_sentence(effect: Effect, since: Effect | None = None) -> str:
    before, after = since.after if since else effect.before, effect.after
    staff = f"staff stays at {by_year(after.staff)}"
    if after.staff != before.staff:
        staff = (
            f"staff goes from {by_year(before.staff)} to {by_year(after.staff)} "
            f"({signed(after.cost - before.cost, dollars)})"
        )
    return f"{effect.base.language}: {staff}."


def older_export_lines(older: OlderExport, run_id: int) -> list[str]:
    """Which run a file seems to come from, and what it would undo."""
    seems = f"This file seems to have been exported from run {older.run_id}, not from run {run_id}."
    if not older.undone:
        return [f"{seems} It has starts from before the first year of run {run_id}."]
    lines = [f"{seems} Taken as it is, it would undo {counted(len(older.undone), 'change')}:"]
    for language, change in older.undone[:_MOST_UNDONE]:
        what = change_in_words(change.change, change.sections, change.from_date, change.to_date)
        lines.append(f"{language}, {change.course}: {what}.")
    if len(older.undone) > _MOST_UNDONE:
        lines.append(f"It would also undo {len(older.undone) - _MOST_UNDONE} more.")
    return lines


def _instructors(by_year: Mapping[int, int]) -> str:
    return ", ".join(f"{counted(abs(n), 'instructor')} in FY{year}" for year, n in by_year.items())


def verdict_on(option: Option) -> str:
    """What a week would cost. It reads on from a date, and so begins in lower case."""
    if option.barred_by:
        return f"not allowed: {option.barred_by.why}"
    more = _instructors({year: n for year, n in option.more_staff.items() if n > 0})
    fewer = _instructors({year: n for year, n in option.more_staff.items() if n < 0})
    return (f"costs {more}" if more else "free") + (f", and saves {fewer}" if fewer else "")
