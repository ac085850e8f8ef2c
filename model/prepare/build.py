"""From an extract and its settings to one frozen problem per language."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import fields, replace
from datetime import date

from model import limits
from model.books import Terms
from model.calendar import CalendarRules, monday_of
from model.extract import Extract, RequirementRow, StartRow
from model.faults import Fault, InputError
from model.names import counted, find_name, suggest
from model.prepare.demand import sections_needed
from model.prepare.overlay import for_course, for_language
from model.problem import Offering, Pin, Problem
from model.schedule import Start
from model.settings import ASSUMED_TURNOVER_PRICE, LanguageRules, LanguageSettings, Settings, Stage
from model.time_out import Absence

# A setting reaches the solver, and the comparison of inputs, through a field of its name.
TAKEN_AS_SET = tuple(
    field.name
    for field in fields(Problem)
    if field.name in LanguageRules.model_fields.keys() - {"stages", "year_weights", "away"}
)
CALENDAR_SETTINGS = tuple(
    field.name for field in fields(CalendarRules) if field.name in LanguageRules.model_fields
)


def build_problems(
    rows: Mapping[str, list[RequirementRow]], extract: Extract, settings: Settings
) -> dict[str, Problem]:
    """A problem for each language in `rows`, without its carry-over."""
    faults = [
        Fault(f"The settings name an unknown language, '{name}'.", suggest(name, rows))
        for name in settings.languages
        if not find_name(name, rows)
    ]
    problems = {}
    for language, own_rows in rows.items():
        rules = for_language(settings, language)
        problems[language] = language_problem(language, own_rows, extract, rules)
        faults += _faults_in(problems[language], rules)
    if faults:
        raise InputError(faults)
    return problems


def language_problem(
    language: str, rows: list[RequirementRow], extract: Extract, rules: LanguageSettings
) -> Problem:
    years = extract.years
    offerings = [_offering(row, rules) for row in rows]
    offerings += [
        replace(offering, fiscal_year=years[-1] + ahead)
        for offering in offerings
        if offering.fiscal_year == years[-1]
        for ahead in range(1, rules.look_ahead_years + 1)
    ]
    courses = {offering.course for offering in offerings}
    return Problem(
        language=language,
        first_year=years[0],
        last_year=years[-1],
        offerings=tuple(sorted(offerings)),
        calendar_rules=calendar_rules_of(rules),
        prior_staff=extract.payroll(language).get(years[0] - 1),
        max_staff={y: n for y, n in rules.max_instructors.items() if n is not None},
        fixed_staff={y: n for y, n in rules.fixed_instructors.items() if n is not None},
        pins=tuple(
            Pin(course, monday, count)
            for course in sorted(courses)
            for monday, count in sorted(_pinned_weeks(rules, course).items())
            if count
        ),
        away=_absences(rules),
        stages=_stages(rules, any(offering.back_to_back for offering in offerings)),
        year_weights=rules.year_weights.model_dump(),
        hiring_price=_price(rules.hiring_cost, rules),
        letting_go_price=_price(rules.letting_go_cost, rules),
        **{key: getattr(rules, key) for key in TAKEN_AS_SET},
    )


def calendar_rules_of(rules: LanguageSettings) -> CalendarRules:
    as_set = {name: getattr(rules, name) for name in CALENDAR_SETTINGS}
    closed = tuple(sorted({monday_of(day) for day in rules.closed_weeks}))
    return replace(CalendarRules(**as_set), closed_weeks=closed)


def _absences(rules: LanguageSettings) -> tuple[Absence, ...]:
    each = (
        Absence(monday_of(away.first), monday_of(away.last), away.instructors, away.reason)
        for away in rules.away
    )
    return tuple(sorted(absence for absence in each if absence.instructors))


def _price(dollars: float | None, rules: LanguageSettings) -> float:
    """A price in instructor-years. Where it changes no plan, it changes no problem either."""
    if dollars is None or rules.goal != "lasting" or not rules.instructor_year_cost:
        return ASSUMED_TURNOVER_PRICE
    return dollars / rules.instructor_year_cost


def _offering(row: RequirementRow, rules: LanguageSettings) -> Offering:
    course = for_course(rules, row.course)
    return Offering(
        course=row.course,
        fiscal_year=row.fiscal_year,
        length_weeks=course.length_weeks or row.length_weeks,
        sections=sections_needed(row, course),
        team_size=course.team_size,
        max_starts_per_week=course.max_starts_per_week,
        barred=tuple(sorted({monday for dates in course.barred for monday in dates.mondays()})),
        back_to_back=course.back_to_back,
        max_weeks_between_starts=course.max_weeks_between_starts,
    )


def _pinned_weeks(rules: LanguageSettings, course: str) -> dict[date, int]:
    """The pins by Monday. Of two in one week the later wins, so a scenario can lift a pin."""
    return {monday_of(day): count for day, count in for_course(rules, course).pinned.items()}


def _stages(rules: LanguageSettings, wants_pairs: bool) -> tuple[Stage, ...]:
    stages: list[Stage] = [s for s in rules.stages if s != "stability"]
    if wants_pairs and "pairs" not in stages:
        stages.insert(stages.index("osi1") + 1 if "osi1" in stages else 0, "pairs")
    return tuple(stages) or ("osi1",)


def start_from_row(row: StartRow, problem: Problem) -> Start | None:
    """The row's start. None if neither the row nor the requirements give its length."""
    year = problem.year_of(row.monday)
    known = [offering for offering in problem.offerings if offering.course == row.course]
    nearest = min(known, key=lambda offering: abs(offering.fiscal_year - year), default=None)
    if nearest and nearest.fiscal_year == year:
        length: int | None = nearest.length_weeks
    else:
        length = row.length_weeks or (nearest.length_weeks if nearest else None)
    if length is None:
        return None
    team = nearest.team_size if nearest else problem.team_size
    return Start(row.monday, row.course, row.sections, length, team, source=str(row.place))


