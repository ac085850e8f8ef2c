"""Starting a plan or a re-plan from an extract that has been read, and how it ended."""

from datetime import date
from functools import reduce

import streamlit as st
import yaml
from streamlit.delta_generator import DeltaGenerator

from dashboard.common import blocks, cached
from dashboard.jobs.job_panel import start_job
from model import limits
from model.prepare.overlay import overlay
from model.prepare.suspected_renames import PossibleRenameError, Suspect
from model.setting_info import SETTINGS
from model.settings import Settings
from warehouse.follow_up import first_plan_request, replan_request
from warehouse.reading.loaded import LoadedExtract
from warehouse.reports import wording as said
from warehouse.reports.cuts import cut_sentences
from warehouse.request import RunRequest, is_under_way

PAGE = "data"
_GOALS = {
    "lasting": "Savings that last: also count the work left for later, hiring and letting go",
    "horizon": "The fewest instructors in the plan's own years, whatever comes after",
}
_ENDED = "It has ended, and the other is truly new"


def offer_plan(
    source: LoadedExtract, path: str, files: dict[str, bytes], top: DeltaGenerator
) -> RunRequest | None:
    """The command finds the extract at `path` among `files`. Questions are asked in `top`."""
    st.header("Plan it", anchor=False)
    revise = "Re-plan: revise the master schedule, with the fewest moves that cost no staff"
    choices = revise, "A new plan from scratch"
    revises = bool(cached.published_run()) and st.radio("What to make", choices) == revise
    flags: list[str] = []
    request = _replan(source, flags, top) if revises else _first_plan(source)
    if request is None:
        return None
    blocks.callout(request.summary, "It can be planned.", tone="good")
    blocks.text(*request.remarks)
    what = "re-plan" if revises else "plan"
    if st.button(f"Start the {what}", type="primary"):
        flags += [f"--as-of={request.as_of}"] if request.as_of else []
        if request.scenario:
            flags.append("--scenario=choices.yaml")
            text = yaml.safe_dump(request.scenario.given(), sort_keys=False)
            files = {**files, "choices.yaml": text.encode()}
        st.session_state.pop("just_stored", None)
        st.session_state["uploads_used"] = st.session_state.get("uploads_used", 0) + 1
        start_job(f"The {what}", PAGE, [what.replace("-", ""), path, *flags], files)
    return request


def as_of_input(earliest: date | None = None) -> date:
    first, last = earliest or date(limits.FIRST_YEAR, 1, 1), date(limits.LAST_YEAR, 1, 1)
    return st.columns(3)[0].date_input(
        "As of (starts before this day are facts)",
        max(first, date.today()),
        first,
        last,
        format="YYYY-MM-DD",
    )


def _first_plan(source: LoadedExtract) -> RunRequest:
    scenario = None
    if "goal" not in source.settings.model_fields_set:
        goal = st.radio(SETTINGS["goal"].label, _GOALS, format_func=_GOALS.__getitem__)
        scenario = Settings.model_validate({"name": f"{goal} goal", "goal": goal})
    keeps_the_past = st.checkbox(
        "The first year has begun: keep what has started, and the staff on the payroll",
        is_under_way(source, date.today()),
    )
    return first_plan_request(source, scenario, as_of=as_of_input() if keeps_the_past else None)


def _replan(source: LoadedExtract, flags: list[str], top: DeltaGenerator) -> RunRequest | None:
    """Asks what the re-plan needs, and gives its request once every question is answered."""
    as_of = as_of_input()
    fresh = not st.checkbox("Keep the master schedule's rules and prices", value=True)
    if fresh:
        flags.append("--fresh-settings")
    scenario = None
    while True:  # the answer for a language can raise a question about its courses
        try:
            return replan_request(source, as_of, scenario, fresh)
        except PossibleRenameError as error:
            if len(error.suspects) < len(error.faults):
                raise
            with top:
                answers = [_ask(suspect) for suspect in error.suspects]
            if None in answers:
                blocks.text("Answer the question at the top of the page first.")
                return None
            scenario = reduce(overlay, answers, scenario or Settings(name="names settled"))


def _ask(suspect: Suspect) -> Settings | None:
    where = f" of {suspect.language}" if suspect.language else ""
    when = f" in {suspect.years}" if suspect.years else ""
    gone = f"The published {suspect.what} '{suspect.old}'{where} is gone{when}"
    blocks.callout(f"{gone}, and one like it is new.", tone="warn")
    same = "It is the same as {}, and keeps its name" if when else "It is now called {}"
    options = {same.format(name): name for name in suspect.candidates} | {_ENDED: None}
    # A selectbox shows names as they are typed, where a radio would read them as Markdown.
    chosen = st.selectbox(
        "What became of it?", options, index=None, key=f"renamed {suspect.language} {suspect.old}"
    )
    return Settings.model_validate(suspect.answer(options[chosen])) if chosen else None


def show_what_was_stored() -> None:
    if run_id := st.session_state.get("just_stored"):
        results = cached.run_results(run_id)
        is_whole = results.run.planned_languages == results.run.languages
        blocks.callout(
            f"Stored as run {run_id}.",
            *cut_sentences(results.cuts),
            said.changes_sentence(results),
            *said.verdict_on_savings(results),
            tone="good" if is_whole and not results.cuts.unmet else "warn",
        )
        with st.container(horizontal=True):
            for page, label in (("savings", "See its savings"), ("runs", "Review and publish it")):
                script = f"screens/{page}/{page}_page.py"
                st.page_link(script, label=label, query_params={"run": str(run_id)})
