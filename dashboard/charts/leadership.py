"""Charts for leadership: where the saving is, staff by year, and a quarter week by week."""

from collections import defaultdict
from datetime import date

from dashboard.charts.common import (
    COLOURS,
    LEGEND,
    NEUTRAL,
    SHORT_DOLLARS,
    TEXT,
    Spec,
    category,
    colour,
    layer,
    layered,
    quantity,
    tooltips,
)
from model.calendar import WEEK, monday_of
from warehouse.reports.briefing.facts import Briefing
from warehouse.reports.briefing.staff_by_year import staff_range
from warehouse.reports.briefing.topic import THIS_PLAN, manual_name
from warehouse.reports.figures import dollars, number
from warehouse.reports.quarters import Cohort, Quarter
from warehouse.reports.savings_wording import KINDS

_BARS = {"Measured": COLOURS["Model"], "Estimate": f"{COLOURS['Model']}70"}
_EVENTS = {"Starting": COLOURS["Model"], "Graduating": NEUTRAL}


def saving_by_language(briefing: Briefing) -> Spec:
    title = KINDS[briefing.run.leading_kind or "saved"].title
    values = [
        {
            "language": row.language,
            "dollars": row.leading_dollars,
            "end": max(row.leading_dollars, 0),
            "label": dollars(row.leading_dollars),
            "years": number(row.leading_instructor_years),
            "basis": "Estimate" if row.adjusted else "Measured",
        }
        for row in briefing.languages
    ]
    languages = category("language", labelLimit={"expr": "max(90, width / 2.5)"}, ticks=False)
    margins = 70 + (20 if briefing.run.synthetic else 0) + (35 if briefing.is_estimate else 0)
    return layered(
        layer(
            values,
            {"type": "bar", "height": {"band": 0.8}},
            x=quantity("dollars", title, axis=SHORT_DOLLARS, scale={"nice": False}),
            y=languages,
            color=colour("basis", _BARS, LEGEND if briefing.is_estimate else None),
            tooltip=tooltips(
                language="Language", label=title, years="Instructor-years", basis="Basis"
            ),
        ),
        layer(
            values,
            {"type": "text", "align": "left", "dx": 5, "color": TEXT, "fontSize": 12},
            x=quantity("end", title, axis=SHORT_DOLLARS),
            y=languages,
            text={"field": "label"},
        ),
        height=margins + len(values) * (44 if len(values) <= 6 else 21),
        synthetic=briefing.run.synthetic,
    )


def staff_by_year(briefing: Briefing) -> Spec:
    years, names = briefing.years, (THIS_PLAN, manual_name(briefing))
    values = [
        {
            "year": f"FY{year.fiscal_year}{'' if year.is_planned else '*'}",
            "position": position,
            "plan": name,
            "staff": plan.staff,
            "label": number(plan.staff),
            "above": year.manual_is_higher == (name != THIS_PLAN),
        }
        for position, year in enumerate(years)
        for name, plan in zip(names, (year.model, year.manual), strict=True)
        if plan.staff is not None
    ]
    planned = sum(year.is_planned for year in years)
    shown = {value["plan"] for value in values}
    colours = {n: shade for n, shade in zip(names, COLOURS.values(), strict=True) if n in shown}
    low, high = staff_range(years)
    scale = {"domain": [low, high], "zero": False, "nice": False}
    year_axis = {**category("year", labelOverlap=True, labelFlush=False), "sort": "ascending"}
    year_axis["scale"] = {"type": "band", "padding": 0}
    place = {
        "x": {**year_axis, "bandPosition": 0.5},
        "y": quantity("staff", "Instructors on the payroll", scale=scale),
    }
    by_plan = colour("plan", colours, {**LEGEND, "labelLimit": 220})
    after = [{"year": value["year"]} for value in values if value["position"] == planned][:1]
    return layered(
        layer(after, {"type": "rect", "color": NEUTRAL, "opacity": 0.14}, x=year_axis),
        *(
            layer(
                [value for value in values if value["position"] in positions],
                {"type": "line", "strokeWidth": 2.5, "strokeDash": dash},
                color=by_plan,
                **place,
            )
            for positions, dash in ((range(planned), [1, 0]), ((planned - 1, planned), [5, 4]))
        ),
        layer(
            values,
            {"type": "circle", "size": 70, "opacity": 1},
            color=by_plan,
            tooltip=tooltips(year="Year", plan="Plan", label="Instructors"),
            **place,
        ),
        layer(
            values,
            {
                "type": "text",
                "color": TEXT,
                "fontSize": 12,
                "dy": {"expr": "datum.above ? -13 : 15"},
            },
            text={"field": "label"},
            **place,
        ),
        height=290,
        synthetic=briefing.run.synthetic,
    )


def quarter_by_week(cohorts: list[Cohort], quarter: Quarter, synthetic: bool) -> Spec:
    sections: dict[tuple[date, str], float] = defaultdict(float)
    for cohort in cohorts:
        for event, when in zip(_EVENTS, (cohort.start_date, cohort.end_date), strict=True):
            if when and when in quarter:
                sections[monday_of(when), event] += cohort.sections
    first = monday_of(quarter.first_day)
    values = [
        {"week": f"{monday.day} {monday:%b}", "event": event, "sections": sections[monday, event]}
        for monday in (first + n * WEEK for n in range((quarter.last_day - first) // WEEK + 1))
        for event in _EVENTS
    ]
    return layered(
        layer(
            values,
            {"type": "bar"},
            x={**category("week", labelOverlap=True), "title": "Week of"},
            xOffset={"field": "event", "sort": list(_EVENTS)},
            y=quantity("sections", "Sections"),
            color=colour("event", _EVENTS),
            tooltip=tooltips(week="Week of", event="Event", sections="Sections"),
        ),
        height=250,
        synthetic=synthetic,
    )
