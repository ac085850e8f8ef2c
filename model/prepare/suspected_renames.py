"""Published courses and languages that are gone, and may be in the extract under a new name."""

import json
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from model.faults import Fault, InputError
from model.names import find_name, lookup, suggest
from model.prepare.overlay import own_rules
from model.prepare.published import PublishedPlan
from model.prepare.renaming import NamedExtract, Names
from model.settings import Settings


@dataclass(frozen=True)
class Suspect:
    """A published course or language that is gone, and the new ones that could be it."""

    language: str | None  # of the course; None if the language itself is gone
    old: str
    candidates: tuple[str, ...]

    def answer(self, new: str | None) -> dict[str, Any]:
        """The settings that give it this new name. None says that it has ended."""
        renamed = {"renamed": {self.old: new}}
        return {"languages": {self.language: renamed}} if self.language else renamed

    def _written(self, new: str | None) -> str:
        [(key, value)] = self.answer(new).items()
        return f"{key}: {json.dumps(value, ensure_ascii=False)}"

    @property
    def fault(self) -> Fault:
        what = "course" if self.language else "language"
        alike = "of the same length" if self.language else "with a course of the same length"
        new = " or ".join(f"'{name}'" for name in self.candidates)
        return Fault(
            f"The published {what} '{self.old}' is gone from the extract, and {new} is new, "
            f"{alike}. If they are one {what}, it would be planned twice.",
            f"If it was renamed, add to the settings or the scenario: "
            f"{self._written(self.candidates[0])} If it has ended and the other is truly new, "
            f"add: {self._written(None)}",
        )


class PossibleRenameError(InputError):
    """A page can put each suspect to the user as a choice."""

    suspects: tuple[Suspect, ...] = ()


def require_settled(
    extract: NamedExtract, settings: Settings, plans: Mapping[str, PublishedPlan]
) -> None:
    """Refuses while something that was published may be in the extract under another name."""
    names, first_year = extract.names, extract.years[0]
    # Each of these has the lengths of each course of each language.
    asked_for: dict[str, dict[str, set[int]]] = {}
    published: dict[str, dict[str, set[int]]] = {}
    to_come: dict[str, dict[str, set[int]]] = {}
    for row in extract.demand:
        courses = asked_for.setdefault(row.language, {})
        if row.students or row.sections:
            own = lookup(row.course, own_rules(settings, row.language).courses)
            courses.setdefault(row.course, set()).add(
                (own and own.length_weeks) or row.length_weeks
            )
    for language, plan in plans.items():
        published[language] = {}
        for start in plan.schedule.starts:
            published[language].setdefault(start.course, set())
            if plan.problem.year_of(start.monday) >= first_year:
                courses = to_come.setdefault(language, {})
                courses.setdefault(start.course, set()).add(start.length_weeks)

    def whole(languages: Mapping[str, dict[str, set[int]]]) -> dict[str, set[int]]:
        return {name: set().union(*own.values()) for name, own in languages.items() if own}

    staffed = [language for language, courses in published.items() if courses]
    found = list(_gone(None, whole(to_come), staffed, whole(asked_for), names))
    for language, courses in to_come.items():
        if wanted := lookup(language, asked_for):
            today = find_name(language, asked_for)
            found += _gone(today, courses, published[language], wanted, names)
    if found:
        error = PossibleRenameError(f.fault if isinstance(f, Suspect) else f for f in found)
        error.suspects = tuple(f for f in found if isinstance(f, Suspect))
        raise error


def _gone(
    language: str | None,
    to_come: Mapping[str, set[int]],
    published: Iterable[str],
    wanted: Mapping[str, set[int]],
    names: Names,
) -> Iterator[Suspect | Fault]:
    renames = names.renames(language)
    new = {name: lengths for name, lengths in wanted.items() if not find_name(name, published)}
    for old, lengths in to_come.items():
        if find_name(old, wanted):
            continue
        if written := find_name(old, renames):
            if target := renames[written]:
                message = f"'{old}' is renamed '{target}', which the requirements do not ask for."
                yield Fault(message, f"{suggest(target, new)} If it has ended, write null.")
        elif candidates := tuple(name for name in new if new[name] & lengths):
            yield Suspect(language, old, candidates)
