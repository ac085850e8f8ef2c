"""Where tasks run: in local processes, or on a Dask cluster. Never in threads: Pyomo hangs."""

import multiprocessing
import os
import signal
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext, suppress
from typing import Any, Self

from prefect import get_client
from prefect.context import SettingsContext, SyncClientContext, get_settings_context
from prefect.settings import Profile, get_current_settings, temporary_settings
from prefect.task_runners import ProcessPoolTaskRunner, TaskRunner

from flows.runtime.processes import exit_with
from flows.runtime.release import source_digest
from flows.runtime.warm_start import worker_context
from warehouse.errors import OperationError

_AS_LOADED = source_digest()


@contextmanager
def task_runner(workers: int) -> Iterator[TaskRunner[Any]]:
    address = os.environ.get("OSI_DASK_ADDRESS")
    is_inherited = not address and get_current_settings().api.url
    with (
        nullcontext() if is_inherited else _server_named(),
        _dask(address) if address else _processes(workers) as runner,
    ):
        yield runner


def _server_named() -> AbstractContextManager[object]:
    """Gives the workers this flow's server, or each would start a temporary one of its own."""
    return temporary_settings({"api.url": str(get_client(sync_client=True).api_url)})


def prepare_worker(flow_pid: int, server: str | None = None) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the flow decides when its workers stop
    exit_with(flow_pid)
    if server and server == get_current_settings().api.url:
        # One client for all its tasks, or each loads the certificates twice. If the server does
        # not answer, the first task says so.
        with suppress(Exception):
            SyncClientContext().__enter__()


class _SettingsAsTheyAre(SettingsContext):
    """Prefect takes its settings apart for each task and checks them again: half a second."""

    def serialize(self, include_secrets: bool = True) -> dict[str, Any]:
        return {"profile": Profile(name=self.profile.name), "settings": self.settings}


class _WarmPool(ProcessPoolTaskRunner):
    def __enter__(self) -> Self:
        super().__enter__()
        # Prefect has no setting for how workers are started. None has been started yet.
        self._executor._mp_context = worker_context()  # type: ignore[union-attr]
        # A worker that dies while it logs keeps this queue's lock, and Python would wait at exit.
        self._subprocess_message_queue.cancel_join_thread()  # type: ignore[union-attr]
        # Tasks get the settings with their context, and need them in no other form.
        self._cached_env, self._cached_env_settings = dict(os.environ), get_current_settings()
        return self


@contextmanager
def _processes(workers: int) -> Iterator[TaskRunner[Any]]:
    others = set(multiprocessing.active_children())
    now = get_settings_context()
    flow = (os.getpid(), now.settings.api.url)
    with (
        _SettingsAsTheyAre(profile=now.profile, settings=now.settings),
        _WarmPool(workers, initializer=prepare_worker, initargs=flow) as pool,
    ):
        try:
            yield pool
        except BaseException:
            # Closing the pool would wait for the solves in hand.
            for worker in set(multiprocessing.active_children()) - others:
                worker.kill()
            raise


@contextmanager
def _dask(address: str) -> Iterator[TaskRunner[Any]]:
    try:
        from flows.runtime.cluster import cluster_at
    except ImportError:
        raise OperationError(
            "OSI_DASK_ADDRESS is set, but Dask is not installed. "
            "Install OSI with its prefect-dask extra, or unset OSI_DASK_ADDRESS."
        ) from None
    with cluster_at(address, code_digests) as cluster:
        yield cluster


def code_digests() -> tuple[str, str]:
    """Of this process's code as it was loaded, and as it is on disk: an upgrade parts the two.

    Dask workers are asked for them. One that has run a task of any release has loaded this module.
    """
    return _AS_LOADED, source_digest()
