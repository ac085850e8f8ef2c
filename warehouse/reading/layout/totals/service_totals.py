"""Complete rows that sum the other rows of their course, such as one for all the services."""

import re
from collections import defaultdict
from collections.abc import Sequence

from model.names import name_key
from warehouse.reading.fault_log import quoted
from warehouse.reading.formats.grid import Row, text_of
from warehouse.reading.layout.excluded.exclusions import BLANK, stated_verdicts
from warehouse.reading.layout.office_words import TOTAL, TOTAL_OF, is_service
from warehouse.reading.layout.sheet import KEYS, Line, Sheet
from warehouse.reading.layout.totals.sums import is_sum

_ALL = re.compile(r"all( \w+)?|combined|.*\btotals?\b.*", re.IGNORECASE)
_JOINT = re.compile(
    r"(?i)(?!.*civ).*\b(do[dw]|joint|military|mil|defense|forces|services|both|aggregate|dli|dliflc)\b.*"
)


def without_sums_of_services(lines: Sequence[Line]) -> Sequence[Line]:
    """Going by the labels alone, for rows that cannot be judged yet or that do not count."""
    labels = {cells.get("service", "") for _, cells in lines}
    sums = {label for label in labels if _ALL.fullmatch(text_of(label))}
    return (
        [line for line in lines if line[1]["service"] not in sums]
        if sums and sums < labels
        else lines
    )


def totals_of_services(lines: Sequence[Line], sheet: Sheet) -> list[Row]:
    """Complete rows that sum their course's other rows: by label, or else it is asked."""
    header = sheet.header
    apart = [*header.positions("service"), *sheet.unread()]
    if "service" not in sheet.words.table.columns or not apart:
        return []
    names = [name for name in KEYS if name in header.columns and name != "service"]
    groups: dict[tuple[object, ...], list[Line]] = defaultdict(list)
    for line in lines:
        groups[tuple([line[1][name] for name in names])].append(line)
    several = [group for group in groups.values() if 1 < len(group) <= 200]
    totals: dict[int, Row] = {}
    for position in apart:
        several = [[line for line in group if line[0].number not in totals] for group in several]
        totals |= {row.number: row for row in _totals_by(position, several, sheet)}
    return list(totals.values())


def _totals_by(position: int, groups: list[list[Line]], sheet: Sheet) -> list[Row]:
    is_service_column = position == sheet.header.columns.get("service")
    counts, stated = sheet.counts, stated_verdicts(position, sheet)
    totals: list[Row] = []
    seen: dict[str, list[tuple[Row, bool]]] = defaultdict(list)
    for group in groups:
        labels = [text_of(c["service"] if is_service_column else r[position]) for r, c in group]
        rows = [
            row for (row, _), label in zip(group, labels, strict=True) if not TOTAL.fullmatch(label)
        ]
        if len(set(labels)) < 2 or not rows:
            continue
        for (row, _), label in zip(group, labels, strict=True):
            of = TOTAL_OF.fullmatch(label[:200])
            if TOTAL.fullmatch(label) or (
                of and (of["after"] or of["before"] or "").strip() in labels
            ):
                totals.append(row)
            elif not is_service(label) and name_key(label or BLANK) not in stated:
                at = rows.index(row)
                is_hinted = bool(_ALL.fullmatch(label) or _JOINT.fullmatch(label))
                is_hinted = is_hinted or (is_service_column and not label)
                sides = [
                    side for side in (rows[:at], rows[at + 1 :]) if is_hinted and len(side) > 1
                ]
                others = rows[:at] + rows[at + 1 :]
                if is_hinted or len(others) > 1:
                    sums = any(is_sum(row, each, counts, sheet) for each in (others, *sides))
                    seen[label].append((row, sums))
    for label, cases in seen.items():
        equal = [row for row, sums in cases if sums]
        is_hinted = bool(_ALL.fullmatch(label) or _JOINT.fullmatch(label) or not label)
        if _ALL.fullmatch(label) and len(equal) * 2 > len(cases):
            totals += [row for row, _ in cases]
        elif equal and (is_hinted or len(equal) * 2 > len(cases)):
            _ask(label, equal[0], position, sheet)
    return totals


def _ask(label: str, row: Row, position: int, sheet: Sheet) -> None:
    value, title = label[:200] or BLANK, sheet.header.setting_name(position)
    sheet.log.ask(
        f"This row, with {quoted(value)} under {quoted(title)}, equals the sum of its course's "
        "other rows. Is it their total?",
        sheet.grid.at(row.number),
        (
            sheet.verdicts(
                f"Rows of {value} are totals: leave them out", position, {value: "leave_out"}
            ),
            sheet.verdicts("They are demand of their own: count them", position, {value: "count"}),
        ),
        blocks=True,
    )
