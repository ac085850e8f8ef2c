"""Words that say whether a row counts."""

import re

from warehouse.reading.layout.office_words import DIVISION
from warehouse.reading.schema import label_key, label_keys

_OUT = label_keys(
    "cancelled, canceled, cancel, cancellation, cxl, cxld, canx, cnx, canc, cncl, deleted, delete, "
    "withdrawn, void, voided, dropped, rejected, denied, disapproved, not approved, inactive, "
    "superseded, obsolete, removed, nonconducted, not conducted, discontinued, rescinded, "
    "drop, remove, withdraw, reject, deny, "
    "scrapped, called off, exclude, excluded, omit, do not use, not required, declined, invalid, "
    "vacant, vacancy, retired, resigned, separated, terminated, departed"
)
_IN = label_keys(
    "approved, active, confirmed, final, firm, scheduled, planned, programmed, valid, validated, "
    "open, funded, current, ok, started, in session, in progress, ongoing, under way, running, "
    "complete, completed, graduated, conducted, new, live, accepted, committed, published, "
    "include, included, keep, use, count, full, on track, on schedule, actual, authorized"
)
_DOUBTFUL = label_keys(
    "draft, pending, proposed, tentative, provisional, requested, submitted, unfunded, on hold, "
    "hold, postponed, deferred, suspended, waitlist, waitlisted, under review, tbd, unapproved"
)
_TO_COME = label_keys("planned, scheduled, programmed, upcoming, not started, not yet started")
_YES = label_keys("y, yes, true, x, 1")
_NO = label_keys("n, no, false, 0")
STATUS_HEADER = re.compile(
    r"(?i)status|(?<![a-z])(stat|sts|state|approval|disposition|decision)(?![a-z])"
)
VERSION_HEADER = re.compile(
    r"(?i)(?<![a-z])(version|ver|vers|revision|rev|scenario|snapshot|edition|submission|baseline"
    r"|variant|release|coa|alternative)(?![a-z])|^(plan|case|option|cycle|round|draft|run)\b"
)
VERSION = re.compile(
    r"(?i)(draft|final|original|revised|amended|initial|updated|old|previous|prior|baseline|low|high"
    r"|budget|forecast|authori[sz]ed|assigned|actual|v|ver|version|rev|revision)[ .-]?\d*(\.\d+)?"
)
# Headers of what divides a course's demand, so that its rows add up.
DIVIDES = re.compile(
    rf"{DIVISION.pattern}|quarter|qtr|month|class|cohort|session|note|comment|remark"
)
SAMPLE = re.compile(r"(?i)[(\[](sample|example)\b|^(sample|example)( row| only)?(:|$)|^e\.g\.")
_ROLE_HEADER = re.compile(r"(?i)position|role|title|duty|job")
_TEACHES = re.compile(r"(?i)instr|teach|prof|lectur|faculty|mli")
_LEAVING_HEADER = re.compile(r"(?i)separat|depart(ed|ure)|\bleft|terminat|retire|\bend|last day")
MENTIONS_OUT = re.compile(
    r"(?i)\b(cancell?ed|cxld?|canx|withdrawn|deleted|void(ed)?|superseded|discontinued|rescinded"
    r"|not approved|disapproved|do not (use|count|plan|schedule))\b"
)


def is_flag(title: str) -> bool:
    """A header such as 'Cancelled?' or 'Active', over yes and no."""
    return _flag_word(title) in _OUT | _IN | _DOUBTFUL


def _flag_word(title: str) -> str:
    return re.sub(r"^is|(flag|ind|yn|inplan|date|on)$", "", label_key(title))


def may_not_teach(title: str, values: list[str]) -> list[str]:
    """On a roster: other posts among the teaching ones, and the days on which people leave."""
    if _ROLE_HEADER.search(title) and any(map(_TEACHES.search, values)):
        return [value for value in values if not _TEACHES.search(value)]
    return values if _LEAVING_HEADER.search(title) else []


def is_to_come(value: str) -> bool:
    return label_key(value) in _TO_COME


def is_doubtful(value: str) -> bool:
    return label_key(value) in _DOUBTFUL


def counts(value: str, title: str, has_yes: bool) -> bool | None:
    """Whether a row with this status counts. None if that must be asked."""
    key = label_key(value) or ("x" if value in "\u2713\u2714" and value else "")
    if key in _OUT | _IN:
        return key in _IN
    word = _flag_word(title)
    if word in _OUT and (key in _YES | _NO or not key):
        return key not in _YES
    if word in _IN and key in _YES | _NO:
        return key in _YES
    if word in _DOUBTFUL and key in _NO:
        return True
    return True if not key and not (word in _IN and has_yes) else None


def is_yes_or_no(values: list[str]) -> bool:
    return bool(values) and all(label_key(v) in (_YES | _NO) - {"0", "1"} for v in values)


def is_no(value: str) -> bool:
    return label_key(value) in _NO


def is_out(value: str) -> bool:
    return label_key(value) in _OUT
