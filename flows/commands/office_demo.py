"""`osi demo --office`: a synthetic office a year after it adopted OSI, in a home of its own."""

import logging
import os
import shlex
import sys
from argparse import Namespace
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from datetime import date
from pathlib import Path

from filelock import FileLock, Timeout

from dashboard.serving.launch import launch_settings
from flows.commands.serving import DEFAULT_PORT, dashboard
from flows.commands.terminal import say
from flows.runtime.progress import PROGRESS
from flows.runtime.server import require_free
from flows.runtime.session import flow_session
from warehouse.errors import OperationError, storage_error
from warehouse.home import osi_home
from warehouse.state.demo_homes import DemoHome, demos_folder, tidy_up
from warehouse.state.events import EVENTS_FILE

SCHEDULER = "Demo scheduler"
INTERRUPTED = 130
# Any other of Prefect's variables may lead to the user's server, database or profile.
_HARMLESS = {
    "PREFECT_SERVER_ANALYTICS_ENABLED",
    "PREFECT_CLOUD_ENABLE_ORCHESTRATION_TELEMETRY",
    "PREFECT_SERVER_EPHEMERAL_STARTUP_TIMEOUT_SECONDS",
}
TOUR = (
    "The office is synthetic, so its savings are not a result. Run 1 is the thesis's real data.",
    "Savings shows what the master schedule saves, and what last year really saved.",
    "This week has the quarterly draft to review, and Runs gives the reason for each change.",
    "What-if has two answers: a surge in Korean, and smaller classes in Spanish.",
)


def office_demo(args: Namespace, today: date | None = None) -> int:
    if not args.no_dashboard:
        _check_dashboard_flags(args)
    try:
        home = _move_in(today or date.today())
    except KeyboardInterrupt:
        say("Stopped. Run the demo again to start it afresh.", error=True)
        return INTERRUPTED
    except OSError as error:
        raise storage_error(demos_folder(), error) from error
    print()
    say(*TOUR)
    print()
    say(f"The demo's home is {home}. Your own warehouse is not used. To open it again:")
    # Not `say`, which would wrap a line that is meant to be copied.
    print(f"  OSI_HOME={shlex.quote(str(home))} {_this_command()} dashboard", flush=True)
    if args.no_dashboard:
        return 0
    print()
    return dashboard(args)


def _check_dashboard_flags(args: Namespace) -> None:
    """A wrong flag or a busy port should not cost the wait."""
    port = args.port or DEFAULT_PORT
    launch_settings(args.address, port, args.read_only, args.sign_in, args.behind_proxy)
    if args.port:
        require_free(port, "--port", args.address)


def _this_command() -> str:
    """`make demo` installs `osi` where the shell does not look for it."""
    if Path(sys.argv[0]).name == "osi":
        return shlex.quote(sys.argv[0])
    return "osi"


def _move_in(today: date) -> Path:
    """Finds or makes the day's home, and points this process and its children at it alone."""
    users_home = None
    with suppress(OperationError):  # an OSI_HOME that leads nowhere is no concern of the demo's
        users_home = osi_home()
    _use(demos_folder())  # even the log of a failure stays out of the user's home
    with _one_at_a_time():
        earlier = tidy_up(today, users_home)
        for folder in earlier.worked_in:
            say(f"An earlier demo has been worked in, so it is kept: {folder}")
        home = earlier.ready or DemoHome.create(today)
        _use(home.folder)
        if earlier.ready:
            say("Today's demo is already made.")
        else:
            _fill(today)
            home.finish()
    return home.folder


def _use(home: Path) -> None:
    for name in list(os.environ):
        is_prefects = name.upper().startswith("PREFECT_") and name not in _HARMLESS
        if is_prefects or name in ("OSI_DASK_ADDRESS", EVENTS_FILE):
            del os.environ[name]
    os.environ["OSI_HOME"] = str(home)
    os.environ["PREFECT_HOME"] = str(home / "prefect")


@contextmanager
def _one_at_a_time() -> Iterator[None]:
    demos_folder().mkdir(parents=True, exist_ok=True)
    lock = FileLock(demos_folder() / "making.lock")
    try:
        lock.acquire(blocking=False)
    except Timeout:
        say("Another demo is being made. Waiting for it.")
        lock.acquire()
    try:
        yield
    finally:
        lock.release()


def _fill(today: date) -> None:
    say("Starting Prefect, which is the longest step.")
    with _as_the_demo_scheduler(), flow_session():
        from flows.demo_year import play_the_year

        play_the_year(today, say)


@contextmanager
def _as_the_demo_scheduler() -> Iterator[None]:
    """With no line for each language. What a visitor does afterwards is under their own name."""
    visitor = os.environ.get("OSI_USER")
    os.environ["OSI_USER"] = SCHEDULER
    level = PROGRESS.level
    PROGRESS.setLevel(logging.WARNING)
    try:
        yield
    finally:
        PROGRESS.setLevel(level)
        del os.environ["OSI_USER"]
        if visitor is not None:
            os.environ["OSI_USER"] = visitor
