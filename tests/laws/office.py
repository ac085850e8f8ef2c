"""An office that uses OSI: its clock, its papers, and its books of every run."""

from collections import Counter
from copy import deepcopy
from dataclasses import dataclass

from tests.laws import books as bookkeeping
from tests.laws.books import Books, Entry
from tests.laws.product import Refusal, Run
from tests.laws.weeks import by_week, first_monday, of_course, year_of

CUT_TO_A_CEILING = "runs that leave demand out under a ceiling that binds"


@dataclass
class Stored:
    """OSI has stored a run."""

    books: Books
    run: Run
    twin: Books | None = None  # the same re-plan, from a master that OSI laid out otherwise

    @property
    def name(self):
        return f"Storing run {self.run.run_id}"


@dataclass
class Published:
    books: Books
    last_master: Books | None
    is_first_time: bool
    was_forced: bool  # with allow_stale
    first_open_year: int  # before this publication
    ledger_before: list
    ledger: list
    unapplied: set  # the entries that no published run has applied
    waiting: set

    @property
    def name(self):
        return f"Publishing run {self.books.run_id}"


@dataclass
class Refused:
    what: str
    stored_before: dict
    stored: dict
    was_going_back: bool = False

    @property
    def name(self):
        return f"A refused {self.what}"


class Office:
    def __init__(self, product, tally, story):
        self.product, self.tally = product, tally
        self.today = self.papers = self.master = self.first_plan = None
        self.masters, self.drafts = [], []
        self.entries = {}  # by number, less those withdrawn
        self.actions_this_year = 0
        self.story = story  # a line for each thing done, to tell how a law came to be broken
        self.unchecked = []  # the steps that the laws have yet to see
        self._ledger = []

    def say(self, line):
        self.story.append(f"{self.today}  {line}")

    @property
    def waiting(self):
        numbers = self.product.waiting() if self.entries else ()
        return [entry for number, entry in self.entries.items() if number in numbers]

    def _try(self, what, call, going_back=False):
        """The product's answer, or None if it refuses."""
        before = self.product.stored()
        try:
            return call()
        except Refusal as refusal:
            self.say(f"    {what} is refused: {refusal.faults[0]}")
            self.tally["outcome", f"{what} refused"] += 1
            self.unchecked.append(Refused(what, before, self.product.stored(), going_back))
            return None

    def _store(self, books, call, twin=None):
        """The completed books, or None if OSI refuses or a language has no plan."""
        if (run_id := self._try(books.kind, call)) is None:
            return None
        run = self.product.run(run_id)
        self.unchecked.append(Stored(books, run, twin))
        for setting in {rule.setting for rule, value in books.rules.items() if value is not None}:
            self.tally["rule", setting] += 1
        if run.unplanned:
            why = run.of[run.unplanned[0]].savings["explanation"]
            self.say(f"    run {run_id}, {books.kind}, has no plan: {why}")
            self.tally["outcome", f"{books.kind} with no plan"] += 1
            return None
        bookkeeping.take_in(books, run)
        dated = f" as of {books.as_of}" if books.as_of else ""
        self.say(f"    run {run_id}, {books.kind}{dated}: {_in_brief(books)}")
        self.tally["outcome", f"{books.kind} stored"] += 1
        binds = any(row["binds"] for row in run.ceilings.values())
        for what, is_so in (
            ("runs with a ceiling", books.ceiling),
            ("runs with a ceiling that binds", binds),
            ("runs that leave demand out", books.unmet),
            (CUT_TO_A_CEILING, binds and books.unmet),
            (
                "runs after a cut that still reaches them",
                any(o.cut_until for o in books.of.values()),
            ),
        ):
            self.tally["outcome", what] += bool(is_so)
        return books

    def plan(self, as_of):
        books = bookkeeping.first_books(deepcopy(self.papers), as_of)
        return self._store(books, lambda: self.product.plan(books.papers, as_of))

    def replan(self, papers=None, as_of=None, scenario=None, twin=None):
        """Re-plans today, from the office's papers brought up to date, unless told otherwise."""
        as_of, scenario = as_of or self.today, scenario or {}
        papers = deepcopy(papers or self.fitted_papers())
        books = bookkeeping.replanned(self.master, papers, as_of, self.waiting, scenario)
        return self._store(books, lambda: self.product.replan(papers, as_of, scenario), twin)

    def replan_with_no_file(self):
        """The old papers, less the counts of staff that the master schedule has overtaken."""
        master, papers = self.master, deepcopy(self.master.papers)
        if self.today != master.as_of:
            since = year_of(master.as_of) if master.as_of else master.years[0]
            overtaken = range(since, year_of(self.today) + 1)
            papers.payroll = {k: n for k, n in papers.payroll.items() if k[1] not in overtaken}
        for entry in self.waiting:
            papers.facts |= entry.facts
        books = bookkeeping.replanned(master, papers, self.today, self.waiting, {})
        books.students = dict(master.students)
        return self._store(books, lambda: self.product.replan_with_no_file(self.today))

    def what_if(self, as_of, rules, students):
        books = bookkeeping.asked_of(self.master, as_of, rules, students)
        return self._store(
            books, lambda: self.product.what_if(books.papers, as_of, rules, students)
        )

    def edit(self, course, from_monday, to_monday, repair=False):
        edit = course, from_monday, to_monday
        books = bookkeeping.edited(self.master, *edit)
        return self._store(books, lambda: self.product.edit(self.master, self.today, *edit, repair))

    def enter(self, facts, rules):
        number = self.product.enter(self.master.papers, facts, rules)
        self.entries[number] = Entry(number, facts, rules)

    def withdraw(self, entry):
        self.say(f"withdraws entry {entry.number}")
        self.product.withdraw(entry.number)
        del self.entries[entry.number]

    def publish(self, books, allow_stale=False):
        """Whether it is now the master schedule."""
        self.say(f"publishes run {books.run_id}{' with allow_stale' if allow_stale else ''}")
        again = any(books is master for master in self.masters)
        if not self._try("publish", lambda: self.product.publish(books.run_id, allow_stale), again):
            return False
        self._note_published(books, allow_stale)
        return True

    def publish_manual(self, plan):
        self.say(f"publishes the manual schedule of run {plan.run_id}")
        books = bookkeeping.manual_of(plan)
        if self._store(books, lambda: self.product.publish_manual(plan.run_id)):
            self._note_published(books, was_forced=False)

    def _note_published(self, books, was_forced):
        applied = books.entries.union(*(master.entries for master in self.masters))
        step = Published(
            books=books,
            last_master=self.master,
            is_first_time=all(books is not master for master in self.masters),
            was_forced=was_forced,
            first_open_year=max((year_of(m.as_of) for m in self.masters if m.as_of), default=0),
            ledger_before=self._ledger,
            ledger=self.product.ledger(),
            unapplied=self.entries.keys() - applied,
            waiting={entry.number for entry in self.waiting},
        )
        self.unchecked.append(step)
        self.master, self._ledger = books, step.ledger
        self.masters.append(books)
        self.drafts = [draft for draft in self.drafts if draft is not books]

    def fitted_papers(self):
        """The papers, less what today's master schedule or today's date makes senseless."""
        papers, master = self.papers, self.master
        papers.rules = master.papers.rules | papers.rules
        for rule in list(papers.rules):
            is_too_late = rule.setting == "closed_weeks" and rule.item < self.today
            if is_too_late and rule not in master.rules:
                del papers.rules[rule]
        papers.move_on_to(papers.years, self.today)
        self._fit_the_carryover()
        self._fit_the_facts()
        self._turn_away_who_cannot_start()
        return papers

    def _fit_the_carryover(self):
        papers, master = self.papers, self.master
        if papers.years[0] > master.years[-1] + 1:
            papers.carryover = papers.carryover or dict.fromkeys(papers.languages, (0, 0))
        elif papers.years[0] > master.years[0] or papers.carryover != master.papers.carryover:
            papers.carryover = {}

    def _fit_the_facts(self):
        papers, master = self.papers, self.master
        published = by_week(master.sections)
        for week, lengths in list(papers.facts.items()):
            is_taken_in = master.papers.facts.get(week) == lengths
            cancels_nothing = not (lengths or published[week] or is_taken_in)
            if cancels_nothing or year_of(week[1]) < master.years[0] - 1:
                del papers.facts[week]
        for year in papers.years:
            if year > master.years[-1] and first_monday(year) < self.today:
                for language in papers.languages:
                    papers.facts.setdefault((papers.courses(language)[0], first_monday(year)), ())

    def _turn_away_who_cannot_start(self):
        books = bookkeeping.replanned(self.master, self.papers, self.today, self.waiting, {})
        for course, language in self.papers.language_of.items():
            for year in books.years:
                if books.may_cut(language) or books.is_too_late(course, year):
                    continue  # OSI turns them away
                wanted = books.to_start(books.sections, course, year)
                if wanted > books.room(course, year, self.today):
                    seated = sum(s.seats for s in of_course(books.sections, course, year))
                    self.say(f"has no weeks left, so cuts {course} in FY{year} to {seated}")
                    self.papers.students[course, year] = seated


def in_brief(starts):
    """Courses and their Mondays, in a line."""
    return ", ".join(
        f"{course} {monday}" + (f" x{count}" if count > 1 else "")
        for (course, monday), count in sorted(Counter(starts).items())
    )


def _in_brief(books):
    to_come = (s for s in books.sections if s.monday >= books.since and not books.is_carried(s))
    staff = {name: [own.staff[year] for year in books.years] for name, own in books.of.items()}
    unmet = f"; left out {books.unmet}" if books.unmet else ""
    return f"staff from FY{books.years[0]} {staff}; to come {in_brief(by_week(to_come))}{unmet}"
