"""Small languages under the lasting goal: python -m benchmarks.solver_small

It runs on one core, prints every target as met or missed, and exits with 1 if any is missed.
The search was not tuned on these seeds. The odd ones have the demo's time out of class.
"""

import csv
import random
import sys
import tempfile
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from benchmarks.solver_slow import mixed_language, proofs, timed
from benchmarks.solver_work import (
    INSTITUTE,
    Target,
    each_within,
    every,
    first_year_triples,
    problems_in,
    reported,
)
from model.problem import Problem
from model.settings import Settings
from model.time_out import TimeOut
from warehouse.samples.generator import ASSUMED_TIME_OUT, write_institute

INSTITUTE_SEEDS = range(401, 405)
MIXED_SEEDS = range(411, 441)
SMALL = 20  # sections a year
REFERENCE = INSTITUTE.parent / "first_year_triples.csv"


def targets() -> Iterator[Target]:
    with REFERENCE.open(newline="", encoding="utf-8") as file:
        known = {(r["workload"], r["language"]): int(r["triples"]) for r in csv.DictReader(file)}
    for name, problems in workloads():
        seconds, outcomes = timed(problems)
        small = {p.language: seconds[p.language] for p in problems if is_small(p)}
        gains = {
            p.language: first_year_triples(p, outcomes[p.language]) - known[name, p.language]
            for p in problems
        }
        lost = [f"{language} ({gain})" for language, gain in gains.items() if gain < 0]
        won = sum(gain for gain in gains.values() if gain > 0)
        found = [
            each_within(2, small),
            *proofs(outcomes, "lasting"),
            every(f"no first-year triple lost ({won} won)", lost),
        ]
        if name != "mixed":
            whole = sum(seconds.values())
            found.append(Target(whole <= 20, f"20 s in all: {whole:.1f} s"))
        yield from (Target(target.met, f"{name} (synthetic): {target.text}") for target in found)


def workloads() -> Iterator[tuple[str, list[Problem]]]:
    for seed in INSTITUTE_SEEDS:
        with tempfile.TemporaryDirectory() as folder:
            extract = write_institute(Path(folder), 2028, seed, time_out(seed))
            yield f"seed {seed}", problems_in(extract, Settings(goal="lasting"))
    yield "mixed", [small_mixed_language(seed) for seed in MIXED_SEEDS]


def time_out(seed: int) -> TimeOut:
    return ASSUMED_TIME_OUT if seed % 2 else TimeOut()


def small_mixed_language(seed: int) -> Problem:
    """It has 4, 6 or 8 courses, and is drawn again until it is small."""
    rng, courses = random.Random(seed), 4 + 2 * (seed % 3)
    while not is_small(problem := mixed_language(f"seed {seed}", rng, courses)):
        pass
    return replace(problem, goal="lasting").with_time_out(time_out(seed), ())


def is_small(problem: Problem) -> bool:
    return all(
        sum(o.sections for o in problem.offerings if o.fiscal_year == year) <= SMALL
        for year in problem.years
    )


if __name__ == "__main__":
    sys.exit(reported(targets()))
