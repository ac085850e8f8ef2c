"""Which of a run's pins were left by hand edits. Those may give way, and written ones may not."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from itertools import pairwise

from model.names import name_key
from model.prepare.inheriting import Layers
from model.prepare.published import PublishedPlan
from model.prepare.rule_list import Rule, rules_in, without_rules
from model.schedule import Slot
from model.settings import Settings
from warehouse.database import Database
from warehouse.office.entries import applied_by, content_of
from warehouse.storage import runs
from warehouse.views.history import OfficeEntry, RunRecord

PinnedWeek = tuple[str, Slot]  # by the keys of the names that they had when they were pinned


def _pins_in(*layers: Settings | None) -> dict[PinnedWeek, Rule]:
    return {
        (name_key(rule.language), (name_key(rule.course), rule.weeks[0])): rule
        for settings in filter(None, layers)
        for rule in rules_in(settings)
        if rule.key == "pinned" and rule.language and rule.course and rule.weeks
    }


def entered_in(entries: Iterable[OfficeEntry]) -> list[Settings]:
    return [Settings.model_validate(content_of(entry).settings) for entry in entries]


def placed_by_hand(db: Database, run: RunRecord, *newer: Settings | None) -> set[PinnedWeek]:
    """The pins that the edits behind this run added, less any that have been written since."""
    placed: set[PinnedWeek] = set()
    for before, each in pairwise(runs.lineage(db, run)[::-1]):
        if each.kind == "revision":
            was, now = (_pins_in(one.settings_to_build_on) for one in (before, each))
            placed |= now.keys() - was.keys()
        elif placed:
            scenario = Settings.model_validate_json(each.scenario or "{}")
            placed -= _pins_in(scenario, *entered_in(applied_by(db, each))).keys()
    own = Settings.model_validate_json(run.extract_settings)
    return placed - _pins_in(own, *newer).keys()


def without_lapsed_edits(
    decided: Layers, placed: set[PinnedWeek], plans: Mapping[str, PublishedPlan]
) -> Layers:
    """A start that was placed by hand and has given way since is no longer a rule."""
    there = {
        (name_key(language), (name_key(start.course), start.monday))
        for language, plan in plans.items()
        for start in plan.schedule.starts
    }
    pins = _pins_in(decided.whole)
    lapsed = {pins[week].identity for week in (placed - there) & pins.keys()}
    return replace(decided, whole=without_rules(decided.whole, lapsed)) if lapsed else decided
