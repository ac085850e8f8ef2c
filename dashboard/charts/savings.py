"""Charts of savings and staff across languages, years and publications.

The two with paired bars are on no page. They are kept for scripts that draw them.
"""

from itertools import groupby

from dashboard.blocks import day
from dashboard.charts.common import (
    COLOURS,
    LEGEND,
    NEUTRAL,
    SHORT_DOLLARS,
    Spec,
    category,
    layer,
    layered,
    plan_colour,
    quantity,
    tooltips,
)
from warehouse.reports.figures import by_year, number
from warehouse.reports.run_names import horizon
from warehouse.reports.savings_wording import KIND_NAMES, run_saving
from warehouse.views.history import Publication
from warehouse.views.plans import CurvePoint
from warehouse.views.savings import LanguageSavings, YearTotals


def _paired_bars(values: list[Spec], unit: str, upright: bool, synthetic: bool) -> Spec:
    """`values` have a group, a plan and an amount."""
    values = [{**v, "label": number(v["amount"])} for v in values if v["amount"] is not None]
    plans = [value["plan"] for value in values]
    groups, amounts = ("x", "y") if upright else ("y", "x")
    most = max((value["amount"] for value in values), default=0)
    place = {
        groups: category("group"),
        f"{groups}Offset": {"field": "plan", "sort": list(COLOURS)},
        amounts: quantity("amount", unit, scale={"domainMax": 1.1 * most or 1}),
    }
    beside = {"baseline": "bottom", "dy": -3} if upright else {"align": "left", "dx": 4}
    return layered(
        layer(
            values,
            {"type": "bar"},
            color=plan_colour(plans),
            tooltip=tooltips(group="For", plan="Plan", label=unit),
            **place,
        ),
        layer(
            values, {"type": "text", "color": NEUTRAL, **beside}, text={"field": "label"}, **place
        ),
        height=300 if upright else max(300, 90 + 15 * len(values)),
        synthetic=synthetic,
    )


def instructor_years_by_language(languages: list[LanguageSavings], synthetic: bool) -> Spec:
    """A manual plan that cannot be compared gets no bar."""
    values = [
        {"group": row.language, "plan": plan, "amount": amount}
        for row in languages
        for plan, amount in (
            ("Model", row.model_instructor_years),
            ("Manual", None if row.left_out else row.manual_instructor_years),
        )
    ]
    return _paired_bars(values, "Instructor-years", False, synthetic)


def staff_by_year(years: list[YearTotals], compared: bool, synthetic: bool) -> Spec:
    values = [
        {"group": f"FY{row.fiscal_year}", "plan": plan, "amount": amount}
        for row in years
        for plan, amount in (
            ("Model", row.compared_model_instructors if compared else row.model_instructors),
            ("Manual", row.compared_manual_instructors if compared else None),
        )
    ]
    return _paired_bars(values, "Instructors on the payroll", True, synthetic)


def savings_trend(publications: list[Publication], synthetic: bool) -> Spec:
    alike = groupby(
        publications, lambda row: (horizon(row), row.leading_kind, row.leading_languages)
    )
    stretches = [stretch for stretch, (_, rows) in enumerate(alike) for _ in rows]
    values = [
        {
            "stretch": stretches[position],
            "when": f"{day(row.as_of or row.published_at)}|run {row.run_id}|{position}",
            "dollars": row.leading_dollars,
            "label": run_saving(row),
            "kind": KIND_NAMES[row.leading_kind].capitalize(),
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
        synthetic=synthetic,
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
