"""Office: record what really started, and change the rules, with no file to edit."""

from datetime import date

import streamlit as st

from dashboard.common import access, blocks, cached, selection
from dashboard.common.questions import STANDING_RULES, Fields
from model import limits
from model.calendar import monday_of
from model.extract import StartRow
from model.faults import InputError
from model.names import counted
from model.prepare.rule_list import rules_in
from warehouse.follow_up import decided_in, what_if_request
from warehouse.office import entries as office
from warehouse.reading.settings import parse_settings
from warehouse.reports.run_names import SYNTHETIC_WARNING, describe_run
from warehouse.storage.runs import problem_in
from warehouse.views.history import LanguageInput, OfficeEntry, Run, RunRecord
from warehouse.views.plans import ScheduledStart, Staffing

SLIPPED, OTHER_COUNT, UNPLANNED = (
    "A published start began in another week",
    "A published start had more or fewer sections, or none",
    "A class started that was not published",
)
STATES = {
    "waiting": "waiting for the next re-plan",
    "settled": "done with",
    "withdrawn": "withdrawn",
}


def save(sentence: str, content: office.Content) -> None:
    if access.may_edit():
        office.enter(sentence, content, access.user_name())
        st.session_state["just_entered"] = sentence
    st.rerun()


def record_a_start(master: Run, language: LanguageInput, waiting: list[OfficeEntry]) -> None:
    name, problem = language.language, problem_in(language)
    starts = cached.rows(ScheduledStart, run_id=master.run_id, language=name, plan="model")
    known = {(start.course, start.start_date): start.sections for start in starts}
    known |= {
        (row.course, row.monday): row.sections
        for row in office.recorded_starts(waiting)
        if row.language == name
    }
    weeks = sorted((key for key, sections in known.items() if sections), key=lambda key: key[::-1])
    what = st.radio("What happened?", (SLIPPED, OTHER_COUNT, UNPLANNED) if weeks else (UNPLANNED,))
    which, when, many = st.columns(3)
    opens, was = problem.calendar_rules.first_monday(problem.first_year), None
    if what == UNPLANNED:
        course = which.selectbox("Course", sorted({o.course for o in problem.offerings}))
    else:
        course, was = which.selectbox(
            "Published start",
            weeks,
            max((n for n, key in enumerate(weeks) if key[1] <= date.today()), default=0),
            lambda key: f"{blocks.day(key[1])}: {key[0]}, {counted(known[key], 'section')}",
        )
    monday = was or opens
    if what != OTHER_COUNT:
        day = when.date_input(
            "It began in the week of",
            monday,
            opens,
            date(limits.LAST_YEAR, 1, 1),
            format="YYYY-MM-DD",
        )
        monday = monday_of(day)
    had = known[course, was] if was else 1.0
    most = had if what == SLIPPED else float(limits.MAX_SECTIONS)
    sections = many.number_input("Sections", 0.0, most, had, 0.5, format="%g")

    already = 0 if what == OTHER_COUNT else known.get((course, monday), 0)
    totals = {monday: sections + already}
    began = f"{name}: {course}: {counted(sections, 'section')} began in the week of "
    began += blocks.day(monday)
    if what == SLIPPED and was:
        totals[was] = had if monday == was else had - sections
        began += f", not {blocks.day(was)}"
    if sections % 0.5:
        blocks.text("Sections are whole or half.", quiet=True)
    elif sections and monday > date.today():
        blocks.text(
            "That week has not begun. Move a coming start on the Schedule page.", quiet=True
        )
    elif course is None or all(known.get((course, m), 0) == n for m, n in totals.items()):
        blocks.text("So far, that is what the master schedule says.", quiet=True)
    else:
        blocks.text(f"{began}.")
        if st.button("Record it", type="primary"):
            rows = tuple(StartRow(name, course, week, count) for week, count in totals.items())
            save(began, office.Content(starts=rows))


def change_a_rule(master: Run, language: LanguageInput) -> None:
    questions = list(STANDING_RULES)
    first = questions.index("Change the cost of an instructor-year")
    question = st.selectbox("What changes?", questions, first)
    years = cached.rows(Staffing, run_id=master.run_id, language=language.language, plan="model")
    staff = {year.fiscal_year: year.instructors for year in years}
    fields = Fields(problem_in(language), staff, language.instructor_year_cost)
    change = STANDING_RULES[question](fields)
    blocks.text(f"{change.sentence}.")
    if st.button("Keep this rule", type="primary"):
        try:
            settings = parse_settings(change.settings)
            what_if_request(settings, str(master.run_id))
        except InputError as error:
            blocks.callout(*map(str, error.faults), tone="warn")
        else:
            save(change.sentence, office.Content(settings=settings.given()))


def rules_in_force(master: Run, waiting: list[OfficeEntry]) -> None:
    decided = decided_in(cached.rows(RunRecord, run_id=master.run_id)[0])
    decided = office.with_changed_rules(decided, waiting)
    from_extract = set(map(str, rules_in(decided.own)))
    rules = {str(rule): rule for rule in rules_in(decided.whole)}
    sources = ("the extract's settings" if text in from_extract else "a decision" for text in rules)
    blocks.table(("Rule", "Comes from"), zip(rules, sources, strict=True), scrolls=True)
    blocks.text("" if rules else "Every rule is as OSI usually has it.")
    if liftable := [text for text in rules if text not in from_extract]:
        chosen = st.selectbox("Lift a decision", liftable, index=None)
        if st.button("Lift it", disabled=chosen is None) and chosen:
            save(f"Lifted: {chosen}", office.Content(lifted=(rules[chosen],)))


def log(entries: list[OfficeEntry], waiting: list[OfficeEntry]) -> None:
    rows = []
    for entry in reversed(entries):
        state = STATES[entry.state] + (f" by {entry.withdrawn_by}" if entry.withdrawn_by else "")
        rows.append((entry.entered_at, entry.entered_by, entry.sentence, state))
    blocks.table(("When (UTC)", "Who", "What", "State"), rows, scrolls=True)
    blocks.text("" if entries else "Nothing has been entered yet.")
    if waiting:
        chosen = st.selectbox("Withdraw an entry", waiting, None, lambda entry: entry.sentence)
        with st.container(horizontal=True):
            if st.button("Withdraw it", disabled=chosen is None) and chosen and access.may_edit():
                office.withdraw(chosen.entry_id, access.user_name())
                st.rerun()
            st.page_link("screens/data/data_page.py", label="Re-plan with these entries")


blocks.heading("Office")
master = cached.published_run()
if master is None:
    blocks.callout("No run is published yet. What is entered here revises the master schedule.")
    st.stop()
blocks.text(describe_run(master), quiet=True)
blocks.callout(SYNTHETIC_WARNING if master.synthetic else "", tone="warn")
if entered := st.session_state.pop("just_entered", None):
    blocks.callout(f"Kept for the next re-plan: {entered}.", tone="good")
entries = cached.rows(OfficeEntry)
waiting = [entry for entry in entries if entry.state == "waiting"]
languages = {row.language: row for row in cached.rows(LanguageInput, run_id=master.run_id)}
with st.columns(3)[0]:
    language = languages[selection.pick_language(list(languages))]
st.header("Record what really started", anchor=False)
with st.container(border=True):
    record_a_start(master, language, waiting)
st.header("Change a cost, a cap, the calendar or the goal", anchor=False)
with st.container(border=True):
    change_a_rule(master, language)
st.header("Rules for the next re-plan", anchor=False)
rules_in_force(master, waiting)
st.header("What has been entered", anchor=False)
log(entries, waiting)
