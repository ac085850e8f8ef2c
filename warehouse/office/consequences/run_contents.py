"""What a run holds, in a form that can be set beside another run's, whatever was renamed."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import date

from model.language_report import Report
from model.names import find_name, name_key
from model.problem import Offering, Problem
from model.schedule import Start
from model.settings import Settings
from warehouse.database import Database
from warehouse.request import RunRequest
from warehouse.storage import runs
from warehouse.store import entries_behind
from warehouse.views.history import RunRecord


@dataclass(frozen=True, kw_only=True)
class RunContents:
    title: str  # as the subject of a sentence
    lineage: list[RunRecord]  # newest first, and empty for a run that is not stored
    synthetic: bool
    as_of: date | None
    years: range
    settings: Settings
    entries_seen: int
    omitted_languages: Sequence[str]
    problems: dict[str, Problem]
    starts: dict[str, tuple[Start, ...]]  # of the languages that have a plan, within the years
    staffs: list[Mapping[int, int]]  # of those languages

    @property
    def run_id(self) -> int | None:
        return self.lineage[0].run_id if self.lineage else None

    def builds_on(self, run_id: int | None) -> bool:
        return any(record.run_id == run_id for record in self.lineage)

    def offerings(self, language: str) -> list[Offering]:
        offerings = self.problems[language].offerings if language in self.problems else ()
        return [offering for offering in offerings if offering.fiscal_year in self.years]

    def courses(self, language: str) -> set[str]:
        started = {start.course for start in self.starts.get(language, ())}
        return started | {offering.course for offering in self.offerings(language)}

    def sections(self, language: str, course: str, year: int, monday: date | None = None) -> float:
        """The sections of a course that start in a year, or in one week of it."""
        return sum(
            start.sections
            for start in self.starts.get(language, ())
            if start.course == course
            and self.problems[language].year_of(start.monday) == year
            and monday in (None, start.monday)
        )


def stored_contents(db: Database, run_id: int) -> RunContents:
    run = db.one(RunRecord, run_id=run_id)
    problems = {name: runs.problem_in(row) for name, row in runs.inputs_of(db, run_id).items()}
    schedules = runs.schedules_of(db, run_id, "model")
    return RunContents(
        title=f"Run {run_id}",
        lineage=runs.lineage(db, run),
        synthetic=run.synthetic,
        as_of=run.as_of,
        years=range(run.first_year, run.last_year + 1),
        settings=run.settings_to_build_on,
        entries_seen=run.entries_seen,
        omitted_languages=run.omitted_languages,
        problems=problems,
        starts={name: problems[name].in_horizon(own.starts) for name, own in schedules.items()},
        staffs=[schedule.staff for schedule in schedules.values()],
    )


def manual_contents(db: Database, request: RunRequest, reports: Sequence[Report]) -> RunContents:
    """What a manual schedule will hold once it is stored as a run."""
    return RunContents(
        title="The manual schedule",
        lineage=[],
        synthetic=request.settings.synthetic,
        as_of=request.as_of,
        years=request.source.extract.years,
        settings=request.settings,
        entries_seen=entries_behind(db, None),
        omitted_languages=request.omitted_languages,
        problems={job.problem.language: job.problem for job in request.jobs},
        starts={
            report.job.problem.language: report.job.problem.in_horizon(schedule.starts)
            for report in reports
            if (schedule := report.outcome.schedule)
        },
        staffs=[report.outcome.schedule.staff for report in reports if report.outcome.schedule],
    )


class Aliases:
    """Finds what one run calls another's language or course. A rename is followed either way."""

    def __init__(self, *compared: RunContents) -> None:
        # A re-plan with fresh settings forgets the renames of the runs before it.
        stored = {record.settings for run in compared for record in run.lineage}
        layers = [*map(Settings.model_validate_json, stored), *(run.settings for run in compared)]
        self._renames = {("", *pair) for layer in layers for pair in layer.renamed.items()}
        self._renames |= {
            (name_key(language), *pair)
            for layer in layers
            for language, own in layer.languages.items()
            for pair in own.renamed.items()
        }

    def language(self, name: str, run: RunContents) -> str:
        """The run's name for the language, or the given one if the run lacks it."""
        return _first_known(self._names_of(name, [""]), run.problems) or name

    def course(self, language: str, name: str, run: RunContents) -> tuple[str, str]:
        """The run's names for the language and the course."""
        names = self._names_of(name, ["", *self._names_of(language, [""])])
        language = self.language(language, run)
        return language, _first_known(names, run.courses(language)) or name

    def _names_of(self, name: str, scopes: list[str]) -> list[str]:
        """The keys of every name that it has had, nearest first."""
        pairs = sorted(
            (name_key(old), name_key(new))
            for scope, old, new in self._renames
            if new and scope in scopes
        )
        names = [name_key(name)]
        for known in names:  # the list grows as it is read
            names += [
                other for pair in pairs if known in pair for other in pair if other not in names
            ]
        return names


def _first_known(names: list[str], known: Iterable[str]) -> str | None:
    return next((found for name in names if (found := find_name(name, known))), None)
