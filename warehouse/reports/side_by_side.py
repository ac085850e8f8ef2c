"""Runs that are to be compared, read so that a renamed language has one name in all of them."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from typing import TypeVar

from model.changes import DatedStart
from warehouse.database import Database
from warehouse.office.consequences.run_contents import Aliases, RunContents, stored_contents
from warehouse.reports.whole_cost import Prices
from warehouse.storage.runs import problem_in
from warehouse.views.history import LanguageInput, Run
from warehouse.views.plans import Staffing
from warehouse.views.row import LanguageRow
from warehouse.views.savings import ComparedLanguage, LanguageSavings

Named = TypeVar("Named", bound=LanguageRow | ComparedLanguage)


class ComparedRun:
    def __init__(
        self, db: Database, run_id: int, inputs: list[LanguageInput], newest_names: dict[str, str]
    ) -> None:
        self._db = db
        self.run = db.one(Run, run_id=run_id)
        self._names = {row.language: row.language for row in inputs}
        for name in self._names:
            # A run that teaches under both names has two languages.
            if name in newest_names and newest_names[name] not in self._names.values():
                self._names[name] = newest_names[name]
        self.languages = {self._names[row.language]: row for row in inputs}
        self.weeks_in_a_year = {name: row.weeks_in_a_year for name, row in self.languages.items()}
        self.prices = {row.language: prices_of(row) for row in self.rows(LanguageSavings)}

    def rows(self, kind: type[Named], **equal: object) -> list[Named]:
        found = self._db.rows(kind, run_id=self.run.run_id, **equal)
        return [replace(row, language=self._names[row.language]) for row in found]

    @cached_property
    def contents(self) -> RunContents:
        return stored_contents(self._db, self.run.run_id)

    def as_named_in(
        self, other: "ComparedRun", language: str, own: list[DatedStart], theirs: list[DatedStart]
    ) -> list[DatedStart]:
        """This run's starts, under the other run's names for their courses."""
        gone = {start[0] for start in own} - {start[0] for start in theirs}
        if not (gone and theirs):
            return own
        aliases, written = Aliases(self.contents, other.contents), self.languages[language].language
        names = {course: aliases.course(written, course, other.contents)[1] for course in gone}
        return [(names.get(course, course), year, day, n) for course, year, day, n in own]

    def needs_nobody_for(self, language: str, other: "ComparedRun") -> bool:
        """Whether this run had no demand for a language of the other, and so does not lack it."""
        a, b = self.run, other.run
        related = a.fingerprint == b.fingerprint or a.revises(b.run_id) or b.revises(a.run_id)
        is_absent = language not in (*self.languages, *a.omitted_languages)
        return related and is_absent and language in other.languages


def on_the_same_payroll(
    base: list[Staffing], before: ComparedRun, after: ComparedRun
) -> tuple[list[Staffing], list[str]]:
    """The base's years with the staff that a dated what-if finds hired, and a caveat for each."""
    if after.run.what_if_on != before.run.run_id or after.run.as_of == before.run.as_of:
        return base, []
    solved = {name: row for name, row in after.languages.items() if row.reused_from is None}
    hired = {name: problem_in(row).hired_staff for name, row in solved.items()}
    restated, caveats = [], []
    staff_before: dict[str, int] = {}
    for row in base:  # each language's years are in order
        staff = row.instructors
        if (there := hired.get(row.language, {}).get(row.fiscal_year)) is not None:
            staff = max(there, min(row.needed_instructors, row.instructors))
        if staff != row.instructors:
            caveats.append(
                f"{row.language} has {there} instructors in FY{row.fiscal_year} whatever the "
                f"scenario, so run {row.run_id} is counted with {staff}, not its {row.instructors}."
            )
        charged = max(staff, row.needed_instructors)
        new = replace(row, instructors=staff, charged_instructors=charged)
        if row.hires is not None and row.fires is not None:
            rise = staff - staff_before.get(row.language, row.instructors - row.hires + row.fires)
            new = replace(new, hires=max(0, rise), fires=max(0, -rise), turbulence=abs(rise))
        idle = (charged - row.charged_instructors) * row.teaching_weeks
        restated.append(replace(new, downtime_weeks=row.downtime_weeks + idle))
        staff_before[row.language] = staff
    return restated, caveats


def prices_of(row: LanguageSavings) -> Prices:
    return Prices(row.instructor_year_cost, row.cost_of_a_hire, row.cost_of_letting_go)


def side_by_side(db: Database, run_ids: Sequence[int]) -> list[ComparedRun]:
    inputs = {run_id: db.rows(LanguageInput, run_id=run_id) for run_id in sorted(run_ids)}
    newest_names: dict[str, str] = {}
    for rows in inputs.values():
        for row in rows:
            if row.former_names:
                newest_names |= dict.fromkeys([*row.former_names, row.language], row.language)
    return [ComparedRun(db, run_id, inputs[run_id], newest_names) for run_id in run_ids]
