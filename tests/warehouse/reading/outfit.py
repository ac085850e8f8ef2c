"""A table being dressed, and the habits that any table may have. It uses none of OSI's code."""

import csv
from dataclasses import dataclass
from datetime import date
from itertools import groupby
from random import Random

from xlsxwriter import Workbook

DATE_FORMS = [
    *("%Y-%m-%d", "%m/%d/%Y", "%m/%d/%y", "%d/%m/%Y", "%d.%m.%Y", "%d %b %Y", "%d%b%y"),
    *("%d-%b-%y", "%B %d, %Y", "%a %d %b %Y", "%Y%m%d", "%Y-%m-%d 00:00:00"),
]
YEAR_FORMS = ["{year}", "FY{short}", "FY {year}", "{before}-{short}"]
HARMLESS = {
    "Remarks": lambda n: ["", "see memo", "", "new books"][n % 4],
    "POC": lambda n: ["Ms Ames", "Mr Bell"][n % 2],
    "Room": lambda n: 204 + 7 * n,
    "Bldg": lambda n: 610 + n % 2,
    "Line": lambda n: n + 1,
    "Phone ext": lambda n: 5120 + 13 * n,
    "Last updated": lambda n: date(2027, 7, 13 + n % 9),
    "Cost ($)": lambda n: 81500 + 1250 * n,
}


@dataclass(frozen=True)
class Formatted:
    """A number whose unit is in its cell's format."""

    number: int
    unit: str

    def __str__(self):
        return f"{self.number} {self.unit}"


