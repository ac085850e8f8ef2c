"""Published courses and languages that are gone, and may be in the extract under a new name."""

import json
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from model.extract import RequirementRow
from model.faults import Fault, InputError
from model.names import find_name, lookup, name_key, suggest
from model.prepare.overlay import own_rules
from model.prepare.published import PublishedPlan
from model.prepare.renaming import NamedExtract, Names
from model.settings import Settings

_LIKE_LENGTH = 0.25  # the share of its length by which a course may change and still look the same


@dataclass(frozen=True)
class Suspect:
    """A published course or language that is gone, and the new ones that could be it."""

    language: str | None  # of the course; None if the language itself is gone
    old: str
    candidates: tuple[str, ...]  # the likeliest first
    # Where it has lost only some years: each candidate's demand in those years.
    taken_over: Mapping[str, list[RequirementRow]] = field(default_factory=dict, compare=False)

    def answer(self, new: str | None) -> dict[str, Any]:
        """The settings that say that it is this candidate. None says that it has ended."""
        if new and self.taken_over:
            # A rename holds for every year, so here the demand goes back to the old name instead.
            return {"demand": [c for row in self.taken_over[new] for c in self._given_back(row)]}
        renamed = {"renamed": {self.old: new}}
        return {"languages": {self.language: renamed}} if self.language else renamed

    def _given_back(self, row: RequirementRow) -> tuple[dict[str, Any], dict[str, Any]]:
        new = {"language": row.language, "course": row.course, "fiscal_year": row.fiscal_year}
        old = new | {self.what: self.old, "length_weeks": row.length_weeks}
        amount = {"students": row.students} if row.students else {"sections": row.sections}
        return new | {"drop": True}, old | amount

    def _written(self, new: str | None) -> str:
        [(key, value)] = self.answer(new).items()
        return f"{key}: {json.dumps(value, ensure_ascii=False)}"

    @property
    def what(self) -> str:
        return "course" if self.language else "language"

    @property
    def years(self) -> str:
        """Those that it has lost. Empty if it is gone from them all."""
        years = {row.fiscal_year for rows in self.taken_over.values() for row in rows}
        return " and ".join(f"FY{year}" for year in sorted(years))

    @property
    def fault(self) -> Fault:
        new = " or ".join(f"'{name}'" for name in self.candidates)
        alike = "a like length or name" if self.language else "a like name or length of course"
        same, ended = self._written(self.candidates[0]), self._written(None)
        if self.taken_over:
            return Fault(
                f"The published {self.what} '{self.old}' is gone from the extract in {self.years}, "
                f"and {new} is new there, with {alike}. If they are one {self.what}, it would be "
                "planned twice.",
                f"If they are one, write '{self.old}' in the {self.what} column of those "
                "requirements, since 'renamed' cannot rename a single year. Or leave them, and "
                f"add to the settings or the scenario: {same} If it has ended there and the other "
                f"is truly new, add: {ended}",
            )
        return Fault(
            f"The published {self.what} '{self.old}' is gone from the extract, and {new} is new, "
            f"with {alike}. If they are one {self.what}, it would be planned twice.",
            f"If it was renamed, add to the settings or the scenario: {same} If it has ended and "
            f"the other is truly new, add: {ended}",
        )


class PossibleRenameError(InputError):
    """A page can put each suspect to the user as a choice."""

    suspects: tuple[Suspect, ...] = ()


Rows = Mapping[str, list[RequirementRow]]  # by the name of their course, or of their language


def require_settled(
    extract: NamedExtract, settings: Settings, plans: Mapping[str, PublishedPlan]
) -> None:
    """Refuses while something that was published may be in the extract under another name."""
    names, first_year = extract.names, extract.years[0]
    wanted: dict[str, list[RequirementRow]] = defaultdict(list)
    for row in extract.demand:
        if row.students or row.sections:
            own = lookup(row.course, own_rules(settings, row.language).courses)
            length = (own and own.length_weeks) or row.length_weeks
            wanted[row.language].append(replace(row, length_weeks=length))
    published = {
        language: [
            RequirementRow(language, s.course, s.length_weeks, plan.problem.year_of(s.monday))
            for s in plan.schedule.starts
        ]
        for language, plan in plans.items()
        if plan.schedule.starts
    }

    found = list(_gone(None, published, wanted, names, first_year))
    for language, rows in published.items():
        if today := find_name(language, wanted):
            found += _gone(today, _by_course(rows), _by_course(wanted[today]), names, first_year)
    if found:
        error = PossibleRenameError(f.fault if isinstance(f, Suspect) else f for f in found)
        error.suspects = tuple(f for f in found if isinstance(f, Suspect))
        raise error


def _by_course(rows: Iterable[RequirementRow]) -> Rows:
    courses = defaultdict(list)
    for row in rows:
        courses[row.course].append(row)
    return courses


def _gone(
    language: str | None, published: Rows, wanted: Rows, names: Names, first_year: int
) -> Iterator[Suspect | Fault]:
    renames = names.renames(language)
    new = {name: rows for name, rows in wanted.items() if not find_name(name, published)}
    for old, rows in published.items():
        still_wanted = _years(lookup(old, wanted))
        lost = [
            r for r in rows if r.fiscal_year >= first_year and r.fiscal_year not in still_wanted
        ]
        written = find_name(old, renames)
        if not lost or (written and renames[written] is None):
            continue
        if not still_wanted and written and (target := renames[written]):
            message = f"'{old}' is renamed '{target}', which the requirements do not ask for."
            yield Fault(message, f"{suggest(target, new)} If it has ended, write null.")
        elif not still_wanted and (candidates := _look_alikes(old, lost, new)):
            yield Suspect(language, old, candidates)
        else:
            gained = _new_in(_years(lost), old, published, wanted)
            if candidates := _look_alikes(old, lost, gained):
                yield Suspect(language, old, candidates, {c: gained[c] for c in candidates})


def _years(rows: Iterable[RequirementRow] | None) -> set[int]:
    return {row.fiscal_year for row in rows or ()}


def _new_in(years: set[int], old: str, published: Rows, wanted: Rows) -> Rows:
    """The demand of those years that could have been the old name's.

    A name that was published for other years counts only if its digits alone set it apart.
    """
    gained = {}
    for name, rows in wanted.items():
        had = _years(lookup(name, published))
        own = [row for row in rows if row.fiscal_year in years - had]
        if own and (not had or _differ_only_in_digits(old, name)):
            gained[name] = own
    return gained


def _look_alikes(old: str, lost: list[RequirementRow], new: Rows) -> tuple[str, ...]:
    """Those of a like length or name, the nearest in length first."""
    lengths = {row.length_weeks for row in lost}
    gaps = {
        name: min(abs(row.length_weeks - weeks) / weeks for row in rows for weeks in lengths)
        for name, rows in new.items()
    }
    alike = [n for n in new if gaps[n] <= _LIKE_LENGTH or _differ_only_in_digits(old, n)]
    return tuple(sorted(alike, key=gaps.__getitem__))


def _differ_only_in_digits(name: str, other: str) -> bool:
    """As do the names that are made from a length, where an extract has no course column."""
    return re.sub(r"\d", "", name_key(name)) == re.sub(r"\d", "", name_key(other))
