"""Small offices whose savings can be worked out by hand. Every team is two instructors."""

from datetime import date

from tests.support import plan, replan, write_extract
from warehouse.home import warehouse_path
from warehouse.office.publishing import publish

QUICK = "stages: [osi1]"
# Each language's ten-week sections fit one after another, for 2 instructors a year. By hand they
# start together, for 4 in Dutch and 6 in Greek.
NEEDS = [
    (language, "Basic", 10, year, sections)
    for language, sections in (("Dutch", 2), ("Greek", 3))
    for year in (1994, 1995)
]
BY_HAND = [
    (language, "Basic", monday, sections)
    for language, sections in (("Dutch", 2), ("Greek", 3))
    for monday in ("1994-02-07", "1995-02-06")
]
STAFF = [("Dutch", 1993, 4), ("Greek", 1993, 6)]
_SOLVED = []  # several tests read the same warehouse


def first_plan(folder, **tables):
    tables = {"manual_schedule": BY_HAND, "staff": STAFF, **tables}
    return plan(write_extract(folder, NEEDS, "goal: lasting", **tables))


def a_year_on(folder):
    """Two published runs. FY1994 is over and paid, and Greek now needs one section less."""
    if not _SOLVED:
        _solve_a_year_on(folder)
        _SOLVED.append(warehouse_path().read_bytes())
    warehouse_path().parent.mkdir(exist_ok=True)
    warehouse_path().write_bytes(_SOLVED[0])
    return 2


def _solve_a_year_on(folder):
    publish(str(first_plan(folder)), "Kim")
    needs = [*NEEDS[:3], ("Greek", "Basic", 10, 1995, 2)]
    staff = [*STAFF, ("Dutch", 1994, 2), ("Greek", 1994, 3)]
    write_extract(folder, needs, staff=staff)
    publish(str(replan(folder, date(1994, 10, 3))), "Kim")


def many_languages(folder, names, overlay=QUICK):
    """The n-th language saves n - 1 instructor-years against its total, so the first loses one."""
    needs = [(name, "Basic", 4, 1994, 1) for name in names]
    totals = [(name, 1 + n, "") for n, name in enumerate(names)]
    return plan(write_extract(folder, needs, manual_totals=totals), overlay)
