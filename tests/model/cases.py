"""Small made-up problems for the model's tests, and the real ones that ship with the project."""

from collections import Counter
from functools import cache
from pathlib import Path

from model.audit import audit, audit_teams
from model.calendar import CalendarRules
from model.desk.base import Base
from model.problem import Problem
from model.schedule import Schedule, Start
from model.settings import SectionRules
from model.solve.chain import solve_chain
from model.staffing import staffed
from model.teams import assign_teams
from warehouse.reading.extract import read_extract
from warehouse.request import plan_request

ROOT = Path(__file__).parents[2]
EXTRACTS = {
    "thesis": ROOT / "warehouse/samples/thesis",
    "institute": ROOT / "benchmarks/data/institute",
}
Y1, Y2, Y3, Y4 = 2028, 2029, 2030, 2031


@cache
def problems_of(extract):
    loaded = read_extract(EXTRACTS[extract])
    return {job.problem.language: job.problem for job in plan_request(loaded).jobs}


def monday(week, year=Y1):
    return CalendarRules().mondays(year)[week]


def short_years(weeks):
    """Every year teaches only its first few weeks, with no break and no closed season."""
    closed = [day for year in range(Y1, Y4 + 2) for day in CalendarRules().mondays(year)[weeks:]]
    return CalendarRules(break_weeks=0, no_start_from=None, closed_weeks=tuple(closed))


def tiny(*offerings, weeks=4, **fields):
    fields.setdefault("last_year", max((o.fiscal_year for o in offerings), default=Y1))
    fields.setdefault("calendar_rules", short_years(weeks))
    return Problem("Testish", Y1, offerings=offerings, **fields)


def start(offering, week, sections=1, paired=0):
    day = monday(week, offering.fiscal_year)
    return Start(day, offering.course, sections, offering.length_weeks, offering.team_size, paired)


def planned(problem):
    """The chain's outcome, which must be a plan that passes both audits."""
    return audited(problem, solve_chain(problem))


def audited(problem, outcome):
    assert outcome.status == "planned"
    assert audit(problem, outcome.schedule) == []
    assert audit_teams(problem, outcome.schedule, assign_teams(problem, outcome.schedule)) == []
    assert tuple(result.stage for result in outcome.stages) == problem.stages
    return outcome


def proven(problem):
    outcome = planned(problem)
    assert {result.status for result in outcome.stages} == {"optimal"}
    return outcome


def staff(outcome):
    return list(outcome.schedule.staff.values())


def objectives(outcome):
    return {result.stage: result.objective for result in outcome.stages}


def weeks_of(outcome, offering):
    """Sections by week of the year."""
    mondays = CalendarRules().mondays(offering.fiscal_year)
    return {
        mondays.index(s.monday): s.sections
        for s in outcome.schedule.starts
        if s.course == offering.course and s.monday in mondays
    }


def triples(problem, schedule):
    found = Counter()
    for s in schedule.starts:
        found[s.course, problem.year_of(s.monday)] += s.count // 3
    return found


def desk_of(problem, starts, staff=None):
    schedule = Schedule(tuple(starts), staff) if staff else staffed(problem, starts)
    return Base(problem, schedule, courses={"A": SectionRules()})
