"""An edited schedule file, and the stored run that it seems to have been exported from."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from model.desk.older_file import Changes, EditedFile, sections_in
from model.extract import StartRow
from model.faults import refusal
from model.names import find_name
from model.prepare.demand import changed_requirements
from model.prepare.past_renames import past_renames
from model.prepare.renaming import Names
from warehouse.database import Database
from warehouse.office.editable import EditableRun
from warehouse.storage import runs
from warehouse.views.history import Publication, RunRecord
from warehouse.views.plans import ScheduledStart


@dataclass(frozen=True)
class OlderExport:
    run_id: int
    undone: Changes  # since that run, if the file were taken as it is


class FileOnRun:
    """A file's rows beside the run that they are to revise, and beside the runs before it."""

    def __init__(self, db: Database, editable: EditableRun, rows: Iterable[StartRow]) -> None:
        self._db, self._run, self._bases = db, editable.run, editable.bases
        if not self._bases:
            raise refusal(f"Run {self._run.run_id} has no schedule to edit.", "Name another run.")
        self._line = runs.lineage(db, self._run)
        demand = changed_requirements(editable.source.extract, editable.settings.demand)
        layers = [run.settings_to_build_on for run in reversed(self._line)]
        self._names = Names(past_renames(layers, editable.settings, demand), demand)
        self._file = EditedFile(self._named(rows), self._schedule(self._run.run_id), self._bases)

    def rows_if_from(self, run_id: int) -> Sequence[StartRow]:
        """What the file says of the run to revise, given that it was exported from this run."""
        if run_id == self._run.run_id:
            return self._file.rows
        older = self._schedule(run_id)
        known = {row.language for row in older}
        for row in self._file.rows:
            if row.language not in known:
                raise refusal(
                    f"Run {run_id} has no schedule for '{row.language}'.",
                    "Check the language's spelling, and which run the file was exported from.",
                    row.place,
                )
        return self._file.carried_from(older)

    def older_export(self) -> OlderExport | None:
        """The earlier run that the file is nearest to, if it is nearer than the run to revise."""
        file = self._file
        leads = {run_id: file.nearer_by(self._schedule(run_id)) for run_id in self._earlier_runs()}
        nearest = max(leads, key=leads.__getitem__, default=None)
        if nearest is None or leads[nearest] <= 0:
            return None
        older = self._schedule(nearest)
        undone = file.undone(older)
        # People do take back a change on purpose, in a fresh export.
        is_meant = len(undone) == 1 or self._were_made_by_hand(undone, nearest)
        if is_meant and not file.has_own_edit(older):
            return None
        in_plan = [each for each in undone if each[1].fiscal_year >= self._run.first_year]
        return OlderExport(nearest, in_plan)

    def _earlier_runs(self) -> list[int]:
        """Those that the run was made from and those published before it, the latest first."""
        run_id, publications = self._run.run_id, self._db.rows(Publication)
        last = max((p.publication_id for p in publications if p.run_id == run_id), default=0)
        published = {p.run_id for p in publications if p.publication_id < last or p.run_id < run_id}
        return sorted((published | {run.run_id for run in self._line}) - {run_id}, reverse=True)

    def _were_made_by_hand(self, changes: Changes, since: int) -> bool:
        shared = {r.run_id for r in runs.lineage(self._db, self._db.one(RunRecord, run_id=since))}
        by_hand = set()
        for run, parent in pairwise(self._line):
            if run.kind == "revision" and run.run_id not in shared:
                before, after = (sections_in(self._schedule(r.run_id)) for r in (parent, run))
                by_hand |= {w for w in {*before, *after} if before.get(w) != after.get(w)}
        return all(
            (language, change.course, monday) in by_hand
            for language, change in changes
            for monday in (change.from_date, change.to_date)
            if monday
        )

    def _schedule(self, run_id: int) -> list[StartRow]:
        """The rows of the run's own export."""
        return self._named(
            StartRow(s.language, s.course, s.start_date, s.sections, s.length_weeks)
            for s in self._db.rows(ScheduledStart, run_id=run_id, plan="model")
        )

    def _named(self, rows: Iterable[StartRow]) -> list[StartRow]:
        """Under the names of the run to revise."""
        rows, today = list(rows), {}
        for written, course in {(row.language, row.course) for row in rows}:
            language = find_name(written, self._bases) or self._names.language(written)
            base = self._bases.get(language)
            taught = {name for name, _ in base.starts} if base else set()
            course_today = find_name(course, taught) or self._names.course(language, course)
            today[written, course] = language, course_today
        named = []
        for row in rows:
            language, course = today[row.language, row.course]
            named.append(replace(row, language=language, course=course))
        return named
