"""Why a language's manual plan cannot be set beside the model's: a code, and its words apart."""

from enum import StrEnum, auto


class LeftOut(StrEnum):
    """The warehouse stores these codes, so a name never changes. The wording may."""

    NO_MANUAL_PLAN = auto()
    NO_REQUIREMENTS = auto()
    OTHER_DEMAND = auto()
    OTHER_CARRYOVER = auto()
    OTHER_TEACHING_WEEKS = auto()
    OTHER_TIME_OUT = auto()
    MISSES_REQUIREMENTS = auto()
    TOTALS_LACK_YEARS = auto()
    TOTAL_WITHOUT_CARRYOVER = auto()
    TOTAL_FOR_OTHER_YEARS = auto()
    TOTAL_OUT_OF_DATE = auto()


SAY_CARRYOVER = "add its carryover rows, or one row of 0 sections if it has none"
WORDING = {
    LeftOut.NO_MANUAL_PLAN: "no manual plan",
    LeftOut.NO_REQUIREMENTS: "the extract has no requirements for it",
    LeftOut.OTHER_DEMAND: "the manual plan was made for other demand than this run's",
    LeftOut.OTHER_CARRYOVER: "the manual plan was made for other carry-over than this run's",
    LeftOut.OTHER_TEACHING_WEEKS: "the manual plan was made for other teaching weeks",
    LeftOut.OTHER_TIME_OUT: (
        "this run changes the rules on time out of class, and a manual total cannot be measured "
        "under new rules; give a manual_schedule"
    ),
    LeftOut.MISSES_REQUIREMENTS: "the manual schedule misses or exceeds requirements",
    LeftOut.TOTALS_LACK_YEARS: "the manual totals lack {years}",
    LeftOut.TOTAL_WITHOUT_CARRYOVER: (
        f"the manual total pays for carry-over, and the extract gives none; {SAY_CARRYOVER}"
    ),
    LeftOut.TOTAL_FOR_OTHER_YEARS: (
        "the manual total was given for other years; give it by fiscal year"
    ),
    LeftOut.TOTAL_OUT_OF_DATE: (
        "the work has changed since the master schedule and the manual total has not; "
        "bring it up to date, or give a manual_schedule"
    ),
}
