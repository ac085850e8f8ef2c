"""The eight laws, each checked against the office's own books after every step.

A law takes the step and `check`, to which it gives a claim in words, whether it holds, and the
figures to show if it does not.
"""

from collections import Counter
from dataclasses import replace
from datetime import date

from tests.laws import ceiling_checks as cuts
from tests.laws.books import manual_need
from tests.laws.office import Published, Refused, Stored
from tests.laws.papers import PRICE, Rule
from tests.laws.product import gains
from tests.laws.weeks import (
    FREEZE,
    WEEK,
    by_week,
    first_monday,
    may_start,
    of_course,
    weeks_left,
    year_of,
)

SAVINGS = [
    f"{kind}saved_{unit}"
    for kind in ("", "lasting_", "estimated_", "estimated_lasting_")
    for unit in ("instructor_years", "dollars")
]
WRITTEN_DOWN = [
    "manual_instructors",
    "taught_instructors",
    "paid_instructors",
    "instructor_year_cost",
    "saved_so_far_dollars",
    "state",
]


def languages(step):
    """Each language of a run that was stored with a plan for all: its books and OSI's figures."""
    if not isinstance(step, Stored) or step.run.unplanned:
        return []
    return [(name, own, step.run.of[name]) for name, own in step.books.of.items()]


def lines(ledger):
    return {(line["language"], line["fiscal_year"]): line for line in ledger}


def lines_just_closed(step):
    """Those that the run closes, where it follows on from the master schedule that planned them."""
    books = step.books
    if not (books.as_of and books.parent and books.parent is step.last_master):
        return
    for (language, year), line in lines(step.ledger).items():
        is_in_the_books = year in books.parent.years and year >= books.of[language].opened
        if is_in_the_books and step.first_open_year <= year < year_of(books.as_of):
            yield language, year, line


def nothing_from_nothing(step, check):
    """While the master schedule is the manual schedule, every saving is 0. A cut has none."""
    for language, own, figures in languages(step):
        cuts.a_cut_is_no_saving(step.books, language, figures, check)
        cuts.a_cut_does_not_borrow(step.books, language, figures, check)
        if own.together:
            saved = {kind: figures.savings[kind] for kind in SAVINGS}
            is_zero = all(abs(amount or 0) < 1e-6 for amount in saved.values())
            check("a run that is the manual schedule saves 0", is_zero, language, saved)
    if not isinstance(step, Published):
        return
    for (language, year), line in lines(step.ledger).items():
        if step.books.of[language].together and line["state"] == "forecast":
            check("its forecast is 0", not line["forecast_saving"], language, year, line)
        own = step.books.of[language]
        if line["state"] == "forecast" and (own.unmet or year <= (own.cut_until or 0)):
            check("a cut has no forecast", _has_no_saving(line), line)
    for language, year, line in lines_just_closed(step):
        if _closes_as_a_cut(step.books, language, year):
            check("a year that taught less closes with no saving", _has_no_saving(line), line)
        if step.books.of[language].was_together:
            check("a year taught as written saves 0", not line["saved_so_far"], line)


def _has_no_saving(line):
    columns = "manual_instructors", "forecast_saving", "saved_so_far", "saved_so_far_dollars"
    return all(line[column] is None for column in columns)


def _closes_as_a_cut(books, language, year):
    """By the last run that had the year."""
    own = (books if year in books.years else books.parent).of[language]
    return year <= (own.cut_until or 0) or any(cut <= year for _, cut in own.unmet)


def every_student_once(step, check):
    """Seats started, planned and left out cover each year's demand, and none is for nobody."""
    if languages(step):
        cuts.the_least_is_left_out(step.books, step.run, check)
    for language, own, figures in languages(step):
        books = step.books
        cuts.the_left_out_are_counted(books, language, figures, check)
        cuts.what_can_be_is_put_back(books, language, check)
        for course in books.papers.courses(language):
            for year in books.years:
                if (course, year) in books.by_hand:
                    continue
                for name, sections in (("OSI's plan", own.taught), ("the manual plan", own.manual)):
                    if sections is None:
                        continue
                    wanted = books.to_start(sections, course, year)
                    count = sum(s.monday >= books.since for s in of_course(sections, course, year))
                    count += own.unmet.get((course, year), 0) if sections is own.taught else 0
                    claim = f"{name} starts what the unseated students fill"
                    check(claim, count == wanted, course, year, f"{count} for {wanted}")


