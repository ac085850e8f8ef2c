"""The only module here that calls OSI. It reads the answers back under the office's first names."""

import os
import tempfile
from collections import Counter
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from unittest.mock import patch

from flows.storing_edits import save_revision
from model.desk.edits import Edit
from model.extract import StartRow
from model.faults import InputError
from tests.in_memory import open_warehouse
from tests.laws.weeks import Section
from tests.support import solve
from warehouse.follow_up import first_plan_request, replan_request, what_if_request
from warehouse.office import entries
from warehouse.office.adopting import publish_manual
from warehouse.office.editable import editable_run
from warehouse.office.publishing import publish
from warehouse.office.revisions import effects_of
from warehouse.reading.extract import read_extract
from warehouse.reading.settings import parse_settings

Refusal = InputError
USER = "Kim"


@dataclass
class Figures:
    """What a run says of one language."""

    savings: dict  # its row of savings_by_language
    starts: list = field(default_factory=list)  # of Section, with no seats
    carryover: list = field(default_factory=list)  # the same, with the weeks left as the length
    staff: dict = field(default_factory=dict)
    years: dict = field(default_factory=dict)  # year: its row of staffing
    weeks: dict = field(default_factory=dict)  # plan: {teaching week: (in class, between, away)}
    manual_staff: dict = field(default_factory=dict)
    adjustments: Counter = field(default_factory=Counter)  # (course, Monday): sections gained
    changes: list = field(default_factory=list)
    unmet: dict = field(default_factory=dict)  # (course, year): its row
    cut: dict = field(default_factory=dict)  # its row of cuts, if it has one
    teaches_less: dict = field(default_factory=dict)  # the same
    saved_by_year: dict = field(default_factory=dict)

    def starts_from(self, day):
        return [section for section in self.starts if section.monday >= day]


@dataclass
class Run:
    run_id: int
    as_of: object
    notes: list
    of: dict  # language: Figures
    ceilings: dict  # year: its row

    @property
    def unplanned(self):
        return [name for name, own in self.of.items() if own.savings["status"] != "planned"]


@contextmanager
def warehouse_in_memory():
    with (
        tempfile.TemporaryDirectory(prefix="osi-laws-") as folder,
        patch.dict(os.environ, OSI_HOME=folder),
        open_warehouse() as db,
    ):
        yield Product(db, Path(folder))


class Product:
    def __init__(self, db, folder):
        self._db, self._folder, self._extracts = db, folder, 0
        self._first_name = {}
        tables = db.connection.execute("SELECT table_name FROM duckdb_tables()").fetchall()
        self._counts = " UNION ALL ".join(f"SELECT '{t}', count(*) FROM {t}" for (t,) in tables)

    def _extract(self, papers):
        self._extracts += 1
        self._first_name |= {name: key for key, names in papers.names.items() for name in names}
        return read_extract(papers.write(self._folder / f"extract-{self._extracts}"))

    def plan(self, papers, as_of):
        return solve(first_plan_request(self._extract(papers), None, (), as_of))

    def replan(self, papers, as_of, rules):
        scenario = parse_settings(papers.settings(rules)) if rules else None
        return solve(replan_request(self._extract(papers), as_of, scenario))

    def replan_with_no_file(self, as_of):
        return solve(replan_request(None, as_of))

    def what_if(self, papers, as_of, rules, students):
        scenario = papers.settings(rules)
        for (course, year), count in students.items():
            names = {"language": papers.name(papers.language_of[course])}
            change = {"course": papers.name(course), "fiscal_year": year, "students": count}
            scenario.setdefault("demand", []).append(names | change)
        return solve(what_if_request(parse_settings(scenario), None, as_of))

    def edit(self, base, today, course, from_monday, to_monday, repair):
        editable = editable_run(self._db, base.run_id).on(today)
        language = base.papers.name(base.papers.language_of[course])
        edit = Edit(language, base.papers.name(course), 1, from_monday, to_monday)
        return save_revision(editable, effects_of(editable, [edit]), repair)[0]

    def publish(self, run_id, allow_stale):
        return publish(str(run_id), USER, allow_stale=allow_stale)

    def publish_manual(self, run_id):
        return publish_manual(str(run_id), USER)

    def enter(self, papers, facts, rules):
        starts = tuple(StartRow(*row) for row in papers.start_rows(facts))
        settings = parse_settings(papers.settings(rules)).given()
        return entries.enter("An entry", entries.Content(starts, settings), USER)

    def withdraw(self, number):
        entries.withdraw(number, USER)

    def waiting(self):
        return {row["entry_id"] for row in self._db.select("office_log", state="waiting")}

    def stored(self):
        """The rows in each table. They are only ever added."""
        return dict(self._db.connection.execute(self._counts).fetchall())

    def ledger(self):
        return self._rows("ledger")

    def _rows(self, view, **equal):
        rows = self._db.select(view, **equal)
        for row in rows:
            for column in {"language", "course"} & row.keys():
                row[column] = self._first_name.get(row[column], row[column])
        return rows

    def run(self, run_id):
        def rows(view, **equal):
            for row in self._rows(view, run_id=run_id, **equal):
                yield of[row["language"]], row

        of = {r["language"]: Figures(r) for r in self._rows("savings_by_language", run_id=run_id)}
        for own, row in rows("schedule", plan="model"):
            own.starts += _sections(row, row["length_weeks"])
        for own, row in rows("carryover"):
            own.carryover += _sections(row, row["weeks_remaining"])
        for own, row in rows("staffing", plan="model"):
            own.staff[row["fiscal_year"]] = row["instructors"]
            own.years[row["fiscal_year"]] = row
        for own, row in rows("weekly_load", week_kind="teaching"):
            held = row["in_class"], row["held"], row["away"]
            own.weeks.setdefault(row["plan"], {})[row["monday"]] = held
        for own, row in sorted(rows("counterpart_years"), key=lambda pair: pair[1]["adjusted"]):
            own.manual_staff[row["fiscal_year"]] = row["instructors"]
        for own, row in rows("unmet"):
            own.unmet[row["course"], row["fiscal_year"]] = row
        for own, row in rows("teaches_less"):
            own.teaches_less = row
        for own, row in rows("adjustments"):
            own.adjustments.update(gains([row]))
        if any(own.teaches_less for own in of.values()):
            for own, row in rows("cuts"):
                own.cut = row
            for own, row in rows("savings_by_year"):
                own.saved_by_year[row["fiscal_year"]] = row["saved_instructor_years"]
            # The view withholds these, but the manual book goes on by them.
            for own, row in rows("estimate_changes"):
                own.adjustments.update(gains([row] if own.teaches_less else []))
        for own, row in rows("change_list"):
            own.changes.append(row)
        notes = [row["note"] for row in self._rows("notes", run_id=run_id)]
        ceilings = {row["fiscal_year"]: row for row in self._rows("ceilings", run_id=run_id)}
        return Run(run_id, self._rows("runs", run_id=run_id)[0]["as_of"], notes, of, ceilings)


def gains(changes):
    """The sections that each course and week gains by these changes. A loss is negative."""
    gained = Counter()
    for change in changes:
        for monday, sign in ((change["from_date"], -1), (change["to_date"], 1)):
            if monday:
                gained[change["course"], monday] += sign * _whole(change["sections"])
    return gained


def _whole(sections):
    assert sections == int(sections), "This office has no half sections."
    return int(sections)


def _sections(row, length):
    names = row["language"], row["course"] or ""
    section = Section(*names, row["start_date"], length, row["team_size"], seats=0)
    return _whole(row["sections"]) * [section]
