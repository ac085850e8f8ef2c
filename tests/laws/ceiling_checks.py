"""What the laws ask of a ceiling, and of demand that is left out."""

from collections import Counter

from tests.laws.weeks import (
    FREEZE,
    STARTS_A_WEEK,
    by_week,
    first_monday,
    may_start,
    of_course,
    open_weeks,
    weeks_left,
    year_of,
)


def the_ceiling_holds(books, run, check):
    ours, theirs = books.ceiling, {year: row["ceiling"] for year, row in run.ceilings.items()}
    check("the ceiling is the one in force", ours == theirs, ours, theirs)
    if run.unplanned:
        is_all = len(run.unplanned) == len(run.of)
        check("under a ceiling all have a plan, or none", is_all or not ours, run.unplanned)
        return
    for year, most in ours.items() if books.kind != "manual" else ():
        if books.kind == "edit":
            most = max(most, books.parent.total_staff(year))
        check("the ceiling holds", books.total_staff(year) <= most, year, most)


def the_left_out_are_counted(books, language, figures, check):
    own = books.of[language]
    for (course, year), row in figures.unmet.items():
        may = books.may_cut(language) or books.is_too_late(course, year)
        check("demand is left out only under least, or when it is too late", may, row)
        seats = sum(section.seats for section in of_course(own.taught, course, year))
        students = books.students[course, year]
        if (course, year) in books.by_hand:  # a cancelled section took its students with it
            students = min(students, seats + row["sections"] * books.section(course, None).seats)
        ours = max(0, students - seats)
        check("those turned away are those with no seat", row["students"] == ours, ours, row)


def what_can_be_is_put_back(books, language, check):
    if books.kind != "replan" or books.limits_the_staff(language):
        return
    own = books.of[language]
    if own.unmet or books.parent.of[language].unmet:
        too_many = Counter(own.unmet) - books.without_room(language, own.taught, books.as_of)
        check("with no limit, all that has a week is put back", not too_many, too_many)


def a_cut_is_no_saving(books, language, figures, check):
    own, said = books.of[language], figures.teaches_less
    ours = (min((year for _, year in own.unmet), default=None), own.cut_until)
    theirs = said.get("first_cut"), said.get("cut_until")
    check("it teaches less in the years that the books say", ours == theirs, ours, theirs)
    if own.teaches_less:
        saved = {kind: n for kind, n in figures.savings.items() if "saved_" in kind}
        saved |= figures.saved_by_year
        is_withheld = all(amount is None for amount in saved.values())
        check("a language that teaches less has no saving", is_withheld, language, saved)


def a_cut_does_not_borrow(books, language, figures, check):
    if books.rule("goal", language) != "lasting" or not books.of[language].unmet:
        return
    most = figures.cut.get("most_work_left")
    if books.may_cut(language) or most is not None:
        left = _work_left(books, books.of[language].taught)
        check("a cut does not borrow", most is not None and left <= most, language, left, most)


def _work_left(books, sections):
    end = first_monday(books.years[-1] + 1)
    return sum(section.team * weeks_left(section, end, books.closed) for section in sections)


def the_least_is_left_out(books, run, check):
    """No section that is left out could be taught, alone or in place of one that counts less."""
    if not books.unmet or _may_be_by_hand(books):
        return
    held, soon = held_starts(books), books.as_of + FREEZE if books.as_of else books.since
    starts = by_week(books.sections)
    free = {s for s in books.sections if s.course and s.monday >= soon and not books.is_carried(s)}
    free = {s for s in free if not held[s.course, s.monday] and books.may_cut(s.language)}
    for course, year in books.unmet:
        weeks = open_weeks(year, books.length(course), books.closed, soon)
        new = [books.section(course, w) for w in weeks if starts[course, w] < STARTS_A_WEEK]
        swaps = [(section, None) for section in new]
        swaps += [(section, old) for section in new for old in free if old.monday == section.monday]
        better = [swap for swap in swaps if _is_better(books, run, *swap)]
        check("nothing that is left out could be taught", not better, course, year, better[:3])