def the_past_is_past(step, check):
    """No run changes a section that has started, or places one before its date."""
    for language, own, figures in languages(step):
        books, opens = step.books, first_monday(step.books.years[0])
        check("a run keeps its date", step.run.as_of == books.as_of, step.run.as_of)
        if books.parent and books.years[0] > books.parent.years[-1] + 1:
            check("a skipped year needs its carry-over", language in books.papers.carryover)
        started = [s for s in books.started(own.taught) if not books.is_carried(s)]
        listed = [s for s in figures.starts if s.monday < books.since]
        ours, theirs = sorted(s.as_listed for s in started), sorted(listed)
        check("started sections are as recorded", ours == theirs, ours, theirs)

        ours = sorted(
            (s.course, s.course and s.monday, left, s.team)
            for s in own.taught
            if books.is_carried(s) and (left := weeks_left(s, opens, books.closed))
        )
        theirs = sorted(
            (s.course, s.course and s.monday, s.length, s.team) for s in figures.carryover
        )
        # OSI may know the name of a section that the extract gave without one.
        has_our_names = not Counter(row for row in ours if row[0]) - Counter(theirs)
        is_the_same = sorted(row[2:] for row in ours) == sorted(row[2:] for row in theirs)
        check("carry-over is as recorded", is_the_same and has_our_names, ours, theirs)
        roster = books.roster(language, own.taught)
        _the_weeks_are(
            roster, books.years, figures.weeks["model"], "each week is as recorded", check
        )
        for year, row in figures.years.items():
            for claim, ours, theirs in (
                ("the busiest week is", roster.most_in_class(year), row["peak_instructors"]),
                ("the weeks out are", float(roster.weeks_out(year)), row["weeks_out_of_class"]),
                ("the year's need is", roster.need(year), row["needed_instructors"]),
            ):
                check(f"{claim} as recorded", ours == theirs, language, year, ours, theirs)
        if books.parent and not books.corrected:
            _finished_years_stay(books, language, check)
        if books.is_dated_anew and year_of(books.as_of) in books.years:
            _the_payroll_is_a_fact(books, language, check)


def _finished_years_stay(books, language, check):
    for year in set(books.years) & set(books.parent.years):
        if year < year_of(books.since):
            rows = (run.of[language].figures[year] for run in (books.parent, books))
            ours, theirs = (row["needed_instructors"] for row in rows)
            check("no rule changes a finished year's need", ours == theirs, year, ours, theirs)


def _the_weeks_are(roster, years, theirs, claim, check):
    ours = {week: roster.held(week) for year in years for week in roster.weeks(year)}
    other = {
        str(w): (ours.get(w), theirs.get(w)) for w in ours | theirs if ours.get(w) != theirs.get(w)
    }
    check(claim, not other, "in class, between and away, in the books and in OSI", other)


def _the_payroll_is_a_fact(books, language, check):
    own, year = books.of[language], year_of(books.as_of)
    hired, staff = own.hired[year], own.staff[year]
    check("those hired stay", staff >= hired, language, year, f"{staff} for {hired}")
    is_told = (language, year) in books.papers.payroll
    if is_told and books.rules.get(Rule("max_let_go", language)) is None:
        # The week in which the date falls may be counted as still to come.
        busiest = books.roster(language, own.taught).most_held(year, books.as_of - WEEK)
        most = max(hired, busiest, *books.staff_to_come(language, year))
        if (limit := books.rule("max_hires", language)) is not None and year + 1 in books.years:
            most = max(most, own.staff[year + 1] - limit)  # it may have to hire early
        if books.kind == "what-if":  # it leaves alone a language that it does not touch
            most = max(most, books.parent.of[language].staff.get(year, 0))
        check("those who left are gone", staff <= most, language, year, f"{staff} for {most}")


