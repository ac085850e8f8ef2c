"""What every typed row has in common."""

from typing import TYPE_CHECKING, ClassVar


class ViewRow:
    """A dataclass with a field for each column of its view or table."""

    VIEW: ClassVar[str]

    if not TYPE_CHECKING:
        # Released scripts read results by key. Hidden from mypy, so that OSI's own code cannot.
        def __getitem__(self, column):
            return vars(self)[column]
