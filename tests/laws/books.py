"""The office's own two books, as they stand in one run. They import nothing from the product.

Everything before a run's date is worked out here, from the run before and what the office has
recorded. Only OSI's choices are copied in: the starts to come, the staff and the adjustments.
"""

import math
from collections import Counter
from copy import deepcopy
from dataclasses import dataclass, field, replace
from datetime import date
from fractions import Fraction
from functools import cache, partial
from itertools import product
from typing import NamedTuple

from tests.laws.papers import CEILING, Papers, Rule
from tests.laws.weeks import (
    STARTS_A_WEEK,
    Roster,
    Section,
    TimeOut,
    by_week,
    first_monday,
    of_course,
    open_weeks,
    weeks_left,
    weeks_of,
    weeks_taught,
    year_of,
)


class Entry(NamedTuple):
    """What was entered on the Office page."""

    number: int
    facts: dict
    rules: dict


class ByHand(NamedTuple):
    """A year's sections of a course, after one was added or cancelled by hand."""

    sections: int
    asked: tuple | None  # the students and section size at the time. None once they have changed.


@dataclass
class Language:
    """One language's part of the books."""

    opened: int  # the year in which the books begin
    taught: list  # every section since then, started or to come
    manual: list | None  # the same for the manual plan. None where the office cannot know it.
    written: list  # the manual schedule as it was last written
    together: bool = True  # the two have never differed
    was_together: bool = True  # nor had they before this run
    hired: dict = field(default_factory=dict)  # year that has begun: who is there
    charged: dict = field(default_factory=dict)  # year: least and most hired for the manual plan
    staff: dict = field(default_factory=dict)  # year: OSI's figure
    manual_staff: dict = field(default_factory=dict)  # the same
    figures: dict = field(default_factory=dict)  # year: OSI's row of staffing
    by_leavers: dict = field(default_factory=dict)  # year: least and most instructor-weeks
    unmet: dict = field(default_factory=dict)  # (course, year): the sections that OSI left out
    cut_until: int | None = None  # the last year reached by a cut that the run no longer shows

    @property
    def teaches_less(self):
        return bool(self.unmet or self.cut_until)


