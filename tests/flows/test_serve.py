"""`osi serve` applies prefect.yaml to a real server and worker, and both deployments run there."""

import signal

import psutil

from flows.runtime.server import answers, free_port
from tests.support import (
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


def test_serve_runs_both_deployments_and_stops_cleanly(tidy_home):
    prefect_port, port = free_port(), free_port()
    api = prefect_api(f"http://127.0.0.1:{prefect_port}/api")

    def run_deployment(name, **parameters):
        deployment = api.get(f"/deployments/name/{name}").json()["id"]
        created = api.post(
            f"/deployments/{deployment}/create_flow_run", json={"parameters": parameters}
        )
        flow_run = created.json()["id"]

        def final_state():
            state = api.get(f"/flow_runs/{flow_run}").json()["state"]
            return state["type"] in ("COMPLETED", "FAILED", "CRASHED") and state

        return wait_for(final_state, 240)

    serve = start_osi("serve", "--prefect-port", prefect_port, "--port", port)
    read_until(serve, "Ready.")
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

    write_extract(tidy_home / "inbox" / "first", TWO_LANGUAGES, "team_size: 3")
    state = run_deployment("osi-quarterly/quarterly", as_of="1993-10-01")
    assert (state["type"], state["message"][:11]) == ("COMPLETED", "Draft run 1")
    [artifact] = api.post("/artifacts/filter", json={}).json()
    assert "| Dutch | 6/3 | 9 |" in artifact["data"]
    assert select("publications") == []

    scenario = {"languages": {"Dutch": {"fixed_instructors": {"1995": 9}}}}
    assert run_deployment("osi-what-if/ad-hoc", scenario=scenario, base=1)["type"] == "COMPLETED"
    assert (result(2, "Dutch")["staff"][1], result(2, "Greek")["reused_from"]) == (9, 1)

    assert "Starting Prefect" not in osi("tradeoff", "Dutch", "--extra", "0").stderr

    serve.send_signal(signal.SIGTERM)
    assert serve.wait(20) == 0
    wait_for(lambda: not processes_using(tidy_home), 5)
    assert not (tidy_home / "server.json").exists()
