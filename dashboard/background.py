"""Flows started from a page.

Each is the `osi` command in a process of its own, with its state on disk, so that it outlives
the page that started it and Pyomo never runs in one of Streamlit's threads.
"""

import json
import os
import re
import subprocess
import sys
import threading
import time
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from uuid import uuid4

import psutil

from warehouse.errors import storage_error
from warehouse.home import osi_home
from warehouse.process_record import record_of, still_runs


@dataclass(frozen=True)
class JobState:
    title: str
    page: str
    lines: list[str]  # the command's progress and errors
    running: bool
    seconds: float

    @property
    def run_id(self) -> int | None:
        return self._stored("run")

    @property
    def succeeded(self) -> bool:
        return bool(self.run_id or self._stored("trade-off"))

    @property
    def fraction_done(self) -> float:
        steps = [found for line in self.lines if (found := re.match(r"\[(\d+)/(\d+)\] ", line))]
        return int(steps[-1][1]) / int(steps[-1][2]) if steps else 0.0

    def _stored(self, what: str) -> int | None:
        found = (re.fullmatch(rf"Stored as {what} (\d+)\.", line) for line in self.lines)
        return next((int(match[1]) for match in found if match), None)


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
            process = psutil.Popen(
                [sys.executable, "-P", "-m", "flows", *arguments],
                cwd=folder / "input",
                env={
                    **os.environ,
                    "OSI_HOME": str(osi_home()),
                    "OSI_USER": user,
                    "PYTHONUTF8": "1",
                },
                stdin=subprocess.DEVNULL,
                stdout=subprocess.DEVNULL,
                stderr=progress,
            )
        about = {"title": title, "page": page, **record_of(process)}
        (folder / "job.json").write_text(json.dumps(about))
    except OSError as error:
        raise storage_error(folder, error) from error
    threading.Thread(target=process.wait, daemon=True).start()
    return job_id


def state_of(job_id: str) -> JobState | None:
    folder = _folder(job_id)
    if not re.fullmatch("[0-9a-f]{12}", job_id) or not (folder / "job.json").exists():
        return None
    about = json.loads((folder / "job.json").read_text())
    running = still_runs(about)  # asked first, so that a job that has ended shows all its lines
    lines = (folder / "progress.log").read_text(encoding="utf-8", errors="replace").splitlines()
    return JobState(about["title"], about["page"], lines, running, time.time() - about["since"])
