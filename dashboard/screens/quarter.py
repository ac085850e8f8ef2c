"""Calendar: what starts next, each department's hand-out, and a quarter's classes."""

from collections.abc import Sequence
from datetime import date
from functools import partial

import streamlit as st

from dashboard.charts.leadership import quarter_by_week
from dashboard.common import blocks, cached, selection
from model.names import counted, find_name
from warehouse.database import reading
from warehouse.export.folder import zipped
from warehouse.reports.coming import (
    coming_from,
    next_start_sentence,
    opening_quarter,
    still_to_start,
)
from warehouse.reports.figures import number
from warehouse.reports.quarters import Cohort, Quarter, RunCalendar
from warehouse.views.history import Run
from warehouse.views.plans import ScheduledStart

EVERY_LANGUAGE = ""


def picker(name: str, options: dict[str, str], usual: str) -> str:
    """The choice lives in the address, so the view can be sent to someone."""
    wanted, key = st.query_params.get(name), f"calendar_{name}"
    found = find_name(wanted, options) if wanted else None
    if wanted and not found:
        blocks.callout(f"This run has no {name} '{wanted}' to show.", tone="warn")
    st.session_state[key] = found or usual
    return st.selectbox(
        name.capitalize(),
        options,
        format_func=options.__getitem__,
        key=key,
        on_change=lambda: st.query_params.update({name: st.session_state[key]}),
    )


def pick_quarter(quarters: list[Quarter], usual: Quarter) -> Quarter:
    labels = {
        q.name: f"FY{q.fiscal_year} Q{q.number}: {blocks.day(q.first_day)} to "
        f"{blocks.day(q.last_day)}"
        for q in quarters
    }
    chosen = picker("quarter", labels, usual.name)
    return next(quarter for quarter in quarters if quarter.name == chosen)


def tally(label: str, cohorts: list[Cohort]) -> tuple[str, str, str]:
    names = {cohort.language for cohort in cohorts}
    languages = counted(len(names), "language") if len(names) != 1 else min(names)
    return label, number(sum(c.sections for c in cohorts)), f"in {languages}" if names else ""


def listing(title: str, headers: tuple[str, str], rows: Sequence[Sequence[object]]) -> None:
    st.subheader(title, anchor=False)
    blocks.table((headers[0], "Language", "Course", "Sections>", headers[1]), rows, scrolls=True)
    blocks.text("" if rows else "None in this quarter.")


def show_quarter(cohorts: list[Cohort], quarter: Quarter, run: Run) -> None:
    starting = [c for c in cohorts if c.start_date and c.start_date in quarter]
    starting.sort(key=lambda c: (c.start_date, c.language, c.course))
    graduating = [c for c in cohorts if c.end_date in quarter]
    graduating.sort(key=lambda c: (c.end_date, c.language, c.course or ""))
    if quarter.fiscal_year > run.last_year:
        blocks.callout(
            f"This plan ends with FY{run.last_year}. Later starts are not planned yet, so this "
            "quarter shows only the graduations of classes that began by then."
        )
        blocks.cards(tally("Sections graduating", graduating))
    else:
        blocks.cards(tally("Sections starting", starting), tally("Sections graduating", graduating))
    if starting or graduating:
        about = "Sections starting and graduating each week, which the tables below list."
        blocks.chart(quarter_by_week(cohorts, quarter, run.synthetic), about)
    left, right = st.columns(2, gap="large")
    with left:
        starts = [(c.first_day, c.language, c.course, c.sections, c.last_day) for c in starting]
        listing("Starts", ("First day", "Last day"), starts)
    with right:
        earlier = f"before FY{run.first_year}"
        rows = [
            (c.last_day, c.language, c.course or "Carry-over", c.sections, c.first_day or earlier)
            for c in graduating
        ]
        listing("Graduations", ("Last day", "First day"), rows)
    blocks.text("A class's first and last day are working days.", quiet=True)


def hand_out_files(run_id: int, language: str) -> bytes:
    from warehouse.export.department import hand_out

    with reading() as db:
        return zipped(hand_out(db, run_id, language))


def all_files(run_id: int, language: str) -> bytes:
    from warehouse.export.department import department_files

    with reading() as db:
        return zipped(department_files(db, run_id, language))


def calendar_file(run_id: int, language: str, cancelled: bool) -> bytes:
    from warehouse.export.calendar_file import CALENDAR_NAME, CANCELLED_NAME, calendar_files

    with reading() as db:
        return calendar_files(db, run_id, language)[CANCELLED_NAME if cancelled else CALENDAR_NAME]


