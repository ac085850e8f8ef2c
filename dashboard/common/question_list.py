"""Choosing one of many questions, a group at a time."""

from collections.abc import Iterable, Mapping

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

USUAL = "The usual"


def pick_question(
    label: str, groups: Mapping[str, Iterable[str]], last: str | None = None
) -> tuple[str, DeltaGenerator]:
    """Opens on the `last` one chosen. Gives the question, and the place for its fields."""
    lists = {name: list(questions) for name, questions in groups.items()}
    opens_on = next((name for name in lists if last in lists[name]), next(iter(lists)))
    group = st.pills("Kind of change", lists, default=opens_on, required=True, key=f"kind {label}")
    questions = lists[group]
    choices, fields = st.columns((2, 3), gap="medium")
    at = questions.index(last) if last in questions else 0
    return choices.radio(label, questions, at, key=f"{label} {group}"), fields
