"""What a saving rests on: how much of their time instructors spend in class."""

from collections.abc import Sequence

from model.names import counted, listed
from warehouse.reports.figures import percent
from warehouse.reports.savings_wording import KINDS
from warehouse.views.savings import LanguageSavings

ALLOW_WEEKS_OUT = "Allow weeks out of class"  # the What-if page's question
IN_A_TERMINAL = "run osi what-if with a scenario such as weeks_out_of_class: 4"
ON_A_PAGE = f"ask '{ALLOW_WEEKS_OUT}' on the dashboard's What-if page"
_MOST_NAMES = 4


def what_it_rests_on(languages: Sequence[LanguageSavings], how_to_ask: str) -> list[str]:
    """The time in class of both plans, with a caveat on the rules that are or are not set."""
    planned = [row for row in languages if row.model_paid_weeks]
    if not planned:
        return []
    said = _time_in_class(planned), no_time_out(planned, how_to_ask), _as_written(planned)
    return [sentence for sentence in said if sentence]


def _time_in_class(planned: list[LanguageSavings]) -> str:
    """Over the languages of the leading saving, or of all if there is none."""
    compared = [row for row in planned if row.manual_paid_weeks]
    compared = [row for row in compared if row.leading_kind != "saved"] or compared
    rows = compared or planned
    taught = sum(row.model_taught_weeks or 0 for row in rows)
    share = percent(taught / sum(row.model_paid_weeks or 0 for row in rows))
    who = "Instructors"
    if len(rows) < len(planned):
        who = f"In {_names(rows, 'compared language')}, instructors"
    said = f"{who} are in class for {share} of their teaching weeks in this plan"
    if not compared:
        return f"{said}{_allowed(rows, 'which allows')}."

    is_adjusted = any(row.manual_adjusted for row in rows)
    name = KINDS["estimated" if is_adjusted else "lasting"].manual_plan
    paid = sum(row.manual_paid_weeks or 0 for row in rows)
    if any(row.manual_taught_weeks is None for row in rows):
        manual = f"the same teaching would take {percent(taught / paid)} of the {name}'s"
    else:
        own = sum(row.manual_taught_weeks or 0 for row in rows)
        manual = f"for {percent(own / paid)} in the {name}"
    return f"{said}, and {manual}{_allowed(rows, 'where both allow')}."


def _allowed(rows: list[LanguageSavings], opening: str) -> str:
    """A clause on the time that is set aside, if it is the same in every language."""
    rules = {(row.weeks_out_of_class, row.weeks_between_sections) for row in rows}
    weeks_out, between = rules.pop()
    if rules or not (weeks_out or between):
        return ""
    parts = []
    if weeks_out:
        parts.append(f"{counted(weeks_out, 'week')} a year out of class")
    if between:
        parts.append(f"{counted(between, 'week')} between sections")
    return f", {opening} {listed(parts)}"


def no_time_out(languages: Sequence[LanguageSavings], how_to_ask: str) -> str:
    planned = [row for row in languages if row.model_paid_weeks]
    without = [r for r in planned if not (r.weeks_out_of_class or r.weeks_between_sections)]
    if not without:
        return ""
    where = "" if len(without) == len(planned) else f" in {_names(without, 'language')}"
    if any(row.has_absences for row in without):
        where += ", besides the absences that are listed"
    return (
        f"The plan allows no time for leave or preparation{where}. To see what that would cost, "
        f"{how_to_ask}."
    )


def _as_written(planned: list[LanguageSavings]) -> str:
    """Two of the rules can raise a saving, since only OSI's schedule is made to suit them."""
    schedules = [row for row in planned if row.estimated_lasting_saved_dollars]
    rules = []
    if any(row.weeks_between_sections for row in schedules):
        rules.append("the weeks between sections")
    if any(row.has_absences for row in schedules):
        rules.append("those who are away")
    if not rules:
        return ""
    return (
        f"No manual start is moved to allow for {' or '.join(rules)}. If the office would have "
        "moved some, the saving is too high."
    )


def _names(rows: list[LanguageSavings], noun: str) -> str:
    if len(rows) > _MOST_NAMES:
        return counted(len(rows), noun)
    return listed([row.language for row in rows])
