"""The run and language in view. Both live in the URL, so a view can be sent to someone."""

from collections.abc import Sequence

import streamlit as st

from dashboard.common import access, blocks, cached
from dashboard.common.blocks import Tone
from dashboard.common.cuts import say_what_is_cut, show_cuts
from model.names import find_name
from warehouse.footing import StandsOn
from warehouse.reports.run_names import SYNTHETIC_WARNING, horizon, short_description
from warehouse.views.history import Run


def _wanted(name: str) -> str | None:
    """Streamlit clears the URL between pages, so the session remembers it too."""
    return st.query_params.get(name) or st.session_state.get(f"chosen_{name}")


def choose(name: str, value: object) -> None:
    st.query_params[name] = st.session_state[f"chosen_{name}"] = str(value)


def run_label(run: Run) -> str:
    state = "" if run.state == "draft" else f" [{run.state}]"
    return (
        f"Run {run.run_id}{state}{' [archived]' if run.archived else ''}: {short_description(run)}"
    )


def _picker(name: str, label: str, options: dict[str, str], current: str) -> None:
    choose(name, current)
    key = f"pick_{name}"
    st.session_state[key] = current
    st.selectbox(
        label,
        options,
        format_func=options.__getitem__,
        key=key,
        on_change=lambda: choose(name, st.session_state[key]),
    )


def title_and_run(title: str, tells_all_that_is_cut: bool = False) -> Run:
    """Draws the page's title and the run picker. With an empty warehouse, the page ends here."""
    runs = {str(run.run_id): run for run in reversed(cached.rows(Run))}
    if not runs:
        blocks.heading(title)
        blocks.callout("There is no plan yet.")
        if access.may_edit():
            st.page_link(
                "screens/data/data_page.py", label="Upload an extract to make the first one"
            )
            blocks.text("To look around first, `osi demo` plans two samples.", quiet=True)
        else:
            blocks.text("It appears here once the scheduling office has made one.")
        st.stop()
    latest = next((key for key, run in runs.items() if not run.archived), next(iter(runs)))
    usual = next((key for key, run in runs.items() if run.state == "published"), latest)
    wanted = _wanted("run")
    current = {"latest": latest, "published": usual}.get(wanted or "published", wanted)
    if current is None or current not in runs:
        blocks.callout(f"There is no run '{wanted}'. This is run {usual}.", tone="warn")
        current = usual
    left, right = st.columns(2, vertical_alignment="bottom")
    with left:
        blocks.heading(title)
    with right:
        every = st.session_state.get("show_archived")
        listed = {k: run for k, run in runs.items() if every or not run.archived or k == current}
        _picker("run", "Run", {key: run_label(run) for key, run in listed.items()}, current)
    provenance(runs[current])
    if tells_all_that_is_cut:
        show_cuts(runs[current])
    else:
        say_what_is_cut(runs[current])
    return runs[current]


def pick_language(languages: Sequence[str]) -> str:
    wanted = _wanted("language")
    found = find_name(wanted, languages) if wanted else None
    if wanted and not found:
        blocks.callout(f"This run has no language '{wanted}'.", tone="warn")
    language = found or languages[0]
    _picker("language", "Language", {name: name for name in sorted(languages)}, language)
    return language


def provenance(run: Run) -> None:
    """Which run and extract this is, and how far to trust it."""
    published = f"{blocks.day(run.published_at)} by {run.published_by}"
    states: dict[str, tuple[str, Tone]] = {
        "draft": ("Draft, not published", "warn"),
        "published": (f"Published {published}", "good"),
        "superseded": (f"Superseded; was published {published}", "warn"),
    }
    proven = f"Staff proven best in {run.proven_languages} of {run.languages} languages"
    labels: list[tuple[str, Tone]] = [
        states[run.state],
        ("Synthetic data", "warn") if run.synthetic else ("Real data", "good"),
        (proven, "good" if run.proven_languages == run.languages else "warn"),
        (horizon(run), "plain"),
        (f"Extract {run.extract_name}", "plain"),
        (f"Made {blocks.day(run.created_at)}", "plain"),
    ]
    if run.what_if_on:
        labels.insert(1, (f"What-if on run {run.what_if_on}", "warn"))
    elif run.stands_on is StandsOn.EDITED_RUN:
        labels.insert(1, (f"Run {run.base_run_id}, edited by {run.created_by}", "plain"))
    if run.as_of:
        labels.append((f"As of {blocks.day(run.as_of)}", "plain"))
    blocks.chips(labels)
    if run.synthetic:
        blocks.callout(SYNTHETIC_WARNING, tone="warn")
