"""The shape of a topic of the briefing, and the phrases that several share."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from warehouse.reports.briefing.facts import Briefing
from warehouse.reports.savings_wording import Card, marked, scope_of
from warehouse.reports.tables import Table

THIS_PLAN = "This plan"
_MOST_NAMES = 6


@dataclass(frozen=True)
class Topic:
    """A question and its answer, whose parts are shown in this order. Empty text is skipped."""

    question: str
    cards: Sequence[Card] = ()
    warnings: Sequence[str] = ()
    statements: Sequence[str] = ()
    table: Table = field(default_factory=Table)
    notes: Sequence[str] = ()


def some_of(names: Sequence[str], between: str = ", ") -> str:
    if len(names) <= _MOST_NAMES + 1:
        return between.join(names)
    return f"{between.join(names[:_MOST_NAMES])} and {len(names) - _MOST_NAMES} more"


def manual_name(briefing: Briefing) -> str:
    return marked("Manual plan", briefing.is_estimate)


def scope(briefing: Briefing) -> str:
    """The languages that the headline's figures cover."""
    return scope_of(briefing.lead, briefing.run)


def unknown_hiring(briefing: Briefing) -> list[str]:
    """The languages of the headline whose staff before the first year is not given."""
    years, lead = briefing.results.year_totals, briefing.lead
    names = years[0].hires_unknown_for if years else []
    return [name for name in names if lead is None or name in lead.languages]