@dataclass
class Books:
    kind: str  # plan, manual, replan, what-if or edit
    papers: Papers
    as_of: date | None
    rules: dict  # those in force
    students: dict
    of: dict = field(default_factory=dict)  # language: Language
    parent: "Books | None" = None
    run_id: int | None = None
    is_dated_anew: bool = False  # it was given a date, and did not just inherit one
    before: list = field(default_factory=list)  # the sections that it revises
    corrected: list = field(default_factory=list)  # the Mondays whose record it changes
    placed: Counter = field(default_factory=Counter)  # (course, Monday): sections put by hand
    by_hand: dict = field(default_factory=dict)  # (course, year): ByHand
    entries: frozenset = frozenset()  # the numbers of those applied, here or earlier

    @property
    def years(self):
        return self.papers.years

    @property
    def since(self):
        """The first day on which a section may still start."""
        return self.as_of or date.min

    @property
    def closed(self):
        return frozenset(rule.item for rule in self.rules if rule.setting == "closed_weeks")

    @property
    def sections(self):
        return [section for own in self.of.values() for section in own.taught]

    def has_begun(self, year):
        return self.as_of is not None and year <= year_of(self.as_of)

    def caps(self, language):
        caps = {
            year: self.rules.get(Rule("max_instructors", language, year)) for year in self.years
        }
        return {y: n for y, n in caps.items() if n is not None and y >= year_of(self.since)}

    def rule(self, setting, language):
        """The language's own value, or else that for every language."""
        return self.rules.get(Rule(setting, language), self.rules.get(Rule(setting)))

    @property
    def ceiling(self):
        most = {year: self.rules.get(Rule(CEILING, None, year)) for year in self.years}
        return {y: n for y, n in most.items() if n is not None and y >= year_of(self.since)}

    @property
    def unmet(self):
        return {key: n for own in self.of.values() for key, n in own.unmet.items()}

    def total_staff(self, year):
        return sum(own.staff[year] for own in self.of.values())

    def may_cut(self, language):
        return self.rule("unmet_demand", language) == "least"

    def priority(self, course):
        of_language = self.rule("priority", self.papers.language_of[course])
        return self.rules.get(Rule("priority", course), of_language or 1)

    def is_too_late(self, course, year):
        """Whether the run before left it out, and it has no week left to start in."""
        was_left_out = self.parent and (course, year) in self.parent.unmet
        return was_left_out and not self.room(course, year, self.since)

    def limits_the_staff(self, language):
        is_capped = self.caps(language) or self.ceiling
        return bool(is_capped) or self.rule("max_hires", language) is not None

    def time_out(self, language, monday):
        """The weeks before a run's date keep the rules that they had."""
        if self.parent and monday < self.since:
            return self.parent.time_out(language, monday)
        away = {
            rule.item: instructors
            for subject in (None, language)
            for rule, instructors in self.rules.items()
            if rule[:2] == ("away", subject) and rule.item.first <= monday <= rule.item.last
        }
        weeks_out = self.rule("weeks_out_of_class", language) or 0
        between = self.rule("weeks_between_sections", language) or 0
        return TimeOut(weeks_out, between, sum(away.values()))

    def roster(self, language, sections):
        return Roster(sections, self.closed, cache(partial(self.time_out, language)))

    def weeks_of(self, section):
        return weeks_of(section, self.closed, partial(self.time_out, section.language))

    def staff_to_come(self, language, year):
        """The least and the most that OSI's plan needs from its date on. Leavers may blur it."""
        own = self.of[language]
        roster, shares = self.roster(language, own.taught), own.by_leavers.get(year, (0, 0))
        return [roster.need(year, self.since, share) for share in reversed(shares)]

    def length(self, course):
        return self.rules.get(Rule("length_weeks", course), self.papers.lengths[course])

    def section(self, course, monday):
        """A section that starts on this run's terms."""
        language = self.papers.language_of[course]
        team, seats = (self.rules[Rule(term, language)] for term in ("team_size", "section_size"))
        return Section(language, course, monday, self.length(course), team, seats)

    def started(self, sections):
        return [s for s in sections if s.monday < self.since or self.is_carried(s)]

    def is_carried(self, section):
        return not section.course or year_of(section.monday) < self.years[0]

    def to_start(self, sections, course, year):
        """The sections that the students who have no seat yet will fill."""
        seated = sum(s.seats for s in of_course(self.started(sections), course, year))
        unseated = max(0, self.students[course, year] - seated)
        return math.ceil(unseated / self.section(course, None).seats)

    def room(self, course, year, since):
        return STARTS_A_WEEK * len(open_weeks(year, self.length(course), self.closed, since))

    def without_room(self, language, sections, since):
        """What has yet to start, with any section added by hand, and does not fit the weeks."""
        too_many = Counter()
        for course in self.papers.courses(language):
            for year in self.years:
                wanted = self.to_start(sections, course, year)
                if edit := self.by_hand.get((course, year)):
                    begun = len(of_course(self.started(sections), course, year))
                    wanted = max(wanted, edit.sections - begun)
                too_many[course, year] = wanted - self.room(course, year, since)
        return +too_many

    def has_room(self, language, sections, since):
        return not self.without_room(language, sections, since)

    def has_room_for_the_rest(self, language, since):
        """The same for OSI's plan, less what stays left out."""
        lacking = self.without_room(language, self.of[language].taught, since)
        return all(self.is_too_late(*key) for key in lacking)

    def asked(self, course, year):
        return self.students[course, year], self.section(course, None).seats


