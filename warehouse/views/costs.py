"""What a student costs, and how full the classes are."""

from warehouse.views.row import LanguageRow


class Demand(LanguageRow, view="demand"):
    course: str
    fiscal_year: int
    length_weeks: int
    sections: float
    team_size: int
    students: int | None  # None where demand is given in sections
    section_size: int | None  # None in runs of formats 1 and 2
    more_seats: float | None


class Costs(LanguageRow):
    """Of the sections that start in the plan's years."""

    sections: float
    seats: int
    students: int
    counted_as_full: bool  # some of its demand is given in sections
    instructor_weeks: int
    seats_filled: float | None
    cost: float
    cost_per_student: float | None


class CourseCosts(Costs, view="course_costs"):
    course: str
    length_weeks: int
    payroll_share: float


class CourseYearCosts(CourseCosts, view="course_year_costs"):
    fiscal_year: int


class LanguageCosts(Costs, view="language_costs"):
    payroll: float
