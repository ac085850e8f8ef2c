"""Made-up facts for each of the six tables, and the habits in which offices write them down."""

from collections import Counter
from datetime import date, timedelta

from tests.warehouse.reading.outfit import Outfit

WEEK, TO_FRIDAY = timedelta(weeks=1), timedelta(days=4)
# The Mondays of teaching weeks. The last two of each December are the break.
MONDAYS = [
    monday
    for monday in (date(2025, 10, 6) + n * WEEK for n in range(320))
    if (monday + 2 * WEEK).year == monday.year
]
FIRST = MONDAYS.index(date(2027, 10, 4))  # of the plan
SERVICES = ("Army", "Navy", "Air Force")
SCHOOLS = ("School A", "School B")
STUDENT_ROSTERS = ("Student", "Name", "Student Name", "Student ID")


def fiscal_year(day):
    return day.year + (day.month >= 10)


def added_up(pairs):
    sums = Counter()
    for key, figure in pairs:
        sums[key] += figure
    return {key: figure for key, figure in sums.items() if figure}


class Yearly(Outfit):
    """A table of one figure for each year."""

    def year_elsewhere(self, year, titles, keeps_header):
        """The only year is in a title, the file's name or the figure's header."""
        del self.titles["year"]
        places = [*titles, "the name", "the header"] if keeps_header else [*titles, "the name"]
        where = self.pick("year is in", places, 0.8)
        if where == "the name":
            self.name += f" FY{year % 100}"
        elif where == "the header":
            self.titles["figure"] = f"FY{year % 100} {self.titles['figure']}"
        else:
            self.above.append(where.format(year=year, short=year % 100, before=year - 1))

    def years_across(self, forms):
        form, title = self.pick("year headers", forms), self.titles["figure"]
        self.across("year", "figure", lambda year: form.format(self.year(year), title))


class Requirements(Yearly):
    names = ("requirements", "Demand", "Training Requirements")
    banner = "Resident language training"

    def dress(self):
        is_one_year = self.wears("one year", 0.2)
        self.rows = [
            {"language": language, "course": course, "length": length, "year": year, "figure": n}
            for (language, course), (length, *by_year) in self.courses.items()
            for year, n in enumerate(by_year[: 1 if is_one_year else 2], 2028)
        ]
        facts = {tuple(row.values())[:4]: row["figure"] for row in self.rows}
        self.show("language", "Language", "LANG")
        self.show("course", "Course", "Course Title")
        self.length_column()
        self.show("year", "FY", "Fiscal Year")
        self.show("figure", "Students", "# Students", "No. of Students", "Seats", "Student Input")
        self.figures = ["figure"]
        layouts = ["services", "parts", "amendment", "roster", "years across", "rival", "rival"]
        layout = self.pick("layout", [None, *layouts], 0.85)
        if is_one_year and layout != "years across":
            titles = ["Requirements for FY{short}", "Fiscal Year {year} demand"]
            self.year_elsewhere(2028, titles, layout not in ("roster", "rival"))
        if layout == "services":
            self.row_for_each("figure", "Service", SERVICES)
        elif layout == "parts":
            quarters = ("Q1", "Q2", "Q3", "Q4")
            seats = tuple(f"{quarter} Seats" for quarter in quarters)
            self.in_parts("figure", [SERVICES, quarters, seats, ("Officers", "Enlisted")])
            is_lost = "FY" not in self.titles.get("figure", "")
            if self.habits.get("year is in") == "the header" and is_lost:
                self.above.append("FY28")
        elif layout == "amendment":
            self.titles["note"] = "Note"
            self.rows.insert(1, self.rows[0] | {"figure": -4, "note": "Change 1"})
            self.rows[0]["figure"] += 4
        elif layout == "roster":
            self.roster("figure", STUDENT_ROSTERS)
        elif layout == "years across":
            self.years_across(["{} {}", "{1} {0}", "{}"])
        elif layout == "rival":
            pairs = [("Students", "Revised Students"), ("Original Seats", "Adjusted Seats")]
            pairs += [("Seats Requested", "Seats Approved"), ("Students", "Revised")]
            self.rival("figure", [*pairs, ("Projected Students", "Actual Students")], self.more, 1)
        if self.wears("class size of 10", 0.1):
            self.titles["size"] = "Max Class Size"
            self.each(size=lambda _: 10)
        return facts

    def more(self, students):
        return students + 11

    def read(self, extract):
        return added_up(
            ((r.language, r.course, r.length_weeks, r.fiscal_year), r.students or 0)
            for r in extract.requirements
        )