def first_books(papers, as_of):
    """A plan from scratch. Up to its date, both books are the manual schedule."""
    books = Books("plan", papers, as_of, dict(papers.rules), dict(papers.students))
    books.is_dated_anew = as_of is not None
    for language in papers.languages:
        written = _written(papers, language)
        sections = _given_carryover(papers, language, papers.rules)
        sections += [books.section(*row) for row in written]
        own = Language(papers.years[0], books.started(sections), books.started(sections), written)
        for year in filter(books.has_begun, papers.years):
            hired = papers.payroll.get(
                (language, year), books.roster(language, sections).need(year)
            )
            own.hired[year], own.charged[year] = hired, (hired, hired)
            _note_the_leavers(books, language, own, year, [hired], date.min)
        books.of[language] = own
        books.before += sections
    return books


def replanned(master, papers, as_of, entries, scenario):
    rules = dict(master.rules)
    facts = {}
    for entry in entries:
        rules |= entry.rules
        facts |= entry.facts
    # A value that the extract only repeats does not overrule a decision.
    rules |= dict(papers.rules.items() - master.papers.rules.items()) | scenario
    books = _following(master, "replan", as_of, facts | papers.facts, papers, rules)
    books.students = dict(papers.students)
    books.entries |= {entry.number for entry in entries}
    return books


def asked_of(base, as_of, rules, students):
    """A what-if. With no date of its own it keeps its base's, and revises a published re-plan."""
    if _revises_another(base):
        as_of = as_of or base.as_of
    books = _following(base, "what-if", as_of, {}, base.papers, base.rules | rules)
    books.students |= students
    return books


def _revises_another(books):
    if books.kind != "what-if" or not books.as_of:
        return books.kind == "replan"
    return books.is_dated_anew or books.parent.kind == "edit"


def edited(base, course, from_monday, to_monday):
    """A section is moved, or with only one Monday it is added or cancelled."""
    books = _following(base, "edit", None, {}, base.papers, base.rules)
    starts = by_week(base.sections)
    if from_monday:
        left = starts[course, from_monday] - 1
        books.placed[course, from_monday] = min(left, books.placed[course, from_monday])
    if to_monday:
        books.placed[course, to_monday] = starts[course, to_monday] + 1
    year = year_of(from_monday or to_monday)
    if not ((from_monday and to_monday) or _changes_the_cut(base, course, year, to_monday)):
        sections = len(of_course(base.sections, course, year)) + (1 if to_monday else -1)
        asked = base.papers.students[course, year], base.section(course, None).seats
        books.by_hand[course, year] = ByHand(sections, asked)
        books.of[base.papers.language_of[course]].together = False
    return books


def _changes_the_cut(base, course, year, is_added):
    """Whether a section that is added or cancelled changes what is left out, and not the demand."""
    if (course, year) in base.unmet:
        return True
    edit, (students, size) = base.by_hand.get((course, year)), base.asked(course, year)
    undoes_an_addition = edit and edit.asked and edit.sections > math.ceil(students / size)
    may_cut = base.unmet and base.may_cut(base.papers.language_of[course])
    return may_cut and not (is_added or undoes_an_addition)


def manual_of(plan):
    """The plan's manual schedule as a run of its own."""
    return replace(first_books(plan.papers, plan.as_of), kind="manual", is_dated_anew=False)


def _following(parent, kind, as_of, facts, papers, rules):
    books = Books(kind, papers, as_of or parent.as_of, rules, dict(parent.students), parent=parent)
    books.is_dated_anew, books.entries = as_of is not None, parent.entries
    books.before = parent.sections
    books.placed = Counter({k: n for k, n in parent.placed.items() if k[1] >= books.since})
    books.by_hand = {k: edit for k, edit in parent.by_hand.items() if k[1] in papers.years}
    for language, last in parent.of.items():
        own_facts = {k: v for k, v in facts.items() if papers.language_of[k[0]] == language}
        books.of[language] = _carried_on(books, language, deepcopy(last), own_facts)
    return books


