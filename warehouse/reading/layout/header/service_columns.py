"""A column for each service, and the columns that add other columns up."""

from collections.abc import Sequence
from dataclasses import replace

from model.faults import Fault, InputError
from warehouse.reading.fault_log import listed, question, quoted, rows_named
from warehouse.reading.formats.grid import Row, text_of
from warehouse.reading.layout.header.header_checks import may_be_demand
from warehouse.reading.layout.sheet import Line, Sheet
from warehouse.reading.layout.vocabulary import LONGEST, YearColumn, split_year
from warehouse.reading.schema import IGNORE, REQUIREMENTS
from warehouse.reading.values.numbers import figure


def settle_service_columns(sheet: Sheet) -> None:
    """Decide which columns of figures are read, and which only check them."""
    header = sheet.header
    for position, column in list(header.years.items()):
        is_text = column.service and sheet.sample(position) and not sheet.is_numeric(position)
        if is_text or (header.has_years and not column.year):
            del header.years[position]
    for position, heading in header.headings.items():
        # A year's heading may reach over a last column of notes, and is no part of its name.
        own = text_of(header.rows[-1][position])[:LONGEST]
        is_spanned = len(header.rows) == 1 or header.rows[0][position] == ""
        if own and is_spanned and not (heading.year and sheet.is_numeric(position)):
            header.titles[position] = own
    spread = (*header.years.values(), *header.totals.values(), *header.headings.values())
    years = {column.year for column in spread}
    is_wide = bool(years - {None})
    for year in sorted(filter(None, years)) if is_wide else years:
        _settle(year, sheet)
    for position, total in header.totals.items():
        sheet.sums.setdefault(position, _summed_by(total, header.years))
    if header.weeks:
        for position, title in sheet.unread().items():
            if "total" in title.casefold():
                header.totals[position] = YearColumn(None, None)
                sheet.sums[position] = [list(header.weeks)]


def _summed_by(total: YearColumn, columns: dict[int, YearColumn]) -> list[list[int]]:
    """The sets of columns that a total may sum, the likeliest first."""
    alike = {
        at: column
        for at, column in columns.items()
        if not total.amount or column.amount in (None, total.amount)
    }
    # A last 'Total' lies under the last year's heading, and may be that of all the years.
    scopes = [{at: c for at, c in alike.items() if total.year in (None, c.year)}, alike]
    groups = [
        [at for at, column in scope.items() if column.amount in (None, amount)]
        for scope in scopes
        for amount in dict.fromkeys(column.amount for column in scope.values())
    ]
    if not total.year:
        services = dict.fromkeys(c.service for c in alike.values() if c.service and c.year)
        groups += [[at for at, c in alike.items() if c.service == name] for name in services]
    return groups


def _settle(year: int | None, sheet: Sheet) -> None:
    header = sheet.header
    own = [at for at, column in header.years.items() if column.year == year]
    parts = [at for at in own if header.years[at].service]
    whole = [at for at in own if at not in parts]
    whole += [at for name, at in header.columns.items() if name in sheet.words.table.amounts]
    totals = [at for at, column in header.totals.items() if column.year == year]
    unknown = [
        at
        for at, title in sheet.unread().items()
        if (header.headings.get(at, YearColumn(None, None)).year or split_year(title)[0]) == year
        and sheet.is_numeric(at)
        and may_be_demand(split_year(title)[1])
    ]
    if whole and not _gives_way(whole, parts, sheet):
        _check_by_parts(whole[0], parts, unknown, sheet)
        for position in totals if len(whole) == 1 and not year else ():
            if position not in sheet.sums and not _adds_up(
                whole, position, sheet
            ):  # then it is a figure in its own right
                del header.totals[position]
        return
    for position in whole:
        if not header.years.pop(position, None):
            del header.candidates[_amount_of(position, sheet) or ""]
    _add_parts(year, parts, unknown, totals, sheet)


def _gives_way(whole: list[int], parts: list[int], sheet: Sheet) -> bool:
    """The parts are read if the settings name them, or if they are students beside sections."""
    header = sheet.header
    if any(sheet.words.mapped(header.setting_name(at)) for at in parts):
        return True
    if not parts or {_amount_of(at, sheet) for at in whole} != {"sections"}:
        return False
    said = {header.years[at].amount for at in parts}
    if said == {None} and len(parts) > 1 and not _adds_up(parts, whole[0], sheet):
        header.years.update({at: replace(header.years[at], amount="students") for at in parts})
        return True
    return "students" in said


