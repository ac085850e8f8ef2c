"""Two plans side by side: two runs, or a run and a manual plan, at one set of prices."""

from collections import Counter, defaultdict
from dataclasses import dataclass, field, replace

from model.changes import Change, DatedStart, changes_between
from model.names import counted
from warehouse.database import Database
from warehouse.reports.cost_change import CostChange, cost_change, in_parts, one_set_of_prices
from warehouse.reports.figures import dollars, number, round_dollars, signed
from warehouse.reports.input_differences import (
    InputDifference,
    ceiling_differences,
    input_differences,
)
from warehouse.reports.run_names import describe_run
from warehouse.reports.side_by_side import ComparedRun, on_the_same_payroll, side_by_side
from warehouse.reports.whole_cost import Prices
from warehouse.storage import runs
from warehouse.views.cuts import TeachesLess, UnmetDemand
from warehouse.views.plans import ManualYearTotal, PlanTotals, ScheduledStart, Staffing

Measures = dict[str, float | None]  # by the name that a comparison gives each


_TURNED_AWAY = "students turned away"


def _yearly(row: Staffing | None, price: float, turned_away: int = 0) -> Measures:
    """A year's measures, whose cost is the payroll. With no row, the language needs nobody."""
    return {
        _TURNED_AWAY: turned_away,
        "staff": row.charged_instructors if row else 0,
        "cost": row.charged_instructors * price if row else 0,
        "turbulence": row.turbulence if row else 0,
        "triple starts": row.triple_starts if row else 0,
        "downtime (instructor-weeks)": row.downtime_weeks if row else 0,
        "back-to-back pairs": row.pairs if row else 0,
    }


def _past_the_horizon(totals: PlanTotals | None) -> Measures:
    return {"work past the horizon (instructor-weeks)": totals.carried_out_weeks if totals else 0}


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
    cost: CostChange | None = None  # unknown for a manual plan that is only totals
    staff: list[Figure] = field(default_factory=list)  # the total of each year
    lacks_a_language: bool = False

    def _needs(self, who: str) -> str:
        totals = {total.measure: total.texts() for total in self.totals}
        if "instructor-years" not in totals:
            return ""
        before, after, rise = totals["instructor-years"]
        who = f"In the languages and years compared, {who}" if self.caveats else who.capitalize()
        needs = f"needs {after} instructor-years against {before} ({rise})"
        if away := next((total for total in self.totals if total.measure == _TURNED_AWAY), None):
            students = f"{counted(away.after, 'student')} against {number(away.before)}"
            return f"{who} turns away {students}, and {needs}"
        return f"{who} {needs}"

    @property
    def _payroll(self) -> str:
        return next((t.texts()[2] for t in self.totals if t.measure == "cost"), dollars(0))

    @property
    def headline(self) -> str:
        """The change in staff and in the whole cost. Empty if there is nothing to add up."""
        if not (needs := self._needs("it")):
            return ""
        if self.cost is None:
            return (
                f"{needs}. Change in payroll: {self._payroll}. The whole cost is not known, since "
                "a manual total does not say what work it leaves."
            )
        change, label = self.cost.of_plan, "Change in cost"
        if self.cost.changed_prices:
            label += f", with both plans at the prices of run {self.cost.priced_by}"
        return f"{needs}. {label}: {signed(change.whole, dollars)}. That is {in_parts(change)}."

    @property
    def change_in_payroll(self) -> str:
        """The same for leadership, whose savings are counted in payroll first."""
        if not (needs := self._needs("this plan")):
            return ""
        payroll = next((t.after - t.before for t in self.totals if t.measure == "cost"), 0)
        said = f"{needs}, and its payroll changes by {signed(payroll, round_dollars)}."
        if self.cost is None:
            return said
        change = self.cost.of_plan
        if change.work_left or change.turnover:
            whole = signed(change.whole, round_dollars)
            said += f" With work left, hiring and letting go, its cost changes by {whole}."
        return f"{said} {self.cost.at_which_prices}".strip()

    @property
    def change_in_prices(self) -> str:
        """What a change of prices does, which every other figure leaves out."""
        return self.cost.price_sentences if self.cost else ""


