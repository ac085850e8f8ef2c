"""Which inputs differ between two runs, as the solver saw them."""

from collections.abc import Iterator
from dataclasses import dataclass, fields

from model.load import instructor_weeks, still_taught
from model.names import counted
from model.prepare.build import CALENDAR_SETTINGS, TAKEN_AS_SET
from model.problem import Offering, Problem
from model.setting_info import SETTINGS, value_in_words
from warehouse.database import Database
from warehouse.reports.days import day
from warehouse.reports.figures import dollars, number
from warehouse.reports.goals import GOALS
from warehouse.storage.runs import problem_in
from warehouse.views.cuts import CeilingYear
from warehouse.views.history import LanguageInput, Run

_ABSENT = "none"


@dataclass(frozen=True)
class InputDifference:
    language: str  # empty for an input of the whole run
    what: str
    before: str
    after: str


def input_differences(
    runs: tuple[Run, Run], languages: tuple[dict[str, LanguageInput], dict[str, LanguageInput]]
) -> list[InputDifference]:
    old, new = map(_run_inputs, runs)
    if runs[0].fingerprint != runs[1].fingerprint and old["extract"] == new["extract"]:
        new["extract"] += ", changed"
    found = list(_differences("", old, new))
    for language in sorted({*languages[0], *languages[1]}):
        before, after = (side.get(language) for side in languages)
        if before and after:
            found += _differences(language, _language_inputs(before), _language_inputs(after))
        else:
            present = ["yes" if side else "no" for side in (before, after)]
            found.append(InputDifference(language, "in the run", *present))
    return found


def ceiling_differences(db: Database, old: Run, new: Run) -> Iterator[InputDifference]:
    before, after = (
        {
            f"FY{row.fiscal_year} ceiling": str(row.ceiling)
            for row in db.rows(CeilingYear, run_id=run.run_id)
        }
        for run in (old, new)
    )
    return _differences("", before, after)


def _differences(
    language: str, before: dict[str, str], after: dict[str, str]
) -> Iterator[InputDifference]:
    for what in before | after:
        old, new = before.get(what), after.get(what)
        # A course that only one side has shows as its sections, without all its settings.
        is_one_sided = None in (old, new) and what.endswith(tuple(_COURSE_SETTINGS.values()))
        if old != new and not is_one_sided:
            yield InputDifference(language, what, old or _ABSENT, new or _ABSENT)


def _run_inputs(run: Run) -> dict[str, str]:
    return {
        "extract": run.extract_name,
        "years": f"FY{run.first_year} to FY{run.last_year}",
        "planned as of": _text(run.as_of),
    }


_COURSE_SETTINGS = {
    field.name: SETTINGS[field.name].words for field in fields(Offering) if field.name in SETTINGS
}


def _text(value: object) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, float):
        return number(value)
    if isinstance(value, tuple | list):
        return ", ".join(map(str, value)) or _ABSENT
    return _ABSENT if value is None else str(value)


def _language_inputs(row: LanguageInput) -> dict[str, str]:
    problem = problem_in(row)
    inputs: dict[str, object] = {
        SETTINGS["instructor_year_cost"].words: dollars(row.instructor_year_cost),
        SETTINGS["hiring_cost"].words: dollars(row.hiring_cost) or "assumed",
        SETTINGS["letting_go_cost"].words: dollars(row.letting_go_cost) or "assumed",
        "prior year's staff": problem.prior_staff,
        "carry-over": _carryover(problem),
        SETTINGS["stages"].words: _goals(problem),
    }
    # A team's size shows course by course.
    as_set = (key for key in TAKEN_AS_SET if key not in _COURSE_SETTINGS)
    for key in as_set:
        inputs[SETTINGS[key].words] = value_in_words(key, _text(getattr(problem, key)))
    for stage, weights in problem.year_weights.items():
        inputs[f"{GOALS[stage].lower()}: year weights"] = weights
    inputs |= {SETTINGS[k].words: getattr(problem.calendar_rules, k) for k in CALENDAR_SETTINGS}
    for absence in problem.away:
        why = f" ({absence.reason})" if absence.reason else ""
        inputs[f"away in the weeks of {absence.first} to {absence.last}{why}"] = absence.instructors
    inputs |= {f"FY{year} staff cap": n for year, n in problem.max_staff.items()}
    inputs |= {f"FY{year} fixed staff": n for year, n in problem.fixed_staff.items()}
    for pin in problem.pins:
        if not pin.frozen:
            inputs[f"{pin.course}: sections held to the week of {day(pin.monday)}"] = pin.count
    inputs |= {f"{w.course}: priority": w.priority for w in problem.waiting if w.priority != 1}
    inputs["frozen sections"] = sum(pin.count for pin in problem.pins if pin.frozen)
    offerings = [o for o in problem.offerings if o.fiscal_year in problem.horizon]
    for offering in offerings:
        inputs[f"{offering.course}: FY{offering.fiscal_year} sections"] = number(offering.sections)
        for field, label in _COURSE_SETTINGS.items():
            values = (_text(getattr(o, field)) for o in offerings if o.course == offering.course)
            inputs[f"{offering.course}: {label}"] = " then ".join(dict.fromkeys(values))
    return {what: _text(value) for what, value in inputs.items()}


def _goals(problem: Problem) -> list[str]:
    """Every re-plan keeps published starts after it has set the staff, so that is no difference."""
    stages = list(problem.stages)
    if "stability" in stages and {"osi1", "osi2"}.isdisjoint(stages[stages.index("stability") :]):
        stages.remove("stability")
    return [GOALS[stage].lower() for stage in stages]


def _carryover(problem: Problem) -> str:
    weeks = instructor_weeks(problem.carryover)
    return f"{counted(len(still_taught(problem.carryover)), 'section')}, {weeks:,} instructor-weeks"
