"""What each kind of run stands on, and the facts that it is stored with."""

from datetime import date

import pytest

from flows.storing_edits import save_revision
from model import left_out, problem
from model.desk.edits import Edit
from model.finishing import AuditError
from model.left_out import LeftOut
from tests.offices import BY_HAND, NEEDS, QUICK, STAFF
from tests.support import plan, replan, result, select, starts, what_if, write_extract
from warehouse.database import reading
from warehouse.footing import StandsOn
from warehouse.office import adopting
from warehouse.office.adopting import publish_manual
from warehouse.office.editable import editable_run
from warehouse.office.publishing import publish
from warehouse.office.revisions import effects_of
from warehouse.reports.briefing.facts import briefing_of
from warehouse.reports.briefing.what_is_saved import how_it_is_counted
from warehouse.reports.wording import changed_from
from warehouse.views.history import Run

pytestmark = pytest.mark.slow

JANUARY = date(1994, 1, 3)


@pytest.fixture
def office(in_memory, tmp_path):
    return write_extract(tmp_path / "office", NEEDS, QUICK, manual_schedule=BY_HAND, staff=STAFF)


def with_a_section_added(run_id):
    with reading() as db:
        editable = editable_run(db, run_id)
    edit = Edit("Dutch", "Basic", 1, to_date=date(1995, 6, 5))
    return save_revision(editable, effects_of(editable, [edit]))[0]


def test_a_what_if_on_a_re_plan_starts_from_it_once_it_is_published(office):
    def changes(run_id):
        rows = select("change_list", run_id=run_id)
        return sorted((row["language"], row["change"], row["sections"]) for row in rows)

    publish(str(plan(office)), "Kim")
    more = "demand: [{language: Dutch, fiscal_year: 1995, sections: %d}]"
    revised = replan(office, JANUARY, more % 3)
    on_the_draft = what_if("name: a", revised)
    publish(str(revised), "Kim")
    same, one_more = what_if("name: b"), what_if(more % 4)
    assert changes(on_the_draft) == changes(revised) == [("Dutch", "added", 1)]
    assert (changes(same), changes(one_more)) == ([], [("Dutch", "added", 1)])
    assert len(select("languages", run_id=same, reused_from=revised)) == 2
    assert set(starts(revised, "Dutch")) < set(starts(one_more, "Dutch"))
    with reading() as db:
        asked = [db.one(Run, run_id=run_id) for run_id in (revised, on_the_draft, same)]
    assert {run.as_of for run in asked} == {JANUARY}
    assert [changed_from(run) for run in asked] == [
        "an earlier master schedule (run 1)",
        "the master schedule that run 2 revises (run 1)",
        "run 2",
    ]


def test_every_legal_case(office):
    first, adopted = plan(office), plan(office, as_of=JANUARY)
    own = publish_manual(str(first), "Kim")
    revised, edited = replan(office, JANUARY), with_a_section_added(first)
    edited_later = with_a_section_added(revised)
    expected = {
        first: (StandsOn.NOTHING, None),
        adopted: (StandsOn.OFFICE_SCHEDULE, None),
        own: (StandsOn.NOTHING, None),
        revised: (StandsOn.MASTER_SCHEDULE, own),
        edited: (StandsOn.EDITED_RUN, first),
        edited_later: (StandsOn.EDITED_RUN, revised),
        what_if("name: a", first): (StandsOn.NOTHING, first),
        what_if("name: b", adopted): (StandsOn.OFFICE_SCHEDULE, adopted),
        what_if("name: c", revised): (StandsOn.MASTER_SCHEDULE, revised),
        what_if("name: d", first, JANUARY): (StandsOn.BASE_RUN, first),
        what_if("name: e", edited): (StandsOn.NOTHING, edited),
        what_if("name: f", edited_later): (StandsOn.BASE_RUN, edited_later),
    }
    with reading() as db:
        assert {run.run_id: (run.stands_on, run.made_from) for run in db.rows(Run)} == expected


def test_the_offices_own_schedule_is_published_under_todays_names(in_memory, tmp_path):
    lagging = [("Old Dutch", "Old Basic", *row[2:]) for row in BY_HAND[:2]]
    settings = f"{QUICK}\nrenamed: {{Old Dutch: Dutch, Old Basic: Basic}}"
    staff = [("Old Dutch", 1994, 5)]
    plan(write_extract(tmp_path, NEEDS[:2], settings, manual_schedule=lagging, staff=staff))
    own = publish_manual("1", "Kim")
    assert [(str(day), course, n) for day, course, n in starts(own, "Dutch")] == [
        ("1994-02-07", "Basic", 2),
        ("1995-02-06", "Basic", 2),
    ]
    assert result(own, "Dutch")["staff"] == [5, 4]


