"""The starts that are held in their weeks by the freeze or by an edit, and those that give way."""

from collections.abc import Iterator
from dataclasses import replace

from model.names import counted
from model.notice import is_within_notice
from model.problem import Offering, Pin, Problem
from model.schedule import Slot, by_slot


def held(problem: Problem, notes: list[str]) -> tuple[Problem, dict[Slot, str]]:
    """Freezes the coming starts. Any held start that cannot stay gives way, with its reason."""
    pins = [pin for pin in problem.pins if not problem.why_settled(pin.monday)]
    if problem.as_of:
        # An edit that gave way in an earlier run does not come back.
        there = {slot: start.count for slot, start in by_slot(problem.published).items()}
        pins = [
            replace(pin, count=min(pin.count, there.get(pin.slot, 0))) if pin.by_hand else pin
            for pin in pins
        ]
    pins += [
        Pin(start.course, start.monday, start.count, start.full, frozen=True)
        for start in problem.published
        if is_within_notice(problem, start.monday)
    ]
    offerings = {(o.course, o.fiscal_year): o for o in problem.offerings}
    kept, gave_way = [], {}
    for key in sorted({(pin.course, problem.year_of(pin.monday)) for pin in pins}):
        own = [pin for pin in pins if (pin.course, problem.year_of(pin.monday)) == key]
        for pin, why in _that_fit(problem, offerings.get(key, Offering(*key, 1, 0)), own):
            if pin.count:
                kept.append(pin)
            if why:
                gave_way[pin.slot] = why
                what = "was placed by hand, but gives way"
                if pin.frozen:
                    what = "breaks a rule, so it is not frozen"
                notes.append(f"{pin.course} on {pin.monday} {what}: {why}.")
    in_order = sorted(kept, key=lambda pin: (pin.frozen, pin))
    return replace(problem, pins=tuple(in_order)), gave_way


def _that_fit(problem: Problem, offering: Offering, pins: list[Pin]) -> Iterator[tuple[Pin, str]]:
    """Each pin, cut down to what the rules and the demand allow. The latest gives way first."""
    yield from ((pin, "") for pin in pins if not pin.may_give_way)
    taken = {pin.monday: pin.count for pin in pins if not pin.may_give_way}
    full, half = problem.to_start(offering)
    full_left = full
    for pin in sorted(pin for pin in pins if pin.may_give_way):
        room = full + half - sum(n for monday, n in taken.items() if monday != pin.monday)
        count, why = pin.count, ""
        if count > room:
            count, left = max(0, room), counted(full + half / 2, "section")
            why = f"FY{offering.fiscal_year}'s demand leaves {left} to start"
        if count and (reason := problem.why_no_start(offering, pin.monday, count)):
            is_shut = problem.why_no_start(offering, pin.monday)
            count, why = 0 if is_shut else offering.max_starts_per_week, reason.why
        taken[pin.monday] = max(count, taken.get(pin.monday, 0))
        kept = replace(pin, count=count, full=min(pin.full, count, full_left))
        full_left -= kept.full
        yield kept, why
