"""The course, start and team of a carry-over row. What is in doubt is unknown, and no fault."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from datetime import date

from model.calendar import monday_of
from model.extract import RequirementRow
from model.faults import Place
from model.names import find_name, loose_key
from warehouse.reading.fault_log import FaultLog
from warehouse.reading.layout.records import Record
from warehouse.reading.values.dates import is_day_first


class ClassDetails:
    def __init__(self, records: Sequence[Record], requirements: Sequence[RequirementRow]) -> None:
        self._courses: dict[str, set[str]] = defaultdict(set)
        for row in requirements:
            self._courses[row.language].add(row.course)
        by_source: dict[Place, list[Record]] = defaultdict(list)
        for record in records:
            by_source[record.source].append(record)
        self._orders = {source: _possible_orders(own) for source, own in by_source.items()}

    def course(self, record: Record, language: str) -> str | None:
        written = _quietly(record).name("course")
        if written is None:
            return None
        required = sorted(self._courses[language])
        if found := find_name(written, required):
            return found
        alike = [course for course in required if loose_key(course) == loose_key(written)]
        return alike[0] if len(alike) == 1 else written

    def monday(self, record: Record, first_monday: date) -> date | None:
        quiet = _quietly(record)
        days = {quiet.day("start_date", day_first) for day_first in self._orders[record.source]}
        readings = [day for day in days if day]
        if len(readings) == 1 and readings[0] < first_monday:
            return monday_of(readings[0])
        return None

    def team_size(self, record: Record) -> int | None:
        return _quietly(record).whole("team_size")


def _quietly(record: Record) -> Record:
    """The details as a record of their own, whose faults nobody hears."""
    return replace(record, cells=record.details, log=FaultLog())


def _possible_orders(records: Sequence[Record]) -> tuple[bool, ...]:
    """Whether one source's dates have the day first: both answers, if they leave doubt."""
    if stated := records[0].date_order:
        return (stated == "day_first",)
    cells = [(record.details.get("start_date", ""), record.place) for record in records]
    cells += [(record.cells.get("end_date", ""), record.place) for record in records]
    doubts = FaultLog()
    day_first = is_day_first(cells, doubts)
    if doubts.faults or (doubts.warnings and not day_first):
        return False, True
    return (day_first,)
