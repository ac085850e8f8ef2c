"""Two plans side by side: two runs, or a run and a manual plan."""

from collections import defaultdict
from dataclasses import dataclass

from model.changes import Change, DatedStart, changes_between
from warehouse.database import Database
from warehouse.reports.figures import dollars, number, signed
from warehouse.reports.input_differences import InputDifference, input_differences
from warehouse.reports.run_names import describe_run
from warehouse.storage import runs
from warehouse.views.history import Run
from warehouse.views.plans import ManualYearTotal, PlanTotals, ScheduledStart, Staffing

Measures = dict[str, float | None]  # by the name that a comparison gives each


def _yearly(row: Staffing | None) -> Measures:
    """A year's measures. With no row, the language needs nobody."""
    return {
        "staff": row.instructors if row else 0,
        "cost": row.cost if row else 0,
        "turbulence": row.turbulence if row else 0,
        "triple starts": row.triple_starts if row else 0,
        "downtime (instructor-weeks)": row.downtime_weeks if row else 0,
        "back-to-back pairs": row.pairs if row else 0,
    }


def _past_the_horizon(totals: PlanTotals | None) -> Measures:
    return {
        "work past the horizon (instructor-weeks)": totals.carried_out_weeks if totals else 0,
        "following year's staff": totals.following_year_staff if totals else 0,
    }


def _first_triples(totals: PlanTotals | None) -> Measures:
    return {"first-year triple starts": totals.first_year_triple_starts if totals else None}


def _whole(totals: PlanTotals | None) -> Measures:
    return {"staff": totals.instructor_years if totals else 0, "cost": totals.cost if totals else 0}


@dataclass(frozen=True)
class Figure:
    language: str  # empty in a total
    fiscal_year: int | None  # None over all the years
    measure: str
    before: float
    after: float

    def texts(self) -> tuple[str, str, str]:
        """Before, after and the signed difference, ready to show."""
        show = dollars if self.measure == "cost" else number
        return show(self.before), show(self.after), signed(self.after - self.before, show)


@dataclass(frozen=True)
class Comparison:
    """`inputs`, `figures` and `changes` hold only what differs."""

    before: str
    after: str
    synthetic: bool
    inputs: list[InputDifference]
    totals: list[Figure]
    figures: list[Figure]
    changes: list[tuple[str, Change]]  # with their language
    caveats: list[str]  # what the totals leave out, and why

    def _in_words(self, who: str, ending: str) -> str:
        totals = {total.measure: total.texts() for total in self.totals}
        if "instructor-years" not in totals:
            return ""
        before, after, rise = totals["instructor-years"]
        who = f"In the languages and years compared, {who}" if self.caveats else who.capitalize()
        money = totals["cost"][2] if "cost" in totals else dollars(0)
        return f"{who} needs {after} instructor-years against {before} ({rise}){ending} {money}."

    @property
    def headline(self) -> str:
        """The change in staff and cost. Empty if there is nothing to add up."""
        return self._in_words("it", ". Change in cost:")

    @property
    def change_in_payroll(self) -> str:
        return self._in_words("this plan", ", and its payroll changes by")


class _Side:
    def __init__(self, db: Database, run_id: int, plan: str) -> None:
        self.plan = plan
        self.run = db.one(Run, run_id=run_id)
        self.languages = runs.inputs_of(db, run_id)
        self.totals: dict[str, PlanTotals | None] = {
            row.language: row for row in db.rows(PlanTotals, run_id=run_id, plan=plan)
        }
        self.years: dict[str, dict[int, Measures]] = defaultdict(dict)
        for row in db.rows(Staffing, run_id=run_id, plan=plan):
            self.years[row.language][row.fiscal_year] = _yearly(row)
        for total in db.rows(ManualYearTotal, run_id=run_id) if plan == "manual" else ():
            given: Measures = {"staff": total.instructors, "cost": total.cost}
            self.years[total.language][total.fiscal_year] = given
        self.starts: dict[str, list[ScheduledStart]] = defaultdict(list)
        for start in db.rows(ScheduledStart, run_id=run_id, plan=plan):
            self.starts[start.language].append(start)

    def dated(self, language: str, years: list[int]) -> list[DatedStart]:
        rows = (row for row in self.starts[language] if row.fiscal_year in years)
        return [(row.course, row.fiscal_year, row.start_date, row.sections) for row in rows]

    def has_schedule(self, language: str) -> bool:
        totals = self.totals[language]
        return totals is None or totals.has_schedule

    @property
    def label(self) -> str:
        run = describe_run(self.run)
        return f"The manual plan of r{run[1:]}" if self.plan == "manual" else run

    @property
    def horizon(self) -> range:
        return range(self.run.first_year, self.run.last_year + 1)

    def count_as_empty(self, other: "_Side") -> None:
        """A language that this run had no demand for needs nobody, and belongs in the totals."""
        a, b = self.run, other.run
        related = a.fingerprint == b.fingerprint or a.revises(b.run_id) or b.revises(a.run_id)
        if related and self.plan == other.plan:
            for language in other.totals.keys() - {*self.languages, *a.omitted_languages}:
                self.totals[language] = None
                self.years[language] = dict.fromkeys(self.horizon, _yearly(None))

    def why_not(self, language: str) -> str | None:
        run_id = self.run.run_id
        if language not in self.languages and language not in self.totals:
            return f"not in run {run_id}"
        if self.plan == "manual":
            return self.languages[language].manual_left_out
        return None if language in self.totals else f"no plan in run {run_id}"