class _Side:
    def __init__(
        self, source: ComparedRun, plan: str, prices: dict[str, Prices], later: ComparedRun
    ) -> None:
        self.source, self.plan = source, plan
        self.run, self.languages = source.run, source.languages
        self.totals: dict[str, PlanTotals | None] = {
            row.language: replace(
                row, cost=row.instructor_years * prices[row.language].instructor_year
            )
            for row in source.rows(PlanTotals, plan=plan)
        }
        self.staffing, self.caveats = on_the_same_payroll(
            source.rows(Staffing, plan=plan), source, later
        )
        self.years: dict[str, dict[int, Measures]] = defaultdict(dict)
        turned_away: Counter[tuple[str, int]] = Counter()
        for unmet in source.rows(UnmetDemand) if plan == "model" else ():
            turned_away[unmet.language, unmet.fiscal_year] += unmet.students
        self.teaches_less = {row.language: row.why_no_saving for row in source.rows(TeachesLess)}
        for row in self.staffing:
            price, key = prices[row.language].instructor_year, (row.language, row.fiscal_year)
            self.years[row.language][row.fiscal_year] = _yearly(row, price, turned_away[key])
        for total in source.rows(ManualYearTotal) if plan == "manual" else ():
            given: Measures = {"staff": total.instructors, "cost": total.cost}
            self.years[total.language][total.fiscal_year] = given
        self.starts: dict[str, list[ScheduledStart]] = defaultdict(list)
        for start in source.rows(ScheduledStart, plan=plan):
            self.starts[start.language].append(start)

    def staffing_in(self, languages: set[str], years: list[int]) -> list[Staffing]:
        return [r for r in self.staffing if r.language in languages and r.fiscal_year in years]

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
        for language in other.totals:
            if self.source.needs_nobody_for(language, other.source):
                self.totals[language] = None
                self.years[language] = dict.fromkeys(self.horizon, _yearly(None, 0))

    def why_not(self, language: str) -> str | None:
        run_id = self.run.run_id
        if language not in self.languages and language not in self.totals:
            return f"not in run {run_id}"
        if self.plan == "manual":
            return self.teaches_less.get(language) or self.languages[language].manual_left_out
        return None if language in self.totals else f"no plan in run {run_id}"


def _sides(db: Database, before: str, after: str) -> list[_Side]:
    first, second = (name.strip().lower() for name in (before, after))
    run_names = [second if first == "manual" else first, first if second == "manual" else second]
    sources = side_by_side(db, [runs.resolve(db, name) for name in run_names])
    prices = one_set_of_prices(*sources)
    return [
        _Side(source, "manual" if name == "manual" else "model", prices, sources[1])
        for source, name in zip(sources, (first, second), strict=True)
    ]


def compare(db: Database, before: str, after: str) -> Comparison:
    """Compares two runs. A side that is named `manual` is the other's manual plan."""
    old, new = _sides(db, before, after)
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
            later = new.dated(language, years)
            earlier = old.source.as_named_in(
                new.source, language, old.dated(language, years), later
            )
            moved = changes_between(earlier, later)
            changes += [(language, change) for change in moved]

    caveats = [f"Left out ({why}): {', '.join(names)}." for why, names in left_out.items()]
    caveats += old.caveats
    if old.horizon != new.horizon:
        shared = ", ".join(f"FY{year}" for year in years) or "none"
        caveats.append(f"Only the years that both runs cover are compared: {shared}.")
    compared = {figure.language for figure in figures}
    if bare := [n for n in sorted(compared) if not all(s.has_schedule(n) for s in (old, new))]:
        caveats.append(
            f"The manual plan has totals alone, so its starts are unknown: {', '.join(bare)}."
        )
    was, now = old.staffing_in(compared, years), new.staffing_in(compared, years)
    is_costed = (was or now) and not bare
    return Comparison(
        before=old.label,
        after=new.label,
        synthetic=old.run.synthetic or new.run.synthetic,
        inputs=[
            *ceiling_differences(db, old.run, new.run),
            *input_differences((old.run, new.run), (old.languages, new.languages)),
        ],
        totals=_totals(figures),
        figures=[figure for figure in figures if figure.before != figure.after],
        changes=changes,
        caveats=caveats,
        cost=cost_change(old.source, was, new.source, now) if is_costed else None,
        staff=_staff_by_year(figures, years),
        lacks_a_language=bool(left_out),
    )


def _staff_by_year(figures: list[Figure], years: list[int]) -> list[Figure]:
    staff = [figure for figure in figures if figure.measure == "staff"]
    if not staff or any(figure.fiscal_year is None for figure in staff):
        return []
    by_year = {year: [f for f in staff if f.fiscal_year == year] for year in years}
    return [
        Figure("", year, "staff", sum(f.before for f in own), sum(f.after for f in own))
        for year, own in by_year.items()
    ]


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
