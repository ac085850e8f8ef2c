"""The step before the fan-out: sharing a ceiling out among the languages."""

from collections.abc import Mapping, Sequence
from typing import Any

from prefect.task_runners import TaskRunner

from flows.runtime.progress import report
from flows.runtime.runners import task_runner
from flows.tasks import Sealed, plan_alone_task, share_out_task, solve_failed
from model.ceiling import Alone, Sharing
from model.jobs import Job
from warehouse.home import worker_count
from warehouse.request import RunRequest
from warehouse.sharing import with_ceiling_shared
from warehouse.state.events import SharingOut


def share_the_ceiling(request: RunRequest) -> RunRequest:
    """A solve that fails leaves every language without a plan, and the run says why."""
    if not request.has_a_ceiling_to_share:
        return request
    report(SharingOut(len(request.jobs)))
    with task_runner(min(worker_count(), len(request.jobs))) as runner:
        steps = _Steps(runner)
        return with_ceiling_shared(request, steps.plan_alone, steps.share_out)


class _Steps:
    def __init__(self, runner: TaskRunner[Any]) -> None:
        self.runner = runner

    def plan_alone(self, jobs: Sequence[Job]) -> list[Alone]:
        largest_first = sorted(jobs, key=lambda job: -job.problem.size)
        futures = [
            self.runner.submit(
                plan_alone_task, {"language": job.problem.language, "job": Sealed(job)}
            )
            for job in largest_first
        ]
        planned = []
        for job, future in zip(largest_first, futures, strict=True):
            try:
                planned.append(future.result())
            except Exception as error:
                planned.append(
                    Alone(job.problem, job.problem, "failed", explanation=solve_failed(error))
                )
        return planned

    def share_out(self, languages: Sequence[Alone], ceiling: Mapping[int, int]) -> Sharing:
        try:
            parameters = {"languages": Sealed(languages), "ceiling": dict(ceiling)}
            sharing: Sharing = self.runner.submit(share_out_task, parameters).result()
        except Exception as error:
            return Sharing(
                "failed", explanation=f"The ceiling was not shared out. {solve_failed(error)}"
            )
        return sharing
