"""Seconds from a command or a click to its answer, against references from the same run.

Run on an idle machine: python -m benchmarks.end_to_end [--memory]

It prints each target as met or missed. Beyond its solve, a what-if may take as long as importing
Prefect does. A plan may take `SECONDS_OVER_BARE_POOL` longer than it does with no Prefect. Once
the service has settled, its memory may grow by the share `LEVEL`.
"""

import argparse
import json
import os
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from statistics import median
from urllib.parse import urlencode

import psutil
from playwright.sync_api import Page, sync_playwright

from dashboard.common import questions
from flows.runtime.server import free_port
from warehouse.database import reading
from warehouse.samples import THESIS

OSI = [sys.executable, "-m", "flows"]
IMPORT_PREFECT = [sys.executable, "-c", "import flows; from prefect import flow"]  # no telemetry
BARE_POOL = [sys.executable, "-m", "benchmarks.bare_pool"]
INSTITUTE = str(Path(__file__).parent / "data" / "institute")
SURGE = "demand: [{language: Arabic, course: Arabic 63-week, fiscal_year: 1995, sections: 66}]"
SMALL_CHANGE = "languages: {German: {stages: [osi1]}}"
WHAT_IFS, PLANS = 5, 3
SECONDS_OVER_BARE_POOL = 2
SETTLING, MANY_WHAT_IFS, LEVEL = 20, 200, 0.05


def seconds(command: list[str]) -> float:
    began = time.perf_counter()
    subprocess.run(command, check=True, capture_output=True)
    return time.perf_counter() - began


def beyond_the_solve(total: float) -> tuple[float, float]:
    """Of the run that has just been stored: all of its seconds, and those outside its stages."""
    with reading() as db:
        run_id = db.highest("runs", "run_id")
        [solved] = [r for r in db.select("languages", run_id=run_id) if r["reused_from"] is None]
        stages = db.select("stages", run_id=run_id, language=solved["language"])
    return total, total - sum(stage["seconds"] for stage in stages)


def verdict(figure: float, most: float, unit: str = "s") -> str:
    outcome = "met" if figure <= most else f"MISSED by {figure - most:.2f} {unit}"
    return f"target {most:.2f} {unit}: {outcome}"


@contextmanager
def serving() -> Iterator[tuple[psutil.Process, str]]:
    port = free_port()
    ports = ["--port", str(port), "--prefect-port", str(free_port())]
    with subprocess.Popen([*OSI, "serve", *ports], stdout=subprocess.PIPE, text=True) as serve:
        try:
            next(line for line in serve.stdout or () if line.startswith("Ready"))
            time.sleep(5)  # Prefect's worker is still starting
            yield psutil.Process(serve.pid), f"http://127.0.0.1:{port}"
        finally:
            serve.terminate()


@contextmanager
def browser_page() -> Iterator[Page]:
    quiet = ["--disable-background-networking", "--disable-component-update"]
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"), args=quiet)
        page = browser.new_page(viewport={"width": 1366, "height": 768})
        page.set_default_timeout(120_000)
        yield page


def seconds_on_the_page(page: Page, address: str) -> float:
    """The form's first question, for Arabic, from the click until the answer shows."""
    surge = {"current": {"question": questions.SURGE, "values": {"Language": "Arabic"}}}
    page.goto(f"{address}/what-if?{urlencode({'run': 1, 'scenario': json.dumps(surge)})}")
    page.get_by_text("What would a steadier staff cost?").wait_for()
    page.locator("[data-test-script-state=notRunning]").wait_for()
    button = page.get_by_role("button", name="Run the what-if on run 1").element_handle()
    began = time.perf_counter()
    button.dispatch_event("click")
    shown = "document.querySelector('.osi-lead')"
    page.wait_for_function(f"{shown} && document.querySelector('.osi-table')", polling=20)
    return time.perf_counter() - began


def speed(scenario: Path) -> None:
    scenario.write_text(SURGE)
    what_if, plan = [*OSI, "what-if", str(scenario), "--base=1"], [*OSI, "plan", INSTITUTE]
    for arguments in (["--help"], ["check", INSTITUTE]):
        print(f"osi {arguments[0]}: {median(seconds(OSI + arguments) for _ in range(3)):.2f} s")
    print(f"first ever plan, thesis: {seconds([*OSI, 'plan', str(THESIS)]):.1f} s")
    print(f"what-if, nothing running: {seconds(what_if):.1f} s")
    print(f"institute, nothing running: {seconds(plan):.1f} s")
    with serving() as (_, address):
        # Each reference takes turns with what it judges, so that both meet the same machine.
        imports, commands, clicks = [], [], []
        with browser_page() as page:
            for _turn in range(WHAT_IFS):
                imports.append(seconds(IMPORT_PREFECT))
                commands.append(beyond_the_solve(seconds(what_if)))
                clicks.append(beyond_the_solve(seconds_on_the_page(page, address)))
                page.goto("about:blank")
        print(f"importing Prefect: {median(imports):.2f} s")
        for source, times in (("command", commands), ("page", clicks)):
            total, wait = map(median, zip(*times, strict=True))
            print(
                f"what-if from the {source}: {total:.2f} s, {wait:.2f} s beyond its solve "
                f"({verdict(wait, median(imports))})"
            )
        turns = [(seconds([*BARE_POOL, INSTITUTE]), seconds(plan)) for _ in range(PLANS)]
    bare, served = map(median, zip(*turns, strict=True))
    print(
        f"institute: {served:.2f} s, {served - bare:.2f} s beyond a bare pool's {bare:.2f} s "
        f"({verdict(served - bare, SECONDS_OVER_BARE_POOL)})"
    )


def megabytes(service: psutil.Process) -> dict[str, float]:
    """Resident memory of each part of `osi serve`, once the last job has gone."""
    time.sleep(3)
    parts = {"osi serve": service.memory_info().rss / 1e6}
    for child in service.children():
        words = child.cmdline()
        module = words[words.index("-m") + 1]
        name = words[words.index("-m") + 3] if module.endswith("processes") else "standby"
        parts[name] = sum(p.memory_info().rss for p in (child, *child.children(True))) / 1e6
    return parts


def memory(scenario: Path) -> None:
    scenario.write_text(SMALL_CHANGE)
    with serving() as (service, _):
        seconds([*OSI, "plan", str(THESIS)])
        totals = []
        for done in range(1, MANY_WHAT_IFS + 1):
            seconds([*OSI, "what-if", str(scenario), "--base=1"])
            if done in (SETTLING, MANY_WHAT_IFS // 2, MANY_WHAT_IFS):
                parts = megabytes(service)
                totals.append(sum(parts.values()))
                each = ", ".join(f"{name} {size:.0f}" for name, size in parts.items())
                print(f"after {done} what-ifs: {totals[-1]:.0f} MB ({each})", flush=True)
    growth = totals[-1] - totals[0]
    print(f"growth: {growth:.0f} MB ({verdict(growth, LEVEL * totals[0], 'MB')})")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--memory", action="store_true", help="200 what-ifs, in place of the times")
    measure = memory if parser.parse_args().memory else speed
    with tempfile.TemporaryDirectory() as scratch:
        os.environ["OSI_HOME"] = scratch
        os.environ.pop("PREFECT_API_URL", None)
        measure(Path(scratch, "scenario.yaml"))


if __name__ == "__main__":
    main()
