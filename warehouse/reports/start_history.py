"""What a department's calendar must hold, and which of its earlier events must be cancelled."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from datetime import datetime

from model.names import find_name
from warehouse.database import Database
from warehouse.storage.runs import inputs_of, published_id
from warehouse.storage.start_identities import EarlierRuns
from warehouse.storage.start_identities import Starts as Starts
from warehouse.views.plans import LostStart


@dataclass(frozen=True)
class StartHistory:
    starts: Starts
    cancelled: Starts  # in a run that this one builds on, an earlier master schedule or a lost one
    issued_at: datetime  # when the run was last stored, published or restored
    revision: int  # rises with each of those


def start_history(db: Database, run_id: int, language: str) -> StartHistory:
    """A language that has no plan in the run has no starts, and all that it had are cancelled."""
    earlier, inputs = EarlierRuns(db, run_id), inputs_of(db, run_id)
    run, row = earlier.run, inputs.get(language)
    own_names = [language, *row.former_names] if row else [language]
    own = earlier.follow(own_names)
    starts = own.current if row and row.status == "planned" else {}

    def is_this_language(names: Sequence[str]) -> bool:
        return _share_a_name(names, own_names) and not _share_a_name(names, {*inputs} - {language})

    # Another run may know it by a name that this one does not, as after going back.
    ever = dict(own.ever)
    for names in filter(is_this_language, earlier.languages):
        if not {*names} <= {*own_names}:
            ever = earlier.follow(names).ever | ever
    for lost in db.rows(LostStart, synthetic=run.synthetic):
        if is_this_language(lost.names):
            ever.setdefault(lost.identity, lost)
    cancelled = {
        identity: start
        for identity, start in ever.items()
        if start.fiscal_year >= run.first_year and identity not in starts
    }
    return StartHistory(starts, cancelled, earlier.issue.issued_at, earlier.issue.sequence)


def dropped_languages(db: Database, run_id: int) -> list[str]:
    """Those that have events to cancel, and no plan in the run.

    A draft has not dropped a language that it only failed to plan, or was not asked to.
    """
    earlier, inputs = EarlierRuns(db, run_id), inputs_of(db, run_id).values()
    settled = [name for row in inputs for name in (row.language, *row.former_names)]
    if run_id == published_id(db):
        found = [row.language for row in inputs if row.status != "planned"]
    else:
        found = []
        settled += earlier.run.omitted_languages
    lost = [start.names for start in db.rows(LostStart, synthetic=earlier.run.synthetic)]
    for names in (*earlier.languages, *lost):
        if not _share_a_name(names, settled):
            found.append(names[0])
        settled += {*names} - {*settled}
    return sorted(name for name in found if start_history(db, run_id, name).cancelled)


def _share_a_name(names: Sequence[str], others: Collection[str]) -> bool:
    return any(find_name(name, others) for name in names)