class Staff(Yearly):
    names = ("staff", "Faculty", "Payroll", "Instructors")
    banner = "Teaching staff by language"

    def dress(self):
        years = self.pick("staff years", [(2027,), (2028,), (2026, 2027), (2027, 2028)], 0.6)
        self.rows = [
            {"language": name, "year": year, "figure": self.dice((name, year)).randint(4, 13)}
            for name in self.languages
            for year in years
        ]
        facts = {(row["language"], row["year"]): row["figure"] for row in self.rows}
        self.show("language", "Language", "Lang")
        self.show("year", "FY", "Fiscal Year")
        wordings = ("Teachers", "# of Instructors", "Headcount", "FTE", "On Board", "Faculty")
        self.show("figure", "Instructors", *wordings)
        self.figures = ["figure"]
        layouts = ["parts", "roster", "part-time roster", "years across", "languages across"]
        layout = self.pick("layout", [None, *layouts, "rival", "rival", "fractions"], 0.8)
        if "roster" not in str(layout) and self.wears("row for each school", 0.25):
            self.row_for_each("figure", self.pick("school", ["School", "Dept", "Site"]), SCHOOLS)
        if len(years) == 1 and "across" not in str(layout) and self.wears("no year column", 0.6):
            titles = ["Staffing, FY{short}", "Faculty on board, fiscal year {year}"]
            titles += ["As of 15 March {year}", "Strength as of 11/15/{before}"]
            self.year_elsewhere(years[0], titles, layout in (None, "rival", "fractions"))
        if layout == "parts":
            kinds = [("Civilian", "Military"), ("Permanent", "Term", "Contract")]
            self.in_parts("figure", [*kinds, ("Civilian Instructors", "Military Instructors")])
        elif layout in ("roster", "part-time roster"):
            self.staff_roster(is_part_time=layout != "roster")
        elif layout == "years across":
            self.years_across(["{}", "{} {}", "{} Actual", "{} On Board"])
            if self.wears("empty future year", 0.3):
                self.titles["future"] = self.year(2029)
        elif layout == "languages across":
            self.across("language", "figure", str)
        elif layout == "rival":
            pairs = [("Authorized", "Assigned"), ("Instructors Authorized", "Instructors On Hand")]
            pairs += [("Instructors", "Actual"), ("Budgeted FTE", "Actual FTE")]
            pairs += [("Positions", "Filled"), ("Instructors", "Revised Instructors")]
            if self.titles["figure"].startswith("FY"):
                pairs = [tuple(f"FY{years[0] % 100} {each}" for each in pair) for pair in pairs]
            self.rival("figure", pairs, lambda count: count + 2, 1)
        elif layout == "fractions":
            self.part_time()
        return facts

    def part_time(self):
        """Each language's rows fall short of its people by less than one in all."""
        self.each(figure=lambda row: row["figure"] - 0.25)
        if "part" in self.titles:  # so that rounding each row would give one too many
            for first, second in zip(self.rows[::2], self.rows[1::2], strict=True):
                first["figure"] -= 0.5
                second["figure"] += 0.5

    def staff_roster(self, is_part_time):
        if is_part_time:
            self.each(figure=lambda row: row["figure"] + 1)
        self.roster("figure", ("Name", "Instructor", "Employee ID", "Teacher Name"))
        if is_part_time:
            self.show("share", "FTE", "Time Base", "Instructor FTE")
            seen = Counter()
            for row in self.rows:
                seen[row["language"], row["year"]] += 1
                row["share"] = 0.5 if seen[row["language"], row["year"]] <= 2 else 1
        if title := self.pick("roster column", [None, "Grade", "Step", "Years of Service"], 0.4):
            self.titles["grade"] = title
            self.each(grade=lambda row: self.dice(row["person"]).randint(2, 12))
        if gone := self.struck_row([("Active", "Resigned"), ("Filled", "Vacant")]):
            self.rows.append(self.rows[-1] | {"status": gone, "person": "Zorn, Z."})

    def read(self, extract):
        return added_up(((r.language, r.fiscal_year), r.instructors) for r in extract.staff)


