"""What the charts share. Blue and orange stay apart for colour-blind readers, light or dark."""

from collections.abc import Iterable, Mapping
from datetime import date
from typing import Any

from dashboard.common.blocks import day
from model.calendar import WEEK
from warehouse.views.plans import NOT_FREE_AS

Spec = dict[str, Any]

COLOURS = {"Model": "#2B86C8", "Manual": "#E08A00"}
NEUTRAL = "#8A8F98"
NOT_FREE = {NOT_FREE_AS["held"]: "#B7B0DD", NOT_FREE_AS["away"]: "#7B5B3A"}
TEXT = "currentColor"  # the page's own, light or dark
SHORT_DOLLARS = {"labelExpr": "format(datum.value, '$~s')", "tickCount": 4}  # an axis
LEGEND = {"orient": "top", "title": None, "rowPadding": 0, "clipHeight": 14}


def colour(field: str, colours: Mapping[str, str], legend: Spec | None = LEGEND) -> Spec:
    scale = {"domain": list(colours), "range": list(colours.values())}
    return {"field": field, "type": "nominal", "scale": scale, "legend": legend}


def quantity(field: str, title: str, **more: object) -> Spec:
    axis = {"tickMinStep": 1, "format": ",d"}
    return {"field": field, "type": "quantitative", "title": title, "axis": axis, **more}


def category(field: str, **axis: object) -> Spec:
    """Kept in the order of the rows."""
    look = {"labelAngle": 0, "labelLimit": 220, "labelOverlap": False, **axis}
    return {"field": field, "type": "nominal", "sort": None, "title": None, "axis": look}


def dates(field: str, title: str | None = None, **scale: object) -> Spec:
    # In local time, a Monday would show as Sunday west of Greenwich.
    return {
        "field": field,
        "type": "temporal",
        "title": title,
        "scale": {"type": "utc", **scale},
        "axis": {"format": "%b %Y", "tickCount": 12, "grid": False},
    }


def tooltips(**titles: str) -> list[Spec]:
    return [{"field": field, "title": title} for field, title in titles.items()]


def layered(*layers: Spec, height: int, synthetic: bool) -> Spec:
    """A chart can be saved as a picture, so it carries its own label for synthetic data."""
    spec: Spec = {
        # A screen reader would announce an empty layer as a picture with no name.
        "layer": [layer for layer in layers if layer["data"]["values"]],
        "height": height,
        "padding": {"right": 12, "top": 4, "left": 2, "bottom": 2},
    }
    if synthetic:
        spec["title"] = {"text": "Synthetic data", "anchor": "end", "fontSize": 11, "offset": 0}
    return spec


def layer(values: list[Spec], mark: Spec, **encoding: object) -> Spec:
    return {"data": {"values": values}, "mark": mark, "encoding": encoding}


def not_free(weeks: Iterable[tuple[date, int, int, int]], x: Spec, y: Spec) -> list[Spec]:
    """A layer of those who are held or away, on top of those in class. Empty if nobody is.

    Each week is its Monday, and its instructors in class, held and away.
    """
    bands = []
    for monday, in_class, held, away in weeks:
        below = in_class
        for kind, count in zip(NOT_FREE, (held, away), strict=True):
            if count:
                days = {"date": str(monday), "to": str(monday + WEEK), "week": day(monday)}
                heights = {"low": below, "high": below + count, "count": count}
                bands.append({"kind": kind, **days, **heights})
            below += count
    shown = {kind: fill for kind, fill in NOT_FREE.items() if any(b["kind"] == kind for b in bands)}
    stacked = layer(
        bands,
        {"type": "rect"},
        x=x,
        x2={"field": "to"},
        y={**y, "field": "low"},
        y2={"field": "high"},
        fill=colour("kind", shown),
        tooltip=tooltips(week="Week of", kind="Not free", count="Instructors"),
    )
    return [stacked] if bands else []
