"""A run in a few lines: its result, what it changes, and what to beware of."""

from dashboard.common import blocks
from warehouse.reports import wording as said
from warehouse.reports.headline import default_cost_sentence, headline_sentence
from warehouse.reports.results import RunResults


def show_outcome(results: RunResults) -> None:
    blocks.lead(headline_sentence(results))
    blocks.text(said.changes_sentence(results))
    blocks.warnings(*said.no_plan_sentences(results), *said.grouped_notes(results, warnings=True))
    if results.run.headline_dollars is not None:
        blocks.text(default_cost_sentence(results), quiet=True)
