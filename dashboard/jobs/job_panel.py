"""A flow's live progress. Its id is in the URL, so a reload finds it again."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import count

import streamlit as st

from dashboard.common import access, blocks, cached, selection
from dashboard.jobs import background
from warehouse.reports.progress_lines import progress_line
from warehouse.state.events import Event, StartingPrefect
from warehouse.views.history import Run

_STORED = "stored"


class PageIsTakenError(Exception):
    """Ends a page that a running flow has to itself.

    After `st.stop`, the server would keep the choices that the browser forgets, and a control
    would come back showing one thing and meaning another.
    """


def start_job(
    title: str, page: str, arguments: Sequence[str], files: Mapping[str, bytes] | None = None
) -> None:
    user = access.user_name()
    job_id = access.change(background.start, title, page, arguments, files or {}, user)
    put_the_result_away()
    st.query_params["job"] = st.session_state[f"job_{page}"] = job_id
    st.rerun()


def show_job(title: str, page: str) -> None:
    """A running flow has the page to itself. The run that it stores becomes the one in view."""
    job_id = st.query_params.get("job") or st.session_state.get(f"job_{page}")
    state = background.state_of(job_id) if job_id else None
    if not job_id or state is None or state.page != page:
        return
    if st.session_state.pop("hold_the_page", False) or state.awaited:
        st.query_params["job"] = st.session_state[f"job_{page}"] = job_id
        blocks.heading(title)
        _live(job_id, was_awaited=state.awaited, calls=count())
        raise PageIsTakenError
    st.query_params.pop("job", None)
    st.session_state.pop(f"job_{page}", None)
    if state.stored is None:
        blocks.warnings(f"{state.title} did not finish.", *state.output[-12:])
    elif state.stored.what == "run":
        selection.choose("run", state.stored.number)
        st.query_params[_STORED] = str(state.stored.number)


def just_stored() -> Run | None:
    """The draft that this page's flow has made. It is in the URL, so a reload still shows it."""
    stored = st.query_params.get(_STORED)
    drafts = (run for run in cached.rows(Run) if run.state == "draft") if stored else ()
    return next((run for run in drafts if str(run.run_id) == stored), None)


def put_the_result_away() -> None:
    st.query_params.pop(_STORED, None)


@st.fragment(run_every=0.25)
def _live(job_id: str, was_awaited: bool, calls: Iterator[int]) -> None:
    state = background.state_of(job_id)
    is_a_poll = next(calls) > 0
    if state is None or (is_a_poll and not state.awaited):
        # An early poll can bring back the choices that the server had dropped. Only a whole run
        # without the controls drops them again, so the page is held for one more.
        st.session_state["hold_the_page"] = was_awaited
        st.rerun()
    with st.container(border=True):
        blocks.text(
            f"{state.title} has run for {state.seconds:.0f} s. You can reload or leave this page."
        )
        st.progress(state.fraction_done)
        blocks.text(*[*map(_in_words, state.events[-4:])] or ["Checking the input."], quiet=True)


def _in_words(event: Event) -> str:
    """The terminal's line about this wait names a command."""
    return "Getting ready." if isinstance(event, StartingPrefect) else progress_line(event)
