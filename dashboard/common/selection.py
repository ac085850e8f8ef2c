"""The run and language in view. A choice lives in the URL, so a view can be sent to someone."""

from collections.abc import Callable, Sequence
from typing import NoReturn

import streamlit as st

from dashboard.common import access, blocks, cached, links
from dashboard.common.blocks import Tone
from dashboard.common.cuts import say_what_is_cut
from model.names import find_name
from warehouse.footing import StandsOn
from warehouse.reports.run_names import SYNTHETIC_WARNING, short_description
from warehouse.views.history import Run


def chosen(name: str) -> str | None:
    """Streamlit clears the URL between pages, so the session remembers a choice too."""
    return st.query_params.get(name) or st.session_state.get(f"chosen_{name}")


def choose(name: str, value: object) -> None:
    st.query_params[name] = st.session_state[f"chosen_{name}"] = str(value)


def run_label(run: Run) -> str:
    state = {"draft": "", "published": " [master schedule]", "superseded": " [superseded]"}
    archived = " [archived]" if run.archived else ""
    return f"Run {run.run_id}{state[run.state]}{archived}: {short_description(run)}"


def _picker(label: str, options: dict[str, str], current: str, pick: Callable[[str], None]) -> None:
    key = f"pick_{label}"
    st.session_state[key] = current
    st.selectbox(
        label,
        options,
        format_func=options.__getitem__,
        key=key,
        on_change=lambda: pick(st.session_state[key]),
    )


def stop_for_a_first_plan(title: str) -> NoReturn:
    blocks.heading(title)
    blocks.lead("There is no plan yet.")
    if access.may_edit():
        blocks.text("OSI makes one from your spreadsheet of courses and students.")
        links.to(links.DATA, "Make the first plan", primary=True)
    else:
        blocks.text("It appears here once the scheduling office has made one.")
    st.stop()


def title_and_run(title: str, follows_the_master: bool = False) -> Run:
    """Draws the page's title and the run picker. With an empty warehouse, the page ends here.

    A page that `follows_the_master` schedule takes no notice of the run chosen on other pages.
    """
    runs = {str(run.run_id): run for run in reversed(cached.rows(Run))}
    if not runs:
        stop_for_a_first_plan(title)
    latest = next((key for key, run in runs.items() if not run.archived), next(iter(runs)))
    master = next((key for key, run in runs.items() if run.state == "published"), None)
    stands_apart = follows_the_master and master is not None

    def pick(run: str) -> None:
        if stands_apart:
            st.query_params["run"] = run
        else:
            choose("run", run)

    wanted = st.query_params.get("run") if stands_apart else chosen("run")
    usual = master or latest
    current = {"latest": latest, "published": usual}.get(wanted or "published", wanted)
    if current is None or current not in runs:
        blocks.callout(f"There is no run '{wanted}'. This is run {usual}.", tone="warn")
        current = usual
    elif wanted:
        pick(wanted)
    left, right = st.columns(2, vertical_alignment="bottom")
    with left:
        blocks.heading(title)
    with right:
        every = st.session_state.get("show_archived")
        listed = {k: run for k, run in runs.items() if every or not run.archived or k == current}
        _picker("Run", {key: run_label(run) for key, run in listed.items()}, current, pick)
    provenance(runs[current])
    say_what_is_cut(runs[current])
    return runs[current]


def pick_language(languages: Sequence[str], run: Run | None, label: str = "Language") -> str:
    def pick(language: str) -> None:
        choose("language", language)
        if run:  # or a newer run would change a view that has been sent
            choose("run", run.run_id)

    wanted = chosen("language")
    found = find_name(wanted, languages) if wanted else None
    if found:
        choose("language", found)
    elif "language" in st.query_params:
        blocks.callout(f"This run has no language '{wanted}'.", tone="warn")
    language = found or languages[0]
    _picker(label, {name: name for name in sorted(languages)}, language, pick)
    return language


def provenance(run: Run) -> None:
    """What the run is, and whatever is a reason to trust it less."""
    published = f"{blocks.day(run.published_at)} by {run.published_by}"
    states: dict[str, tuple[str, Tone]] = {
        "draft": ("Draft, not published", "warn"),
        "published": (f"Published {published}", "good"),
        "superseded": (f"Superseded; was published {published}", "warn"),
    }
    labels = [states[run.state]]
    if run.what_if_on:
        labels.append((f"What-if on run {run.what_if_on}", "warn"))
    elif run.stands_on is StandsOn.EDITED_RUN:
        labels.append((f"An edit of run {run.base_run_id}, by {run.created_by}", "plain"))
    if run.synthetic:
        labels.append((SYNTHETIC_WARNING, "warn"))
    if run.proven_languages < run.planned_languages:
        proven = f"Staff proven best in {run.proven_languages} of {run.languages} languages"
        labels.append((proven, "plain"))
    blocks.chips(labels)
