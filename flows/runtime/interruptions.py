"""Runs that a stop cut short: each is marked crashed, and a quarterly one is made again."""

from collections.abc import Iterator
from contextlib import suppress
from typing import Any

import psutil
from prefect.client.orchestration import SyncPrefectClient
from prefect.client.schemas import filters
from prefect.client.schemas.objects import FlowRun, State, StateType
from prefect.exceptions import ObjectNotFound
from prefect.states import Crashed

from flows.runtime import runs_in_hand
from flows.runtime.deployments import WORK_POOL
from warehouse.state.quarterly_failure import QuarterlyFailure, clear_failure, note_failure

QUARTERLY = "osi-quarterly"
CUT_SHORT = "OSI was stopped in the middle of this run."
TO_REDO = f"{CUT_SHORT} `osi serve` runs it again when it starts."
_UNDER_WAY = (StateType.PENDING, StateType.RUNNING, StateType.CANCELLING)


def note_quarterly_end(flow: object, flow_run: object, state: State[Any]) -> None:
    """The dashboard shows what this notes."""
    if state.is_completed():
        clear_failure()
    else:
        note_failure(QuarterlyFailure(state.timestamp, state.message or "Prefect's log says why."))


QUARTERLY_HOOKS = {
    end: [note_quarterly_end] for end in ("on_completion", "on_failure", "on_crashed")
}


def _runs_in(client: SyncPrefectClient, *states: StateType, **more: Any) -> Iterator[FlowRun]:
    """The work pool's flow runs that are in any of these states."""
    of_type = filters.FlowRunFilterState(type=filters.FlowRunFilterStateType(any_=list(states)))
    offset = 0
    while page := client.read_flow_runs(
        flow_run_filter=filters.FlowRunFilter(state=of_type),
        work_pool_filter=filters.WorkPoolFilter(name=filters.WorkPoolFilterName(any_=[WORK_POOL])),
        offset=offset,
        **more,
    ):
        yield from page
        offset += len(page)


def _has_process(run: FlowRun) -> bool:
    """Another worker on this machine may be running it."""
    with suppress(psutil.Error, ValueError):
        process = psutil.Process(int((run.infrastructure_pid or "").rpartition(":")[2]))
        return process.status() != psutil.STATUS_ZOMBIE and _was_started_for(run, process)
    return False


def _was_started_for(run: FlowRun, process: psutil.Process) -> bool:
    """After a reboot the number may belong to a later process."""
    try:
        return process.environ().get("PREFECT__FLOW_RUN_ID") == str(run.id)
    except psutil.AccessDenied:  # of another user's process, only the clock can tell
        return bool(run.updated and process.create_time() <= run.updated.timestamp() + 1)


def _crash(client: SyncPrefectClient, run: FlowRun) -> None:
    # A run that an operator was cancelling is not wanted again.
    is_wanted = run.deployment_id and run.state_type != StateType.CANCELLING
    redo = is_wanted and client.read_flow(run.flow_id).name == QUARTERLY
    state: State[Any] = Crashed(message=TO_REDO if redo else CUT_SHORT)
    client.set_flow_run_state(run.id, state, force=True)
    if redo:
        note_quarterly_end(None, run, state)


def mark_crashed(client: SyncPrefectClient) -> None:
    """Call it while the worker of `osi serve` is stopped."""
    for run in list(_runs_in(client, *_UNDER_WAY)):
        if not _has_process(run):
            _crash(client, run)
    for flow_run_id in runs_in_hand.abandoned():
        with suppress(ObjectNotFound):
            run = client.read_flow_run(flow_run_id)
            if run.state_type in _UNDER_WAY and not run.deployment_id:
                _crash(client, run)
        runs_in_hand.release(flow_run_id)


def redo_quarterly(client: SyncPrefectClient) -> None:
    quarterly = filters.FlowFilter(name=filters.FlowFilterName(any_=[QUARTERLY]))
    for run in list(_runs_in(client, StateType.CRASHED, flow_filter=quarterly)):
        if run.deployment_id and run.state and run.state.message == TO_REDO:
            again = client.create_flow_run_from_deployment(
                run.deployment_id, parameters=run.parameters, idempotency_key=f"again-{run.id}"
            )
            state: State[Any] = Crashed(message=f"{CUT_SHORT} It was run again as {again.name}.")
            client.set_flow_run_state(run.id, state, force=True)
            why = f"{CUT_SHORT} It has been started again."
            note_failure(QuarterlyFailure(run.state.timestamp, why))
