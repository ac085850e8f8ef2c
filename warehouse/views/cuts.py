"""Demand that is left out, the staff that is cut, and the ceiling."""

from warehouse.views.row import LanguageRow, ViewRow


class UnmetDemand(LanguageRow, view="unmet"):
    course: str
    fiscal_year: int
    sections: float
    students: int
    length_weeks: int
    student_weeks: int
    counted_as_full: bool


class CutLanguage(LanguageRow, view="cuts"):
    staff_otherwise: list[int]
    staff: list[int]
    cut_instructor_years: int
    cut_dollars: float
    sections: float
    students: int
    student_weeks: int
    more_work_left: int | None
    most_work_left: int | None


class TeachesLess(LanguageRow, view="teaches_less"):
    first_cut: int | None
    cut_from: int | None
    cut_until: int | None
    why_no_saving: str


class CeilingYear(ViewRow, view="ceilings"):
    run_id: int
    fiscal_year: int
    ceiling: int
    instructors: int | None
    lowest: int | None
    lowest_is_proven: bool | None
    lowest_is_for_all: bool | None
    binds: bool | None  # None where the schedule was set by hand


class CutBounds(ViewRow, view="cut_bounds"):
    run_id: int
    loss: float
    loss_bound: float | None
    cost: float | None
    cost_bound: float | None
    loss_is_proven: bool
    proven: bool