def file_stem(run: Run, language: str) -> str:
    name = "".join(c if c.isalnum() else "-" for c in language)[:60]
    state = "" if run.state == "published" else f"-{run.state}"
    return f"osi-run-{run.run_id}-{name}{state}{'-synthetic' if run.synthetic else ''}"


def say_if_not_the_master(run: Run) -> None:
    if run.state == "published":
        return
    master = cached.published_run()
    what = "a draft" if run.state == "draft" else "a superseded schedule"
    instead = f"The master schedule is run {master.run_id}." if master else "None is published yet."
    blocks.callout(f"These files are of {what}, not the master schedule. {instead}", tone="warn")


def offer_cancellations(label: str, run: Run, language: str) -> None:
    content = partial(calendar_file, run.run_id, language, cancelled=True)
    name = f"{file_stem(run, language)}-cancelled.ics"
    st.download_button(label, content, name, on_click="ignore")


def offer_hand_out(run: Run, languages: list[str], filtered: str) -> None:
    say_if_not_the_master(run)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        language = filtered or st.selectbox("Department", languages, width=260)
        st.download_button(
            "Download its hand-out",
            partial(hand_out_files, run.run_id, language),
            f"{file_stem(run, language)}-hand-out.zip",
            on_click="ignore",
            type="primary",
        )
    blocks.text(
        f"The hand-out for {language} has a cover note of its changes, its schedule and its "
        "calendar.",
        quiet=True,
    )
    with st.expander("Other files"):
        offer_other_files(run, language)


def offer_other_files(run: Run, language: str) -> None:
    stem = file_stem(run, language)
    with st.container(horizontal=True):
        files = partial(all_files, run.run_id, language)
        st.download_button("Download all its files", files, f"{stem}.zip", on_click="ignore")
        starts = cached.rows(ScheduledStart, run_id=run.run_id, language=language, plan="model")
        if starts:
            events = partial(calendar_file, run.run_id, language, cancelled=False)
            st.download_button("Download its calendar", events, f"{stem}.ics", on_click="ignore")
        if cancelled := cached.cancelled_starts(run.run_id, language):
            offer_cancellations("Download its cancellations", run, language)
    on_the_calendar = (
        "Import a newer calendar into the same place as the last, and moved starts update their "
        "events."
    )
    if run.state != "published":
        on_the_calendar = "Import its calendar apart from that of the master schedule."
    if not starts:
        on_the_calendar = "It has no starts in this run, so it has no calendar."
    lacking = (
        f"Earlier plans had {counted(cancelled, 'start')} that this one lacks. Anyone who imported "
        "one of them should import the cancellations too."
    )
    blocks.text(
        f"The files cover all the plan's years, for {language} alone. {on_the_calendar}",
        lacking if cancelled else "",
        quiet=True,
    )


def cancel_a_language(run: Run, dropped: list[str]) -> None:
    st.header("Languages that are no longer planned", anchor=False)
    say_if_not_the_master(run)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        language = st.selectbox("Language to cancel", dropped, width=260)
        offer_cancellations("Download the cancellations", run, language)
    cancelled = counted(cached.cancelled_starts(run.run_id, language), "start")
    blocks.text(
        f"Earlier plans had {cancelled} of {language}, and this run has no plan for it. If those "
        "classes are off, anyone who imported its calendar should import the cancellations.",
        quiet=True,
    )


def show_calendar(run: Run, calendar: RunCalendar) -> None:
    top = st.container()  # filled once the language, which is chosen below it, is known
    st.header("Quarter by quarter", anchor=False)
    left, right = st.columns(2)
    with right:
        names = {EVERY_LANGUAGE: "All languages", **{name: name for name in calendar.languages}}
        language = picker("language", names, EVERY_LANGUAGE)
    cohorts = [c for c in calendar.cohorts if language in (EVERY_LANGUAGE, c.language)]
    since = coming_from(run, date.today())
    coming = still_to_start(cohorts, since)
    with top:
        blocks.lead(next_start_sentence(coming, since, language))
        offer_hand_out(run, calendar.languages, language)
    with left:
        usual = opening_quarter(calendar.quarters, coming, since)
        quarter = pick_quarter(calendar.quarters, usual)
    show_quarter(cohorts, quarter, run)


run = selection.title_and_run("Calendar", follows_the_master=True)
calendar = cached.calendar(run.run_id)
if unplanned := [*calendar.unplanned, *run.omitted_languages]:
    blocks.callout(f"This run has no plan for {', '.join(unplanned)}.", tone="warn")
if calendar.languages:
    show_calendar(run, calendar)
if dropped := cached.dropped(run.run_id):
    cancel_a_language(run, dropped)
