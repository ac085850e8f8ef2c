"""Deciding what the numbers are in a table with a column per year."""

import re

from model.faults import Choice, InputError, refusal
from warehouse.reading.fault_log import FaultLog, question
from warehouse.reading.formats.grid import Grid, text_of
from warehouse.reading.layout.columns import Header
from warehouse.reading.schema import TableSchema

_SAYS = {
    "students": re.compile(r"(?<!\d )(?<!dean of )\b(students|student (input|load|count)s?)\b"),
    "sections": re.compile(r"(?<!\d )\bsections\b"),
}
_MENTIONS = {"students": re.compile("student|seat|quota"), "sections": re.compile("section|class")}

_CHOICES = tuple(Choice(f"They are {amount}", {"wide_numbers": amount}) for amount in _SAYS)


def year_amounts(
    header: Header, grid: Grid, table: TableSchema, stated: str | None, log: FaultLog
) -> dict[int, str]:
    """What each year column counts, by its position."""
    if len(table.amounts) == 1:
        return dict.fromkeys(header.years, table.amounts[0])
    said = {at: dated.amount for at, dated in header.years.items() if dated.amount}
    place = grid.at(header.rows[-1].number)
    if stated and said and stated not in said.values():
        raise refusal(
            f"The headers say that the numbers are {next(iter(said.values()))}, but the setting "
            f"wide_numbers says {stated}.",
            "Correct the one that is wrong.",
            place,
        )
    if len(said) == len(header.years):
        return said
    banner = None if said else _banner_says(header)
    if banner and banner != stated:
        log.ask(
            f"The title speaks of {banner}, and the numbers were read as {stated or banner}.",
            place,
            _CHOICES,
        )
    if amount := stated or banner:
        return dict.fromkeys(header.years, amount) | said
    over = "years" if header.has_years else "services"
    asked = question(
        f"Nothing says whether the numbers under the {over} are students or sections.",
        place,
        _CHOICES,
    )
    raise InputError([asked])


def _banner_says(header: Header) -> str | None:
    rows = (*header.banners, *header.rows[:-1])
    text = " | ".join(text_of(cell) for row in rows for cell in row.cells).casefold()
    mentioned = [amount for amount, words in _MENTIONS.items() if words.search(text)]
    return mentioned[0] if len(mentioned) == 1 and _SAYS[mentioned[0]].search(text) else None
