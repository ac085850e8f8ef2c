"""Running tasks on a Dask cluster whose workers may come and go, or have another release.

Left to itself, Dask gives a task to whichever worker joins, and waits for ever when there is none.
So each task waits here until a worker that has been checked is free, and goes to that one alone.
"""

import contextvars
import threading
import time
from collections import deque
from collections.abc import Iterator
from concurrent.futures import CancelledError, Future
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any
from uuid import uuid4

import distributed
from prefect.futures import PrefectConcurrentFuture
from prefect_dask.task_runners import DaskTaskRunner

from flows.runtime.fit_workers import ANSWER_SECONDS, Digests, Workers, refusals, workers_of
from flows.runtime.progress import report
from warehouse.errors import OperationError
from warehouse.state.events import AwaitingWorker, WorkerRefused

WORKER_WAIT_SECONDS = 60  # for a first worker, and for another once the last is lost
SCHEDULER_WAIT_SECONDS = 15
MOST_DEATHS = 3  # of workers that had one task in hand
_POLL_SECONDS = 0.25


@dataclass
class _Work:
    task: Any
    parameters: dict[str, Any]
    outcome: Future[Any] = field(default_factory=Future)
    deaths: int = 0


class _Cluster(DaskTaskRunner):
    def __init__(self, address: str, digests: Digests) -> None:
        super().__init__(address=address, client_kwargs={"timeout": SCHEDULER_WAIT_SECONDS})
        self.digests = digests
        self.waiting: deque[_Work] = deque()
        self.in_hand: dict[str, tuple[_Work, distributed.Future[Any]]] = {}  # by worker
        self.refused: dict[str, str] = {}  # why, by worker
        self.news, self.closing = threading.Event(), threading.Event()

    def submit(self, task: Any, parameters: dict[str, Any]) -> Any:  # type: ignore[override]
        work = _Work(task, parameters)
        self.waiting.append(work)
        self.news.set()
        return PrefectConcurrentFuture(uuid4(), work.outcome)

    def require_fit_workers(self) -> None:
        try:
            self.client.wait_for_workers(1, timeout=WORKER_WAIT_SECONDS)
            refused = refusals(self.client, workers_of(self.client), self.digests)
        except (OSError, ValueError) as error:
            raise OperationError(
                f"The Dask cluster at {self.address} does not answer, or has no workers. "
                "Start it, or unset OSI_DASK_ADDRESS."
            ) from error
        if refused:
            raise OperationError(" ".join(refused.values()))

    def dispatch(self) -> None:
        """Whatever goes wrong here, every task gets an outcome, since the flow waits for it."""
        try:
            self._dispatch_while_there_are_workers()
        except Exception as error:
            self.waiting.extend(work for work, _ in self.in_hand.values())
            while not self.closing.wait(_POLL_SECONDS):
                while self.waiting:
                    self.waiting.popleft().outcome.set_exception(error)

    def _dispatch_while_there_are_workers(self) -> None:
        lost_at: float | None = None
        while not self.closing.is_set():
            self.news.clear()
            try:
                has_one, answers = self._one_round(), True
            except (OSError, CancelledError):
                has_one, answers = False, False
            if has_one:
                lost_at = None
            elif self.client.status == "closed":
                raise self._lost(answers=False)
            elif lost_at is None:
                lost_at = time.monotonic()
                report(AwaitingWorker(WORKER_WAIT_SECONDS))
            elif time.monotonic() - lost_at > WORKER_WAIT_SECONDS:
                raise self._lost(answers)
            self.news.wait(_POLL_SECONDS)

    def _lost(self, answers: bool) -> OperationError:
        if not answers:
            return OperationError(
                f"The Dask scheduler at {self.address} was lost, and did not come back. "
                "Start it and its workers, and run this again."
            )
        remedy = " ".join(self.refused.values()) or "Start one, and run this again."
        return OperationError(
            f"The Dask cluster at {self.address} lost its last worker, and none took its place "
            f"in {WORKER_WAIT_SECONDS} s. {remedy}"
        )

    def _one_round(self) -> bool:
        """Takes in what is done and hands out what waits. True if there is a worker for that."""
        workers = workers_of(self.client)
        self.refused = {address: why for address, why in self.refused.items() if address in workers}
        for address, (_, sent) in list(self.in_hand.items()):
            if address not in workers or sent.cancelled():
                self._take_back(address)
            elif sent.done():
                self._take_in(address, workers)
        for address in sorted(workers.keys() - self.in_hand.keys() - self.refused.keys()):
            if self.waiting and self._is_fit(address, workers):
                self._hand_out(address)
        return bool(workers.keys() - self.refused.keys())

    def _is_fit(self, address: str, workers: Workers) -> bool:
        refused = refusals(self.client, {address: workers[address]}, self.digests)
        if refused:
            self.refused |= refused
            report(WorkerRefused(refused[address]))
        return not refused

    def _hand_out(self, address: str) -> None:
        work = self.waiting[0]
        sent = self.client.submit(
            work.task,
            parameters=work.parameters,
            return_type="state",
            workers=[address],
            pure=False,
        )
        self.in_hand[address] = self.waiting.popleft(), sent
        sent.add_done_callback(lambda _: self.news.set())

    def _take_in(self, address: str, workers: Workers) -> None:
        # Meanwhile it may have been upgraded, or another may have been started at its address.
        if not self._is_fit(address, workers):
            self._take_back(address)
            return
        work, sent = self.in_hand[address]
        try:
            if sent.status == "error":
                work.outcome.set_exception(sent.exception(ANSWER_SECONDS))
            else:
                work.outcome.set_result(sent.result(ANSWER_SECONDS))
        except TimeoutError:  # the result was lost with its worker, a moment ago
            self._take_back(address)
        else:
            del self.in_hand[address]

    def _take_back(self, address: str) -> None:
        work, sent = self.in_hand.pop(address)
        sent.release()
        if address not in self.refused:
            work.deaths += 1
        if work.deaths < MOST_DEATHS:
            self.waiting.append(work)
        else:
            why = f"{work.deaths} Dask workers died with it in hand, perhaps for lack of memory."
            work.outcome.set_exception(OperationError(why))


@contextmanager
def cluster_at(address: str, digests: Digests) -> Iterator[DaskTaskRunner]:
    cluster = _Cluster(address, digests)
    with cluster:
        cluster.require_fit_workers()
        # The tasks belong to the flow run, which Prefect keeps in context variables.
        in_the_flow = contextvars.copy_context().run
        threading.Thread(target=in_the_flow, args=(cluster.dispatch,), daemon=True).start()
        try:
            yield cluster
        finally:
            cluster.closing.set()
