"""Starting a plan or a re-plan from an extract that has been read, and how it ended."""

from datetime import date
from functools import reduce

import streamlit as st
import yaml
from streamlit.delta_generator import DeltaGenerator

from dashboard.common import access, blocks, cached, links, naming, selection
from dashboard.common.cuts import say_what_is_cut
from dashboard.common.outcome import show_outcome
from dashboard.jobs.job_panel import start_job
from model import limits
from model.faults import InputError
from model.prepare.overlay import overlay
from model.prepare.suspected_renames import PossibleRenameError, Suspect
from model.setting_info import SETTINGS
from model.settings import Settings
from warehouse.follow_up import first_plan_request, replan_request
from warehouse.reading.loaded import LoadedExtract
from warehouse.reports.figures import dollars
from warehouse.request import RunRequest, is_under_way
from warehouse.views.history import Run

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
    revise = "Re-plan: revise the master schedule, with the fewest moves that cost no staff"
    choices = revise, "A new plan from scratch"
    revises = bool(cached.published_run()) and st.radio("What to make", choices) == revise
    flags: list[str] = []
    request = _replan(source, flags, top) if revises else _first_plan(source)
    if request is None:
        return None
    blocks.callout(request.summary, "It can be planned.", tone="good")
    _offer_to_start("re-plan" if revises else "plan", request, [path, *flags], files)
    return request


def offer_a_replan_with_no_file(master: Run) -> None:
    waiting = cached.waiting(master.run_id)
    takes_in = "It takes in these entries:" if waiting else "No entry is waiting."
    blocks.text(f"This uses the demand of the master schedule, run {master.run_id}. {takes_in}")
    blocks.text(*(f"{entry.sentence}." for entry in waiting), quiet=True)
    try:
        request = _with_no_file(cached.stamp(), as_of_input(master.as_of))
    except InputError as error:
        blocks.warnings(*map(str, error.faults))
        if waiting:
            links.to(links.OFFICE, "Withdraw or change an entry")
    else:
        _offer_to_start("re-plan", request, [], {})


@st.cache_resource(max_entries=2, show_spinner=False)
def _with_no_file(stamp: object, as_of: date) -> RunRequest:
    return replan_request(None, as_of)


def _offer_to_start(
    what: str, request: RunRequest, arguments: list[str], files: dict[str, bytes]
) -> None:
    remarks = request.remarks
    blocks.warnings(*(line for line in remarks if line.startswith("Warning")))
    with st.container(horizontal=True, vertical_alignment="bottom"):
        if not access.uses_sign_in():
            with st.container(width=260):
                naming.ask()
        is_started = st.button(f"Start the {what}", type="primary")
    if notes := [line for line in remarks if not line.startswith("Warning")]:
        with st.expander(f"Notes on it ({len(notes)})"):
            blocks.messages(*notes)
    if is_started:
        arguments += [f"--as-of={request.as_of}"] if request.as_of else []
        if request.scenario:
            arguments.append("--scenario=choices.yaml")
            text = yaml.safe_dump(request.scenario.given(), sort_keys=False)
            files = {**files, "choices.yaml": text.encode()}
        st.session_state["uploads_used"] = st.session_state.get("uploads_used", 0) + 1
        start_job(f"The {what}", PAGE, [what.replace("-", ""), *arguments], files)


def as_of_input(earliest: date | None = None) -> date:
    first, last = earliest or date(limits.FIRST_YEAR, 1, 1), date(limits.LAST_YEAR, 1, 1)
    return st.columns(3)[0].date_input(
        "As of (starts before this day are facts)",
        max(first, date.today()),
        first,
        last,
        format="YYYY-MM-DD",
    )


def _todays_cost() -> int | None:
    info = SETTINGS["instructor_year_cost"]
    label = "What does one instructor cost for a year today, in dollars?"
    cost = st.number_input(label, 1, info.most, None, 1000, placeholder="With benefits", width=420)
    if cost is None:
        blocks.text(f"Left empty, it is {dollars(info.default)}, the cost in 1993.", quiet=True)
    return cost


def _first_plan(source: LoadedExtract) -> RunRequest:
    given, chosen = source.settings.model_fields_set, dict[str, object]()
    if "instructor_year_cost" not in given and (cost := _todays_cost()):
        chosen["instructor_year_cost"] = cost
    if "goal" not in given:
        chosen["goal"] = st.radio(SETTINGS["goal"].label, _GOALS, format_func=_GOALS.__getitem__)
    scenario = Settings.model_validate({"name": "from scratch", **chosen}) if chosen else None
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
            scenario = reduce(overlay, answers, scenario or Settings(name="with new names"))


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


def show_what_was_stored(run: Run) -> None:
    selection.provenance(run)
    say_what_is_cut(run)
    show_outcome(cached.run_results(run.run_id))
    blocks.text(f"Stored as run {run.run_id}. Nothing changes until you publish it.")
    with st.container(horizontal=True):
        links.to(links.RUNS, "Review and publish it", primary=True, run=run.run_id)
        links.to(links.SAVINGS, "See its savings", run=run.run_id)
