"""What `osi plan EXTRACT` reads, solves and stores, on a process pool with no Prefect."""

import sys
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path

from model.jobs import Job
from model.language_report import Report
from warehouse.reading.extract import read_extract
from warehouse.request import plan_request
from warehouse.store import store_run


def _solve(job: Job) -> Report:
    from model.solve.planner import plan_language

    return plan_language(job)


if __name__ == "__main__":
    request = plan_request(read_extract(Path(sys.argv[1])))
    jobs = sorted(request.to_solve, key=lambda job: -job.problem.size)
    with ProcessPoolExecutor(mp_context=get_context("spawn")) as pool:
        store_run(request, list(pool.map(_solve, jobs)), 0)
