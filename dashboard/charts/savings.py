"""Charts of savings across publications, and of the turbulence trade-off."""

from itertools import groupby

from dashboard.charts.common import (
    COLOURS,
    LEGEND,
    NEUTRAL,
    SHORT_DOLLARS,
    Spec,
    category,
    layer,
    layered,
    quantity,
    tooltips,
)
from dashboard.common.blocks import day
from warehouse.reports.briefing.facts import Briefing
from warehouse.reports.figures import by_year
from warehouse.reports.run_names import horizon
from warehouse.reports.savings_wording import headline_saving
from warehouse.views.history import Publication
from warehouse.views.plans import CurvePoint


def savings_trend(briefing: Briefing) -> Spec:
    """The published savings, all at the prices of the run in view."""
    savings, publications = briefing.published_savings, briefing.publications

    def at_these_prices(row: Publication) -> float | None:
        restated = savings[row.run_id].restated
        return row.headline_dollars if restated is None else restated

    alike = groupby(
        publications, lambda row: (horizon(row), row.leading_kind, savings[row.run_id].languages)
    )
    stretches = [stretch for stretch, (_, rows) in enumerate(alike) for _ in rows]
    values = [
        {
            "stretch": stretches[position],
            "when": f"{day(row.published_at)}|run {row.run_id}|{position}",
            "dollars": at_these_prices(row),
            "label": headline_saving(row, at_these_prices(row)),
            "kind": "Estimate" if row.leading_kind == "estimated" else "Measured",
            "years": horizon(row),
            "languages": row.leading_languages,
        }
        for position, row in enumerate(publications)
        if row.leading_kind
    ]
    place = {
        "x": category("when", labelExpr="slice(split(datum.label, '|'), 0, 2)", labelOverlap=True),
        "y": quantity("dollars", "Saving", axis=SHORT_DOLLARS),
    }
    return layered(
        layer(values, {"type": "line", "color": NEUTRAL}, detail={"field": "stretch"}, **place),
        layer(
            values,
            {"type": "point", "filled": True, "size": 110, "opacity": 1, "color": COLOURS["Model"]},
            shape={"field": "kind", "type": "nominal", "legend": LEGEND},
            tooltip=tooltips(label="Saved", years="Years", languages="Languages compared"),
            **place,
        ),
        height=240,
        synthetic=briefing.run.synthetic,
    )


def tradeoff_curve(points: list[CurvePoint], synthetic: bool) -> Spec:
    values = [
        {
            "extra": point.extra_instructor_years,
            "turbulence": point.turbulence,
            "staff": by_year(point.staff),
        }
        for point in points
    ]
    return layered(
        layer(
            values,
            {
                "type": "line",
                "color": COLOURS["Model"],
                "point": {"size": 70, "color": COLOURS["Model"]},
            },
            x=quantity("extra", "Extra instructor-years allowed"),
            y=quantity("turbulence", "Instructors hired or let go"),
            tooltip=tooltips(extra="Extra", turbulence="Hired or let go", staff="Staff by year"),
        ),
        height=300,
        synthetic=synthetic,
    )
