"""The one sentence that a run comes to: what it saves, over which years, and who goes when."""

from datetime import date

from model.names import counted, listed
from model.setting_info import SETTINGS
from warehouse.reports.figures import dollars, round_dollars
from warehouse.reports.results import BudgetYear, RunResults
from warehouse.reports.run_names import horizon, languages_in_all
from warehouse.reports.savings_wording import scope_of

_MOST_DATES = 3
_MOST_NAMES = 4


def headline_sentence(results: RunResults) -> str:
    if not results.run.planned_languages:
        return "No language has a plan, so there is no saving to give."
    return f"{_what_is_saved(results)}, and {_who_goes(results)}."


def covers_everyone(results: RunResults) -> bool:
    """Whether the saving leaves out no language that needs instructors."""
    run, lead = results.run, results.lead
    is_whole = run.planned_languages == languages_in_all(run)
    return is_whole and bool(lead and lead.model_instructor_years == run.model_instructor_years)


def _what_is_saved(results: RunResults) -> str:
    run, money = results.run, results.run.headline_dollars
    plan = "This synthetic plan" if run.synthetic else "This plan"
    if money is None:
        why = "turns students away" if run.unmet_sections else "has no manual plan to compare with"
        return f"{plan} for {horizon(run)} shows no saving, since it {why}"
    amount = round_dollars(abs(money))
    if run.leading_kind == "estimated":
        amount = f"an estimated {amount}"
    if round(money) < 0:
        what = f"costs {amount} more than the manual plan"
    else:
        what = f"saves {amount if round(money) else 'nothing'}"
    years = f"{'in' if run.first_year == run.last_year else 'over'} {horizon(run)}"
    where = "" if covers_everyone(results) else f" in {scope_of(results.lead, run)}"
    return f"{plan} {what} {years}{where}"


def _who_goes(results: RunResults) -> str:
    """In every language that has a plan, whether or not it counts toward the saving."""
    run, years = results.run, results.budget
    leaving = [year for year in years if year.let_go]
    knows_the_first_year = not results.year_totals[0].hires_unknown_for
    is_whole = run.planned_languages == languages_in_all(run)
    if not leaving:
        where = "" if is_whole else " in the languages that it plans"
        if knows_the_first_year:
            return f"lets nobody go{where}"
        if len(years) == 1:
            return f"who goes is not known without the staff of FY{run.first_year - 1}"
        return f"lets nobody go after FY{run.first_year}{where}"

    in_all = counted(sum(year.let_go or 0 for year in leaving), "instructor")
    if not (knows_the_first_year and is_whole):
        in_all = f"at least {in_all}"
    most = max(leaving, key=lambda year: year.let_go or 0)
    if len(leaving) == 1:
        return f"lets {in_all} ({_share(most)}) go {_when(most, run.as_of)}"

    def step(year: BudgetYear) -> str:
        share = f" ({_share(year)})" if year is most else ""
        return f"{year.let_go}{share} {_when(year, run.as_of)}"

    if len(leaving) > _MOST_DATES:
        return f"lets {in_all} go, of whom {step(most)}"
    return f"lets {in_all} go: {listed([step(year) for year in leaving])}"


def _share(year: BudgetYear) -> str:
    share = (year.let_go or 0) / year.staff_before
    return f"{share:.0%} of the staff" if share >= 0.01 else "under 1% of the staff"


def _when(year: BudgetYear, as_of: date | None) -> str:
    """Staff changes as a year opens. In a year that had begun, it may have been at any time."""
    if year.opens is None or (as_of and as_of > year.opens):
        return f"in FY{year.fiscal_year}"
    return f"in {year.opens:%B %Y}"


def default_cost_sentence(results: RunResults) -> str:
    """Empty once the cost of an instructor-year has been set for every language."""
    names = results.at_the_default_cost
    if not names:
        return ""
    where = ""
    if len(names) < results.run.languages:
        few = len(names) <= _MOST_NAMES
        where = f" in {listed(names) if few else counted(len(names), 'language')}"
    cost = dollars(SETTINGS["instructor_year_cost"].default)
    return (
        f"An instructor-year is priced at {cost}{where}. That is its cost in 1993, since today's "
        "has not been set."
    )