def starts_from_rows(rows: Iterable[StartRow], problem: Problem, facts_before: date) -> list[Start]:
    """Leaves out a row of unknown length, but refuses it if it is a fact."""
    starts, faults = [], []
    for row in rows:
        if start := start_from_row(row, problem):
            starts.append(start)
        elif row.monday < facts_before:
            faults.append(length_unknown(row))
    if faults:
        raise InputError(faults)
    return starts


def length_unknown(row: StartRow) -> Fault:
    return Fault(
        f"'{row.course}' is not among {row.language}'s requirements, so its length is unknown.",
        "Correct the course's name, or give its length in a length_weeks column.",
        row.place,
    )


def terms_of(problem: Problem, rules: LanguageSettings) -> tuple[Terms, ...]:
    """How each course is taught under these rules."""
    courses = {offering.course for offering in problem.offerings}
    sizes = {course: for_course(rules, course).section_size for course in courses}
    return tuple(
        Terms(o.course, o.fiscal_year, o.length_weeks, o.team_size, sizes[o.course])
        for o in problem.offerings
        if o.fiscal_year in problem.horizon
    )


def _faults_in(problem: Problem, rules: LanguageSettings) -> Iterator[Fault]:
    language, years = problem.language, problem.years
    courses = {offering.course for offering in problem.offerings}
    span = f"FY{years[0]} to FY{years[-1]}"
    for name in rules.courses:
        if not find_name(name, courses):
            yield Fault(
                f"The settings name an unknown {language} course, '{name}'.", suggest(name, courses)
            )
    for year in (*problem.max_staff, *problem.fixed_staff):
        if year not in years:
            yield Fault(f"A staff limit is set for FY{year}, outside the plan.", f"Use {span}.")
    for year, fixed in problem.fixed_staff.items():
        if fixed > problem.max_staff.get(year, fixed):
            yield Fault(
                f"{language}'s FY{year} staff is fixed at {fixed} but capped at "
                f"{problem.max_staff[year]}.",
                "Remove one of fixed_instructors and max_instructors.",
            )
    for pin in problem.pins:
        if problem.year_of(pin.monday) not in years:
            yield Fault(
                f"{pin.course} is pinned to {pin.monday}, outside the plan.",
                f"Use a date in {span}.",
            )
    for offering in problem.offerings:
        if offering.sections > limits.MAX_SECTIONS:
            yield Fault(
                f"{offering.course} comes to {counted(offering.sections, 'section')} in "
                f"FY{offering.fiscal_year}; the limit is {limits.MAX_SECTIONS:,}.",
                "Check the demand and the section size.",
            )
    for year in years:
        weeks = len(problem.calendar.weeks(year))
        if not weeks:
            yield Fault(f"Every week of FY{year} is closed.", "Check closed_weeks.")
        elif weeks <= problem.weeks_out_of_class:
            yield Fault(
                f"FY{year} has {counted(weeks, 'teaching week')}, so with "
                f"{problem.weeks_out_of_class:g} out of class nobody could teach {language}.",
                "Lower weeks_out_of_class, or check closed_weeks.",
            )
