"""A what-if's answer in one sentence: what it does to the whole cost, and to the staff."""

from model.names import counted, listed
from warehouse.reports.compare import Comparison
from warehouse.reports.figures import round_dollars, signed
from warehouse.reports.results import RunResults
from warehouse.reports.run_names import horizon


def scenario_sentence(results: RunResults, comparison: Comparison) -> str:
    """A scenario may be about prices, so here their change counts with that of the plan."""
    run, cost = results.run, comparison.cost
    if not run.plans_every_language:
        return "This scenario has no whole plan, so it has no cost to give."
    if cost is None:
        return "This scenario has nothing in common with its base to add up."
    money = cost.of_plan.whole + cost.of_prices.whole
    base = f"run {run.base_run_id}"
    if round(money):
        what = f"{round_dollars(abs(money))} {'more' if money > 0 else 'less'} than {base}"
    else:
        what = f"the same as {base}"
    where = " in what can be compared" if comparison.lacks_a_language else ""
    said = f"In all, this scenario costs {what}{where}"
    if students := results.cuts.students:
        said += f" while it turns away {counted(students, 'student')}"
    return f"{said}, and {_staff(comparison)}."


def behind_the_cost(results: RunResults, comparison: Comparison) -> str:
    """The whole cost is not all paid in the plan's years, so its parts can point both ways."""
    run, cost = results.run, comparison.cost
    if cost is None or not run.plans_every_language:
        return ""
    if not (comparison.figures or comparison.changes or cost.changed_prices):
        return f"The schedule of run {run.base_run_id} already fits this scenario."
    plan, prices = cost.of_plan, cost.of_prices
    parts = {
        f"the payroll of {horizon(run)}": plan.payroll + prices.payroll,
        f"the teaching left for after FY{run.last_year}": plan.work_left + prices.work_left,
        "hiring and letting go": plan.turnover + prices.turnover,
    }
    said = [f"{signed(money, round_dollars)} for {what}" for what, money in parts.items() if money]
    return f"That is {listed(said)}." if said else ""


def _staff(comparison: Comparison) -> str:
    changed: list[str] = []
    for year in comparison.staff:
        if step := year.after - year.before:
            noun = "" if changed else " instructor" if abs(step) == 1 else " instructors"
            more = "more" if step > 0 else "fewer"
            changed.append(f"{abs(step):g} {more}{noun} in FY{year.fiscal_year}")
    return f"has {listed(changed) or 'the same number of instructors in every year'}"
