"""What a student costs, and how full the classes are."""

from warehouse.views.row import LanguageRow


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


class LanguageCosts(Costs, view="language_costs"):
    payroll: float
