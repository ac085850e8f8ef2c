"""Savings: what leadership needs to know, and how far to trust it."""

import streamlit as st

from dashboard import blocks, cached, selection
from dashboard.charts import savings as charts
from model.names import counted
from warehouse.reports import wording as said
from warehouse.reports.figures import by_year, dollars, number
from warehouse.reports.results import RunResults
from warehouse.reports.run_names import horizon, languages_in_all, planned_scope
from warehouse.reports.savings_wording import cost_of_a_year
from warehouse.views.history import Publication, Run


def headline(results: RunResults) -> None:
    run = results.run
    if run.compared_languages:
        languages = languages_in_all(run)
        rate = cost_of_a_year(results)
        money = (
            "Dollars saved"
            if (run.saved_dollars or 0) >= 0
            else "Dollars saved (the model costs more)",
            dollars(run.saved_dollars),
            f"in {run.compared_languages} of {counted(languages, 'language')}"
            + (f", at {rate} an instructor-year" if rate else ""),
        )
        years = (
            "Instructor-years saved",
            number(run.saved_instructor_years),
            f"{number(run.compared_manual_instructor_years)} manual against "
            f"{number(run.compared_model_instructor_years)} model",
        )
    else:
        money = "Dollars saved", "Not known", "no manual plan can be compared"
        years = (
            "Instructor-years",
            number(run.model_instructor_years) or "None",
            f"in the model's plan for {counted(run.planned_languages, 'language')}",
        )
    unknown = results.year_totals[0].hires_unknown_for if results.year_totals else []
    blocks.cards(
        money,
        years,
        (
            "Hired / let go",
            "Not known" if run.hires is None else f"{run.hires} / {run.fires}",
            f"instructors, over all the years, in {planned_scope(run)}"
            + (
                f"; FY{run.first_year} is unknown in {counted(len(unknown), 'language')}"
                if unknown
                else ""
            ),
        ),
        (
            f"Work pushed past FY{run.last_year}",
            number(run.carried_out_weeks) or "None",
            f"instructor-weeks in the model's plan, in {planned_scope(run)}",
        ),
    )


def by_language(results: RunResults) -> None:
    run = results.run
    st.header("Model against manual, by language", anchor=False)
    blocks.table(
        (
            "Language",
            "Manual instructor-years>",
            "Model instructor-years>",
            "Saved>",
            "Dollars saved>",
            "Model staff by year>",
            "Hired>",
            "Let go>",
            "Fewest?",
            "Left out because",
        ),
        (
            (
                row.language,
                row.manual_instructor_years,
                row.model_instructor_years,
                row.saved_instructor_years,
                dollars(row.saved_dollars),
                by_year(row.staff),
                row.hires,
                row.fires,
                row.fewest,
                row.left_out,
            )
            for row in results.savings_by_language
        ),
        (
            "Total" if run.compared_languages == run.languages else "Total of those compared",
            run.compared_manual_instructor_years,
            run.compared_model_instructor_years,
            run.saved_instructor_years,
            dollars(run.saved_dollars),
            *[None] * 5,
        )
        if run.compared_languages
        else None,
    )


def year_by_year(results: RunResults) -> None:
    run, years = results.run, results.year_totals
    compared = years[0].saved_dollars is not None
    in_part = compared and bool(years[0].left_out)
    st.header("By fiscal year", anchor=False)
    st.vega_lite_chart(spec=charts.staff_by_year(years, compared, run.synthetic), width="stretch")
    blocks.table(
        (
            "Year",
            "Model staff>",
            "Hired>",
            "Let go>",
            "Staff in the chart>",
            "Saved>",
            "Dollars saved>",
        ),
        (
            (
                f"FY{year.fiscal_year}",
                year.model_instructors,
                year.hires,
                year.fires,
                year.compared_model_instructors if in_part else None,
                year.saved_instructor_years,
                dollars(year.saved_dollars),
            )
            for year in years
        ),
    )
    notes = []
    if in_part:
        notes.append(
            "The chart and the yearly savings leave out the languages with no comparable manual "
            f"plan by year: {', '.join(years[0].left_out)}. Staff and hiring include them."
        )
    elif not compared and run.compared_languages:
        notes.append("The manual plan is known only as a total, so savings have no split by year.")
    if unknown := years[0].hires_unknown_for:
        notes.append(
            f"FY{run.first_year}'s hiring is unknown where the extract lacks the staff of the "
            f"year before: {', '.join(unknown)}."
        )
    blocks.text(*notes, quiet=True)


def trend(run: Run) -> None:
    st.header("Across published plans", anchor=False)
    # Real and made-up savings never share a line.
    history = [p for p in cached.rows(Publication) if p.synthetic == run.synthetic]
    if sum(row.saved_dollars is not None for row in history) > 1:
        st.vega_lite_chart(spec=charts.savings_trend(history, run.synthetic), width="stretch")
        blocks.text(
            "A line joins plans only if they cover the same years and compare as many languages.",
            quiet=True,
        )
    else:
        blocks.text("The trend is drawn once two plans with savings are published.", quiet=True)
    blocks.table(
        (
            "Published",
            "Run>",
            "As of",
            "Years",
            "Model instructor-years>",
            "Languages compared>",
            "Dollars saved>",
        ),
        (
            (
                row.published_at,
                row.run_id,
                row.as_of,
                horizon(row),
                row.model_instructor_years,
                f"{row.compared_languages} of {row.languages}",
                dollars(row.saved_dollars),
            )
            for row in reversed(history)
        ),
        scrolls=True,
    )


results = cached.run_results(selection.title_and_run("Savings").run_id)
headline(results)
is_whole = results.run.planned_languages == results.run.languages
blocks.callout(*said.verdict(results)[1:], tone="plain" if is_whole else "warn")
if not results.run.compared_languages and results.run.kind == "plan":
    blocks.text("To see savings, add a manual_schedule or manual_totals table to the extract.")
if results.year_totals:
    left, right = st.columns(2, gap="large")
    with left:
        st.header("By language", anchor=False)
        spec = charts.instructor_years_by_language(
            results.savings_by_language, results.run.synthetic
        )
        st.vega_lite_chart(spec=spec, width="stretch")
    with right:
        year_by_year(results)
by_language(results)
trend(results.run)
if notes := said.note_lines(results):
    st.header("Notes on the input", anchor=False)
    blocks.text(*notes)
