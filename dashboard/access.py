"""Who is looking, and what they may do."""

import os

import streamlit as st

from dashboard.launch import READ_ONLY, SIGN_IN
from warehouse.store import current_user


def uses_sign_in() -> bool:
    return bool(os.environ.get(SIGN_IN))


def _is_listed(role: str) -> bool:
    # A provider may pass on an address that it has not verified.
    if str(st.user.get("email_verified", True)).lower() == "false":
        return False
    return str(st.user.get("email")).lower() in map(str.lower, st.secrets["osi"].get(role, ()))


def require_viewer() -> None:
    """Stops the page for anyone who may not see it."""
    if not uses_sign_in():
        return
    if not st.user.get("is_logged_in"):
        st.title("OSI master scheduling")
        st.button("Sign in", type="primary", on_click=st.login)
        st.stop()
    if "viewers" in st.secrets["osi"] and not (_is_listed("viewers") or _is_listed("editors")):
        st.title("OSI master scheduling")
        st.write("Your account is not on this dashboard's list. Ask the scheduling office.")
        st.button("Sign out", on_click=st.logout)
        st.stop()


def may_edit() -> bool:
    return not os.environ.get(READ_ONLY) and (not uses_sign_in() or _is_listed("editors"))


def user_name() -> str:
    return str(st.user.get("email")) if uses_sign_in() else current_user()
