"""Several runs in one table, over the languages and years that all of them plan."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from warehouse.database import Database
from warehouse.reports.figures import dollars, number
from warehouse.reports.run_names import horizon
from warehouse.reports.savings_wording import saving_with_scope
from warehouse.views.history import LanguageInput, Run
from warehouse.views.plans import Staffing


@dataclass(frozen=True)
class ScenarioTable:
    runs: list[Run]
    lines: list[tuple[str, list[str]]]  # a measure, and its figure in each run
    caveats: list[str]


def scenario_table(db: Database, run_ids: Sequence[int]) -> ScenarioTable:
    runs = [db.one(Run, run_id=run_id) for run_id in run_ids]
    staffing = [db.rows(Staffing, run_id=run_id, plan="model") for run_id in run_ids]
    # A language that only some scenarios of one extract teach needs nobody in the others.
    related = len({run.fingerprint for run in runs}) == 1
    left_out = {name for run in runs for name in run.omitted_languages}
    everyone = {row.language for rows in staffing for row in rows}
    for run, rows in zip(runs, staffing, strict=True):
        asked = {row.language for row in db.rows(LanguageInput, run_id=run.run_id)}
        left_out |= (asked if related else asked | everyone) - {row.language for row in rows}
    years = range(max(run.first_year for run in runs), min(run.last_year for run in runs) + 1)
    shared = [
        [row for row in rows if row.language not in left_out and row.fiscal_year in years]
        for rows in staffing
    ]

    def line(
        label: str,
        figure: Callable[[Staffing], float | None],
        year: int | None = None,
        shown: Callable[[float], str] = number,
    ) -> tuple[str, list[str]]:
        own = ([row for row in rows if year in (None, row.fiscal_year)] for rows in shared)
        return label, [shown(sum(figure(row) or 0 for row in rows)) for rows in own]

    lines = [("Years", [horizon(run) for run in runs])]
    if any(shared):
        lines += [
            line("Instructor-years", lambda row: row.instructors),
            *(line(f"Staff in FY{year}", lambda row: row.instructors, year) for year in years),
            line("Cost", lambda row: row.cost, shown=dollars),
            line("Hired", lambda row: row.hires),
            line("Let go", lambda row: row.fires),
            line("Triple starts", lambda row: row.triple_starts),
            line(
                f"Instructor-weeks left after FY{years[-1]}",
                lambda row: row.carried_out_weeks,
                years[-1],
            ),
        ]
    lines.append(("Saving against its manual plan", [saving_with_scope(run) for run in runs]))
    caveats = []
    if left_out:
        names = ", ".join(sorted(left_out))
        caveats.append(f"Only the savings count languages that some run does not plan: {names}.")
    if len({horizon(run) for run in runs}) > 1:
        caveats.append("Only the savings count years that some run does not cover.")
    return ScenarioTable(runs, lines, caveats)
