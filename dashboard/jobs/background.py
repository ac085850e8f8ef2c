"""Flows started from a page.

Each is the `osi` command in a process of its own, with its state on disk, so that it outlives
the page that started it and Pyomo never runs in one of Streamlit's threads. Like any command, it
hands its work to the standby.
"""

import json
import os
import re
import subprocess
import sys
import threading
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import BinaryIO
from uuid import uuid4

import psutil

from warehouse.errors import storage_error, system_error
from warehouse.home import osi_home
from warehouse.state.events import EVENTS_FILE, Event, LanguageDone, Stored, read_events
from warehouse.state.process_record import record_of, seconds_since_start, still_runs


@dataclass(frozen=True)
class JobState:
    title: str
    page: str
    events: list[Event]
    output: list[str]  # what the command printed, which says why it failed
    running: bool
    seconds: float

    @property
    def stored(self) -> Stored | None:
        return next((event for event in self.events if isinstance(event, Stored)), None)

    @property
    def awaited(self) -> bool:
        """Once it has stored its result, the command only prints what no page reads."""
        return self.running and self.stored is None

    @property
    def fraction_done(self) -> float:
        return max((e.done / e.of for e in self.events if isinstance(e, LanguageDone)), default=0.0)


def _folder(job_id: str) -> Path:
    return osi_home() / "jobs" / job_id


def write_files(folder: Path, files: Mapping[str, bytes]) -> None:
    for name, content in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(content)


def start(
    title: str, page: str, arguments: Sequence[str], files: Mapping[str, bytes], user: str
) -> str:
    """`files` are written to the folder in which the command runs."""
    job_id = uuid4().hex[:12]
    folder = _folder(job_id)
    try:
        folder.mkdir(parents=True)
        write_files(folder / "input", files)
        (folder / "input").mkdir(exist_ok=True)
        with (folder / "progress.log").open("wb") as progress:
            process = _command(arguments, folder, user, progress)
        about = {"title": title, "page": page, **record_of(process)}
        (folder / "job.json").write_text(json.dumps(about))
    except OSError as error:
        raise storage_error(folder, error) from error
    threading.Thread(target=process.wait, daemon=True).start()
    return job_id


def _command(arguments: Sequence[str], folder: Path, user: str, progress: BinaryIO) -> psutil.Popen:
    try:
        return psutil.Popen(
            [sys.executable, "-P", "-m", "flows", *arguments],
            cwd=folder / "input",
            env={
                **os.environ,
                "OSI_HOME": str(osi_home()),
                "OSI_USER": user,
                EVENTS_FILE: str(folder / "events.jsonl"),
                "PYTHONUTF8": "1",
            },
            stdin=subprocess.DEVNULL,
            stdout=subprocess.DEVNULL,
            stderr=progress,
        )
    except OSError as error:
        raise system_error(error) from error


def state_of(job_id: str) -> JobState | None:
    folder = _folder(job_id)
    if not re.fullmatch("[0-9a-f]{12}", job_id) or not (folder / "job.json").exists():
        return None
    about = json.loads((folder / "job.json").read_text())
    running = still_runs(about)  # asked first, so that a job that has ended shows all its lines
    lines = (folder / "progress.log").read_text(encoding="utf-8", errors="replace").splitlines()
    events, seconds = read_events(folder / "events.jsonl"), seconds_since_start(about)
    return JobState(about["title"], about["page"], events, lines, running, seconds)
