"""Time and memory with ten times the work, each measured in a fresh process."""

import resource
import sys
import time
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from multiprocessing import get_context

from benchmarks.solver_work import INSTITUTE, THESIS, Target, plan, problems_in
from model.problem import Problem

TIMES = 10
TIMING_NOISE = 1.1  # the same work is not timed twice alike


def scale_targets() -> Iterator[Target]:
    thesis = problems_in(THESIS)
    largest = max(problems_in(INSTITUTE), key=lambda problem: problem.size)
    cases = {
        "the thesis's languages": (thesis, thesis * TIMES),
        f"the sections of synthetic {largest.language}": ([largest], [enlarged(largest)]),
    }
    for name, (usual, larger) in cases.items():
        (seconds, memory), (more_seconds, more_memory) = measured(usual), measured(larger)
        yield Target(
            more_seconds <= TIMING_NOISE * TIMES * seconds
            and more_memory <= min(TIMES * memory, 1000),
            f"ten times {name}: {seconds:.1f} s and {memory:.0f} MB "
            f"become {more_seconds:.1f} s and {more_memory:.0f} MB",
        )


def enlarged(problem: Problem) -> Problem:
    return replace(
        problem,
        offerings=tuple(
            replace(
                o, sections=TIMES * o.sections, max_starts_per_week=TIMES * o.max_starts_per_week
            )
            for o in problem.offerings
        ),
        carryover=tuple(sorted(problem.carryover * TIMES)),
        prior_staff=problem.prior_staff and TIMES * problem.prior_staff,
    )


def measured(problems: list[Problem]) -> tuple[float, float]:
    with ProcessPoolExecutor(1, get_context("spawn")) as pool:
        return pool.submit(_seconds_and_megabytes, problems).result()


def _seconds_and_megabytes(problems: list[Problem]) -> tuple[float, float]:
    began = time.process_time()
    for problem in problems:
        plan(problem)
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return time.process_time() - began, peak / (2**20 if sys.platform == "darwin" else 2**10)
