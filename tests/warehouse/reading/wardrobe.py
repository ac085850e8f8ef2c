"""A made-up extract, and the habits in which it can be dressed."""

import random
from itertools import groupby

from tests.warehouse.reading.extracts import as_text, write_book
from tests.warehouse.reading.file_kinds import excel_xml, html, open_document, zipped

YEARS = (2028, 2029)
KEYS = ("language", "course", "length", "year")
TITLES = {
    "language": ["Language", "LANG"],
    "course": ["Course", "Course Title"],
    "length": ["Length", "Duration (wks)", "Weeks"],
    "year": ["FY", "Fiscal Year"],
    "students": ["Students", "Seats", "Sum of Students"],
}


def clean_rows(chance):
    """Small figures, so that a row often equals the sum of others by chance."""
    most = chance.choice([4, 60])
    return [
        (language, course, length, year, 10 * chance.randint(1, most), None)
        for language in chance.sample(["Dutch", "Thai", "Korean", "Farsi"], chance.randint(1, 3))
        for course in chance.sample(["Basic", "Refresher", "Phase 2"], chance.randint(1, 3))
        for length in [chance.choice([8, 16, 26, 48, 64])]
        for year in YEARS
    ]


class Outfit:
    """Rows are dictionaries by column. Each habit is worn or not, by chance."""

    def __init__(self, clean, chance: random.Random):
        self.chance = chance
        self.rows = [dict(zip((*KEYS, "students"), row[:5], strict=True)) for row in clean]
        self.titles = {key: chance.choice(titles) for key, titles in TITLES.items()}
        self.figures, self.notes = ["students"], []
        self.wear(self.cancelled_row, 0.3)
        self.wear(chance.choice([self.in_days, self.in_words, self.beside_unit]), 0.5)
        layouts = [self.year_columns, self.service_columns, self.service_rows, self.year_spans]
        self.wear(chance.choice(layouts), 0.7)
        self.totals = chance.choice([None, None, "{} Total", "Total for {}", "Subtotal", "{}", ""])
        self.groups = chance.choice([None, None, "blank down", "headings", "continued"])
        self.lines = list(self.body())
        self.wear(self.footnote, 0.3)
        self.wear(self.dragged_formula, 0.2)
        columns = list(self.titles)
        if not self.groups and self.totals is None and chance.random() < 0.5:
            chance.shuffle(columns)
        table = [[line.get(key, "") for key in columns] for line in (self.titles, *self.lines)]
        if chance.random() < 0.25:
            page = chance.randrange(2, len(table) + 1)
            table[page:page] = [["UNCLASSIFIED"], table[0]]
        banners = chance.choice([[], [["Training requirements"], ["As of 4 Oct 2027"]]])
        self.table = [*banners, *table, *self.notes]

    def wear(self, habit, likelihood):
        if self.chance.random() < likelihood:
            habit()

    def each(self, **changes):
        self.rows = [row | {key: how(row) for key, how in changes.items()} for row in self.rows]

    def cancelled_row(self):
        usual, odd = self.chance.choice([("Approved", "Cancelled"), ("", "Withdrawn"), ("A", "X")])
        self.titles["status"] = self.chance.choice(["Status", "State"])
        self.each(status=lambda _: usual)
        last = self.rows[-1] | {"course": "Extra", "status": odd}
        self.rows += [last | {"year": year} for year in YEARS]

    def in_days(self):
        self.titles["length"] = self.chance.choice(["Length (days)", "Training days"])
        self.each(length=lambda row: row["length"] * 5)

    def in_words(self):
        self.each(length=lambda row: f"{row['length'] - 1} wks 2 days")

    def beside_unit(self):
        self.titles |= {"length": "Duration", "unit": "UOM"}
        self.each(length=lambda row: row["length"] * 5, unit=lambda _: "days")

    def year_spans(self):
        self.each(year=lambda row: f"{row['year'] - 1}-{row['year'] % 100}")

    def year_columns(self):
        pairs = zip(self.rows[::2], self.rows[1::2], strict=True)
        self.rows = [a | {2028: a["students"], 2029: b["students"]} for a, b in pairs]
        del self.titles["year"], self.titles["students"]
        self.titles |= {year: f"FY{year % 100} students" for year in YEARS}
        self.figures = [*YEARS]
        self.wear(self.total_column, 0.5)

    def service_columns(self):
        self.each(navy=lambda row: self.chance.choice([0, row["students"] // 2, 3]))
        self.each(army=lambda row: row["students"] - row["navy"])
        del self.titles["students"]
        self.titles |= {"army": "Army", "navy": self.chance.choice(["Navy", "USMC", "Agency X"])}
        self.figures = ["army", "navy"]
        self.wear(self.total_column, 0.5)

    def service_rows(self):
        shares = {"Army": 0.5, "Navy": 0.3, "Other": 0.2}
        shares |= self.chance.choice([{}, {}, {"Total": 1}, {"DoD": 1}, {"All services": 1}])
        self.titles["service"] = "Service"
        self.rows = [
            row | {"service": name, "students": round(row["students"] * share)}
            for row in self.rows
            for name, share in shares.items()
        ]

    def total_column(self):
        self.each(total=lambda row: sum(row[key] for key in self.figures))
        self.titles["total"] = "Total"
        self.figures.append("total")

    def total(self, label, rows):
        parts = [row for row in rows if row.get("service") in (None, "Army", "Navy", "Other")]
        return {"language": label} | {key: sum(row[key] for row in parts) for key in self.figures}

    def body(self):
        for language, group in groupby(self.rows, lambda row: row["language"]):
            rows = list(group)
            if self.groups == "headings":
                yield {"language": language}
            for index, row in enumerate(rows):
                if self.groups == "headings" or (self.groups == "blank down" and index):
                    row = row | {"language": ""}
                elif self.groups == "continued" and index:
                    row = row | {"language": f"{language} (cont.)"}
                above = rows[index - 1] if index else {}
                if self.groups == "blank down" and above.get("course") == row["course"]:
                    row = row | {"course": "", "length": ""}
                yield row
            if self.totals is not None:
                yield self.total(self.totals.format(language), rows)
        if self.totals is not None and self.chance.random() < 0.6:
            yield self.total("Grand Total" if self.totals else "", self.rows)

    def footnote(self):
        line = self.chance.choice([line for line in self.lines if self.figures[0] in line])
        mark = self.chance.choice(["*", "\u2020", " (1)", "\u00b2"])
        line[self.figures[0]] = f"{line[self.figures[0]]}{mark}"
        self.notes.append([f"{mark.strip()} includes civilians"])

    def dragged_formula(self):
        self.lines += [{self.figures[-1]: 0}] * 3

    def save(self, folder):
        path = folder / self.chance.choice(["requirements.xls", "report.xlsx", "plan.txt"])
        kind = self.chance.choice(
            [as_text, as_text, html, excel_xml, open_document, lined_up, None]
        )
        if kind is None:
            return write_book(path, {"Sheet1": self.table})
        content = kind(self.table)
        if self.chance.random() < 0.1:
            content = zipped({"extract/requirements.xls": content})
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path


def lined_up(table):
    header = max(table, key=len)
    rows = [row for row in table if len(row) > 1]
    widths = [max(len(str(row[at])) for row in rows) for at in range(len(header))]
    lines = (
        "  ".join(
            f"{cell:>{width}}" if isinstance(cell, int) else f"{cell:<{width}}"
            for cell, width in zip(row, widths, strict=False)
        )
        for row in table
    )
    return "\n".join(lines)
