"""Everything that an office can do.

To add an action, write a function of the office and the dice, and mark it with `@action`. If it
changes what the books should say, teach `books.py` that too. The actions on time out of class and
on hiring are in `staffing_actions.py`, and those on the ceiling in `ceiling_actions.py`.
"""

from collections.abc import Callable
from copy import deepcopy
from datetime import date, timedelta
from typing import NamedTuple

from tests.laws import books as bookkeeping
from tests.laws.office import in_brief
from tests.laws.papers import CEILING, IN_A_RANGE, PRICE, Papers, Rule
from tests.laws.weeks import (
    STARTS_A_WEEK,
    WEEK,
    by_week,
    first_day,
    first_monday,
    is_break,
    mondays,
    open_weeks,
    weeks_left,
    year_of,
)

ACTIONS_A_YEAR = 5  # after so many, the office moves on to the next year
OFFICES = [
    {"Basic": "Dutch"},
    {"Basic": "Dutch", "Refresher": "Dutch"},
    {"Basic": "Dutch", "Refresher": "Dutch"},
    {"Basic": "Dutch", "Intensive": "Greek"},
]
LENGTHS = [8, 16, 24, 30, 36, 47, 63]
STUDENTS = [20, 8, 15, 25, 30, 34, 40]
TEAMS = [2, 2, 1, 3]
SIZES = [10, 8, 12]
PRICES = [100_000, 80_000, 125_000, 150_000]


class Action(NamedTuple):
    do: Callable
    weight: int
    is_possible: Callable
    ends_the_year: bool


ACTIONS = []


def action(weight, when=lambda office: True, ends_the_year=False):
    def listed(function):
        ACTIONS.append(Action(function, weight, when, ends_the_year))
        return function

    return listed


def next_action(office, dice):
    year_is_over = office.actions_this_year >= ACTIONS_A_YEAR
    possible = [a for a in ACTIONS if a.ends_the_year == year_is_over and a.is_possible(office)]
    chosen = dice.choice([a for a in possible for _ in range(a.weight)])
    office.actions_this_year = 0 if year_is_over else office.actions_this_year + 1
    return chosen.do


def one_in(dice, count):
    return dice.randint(1, count) == count


def time_passes(office, dice):
    """Some weeks go by, within the fiscal year."""
    later = office.today + dice.choice([6, 0, 2, 9, 13, 13, 20, 26]) * WEEK
    later -= timedelta(days=later.weekday())
    later += timedelta(days=dice.choice([0, 0, 3]))
    last_day = first_day(this_year(office) + 1) - timedelta(days=1)
    office.today = max(office.today, min(later, last_day))


def this_year(office):
    return max(year_of(office.today), office.papers.years[0])


def covers_today(books, office):
    return this_year(office) <= books.years[-1]


def master_is_current(office):
    return covers_today(office.master, office)


def any_course(office, dice):
    return dice.choice(list(office.papers.language_of))


def any_language(office, dice):
    return dice.choice(office.papers.languages)


def publish_or_leave(office, dice, draft):
    if draft and one_in(dice, 6):
        office.say(f"leaves run {draft.run_id} as a draft")
        office.drafts.append(draft)
    elif draft:
        office.publish(draft)


# Taking up OSI