def closed_is_closed(step, check):
    """A closed year's line never changes by itself, and no year is counted twice."""
    if not isinstance(step, Published):
        return
    books, now = step.books, lines(step.ledger)
    check("a language has one line a year", len(now) == len(step.ledger), step.ledger)
    first_open_year = max(step.first_open_year, year_of(books.since))
    for (_, year), line in now.items():
        is_open = line["state"] == "forecast"
        check("the years that are over are closed", is_open == (year >= first_open_year), line)
        if line["state"] == "paid" and line["manual_instructors"] is not None:
            paid, taught = line["paid_instructors"], line["taught_instructors"]
            saved = line["manual_instructors"] - max(paid, taught)
            ours = saved, saved * line["instructor_year_cost"], max(0, taught - paid)
            theirs = line["saved_so_far"], line["saved_so_far_dollars"], line["unfilled_posts"]
            check("unfilled posts are no saving", ours == theirs, line)
    for key, was in lines(step.ledger_before).items():
        if key[1] < step.first_open_year:
            check("a closed line stays", key in now, was)
            _it_changes_only_if_corrected(step, was, now[key], check)
        elif key[1] < first_open_year and books.parent is step.last_master:
            check("a year that closes has a line", key in now, was)
    for language, year, line in lines_just_closed(step):
        price = step.last_master.rules[PRICE]
        check("a year closes at its own price", line["instructor_year_cost"] == price, price, line)
        taught = books.roster(language, books.of[language].taught).need(year)
        check("it closes with what was taught", line["taught_instructors"] == taught, taught, line)
        if (paid := books.papers.payroll.get((language, year))) is not None:
            check("it closes with its payroll", line["paid_instructors"] == paid, paid, line)


def _it_changes_only_if_corrected(step, was, line, check):
    books, year = step.books, was["fiscal_year"]
    may_change = set()
    if step.is_first_time:
        paid = books.papers.payroll.get((was["language"], year))
        if paid is not None and (paid != was["paid_instructors"] or was["state"] != "paid"):
            may_change |= {*WRITTEN_DOWN} - {"instructor_year_cost", "taught_instructors"}
        if any(year_of(monday) <= year for monday in books.corrected):
            may_change |= {*WRITTEN_DOWN} - {"instructor_year_cost", "paid_instructors"}
    changed = {column for column in WRITTEN_DOWN if line[column] != was[column]}
    check("a closed line changes only if corrected", changed <= may_change, changed, was, line)


def two_books(step, check):
    """The manual plan's need never depends on what OSI planned."""
    for language, own, figures in languages(step):
        books = step.books
        for year in books.years if own.manual is not None else ():
            charged = figures.manual_staff.get(year)
            check("the manual plan is measured", charged is not None, language, year)
            _is_the_manual_need(books, language, year, charged, check)
        if own.manual is not None and figures.savings["leading_kind"] == "lasting":
            roster, weeks = books.roster(language, own.manual), figures.weeks["manual"]
            _the_weeks_are(roster, books.years, weeks, "its weeks are the books'", check)
        if step.twin and _are_twins(books, step.twin, language):
            ours, theirs = (
                [b.of[language].manual_staff.get(y) for y in b.years] for b in (books, step.twin)
            )
            check("a twin has the same manual need", ours == theirs, language, ours, theirs)
    if isinstance(step, Published):
        for language, year, line in lines_just_closed(step):
            is_paid = (language, year) in step.books.papers.payroll
            if _closes_as_a_cut(step.books, language, year):
                continue
            if is_paid and step.books.of[language].manual is not None:
                _is_the_manual_need(step.books, language, year, line["manual_instructors"], check)


def _is_the_manual_need(books, language, year, charged, check):
    least, most = manual_need(books, language, year)
    claim = "the manual need is " + ("exactly the books'" if least == most else "within the books'")
    holds = charged is not None and least <= charged <= most
    figures = f"{charged} for {least} to {most}"
    check(claim, holds, language, year, figures, books.of[language].manual)


