"""A text file as a grid, whether it is delimited, lined up with spaces, or a web page."""

import re
from collections.abc import Callable

from model.faults import Place, refusal
from warehouse.reading import file_limits
from warehouse.reading.fault_log import FaultLog
from warehouse.reading.formats.archive import refusing_damage
from warehouse.reading.formats.decoding import decode, is_encoding
from warehouse.reading.formats.delimited import best_delimiter, read_delimited
from warehouse.reading.formats.fixed_width import read_fixed_width
from warehouse.reading.formats.grid import Cell, Grid

_MARKUP = re.compile(r"\s*<(!|\?xml|(html|head|body|meta|table|div|style|title|h\d|p)\b)", re.I)
_WEB_ARCHIVE = re.compile(rb"(?im)^MIME-Version: ")
_CHARSET = re.compile(rb"(?i)<meta[^<>]{0,200}charset=[\"']?([\w-]+)")
_JSON = re.compile(r'\s*(\[\s*)?\{\s*"')


def read_text(
    content: bytes,
    file: str,
    encoding: str | None,
    is_header: Callable[[Cell], bool],
    log: FaultLog,
) -> Grid:
    if _WEB_ARCHIVE.search(content[:500]):
        from warehouse.reading.formats.web_page import page_in_archive

        with refusing_damage(Place(file)):
            content = page_in_archive(content)
    if (declared := _CHARSET.search(content[:4000])) and is_encoding(declared[1].decode()):
        encoding = encoding or declared[1].decode()
    text = decode(content, file, encoding, log)
    if _MARKUP.match(text):
        from warehouse.reading.formats.web_page import read_web_page

        return read_web_page(text, file)
    if _JSON.match(text):
        raise refusal(
            "The file is JSON, not a table.",
            "Export the table as CSV or as an Excel workbook (.xlsx).",
            Place(file),
        )
    _, (headers, cells) = best_delimiter(text, is_header)
    if headers < 2 and (lined_up := read_fixed_width(text, file, is_header)):
        top = lined_up.rows[: file_limits.MAX_BANNER_ROWS + 2]
        known = max((sum(map(is_header, row.cells)) for row in top), default=0)
        if known >= 2 or sum(len(row.filled()) for row in top) > 2 * cells:
            return lined_up
    return read_delimited(text, file, is_header)
