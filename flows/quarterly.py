"""The scheduled re-plan. It makes a draft for the scheduler to review, and never publishes."""

from contextlib import suppress
from datetime import date, datetime
from pathlib import Path
from typing import Any

from prefect.artifacts import create_markdown_artifact
from prefect.client.schemas.objects import State
from prefect.states import Completed, Failed

from flows.planning import ingest, solve_and_store
from flows.runtime.interruptions import QUARTERLY, QUARTERLY_HOOKS
from flows.runtime.osi_flow import flow
from model.faults import InputError
from model.settings import Settings
from warehouse.database import reading
from warehouse.errors import OperationError
from warehouse.follow_up import replan_request
from warehouse.home import inbox_folder
from warehouse.office.labels import label_run
from warehouse.office.quarterly_drafts import QuarterlyDrafts, series_of
from warehouse.reading.extract import read_extract
from warehouse.reports import wording as said
from warehouse.reports.cuts import cut_sentences, first_of_all
from warehouse.reports.figures import by_year, number
from warehouse.reports.markdown import escape
from warehouse.reports.results import RunResults, results_of
from warehouse.reports.run_names import SYNTHETIC_WARNING, describe_run
from warehouse.reports.savings_wording import leading_saving
from warehouse.request import is_under_way, plan_request
from warehouse.state.inbox import newest_extract, saved_at
from warehouse.storage.runs import published_id


@flow(name=QUARTERLY, **QUARTERLY_HOOKS)
def quarterly_flow(
    inbox: Path | None = None,
    as_of: date | None = None,
    max_age_days: int = 92,
    scenario: Settings | None = None,
    fresh_settings: bool = False,
) -> State[Any]:
    """Drafts a re-plan from the newest extract in the inbox, as of the day of the run."""
    inbox = inbox or inbox_folder()
    extract = newest_extract(inbox)
    if extract is None:
        return Failed(name="EmptyInbox", message=f"There is no extract in {inbox}. Put one there.")
    if (age := (datetime.now() - saved_at(extract)).days) > max_age_days:
        return _stale(f"The newest extract, {extract.name}, is {age} days old.", inbox)
    day = as_of or date.today()  # not the scheduled time, which a retried or late run keeps
    try:
        source = read_extract(extract)
        period = as_of or (day.year, (day.month - 1) // 3)
        series = series_of(source, period, scenario, fresh_settings)
        under_way = is_under_way(source, day, scenario)
        with reading() as db:
            drafts = QuarterlyDrafts(db, series, day, under_way)
            earlier, token, published = drafts.still_good(), drafts.next_token(), published_id(db)
            failed = drafts.failed()
        if earlier:
            return _ending(earlier, is_new=False)
        first_as_of = day if under_way else None
        request = ingest(
            lambda: (
                replan_request(source, day, scenario, fresh_settings)
                if published
                else plan_request(source, scenario, as_of=first_as_of)
            )
        )
    except InputError as error:
        return Failed(name="BadExtract", message=f"{extract.name} was not planned.\n{error}")
    problem = request.jobs[0].problem
    if problem.year_of(day) > problem.last_year:
        return _stale(f"{extract.name} ends with FY{problem.last_year}, before {day}.", inbox)

    run_id = solve_and_store(request, token)
    _archive(failed)
    return _ending(run_id, is_new=True)


def _archive(replaced: list[int]) -> None:
    """Retries then leave one draft in view. Tidying up must not fail a run that is stored."""
    for run_id in replaced:
        with suppress(InputError, OperationError):  # it has been published, or the file is busy
            label_run(str(run_id), "the quarterly flow", archived=True)


def _ending(run_id: int, is_new: bool) -> State[Any]:
    """An earlier draft ends as it did when it was new, or a retry would clear its warning."""
    with reading() as db:
        results = results_of(db, run_id)
    create_markdown_artifact(_summary(results), "osi-quarterly-draft", f"Draft run {run_id}")
    if missing := [row.language for row in results.savings_by_language if row.explanation]:
        message = f"Draft run {run_id} has no plan for {', '.join(missing)}. Its summary says why."
        return Failed(name="LanguageUnplanned", message=message)
    if not is_new:
        message = f"Run {run_id} is already the draft for this extract and date."
        return Completed(name="AlreadyDrafted", message=message)
    ready = f"Draft run {run_id} is ready to review. Nothing was published."
    return Completed(message=f"{first_of_all(results.cuts)} {ready}".strip())


def _stale(why: str, inbox: Path) -> State[Any]:
    return Failed(name="StaleExtract", message=f"{why} Put a current extract in {inbox}.")


def _summary(results: RunResults) -> str:
    languages = results.savings_by_language
    sentences = [
        SYNTHETIC_WARNING if results.run.synthetic else "",
        *cut_sentences(results.cuts),
        said.changes_sentence(results),
        *said.verdict_on_savings(results),
        *said.note_lines(results),
    ]
    table = ["| Language | Staff by year | Instructor-years | Saving |", "|---|---|--:|---|"] + [
        f"| {escape(row.language)} | {by_year(row.staff)} | {number(row.model_instructor_years)} "
        f"| {escape(leading_saving(row))} |"
        for row in languages
    ]
    heading = f"# {escape(describe_run(results.run))}"
    return "\n\n".join([heading, *(escape(text) for text in sentences if text), "\n".join(table)])
