"""The scheduler's page lists what waits, and each thing goes when its next step is taken."""

from datetime import date, timedelta

import pytest

from model.extract import StartRow
from tests.dashboard.pages import labelled, lead, links, on_this_day, open_page, words
from tests.offices import QUICK
from tests.support import plan, solve, what_if, write_extract
from warehouse.database import reading
from warehouse.follow_up import replan_request
from warehouse.office.entries import Content, enter
from warehouse.office.labels import label_run
from warehouse.office.publishing import publish
from warehouse.reports.this_week import week_of

OCTOBER, JANUARY = date(1993, 10, 1), date(1994, 1, 1)
MONDAYS = date(1993, 10, 11), date(1994, 2, 7), date(1994, 6, 6)


def published(folder):
    own = [("Dutch", "Basic", monday, 1) for monday in MONDAYS]
    pins = ", ".join(f"{monday}: 1" for monday in MONDAYS)
    rules = f"{QUICK}\nlanguages: {{Dutch: {{courses: {{Basic: {{pinned: {{{pins}}}}}}}}}}}"
    extract = write_extract(folder, [("Dutch", "Basic", 2, 1994, len(own))], manual_schedule=own)
    return publish(str(plan(extract, rules, as_of=OCTOBER)), "Kim")


def week(today):
    with reading() as db:
        return week_of(db, today)


def test_a_quarter_from_the_first_plan_to_its_re_plan(tmp_path, in_memory):
    published(tmp_path / "x")
    early = week(date(1993, 10, 4))
    assert (early.begun, early.drafts, early.next_replan.first_day) == ([], [], JANUARY)
    assert [start.first_day for start in early.coming] == [date(1993, 10, 12)]  # Columbus Day

    later = week(date(1993, 11, 1))
    assert [start.start_date for start in later.begun] == [MONDAYS[0]]
    assert [start.start_date for start in later.coming] == [MONDAYS[1]]

    slip = [StartRow("Dutch", "Basic", MONDAYS[0] + timedelta(weeks=n), n) for n in (0, 1)]
    enter("It began late", Content(tuple(slip)), "Kim")
    what_if("instructor_year_cost: 5")
    waiting = week(JANUARY)
    assert (waiting.begun, waiting.drafts, waiting.takes_them_in) == ([], [], None)
    assert (len(waiting.entries), waiting.replan_draft) == (1, None)

    draft = solve(replan_request(None, JANUARY))
    drafted = week(JANUARY)
    assert [run.run_id for run in drafted.drafts] == [draft]
    assert (drafted.takes_them_in, drafted.replan_draft) == (draft, draft)
    label_run(str(draft), "Kim", archived=True)
    assert (week(JANUARY).drafts, week(JANUARY).replan_draft) == ([], None)

    publish(str(draft), "Kim")
    done = week(JANUARY)
    assert (done.entries, done.drafts, done.next_replan.first_day) == ([], [], date(1994, 4, 1))
    assert week(date(1994, 10, 3)).next_replan is None


@pytest.mark.slow
def test_each_thing_has_its_next_step(tmp_path, in_memory, monkeypatch):
    published(tmp_path / "x")
    on_this_day(monkeypatch, JANUARY)
    enter("A dearer year", Content(settings={"instructor_year_cost": 100_000}), "Kim")
    app = open_page("this_week")
    assert lead(app) == "You have 1 waiting entry, 1 start to confirm and a re-plan that is due."
    steps = {label: link.page for label, link in links(app).items()}
    assert steps == {
        "Re-plan with these entries": "data",
        "Record one that did not": "office",
        "Re-plan now": "data",
        "Departments' files": "calendar",
    }
    labelled(app.button, "They all began").click().run()
    assert "to confirm" not in words(open_page("this_week"))

    solve(replan_request(None, JANUARY))
    app = open_page("this_week")
    assert lead(app) == "You have 1 draft to review and 1 waiting entry."
    assert links(app)["Publish run 2"].query_string == "run=2"
    publish("2", "Kim")
    assert "due on 1 Apr 1994" in words(open_page("this_week"))


@pytest.mark.slow
def test_unsaved_edits_lead_back_to_their_run_and_language(small):
    plan(small)
    labelled(open_page("schedule", language="Greek").button, "Move the start").click().run()
    app = open_page("this_week")
    assert lead(app) == "You have 1 draft to review and 1 unsaved edit."
    assert links(app)["Save or undo them"].query_string == "run=1&language=Greek"
