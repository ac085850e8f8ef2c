"""How much later than published a section really started and ends.

Such a section uses up its weeks between first, so only a language that has those keeps the count.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from itertools import pairwise, product

from model.books import Corrections
from model.load import weeks_between
from model.problem import Problem
from model.schedule import Slot, Start

Pair = tuple[Start | None, Start]  # one section as it was on the books, and as it really is


def weeks_to_use_up(problem: Problem) -> int:
    return max(rules.weeks_between_sections for rules in problem.every_time_out)


def with_delays(
    corrections: Corrections, known: Mapping[Slot, Sequence[Start]], problem: Problem
) -> Corrections:
    """A row does not say which published section it is, so each is matched with the likeliest."""
    if not weeks_to_use_up(problem):
        return corrections
    sections: dict[Slot, Counter[Start]] = defaultdict(Counter)
    for course in {course for course, _ in corrections}:
        for was, now in _matched(course, corrections, known, problem):
            delayed = _delayed(was, now, problem)
            sections[now.slot][replace(delayed, sections=0)] += round(2 * now.sections)
    return {
        slot: tuple(sorted(replace(like, sections=n / 2) for like, n in sections[slot].items()))
        for slot in corrections
    }


def _delayed(was: Start | None, now: Start, problem: Problem) -> Start:
    if was is None:
        return replace(now, weeks_late=0, weeks_longer=0)
    late = was.weeks_late + weeks_between(problem, was.monday, now.monday)
    longer = was.weeks_longer + now.length_weeks - was.length_weeks
    return replace(now, weeks_late=late, weeks_longer=longer)


def _matched(
    course: str, corrections: Corrections, known: Mapping[Slot, Sequence[Start]], problem: Problem
) -> list[Pair]:
    pairs, other_published, other_real = [], [], []
    for slots in _close_together(sorted(s for s in corrections if s[0] == course), problem):
        published = _one_by_one(start for slot in slots for start in known.get(slot, ()))
        real = _one_by_one(start for slot in slots for start in corrections[slot])
        if in_turn := _in_order(published, real, problem):
            pairs += in_turn
        else:
            other_published += published
            other_real += real
    return pairs + _nearest(other_published, other_real, problem)


def _close_together(slots: list[Slot], problem: Problem) -> list[list[Slot]]:
    """The weeks in groups. A slip from one group to the next is more than the weeks between."""
    groups = [slots[:1]]
    for before, slot in pairwise(slots):
        if weeks_between(problem, before[1], slot[1]) > weeks_to_use_up(problem):
            groups.append([])
        groups[-1].append(slot)
    return groups


def _one_by_one(starts: Iterable[Start]) -> list[Start]:
    each = (replace(start, sections=size) for start in starts for size in start.sizes)
    return sorted(each, key=lambda one: (one.monday, one.sections, one.length_weeks))


def _in_order(published: list[Start], real: list[Start], problem: Problem) -> list[Pair]:
    """Where only this makes each delay a short one, each has taken the week of the next."""
    if len(published) != len(real) or _are_short(_nearest(published, real, problem), problem):
        return []
    pairs: list[Pair] = list(zip(published, real, strict=True))
    return pairs if _are_short(pairs, problem) else []


def _are_short(pairs: list[Pair], problem: Problem) -> bool:
    most = weeks_to_use_up(problem)
    return all(
        was and was.monday <= now.monday and _delayed(was, now, problem).overrun <= most
        for was, now in pairs
    )


def _nearest(published: list[Start], real: list[Start], problem: Problem) -> list[Pair]:
    """Each section with one that was published for its own week, or else the last one before."""

    def distance(positions: tuple[int, int]) -> tuple[int, float, int]:
        was, now = published[positions[0]], real[positions[1]]
        days = (now.monday - was.monday).days
        return days, abs(now.sections - was.sections), abs(now.length_weeks - was.length_weeks)

    def may_be(was: Start, now: Start) -> bool:
        same_year = problem.year_of(was.monday) == problem.year_of(now.monday)
        return was.monday <= now.monday and (
            same_year or weeks_between(problem, was.monday, now.monday) <= weeks_to_use_up(problem)
        )

    matched: dict[int, int] = {}
    for old, new in sorted(product(range(len(published)), range(len(real))), key=distance):
        if new not in matched and old not in matched.values() and may_be(published[old], real[new]):
            matched[new] = old
    return [(published[matched[n]] if n in matched else None, now) for n, now in enumerate(real)]
