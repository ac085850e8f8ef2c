"""What a run stands on. Four stored columns say it, and only this module reads them together."""

from datetime import date
from enum import Enum, auto


class StandsOn(Enum):
    """The schedule that a run starts from, and that its change list is measured against."""

    NOTHING = auto()
    OFFICE_SCHEDULE = auto()  # the extract's manual schedule, up to the run's date
    MASTER_SCHEDULE = auto()  # run `replanned_from`, or a draft that a what-if revised
    BASE_RUN = auto()  # run `base_run_id`, up to the run's date
    EDITED_RUN = auto()  # run `base_run_id`, with starts set by hand


# The legal cases: a run's kind, whether it has a date, and which run `replanned_from` names.
# A what-if that is given no date of its own starts from the schedule that its base run did,
# unless that run revises another and has been published. It then starts from the base run itself.
_CASES = {
    ("plan", False, None): StandsOn.NOTHING,
    ("plan", True, None): StandsOn.OFFICE_SCHEDULE,
    ("manual", False, None): StandsOn.NOTHING,
    ("manual", True, None): StandsOn.OFFICE_SCHEDULE,
    ("replan", True, "another"): StandsOn.MASTER_SCHEDULE,
    ("what-if", False, None): StandsOn.NOTHING,
    ("what-if", True, None): StandsOn.OFFICE_SCHEDULE,
    ("what-if", True, "another"): StandsOn.MASTER_SCHEDULE,
    ("what-if", True, "its base"): StandsOn.BASE_RUN,
    ("revision", False, "its base"): StandsOn.EDITED_RUN,
    ("revision", True, "its base"): StandsOn.EDITED_RUN,
}


class Footing:
    """The columns of a stored run that say so, and the questions that are asked of them."""

    run_id: int
    kind: str
    as_of: date | None  # starts before it are facts
    base_run_id: int | None  # whose extract and settings it shares, and whose results it may reuse
    replanned_from: int | None

    @property
    def stands_on(self) -> StandsOn:
        revised = None
        if self.replanned_from:
            revised = "its base" if self.replanned_from == self.base_run_id else "another"
        return _CASES[self.kind, self.as_of is not None, revised]

    @property
    def made_from(self) -> int | None:
        return self.base_run_id or self.replanned_from

    @property
    def what_if_on(self) -> int | None:
        return self.base_run_id if self.kind == "what-if" else None

    @property
    def has_change_list(self) -> bool:
        return self.stands_on is not StandsOn.NOTHING

    @property
    def revised_by_its_what_ifs(self) -> int | None:
        """The `replanned_from` of a what-if on this run that has no date of its own."""
        if self.stands_on is StandsOn.EDITED_RUN:
            return self.run_id if self.as_of else None
        return self.replanned_from

    @property
    def revises_another_schedule(self) -> bool:
        """Whether it was solved from a stored run's schedule, as a re-plan is."""
        return self.stands_on in (StandsOn.MASTER_SCHEDULE, StandsOn.BASE_RUN)

    @property
    def revises_a_run(self) -> bool:
        return self.replanned_from is not None

    def revises(self, run_id: int | None) -> bool:
        """Whether the change list is measured against that run."""
        return run_id is not None and self.replanned_from == run_id
