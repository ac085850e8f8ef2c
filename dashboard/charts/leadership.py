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
from dashboard.charts.staff import staff_lines
from model.calendar import WEEK, monday_of
from warehouse.reports.briefing.facts import Briefing
from warehouse.reports.briefing.topic import THIS_PLAN, manual_name
from warehouse.reports.figures import round_dollars
from warehouse.reports.quarters import Cohort, Quarter

_BARS = {"Measured": COLOURS["Model"], "Estimate": f"{COLOURS['Model']}70"}
_EVENTS = {"Starting": COLOURS["Model"], "Graduating": NEUTRAL}


def saving_by_language(briefing: Briefing) -> Spec:
    title = "Saving"
    values = [
        {
            "language": row.language,
            "dollars": briefing.saving_in(row),
            "end": max(briefing.saving_in(row), 0),
            "label": round_dollars(briefing.saving_in(row)),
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
            tooltip=tooltips(language="Language", label=title, basis="Basis"),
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
    years = briefing.years
    lines = {
        THIS_PLAN: {year.fiscal_year: year.staff for year in years},
        manual_name(briefing): {
            year.fiscal_year: year.manual_staff for year in years if year.manual_staff is not None
        },
    }
    return staff_lines(lines, briefing.run.synthetic)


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
