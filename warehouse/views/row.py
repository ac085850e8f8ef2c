"""What every typed row has in common."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, ClassVar, dataclass_transform


@dataclass_transform(frozen_default=True)
class ViewRow:
    """Each subclass is a frozen dataclass, with a field for each column of its view or table."""

    VIEW: ClassVar[str]

    def __init_subclass__(cls, view: str = "") -> None:
        if view:
            cls.VIEW = view
        dataclass(frozen=True)(cls)

    if not TYPE_CHECKING:
        # Released scripts read results by key. Hidden from mypy, so that OSI's own code cannot.
        def __getitem__(self, column):
            return vars(self)[column]


class LanguageRow(ViewRow):
    run_id: int
    language: str


class PlanRow(LanguageRow):
    plan: str  # 'model' or 'manual'