def adopt(office, dice, add_rules):
    """The first action of every office."""
    language_of, year = dice.choice(OFFICES), dice.randint(2008, 2014)
    languages = sorted(set(language_of.values()))
    is_kept = dice.randint(1, 5) > 3
    rules = {PRICE: dice.choice(PRICES), Rule("stability_first"): is_kept}
    rules[Rule("goal")] = "lasting" if one_in(dice, 4) else "horizon"
    for language in languages:
        rules[Rule("team_size", language)] = dice.choice(TEAMS)
        rules[Rule("section_size", language)] = dice.choice(SIZES)
        if one_in(dice, 6):
            rules[Rule("max_let_go", language)] = dice.randint(0, 2)
    office.papers = papers = Papers(
        years=range(year, year + 2),
        language_of=language_of,
        lengths={course: dice.choice(LENGTHS) for course in language_of},
        students={(c, y): dice.choice(STUDENTS) for c in language_of for y in (year, year + 1)},
        rules=rules,
        names={name: [name] for name in (*languages, *language_of)},
        payroll={(name, year - 1): dice.randint(2, 12) for name in languages if one_in(dice, 2)},
    )
    office.today = first_day(year) - 2 * WEEK
    is_dated = one_in(dice, 2)
    if is_dated:
        office.today = first_monday(year) + timedelta(days=dice.choice([79, 1, 28, 140]))
        papers.payroll |= {(n, year): dice.randint(2, 14) for n in languages if one_in(dice, 2)}
    add_rules(office, dice)
    plan_from_scratch(office, dice, office.today if is_dated else None, is_kept)


def plan_from_scratch(office, dice, as_of, is_kept):
    papers = office.papers
    papers.manual, papers.carryover, papers.facts = [], {}, {}
    papers.manual = drawn_schedule(dice, bookkeeping.first_books(papers, None), [], papers.years)
    if one_in(dice, 2):
        papers.carryover = drawn_carryover(office, dice)
    else:
        last_summer = mondays(papers.years[0] - 1)[-14:-3]
        papers.manual += [(course, dice.choice(last_summer)) for course in papers.language_of]
    office.say(f"plans from scratch:{papers}")
    plan = office.plan(as_of)
    if plan is None and office.master is None:
        office.say("lifts the limits on staff, and plans again")
        papers.rules |= {r: None for r in papers.rules if r.setting in ("max_hires", CEILING)}
        plan = office.plan(as_of)
    if plan is None:
        return
    office.first_plan = plan
    if is_kept:
        office.publish_manual(plan)
    elif not office.publish(plan):
        office.publish(plan, allow_stale=True)


def drawn_carryover(office, dice):
    return {name: (dice.randint(1, 2), dice.randint(2, 30)) for name in office.papers.languages}


def drawn_schedule(dice, books, started, years):
    """Starts for all who have no seat, bunched as a schedule made by hand is."""
    starts = []
    for course in books.papers.language_of:
        for year in years:
            weeks = open_weeks(year, books.length(course), books.closed, books.since)
            left = books.to_start(started, course, year)
            while left and weeks:
                count = min(left, dice.randint(1, STARTS_A_WEEK))
                starts += count * [(course, weeks.pop(dice.randrange(len(weeks))))]
                left -= count
    return starts


@action(1)
def plan_afresh(office, dice):
    year = this_year(office)
    set_the_years(office, dice, range(year, year + 2))
    lift_the_caps(office, ceiling_too=one_in(dice, 2))
    # The extract must say what has started, so every course has students and a written start.
    for key, students in office.papers.students.items():
        office.papers.students[key] = students or STUDENTS[0]
    plan_from_scratch(office, dice, office.today, is_kept=False)


@action(1, when=lambda office: covers_today(office.first_plan, office))
def publish_the_manual_schedule(office, dice):
    office.publish_manual(office.first_plan)


# Re-planning


@action(12)
def replan(office, dice):
    time_passes(office, dice)
    replan_and_publish(office, dice)


def replan_and_publish(office, dice):
    office.say("re-plans")
    draft = office.replan()
    if draft is None:
        office.say("takes out what may be in the way, and re-plans")
        office.papers.facts = {}
        for entry in office.waiting:
            office.withdraw(entry)
        draft = office.replan(scenario=lift_the_caps(office))
    publish_or_leave(office, dice, draft)
    if office.master is draft and one_in(dice, 2):
        office.papers.facts, office.papers.carryover = {}, {}  # they may stay or go