def _check_by_parts(whole: int, parts: list[int], unknown: list[int], sheet: Sheet) -> None:
    for position in parts:
        del sheet.header.years[position]
    groups = [group for group in (parts, parts + unknown) if len(group) > 1]
    agreed = next((group for group in groups if _adds_up(group, whole, sheet)), None)
    if checked := agreed or (parts if len(parts) > 1 else None):
        sheet.sums[whole] = [checked]
        sheet.uses |= dict.fromkeys(checked, f"a check on {quoted(sheet.header.title(whole))}")


def _add_parts(
    year: int | None, parts: list[int], unknown: list[int], totals: list[int], sheet: Sheet
) -> None:
    """A column that names no known service is a part only if a total proves it."""
    header = sheet.header
    is_of_years = any(split_year(title)[0] for title in sheet.unread().values())
    amounts = sheet.words.table.amounts
    only = amounts[0] if len(amounts) == 1 and not is_of_years else ""
    groups = [parts, parts + unknown] if sheet.words.table is REQUIREMENTS else []
    agreed = next(
        (g for g in groups for at in totals if len(g) > 1 and _adds_up(g, at, sheet)), None
    )
    if agreed:
        sheet.uses |= {at: "" for at in unknown if at not in agreed}
    elif parts and unknown:
        raise InputError(_is_it_a_part(at, header.years[parts[0]].amount, sheet) for at in unknown)
    elif not parts and len(totals) == 1 and (year or header.totals[totals[0]].amount or only):
        column = header.totals.pop(totals[0])
        if not year:
            header.candidates[column.amount or only] = [(3, totals[0])]
        else:
            header.years[totals[0]] = column
    for position in agreed or ():
        heading = header.headings.get(position, YearColumn(year, None))
        header.years.setdefault(
            position,
            replace(heading, service=text_of(header.rows[-1][position]) or header.title(position)),
        )
    if added := agreed or parts:
        sheet.account.notes.append(
            f"{listed(header.years[at].service for at in added)} were added up."
        )


def _amount_of(position: int, sheet: Sheet) -> str | None:
    named = (name for name, at in sheet.header.columns.items() if at == position)
    return next(named, None) or sheet.header.years[position].amount


def _is_it_a_part(position: int, amount: str | None, sheet: Sheet) -> Fault:
    title, target = sheet.header.title(position), f"{amount or 'students'}_part"
    return question(
        f"Several columns are added up. Does {quoted(title)} add to them?",
        sheet.at(position),
        (
            sheet.mapping("Add it", target, position),
            sheet.mapping("Leave it out", IGNORE, position),
        ),
    )


def _sum(row: Row, positions: Sequence[int], sheet: Sheet) -> float:
    return round(sum(figure(row[at], sheet.mark) or 0 for at in positions), 6)


def _adds_up(parts: Sequence[int], total: int, sheet: Sheet) -> bool:
    """In most rows. The others are reported later."""
    rows = [row for row in sheet.sampled_rows if figure(row[total], sheet.mark)]
    agreeing = sum(_sum(row, parts, sheet) == figure(row[total], sheet.mark) for row in rows)
    return agreeing * 2 > len(rows)


def check_across(lines: Sequence[Line], sheet: Sheet) -> None:
    for position, groups in sheet.sums.items():
        stated = [
            (row, n) for row, _ in lines if (n := figure(row[position], sheet.mark)) is not None
        ]
        misses = [
            [
                (row, n, found)
                for row, n in stated
                if (found := _sum(row, group, sheet)) != round(n, 6)
            ]
            for group in groups
        ]
        if wrong := min(misses, key=len, default=[]):
            row, number, found = wrong[0]
            used = "It was read" if position in sheet.counts else "Those columns were read"
            others = (
                f" So too in {rows_named(r.number for r, _, _ in wrong[1:])}." if wrong[1:] else ""
            )
            sheet.log.warn(
                f"The row's total is {number:,.10g}, and its columns add up to {found:,.10g}."
                f"{others} {used}.",
                "Correct the one that is wrong. A column may be missing.",
                sheet.at(position, row),
            )
