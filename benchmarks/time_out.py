"""What time out of class costs the solver: python -m benchmarks.time_out [SEEDS]

It runs on one core, prints every target as met or missed, and exits with 1 if any is missed.
With seeds as arguments, it runs the synthetic institutes of those seeds instead of the benchmark's.
"""

import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import get_args

from benchmarks.solver_slow import proofs, timed
from benchmarks.solver_work import INSTITUTE, Target, problems_in, reported
from model.result import Outcome
from model.settings import Aim, Settings
from model.time_out import TimeOut
from warehouse.samples.generator import ASSUMED_TIME_OUT, write_institute

MOST_TIMES_AS_LONG = 1.5


def targets(seeds: list[int]) -> Iterator[Target]:
    with tempfile.TemporaryDirectory() as folder:
        workloads = {f"seed {n}": write_institute(Path(folder, str(n)), 2028, n) for n in seeds}
        for name, extract in (workloads or {"institute": INSTITUTE}).items():
            for goal in reversed(get_args(Aim)):
                for target in with_and_without(extract, goal):
                    yield Target(target.met, f"{name} (synthetic), {goal}: {target.text}")


def with_and_without(extract: Path, goal: Aim) -> Iterator[Target]:
    """Each language is timed both ways in turn, so that the machine's load falls on both."""
    plain, ruled = (
        problems_in(extract, Settings(goal=goal, **vars(rules)))
        for rules in (TimeOut(), ASSUMED_TIME_OUT)
    )
    without = with_rules = 0.0
    outcomes: dict[str, Outcome] = {}
    for one, other in zip(plain, ruled, strict=True):
        without += sum(timed([one])[0].values())
        seconds, outcome = timed([other])
        with_rules += sum(seconds.values())
        outcomes |= outcome
    yield Target(
        with_rules <= MOST_TIMES_AS_LONG * without,
        f"at most {MOST_TIMES_AS_LONG} times as long: {with_rules:.1f} s against {without:.1f} s, "
        f"{with_rules / without:.2f} times",
    )
    yield from proofs(outcomes, goal)


if __name__ == "__main__":
    sys.exit(reported(targets([int(seed) for seed in sys.argv[1:]])))
