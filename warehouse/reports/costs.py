"""What a student costs, in words and tables."""

from collections.abc import Sequence

from warehouse.reports.figures import dollars, round_dollars
from warehouse.reports.tables import Columns, Table, table_of
from warehouse.views.costs import Costs, CourseCosts, CourseYearCosts, LanguageCosts

NEARLY_EMPTY = 0.25  # of its seats
METHOD = (
    "A language's payroll is shared among the instructor-weeks that it teaches in the plan's "
    "years, which gives the price of a week. A course costs every week of its sections that start "
    "in those years, even the weeks after them. Sections that were carried in are charged to no "
    "course, and their students are not counted. Students who are turned away are not counted."
)
COUNTED_AS_FULL = (
    "Where demand is given in sections, or was dropped after its classes began, the students are "
    "not known. Those sections count as full in the cost per student, which is then the least "
    "that it can be, and are left out of the seats filled."
)


def _per_student(row: Costs) -> str:
    if row.cost_per_student is None:
        return "no students"
    return f"{'at least ' if row.counted_as_full else ''}{dollars(row.cost_per_student)}"


_FIGURES: Columns[Costs] = {
    "Cost per student>": _per_student,
    "Seats filled>": lambda row: None if row.seats_filled is None else f"{row.seats_filled:.0%}",
    "Students>": lambda row: None if row.counted_as_full else row.students,
    "Seats>": lambda row: row.seats,
    "Sections>": lambda row: row.sections,
    "Cost>": lambda row: dollars(row.cost),
}


def by_language(rows: Sequence[LanguageCosts]) -> Table:
    columns: Columns[LanguageCosts] = {"Language": lambda row: row.language, **_FIGURES}
    return table_of(rows, columns)


def by_course(rows: Sequence[CourseCosts]) -> Table:
    columns: Columns[CourseCosts] = {
        "Language": lambda row: row.language,
        "Course": lambda row: row.course,
        "Weeks>": lambda row: row.length_weeks,
        **_FIGURES,
    }
    return table_of(rows, columns)


def dearest(languages: Sequence[LanguageCosts], courses: Sequence[CourseCosts]) -> str:
    """Both lists have the dearest first."""
    language = next((row for row in languages if row.students), None)
    course = next((row for row in courses if row.students), None)
    if language is None or course is None:
        return "No section of this plan has students."
    return (
        f"{language.language} costs most per student: {_per_student(language)}. The dearest "
        f"course is {course.course} ({course.language}), at {_per_student(course)}."
    )


def largest_payroll(languages: Sequence[LanguageCosts]) -> str:
    largest = max(languages, key=lambda row: row.payroll)
    return (
        f"{largest.language} has the largest payroll, at {round_dollars(largest.payroll)} in all."
    )


def nearly_empty(classes: Sequence[CourseYearCosts]) -> Table:
    """Year by year, since a fuller year would hide a class of one."""
    columns: Columns[CourseYearCosts] = {
        "Language": lambda row: row.language,
        "Course": lambda row: row.course,
        "Year": lambda row: f"FY{row.fiscal_year}",
        "Weeks>": lambda row: row.length_weeks,
        **_FIGURES,
    }
    few = (r for r in classes if r.seats_filled is not None and r.seats_filled <= NEARLY_EMPTY)
    return table_of(few, columns)
