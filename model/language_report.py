"""What comes back from planning one language, ready to store."""

from dataclasses import dataclass

from model.changes import Change
from model.jobs import Job
from model.result import FollowingYear, Outcome
from model.schedule import Schedule
from model.teams import Section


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


def failure(job: Job, explanation: str) -> Report:
    return Report(job, Outcome("failed", explanation=explanation))


@dataclass(frozen=True)
class TradeoffPoint:
    extra_instructor_years: int
    staff: dict[int, int]
    turbulence: int  # hires plus fires
    weighted_turbulence: float  # OSI2's objective
    proven: bool
