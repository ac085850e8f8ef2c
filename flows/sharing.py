"""The step before the fan-out: sharing a ceiling out among the languages."""

from collections.abc import Mapping, Sequence
from concurrent.futures.process import BrokenProcessPool
from functools import partial
from typing import Any

from prefect.task_runners import TaskRunner

from flows.runtime.progress import report
from flows.runtime.runners import task_runner
from flows.second_audit import on_own_problem
from flows.tasks import Sealed, plan_alone_task, share_out_task, solve_failed
from model.ceiling import Alone, Sharing
from model.finishing import require_within
from model.jobs import Job
from warehouse.home import worker_count
from warehouse.request import RunRequest
from warehouse.sharing import with_ceiling_shared, without_a_share
from warehouse.state.events import SharingOut, WorkerDied


def share_the_ceiling(request: RunRequest) -> RunRequest:
    """A dead worker gets one more try. Any other failure leaves every language without a plan."""
    if not request.has_a_ceiling_to_share:
        return request
    report(SharingOut(len(request.jobs)))
    outcome = _shared(request)
    if isinstance(outcome, BrokenProcessPool):
        report(WorkerDied(len(request.jobs)))
        outcome = _shared(request)
    if isinstance(outcome, Exception):
        why = f"The ceiling was not shared out. {solve_failed(outcome)}"
        return without_a_share(request, Sharing("failed", explanation=why))
    return outcome


def _shared(request: RunRequest) -> RunRequest | Exception:
    with task_runner(min(worker_count(), len(request.jobs))) as runner:
        try:
            return with_ceiling_shared(request, partial(_alone, runner), partial(_share, runner))
        except Exception as error:
            return error


def _alone(runner: TaskRunner[Any], jobs: Sequence[Job]) -> list[Alone]:
    jobs = sorted(jobs, key=lambda job: -job.problem.size)
    futures = [
        runner.submit(plan_alone_task, {"language": job.problem.language, "job": Sealed(job)})
        for job in jobs
    ]
    return [on_own_problem(job, future.result()) for job, future in zip(jobs, futures, strict=True)]


def _share(runner: TaskRunner[Any], alone: Sequence[Alone], ceiling: Mapping[int, int]) -> Sharing:
    parameters = {"languages": Sealed(alone), "ceiling": dict(ceiling)}
    sharing: Sharing = runner.submit(share_out_task, parameters).result()
    require_within(ceiling, (allotment.staff for allotment in sharing.allotments.values()))
    return sharing