class Totals(Yearly):
    names = ("manual_totals", "Manual Totals", "Manual plan totals")
    banner = "The office's own plan"

    def dress(self):
        years = self.pick("total years", [(2028, 2029), (2028,), (None,)], 0.6)
        self.rows = [
            {"language": name, "year": year, "figure": self.dice((name, year)).randint(5, 14)}
            for name in self.languages
            for year in years
        ]
        layouts = ["parts", "rival", "fractions", "years across", "languages across"]
        layout = self.pick("layout", [None, *layouts], 0.7)
        if layout == "fractions":
            self.each(figure=lambda row: row["figure"] + 0.5)
        facts = {(row["language"], row["year"]): row["figure"] for row in self.rows}
        self.show("language", "Language", "Lang")
        self.show("year", "FY", "Fiscal Year")
        self.show("figure", "Instructor years", "Instructor-Years", "Work Years", "Staff Yrs")
        self.figures = ["figure"]
        if layout != "fractions" and self.wears("row for each school", 0.2):
            self.row_for_each("figure", "School", SCHOOLS)
        if years == (None,):
            self.span()
        elif layout == "years across":
            self.years_across(["{}", "{} {}", "{1} {0}"])
        elif layout == "languages across":
            self.across("language", "figure", str)
        elif years == (2028,):
            titles = ["Manual plan for FY{short}", "Fiscal year {year} totals"]
            self.year_elsewhere(2028, titles, layout != "parts")
        if layout == "parts":
            self.in_parts("figure", [("Civilian", "Military"), ("Basic", "Other courses")])
        elif layout == "rival":
            title = self.titles["figure"]
            pairs = [(title, f"Revised {title}"), (f"Original {title}", f"Final {title}")]
            self.rival("figure", pairs, lambda count: count + 2, 1)
        if "across" not in str(layout) and self.wears("triple starts", 0.15):
            self.titles["triples"] = "Triple starts"
            self.each(triples=lambda row: int(row["year"] != 2029))
        return facts

    def span(self):
        del self.titles["year"]
        span = self.pick("span", ["FY28-29", "FY28-FY29", "FY2028 to FY2029", "FY28/FY29"])
        where = self.pick("span is in", [None, "the header", "a title", "the name"], 0.8)
        if where == "the header":
            self.titles["figure"] += f" {span}"
        elif where == "a title":
            self.above.append(f"Manual plan, {span}")
        elif where == "the name":
            self.name = f"manual_totals {span.replace('/', '-')}"

    def read(self, extract):
        rows = extract.manual_totals
        return added_up(((r.language, r.fiscal_year), r.instructor_years) for r in rows)