def _are_twins(books, twin, language):
    """Not if the move decides whether the books have parted, or who is charged as hired."""
    one, other = books.of[language], twin.of[language]
    if one.was_together or other.was_together or books.corrected or twin.corrected:
        return False
    same_hired = all(one.hired[year] == other.hired[year] for year in one.charged)
    return one.charged == other.charged and same_hired


def nothing_vanishes(step, check):
    """A rule, edit or entry is applied, or is named when it lapses."""
    if isinstance(step, Stored):
        books = step.books
        cuts.the_ceiling_holds(books, step.run, check)
        for language in step.run.unplanned:
            fits = books.may_cut(language) or books.has_room_for_the_rest(language, books.since)
            why = step.run.of[language].savings["explanation"]
            may_have_none = books.limits_the_staff(language) or not fits
            check("only a limit on staff or the calendar leaves no plan", may_have_none, why)
            check(
                "least has a plan if what has started fits", not cuts.surely_has_a_cut(books), why
            )
    for language, _, figures in languages(step):
        _the_rules_hold(step.books, language, figures, check)
        _there_is_time_out_of_class(step.books, language, check)
        _hiring_is_limited(step.books, language, check)
        _the_edits_hold(step, language, check)
        if step.books.is_dated_anew:
            _people_get_notice(step.books, language, figures, check)
    if isinstance(step, Published):
        check("an entry waits until it is applied", step.unapplied <= step.waiting, step.unapplied)
        check("an applied entry waits no more", not step.books.entries & step.waiting, step.waiting)
        if step.is_first_time and step.last_master and not step.was_forced:
            undone = list(_what_it_undoes(step.books, step.last_master))
            check("a draft undoes nothing unasked", not undone, undone)
    if isinstance(step, Refused) and step.what == "publish":
        check("going back needs no flag", not step.was_going_back)


def _the_rules_hold(books, language, figures, check):
    own, price = books.of[language], figures.savings["instructor_year_cost"]
    check("the price is the one in force", price == books.rules[PRICE], price)
    for start in figures.starts_from(books.since):
        ours = books.section(start.course, start.monday).as_listed
        check("a start to come has today's terms", start == ours, start, ours)
        check("it is in an open week", may_start(start.monday, start.length, books.closed), start)
    for year, cap in books.caps(language).items():
        needed, _ = books.staff_to_come(language, year)
        check("a cap holds", needed <= cap, language, year, needed, cap)
    limit = books.rules.get(Rule("max_let_go", language))
    for year in books.years[1:] if limit is not None else ():
        if not books.has_begun(year):
            let_go = own.staff[year - 1] - own.staff[year]
            check("max_let_go holds", let_go <= limit, language, year, let_go)


def _there_is_time_out_of_class(books, language, check):
    own = books.of[language]
    roster = books.roster(language, own.taught)
    for year in books.years:
        staff, (least, most) = own.staff[year], books.staff_to_come(language, year)
        claim = "the staff covers " + ("the rules" if least == most else "the least that they ask")
        check(claim, staff >= least, language, year, f"{staff} for {least}")
        ours, theirs = max(staff, roster.need(year)), own.figures[year]["charged_instructors"]
        check("the whole year's need is charged", ours == theirs, language, year, ours, theirs)


def _hiring_is_limited(books, language, check):
    if books.kind == "manual" or books.rule("max_hires", language) is None:
        return
    # An edit, or a what-if about something else, need not mend the office's own schedule.
    is_inherited = books.kind == "edit" or (
        books.kind == "what-if" and books.of[language].staff == books.parent.of[language].staff
    )
    if not (is_inherited and _hired_too_many(books.parent, language)):
        too_many = _hired_too_many(books, language)
        check("max_hires holds", not too_many, language, too_many)


def _hired_too_many(books, language):
    """Each year that is not over and gains too many, with its staff and the most allowed."""
    own, limit, found = books.of[language], books.rule("max_hires", language), {}
    for year in books.years if limit is not None else ():
        before = own.staff.get(year - 1)
        if year == books.years[0]:
            before = books.papers.payroll.get((language, year - 1), before)
        if before is not None and year >= year_of(books.since):
            there = own.hired.get(year, 0)
            if (language, year) not in books.papers.payroll:  # whoever was needed has been hired
                roster = books.roster(language, own.taught)
                there = max(there, roster.most_held(year, date.min, books.since))
            most = max(before + limit, there)
            if own.staff[year] > most:
                found[year] = own.staff[year], most
    return found


