"""What goes into sharing out a ceiling, and what comes of it."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field

from model.problem import Problem
from model.result import LanguageStatus
from model.schedule import Schedule
from model.settings import Settings
from model.unmet import Cut, Standing, Uncut


@dataclass(frozen=True)
class Alone:
    """A language's plan with no ceiling, as far as its staff."""

    asked: Problem
    solved: Problem  # with what its own limits cut, and what had to give way
    status: LanguageStatus
    staff: Mapping[int, int] = field(default_factory=dict)
    otherwise: Uncut = field(default_factory=Uncut)  # what a cut is measured against
    explanation: str = ""
    standing: Standing | None = None


@dataclass(frozen=True)
class Allotment:
    """What the ceiling gives one language. With no cut, that is room for its own plan."""

    staff: Mapping[int, int]
    cut: Cut | None = None
    schedule: Schedule | None = None  # which shows that the cut has a plan


@dataclass(frozen=True)
class Lowest:
    """A ceiling that works, by year."""

    ceiling: Mapping[int, int]
    proven: bool
    is_for_all: bool = True  # no other limit leaves demand out


@dataclass(frozen=True)
class Sharing:
    status: LanguageStatus
    allotments: Mapping[str, Allotment] = field(default_factory=dict)
    explanation: str = ""
    binds: bool = False
    for_everyone: Lowest | None = None  # the lowest that turns nobody away
    loss_bound: float | None = None  # on the weighed student-weeks, if it leaves any out
    cost_bound: float | None = None  # on the sum of the languages' first goals


def ceiling_in_force(settings: Settings, problems: Iterable[Problem]) -> dict[int, int]:
    """The ceiling of each year that is not over."""
    under_way = min((p.year_of(p.as_of) if p.as_of else 0 for p in problems), default=0)
    return {year: most for year, most in settings.ceiling.items() if year >= under_way}