def lift_the_caps(office, ceiling_too=True):
    rules = office.master.rules | office.papers.rules
    caps = [rule for rule in rules if rule.setting == "max_instructors"]
    caps += [rule for rule in rules if rule.setting == CEILING and ceiling_too]
    lifted = {rule: None for rule in caps if rule.item >= this_year(office)}
    lifted |= {rule: None for rule in rules if rule.setting == "max_hires"}
    office.papers.rules |= lifted
    return lifted


def planned_by_osi(office):
    return office.master.kind in ("plan", "replan") and master_is_current(office)


@action(3, when=lambda office: planned_by_osi(office) and not office.waiting)
def replan_with_nothing_changed(office, dice):
    time_passes(office, dice)
    office.say("re-plans from the master schedule's own extract")
    if draft := office.replan(office.master.papers):
        office.drafts.append(draft)


@action(4, when=master_is_current)
def replan_with_no_file(office, dice):
    time_passes(office, dice)
    office.say("re-plans with no new file")
    publish_or_leave(office, dice, office.replan_with_no_file())


def set_the_years(office, dice, years):
    papers = office.papers
    papers.move_on_to(years, office.today)
    papers.manual = [row for row in papers.manual if year_of(row[1]) >= years[0]]
    for course in papers.language_of:
        for year in years:
            if (course, year) not in papers.students:
                same = papers.students.get((course, year - 1))
                is_same = same and not one_in(dice, 3)
                papers.students[course, year] = same if is_same else dice.choice(STUDENTS)


@action(9, ends_the_year=True)
def roll(office, dice):
    papers, year = office.papers, this_year(office) + 1
    office.today = first_day(year) + dice.choice([0, 0, 0, 2]) * WEEK
    first = year - 1 if one_in(dice, 3) else year
    last = year if one_in(dice, 4) else year + 1
    new_years = range(papers.years[-1] + 1, last + 1)
    set_the_years(office, dice, range(first, max(last, papers.years[-1]) + 1))
    for language in papers.languages:
        if not one_in(dice, 4):
            papers.payroll[language, year - 1] = drawn_payroll(office, dice, language, year - 1)
    if papers.manual and one_in(dice, 2):
        unplanned = bookkeeping.first_books(papers, None)
        papers.manual += drawn_schedule(dice, unplanned, [], new_years)
    office.say(f"rolls to FY{year}:{papers}")
    replan_and_publish(office, dice)


@action(1, ends_the_year=True)
def skip_a_year(office, dice):
    year = max(office.master.years[-1], office.papers.years[-1]) + 2
    office.today = first_day(year)
    set_the_years(office, dice, range(year, year + 2))
    office.papers.carryover, office.papers.facts = {}, {}
    office.say(f"skips FY{year - 1}, and re-plans with no carry-over")
    office.replan(office.papers)
    office.papers.carryover = drawn_carryover(office, dice)
    office.say(f"gives the carry-over:{office.papers}")
    replan_and_publish(office, dice)


# Changing the papers. The next re-plan takes these in.


@action(4)
def change_demand(office, dice):
    key = any_course(office, dice), dice.randint(this_year(office), office.papers.years[-1])
    office.papers.students[key] = dice.choice(STUDENTS)
    office.say(f"writes {office.papers.students[key]} students for {key}")


@action(3)
def change_a_length(office, dice):
    course = any_course(office, dice)
    office.papers.lengths[course] = max(4, office.papers.lengths[course] + dice.choice([1, -4, 9]))
    office.say(f"writes {office.papers.lengths[course]} weeks for {course}")


def write_rule(office, dice, rule, value):
    """In the extract's settings, or on the Office page."""
    if one_in(dice, 3):
        office.say(f"enters {rule} = {value}")
        office.enter({}, {rule: value})
    else:
        office.say(f"writes {rule} = {value}")
        office.papers.rules[rule] = value


def other_than_now(office, dice, rule, values):
    return rule, dice.choice([value for value in values if value != office.master.rules.get(rule)])


def a_team(office, dice):
    return other_than_now(office, dice, Rule("team_size", any_language(office, dice)), TEAMS)


