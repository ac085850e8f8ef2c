"""The questions that the what-if form can ask. Each draws its fields and gives a scenario part."""

from collections.abc import Callable
from typing import get_args

import streamlit as st

from dashboard.common import cutting
from dashboard.common.blocks import day
from dashboard.common.fields import Fields, ScenarioPart
from model import limits
from model.dated_settings import away_identity
from model.names import counted
from model.setting_info import SETTINGS
from model.settings import ASSUMED_TURNOVER_PRICE, Aim, Stage
from warehouse.reports.goals import GOALS
from warehouse.reports.time_in_class import ALLOW_WEEKS_OUT

_STAGES: list[Stage] = ["osi1", "osi2", "osi3", "osi4"]


def _amount(f: Fields) -> tuple[str, int]:
    unit = f.next().selectbox("Counted in", ("sections", "students"))
    return unit, f.whole("How many", 1, 0, limits.MAX_STUDENTS)


def set_demand(f: Fields) -> ScenarioPart:
    course, year, (unit, amount) = f.course(), f.year(), _amount(f)
    return f.demand(course, year, f"{amount} {unit}", **{unit: amount})


def scale_demand(f: Fields) -> ScenarioPart:
    course, year = f.course(or_all=True), f.year(or_all=True)
    percent = f.whole("Change in per cent", 10, -100, 1000)
    sentence, scale = f"demand {percent:+}%", (100 + percent) / 100
    if course is None and f.next().checkbox("For every language"):
        where = f"Every language, {f'FY{year}' if year else 'every year'}"
        return ScenarioPart(
            f"{where}: {sentence}", {"demand": [{"fiscal_year": year, "scale": scale}]}
        )
    return f.demand(course, year, sentence, scale=scale)


def add_course(f: Fields) -> ScenarioPart:
    language = f.next().text_input("In this language, or type a new one", f.language)
    course = f.next().text_input("New course", "New course")
    length = f.setting("length_weeks", 12)
    unit, amount = _amount(f)
    change = {"language": language, "course": course, "length_weeks": length, unit: amount}
    sentence = f"{language}: add {course}, {length} weeks, {amount} {unit} a year"
    return ScenarioPart(sentence, {"demand": [change]})


def drop(f: Fields) -> ScenarioPart:
    return f.demand(f.course(or_all=True), f.year(or_all=True), "dropped", drop=True)


def _staff_limit(setting: str, words: str) -> Callable[[Fields], ScenarioPart]:
    def ask(f: Fields) -> ScenarioPart:
        year = f.year()
        staff = f.whole("Instructors", f.staff.get(year or 0, 0), 0, limits.MAX_INSTRUCTORS)
        return f.for_language(
            f"{words} {staff} instructors in FY{year}", **{setting: {year: staff}}
        )

    return ask


def _language_number(key: str, usual: int) -> Callable[[Fields], ScenarioPart]:
    def ask(f: Fields) -> ScenarioPart:
        value = f.setting(key, usual)
        return f.for_all_or_one(f"{SETTINGS[key].words}: {value}", **{key: value})

    return ask


def _course_number(key: str, usual: int, or_all: bool = True) -> Callable[[Fields], ScenarioPart]:
    def ask(f: Fields) -> ScenarioPart:
        course, value = f.course(or_all), f.setting(key, usual)
        return f.for_course(course, f"{SETTINGS[key].words}: {value}", **{key: value})

    return ask


def half_sections(f: Fields) -> ScenarioPart:
    return f.for_course(f.course(or_all=True), "half sections allowed", half_sections=True)


def back_to_back(f: Fields) -> ScenarioPart:
    return f.for_course(f.course(), "back-to-back pairs preferred", back_to_back=True)


def close_week(f: Fields) -> ScenarioPart:
    closed = f.date("Any day of the week")
    return f.for_all_or_one(f"no teaching in the week of {day(closed)}", closed_weeks=[closed])


def close_weeks(f: Fields) -> ScenarioPart:
    first, last = f.date("From"), f.date("To")
    sentence = f"no teaching in the weeks from {day(first)} to {day(last)}"
    return f.for_all_or_one(sentence, closed_weeks=[{"first": first, "last": last}])


def weeks_out(f: Fields) -> ScenarioPart:
    info = SETTINGS["weeks_out_of_class"]
    least, most = float(info.least or 0), float(info.most or 0)
    typed = f.next().number_input(info.label, least, most, 4.0, 0.5, "%.1f", help=info.help)
    weeks = round(typed, 1)
    sentence = f"{counted(weeks, 'week')} a year out of class"
    return f.for_all_or_one(sentence, weeks_out_of_class=weeks)


def away(f: Fields) -> ScenarioPart:
    first, last = f.date("From"), f.date("To")
    count = f.whole("Instructors away in all", 1, 0, limits.MAX_INSTRUCTORS)
    reason = f.next().text_input("Reason", max_chars=200, placeholder="Such as: lent out").strip()
    sentence = f"{counted(count, 'instructor')} away from {day(first)} to {day(last)}"
    absence = {"first": first, "last": last, "instructors": count, "reason": reason}
    if reason:
        sentence += f" ({reason})"
    same = (a.instructors for a in f.away if a.identity == away_identity(first, last, reason))
    if (before := next(same, 0)) and before != count:
        sentence += f", in place of the {before} with those weeks and that reason"
    return f.for_language(sentence, away=[absence])


