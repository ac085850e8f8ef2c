"""Commands that run a flow. Each checks its input first, so bad input never starts Prefect."""

import tempfile
from argparse import Namespace
from datetime import date
from pathlib import Path

from flows.commands.checking import scenario_in
from flows.commands.outcome import next_steps
from flows.commands.printing import show_run, show_tradeoff
from flows.commands.stored_runs import NO_PLAN, require_folder, show_and_export
from flows.commands.terminal import say
from flows.runtime.checked import already_checked
from flows.runtime.session import flow_session
from model.calendar import CalendarRules
from model.unicode import valid_unicode
from warehouse.database import reading
from warehouse.follow_up import (
    first_plan_request,
    replan_request,
    tradeoff_request,
    what_if_request,
)
from warehouse.reading.extract import read_extract
from warehouse.reports.results import results_of
from warehouse.request import is_under_way
from warehouse.samples import THESIS
from warehouse.samples.generator import write_institute
from warehouse.views.history import Run
from warehouse.views.plans import CurvePoint


def _for_prefect(extract: Path) -> Path:
    """Prefect takes only valid Unicode. The extract is already read, so it only shows the path."""
    return Path(valid_unicode(str(extract.absolute())))


def plan(args: Namespace) -> int:
    scenario = scenario_in(args.scenario)
    source = read_extract(args.extract)
    request = first_plan_request(source, scenario, args.language or (), args.as_of)
    require_folder(args.out)
    if not args.as_of and is_under_way(source, today := date.today(), scenario):
        say(
            "Warning: Today is inside the plan's years, so this plan may start sections in the "
            f"past. To keep what has started and plan the rest, add --as-of {today}."
        )
    with flow_session(), already_checked(request):
        from flows.planning import plan_flow

        run_id = plan_flow(_for_prefect(args.extract), scenario, args.language, args.as_of)
    return show_and_export(run_id, args.out, *next_steps(run_id))


def what_if(args: Namespace) -> int:
    scenario = scenario_in(args.scenario)
    assert scenario is not None
    request = what_if_request(scenario, args.base, args.as_of)
    base_id = request.base_run_id
    require_folder(args.out)
    with flow_session(), already_checked(request):
        from flows.planning import what_if_flow

        run_id = what_if_flow(scenario, base_id, args.as_of)
    return show_and_export(run_id, args.out, *next_steps(run_id))


def replan(args: Namespace) -> int:
    scenario = scenario_in(args.scenario)
    source = read_extract(args.extract) if args.extract else None
    request = replan_request(source, args.as_of, scenario, args.fresh_settings)
    require_folder(args.out)
    with flow_session(), already_checked(request):
        from flows.planning import replan_flow

        extract = _for_prefect(args.extract) if args.extract else None
        run_id = replan_flow(extract, args.as_of, scenario, args.fresh_settings)
    return show_and_export(run_id, args.out, *next_steps(run_id))


def tradeoff(args: Namespace) -> int:
    run_id, _ = tradeoff_request(args.language, args.base)
    with flow_session():
        from flows.planning import tradeoff_flow

        tradeoff_id = tradeoff_flow(args.language, run_id, args.extra)
    with reading() as db:
        run = db.one(Run, run_id=run_id)
        points = db.rows(CurvePoint, tradeoff_id=tradeoff_id)
    show_tradeoff(run, points)
    return 0


def _show_in_full(run_id: int) -> int:
    with reading() as db:
        results = results_of(db, run_id)
    show_run(results)
    return 0 if results.run.plans_every_language else NO_PLAN


def demo(args: Namespace) -> int:
    with tempfile.TemporaryDirectory() as scratch, flow_session():
        from flows.planning import plan_flow

        this_year = CalendarRules().fiscal_year(date.today())
        institute = write_institute(Path(scratch, "synthetic-institute"), this_year)
        # The real data goes last, so that the dashboard opens on it.
        run_ids = [plan_flow(institute), plan_flow(THESIS)]
    code = max(_show_in_full(run_id) for run_id in run_ids)
    if args.no_dashboard:
        return code
    from flows.commands.serving import dashboard

    print()
    return dashboard(args) or code
