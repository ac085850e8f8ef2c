"""The solve chain beside the plain baseline, in CPU seconds: python -m benchmarks.solver

It runs on one core, prints every target as met or missed, and exits with 1 if any is missed.
With seeds as arguments, it runs only the synthetic institutes of those seeds.
"""

import csv
import sys
import tempfile
import time
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from benchmarks.baseline import solve_baseline
from benchmarks.solver_scale import scale_targets
from benchmarks.solver_slow import mixed_courses, slow_languages
from benchmarks.solver_work import (
    INSTITUTE,
    THESIS,
    Target,
    each_within,
    every,
    first_year_triples,
    plan,
    problems_in,
    reported,
    triples,
)
from model.audit import audit
from model.problem import Problem
from model.result import Outcome
from model.settings import Settings
from model.time_out import TimeOut
from warehouse.samples.generator import write_institute

SEEDS = 21, 22  # of the synthetic institutes that are generated
REFERENCE = INSTITUTE.parent / "reference.csv"
THESIS_FIRST_YEAR_TRIPLES = {"German": 3, "Spanish": 19, "Arabic": 19}


@dataclass(frozen=True)
class Pair:
    problem: Problem
    plain: Outcome
    ours: Outcome
    seconds: float  # ours, with the audit and the following year


def targets(only_seeds: list[int]) -> Iterator[Target]:
    with tempfile.TemporaryDirectory() as folder:
        workloads = {} if only_seeds else {"thesis": THESIS, "institute": INSTITUTE}
        for seed in only_seeds or SEEDS:
            workloads[f"seed {seed}"] = write_institute(
                Path(folder, str(seed)), 2028, seed, TimeOut()
            )
        if not only_seeds:
            yield from scale_targets()
            yield mixed_courses()
        for name, extract in workloads.items():
            label = name if name == "thesis" else f"{name} (synthetic)"
            for target in targets_of(name, extract):
                yield Target(target.met, f"{label}: {target.text}")


def targets_of(name: str, extract: Path) -> Iterator[Target]:
    languages = problems_in(extract, Settings(goal="horizon"))
    pairs = [side_by_side(problem, 30 if name == "thesis" else 15) for problem in languages]
    yield from (*speed(name, pairs), *quality(pairs), *against_reference(name, pairs))
    if name != "thesis":
        yield from slow_languages(extract, sum(pair.seconds for pair in pairs))


def side_by_side(problem: Problem, stage_seconds: float) -> Pair:
    plain = solve_baseline(problem, stage_seconds)
    if plain.schedule is None or audit(problem, plain.schedule):
        raise RuntimeError(f"The baseline has no valid schedule for {problem.language}.")
    began = time.process_time()
    ours = plan(problem)
    return Pair(problem, plain, ours, time.process_time() - began)


def speed(name: str, pairs: list[Pair]) -> Iterator[Target]:
    plain = sum(stage.seconds for pair in pairs for stage in pair.plain.stages)
    ours = sum(pair.seconds for pair in pairs)
    unproven = [
        sum(stage.status != "optimal" for outcome in side for stage in outcome.stages)
        for side in ([pair.plain for pair in pairs], [pair.ours for pair in pairs])
    ]
    yield Target(
        plain >= 8 * ours,
        f"8 times less CPU: {plain:.1f} s against our {ours:.1f} s, {plain / ours:.1f} times",
    )
    yield Target(
        unproven[1] <= 7, f"at most 7 stages unproven: {unproven[1]} (the baseline: {unproven[0]})"
    )
    if name == "institute":
        yield Target(ours <= 20, f"20 s in all: {ours:.1f} s")
    seconds = {pair.problem.language: pair.seconds for pair in pairs}
    yield each_within(3 if name == "thesis" else 4, seconds)


def staff(outcome: Outcome) -> str:
    return " ".join(map(str, outcome.schedule.staff.values())) if outcome.schedule else ""


def quality(pairs: list[Pair]) -> Iterator[Target]:
    unproven, fewer, short = [], [], []
    more = compared = 0
    for pair in pairs:
        language, ours, plain = pair.problem.language, pair.ours.stages, pair.plain.stages
        if any(
            ours[i].status != "optimal" or ours[i].objective != plain[i].objective for i in (0, 1)
        ):
            unproven.append(language)
        more += ours[2].objective > plain[2].objective
        if ours[2].objective < plain[2].objective:
            fewer.append(f"{language} ({ours[2].objective:g} against {plain[2].objective:g})")
        same_triples = triples(pair.problem, pair.ours) == triples(pair.problem, pair.plain)
        if same_triples and staff(pair.ours) == staff(pair.plain):
            compared += 1
            if ours[3].objective < 0.995 * plain[3].objective:
                short.append(f"{language} ({ours[3].objective / plain[3].objective - 1:.2%})")
    yield every("OSI1 and OSI2 proven, and equal to the baseline's", unproven)
    yield every(f"OSI3 no worse (better in {more})", fewer)
    yield every(f"OSI4 within 0.5% in the {compared} with the same staff and triples", short)


def against_reference(name: str, pairs: list[Pair]) -> Iterator[Target]:
    with REFERENCE.open(newline="", encoding="utf-8") as file:
        rows = {row["language"]: row for row in csv.DictReader(file) if row["extract"] == name}
    if not rows:
        return
    differing, behind = [], []
    for pair in pairs:
        language, plain = pair.problem.language, pair.plain.stages
        row = rows[language]
        if (
            [plain[0].objective, plain[1].objective] != [float(row["osi1"]), float(row["osi2"])]
            or not float(row["osi3_best"]) <= plain[2].objective <= float(row["osi3_bound"])
            or plain[3].objective < 0.995 * float(row["osi4_best"])
        ):
            differing.append(language)
        if name == "thesis":
            early = first_year_triples(pair.problem, pair.ours)
            same_staff = staff(pair.ours) == row["yearly_instructors"]
            if not same_staff or early < THESIS_FIRST_YEAR_TRIPLES[language]:
                behind.append(language)
    yield every("the baseline reproduces the reference figures", differing)
    if name == "thesis":
        yield every("the reference's staff, and 3, 19 and 19 triple starts in FY1994", behind)


if __name__ == "__main__":
    sys.exit(reported(targets([int(seed) for seed in sys.argv[1:]])))
