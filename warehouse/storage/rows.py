"""One language's report as rows of the warehouse's tables."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import asdict

from pydantic import TypeAdapter

from model.books import Book, Books, last_year_written
from model.jobs import Job
from model.language_report import Estimate, Report
from model.load import Load, absences
from model.metrics import yearly_figures
from model.prepare.estimate import ToAdjust
from model.prepare.published import Counterpart
from model.problem import Problem
from model.result import FollowingYear
from model.schedule import ManualStart, Schedule, Start
from model.settings import ASSUMED_TURNOVER_PRICE
from model.staffing import taught_need
from model.teams import OutOfClass, Section, Timetable
from warehouse.database import Row
from warehouse.storage.cut_rows import TableRows as TableRows
from warehouse.storage.cut_rows import cut_rows

PROBLEM = TypeAdapter(Problem)
MANUAL_SCHEDULE = TypeAdapter(tuple[ManualStart, ...])
COUNTERPART = TypeAdapter(Counterpart)
BOOKS = TypeAdapter(Books)

# What `result_rows` fills. A language that a what-if leaves alone has these rows copied.
RESULT_TABLES = (
    "stage_results",
    "plans",
    "plan_years",
    "manual_year_totals",
    "starts",
    "weeks",
    "team_sections",
    "team_time_out",
    "findings",
    "changes",
    "estimates",
    "estimate_years",
    "estimate_changes",
    "book_years",
)


def input_rows(job: Job, status: str, explanation: str, reused_from: int | None) -> TableRows:
    language = {
        **_fields(job, "instructor_year_cost hiring_cost letting_go_cost"),
        **_fields(job, "former_names knows_carryover"),
        **_fields(job.problem, "goal weeks_in_a_year weeks_out_of_class weeks_between_sections"),
        "has_absences": any(absences(job.problem)),
        "status": status,
        "explanation": explanation,
        "reused_from": reused_from,
        "manual_left_out": job.manual.left_out,
        "manual_left_out_code": job.manual.why_left_out,
        "assumed_turnover_price": ASSUMED_TURNOVER_PRICE,
        "problem": PROBLEM.dump_json(job.problem).decode(),
        "last_manual_schedule": MANUAL_SCHEDULE.dump_json(job.manual.last_schedule).decode(),
        "books": BOOKS.dump_json(job.books, exclude_defaults=True).decode(),
    }
    yield "languages", language
    for plan, needs in (("model", job.books.corrected), ("manual", job.books.corrected_manual)):
        for year, need in needs.items():
            yield "corrected_years", {"plan": plan, "fiscal_year": year, "need": need}
    yield from _demand(job)
    if status == "planned":
        yield from cut_rows(job)
    yield from _notes(job.warnings, job.notes, on_schedule=False)


def _demand(job: Job) -> TableRows:
    enrolment = {(one.course, one.fiscal_year): one for one in job.enrolment}
    for offering in job.problem.offerings:
        if offering.fiscal_year in job.problem.horizon:
            row = _fields(offering, "course fiscal_year length_weeks sections team_size")
            if own := enrolment.get((offering.course, offering.fiscal_year)):
                row |= _fields(own, "students section_size more_seats")
            yield "demand", row


def _notes(warnings: Sequence[str], notes: Sequence[str], on_schedule: bool) -> TableRows:
    for note in (*warnings, *notes):
        yield "notes", {"note": note, "is_warning": note in warnings, "on_schedule": on_schedule}


def _fields(of: object, names: str) -> Row:
    """The columns that have the same names as the object's fields."""
    return {name: getattr(of, name) for name in names.split()}


def result_rows(report: Report) -> TableRows:
    outcome, manual = report.outcome, report.job.manual.plan
    for position, stage in enumerate(outcome.stages, start=1):
        yield "stage_results", {"position": position, **asdict(stage)}
    for change in report.changes:
        yield "changes", asdict(change)
    yield from _notes(report.warnings, report.notes, on_schedule=True)
    if outcome.schedule:
        yield from _book_years(report, outcome.schedule)
        teams = Timetable(report.teams, report.out_of_class)
        rows = _plan(report.job.problem, outcome.schedule, teams, outcome.following_year)
        for table, row in rows:
            extra = {"used_extra_years": outcome.used_extra_years} if table == "plans" else {}
            yield table, {"plan": "model", **row, **extra}
    if report.estimate and report.job.manual.to_adjust:
        yield from _estimate(report.job.manual.to_adjust, report.estimate)
    if manual is None:
        return
    if manual.schedule:
        teams = Timetable(report.manual_teams, report.manual_out_of_class)
        rows = _plan(manual.problem, manual.schedule, teams, report.manual_following_year)
    else:
        rows = iter([_totals(manual.instructor_years, manual.first_year_triple_starts)])
    yield from ((table, {"plan": "manual", **row}) for table, row in rows)
    for year, instructors in manual.staff_by_year.items():
        yield "manual_year_totals", {"fiscal_year": year, "instructors": instructors}
    for finding in manual.findings:
        yield "findings", asdict(finding)


