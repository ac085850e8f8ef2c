"""The one schema of `settings.yaml` and of scenario files.

A setting's default, limits, label and help stand here and nowhere else. The template, the forms
and the comparison of inputs read them through `model.setting_info`.
"""

from typing import Annotated, Literal, Self

from pydantic import AfterValidator, Field, model_validator

from model import limits
from model.dated_settings import Absences, ClosedWeeks
from model.dated_settings import DateRange as DateRange
from model.names import share
from model.reading_settings import ReadingSettings
from model.setting_types import (
    Day,
    Dollars,
    Headcount,
    Length,
    MonthDay,
    Name,
    Number,
    Priority,
    Region,
    Schema,
    SectionCount,
    Sections,
    WeeksInTenths,
    Weights,
    Whole,
    Year,
    about,
)
from model.working_days import USUAL_REGION

Stage = Literal["osi1", "pairs", "osi2", "stability", "osi3", "osi4"]
Effort = Literal["quick", "default", "prove"]
Aim = Literal["horizon", "lasting"]
UnmetDemand = Literal["refuse", "least"]

# Each run stores these two, and the views and sentences read them from there.
WEEKS_IN_A_YEAR = 50  # less any weeks out of class, the instructor-weeks in a year of work left
ASSUMED_TURNOVER_PRICE = 0.25  # of hiring or letting go one person, in years; it is not measured
_ASSUMED = (
    f"If it is left empty, OSI assumes {share(ASSUMED_TURNOVER_PRICE)} of an instructor-year's "
    "cost."
)


def _no_repeats(stages: tuple[Stage, ...]) -> tuple[Stage, ...]:
    if len(set(stages)) < len(stages):
        raise ValueError("name each stage once")
    return stages


class YearWeights(Schema):
    """Years past the end of a list weigh 1."""

    osi2: Weights = (100, 10, 1)
    osi3: Weights = (100, 10, 1)
    osi4: Weights = (100, 10, 1)


class SectionRules(Schema):
    """Set at the top level, for a language or for a course. The narrowest wins."""

    section_size: Annotated[
        Whole,
        Field(ge=1, le=limits.MAX_SECTION_SIZE),
        about("Students in a section", "The most students in a section."),
    ] = 10
    team_size: Annotated[
        Whole,
        Field(ge=1, le=limits.MAX_TEAM_SIZE),
        about("Team size", "The instructors of a section."),
    ] = 2
    half_sections: Annotated[
        bool,
        about("Half sections", "Whether a remainder of half a section or less gets half a team."),
    ] = False
    max_starts_per_week: Annotated[
        SectionCount,
        about("Starts a week", "The most sections of one course that start in one week."),
    ] = 3
    priority: Annotated[
        Priority,
        about("Priority", "What a student-week weighs, where some demand must be left out."),
    ] = 1


class CourseSettings(SectionRules):
    length_weeks: Annotated[
        Length | None, about("Length in weeks", "Teaching weeks, in place of the extract's.")
    ] = None
    barred: Annotated[
        tuple[DateRange, ...], about("Barred weeks", "Dates on which the course may not start.")
    ] = ()
    pinned: Annotated[
        dict[Day, Annotated[Whole, Field(ge=0, le=limits.MAX_SECTIONS)]],
        about("Pinned starts", "At least so many sections start in the week."),
    ] = {}
    max_weeks_between_starts: Annotated[
        Length | None,
        about("Most weeks between starts", "The most teaching weeks from one start to the next."),
    ] = None
    back_to_back: Annotated[
        bool, about("Back-to-back pairs", "Prefer two sections in a row from one team.")
    ] = False


