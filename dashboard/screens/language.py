"""Language: one language's load, teams and starts, model beside manual."""

from itertools import groupby
from typing import TypeVar

import streamlit as st

from dashboard.charts import language as charts
from dashboard.common import blocks, cached, selection
from dashboard.common.comparing import change_table
from model.names import counted
from warehouse.reports import tables
from warehouse.reports.cuts import classes_not_taught
from warehouse.reports.figures import by_year, number, round_dollars
from warehouse.reports.goals import stage_name
from warehouse.reports.results import Cuts
from warehouse.reports.run_names import horizon
from warehouse.reports.savings_wording import Card, saving_card
from warehouse.reports.time_in_class import ON_A_PAGE, what_it_rests_on
from warehouse.views.cuts import CutLanguage
from warehouse.views.history import Run
from warehouse.views.plans import (
    CarriedSections,
    CourseWait,
    ScheduledStart,
    Staffing,
    StageEnd,
    TeamSection,
    TeamTimeOut,
    WeekLoad,
)
from warehouse.views.savings import ComparedLanguage, LanguageSavings

PLANS = {"model": "This plan", "manual": "The manual plan"}
ABOUT_THE_CHART = (
    "The thick line is the payroll, and the thin one those in class. The shade between them is "
    "time that is paid and not taught. Grey bands are weeks with no teaching."
)
ENDINGS = {
    "optimal": "Proven best",
    "within_gap": "Very near the best, not proven",
    "work_limit": "Best found with the effort allowed, not proven",
    "time_limit": "Best found before time ran out, not proven",
}
YEARLY: tables.Columns[Staffing] = {
    "Staff": lambda year: year.instructors,
    "Turbulence (hired + let go)": lambda year: year.turbulence,
    "Triple starts": lambda year: year.triple_starts,
    "Downtime (instructor-weeks)": lambda year: year.downtime_weeks,
    "Time in class": lambda year: None if year.utilisation is None else f"{year.utilisation:.0%}",
    "Back-to-back pairs": lambda year: year.pairs,
    "Carried into next year (instructor-weeks)": lambda year: year.carried_out_weeks,
}
STARTS: tables.Columns[ScheduledStart] = {
    "Course": lambda start: start.course,
    "Year": lambda start: f"FY{start.fiscal_year}",
    "Starts": lambda start: start.start_date,
    "Ends": lambda start: start.end_date,
    "Sections>": lambda start: start.sections,
    "Already started": lambda start: "yes" if start.already_started else "",
}
CARRIED: tables.Columns[CarriedSections] = {
    "Course": lambda row: row.course or "not known",
    "Started": lambda row: row.start_date or "not known",
    "Sections>": lambda row: row.sections,
    "Weeks left>": lambda row: row.weeks_remaining,
    "Team>": lambda row: row.team_size,
}
OfPlan = TypeVar("OfPlan", Staffing, WeekLoad, TeamSection, TeamTimeOut, ScheduledStart)


def of_plan(rows: list[OfPlan], plan: str) -> list[OfPlan]:
    return [row for row in rows if row.plan == plan]


def longest_waits(waits: list[CourseWait]) -> None:
    by_course: dict[str, dict[str, CourseWait]] = {}
    for wait in waits:
        by_course.setdefault(wait.course, {})[wait.plan] = wait
    plans = "model", "manual"
    headers = [f"Between two starts, {plan}>" for plan in plans]
    headers += [f"With the plan's two ends, {plan}>" for plan in plans]
    rows = []
    for course, own in by_course.items():
        between = (own[plan].longest_between_starts if plan in own else None for plan in plans)
        with_ends = (own[plan].longest_wait_weeks if plan in own else None for plan in plans)
        rows.append((course, *between, *with_ends))
    blocks.table(("Course", *headers), rows)
    blocks.text(
        "In teaching weeks. A limit on the wait holds for the second figure, which also counts "
        "the weeks before the first start and after the last. Years with no demand do not count.",
        quiet=True,
    )


def cut_card(cut: CutLanguage) -> Card:
    fewer = f"{number(cut.cut_instructor_years)} instructor-years"
    return (
        "Payroll cut",
        round_dollars(cut.cut_dollars),
        f"{fewer}, with {counted(cut.students, 'student')} turned away",
    )


def headline(result: LanguageSavings, run: Run, cuts: Cuts) -> None:
    which = {"run_id": run.run_id, "language": result.language}
    kind = "saved" if result.leading_kind == "saved" else run.leading_kind
    compared = cached.rows(ComparedLanguage, **which, kind=kind) if result.leading_kind else []
    against = "no manual figure"
    if compared:
        name = "adjusted manual plan" if compared[0].adjusted else "manual plan"
        against = f"the {name} needs {number(compared[0].manual_instructor_years)}"
    if cuts.short:
        saving = cut_card(cuts.short[0])
    elif compared:
        saving = saving_card(compared[0], run)
    else:
        saving = "Saved", "Not known", result.left_out or ""
    blocks.cards(
        ("Staff by year", by_year(result.staff), f"instructors, in {horizon(run)}"),
        ("Instructor-years", number(result.model_instructor_years), against),
        saving,
    )


def side_by_side(years: list[Staffing], result: LanguageSavings) -> None:
    def shown(value: object) -> object:
        return "unknown" if value is None else value

    ordered = sorted(years, key=lambda row: row.fiscal_year)
    blocks.table(
        ("Measure", *(f"FY{row.fiscal_year} {row.plan}>" for row in ordered)),
        (
            (label, *(shown(figure(row)) for row in ordered))
            for label, figure in YEARLY.items()
            if label != "Back-to-back pairs" or any(row.pairs for row in ordered)
        ),
    )
    triples = result.manual_first_year_triple_starts
    if triples is not None and not of_plan(years, "manual"):
        blocks.text(f"The manual plan has {triples} triple starts in its first year.", quiet=True)


