"""What solving one language gives."""

from dataclasses import dataclass
from typing import Literal

from model.schedule import Schedule
from model.settings import Stage

# Only "optimal" is a proof. The others say what stopped the search.
StageStatus = Literal["optimal", "within_gap", "work_limit", "time_limit"]
LanguageStatus = Literal["planned", "no_plan", "out_of_time", "failed"]


@dataclass(frozen=True)
class StageResult:
    stage: Stage
    objective: float
    bound: float | None
    status: StageStatus
    seconds: float


@dataclass(frozen=True)
class FollowingYear:
    """The fewest instructors that the year after the horizon needs if demand repeats."""

    instructors: int
    proven: bool


@dataclass(frozen=True)
class Outcome:
    status: LanguageStatus
    schedule: Schedule | None = None
    stages: tuple[StageResult, ...] = ()
    following_year: FollowingYear | None = None
    explanation: str = ""  # why there is no schedule
    used_extra_years: bool = False  # the staff is above what OSI1 chose, by leave of the settings
