"""Every schedule of a few tiny languages, with any demand left out, by none of the model's code."""

import math
import random
from collections import Counter
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cache
from itertools import combinations_with_replacement, pairwise, product

from model.extract import CarryoverRow, Extract, RequirementRow, StaffRow
from model.settings import Settings
from tests.model.brute_force import FIRST_YEAR, mondays_of

WEEKS = 4  # that are taught in a year
HALF = Fraction(1, 2)
PRIORITIES = [None, None, None, 1, 2, 3, 0.5, 1.3, 0.07]
PRICES = [(0.25, 0.25), (0.25, 0.25), (0, 0), (0.5, 0.5), (0, 1), (1.5, 0.125)]


def exact(number):
    return Fraction(str(number))


def monday_of(week):
    return mondays_of(FIRST_YEAR + week // WEEKS)[week % WEEKS]


@dataclass(frozen=True)
class Course:
    name: str
    length: int
    demand: tuple  # by year
    in_students: bool = False
    team: int = 2
    size: int = 10
    halves: bool = False
    priority: float | None = None
    most_starts: int = 3
    wait: int | None = None
    pinned_week: int | None = None

    def students(self, year):
        return exact(self.demand[year]) * (1 if self.in_students else self.size)

    def sections(self, year):
        least = HALF if self.halves else 1
        return least * math.ceil(self.students(year) / self.size / least)

    def turned_away(self, year, taught):
        return max(0, math.ceil(self.students(year) - exact(taught) * self.size))

    def ways(self, year):
        """The sections by week, for any number of them up to the demand."""
        weeks, most = range(year * WEEKS, (year + 1) * WEEKS), self.sections(year)
        for count in range(int(most) + 1):
            halves = [None, *weeks] if self.halves and count < most else [None]
            for full, half in product(combinations_with_replacement(weeks, count), halves):
                yield Counter(full) + Counter({} if half is None else {half: HALF})

    def allows(self, starts):
        if any(n > self.most_starts for n in starts.values()):
            return False
        if self.pinned_week is not None and self.pinned_week not in starts:
            return False
        idle = {w for w in range(WEEKS * len(self.demand)) if self.demand[w // WEEKS]} - set(starts)
        return not (self.wait and any(idle >= set(range(w, w + self.wait)) for w in idle))

    def schedules(self):
        each_year = product(*(self.ways(year) for year in range(len(self.demand))))
        return list(filter(self.allows, (sum(ways, Counter()) for ways in each_year)))

    def taught(self, starts, year):
        return sum(n for week, n in starts.items() if week // WEEKS == year)


@dataclass(frozen=True)
class Option:
    staff: tuple
    loss: Fraction
    work_left: int
    cost: float


@dataclass(frozen=True)
class Language:
    name: str
    courses: tuple
    unmet_demand: str = "least"
    goal: str = "horizon"
    priority: float | None = None
    carried: tuple = ()  # the weeks remaining and the team of each section
    prior_staff: int | None = None
    caps: tuple = ()  # pairs of a year and its most instructors
    max_hires: int | None = None
    max_let_go: int | None = None
    between: int = 0
    weeks_out: float = 0
    prices: tuple = (0.25, 0.25)

    @property
    def years(self):
        return range(len(self.courses[0].demand))

    def loss(self, course, starts):
        away = sum(course.turned_away(year, course.taught(starts, year)) for year in self.years)
        return exact(course.priority or self.priority or 1) * course.length * away

    def blocks(self, course, starts):
        """The first week, the week after the last, and the instructors."""
        return [(w, w + course.length, math.ceil(n * course.team)) for w, n in starts.items()]

    def needs_and_work_left(self, blocks):
        end = WEEKS * len(self.years)
        held, taught, left = [0] * end, [0] * len(self.years), 0
        for first, after, instructors in (*blocks, *((0, *one) for one in self.carried)):
            for week in range(first, min(end, after + self.between)):
                held[week] += instructors
                taught[week // WEEKS] += instructors * (week < after)
            left += instructors * max(0, after - end)
        tenths = round(10 * (WEEKS - self.weeks_out))
        needs = (
            max(*held[year * WEEKS : (year + 1) * WEEKS], -(-10 * taught[year] // tenths))
            for year in self.years
        )
        return tuple(needs), left

    def changes(self, staff):
        return [now - was for was, now in pairwise((self.prior_staff, *staff)) if was is not None]

    def allows(self, staff):
        most_in = math.inf if self.max_hires is None else self.max_hires
        most_out = math.inf if self.max_let_go is None else self.max_let_go
        return all(staff[year] <= most for year, most in self.caps) and all(
            -most_out <= change <= most_in for change in self.changes(staff)
        )

    def cost(self, staff, work_left):
        if self.goal == "horizon":
            return sum(staff)
        hiring, letting_go = self.prices
        turnover = sum(hiring * max(0, n) + letting_go * max(0, -n) for n in self.changes(staff))
        return sum(staff) + turnover + work_left / (50 - self.weeks_out)

    def tolerance(self, least):
        teaching = sum(c.sections(self.years[-1]) * c.length * c.team for c in self.courses)
        return max(least, Fraction(teaching) / 50)

    def uncapped(self):
        return replace(self, caps=(), max_hires=None)


@cache
def options_of(language):
    """Each staff and loss that some schedule has, with the least work that it can leave."""
    each = [
        [(language.blocks(course, s), language.loss(course, s)) for s in course.schedules()]
        for course in language.courses
    ]
    by_needs, by_staff = {}, {}
    for chosen in product(*each):
        needs, left = language.needs_and_work_left([b for own, _ in chosen for b in own])
        key = needs, sum(loss for _, loss in chosen)
        by_needs[key] = min(left, by_needs.get(key, left))
    for (needs, loss), left in by_needs.items():
        most = max(language.prior_staff or 0, *needs)
        for staff in filter(language.allows, product(*(range(n, most + 1) for n in needs))):
            by_staff[staff, loss] = min(left, by_staff.get((staff, loss), left))
    return [Option(s, loss, left, language.cost(s, left)) for (s, loss), left in by_staff.items()]


def whole(language):
    return [option for option in options_of(language) if not option.loss]


def without_the_limits(language):
    """The best plans with no ceiling, and with no caps if they do not let all be taught."""
    options = whole(language) or whole(language.uncapped())
    least = min((option.cost for option in options), default=0)
    return [option for option in options if option.cost <= least + 1e-9]


def totals(choices, years):
    """For each total staff of those years, the least loss and then the least cost."""
    best = {(0,) * len(years): (0, 0)}
    for options in choices:
        own, before, best = {}, best, {}
        for option in options:
            staff, value = tuple(option.staff[y] for y in years), (option.loss, option.cost)
            own[staff] = min(value, own.get(staff, value))
        for (so_far, (loss, cost)), (staff, more) in product(before.items(), own.items()):
            total = tuple(map(sum, zip(so_far, staff, strict=True)))
            value = loss + more[0], cost + more[1]
            best[total] = min(value, best.get(total, value))
    return best


@dataclass(frozen=True)
class Case:
    languages: tuple
    ceiling: tuple = ()  # pairs of a year and its most instructors
    least_tolerance: int = 1

    def best_of(self, choices):
        """The least loss and its least cost within the ceiling. None if nothing is within it."""
        within = (
            value
            for staff, value in totals(choices, [year for year, _ in self.ceiling]).items()
            if all(n <= most for n, (_, most) in zip(staff, self.ceiling, strict=True))
        )
        return min(within, default=None)

    def most_work_left(self, language, otherwise):
        if language.goal == "horizon":
            return math.inf
        return otherwise[language.name] + language.tolerance(self.least_tolerance)

    def optimum(self, otherwise):
        """`otherwise` is the work that each language would leave without the limits."""
        return self.best_of(map(whole, self.languages)) or self.best_of(
            [
                option
                for option in (options_of if own.unmet_demand == "least" else whole)(own)
                if option.work_left <= self.most_work_left(own, otherwise)
            ]
            for own in self.languages
        )

    def staffs_for_everyone(self):
        return list(totals(map(whole, self.languages), [year for year, _ in self.ceiling]))

    def extract(self):
        rows = (
            RequirementRow(
                own.name,
                course.name,
                course.length,
                FIRST_YEAR + year,
                **{"students" if course.in_students else "sections": amount},
            )
            for own in self.languages
            for course in own.courses
            for year, amount in enumerate(course.demand)
        )
        carried = (
            CarryoverRow(own.name, 1, weeks, team_size=team)
            for own in self.languages
            for weeks, team in own.carried
        )
        staff = (
            StaffRow(own.name, FIRST_YEAR - 1, own.prior_staff)
            for own in self.languages
            if own.prior_staff is not None
        )
        return Extract(tuple(rows), tuple(carried), tuple(staff))

    def settings(self):
        years = range(FIRST_YEAR, FIRST_YEAR + len(self.languages[0].years))
        closed = [f"{mondays_of(year)[WEEKS]} to {mondays_of(year)[-1]}" for year in years]
        return Settings.model_validate(
            {
                "break_weeks": 0,
                "no_start_from": None,
                "closed_weeks": closed,
                "instructor_year_cost": 1_000,
                "max_total_instructors": {FIRST_YEAR + year: n for year, n in self.ceiling},
                "languages": {own.name: _language_settings(own) for own in self.languages},
            }
        )


def _given(**settings):
    return {name: value for name, value in settings.items() if value is not None}


def _language_settings(language):
    return _given(
        unmet_demand=language.unmet_demand,
        goal=language.goal,
        priority=language.priority,
        max_instructors={FIRST_YEAR + year: n for year, n in language.caps},
        max_hires=language.max_hires,
        max_let_go=language.max_let_go,
        weeks_between_sections=language.between,
        weeks_out_of_class=language.weeks_out,
        hiring_cost=1_000 * language.prices[0],
        letting_go_cost=1_000 * language.prices[1],
        courses={
            c.name: _given(
                team_size=c.team,
                section_size=c.size,
                half_sections=c.halves,
                priority=c.priority,
                max_starts_per_week=c.most_starts,
                max_weeks_between_starts=c.wait,
                pinned=None if c.pinned_week is None else {monday_of(c.pinned_week): 1},
            )
            for c in language.courses
        },
    )


def _sometimes(rng, chance, value, otherwise=None):
    return value if rng.random() < chance else otherwise


def _random_course(rng, name, years, team):
    size, halves, in_students = rng.choice([10, 6, 5, 3]), rng.random() < 0.3, rng.random() < 0.6
    amounts = [0, 0.5, 1, 1, 1.5, 2] if halves else [0, 1, 1, 2, 2, 3]
    demand = [rng.choice(amounts) for _ in range(years)]
    if in_students:
        demand = [n and max(1, int(n * size) - rng.randrange(size)) for n in demand]
    open_weeks = [week for week in range(WEEKS * years) if demand[week // WEEKS]]
    return Course(
        name,
        rng.randint(1, 6),
        tuple(demand),
        in_students,
        team or rng.randint(1, 3),
        size,
        halves,
        rng.choice(PRIORITIES),
        rng.choice([1, 2, 3, 3]),
        _sometimes(rng, 0.15, rng.randint(3, 6)),
        _sometimes(rng, 0.12, rng.choice(open_weeks or [None])),
    )


def _random_language(rng, name, years, goal, team, most_schedules):
    while True:
        courses = tuple(_random_course(rng, c, years, team) for c in rng.choice(["A", "AB", "AB"]))
        ways = math.prod(len(list(c.ways(year))) for c in courses for year in range(years))
        if not 20 <= ways <= most_schedules:
            continue
        language = Language(
            name,
            courses,
            rng.choice(["least", "least", "least", "refuse"]),
            goal or rng.choice(["horizon", "lasting"]),
            rng.choice(PRIORITIES),
            tuple(
                (rng.randint(1, 6), team or rng.randint(1, 3))
                for _ in range(rng.choice([0, 0, 1, 2]))
            ),
            _sometimes(rng, 0.6, rng.randint(1, 7)),
            max_let_go=_sometimes(rng, 0.15, rng.randint(0, 2)),
            between=_sometimes(rng, 0.2, rng.randint(1, 2), 0),
            weeks_out=_sometimes(rng, 0.2, rng.choice([0.5, 1, 1.7]), 0),
            prices=rng.choice(PRICES),
        )
        if whole(language):
            return language


def _limits_near(rng, usual, others):
    """For some years: a little below the usual staff, or another staff that teaches everything."""
    moved = [staff for staff in others if any(map(int.__lt__, staff, usual))]
    if moved and rng.random() < 0.4:
        most = [n + rng.choice([0, 0, 1]) for n in rng.choice(sorted(moved, key=sum)[:6])]
    else:
        most = [max(0, n - rng.choice([-1, 0, 1, 1, 2, 3, 4])) for n in usual]
    years = range(len(usual))
    return tuple((y, most[y]) for y in _sometimes(rng, 0.3, [rng.choice(years)], years))


def _capped(rng, language):
    if rng.random() < 0.4:
        language = replace(language, max_hires=rng.randint(0, 2))
        if rng.random() < 0.6:
            return language
    free = language.uncapped()
    others = [option.staff for option in whole(free)]
    return replace(language, caps=_limits_near(rng, without_the_limits(free)[0].staff, others))


def random_case_with_a_cap_that_cuts(seed):
    """Two languages, of which the first must leave demand out even with no ceiling."""
    rng = random.Random(f"cap {seed}")
    while True:
        case = random_case(rng.random(), 2)
        first = replace(_capped(rng, case.languages[0]), unmet_demand="least")
        if options_of(first) and not whole(first):
            break
    best = min(options_of(first), key=lambda option: (option.loss, option.cost))
    second, years = case.languages[1].uncapped(), first.years
    usual = [best.staff[y] + without_the_limits(second)[0].staff[y] for y in years]
    as_good = [option for option in options_of(first) if option.loss == best.loss]
    ceiling = _limits_near(rng, usual, list(totals([as_good, whole(second)], years)))
    return Case((first, second), ceiling, case.least_tolerance)


def random_case(seed, count):
    """One language is under its own caps. More are under a ceiling, and sometimes caps as well."""
    rng = random.Random(f"{count} languages {seed}")
    years = rng.choice([1, 2, 2, 2, 2, 3] if count <= 2 else [2])
    goal = rng.choice(["horizon", "horizon", "lasting", "lasting", "lasting", None])
    team = rng.choice([None, None, None, 2, 2, 3])
    most_schedules = 3_000 if count <= 2 else 400
    languages = [
        _random_language(rng, name, years, goal, team, most_schedules)
        for name in ["Alpha", "Beta", "Gamma", "Delta", "Epsilon"][:count]
    ]
    usual = [sum(without_the_limits(own)[0].staff[y] for own in languages) for y in range(years)]
    ceiling = _limits_near(rng, usual, list(totals(map(whole, languages), range(years))))
    return Case(
        tuple(_capped(rng, own) if rng.random() < 1 / count**2 else own for own in languages),
        ceiling if count > 1 else (),
        rng.choice([0, 1, 1, 3, 50]),
    )
