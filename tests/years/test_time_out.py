"""Time out of class through an office's years: both books, the past, and classes that slip."""

from collections import Counter
from datetime import date, timedelta

import pytest

from model.calendar import WEEK
from model.faults import InputError
from tests.support import notes, plan, scenario, select, starts, what_if
from tests.years.korean import (
    APRIL,
    BASIC,
    JULY,
    OCTOBER,
    REFRESHER,
    changes,
    figures,
    line,
    manual_need,
    moved_by_hand,
    own_schedule,
    savings,
)
from warehouse.office.entries import Content, enter
from warehouse.office.publishing import publish

pytestmark = pytest.mark.slow

RULES = "weeks_out_of_class: 4\nweeks_between_sections: 2"
LENT = "away: [{first: 2027-03-01, last: 2027-09-30, instructors: 3, reason: lent out}]"


def years(run, column, plan="model"):
    return [row[column] for row in select("staffing", run_id=run, plan=plan)]


def moves(run):
    return [c for c in changes(run) if c["reason"] != "This is what really started."]


def away(run, plan="model"):
    return {
        w["monday"]: w["away"] for w in select("weekly_load", run_id=run, plan=plan) if w["away"]
    }


@pytest.mark.parametrize(
    ("rule", "need"),
    [
        ("weeks_between_sections: 5", [32, 32, 32]),  # July's six teams are held into the next July
        ("weeks_out_of_class: 14", [27, 27, 27]),  # 966 instructor-weeks, at 36 each
        (LENT, [29, 26, 26]),
    ],
)
def test_a_rule_binds_the_manual_plan_alike_from_the_settings_or_a_scenario(office, rule, need):
    in_settings, in_a_scenario = plan(office.extract(rule)), plan(office.extract(), rule)
    assert manual_need(in_settings) == manual_need(in_a_scenario) == need
    assert figures(in_settings) | {"run_id": in_a_scenario} == figures(in_a_scenario)


def test_work_left_counts_at_the_weeks_that_an_instructor_teaches(office):
    run = figures(plan(office.extract(RULES)))
    more_left = run["model_carried_out_weeks"] - run["manual_carried_out_weeks"]
    assert more_left
    lasting = run["saved_instructor_years"] - more_left / 46
    assert run["lasting_saved_instructor_years"] == pytest.approx(lasting)


def test_a_limit_on_hiring_binds_only_the_plan_and_a_freeze_keeps_the_staff(office):
    run = plan(office.extract(f"max_hires: 0\nmax_let_go: 0\n{LENT}"))
    assert (figures(run)["staff"], manual_need(run)) == ([26, 26, 26], [29, 29, 29])


def test_the_office_that_keeps_its_own_schedule_saves_nothing_under_any_rule(office):
    office.kept(settings=f"{RULES}\n{LENT}")
    assert savings(office.replan(JULY, settings=f"{RULES}\n{LENT}")) == {0}


def test_held_and_absent_weeks_show_as_such_and_are_not_taught(office):
    run = plan(office.extract(f"{RULES}\n{LENT}"))
    for which in ("model", "manual"):
        weeks = [
            w for w in select("weekly_load", run_id=run, plan=which) if w["in_class"] is not None
        ]
        assert sum(w["in_class"] for w in weeks) == sum(years(run, "taught_weeks", which))
        assert all(w["in_class"] + w["held"] + w["away"] <= w["on_payroll"] for w in weeks)
        spells = select("out_of_class", run_id=run, plan=which)
        for week in weeks:
            shown = Counter()
            for out in (s for s in spells if s["start_date"] <= week["monday"] <= s["end_date"]):
                shown[out["kind"]] += out["instructors"]
            assert (shown["held"], shown["away"]) == (week["held"], week["away"])
        assert any(week["held"] for week in weeks)
        assert (min(away(run, which)), max(away(run, which))) == (
            date(2027, 3, 1),
            date(2027, 9, 27),
        )


