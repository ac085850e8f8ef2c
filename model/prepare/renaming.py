"""Today's names for courses and languages, and the extract as every later step sees it."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from typing import Any

from model.extract import Extract, RequirementRow
from model.faults import Fault, InputError
from model.names import find_name, lookup, name_key
from model.prepare.demand import changed_requirements, is_by_hand
from model.prepare.overlay import own_rules
from model.prepare.published import PublishedPlan
from model.schedule import CourseYear
from model.settings import DemandChange, Renames, Settings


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

    def __init__(self, settings: Settings, demand: Iterable[RequirementRow]) -> None:
        self._settings = settings
        self._asked_for: dict[str, set[str]] = {}  # each language's courses
        for row in demand:
            if row.students or row.sections:
                self._asked_for.setdefault(row.language, set()).add(row.course)

    def renames(self, language: str | None) -> Renames:
        """The renames of one language's courses, or with no language those of the languages."""
        own = own_rules(self._settings, language).renamed if language else {}
        return self._settings.renamed | own

    def language(self, name: str) -> str:
        return _followed(name, self.renames(None), self._asked_for) or name

    def former_names(self, language: str) -> list[str]:
        renamed = self.renames(None)
        return [old for old in renamed if old != language and self.language(old) == language]

    def course(self, language: str, name: str) -> str:
        """Today's name for a course of the language that is now called `language`."""
        return _followed(name, self.renames(language), self._asked_for.get(language, ())) or name

    @property
    def any(self) -> bool:
        own = (rules.renamed for rules in self._settings.languages.values())
        return bool(self._settings.renamed or any(own))

    def _rows(self, rows: tuple[Any, ...]) -> tuple[Any, ...]:
        return tuple(self._named(replace(r, language=self.language(r.language))) for r in rows)

    def _named(self, row: Any) -> Any:
        if not getattr(row, "course", None):
            return row
        return replace(row, course=self.course(row.language, row.course))

    def in_extract(self, extract: Extract) -> Extract:
        if not self.any:
            return extract
        return Extract(**{name: self._rows(rows) for name, rows in vars(extract).items()})

    def in_plans(self, plans: Mapping[str, PublishedPlan]) -> Mapping[str, PublishedPlan]:
        if not self.any or not plans:
            return plans
        extract = self.in_extract(next(iter(plans.values())).extract)
        renamed: dict[str, PublishedPlan] = {}
        for old, plan in plans.items():
            new = self.language(old)
            if name_key(new) != name_key(old) and (new in renamed or find_name(new, plans)):
                raise InputError([_merger(old, new)])
            renamed[new] = self._in_plan(replace(plan, extract=extract), new)
        return renamed

    def _in_plan(self, plan: PublishedPlan, new: str) -> PublishedPlan:
        taught: dict[str, str] = {}
        for course in sorted({start.course for start in plan.schedule.starts}):
            if taught.setdefault(self.course(new, course), course) != course:
                raise InputError([_merger(course, self.course(new, course))])
        return plan.with_names(lambda course: self.course(new, course))


@dataclass(frozen=True, kw_only=True)
class NamedExtract(Extract):
    """An extract whose tables all use today's names, and its demand with every change made."""

    names: Names
    changes: tuple[DemandChange, ...]
    demand: list[RequirementRow]

    def students(self, language: str) -> dict[CourseYear, int]:
        """The demand of the courses and years that are counted in students."""
        return {
            (row.course, row.fiscal_year): row.students
            for row in self.demand
            if row.language == language and row.students is not None
        }

    def students_asked(self, language: str) -> dict[CourseYear, int]:
        """The same without the sections added or cancelled by hand, which change no student."""
        rows = self.demand
        if any(map(is_by_hand, self.changes)):
            rows = changed_requirements(self, (c for c in self.changes if not is_by_hand(c)))
        return replace(self, demand=rows).students(language)


def named(extract: Extract, settings: Settings) -> NamedExtract:
    """Applies the renames and the changes to demand. What has been applied is not done again."""
    changes = settings.demand
    if not isinstance(extract, NamedExtract):
        demand = changed_requirements(extract, changes)
        names = Names(settings, demand)
        # The other tables are often kept by hand, and lag behind the requirements.
        tables = vars(names.in_extract(extract)) | {"requirements": extract.requirements}
        return NamedExtract(**tables, names=names, changes=changes, demand=demand)
    if extract.changes != changes:  # a re-plan has inherited sections that were added by hand
        return replace(extract, changes=changes, demand=changed_requirements(extract, changes))
    return extract


def _merger(old: str, new: str) -> Fault:
    return Fault(
        f"'renamed' would join '{old}' with another that the master schedule has, as '{new}'.",
        "Give each its own name, or say with null that one of them has ended.",
    )
