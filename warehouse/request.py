"""What a run is to do: its extract, its settings and one job per language.

Bad input is found while a request is made, before anything is solved or stored.
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from typing import Literal

from model.faults import Fault, InputError
from model.jobs import Job, prepare_jobs
from model.names import counted, find_name, suggest
from model.prepare.overlay import overlay
from model.settings import Settings
from warehouse.reading.loaded import LoadedExtract


@dataclass(frozen=True)
class RunRequest:
    kind: Literal["plan", "what-if", "replan"]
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

    @property
    def to_solve(self) -> list[Job]:
        return [job for job in self.jobs if job.problem.language not in self.reused]

    @property
    def remarks(self) -> list[str]:
        """Notes on the input, and what the audit finds in the manual plan."""
        remarks = [f"Note: {note}" for note in self.notes]
        for job in self.jobs:
            language, manual = job.problem.language, job.manual.plan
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
            f"{sum(len(job.problem.carryover) for job in self.jobs)} carried over",
            f"a manual plan for {sum(job.manual.plan is not None for job in self.jobs)}",
        )
        data = "Synthetic extract" if self.settings.synthetic else "Extract"
        return f"{data} '{self.source.name}', FY{years[0]} to FY{years[-1]}: {', '.join(counts)}."


def plan_request(
    source: LoadedExtract, scenario: Settings | None = None, languages: Sequence[str] = ()
) -> RunRequest:
    settings = overlay(source.settings, scenario)
    jobs = prepare_jobs(source.extract, source.settings, settings)
    known = [job.problem.language for job in jobs]
    chosen = known_languages(languages, known) or known
    return RunRequest(
        "plan",
        source,
        scenario,
        settings,
        tuple(job for job in jobs if job.problem.language in chosen),
        tuple(language for language in known if language not in chosen),
    )


def known_languages(names: Iterable[str], known: Sequence[str]) -> list[str]:
    found = {name: find_name(name, known) for name in names}
    if unknown := [name for name, language in found.items() if language is None]:
        raise InputError(Fault(f"There is no language '{n}'.", suggest(n, known)) for n in unknown)
    return [language for language in found.values() if language]
