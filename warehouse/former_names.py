"""Names that a language has had, in the stored runs."""

from collections.abc import Iterator, Sequence

from model.names import find_name
from warehouse.database import Database
from warehouse.request import known_languages
from warehouse.storage import runs
from warehouse.views.history import Publication, RunRecord


def language_meant(db: Database, run_id: int, name: str, known: Sequence[str]) -> str:
    """The one of `known` that has or had this name, in the run or in any master schedule."""
    if found := find_name(name, known):
        return found
    published = sorted(db.rows(Publication), key=lambda each: -each.publication_id)
    for each in dict.fromkeys((run_id, *(publication.run_id for publication in published))):
        for names in _names_of_each_language(db, each):
            found = next(filter(None, (find_name(other, known) for other in names)), None)
            if found and find_name(name, names):
                return found
    return known_languages([name], known)[0]


def _names_of_each_language(db: Database, run_id: int) -> Iterator[list[str]]:
    renamed = db.one(RunRecord, run_id=run_id).settings_to_build_on.renamed
    for language, row in runs.inputs_of(db, run_id).items():
        written = [old for old, new in renamed.items() if new and find_name(new, [language])]
        yield [language, *row.former_names, *written]
