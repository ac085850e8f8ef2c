"""Office: record what really started, and change the rules, with no file to edit."""

import streamlit as st

from dashboard.common import access, blocks, cached, links, selection
from dashboard.common.cuts import say_what_is_cut
from dashboard.common.fields import Fields
from dashboard.common.inputs import Inputs
from dashboard.common.question_list import USUAL, pick_question
from dashboard.common.questions import QUESTIONS, STANDING_RULES, USUAL_RULES
from dashboard.common.recording import what_happened
from model.faults import InputError
from model.prepare.inheriting import Layers
from model.prepare.rule_list import rules_in
from warehouse.follow_up import decided_in, what_if_request
from warehouse.office import entries as office
from warehouse.reading.settings import parse_settings
from warehouse.views.history import LanguageInput, OfficeEntry, Run, RunRecord

STARTS, RULES = "Record what really started", "Change a cost or a rule"
STATES = {
    "waiting": "waiting for the next re-plan",
    "settled": "done with",
    "withdrawn": "withdrawn",
}


def save(sentence: str, content: office.Content) -> None:
    access.change(office.enter, sentence, content, access.user_name())
    st.toast("Kept for the next re-plan.")
    st.rerun()


def record_a_start(language: LanguageInput, waiting: list[OfficeEntry]) -> None:
    if recorded := what_happened(language, waiting):
        blocks.text(f"{recorded.sentence}.")
        if st.button("Record it", type="primary"):
            save(recorded.sentence, office.Content(starts=recorded.rows))


def change_a_rule(master: Run, decided: Layers) -> None:
    question, place = pick_question("What changes?", {USUAL: USUAL_RULES, **STANDING_RULES})
    with place:
        change = QUESTIONS[question](Fields(Inputs({}, question), master, decided.whole))
    blocks.text(f"{change.sentence}.")
    if st.button("Keep this rule", type="primary"):
        try:
            settings = parse_settings(change.settings)
            what_if_request(settings, str(master.run_id))
        except InputError as error:
            blocks.warnings(*(f"{fault.message} {fault.remedy}" for fault in error.faults))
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


def waiting_entries(waiting: list[OfficeEntry]) -> None:
    if not waiting:
        blocks.lead("What you enter here is taken in by the next re-plan.")
        return
    count = "1 entry is" if len(waiting) == 1 else f"{len(waiting)} entries are"
    blocks.lead(f"{count} waiting for the next re-plan.")
    for entry in waiting:
        words, action = st.columns((6, 1), vertical_alignment="center")
        with words:
            blocks.text(f"{entry.sentence}.")
        if action.button("Withdraw it", f"withdraw {entry.entry_id}"):
            access.change(office.withdraw, entry.entry_id, access.user_name())
            st.rerun()
    links.to(links.DATA, "Re-plan with these entries", primary=True)


def log(entries: list[OfficeEntry]) -> None:
    rows = []
    for entry in reversed(entries):
        state = STATES[entry.state] + (f" by {entry.withdrawn_by}" if entry.withdrawn_by else "")
        rows.append((entry.entered_at, entry.entered_by, entry.sentence, state))
    blocks.table(("When (UTC)", "Who", "What", "State"), rows, scrolls=True)
    blocks.text("" if entries else "Nothing has been entered yet.")


if not cached.rows(Run):
    selection.stop_for_a_first_plan("Office")
blocks.heading("Office")
master = cached.published_run()
if master is None:
    blocks.lead("No run is published yet. What is entered here revises the master schedule.")
    links.to(links.RUNS, "Review a draft and publish it", primary=True)
    st.stop()
selection.provenance(master)
say_what_is_cut(master)
entries = cached.rows(OfficeEntry)
waiting = cached.waiting(master.run_id)
with st.container():
    waiting_entries(waiting)
decided = decided_in(cached.rows(RunRecord, run_id=master.run_id)[0])
decided = office.with_changed_rules(decided, waiting)
opens_on = RULES if st.query_params.get("view") == "rule" else STARTS
starts, rules = st.tabs([STARTS, RULES], default=opens_on, key="entering")
with starts:
    languages = {row.language: row for row in cached.rows(LanguageInput, run_id=master.run_id)}
    with st.columns(3)[0]:
        chosen = selection.pick_language(list(languages), None, "Language of the class")
    record_a_start(languages[chosen], waiting)
with rules:
    change_a_rule(master, decided)
with st.expander("Rules for the next re-plan"):
    rules_in_force(decided)
with st.expander("Everything that has been entered"):
    log(entries)
