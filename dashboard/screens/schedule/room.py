"""Room for more: empty seats, and the weeks in which another section needs no more staff."""

from collections.abc import Iterable
from datetime import date
from itertools import groupby

import streamlit as st

from dashboard.charts.desk import room_strips
from dashboard.common import blocks
from model.calendar import WEEK
from model.desk.effect import Effect
from model.desk.weeks import Room, room_for_more
from warehouse.reports.edit_wording import verdict_on


def _spans(mondays: Iterable[date]) -> str:
    in_a_row = groupby(enumerate(mondays), lambda pair: pair[1] - pair[0] * WEEK)
    runs = ([monday for _, monday in run] for _, run in in_a_row)
    return "; ".join(" to ".join(dict.fromkeys(map(blocks.day, (run[0], run[-1])))) for run in runs)


def _empty_seats(room: Room) -> object:
    if room.students is None:
        return "not known" if room.sections else 0
    empty = room.seats - room.students
    return empty if empty >= 0 else f"{-empty} short"


def _cheapest(room: Room) -> str:
    if room.free:
        return ""
    week = room.cheapest
    return f"{blocks.day(week.monday)}: {verdict_on(week)}" if week else "no week is allowed"


def show_room(effect: Effect, synthetic: bool) -> None:
    rooms, last_year = list(room_for_more(effect)), effect.base.problem.last_year
    if not rooms:
        blocks.text("No week of this plan is left in which to start a section.")
        return
    if any(room.free for room in rooms):
        blocks.text(
            "One more section could start in any one of these weeks with no more staff. "
            "Once you add it, the others may fill up."
        )
        spec = room_strips(rooms, effect.base.problem, synthetic)
        st.vega_lite_chart(spec=spec, width="stretch")
    else:
        blocks.callout("Any further section would need more staff, or break a rule.")
    blocks.table(
        (
            "Course",
            "Year",
            "Sections>",
            "Empty seats>",
            "Free to start in the weeks of",
            f"Free in these years, but it runs past FY{last_year}",
            "If none is free, the cheapest week",
        ),
        (
            (
                room.course,
                f"FY{room.fiscal_year}",
                room.sections,
                _empty_seats(room),
                _spans(o.monday for o in room.free if not o.more_work_left) or "none",
                _spans(o.monday for o in room.free if o.more_work_left),
                _cheapest(room),
            )
            for room in rooms
        ),
        scrolls=True,
    )
    unknown = any(room.students is None and room.sections for room in rooms)
    blocks.text(
        "Empty seats are those of the year's sections, started or not, less its students."
        + " They are not known where the extract gives sections and no students." * unknown,
        quiet=True,
    )