def _carried_on(books, language, own, facts):
    parent, papers = books.parent, books.papers
    last_written = own.written
    if any(year_of(monday) in papers.years for _, monday in _written(papers, language)):
        own.written = _written(papers, language)
    if papers.years[0] > parent.years[-1] + 1:
        opens = first_monday(papers.years[0])
        ended = [s for s in own.taught if not weeks_left(s, opens, books.closed)]
        carried = [s for s in ended if _last_week_held(books, s) >= opens]  # no row can say these
        carried += _given_carryover(papers, language, parent.rules)
        own = Language(papers.years[0], carried, list(carried), own.written)
    own.unmet = {}
    own.was_together = own.together
    parted, parts_on = _parting(parent, own)
    as_published = books.started(own.taught)
    facts = {week: facts[week] for week in facts if _can_be_placed(books, own, week, facts[week])}
    own.taught = _corrected(as_published, facts, books)
    changed = _differences(own.taught, as_published)
    books.corrected += [section.monday for section in changed]
    if own.manual is not None:
        own.manual = _manual_past(books, own, facts, changed, parted, parts_on)
    if own.manual is not None and _rewrites_the_past(books, own, last_written):
        own.manual = None
    if any(year > parent.years[-1] and first_monday(year) < books.since for year in papers.years):
        own.manual = None
    if own.manual is None:
        own.together = own.was_together = False
    if books.is_dated_anew:
        _note_the_payroll(books, language, own, parts_on)
    return own


