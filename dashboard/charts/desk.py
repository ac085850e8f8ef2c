"""The Schedule page's charts: a year's weeks, the load as edited, and the room for more."""

from collections.abc import Iterator, Mapping, Sequence
from datetime import date

from dashboard.charts.common import (
    COLOURS,
    NEUTRAL,
    Spec,
    category,
    colour,
    dates,
    layer,
    layered,
    not_free,
    quantity,
    tooltips,
)
from dashboard.common.blocks import day
from model.calendar import WEEK
from model.desk.effect import Effect
from model.desk.weeks import Option, Room
from model.load import Load, weekly_load
from model.problem import Problem
from model.schedule import Start
from warehouse.reports.edit_wording import verdict_on

CLICKED = "clicked"
_FREE, _COSTS, _BARRED, _NOW = "Free", "Costs staff", "Not allowed", "Starts now"
# Each with a text colour that reads on it, in light and dark.
_WEEK_COLOURS = {
    _FREE: ("#00805E", "white"),
    _COSTS: ("#EBC1D8", "#3A1229"),
    _BARRED: ("#8A8F9826", NEUTRAL),
    _NOW: (COLOURS["Model"], "white"),
}


def week_calendar(
    options: Sequence[Option], leaving: date | None, chosen: date, synthetic: bool
) -> Spec:
    """A column for each month, and a tile for each Monday. A costly one shows its price."""

    def tile(monday: date, kind: str, says: str, price: str = "") -> Spec:
        return {
            # Not a bare date, which the chart would hand back as a number.
            "monday": f"week of {monday}",
            "month": f"{monday:%b %Y}",
            "row": (monday.day - 1) // 7,
            "day": str(monday.day),
            "price": price,
            "kind": kind,
            "ink": _WEEK_COLOURS[kind][1],
            "week": day(monday),
            "says": says,
        }

    tiles = [tile(leaving, _NOW, "it starts here now")] if leaving else []
    for option in options:
        kind = _BARRED if option.barred_by else _FREE if option.is_free else _COSTS
        price = f"{option.instructor_years:+}" if kind == _COSTS else ""
        tiles.append(tile(option.monday, kind, verdict_on(option), price))
    tiles.sort(key=lambda tile: tile["monday"])
    months = category("month", orient="top", labelExpr="slice(datum.label, 0, 3)", labelLimit=0)
    months["scale"] = {"domain": list(dict.fromkeys(t["month"] for t in tiles)), "padding": 0.1}
    rows = {"field": "row", "type": "ordinal", "axis": None, "scale": {"padding": 0.1}}
    place = {"x": months, "y": rows}
    ink = {"field": "ink", "type": "nominal", "scale": None}
    shown = {kind: fill for kind, (fill, _) in _WEEK_COLOURS.items() if leaving or kind != _NOW}
    outline = {"type": "rect", "cornerRadius": 5, "filled": False, "strokeWidth": 3}
    # On top of the text, so that a click anywhere on a tile counts.
    clickable = layer(
        tiles,
        {"type": "rect", "fill": "transparent", "cursor": "pointer"},
        tooltip=tooltips(week="Week of", says="Verdict"),
        **place,
    )
    clickable["params"] = [{"name": CLICKED, "select": {"type": "point", "fields": ["monday"]}}]
    return layered(
        layer(tiles, {"type": "rect", "cornerRadius": 5}, fill=colour("kind", shown), **place),
        *(
            layer(
                [tile for tile in tiles if bool(tile["price"]) == is_priced],
                {"type": "text", "fontSize": size, "dy": dy},
                text={"field": field},
                color=ink,
                **place,
            )
            for is_priced, field, size, dy in (
                (False, "day", 13, 0),
                (True, "day", 13, -6),
                (True, "price", 10, 9),
            )
        ),
        layer(
            [tile for tile in tiles if tile["monday"] == f"week of {chosen}"],
            {**outline, "stroke": COLOURS["Manual"]},
            **place,
        ),
        clickable,
        height=300,
        synthetic=synthetic,
    )


