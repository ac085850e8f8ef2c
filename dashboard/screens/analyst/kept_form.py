"""The scenario that is being built. It is kept in the URL, so it survives a reload."""

from contextlib import suppress
from typing import Any

import streamlit as st
from pydantic import BaseModel, ValidationError

_NAME = "scenario"


class Asked(BaseModel):
    question: str = ""
    values: dict[str, Any] = {}


class Form(BaseModel):
    changes: list[Asked] = []
    current: Asked = Asked()
    options: dict[str, Any] = {}


def kept_form() -> Form:
    """Streamlit clears the URL between pages, so after the first reading the session has it."""
    if _NAME not in st.session_state:
        st.session_state[_NAME] = Form()
        with suppress(ValidationError):
            st.session_state[_NAME] = Form.model_validate_json(st.query_params.get(_NAME, "{}"))
    form: Form = st.session_state[_NAME]
    return form


def keep(form: Form) -> None:
    """The form as it first opens is not worth a long address."""
    content = form.model_dump_json(exclude_defaults=True)
    untouched = st.session_state.setdefault("untouched scenario", content)
    if content != untouched or _NAME in st.query_params:
        st.query_params[_NAME] = content
