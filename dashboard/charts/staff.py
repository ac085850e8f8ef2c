"""The staff of two plans, year by year."""

from collections.abc import Mapping

from dashboard.charts.common import (
    COLOURS,
    LEGEND,
    TEXT,
    Spec,
    category,
    colour,
    layer,
    layered,
    quantity,
    tooltips,
)
from warehouse.reports.briefing.staff_by_year import staff_range
from warehouse.reports.figures import number


def staff_lines(
    plans: Mapping[str, Mapping[int, float]], synthetic: bool, against: str = COLOURS["Manual"]
) -> Spec:
    """The first plan is the one in view. The second is drawn in the colour `against`."""
    own, other = plans.values()
    values = [
        {
            "year": f"FY{year}",
            "plan": name,
            "staff": staff,
            "label": number(staff),
            # The higher figure goes above its point, and the other below.
            "above": (other.get(year, 0) > own.get(year, 0)) == (line is other),
        }
        for name, line in plans.items()
        for year, staff in line.items()
    ]
    shades = zip(plans, (COLOURS["Model"], against), strict=True)
    by_plan = colour(
        "plan", {n: shade for n, shade in shades if plans[n]}, {**LEGEND, "labelLimit": 220}
    )
    low, high = staff_range([*own.values(), *other.values()])
    scale = {"domain": [low, high], "zero": False, "nice": False}
    years = {**category("year", labelOverlap=True, labelFlush=False), "sort": "ascending"}
    place = {"x": years, "y": quantity("staff", "Instructors", scale=scale)}
    beside = {
        "type": "text",
        "color": TEXT,
        "fontSize": 12,
        "dy": {"expr": "datum.above ? -13 : 15"},
    }
    # The plan in view is drawn last, so that it shows where the two are the same.
    return layered(
        layer(values[::-1], {"type": "line", "strokeWidth": 2.5}, color=by_plan, **place),
        layer(
            values[::-1],
            {"type": "circle", "size": 70, "opacity": 1},
            color=by_plan,
            tooltip=tooltips(year="Year", plan="Plan", label="Instructors"),
            **place,
        ),
        layer(values, beside, text={"field": "label"}, **place),
        height=250,
        synthetic=synthetic,
    )
