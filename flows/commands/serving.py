"""Commands that keep running: the dashboard alone, or everything together."""

import os
import subprocess
import sys
import time
import webbrowser
from argparse import Namespace
from collections.abc import Iterator, Mapping
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

from dashboard.launch import Launch, launch_settings
from flows.commands.terminal import say
from flows.runtime import server
from flows.runtime.processes import running
from flows.runtime.session import stop_on_signals
from warehouse.database import writing
from warehouse.errors import OperationError, WarehouseBusyError
from warehouse.home import inbox_folder, log_file, osi_home

DEFAULT_PORT = 8501
WORK_POOL = "osi"
Process = subprocess.Popen[bytes]


def _launch(args: Namespace) -> Launch:
    port = args.port or DEFAULT_PORT
    if not args.port and server.answers(port, "/_stcore/health"):
        port = server.free_port()  # another dashboard has the usual one
    launch = launch_settings(args.address, port, args.read_only, args.sign_in, args.behind_proxy)
    server.require_free(port, "--port", args.address)
    return launch


@contextmanager
def _dashboard(launch: Launch) -> Iterator[Process]:
    log = log_file("dashboard")
    with running("streamlit", launch.arguments, log, launch.environment, 1) as process:
        server.wait_until(
            lambda: server.answers(launch.port, "/_stcore/health", launch.host), process, log
        )
        yield process


def _watch(processes: Mapping[str, Process]) -> None:
    while True:
        for name, process in processes.items():
            if process.poll() is not None:
                raise OperationError(f"The {name} stopped. The end of {log_file(name)} says why.")
        time.sleep(0.25)


def dashboard(args: Namespace) -> int:
    launch = _launch(args)
    stop_on_signals()
    with suppress(KeyboardInterrupt), _dashboard(launch) as process:
        say(f"The dashboard is at {launch.url} (Ctrl-C stops it).")
        has_screen = sys.platform != "linux" or {"DISPLAY", "WAYLAND_DISPLAY"} & set(os.environ)
        if has_screen and not args.no_browser:
            webbrowser.open(launch.url)
        _watch({"dashboard": process})
    return 0


def _apply_deployments() -> None:
    package = Path(__file__).parents[1]
    # A wheel carries the file inside the package, and a checkout has it at the top.
    file = next(
        p for p in (package / "prefect.yaml", package.parent / "prefect.yaml") if p.exists()
    )
    log = log_file("prefect-deploy")
    for arguments in (
        ["work-pool", "create", WORK_POOL, "--type", "process", "--overwrite"],
        ["deploy", "--all", "--prefect-file", str(file)],
    ):
        with running("prefect", arguments, log, {"PREFECT_CLI_PROMPT": "false"}) as process:
            if process.wait():
                raise OperationError(f"The deployments were not applied. {log} says why.")


def serve(args: Namespace) -> int:
    own_port = None if os.environ.get("PREFECT_API_URL") else args.prefect_port
    if server.find_serve():
        raise OperationError(f"`osi serve` is already running for {osi_home()}.")
    launch = _launch(args)
    with suppress(WarehouseBusyError), writing(wait=False):
        inbox_folder().mkdir(exist_ok=True)
    stop_on_signals(seconds=10)
    with suppress(KeyboardInterrupt), ExitStack() as stack:
        say("Starting Prefect, its worker and the dashboard.")
        processes = {}
        if own_port:
            server.require_free(own_port, "--prefect-port")
            own = server.own_server(own_port, lasting=True, meanwhile=lambda: None)
            processes["prefect-server"] = stack.enter_context(own)
        else:
            server.require_reachable()
        stack.enter_context(server.announced(own_port))
        _apply_deployments()
        worker = running(
            "prefect",
            ["worker", "start", "--pool", WORK_POOL, "--type", "process"],
            log_file("prefect-worker"),
            {"OSI_HOME": str(osi_home()), "PREFECT_WORKER_QUERY_SECONDS": "3"},
            grace_seconds=2,
        )
        processes["prefect-worker"] = stack.enter_context(worker)
        processes["dashboard"] = stack.enter_context(_dashboard(launch))
        say(
            f"Dashboard: {launch.url}",
            f"Prefect: {os.environ['PREFECT_API_URL'].removesuffix('/api')}",
            f"Inbox for the quarterly re-plan: {inbox_folder()}",
            "Ready. Ctrl-C stops everything.",
        )
        _watch(processes)
    return 0