class Outfit:
    """Rows are dictionaries by column, and `titles` has the columns that are shown.

    Each habit has its own dice, so one can be taken off (`without`) and the others stay as they
    are. `habits` has those that are worn.
    """

    names = ()  # of the file, its table's own first
    banner = ""

    def __init__(self, seed, without=()):
        self.seed, self.without, self.habits = f"{self.names[0]} {seed}", without, {}
        self.titles, self.rows, self.figures = {}, [], []
        self.above, self.below, self.merged = [], [], []
        self.name = self.pick("name", self.names, 0.3)
        self.kind = self.pick("kind", ["csv", "xlsx", "xlsx", "one workbook", "semicolons"])
        self.date_form = self.pick("dates", DATE_FORMS)
        self.year_form = self.pick("years", YEAR_FORMS)
        self.courses = self.draw_courses()
        self.facts = self.dress()
        self.table = self.laid_out()

    def dress(self):
        """Fills the rows and titles, and gives the facts that they state."""
        raise NotImplementedError

    def dice(self, purpose):
        return Random(f"{self.seed} {purpose}")

    def pick(self, habit, options, likelihood=0.5):
        """The first option is the plain one."""
        dice = self.dice(habit)
        if habit in self.without or dice.random() >= likelihood:
            return options[0]
        self.habits[habit] = dice.choice(options[1:])
        return self.habits[habit]

    def wears(self, habit, likelihood):
        return self.pick(habit, [False, True], likelihood)

    def draw_courses(self):
        """Each course's length, and its students in FY2028 and FY2029."""
        dice = self.dice("courses")
        languages = dice.sample(["Dutch", "Thai", "Korean", "Farsi"], 3)
        languages = languages[: self.pick("languages", [2, 3])]
        names = self.pick("courses", [("Basic",), ("Basic", "Refresher")])
        return {
            (language, course): (length, own.randint(21, 60), own.randint(21, 60))
            for language in languages
            for own in [self.dice(language)]
            for course, length in zip(names, own.sample([16, 26, 36, 48, 64], 2), strict=False)
        }

    @property
    def languages(self):
        return list(dict.fromkeys(language for language, _ in self.courses))

    def show(self, key, *wordings):
        self.titles[key] = self.pick(f"{key} header", wordings, 0.4 * (len(wordings) > 1))

    def each(self, **changes):
        self.rows = [row | {key: how(row) for key, how in changes.items()} for row in self.rows]

    def year(self, year):
        return self.year_form.format(year=year, short=year % 100, before=year - 1)

    def day(self, day):
        return day.strftime(self.date_form)

    def shares(self, whole, most):
        """Up to so many whole numbers above 0 that add up to it."""
        dice = self.dice(f"shares of {whole}")
        cuts = sorted(dice.sample(range(1, whole), min(whole, most) - 1))
        return [b - a for a, b in zip([0, *cuts], [*cuts, whole], strict=True)]

    def rival(self, key, wordings, earlier, likelihood=0.3):
        """What was first planned stands beside the truth, and differs in every other row."""
        if not (pair := self.pick(f"{key} rival", [None, *wordings], likelihood)):
            return False
        old = f"earlier {key}"
        del self.titles[key]
        self.titles[old], self.titles[key] = pair
        is_revision = pair[1].startswith(("Revised", "New", "Adjusted", "Extended"))
        is_sparse = is_revision and self.wears("revised only where changed", 0.3)
        for number, row in enumerate(self.rows):
            row[old] = row[key] if number % 2 else earlier(row[key])
            if is_sparse and number % 2:
                row[key] = ""
        if is_sparse:
            self.figures = [each for each in self.figures if each != key]
        elif key in self.figures:
            self.figures.append(old)
            if title := self.pick("difference", [None, "Difference", "Variance", "+/-"], 0.4):
                self.each(difference=lambda row: row[key] - row[old])
                self.titles["difference"] = title
        return True

    def in_parts(self, key, wordings):
        """Columns that add up to the figure, with or without it."""
        parts = self.pick("parts", [None, *wordings], 1)
        if not parts:
            return
        total = self.titles.pop(key)
        for row in self.rows:
            shares = [*self.shares(row[key], len(parts)), 0, 0, 0]
            row.update(zip(parts, shares, strict=False))
        self.titles |= {part: part for part in parts}
        self.figures = [*parts]
        if not self.wears("parts without a total", 0.3):
            self.titles[key] = self.pick("total header", [total, "Total", f"Total {total}"])
            self.figures.append(key)

    def row_for_each(self, key, title, labels):
        self.titles["part"] = title
        self.rows = [
            row | {"part": label, key: share}
            for row in self.rows
            for label, share in zip(labels, self.shares(row[key], len(labels)), strict=False)
        ]

    def roster(self, key, wordings):
        """A row for each person, and no count."""
        self.rows = [dict(row) for row in self.rows for _ in range(row[key])]
        self.titles.pop(key, None)
        self.figures = []
        self.show("person", *wordings)
        for number, row in enumerate(self.rows):
            is_numbered = self.titles["person"].endswith(("ID", "No"))
            name = f"{['Ames', 'Bell', 'Cruz', 'Diaz'][number % 4]}, {chr(65 + number // 4 % 26)}."
            row["person"] = 40117 + 3 * number if is_numbered else name + "I" * (number // 104)

    def across(self, key, figure, title_of):
        """A column for each value of the key."""
        del self.titles[key], self.titles[figure]
        values, lines = sorted({row[key] for row in self.rows}), {}
        for row in self.rows:
            line = lines.setdefault(tuple(row[each] for each in self.titles), dict(row))
            line[row[key]] = row[figure]
        self.rows, self.figures = list(lines.values()), values
        self.titles |= {value: title_of(value) for value in values}
        if self.names[0] != "staff" or key != "year":
            self.total_column()

    def total_column(self):
        if self.wears("total column", 0.3):
            self.each(total=lambda row: sum(row.get(key, 0) for key in self.figures))
            self.titles["total"] = "Total"
            self.figures = [*self.figures, "total"]

    def length_column(self):
        unit = self.pick("length unit", [None, "days in the header", "wks", "days"], 0.25)
        if unit == "days in the header":
            self.titles["length"] = "Length (days)"
            self.each(length=lambda row: 5 * row["length"])
        elif unit:
            self.titles["length"] = "Length"
            factor = 5 if unit == "days" else 1
            self.each(length=lambda row: Formatted(factor * row["length"], unit))
        else:
            self.show("length", "Length (weeks)", "Length", "Course Length", "Duration (wks)")

    def struck_row(self, wordings):
        """A row that does not count, and a status that says so."""
        if words := self.pick("status", [None, *wordings], 0.15):
            self.titles["status"] = "Status"
            self.each(status=lambda _: words[0])
            return words[1]
        return None

    def laid_out(self):
        extra = self.pick("harmless column", [None, *HARMLESS], 0.35)
        if extra:
            self.titles[extra] = extra
            self.rows = [row | {extra: HARMLESS[extra](n)} for n, row in enumerate(self.rows)]
        if self.wears("banner", 0.3):
            self.above.insert(0, self.banner)
        if self.above and self.wears("gap under the title", 0.5):
            self.above.append("")
        footers = [None, "Prepared by the scheduling office", "Printed 14 Sep 2027", "Page 1 of 1"]
        if footer := self.pick("footer", footers, 0.15):
            self.below += ["", footer]
        columns, lines = list(self.titles), self.rows
        if self.wears("column order", 0.25):
            self.dice("order").shuffle(columns)
        elif columns[0] == "language":
            lines = list(self.grouped())
        body = [[self.cell(key, line.get(key, "")) for key in columns] for line in lines]
        header = [self.titles[key] for key in columns]
        return [*([line] for line in self.above), header, *body, *([line] for line in self.below)]

    def grouped(self):
        groups = self.pick("groups", [None, "blank down", "merged", "headings"], 0.3)
        labels = [None, "Total", "{} Total", "Subtotal"]
        totals = self.pick("totals", labels, 0.3) if self.figures else None
        at = len(self.above) + 1
        for language, group in groupby(self.rows, lambda row: row["language"]):
            rows = list(group)
            lines = [rows[0], *(row | {"language": ""} for row in rows[1:])] if groups else rows[:]
            if groups == "headings":
                lines[:1] = [{"language": language}, rows[0] | {"language": ""}]
            elif groups == "merged" and len(rows) > 1:
                self.merged.append((at, at + len(rows) - 1))
            if totals not in (None, "Total"):
                lines.append(self.total(totals.format(language), rows))
            at += len(lines)
            yield from lines
        if totals:
            yield self.total("Total", self.rows)

    def total(self, label, rows):
        counted = [row for row in rows if not row.get("is struck")]
        sums = {key: sum(row.get(key) or 0 for row in counted) for key in self.figures}
        return {"language": label} | sums

    def cell(self, key, value):
        return self.year(value) if key == "year" and value else value

    def plain_requirements(self):
        return [
            ["Language", "Course", "Length", "FY", "Students"],
            *(
                [language, course, length, year, students]
                for (language, course), (length, *by_year) in self.courses.items()
                for year, students in enumerate(by_year, 2028)
            ),
        ]

    def save(self, folder):
        folder.mkdir()
        sheets = {self.name: self.table}
        if self.names[0] != "requirements":
            sheets["requirements"] = self.plain_requirements()
        if self.kind == "one workbook":
            self.write_book(folder / "plan.xlsx", sheets)
            return folder
        for name, table in sheets.items():
            if self.kind == "xlsx" and name == self.name:
                self.write_book(folder / f"{name}.xlsx", {"Sheet1": table})
            else:
                self.write_text(folder / f"{name}.csv", table)
        return folder

    def write_text(self, path, table):
        with path.open("w", newline="", encoding="utf-8") as file:
            writer = csv.writer(file, delimiter=";" if self.kind == "semicolons" else ",")
            for row in table:
                writer.writerow(self.day(each) if isinstance(each, date) else each for each in row)

    def write_book(self, path, sheets):
        with Workbook(path, {"default_date_format": "d-mmm-yy", "in_memory": True}) as book:
            for name, table in sheets.items():
                sheet = book.add_worksheet(name[:31])
                for first, last in self.merged if table is self.table else ():
                    sheet.merge_range(first, 0, last, 0, "")
                for number, row in enumerate(table):
                    for at, cell in enumerate(row):
                        if isinstance(cell, Formatted):
                            form = book.add_format({"num_format": f'0 "{cell.unit}"'})
                            sheet.write(number, at, cell.number, form)
                        else:
                            sheet.write(number, at, cell)
