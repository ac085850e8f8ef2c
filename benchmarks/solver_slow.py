"""What the baseline cannot be set beside: the lasting goal, half sections, and mixed courses."""

import random
import time
from collections.abc import Iterable, Iterator
from pathlib import Path

from benchmarks.solver_work import Target, each_within, every, plan, problems_in
from model.problem import Offering, Problem
from model.result import Outcome, StageResult
from model.settings import Aim, Settings
from warehouse.samples.generator import USUAL_LENGTHS

CASES: tuple[tuple[Aim, bool], ...] = ("lasting", False), ("horizon", True), ("lasting", True)
MIXED_SEEDS = 21, 22, 23


def slow_languages(extract: Path, horizon_seconds: float) -> Iterator[Target]:
    for goal, halves in CASES:
        seconds, outcomes = timed(problems_in(extract, Settings(goal=goal, half_sections=halves)))
        targets = [each_within(10 if halves else 4, seconds), *proofs(outcomes, goal)]
        if not halves:
            times = sum(seconds.values()) / horizon_seconds
            targets.append(Target(times <= 2, f"at most twice horizon's CPU: {times:.1f} times"))
        label = f"{goal} with half sections" if halves else goal
        yield from (Target(target.met, f"{label}: {target.text}") for target in targets)


def proofs(outcomes: dict[str, Outcome], goal: Aim) -> Iterator[Target]:
    """A stage that sets staff is `within_gap` only when its staff is proven."""
    open_staff = [
        language
        for language, outcome in outcomes.items()
        if any(stage.status not in ("optimal", "within_gap") for stage in outcome.stages[:2])
    ]
    yield every("every staff proven", open_staff)
    if goal == "lasting":
        first = {language: outcome.stages[0] for language, outcome in outcomes.items()}
        unproven = [f"{name} ({gap(s)})" for name, s in first.items() if s.status != "optimal"]
        yield every("every first stage proven", unproven)


def gap(stage: StageResult) -> str:
    return "no bound" if stage.bound is None else f"{stage.objective - stage.bound:.2f} off"


def mixed_language(name: str, rng: random.Random, courses: int) -> Problem:
    """Its courses differ in length, and have 1 to 4 sections each in each year."""
    offerings = tuple(
        Offering(f"{length} weeks", year, length, rng.randint(1, 4))
        for length in rng.sample(USUAL_LENGTHS, courses)
        for year in range(2028, 2031)
    )
    return Problem(name, 2028, 2030, offerings)


def mixed_courses() -> Target:
    problems = [mixed_language(f"seed {seed}", random.Random(seed), 8) for seed in MIXED_SEEDS]
    target = each_within(4, timed(problems)[0])
    return Target(target.met, f"eight mixed courses (synthetic): {target.text}")


def timed(problems: Iterable[Problem]) -> tuple[dict[str, float], dict[str, Outcome]]:
    seconds, outcomes = {}, {}
    for problem in problems:
        began = time.process_time()
        outcomes[problem.language] = plan(problem)
        seconds[problem.language] = time.process_time() - began
    return seconds, outcomes
