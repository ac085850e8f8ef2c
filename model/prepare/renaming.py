"""Courses and languages that have a new name, and those that seem to."""

import json
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from model.extract import Extract, RequirementRow
from model.faults import Fault, InputError
from model.names import find_name, lookup, name_key, suggest
from model.prepare.published import PublishedPlan
from model.settings import LanguageSettings, Renames, Settings


def _followed(name: str, renames: Renames, current: Iterable[str]) -> str | None:
    """The name in use today, by way of any in between. None if the trail leads nowhere."""
    step: str | None = name
    for _ in range(len(renames) + 1):
        if step is None:
            break
        if found := find_name(step, current):
            return found
        step = lookup(step, renames)
    return None


class Names:
    """Today's name for anything. A name that the requirements still ask for is left alone."""

    def __init__(self, settings: Settings, requirements: Sequence[RequirementRow]) -> None:
        self._settings = settings
        self.lengths: dict[str, dict[str, set[int]]] = {}  # by language and course in demand
        for row in requirements:
            courses = self.lengths.setdefault(row.language, {})
            if row.students or row.sections:
                own = lookup(row.course, self._of(row.language).courses)
                length = (own and own.length_weeks) or row.length_weeks
                courses.setdefault(row.course, set()).add(length)

    def _of(self, language: str) -> LanguageSettings:
        return lookup(language, self._settings.languages) or LanguageSettings()

    def renames(self, language: str | None) -> Renames:
        """Those of one language's courses, or of the languages."""
        return self._settings.renamed | (self._of(language).renamed if language else {})

    def language(self, name: str) -> str:
        in_demand = [language for language, courses in self.lengths.items() if courses]
        return _followed(name, self.renames(None), in_demand) or name

    def course(self, language: str, name: str) -> str:
        """`language` is today's name."""
        return _followed(name, self.renames(language), self.lengths.get(language, ())) or name

    @property
    def any(self) -> bool:
        own = (rules.renamed for rules in self._settings.languages.values())
        return bool(self._settings.renamed or any(own))

    def _rows(self, rows: tuple[Any, ...]) -> tuple[Any, ...]:
        return tuple(self._named(replace(r, language=self.language(r.language))) for r in rows)

    def _named(self, item: Any, language: str | None = None) -> Any:
        if not hasattr(item, "course"):
            return item
        return replace(item, course=self.course(language or item.language, item.course))

    def in_extract(self, extract: Extract, requirements_too: bool = False) -> Extract:
        """The other tables are often kept by hand, and lag behind the requirements."""
        if not self.any:
            return extract
        tables = {name: self._rows(rows) for name, rows in vars(extract).items()}
        return Extract(
            **tables | ({} if requirements_too else {"requirements": extract.requirements})
        )

    def in_plans(self, plans: Mapping[str, PublishedPlan]) -> Mapping[str, PublishedPlan]:
        if not self.any or not plans:
            return plans
        extract = self.in_extract(next(iter(plans.values())).extract, requirements_too=True)
        renamed: dict[str, PublishedPlan] = {}
        for old, plan in plans.items():
            new = self.language(old)
            if name_key(new) != name_key(old) and (new in renamed or find_name(new, plans)):
                raise InputError([_merger(old, new)])
            renamed[new] = self._in_plan(replace(plan, extract=extract), new)
        return renamed

    def _in_plan(self, plan: PublishedPlan, new: str) -> PublishedPlan:
        def each(items: tuple[Any, ...]) -> tuple[Any, ...]:
            return tuple(self._named(item, new) for item in items)

        taught: dict[str, str] = {}
        for course in sorted({start.course for start in plan.schedule.starts}):
            if taught.setdefault(self.course(new, course), course) != course:
                raise InputError([_merger(course, self.course(new, course))])
        last_starts = {self.course(new, c): day for c, day in plan.problem.last_starts.items()}
        offerings = each(plan.problem.offerings)
        return replace(
            plan,
            problem=replace(plan.problem, offerings=offerings, last_starts=last_starts),
            schedule=replace(plan.schedule, starts=each(plan.schedule.starts)),
            last_manual_schedule=each(plan.last_manual_schedule),
        )


def _merger(old: str, new: str) -> Fault:
    return Fault(
        f"'renamed' would join '{old}' with another that the master schedule has, as '{new}'.",
        "Give each its own name, or say with null that one of them has ended.",
    )


@dataclass(frozen=True)
class Suspect:
    """A published course or language that is gone, and the new ones that could be it."""

    language: str | None  # of the course; None if the language itself is gone
    old: str
    candidates: tuple[str, ...]

    def answer(self, new: str | None) -> dict[str, Any]:
        """As settings. None says that it has ended, and the others are truly new."""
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


def require_settled(names: Names, plans: Mapping[str, PublishedPlan], first_year: int) -> None:
    """Refuses while something that was published may be in the extract under another name."""
    published: dict[str, dict[str, set[int]]] = {}
    to_come: dict[str, dict[str, set[int]]] = {}
    for language, plan in names.in_plans(plans).items():
        published[language] = {}
        for start in plan.schedule.starts:
            published[language].setdefault(start.course, set())
            if plan.problem.year_of(start.monday) >= first_year:
                courses = to_come.setdefault(language, {})
                courses.setdefault(start.course, set()).add(start.length_weeks)

    def whole(languages: Mapping[str, dict[str, set[int]]]) -> dict[str, set[int]]:
        return {name: set().union(*own.values()) for name, own in languages.items() if own}

    staffed = [language for language, courses in published.items() if courses]
    found = list(_gone(None, whole(to_come), staffed, whole(names.lengths), names))
    for language, courses in to_come.items():
        if wanted := lookup(language, names.lengths):
            today = find_name(language, names.lengths)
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
