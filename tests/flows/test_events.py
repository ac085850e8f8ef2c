import os

from tests.flows.faults import with_sabotage
from tests.support import osi
from warehouse.reports.progress_lines import progress_line
from warehouse.state.events import (
    EVENTS_FILE,
    LanguageDone,
    Solving,
    Stored,
    append_event,
    read_events,
)

COUNT_READINGS = """
import os, sys
def note(event, arguments):
    if event == "open" and str(arguments[0]).endswith("requirements.csv"):
        os.mkdir(f"{os.path.dirname(__file__)}/read-{os.urandom(4).hex()}")
sys.addaudithook(note)
"""


def test_a_command_reads_once_and_prints_the_events_that_it_reports(server, small, tmp_path):
    file = tmp_path / "events"
    environment = with_sabotage(tmp_path, COUNT_READINGS) | {EVENTS_FILE: os.fspath(file)}
    printed = osi("plan", small, env=environment).stderr
    first, *languages, last = events = read_events(file)
    assert (first, last) == (Solving(2, 0, False), Stored("run", 1))
    assert {(e.language, e.instructor_years) for e in languages} == {("Dutch", 6), ("Greek", 4)}
    assert printed.splitlines() == [*map(progress_line, events)]
    assert len(list(tmp_path.glob("read-*"))) == 1


def test_a_name_cannot_pass_for_an_event_and_half_a_line_waits(tmp_path):
    event = LanguageDone(1, 2, 'x\n["Stored", {}]\u2028', "no_plan", None, 0)
    append_event(tmp_path / "events", event)
    with (tmp_path / "events").open("a") as file:
        file.write('["Stor')
    assert read_events(tmp_path / "events") == [event]