def test_a_total_under_an_old_name_is_checked_against_the_master_schedule(in_memory, tmp_path):
    totals = [("Old Dutch", 4, 1994), ("Old Dutch", 4, 1995)]
    settings = f"{QUICK}\nrenamed: {{Old Dutch: Dutch}}"
    folder = write_extract(tmp_path / "x", NEEDS[:2], settings, manual_totals=totals)
    publish(str(plan(folder)), "Kim")
    assert result(plan(folder), "Dutch")["saved_instructor_years"] == 4
    more = [(*row[:4], 3) for row in NEEDS[:2]]
    write_extract(folder, more, settings, manual_totals=totals)
    assert "the work has changed" in result(plan(folder), "Dutch")["left_out"]


def test_the_offices_own_schedule_is_audited_too(office, monkeypatch):
    plan(office)
    monkeypatch.setattr(adopting, "staff_needed", lambda *_, **__: {1994: 2, 1995: 2})
    with pytest.raises(AuditError, match="FY1994 has 2 instructors, but the week of"):
        publish_manual("1", "Kim")
    assert len(select("runs")) == 1


def test_it_may_break_the_rules_that_are_the_offices_to_break(in_memory, tmp_path):
    """It starts in the December break and in a closed last week, and passes a cap."""
    by_hand = [("Dutch", "Basic", day, 2) for day in ("1993-12-27", "1995-09-25")]
    settings = f"{QUICK}\nclosed_weeks: [1995-09-25]\nmax_instructors: {{1994: 2}}"
    plan(write_extract(tmp_path, NEEDS[:2], settings, manual_schedule=by_hand))
    assert result(publish_manual("1", "Kim"), "Dutch")["staff"] == [4, 0]


def test_a_start_in_the_break_ends_a_wait_for_the_solver_and_the_audit_alike(in_memory, tmp_path):
    """It begins on 3 January, after 11 teaching weeks. One more start keeps to 20 from then on."""
    settings = (
        f"{QUICK}\nlanguages: {{Dutch: {{courses: {{Basic: {{max_weeks_between_starts: 20}}}}}}}}"
    )
    by_hand = [("Dutch", "Basic", day, 1) for day in ("1993-12-27", "1994-05-23")]
    folder = write_extract(tmp_path, NEEDS[:1], settings, manual_schedule=by_hand)
    run = plan(folder, as_of=date(1994, 2, 1))
    assert [str(day) for day, *_ in starts(run, "Dutch")] == ["1993-12-27", "1994-05-23"]
    assert "wait between starts" not in {row["rule"] for row in select("findings", run_id=run)}


def test_a_reason_outlives_its_wording(in_memory, tmp_path, monkeypatch):
    totals = [("Dutch", 8, "")]
    publish(str(plan(write_extract(tmp_path / "a", NEEDS[:2], manual_totals=totals))), "Kim")
    stale = plan(write_extract(tmp_path / "b", NEEDS[1:2], manual_totals=totals))
    monkeypatch.setitem(left_out.WORDING, LeftOut.TOTAL_FOR_OTHER_YEARS, "in new words")
    assert result(what_if("name: again", stale), "Dutch")["left_out"] == "in new words"


def test_a_run_keeps_the_rate_that_it_was_planned_at(in_memory, tmp_path, monkeypatch):
    """By hand, two teams leave nine weeks each to the next year. OSI's plan leaves none."""
    by_hand = [("Dutch", "Basic", "1994-09-26", 2)]
    folder = write_extract(tmp_path / "x", NEEDS[:1], "goal: lasting", manual_schedule=by_hand)
    first = plan(folder)
    monkeypatch.setattr(problem, "WEEKS_IN_A_YEAR", 40)
    for run, rate in ((first, 50), (plan(folder), 40)):
        assert result(run, "Dutch")["lasting_saved_instructor_years"] == 2 + 36 / rate
        with reading() as db:
            assert (
                f"At {rate} instructor-weeks"
                in how_it_is_counted(briefing_of(db, run)).statements[0]
            )