def bar(f: Fields) -> ScenarioPart:
    course, first, last = f.course(), f.date("From"), f.date("To")
    sentence = f"no start from {day(first)} to {day(last)}"
    return f.for_course(course, sentence, barred=[{"first": first, "last": last}])


def pin(f: Fields) -> ScenarioPart:
    course, when = f.course(), f.date("Any day of the week")
    count = f.whole("Sections", 1, 1, limits.MAX_SECTIONS)
    return f.for_course(
        course, f"{count} to start in the week of {day(when)}", pinned={when: count}
    )


def goals(f: Fields) -> ScenarioPart:
    label = "Goals, most important first"
    chosen = st.multiselect(label, _STAGES, _STAGES, format_func=GOALS.__getitem__)
    sentence = ", then ".join(GOALS[stage].lower() for stage in chosen)
    return f.for_all_or_one(f"goals: {sentence}", stages=chosen)


def weights(f: Fields) -> ScenarioPart:
    stage = st.selectbox("Goal", _STAGES[1:], format_func=GOALS.__getitem__)
    years = f.problem.years
    chosen = [
        column.number_input(f"Weight of FY{year}", 0, 10_000, f.problem.weight(stage, year))
        for column, year in zip(st.columns(len(years)), years, strict=True)
    ]
    sentence = f"{GOALS[stage].lower()}, years weighted {', '.join(map(str, chosen))}"
    return f.for_all_or_one(sentence, year_weights={stage: chosen})


def cost(f: Fields) -> ScenarioPart:
    amount = f.setting("instructor_year_cost", round(f.year_cost))
    return f.for_all_or_one(f"an instructor-year costs ${amount:,}", instructor_year_cost=amount)


def goal(f: Fields) -> ScenarioPart:
    info, aims = SETTINGS["goal"], get_args(Aim)
    other = next(index for index, aim in enumerate(aims) if aim != f.problem.goal)
    chosen = f.next().selectbox(info.label, aims, other, help=info.help)
    return f.for_all_or_one(f"goal: {chosen}", goal=chosen)


def turnover_costs(f: Fields) -> ScenarioPart:
    assumed = round(ASSUMED_TURNOVER_PRICE * f.year_cost)
    hire, let_go = f.setting("hiring_cost", assumed), f.setting("letting_go_cost", assumed)
    sentence = f"hiring one costs ${hire:,}, and letting one go ${let_go:,}"
    return f.for_all_or_one(sentence, hiring_cost=hire, letting_go_cost=let_go)


def no_start_season(f: Fields) -> ScenarioPart:
    rules = f.problem.calendar_rules
    now = {"no_start_from": rules.no_start_from or "", "no_start_until": rules.no_start_until}
    first, last = (
        f.next().text_input(SETTINGS[key].label, value, help=SETTINGS[key].help).strip()
        for key, value in now.items()
    )
    sentence = f"no start from {first} to {last}" if first else "no season without starts"
    return f.for_all_or_one(sentence, no_start_from=first or None, no_start_until=last)


def stability_first(f: Fields) -> ScenarioPart:
    return f.for_all_or_one("keeping published starts comes first", stability_first=True)


REPLAN_QUESTIONS = {"Put keeping the published starts first": stability_first}
QUESTIONS: dict[str, Callable[[Fields], ScenarioPart]] = {
    "Raise or lower demand by a percentage": scale_demand,
    "Set a course's demand": set_demand,
    "Add a course or a language": add_course,
    "Drop a course or a language": drop,
    "Cut the institute's staff by a percentage, or to a number": cutting.cut_the_staff,
    "No hiring and no lay-offs": cutting.freeze,
    "Leave out demand that the limits do not allow": cutting.unmet_demand,
    "Give a language or a course priority": cutting.priority,
    "Cap a year's staff": _staff_limit("max_instructors", "at most"),
    "Fix a year's staff": _staff_limit("fixed_instructors", "exactly"),
    "Limit how many are let go": _language_number("max_let_go", 0),
    "Limit how many are hired": _language_number("max_hires", 0),
    ALLOW_WEEKS_OUT: weeks_out,
    "Keep a team free between sections": _language_number("weeks_between_sections", 1),
    "Have instructors away for some weeks": away,
    "Allow extra instructor-years": _language_number("extra_instructor_years", 2),
    "Change a course's length": _course_number("length_weeks", 47, or_all=False),
    "Change the section size": _course_number("section_size", 6),
    "Change the team size": _course_number("team_size", 2),
    "Allow half sections": half_sections,
    "Change the starts allowed in a week": _course_number("max_starts_per_week", 3),
    "Limit the wait between starts": _course_number("max_weeks_between_starts", 13, or_all=False),
    "Close a week": close_week,
    "Close several weeks": close_weeks,
    "Change the December break": _language_number("break_weeks", 3),
    "Change the season with no starts": no_start_season,
    "Bar a course from dates": bar,
    "Pin a start": pin,
    "Prefer back-to-back pairs": back_to_back,
    "Plan for savings that last, or for the horizon alone": goal,
    "Look past the last year": _language_number("look_ahead_years", 1),
    "Choose the goals and their order": goals,
    "Weigh the years": weights,
    "Change the cost of an instructor-year": cost,
    "Change the cost of hiring and letting go": turnover_costs,
}
# What an office may decide for good. Demand comes from the extract.
STANDING_RULES = {
    question: ask
    for question, ask in QUESTIONS.items()
    if ask not in (scale_demand, set_demand, add_course, drop)
}
