"""Room for more: empty seats, and the weeks in which another section needs no more staff."""

from itertools import groupby

from dashboard.charts.desk import room_strips
from dashboard.common import blocks
from model.calendar import WEEK
from model.desk.effect import Effect
from model.desk.weeks import Room, room_for_more
from warehouse.reports.edit_wording import verdict_on
from warehouse.reports.tables import Columns, table_of


def _free_weeks(room: Room, runs_on: bool) -> str:
    mondays = (week.monday for week in room.free if bool(week.more_work_left) == runs_on)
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
        blocks.chart(spec, "Each course's free weeks, which the table below lists.")
    else:
        blocks.callout("Any further section would need more staff, or break a rule.")
    runs_past = f"Free in these years, but it runs past FY{last_year}"
    columns: Columns[Room] = {
        "Course": lambda room: room.course,
        "Year": lambda room: f"FY{room.fiscal_year}",
        "Sections>": lambda room: room.sections,
        "Empty seats>": _empty_seats,
        "Free to start in the weeks of": lambda room: _free_weeks(room, runs_on=False) or "none",
        runs_past: lambda room: _free_weeks(room, runs_on=True),
        "If none is free, the cheapest week": _cheapest,
    }
    blocks.show(table_of(rooms, columns), scrolls=True)
    unknown = any(room.students is None and room.sections for room in rooms)
    note = "Empty seats are those of the year's sections, started or not, less its students."
    if unknown:
        note += " They are not known where the extract gives sections and no students."
    blocks.text(note, quiet=True)
