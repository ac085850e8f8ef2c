"""The corrections to the institute's book that the manual book takes too."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace
from datetime import date

from model.books import Corrections, ManualBook, records_by_week
from model.prepare.published import PublishedPlan
from model.schedule import CourseYear, Start


def in_both_books(
    corrections: Corrections, master: PublishedPlan, manual: ManualBook, parts_on: date
) -> Corrections:
    """A class of the time when both books agreed would have slipped, or run on, in either.

    A later week counts only for the sections that moved between it and that time.
    """
    ours = records_by_week((*master.books.earlier_manual, manual))
    theirs = records_by_week((*master.books.earlier, master.book))
    shared = {}
    missing: dict[CourseYear, float] = defaultdict(float)  # from the shared weeks, or too many
    missing_later: dict[CourseYear, float] = defaultdict(float)  # from OSI's own weeks
    for slot in sorted(corrections, key=lambda slot: slot[1]):
        key, real = (slot[0], manual.problem.year_of(slot[1])), corrections[slot]
        written, gain = ours.get(slot, []), _sections(real) - _sections(theirs.get(slot, ()))
        if slot[1] < (manual.agreed_until if slot[1] < manual.opens else parts_on):
            shared[slot] = real
            missing[key] -= gain
        elif gain > 0:
            of_its_own = min(gain, missing_later[key])
            missing_later[key] -= of_its_own
            if (slipped := min(gain - of_its_own, missing[key])) > 0:
                latest_first = sorted(real, key=lambda start: -start.weeks_late)
                shared[slot] = (*written, *_first(slipped, latest_first))
                missing[key] -= slipped
        else:
            began_early = max(0, min(-gain, -missing[key], _sections(written)))
            missing_later[key] += -gain - began_early
            if began_early:
                shared[slot] = _first(_sections(written) - began_early, written)
                missing[key] += began_early
    return shared


def _sections(starts: Iterable[Start]) -> float:
    return sum(start.sections for start in starts)


def _first(sections: float, starts: Iterable[Start]) -> tuple[Start, ...]:
    taken = []
    for start in starts:
        if count := min(sections, start.sections):
            taken.append(replace(start, sections=count))
            sections -= count
    return tuple(taken)
