"""Finding a table's header, below any banners."""

import re

from warehouse.reading import file_limits
from warehouse.reading.formats.grid import Grid, Row, text_of
from warehouse.reading.layout.columns import Header, header_at
from warehouse.reading.layout.vocabulary import Vocabulary
from warehouse.reading.schema import label_key
from warehouse.reading.values.numbers import figure, year_in


def likely_header(grid: Grid, words: Vocabulary) -> Header:
    """The first row, or stacked pair of rows, that names every column, or else the nearest."""
    tried: list[Header] = []
    top = grid.rows[: file_limits.MAX_BANNER_ROWS + 1]
    for index, row in enumerate(top):
        options = [header_at(grid, index, (row,), words)]
        below = grid.rows[index + 1 : index + 2]
        if below and _continues(options[0], below[0], words):
            options.insert(0, header_at(grid, index, (row, *below), words))
        for header in options:
            if not header.missing(words.table, hopeful=True):
                return header
        if not _is_words(options[-1]) and any(len(each.columns) > 2 for each in tried):
            break  # the data has begun
        tried += options
    # A title may name a column by chance, but it is not as wide as the table.
    widest = max(len(row.filled()) for row in top)
    fitting = [h for h in tried if len(h.titles) * 2 >= max(widest, 3) and _is_words(h)] or tried
    return min(fitting, key=lambda h: (len(h.missing(words.table, True)), -_count_words(h)))


def _count_words(header: Header) -> int:
    return sum(bool(re.fullmatch(r"\D*[^\W\d_]\D*", title)) for title in header.titles.values())


def _is_words(header: Header) -> bool:
    """Data has figures, and a header none but years and the dates of a grid."""
    cells = (cell for at, cell in header.rows[-1].filled().items() if at not in header.weeks)
    return not any(
        figure(cell) is not None and not (len(text_of(cell)) == 4 and year_in(text_of(cell)))
        for cell in cells
    )


def shape_of(grid: Grid, words: Vocabulary) -> str:
    """Names a table by its headers, whatever their years. Their order counts only if it must."""
    header = likely_header(grid, words)
    keys = [
        re.sub(r"\d+", "#", label_key(t))
        for at, t in header.titles.items()
        if at not in header.weeks
    ]
    has_twins = len({*map(label_key, header.titles.values())}) < len(header.titles)
    return f"{words.table.name}: {', '.join(keys if has_twins else sorted(set(keys)))}"


def looks_like_one(header: Header) -> bool:
    return bool(header.candidates) or (len(header.titles) > 1 and _is_words(header))


def _continues(upper: Header, row: Row, words: Vocabulary) -> bool:
    """Whether a row is the lower half of a header, and not the first row of data."""
    cells = [text_of(cell) for cell in row.filled().values()]
    if not upper.candidates or list(upper.titles) == [0]:  # that is a title
        return False
    if not any(map(label_key, cells)):  # a ruled line
        return False
    if all(text.startswith(("(", "[")) for text in cells):
        return True
    if any(row[at] != "" for at in upper.positions("language")):
        return False
    unknown = [text for text in cells if not words.may_subhead(text)]
    if any(re.search(r"\d", text) for text in unknown):
        return False
    names = [*upper.positions("language"), *upper.positions("course")]
    beside_names = bool(names) and min(row.filled()) > max(names)
    return beside_names or (
        len(unknown) * 2 <= len(cells) and (len(cells) > 1 or 0 not in row.filled())
    )