def a_section_size(office, dice):
    return other_than_now(office, dice, Rule("section_size", any_language(office, dice)), SIZES)


def a_price(office, dice):
    return other_than_now(office, dice, PRICE, PRICES)


def a_length(office, dice):
    return Rule("length_weeks", any_course(office, dice)), dice.choice(LENGTHS)


def a_limit_on_letting_go(office, dice):
    rule = Rule("max_let_go", any_language(office, dice))
    return other_than_now(office, dice, rule, [0, 1, 2, None])


def a_cap(office, dice):
    last_year = min(office.master.years[-1], office.papers.years[-1])
    language, year = any_language(office, dice), dice.randint(this_year(office), last_year)
    cap = office.master.of[language].staff[year] + dice.choice([0, 0, 2, -1, -2])
    return Rule("max_instructors", language, year), max(1, cap)


def a_closed_week(office, dice):
    """Mostly one in which a section is to start, and before all one that was chosen by hand."""
    weeks = [week for week in mondays(this_year(office)) if not is_break(week)]
    if not one_in(dice, 3):
        placed = [monday for _, monday in office.master.placed]
        weeks = placed or [section.monday for section in to_come(office)][:3]
    weeks = [w for w in weeks if w >= office.today and year_of(w) in office.papers.years]
    return Rule(
        "closed_weeks", None, dice.choice(weeks or [first_monday(this_year(office) + 1)])
    ), 1


@action(3)
def change_a_team(office, dice):
    write_rule(office, dice, *a_team(office, dice))


@action(3)
def change_a_section_size(office, dice):
    write_rule(office, dice, *a_section_size(office, dice))


@action(3)
def change_the_price(office, dice):
    write_rule(office, dice, *a_price(office, dice))


@action(2)
def limit_letting_go(office, dice):
    write_rule(office, dice, *a_limit_on_letting_go(office, dice))


@action(4, when=master_is_current)
def cap_the_staff(office, dice):
    write_rule(office, dice, *a_cap(office, dice))


@action(3)
def close_a_week(office, dice):
    """The office re-plans before that week comes, and often at the last moment."""
    rule, value = a_closed_week(office, dice)
    if one_in(dice, 2) and year_of(rule.item - WEEK) == this_year(office):
        office.today = max(office.today, rule.item - WEEK)
    weeks = [rule.item]
    if one_in(dice, 3):
        following = (rule.item + n * WEEK for n in range(1, dice.randint(1, 3)))
        weeks += [week for week in following if year_of(week) == year_of(rule.item)]
        value = IN_A_RANGE
        office.tally["rule", "closed_weeks as a range"] += 1
    office.say(f"closes the weeks from {weeks[0]} through {weeks[-1]}")
    office.papers.rules |= {rule._replace(item=week): value for week in weeks}
    replan_and_publish(office, dice)


def drawn_payroll(office, dice, language, year):
    staff = office.master.of[language].staff.get(year, 6)
    return max(0, staff + dice.choice([0, 0, -2, -1, 1, 3]))


@action(4, when=lambda office: year_of(office.today) in office.papers.years)
def change_the_payroll(office, dice, year=None):
    language = any_language(office, dice)
    year = year or this_year(office) - dice.choice([0, 0, 1])
    office.papers.payroll[language, year] = count = drawn_payroll(office, dice, language, year)
    office.say(f"writes a payroll of {count} for {language} in FY{year}")


@action(3)
def rename(office, dice):
    papers = office.papers
    subject = dice.choice(list(papers.names))
    papers.names[subject].append(f"New {papers.name(subject)}")
    papers.manual_lags = one_in(dice, 2)
    lag = ", but not in the manual schedule" if papers.manual_lags else ""
    office.say(f"renames {subject} to {papers.name(subject)}{lag}")


@action(2, when=lambda office: office.papers.manual)
def drop_the_manual_schedule(office, dice):
    office.say("drops the manual schedule")
    office.papers.manual = []


