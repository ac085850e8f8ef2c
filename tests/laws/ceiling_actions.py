"""What an office does about a ceiling on its whole staff, and about demand that is left out."""

import math

from tests.laws import books as bookkeeping
from tests.laws.actions import (
    action,
    any_course,
    any_language,
    ask,
    drawn_move,
    master_is_current,
    one_in,
    other_than_now,
    publish_or_leave,
    replan_and_publish,
    this_year,
    time_passes,
    to_come,
)
from tests.laws.papers import CEILING, Rule
from tests.laws.staffing_actions import has_only_its_plan
from tests.laws.weeks import open_weeks, teaching_weeks, year_of

PRIORITIES = [3, 0.5, 10, 1]
LEAST = {Rule("unmet_demand"): "least"}


def cuts_at_once(seed):
    """Whether this seed's office halves its last year's staff as soon as it has a plan."""
    return seed % 6 in (1, 5)


def add_a_first_ceiling(office, dice):
    """With no plan to go by, it is near the staff that an even load would need."""
    books, year = bookkeeping.first_books(office.papers, None), office.papers.years[-1]
    work = sum(
        books.to_start([], course, year) * books.length(course) * books.section(course, None).team
        for course in office.papers.language_of
    )
    even = math.ceil(work / len(teaching_weeks(year, books.closed)))
    office.papers.rules |= LEAST | {Rule(CEILING, None, year): even + dice.choice([0, -1, 2])}


def cut_deeply(office, dice):
    year = office.master.years[-1]
    ceiling = {Rule(CEILING, None, year): office.master.total_staff(year) // 2}
    no_floor = {rule: None for rule in office.master.rules if rule.setting == "max_let_go"}
    office.say(f"writes {LEAST | ceiling | no_floor}")
    office.papers.rules |= LEAST | ceiling | no_floor
    replan_and_publish(office, dice)


def a_ceiling(office, dice):
    """Mostly a little below the staff. In a year that has begun, those hired cannot be cut."""
    master, rules = office.master, {}
    years = range(this_year(office), min(master.years[-1], office.papers.years[-1]) + 1)
    for year in years if one_in(dice, 3) else years[-1:]:
        is_under_way = year <= year_of(office.today)
        changes = [0, 0, 0, 1, -1] if is_under_way else [-1, -2, -1, -3, -4, 0, 2]
        rules[Rule(CEILING, None, year)] = max(1, master.total_staff(year) + dice.choice(changes))
    return rules if one_in(dice, 5) else rules | a_leave_to_cut(office, dice)


def a_leave_to_cut(office, dice):
    return {Rule("unmet_demand", any_language(office, dice)): "least"} if one_in(dice, 4) else LEAST


def a_say_on_unmet_demand(office, dice):
    rule = Rule("unmet_demand", any_language(office, dice) if one_in(dice, 2) else None)
    return dict([other_than_now(office, dice, rule, ["least", "refuse"])])


def a_priority(office, dice):
    subject = any_course(office, dice) if one_in(dice, 2) else any_language(office, dice)
    return dict([other_than_now(office, dice, Rule("priority", subject), PRIORITIES)])


def no_ceiling(office, dice):
    years = [year for year in office.master.ceiling if year >= this_year(office)]
    return {Rule(CEILING, None, year): None for year in years}


def a_change(office, dice):
    if not no_ceiling(office, dice):
        return dice.choice([*6 * [a_ceiling], a_say_on_unmet_demand])(office, dice)
    draws = [a_ceiling, no_ceiling, a_priority, a_priority, a_say_on_unmet_demand]
    return dice.choice(draws)(office, dice)


@action(14, when=master_is_current)
def change_the_ceiling(office, dice):
    rules = a_change(office, dice)
    if one_in(dice, 3):
        office.say(f"enters {rules}")
        office.enter({}, rules)
    else:
        office.say(f"writes {rules}")
        office.papers.rules |= rules
    if not one_in(dice, 4):
        time_passes(office, dice)
        replan_and_publish(office, dice)


@action(10, when=master_is_current)
def ask_about_the_ceiling(office, dice):
    ask(office, dice, a_change(office, dice), {})


def is_held_down(office):
    return master_is_current(office) and (office.master.ceiling or office.master.unmet)


@action(10, when=lambda office: is_held_down(office) and has_only_its_plan(office))
def replan_a_cut_with_nothing_changed(office, dice):
    if one_in(dice, 2):
        time_passes(office, dice)
    office.say("re-plans from the master schedule's own extract")
    publish_or_leave(office, dice, office.replan(office.master.papers))


@action(14, when=lambda office: is_held_down(office) and to_come(office))
def edit_a_cut_by_hand(office, dice):
    """It puts back a section that was left out, cancels another like it, or moves any."""
    master, edits = office.master, [drawn_move(office, dice)]
    for course, year in master.unmet:
        if weeks := open_weeks(year, master.length(course), master.closed, office.today):
            edits.append((course, None, dice.choice(weeks)))
        mondays = [s.monday for s in to_come(office) if s.course == course]
        if mondays := [monday for monday in mondays if year_of(monday) == year]:
            edits.append((course, dice.choice(mondays), None))
    course, from_monday, to_monday = dice.choice(edits)
    repair = one_in(dice, 2)
    how = ", with a repair" if repair else ""
    office.say(f"edits {course} by hand, from {from_monday} to {to_monday}{how}")
    publish_or_leave(office, dice, office.edit(course, from_monday, to_monday, repair))
