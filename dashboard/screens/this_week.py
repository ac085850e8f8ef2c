"""This week: what waits for the scheduler, each thing with its next step."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from datetime import date
from functools import partial

import streamlit as st

from dashboard.common import access, blocks, cached, links, selection
from dashboard.common.cuts import say_what_is_cut
from dashboard.common.quarterly_notice import explain_quarterly_failure
from dashboard.screens.schedule.open_desk import unsaved_by_run
from model.names import counted, listed
from warehouse.reports.cuts import first_of_all
from warehouse.reports.headline import default_cost_sentence
from warehouse.reports.quarters import Cohort
from warehouse.reports.this_week import WEEKS_AHEAD, Week
from warehouse.reports.wording import changes_sentence
from warehouse.state.confirmed import confirm_starts, confirmed_starts
from warehouse.state.quarterly_failure import QuarterlyFailure, last_failure
from warehouse.state.unsaved import Unsaved
from warehouse.views.history import Run

TITLE = "This week"
MOST_LISTED = 3


@dataclass(frozen=True)
class Task:
    what: str  # as it stands in the page's first sentence
    show: Callable[[], None]


def row(sentences: list[str], step: Callable[[], None]) -> None:
    words, action = st.columns((3, 1), vertical_alignment="center")
    with words:
        blocks.text(*sentences)
    with action:
        step()


def failed_run(failure: QuarterlyFailure) -> None:
    explain_quarterly_failure(failure)
    links.to(links.DATA, "Plan it yourself")


def drafts(runs: list[Run]) -> None:
    for run in runs[:MOST_LISTED]:
        results = cached.run_results(run.run_id)
        about = [
            f"{selection.run_label(run)}.",
            first_of_all(results.cuts),
            changes_sentence(results),
        ]
        label = f"Review run {run.run_id}"
        row(about, partial(links.to, links.RUNS, label, run is runs[0], run=run.run_id))
    if older := len(runs[MOST_LISTED:]):
        blocks.text(f"The Runs page has {older} more. Archive those you do not want.", quiet=True)


def entries(week: Week) -> None:
    said = [f"{entry.sentence}." for entry in week.entries[:MOST_LISTED]]
    if more := len(week.entries[MOST_LISTED:]):
        said.append(f"The Office page has {more} more.")
    if run_id := week.takes_them_in:
        said.append(f"Run {run_id} has taken this in, so publishing it is all that is left.")
        row(said, partial(links.to, links.RUNS, f"Publish run {run_id}", run=run_id))
    else:
        row(said, partial(links.to, links.DATA, "Re-plan with these entries"))


def edits(unsaved: dict[int, Unsaved]) -> None:
    for run_id, kept in unsaved.items():
        languages = sorted({edit.language for edit in kept.edits})
        about = f"Run {run_id}: {counted(len(kept.edits), 'edit')} in {listed(languages)}."
        label = "Save or undo them"
        row([about], partial(links.to, links.SCHEDULE, label, run=run_id, language=languages[0]))


def start_table(starts: list[Cohort]) -> None:
    rows = ((c.first_day, c.language, c.course, c.sections) for c in starts)
    blocks.table(("First day", "Language", "Course", "Sections>"), rows, scrolls=True)


def identity(start: Cohort, master: Run) -> str:
    return str(
        (master.synthetic, start.language, start.course, str(start.start_date), start.sections)
    )


def to_confirm(starts: list[Cohort], master: Run) -> None:
    blocks.text(
        "The next re-plan takes these to have begun as published, unless you say otherwise."
    )
    start_table(starts)
    with st.container(horizontal=True, vertical_alignment="center"):
        if st.button("They all began as published"):
            access.change(confirm_starts, [identity(start, master) for start in starts])
            st.rerun()
        links.to(links.OFFICE, "Record one that did not")


def is_due(week: Week, today: date) -> bool:
    return not week.replan_draft and (not week.next_replan or week.next_replan.first_day <= today)


def next_replan(week: Week, master: Run, today: date) -> None:
    due = week.next_replan
    if week.replan_draft:
        blocks.text(f"This quarter's is run {week.replan_draft}, which waits for your review.")
        return
    if due is None:
        said = f"The master schedule ends with FY{master.last_year}. Bring the next years' extract."
    else:
        said = f"It {'was' if due.first_day < today else 'is'} due on {blocks.day(due.first_day)}."
        if week.needs_a_roll:
            said += " Bring an extract that begins with the new year, and has last year's payroll."
    row([said], partial(links.to, links.DATA, "Re-plan now"))


def tasks(week: Week, today: date) -> Iterator[Task]:
    if failure := last_failure():
        yield Task("a failed quarterly run", partial(failed_run, failure))
    if week.drafts:
        yield Task(f"{counted(len(week.drafts), 'draft')} to review", partial(drafts, week.drafts))
    if count := len(week.entries):
        yield Task(
            f"{count} waiting {'entry' if count == 1 else 'entries'}", partial(entries, week)
        )
    if unsaved := unsaved_by_run():
        count = sum(len(kept.edits) for kept in unsaved.values())
        yield Task(counted(count, "unsaved edit"), partial(edits, unsaved))
    if master := week.master:
        ticked = confirmed_starts()
        if begun := [start for start in week.begun if identity(start, master) not in ticked]:
            what = f"{counted(len(begun), 'start')} to confirm"
            yield Task(what, partial(to_confirm, begun, master))
        if is_due(week, today):
            yield Task("a re-plan that is due", partial(next_replan, week, master, today))


def looking_ahead(week: Week, master: Run, today: date) -> None:
    if not is_due(week, today):
        st.header("The next re-plan", anchor=False)
        next_replan(week, master, today)
    if not week.entries and (cost := default_cost_sentence(cached.run_results(master.run_id))):
        row([cost], partial(links.to, links.OFFICE, "Set today's cost", view="rule"))
    st.header("The next starts", anchor=False)
    first = week.coming[0].first_day if week.coming else None
    if first is None:
        said = "The master schedule has no start still to come."
    elif master.as_of and master.as_of > today:
        said = (
            f"The master schedule is dated {blocks.day(master.as_of)}. These come first after it."
        )
    elif (first - today).days >= 7 * WEEKS_AHEAD:
        said = f"Nothing starts in the next {WEEKS_AHEAD} weeks. These come first."
    else:
        said = f"These begin in the next {WEEKS_AHEAD} weeks."
    row([said], partial(links.to, links.CALENDAR, "Departments' files"))
    start_table(week.coming)


if not cached.rows(Run) and not last_failure():
    selection.stop_for_a_first_plan(TITLE)
today = date.today()
week = cached.week(today)
blocks.heading(TITLE)
if week.master:
    selection.provenance(week.master)
    say_what_is_cut(week.master)
waiting = list(tasks(week, today))
things = listed([task.what for task in waiting])
blocks.lead(f"You have {things}." if waiting else "Nothing is waiting for you.")
for task in waiting:
    with st.container(border=True):
        st.header(task.what[0].upper() + task.what[1:], anchor=False)
        task.show()
if week.master:
    looking_ahead(week, week.master, today)
else:
    blocks.text("There is no master schedule until you publish a draft.")
    if not week.drafts:
        links.to(links.DATA, "Make a plan", primary=True)
