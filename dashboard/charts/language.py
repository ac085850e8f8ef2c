"""Charts of one language over time: the weekly load, and the teams' timetable."""

from collections import Counter
from datetime import date, timedelta
from itertools import cycle, groupby

from dashboard.charts.common import (
    COLOURS,
    LEGEND,
    NEUTRAL,
    NOT_FREE,
    TEXT,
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


def _week_by_week(weeks: list[WeekLoad]) -> list[Spec]:
    """A week has a point at each end, so that a line stops squarely at a break."""
    return [
        {
            "date": str(week.monday + offset),
            "week": day(week.monday),
            "in_class": week.in_class,
            "payroll": week.on_payroll,
        }
        for week in weeks
        for offset in (timedelta(0), timedelta(days=6))
    ]


def weekly_load(weeks: list[WeekLoad], synthetic: bool, plan: str = "model") -> Spec:
    """One plan's payroll and load, on a scale that both plans share and fill.

    The model's chart also has the manual payroll, so that the gap between the two shows.
    """
    own = [week for week in weeks if week.plan == plan]
    manual = [week for week in weeks if week.plan == "manual"] if plan == "model" else []
    counts = [n for week in weeks for n in (week.in_class, week.on_payroll) if n is not None]
    margin = max(1, (max(counts) - min(counts)) // 10)
    scale = {"domain": [max(0, min(counts) - margin), max(counts) + margin], "zero": False}
    x, shade, values = dates("date"), COLOURS[plan.capitalize()], _week_by_week(own)
    x["axis"] |= {"tickCount": 6, "labelOverlap": True}
    breaks = _breaks(own)
    breaks["encoding"]["x"] = {**x, "field": "from"}

    def y(field: str) -> Spec:
        return quantity(field, "Instructors", scale=scale)

    by_year = [[*year] for _, year in groupby(own, lambda week: week.fiscal_year)]
    labels = _week_by_week([year[len(year) // 2] for year in by_year])[::2]
    taken = ((w.monday, w.in_class or 0, w.held or 0, w.away or 0) for w in own)
    gaps = {"invalid": "break-paths-filter-domains"}
    dashed = {"type": "line", "color": COLOURS["Manual"], "strokeDash": [5, 4], **gaps}
    idle = {"type": "area", "color": shade, "opacity": 0.25, **gaps}
    return layered(
        breaks,
        layer(values, idle, x=x, y=y("in_class"), y2={"field": "payroll"}),
        *not_free(taken, x, y("in_class")),
        layer(_week_by_week(manual), dashed, x=x, y=y("payroll")),
        layer(
            values, {"type": "line", "color": shade, "strokeWidth": 1, **gaps}, x=x, y=y("in_class")
        ),
        layer(
            values, {"type": "line", "color": shade, "strokeWidth": 3, **gaps}, x=x, y=y("payroll")
        ),
        layer(
            labels,
            {"type": "text", "color": TEXT, "dy": -9, "fontWeight": "bold"},
            x=x,
            y=y("payroll"),
            text={"field": "payroll"},
        ),
        layer(
            values[::2],
            {"type": "circle", "opacity": 0, "size": 120},
            x=x,
            y=y("in_class"),
            tooltip=tooltips(week="Week of", payroll="On the payroll", in_class="In class"),
        ),
        height=320,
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
