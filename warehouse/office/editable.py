"""A stored run, laid out for editing by hand."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from datetime import date

from model.ceiling import ceiling_in_force
from model.desk.base import Base, Slot
from model.desk.effect import Effect
from model.names import name_key
from model.prepare.demand import applies_to, is_by_hand
from model.prepare.overlay import for_course, for_language
from model.prepare.renaming import Names, named
from model.prepare.rule_list import rules_in
from model.prepare.seats import Seating
from model.settings import Settings
from warehouse.database import Database
from warehouse.reading.loaded import LoadedExtract
from warehouse.storage import runs
from warehouse.storage.rows import BOOKS
from warehouse.views.history import LanguageInput, RunRecord


@dataclass(frozen=True)
class EditableRun:
    run: RunRecord
    source: LoadedExtract
    settings: Settings
    bases: dict[str, Base]  # of the languages that have a plan

    def on(self, today: date | None) -> "EditableRun":
        """The same run, with the starts before this day as facts too."""
        bases = {language: replace(base, today=today) for language, base in self.bases.items()}
        return replace(self, bases=bases)

    def beside(self, effects: Iterable[Effect]) -> "EditableRun":
        """The same run, in which each language has what these leave of the ceiling."""
        ceiling = ceiling_in_force(self.settings, (base.problem for base in self.bases.values()))
        if not ceiling:
            return self
        staffs = {language: base.schedule.staff for language, base in self.bases.items()}
        staffs |= {effect.base.language: effect.schedule.staff for effect in effects}
        in_all = {year: sum(staff[year] for staff in staffs.values()) for year in ceiling}
        bases = {}
        for language, base in self.bases.items():
            others = {year: total - staffs[language][year] for year, total in in_all.items()}
            bases[language] = replace(base, ceiling=ceiling, other_staff=others)
        return replace(self, bases=bases)


def editable_run(db: Database, run_id: int) -> EditableRun:
    run = db.one(RunRecord, run_id=run_id)
    source, settings = runs.stored_extract(db, run), Settings.model_validate_json(run.settings)
    extract = named(source.extract, settings)
    ruled = dict(_ruled_pins(db, run, extract.names))
    leaves_out = bool(db.select("unmet_demand", run_id=run_id))
    added = [
        c for c in settings.demand if is_by_hand(c) and (c.sections or 0) > (c.in_place_of or 0)
    ]
    schedules, bases = runs.schedules_of(db, run_id, "model"), {}
    for stored in db.rows(LanguageInput, run_id=run_id, status="planned"):
        language, problem = stored.language, runs.problem_in(stored)
        rules = for_language(settings, language)
        courses = {row.course for row in extract.demand if row.language == language}
        pins: dict[Slot, int] = {
            (pin.course, pin.monday): min(pin.count, ruled[key])
            for pin in problem.pins
            if not pin.frozen
            and (key := (name_key(language), name_key(pin.course), pin.monday)) in ruled
        }
        students = extract.students_asked(language)
        terms = BOOKS.validate_json(stored.books).terms if stored.books else ()
        bases[language] = Base(
            problem=problem,
            schedule=schedules[language],
            instructor_year_cost=stored.instructor_year_cost,
            courses={course: for_course(rules, course) for course in courses},
            students=students,
            payroll=extract.payroll(language),
            ruled_pins=pins,
            freeze_weeks=rules.freeze_weeks,
            more_seats=Seating(students, rules, terms).more_seats(problem),
            run_leaves_demand_out=leaves_out,
            added_by_hand=frozenset(
                (offering.course, offering.fiscal_year)
                for offering in problem.offerings
                if any(
                    applies_to(c, language, offering.course, offering.fiscal_year) for c in added
                )
            ),
        )
    return EditableRun(run, source, settings, bases).beside([])


def _ruled_pins(
    db: Database, run: RunRecord, names: Names
) -> Iterator[tuple[tuple[str, str, date], int]]:
    """The pins of the extract's settings and of any scenario since, but not of edits."""
    layers = [run.extract_settings, *(r.scenario for r in runs.lineage(db, run)[::-1])]
    for layer in filter(None, layers):
        for rule in rules_in(Settings.model_validate_json(layer)):
            if rule.key == "pinned" and rule.language and rule.course and rule.weeks:
                language = names.language(rule.language)
                course = names.course(language, rule.course)
                yield (name_key(language), name_key(course), rule.weeks[0]), rule.value
