"""`osi serve` applies prefect.yaml to a real server and worker, and both deployments run there."""

import signal

import psutil

from flows.runtime.server import answers, free_port
from tests.flows.faults import held_by_another_program
from tests.support import (
    INSTITUTE,
    TWO_LANGUAGES,
    osi,
    prefect_api,
    processes_using,
    read_until,
    result,
    select,
    start_osi,
    wait_for,
    write_extract,
)
from warehouse.state.quarterly_failure import last_failure


def test_serve_runs_both_deployments_and_survives_a_stop(tidy_home, monkeypatch):
    monkeypatch.setenv("OSI_LOCK_WAIT_SECONDS", "600")
    prefect_port, port = free_port(), free_port()
    api = prefect_api(f"http://127.0.0.1:{prefect_port}/api")

    def start_deployment(name, **parameters):
        deployment = api.get(f"/deployments/name/{name}").json()["id"]
        created = api.post(
            f"/deployments/{deployment}/create_flow_run", json={"parameters": parameters}
        )
        return created.json()["id"]

    def state_among(flow_run, *kinds):
        state = api.get(f"/flow_runs/{flow_run}").json()["state"]
        return state["type"] in kinds and state

    def final_state(flow_run):
        return wait_for(lambda: state_among(flow_run, "COMPLETED", "FAILED", "CRASHED"), 240)

    def start_serve():
        serve = start_osi("serve", "--prefect-port", prefect_port, "--port", port)
        read_until(serve, "Ready.")
        return serve

    def stop(serve):
        serve.send_signal(signal.SIGTERM)
        assert serve.wait(20) == 0
        wait_for(lambda: not processes_using(tidy_home), 5)
        assert not (tidy_home / "server.json").exists()

    serve = start_serve()
    assert answers(port, "/_stcore/health")
    listening = {
        connection.laddr.ip
        for process in processes_using(tidy_home)
        for connection in process.net_connections()
        if connection.status == psutil.CONN_LISTEN
    }
    assert listening == {"127.0.0.1"}
    assert "already running" in osi("serve", expect=1).stderr
    [schedule] = api.get("/deployments/name/osi-quarterly/quarterly").json()["schedules"]
    assert schedule["schedule"]["cron"] == "0 6 1 1,4,7,10 *"

    # An operator's changes, and a deployment as an earlier release left it.
    quarterly = f"/deployments/{api.get('/deployments/name/osi-quarterly/quarterly').json()['id']}"
    schema = api.get(quarterly).json()["parameter_openapi_schema"]
    saved = {"parameters": {"max_age_days": 30}, "tags": ["ours"], "concurrency_limit": 1}
    api.patch(quarterly, json={**saved, "parameter_openapi_schema": {"type": "object"}})
    edited = {"schedule": {"cron": "0 7 2 1,7 *"}}
    api.patch(f"{quarterly}/schedules/{schedule['id']}", json=edited)

    write_extract(tidy_home / "inbox" / "first", TWO_LANGUAGES, "team_size: 3")
    with held_by_another_program():  # so that the run waits, and is sure to be cut short
        cut_short = start_deployment("osi-quarterly/quarterly", as_of="1993-10-01")
        wait_for(lambda: state_among(cut_short, "RUNNING"), 240)
        api.patch("/work_pools/osi", json={"is_paused": True, "concurrency_limit": 1})
        serve.send_signal(signal.SIGTERM)
        serve.wait(20)
    stop(serve)
    assert "stopped in the middle" in last_failure().why

    serve = start_serve()
    assert "was run again as" in state_among(cut_short, "CRASHED")["message"]
    pool, kept = api.get("/work_pools/osi").json(), api.get(quarterly).json()
    assert (pool["is_paused"], pool["concurrency_limit"]) == (True, 1)
    assert (kept["parameters"], kept["tags"]) == (saved["parameters"], saved["tags"])
    assert kept["global_concurrency_limit"]["limit"] == 1
    assert [one["schedule"]["cron"] for one in kept["schedules"]] == ["0 7 2 1,7 *"]
    assert kept["parameter_openapi_schema"] == schema
    api.patch("/work_pools/osi", json={"is_paused": False})
    again = api.post(
        "/flow_runs/filter",
        json={"flow_runs": {"idempotency_key": {"any_": [f"again-{cut_short}"]}}},
    ).json()[0]["id"]
    state = final_state(again)
    assert (state["type"], state["message"][:11]) == ("COMPLETED", "Draft run 1")
    [artifact] = api.post("/artifacts/filter", json={}).json()
    assert "| Dutch | 6/3 | 9 |" in artifact["data"]
    assert select("publications") == []
    wait_for(lambda: last_failure() is None)

    dutch = {"fixed_instructors": {"FY1995": 9}, "courses": {"Basic": {"barred": ["1994-03-07"]}}}
    demand = [{"language": "Dutch", "fiscal_year": "FY1994", "scale": "1"}]
    scenario = {"languages": {"Dutch": dutch}, "demand": demand}
    ad_hoc = start_deployment("osi-what-if/ad-hoc", scenario=scenario, base=1)
    assert final_state(ad_hoc)["type"] == "COMPLETED"
    assert (result(2, "Dutch")["staff"][1], result(2, "Greek")["reused_from"]) == (9, 1)

    assert "Starting Prefect" not in osi("tradeoff", "Dutch", "--extra", "0").stderr

    large = {"scenario": {"demand": [{"course": "x" * 200, "drop": True}] * 4_000}}
    flow_id = api.get("/flows/name/osi-what-if").json()["id"]
    assert api.post("/flow_runs/", json={"flow_id": flow_id, "parameters": large}).is_success

    command = start_osi("plan", INSTITUTE)
    read_until(command, "Solving 23")
    stop(serve)
    assert "`osi serve` was stopped" in command.communicate(timeout=15)[0]
    assert (command.returncode, len(select("runs"))) == (1, 2)
