import random
from collections import Counter
from dataclasses import replace
from datetime import date, timedelta
from functools import partial
from itertools import combinations_with_replacement

import pytest

from model.audit import audit
from model.changes import Change, changes_between
from model.faults import InputError
from model.load import Load, peak_by_year
from model.schedule import Start
from model.solve.chain import _instructor_years_allowed
from model.solve.search.budget import Clock
from tests import support
from tests.in_memory import stored_once
from tests.model.prepare.replans import JANUARY, basic, changes
from tests.support import notes, osi_here, plan, result, select, starts, what_if
from warehouse.database import reading
from warehouse.follow_up import replan_request
from warehouse.office.publishing import publish
from warehouse.reading.extract import read_extract
from warehouse.samples import THESIS
from warehouse.storage.runs import plans_of

pytestmark = pytest.mark.slow

replan = partial(support.replan, fresh=True)
PUBLISHED = ["1993-10-04", "1994-01-10", "1994-06-06", "1994-10-03"]


def publish_pinned(folder, mondays=PUBLISHED):
    """Publishes a schedule that the test dictates. Its pins are no decision to inherit."""
    pins = ", ".join(f"{monday}: {count}" for monday, count in Counter(mondays).items())
    run = plan(folder, f"languages: {{Dutch: {{courses: {{Basic: {{pinned: {{{pins}}}}}}}}}}}")
    return publish(str(run), "test")


@pytest.fixture
def master(extract):
    """Dutch, with staff of 4 and 4: two sections overlap in January and again in October."""
    folder = extract(basic(3, 1), staff=[("Dutch", 1993, 4)])
    return stored_once((__name__, "master"), lambda: publish_pinned(folder))


@pytest.mark.parametrize(
    "as_of", ["1993-01-01", "1993-10-04", "1994-02-16", "1995-10-01", "1997-01-01"]
)
def test_the_same_extract_changes_nothing(thesis, as_of):
    publish(str(thesis), "test")
    run = replan(THESIS, date.fromisoformat(as_of))
    assert changes(run) == []
    for language in ("German", "Spanish", "Arabic"):
        assert starts(run, language) == starts(thesis, language)
        assert result(run, language)["staff"] == result(thesis, language)["staff"]


def test_extra_instructor_years_are_not_granted_again(extract):
    folder = extract(basic(2, 2, 2), "extra_instructor_years: 2", staff=[("Dutch", 1993, 10)])
    first = publish(str(plan(folder)), "test")
    run = replan(folder, JANUARY)
    assert result(run, "Dutch")["staff"] == result(first, "Dutch")["staff"] == [4, 2, 2]


def test_one_more_section_in_the_thesis_leaves_the_past_alone(thesis):
    publish(str(thesis), "test")
    more = "demand: [{course: German 34-week, fiscal_year: 1996, sections: 10}]"
    run = replan(THESIS, date(1994, 7, 1), more)
    before, after = (
        [start for start in starts(n, "German") if start[0] < date(1994, 7, 1)]
        for n in (thesis, run)
    )
    assert before == after != []
    assert {row["language"] for row in select("change_list", run_id=run)} == {"German"}
    assert sum(c[3] for c in changes(run) if c[0] == "added") == 1
    stability = select("stages", run_id=run, language="German", stage="stability")[0]
    assert stability["status"] == "optimal"
    assert sum(c[3] for c in changes(run) if c[0] == "moved") == int(stability["objective"])


