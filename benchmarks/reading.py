"""How long it takes to read the largest table, in CPU time.

    python -m benchmarks.reading [CHECKOUT]

With the folder of another checkout, it times that too, and fails if this one takes over twice as
long on a file that both can read.
"""

import csv
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

from xlsxwriter import Workbook

from warehouse.reading.file_limits import MAX_ROWS

ROOT = Path(__file__).parents[1]
MOST_TIMES_SLOWER = 2
_HEADER = ("Language", "Course", "Length (weeks)", "Fiscal Year", "Service", "Students", "Notes")
_TIMING = """
import sys, time
from pathlib import Path
from warehouse.reading.extract import read_extract
def once():
    start = time.process_time()
    read_extract(Path(sys.argv[1]))
    return time.process_time() - start
print(min(once() for _ in range(3)))
"""


def _rows(services: tuple[str, ...], with_totals: bool) -> list[tuple[object, ...]]:
    def every_row() -> Iterator[tuple[object, ...]]:
        for number in range(MAX_ROWS):
            names = f"Language {number // 100:03}", f"Course {number % 100}", 8 + number % 50
            for year in range(2028, 2031):
                for service in services:
                    yield *names, year, service, 10 + number % 70, ""
            if with_totals:
                yield "", "Subtotal", "", "", "", 3 * len(services) * (10 + number % 70), ""

    return [_HEADER, *(row for row, _ in zip(every_row(), range(MAX_ROWS - 1), strict=False))]


def _write_files(folder: Path) -> Iterator[Path]:
    tables = {
        "a row for each course": _rows(("",), with_totals=False),
        "services and subtotals": _rows(("Army", "Navy", "USAF"), with_totals=True),
    }
    for name, rows in tables.items():
        with (folder / f"{name}.csv").open("w", newline="") as file:
            csv.writer(file).writerows(rows)
        with Workbook(folder / f"{name}.xlsx") as book:
            sheet = book.add_worksheet()
            for number, row in enumerate(rows):
                sheet.write_row(number, 0, row)
        yield from (folder / f"{name}.csv", folder / f"{name}.xlsx")


def _seconds(checkout: Path, file: Path) -> float:
    command = [sys.executable, "-c", _TIMING, str(file)]
    return float(subprocess.run(command, cwd=checkout, capture_output=True, check=True).stdout)


def main() -> int:
    is_met = True
    with tempfile.TemporaryDirectory() as scratch:
        for file in _write_files(Path(scratch)):
            own = _seconds(ROOT, file)
            line = f"{MAX_ROWS:,} rows, {file.name}: {own:.2f} s"
            for other in (_seconds(Path(checkout), file) for checkout in sys.argv[1:2]):
                line += f", against {other:.2f} s ({own / other:.2f} times)"
                is_met = is_met and own <= MOST_TIMES_SLOWER * other
            print(line, flush=True)
    return 0 if is_met else 1


if __name__ == "__main__":
    sys.exit(main())
