"""What a ceiling costs the solver, and how near its bound it ends: python -m benchmarks.ceiling

It runs on one core, prints every target as met or missed, and exits with 1 if any is missed.
With seeds as arguments, it cuts the synthetic institutes of those seeds, and not the thesis's data.
"""

import argparse
import math
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path
from typing import get_args

from benchmarks.solver_work import THESIS, Target, reported
from model.settings import Aim, Settings
from model.solve.cutting.sharing import share_out
from model.solve.planner import plan_alone, plan_language
from warehouse.database import in_memory
from warehouse.reading.extract import read_extract
from warehouse.reports.results import RunResults, results_of
from warehouse.request import plan_request
from warehouse.samples.generator import write_institute
from warehouse.sharing import with_ceiling_shared
from warehouse.store import add_run, run_parcel

THESIS_CEILING, MOST_SECTION_WEEKS = 206, 790
MOST_GAP, MOST_TIMES_AS_LONG = 0.01, 3


def planned(extract: Path, scenario: Settings) -> tuple[RunResults, float]:
    """The run, and the CPU seconds of all its solves."""
    request = plan_request(read_extract(extract), scenario)
    began = time.process_time()
    request = with_ceiling_shared(request, lambda jobs: [*map(plan_alone, jobs)], share_out)
    reports = [plan_language(job) for job in request.to_solve]
    seconds = time.process_time() - began
    with in_memory() as db:
        return results_of(db, add_run(db, run_parcel(request, reports, seconds))), seconds


def within(ceiling: dict[int, int | None], goal: Aim) -> Settings:
    return Settings(goal=goal, unmet_demand="least", max_total_instructors=ceiling)


def thesis() -> Iterator[Target]:
    ceiling: dict[int, int | None] = dict.fromkeys(range(1994, 1997), THESIS_CEILING)
    results, seconds = planned(THESIS, within(ceiling, "lasting"))
    weeks = sum(row.sections * row.length_weeks for row in results.cuts.unmet)
    yield Target(
        results.run.plans_every_language and weeks <= MOST_SECTION_WEEKS,
        f"thesis, lasting, a ceiling of {THESIS_CEILING}: at most {MOST_SECTION_WEEKS} "
        f"section-weeks left out: {weeks:g}, in {seconds:.1f} s",
    )


def institute(extract: Path, goal: Aim, percent: int) -> Iterator[Target]:
    plain, plain_seconds = planned(extract, Settings(goal=goal))
    ceiling: dict[int, int | None] = {
        year.fiscal_year: year.model_instructors * (100 - percent) // 100
        for year in plain.year_totals
    }
    results, seconds = planned(extract, within(ceiling, goal))
    bounds, what, gap = results.cuts.bounds, "no plan", math.inf
    if bounds and bounds.loss and bounds.loss_bound:
        what, gap = (
            f"{bounds.loss:,.0f} student-weeks left out",
            bounds.loss / bounds.loss_bound - 1,
        )
    elif bounds and bounds.cost and bounds.cost_bound:
        what, gap = "nothing left out, and the cost", bounds.cost / bounds.cost_bound - 1
    yield Target(gap <= MOST_GAP, f"within {MOST_GAP:.0%} of its bound: {what}, {gap:.2%} above")
    yield Target(
        seconds <= MOST_TIMES_AS_LONG * plain_seconds,
        f"at most {MOST_TIMES_AS_LONG} times as long: {seconds:.1f} s against "
        f"{plain_seconds:.1f} s, {seconds / plain_seconds:.2f} times",
    )


def targets(seeds: list[int], goals: list[Aim], percent: int) -> Iterator[Target]:
    if not seeds:
        yield from thesis()
    with tempfile.TemporaryDirectory() as folder:
        for seed in seeds:
            extract = write_institute(Path(folder, str(seed)), 2028, seed)
            for goal in goals:
                name = f"seed {seed} (synthetic), {goal}, cut by {percent}%"
                for target in institute(extract, goal, percent):
                    yield Target(target.met, f"{name}: {target.text}")


if __name__ == "__main__":
    parser = argparse.ArgumentParser()
    parser.add_argument("seeds", nargs="*", type=int)
    parser.add_argument("--percent", type=int, default=5)
    parser.add_argument("--goal", choices=get_args(Aim))
    asked = parser.parse_args()
    goals = [asked.goal] if asked.goal else list(reversed(get_args(Aim)))
    sys.exit(reported(targets(asked.seeds, goals, asked.percent)))
