"""The office demo's homes: which to open again, which to delete and which to leave alone.

Each has a note that the demo made it, with a digest of the files that the demo left there.
"""

import hashlib
import json
import os
import shutil
from contextlib import suppress
from dataclasses import dataclass
from datetime import date
from itertools import count
from pathlib import Path
from typing import Self

import psutil
from platformdirs import user_data_path

NOTE = "made-by-osi-demo.json"
# Only looking at the dashboard changes these, and they hold nobody's work.
_HOUSEKEEPING = {NOTE, "logs", "prefect", "standby"}
# A demo that is stopped half-way has no digest yet, and leaves no more than these.
_WHILE_IT_IS_MADE = ("warehouse.", "extracts", "inbox", "pending", "quarterly-failure.")


def demos_folder() -> Path:
    """Beside OSI's usual home, and never inside it."""
    return user_data_path("osi-demo", appauthor=False).resolve()


@dataclass(frozen=True)
class DemoHome:
    folder: Path
    day: date
    digest: str | None  # none until it is finished

    @classmethod
    def create(cls, day: date) -> Self:
        names = (f"{day}-{n}" if n > 1 else str(day) for n in count(1))
        folder = next(f for name in names if not os.path.lexists(f := demos_folder() / name))
        folder.mkdir()
        home = cls(folder, day, None)
        home._write_note(None)
        return home

    @classmethod
    def at(cls, folder: Path) -> Self | None:
        """None unless the demo made this very folder. A copy or a link is somebody else's."""
        with suppress(OSError, ValueError, KeyError, TypeError):
            note = json.loads((folder / NOTE).read_text(encoding="utf-8"))
            if note["folder"] == str(folder) and not folder.is_symlink():
                return cls(folder, date.fromisoformat(note["day"]), note["digest"])
        return None

    def finish(self) -> None:
        self._write_note(self._digest_now())

    def _write_note(self, digest: str | None) -> None:
        note = {"folder": str(self.folder), "day": str(self.day), "digest": digest}
        (self.folder / NOTE).write_text(json.dumps(note), encoding="utf-8")

    def _contents(self) -> list[Path]:
        return [entry for entry in self.folder.iterdir() if entry.name not in _HOUSEKEEPING]

    def _digest_now(self) -> str:
        digest = hashlib.sha256()
        for entry in sorted(self._contents()):
            for file in filter(Path.is_file, [entry, *sorted(entry.rglob("*"))]):
                digest.update(os.fsencode(file.relative_to(self.folder)))
                digest.update(hashlib.sha256(file.read_bytes()).digest())
        return digest.hexdigest()

    def was_worked_in(self) -> bool:
        try:
            if self.digest is None:
                return not all(e.name.startswith(_WHILE_IT_IS_MADE) for e in self._contents())
            return self._digest_now() != self.digest
        except OSError:  # what cannot be read cannot be shown to be the demo's
            return True


@dataclass(frozen=True)
class EarlierDemos:
    ready: DemoHome | None  # made for this day, and still as it was made
    worked_in: list[Path]


def tidy_up(day: date, users_home: Path | None) -> EarlierDemos:
    """Deletes the homes that are out of date or unfinished, unless somebody has used them.

    Call it under the lock that is held while a home is made.
    """
    ready, worked_in, open_homes = None, [], _homes_in_use()
    for home in filter(None, map(DemoHome.at, sorted(demos_folder().iterdir()))):
        if users_home and users_home.is_relative_to(home.folder):
            continue  # OSI_HOME names it, so it is the user's now
        if home.was_worked_in():
            worked_in.append(home.folder)
        elif home.digest and home.day == day:
            ready = home
        elif home.folder not in open_homes:
            shutil.rmtree(home.folder, ignore_errors=True)
    return EarlierDemos(ready, worked_in)


def _homes_in_use() -> set[Path]:
    """However a dashboard was started, its server has its home's whole path in OSI_HOME."""
    environments = (process.info["environ"] or {} for process in psutil.process_iter(["environ"]))
    return {Path(each["OSI_HOME"]) for each in environments if "OSI_HOME" in each}
