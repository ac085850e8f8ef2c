"""Settings as they were written, before they are checked."""

from dataclasses import dataclass, field, replace

from model.faults import Place

KeyPath = tuple[str | int, ...]


@dataclass
class Document:
    place: Place
    data: object
    rows: dict[KeyPath, int] = field(default_factory=dict)

    def at(self, path: KeyPath) -> Place:
        """The row of a key, or else of the nearest key that holds it."""
        outward = (path[:length] for length in range(len(path), 0, -1))
        return replace(
            self.place, row=next((self.rows[p] for p in outward if p in self.rows), None)
        )
