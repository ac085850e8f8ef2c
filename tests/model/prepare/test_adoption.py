"""Starting in mid-year, and what-ifs that respect the published plan."""

from datetime import date

import pytest

from model.faults import InputError
from tests.model.prepare.replans import basic, changes
from tests.support import notes, plan, replan, result, select, starts, what_if
from warehouse.office.adopting import publish_manual
from warehouse.office.publishing import publish
from warehouse.reading.extract import read_extract
from warehouse.request import plan_request

pytestmark = pytest.mark.slow

MARCH = date(1994, 3, 1)
OWN = [
    ("Dutch", "Basic", "1993-10-04", 1),
    ("Dutch", "Basic", "1993-10-06", 1),  # a row for each class
    ("Dutch", "Basic", "1994-06-06", 1),
    ("Dutch", "Basic", "1995-01-09", 2),
]


def test_what_started_is_fact_and_the_payroll_is_kept(extract):
    folder = extract(basic(3, 2), manual_schedule=OWN, staff=[("Dutch", 1994, 6)])
    run = plan(folder, as_of=MARCH)
    assert starts(run, "Dutch")[:2] == [
        (date(1993, 10, 4), "Basic", 2),
        (date(1994, 6, 6), "Basic", 1),
    ]
    assert result(run, "Dutch")["staff"] == [6, 2]
    assert [change[:2] for change in changes(run)] == [("moved", "1995-01-09")]
    assert select("languages", run_id=what_if("name: again", run), reused_from=run)
    publish(str(run), "test")
    assert changes(replan(folder, MARCH)) == []


def test_actual_starts_correct_the_manual_schedule_and_its_staff_stands_in(extract):
    slip = [("Dutch", "Basic", "1993-10-04", 1), ("Dutch", "Basic", "1994-02-07", 1)]
    run = plan(extract(basic(3, 2), manual_schedule=OWN, actual_starts=slip), as_of=MARCH)
    assert changes(run)[0] == ("moved", "1993-10-04", "1994-02-07", 1)
    assert "the 4 instructors that the manual schedule needs" in notes(run)


def test_with_nothing_to_say_what_started_it_asks(extract):
    def request(as_of=MARCH, **tables):
        rows = basic(3, 2) + basic(1, 0, language="Greek") + basic(0, 1, language="Thai")
        return plan_request(read_extract(extract(rows, **tables)), as_of=as_of)

    with pytest.raises(
        InputError, match="FY1994's sections started before 1994-03-01 in Dutch, Greek"
    ):
        request()
    with pytest.raises(InputError, match=r"in Greek\. Add your own schedule"):
        request(manual_schedule=OWN)
    none = [("Greek", "Basic", "1993-10-04", 0)]
    assert request(manual_schedule=OWN, actual_starts=none).jobs[1].problem.started == ()
    assert request(date(1993, 10, 4)).as_of
    with pytest.raises(InputError, match="nothing is left to plan"):
        request(date(1995, 10, 1), manual_schedule=OWN)


def test_the_manual_schedule_is_published_as_it_is_and_improved_from_there(extract):
    own = [*OWN[:2], ("Dutch", "Basic", "1993-12-06", 1), OWN[3]]  # December breaks a rule
    folder = extract(basic(3, 2), manual_schedule=own)
    master = publish_manual(str(plan(folder, "instructor_year_cost: 5")), "test")
    assert [str(start[0]) for start in starts(master, "Dutch")] == [own[n][2] for n in (0, 2, 3)]
    row = result(master, "Dutch")
    assert (row["staff"], row["saved_dollars"], row["fewest"]) == ([6, 4], 0, "set by hand")
    better = replan(folder, date(1993, 11, 22))
    assert "1993-12-06 breaks a rule, so it is not frozen" in notes(better)
    assert (result(better, "Dutch")["staff"], result(better, "Dutch")["saved_dollars"]) == (
        [6, 2],
        10,
    )


def test_a_manual_schedule_that_lacks_a_language_is_not_published_by_accident(extract):
    run = plan(extract(basic(3, 2) + basic(1, 1, language="Greek"), manual_schedule=OWN))
    with pytest.raises(InputError, match="no manual schedule for Greek"):
        publish_manual(str(run), "test")
    assert len(select("runs")) == 1


def test_a_what_if_as_of_a_date_moves_only_what_it_must(thesis):
    publish(str(thesis), "test")
    monday, course, sections = next(s for s in starts(thesis, "Spanish") if s[0] > date(1996, 7, 1))
    bar = f"languages: {{Spanish: {{courses: {{{course}: {{barred: [{monday}]}}}}}}}}"
    run = what_if(bar, as_of=MARCH)
    assert {row["language"] for row in select("languages", run_id=run, reused_from=1)} == {
        "German",
        "Arabic",
    }
    assert {(c[0], c[1]) for c in changes(run)} == {("moved", str(monday))}
    assert sum(change[3] for change in changes(run)) == sections
    assert select("run_list", run_id=run)[0]["model_instructor_years"] == 634
    with pytest.raises(InputError, match="would reopen them"):
        what_if(bar, run, date(1994, 1, 1))
