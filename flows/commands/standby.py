"""The standby's entry point: what it loads beforehand, and what it does with a command."""

import gc
import importlib
import socket
import sys
from contextlib import suppress

from flows.cli import SOLVING, run_here
from flows.runtime.warm.standby import stand_by
from flows.runtime.warm_start import WORKER_MODULES
from flows.runtime.worker_source import load_for_forking

# What the libraries import only once a flow runs. A name that has gone costs only time.
IMPORTED_LATE = """
    prefect.flow_engine prefect.task_engine prefect.engine prefect.utilities.visualization
    prefect._internal.metrics prefect._internal.retries prefect._internal.states
    fastapi.encoders anyio._backends._asyncio encodings.idna http.cookies rich._emoji_codes
    rich.table
"""


def load() -> None:
    gc.disable()
    load_for_forking([SOLVING, *WORKER_MODULES])
    for module in IMPORTED_LATE.split():
        with suppress(ImportError):
            importlib.import_module(module)
    _finish_loading_prefect()
    gc.freeze()  # or each job's first collection would copy every page that it shares
    gc.enable()


def _finish_loading_prefect() -> None:
    """Prefect leaves its plug-ins and its schemas until their first use, in every process."""
    from prefect.client.schemas import actions, objects, responses
    from prefect.events.schemas import events
    from prefect.plugins import load_prefect_collections
    from pydantic import BaseModel

    load_prefect_collections()
    for module in (actions, objects, responses, events):
        for schema in vars(module).values():
            if isinstance(schema, type) and BaseModel in schema.__mro__[1:]:
                schema.model_rebuild(raise_errors=False)  # type: ignore[attr-defined]


if __name__ == "__main__":
    service, *descriptors = sys.argv[1:]
    door, keeper = (socket.socket(fileno=int(number)) for number in descriptors)
    stand_by(service, door, keeper, load, run_here)