@action(2)
def rewrite_the_manual_schedule(office, dice):
    time_passes(office, dice)
    papers = office.fitted_papers()
    books = bookkeeping.replanned(office.master, papers, office.today, office.waiting, {})
    started = [
        s for own in books.of.values() for s in (own.taught if own.manual is None else own.manual)
    ]
    papers.manual = [(s.course, s.monday) for s in started if not books.is_carried(s)]
    papers.manual += drawn_schedule(dice, books, started, papers.years)
    office.say(f"rewrites the manual schedule: {in_brief(papers.manual)}")
    replan_and_publish(office, dice)


# Recording what really started


def recorded_weeks(office):
    return {*office.papers.facts, *(week for entry in office.waiting for week in entry.facts)}


def correctable(office):
    """The started sections that the master schedule still lists, or carries."""
    master, recorded = office.master, recorded_weeks(office)
    opens = first_monday(master.years[0])
    return [
        s
        for s in master.sections
        if s.course and s.monday < office.today and weeks_left(s, opens, master.closed)
        if (s.course, s.monday) not in recorded
    ]


def lengths_in(office, course, monday):
    return [s.length for s in office.master.sections if (s.course, s.monday) == (course, monday)]


def without(office, section):
    lengths = lengths_in(office, section.course, section.monday)
    lengths.remove(section.length)
    return lengths


def weeks_just_gone(office, course):
    """Those since the master schedule's date, in which nothing of the course was to start."""
    master, taken = office.master, recorded_weeks(office) | set(by_week(office.master.sections))
    return [
        week
        for year in master.years
        for week in open_weeks(year, 1, master.closed, master.since)
        if week < office.today and (course, week) not in taken
    ]


def record(office, dice, what, facts):
    for week, lengths in facts.items():
        usual = set(lengths_in(office, *week)) or {office.master.length(week[0])}
        is_usual = len(usual) == 1 and set(lengths) == usual
        facts[week] = tuple(None if is_usual else length for length in lengths)
    if one_in(dice, 2):
        office.say(f"enters that a section {what}: {facts}")
        office.enter(facts, {})
    else:
        office.say(f"writes that a section {what}: {facts}")
        office.papers.facts |= facts


def recent(office):
    return [s for s in correctable(office) if not office.master.is_carried(s)]


@action(2, when=recent)
def record_a_start_that_did_not_happen(office, dice):
    section = dice.choice(recent(office))
    week = section.course, section.monday
    record(office, dice, "did not start", {week: without(office, section)})


def slips(office):
    return [
        (section, week)
        for section in recent(office)
        if section.monday >= office.master.since
        for week in weeks_just_gone(office, section.course)
        if section.monday < week <= section.monday + 3 * WEEK
        if year_of(week) == year_of(section.monday)
    ]


@action(2, when=lambda office: master_is_current(office) and to_come(office))
def record_a_start_that_slipped(office, dice):
    soon = to_come(office)[0].monday + 3 * WEEK
    if not slips(office) and year_of(soon) == this_year(office):
        office.today = soon
    if possible := slips(office):
        section, week = dice.choice(possible)
        facts = {(section.course, section.monday): without(office, section)}
        record(office, dice, "slipped", facts | {(section.course, week): [section.length]})


@action(2)
def record_an_unplanned_start(office, dice):
    time_passes(office, dice)
    course = any_course(office, dice)
    if weeks := weeks_just_gone(office, course):
        facts = {(course, dice.choice(weeks)): [office.master.length(course)]}
        record(office, dice, "was not planned", facts)


def running(office):
    return [s for s in correctable(office) if weeks_left(s, office.today, office.master.closed)]


@action(3, when=running)
def record_a_section_that_runs_longer(office, dice):
    section = dice.choice(running(office))
    lengths = [*without(office, section), section.length + dice.choice([2, 6, 12])]
    record(office, dice, "runs longer", {(section.course, section.monday): lengths})


