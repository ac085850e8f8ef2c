"""What departments may have imported from a warehouse that a restore replaces."""

from dataclasses import asdict, dataclass

from warehouse.database import Database
from warehouse.storage.calendar_issues import issue_again
from warehouse.storage.start_identities import EarlierRuns
from warehouse.views.history import Publication
from warehouse.views.plans import LostStart


@dataclass(frozen=True)
class HandedOut:
    sequence: int  # the highest
    starts: dict[str, LostStart]  # by identity


def handed_out(db: Database) -> HandedOut:
    """The events of every master schedule, and those that earlier restores left behind."""
    starts = {start.identity: start for start in db.rows(LostStart)}
    publications = sorted(db.rows(Publication), key=lambda each: each.publication_id)
    last_masters = {each.synthetic: each.run_id for each in publications}
    for synthetic, run_id in last_masters.items():
        earlier = EarlierRuns(db, run_id)
        for names in reversed(earlier.languages):  # so that the newest names hold
            for identity, start in earlier.follow(names).ever.items():
                starts[identity] = LostStart(
                    **asdict(start), identity=identity, synthetic=synthetic, names=names
                )
    return HandedOut(db.highest("calendar_issues", "sequence"), starts)


def overrule(db: Database, lost: HandedOut | None) -> None:
    """Makes a restored warehouse's calendars win, and notes the events that they must cancel."""
    issue_again(db, lost.sequence if lost else None)
    if lost and lost.starts:
        known = handed_out(db).starts
        only_lost = [start for start in lost.starts.values() if start.identity not in known]
        db.insert("lost_starts", [asdict(start) for start in only_lost])
