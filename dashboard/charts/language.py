"""Charts of one language over time: the weekly load, and the teams' timetable."""

from collections import Counter
from datetime import date, timedelta
from itertools import cycle

from dashboard.charts.common import (
    COLOURS,
    LEGEND,
    NEUTRAL,
    NOT_FREE,
    Spec,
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
from warehouse.views.plans import NOT_FREE_AS, TeamSection, TeamTimeOut, WeekLoad

_FRIDAY_TO_MONDAY = timedelta(days=3)
_LINES = ("In class", "On the payroll")
# Each course's fill, and the text that reads on it. Dark and light take turns, for colour-blind
# readers. Past the last they repeat, and the label on the bar tells courses apart.
_COURSE_COLOURS = (
    ("#0072B2", "white"),
    ("#88CCEE", "black"),
    ("#B84A00", "white"),
    ("#DDCC77", "black"),
    ("#007A59", "white"),
    ("#CC79A7", "black"),
    ("#6B4FBB", "white"),
    ("#A6D854", "black"),
    ("#A1305F", "white"),
    ("#F5C9A0", "black"),
)


def _breaks(weeks: list[WeekLoad]) -> Spec:
    mondays = sorted({week.monday for week in weeks if week.week_kind != "teaching"})
    return layer(
        [{"from": str(monday), "to": str(monday + WEEK)} for monday in mondays],
        {"type": "rect", "color": NEUTRAL, "opacity": 0.25},
        x=dates("from"),
        x2={"field": "to"},
    )


def weekly_load(weeks: list[WeekLoad], synthetic: bool) -> Spec:
    """Both plans' load, and who else is not free in the first.

    A week has a point at each end, so the line stops squarely at a break.
    """
    first_plan = (week for week in weeks if week.plan == weeks[0].plan)
    taken = ((w.monday, w.in_class or 0, w.held or 0, w.away or 0) for w in first_plan)
    values = [
        {
            "date": str(week.monday + offset),
            "week": day(week.monday),
            "plan": week.plan.capitalize(),
            "line": line,
            "instructors": instructors,
        }
        for week in weeks
        for line, instructors in zip(_LINES, (week.in_class, week.on_payroll), strict=True)
        for offset in (timedelta(0), timedelta(days=6))
    ]
    plans = {week.plan.capitalize() for week in weeks}
    by_line = {"field": "line", "type": "nominal"}
    place = {"x": dates("date"), "y": quantity("instructors", "Instructors")}
    return layered(
        _breaks(weeks),
        *not_free(taken, **place),
        layer(
            values,
            {"type": "line", "invalid": "break-paths-filter-domains", "strokeWidth": 2},
            color=colour("plan", {plan: shade for plan, shade in COLOURS.items() if plan in plans}),
            strokeDash={
                **by_line,
                "scale": {"domain": list(_LINES), "range": [[1, 0], [5, 4]]},
                "legend": {**LEGEND, "symbolStrokeColor": NEUTRAL, "symbolSize": 300},
            },
            **place,
        ),
        layer(
            values[::2],
            {"type": "circle", "opacity": 0, "size": 120},
            tooltip=tooltips(week="Week of", plan="Plan", line="Line", instructors="Instructors"),
            **place,
        ),
        height=290,
        synthetic=synthetic,
    )


def team_timetable(
    sections: list[TeamSection], out: list[TeamTimeOut], weeks: list[WeekLoad], synthetic: bool
) -> Spec:
    first: date = weeks[0].monday
    last: date = weeks[-1].monday + WEEK
    parts: list[TeamSection | TeamTimeOut] = [*sections, *out]
    team_size = max(max(part.posts) - min(part.posts) + 1 for part in parts)
    teams = max(part.team for part in parts)
    # By their number of sections, which both plans share, so a course keeps its colour.
    taught = Counter(section.course for section in sections if section.course)
    courses = sorted(taught, key=lambda course: (-taught[course], course))
    looks = dict(zip(courses, cycle(_COURSE_COLOURS)))
    if any(section.course is None for section in sections):
        looks["Carry-over"] = NEUTRAL, "black"
    for kind, ink in (("held", "black"), ("away", "white")):
        if any(part.kind == kind for part in out):
            looks[NOT_FREE_AS[kind]] = NOT_FREE[NOT_FREE_AS[kind]], ink
    bars = []
    for part in parts:
        start = max(first, part.start_date)  # carry-over began before the first year
        end = min(last, part.end_date + _FRIDAY_TO_MONDAY)
        if isinstance(part, TeamSection):
            look = label = part.course or "Carry-over"
        else:
            look, label = NOT_FREE_AS[part.kind], part.label
        # A half section takes only its own part of the team's row.
        top = part.team - 0.45 + 0.9 * ((min(part.posts) - 1) % team_size) / team_size
        bottom = min(top + 0.9 * part.instructors / team_size, part.team + 0.45)
        bars.append(
            {
                "from": str(start),
                "to": str(end - timedelta(days=1)),
                "top": top,
                "bottom": bottom,
                "middle": (top + bottom) / 2,
                "ink": looks[look][1],
                "share": (end - start) / (last - first),
                "look": look,
                "course": label,
                "team": part.team,
                "dates": f"{day(part.start_date)} to {day(part.end_date)}",
                "instructors": part.instructors,
            }
        )
    x = dates("from", domain=[str(first), str(last)])
    x["axis"]["orient"] = "top"
    rows = {
        "scale": {"domain": [teams + 0.5, 0.5], "nice": False, "zero": False},
        "axis": {"values": list(range(1, teams + 1)), "format": "d", "grid": False},
    }
    fills = {course: fill for course, (fill, _) in looks.items()}
    legend = {**LEGEND, "columns": {"expr": "max(2, floor(width / 170))"}, "symbolLimit": 0}
    breaks = _breaks(weeks)
    breaks["encoding"]["x"] = x
    return layered(
        breaks,
        layer(
            bars,
            {"type": "rect", "cornerRadius": 2},
            x=x,
            x2={"field": "to"},
            y=quantity("top", "Teaching team", **rows),
            y2={"field": "bottom"},
            color=colour("look", fills, legend),
            tooltip=tooltips(course="What", team="Team", dates="Dates", instructors="Instructors"),
        ),
        layer(
            [bar for bar in bars if bar["instructors"] == team_size],
            {
                "type": "text",
                "align": "left",
                "dx": 4,
                # Only the browser knows how wide a bar is.
                "text": {
                    "expr": "datum.share * width > 6 * length(datum.course) + 6 ? datum.course : ''"
                },
                "fontSize": 10,
                "color": {"expr": "datum.ink"},
            },
            x=x,
            y=quantity("middle", "Teaching team", **rows),
        ),
        # The height takes in the dates, the legend and the synthetic label, besides the rows.
        height=130 + teams * (24 if teams <= 20 else 15),
        synthetic=synthetic,
    )