@pytest.mark.parametrize(
    ("second_year", "least"),
    [
        (["1994-10-03", "1995-03-06"], 0),
        (["1994-11-07", "1995-05-22"], 1),
        (["1995-01-09", "1995-06-05"], 2),
    ],
)
def test_the_moves_are_the_fewest_that_brute_force_finds(extract, second_year, least):
    published = ["1993-10-04", *second_year]
    publish_pinned(extract(basic(1, 2)), published)
    run = replan(extract(basic(1, 3)), JANUARY)
    with reading() as db:
        problem = plans_of(db, run)["Dutch"].problem
    undated, before = replace(problem, as_of=None), Counter(map(date.fromisoformat, second_year))

    def rank(mondays):
        new = [Start(monday, "Basic", 1, 20) for monday in mondays]
        lost = before - Counter(mondays)
        return Load(undated, [*problem.started, *new]).peak(1995), lost.total()

    open_weeks = map(problem.calendar.monday, problem.start_weeks(problem.offerings[1]))
    staff, moves = min(map(rank, combinations_with_replacement(open_weeks, 3)))
    assert result(run, "Dutch")["staff"][1] == staff
    assert sum(c[3] for c in changes(run) if c[0] == "moved") == moves == least
    assert starts(run, "Dutch")[0][0] == date(1993, 10, 4)


def test_stability_first_shows_what_it_costs(extract):
    publish_pinned(extract(basic(1, 2)), ["1993-10-04", "1995-01-09", "1995-01-09"])
    cheap = replan(extract(basic(1, 2)), JANUARY)
    still = what_if("stability_first: true", base=cheap)
    assert (result(cheap, "Dutch")["staff"], len(changes(cheap))) == ([2, 2], 1)
    assert (result(still, "Dutch")["staff"], changes(still)) == ([2, 4], [])


def test_the_later_start_gives_way(extract):
    publish_pinned(extract(basic(1, 2)), ["1993-10-04", "1994-10-03", "1995-04-03"])
    assert changes(replan(extract(basic(1, 1)), JANUARY)) == [
        ("cancelled", "1995-04-03", "None", 1)
    ]


def test_frozen_starts_stay_unless_their_demand_is_gone(extract):
    publish_pinned(extract(basic(0, 2)), ["1994-10-10", "1994-10-10"])
    as_of = date(1994, 9, 26)
    assert changes(replan(extract(basic(0, 2)), as_of)) == []
    assert changes(replan(extract(basic(0, 2)), as_of, "freeze_weeks: 2"))[0][0] == "moved"
    assert changes(replan(extract(basic(0, 1)), as_of)) == [("cancelled", "1994-10-10", "None", 1)]


def test_hired_staff_may_rise_and_never_falls(master, extract):
    assert result(replan(extract(basic(1, 1)), JANUARY), "Dutch")["staff"] == [4, 2]
    assert result(replan(extract(basic(12, 1)), JANUARY), "Dutch")["staff"][0] > 4
    payroll = extract(basic(3, 1), staff=[("Dutch", 1994, 7)])
    assert result(replan(payroll, JANUARY), "Dutch")["staff"][0] == 7
    capped = replan(extract(basic(1, 1)), JANUARY, "max_instructors: {1994: 2}")
    assert "4 instructors are already hired" in result(capped, "Dutch")["explanation"]


def test_what_really_started_replaces_what_was_published(master, extract):
    actual = [("Dutch", "Basic", "1993-10-04", 0), ("Dutch", "Basic", "1993-10-20", 1)]
    run = replan(extract(basic(3, 1), actual_starts=actual), JANUARY)
    assert changes(run)[0] == ("moved", "1993-10-04", "1993-10-18", 1)
    future = extract(basic(3, 1), actual_starts=[("Dutch", "Basic", "1994-02-07", 1)])
    with pytest.raises(InputError, match=r"actual_starts.csv, row 2.*has not begun"):
        replan(future, JANUARY)


def test_a_started_section_keeps_its_length(master, extract):
    run = replan(extract(basic(3, 1, length=30)), JANUARY)
    assert [row["length_weeks"] for row in select("schedule", run_id=run)] == [20, 30, 30, 30]


def test_demand_below_what_has_started(master, extract):
    run = replan(extract(basic(1, 1)), date(1994, 4, 1))
    assert "needs 1 section in FY1994, but 2 already started" in notes(run)
    assert changes(run) == [("cancelled", "1994-06-06", "None", 1)]


