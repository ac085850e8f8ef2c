"""A spreadsheet set against two schedules: the run to revise, and an older one."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date

from model.changes import Change, changes_between
from model.desk.base import Base, Slot
from model.desk.from_rows import wrong_length
from model.extract import StartRow
from model.faults import Fault, InputError, Place
from model.names import counted

Sections = Mapping[tuple[str, str, date], float]  # by language, course and Monday
Changes = list[tuple[str, Change]]  # each with its language


def sections_in(rows: Iterable[StartRow]) -> Sections:
    sections: dict[tuple[str, str, date], float] = defaultdict(float)
    for row in rows:
        sections[row.language, row.course, row.monday] += row.sections
    return dict(sections)


@dataclass(frozen=True)
class EditedFile:
    """The file's rows, and those of the run to revise. All rows here use today's names."""

    rows: Sequence[StartRow]
    current: Sequence[StartRow]
    bases: Mapping[str, Base]

    def changes(self, before: Sections, after: Sections) -> Changes:
        """In the file's languages alone, since the others stay as they are."""
        found = []
        for language in dict.fromkeys(row.language for row in self.rows):
            # A language that the run no longer has is dated by another's calendar.
            year_of = (self.bases.get(language) or next(iter(self.bases.values()))).problem.year_of
            was, now = (
                [(c, year_of(day), day, n) for (own, c, day), n in side.items() if own == language]
                for side in (before, after)
            )
            found += [(language, change) for change in changes_between(was, now)]
        return found

    def nearer_by(self, older: Iterable[StartRow]) -> float:
        """How many fewer sections the file changes in the older schedule than in the run."""
        file = sections_in(self.rows)
        from_run = _by_year(self.changes(sections_in(self.current), file))
        from_older = _by_year(self.changes(sections_in(older), file))
        # To cancel a course's whole year says nothing of which schedule was edited.
        emptied = (from_run.keys() & from_older.keys()) - _by_year(self.changes({}, file)).keys()
        years = {*from_run, *from_older} - emptied
        return sum(from_run.get(year, 0) - from_older.get(year, 0) for year in years)

    def _without_own_edits(self, older: Iterable[StartRow]) -> Sections:
        """The file, with each week held between what the two schedules start in it."""
        file, now, then = sections_in(self.rows), sections_in(self.current), sections_in(older)
        held = {}
        for week in {*file, *now, *then}:
            least, most = sorted((now.get(week, 0), then.get(week, 0)))
            held[week] = min(max(file.get(week, 0), least), most)
        return held

    def undone(self, older: Iterable[StartRow]) -> Changes:
        """The changes since the older schedule that the file would take back."""
        return self.changes(self._without_own_edits(older), sections_in(self.current))

    def has_own_edit(self, older: Iterable[StartRow]) -> bool:
        return bool(self.changes(self._without_own_edits(older), sections_in(self.rows)))

    def carried_from(self, older: Sequence[StartRow]) -> list[StartRow]:
        """The run's rows with the file's own edits made, as if in a fresh export."""
        then, file = sections_in(older), sections_in(self.rows)
        edits = self.changes(then, file)
        carried, faults = [], list(self._lengths_typed_over(older))
        for language in dict.fromkeys(language for language, _ in edits):
            try:
                carried += self._edited(language, [e for own, e in edits if own == language], then)
            except InputError as error:
                faults += error.faults
        if faults:
            raise InputError(faults)
        return carried

    def _lengths_typed_over(self, older: Sequence[StartRow]) -> Iterator[Fault]:
        """A length that either schedule has is no edit."""
        lengths: dict[tuple[str, str], list[int]] = defaultdict(list)
        for row in (*self.current, *older):
            lengths[row.language, row.course].append(row.length_weeks or 0)
        for row in self.rows:
            known = lengths[row.language, row.course]
            if known and row.sections and row.length_weeks not in (None, *known):
                yield wrong_length(row, known[0])

    def _edited(self, language: str, edits: list[Change], then: Sections) -> list[StartRow]:
        own = {(row.course, row.monday): row for row in self.rows if row.language == language}
        whole_file = replace(next(iter(own.values())).place, row=None, column="")

        def place(course: str, monday: date | None) -> Place:
            return own[course, monday].place if monday and (course, monday) in own else whole_file

        now, was = _weeks(sections_in(self.current), language), _weeks(then, language)
        since = {slot: now.get(slot, 0) - was.get(slot, 0) for slot in {*now, *was}}
        faults = []
        for edit in edits:
            course, old, new = edit.course, edit.from_date, edit.to_date
            if self._is_made_already(language, edit, since):
                continue
            if old and now.get((course, old), 0) < edit.sections:
                faults.append(_start_is_gone(language, edit, place(course, new or old)))
                continue
            if old:
                now[course, old] -= edit.sections
            if new:
                now[course, new] = now.get((course, new), 0) + edit.sections
        if faults:
            raise InputError(faults)
        # Beside an added section, a row of 0 says that a cancellation is meant. Only the file may.
        added = {edit.course for edit in edits if not edit.from_date}
        return [
            StartRow(language, course, monday, sections, place=place(course, monday))
            for (course, monday), sections in now.items()
            if sections or course not in added or (course, monday) in own
        ]

    def _is_made_already(self, language: str, edit: Change, since: Mapping[Slot, float]) -> bool:
        """As when the file has been taken in once before, and then edited further."""
        course, old, new = edit.course, edit.from_date, edit.to_date
        if old and -since.get((course, old), 0) < edit.sections:
            return False
        if new and since.get((course, new), 0) < edit.sections:
            return False
        if (old and new) or language not in self.bases:
            return True
        year_of = self.bases[language].problem.year_of
        gained = sum(
            n for (c, day), n in since.items() if (c, year_of(day)) == (course, edit.fiscal_year)
        )
        return (gained if new else -gained) >= edit.sections


def _by_year(changes: Changes) -> dict[tuple[str, str, int], float]:
    """The sections that are moved, added or cancelled in each course and year."""
    sections: dict[tuple[str, str, int], float] = defaultdict(float)
    for language, change in changes:
        sections[language, change.course, change.fiscal_year] += change.sections
    return sections


def _weeks(sections: Sections, language: str) -> dict[Slot, float]:
    return {(course, day): n for (own, course, day), n in sections.items() if own == language}


def _start_is_gone(language: str, edit: Change, place: Place) -> Fault:
    does = "moves" if edit.to_date else "cancels"
    return Fault(
        f"{language}: the file {does} {counted(edit.sections, 'section')} of {edit.course} that "
        f"the older run had on {edit.from_date}, but the run to revise has no such start.",
        "Put that row back, or make this edit in a fresh export.",
        place,
    )