@action(2, when=running)
def record_a_section_that_ended_early(office, dice):
    section = dice.choice(running(office))
    taught = section.length - weeks_left(section, office.today, office.master.closed)
    lengths = [*without(office, section), max(1, taught)]
    record(office, dice, "ended early", {(section.course, section.monday): lengths})


@action(1, when=lambda office: office.waiting)
def withdraw_an_entry(office, dice):
    office.withdraw(dice.choice(office.waiting))


# Deciding


@action(6, when=master_is_current)
def ask_a_what_if(office, dice):
    rules, students = {}, {}
    if one_in(dice, 4):
        key = any_course(office, dice), office.master.years[-1]
        if key not in office.master.by_hand:
            students[key] = dice.choice(STUDENTS)
    if not students:
        terms = [a_price, a_team, a_section_size, a_length]
        drawn = dice.choice([*terms, a_cap, a_limit_on_letting_go, a_closed_week])
        rules = dict([drawn(office, dice)])
    ask(office, dice, rules, students)


def ask(office, dice, rules, students):
    as_of = None
    if not one_in(dice, 3):
        time_passes(office, dice)
        as_of = office.today
    office.say(f"asks what if {rules or students}")
    publish_or_leave(office, dice, office.what_if(as_of, rules, students))


def to_come(office):
    sections = (s for s in office.master.sections if s.course and s.monday >= office.today)
    return sorted(sections, key=lambda section: section.monday)


def drawn_move(office, dice):
    """A course, the Monday of one of its starts to come, and another week if there is one."""
    master, section = office.master, dice.choice(to_come(office))
    weeks = open_weeks(year_of(section.monday), section.length, master.closed, office.today)
    weeks = [week for week in weeks if week != section.monday]
    return section.course, section.monday, dice.choice(weeks) if weeks else None


@action(6, when=to_come)
def edit_by_hand(office, dice):
    course, from_monday, to_monday = drawn_move(office, dice)
    kind = dice.choice(["move", "move", "move", "add", "cancel"])
    if kind == "cancel":
        to_monday = None
    elif kind == "add" and to_monday:
        from_monday = None
    office.say(f"edits {course} by hand, from {from_monday} to {to_monday}")
    publish_or_leave(office, dice, office.edit(course, from_monday, to_monday))


@action(2, when=lambda office: master_is_current(office) and to_come(office))
def replan_with_and_without_a_move(office, dice):
    """Two master schedules that differ only in a choice, so that the same re-plan has a twin."""
    master, move = office.master, drawn_move(office, dice)
    office.say(f"moves {move} by hand")
    moved = move[2] and office.edit(*move)
    if not (moved and office.publish(moved)):
        return
    time_passes(office, dice)
    office.say("re-plans, goes back, and re-plans again")
    papers = deepcopy(office.fitted_papers())
    twin = office.replan(papers)
    if office.publish(master):
        publish_or_leave(office, dice, office.replan(papers, twin=twin))


def current_drafts(office):
    return [draft for draft in office.drafts if covers_today(draft, office)]


@action(8, when=current_drafts)
def publish_a_draft(office, dice):
    draft = dice.choice(current_drafts(office))
    if not office.publish(draft) and one_in(dice, 2):
        office.publish(draft, allow_stale=True)


def earlier_masters(office):
    return [m for m in office.masters if m is not office.master and covers_today(m, office)]


@action(4, when=earlier_masters)
def go_back(office, dice):
    office.publish(dice.choice(earlier_masters(office)[-3:]))


@action(1, when=lambda office: office.master.as_of)
def replan_at_an_earlier_date(office, dice):
    office.say("re-plans at a date before the master schedule's")
    office.replan(office.master.papers, as_of=office.master.as_of - WEEK)


@action(1, when=to_come)
def move_a_start_into_the_break(office, dice):
    section = dice.choice(to_come(office))
    christmas = date(year_of(section.monday) - 1, 12, 25)
    office.say(f"moves {section.course} from {section.monday} into the break")
    office.edit(section.course, section.monday, christmas - timedelta(days=christmas.weekday()))
