"""Costs: what a student costs in each language and course, the dearest first."""

import streamlit as st

from dashboard.common import blocks, cached, selection
from model.names import share
from warehouse.reports import costs
from warehouse.reports.headline import default_cost_sentence
from warehouse.reports.run_names import horizon
from warehouse.views.costs import CourseCosts, CourseYearCosts, Demand, LanguageCosts
from warehouse.views.history import LanguageInput

run = selection.title_and_run("Costs")
languages = cached.rows(LanguageCosts, run_id=run.run_id)
courses = cached.rows(CourseCosts, run_id=run.run_id)
if unplanned := [
    row.language for row in cached.rows(LanguageInput, run_id=run.run_id) if row.status != "planned"
]:
    blocks.callout(
        f"Left out, for want of a plan in this run: {', '.join(unplanned)}.", tone="warn"
    )
if courses:
    empty = costs.nearly_empty(cached.rows(CourseYearCosts, run_id=run.run_id))
    blocks.lead(costs.dearest(languages, courses))
    blocks.text(default_cost_sentence(cached.run_results(run.run_id)), quiet=True)
    if any(row.counted_as_full for row in courses):
        blocks.text(costs.COUNTED_AS_FULL, quiet=True)
    st.header(f"By language, {horizon(run)}", anchor=False)
    blocks.text(
        "A class that starts in these years is charged all its weeks, so this is not a payroll.",
        quiet=True,
    )
    blocks.show(costs.by_language(languages), scrolls=True)
    if empty.rows:
        with st.expander(f"Nearly empty classes ({len(empty.rows)})"):
            blocks.text(f"These fill {share(costs.NEARLY_EMPTY)} of their seats or fewer.")
            blocks.show(empty, scrolls=True)
    with st.expander("By course"):
        blocks.show(costs.by_course(courses), scrolls=True)
    with st.expander("How is it counted?"):
        blocks.text(costs.METHOD)
elif any(row.section_size is None for row in cached.rows(Demand, run_id=run.run_id)):
    blocks.callout(
        "This run was stored by an earlier release, which did not keep its students. Any what-if "
        "or re-plan of it has its costs."
    )
elif not unplanned:
    blocks.callout("No section starts in this run.")
