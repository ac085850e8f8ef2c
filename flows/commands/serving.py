"""Commands that keep running: the dashboard alone, or everything together."""

import os
import subprocess
import sys
import threading
import time
import webbrowser
from argparse import Namespace
from collections.abc import Iterator, Mapping
from contextlib import AbstractContextManager, ExitStack, contextmanager, suppress
from importlib import import_module

from dashboard.serving.launch import Launch, launch_settings
from flows.commands.terminal import say
from flows.runtime import server
from flows.runtime.processes import running
from flows.runtime.session import stop_on_signals
from flows.runtime.warm.door import Service
from flows.runtime.warm.keeper import kept_warm
from warehouse.database import writing
from warehouse.errors import OperationError, WarehouseBusyError
from warehouse.home import inbox_folder, log_file, osi_home

DEFAULT_PORT = 8501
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


def _standby(service: Service) -> AbstractContextManager[threading.Event]:
    environment = {**os.environ, "OSI_HOME": str(osi_home()), "OPENBLAS_NUM_THREADS": "1"}
    return kept_warm(service, "flows.commands.standby", environment)


def _watch(processes: Mapping[str, Process]) -> None:
    while True:
        for name, process in processes.items():
            if process.poll() is not None:
                raise OperationError(f"The {name} stopped. The end of {log_file(name)} says why.")
        time.sleep(0.25)


def dashboard(args: Namespace) -> int:
    launch = _launch(args)
    stop_on_signals()
    with suppress(KeyboardInterrupt), ExitStack() as stack:
        process = stack.enter_context(_dashboard(launch))
        if not args.read_only:
            stack.enter_context(_standby("dashboard"))
        say(f"The dashboard is at {launch.url} (Ctrl-C stops it).")
        has_screen = sys.platform != "linux" or {"DISPLAY", "WAYLAND_DISPLAY"} & set(os.environ)
        if has_screen and not args.no_browser:
            webbrowser.open(launch.url)
        _watch({"dashboard": process})
    return 0


@contextmanager
def _worker() -> Iterator[Process]:
    """Prefect's worker, with the deployments that it runs and what the last stop left undone."""
    from prefect import get_client

    from flows.runtime.deployments import WORK_POOL, apply_deployments
    from flows.runtime.interruptions import mark_crashed, redo_quarterly

    with get_client(sync_client=True) as client:
        apply_deployments(client)
        mark_crashed(client)
        redo_quarterly(client)
        try:
            with running(
                "prefect",
                ["worker", "start", "--pool", WORK_POOL, "--type", "process"],
                log_file("prefect-worker"),
                {"OSI_HOME": str(osi_home()), "PREFECT_WORKER_QUERY_SECONDS": "3"},
            ) as process:
                yield process
        finally:
            with suppress(Exception):  # the server may be what died; the next start sees to it
                server.require_reachable()
                mark_crashed(client)


def serve(args: Namespace) -> int:
    own_port = None if os.environ.get("PREFECT_API_URL") else args.prefect_port
    if server.find_serve():
        raise OperationError(f"`osi serve` is already running for {osi_home()}.")
    launch = _launch(args)
    with suppress(WarehouseBusyError), writing(wait=False):
        inbox_folder().mkdir(exist_ok=True)
    stop_on_signals(seconds=15)
    with suppress(KeyboardInterrupt), ExitStack() as stack:
        say("Starting Prefect, its worker and the dashboard.")
        processes = {}
        if own_port:
            server.require_free(own_port, "--prefect-port")
            own = server.own_server(own_port, True, lambda: import_module("flows.planning"))
            processes["prefect-server"] = stack.enter_context(own)
        else:
            server.require_reachable()
        stack.enter_context(server.announced(own_port))
        processes["prefect-worker"] = stack.enter_context(_worker())
        standby = stack.enter_context(_standby("serve"))
        processes["dashboard"] = stack.enter_context(_dashboard(launch))
        standby.wait(server.START_UP_SECONDS)
        say(
            f"Dashboard: {launch.url}",
            f"Prefect: {os.environ['PREFECT_API_URL'].removesuffix('/api')}",
            f"Inbox for the quarterly re-plan: {inbox_folder()}",
            "Ready. Ctrl-C stops everything.",
        )
        _watch(processes)
    return 0
