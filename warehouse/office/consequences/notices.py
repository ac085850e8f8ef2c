"""The starts of which people would get short notice."""

from collections.abc import Iterator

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