def compare(db: Database, before: str, after: str) -> Comparison:
    """Compares two runs. A side that is named `manual` is the other's manual plan."""
    names = [name.strip().lower() for name in (before, after)]
    old, new = (
        _Side(db, runs.resolve(db, other), "manual")
        if name == "manual"
        else _Side(db, runs.resolve(db, name), "model")
        for name, other in (names, names[::-1])
    )
    old.count_as_empty(new)
    new.count_as_empty(old)
    years = [year for year in old.horizon if year in new.horizon]
    left_out, figures = defaultdict(list), []
    changes: list[tuple[str, Change]] = []
    for language in sorted({*old.languages, *new.languages}):
        if reason := old.why_not(language) or new.why_not(language):
            alone = [totals for s in (old, new) if (totals := s.totals.get(language))]
            needs = ""
            if alone and reason.startswith("not in run"):
                needs = f" ({number(alone[0].instructor_years)} instructor-years in the other run)"
            left_out[reason].append(language + needs)
            continue
        figures += _figures(language, old, new, years)
        if old.has_schedule(language) and new.has_schedule(language):
            moved = changes_between(old.dated(language, years), new.dated(language, years))
            changes += [(language, change) for change in moved]

    caveats = [f"Left out ({why}): {', '.join(names)}." for why, names in left_out.items()]
    if old.horizon != new.horizon:
        shared = ", ".join(f"FY{year}" for year in years) or "none"
        caveats.append(f"Only the years that both runs cover are compared: {shared}.")
    compared = {figure.language for figure in figures}
    if bare := [n for n in sorted(compared) if not all(s.has_schedule(n) for s in (old, new))]:
        caveats.append(
            f"The manual plan has totals alone, so its starts are unknown: {', '.join(bare)}."
        )
    return Comparison(
        before=old.label,
        after=new.label,
        synthetic=old.run.synthetic or new.run.synthetic,
        inputs=input_differences((old.run, new.run), (old.languages, new.languages)),
        totals=_totals(figures),
        figures=[figure for figure in figures if figure.before != figure.after],
        changes=changes,
        caveats=caveats,
    )


def _figures(language: str, old: _Side, new: _Side, years: list[int]) -> list[Figure]:
    def both(year: int | None, before: Measures, after: Measures) -> list[Figure]:
        return [
            Figure(language, year, measure, first, second)
            for measure, first in before.items()
            if first is not None and (second := after.get(measure)) is not None
        ]

    was, now = old.totals[language], new.totals[language]
    figures = []
    if old.years[language] and new.years[language]:
        for year in years:
            figures += both(year, old.years[language][year], new.years[language][year])
    else:
        figures += both(None, _whole(was), _whole(now))
    if not (old.has_schedule(language) and new.has_schedule(language)):
        figures += both(None, _first_triples(was), _first_triples(now))
    if old.horizon.stop == new.horizon.stop:
        figures += both(None, _past_the_horizon(was), _past_the_horizon(now))
    return figures


def _totals(figures: list[Figure]) -> list[Figure]:
    """A measure has a total only if every compared language has it."""
    by_measure = defaultdict(list)
    for figure in figures:
        by_measure[figure.measure].append(figure)
    everyone = {figure.language for figure in figures}
    totals = []
    for measure, own in by_measure.items():
        before, after = sum(f.before for f in own), sum(f.after for f in own)
        if {figure.language for figure in own} == everyone and (before or after):
            name = "instructor-years" if measure == "staff" else measure
            totals.append(Figure("", None, name, before, after))
    return totals
