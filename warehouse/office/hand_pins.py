"""Which of a run's pins were written as rules, and which were left by hand edits."""

from collections.abc import Mapping
from dataclasses import replace
from itertools import pairwise

from model.prepare.inheriting import Layers
from model.prepare.published import PublishedPlan
from model.prepare.rule_list import rules_in, without_rules
from model.schedule import Slot
from model.settings import Settings
from warehouse.database import Database
from warehouse.storage import runs
from warehouse.views.history import RunRecord

Placed = set[tuple[str, Slot]]  # a language, and a course's week


def pins_in(settings: Settings | None) -> dict[tuple[str, Slot], int]:
    return {
        (rule.language, (rule.course, rule.weeks[0])): rule.value
        for rule in (rules_in(settings) if settings else ())
        if rule.key == "pinned" and rule.language and rule.course and rule.weeks
    }


def placed_by_hand(db: Database, run: RunRecord, *newer: Settings | None) -> Placed:
    """The pins that the edits behind this run added, less any that `newer` settings write."""
    line, placed = runs.lineage(db, run)[::-1], set()
    for before, each in pairwise(line):
        if each.kind == "revision":
            was, now = (pins_in(r.settings_to_build_on) for r in (before, each))
            placed |= now.keys() - was.keys()
        elif each.scenario:
            placed -= pins_in(Settings.model_validate_json(each.scenario)).keys()
    for settings in newer:
        placed -= pins_in(settings).keys()
    return placed


def without_lapsed_edits(
    decided: Layers, placed: Placed, plans: Mapping[str, PublishedPlan]
) -> Layers:
    """A start that was placed by hand and has given way since is no longer a rule."""
    there = {(name, s.slot) for name, plan in plans.items() for s in plan.schedule.starts}
    lapsed = {
        rule.identity
        for rule in rules_in(decided.whole)
        if rule.key == "pinned"
        and rule.weeks
        and (rule.language, (rule.course, rule.weeks[0])) in placed - there
    }
    return replace(decided, whole=without_rules(decided.whole, lapsed)) if lapsed else decided
