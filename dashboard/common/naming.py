"""The name that someone has typed, where there is no sign-in. Their browser remembers it."""

import os
from urllib.parse import quote, unquote

import streamlit as st

from model.unicode import valid_unicode
from warehouse.reports.plain_text import plain

COOKIE = "osi_name"
_MOST_CHARACTERS = 200
_SECONDS_KEPT = 365 * 24 * 3600


def typed_name() -> str:
    """Empty until one is typed. Streamlit reads cookies only as a session begins."""
    name = st.session_state.get("typed_name")
    if name is None:
        name = unquote(str(st.context.cookies.get(COOKIE, "")))
    return plain(valid_unicode(name)).strip()[:_MOST_CHARACTERS]


def script_to_remember() -> str:
    if "typed_name" not in st.session_state:
        return ""
    cookie = f"{COOKIE}={quote(typed_name(), safe='')}; max-age={_SECONDS_KEPT}"
    return f'document.cookie = "{cookie}; path=/; samesite=lax";'


def ask(label: str = "Your name") -> str:
    """Draws a box for the name. The login name is not offered: it is often a server's own."""
    known = typed_name() or valid_unicode(os.environ.get("OSI_USER", ""))
    key = f"{label} {known}"  # so that a name typed in one box shows in the others

    def remember() -> None:
        st.session_state["typed_name"] = st.session_state[key]

    st.text_input(
        label,
        known,
        max_chars=_MOST_CHARACTERS,
        key=key,
        on_change=remember,
        placeholder="Type your name",
    )
    return known
