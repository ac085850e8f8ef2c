"""The questions that reading an extract raises, answered by choosing, and the answers kept."""

import hashlib
from collections.abc import Sequence
from dataclasses import dataclass

import streamlit as st

from dashboard.common import access, blocks
from model.faults import Choice, Fault
from warehouse.reading.answers import Answer, as_settings_file, forget, keep, shape_of_name
from warehouse.reading.extract import Review
from warehouse.reading.formats.grid import name_of
from warehouse.reading.layout.account import ColumnUse, TableAccount
from warehouse.reading.layout.header.header_checks import row_choices
from warehouse.reading.layout.header.units import unit_choices
from warehouse.reading.schema import IGNORE, PARTS, TABLES, TableSchema
from warehouse.reading.sources import table_choices

_MOST_QUESTIONS = 20
_NOUNS = {"as_of": "date of the report"}


@dataclass(frozen=True)
class _Subject:
    label: str
    question: str
    shape: str
    choices: list[Choice]


def _key(*parts: object) -> str:
    return "answer_" + hashlib.sha256(repr(parts).encode()).hexdigest()[:16]


def _choose(shape: str, question: str, choices: Sequence[Choice], chosen: int | None) -> None:
    """Streamlit would read a user's text in a label as Markdown, so the question stands apart."""
    key = _key(shape, question, choices, chosen, st.session_state.get("answers_given", 0))

    def answered() -> None:
        if (index := st.session_state[key]) is not None:
            access.change(keep, shape, Answer(question, tuple(choices), index))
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


def _forget(shape: str, question: str) -> None:
    access.change(forget, shape, question)


def _renew() -> None:
    """Under their old keys, the boxes would hold on to answers that are no longer kept."""
    st.session_state["answers_given"] = st.session_state.get("answers_given", 0) + 1


def ask(review: Review, found: Sequence[Fault]) -> list[Fault]:
    """Shows those that have answers to choose from, each once. Returns the others."""
    questions: dict[tuple[str, str], Fault] = {}
    others = []
    for fault in found:
        same = review.shape_for(fault.place), f"{fault.message}{fault.choices}"
        if not fault.choices or (same not in questions and len(questions) == _MOST_QUESTIONS):
            others.append(fault)
        else:
            questions.setdefault(same, fault)
    for (shape, _), fault in questions.items():
        with st.container(border=True):
            words, answer = st.columns((3, 2), vertical_alignment="center")
            with words:
                blocks.text(fault.message)
                blocks.text(str(fault.place), quiet=True)
            with answer:
                _choose(shape, fault.message, fault.choices, None)
    return others


def show_answers(review: Review) -> None:
    if not review.answers:
        return
    st.subheader("Your answers", anchor=False)
    blocks.text(
        "These were used, and are kept for later files like these, in the inbox too. "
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
            action.button("Forget", key=key, on_click=_forget, args=(shape, answer.question))
    st.download_button(
        "Download them as settings", as_settings_file(review.settings), "settings.yaml"
    )


def offer_corrections(account: TableAccount) -> None:
    """Lets the user correct what raised no question, but was misunderstood."""
    table = next(table for table in TABLES if table.name == account.table)
    subjects = [
        _Subject(
            "Which table this is",
            f"Which table is '{name_of(account.place)}'?",
            shape_of_name(account.place),
            table_choices(account.place),
        ),
        _Subject(
            "What a row is",
            f"What is a row of the {table.name}?",
            account.shape,
            row_choices(table),
        ),
        *(
            _Subject(
                f"{column.title} ({column.use})",
                f"What does the {table.name} column '{column.title}' hold?",
                account.shape,
                _meanings(column, table),
            )
            for column in account.columns
        ),
    ]
    left, right = st.columns(2, vertical_alignment="bottom")
    with left:
        index = st.selectbox(
            "Was something misunderstood?",
            range(len(subjects)),
            None,
            lambda at: subjects[at].label,
            key=_key("column", account.place, st.session_state.get("answers_given", 0)),
            placeholder="Choose the table, its rows or a column",
        )
    if index is not None:
        with right:
            _choose(subjects[index].shape, subjects[index].question, subjects[index].choices, None)


def _meanings(column: ColumnUse, table: TableSchema) -> list[Choice]:
    names = (name for name in (*table.readable, *table.details) if name != "class_size")
    labels = {name: f"The {_NOUNS.get(name, name).replace('_', ' ')}" for name in names}
    for part in table.parts:
        labels[part] = f"A part of the {PARTS[part].replace('_', ' ')}, to be added up"
    labels[IGNORE] = "Nothing that the plan needs"
    choices = [Choice(label, {"columns": {column.key: name}}) for name, label in labels.items()]
    if column.use in ("length_weeks", "weeks_remaining") and column.use in table.readable:
        return [*unit_choices(column.key), *choices]
    return choices
