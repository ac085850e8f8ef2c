"""Plans for years that have begun, through the command and the quarterly flow."""

import subprocess
import sys
from datetime import date, timedelta

from model.calendar import CalendarRules
from tests.support import osi, prefect_api, select, write_extract

TODAY = date.today()
YEAR = CalendarRules().fiscal_year(TODAY)
# None need start this year, so that the tests hold on its last day too.
ROWS = [("Dutch", "Basic", 4, YEAR, 0), ("Dutch", "Basic", 4, YEAR + 1, 2)]
OWN = [("Dutch", "Basic", CalendarRules().first_monday(YEAR + 1), 2)]


def test_the_command_warns_asks_adopts_and_keeps_a_ledger(standby, small, tmp_path):
    assert "Nothing says which" in osi("plan", small, "--as-of", "1994-03-01", expect=2).stderr
    folder = write_extract(tmp_path / "x", ROWS, manual_schedule=OWN)
    assert "Warning: Today is inside the plan's years" in osi("plan", folder).stdout
    assert "the office's own schedule" in osi("publish", "1", "--manual").stdout
    assert f"Still forecast: 0 instructor-years, $0, in FY{YEAR} to" in osi("ledger").stdout


def test_a_late_quarterly_run_starts_nothing_in_the_past(server, home):
    write_extract(home / "inbox" / "x", ROWS, manual_schedule=OWN)
    api = prefect_api(server)
    flow = api.post("/flows/", json={"name": "osi-quarterly"}).json()
    late = {
        "type": "SCHEDULED",
        "state_details": {"scheduled_time": f"{TODAY - timedelta(80)}T12:00:00Z"},
    }
    run = api.post("/flow_runs/", json={"flow_id": flow["id"], "state": late}).json()
    script = f"""
from prefect import get_client
from prefect.flow_engine import run_flow
from flows.quarterly import quarterly_flow
run_flow(quarterly_flow, get_client(sync_client=True).read_flow_run("{run["id"]}"))
"""
    subprocess.run([sys.executable, "-P", "-c", script], check=True, capture_output=True)
    [draft] = select("runs")
    assert (draft["flow_run_id"], draft["kind"]) == (run["id"], "plan")
    assert TODAY <= draft["as_of"] <= date.today()
