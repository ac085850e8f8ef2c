"""Seconds for Chromium to draw each page over 200 stored runs of 23 synthetic languages.

Run on an idle machine: python -m benchmarks.pages

The target is that every page's median is at most one second once the dashboard is warm.
"""

import os
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from playwright.sync_api import Page, sync_playwright

from flows.runtime.server import free_port
from model.settings import Settings
from model.solve.planner import plan_language
from warehouse.database import reading
from warehouse.follow_up import what_if_request
from warehouse.office.publishing import publish
from warehouse.reading.extract import read_extract
from warehouse.request import plan_request
from warehouse.samples.generator import write_institute
from warehouse.store import store_run

OSI = [sys.executable, "-m", "flows"]
RUNS = 200
MOST_WARM_SECONDS = 1
# Each page, a text that comes last on it, and how many charts it shows before anything is unfolded.
PAGES = {
    "Costs": ("How is it counted?", 0),
    "This week": ("The next starts", 0),
    "Data": ("The extract's files", 0),
    "Runs": ("Compare two plans", 0),
    "Schedule": ("Your edits so far", 2),
    "Calendar": ("first and last day are working days", 1),
    "Office": ("Everything that has been entered", 0),
    "What-if": ("What would a steadier staff cost?", 1),
    "Language": ("how far each goal is proven", 2),
    "Savings": ("what does it assume?", 1),
}
DRAWN = """([title, last, charts]) =>
    document.querySelector('.osi-heading')?.textContent === title
    && document.querySelector('[data-test-script-state=notRunning]')
    && document.body.textContent.includes(last)
    && [...document.querySelectorAll('.vega-embed .marks')]
        .filter(chart => !chart.closest('details:not([open])')).length === charts"""


def fill_warehouse(extract: Path) -> None:
    request = plan_request(read_extract(extract), Settings(effort="quick"))
    store_run(request, [plan_language(job) for job in request.jobs], 0)
    for run_id in range(2, RUNS + 1):
        store_run(what_if_request(Settings(instructor_year_cost=60_000 + run_id), "1"), [], 0)
        if run_id % 20 == 0:
            publish(str(run_id), "benchmark", allow_stale=True)


def tour(page: Page) -> dict[str, float]:
    """From the click on a page's link until its last text and all its charts are there."""
    times = {}
    for title, (last, charts) in PAGES.items():
        link = page.get_by_role("link", name=title, exact=True).element_handle()
        began = time.perf_counter()
        link.dispatch_event("click")
        page.wait_for_function(DRAWN, arg=[title, last, charts], polling=20)
        times[title] = time.perf_counter() - began
    return times


def medians(tours: list[dict[str, float]]) -> dict[str, float]:
    return {title: statistics.median(times[title] for times in tours) for title in PAGES}


def show(label: str, tours: list[dict[str, float]]) -> None:
    slowest = max(max(times.values()) for times in tours)
    figures = ", ".join(f"{title} {median:.2f}" for title, median in medians(tours).items())
    print(f"{label} ({len(tours)} tours): {figures}; slowest draw {slowest:.2f}")


def verdict(warm: list[dict[str, float]]) -> str:
    slow = [title for title, median in medians(warm).items() if median > MOST_WARM_SECONDS]
    outcome = f"MISSED by {', '.join(slow)}" if slow else "met"
    return f"target {MOST_WARM_SECONDS} s a page once warm: {outcome}"


def main() -> None:
    with tempfile.TemporaryDirectory() as scratch, sync_playwright() as playwright:
        os.environ["OSI_HOME"] = scratch
        extract = write_institute(Path(scratch, "institute"), 2028)
        fill_warehouse(extract)
        port = str(free_port())
        command = [*OSI, "dashboard", "--no-browser", "--port", port]
        with subprocess.Popen(command, stdout=subprocess.PIPE) as dashboard:
            try:
                next(iter(dashboard.stdout or ()))
                quiet = ["--disable-background-networking", "--disable-component-update"]
                browser = playwright.chromium.launch(
                    executable_path=shutil.which("chromium"), args=quiet
                )
                page = browser.new_page(viewport={"width": 1366, "height": 768})
                page.goto(f"http://127.0.0.1:{port}")
                show("first visit", [tour(page)])
                warm = [tour(page) for _ in range(7)]
                show("warm", warm)
                print(verdict(warm))
                tours = []
                plan = [*OSI, "plan", str(extract)]
                flow = subprocess.Popen(plan, stdout=subprocess.DEVNULL, stderr=subprocess.STDOUT)
                while flow.poll() is None:
                    tours.append(tour(page))
                show("while a flow solves and stores", [*tours, tour(page)])
                with reading() as db:
                    print(
                        f"runs stored: {db.highest('runs', 'run_id')}; flow exit {flow.returncode}"
                    )
            finally:
                dashboard.terminate()


if __name__ == "__main__":
    main()
