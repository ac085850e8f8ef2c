"""What a re-plan with no new file reads in its place: the master schedule's stored extract."""

import tempfile
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date
from pathlib import Path

from model.names import listed
from model.prepare.inheriting import Layers
from model.prepare.old_extract import (
    on_the_years,
    renames_in,
    with_published_demand,
    without_old_staff,
)
from model.prepare.overlay import overlay
from model.prepare.published import PublishedPlan
from model.prepare.renaming import named
from model.settings import Settings
from warehouse.office.entries import without_corrected_rows
from warehouse.reading.extract import review_extract
from warehouse.reading.loaded import LoadedExtract
from warehouse.views.history import OfficeEntry, RunRecord


@dataclass(frozen=True)
class ReplanInput:
    source: LoadedExtract
    decided: Layers  # what the re-plan inherits
    scenario: Settings | None
    omitted_languages: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()


def same_extract(
    given: ReplanInput,
    master: RunRecord,
    plans: Mapping[str, PublishedPlan],
    entries: Sequence[OfficeEntry],
    as_of: date,
    fresh_settings: bool,
) -> ReplanInput:
    """`given` has the extract as it is stored, and `plans` are those that were made from it."""
    source, decided = given.source, given.decided
    renames = renames_in(master.settings_to_build_on, source.extract.languages)
    if fresh_settings:
        source = replace(source, settings=_as_its_files_say(source))
    scenario, notes = with_published_demand(decided, source.extract, given.scenario)
    scenario = overlay(renames, scenario)
    # The scenario now has the changes to demand, so they are not left to be inherited as well.
    decided = replace(decided, whole=decided.whole.model_copy(update={"demand": ()}))

    settings = overlay(overlay(source.settings, decided.whole), scenario)
    today = named(source.extract, settings)
    notes += on_the_years(today, settings, as_of)
    extract, on_staff = without_old_staff(source.extract, today.names, plans, as_of)
    extract, on_starts = without_corrected_rows(extract, today.names, entries)
    notes += [*on_staff, *on_starts]
    if given.omitted_languages:
        notes.append(
            f"This re-plan leaves out {listed(given.omitted_languages)}, as the master schedule "
            "does. To plan every language, re-plan with an extract."
        )
    source = replace(source, extract=extract)
    return ReplanInput(source, decided, scenario, given.omitted_languages, tuple(notes))


def _as_its_files_say(source: LoadedExtract) -> Settings:
    """A re-plan stores its extract's settings together with those of the extracts before it."""
    with tempfile.TemporaryDirectory() as folder:
        for name, content in source.files.items():
            Path(folder, Path(name).name).write_bytes(content)
        return review_extract(Path(folder)).settings
