"""Office: record what really started, and change the rules, with no file to edit."""

import streamlit as st

from dashboard.common import access, blocks, cached, selection
from dashboard.common.cuts import say_what_is_cut
from dashboard.common.fields import Fields
from dashboard.common.questions import STANDING_RULES
from dashboard.common.recording import what_happened
from model.faults import InputError
from model.prepare.inheriting import Layers
from model.prepare.rule_list import rules_in
from warehouse.follow_up import decided_in, what_if_request
from warehouse.office import entries as office
from warehouse.reading.settings import parse_settings
from warehouse.reports.run_names import SYNTHETIC_WARNING, describe_run
from warehouse.storage.runs import problem_in
from warehouse.views.history import LanguageInput, OfficeEntry, Run, RunRecord
from warehouse.views.plans import Staffing

STATES = {
    "waiting": "waiting for the next re-plan",
    "settled": "done with",
    "withdrawn": "withdrawn",
}


def save(sentence: str, content: office.Content) -> None:
    access.change(office.enter, sentence, content, access.user_name())
    st.session_state["just_entered"] = sentence
    st.rerun()


def record_a_start(language: LanguageInput, waiting: list[OfficeEntry]) -> None:
    if recorded := what_happened(language, waiting):
        blocks.text(f"{recorded.sentence}.")
        if st.button("Record it", type="primary"):
            save(recorded.sentence, office.Content(starts=recorded.rows))


def change_a_rule(master: Run, language: LanguageInput, decided: Layers) -> None:
    questions = list(STANDING_RULES)
    first = questions.index("Change the cost of an instructor-year")
    question = st.selectbox("What changes?", questions, first)
    years = cached.rows(Staffing, run_id=master.run_id, language=language.language, plan="model")
    staff = {year.fiscal_year: year.instructors for year in years}
    fields = Fields(
        problem_in(language), staff, language.instructor_year_cost, decided.whole, master
    )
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


def rules_in_force(decided: Layers) -> None:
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
            if st.button("Withdraw it", disabled=chosen is None) and chosen:
                access.change(office.withdraw, chosen.entry_id, access.user_name())
                st.rerun()
            st.page_link("screens/data/data_page.py", label="Re-plan with these entries")


blocks.heading("Office")
master = cached.published_run()
if master is None:
    blocks.callout("No run is published yet. What is entered here revises the master schedule.")
    st.stop()
blocks.text(describe_run(master), quiet=True)
blocks.callout(SYNTHETIC_WARNING if master.synthetic else "", tone="warn")
say_what_is_cut(master)
if entered := st.session_state.pop("just_entered", None):
    blocks.callout(f"Kept for the next re-plan: {entered}.", tone="good")
entries = cached.rows(OfficeEntry)
waiting = [entry for entry in entries if entry.state == "waiting"]
decided = decided_in(cached.rows(RunRecord, run_id=master.run_id)[0])
decided = office.with_changed_rules(decided, waiting)
languages = {row.language: row for row in cached.rows(LanguageInput, run_id=master.run_id)}
with st.columns(3)[0]:
    language = languages[selection.pick_language(list(languages))]
st.header("Record what really started", anchor=False)
with st.container(border=True):
    record_a_start(language, waiting)
st.header("Change a cost, a cap, time out of class or another rule", anchor=False)
with st.container(border=True):
    change_a_rule(master, language, decided)
st.header("Rules for the next re-plan", anchor=False)
rules_in_force(decided)
st.header("What has been entered", anchor=False)
log(entries, waiting)
