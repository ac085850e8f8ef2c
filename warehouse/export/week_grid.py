"""The master schedule as a course-by-week grid, one block for each fiscal year."""

from collections import defaultdict
from datetime import date

from warehouse.export.sheets import NAVY, Book, Sheet
from warehouse.views.plans import ScheduledStart, WeekLoad

_IN_SESSION, _START, _NO_TEACHING = "#DCE9F5", "#0072B2", "#CCCCCC"
_NAME_COLUMNS = 2
_ROWS_ON_A_PAGE = 32
_HEADING_ROWS = 5  # as tall as a year's heading and dates


def add_grid(book: Book, starts: list[ScheduledStart], weeks: list[WeekLoad]) -> None:
    sheet = Sheet(book, "Grid", "Master schedule by week")
    sheet.line("A number is the sections that start. Light blue: in session. Grey: no teaching.")
    by_course = defaultdict(list)
    for start in sorted(starts, key=lambda start: (start.language, start.course)):
        by_course[start.language, start.course].append(start)
    teaching = {(w.language, w.monday) for w in weeks if w.week_kind == "teaching"}
    mondays = defaultdict(set)
    for week in weeks:
        mondays[week.fiscal_year].add(week.monday)

    for column in range(_NAME_COLUMNS):
        longest = max((len(names[column]) for names in by_course), default=8)
        sheet.page.set_column(column, column, min(40, longest + 2))
    sheet.page.set_column(_NAME_COLUMNS, _NAME_COLUMNS + 53, 2.3)
    sheet.page.freeze_panes(0, _NAME_COLUMNS)
    page_breaks = []
    for year in sorted(mondays):
        sheet.heading(f"FY{year}")
        days, language_above, rows_on_page = sorted(mondays[year]), None, 0
        _header(sheet, days)
        for (language, course), own in by_course.items():
            if language != language_above and rows_on_page >= _ROWS_ON_A_PAGE:
                page_breaks.append(sheet.row)
                _header(sheet, days)
                rows_on_page = 0
            rule = {"top": 1, "top_color": NAVY if language != language_above else "#DDDDDD"}
            sheet.cell(sheet.row, 0, language, **rule)
            sheet.cell(sheet.row, 1, course, **rule)
            for column, monday in enumerate(days, start=_NAME_COLUMNS):
                sections, look = _week(own, monday, (language, monday) in teaching)
                sheet.cell(sheet.row, column, sections, align="center", shrink=True, **look, **rule)
            sheet.row, language_above, rows_on_page = sheet.row + 1, language, rows_on_page + 1
        page_breaks.append(sheet.row)
    if len(mondays) * (len(by_course) + _HEADING_ROWS) > _ROWS_ON_A_PAGE:
        sheet.page.set_h_pagebreaks(page_breaks[:-1])


def _header(sheet: Sheet, mondays: list[date]) -> None:
    look = {"bold": True, "font_color": "white", "bg_color": NAVY, "valign": "bottom"}
    sheet.page.set_row(sheet.row, 58)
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
