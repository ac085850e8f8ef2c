"""What a job takes over from the command that handed it over, and what the two must share."""

import codecs
import hashlib
import locale
import os
import resource
import sys
import tempfile
import time
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Self

from flows.runtime.release import source_files

STREAMS = ("stdin", "stdout", "stderr")
_LIMITS = (resource.RLIMIT_FSIZE, resource.RLIMIT_AS, resource.RLIMIT_CPU)


def _code() -> Iterator[object]:
    for file in source_files():
        with suppress(OSError):  # an upgrade is under way
            yield str(file), file.stat().st_mtime_ns, file.stat().st_size
    for entry in map(Path, sys.path):
        if entry.name in ("site-packages", "dist-packages"):
            yield sorted(library.name for library in entry.glob("*.dist-info"))


def likeness() -> str:
    """All that a running process cannot change: its release, libraries, rights and encodings."""
    encodings = (sys.getfilesystemencoding(), locale.getpreferredencoding(False))
    mounts = Path("/proc/self/ns/mnt")  # in a container, the same path is another file
    facts = (
        list(_code()),
        sys.version,
        os.environ.get("PYTHONPATH", ""),
        (os.geteuid(), os.getegid(), sorted({os.getegid(), *os.getgroups()})),
        [codecs.lookup(name).name for name in encodings],
        mounts.exists() and mounts.stat().st_ino,
    )
    return hashlib.sha256(ascii(facts).encode()).hexdigest()


def prefect_settings() -> dict[str, str]:
    """Prefect reads them once, as it is imported."""
    return {name: value for name, value in os.environ.items() if name.startswith("PREFECT_")}


@dataclass(frozen=True)
class Caller:
    arguments: list[str]
    folder: str
    environment: dict[str, str]
    encodings: list[tuple[str, str]]  # of each stream, with its way of handling errors
    umask: int
    niceness: int
    cores: list[int]
    limits: list[int]

    @classmethod
    def of_this_process(cls, arguments: Sequence[str]) -> Self:
        os.umask(umask := os.umask(0o077))
        return cls(
            list(arguments),
            str(Path.cwd()),
            dict(os.environ),
            [(stream.encoding, stream.errors) for stream in (getattr(sys, s) for s in STREAMS)],
            umask,
            os.nice(0),
            sorted(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else [],
            [resource.getrlimit(limit)[0] for limit in _LIMITS],
        )

    def take_over(self) -> None:
        """Makes this process the caller's like, in all but its streams and its Prefect server."""
        os.chdir(self.folder)
        os.umask(self.umask)
        ours = prefect_settings()
        os.environ.clear()
        os.environ.update(self.environment | ours)
        time.tzset()
        tempfile.tempdir = None
        # The service may be held to less than the caller is.
        with suppress(OSError):
            os.nice(self.niceness - os.nice(0))
        with suppress(OSError):
            if self.cores:
                os.sched_setaffinity(0, self.cores)
        for limit, most in zip(_LIMITS, self.limits, strict=True):
            with suppress(ValueError):
                resource.setrlimit(limit, (most, resource.getrlimit(limit)[1]))

    def take_streams(self, descriptors: Sequence[int]) -> None:
        for number, (encoding, errors) in enumerate(self.encodings):
            os.dup2(descriptors[number], number)
            os.close(descriptors[number])
            mode = "w" if number else "r"
            stream = os.fdopen(number, mode, 1, encoding, errors, closefd=False)
            setattr(sys, STREAMS[number], stream)
