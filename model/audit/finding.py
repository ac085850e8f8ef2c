"""A rule that a schedule breaks."""

from collections.abc import Iterable
from dataclasses import dataclass

from model.schedule import Start


@dataclass(frozen=True)
class Finding:
    rule: str
    message: str
    source: str = ""  # the rows of a manual schedule that cause it


def sources(starts: Iterable[Start]) -> str:
    return "; ".join(start.source for start in starts if start.source)
