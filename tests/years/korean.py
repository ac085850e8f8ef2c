"""A synthetic office: one language, FY2027 to FY2029, whose manual schedule needs 26 a year."""

import csv
import shutil
from datetime import date
from itertools import count
from pathlib import Path

from flows.storing_edits import save_revision
from model.desk.edits import Edit
from tests.in_memory import stored_once
from tests.support import plan, read_csv, replan, result, select
from warehouse.database import reading
from warehouse.office.adopting import publish_manual
from warehouse.office.editable import editable_run
from warehouse.office.publishing import publish
from warehouse.office.revisions import effects_of

OFFICE = Path(__file__).with_name("office")
BASIC, REFRESHER = "Korean Basic", "Korean Refresher"
APRIL, JULY, OCTOBER = date(2027, 4, 1), date(2027, 7, 1), date(2027, 10, 1)
COLUMNS = {
    "requirements": "language course length_weeks fiscal_year students",
    "staff": "language fiscal_year instructors",
    "manual_schedule": "language course start_date sections",
    "actual_starts": "language course start_date sections length_weeks",
    "carryover": "language course start_date sections weeks_remaining",
}


class Korean:
    def __init__(self, folder):
        self.folders = (folder / f"extract-{n}" for n in count())

    def extract(self, settings="", first_year=2027, students=None, weeks=47, **tables):
        """The office's files. A table that is given replaces its own, less the language."""
        folder = shutil.copytree(OFFICE, next(self.folders))
        with (folder / "settings.yaml").open("a") as file:
            file.write(settings + "\n")
        tables.setdefault(
            "requirements",
            [
                (course, length, year, (students or {}).get((course, year), usual))
                for course, length, usual in ((BASIC, weeks, 90), (REFRESHER, 12, 50))
                for year in range(first_year, first_year + 3)
            ],
        )
        for name, rows in tables.items():
            columns = COLUMNS[name].split()
            with (folder / f"{name}.csv").open("w", newline="") as file:
                padded = (("Korean", *row, *[""] * (len(columns) - 1 - len(row))) for row in rows)
                csv.writer(file).writerows([columns, *padded])
        return folder

    def kept(self, as_of=None, **extract):
        """Publishes the manual schedule, and asks OSI to leave it alone."""
        return self._begin(publish_manual, "stability_first: true", as_of, extract)

    def followed(self, as_of=None, **extract):
        return self._begin(publish, "", as_of, extract)

    def _begin(self, adopt, scenario, as_of, extract):
        folder = self.extract(**extract)
        files = frozenset((file.name, file.read_bytes()) for file in folder.iterdir())
        return stored_once(
            (adopt, scenario, as_of, folder.name, files),
            lambda: adopt(str(plan(folder, scenario, as_of=as_of)), "test"),
        )

    def draft(self, as_of, scenario="", **extract):
        return replan(self.extract(**extract), as_of, scenario)

    def replan(self, as_of, scenario="", **extract):
        return publish(str(self.draft(as_of, scenario, **extract)), "test")

    def roll(self, year=2028, scenario="", **extract):
        return self.replan(date(year - 1, 10, 1), scenario, first_year=year, **extract)


def own_schedule():
    rows = read_csv(OFFICE / "manual_schedule.csv")
    return [(row["course"], row["start_date"], row["sections"]) for row in rows]


def moved_by_hand(run, course, was, now, sections=1):
    with reading() as db:
        editable = editable_run(db, run)
    edit = Edit("Korean", course, sections, was, now)
    return save_revision(editable, effects_of(editable, [edit]))[0]


def figures(run):
    return result(run, "Korean")


def savings(run):
    """Every saving that the run shows. There is at least one."""
    shown = {v for k, v in figures(run).items() if "saved" in k and v is not None}
    assert shown
    return shown


def line(year):
    [found] = select("ledger", fiscal_year=year)
    return found


def manual_need(run):
    rows = sorted(select("counterpart_years", run_id=run), key=lambda row: row["fiscal_year"])
    return [row["instructors"] for row in rows]


def changes(run):
    return select("change_list", run_id=run)


def carried_in(run):
    return select("staffing", run_id=run, plan="model")[0]["carried_in_weeks"]
