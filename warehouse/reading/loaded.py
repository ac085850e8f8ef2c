"""An extract as it was read from disk."""

import hashlib
from collections.abc import Mapping
from dataclasses import dataclass, replace

from model.extract import Extract
from model.faults import Fault
from model.prepare.renaming import Names
from model.settings import Settings
from warehouse.reading.rows.old_names import unexplained


@dataclass(frozen=True)
class LoadedExtract:
    name: str  # the folder's or file's own name
    files: Mapping[str, bytes]  # every file that was read, by file name
    extract: Extract
    settings: Settings
    warnings: tuple[Fault, ...] = ()

    def under(self, names: Names) -> "LoadedExtract":
        """Without the warnings that these renames answer."""
        return replace(self, warnings=unexplained(self.warnings, names))

    @property
    def fingerprint(self) -> str:
        """Names the files' content, wherever they lie and whenever they were saved."""
        digest = hashlib.sha256()
        for name, content in sorted(self.files.items()):
            digest.update(f"{name}\0{len(content)}\0".encode(errors="replace") + content)
        return digest.hexdigest()
