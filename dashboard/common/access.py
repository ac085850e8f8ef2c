"""Who is looking, and what they may do."""

import os
import time
from collections.abc import Callable
from typing import NoReturn, ParamSpec, TypeVar

import streamlit as st

from dashboard.common import blocks, naming
from dashboard.serving.launch import READ_ONLY, SIGN_IN, SIGN_IN_HOURS
from warehouse.store import current_user

P = ParamSpec("P")
Result = TypeVar("Result")


def uses_sign_in() -> bool:
    return bool(os.environ.get(SIGN_IN))


def _hours() -> float:
    return float(st.secrets["osi"].get("sign_in_hours", SIGN_IN_HOURS))


def _is_signed_in() -> bool:
    """Streamlit's cookie lasts a month, so the time is counted from the issue of the ID token."""
    issued = st.user.get("iat")
    in_time = isinstance(issued, int | float) and time.time() < issued + 3600 * _hours()
    return bool(st.user.get("is_logged_in")) and in_time


def _email() -> str:
    email = st.user.get("email")
    return email if isinstance(email, str) else ""


def _is_unverified() -> bool:
    return str(st.user.get("email_verified", True)).lower() == "false"


def _is_listed(role: str) -> bool:
    listed = {address.lower() for address in st.secrets["osi"].get(role, ()) if address}
    return not _is_unverified() and _email().lower() in listed


def _why_refused() -> str:
    if not _email():
        return (
            "The sign-in provider sent no e-mail address, so OSI cannot tell who you are. "
            "Ask its administrator to put the email claim in the ID token."
        )
    if _is_unverified():
        return (
            f"The sign-in provider has not verified {_email()}, and an unverified address is "
            "not on this dashboard's list. Verify it there, and sign in again."
        )
    return f"{_email()} is not on this dashboard's list. Ask the scheduling office."


def _stop_at_the_door(message: str, signed_in: bool) -> NoReturn:
    st.title("OSI master scheduling")
    blocks.text(message)
    if signed_in:
        st.button("Sign out", on_click=st.logout)
    else:
        st.button("Sign in", type="primary", on_click=st.login)
    st.stop()


def _tell_a_former_editor() -> None:
    """Their click may have reached `change`, or have been dropped with the control itself."""
    if may_edit():
        st.session_state["was_an_editor"] = True
    elif st.session_state.get("was_an_editor"):
        what = "sign-in" if uses_sign_in() and not _is_signed_in() else "right to edit"
        blocks.callout(f"Nothing was changed by any click after your {what} ended.", tone="warn")


def require_viewer() -> None:
    """Stops the page for anyone who may not see it."""
    _tell_a_former_editor()
    if not uses_sign_in():
        return
    if not _is_signed_in():
        lasts = f"A sign-in lasts {_hours():g} hour{'' if _hours() == 1 else 's'}."
        ended = " Yours has ended." if st.user.get("is_logged_in") else ""
        _stop_at_the_door(lasts + ended, signed_in=False)
    if "viewers" in st.secrets["osi"] and not (_is_listed("viewers") or _is_listed("editors")):
        _stop_at_the_door(_why_refused(), signed_in=True)


def may_edit() -> bool:
    """Decides what a page shows. The change itself goes through `change`."""
    is_editor = not uses_sign_in() or (_is_signed_in() and _is_listed("editors"))
    return is_editor and not os.environ.get(READ_ONLY)


def change(write: Callable[P, Result], /, *args: P.args, **kwargs: P.kwargs) -> Result:
    """The gate for every write. For anyone who may not edit, it starts the page again instead.

    Streamlit runs a callback, a dialog or a fragment without passing through `require_viewer`.
    """
    if not may_edit():
        st.rerun()
    return write(*args, **kwargs)


def account() -> str:
    """Whose unsaved edits these are. A typed name is no account, so changing it loses none."""
    if not uses_sign_in():
        return current_user()
    return _email() or "someone whose sign-in provider sent no e-mail address"


def user_name() -> str:
    """Who is credited with a change."""
    return account() if uses_sign_in() else naming.typed_name() or account()
