"""The demo office's first year with OSI, played through the flows that a real office uses."""

from collections.abc import Callable
from datetime import date
from pathlib import Path

from flows.planning import plan_flow, replan_flow, what_if_flow
from flows.quarterly import quarterly_flow
from model.calendar import WEEK, CalendarRules
from model.extract import StartRow
from model.names import counted
from model.settings import DemandChange, LanguageSettings, Settings
from warehouse.database import reading
from warehouse.errors import OperationError
from warehouse.home import inbox_folder, osi_home
from warehouse.office.entries import Content, enter
from warehouse.office.publishing import publish
from warehouse.reports.days import day as in_words
from warehouse.samples import THESIS
from warehouse.samples.office import KEPT_ON, NEWS, Payroll, SampleOffice
from warehouse.store import current_user
from warehouse.views.history import Run
from warehouse.views.plans import ScheduledStart, Staffing

CALENDAR = CalendarRules()


def play_the_year(today: date, tell: Callable[[str], None]) -> None:
    """Fills an empty home. The runs are as of their days in the story, but are made now."""
    year = CALENDAR.fiscal_year(today)
    office = SampleOffice(year)

    tell("Planning the thesis's real data, as a draft.")
    plan_flow(THESIS)

    tell(f"Publishing the synthetic office's first plan, from FY{year - 1}.")
    first = plan_flow(office.write_first_extract(_extract_folder(year - 1)))
    publish(str(first), current_user(), f"FY{year - 1}: the first plan")

    tell(f"Rolling it to FY{year}, which closes FY{year - 1} in the ledger.")
    paid = {key: n + KEPT_ON.get(key[0], 0) for key, n in _staff(first, year - 1).items()}
    october = office.write_extract(_extract_folder(year), paid)
    master = replan_flow(october, CALENDAR.first_day(year))
    publish(str(master), current_user(), f"FY{year}: October's re-plan")

    tell("Answering two what-ifs.")
    what_if_flow(_surge(year + 1), master, today)
    what_if_flow(_smaller_classes(), master, today)

    tell("Recording a late class, and drafting the quarterly re-plan.")
    _record_a_late_class([*_starts(first, year - 1), *_starts(master, year)], today)
    arrived = inbox_folder() / f"synthetic-office-{today}"
    SampleOffice(year, NEWS).write_extract(arrived, {**paid, **_staff(master, year)})
    ending = quarterly_flow(as_of=today, return_state=True)
    if not ending.is_completed():
        raise OperationError(f"The demo's quarterly re-plan failed. {ending.message}")
    _require_every_plan()


def _extract_folder(year: int) -> Path:
    return osi_home() / "extracts" / f"synthetic-office-FY{year}"


def _staff(run_id: int, year: int) -> Payroll:
    with reading() as db:
        rows = db.rows(Staffing, run_id=run_id, plan="model", fiscal_year=year)
    return {(row.language, year): row.instructors for row in rows}


def _starts(run_id: int, year: int) -> list[ScheduledStart]:
    with reading() as db:
        return db.rows(ScheduledStart, run_id=run_id, plan="model", fiscal_year=year)


def _surge(year: int) -> Settings:
    surge = tuple(
        DemandChange(language="Korean", course="Korean Basic", fiscal_year=each, students=100)
        for each in (year, year + 1)
    )
    return Settings(name=f"Korean Basic surges to 100 students from FY{year}", demand=surge)


def _smaller_classes() -> Settings:
    smaller = LanguageSettings(section_size=8)
    return Settings(name="Classes of 8 in Spanish", languages={"Spanish": smaller})


def _record_a_late_class(starts: list[ScheduledStart], today: date) -> None:
    """The latest start that can have begun a week late, entered as the Office page would."""
    taken = {(start.course, start.start_date) for start in starts}

    def can_have_slipped(start: ScheduledStart) -> bool:
        began = start.start_date + WEEK
        is_open = CALENDAR.is_teaching(began) and not CALENDAR.in_no_start_season(began)
        return began < today and is_open and (start.course, began) not in taken

    late = max(filter(can_have_slipped, starts), key=lambda s: (s.start_date, s.course))
    published, began = late.start_date, late.start_date + WEEK
    rows = (
        StartRow(late.language, late.course, began, late.sections),
        StartRow(late.language, late.course, published, 0),
    )
    sentence = (
        f"{late.language}: {late.course}: {counted(late.sections, 'section')} began in the week "
        f"of {in_words(began)}, not {in_words(published)}"
    )
    enter(sentence, Content(starts=rows), current_user())


def _require_every_plan() -> None:
    """A worker may have died, and the demo would then tell another story than it says."""
    with reading() as db:
        short = [run for run in db.rows(Run) if not run.plans_every_language]
    if short:
        raise OperationError(f"A language has no plan in the demo's run {short[0].run_id}.")
