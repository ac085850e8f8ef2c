"""An office adopts OSI in March, and lives with it for eight quarters.

The test keeps its own books, on its own calendar, from nothing but the dates of the starts.
"""

import random
from collections import Counter
from datetime import date, timedelta

import pytest

from model.audit import audit
from tests.support import plan, replan, select, what_if, write_extract
from warehouse.database import reading
from warehouse.office.publishing import publish
from warehouse.storage.runs import plans_of

pytestmark = pytest.mark.slow

COST, TEAM = 80_000, 2
LENGTHS = {("Dutch", "Basic"): 30, ("Dutch", "Short"): 8, ("Greek", "Basic"): 47}
LANGUAGES = "Dutch", "Greek"
MONDAYS = [date(1993, 10, 4) + timedelta(weeks=n) for n in range(8 * 53)]
TAUGHT = [day for day in MONDAYS if (day.month, day.day) < (12, 18)]
QUARTERS = [date(1994 + n // 4, 3 * (n % 4) + 1, 1) for n in range(1, 9)]
OWN_WEEKS = 1, 17, 29, 41  # of each year's Mondays


def year_of(day):
    return day.year + (day.month >= 10)


def mondays_of(year):
    return [day for day in MONDAYS if year_of(day) == year]


def classes(language, starts):
    """The Mondays on which each section is taught."""
    return [
        TAUGHT[TAUGHT.index(day) :][: LENGTHS[language, course]]
        for (course, day), sections in starts.items()
        for _ in range(int(sections))
    ]


def busiest(taught, year):
    load = Counter(day for days in taught for day in days if year_of(day) == year)
    return TEAM * max(load.values(), default=0)


def weeks_from(taught, year):
    return TEAM * sum(year_of(day) >= year for days in taught for day in days)


class Office:
    def __init__(self, folder):
        self.folders = (folder / str(n) for n in range(99))
        self.sections = {(*course, year): 4 for course in LENGTHS for year in range(1994, 1999)}
        self.name = "Basic"  # of Greek's course
        self.actual, self.payroll = [], {(language, 1993): 8 for language in LANGUAGES}
        self.started = {language: Counter() for language in LANGUAGES}
        self.last = {}  # by language: the published starts, and the manual plan's classes
        self.books = {}  # by language and year: manual need, and each promise

    def extract(self, first_year, with_manual=False):
        def written(language, course):
            return self.name if language == "Greek" else course

        rows = [
            (language, written(language, course), LENGTHS[language, course], year, sections)
            for (language, course, year), sections in self.sections.items()
            if 0 <= year - first_year < 3
        ]
        tables = {"staff": [(*key, n) for key, n in self.payroll.items()]}
        if self.actual:
            tables["actual_starts"] = self.actual
        if with_manual:
            tables["manual_schedule"] = [
                (*course, mondays_of(year)[week], 1)
                for course in LENGTHS
                for year in (1994, 1995, 1996)
                for week in OWN_WEEKS
            ]
        settings = "{goal: lasting, effort: quick}"
        return write_extract(next(self.folders), rows, settings, **tables)

    def course(self, written):
        return "Basic" if written == self.name else written

    def starts_in(self, run, language):
        rows = select("schedule", run_id=run, language=language, plan="model")
        return Counter({(self.course(r["course"]), r["start_date"]): r["sections"] for r in rows})

    def manual_starts(self, run, language, years):
        """The office's own weeks, with OSI's adjustments, which must be as few as can be."""
        courses = [course for name, course in LENGTHS if name == language]
        starts = Counter(
            (c, mondays_of(y)[week]) for c in courses for y in years for week in OWN_WEEKS
        )
        changed = Counter()
        for row in select("adjustments", run_id=run, language=language):
            course = self.course(row["course"])
            for day, sign in ((row["from_date"], -1), (row["to_date"], 1)):
                starts.update({(course, day): sign * row["sections"]} if day else {})
            if row["change"] == "moved":  # only a repeated week that would end just after a break
                ends = classes(language, {(course, row["from_date"]): 1})[0][-1]
                assert (row["fiscal_year"] > 1996, ends.month, ends.day <= 14) == (True, 1, True)
            else:
                changed[course, row["fiscal_year"]] += row["sections"]
        for course, year in ((course, year) for course in courses for year in years):
            wanted = self.sections[language, course, year]
            assert changed[course, year] == abs(wanted - len(OWN_WEEKS))
            assert (
                sum(n for (c, day), n in starts.items() if (c, year_of(day)) == (course, year))
                == wanted
            )
        return starts

    def check_and_publish(self, run, as_of):
        first = year_of(as_of)
        years = range(first, first + 3)
        with reading() as db:
            for stored in plans_of(db, run).values():
                assert audit(stored.problem, stored.schedule) == []
        total = sum(self.check_language(run, language, as_of, years) for language in LANGUAGES)
        [listed] = select("run_list", run_id=run)
        assert listed["leading_dollars"] == pytest.approx(total * COST)
        publish(str(run), "test")
        self.check_ledger(first)

    def check_language(self, run, language, as_of, years):
        published, manual_classes = self.last.get(language, (None, []))
        starts = self.starts_in(run, language)
        if published is None:
            published = self.manual_starts(run, language, years)
        self.started[language] |= Counter(
            {key: n for key, n in published.items() if key[1] < as_of}
        )
        earlier = Counter(
            {k: n for k, n in self.started[language].items() if year_of(k[1]) < years[0]}
        )
        assert (
            Counter({k: n for k, n in starts.items() if k[1] < as_of})
            == self.started[language] - earlier
        )

        # The manual plan starts each year from the lighter of its own past and the real one.
        own_past = [days for days in manual_classes if year_of(days[0]) < years[0]]
        past = min(own_past, classes(language, earlier), key=lambda c: weeks_from(c, years[0]))
        manual = past + classes(language, self.manual_starts(run, language, years))
        model = classes(language, earlier + starts)
        self.last[language] = starts, manual

        [row] = select("savings_by_language", run_id=run, language=language)
        staff = dict(zip(years, row["staff"], strict=True))
        figures = select("staffing", run_id=run, language=language, plan="model")
        assert [year["peak_instructors"] for year in figures] == [busiest(model, y) for y in years]
        assert all(staff[year] >= busiest(model, year) for year in years)
        assert staff[years[0]] >= self.payroll.get((language, years[0]), 0)
        saved = sum(busiest(manual, year) - staff[year] for year in years)
        lasting = saved - (weeks_from(model, years.stop) - weeks_from(manual, years.stop)) / 50
        assert row["estimated_saved_dollars"] == saved * COST
        assert row["estimated_lasting_saved_instructor_years"] == pytest.approx(lasting)
        assert row["saved_instructor_years"] == (None if row["manual_adjusted"] else saved)
        for year in years:
            promises = self.books.get((language, year), (0, []))[1]
            assert year > years[0] or staff[year] >= max(promises[-1:], default=0)
            self.books[language, year] = busiest(manual, year), [*promises, staff[year]]
        return lasting

    def check_ledger(self, year_under_way):
        columns = (
            "manual_instructors",
            "first_promised",
            "last_promised",
            "saved_so_far",
            "forecast_saving",
        )
        assert {
            (r["language"], r["fiscal_year"]): [r[c] for c in columns] for r in select("ledger")
        } == {
            key: [
                manual,
                promises[0],
                promises[-1],
                manual - self.payroll[key] if key[1] < year_under_way else None,
                manual - promises[-1] if key[1] >= year_under_way else None,
            ]
            for key, (manual, promises) in self.books.items()
        }
        assert len(select("ledger")) == len(self.books)


def test_adoption_in_march_and_eight_quarters(in_memory, tmp_path):
    office, rng, march = Office(tmp_path), random.Random(3), date(1994, 3, 1)
    office.payroll |= {("Dutch", 1994): 8, ("Greek", 1994): 8}
    run = plan(office.extract(1994, with_manual=True), f"instructor_year_cost: {COST}", as_of=march)
    office.check_and_publish(run, march)
    assert select("run_list", run_id=run)[0]["leading_kind"] == "lasting"

    for quarter, as_of in enumerate(QUARTERS, start=1):
        year, scenario = year_of(as_of), ""
        for key in (key for key in office.sections if key[2] > year):
            office.sections[key] = max(2, office.sections[key] + rng.choice([-1, 0, 0, 1]))
        if quarter == 2:  # the last start before July slipped by a week
            published = office.last["Dutch"][0]
            course, day = max(
                (key for key in published if key[1] < as_of - timedelta(7)), key=lambda k: k[1]
            )
            later = day + timedelta(7)
            published[course, later] += published.pop((course, day))
            office.started["Dutch"].pop((course, day), None)
            office.actual = [
                ("Dutch", course, day, 0),
                ("Dutch", course, later, published[course, later]),
            ]
        if quarter == 4:
            office.name, scenario = "Modern Greek", "renamed: {Basic: Modern Greek}"
        if as_of.month == 10:  # the payroll of the year just over, with one more than promised
            for language in LANGUAGES:
                office.payroll[language, year - 1] = office.books[language, year - 1][1][-1] + 1
        run = replan(office.extract(year), as_of, scenario)
        office.check_and_publish(run, as_of)
        if quarter == 3:
            cap = office.books["Dutch", 1997][1][-1] + 2
            run = what_if(
                f"languages: {{Dutch: {{max_instructors: {{1997: {cap}}}}}}}", as_of=as_of
            )
            office.check_and_publish(run, as_of)

    with reading() as db:
        assert plans_of(db, run)["Dutch"].problem.max_staff == {1997: cap}
    assert {row["fiscal_year"] for row in select("ledger", state="paid")} == {1994, 1995}
    assert select("run_list", run_id=run)[0]["leading_kind"] == "estimated"
