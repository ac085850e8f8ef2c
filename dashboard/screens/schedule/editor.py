"""Choosing a start, and what to do with it."""

from collections.abc import Sequence
from datetime import date

import streamlit as st

from dashboard.charts.desk import CLICKED, week_calendar
from dashboard.common import access, blocks
from dashboard.jobs.job_panel import put_the_result_away
from dashboard.screens.schedule.open_desk import Desk, widget_key
from model.desk.edits import Edit
from model.desk.effect import Effect, effect_of, on_demand
from model.desk.weeks import Option, options, ranked
from model.names import counted
from model.schedule import Start
from warehouse.reports.edit_wording import effect_sentence, verdict_on
from warehouse.reports.figures import dollars

ACTIONS = {
    "Move": "Move the start",
    "Split": "Split the start",
    "Add": "Add the section",
    "Cancel": "Cancel it",
}


def editor(desk: Desk, effect: Effect) -> Start | None:
    """Returns the start that is chosen, if there is one."""
    base = effect.base
    form, calendar = st.columns([2, 3], gap="medium")
    with form:
        actions = list(ACTIONS) if access.may_edit() else ["Move", "Add"]
        action = st.segmented_control(
            "What to do",
            actions,
            default="Move",
            required=True,
            key=widget_key("action"),
            width="stretch",
        )
        courses = sorted({*base.courses, *(start.course for start in effect.schedule.starts)})
        if not courses:
            blocks.text(f"{base.language} has no course to start.")
            return None
        course = st.selectbox("Course", courses, key=widget_key("course", base.language))
        start = None
        if action == "Add":
            year, sections = _year_to_add_in(effect), 1.0
        elif start := _pick_start(desk, effect, course, splits=action == "Split"):
            year, sections = base.problem.year_of(start.monday), _how_many(start, action)
        else:
            return None
        if year is None:
            return None
        leaving = start.monday if start else None
        if action == "Cancel":
            _offer(desk, effect, Edit(base.language, course, sections, leaving), action)
            return start
        weeks = list(options(effect, course, year, sections, leaving))
        key = widget_key("week", desk.unsaved.token, base.language, course, year, leaving, sections)
        in_order = ranked(weeks, leaving or weeks[0].monday)
        chosen = _pick_week(in_order, key)
        edit = Edit(base.language, course, sections, leaving, chosen.monday)
        _offer(desk, effect, edit, action, chosen)
    with calendar:
        _calendar(year, in_order, leaving, chosen, key, desk.editable.run.synthetic)
    return start


def _year_to_add_in(effect: Effect) -> int | None:
    base, problem = effect.base, effect.base.problem
    years = [y for y in problem.horizon if problem.calendar_rules.mondays(y)[-1] >= base.as_of]
    if not years:
        blocks.text("All of this plan's years are past.")
        return None
    return st.selectbox(
        "Fiscal year", years, format_func="FY{}".format, key=widget_key("year", *years)
    )


def _pick_start(desk: Desk, effect: Effect, course: str, splits: bool) -> Start | None:
    base = effect.base
    starts = {
        start.monday: start
        for start in effect.schedule.starts
        if start.course == course
        and start.monday >= base.as_of
        and base.problem.year_of(start.monday) in base.problem.horizon
        and (start.count > 1 or not splits)
    }
    if not starts:
        which = "start of several sections" if splits else "start"
        blocks.text(f"{course} has no {which} still to come.")
        return None
    # The list changes with each edit, so the choice is carried over from the last one.
    near = st.session_state.get("start in hand", date.min)
    mondays = list(starts)
    monday = st.selectbox(
        "Start",
        mondays,
        mondays.index(min(mondays, key=lambda monday: abs(monday - near))),
        format_func=lambda m: f"{blocks.day(m)}: {counted(starts[m].sections, 'section')}",
        key=widget_key("start", desk.unsaved.token, base.language, course, splits, *mondays),
    )
    st.session_state["start in hand"] = monday
    return starts[monday]