def test_demand_that_no_longer_fits(master, extract):
    late = replan(extract(basic(10, 1)), date(1994, 9, 19))
    assert (
        "7 sections still to start in FY1994, but 2 open weeks"
        in result(late, "Dutch")["explanation"]
    )
    over = replan(extract(basic(4, 1)), date(1994, 10, 1))
    assert "Lower that year's demand to 3 sections" in result(over, "Dutch")["explanation"]


def test_new_and_dropped_languages(master, extract):
    run = replan(extract(basic(1, 1, language="Thai"), "renamed: {Dutch: null}"), JANUARY)
    assert starts(run, "Dutch") == [(date(1993, 10, 4), "Basic", 1)]
    assert result(run, "Dutch")["staff"] == [4, 0]
    assert Counter(change[0] for change in changes(run)) == {"cancelled": 3, "added": 2}
    assert starts(run, "Thai")[0][0] >= JANUARY


def test_years_roll_forward(master, extract):
    def rolled(**tables):
        run = replan(extract(basic(1, 1, first_year=1995), **tables), date(1994, 10, 1))
        first = select("staffing", run_id=run)[0]
        return first["carried_in_weeks"], first["instructors"] + first["fires"] - first["hires"]

    assert rolled() == (2 * 3, 4)  # June's section has taught 17 of its 20 weeks
    assert rolled(carryover=[("Dutch", 1, 9)], staff=[("Dutch", 1994, 10)]) == (2 * 9, 10)
    assert "Check that it is not last year's" in notes(3)


def test_the_past_cannot_be_reopened(master, extract):
    publish(str(replan(extract(basic(1, 1, first_year=1995)), date(1995, 1, 1))), "test")
    with pytest.raises(InputError, match="would reopen them"):
        replan(extract(basic(1, 1, first_year=1995)), date(1994, 11, 1))
    with pytest.raises(InputError, match="before the master schedule"):
        replan(extract(basic(3, 1)), date(1995, 4, 1))


