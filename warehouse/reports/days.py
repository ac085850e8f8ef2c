"""Dates as people read them."""

from datetime import date


def day(when: date | None) -> str:
    return f"{when.day} {when:%b %Y}" if when else ""