class LanguageRules(SectionRules):
    """Set at the top level or for a language."""

    instructor_year_cost: Annotated[
        Dollars, about("Cost of an instructor-year", "Dollars for one instructor for one year.")
    ] = 64_700
    goal: Annotated[
        Aim,
        about(
            "Goal",
            "horizon counts the staff of the plan's years alone. lasting also pays for the work "
            "left after them, and for hiring and letting go.",
        ),
    ] = "horizon"
    hiring_cost: Annotated[
        Dollars | None, about("Cost of hiring", f"Dollars to hire one instructor. {_ASSUMED}")
    ] = None
    letting_go_cost: Annotated[
        Dollars | None, about("Cost of letting go", f"Dollars to let one instructor go. {_ASSUMED}")
    ] = None
    max_let_go: Annotated[
        Headcount | None,
        about(
            "Most let go in a year",
            "The most instructors that a language may lose from one year to the next. "
            "0 means no lay-offs.",
        ),
    ] = None
    max_hires: Annotated[
        Headcount | None,
        about(
            "Most hired in a year",
            "The most instructors that a language may gain from one year to the next. "
            "0 means no growth.",
        ),
    ] = None
    weeks_out_of_class: Annotated[
        WeeksInTenths,
        Field(le=limits.MAX_WEEKS_OUT),
        about(
            "Weeks out of class",
            "Weeks a year, on average, in which an instructor is not in class, besides the "
            "break: for leave, training and preparation.",
        ),
    ] = 0
    weeks_between_sections: Annotated[
        Whole,
        Field(ge=0, le=limits.MAX_WEEKS_OUT),
        about(
            "Weeks between sections",
            "Teaching weeks for which a team is kept free after a section ends. They count as "
            "time out of class.",
        ),
    ] = 0
    away: Annotated[
        Absences,
        about(
            "Away",
            "Instructors who are paid but cannot teach, as {first: YYYY-MM-DD, last: YYYY-MM-DD, "
            "instructors: 3, reason: 'lent out'}, with commas between several.",
        ),
    ] = ()
    fiscal_year_start: Annotated[
        MonthDay, about("Fiscal year start", "The day on which a fiscal year opens, as MM-DD.")
    ] = "10-01"
    break_weeks: Annotated[
        Whole, Field(ge=0, le=4), about("Break weeks", "The weeks of the December break.")
    ] = 2
    no_start_from: Annotated[
        MonthDay | None,
        about("No start from", "The first day of the season with no starts, as MM-DD."),
    ] = "11-17"
    no_start_until: Annotated[
        MonthDay, about("No start until", "The last day of the season with no starts, as MM-DD.")
    ] = "12-31"
    weeks_after_break: Annotated[
        Whole,
        Field(ge=0, le=12),
        about(
            "Weeks after break", "No section that spans the break ends in so many weeks after it."
        ),
    ] = 2
    closed_weeks: Annotated[
        ClosedWeeks,
        about(
            "Closed weeks",
            "Weeks with no teaching, with commas between: a day as YYYY-MM-DD, or a range as "
            "YYYY-MM-DD to YYYY-MM-DD.",
        ),
    ] = ()
    stages: Annotated[
        tuple[Stage, ...],
        Field(min_length=1),
        AfterValidator(_no_repeats),
        about("Stages", "What the plan aims at, most important first."),
    ] = ("osi1", "osi2", "osi3", "osi4")
    year_weights: Annotated[
        YearWeights, about("Year weights", "How much each year counts in a goal.")
    ] = YearWeights()
    extra_instructor_years: Annotated[
        Headcount, about("Extra instructor-years", "Allowed above the fewest, to steady the staff.")
    ] = 0
    max_instructors: Annotated[
        dict[Year, Headcount | None], about("Staff cap", "The most instructors in a fiscal year.")
    ] = {}
    fixed_instructors: Annotated[
        dict[Year, Headcount | None],
        about("Fixed staff", "Exactly so many instructors in a fiscal year."),
    ] = {}
    unmet_demand: Annotated[
        UnmetDemand,
        about(
            "Unmet demand",
            "Where the limits do not let all demand be taught, refuse gives no plan, and least "
            "leaves out the fewest student-weeks.",
        ),
    ] = "refuse"
    look_ahead_years: Annotated[
        Whole,
        Field(ge=0, le=limits.MAX_LOOK_AHEAD_YEARS),
        about("Look-ahead years", "Further years to plan, repeating the last year's demand."),
    ] = 0
    freeze_weeks: Annotated[
        Whole,
        Field(ge=0, le=520),
        about("Freeze weeks", "In a re-plan, no start leaves or enters the next so many weeks."),
    ] = 4
    stability_first: Annotated[
        bool, about("Published starts first", "In a re-plan, moving few starts outranks all else.")
    ] = False
    effort: Annotated[Effort, about("Effort", "How long the search goes on.")] = "default"
    time_limit_seconds: Annotated[
        Annotated[Number, Field(gt=0)] | None,
        about("Time limit in seconds", "The safety net on each stage."),
    ] = None


Renames = dict[Name, Name | None]  # the old name and the new; none says that it has ended


class LanguageSettings(LanguageRules):
    renamed: Renames = {}
    courses: dict[Name, CourseSettings] = {}


class DemandChange(Schema):
    """Language, course and fiscal year narrow the match. A length adds a new course."""

    language: Name | None = None
    course: Name | None = None
    fiscal_year: Year | None = None
    scale: Annotated[Number, Field(le=1_000)] | None = None
    students: Annotated[Whole, Field(ge=0, le=limits.MAX_STUDENTS)] | None = None
    sections: Sections | None = None
    drop: bool = False
    length_weeks: Length | None = None
    in_place_of: Sections | None = None  # re-plans keep the change while the extract asks for this

    @model_validator(mode="after")
    def _one_action(self) -> Self:
        amounts = (self.scale, self.students, self.sections)
        if sum(amount is not None for amount in amounts) + self.drop != 1:
            raise ValueError("give exactly one of scale, students, sections and drop")
        return self


class InstituteRules(Schema):
    """Set at the top level alone."""

    max_total_instructors: Annotated[
        dict[Year, Headcount | None],
        about("Ceiling", "The most instructors in a fiscal year, in all languages together."),
    ] = {}
    holidays: Annotated[
        Region,
        about(
            "Public holidays",
            "Whose holidays set a class's first and last working day: a country such as US, one "
            "with a subdivision such as US-CA, or none. They change no plan.",
        ),
    ] = USUAL_REGION

    @property
    def ceiling(self) -> dict[int, int]:
        return {y: n for y, n in sorted(self.max_total_instructors.items()) if n is not None}


class Settings(ReadingSettings, InstituteRules, LanguageRules):
    name: Name | None = None
    synthetic: bool = False
    demand: tuple[DemandChange, ...] = ()
    renamed: Renames = {}
    languages: dict[Name, LanguageSettings] = {}