class Classes(Outfit):
    """A table of sections. A row starts as a class of one to three, with 8 to 10 in each."""

    def a_class(self, language, course, week):
        dice, length = self.dice((language, course, week)), self.courses[language, course][0]
        sections = dice.randint(1, 3)
        return {
            "language": language,
            "course": course,
            "length": length,
            "start": MONDAYS[week],
            "end": MONDAYS[week + length - 1] + TO_FRIDAY,
            "sections": sections,
            "students": sections * dice.randint(8, 10),
        }

    def count(self):
        """Shows the sections in one of the ways that a row may stand for them."""
        ways = ["students", "both", "section", "numbered class", "listed classes", "service"]
        way = self.pick("a row is", [None, *ways, "service columns", "student"], 0.6)
        if way in (None, "both"):
            self.show("sections", "Sections", "# Sections", "No. of Classes", "Secs", "# of Secs")
            self.figures.append("sections")
        if way == "section":
            self.each(students=lambda row: row["students"] // row["sections"])
            self.rows = [dict(row) for row in self.rows for _ in range(row["sections"])]
        if way in ("section", "numbered class", "listed classes"):
            self.number_classes(is_listed=way == "listed classes")
        is_optional = way in ("section", "listed classes")
        if way and (not is_optional or self.wears("students too", 0.5)):
            self.show("students", "Students", "Enrolled", "Seats", "# of Students", "Enrollment")
            self.figures.append("students")
        if way in ("service", "student") and self.wears("class numbers", 0.4):
            self.number_classes(is_listed=False)
        if way == "service":
            self.row_for_each("students", self.pick("service", ["Service", "Agency"]), SERVICES)
        elif way == "service columns":
            self.in_parts("students", [SERVICES, ("Officers", "Enlisted")])
        elif way == "student":
            self.roster("students", STUDENT_ROSTERS)
        return way

    def number_classes(self, is_listed):
        self.show("number", "Class", "Class No", "Class #", "Class ID")
        form = self.pick("class form", ["27-{:03}", "{:03}", "1{:02}"])
        joint = self.pick("joint", [" & ", ", ", "/", " and "]) if is_listed else ""
        for at, row in enumerate(self.rows):
            numbers = range(3 * at + 1, 3 * at + 1 + (row["sections"] if is_listed else 1))
            row["number"] = joint.join(map(form.format, numbers))

    def timing(self, shown):
        if "start" in shown:
            self.start_column()
        if "end" in shown:
            self.end_column()
        if "range" in shown:
            self.range_column()
        if "length" in shown:
            self.length_column()

    def start_column(self):
        self.show("start", "Start Date", "Start", "Class Start", "Convene Date", "Week Starting")

    def end_column(self):
        self.show("end", "Grad Date", "Graduation", "End Date", "Projected Grad", "Ends")

    def range_column(self):
        joint = self.pick("range", [" - ", " to ", " \u2013 "])
        self.show("dates", "Dates", "Class Dates")
        self.each(dates=lambda row: self.day(row["start"]) + joint + self.day(row["end"]))

    def add_struck_row(self, wordings):
        if status := self.struck_row(wordings):
            last = self.rows[-1]
            later = {key: day + 3 * WEEK for key, day in last.items() if isinstance(day, date)}
            self.rows.append(last | later | {"status": status, "is struck": True})


class Carryover(Classes):
    names = ("carryover", "Carry-over", "In Session")
    banner = "Classes under way"
    timings = (
        *("left", "end", "start end", "start length", "length done", "done left", "end length"),
        *("start left", "end left", "range", "start end length done left", "length current"),
        "start",
    )

    def dress(self):
        for (language, course), (length, *_) in self.courses.items():
            taken = {row["left"] for row in self.rows if row["language"] == language}
            free = [left for left in range(2, length - 5) if left not in taken]
            chosen = self.dice((language, course)).sample(free, 2)
            for left in chosen[: self.pick("classes", [1, 2])]:
                row = self.a_class(language, course, FIRST + left - length)
                self.rows.append(row | {"left": left, "done": length - left})
        facts = added_up(((row["language"], row["left"]), row["sections"]) for row in self.rows)
        timing = self.pick("timing", self.timings, 0.9).split()
        self.show("language", "Language", "Lang")
        if timing == ["start"] or self.wears("course column", 0.5):
            self.show("course", "Course", "Course Title")
        self.as_of()
        way = self.count()
        self.timing(timing)
        if "end" in timing and not {"left", "length"} & {*timing}:
            pairs = [("Grad Date", "Revised Grad Date"), ("Original End", "New End")]
            pairs += [("Scheduled Graduation", "Extended To"), ("End Date", "Adjusted End Date")]
            self.rival("end", pairs, lambda day: day - 4 * WEEK, 0.5)
        elif way == "students":
            pairs = [("Students Started", "Students Now"), ("Seats", "Currently Enrolled")]
            self.rival("students", pairs, lambda count: count + 10)
        self.add_struck_row([("In session", "Cancelled")])
        return facts

    def as_of(self):
        """The report was made some weeks before the plan, and its counts are of that day."""
        places = [None, "As of {}", "Status as at {}", "Report date: {}", "a column", "the name"]
        if not (where := self.pick("as of", places, 0.3)):
            return
        weeks = self.dice("age").randint(3, 5)
        day = MONDAYS[FIRST - weeks]
        self.each(left=lambda row: row["left"] + weeks, done=lambda row: row["done"] - weeks)
        if where == "a column":
            self.titles["as of"] = "As of"
            self.each(**{"as of": lambda _: day})
        elif where == "the name":
            self.name = f"carryover as of {day}"
        else:
            self.above.append(where.format(self.day(day)))

    def timing(self, shown):
        super().timing(shown)
        if "done" in shown:
            self.show("done", "Weeks Completed", "Wks Done", "Weeks Elapsed")
        if "current" in shown:
            self.show("current", "Current Week", "Week of Training")
            self.each(current=lambda row: row["done"] + 1)
        if "left" in shown:
            self.show("left", "Weeks Remaining", "Wks Left", "Weeks to Go", "Remaining (wks)")
            if self.wears("part weeks", 0.15):
                self.each(left=lambda row: round(row["left"] - 0.4, 1))

    def read(self, extract):
        rows = (row for row in extract.carryover if row.weeks_remaining)
        return added_up(((row.language, row.weeks_remaining), row.sections) for row in rows)


class Manual(Classes):
    names = ("manual_schedule", "Master Schedule", "Class Schedule")
    banner = "Schedule of classes"
    weeks = 96  # of the plan, in which a class may start
    date_rivals = (("Start Date", "Revised Start Date"), ("Original Start", "New Start"))
    count_rivals = (("Sections", "Revised Sections"), ("Original Sections", "Adjusted Sections"))
    statuses = (("Scheduled", "Cancelled"), ("Firm", "Deleted"))

    def dress(self):
        for language, course in self.courses:
            weeks = self.dice((language, course)).sample(range(FIRST, FIRST + self.weeks, 4), 3)
            for week in sorted(weeks[: self.pick("classes", [1, 2, 3], 0.8)]):
                self.rows.append(self.a_class(language, course, week + len(language) % 2))
        facts = {
            (row["language"], row["course"], row["start"], row["length"]): row["sections"]
            for row in self.rows
        }
        self.show("language", "Language", "Lang")
        if "courses" in self.habits or not self.wears("no course column", 0.2):
            self.show("course", "Course", "Course Title")
        timings = ["start end", "start length", "start end length", "end length", "range"]
        timing = self.pick("timing", ["start", *timings, "grid", "year"], 0.6).split()
        if timing == ["grid"]:
            self.grid()
            return facts
        if self.wears("midweek starts", 0.15):
            self.each(start=lambda row: row["start"] + timedelta(days=2))
        self.timing(timing)
        way = self.count()
        if timing == ["start"]:
            self.rival("start", self.date_rivals, lambda day: day - WEEK, 0.5)
        if way is None:
            self.rival("sections", self.count_rivals, lambda count: count + 1, 0.4)
        self.add_struck_row(self.statuses)
        return facts

    def timing(self, shown):
        if "year" in shown:
            form = self.pick("day form", ["%d-%b", "%b %d", "%m/%d"])
            self.show("year", "FY", "Fiscal Year")
            self.each(year=lambda row: fiscal_year(row["start"]))
            self.each(start=lambda row: row["start"].strftime(form))
            years = {row["year"] for row in self.rows}
            if len(years) == 1 and self.wears("year in the title", 0.6):
                del self.titles["year"]
                self.above.append(f"Starts in FY{years.pop()}")
            self.start_column()
        super().timing(shown)

    def grid(self):
        self.titles |= {"start": "", "sections": ""}
        mark = self.pick("grid mark", [None, "X", "x", "\u2713"], 0.4)
        if not mark:
            self.across("start", "sections", lambda day: day)
            return
        del self.titles["start"], self.titles["sections"]
        self.titles |= {day: day for day in sorted(row["start"] for row in self.rows)}
        self.rows = [
            row | {row["start"]: mark} for row in self.rows for _ in range(row["sections"])
        ]

    def read(self, extract):
        pairs = []
        for row in getattr(extract, self.names[0]):
            length = row.length_weeks or self.courses.get((row.language, row.course), [None])[0]
            pairs.append(((row.language, row.course, row.monday, length), row.sections))
        return added_up(pairs)


class Actuals(Manual):
    names = ("actual_starts", "Actuals", "Actual Starts")
    banner = "Start tracker"
    weeks = 24
    date_rivals = (
        *(("Planned Start", "Actual Start"), ("Scheduled", "Started"), ("Start Date", "Actual")),
        *(("Sched Start Date", "Act Start Date"), ("Start", "Date Convened")),
        ("Start Date", "Revised Start Date"),
    )
    count_rivals = (
        *(("Sections Planned", "Sections Started"), ("Sections", "Actual Sections")),
        *(("Scheduled Sections", "Sections Formed"), ("Sections", "Revised Sections")),
    )
    statuses = (("Started", "Planned"), ("In session", "Cancelled"), ("Started", "Not started"))


WARDROBES = {
    each.names[0]: each for each in (Requirements, Carryover, Staff, Manual, Totals, Actuals)
}