def slipped(master, weeks, before):
    """Every Basic start that is that long before the date, as rows of what really started."""
    rows = Counter()
    for monday, course, sections in starts(master, "Korean"):
        if course == BASIC and date(2027, 1, 1) < monday < before - weeks * WEEK:
            rows[monday] += 0
            rows[monday + weeks * WEEK] += sections
    assert rows
    return [(BASIC, monday, sections) for monday, sections in rows.items()]


@pytest.mark.parametrize("rules", ["weeks_between_sections: 2", RULES])
def test_starts_that_slip_by_the_weeks_between_move_nothing_and_cost_nobody(office, rules):
    master, late = office.followed(settings=rules), date(2027, 9, 27)
    charged = years(master, "charged_instructors")
    paid = {"settings": rules, "staff": [(2026, 26), (2027, charged[0])]}
    rows = slipped(master, 2, late)
    run = office.replan(late, actual_starts=rows, **paid)
    assert changes(run)
    assert (moves(run), years(run, "charged_instructors")) == ([], charged)

    rolled = office.roll(**paid)  # the classes are carried over, with their weeks between used up
    assert figures(rolled)["staff"][0] == charged[1]
    carried = {row["start_date"] for row in select("carryover", run_id=rolled)}
    assert carried & {monday for _, monday, sections in rows if sections}
    assert line(2027)["taught_instructors"] == charged[0]


def test_a_longer_slip_or_one_with_no_weeks_between_is_not_free(office):
    for rules, weeks in (("weeks_between_sections: 2", 3), ("weeks_between_sections: 0", 2)):
        master, late = office.followed(settings=rules), date(2027, 9, 27)
        paid = [(2026, 26), (2027, figures(master)["staff"][0])]
        rows = slipped(master, weeks, late)
        assert moves(office.draft(late, settings=rules, staff=paid, actual_starts=rows))


@pytest.mark.parametrize(("longer", "held_weeks"), [(0, 2), (1, 1), (2, 0), (3, 0), (-5, 2)])
@pytest.mark.parametrize("table", ["actual_starts", "carryover"])
def test_a_class_that_runs_long_uses_up_its_weeks_between(office, table, longer, held_weeks):
    office.kept(settings=RULES)
    began = date(2026, 2, 16)  # the one section of that week has 14 weeks left in FY2027
    row = (BASIC, began, 1, (47 if table == "actual_starts" else 14) + longer)
    run = office.draft(date(2026, 10, 12), settings=RULES, **{table: [row]})
    [section] = select("teams", run_id=run, plan="model", start_date=began)
    after = [
        (out["end_date"] - out["start_date"]).days // 7 + 1
        for out in select("out_of_class", run_id=run, plan="model", team=section["team"])
        if out["start_date"] == section["end_date"] + timedelta(days=3)
    ]
    assert sum(after) == held_weeks


def test_a_team_that_ended_just_before_the_year_is_held_and_is_no_carry_over(office):
    rows = [(BASIC, date(2025, 10, 27), 1)]  # its 47th week is the year's last
    run = plan(office.extract(RULES, manual_schedule=rows))
    first = select("weekly_load", run_id=run, plan="model")[:3]
    assert [week["held"] for week in first] == [2, 2, 0]
    assert [row["sections"] for row in select("carryover", run_id=run)] == [0]


def test_a_rule_that_comes_later_leaves_the_past_as_it_was(office):
    master = office.followed()
    late = date(2027, 3, 29)  # 23 of the year's 50 teaching weeks have gone
    run = office.replan(late, settings=f"{RULES}\n{LENT}", staff=[(2026, 26)])
    assert (
        years(run, "weeks_out_of_class") == years(run, "weeks_out_of_class", "manual") == [2, 4, 4]
    )
    assert "FY2027 has 2 weeks out of class, not 4" in notes(run)
    assert min(away(run)) == min(away(run, "manual")) == late
    assert "from 2027-03-01 counts from 2027-03-29" in notes(run)

    def past(of):
        rows = select("weekly_load", run_id=of, plan="model")
        return [(w["in_class"], w["held"], w["away"]) for w in rows if w["monday"] < late]

    assert past(run) == past(master)
    again = office.draft(JULY, settings=f"{RULES}\n{LENT}", staff=[(2026, 26)])
    assert (changes(again), manual_need(again)) == ([], manual_need(run))
    assert years(again, "weeks_out_of_class") == [2, 4, 4]


