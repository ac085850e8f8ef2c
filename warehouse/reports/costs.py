"""What a student costs, in words and tables."""

from collections.abc import Sequence

from model.names import counted
from warehouse.reports.figures import dollars, number
from warehouse.reports.tables import Columns, Table, table_of
from warehouse.views.costs import Costs, CourseCosts, LanguageCosts

NEARLY_EMPTY = 0.25  # of its seats
_MOST_NAMED = 4
METHOD = (
    "A language's payroll is shared among the instructor-weeks that it teaches in the plan's "
    "years, which gives the price of a week. A course costs every week of its sections that start "
    "in those years, even the weeks after them. Sections that were carried in are charged to no "
    "course, and their students are not counted. Students who are turned away are not counted."
)
COUNTED_AS_FULL = (
    "Where demand is given in sections, the students are not known. Those sections count as full, "
    "so their cost per student is the least that it can be."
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


def nearly_empty(courses: Sequence[CourseCosts]) -> str:
    """The courses that fill few of their seats, the dearest first. Empty if there are none."""
    few = [r for r in courses if r.seats_filled is not None and r.seats_filled <= NEARLY_EMPTY]
    if not few:
        return ""
    named = "; ".join(
        f"{row.course} ({row.language}), {counted(row.length_weeks, 'week')}, with "
        f"{counted(row.students, 'student')} in {number(row.seats)} seats"
        for row in few[:_MOST_NAMED]
    )
    more = f"; and {len(few) - _MOST_NAMED} more" if len(few) > _MOST_NAMED else ""
    return f"Nearly empty, with a quarter of the seats filled or fewer: {named}{more}."
