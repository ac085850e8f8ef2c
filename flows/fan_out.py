"""One task per language. No language takes another down with it."""

from collections.abc import Iterator, Sequence
from concurrent.futures.process import BrokenProcessPool
from queue import SimpleQueue
from typing import Any

from prefect.futures import PrefectFuture

from flows.runtime.progress import report
from flows.runtime.runners import task_runner
from flows.second_audit import audited_again
from flows.tasks import Sealed, plan_language_task, solve_failed
from model.jobs import Job
from model.language_report import Report, failure
from model.result import Outcome
from warehouse.home import worker_count
from warehouse.state.events import LanguageDone, WorkerDied


def plan_languages(jobs: Sequence[Job]) -> list[Report]:
    """A dead worker breaks the whole pool, so what is unfinished goes to a new one.

    If that breaks too, a single worker goes on: it is then plain which language kills it.
    """
    waiting = sorted(jobs, key=lambda job: -job.problem.size)
    done: list[Report] = []

    def finish(result: Report) -> None:
        done.append(result)
        waiting[:] = [job for job in waiting if job.problem.language != result.job.problem.language]
        report(_language_done(result, len(done), len(jobs)))

    for job in jobs:
        # The ceiling's tasks may have failed for want of any worker, so these ask for none.
        if isinstance(job.allotment, Outcome) and job.allotment.status == "failed":
            finish(Report(job, job.allotment))

    breaks = 0
    while waiting:
        alone = breaks >= 2
        for result in _solve(list(waiting), 1 if alone else min(worker_count(), len(waiting))):
            finish(result)
        if waiting and alone:
            finish(failure(waiting[0], "Its worker process died, perhaps for lack of memory."))
        elif waiting:
            breaks += 1
            report(WorkerDied(len(waiting)))
    return done


def _solve(jobs: list[Job], workers: int) -> Iterator[Report]:
    finished: SimpleQueue[tuple[Job, PrefectFuture[Any]]] = SimpleQueue()
    with task_runner(workers) as runner:
        for job in jobs:
            parameters = {"language": job.problem.language, "job": Sealed(job)}
            future = runner.submit(plan_language_task, parameters)
            future.add_done_callback(lambda _, job=job, future=future: finished.put((job, future)))
        for _ in jobs:
            job, future = finished.get()
            try:
                yield audited_again(job, future.result())
            except BrokenProcessPool:
                continue
            except Exception as error:
                yield failure(job, solve_failed(error))


def _language_done(result: Report, done: int, of: int) -> LanguageDone:
    outcome, problem = result.outcome, result.job.problem
    schedule = outcome.schedule
    total = sum(schedule.staff[year] for year in problem.horizon) if schedule else None
    seconds = sum(stage.seconds for stage in outcome.stages)
    return LanguageDone(done, of, problem.language, outcome.status, total, seconds)
