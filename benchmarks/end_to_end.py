"""Seconds from command to stored run, and Prefect's share of them.

Run on an idle machine: python -m benchmarks.end_to_end
"""

import os
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from contextlib import contextmanager
from multiprocessing import get_context
from pathlib import Path

from flows.runtime.server import free_port
from model.jobs import Job
from model.language_report import Report
from warehouse.follow_up import what_if_request
from warehouse.reading.extract import read_extract
from warehouse.reading.settings import read_settings
from warehouse.request import plan_request
from warehouse.samples import THESIS
from warehouse.store import store_run

OSI = [sys.executable, "-m", "flows"]
INSTITUTE = Path(__file__).parent / "data" / "institute"
SURGE = "demand: [{language: Arabic, course: Arabic 63-week, fiscal_year: 1995, sections: 66}]"
REPEATS = 3


def _solve(job: Job) -> Report:
    from model.solve.planner import plan_language

    return plan_language(job)


def without_prefect(command: str, path: str) -> None:
    """The same reading, solving and storing on a bare process pool."""
    if command == "plan":
        request = plan_request(read_extract(Path(path)))
    else:
        request = what_if_request(read_settings(Path(path)), "1")
    jobs = sorted(request.to_solve, key=lambda job: -job.problem.size)
    with ProcessPoolExecutor(mp_context=get_context("spawn")) as pool:
        store_run(request, list(pool.map(_solve, jobs)), 0)


def seconds(command: list[str], repeats: int = REPEATS) -> float:
    times = []
    for _ in range(repeats):
        began = time.perf_counter()
        subprocess.run(command, check=True, capture_output=True)
        times.append(time.perf_counter() - began)
    return statistics.median(times)


@contextmanager
def serving() -> Iterator[None]:
    ports = ["--port", str(free_port()), "--prefect-port", str(free_port())]
    with subprocess.Popen([*OSI, "serve", *ports], stdout=subprocess.PIPE, text=True) as serve:
        try:
            next(line for line in serve.stdout or () if line.startswith("Ready"))
            time.sleep(10)  # the worker is still starting
            yield
        finally:
            serve.terminate()


def main() -> None:
    with tempfile.TemporaryDirectory() as scratch:
        os.environ["OSI_HOME"] = scratch
        os.environ.pop("PREFECT_API_URL", None)
        scenario = Path(scratch, "surge.yaml")
        scenario.write_text(SURGE)
        print(f"osi --help: {seconds([*OSI, '--help']):.2f} s")
        print(f"osi check, synthetic institute: {seconds([*OSI, 'check', str(INSTITUTE)]):.2f} s")
        print(f"first ever plan, thesis: {seconds([*OSI, 'plan', str(THESIS)], 1):.1f} s")
        cases = {
            "synthetic institute": (["plan", str(INSTITUTE)], 30),
            "one-language what-if": (["what-if", str(scenario), "--base=1"], 10),
        }
        with serving():
            served = {name: seconds(OSI + arguments) for name, (arguments, _) in cases.items()}
        for name, (arguments, target) in cases.items():
            bare = seconds([sys.executable, "-m", __spec__.name, *arguments[:2]])
            alone = seconds(OSI + arguments)
            print(
                f"{name}: {served[name]:.1f} s with osi serve "
                f"(target {target} s {'met' if served[name] <= target else 'MISSED'}; "
                f"Prefect {served[name] - bare:.1f} s), {alone:.1f} s with no server "
                f"(Prefect {alone - bare:.1f} s), {bare:.1f} s without Prefect"
            )


if __name__ == "__main__":
    without_prefect(*sys.argv[1:]) if sys.argv[1:] else main()
