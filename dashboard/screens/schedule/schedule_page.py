"""Schedule: edit a run by hand, see at once what that does, and find room for more."""

from datetime import date

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from dashboard.charts.desk import load_against_payroll
from dashboard.common import access, blocks, cached, links, selection
from dashboard.jobs.job_panel import just_stored, show_job
from dashboard.screens.schedule import edit_list
from dashboard.screens.schedule.editor import editor
from dashboard.screens.schedule.open_desk import PAGE, open_desk, stored, widget_key
from dashboard.screens.schedule.room import show_room
from model.desk.base import Base
from model.desk.effect import Effect, effect_of
from warehouse.footing import StandsOn
from warehouse.office.revisions import effects_of
from warehouse.reports import wording as said
from warehouse.reports.figures import by_year, dollars, number, signed
from warehouse.views.history import Run


def what_was_saved(run: Run) -> None:
    if run.stands_on is not StandsOn.EDITED_RUN or just_stored() != run:
        return
    results = cached.run_results(run.run_id)
    edited = {change.language for change in results.change_list}
    blocks.callout(f"Saved as run {run.run_id}. {said.changes_sentence(results)}", tone="good")
    blocks.messages(*(f"{n.language}: {n.note}" for n in results.notes if n.language in edited))
    links.to(links.RUNS, "Review and publish it", primary=True, run=run.run_id)


def where_the_past_ends(base: Base) -> date | None:
    """Today, while the plan's years are under way, unless the viewer says otherwise."""
    today, problem = date.today(), base.problem
    if problem.year_of(today) not in problem.horizon or today <= base.as_of:
        return None
    locks = st.toggle(
        "Lock the past",
        value=True,
        key="past",
        bind="query-params",
        help="Starts before today stay as they are, and so does this year's payroll.",
    )
    return today if locks else None


def headline(effect: Effect) -> None:
    before, after = effect.before, effect.after

    def card(label: str, old: str, new: str, unit: str) -> tuple[str, str, str]:
        return label, new, unit if old == new else f"{unit}; was {old}"

    dearer, last_year = after.cost - before.cost, effect.base.problem.last_year
    left = number(before.work_left), number(after.work_left)
    blocks.cards(
        card("Staff by year", by_year(before.staff), by_year(after.staff), "instructors"),
        ("Cost", dollars(after.cost), signed(dearer, dollars) if dearer else "of that staff"),
        card("Triple starts", str(before.triple_starts), str(after.triple_starts), "in all years"),
        card(f"Work left after FY{last_year}", *left, "instructor-weeks"),
    )


def work_on(run: Run, language: str, picker: DeltaGenerator, figures: DeltaGenerator) -> None:
    editable = stored(run)
    with picker:
        desk = open_desk(editable, where_the_past_ends(editable.bases[language]))
    effects = effects_of(desk.editable, desk.unsaved.edits)
    own = (effect for effect in effects if effect.base.language == language)
    effect = next(own, None) or effect_of(desk.editable.beside(effects).bases[language], [])
    with figures:
        headline(effect)
    with st.container():
        blocks.warnings(*(f"{e.base.language}: {rule}" for e in effects for rule in e.broken))

    names = ["Other weeks", "Room for more"]
    if access.may_edit():
        names = ["Edit by hand", "Room for more", "From a spreadsheet"]
    by_hand, room, *spreadsheet = st.tabs(names, key=widget_key("view"), on_change="rerun")
    if by_hand.open:
        with by_hand:
            chosen = editor(desk, effect)
            spec = load_against_payroll(effect, chosen, run.synthetic)
            blocks.chart(spec, "Instructors in class each week, against the payroll.")
            about = ["The band is the weeks of the chosen start."] if chosen else []
            if effect.base.problem.weeks_out_of_class:
                about.append("For weeks out of class, a year may need more than its busiest week.")
            blocks.text(" ".join(about), quiet=True)
    elif room.open:
        with room:
            show_room(effect, run.synthetic)
    elif spreadsheet:
        with spreadsheet[0]:
            edit_list.from_a_spreadsheet(desk)
    if access.may_edit():
        edit_list.edits_so_far(desk, effects)


show_job("Schedule", PAGE)
run = selection.title_and_run("Schedule")
with st.container():
    what_was_saved(run)
picker, figures = st.columns([1, 4.6], vertical_alignment="center")
with picker:
    languages = [row.language for row in cached.run_results(run.run_id).savings_by_language]
    language = selection.pick_language(languages, run)
if language in stored(run).bases:
    work_on(run, language, picker, figures)
else:
    blocks.callout(f"{language} has no plan in this run, so it has no schedule to work on.")
