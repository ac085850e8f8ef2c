"""The questions that reading an extract raises, answered by choosing, and the answers kept."""

import hashlib
from collections.abc import Sequence

import streamlit as st

from dashboard.common import blocks
from model.faults import Choice, Fault
from warehouse.reading.answers import Answer, as_settings_file, forget, keep
from warehouse.reading.extract import Review
from warehouse.reading.layout.account import TableAccount
from warehouse.reading.layout.header.units import unit_choices
from warehouse.reading.schema import IGNORE, PARTS, REQUIREMENTS, TABLES

_MOST_QUESTIONS = 20


def _key(*parts: object) -> str:
    return "answer_" + hashlib.sha256(repr(parts).encode()).hexdigest()[:16]


def _choose(shape: str, question: str, choices: Sequence[Choice], chosen: int | None) -> None:
    """Streamlit would read a user's text in a label as Markdown, so the question stands apart."""
    key = _key(shape, question, choices, chosen, st.session_state.get("answers_given", 0))

    def answered() -> None:
        if (index := st.session_state[key]) is not None:
            keep(shape, Answer(question, tuple(choices), index))
        _renew()

    st.selectbox(
        "Answer",
        range(len(choices)),
        chosen,
        lambda index: choices[index].label,
        key=key,
        on_change=answered,
        placeholder="Choose an answer",
        label_visibility="collapsed",
    )


def _renew() -> None:
    """Under their old keys, the boxes would hold on to answers that are no longer kept."""
    st.session_state["answers_given"] = st.session_state.get("answers_given", 0) + 1


def ask_questions(review: Review) -> set[Fault]:
    """Returns the faults and warnings that it has shown."""
    shapes = {(table.place.file, table.place.sheet): table.shape for table in review.tables}
    shown: set[Fault] = set()
    for title, lead, found in (
        ("Questions", "It cannot be planned until these are answered.", review.faults),
        ("What OSI took it to mean", "Answer only if you want it otherwise.", review.warnings),
    ):
        questions: dict[tuple[str, str], Fault] = {}
        for fault in found:
            shape = shapes.get((fault.place.file, fault.place.sheet))
            if shape and fault.choices and len(questions) < _MOST_QUESTIONS:
                first = questions.setdefault((shape, repr(fault.choices)), fault)
                if first.message == fault.message:
                    shown.add(fault)
        if questions:
            st.subheader(title, anchor=False)
            blocks.text(lead, quiet=True)
        for (shape, _), fault in questions.items():
            with st.container(border=True):
                words, answer = st.columns((3, 2), vertical_alignment="center")
                with words:
                    blocks.text(fault.message)
                    blocks.text(str(fault.place), quiet=True)
                with answer:
                    _choose(shape, fault.message, fault.choices, None)
    return shown


def show_answers(review: Review) -> None:
    if not review.answers:
        return
    st.subheader("Your answers", anchor=False)
    blocks.text(
        "These were used, and are kept for every file with the same headers, in the inbox too. "
        "Where the extract's own settings say otherwise, they win.",
        quiet=True,
    )
    for shape, answers in review.answers.items():
        for answer in answers:
            words, choice, action = st.columns((6, 3, 1), vertical_alignment="center")
            with words:
                blocks.text(answer.question)
            with choice:
                _choose(shape, answer.question, answer.choices, answer.chosen)
            key = _key("forget", shape, answer.question)
            action.button("Forget", key=key, on_click=forget, args=(shape, answer.question))
    st.download_button(
        "Download them as settings", as_settings_file(review.settings), "settings.yaml"
    )


def offer_correction(account: TableAccount) -> None:
    """Lets the user correct a column that raised no question, but was misunderstood."""
    table = next(table for table in TABLES if table.name == account.table)
    left, right = st.columns(2, vertical_alignment="bottom")
    with left:
        index = st.selectbox(
            "Was a column misunderstood?",
            range(len(account.columns)),
            None,
            lambda at: f"{account.columns[at].title} ({account.columns[at].use})",
            key=_key("column", account.place, st.session_state.get("answers_given", 0)),
            placeholder="Choose the column",
        )
    if index is None:
        return
    column = account.columns[index]
    labels = {name: f"The {name.replace('_', ' ')}" for name in table.readable}
    if table is REQUIREMENTS:
        labels |= {
            part: f"A part of the {amount}, to be added up" for part, amount in PARTS.items()
        }
    labels[IGNORE] = "Nothing that the plan needs"
    choices = [Choice(label, {"columns": {column.key: name}}) for name, label in labels.items()]
    if column.use in ("length_weeks", "weeks_remaining"):
        choices = [*unit_choices(column.key), *choices]
    with right:
        _choose(
            account.shape,
            f"What does the {table.name} column '{column.title}' hold?",
            choices,
            None,
        )
