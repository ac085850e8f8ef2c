"""A what-if against its base, and beside the other what-ifs on that base."""

import streamlit as st

from dashboard.charts.common import NEUTRAL
from dashboard.charts.staff import staff_lines
from dashboard.common import blocks, cached, selection
from dashboard.common.comparing import show_comparison
from dashboard.common.cuts import show_cuts
from warehouse.reports import tables
from warehouse.reports import wording as said
from warehouse.reports.compare import Comparison
from warehouse.reports.cuts import ceiling_sentences
from warehouse.reports.figures import by_year
from warehouse.reports.headline import default_cost_sentence, headline_sentence
from warehouse.reports.run_names import SYNTHETIC_WARNING
from warehouse.reports.saving_caveats import left_out_sentences
from warehouse.reports.scenario_answer import behind_the_cost, scenario_sentence
from warehouse.views.history import Run

_MOST_SIDE_BY_SIDE = 8


def show_answer(run: Run, base_id: int) -> None:
    results, comparison = cached.run_results(run.run_id), cached.comparison(base_id, run.run_id)
    blocks.lead(scenario_sentence(results, comparison))
    blocks.text(behind_the_cost(results, comparison))
    blocks.text(f"The scenario is: {run.name}" if run.name else "", quiet=True)
    blocks.warnings(*said.no_plan_sentences(results), *said.grouped_notes(results, warnings=True))
    if run.plans_every_language and comparison.staff:
        chart, cost = st.columns((2, 3), gap="medium")
        with chart:
            _staff_before_and_after(comparison)
        with cost:
            blocks.show(tables.whole_cost(comparison))
            uncounted = comparison.cost.uncounted if comparison.cost else ""
            caveats = comparison.change_in_prices, *comparison.caveats, uncounted
            blocks.text(*caveats, default_cost_sentence(results), quiet=True)
    show_cuts(run)
    with st.expander("What else differs?"):
        blocks.text(
            headline_sentence(results),
            said.changes_sentence(results) if run.revises(base_id) else "",
        )
        if not results.cuts.languages:
            blocks.text(*ceiling_sentences(results.cuts))
        if any(row.manual_instructor_years for row in results.savings_by_language):
            blocks.messages(*left_out_sentences(results))
        blocks.text(*said.look_ahead_sentences(results), *said.proof_sentences(results))
        blocks.messages(*said.grouped_notes(results, warnings=False), quiet=True)
        show_comparison(comparison, with_its_cost=False)


def _staff_before_and_after(comparison: Comparison) -> None:
    after = {year.fiscal_year or 0: year.after for year in comparison.staff}
    before = {year.fiscal_year or 0: year.before for year in comparison.staff}
    now, was = (by_year([round(n) for n in staff.values()]) for staff in (after, before))
    blocks.chart(
        staff_lines({"With the scenario": after, "Before": before}, comparison.synthetic, NEUTRAL),
        f"Instructors by year: {now} with the scenario, and {was} before.",
    )


def compare_scenarios(run: Run) -> None:
    every, base = cached.rows(Run)[::-1], run.what_if_on or run.run_id
    runs = [other for other in every if not other.archived or other.run_id in (base, run.run_id)]
    if len(runs) < 2:
        return
    st.header("Compare scenarios", anchor=False)
    labels = {other.run_id: selection.run_label(other) for other in runs}
    family = [other.run_id for other in runs if other.what_if_on == base]
    usual = sorted({base, run.run_id, *family[:3]}) if family else []
    chosen = st.multiselect(
        "Runs to compare", labels, usual, labels.__getitem__, max_selections=_MOST_SIDE_BY_SIDE
    )
    if len(chosen) < 2:
        blocks.text("Choose two or more.", quiet=True)
        return
    table = cached.scenarios(tuple(chosen))
    if any(shown.synthetic for shown in table.runs) and not run.synthetic:
        blocks.callout(SYNTHETIC_WARNING, tone="warn")
    titles = (f"Run {r.run_id}: {r.name}" if r.name else selection.run_label(r) for r in table.runs)
    blocks.table(
        ("Measure", *(f"{title}>" for title in titles)),
        ((measure, *figures) for measure, figures in table.lines),
    )
    blocks.text(*table.caveats, quiet=True)