def test_a_rule_that_comes_with_the_new_year_does_not_change_the_year_that_it_closes(office):
    master = office.followed()
    staff = figures(master)["staff"][0]
    office.replan(OCTOBER, settings=f"weeks_out_of_class: 14\n{LENT}", staff=[(2027, staff)])
    assert (line(2027)["manual_instructors"], line(2027)["saved_so_far"]) == (26, 26 - staff)


def test_those_who_leave_take_their_share_of_the_year_with_them(office):
    """Otherwise the plan would hire them back, to make up leave for weeks that have gone."""
    rules = "weeks_out_of_class: 14"
    staff = figures(office.kept(settings=rules))["staff"][0]
    paid = {"settings": rules, "staff": [(2026, 26), (2027, staff - 2)]}
    for as_of in (date(2027, 9, 20), date(2027, 9, 27)):
        run = office.replan(as_of, **paid)
        assert years(run, "instructors")[0] == staff - 2
        assert years(run, "charged_instructors")[0] == staff


def test_an_absence_is_inherited_once_and_can_be_corrected_and_lifted(office):
    office.followed(settings=LENT)
    enter("The same", Content(settings=scenario(LENT).given()), "test")
    assert set(away(office.replan(date(2026, 10, 1), settings=LENT)).values()) == {3}
    fewer = office.replan(date(2026, 11, 1), LENT.replace("3, r", "1, r"), settings=LENT)
    assert "away 2027-03-01 to 2027-09-30 (lent out): 1 instructor, in place of 3" in notes(fewer)
    assert set(away(office.replan(date(2026, 12, 1), settings=LENT)).values()) == {1}
    other = what_if(LENT.replace("lent out", "on a course"))
    assert set(away(other).values()) == {4}
    assert max(away(what_if(LENT.replace("3, r", "0, r"), as_of=APRIL))) == date(2027, 3, 29)


@pytest.mark.parametrize("rule", [LENT, "weeks_out_of_class: 4", "max_hires: 1"])
def test_a_draft_that_lacks_a_published_rule_is_not_published(office, rule):
    office.followed()
    draft = office.draft(date(2026, 10, 1))
    publish(str(what_if(rule)), "test")
    with pytest.raises(InputError, match="undoes a rule"):
        publish(str(draft), "test")


@pytest.mark.parametrize("there", [27, 0])
def test_those_whom_a_plan_would_hire_are_not_taken_to_have_left(office, there):
    office.kept(settings="weeks_out_of_class: 14")
    short = {"settings": "weeks_out_of_class: 20", "staff": [(2026, 26), (2027, there)]}
    first = years(office.replan(APRIL, **short), "instructors")[0]
    assert first > there
    assert years(office.replan(APRIL, **short), "instructors")[0] == first


def test_lifting_the_weeks_between_leaves_a_late_class_s_finished_year_alone(office):
    """The classes of July slip by four weeks, and end in the next year."""
    rules = "weeks_out_of_class: 26\nweeks_between_sections: 4"
    office.kept(settings=rules)
    rows = [(BASIC, date(2027, 7, 12), 0), (BASIC, date(2027, 8, 9), 3)]
    before = office.replan(date(2027, 9, 1), settings=rules, actual_starts=rows)
    after = office.draft(OCTOBER, "weeks_between_sections: 0", settings=rules)
    assert years(after, "needed_instructors")[0] == years(before, "needed_instructors")[0]


def test_a_longer_slip_elsewhere_does_not_spoil_a_run_of_short_ones(office):
    office.kept(settings=RULES)
    july = [(BASIC, date(2027, 7, day), n) for day, n in ((5, 0), (12, 3), (26, 3))]
    february = [(BASIC, date(2027, 2, 15), 0), (BASIC, date(2027, 3, 8), 1)]
    run = office.draft(date(2027, 8, 1), settings=RULES, actual_starts=july + february)
    late = {s["start_date"]: s["weeks_late"] for s in select("starts", run_id=run, plan="model")}
    assert [late[row[1]] for row in (february[1], *july[1:])] == [3, 1, 2]


