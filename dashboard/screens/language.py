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
from warehouse.reports.figures import by_year, dollars, number
from warehouse.reports.goals import stage_name
from warehouse.reports.results import Cuts
from warehouse.reports.savings_wording import Card, language_card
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
        dollars(cut.cut_dollars),
        f"{fewer}, with {counted(cut.students, 'student')} turned away",
    )


def headline(result: LanguageSavings, run: Run, cuts: Cuts) -> None:
    against: LanguageSavings | ComparedLanguage = result
    name = "manual"
    if result.manual_adjusted:  # the saving beside these cards is the estimate
        which = {"run_id": run.run_id, "language": result.language}
        against, name = cached.rows(ComparedLanguage, **which, adjusted=True)[0], "adjusted manual"

    def manual(value: float | None) -> str:
        return "no manual figure" if value is None else f"{name}: {number(value)}"

    following = result.model_following_year_staff
    blocks.cards(
        ("Staff by year", by_year(result.staff), "instructors on the payroll"),
        (
            "Instructor-years",
            number(result.model_instructor_years),
            manual(against.manual_instructor_years),
        ),
        cut_card(cuts.short[0]) if cuts.short else language_card(result),
        (
            f"FY{run.last_year + 1} staff if demand repeats",
            "Not known" if following is None else number(following),
            manual(against.manual_following_year_staff),
        ),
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
    language = selection.pick_language(list(by_name))
result = by_name[language]
which = {"run_id": run.run_id, "language": language}
weeks, years = cached.rows(WeekLoad, **which), cached.rows(Staffing, **which)
teams, starts = cached.rows(TeamSection, **which), cached.rows(ScheduledStart, **which)
stages = cached.rows(StageEnd, **which)
plans = list(dict.fromkeys(year.plan for year in years))

if result.explanation:
    blocks.callout(f"{language} has no plan in this run.", result.explanation, tone="warn")
else:
    with figures:
        headline(result, run, results.cuts.of(language))
    blocks.show(classes_not_taught(results.cuts.of(language)).without("Language"), scrolls=True)
    blocks.text(" ".join(what_it_rests_on([result], ON_A_PAGE)), quiet=True)
blocks.callout(*(note.note for note in results.notes if note.language == language))

if plans:
    st.header("Instructors in class and on the payroll", anchor=False)
    st.vega_lite_chart(spec=charts.weekly_load(weeks, run.synthetic), width="stretch")
    if "manual" in plans:
        about_manual = result.left_out and f"Left out of savings: {result.left_out}."
    elif result.manual_instructor_years is None:
        about_manual = (
            "There is no manual plan. Add a manual_schedule to the extract to see it here."
        )
    else:
        about_manual = "The manual plan is known only by its totals, so it has no line."
    about_bands = "Grey bands are weeks with no teaching."
    if len(plans) > 1 and any(week.held or week.away for week in weeks):
        about_bands += " Those held or away are drawn on top of the model's line alone."
    blocks.text(f"{about_bands} {about_manual or ''}", quiet=True)

    st.header("Turbulence, triple starts and downtime", anchor=False)
    side_by_side(years, result)
    st.header("The weeks that set each year's staff", anchor=False)
    peak_weeks(weeks, years)

    if waits := cached.rows(CourseWait, **which):
        st.header("The longest wait for a start", anchor=False)
        longest_waits(waits)

    st.header("Teaching teams and starts", anchor=False)
    plan = plans[0]
    if len(plans) > 1:
        plan = st.radio("Plan", plans, format_func=str.capitalize, horizontal=True)
    sections, out = of_plan(teams, plan), of_plan(cached.rows(TeamTimeOut, **which), plan)
    if sections or out:
        spec = charts.team_timetable(sections, out, of_plan(weeks, plan), run.synthetic)
        st.vega_lite_chart(spec=spec, width="stretch")
    else:
        blocks.text("No section is taught in these years.")
    blocks.show(tables.table_of(of_plan(starts, plan), STARTS), scrolls=True)

if carried := [row for row in cached.rows(CarriedSections, **which) if row.sections]:
    st.header(f"Carried over into FY{run.first_year}", anchor=False)
    blocks.show(tables.table_of(carried, CARRIED), scrolls=True)

if adjustments := [change for change in results.adjustments if change.language == language]:
    st.header("How the manual schedule was adjusted for the estimate", anchor=False)
    change_table((language, change) for change in adjustments)
if "manual" in plans:
    st.header("Rules that the manual plan breaks", anchor=False)
    findings = [row for row in results.findings if row.language == language]
    blocks.show(tables.findings(findings).without("Language"), scrolls=True)
    blocks.text("" if findings else "None. It keeps every rule and meets every requirement.")
if stages:
    st.header("How far each goal is proven", anchor=False)
    blocks.table(
        ("Goal", "Result"), ((stage_name(s.stage, result.goal), ENDINGS[s.status]) for s in stages)
    )
