"""The tasks that run in worker processes. They never touch the warehouse."""

from collections.abc import Sequence
from typing import Generic, TypeVar

from prefect import task
from prefect.cache_policies import NO_CACHE

from model.ceiling import Alone, Sharing
from model.jobs import Job
from model.language_report import Report, TradeoffPoint
from model.problem import Problem

Content = TypeVar("Content")


class Sealed(Generic[Content]):
    """Keeps Prefect from searching every row for futures. Its own `quote` is lost on Dask."""

    def __init__(self, content: Content) -> None:
        self.content = content


def solve_failed(error: Exception) -> str:
    return f"The solve failed: {str(error) or type(error).__name__}"


# The solver is imported inside the tasks, so that only the workers pay for Pyomo.
@task(name="plan-language", task_run_name="{language}", cache_policy=NO_CACHE, persist_result=False)
def plan_language_task(language: str, job: Sealed[Job]) -> Report:
    from model.solve.planner import plan_language

    return plan_language(job.content)


@task(name="plan-alone", task_run_name="{language}", cache_policy=NO_CACHE, persist_result=False)
def plan_alone_task(language: str, job: Sealed[Job]) -> Alone:
    from model.solve.planner import plan_alone

    return plan_alone(job.content)


@task(name="share-ceiling", cache_policy=NO_CACHE, persist_result=False)
def share_out_task(languages: Sealed[Sequence[Alone]], ceiling: dict[int, int]) -> Sharing:
    from model.solve.cutting.sharing import share_out

    return share_out(languages.content, ceiling)


@task(name="trade-off", cache_policy=NO_CACHE, persist_result=False)
def tradeoff_task(problem: Problem, extras: list[int]) -> list[TradeoffPoint]:
    from model.solve.tradeoff import tradeoff_curve

    return tradeoff_curve(problem, extras)