def test_nobody_is_hired_for_weeks_out_in_a_year_s_last_days(office):
    master = office.followed()
    run = what_if("weeks_out_of_class: 6", as_of=date(2028, 9, 25))
    assert figures(run)["staff"][1] == figures(master)["staff"][1]


def test_a_broken_freeze_and_absences_that_overlap_are_named(office):
    staff = figures(office.followed(settings=LENT))["staff"][1]
    longer = LENT.replace("2027-09-30", "2027-10-29")
    run = office.draft(OCTOBER, f"max_hires: 0\n{longer}", staff=[(2027, staff - 2)])
    assert "are taken to be hired already, though that is 2 more than in FY2027" in notes(run)
    assert "overlap, and add up to 6" in notes(run)


@pytest.mark.parametrize("first_year", [2027, 2028])
def test_a_start_that_slips_over_the_year_s_end_still_meets_its_own_year_s_demand(
    office, first_year
):
    was, now = date(2027, 9, 27), date(2027, 10, 11)
    pinned = f"languages: {{Korean: {{courses: {{{BASIC}: {{pinned: {{{was}: 1}}}}}}}}}}"
    master = publish(str(plan(office.extract(RULES), pinned)), "test")
    before = {monday: n for monday, course, n in starts(master, "Korean") if course == BASIC}
    rows = [(BASIC, was, 0), (BASIC, now, before[was] + before.get(now, 0))]
    papers = {"settings": RULES, "first_year": first_year, "actual_starts": rows}
    run = office.replan(date(2027, 10, 12), **papers)
    assert "slipped from FY2027, for that year's demand" in notes(run)
    assert [c for c in moves(run) if c["fiscal_year"] == 2028] == []
    assert figures(run)["staff"][2028 - first_year] == figures(master)["staff"][1]

    added = moved_by_hand(run, BASIC, None, date(2028, 5, 1))
    publish(str(added), "test")
    again = office.draft(date(2027, 10, 13), **papers)
    in_fy2028 = select("schedule", run_id=again, plan="model", course=BASIC, fiscal_year=2028)
    assert sum(row["sections"] for row in in_fy2028) == 9 + before[was] + 1


@pytest.mark.parametrize("first_year", [2027, 2028])
def test_it_does_so_in_both_books_while_they_agree(office, first_year):
    rules = "weeks_between_sections: 6"
    office.kept(settings=rules)
    rows = [(REFRESHER, date(2027, 8, 23), 2), (REFRESHER, date(2027, 10, 4), 1)]
    run = office.draft(date(2027, 10, 5), settings=rules, first_year=first_year, actual_starts=rows)
    assert [c for c in moves(run) if c["fiscal_year"] == 2028] == []
    ours = select("staffing", run_id=run, plan="model", fiscal_year=2028)[0]["instructors"]
    assert manual_need(run)[2028 - first_year] == ours
    assert select("adjustments", run_id=run, fiscal_year=2028) == []


def test_one_who_is_hired_early_for_a_later_year_is_not_charged_to_the_manual_plan(office):
    first_year_only = [row for row in own_schedule() if row[1] < "2027-10"]
    papers = {"manual_schedule": first_year_only, "staff": [(2026, 26)]}
    office.kept(**papers)
    early = office.replan(APRIL, "{max_hires: 1, fixed_instructors: {2028: 28}}", **papers)
    assert figures(early)["staff"][:2] == [27, 28]
    assert manual_need(office.draft(JULY, **papers))[0] == 26


def test_a_class_that_is_on_time_and_runs_long_is_not_taken_for_one_that_slipped(office):
    office.kept(settings=RULES)
    rows = [
        (BASIC, date(2027, 7, 5), 0),
        (BASIC, date(2027, 7, 12), 3, 49),
        (BASIC, date(2027, 7, 19), 3),
    ]
    run = office.draft(date(2027, 8, 1), settings=RULES, actual_starts=rows)
    real = select("starts", run_id=run, plan="model", course=BASIC, fiscal_year=2027)[-2:]
    assert [(s["weeks_late"], s["weeks_longer"]) for s in real] == [(0, 2), (2, 0)]
