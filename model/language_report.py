"""What comes back from planning one language, ready to store."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

from model.books import ManualBook
from model.changes import Change
from model.jobs import Job
from model.result import FollowingYear, Outcome
from model.schedule import Schedule
from model.teams import OutOfClass, Section


@dataclass(frozen=True)
class Estimate:
    """The last manual schedule, adjusted to the run's demand."""

    schedule: Schedule
    adjustments: tuple[Change, ...]
    following_year: FollowingYear | None


@dataclass(frozen=True)
class Report:
    job: Job
    outcome: Outcome
    teams: tuple[Section, ...] = ()
    manual_teams: tuple[Section, ...] = ()
    manual_following_year: FollowingYear | None = None
    changes: tuple[Change, ...] = ()
    estimate: Estimate | None = None
    notes: tuple[str, ...] = ()  # on the schedule, where the job's are on the input
    warnings: tuple[str, ...] = ()
    out_of_class: tuple[OutOfClass, ...] = ()
    manual_out_of_class: tuple[OutOfClass, ...] = ()

    @property
    def manual_book(self) -> ManualBook:
        book = self.job.books.manual or ManualBook(self.job.problem)
        return replace(book, starts=self.estimate.schedule.starts) if self.estimate else book

    @property
    def manual_needs(self) -> Mapping[int, float]:
        """The manual plan's staff, without any who count only because they were hired already."""
        side, book = self.job.manual, self.manual_book
        if side.plan and side.is_a_total and not side.why_left_out:
            begun = {
                y: max(n, book.kept_on[y]) for y, n in side.plan.given.items() if y in book.kept_on
            }
            return {**side.plan.staff_by_year, **begun}
        return book.needs() if side.last_schedule else {}


def failure(job: Job, explanation: str) -> Report:
    return Report(job, Outcome("failed", explanation=explanation))


@dataclass(frozen=True)
class TradeoffPoint:
    extra_instructor_years: int
    staff: dict[int, int]
    turbulence: int  # hires plus fires
    weighted_turbulence: float  # OSI2's objective
    proven: bool
