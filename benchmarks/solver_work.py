"""What the solver benchmarks time, and on which data."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

from model.audit import audit
from model.problem import Problem
from model.result import Outcome
from model.schedule import TRIPLE
from model.settings import Settings
from model.solve.chain import solve_chain
from model.solve.following_year import following_year
from warehouse.reading.extract import read_extract
from warehouse.request import plan_request

THESIS = Path(__file__).parents[1] / "warehouse/samples/thesis"
INSTITUTE = Path(__file__).parent / "data/institute"


@dataclass(frozen=True)
class Target:
    met: bool
    text: str


def reported(targets: Iterable[Target]) -> int:
    """Prints each target as it comes, and gives the exit code."""
    missed = 0
    for target in targets:
        missed += not target.met
        print(f"{'met   ' if target.met else 'MISSED'} {target.text}", flush=True)
    return 1 if missed else 0


def every(text: str, faults: list[str]) -> Target:
    return Target(not faults, f"{text}, except {', '.join(faults)}" if faults else text)


def each_within(limit: float, seconds: dict[str, float]) -> Target:
    slow = [f"{language} ({took:.1f} s)" for language, took in seconds.items() if took > limit]
    whole = f"{sum(seconds.values()):.1f} s in all, {max(seconds.values()):.1f} s at most"
    return every(f"{limit} s a language ({whole})", slow)


def problems_in(folder: Path, scenario: Settings | None = None) -> list[Problem]:
    loaded = read_extract(folder)
    return [job.problem for job in plan_request(loaded, scenario).jobs]


def plan(problem: Problem) -> Outcome:
    """The chain, the audit of its schedule and the following-year solve."""
    outcome = solve_chain(problem)
    if outcome.schedule is None or audit(problem, outcome.schedule):
        raise RuntimeError(f"The chain has no valid schedule for {problem.language}.")
    following_year(problem, outcome.schedule)
    return outcome


def triples(problem: Problem, outcome: Outcome) -> Counter[tuple[str, int]]:
    found: Counter[tuple[str, int]] = Counter()
    for start in outcome.schedule.starts if outcome.schedule else ():
        found[start.course, problem.year_of(start.monday)] += start.count // TRIPLE
    return found


def first_year_triples(problem: Problem, outcome: Outcome) -> int:
    found = triples(problem, outcome)
    return sum(count for (_, year), count in found.items() if year == problem.first_year)