def _how_many(start: Start, action: str) -> float:
    if action == "Move" or start.count == 1:
        return start.sections
    half = start.sections % 1
    parts = sorted({whole + part for whole in range(start.full + 1) for part in (0, half)} - {0})
    parts = parts if action == "Cancel" else parts[:-1]
    label = "Sections to cancel" if action == "Cancel" else "Sections that move"
    key = widget_key(label, *parts)
    return float(st.selectbox(label, parts, format_func="{:g}".format, key=key))


def _pick_week(in_order: Sequence[Option], key: str) -> Option:
    by_monday = {option.monday: option for option in in_order}
    labels = {day: f"{blocks.day(day)}: {verdict_on(week)}" for day, week in by_monday.items()}
    order = "The best weeks come first: the cheapest, and of those the nearest."
    day = st.selectbox("In the week of", labels, 0, labels.__getitem__, key=key, help=order)
    return by_monday[day]


def _offer(desk: Desk, now: Effect, edit: Edit, action: str, week: Option | None = None) -> None:
    base, then = now.base, effect_of(now.base, [*now.edits, edit])
    lines = list(on_demand(base, now.schedule.starts, then.schedule.starts))
    if week:
        verdict = verdict_on(week)
        lines.insert(0, f"{verdict[0].upper()}{verdict[1:]}.")
        if not week.barred_by:
            length = base.start(edit.course, week.monday, 1).length_weeks
            end = base.problem.calendar.end_date(week.monday, length)
            lines[0] += f" It ends on {blocks.day(end)}."
        if week.more_work_left > 0:
            more = counted(week.more_work_left, "more instructor-week")
            lines.append(f"It leaves {more} to teach after FY{base.problem.last_year}.")
    else:
        lines.append(effect_sentence(then, since=now))
    new = [broken for broken in then.broken if broken not in now.broken]
    if new and not (week and week.barred_by):
        lines += dict.fromkeys(f"Not allowed: {broken.reason.why}." for broken in new)
    if new and all(broken.repairable for broken in new):
        lines.append("When you save, a repair may mend that by moving other starts.")
    elif not new and (dearer := then.after.cost - now.after.cost) > 0:
        lines.append(f"That is {dollars(dearer)}, unless a repair wins it back when you save.")
    blocks.callout(*lines, tone="warn" if new else "good" if week and week.is_free else "plain")

    def make() -> None:
        st.session_state["start in hand"] = edit.to_date or edit.from_date
        put_the_result_away()
        desk.record([edit])

    if access.may_edit():
        is_barred = not all(broken.repairable for broken in new)
        with st.container(horizontal=True, vertical_alignment="center"):
            # A new button after each edit, so that a click on the last one cannot make another.
            key = widget_key("make", len(desk.unsaved.steps))
            st.button(ACTIONS[action], key, type="primary", on_click=make, disabled=is_barred)
            if waiting := len(desk.unsaved.edits):
                blocks.text(f"{counted(waiting, 'edit')} to save, listed below.", quiet=True)


def _calendar(
    year: int,
    in_order: Sequence[Option],
    leaving: date | None,
    chosen: Option,
    key: str,
    synthetic: bool,
) -> None:
    chart = f"calendar {key}"

    def choose() -> None:
        clicked = [point["monday"] for point in st.session_state[chart]["selection"][CLICKED]]
        for option in in_order:
            if f"week of {option.monday}" in clicked:
                st.session_state[key] = option.monday

    free = sum(option.is_free for option in in_order)
    how_many = f"{counted(free, 'week')} {'is' if free == 1 else 'are'}" if free else "no week is"
    blocks.text(
        f"In FY{year}, {how_many} free. Click a Monday; +2 means two more instructor-years.",
        quiet=True,
    )
    spec = week_calendar(in_order, leaving, chosen.monday, synthetic)
    about = f"The weeks of FY{year}. The list 'In the week of' has the same choices."
    st.vega_lite_chart(spec=spec, width="stretch", key=chart, on_select=choose, alt=about)
