"""The flows that make and store a run. Each returns the number of what it stored."""

import time
from collections.abc import Callable
from datetime import date
from pathlib import Path

from prefect import task
from prefect.cache_policies import NO_CACHE
from prefect.runtime import flow_run

from flows.fan_out import plan_languages
from flows.runtime.checked import checked_request
from flows.runtime.osi_flow import flow
from flows.runtime.progress import report
from flows.runtime.runners import task_runner
from flows.second_audit import audit_tradeoff
from flows.sharing import share_the_ceiling
from flows.tasks import tradeoff_task
from model.setting_types import Headcount
from model.settings import Settings
from warehouse.follow_up import (
    first_plan_request,
    replan_request,
    tradeoff_request,
    what_if_request,
)
from warehouse.reading.extract import read_extract
from warehouse.request import RunRequest
from warehouse.state.events import Solving, Stored, TradingOff
from warehouse.store import store_run, store_tradeoff


@task(name="ingest", cache_policy=NO_CACHE, persist_result=False)
def ingest(make_request: Callable[[], RunRequest]) -> RunRequest:
    return checked_request() or make_request()


@task(name="store", cache_policy=NO_CACHE, persist_result=False)
def store(write: Callable[[], int]) -> int:
    return write()


def solve_and_store(request: RunRequest, token: str | None = None) -> int:
    began = time.perf_counter()
    request = share_the_ceiling(request)
    report(Solving(len(request.to_solve), len(request.reused), request.settings.synthetic))
    reports = plan_languages(request.to_solve)
    seconds, flow_run_id = time.perf_counter() - began, flow_run.id
    run_id = store(lambda: store_run(request, reports, seconds, flow_run_id, token))
    report(Stored("run", run_id))
    return run_id


@flow(name="osi-plan")
def plan_flow(
    extract: Path,
    scenario: Settings | None = None,
    languages: list[str] | None = None,
    as_of: date | None = None,
) -> int:
    """Plans an extract from scratch, or from what the office says has started by a date."""
    return solve_and_store(
        ingest(lambda: first_plan_request(read_extract(extract), scenario, languages or (), as_of))
    )


@flow(name="osi-what-if")
def what_if_flow(
    scenario: Settings, base: int | str | None = None, as_of: date | None = None
) -> int:
    """Solves again the languages of a stored run that the scenario touches."""
    return solve_and_store(ingest(lambda: what_if_request(scenario, _run_name(base), as_of)))


@flow(name="osi-replan")
def replan_flow(
    extract: Path | None,
    as_of: date,
    scenario: Settings | None = None,
    fresh_settings: bool = False,
) -> int:
    """Revises the master schedule from a date on, with the fewest moves that cost no staff.

    If `extract` is None, it uses the master schedule's own.
    """

    def request() -> RunRequest:
        source = read_extract(extract) if extract else None
        return replan_request(source, as_of, scenario, fresh_settings)

    return solve_and_store(ingest(request))


@flow(name="osi-tradeoff")
def tradeoff_flow(
    language: str, base: int | str | None = None, extras: list[Headcount] | None = None
) -> int:
    """Turbulence against extra instructor-years, for one language of a stored run."""
    run_id, problem = tradeoff_request(language, _run_name(base))
    report(TradingOff(problem.language))
    with task_runner(1) as runner:
        parameters = {"problem": problem, "extras": extras or []}
        points = runner.submit(tradeoff_task, parameters).result()
    audit_tradeoff(problem, points)
    tradeoff_id = store(lambda: store_tradeoff(run_id, problem.language, points))
    report(Stored("trade-off", tradeoff_id))
    return tradeoff_id


def _run_name(base: int | str | None) -> str | None:
    return None if base is None else str(base)
