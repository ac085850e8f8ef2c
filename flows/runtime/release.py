"""What tells one release of OSI from another: its code, since many share a version number."""

import hashlib
from collections.abc import Iterator
from pathlib import Path

INSTALLED = Path(__file__).parents[2]


def source_files(root: Path = INSTALLED) -> Iterator[Path]:
    """Those that a flow or a worker may run. An editor's hidden files are not among them."""
    for package in ("model", "warehouse", "flows"):
        for file in sorted((root / package).rglob("*"), key=Path.as_posix):
            if file.suffix in (".py", ".sql") and not file.name.startswith("."):
                yield file


def source_digest(root: Path = INSTALLED) -> str:
    """The same for a wheel and its checkout, wherever they lie and however their lines end."""
    digest = hashlib.sha256()
    for file in source_files(root):
        name, lines = file.relative_to(root).as_posix(), file.read_bytes().replace(b"\r\n", b"\n")
        digest.update(name.encode() + b"\0" + lines + b"\0")
    return digest.hexdigest()
