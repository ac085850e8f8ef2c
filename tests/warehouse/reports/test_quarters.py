from datetime import date

from model.calendar import CalendarRules
from tests.support import plan, write_extract
from warehouse.database import reading
from warehouse.reports.quarters import Cohort, calendar_of, quarters


def test_quarters_follow_the_fiscal_year_and_leave_no_day_out():
    found = quarters(CalendarRules(fiscal_year_start="08-31"), 1994, until=date(1994, 8, 31))
    assert [(q.name, str(q.first_day), str(q.last_day)) for q in found] == [
        ("FY1994-Q1", "1993-08-31", "1993-11-29"),
        ("FY1994-Q2", "1993-11-30", "1994-02-27"),
        ("FY1994-Q3", "1994-02-28", "1994-05-30"),
        ("FY1994-Q4", "1994-05-31", "1994-08-30"),
        ("FY1995-Q1", "1994-08-31", "1994-11-29"),
    ]


def test_carry_over_graduates_too_even_after_the_plan_s_last_year(tmp_path, home):
    carried = [("Dutch", 2.5, 3), ("Dutch", 1, 55)]
    needs = [("Dutch", "Basic", 2, 1994, 1)]
    settings = (
        "half_sections: true\nlanguages: {Dutch: {courses: {Basic: {pinned: {1994-02-07: 1}}}}}"
    )
    run = plan(write_extract(tmp_path / "x", needs, settings, carryover=carried))
    with reading() as db:
        calendar = calendar_of(db, run)
    assert set(calendar.cohorts) == {
        Cohort("Dutch", "Basic", date(1994, 2, 7), date(1994, 2, 18), 1),
        Cohort("Dutch", None, None, date(1993, 10, 22), 2.5),
        Cohort("Dutch", None, None, date(1994, 11, 4), 1),  # 55 weeks and the winter break
    }
    assert calendar.quarters[-1].name == "FY1995-Q1"
