"""When the quarterly flow keeps its draft. Its own code runs here, with no server or worker."""

from datetime import date

import pytest

from model.faults import Choice
from model.language_report import failure
from model.solve.planner import plan_language
from tests.support import plan, select, what_if, write_extract
from warehouse.office.entries import Content, enter
from warehouse.office.labels import label_run
from warehouse.office.publishing import publish
from warehouse.reading.answers import Answer, keep
from warehouse.reading.extract import review_extract
from warehouse.state.quarterly_failure import last_failure
from warehouse.store import store_run

NEEDS = [("Dutch", "Basic", 4, 1994, 1)]


class Office:
    def __init__(self, flow, extract):
        self.flow, self.extract = flow, extract
        self.solve = plan_language
        self.stored = []

    def solve_and_store(self, request, token):
        self.stored = [request, [*map(self.solve, request.to_solve)], 0, None, token]
        return store_run(*self.stored)

    def trigger(self):
        """How the flow ended, and how many runs there then are."""
        state = self.flow.fn(as_of=date(1993, 10, 1))
        hooks = (
            self.flow.on_completion_hooks if state.is_completed() else self.flow.on_failure_hooks
        )
        for hook in hooks:
            hook(self.flow, None, state)
        assert bool(last_failure()) == (state.name == "LanguageUnplanned")  # the dashboard's notice
        return state.name, len(select("runs"))


@pytest.fixture
def office(in_memory, home, monkeypatch):
    from flows import quarterly

    extract = write_extract(home / "inbox" / "x", NEEDS, "stages: [osi1]")
    office = Office(quarterly.quarterly_flow, extract)
    monkeypatch.setattr(quarterly, "solve_and_store", office.solve_and_store)
    monkeypatch.setattr(quarterly, "ingest", quarterly.ingest.fn)
    monkeypatch.setattr(quarterly, "create_markdown_artifact", lambda *_: None)
    return office


def test_a_draft_with_a_failed_language_is_made_again_and_stored_once(office):
    office.solve = lambda job: failure(job, "Its worker died.")
    assert office.trigger() == ("LanguageUnplanned", 1)
    assert office.trigger() == ("LanguageUnplanned", 2)
    office.solve = plan_language
    assert office.trigger() == ("Completed", 3)
    assert store_run(*office.stored) == 3  # as a try that began beside it would
    assert office.trigger() == ("AlreadyDrafted", 3)
    assert [run["run_id"] for run in select("run_list", archived=False)] == [3]


def test_a_draft_must_stand_on_the_master_schedule(office):
    assert office.trigger() == ("Completed", 1)
    publish(str(plan(office.extract)), "Kim")
    assert office.trigger() == ("Completed", 3)
    publish("3", "Kim")
    publish(str(what_if("name: on top of it")), "Kim")
    assert office.trigger() == ("AlreadyDrafted", 4)
    publish("1", "Kim")
    assert office.trigger() == ("AlreadyDrafted", 4)  # run 1 is a draft of this extract too
    publish(str(plan(office.extract)), "Kim", allow_stale=True)
    assert office.trigger() == ("Completed", 6)
    publish("2", "Kim")
    assert office.trigger() == ("Completed", 7)
    assert select("runs", run_id=7)[0]["replanned_from"] == 2


def test_a_draft_that_is_archived_or_read_otherwise_is_made_again(office):
    office.trigger()
    label_run("1", "Kim", archived=True)
    assert office.trigger() == ("Completed", 2)
    (office.extract / "requirements.csv").write_text(
        "language,course,length_weeks,fiscal_year,Qty\nDutch,Basic,4,1994,2\n"
    )
    shape = review_extract(office.extract).tables[0].shape
    choices = tuple(Choice(unit, {"columns": {"Qty": unit}}) for unit in ("students", "sections"))
    for chosen in (0, 1):
        keep(shape, Answer("What is Qty?", choices, chosen))
        assert office.trigger() == ("Completed", 3 + chosen)


def test_rules_that_allow_no_plan_keep_their_warning_until_they_change(office):
    publish(str(plan(office.extract)), "Kim")
    enter("A cap", Content(settings={"max_instructors": {1994: 0}}), "Kim")
    assert [office.trigger(), office.trigger()] == [("LanguageUnplanned", 2)] * 2
    publish("2", "Kim", allow_missing=True)
    assert office.trigger() == ("LanguageUnplanned", 2)
    enter("Room", Content(settings={"max_instructors": {1994: 9}}), "Kim")
    assert office.trigger() == ("Completed", 3)