def _cut_until(books, language):
    parent, opens = books.parent, books.years[0]
    last = parent.of[language]

    def demand(of, course, year):
        return len(of_course(of.taught, course, year)) + of.unmet.get((course, year), 0)

    def is_gone(course, year):
        is_lower = demand(books.of[language], course, year) < demand(last, course, year)
        return year < opens or (is_lower and books.as_of and year <= year_of(books.as_of))

    reach = [y + 1 + (parent.length(c) - 1) // 50 for c, y in last.unmet if is_gone(c, y)]
    return max((y for y in (*reach, last.cut_until or 0) if y >= opens), default=None)


def _can_be_placed(books, own, week, lengths):
    """Not a class that the books never had, and that had ended when they opened."""
    opens, like = first_monday(own.opened), books.section(*week)
    real = (like._replace(length=length or like.length) for length in lengths)
    return week in by_week(own.taught) or any(weeks_left(s, opens, books.closed) for s in real)


def _differences(sections, others):
    return [*(Counter(sections) - Counter(others)), *(Counter(others) - Counter(sections))]


def _parting(master, own):
    """The first Monday on which the books differ: ever, and in what the master still lists."""
    opens = first_monday(master.years[0])
    differences = _differences(own.taught, own.manual) if own.manual is not None else ()
    listed = [section for section in differences if _last_week_held(master, section) >= opens]
    return [min((s.monday for s in some), default=date.max) for some in (differences, listed)]


def _last_week_held(books, section):
    weeks = books.weeks_of(section)
    return (weeks.between or weeks.in_class)[-1]


def _manual_past(books, own, facts, changed, parted, parts_on):
    """What really started goes into both books, for the weeks in which they still agreed."""
    if any(parted <= section.monday < parts_on for section in changed):
        return None  # they had parted, and have come together again
    shared = {week: lengths for week, lengths in facts.items() if week[1] < parted}
    courses = {(course, year_of(monday)) for course, monday in shared}
    if any(s.monday >= parts_on and (s.course, year_of(s.monday)) in courses for s in changed):
        return None  # a start may have slipped from the one time into the other
    return _corrected(books.started(own.manual), shared, books)


def _rewrites_the_past(books, own, last_written):
    """Whether the office now writes a past for its manual schedule that the book does not have."""

    def past(starts):
        return sorted(s for s in starts if s[1] < books.since and year_of(s[1]) in books.years)

    in_the_book = ((s.course, s.monday) for s in own.manual if s.course)
    return past(own.written) not in (past(last_written), past(in_the_book))


def _note_the_payroll(books, language, own, parts_on):
    for year in filter(books.has_begun, range(books.years[0] - 1, books.years[-1] + 1)):
        hired = books.papers.payroll.get((language, year), own.staff.get(year, 0))
        planned = own.staff.get(year, 0)
        were_there = [own.hired.get(year, planned)]
        if (language, year) not in books.parent.papers.payroll:  # nobody had counted them
            needed = books.roster(language, own.taught).most_held(year, date.min, books.since)
            were_there += [planned, max(planned, needed)]
        own.hired[year] = hired
        _note_the_leavers(books, language, own, year, were_there, books.parent.since)
        least, most = own.charged.get(year, (0, 0))
        if own.together:
            is_told = (language, year) in books.papers.payroll
            may_be_early = books.rule("max_hires", language) is not None and not is_told
            needed = books.parent.roster(language, books.parent.of[language].taught).need(year)
            # Those hired early for a later year are a choice, until a payroll has them.
            own.charged[year] = min(hired, needed) if may_be_early else hired, hired
        elif parts_on >= min(books.since, first_monday(year + 1)):
            # With one past and two futures, the books may be said to agree or to have parted.
            own.charged[year] = min(least, hired), max(most, hired)


def _note_the_leavers(books, language, own, year, were_there, last_date):
    """Those who have left took their share of the year's teaching so far."""
    roster, hired = books.roster(language, own.taught), own.hired[year]
    least, most = own.by_leavers.get(year, (0, 0))
    if max(hired, roster.most_held(year, last_date, books.since)) > min(were_there):
        least = 0  # those who have come since may take that share on
    if (language, year) in books.papers.payroll:
        # A class that was taught had its team, whatever the plan said.
        in_class = roster.most_in_class(year, last_date, books.since)
        gone = [
            1 - Fraction(hired, n) if (n := max(was, in_class)) > hired else 0 for was in were_there
        ]
        so_far = roster.teaching(year, date.min, books.since)
        least += math.floor((so_far - least) * min(gone))
        most += math.ceil((so_far - most) * max(gone))
    own.by_leavers[year] = least, most


def _written(papers, language):
    return [row for row in papers.manual if papers.language_of[row[0]] == language]


def _given_carryover(papers, language, rules):
    sections, weeks = papers.carryover.get(language, (0, 0))
    team = rules[Rule("team_size", language)]
    return sections * [Section(language, "", first_monday(papers.years[0]), weeks, team, 0)]


def _corrected(sections, facts, books):
    """Each fact replaces its course and week, on the terms that were in force."""
    kept = [section for section in sections if (section.course, section.monday) not in facts]
    replaced, real = [s for s in sections if (s.course, s.monday) in facts], []
    for week, lengths in facts.items():
        published = (section for section in sections if (section.course, section.monday) == week)
        like = next(published, _in_force_on(week[1], books.parent).section(*week))
        real += [like._replace(length=length or like.length, published=()) for length in lengths]
    return kept + _with_what_was_published(real, replaced, books)


def _with_what_was_published(real, replaced, books):
    """A section is one of its own week, or else the nearest earlier one that did not start."""
    real, replaced, found = list(real), list(replaced), []

    def distance(pair):
        now, was = pair
        return now.monday - was.monday, abs(now.length - was.length), now, was

    for now, was in sorted(product(real, replaced), key=distance):
        if (
            now in real
            and was in replaced
            and was.course == now.course
            and was.monday <= now.monday
            and _may_have_slipped(books, was, now)
        ):
            real.remove(now)
            replaced.remove(was)
            published = was.published or (was.monday, was.length)
            is_noted = published != (now.monday, now.length) and _notes_delays(books, now.language)
            found.append(now._replace(published=published) if is_noted else now)
    return found + real


def _may_have_slipped(books, was, now):
    """Into another year, only by as much as the weeks between."""
    between = books.time_out(now.language, books.since).weeks_between
    within_reach = weeks_taught(was.monday, 1 + between, books.closed)
    return year_of(was.monday) == year_of(now.monday) or now.monday in within_reach


def _notes_delays(books, language):
    """With no weeks between, this year or last, a class is published anew as it really is."""
    since = first_monday(books.years[0] - 1)
    days = [books.since, since, *(run.since for run in _line_of(books) if run.since > since)]
    return any(books.time_out(language, day).weeks_between for day in days)


def _line_of(books):
    while books := books.parent:
        yield books


def _in_force_on(monday, books):
    while books.parent and monday < books.since and year_of(monday) in books.parent.years:
        books = books.parent
    return books


def take_in(books, run):
    """Completes the books with what OSI chose."""
    books.run_id = run.run_id
    for language, own in books.of.items():
        figures = run.of[language]
        own.taught += [books.section(s.course, s.monday) for s in figures.starts_from(books.since)]
        own.staff |= figures.staff
        own.unmet = {key: row["sections"] for key, row in figures.unmet.items()}
        own.cut_until = _cut_until(books, language) if books.parent else None
        own.manual_staff |= figures.manual_staff
        own.figures |= figures.years
        if own.manual is not None and not books.has_room(language, own.manual, books.since):
            own.manual = None
        if own.manual is not None:
            starts = _as_written(books, own.written)
            starts.update(figures.adjustments)
            own.manual += [books.section(*s) for s in starts.elements() if s[1] >= books.since]
        own.together &= own.manual is not None and sorted(own.manual) == sorted(own.taught)
    # What has given way or lapsed is not looked for again.
    books.placed &= by_week(books.sections)
    for key, edit in books.by_hand.items():
        if edit.asked != books.asked(*key):
            books.by_hand[key] = edit._replace(asked=None)


def _as_written(books, written):
    """The written starts of the run's years, with the last written year's weeks in later ones."""
    starts = Counter(row for row in written if year_of(row[1]) in books.years)
    last = max((year_of(monday) for _, monday in written), default=books.years[-1])
    for year in range(max(last + 1, books.years[0]), books.years[-1] + 1):
        for course, monday in written:
            repeated = monday + (first_monday(year) - first_monday(last))
            if (year_of(monday), year_of(repeated)) == (last, year):
                starts[course, repeated] += 1
    return starts


def manual_need(books, language, year):
    """The least and the most that the manual plan may be charged. They are mostly the same."""
    own = books.of[language]
    needed = books.roster(language, own.manual).need(year)
    least, most = own.charged.get(year, (0, 0))
    least = min(least, own.hired.get(year, 0))
    most = min(most, books.papers.payroll.get((language, year), most))
    if sorted(own.manual) == sorted(own.taught):  # one schedule, with any staff that it keeps idle
        most = max(most, own.staff.get(year, 0))
    fewest_kept, most_kept = _kept_on(books, language, year)
    return max(needed, least, fewest_kept), max(needed, most, most_kept)


def _kept_on(books, language, year):
    """The least and the most instructors that `max_let_go` holds the manual plan to."""
    rule, own = Rule("max_let_go", language), books.of[language]
    if rule not in books.rules:
        return 0, 0
    limit = math.inf if books.rules[rule] is None else books.rules[rule]
    paid = books.papers.payroll.get((language, year - 1), 0)
    before = paid if year == own.opened else own.manual_staff.get(year - 1, 0)
    if books.has_begun(year):
        # Those kept on may have been hired under an earlier limit, and may have left since.
        if year > own.opened and year - 1 not in books.years:
            before = max(before, manual_need(books, language, year - 1)[1])
        earlier = books.parent.of[language].manual_staff.get(year, 0) if books.parent else 0
        as_it_began = books.parent.rules.get(rule) if books.parent else None
        limit = limit if as_it_began is None else min(limit, as_it_began)
        return 0, max(earlier, before - limit)
    if books.has_begun(year - 1) and year > own.opened:
        busiest = books.roster(language, own.manual).most_held(year - 1, books.since)
        return busiest - limit, before - limit
    return before - limit, before - limit
