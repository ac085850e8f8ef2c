"""What would come sooner than people expect: starts at short notice, and the close of a year."""

from collections.abc import Iterator
from datetime import date

from model.names import counted
from warehouse.database import Database
from warehouse.office.consequences.run_contents import RunContents
from warehouse.views.plans import ListedChange


def starts_at_short_notice(
    db: Database, run: RunContents, master: RunContents | None
) -> Iterator[str]:
    """Those of the run, and of the drafts that it builds on, which it still has."""
    drafts = [r for r in run.lineage if not (master and master.builds_on(r.run_id))]
    flagged = {
        (change.language, change.course, change.fiscal_year, change.to_date)
        for draft in drafts
        for change in db.rows(ListedChange, run_id=draft.run_id, short_notice=True)
    }
    for language, course, year, monday in sorted(flagged):
        if sections := run.sections(language, course, year, monday):
            yield (
                f"{language}: {course} starts {counted(sections, 'section')} on {monday} at short "
                "notice, since there is no plan otherwise. Tell those who teach and attend it."
            )


def year_closed_early(run: RunContents, master: RunContents | None, today: date) -> Iterator[str]:
    if not (run.as_of and master):
        return
    year_of = next(iter(run.problems.values())).year_of
    this_year = year_of(today)
    was_open = this_year in master.years and year_of(master.as_of or today) <= this_year
    if was_open and year_of(run.as_of) > this_year:
        yield (
            f"{run.title} is dated {run.as_of}, so publishing it closes FY{this_year}, which is "
            "not over yet. Every start before that date then counts as having begun."
        )
