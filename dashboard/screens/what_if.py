"""What-if: ask a question of a run, and see the answer against it."""

from contextlib import suppress
from datetime import date
from functools import reduce

import streamlit as st
import yaml

from dashboard.charts.savings import tradeoff_curve
from dashboard.common import access, blocks, cached, selection
from dashboard.common.comparing import show_comparison
from dashboard.common.fields import Fields, ScenarioPart
from dashboard.common.questions import QUESTIONS, REPLAN_QUESTIONS
from dashboard.jobs.job_panel import show_job, start_job
from dashboard.screens.data.start_plan import as_of_input
from model.faults import InputError
from model.prepare.overlay import overlay
from model.settings import Settings
from warehouse.follow_up import what_if_request
from warehouse.reading.settings import parse_settings
from warehouse.reports import tables
from warehouse.reports import wording as said
from warehouse.reports.cuts import ceiling_sentences
from warehouse.reports.saving_caveats import left_out_sentences
from warehouse.reports.savings_wording import savings_sentences
from warehouse.reports.time_in_class import ON_A_PAGE, what_it_rests_on
from warehouse.storage.runs import problem_in
from warehouse.views.history import LanguageInput, Run, RunRecord
from warehouse.views.plans import CurvePoint
from warehouse.views.savings import YearSavings

PAGE = "what-if"


def answer(run: Run, base_id: int) -> None:
    st.header("The answer", anchor=False)
    results = cached.run_results(run.run_id)
    for who, why in said.without_a_plan(results):
        blocks.callout(f"{who}.", why, tone="warn")
    if not results.cuts.languages:
        blocks.text(*ceiling_sentences(results.cuts))
    comparison = cached.comparison(base_id, run.run_id)
    if results.run.planned_languages == results.run.languages:
        proofs = *said.look_ahead_sentences(results), *said.proof_sentences(results)
        changes = said.changes_sentence(results) if run.revises(base_id) else ""
        blocks.callout(comparison.headline, comparison.change_in_prices, changes, *proofs)
        if results.kinds:
            blocks.text(savings_sentences(results)[0])
        rests_on = " ".join(what_it_rests_on(results.savings_by_language, ON_A_PAGE))
        has_a_manual_plan = any(row.manual_instructor_years for row in results.savings_by_language)
        is_told = results.kinds or has_a_manual_plan
        blocks.text(*(left_out_sentences(results) if is_told else ()), rests_on)
    blocks.text(*(f"{n.language}: {n.note}" for n in results.notes if n.language))
    show_comparison(comparison)


def run_scenario(changes: list[ScenarioPart], name: str, base_id: int, as_of: date | None) -> None:
    name = name.strip() or "; ".join(change.sentence for change in changes)
    try:
        parts = [parse_settings(change.settings) for change in changes]
        scenario = reduce(overlay, parts, Settings(name=name[:200]))
        what_if_request(scenario, str(base_id), as_of)
    except InputError as error:
        blocks.callout(*map(str, error.faults), tone="warn")
        return
    files = {"scenario.yaml": yaml.safe_dump(scenario.given(), sort_keys=False).encode()}
    st.session_state["changes"] = []
    flags = [f"--base={base_id}", *([f"--as-of={as_of}"] if as_of else [])]
    start_job("The what-if", PAGE, ["what-if", "scenario.yaml", *flags], files)


def date_to_keep_from(base: Run, language: LanguageInput) -> date | None:
    """Asks whether to keep what has started, which is usual for a current master schedule."""
    keep = "Keep what has started, and move as little as possible"
    afresh = "Plan the languages that it touches afresh"
    is_current = problem_in(language).year_of(date.today()) <= base.last_year
    choices = (keep, afresh) if base.state == "published" else (afresh, keep)
    usual = keep if base.state == "published" and is_current else afresh
    chosen = st.radio("How to answer it", choices, choices.index(usual))
    return as_of_input(base.as_of) if chosen == keep else None


def settings_so_far(run: Run, changes: list[ScenarioPart]) -> Settings:
    settings = cached.rows(RunRecord, run_id=run.run_id)[0].settings_to_build_on
    for change in changes:
        with suppress(InputError):  # running the what-if says what is wrong with it
            settings = overlay(settings, parse_settings(change.settings))
    return settings


def scenario_form(run: Run, language: LanguageInput) -> None:
    changes: list[ScenarioPart] = st.session_state.setdefault("changes", [])
    base = run
    if run.what_if_on and not st.checkbox(f"On top of the what-if in run {run.run_id}"):
        base = cached.rows(Run, run_id=run.what_if_on)[0]
    with st.container(border=True):
        questions = QUESTIONS | (REPLAN_QUESTIONS if run.as_of else {})
        question = st.selectbox("What would change?", questions)
        years = cached.rows(YearSavings, run_id=run.run_id, language=language.language)
        staff = {year.fiscal_year: year.model_instructors for year in years}
        so_far = settings_so_far(base, changes)
        fields = Fields(problem_in(language), staff, language.instructor_year_cost, so_far, base)
        current = questions[question](fields)
        if st.button("Keep this and add another change") and current not in changes:
            changes.append(current)
    st.subheader("The scenario", anchor=False)
    for position, change in enumerate(changes):
        words, remove = st.columns([6, 1], vertical_alignment="center")
        with words:
            blocks.text(change.sentence)
        remove.button("Remove", key=f"remove_{position}", on_click=changes.remove, args=(change,))
    scenario = list(changes)
    if current not in changes:
        blocks.text(current.sentence)
        if not changes or st.checkbox("Include this last change, from the form", value=True):
            scenario.append(current)
    as_of = date_to_keep_from(base, language)
    name = st.text_input("Name (optional)", max_chars=200)
    if st.button(f"Run the what-if on run {base.run_id}", type="primary"):
        run_scenario(scenario, name, base.run_id, as_of)


def tradeoff(run: Run, language: LanguageInput) -> None:
    st.header("Turbulence against extra instructor-years", anchor=False)
    name = language.language
    points = cached.rows(CurvePoint, run_id=run.run_id, language=name)
    points = [point for point in points if point.tradeoff_id == points[-1].tradeoff_id]
    blocks.text(f"How much steadier {name}'s staff could be, and what that would cost.", quiet=True)
    if points:
        blocks.text(said.tradeoff_caveat(run, points))
        chart, figures = st.columns(2, gap="large")
        chart.vega_lite_chart(spec=tradeoff_curve(points, run.synthetic), width="stretch")
        with figures:
            blocks.show(tables.tradeoff(points), scrolls=True)
            blocks.text("The goal is the weighted figure: near years count most.", quiet=True)
    elif language.status != "planned":
        blocks.text(f"{name} has no plan in this run, so there is nothing to trade off.")
    elif not access.may_edit():
        blocks.text("The analyst has not worked this out for this run.")
    elif st.button("Work out the trade-off"):
        start_job("The trade-off", PAGE, ["tradeoff", f"--base={run.run_id}", "--", name])


show_job("What-if", PAGE)
run = selection.title_and_run("What-if", tells_all_that_is_cut=True)
if run.what_if_on:
    answer(run, run.what_if_on)
elif not access.may_edit():
    blocks.callout("This run is not a what-if. Choose one above to see it against its base.")
if access.may_edit():
    st.header("Ask a question", anchor=False)
with st.columns(3)[0]:
    results = cached.run_results(run.run_id)
    chosen = selection.pick_language([row.language for row in results.savings_by_language])
language = cached.rows(LanguageInput, run_id=run.run_id, language=chosen)[0]
if access.may_edit():
    scenario_form(run, language)
tradeoff(run, language)