def test_eight_quarters_across_two_year_ends(extract):
    rng = random.Random(5)
    courses = [("Dutch", "Basic", 63), ("Dutch", "Short", 8), ("Greek", "Basic", 25)]
    students = {(*c, year): rng.randint(30, 70) for c in courses for year in range(1994, 1999)}

    def current(first_year):
        rows = [(*key, n) for key, n in students.items() if 0 <= key[3] - first_year < 3]
        return extract(rows, "{half_sections: true, effort: quick}", unit="students")

    last = publish(str(plan(current(1994))), "test")
    history = {}  # every section that has started, whichever run's years it fell in
    for quarter in range(1, 9):
        month = 9 + 3 * quarter
        as_of = date(1993 + month // 12, month % 12 + 1, 1)
        year = as_of.year + (as_of.month >= 10)
        for key in (key for key in students if key[3] >= year):
            students[key] = max(0, students[key] + rng.randint(-9, 9))
        run = publish(str(replan(current(year), as_of)), "test")
        with reading() as db:
            before, after = plans_of(db, last), plans_of(db, run)
        assert set(after) == {"Dutch", "Greek"}
        for language, new in after.items():
            old = before[language]
            assert audit(new.problem, new.schedule) == []
            past = [s for s in old.schedule.starts if s.monday < as_of]
            assert [s for s in new.schedule.starts if s.monday < as_of] == [
                s for s in past if new.problem.year_of(s.monday) >= year
            ]
            assert new.schedule.staff[year] >= old.schedule.staff[year]
            # With no carry-over taken on trust, the whole history needs the same staff.
            history.setdefault(language, set()).update(past)
            whole = replace(new.problem, first_year=1994, carryover=())
            peaks = peak_by_year(whole, {*history[language], *new.schedule.starts})
            assert peak_by_year(new.problem, new.schedule.starts).items() <= peaks.items()
        last = run
    assert (year, len(select("publications"))) == (1996, 9)


def test_the_change_list_pairs_the_nearest_weeks():
    a, b, c = (date(1994, 1, 3) + timedelta(weeks=n) for n in (0, 20, 21))
    found = changes_between([("X", 1994, a, 1), ("X", 1994, b, 3)], [("X", 1994, c, 2.5)])
    assert found == [
        Change("X", 1994, "cancelled", a, None, 1),
        Change("X", 1994, "cancelled", b, None, 0.5),
        Change("X", 1994, "moved", b, c, 2.5),
    ]


def test_a_dropped_language_is_no_saving(master, extract):
    totals = [("Dutch", 10, 1995), ("Dutch", 10, 1996)]
    folder = extract(
        basic(1, 1, first_year=1995, language="Thai"),
        "renamed: {Dutch: null}",
        manual_totals=totals,
    )
    assert result(replan(folder, date(1994, 10, 1)), "Dutch")["saved_dollars"] is None


def test_manual_rows_never_replace_the_published_carry_over(master, extract):
    early = [("Dutch", "Basic", "1994-09-19", 3)]
    folder = extract(basic(1, 1, first_year=1995), manual_schedule=early)
    for as_of in (date(1994, 10, 1), date(1995, 1, 1)):
        run = publish(str(replan(folder, as_of)), "test")
        assert select("staffing", run_id=run)[0]["carried_in_weeks"] == 2 * 3


def test_a_section_that_began_early(master, extract):
    actual = [("Dutch", "Basic", "1994-05-30", 1), ("Dutch", "Basic", "1994-06-06", 0)]
    folder = extract(basic(3, 1), actual_starts=actual, carryover=[("Dutch", 0, 0)])
    run = replan(folder, date(1994, 6, 1))
    assert changes(run)[0] == ("moved", "1994-06-06", "1994-05-30", 1)
    assert result(run, "Dutch")["staff"][0] == 4
    publish(str(run), "test")
    again = replan(folder, date(1994, 7, 1))  # the rows may stay in the extract
    assert (changes(again), notes(again)) == ([], "")


def test_a_trackers_planned_date_need_not_be_the_published_one(master, extract):
    folder = extract(basic(3, 1), carryover=[("Dutch", 0, 0)])
    tracker = (
        "Language,Course,Planned Start,Actual Start,Sections\nDutch,Basic,1994-05-16,1994-06-06,1"
    )
    (folder / "actual_starts.csv").write_text(tracker)
    run = replan(folder, date(1994, 7, 1))
    assert [change for change in changes(run) if change[1] < "1994-07-01"] == []
    assert "only the actual start was taken in" in notes(run)


def test_a_zero_that_cancels_nothing_is_refused(master, extract):
    mistyped = [("Dutch", "Basic", "1993-10-11", 0), ("Dutch", "Basic", "1993-10-18", 1)]
    with pytest.raises(InputError, match=r"actual_starts.csv, row 2.*cancels nothing"):
        replan(extract(basic(3, 1), actual_starts=mistyped), JANUARY)


@pytest.mark.parametrize("sections", [0, 1])
def test_a_start_before_the_master_schedule_is_never_dropped_in_silence(master, extract, sections):
    def carried_in(day, **tables):
        actual = [("Dutch", "Basic", day, sections)]
        run = replan(extract(basic(3, 1), actual_starts=actual, **tables), JANUARY)
        return select("staffing", run_id=run)[0]["carried_in_weeks"]

    with pytest.raises(InputError, match=r"row 2.*before the master schedule's first year"):
        carried_in("1993-09-20")
    assert carried_in("1993-09-20", carryover=[("Dutch", 1, 18)]) == 2 * 18
    assert carried_in("1993-01-11") == 0  # over long before


def test_starts_past_the_new_last_year_are_cancelled(master, extract):
    assert changes(replan(extract(basic(3)), JANUARY)) == [("cancelled", "1994-10-03", "None", 1)]


def test_years_that_roll_early_keep_the_old_years_starts(master, extract):
    run = replan(extract(basic(1, 1, first_year=1995)), date(1994, 5, 1))
    assert "1 section yet to start before FY1995, from 1994-06-06 on" in notes(run)
    assert select("staffing", run_id=run)[0]["carried_in_weeks"] == 2 * 3


def test_a_manual_total_does_not_outlive_its_years(extract):
    def saved(first_year, total, as_of):
        folder = extract(basic(1, 1, first_year=first_year), manual_totals=[("Dutch", total, "")])
        run = publish(str(replan(folder, as_of) if as_of else plan(folder)), "test")
        return result(run, "Dutch")["saved_instructor_years"]

    assert saved(1994, 10, None) == saved(1994, 10, JANUARY) == 6
    assert saved(1995, 10, date(1994, 10, 1)) is None
    assert saved(1995, 10, date(1995, 1, 1)) is None
    assert saved(1995, 8, date(1995, 4, 1)) == 4


@pytest.mark.parametrize("totals", [[("Dutch", 10, "")], [("Dutch", 6, 1994), ("Dutch", 4, 1995)]])
def test_manual_totals_that_did_not_follow_demand_are_left_out(extract, totals):
    publish(str(plan(extract(basic(1, 1), manual_totals=totals))), "test")
    same = replan(extract(basic(1, 1), manual_totals=totals), JANUARY)
    assert result(same, "Dutch")["saved_instructor_years"] == 6
    more = extract(basic(1, 2), manual_totals=totals)
    fresh, revised = plan(more), publish(str(replan(more, JANUARY)), "test")
    for run in (fresh, what_if("effort: quick", fresh), revised, replan(more, date(1994, 4, 1))):
        assert result(run, "Dutch")["saved_instructor_years"] is None
        assert "the manual total has not" in result(run, "Dutch")["left_out"]
    updated = extract(basic(1, 2), manual_totals=[(name, n + 1, year) for name, n, year in totals])
    assert result(replan(updated, date(1994, 4, 1)), "Dutch")["saved_instructor_years"] > 0


def test_hired_staff_never_raises_the_savings(master, extract):
    folder = extract(basic(3, 1), staff=[("Dutch", 1994, 7)], manual_totals=[("Dutch", 12, "")])
    run = replan(folder, JANUARY, "stages: [osi1]")
    assert result(run, "Dutch")["saved_instructor_years"] == 12 - (7 + 2)
    assert "FY1994's 7 instructors are already hired" in notes(run)


def test_a_stale_draft_is_not_published_by_accident(master, extract):
    january, april = (replan(extract(basic(3, 1)), day) for day in (JANUARY, date(1994, 4, 1)))
    publish(str(april), "test")
    with pytest.raises(InputError, match=r"started by 1994-04-01.*--allow-stale"):
        publish(str(january), "test")
    assert "To undo this: osi publish 3" in osi_here("publish", january, "--allow-stale").stdout
    assert publish(str(april), "test") == april
    assert publish(str(january), "test") == january  # no longer a draft


def test_a_search_cut_short_grants_no_extra_years(extract):
    folder = extract(basic(2, 2, 2), "extra_instructor_years: 2", staff=[("Dutch", 1993, 10)])
    publish(str(plan(folder)), "test")
    problem = replan_request(read_extract(folder), JANUARY).jobs[0].problem
    assert _instructor_years_allowed(problem, 8, Clock(seconds=0)) == 8


def test_a_re_plan_keeps_the_order_of_the_stages(extract):
    folder = extract(basic(3, 3, length=10), "stages: [osi3, osi1, osi2, osi4]")
    publish(str(plan(folder)), "test")
    assert changes(replan(folder, JANUARY)) == []


def test_a_re_plan_that_is_probably_a_mistake_says_so(extract):
    publish(str(plan(extract(basic(1, 1), "synthetic: true"))), "test")
    said = notes(replan(extract(basic(1, 1)), date(2028, 1, 1)))
    assert "(run 1) is synthetic, so this re-plan is too" in said
    assert "2028-01-01 is after the extract's last year" in said
