"""Where two runs disagree about what has started."""

from collections import defaultdict
from datetime import date

from model.load import still_taught
from warehouse.database import Database
from warehouse.office.consequences.run_contents import Aliases, RunContents, stored_contents

_Starts = dict[tuple[date, str, int, int], float]  # sections, by week, course, length and team
_MOST_NAMED = 3


def disagreement(db: Database, run: RunContents, master: RunContents, aliases: Aliases) -> str:
    """A sentence on the starts before the later of the two dates, if they differ."""
    day = max(run.as_of or date.min, master.as_of or date.min)
    sources = _sources(db, run, master)
    ours = _past(sources, day, master, aliases)
    theirs = _past(_sources(db, master, run), day, master, aliases)
    differing: set[tuple[date, str, str]] = set()
    for language, year in ours.keys() & theirs.keys():
        own, other = ours[language, year], theirs[language, year]
        unlike = (key for key in own.keys() | other.keys() if own.get(key) != other.get(key))
        differing |= {(monday, language, course) for monday, course, *_ in unlike}
    named = [f"{language}: {course} on {monday}" for monday, language, course in sorted(differing)]
    named += _other_carryover(sources[-1], master, aliases)
    if not named:
        return ""
    if len(named) > _MOST_NAMED:
        named[_MOST_NAMED:] = [f"and {len(named) - _MOST_NAMED} more"]
    return (
        f"{run.title} disagrees with run {master.run_id} about what started before {day} "
        f"({'; '.join(named)})."
    )


def _sources(db: Database, run: RunContents, other: RunContents) -> list[RunContents]:
    """A run that has rolled to a new year takes the years before it from those it builds on."""
    sources = [run]
    for record in run.lineage:
        reached = sources[-1].years[0]
        if reached > other.years[0] and record.first_year < reached:
            sources.append(stored_contents(db, record.run_id))
    return sources


def _past(
    sources: list[RunContents], day: date, master: RunContents, aliases: Aliases
) -> dict[tuple[str, int], _Starts]:
    """Each language's starts in each year before the day, under the master schedule's names."""
    past: dict[tuple[str, int], _Starts] = {}
    for source in reversed(sources):  # so that a later run has the last word on a year
        for language, starts in source.starts.items():
            name = aliases.language(language, master)
            past |= {(name, year): defaultdict(float) for year in source.years}
            courses = {c: aliases.course(language, c, master)[1] for c in source.courses(language)}
            for start in starts:
                if start.monday < day:
                    year = source.problems[language].year_of(start.monday)
                    shape = start.length_weeks, start.team_size
                    past[name, year][start.monday, courses[start.course], *shape] += start.sections
    return past


def _other_carryover(run: RunContents, master: RunContents, aliases: Aliases) -> list[str]:
    """The languages whose carry-over into the master schedule's first year is not the same."""
    return [
        f"{name}: its carry-over"
        for language, problem in run.problems.items()
        if (theirs := master.problems.get(name := aliases.language(language, master)))
        and problem.first_year == theirs.first_year
        and still_taught(problem.carryover) != still_taught(theirs.carryover)
    ]
