"""The workbook's first sheet: the savings in words, by language and by year."""

from collections.abc import Iterator
from dataclasses import replace

from warehouse.database import Database
from warehouse.export.sheets import COUNT, DOLLARS, Column, ExportBook, ExportSheet
from warehouse.reports import wording as said
from warehouse.reports.results import RunResults
from warehouse.reports.savings_wording import is_only_estimated
from warehouse.views.savings import ComparedLanguage, CounterpartYear, LanguageSavings, YearSavings


def with_manual_as_used(db: Database, results: RunResults) -> RunResults:
    """The results, with the adjusted manual figures wherever the saving used no others."""
    names = {row.language for row in results.savings_by_language if is_only_estimated(row)}
    if not names:
        return results
    adjusted = {"run_id": results.run.run_id, "adjusted": True}
    totals = {row.language: row for row in db.rows(ComparedLanguage, **adjusted)}
    staff = {
        (y.language, y.fiscal_year): y.instructors for y in db.rows(CounterpartYear, **adjusted)
    }

    def in_all(row: LanguageSavings) -> LanguageSavings:
        used = totals[row.language]
        return replace(
            row,
            manual_instructor_years=used.manual_instructor_years,
            manual_carried_out_weeks=used.manual_carried_out_weeks,
            manual_following_year_staff=used.manual_following_year_staff,
        )

    def in_a_year(row: YearSavings) -> YearSavings:
        return replace(row, manual_instructors=staff[row.language, row.fiscal_year])

    languages, years = results.savings_by_language, results.savings_by_year
    return replace(
        results,
        savings_by_language=[in_all(row) if row.language in names else row for row in languages],
        savings_by_year=[in_a_year(row) if row.language in names else row for row in years],
    )


def _cautious_columns(results: RunResults) -> Iterator[Column[LanguageSavings]]:
    """The columns of the lasting kinds. An estimate's total is in the text above the table."""
    run, languages = results.run, results.savings_by_language
    if any(row.manual_adjusted for row in languages):
        yield Column(
            "Estimated lasting instructor-years",
            lambda row: row.estimated_lasting_saved_instructor_years,
        )
        yield Column(
            "Estimated lasting dollars", lambda row: row.estimated_lasting_saved_dollars, DOLLARS
        )
        yield Column(
            "Estimated instructor-years saved", lambda row: row.estimated_saved_instructor_years
        )
    if any(row.lasting_saved_dollars is not None for row in languages):
        yield Column(
            "Lasting instructor-years",
            lambda row: row.lasting_saved_instructor_years,
            total=run.lasting_saved_instructor_years,
        )
        yield Column(
            "Lasting dollars",
            lambda row: row.lasting_saved_dollars,
            DOLLARS,
            run.lasting_saved_dollars,
        )


def add_summary(book: ExportBook, results: RunResults, summary: list[str], has_total: bool) -> None:
    run, sheet = results.run, ExportSheet(book, "Summary", "Summary and savings")
    following = f"FY{run.last_year + 1} staff"
    by_language: tuple[Column[LanguageSavings], ...] = (
        Column("Language", lambda row: row.language, total="Compared languages"),
        Column(
            "Manual instructor-years",
            lambda row: row.manual_instructor_years,
            total=run.compared_manual_instructor_years,
        ),
        Column(
            "Model instructor-years",
            lambda row: row.model_instructor_years,
            total=run.compared_model_instructor_years,
        ),
        *_cautious_columns(results),
        Column(
            "Instructor-years saved",
            lambda row: row.saved_instructor_years,
            total=run.saved_instructor_years,
        ),
        Column("Dollars saved", lambda row: row.saved_dollars, DOLLARS, run.saved_dollars),
        Column(
            "Instructor-weeks past horizon, manual",
            lambda row: row.manual_carried_out_weeks,
            COUNT,
            run.compared_manual_carried_out_weeks,
        ),
        Column(
            "Instructor-weeks past horizon, model",
            lambda row: row.model_carried_out_weeks,
            COUNT,
            run.compared_model_carried_out_weeks,
        ),
        Column(
            f"{following}, manual",
            lambda row: row.manual_following_year_staff,
            total=run.compared_manual_following_year_staff,
        ),
        Column(
            f"{following}, model",
            lambda row: row.model_following_year_staff,
            total=run.compared_model_following_year_staff,
        ),
        Column("Left out of savings", lambda row: row.left_out),
    )
    languages = results.savings_by_language
    if any(row.manual_adjusted and not is_only_estimated(row) for row in languages):
        # A manual total has a saving of its own, and fills the first manual column.
        by_language += (
            Column(
                "Estimated manual instructor-years",
                lambda row: row.estimated_manual_instructor_years,
            ),
        )
    for position, text in enumerate(filter(None, summary)):
        sheet.paragraph(text, len(by_language), bold=position == 0)

    if adjusted := [row.language for row in languages if is_only_estimated(row)]:
        sheet.paragraph(
            "The manual figures below are those of the manual schedule as it was adjusted for the "
            f"estimate, in: {', '.join(adjusted)}.",
            len(by_language),
        )

    sheet.heading("By language")
    sheet.table(by_language, languages, total=has_total and run.compared_languages > 0)
    sheet.heading("By language and year")
    yearly: tuple[Column[YearSavings], ...] = (
        Column("Language", lambda row: row.language),
        Column("Fiscal year", lambda row: row.fiscal_year),
        Column("Manual instructors", lambda row: row.manual_instructors),
        Column("Model instructors", lambda row: row.model_instructors),
        Column("Instructor-years saved", lambda row: row.saved_instructor_years),
        Column("Dollars saved", lambda row: row.saved_dollars, DOLLARS),
        Column("Hires", lambda row: row.hires),
        Column("Fires", lambda row: row.fires),
    )
    sheet.table(yearly, results.savings_by_year)
    if notes := said.note_lines(results):
        sheet.heading("Notes")
        for note in notes:
            sheet.paragraph(note, len(by_language))
