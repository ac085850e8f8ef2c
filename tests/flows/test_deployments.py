"""What a deployment takes, and what becomes of a run whose process has gone."""

import json
import os
import re
import subprocess
from uuid import uuid4

import pytest
import yaml
from prefect.client.orchestration import SyncPrefectClient
from prefect.client.schemas.actions import WorkPoolCreate
from prefect.states import Pending, Running
from prefect.utilities.schema_tools import validate

from flows.planning import what_if_flow
from flows.runtime import runs_in_hand
from flows.runtime.interruptions import QUARTERLY, mark_crashed, redo_quarterly
from tests.flows.faults import step_the_clock
from tests.support import ROOT
from warehouse.reading.settings import parse_settings
from warehouse.state.quarterly_failure import last_failure

DOCUMENTED = [
    text
    for page in ("settings.md", "what-if.md")
    for text in re.findall(r"```yaml\n(.*?)```", (ROOT / "docs" / page).read_text(), re.DOTALL)
]
UNUSUAL = """
name: 2027
half_sections: 1
closed_weeks: [2027-01-04, {first: 2027-07-05, last: 2027-07-16}, 2027-08-02 to 2027-08-09]
weeks_out_of_class: 4.5
away: [{first: 2027-03-01, last: 2027-06-30, instructors: 3, reason: 12}]
max_instructors: {FY2027: 9, 2028: null}
year_weights: {osi2: [3, 2]}
demand: [{course: 101, fiscal_year: FY2027, sections: 1.5}, {language: Dutch, drop: yes}]
languages:
  Dutch:
    courses:
      Basic:
        barred: [2027-03-01, {first: 2027-04-05, last: 2027-04-12}]
        pinned: {2027-05-03: 2}
"""


def refusals(scenario):
    """By the check that Prefect's server makes."""
    parameters = json.loads(json.dumps({"scenario": scenario}))
    return validate(parameters, what_if_flow.parameters.model_dump_for_openapi())


class _DatesAsText(yaml.SafeLoader):
    pass


_DatesAsText.add_constructor("tag:yaml.org,2002:timestamp", yaml.SafeLoader.construct_yaml_str)


def as_text(value):
    if isinstance(value, dict):
        return {key: as_text(inner) for key, inner in value.items()}
    if isinstance(value, list):
        return [as_text(inner) for inner in value]
    return value if value is None else str(value)


@pytest.mark.parametrize("text", [UNUSUAL, *DOCUMENTED], ids=lambda text: text.split()[0])
def test_whatever_a_file_may_say_a_deployment_takes(text):
    typed = yaml.load(text, _DatesAsText)
    for scenario in (typed, as_text(typed)):
        assert parse_settings(scenario).given()
        assert refusals(scenario) == []


@pytest.mark.parametrize(
    "text", ["teamsize: 2", "team_size: many", "effort: 3", "demand: [{fiscal_year: 94}]"]
)
def test_a_slip_is_still_refused_at_once(text):
    assert refusals(yaml.safe_load(text))


def test_a_scenario_too_large_for_a_server_is_left_out_of_its_record():
    scenario = parse_settings({"demand": [{"course": "я" * 200, "drop": True}] * 450})
    recorded = what_if_flow.serialize_parameters({"scenario": scenario, "base": 1})
    assert recorded == {"scenario": "<too large to show>", "base": 1}


def test_only_runs_whose_process_has_gone_are_marked_crashed(server, home, monkeypatch):
    """As after a power cut, when nothing could be marked on the way down."""
    with SyncPrefectClient(server) as client:
        client.create_work_pool(WorkPoolCreate(name="osi", type="process"), overwrite=True)
        flow_id = client.create_flow_from_name(QUARTERLY)
        deployment = client.create_deployment(flow_id, uuid4().hex, work_pool_name="osi")

        def deployed(state, pid=None):
            run = client.create_flow_run_from_deployment(
                deployment, parameters={"as_of": state.name}
            )
            client.set_flow_run_state(run.id, state, force=True)
            client.update_flow_run(run.id, infrastructure_pid=pid)
            return run.id

        def of_a_command(**record):
            run = client.create_flow_run(what_if_flow, state=Running())
            runs_in_hand.take(str(run.id))
            file = home / "prefect" / "in-hand" / str(run.id)
            file.write_text(json.dumps(json.loads(file.read_text()) | record))
            return run.id

        def with_a_process():
            run_id = deployed(Running())
            as_prefect_does = {**os.environ, "PREFECT__FLOW_RUN_ID": str(run_id)}
            process = subprocess.Popen(["sleep", "600"], env=as_prefect_does)
            client.update_flow_run(run_id, infrastructure_pid=str(process.pid))
            return run_id

        gone = [deployed(Running(), "999999999"), deployed(Pending()), of_a_command(boot=0)]
        gone.append(deployed(Running(), str(os.getpid())))  # the number is another's now
        going = [with_a_process(), of_a_command()]
        step_the_clock(monkeypatch, 3600)
        for _ in range(2):  # a second start adds nothing
            mark_crashed(client)
            redo_quarterly(client)
        states = [client.read_flow_run(run).state_name for run in gone + going]
        assert states == ["Crashed"] * 4 + ["Running"] * 2
        waiting = [
            run.parameters["as_of"]
            for run in client.read_flow_runs()
            if run.deployment_id == deployment and run.state.is_scheduled()
        ]
    assert sorted(waiting) == ["Pending", "Running", "Running"]
    assert "has been started again" in last_failure().why
