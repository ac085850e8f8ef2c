"""The questions about the whole institute's staff, and about what is left out to fit it."""

import math
from datetime import date
from fractions import Fraction

from dashboard.common import cached
from dashboard.common.fields import Fields, ScenarioPart
from model import limits
from model.ceiling_wording import staff_in_years
from model.setting_info import SETTINGS
from warehouse.views.plans import Staffing

_BY_A_PERCENTAGE, _TO_A_NUMBER = "By a percentage", "To a number"
_LEAVE_OUT = "Leave out the least, if not everything can be taught"


def _staff_in_all(f: Fields) -> dict[int, int]:
    rows = cached.rows(Staffing, run_id=f.run.run_id, plan="model")
    return {
        year: sum(row.instructors for row in rows if row.fiscal_year == year)
        for year in f.problem.horizon
    }


def _first_year_to_come(f: Fields) -> int:
    """The staff of a year that has begun is hired already, so a cut starts with the next."""
    problem, today = f.problem, date.today()
    is_current = f.run.state == "published" and problem.year_of(today) <= problem.last_year
    day = max(problem.as_of or date.min, today if is_current else date.min)
    begun = problem.year_of(day) if day > date.min else 0
    return min(max(begun + 1, problem.first_year), problem.last_year)


def _leaving_out(f: Fields, sentence: str, **rules: object) -> ScenarioPart:
    if f.next().checkbox(_LEAVE_OUT, value=True):
        return ScenarioPart(f"{sentence}, leaving out the least", rules | {"unmet_demand": "least"})
    return ScenarioPart(f"{sentence}, leaving nothing out", rules | {"unmet_demand": "refuse"})


def cut_the_staff(f: Fields) -> ScenarioPart:
    staff, years = _staff_in_all(f), f.problem.horizon
    # Where a language has no plan, there is no whole staff to take a percentage of.
    is_whole = f.run.planned_languages == f.run.languages
    how = f.next().selectbox(
        "Cut it", (_BY_A_PERCENTAGE, _TO_A_NUMBER) if is_whole else (_TO_A_NUMBER,)
    )
    if how == _BY_A_PERCENTAGE:
        about = "Of each year's staff in the run that the question is about, rounded down."
        percent = f.next().number_input("Cut in per cent", 0.0, 100.0, 5.0, 0.5, "%.1f", help=about)
        kept = 1 - Fraction(f"{percent:.1f}") / 100
        ceiling, by = {year: math.floor(n * kept) for year, n in staff.items()}, f" by {percent:g}%"
    else:
        most = f.whole("Instructors in all", min(staff.values()), 0, limits.MAX_INSTRUCTORS)
        ceiling, by = dict.fromkeys(years, most), ""
    first = f.next().selectbox(
        "From fiscal year", years, years.index(_first_year_to_come(f)), "FY{}".format
    )
    ceiling = {year: most for year, most in ceiling.items() if year >= first}
    sentence = f"Cut the institute's staff{by} to at most {staff_in_years(ceiling)}"
    return _leaving_out(f, sentence, max_total_instructors=ceiling)


def freeze(f: Fields) -> ScenarioPart:
    """A language's own limits would overrule those of the top level, so they are replaced too."""
    none = {"max_hires": 0, "max_let_go": 0}
    own = {
        name: none
        for name, rules in f.in_force.languages.items()
        if rules.model_fields_set & none.keys()
    }
    rules = {**none, "languages": own} if own else none
    return _leaving_out(f, "No hiring and no lay-offs in any language", **rules)


def unmet_demand(f: Fields) -> ScenarioPart:
    if f.next().checkbox(_LEAVE_OUT, value=True):
        return f.for_all_or_one("leave out the least", unmet_demand="least")
    return f.for_all_or_one("leave nothing out", unmet_demand="refuse")


def priority(f: Fields) -> ScenarioPart:
    course, info = f.course(or_all=True), SETTINGS["priority"]
    weight = f.next().number_input(
        info.label, 0.01, float(info.most or 0), 2.0, 0.5, help=info.help
    )
    return f.for_course(course, f"priority {weight:g}", priority=weight)
