"""The dates of a table's rows, in the order of day and month that their source has."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import date
from itertools import chain

from model.faults import Place
from warehouse.reading.fault_log import FaultLog
from warehouse.reading.layout.records import Record
from warehouse.reading.schema import DATES
from warehouse.reading.values.dates import is_day_first, month_in

LEEWAY = 1  # week. Offices differ on whether the first and the last are counted.


class Dates:
    """All the dates of one file or sheet have the same order of day and month."""

    def __init__(self, records: Sequence[Record], stated: str | None = None) -> None:
        by_source: dict[Place, list[Record]] = defaultdict(list)
        for record in records:
            by_source[record.source].append(record)
        self._orders = {source: _orders(own, stated) for source, own in by_source.items()}

    def day_first(self, record: Record) -> bool:
        return self._orders[record.source][0]

    def readings(self, record: Record, column: str) -> list[date]:
        """The days that a cell could be, the likeliest first. An unreadable cell is no fault."""
        if not record.cells.get(column, record.details.get(column)):
            return []
        days = (record.quietly().day(column, order) for order in self._orders[record.source])
        return list(dict.fromkeys(filter(None, days)))

    def as_of(self, record: Record) -> date | None:
        days = self.readings(record, "as_of")
        return days[0] if days else month_in(record.details.get("as_of", ""))


def _orders(records: Sequence[Record], stated: str | None) -> tuple[bool, ...]:
    """Whether the day comes first: both answers, if the dates leave doubt."""
    first = records[0]
    if order := stated or first.date_order:
        return (order == "day_first",)
    names = sorted((*DATES, "as_of"), key=lambda n: (n not in first.cells, n not in first.details))
    main, *beside = (
        [(r.cells.get(name, r.details.get(name, "")), r.at(name)) for r in records]
        for name in names
    )
    doubts = FaultLog()
    day_first = is_day_first(main, doubts, list(chain(*beside)))
    if names[0] == "as_of" and "fiscal_year" not in first.cells:
        first.log.warnings += doubts.faults + doubts.warnings
    elif "weeks_remaining" not in first.cells and not first.table.amounts:  # so they are needed
        first.log.faults += doubts.faults
        first.log.warnings += doubts.warnings
    if doubts.faults or (doubts.warnings and not day_first):
        return day_first, not day_first
    return (day_first,)
