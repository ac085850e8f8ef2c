"""The tables behind the Savings page's answers, for the reader who wants to check them."""

import streamlit as st

from dashboard.charts.savings import savings_trend
from dashboard.common import blocks
from dashboard.common.comparing import change_table
from warehouse.reports import tables
from warehouse.reports.briefing.facts import Briefing
from warehouse.reports.briefing.topic import scope
from warehouse.reports.figures import by_year, dollars
from warehouse.reports.ledger import Ledger
from warehouse.reports.run_names import horizon, languages_in_all
from warehouse.reports.savings_wording import headline_saving
from warehouse.views.history import Publication
from warehouse.views.savings import LanguageSavings, SavingFigures


def languages(briefing: Briefing) -> None:
    """The headline's languages add up to its total. The others follow in a table of their own."""
    lead, results = briefing.lead, briefing.results
    rows = {row.language: row for row in results.savings_by_language}

    def figures(of: SavingFigures) -> tuple[object, ...]:
        saving = of.dollars(briefing.run.headline_is_lasting)
        left = dollars(saving - of.saved_dollars) if briefing.run.headline_is_lasting else None
        return dollars(saving), of.model_instructor_years, of.manual_instructor_years, left

    def staff(row: LanguageSavings) -> tuple[object, ...]:
        return by_year(row.staff) or "no plan", row.fires, row.hires

    saved = "Saved>", "Instructor-years>", "In the manual plan>"
    people = "Staff by year>", "Let go>", "Hired>"
    if lead:
        basis = {True: "estimate", False: "measured"} if briefing.is_estimate else {}
        total = "Total", None, lead.model_fires, lead.model_hires, *figures(lead), basis.get(True)
        blocks.table(
            ("Language", *people, *saved, "Of the saving, work left for later>", "Basis"),
            (
                (c.language, *staff(rows.pop(c.language)), *figures(c), basis.get(c.adjusted))
                for c in briefing.languages
            ),
            total,
        )
    if lead and rows:
        blocks.text(f"Outside the total, which covers {scope(briefing)}:", quiet=True)
    blocks.table(
        ("Language", *people, *saved),
        (
            (
                row.language,
                *staff(row),
                dollars(row.saved_dollars),
                row.model_instructor_years,
                None if row.left_out else row.manual_instructor_years,
            )
            for row in rows.values()
        ),
    )


def adjustments(briefing: Briefing) -> None:
    if changes := briefing.results.adjustments:
        st.header("What was adjusted in the manual schedule", anchor=False)
        change_table((change.language, change) for change in changes)


def ledger_by_language(ledger: Ledger) -> None:
    if ledger.lines:
        st.header("Promised and paid, by language", anchor=False)
        lines = tables.ledger_by_language(ledger, ledger.lines)
        blocks.show(lines.without("Instructor-years saved>"), scrolls=True)


def trend(briefing: Briefing) -> None:
    history, savings = briefing.publications, briefing.published_savings
    if sum(row.leading_kind is not None for row in history) > 1:
        blocks.chart(savings_trend(briefing), "Each published saving, as in the table below.")
        blocks.text(
            "Every point is at this run's prices. A line joins plans only if they give the same "
            "kind of saving, for the same years and languages.",
            quiet=True,
        )
    columns: tables.Columns[Publication] = {
        "Published": lambda row: row.published_at.date(),
        "Run>": lambda row: row.run_id,
        "Years": horizon,
        "Languages>": lambda row: f"{row.leading_languages} of {languages_in_all(row)}",
        "Saving": lambda row: headline_saving(row) or "not known",
        "At this run's prices>": lambda row: dollars(savings[row.run_id].restated),
    }
    blocks.show(tables.table_of(reversed(history), columns), scrolls=True)