def _the_edits_hold(step, language, check):
    books, figures = step.books, step.run.of[language]
    if books.parent is None:
        return
    courses, starts = books.papers.courses(language), by_week(figures.starts)
    lapses = [note for note in step.run.notes if not note.startswith("Rules and prices kept")]
    placed = books.parent.placed if books.kind != "edit" else {}
    for (course, monday), count in placed.items():
        if course not in courses or monday < books.since:
            continue
        if starts[course, monday] >= count:
            check("a start placed by hand stays", True)
            continue
        check("it gives way only if it must", _must_give_way(books, course, monday), course, monday)
        is_listed = gains(figures.changes)[course, monday] < 0
        is_named = is_listed or any(str(monday) in note for note in lapses)
        check("it is named when it gives way", is_named, course, monday, lapses)
    for (course, year), edit in books.by_hand.items():
        if course not in courses:
            continue
        sections = of_course(books.of[language].taught, course, year)
        begun = len(books.started(sections))
        count = len(sections) + books.unmet.get((course, year), 0)
        stands = count == max(edit.sections, begun)
        if edit.asked:
            check("a section added or cancelled by hand stays so", stands, course, year, sections)
        elif not stands:
            is_as_asked = count == begun + books.to_start(sections, course, year)
            check("or else the demand is met", is_as_asked, course, year, sections)


def _must_give_way(books, course, monday):
    """Whether the calendar, a limit on staff or a fall in demand may be against a held start."""
    language, year = books.papers.language_of[course], year_of(monday)
    is_open = may_start(monday, books.length(course), books.closed)
    held = cuts.held_starts(books)
    # They give way to teach everything, but not merely to leave less out.
    is_cut = any(books.room(*key, books.since) for key in books.of[language].unmet)
    limit_is_no_excuse = is_cut and cuts.surely_has_a_cut(books, held)
    if (books.limits_the_staff(language) and not limit_is_no_excuse) or not is_open:
        return True
    wanted = sum(n for (name, week), n in held.items() if name == course and year_of(week) == year)
    to_come = sum(s.monday >= books.since for s in of_course(books.sections, course, year))
    return wanted > to_come + books.unmet.get((course, year), 0)


def _people_get_notice(books, language, figures, check):
    for change in figures.changes:
        check("every change has a reason", change["reason"], change)
    gained = by_week(figures.starts_from(books.as_of))
    gained.subtract(by_week(s for s in books.before if s.language == language and s.course))
    listed, thaw = gains(figures.changes), books.as_of + FREEZE
    for week in sorted(gained.keys() | listed.keys()):
        course, monday = week
        if monday < books.as_of:
            continue
        check("the change list is whole", gained[week] == listed[week], week, figures.changes)
        if monday < thaw and gained[week] < 0:
            check("a frozen start gives way only if it must", _must_give_way(books, *week), week)
        if monday < thaw and gained[week] > 0:
            landing = [c for c in figures.changes if (c["course"], c["to_date"]) == week]
            check("short notice is flagged", all(c["short_notice"] for c in landing), landing)
            fits = books.has_room_for_the_rest(language, thaw)
            is_forced = books.limits_the_staff(language) or not fits
            check("short notice is a last resort", is_forced, course, monday)


