"""Building a scenario from one change or several, and running it."""

from contextlib import suppress
from datetime import date
from functools import reduce

import streamlit as st
import yaml

from dashboard.common import blocks, cached, links
from dashboard.common.fields import Fields, ScenarioPart
from dashboard.common.inputs import DoesNotFitError, Inputs
from dashboard.common.question_list import USUAL, pick_question
from dashboard.common.questions import GROUPS, QUESTIONS, USUAL_QUESTIONS
from dashboard.jobs.job_panel import start_job
from dashboard.screens.analyst.kept_form import Asked, Form, keep, kept_form
from model import limits
from model.faults import InputError
from model.prepare.overlay import overlay
from model.settings import Settings
from warehouse.follow_up import what_if_request
from warehouse.reading.settings import parse_settings
from warehouse.reports import costs
from warehouse.views.costs import CourseCosts, LanguageCosts
from warehouse.views.history import Run, RunRecord

PAGE = "what-if"
DEAREST = "Which language costs most?"


def scenario_form(run: Run) -> None:
    form, base = kept_form(), run
    if run.what_if_on:
        on_top = Inputs(form.options, f"on top {run.run_id}", columns=1)
        if not on_top.tick(f"On top of the what-if in run {run.run_id}", False):
            base = cached.rows(Run, run_id=run.what_if_on)[0]
        form.options |= on_top.values
    parts, in_force = _replayed(form.changes, base)
    with st.container(border=True):
        groups = {USUAL: [*USUAL_QUESTIONS, DEAREST], **GROUPS}
        question, place = pick_question("What would change?", groups, form.current.question)
        if question != form.current.question:
            form.current = Asked(question=question)
        with place:
            current = _ask(form.current, base, in_force)
    if current:
        _finish(form, parts, current, base)
    keep(form)


def _replayed(changes: list[Asked], base: Run) -> tuple[list[ScenarioPart | None], Settings]:
    """The changes as they apply to this run, and its settings under them. None does not fit."""
    settings = cached.rows(RunRecord, run_id=base.run_id)[0].settings_to_build_on
    parts: list[ScenarioPart | None] = []
    for asked in changes:
        part = None
        # Running the what-if says what is wrong with a change that is not valid.
        with suppress(DoesNotFitError, InputError):
            if ask := QUESTIONS.get(asked.question):
                part = ask(Fields(Inputs(asked.values, None), base, settings))
                settings = overlay(settings, parse_settings(part.settings))
        parts.append(part)
    return parts, settings


def _ask(asked: Asked, base: Run, in_force: Settings) -> ScenarioPart | None:
    if asked.question == DEAREST:
        _say_which_costs_most(base)
        return None
    inputs = Inputs(asked.values, asked.question)
    part = QUESTIONS[asked.question](Fields(inputs, base, in_force))
    asked.values = inputs.values
    return part


def _say_which_costs_most(base: Run) -> None:
    languages = cached.rows(LanguageCosts, run_id=base.run_id)
    if languages:
        blocks.lead(costs.dearest(languages, cached.rows(CourseCosts, run_id=base.run_id)))
        blocks.text(costs.largest_payroll(languages))
    links.to(links.COSTS, "See what a student costs in each", run=base.run_id)


def _finish(form: Form, parts: list[ScenarioPart | None], current: ScenarioPart, base: Run) -> None:
    """Lists the scenario, and offers to run it."""
    options = Inputs(form.options, f"options {st.session_state.get('what_ifs_run', 0)}")
    for position, (asked, part) in enumerate(zip(form.changes, parts, strict=True)):
        words, remove = st.columns([6, 1], vertical_alignment="center")
        with words:
            unfit = f"'{asked.question}' was set for another run, and does not fit this one."
            blocks.text(part.sentence if part else unfit)
        remove.button("Remove", f"remove {position}", on_click=form.changes.remove, args=(asked,))
    scenario = [part for part in parts if part]
    if current not in parts:
        blocks.callout(current.sentence)
        if not parts or Inputs({}, "last", 1).tick("Include this last change, from the form", True):
            scenario.append(current)
    buttons = st.container(horizontal=True)
    with st.expander("Its name, and what it may move"):
        name, as_of = options.text("Name (optional)"), _date_to_keep_from(base, options)
    form.options |= options.values
    label = f"Run the what-if on run {base.run_id}"
    if buttons.button(label, type="primary", disabled=None in parts):
        _run(form, scenario, name, base, as_of)
    if buttons.button("Keep this and add another change", disabled=current in parts):
        form.changes.append(form.current.model_copy())
        st.rerun()


def _date_to_keep_from(base: Run, options: Inputs) -> date | None:
    """What has started is usually kept, if the base is a current master schedule."""
    in_force = cached.rows(RunRecord, run_id=base.run_id)[0].settings_to_build_on
    has_begun = Fields(options, base, in_force).is_current
    label = f"Keep what has started in run {base.run_id}, and move as little as possible"
    if not options.tick(label, has_begun):
        return None
    first, last = base.as_of or date(limits.FIRST_YEAR, 1, 1), date(limits.LAST_YEAR, 1, 1)
    return options.day("As of (starts before this day are facts)", date.today(), first, last)


def _run(form: Form, parts: list[ScenarioPart], name: str, base: Run, as_of: date | None) -> None:
    name = name or "; ".join(part.sentence for part in parts)
    try:
        layers = [parse_settings(part.settings) for part in parts]
        scenario = reduce(overlay, layers, Settings(name=name[:200]))
        what_if_request(scenario, str(base.run_id), as_of)
    except InputError as error:
        blocks.warnings(*(f"{fault.message} {fault.remedy}" for fault in error.faults))
        return
    files = {"scenario.yaml": yaml.safe_dump(scenario.given(), sort_keys=False).encode()}
    # The last change stays in the form, ready to be tried with another figure.
    form.changes, form.options = [], {}
    st.session_state["what_ifs_run"] = st.session_state.get("what_ifs_run", 0) + 1
    keep(form)
    flags = [f"--base={base.run_id}", *([f"--as-of={as_of}"] if as_of else [])]
    start_job("The what-if", PAGE, ["what-if", "scenario.yaml", *flags], files)
