"""What an office does about time out of class and the limit on hiring."""

from copy import deepcopy
from datetime import timedelta

from tests.laws.actions import (
    action,
    any_language,
    ask,
    change_the_payroll,
    correctable,
    lengths_in,
    master_is_current,
    one_in,
    planned_by_osi,
    publish_or_leave,
    recorded_weeks,
    replan_and_publish,
    this_year,
    time_passes,
    without,
    write_rule,
)
from tests.laws.papers import Absence, Rule
from tests.laws.weeks import WEEK, mondays, weeks_left, weeks_taught, year_of

# The last value of each lifts the rule.
WEEKS_OUT = [4, 2.5, 8, 12.3, 20, 0]
WEEKS_BETWEEN = [2, 1, 3, 4, 0]
AWAY = [2, 1, 3, 0]
MOST_HIRED = [2, 0, 1, 4, None]
DRAWS = {
    "weeks_out_of_class": WEEKS_OUT,
    "weeks_between_sections": WEEKS_BETWEEN,
    "away": AWAY,
    "max_hires": MOST_HIRED,
}


def sure_rule(seed):
    """The rule that this seed's office has from the start, so that a few seeds cover them all."""
    return [*DRAWS, "weeks_between_sections", None][seed % 6]


def add_first_rules(office, dice, sure):
    for setting, values in DRAWS.items():
        if setting == sure or (sure and one_in(dice, 3)):
            office.papers.rules[a_rule(office, dice, setting)] = dice.choice(values[:-1])


def a_rule(office, dice, setting):
    """For one language, or for all."""
    language = None if one_in(dice, 3) else any_language(office, dice)
    return Rule(setting, language, an_absence(office, dice) if setting == "away" else None)


def an_absence(office, dice):
    """It may have begun before anyone wrote it down, and may run on into another year."""
    year = dice.choice([this_year(office), this_year(office), office.papers.years[-1]])
    first = dice.choice(mondays(year))
    last = first + dice.choice([8, 0, 3, 20, 40]) * WEEK
    return Absence(first, last, dice.choice(["lent out", "", "leave"]))


def a_change(office, dice):
    """A rule is set, changed or lifted. An absence that is known mostly gets another number."""
    rules, setting = office.papers.rules | office.master.rules, dice.choice(list(DRAWS))
    known = [
        rule
        for rule in rules
        if rule.setting == setting
        if setting != "away" or year_of(rule.item.last) >= this_year(office)
    ]
    if not known or one_in(dice, 3):
        return a_rule(office, dice, setting), dice.choice(DRAWS[setting][:-1])
    rule = dice.choice(known)
    if rule.subject is None and one_in(dice, 4):
        rule = rule._replace(subject=any_language(office, dice))
    lifted = DRAWS[setting][-1]
    others = [value for value in DRAWS[setting] if value != rules.get(rule, "unset")]
    return rule, lifted if lifted in others and one_in(dice, 4) else dice.choice(others)


@action(10)
def change_a_staffing_rule(office, dice):
    write_rule(office, dice, *a_change(office, dice))
    if one_in(dice, 2):
        time_passes(office, dice)
        replan_and_publish(office, dice)


@action(6, when=master_is_current)
def ask_about_a_staffing_rule(office, dice):
    ask(office, dice, dict([a_change(office, dice)]), {})


def has_only_its_plan(office):
    return planned_by_osi(office) and not office.waiting


@action(4, when=lambda office: year_of(office.today) in office.papers.years)
def replan_twice_in_a_day(office, dice):
    """With the payroll given, so that those who have left differ from those still to be hired."""
    time_passes(office, dice)
    change_the_payroll(office, dice, this_year(office))
    write_rule(office, dice, a_rule(office, dice, "weeks_out_of_class"), dice.choice(WEEKS_OUT))
    replan_and_publish(office, dice)
    if has_only_its_plan(office):
        office.say("re-plans from the master schedule's own extract")
        office.replan(office.master.papers)


# Delays that the weeks between sections make up for


def weeks_to_spare(office, section):
    return len(office.master.weeks_of(section).between)


def short_slips(office):
    """Each start of this year with a later week of it, up to which its team has weeks to spare."""
    master, recorded = office.master, recorded_weeks(office) | set(office.master.papers.facts)
    return [
        (section, week)
        for section in master.sections
        if section.course and section.monday >= master.since
        for week in weeks_taught(section.monday, 1 + weeks_to_spare(office, section), master.closed)
        if section.monday < week
        if year_of(section.monday) == year_of(week + timedelta(days=1)) == this_year(office)
        if not {(section.course, section.monday), (section.course, week)} & recorded
    ]


def may_run_longer(office):
    return [
        section
        for section in correctable(office)
        if weeks_left(section, office.today, office.master.closed)
        if weeks_to_spare(office, section)
    ]


@action(10, when=lambda office: has_only_its_plan(office) and short_slips(office))
def replan_after_a_short_slip(office, dice):
    section, week = dice.choice(short_slips(office)[:8])
    office.today = max(office.today, week + timedelta(days=1))
    facts = {
        (section.course, section.monday): without(office, section),
        (section.course, week): [*lengths_in(office, section.course, week), section.length],
    }
    replan_with_only(office, dice, "slipped", facts)


@action(8, when=lambda office: has_only_its_plan(office) and may_run_longer(office))
def replan_after_a_short_overrun(office, dice):
    section = dice.choice(may_run_longer(office))
    length = section.length + dice.randint(1, weeks_to_spare(office, section))
    facts = {(section.course, section.monday): [*without(office, section), length]}
    replan_with_only(office, dice, "runs longer", facts)


def replan_with_only(office, dice, what, facts):
    """From the master schedule's own extract, so that the delay is the only change."""
    papers = deepcopy(office.master.papers)
    facts = {week: tuple(lengths) for week, lengths in facts.items()}
    if facts.keys().isdisjoint(papers.facts) and one_in(dice, 2):
        office.say(f"enters only that a section {what}, and re-plans: {facts}")
        office.enter(facts, {})
    else:
        office.say(f"writes only that a section {what}, and re-plans: {facts}")
        papers.facts |= facts
    publish_or_leave(office, dice, office.replan(papers))
