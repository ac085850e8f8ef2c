"""The account of a table: what became of each of its columns and rows."""

from collections import Counter
from dataclasses import dataclass, field
from typing import Literal

from model.faults import NOWHERE, Place
from model.names import counted
from warehouse.reading.formats.grid import Row

NOT_USED = "not used"
RowKind = Literal["total", "heading", "note", "empty row", "excluded row"]


@dataclass(frozen=True)
class ColumnUse:
    position: int
    title: str
    use: str
    key: str  # what the settings call it


@dataclass
class TableAccount:
    place: Place = NOWHERE
    table: str = ""
    shape: str = ""  # the same for every file with these headers
    rows: tuple[Row, ...] = ()  # as they stand in the file
    columns: list[ColumnUse] = field(default_factory=list)
    data_rows: int = 0
    set_aside: dict[int, tuple[RowKind, str]] = field(default_factory=dict)  # why, by row number
    notes: list[str] = field(default_factory=list)

    def put_aside(self, row: Row, kind: RowKind, why: str = "") -> None:
        self.set_aside[row.number] = kind, why

    @property
    def has_excluded_all(self) -> bool:
        return not self.data_rows and any(k == "excluded row" for k, _ in self.set_aside.values())

    @property
    def counts(self) -> str:
        kinds = Counter(kind for kind, _ in self.set_aside.values())
        others = (counted(count, kind) for kind, count in kinds.items())
        rest = len(self.rows) - self.data_rows - len(self.set_aside)
        data = [f"{counted(self.data_rows, 'row')} of data"] if self.data_rows or not rest else []
        unread = [f"{counted(rest, 'row')} not read"] if rest > 0 else []
        return ", ".join((*data, *others, *unread))