def _steps(problem: Problem, line: str, by_week: Mapping[int, int]) -> Iterator[Spec]:
    calendar = problem.calendar
    for year in problem.horizon:
        for week in calendar.weeks(year):
            monday = calendar.monday(week)
            yield {"date": str(monday), "week": day(monday), "line": line, "count": by_week[week]}


def load_against_payroll(effect: Effect, chosen: Start | None, synthetic: bool) -> Spec:
    problem = effect.base.problem
    colours = {"In class": COLOURS["Model"], "Payroll": "#00A67A"}
    calendar, load = problem.calendar, Load(problem, effect.schedule.starts)
    staff = effect.schedule.staff
    payroll = {week: staff[year] for year in problem.horizon for week in calendar.weeks(year)}
    values = [*_steps(problem, "Payroll", payroll), *_steps(problem, "In class", load.teaching)]
    if effect.changes_anything:
        colours["Before"] = NEUTRAL
        before = weekly_load(problem, effect.base.schedule.starts)
        values = [*_steps(problem, "Before", before), *values]
    first, last = values[0]["date"], values[-1]["date"]
    x = dates("date", domain=[first, last])
    counts = [value["count"] for value in values]
    y = quantity("count", "Instructors", scale={"zero": min(counts) < max(counts) / 2})
    taught = []
    if chosen:
        end = problem.calendar.end_date(chosen.monday, chosen.length_weeks)
        taught.append({"date": str(chosen.monday), "to": min(str(end), last)})
    taken = (
        (calendar.monday(week), load.teaching[week], load.between_sections(week), load.away[week])
        for year in problem.horizon
        for week in calendar.weeks(year)
    )
    dashed = {"condition": {"test": "datum.line == 'Payroll'", "value": [5, 4]}, "value": []}
    return layered(
        layer(taught, {"type": "rect", "color": NEUTRAL, "opacity": 0.15}, x=x, x2={"field": "to"}),
        *not_free(taken, x, y),
        *(
            layer(
                [value for value in values if value["line"] == line],
                {"type": "line", "interpolate": "step-after", "strokeWidth": 2},
                x=x,
                y=y,
                color=colour("line", colours),
                strokeDash=dashed,
            )
            for line in reversed(colours)
        ),
        layer(
            values,
            {"type": "circle", "opacity": 0, "size": 120},
            x=x,
            y=y,
            tooltip=tooltips(week="Week of", line="Line", count="Instructors"),
        ),
        height=250,
        synthetic=synthetic,
    )


def room_strips(rooms: Sequence[Room], problem: Problem, synthetic: bool) -> Spec:
    runs_on = f"Runs past FY{problem.last_year}"
    weeks = [
        {
            "course": room.course,
            "from": str(option.monday),
            "to": str(option.monday + WEEK),
            "week": day(option.monday),
            "kind": runs_on if option.more_work_left else _FREE,
        }
        for room in rooms
        for option in room.free
    ]
    first, last = min(room.fiscal_year for room in rooms), problem.last_year + 1
    courses = list(dict.fromkeys(room.course for room in rooms))
    colours = {_FREE: _WEEK_COLOURS[_FREE][0], runs_on: "#8FCDB9"}
    return layered(
        layer(
            weeks,
            {"type": "rect"},
            x=dates(
                "from", domain=[str(problem.calendar_rules.first_monday(y)) for y in (first, last)]
            ),
            x2={"field": "to"},
            y=category("course", labelLimit=120, grid=True)
            | {"scale": {"domain": courses, "padding": 0.25}},
            color=colour("kind", colours),
            tooltip=tooltips(course="Course", week="Week of", kind="Room"),
        ),
        height=110 + 24 * len(courses),
        synthetic=synthetic,
    )
