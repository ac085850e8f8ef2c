"""The shape of a topic of the briefing, and the phrases that several share."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from warehouse.reports.briefing.facts import Briefing
from warehouse.reports.plain_words import in_plain_words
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

    def in_plain_words(self) -> "Topic":
        """As a page or the brief shows it, with no setting's key."""
        return replace(
            self,
            warnings=[*map(in_plain_words, self.warnings)],
            statements=[*map(in_plain_words, self.statements)],
            notes=[*map(in_plain_words, self.notes)],
        )


def some_of(names: Sequence[str], between: str = ", ") -> str:
    if len(names) <= _MOST_NAMES + 1:
        return between.join(names)
    return f"{between.join(names[:_MOST_NAMES])} and {len(names) - _MOST_NAMES} more"


def manual_name(briefing: Briefing) -> str:
    return marked("Manual plan", briefing.is_estimate)


def scope(briefing: Briefing) -> str:
    """The languages that the headline's figures cover."""
    return scope_of(briefing.lead, briefing.run)
