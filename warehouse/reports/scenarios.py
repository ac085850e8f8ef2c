"""Several runs in one table, at one set of prices. A column is whole, or says what it lacks."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from warehouse.database import Database
from warehouse.reports.figures import dollars, number, signed
from warehouse.reports.run_names import horizon
from warehouse.reports.savings_wording import saving_with_scope
from warehouse.reports.side_by_side import ComparedRun, side_by_side
from warehouse.reports.whole_cost import (
    Prices,
    saving_at,
    uncounted_turnover,
    whole_cost,
    with_shared_turnover,
)
from warehouse.views.cuts import UnmetDemand
from warehouse.views.history import Run
from warehouse.views.plans import Staffing
from warehouse.views.savings import ComparedLanguage

NO_TOTAL = "no total"


@dataclass(frozen=True)
class ScenarioTable:
    runs: list[Run]
    lines: list[tuple[str, list[str]]]  # a measure, and its figure in each run
    caveats: list[str]


def scenario_table(db: Database, run_ids: Sequence[int]) -> ScenarioTable:
    sides = side_by_side(db, run_ids)
    runs = [side.run for side in sides]
    years = range(max(run.first_year for run in runs), min(run.last_year for run in runs) + 1)
    prices: dict[str, Prices] = {}  # each language's, from the first run that has it
    for side in reversed(sides):
        prices |= side.prices

    planned_by_any = {name for side in sides for name in _planned(side)}
    lacks = {side: _lacks(side, sides) for side in sides}
    # What every run lacks makes no column smaller than another.
    whole = [side for side in sides if planned_by_any.isdisjoint(lacks[side])]
    plans = with_shared_turnover([_staffing(side, years) for side in whole])
    is_repriced = any(side.prices[n] != prices[n] for side in whole for n in _planned(side))

    columns = {}
    for side, plan in zip(whole, plans, strict=True):
        column = {}
        if any(plans):
            if any(run.unmet_sections for run in runs):
                unmet = (row for row in side.rows(UnmetDemand) if row.fiscal_year in years)
                column["Students turned away"] = number(sum(row.students for row in unmet))
            column |= _costs(side, plan, years, prices, is_repriced) | _staff(plan, years)
        saving = saving_at(side.rows(ComparedLanguage, leads=True), prices)
        column["Saving against its manual plan"] = saving_with_scope(side.run, saving)
        columns[side] = column

    lines = [("Years", [horizon(run) for run in runs])]
    if any(lacks.values()):
        lines.append(("Lacks", [_in_words(lacks[side]) for side in sides]))
    for label in columns[whole[0]] if whole else ():
        lines.append((label, [columns[s][label] if s in columns else NO_TOTAL for s in sides]))

    caveats = [
        f"Run {side.run.run_id} has no totals, since it lacks {_in_words(lacks[side])}."
        for side in sides
        if side not in whole
    ]
    if nowhere := {name for lacked in lacks.values() for name in lacked} - planned_by_any:
        caveats.append(f"No run here plans {', '.join(sorted(nowhere))}, so no total counts that.")
    if len({horizon(run) for run in runs}) > 1:
        shared = ", ".join(f"FY{year}" for year in years) or "none"
        caveats.append(
            f"A saving covers its run's own years. The other figures cover the years that all "
            f"the runs have: {shared}."
        )
    if is_repriced:
        caveats.append(
            f"The runs' prices differ, so all are costed at the prices of run {runs[0].run_id}. "
            "What a run's own prices add is shown apart."
        )
    if uncounted := uncounted_turnover(row for plan in plans for row in plan):
        caveats.append(uncounted)
    return ScenarioTable(runs, lines, caveats)


def _planned(side: ComparedRun) -> list[str]:
    return [name for name, row in side.languages.items() if row.status == "planned"]


def _staffing(side: ComparedRun, years: range) -> list[Staffing]:
    return [row for row in side.rows(Staffing, plan="model") if row.fiscal_year in years]


def _lacks(side: ComparedRun, sides: list[ComparedRun]) -> dict[str, str]:
    """The languages that a whole column would count and this run does not plan, each with why."""
    lacks = dict.fromkeys(side.run.omitted_languages, "not in the run")
    lacks |= {name: "no plan" for name in side.languages if name not in _planned(side)}
    for name in {name for other in sides for name in _planned(other)} - side.languages.keys():
        if not any(side.needs_nobody_for(name, other) for other in sides):
            lacks[name] = "not in the run"
    return lacks


def _in_words(lacks: dict[str, str]) -> str:
    groups = []
    for why in sorted(set(lacks.values())):
        names = sorted(name for name in lacks if lacks[name] == why)
        groups.append(f"{', '.join(names)} ({why})")
    return "; ".join(groups) or "nothing"


def _staff(plan: list[Staffing], years: range) -> dict[str, str]:
    def total(figure: Callable[[Staffing], float | None], year: int | None = None) -> str:
        return number(sum(figure(row) or 0 for row in plan if year in (None, row.fiscal_year)))

    last = years[-1]
    return {
        "Instructor-years": total(lambda row: row.charged_instructors),
        **{
            f"Staff in FY{year}": total(lambda row: row.charged_instructors, year) for year in years
        },
        "Hired": total(lambda row: row.hires),
        "Let go": total(lambda row: row.fires),
        "Triple starts": total(lambda row: row.triple_starts),
        f"Instructor-weeks left after FY{last}": total(lambda row: row.carried_out_weeks, last),
    }


def _costs(
    side: ComparedRun,
    plan: list[Staffing],
    years: range,
    prices: dict[str, Prices],
    is_repriced: bool,
) -> dict[str, str]:
    cost = whole_cost(plan, side.weeks_in_a_year, prices)
    lines = {label: dollars(amount) for label, amount in cost.lines(years[-1]).items()}
    if is_repriced:
        own = whole_cost(plan, side.weeks_in_a_year, side.prices)
        lines["Added by its own prices"] = signed((own - cost).whole, dollars)
        lines["Whole cost at its own prices"] = dollars(own.whole)
    return lines
