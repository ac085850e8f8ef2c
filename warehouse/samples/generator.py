"""A seeded, synthetic institute of 23 languages, with a rule-of-thumb manual schedule."""

import csv
import math
import random
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

from model.problem import Offering, Problem
from model.schedule import TRIPLE, Start
from model.staffing import staffed
from model.time_out import TimeOut

# The thesis's Table 1: courses, sections a year, and the shortest and longest course in weeks.
SHAPES = {
    "Russian": (8, 63, 2, 47),
    "Arabic": (8, 60, 2, 63),
    "Spanish": (6, 60, 2, 25),
    "Korean": (6, 35, 2, 63),
    "Chinese": (3, 17, 47, 63),
    "German": (7, 13, 2, 34),
    "French": (4, 10, 2, 25),
    "Czech": (6, 9, 2, 47),
    "Vietnamese": (5, 8, 2, 47),
    "Persian": (5, 8, 2, 47),
    "Polish": (5, 8, 2, 47),
    "Japanese": (6, 6, 2, 63),
    "Turkish": (6, 5, 2, 47),
    "Thai": (4, 5, 16, 47),
    "Italian": (5, 4, 2, 25),
    "Hebrew": (4, 4, 2, 47),
    "Ukrainian": (2, 3, 2, 47),
    "Tagalog": (5, 3, 2, 47),
    "Portuguese": (4, 3, 8, 25),
    "Dutch": (3, 2, 18, 25),
    "Greek": (4, 1, 16, 47),
    "Belorussian": (1, 1, 47, 47),
    "Serbo-Croatian": (1, 0, 12, 12),
}
LEVELS = (
    "Basic",
    "Intermediate",
    "Advanced",
    "Conversion",
    "Sustainment",
    "Gateway",
    "Refresher",
    "Survival",
)
USUAL_LENGTHS = (2, 4, 8, 12, 16, 18, 24, 25, 32, 36, 47, 50)
BASIC_SHARE = 0.78
SECTION_SIZE = 10
YEARS = 3
YEARS_OF_HISTORY = 2  # the longest course reaches the horizon from two years back
ASSUMED_TIME_OUT = TimeOut(weeks_out_of_class=4, weeks_between_sections=1)


def write_institute(
    folder: Path, first_year: int, seed: int = 1993, time_out: TimeOut = ASSUMED_TIME_OUT
) -> Path:
    """Writes the extract into `folder`. The manual schedule's early rows are its carry-over."""
    rng = random.Random(seed)
    years = range(first_year - YEARS_OF_HISTORY, first_year + YEARS)
    requirements: list[Sequence[object]] = []
    manual: list[Sequence[object]] = []
    staff: list[Sequence[object]] = []
    for language in SHAPES:
        students = dict(_demand(language, years, rng))
        problem = Problem(language, years[0], years[-1], tuple(students))
        problem = problem.with_time_out(time_out, ())
        starts = [start for offering in students for start in rule_of_thumb(problem, offering, rng)]
        requirements += [
            (language, offering.course, offering.length_weeks, offering.fiscal_year, count)
            for offering, count in students.items()
            if offering.fiscal_year >= first_year
        ]
        manual += [(language, s.course, s.monday, s.sections) for s in sorted(starts)]
        staff.append((language, first_year - 1, staffed(problem, starts).staff[first_year - 1]))

    folder.mkdir(parents=True, exist_ok=True)
    write_table(
        folder / "requirements.csv", "course length_weeks fiscal_year students", requirements
    )
    write_table(folder / "manual_schedule.csv", "course start_date sections", manual)
    write_table(folder / "staff.csv", "fiscal_year instructors", staff)
    (folder / "settings.yaml").write_text(
        f"# Made-up data from seed {seed}. Its savings are not a result.\nsynthetic: true\n"
        "goal: lasting\n"
        "# Assumptions: no office has measured these.\n"
        f"weeks_out_of_class: {time_out.weeks_out_of_class}\n"
        f"weeks_between_sections: {time_out.weeks_between_sections}\n"
    )
    return folder


def _demand(language: str, years: range, rng: random.Random) -> Iterator[tuple[Offering, int]]:
    courses, sections, shortest, longest = SHAPES[language]
    between = [length for length in USUAL_LENGTHS if shortest <= length < longest] or [longest]
    middle = sorted((rng.choice(between) for _ in range(courses - 2)), reverse=True)
    lengths = [longest, *middle, shortest][:courses]
    trend = rng.uniform(-0.06, 0.04)
    for level, length in zip(LEVELS, lengths, strict=False):
        share = 1 if courses == 1 else BASIC_SHARE
        if level != LEVELS[0]:
            share = (1 - BASIC_SHARE) / (courses - 1) * rng.uniform(0.3, 1.7)
        for year in years:
            drift = (1 + trend * (year - years[YEARS_OF_HISTORY])) * rng.uniform(0.9, 1.1)
            count = math.floor(sections * share * drift + rng.random())
            students = count and count * SECTION_SIZE - rng.randrange(SECTION_SIZE)
            yield Offering(f"{language} {level}", year, length, count), students


def rule_of_thumb(problem: Problem, offering: Offering, rng: random.Random) -> Iterator[Start]:
    """Threes where there are enough sections, evenly spaced through the year's open weeks."""
    count, weeks = int(offering.sections), problem.start_weeks(offering)
    together = TRIPLE if count >= 2 * TRIPLE else 1
    classes = [min(together, left) for left in range(count, 0, -together)]
    offset = rng.random()
    for number, sections in enumerate(classes):
        week = weeks[int((number + offset) * len(weeks) / len(classes))]
        yield Start(problem.calendar.monday(week), offering.course, sections, offering.length_weeks)


def write_table(path: Path, columns: str, rows: Iterable[Sequence[object]]) -> None:
    with path.open("w", newline="", encoding="utf-8") as file:
        csv.writer(file).writerows([["language", *columns.split()], *rows])
