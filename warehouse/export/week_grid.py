"""The master schedule as a course-by-week grid, one block for each fiscal year."""

from collections import defaultdict
from datetime import date
from itertools import groupby, pairwise

from xlsxwriter.utility import xl_range_abs

from warehouse.export.sheets import NAVY, ExportBook, ExportSheet
from warehouse.export.text_fit import LINE_POINTS, MOST_LINES, width_of, wrapped
from warehouse.views.plans import ScheduledStart, WeekLoad

_Names = tuple[str, str]  # a language and a course

_IN_SESSION, _START, _NO_TEACHING = "#DCE9F5", "#0072B2", "#CCCCCC"
_NAME_COLUMNS = 2
_WEEK_COLUMNS, _WEEK_WIDTH, _WIDEST_NAME = 54, 2.3, 40
_HEADER_POINTS = 58
_PAGE_SHAPE = 0.65  # height over width inside the margins, of Letter or A4, whichever is less


def add_grid(book: ExportBook, starts: list[ScheduledStart], weeks: list[WeekLoad]) -> None:
    sheet = ExportSheet(book, "Grid", "Master schedule by week")
    sheet.line("A number is the sections that start. Light blue: in session. Grey: no teaching.")
    by_course = defaultdict(list)
    for start in sorted(starts, key=lambda start: (start.language, start.course)):
        by_course[start.language, start.course].append(start)
    teaching = {(w.language, w.monday) for w in weeks if w.week_kind == "teaching"}
    mondays = defaultdict(set)
    for week in weeks:
        mondays[week.fiscal_year].add(week.monday)

    widths = [
        min(_WIDEST_NAME, 2 + max([8, *(width_of(names[column]) for names in by_course)]))
        for column in range(_NAME_COLUMNS)
    ]
    for column, width in enumerate(widths):
        sheet.page.set_column(column, column, width)
    sheet.page.set_column(_NAME_COLUMNS, _NAME_COLUMNS + _WEEK_COLUMNS - 1, _WEEK_WIDTH)
    sheet.page.freeze_panes(0, _NAME_COLUMNS)
    heights = {names: _height(names, widths) for names in by_course}
    last_column = _NAME_COLUMNS + max(map(len, mondays.values()), default=0) - 1
    # A column is 7 pixels to a digit and 5 more, and a pixel is three quarters of a point.
    across = sum(7 * w + 5 for w in [*widths, *[_WEEK_WIDTH] * (last_column - 1)]) * 0.75
    page_breaks, year_tops = [], [0]
    for year in sorted(mondays):
        sheet.heading(f"FY{year}")
        days, language_above = sorted(mondays[year]), None
        room = across * _PAGE_SHAPE - _HEADER_POINTS - 17 * (sheet.row - year_tops[-1])
        for number, on_page in enumerate(_pages(heights, room)):
            if number:
                page_breaks.append(sheet.row)
            _header(sheet, days)
            for language, course in on_page:
                rule = {"top": 1, "top_color": NAVY if language != language_above else "#DDDDDD"}
                sheet.page.set_row(sheet.row, heights[language, course])
                sheet.cell(sheet.row, 0, language, text_wrap=True, **rule)
                sheet.cell(sheet.row, 1, course, text_wrap=True, **rule)
                for column, monday in enumerate(days, start=_NAME_COLUMNS):
                    teaches = (language, monday) in teaching
                    count, look = _week(by_course[language, course], monday, teaches)
                    sheet.cell(
                        sheet.row, column, count, align="center", shrink=True, **look, **rule
                    )
                sheet.row, language_above = sheet.row + 1, language
        year_tops.append(sheet.row)
    sheet.page.set_h_pagebreaks(page_breaks + year_tops[1:-1])
    # Fitting to the page's width may override breaks, but each print area starts a page.
    areas = [xl_range_abs(top, 0, end - 1, last_column) for top, end in pairwise(year_tops)]
    if areas:
        listed = ",".join(f"Grid!{area}" for area in areas)
        book.workbook.define_name("Grid!_xlnm.Print_Area", f"={listed}")


def _height(names: _Names, widths: list[float]) -> float:
    lines = max(len(wrapped(name, width - 2)) for name, width in zip(names, widths, strict=True))
    return LINE_POINTS * min(lines, MOST_LINES)


def _pages(heights: dict[_Names, float], room: float) -> list[list[_Names]]:
    """A language is kept together, unless it is more than a page by itself."""
    pages: list[list[_Names]] = [[]]
    for _, group in groupby(heights, key=lambda names: names[0]):
        courses = list(group)
        fits = sum(heights[names] for names in courses) <= room
        for block in [courses] if fits else [[names] for names in courses]:
            if pages[-1] and sum(heights[names] for names in pages[-1] + block) > room:
                pages.append([])
            pages[-1] += block
    return pages


def _header(sheet: ExportSheet, mondays: list[date]) -> None:
    look = {"bold": True, "font_color": "white", "bg_color": NAVY, "valign": "bottom"}
    sheet.page.set_row(sheet.row, _HEADER_POINTS)
    sheet.cell(sheet.row, 0, "Language", **look)
    sheet.cell(sheet.row, 1, "Course", **look)
    dated = {"num_format": "dd mmm yy", "rotation": 90, "font_size": 10, "align": "center"}
    for column, monday in enumerate(mondays, start=_NAME_COLUMNS):
        sheet.cell(sheet.row, column, monday, **dated, **look)
    sheet.row += 1


def _week(
    starts: list[ScheduledStart], monday: date, teaching: bool
) -> tuple[float | None, dict[str, object]]:
    if sections := sum(start.sections for start in starts if start.start_date == monday):
        return sections, {"bg_color": _START, "font_color": "white", "bold": True}
    if not teaching:
        return None, {"bg_color": _NO_TEACHING}
    in_session = any(start.start_date < monday < start.end_date for start in starts)
    return None, {"bg_color": _IN_SESSION} if in_session else {}
