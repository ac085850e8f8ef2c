"""What an extract holds, and how that differs from the last one that was planned."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from model.extract import Extract, RequirementRow
from model.names import counted, name_key
from model.prepare.course_rules import CourseRules
from model.prepare.demand import sections_needed
from model.prepare.overlay import overlay
from model.prepare.past_renames import past_renames
from model.settings import Settings
from warehouse.errors import OperationError
from warehouse.home import warehouse_path
from warehouse.reading.layout.account import NOT_USED, TableAccount
from warehouse.reading.loaded import LoadedExtract

_ABSENT = "none"


@dataclass(frozen=True)
class YearDemand:
    language: str
    fiscal_year: int
    students: int | None  # None unless every course gives them
    sections: float


@dataclass(frozen=True)
class Difference:
    language: str
    what: str
    before: str
    now: str


@dataclass(frozen=True)
class LastExtract:
    run_id: int
    source: LoadedExtract

    @property
    def named(self) -> str:
        synthetic = "synthetic " if self.source.settings.synthetic else ""
        return f"the last extract ({synthetic}'{self.source.name}', run {self.run_id})"


def account_lines(account: TableAccount) -> Iterator[str]:
    yield f"{account.place} is the {account.table}: {account.counts}."
    uses: dict[str, list[str]] = defaultdict(list)
    for column in account.columns:
        uses[column.use].append(column.title)
    unused = uses.pop(NOT_USED, None)
    named = (
        own[0]
        if own == [use]
        else f"{', '.join(own) if len(own) < 9 else counted(len(own), 'column')} as {use}"
        for use, own in uses.items()
    )
    if uses:
        yield f"  Read: {'; '.join(named)}."
    if unused:
        yield f"  Not used: {', '.join(unused)}."
    yield from (f"  {note}" for note in dict.fromkeys(account.notes))


def demand_by_year(source: LoadedExtract) -> list[YearDemand]:
    rules = CourseRules(source.settings).of
    groups = defaultdict(list)
    for row in source.extract.requirements:
        groups[row.language, row.fiscal_year].append(row)
    demand = []
    for (language, year), rows in sorted(groups.items()):
        in_sections = any(row.sections for row in rows) or all(r.students is None for r in rows)
        students = None if in_sections else sum(row.students or 0 for row in rows)
        sections = sum(sections_needed(row, rules(language, row.course)) for row in rows)
        demand.append(YearDemand(language, year, students, sections))
    return demand


def demand_lines(source: LoadedExtract) -> Iterator[str]:
    years: dict[str, list[str]] = defaultdict(list)
    for each in demand_by_year(source):
        students = "" if each.students is None else f"{counted(each.students, 'student')} in "
        years[each.language].append(
            f"FY{each.fiscal_year} {students}{counted(each.sections, 'section')}"
        )
    for language, own in years.items():
        yield f"  {language}: {'; '.join(own)}."


def last_extract() -> LastExtract | None:
    """The extract of the latest plan or re-plan. With no warehouse, DuckDB is not even loaded."""
    if not warehouse_path().exists():
        return None
    from warehouse.database import reading
    from warehouse.storage.runs import stored_extract
    from warehouse.views.history import RunRecord

    with reading() as db:
        runs = [run for kind in ("plan", "replan") for run in db.rows(RunRecord, kind=kind)]
        latest = max(runs, key=lambda run: run.run_id, default=None)
        return LastExtract(latest.run_id, stored_extract(db, latest)) if latest else None


def with_published_renames(own: Settings, requirements: Sequence[RequirementRow]) -> Settings:
    """An extract's settings, with the renames that a re-plan would inherit."""
    if not warehouse_path().exists():
        return own
    from warehouse.database import reading
    from warehouse.storage.runs import published_id
    from warehouse.views.history import RunRecord

    try:
        with reading() as db:
            masters = db.rows(RunRecord, run_id=published_id(db))
    except OperationError:  # the extract can be checked all the same
        return own
    past = past_renames([run.settings_to_build_on for run in masters], own, requirements)
    taught = {row.language for row in requirements}
    languages = {name: rules for name, rules in past.languages.items() if name in taught}
    return overlay(past.model_copy(update={"languages": languages}), own)


def differences(before: Extract, now: Extract) -> list[Difference]:
    def by_key(extract: Extract) -> dict[tuple[str, str], tuple[str, str, str]]:
        return {(name_key(fact[0]), name_key(fact[1])): fact for fact in _facts(extract)}

    old, new = by_key(before), by_key(now)
    found = []
    for key, (language, what, _) in sorted((old | new).items()):
        values = [side[key][2] if key in side else _ABSENT for side in (old, new)]
        if values[0] != values[1]:
            found.append(Difference(language, what, *values))
    return found


def _facts(extract: Extract) -> Iterator[tuple[str, str, str]]:
    for row in extract.requirements:
        if row.students is None:
            amount = counted(row.sections or 0, "section")
        else:
            amount = counted(row.students, "student")
        what = f"{row.course} in FY{row.fiscal_year}"
        yield row.language, what, f"{amount}, {counted(row.length_weeks, 'week')}"
    for staff in extract.staff:
        people = counted(staff.instructors, "instructor")
        yield staff.language, f"staff in FY{staff.fiscal_year}", people
    for total in extract.manual_totals:
        what = f"manual total in FY{total.fiscal_year}" if total.fiscal_year else "manual total"
        yield total.language, what, counted(total.instructor_years, "instructor-year")
    sections: dict[tuple[str, str], float] = defaultdict(float)
    for carried in extract.carryover:
        what = "carry-over"
        if carried.course:
            what += f" of {carried.course}"
        if carried.monday:
            what += f" from {carried.monday}"
        if carried.team_size:
            what += f" in teams of {carried.team_size}"
        what += f" with {counted(carried.weeks_remaining, 'week')} left"
        sections[carried.language, what] += carried.sections
    for kind, starts in (("manual", extract.manual_schedule), ("actual", extract.actual_starts)):
        for start in starts:
            what = f"{kind} start of {start.course} on {start.monday}"
            sections[start.language, what] += start.sections
    for (language, what), count in sections.items():
        yield language, what, counted(count, "section")