def _may_be_by_hand(books):
    """An edit leaves out what it likes, and a what-if keeps a language that it does not touch."""
    if books.kind == "what-if" and books.unmet.items() & books.parent.unmet.items():
        return _may_be_by_hand(books.parent)
    return books.kind == "edit"


def _is_better(books, run, new, old):
    sections = [*books.sections, new]
    if old:
        sections.remove(old)
    if _loss(books, sections) >= _loss(books, books.sections) - 1e-6:
        return False
    staffs = {}
    for language, own in books.of.items():
        staffs[language] = own.staff
        if language not in (new.language, old and old.language):
            continue
        taught = [section for section in sections if section.language == language]
        most = run.of[language].cut.get("most_work_left") or 0
        if books.rule("goal", language) == "lasting" and _work_left(books, taught) > most:
            return False
        staffs[language] = needed = _most_needed(books, language, taught)
        if _has_a_pace(books, language):
            if any(needed[year] > own.staff[year] for year in needed):
                return False
            staffs[language] = own.staff
    return _are_within_limits(books, staffs)


def _loss(books, sections):
    """The student-weeks with no seat, each weighed by its priority."""
    return sum(
        _unseated(books, sections, course, year) * books.length(course) * books.priority(course)
        for course in books.papers.language_of
        for year in books.years
    )


def _unseated(books, sections, course, year):
    """Where the sections were set by hand, they are the demand, and count as full."""
    own, edit = of_course(sections, course, year), books.by_hand.get((course, year))
    if edit and edit.asked:
        return max(0, edit.sections - len(own)) * books.section(course, None).seats
    return max(0, books.students[course, year] - sum(section.seats for section in own))


def _has_a_pace(books, language):
    return any(books.rule(rule, language) is not None for rule in ("max_hires", "max_let_go"))


def _most_needed(books, language, sections):
    """The staff that is surely enough, in each year that is not over."""
    roster = books.roster(language, sections)
    return {
        year: max(_most_hired(books, language, year), roster.need(year))
        for year in books.years
        if year >= year_of(books.since)
    }


def _most_hired(books, language, year):
    """A what-if on an edit revises it, so with no payroll the edit's staff count as hired."""
    hired, base = books.of[language].hired.get(year, 0), books.parent
    while books.kind == "what-if" and base.kind == "what-if" and not base.is_dated_anew:
        base = base.parent
    revises_an_edit = books.kind == "what-if" and base.kind == "edit" and books.has_begun(year)
    if revises_an_edit and (language, year) not in books.papers.payroll:
        return max(hired, base.of[language].staff[year])
    return hired


def _are_within_limits(books, staffs):
    for language, staff in staffs.items():
        if any(staff[year] > cap for year, cap in books.caps(language).items()):
            return False
    return all(sum(s[year] for s in staffs.values()) <= n for year, n in books.ceiling.items())


def held_starts(books):
    """Those to come that are frozen, or were placed by hand."""
    frozen = by_week(s for s in books.before if books.as_of and s.monday < books.as_of + FREEZE)
    held = frozen | (books.parent.placed if books.parent else Counter())
    return Counter({week: n for week, n in held.items() if week[0] and week[1] >= books.since})


def surely_has_a_cut(books, starts=()):
    """Whether the limits allow a plan of only these starts, beside those that have started."""
    if not all(books.may_cut(name) and not _has_a_pace(books, name) for name in books.of):
        return False
    if starts and books.rule("goal", None) == "lasting":
        return False  # they may leave too much work
    if not all(may_start(monday, books.length(course), books.closed) for course, monday in starts):
        return False
    sections = books.started(books.sections)
    sections += [books.section(*week) for week in Counter(starts).elements()]
    staffs = {
        name: _most_needed(books, name, [s for s in sections if s.language == name])
        for name in books.of
    }
    return _are_within_limits(books, staffs)
