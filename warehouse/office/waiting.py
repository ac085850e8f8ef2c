"""The entries that wait, under the names that today's master schedule uses.

An entry keeps the names of the master schedule on which it was made. Publishing an earlier run
again can bring older names back.
"""

from dataclasses import replace
from typing import Any

from warehouse.database import Database
from warehouse.office.consequences.run_contents import Aliases, RunContents, stored_contents
from warehouse.office.entries import Content, content_of, master_when_made, with_content
from warehouse.views.history import OfficeEntry


def waiting_entries(db: Database, master_id: int) -> list[OfficeEntry]:
    entries = db.rows(OfficeEntry, state="waiting")
    others = {master_when_made(db, entry) for entry in entries} - {master_id}
    if not (earlier := [stored_contents(db, run_id) for run_id in others if run_id]):
        return entries
    master = stored_contents(db, master_id)
    aliases = Aliases(master, *earlier)
    return [with_content(e, _as_named_in(master, aliases, content_of(e))) for e in entries]


def _as_named_in(master: RunContents, aliases: Aliases, content: Content) -> Content:
    def named(row: Any) -> Any:
        if not row.language:
            return row
        language, course = aliases.course(row.language, row.course or "", master)
        return replace(row, language=language, course=course or None)

    def with_its_courses(language: str, rules: dict[str, Any]) -> dict[str, Any]:
        courses = {
            aliases.course(language, name, master)[1]: own
            for name, own in rules.get("courses", {}).items()
        }
        return rules | ({"courses": courses} if courses else {})

    languages = {
        aliases.language(name, master): with_its_courses(name, rules)
        for name, rules in content.settings.get("languages", {}).items()
    }
    return Content(
        starts=tuple(map(named, content.starts)),
        settings=content.settings | ({"languages": languages} if languages else {}),
        lifted=tuple(map(named, content.lifted)),
    )
