"""An extract as it was understood, beside its source, before anything is planned."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import fields

import streamlit as st

from dashboard.common import blocks
from dashboard.screens.data.answering import offer_corrections
from model.extract import Extract
from model.names import counted
from warehouse.errors import OperationError
from warehouse.reading.extract import Review
from warehouse.reading.formats.grid import column_letter, text_of
from warehouse.reading.layout.account import TableAccount
from warehouse.reading.loaded import LoadedExtract
from warehouse.reports import intake

_MOST_ROWS = 300
_MOST_COLUMNS = 14
_NOUNS = {
    "length_weeks": "{} weeks",
    "fiscal_year": "FY{}",
    "weeks_remaining": "{} weeks left",
    "monday": "week of {}",
    "team_size": "teams of {}",
}


def show_review(review: Review) -> None:
    if not review.tables:
        return
    st.header("What was read", anchor=False)
    if review.settings.synthetic:
        blocks.chips([("Synthetic data", "warn")])
    for account in review.tables:
        summary, *details = intake.account_lines(account)
        blocks.text(summary)
        blocks.text(*details, quiet=True)
    choice = st.selectbox(
        "See the rows of",
        range(len(review.tables)),
        format_func=lambda index: f"{review.tables[index].table}: {review.tables[index].place}",
    )
    _show_table(review.tables[choice], review.loaded.extract if review.loaded else None)
    if review.loaded:
        _show_demand(review.loaded)
        _show_differences(review.loaded)


def _show_table(account: TableAccount, extract: Extract | None) -> None:
    understood: dict[int | None, list[str]] = defaultdict(list)
    for row in getattr(extract, account.table, ()):
        if (row.place.file, row.place.sheet) == (account.place.file, account.place.sheet):
            understood[row.place.row].append(", ".join(_in_words(row)))
    rows = account.rows[:_MOST_ROWS]
    positions = sorted({at for row in rows for at in row.filled()})
    shown = positions[:_MOST_COLUMNS]

    def outcome(number: int) -> str:
        if number in account.set_aside:
            kind, why = account.set_aside[number]
            return f"({kind}: {why})" if why else f"({kind})"
        if extract is None:
            return ""
        return " | ".join(understood[number]) or "(added to an earlier row, or 0)"

    blocks.table(
        ("Row>", *map(column_letter, shown), "Understood as"),
        ((str(r.number), *(text_of(r[at]) for at in shown), outcome(r.number)) for r in rows),
        scrolls=True,
    )
    if len(rows) < len(account.rows) or shown != positions:
        blocks.text(f"The first {len(rows)} rows and {len(shown)} columns are shown.", quiet=True)
    offer_corrections(account)
    left_out = [
        (str(row.number), row.text[:200], *account.set_aside[row.number])
        for row in account.rows
        if account.set_aside.get(row.number, ("heading",))[0] not in ("heading", "empty row")
    ]
    if left_out:
        st.subheader("Left out of this table", anchor=False)
        _long_table(("Row>", "As written", "Taken for", "Why"), left_out)


def _in_words(row: object) -> Iterator[str]:
    for field in fields(row):  # type: ignore[arg-type]
        value = getattr(row, field.name)
        if value is None or field.name == "place":
            continue
        if isinstance(value, str) or field.name in _NOUNS:
            yield _NOUNS.get(field.name, "{}").format(value)
        else:
            yield counted(value, field.name.replace("_", " ").removesuffix("s"))


def _long_table(headers: Sequence[str], rows: Sequence[Sequence[object]]) -> None:
    blocks.table(headers, rows[:_MOST_ROWS], scrolls=True)
    if len(rows) > _MOST_ROWS:
        blocks.text(f"These are the first {_MOST_ROWS} of {len(rows):,}.", quiet=True)


def _show_demand(source: LoadedExtract) -> None:
    st.subheader("Students and sections", anchor=False)
    years = source.extract.years
    demand = {(d.language, d.fiscal_year): d for d in intake.demand_by_year(source)}

    def figures(languages: Sequence[str]) -> Iterator[float | None]:
        for year in years:
            own = [demand[name, year] for name in languages if (name, year) in demand]
            is_known = own and all(each.students is not None for each in own)
            yield sum(each.students or 0 for each in own) if is_known else None
            yield sum(each.sections for each in own)

    languages = sorted(source.extract.languages)
    blocks.table(
        ("Language", *(f"FY{year} {what}>" for year in years for what in ("students", "sections"))),
        ((language, *figures([language])) for language in languages),
        ("All", *figures(languages)),
        scrolls=True,
    )


def _show_differences(source: LoadedExtract) -> None:
    try:
        last = intake.last_extract()
    except OperationError as error:
        blocks.text(f"It was not compared with the last extract. {error}", quiet=True)
        return
    if last:
        st.subheader("What differs from the last extract", anchor=False)
        found = intake.differences(last.source.extract, source.extract)
        blocks.text(f"{counted(len(found), 'difference')} from {last.named}.", quiet=True)
        rows = [(each.language, each.what, each.before, each.now) for each in found]
        _long_table(("Language", "What", "Was", "Is now"), rows)