def peak_weeks(weeks: list[WeekLoad], years: list[Staffing]) -> None:
    def weeks_of(year: Staffing) -> list[WeekLoad]:
        return [w for w in of_plan(weeks, year.plan) if w.fiscal_year == year.fiscal_year]

    def most_taken(year: Staffing) -> int:
        return max((w.in_class or 0) + (w.held or 0) + (w.away or 0) for w in weeks_of(year))

    def spans(year: Staffing) -> str:
        if year.needed_instructors > most_taken(year):
            weeks_out = counted(year.weeks_out_of_class, "week")
            return (
                f"None. It takes {year.needed_instructors} to give each {weeks_out} out of class."
            )
        runs = groupby(weeks_of(year), lambda week: week.is_peak)
        peaks = [list(run) for is_peak, run in runs if is_peak]
        return "; ".join(
            " to ".join(dict.fromkeys(blocks.day(week.monday) for week in (run[0], run[-1])))
            for run in peaks
        )

    columns: tables.Columns[Staffing] = {
        "Year": lambda year: f"FY{year.fiscal_year}",
        "Plan": lambda year: year.plan,
        "On the payroll>": lambda year: year.instructors,
        "Most in class>": lambda year: year.peak_instructors,
        "With those held or away>": most_taken,
        "In the weeks of": spans,
    }
    table = tables.table_of(sorted(years, key=lambda year: year.fiscal_year), columns)
    is_anyone_out = any(week.held or week.away for week in weeks)
    blocks.show(table if is_anyone_out else table.without("With those held or away>"))


run = selection.title_and_run("Language")
results = cached.run_results(run.run_id)
by_name = {row.language: row for row in results.savings_by_language}
picker, figures = st.columns([1, 4.6], vertical_alignment="center")
with picker:
    language = selection.pick_language(list(by_name), run)
result = by_name[language]
which = {"run_id": run.run_id, "language": language}
weeks, years = cached.rows(WeekLoad, **which), cached.rows(Staffing, **which)
teams, starts = cached.rows(TeamSection, **which), cached.rows(ScheduledStart, **which)
stages = cached.rows(StageEnd, **which)
plans = list(dict.fromkeys(year.plan for year in years))

if result.explanation:
    blocks.warnings(f"{language} has no plan in this run.", result.explanation)
else:
    with figures:
        headline(result, run, results.cuts.of(language))
    blocks.show(classes_not_taught(results.cuts.of(language)).without("Language"), scrolls=True)
notes = [note for note in results.notes if note.language == language]
blocks.warnings(*(note.note for note in notes if note.is_warning))

if plans:
    for plan, column in zip(plans, st.columns(len(plans), gap="medium"), strict=True):
        with column:
            st.header(PLANS[plan], anchor=False)
            staff = by_year([year.instructors for year in of_plan(years, plan)])
            about = f"Instructors in class each week, under a payroll of {staff}."
            blocks.chart(charts.weekly_load(weeks, run.synthetic, plan), about)
    if "manual" in plans:
        about_manual = "The dashed line is the manual plan's payroll."
        if result.manual_adjusted:
            about_manual += " That plan is drawn as it was written, before it was adjusted."
        elif result.left_out:
            about_manual += f" It is left out of savings: {result.left_out}."
    elif result.manual_instructor_years is None:
        about_manual = "There is no manual plan. Add your own schedule to the extract to see it."
    else:
        about_manual = "The manual plan is known only by its totals, so it has no chart."
    blocks.text(f"{ABOUT_THE_CHART} {about_manual}", quiet=True)

    with st.expander("Teaching teams and starts"):
        plan = plans[0]
        if len(plans) > 1:
            plan = st.radio("Plan", plans, format_func=PLANS.__getitem__, horizontal=True)
        sections, out = of_plan(teams, plan), of_plan(cached.rows(TeamTimeOut, **which), plan)
        if sections or out:
            spec = charts.team_timetable(sections, out, of_plan(weeks, plan), run.synthetic)
            blocks.chart(spec, "Each team's sections over time. The table below lists the starts.")
        else:
            blocks.text("No section is taught in these years.")
        blocks.show(tables.table_of(of_plan(starts, plan), STARTS), scrolls=True)
        if carried := [row for row in cached.rows(CarriedSections, **which) if row.sections]:
            st.header(f"Carried over into FY{run.first_year}", anchor=False)
            blocks.show(tables.table_of(carried, CARRIED), scrolls=True)

    with st.expander("Turbulence, downtime, peak weeks and waits"):
        side_by_side(years, result)
        blocks.text(" ".join(what_it_rests_on([result], ON_A_PAGE)), quiet=True)
        st.header("The weeks that set each year's staff", anchor=False)
        peak_weeks(weeks, years)
        if waits := cached.rows(CourseWait, **which):
            st.header("The longest wait for a start", anchor=False)
            longest_waits(waits)

adjustments = [change for change in results.adjustments if change.language == language]
if adjustments or "manual" in plans:
    with st.expander("The manual plan's faults and adjustments"):
        if "manual" in plans:
            findings = [row for row in results.findings if row.language == language]
            blocks.show(tables.findings(findings).without("Language"), scrolls=True)
            blocks.text("" if findings else "It keeps every rule and meets every requirement.")
        if adjustments:
            st.header("How it was adjusted for the estimate", anchor=False)
            change_table((language, change) for change in adjustments)
if stages or notes:
    with st.expander("Notes, and how far each goal is proven"):
        blocks.messages(*(note.note for note in notes if not note.is_warning))
        proofs = ((stage_name(s.stage, result.goal), ENDINGS[s.status]) for s in stages)
        blocks.table(("Goal", "Result"), proofs)
