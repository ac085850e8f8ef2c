"""What the tests share: small extracts, and ways to plan them."""

import csv
import os
import subprocess
import sys
import tempfile
import time
from contextlib import contextmanager, redirect_stderr, redirect_stdout
from functools import cache
from io import StringIO
from pathlib import Path

import psutil
import pytest
import yaml

from flows.cli import main
from flows.runtime.server import free_port
from model.solve.cutting.sharing import share_out
from model.solve.planner import plan_alone, plan_language
from warehouse.database import reading, writing
from warehouse.follow_up import first_plan_request, replan_request, what_if_request
from warehouse.home import warehouse_path
from warehouse.reading.extract import read_extract
from warehouse.reading.settings import parse_settings
from warehouse.sharing import with_ceiling_shared
from warehouse.store import store_run

ROOT = Path(__file__).parents[1]
INSTITUTE = ROOT / "benchmarks" / "data" / "institute"
OSI = [sys.executable, "-P", "-m", "flows"]
AWKWARD_NAME = "<b>x</b> $1 *a* [b](c)"
LATIN_1 = os.fsdecode(b"No\xebl")
SPELT_OUT = r"No\xebl"
HEADERS = {
    "requirements": "language,course,length_weeks,fiscal_year,sections",
    "carryover": "language,sections,weeks_remaining",
    "staff": "language,fiscal_year,instructors",
    "manual_schedule": "language,course,start_date,sections",
    "manual_totals": "language,instructor_years,fiscal_year",
    "actual_starts": "language,course,start_date,sections",
}
TWO_LANGUAGES = [
    ("Dutch", "Basic", 20, 1994, 4),
    ("Dutch", "Basic", 20, 1995, 2),
    ("Greek", "Basic", 10, 1994, 2),
    ("Greek", "Basic", 10, 1995, 2),
]


def write_extract(folder, requirements, settings="", unit="sections", **tables):
    """Unless `carryover` is given, a language with a manual total is said to have none."""
    folder.mkdir(parents=True, exist_ok=True)
    if totals := tables.get("manual_totals"):
        tables.setdefault("carryover", sorted({(row[0], 0, 0) for row in totals}))
    for name, rows in {"requirements": requirements, **tables}.items():
        header = HEADERS[name].replace("sections", unit if name == "requirements" else "sections")
        with (folder / f"{name}.csv").open("w", newline="", encoding="utf-8") as file:
            csv.writer(file).writerows([header.split(","), *rows])
    if settings:
        (folder / "settings.yaml").write_text(settings)
    return folder


def scenario(text):
    return parse_settings(yaml.safe_load(text)) if text else None


def solve(request):
    """What a flow does, in this process and without Prefect."""
    request = with_ceiling_shared(request, lambda jobs: [*map(plan_alone, jobs)], share_out)
    return store_run(request, [plan_language(job) for job in request.to_solve], seconds=0)


@cache
def _empty_warehouse():
    with tempfile.TemporaryDirectory() as folder, pytest.MonkeyPatch.context() as patch:
        patch.setenv("OSI_HOME", folder)
        with writing():
            pass
        return warehouse_path().read_bytes()


def plan(folder, overlay="", languages=(), as_of=None):
    """A missing warehouse is copied in, since building one takes longer than a small plan."""
    if not warehouse_path().exists():
        warehouse_path().parent.mkdir(parents=True, exist_ok=True)
        warehouse_path().write_bytes(_empty_warehouse())
    return solve(first_plan_request(read_extract(folder), scenario(overlay), languages, as_of))


def what_if(text, base=None, as_of=None):
    return solve(what_if_request(scenario(text), base and str(base), as_of))


def replan(folder, as_of, overlay="", fresh=False):
    return solve(replan_request(read_extract(folder), as_of, scenario(overlay), fresh))


def select(relation, **equal):
    with reading() as db:
        return db.select(relation, **equal)


def result(run_id, language):
    return select("savings_by_language", run_id=run_id, language=language)[0]


def starts(run_id, language):
    rows = select("schedule", run_id=run_id, language=language, plan="model")
    return [(row["start_date"], row["course"], row["sections"]) for row in rows]


def notes(run_id):
    return " ".join(row["note"] for row in select("notes", run_id=run_id))


def read_csv(path):
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def osi(*arguments, expect=0, **options):
    done = subprocess.run(
        [*OSI, *map(str, arguments)], capture_output=True, text=True, timeout=400, **options
    )
    return _as_expected(done, expect)


def osi_here(*arguments, expect=0):
    """The command in this process, which is a second quicker. Not for one that starts a flow."""
    with redirect_stdout(StringIO()) as out, redirect_stderr(StringIO()) as errors:
        try:
            code = main([*map(str, arguments)])
        except SystemExit as refusal:
            code = refusal.code
    done = subprocess.CompletedProcess(arguments, code, out.getvalue(), errors.getvalue())
    return _as_expected(done, expect)


def _as_expected(done, expect):
    assert done.returncode == expect, done.stdout + done.stderr
    assert "Traceback" not in done.stdout + done.stderr
    return done


def start_osi(*arguments, **options):
    """In a process group of its own, as a terminal would start it."""
    return subprocess.Popen(
        [*OSI, *map(str, arguments)],
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        start_new_session=True,
        **options,
    )


@contextmanager
def running_dashboard(*flags, **options):
    process = start_osi("dashboard", "--no-browser", "--port", free_port(), *flags, **options)
    try:
        read_until(process, "The dashboard is at")
        yield psutil.Process(process.pid)
    finally:
        process.terminate()
        process.communicate(timeout=20)


def prefect_api(url):
    """Prefect's own HTTP client. Its server answers 503, to be retried, when two writes meet."""
    from prefect.client.base import PrefectHttpxSyncClient

    return PrefectHttpxSyncClient(base_url=url, timeout=60)


def read_until(process, text):
    """Reads whole lines with no buffer, since `communicate` would never see what one held."""
    seen = bytearray()
    while not (seen.endswith(b"\n") and text.encode() in seen):
        byte = os.read(process.stdout.fileno(), 1)
        assert byte, f"It ended without saying {text!r}:\n{seen.decode(errors='replace')}"
        seen += byte
    return seen.decode()


def wait_for(condition, seconds=120):
    deadline = time.monotonic() + seconds
    while not (found := condition()):
        assert time.monotonic() < deadline, "The wait ran out."
        time.sleep(0.1)
    return found


def processes_using(home):
    """Every live process, wherever it now hangs in the tree, that was started for this home."""
    return [
        process
        for process in psutil.process_iter(["environ", "status", "ppid", "cmdline"])
        if (process.info["environ"] or {}).get("OSI_HOME") == str(home)
        and process.info["status"] != psutil.STATUS_ZOMBIE
        and process.pid != os.getpid()
        and not _tracks_our_resources(process)
    ]


def _tracks_our_resources(process):
    """From Python 3.14, importing Pyomo starts such a helper, with that moment's environment."""
    about = process.info
    return about["ppid"] == os.getpid() and "resource_tracker" in " ".join(about["cmdline"] or ())
