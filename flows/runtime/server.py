"""Finding a Prefect server, or starting one on loopback."""

import json
import os
import socket
import subprocess
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from http.client import HTTPConnection, HTTPException
from pathlib import Path
from typing import Any

import psutil
from filelock import FileLock

from flows.runtime.processes import running
from flows.runtime.progress import announce
from warehouse.errors import OperationError
from warehouse.home import log_file, osi_home
from warehouse.state.events import StartingPrefect
from warehouse.state.process_record import record_of, still_runs

LOOPBACK = "127.0.0.1"
START_UP_SECONDS = 300


def free_port() -> int:
    """A server takes seconds to start, and the port must go to nobody else meanwhile."""
    with socket.create_server((LOOPBACK, 0)) as probe:
        # For a minute after it hangs up a call, Linux gives the port only to those who name it.
        with socket.create_connection(probe.getsockname()):
            probe.accept()[0].close()
        return int(probe.getsockname()[1])


def require_free(port: int, flag: str, address: str = LOOPBACK) -> None:
    family = socket.AF_INET6 if ":" in address else socket.AF_INET
    try:
        socket.create_server((address, port), family=family).close()
    except OSError as error:
        raise OperationError(
            f"Cannot listen on {address} port {port}: {error.strerror}. Change it with {flag}."
        ) from error


def answers(port: int, path: str, address: str = LOOPBACK) -> bool:
    connection = HTTPConnection(address, port, timeout=5)
    try:
        connection.request("GET", path)
        return connection.getresponse().status == 200
    except (OSError, HTTPException):
        return False
    finally:
        connection.close()


def wait_until(ready: Callable[[], bool], process: subprocess.Popen[bytes], log: Path) -> None:
    deadline = time.monotonic() + START_UP_SECONDS
    while not ready():
        if process.poll() is not None or time.monotonic() > deadline:
            raise OperationError(f"The {log.stem} did not start. The end of {log} says why.")
        time.sleep(0.1)


def _use(port: int) -> None:
    os.environ["PREFECT_API_URL"] = f"http://{LOOPBACK}:{port}/api"
    os.environ["PREFECT_HOME"] = str(osi_home() / "prefect")
    bypass_proxies()


def bypass_proxies() -> None:
    for name in ("NO_PROXY", "no_proxy"):
        os.environ[name] = ",".join(filter(None, (os.environ.get(name), LOOPBACK)))


@contextmanager
def own_server(
    port: int, lasting: bool, meanwhile: Callable[[], object]
) -> Iterator[subprocess.Popen[bytes]]:
    """A lasting server has Prefect's UI and scheduler. `meanwhile` runs while it starts."""
    _use(port)
    settings = {
        "PREFECT_SERVER_CORS_ALLOWED_ORIGINS": f"http://{LOOPBACK}:{port}",
        "PREFECT_SERVER_API_PORT": str(port),
        "PREFECT_SERVER_API_MAX_PARAMETER_SIZE": "0",  # none: OSI's own limits are on the file
        "PREFECT_SERVER_UI_API_URL": "/api",
        "PREFECT_SERVER_UI_SHOW_PROMOTIONAL_CONTENT": "false",
        "PREFECT_SERVER_UI_STATIC_DIRECTORY": str(osi_home() / "prefect" / "ui"),
        "PREFECT_API_BLOCKS_REGISTER_ON_START": "false",
        "PREFECT_SERVER_LOGGING_LEVEL": "WARNING",
        "PREFECT_LOGGING_HANDLERS_CONSOLE_LEVEL": "WARNING",
    }
    if not lasting:
        settings |= {"PREFECT_SERVER_UI_ENABLED": "false", "PREFECT__SERVER_EPHEMERAL": "1"}
    if "%" in (history := str(osi_home() / "prefect" / "prefect.db")):
        # Prefect puts the path in a URL as it is, where %20 would be read as a space.
        url = f"sqlite+aiosqlite:///{history.replace('%', '%25')}"
        settings["PREFECT_SERVER_DATABASE_CONNECTION_URL"] = url
    app = ["--factory", "prefect.server.api.server:create_app", "--log-level", "warning"]
    address = ["--host", LOOPBACK, "--port", str(port)]
    log = log_file("prefect-server")
    (osi_home() / "prefect").mkdir(parents=True, exist_ok=True)
    with ExitStack() as stack:
        # Two servers must not migrate Prefect's one database at the same moment.
        with FileLock(osi_home() / "prefect" / "starting.lock"):
            process = stack.enter_context(running("uvicorn", app + address, log, settings, 2))
            meanwhile()
            wait_until(lambda: answers(port, "/api/health"), process, log)
        yield process


def _address_file() -> Path:
    return osi_home() / "server.json"


@contextmanager
def announced(port: int | None) -> Iterator[None]:
    """Lets other commands find `osi serve`. With no port, its server is not its own."""
    url = os.environ["PREFECT_API_URL"] if port is None else None
    record = {**record_of(psutil.Process()), "port": port, "url": url}
    _address_file().write_text(json.dumps(record))
    try:
        yield
    finally:
        _address_file().unlink(missing_ok=True)


def serve_record() -> dict[str, Any] | None:
    with suppress(OSError, ValueError, KeyError):
        record: dict[str, Any] = json.loads(_address_file().read_text())
        if still_runs(record):
            return record
    return None


def find_serve() -> bool:
    """Whether `osi serve` is running. If so, Prefect is pointed at its server."""
    record = serve_record()
    if record and record["port"]:
        _use(record["port"])
    elif record:
        os.environ["PREFECT_API_URL"] = record["url"]
    return record is not None


def require_reachable() -> None:
    from prefect import get_client
    from prefect.context import SettingsContext, get_settings_context

    # Not `temporary_settings`, which checks every setting again and takes a third of a second.
    now = get_settings_context()
    once = now.settings.client.model_copy(update={"max_retries": 0})
    with (
        SettingsContext(
            profile=now.profile, settings=now.settings.model_copy(update={"client": once})
        ),
        get_client(sync_client=True, httpx_settings={"timeout": 10}) as client,
    ):
        if error := client.api_healthcheck():
            raise unreachable(error)


def unreachable(error: BaseException) -> OperationError:
    return OperationError(
        f"The Prefect server at {os.environ.get('PREFECT_API_URL')} does not answer "
        f"({type(error).__name__}). Start it, or unset PREFECT_API_URL to let OSI start its own."
    )


@contextmanager
def any_server(meanwhile: Callable[[], object]) -> Iterator[None]:
    """The one that PREFECT_API_URL names, else that of `osi serve`, else a temporary one."""
    before = dict(os.environ)
    try:
        if os.environ.get("PREFECT_API_URL") or find_serve():
            meanwhile()
            require_reachable()
            yield
        else:
            announce(StartingPrefect())
            with own_server(free_port(), lasting=False, meanwhile=meanwhile):
                yield
    finally:
        # What is started later, such as the demo's dashboard, must not inherit a dead address.
        os.environ.clear()
        os.environ.update(before)
