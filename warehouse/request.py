"""What a run is to do: its extract, its settings and one job per language.

Bad input is found while a request is made, before anything is solved or stored.
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from typing import Literal

from model import limits
from model.calendar import CalendarRules
from model.ceiling import Sharing, ceiling_in_force
from model.extract import Extract
from model.faults import Fault, InputError, refusal
from model.jobs import Job, ReplanBasis, prepare_jobs
from model.load import still_taught
from model.names import counted, find_name, listed, suggest
from model.prepare.adoption import unknown_pasts
from model.prepare.overlay import overlay
from model.prepare.renaming import named
from model.settings import Settings
from model.unmet import Standing
from warehouse.reading.loaded import LoadedExtract


@dataclass(frozen=True)
class RunRequest:
    kind: Literal["plan", "what-if", "replan", "manual", "revision"]
    source: LoadedExtract
    scenario: Settings | None
    settings: Settings
    jobs: tuple[Job, ...]
    omitted_languages: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()
    base_run_id: int | None = None
    reused: Mapping[str, tuple[str, str]] = field(default_factory=dict)  # status and explanation
    replanned_from: int | None = None
    as_of: date | None = None
    entries_seen: int | None = None  # in a re-plan, the last of the office's entries
    created_by: str | None = None  # unless it is whoever runs this process
    kept: Mapping[str, Standing] = field(default_factory=dict)  # the plans of those reused
    is_shared_out: bool = False  # its ceiling, here or in the run whose plans it keeps
    sharing: Sharing | None = None  # None where those were set by hand
    staff_before: Mapping[int, int] = field(default_factory=dict)  # in the run that is edited

    @property
    def ceiling(self) -> dict[int, int]:
        return ceiling_in_force(self.settings, (job.problem for job in self.jobs))

    @property
    def has_a_ceiling_to_share(self) -> bool:
        return bool(self.ceiling) and not self.is_shared_out

    @property
    def on_the_ceiling(self) -> list[str]:
        notes = [
            f"FY{year} is over, so its ceiling no longer applies."
            for year in self.settings.ceiling
            if year not in self.ceiling and self.kind != "revision"
        ]
        if self.ceiling and self.omitted_languages:
            notes.append(
                "The ceiling is on this run's languages alone. It keeps no posts for "
                f"{listed(self.omitted_languages)}."
            )
        return notes

    @property
    def to_solve(self) -> list[Job]:
        return [job for job in self.jobs if job.problem.language not in self.reused]

    @property
    def remarks(self) -> list[str]:
        """Notes on the input, and what the audit finds in the manual plan."""
        remarks = [f"Note: {note}" for note in (*self.notes, *self.on_the_ceiling)]
        for job in self.jobs:
            language, manual = job.problem.language, job.manual.plan
            remarks += [f"Warning: {language}: {warning}" for warning in job.warnings]
            remarks += [f"Note: {language}: {note}" for note in job.notes]
            for finding in manual.findings if manual else ():
                remarks.append(f"Manual plan: {finding.source or language}: {finding.message}")
        return remarks

    @property
    def summary(self) -> str:
        """What was read, for a person to hold against their own totals."""
        years = self.source.extract.years
        offerings = [
            (job.problem.language, offering)
            for job in self.jobs
            for offering in job.problem.offerings
            if offering.fiscal_year in years
        ]
        counts = (
            counted(len(self.jobs), "language"),
            counted(len({(language, o.course) for language, o in offerings}), "course"),
            counted(sum(o.sections for _, o in offerings), "section") + " to start",
            f"{sum(len(still_taught(job.problem.carryover)) for job in self.jobs)} carried over",
            f"a manual plan for {sum(job.manual.plan is not None for job in self.jobs)}",
        )
        data = "Synthetic extract" if self.settings.synthetic else "Extract"
        return f"{data} '{self.source.name}', FY{years[0]} to FY{years[-1]}: {', '.join(counts)}."


def is_under_way(source: LoadedExtract, day: date, scenario: Settings | None = None) -> bool:
    """Whether the day falls inside the extract's years."""
    opens = overlay(source.settings, scenario).fiscal_year_start
    return CalendarRules(opens).fiscal_year(day) in source.extract.years


def require_likely(as_of: date) -> None:
    if not limits.FIRST_YEAR <= as_of.year <= limits.LAST_YEAR:
        raise refusal(f"{as_of} is not a likely date.", "Write the date as YYYY-MM-DD.")


def plan_request(
    source: LoadedExtract,
    scenario: Settings | None = None,
    languages: Sequence[str] = (),
    as_of: date | None = None,
) -> RunRequest:
    """A first plan. With `as_of`, what the office says started before that day is fact."""
    settings = overlay(source.settings, scenario)
    if as_of:
        require_likely(as_of)
    extract = named(source.extract, settings)
    source = source.under(extract.names)
    basis = ReplanBasis(as_of, {}, adopts=True) if as_of else None
    jobs = prepare_jobs(extract, source.settings, settings, basis)
    known = [job.problem.language for job in jobs]
    chosen = known_languages(map(extract.names.language, languages), known) or known
    jobs = [job for job in jobs if job.problem.language in chosen]
    if as_of:
        _require_a_known_past(jobs, extract, source.warnings, as_of)
    omitted = tuple(language for language in known if language not in chosen)
    return RunRequest("plan", source, scenario, settings, tuple(jobs), omitted, as_of=as_of)


def _require_a_known_past(
    jobs: list[Job], extract: Extract, warnings: Iterable[Fault], as_of: date
) -> None:
    last_year = extract.years[-1]
    if all(job.problem.year_of(as_of) > last_year for job in jobs):
        raise refusal(
            f"{as_of} is after the extract's last year, FY{last_year}, so nothing is left to plan.",
            "Check the date, or use a current extract.",
        )
    # A language that a scenario adds has no past.
    problems = (job.problem for job in jobs if job.problem.language in extract.languages)
    if faults := list(unknown_pasts(problems, extract, as_of)):
        raise InputError(faults, warnings)


def known_languages(names: Iterable[str], known: Sequence[str]) -> list[str]:
    found = {name: find_name(name, known) for name in names}
    if unknown := [name for name, language in found.items() if language is None]:
        raise InputError(Fault(f"There is no language '{n}'.", suggest(n, known)) for n in unknown)
    return [language for language in found.values() if language]
