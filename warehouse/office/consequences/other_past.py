"""Where two runs disagree about what has started."""

from collections import defaultdict
from datetime import date

from warehouse.database import Database
from warehouse.office.consequences.run_contents import Aliases, RunContents, stored_contents

_Starts = dict[tuple[date, str], float]  # the sections of each week and course
_MOST_NAMED = 3


def disagreement(db: Database, run: RunContents, master: RunContents, aliases: Aliases) -> str:
    """A sentence on the starts before the later of the two dates, if they differ."""
    day = max(run.as_of or date.min, master.as_of or date.min)
    ours, theirs = (_past(db, one, day, master, aliases) for one in (run, master))
    differing = []
    for language, year in ours.keys() & theirs.keys():
        own, other = ours[language, year], theirs[language, year]
        differing += [
            (monday, language, course)
            for monday, course in own.keys() | other.keys()
            if own.get((monday, course)) != other.get((monday, course))
        ]
    if not differing:
        return ""
    named = [f"{language}: {course} on {monday}" for monday, language, course in sorted(differing)]
    if len(named) > _MOST_NAMED:
        named[_MOST_NAMED:] = [f"and {len(named) - _MOST_NAMED} more"]
    return (
        f"{run.title} disagrees with run {master.run_id} about what started before {day} "
        f"({'; '.join(named)})."
    )


def _past(
    db: Database, run: RunContents, day: date, master: RunContents, aliases: Aliases
) -> dict[tuple[str, int], _Starts]:
    """Each language's starts in each year before the day, under the master schedule's names.

    A run that has rolled to a new year takes the years before it from the runs that it builds on.
    """
    sources = [run]
    for record in run.lineage:
        reached = sources[-1].years[0]
        if reached > master.years[0] and record.first_year < reached:
            sources.append(stored_contents(db, record.run_id))
    past: dict[tuple[str, int], _Starts] = {}
    for source in reversed(sources):  # so that a later run has the last word on a year
        for language, starts in source.starts.items():
            name = aliases.language(language, master)
            past |= {(name, year): defaultdict(float) for year in source.years}
            courses = {c: aliases.course(language, c, master)[1] for c in source.courses(language)}
            for start in starts:
                if start.monday < day:
                    year = source.problems[language].year_of(start.monday)
                    past[name, year][start.monday, courses[start.course]] += start.sections
    return past