def _book_years(report: Report, schedule: Schedule) -> TableRows:
    problem, manual = report.job.problem, report.manual_book
    taught, own = taught_need(problem, schedule.starts), Book(problem, schedule.starts)
    needs, written = report.manual_needs, report.job.manual.last_schedule
    is_kept = bool(written) and manual.agrees_through(last_year_written(problem, written), own)
    for year in problem.horizon:
        is_own = is_kept and manual.agrees_through(year, own)
        row = {
            "fiscal_year": year,
            "taught_instructors": taught[year],
            "manual_need": needs.get(year),
            "adopted_with": manual.adopted_with.get(year),
            "is_own_schedule": is_own and year not in problem.fixed_staff,
        }
        yield "book_years", row


def _estimate(task: ToAdjust, estimate: Estimate) -> TableRows:
    problem, following = task.problem, estimate.following_year
    years = yearly_figures(problem, estimate.schedule)
    counterpart = Counterpart(problem.carryover, problem.prior_staff, estimate.schedule)
    whole = {
        "carried_out_weeks": years[-1].carried_out_weeks,
        "following_year_staff": following and following.instructors,
        "counterpart": COUNTERPART.dump_json(counterpart).decode(),
        "taught_weeks": sum(year.taught_weeks for year in years),
        "paid_weeks": sum(year.instructors * year.teaching_weeks for year in years),
    }
    yield "estimates", whole
    repeated = {problem.year_of(start.monday) for start in task.repeated}
    for year in years:
        figures = _fields(year, "fiscal_year instructors hires fires")
        yield "estimate_years", {**figures, "is_repeated": year.fiscal_year in repeated}
    for change in estimate.adjustments:
        row = _fields(change, "course fiscal_year change from_date to_date sections")
        yield "estimate_changes", row


def _totals(
    instructor_years: float,
    triples: int | None,
    look_ahead_staff: list[int] | None = None,
    following: FollowingYear | None = None,
) -> tuple[str, Row]:
    return "plans", {
        "has_schedule": look_ahead_staff is not None,
        "instructor_years": instructor_years,
        "first_year_triple_starts": triples,
        "look_ahead_staff": look_ahead_staff or [],
        "following_year_staff": following and following.instructors,
        "following_year_proven": following and following.proven,
        "used_extra_years": None,
    }


def _plan(
    problem: Problem, schedule: Schedule, teams: Timetable, following: FollowingYear | None
) -> TableRows:
    years = yearly_figures(problem, schedule)
    ahead = [schedule.staff[year] for year in problem.years if year not in problem.horizon]
    charged = sum(year.charged_instructors for year in years)
    yield _totals(charged, years[0].triple_starts, ahead, following)
    for figures in years:
        yield "plan_years", asdict(figures)
    for start in schedule.starts:
        row = _fields(
            start, "course sections length_weeks team_size paired weeks_late weeks_longer"
        )
        row["fiscal_year"] = problem.year_of(start.monday)
        yield "starts", row | _dates(problem, start)
    yield from _weeks(problem, schedule)
    yield from _team_sections(problem, teams.sections)
    yield from _team_time_out(problem, teams.out_of_class)


def _dates(problem: Problem, taught: Start | Section | OutOfClass) -> Row:
    end_date = problem.calendar.end_date(taught.monday, taught.length_weeks)
    return {"start_date": taught.monday, "end_date": end_date}


def _weeks(problem: Problem, schedule: Schedule) -> TableRows:
    rules, load = problem.calendar_rules, Load(problem, schedule.starts)
    for year in problem.horizon:
        for monday in rules.mondays(year):
            if rules.is_teaching(monday):
                kind, week = "teaching", problem.calendar.week(monday)
                people: Row = {
                    "in_class": load.teaching[week],
                    "held": load.between_sections(week),
                    "away": load.away[week],
                }
            else:
                kind = "break" if rules.is_break(monday) else "closed"
                people = {"in_class": None, "held": 0, "away": 0}
            yield "weeks", {"monday": monday, "fiscal_year": year, "week_kind": kind, **people}


def _team_sections(problem: Problem, sections: Sequence[Section]) -> TableRows:
    within = [s for s in sections if problem.year_of(s.monday) in problem.horizon]
    for number, section in enumerate(within, start=1):
        row = _fields(section, "course paired") | _dates(problem, section)
        row["carried_over"] = section.carried is not None
        if section.carried and section.carried.start:
            row["start_date"] = section.carried.start.monday
        for team in _by_team(section):
            yield "team_sections", {**row, "section": number, **team}


def _team_time_out(problem: Problem, out_of_class: Sequence[OutOfClass]) -> TableRows:
    for out in out_of_class:
        if problem.year_of(out.monday) in problem.horizon:
            row = _fields(out, "kind reason") | _dates(problem, out)
            yield from (("team_time_out", row | team) for team in _by_team(out))


def _by_team(part: Section | OutOfClass) -> list[Row]:
    posts_of_team = defaultdict(list)
    for post, team in zip(part.posts, part.teams, strict=True):
        posts_of_team[team].append(post)
    return [{"team": team, "posts": posts} for team, posts in posts_of_team.items()]