def _what_it_undoes(draft, master):
    """The decisions and facts that were published since the draft was made, and that it lacks."""
    if draft.parent is master:
        return
    starts, base = by_week(draft.sections), draft.parent
    for week, count in master.placed.items():
        is_since = base is None or not base.placed[week]
        if is_since and week[1] >= draft.since and starts[week] < count:
            yield "an edit", week
    if master.kind == "what-if" and base is master.parent:
        for rule, value in master.rules.items() - base.rules.items():
            is_as_it_was = rule.setting == "length_weeks" and draft.length(rule.subject) == value
            if draft.rules.get(rule) == base.rules.get(rule) != value and not is_as_it_was:
                yield "a rule", rule
    # A plan from scratch with no date opens new books, and may set the past aside with a warning.
    if (draft.as_of or base) and draft.since < master.since:
        past = [s for s in master.sections if s.monday < master.as_of and s.course]
        if by_week(s for s in past if year_of(s.monday) in draft.years) - starts:
            yield "the past", master.as_of
    for monday in set(master.corrected) - set(draft.corrected):
        if base is master.parent and year_of(monday) in draft.years:
            yield "a recorded start", monday


def no_change_no_move(step, check):
    """A re-plan with nothing changed changes nothing. Nor does a delay within the weeks between."""
    if not isinstance(step, Stored) or not _only_the_record_may_differ(step.books):
        return
    books, master = step.books, step.books.parent
    if (books.papers.facts, books.entries) != (master.papers.facts, master.entries):
        if _is_only_a_short_delay(books):
            _a_short_delay_costs_nothing(step, check)
        return
    check("it has a plan", not step.run.unplanned, step.run.unplanned)
    for language, own, figures in languages(step):
        was = master.of[language]
        check("no start moves", sorted(own.taught) == sorted(was.taught), figures.changes)
        check("the change list is empty", not figures.changes, figures.changes)
        check("what is left out stays", own.unmet == was.unmet, was.unmet, own.unmet)
        years = [year for year in books.years if year >= year_of(books.as_of)]
        ours, theirs = ([side.staff[year] for year in years] for side in (was, own))
        check("the staff stays", ours == theirs, language, ours, theirs)
        if books.as_of == master.as_of:
            ours, theirs = was.manual_staff, own.manual_staff
            check("the manual need stays", ours == theirs, language, ours, theirs)


def _a_short_delay_costs_nothing(step, check):
    books = step.books
    check("a short delay leaves a plan", not step.run.unplanned, step.run.unplanned)
    for language, own, figures in languages(step):
        was = books.parent.of[language]
        ours, theirs = (
            sorted(s for s in side.taught if s.monday >= books.since) for side in (was, own)
        )
        check("a short delay moves no other start", ours == theirs, figures.changes)
        for year in books.years:
            for column in ("instructors", "charged_instructors"):
                ours, theirs = was.figures[year][column], own.figures[year][column]
                check("a short delay costs nobody", theirs <= ours, year, column, ours, theirs)


def _is_only_a_short_delay(books):
    """Every section that the record changes is late or long by no more than its weeks between."""
    before, now = (Counter(books.started(run.sections)) for run in (books.parent, books))
    delayed, gone = list((now - before).elements()), list((before - now).elements())

    def is_short(section):
        if not (section.published and books.weeks_of(section).is_absorbed):
            return False
        monday, length = section.published
        return year_of(monday) == year_of(section.monday) and length <= section.length

    was_due = all(not s.published or is_short(s) for s in gone)
    return delayed and len(delayed) == len(gone) and was_due and all(map(is_short, delayed))


def _only_the_record_may_differ(books):
    master = books.parent
    if books.kind != "replan" or master.kind not in ("plan", "replan"):
        return False
    if (replace(books.papers, facts=master.papers.facts), books.rules) != (
        master.papers,
        master.rules,
    ):
        return False
    year = year_of(books.as_of)
    if books.as_of == master.as_of and books.papers == master.papers:
        return True  # any whom the master schedule hires are still to come
    return all(own.hired.get(year) == master.of[n].staff.get(year) for n, own in books.of.items())


def refused_means_untouched(step, check):
    """A command that is refused has stored nothing."""
    if isinstance(step, Refused):
        added = {t: n - step.stored_before[t] for t, n in step.stored.items()}
        added = {table: count for table, count in added.items() if count}
        check("nothing is stored", not added, step.what, added)


LAWS = [
    the_past_is_past,  # first, since the others build on the record
    nothing_from_nothing,
    every_student_once,
    closed_is_closed,
    two_books,
    nothing_vanishes,
    no_change_no_move,
    refused_means_untouched,
]
