"""A form's inputs, whose values can be kept as plain data and given again.

Drawn, each input starts from its kept value. Replayed, nothing is drawn and the kept values are
the answers. They may have come from a URL, so each is checked against what the input allows.
"""

from collections.abc import Callable, Mapping, Sequence
from datetime import date
from typing import Any, TypeVar

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

Value = TypeVar("Value")
Number = TypeVar("Number", int, float)
MOST_CHARACTERS = 200


class DoesNotFitError(Exception):
    """A kept value that its input does not allow, such as a course that this run lacks."""


class Inputs:
    def __init__(self, kept: Mapping[str, Any], form: str | None, columns: int = 2) -> None:
        """Without the name of a `form` to draw, the values are replayed."""
        self.values: dict[str, Any] = {}
        self._kept, self._form, self._columns = kept, form, columns
        self._free: list[DeltaGenerator] = []

    @property
    def is_drawn(self) -> bool:
        return self._form is not None

    def _ask(
        self,
        name: str,
        usual: Value,
        fits: Callable[[Any], bool],
        draw: Callable[[DeltaGenerator, Value, str], Value],
        limits: object = None,
    ) -> Value:
        is_kept = name in self._kept and fits(self._kept[name])
        if not is_kept and not self.is_drawn:
            raise DoesNotFitError(name)
        value: Value = self._kept[name] if is_kept else usual
        if self.is_drawn:
            self._free = self._free or list(st.columns(self._columns, vertical_alignment="bottom"))
            value = draw(self._free.pop(0), value, f"{self._form} {name} {limits}")
        self.values[name] = value
        return value

    def choice(
        self, label: str, options: Mapping[Value, str], usual: Value, help: str = ""
    ) -> Value:
        listed = list(options)

        def draw(place: DeltaGenerator, value: Value, key: str) -> Value:
            at = listed.index(value)
            return place.selectbox(label, listed, at, options.__getitem__, key, help or None)

        return self._ask(label, usual, listed.__contains__, draw, listed)

    def several(self, label: str, options: Mapping[str, str], usual: Sequence[str]) -> list[str]:
        def fits(kept: object) -> bool:
            return isinstance(kept, list) and all(one in list(options) for one in kept)

        def draw(_: DeltaGenerator, value: list[str], key: str) -> list[str]:
            return st.multiselect(label, options, value, options.__getitem__, key)

        return self._ask(label, list(usual), fits, draw)

    def number(
        self,
        label: str,
        usual: Number,
        least: Number,
        most: Number,
        help: str = "",
        of: object = "",
    ) -> Number:
        """It starts again from `usual` when what it is `of` changes."""
        looks: dict[str, Any] = {"step": 0.5, "format": "%g"} if isinstance(usual, float) else {}

        def fits(kept: Any) -> bool:
            return type(kept) is type(usual) and bool(least <= kept <= most)

        def draw(place: DeltaGenerator, value: Number, key: str) -> Number:
            typed: Number = place.number_input(
                label, least, most, value, key=key, help=help or None, **looks
            )
            return typed

        return self._ask(f"{label} {of}".strip(), usual, fits, draw, (least, most))

    def day(self, label: str, usual: date, first: date, last: date) -> date:
        def fits(kept: Any) -> bool:
            try:
                return first <= date.fromisoformat(kept) <= last
            except (TypeError, ValueError):
                return False

        def draw(place: DeltaGenerator, value: str, key: str) -> str:
            start = date.fromisoformat(value)
            return str(place.date_input(label, start, first, last, key, format="YYYY-MM-DD"))

        usual = min(max(usual, first), last)
        return date.fromisoformat(self._ask(label, str(usual), fits, draw, (first, last)))

    def text(self, label: str, usual: str = "", help: str = "", example: str = "") -> str:
        def draw(place: DeltaGenerator, value: str, key: str) -> str:
            return place.text_input(
                label, value, MOST_CHARACTERS, key, help=help or None, placeholder=example
            )

        def fits(kept: object) -> bool:
            return isinstance(kept, str) and len(kept) <= MOST_CHARACTERS

        return self._ask(label, usual, fits, draw).strip()

    def tick(self, label: str, usual: bool) -> bool:
        def draw(place: DeltaGenerator, value: bool, key: str) -> bool:
            return place.checkbox(label, value, key)

        return self._ask(label, usual, lambda kept: isinstance(kept, bool), draw)
