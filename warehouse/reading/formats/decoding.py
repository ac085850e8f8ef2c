"""Turning a file's bytes into text."""

import codecs
import re

from model.faults import Choice, Place, refusal
from warehouse.reading.fault_log import FaultLog, quoted

# UTF-32's little-endian mark begins with UTF-16's, so it is tried first.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_CONTROL = re.compile("[\x00-\x08\x0e-\x1f]")
_ACCENTED = re.compile("(?![\xd7\xf7])[\xc0-\u017f]")
# Western text has no long runs of accents and symbols, and no symbols inside its words.
_NOT_WESTERN = re.compile(
    "[^\x00-\xa0\u2010-\u2026]{4}|\ufffd|[A-Za-z][\xa1-\xac\xaf-\xb3\xb5\xb6\xb8-\xbf\u0192-\u02dc"
    "\u201a\u201e\u2020\u2021\u2030\u2039\u203a]+[A-Za-z]"
)
_SAY_WHICH = (
    "save the file as UTF-8 (in Excel, 'CSV UTF-8'), or name its encoding in the settings, "
    "such as 'encoding: cp1251'."
)

_CODE_PAGES = tuple(
    Choice(f"{letters} ({name})", {"encoding": name})
    for name, letters in {
        "cp1252": "Western",
        "cp850": "Western, from DOS",
        "mac_roman": "Western, from a Mac",
        "cp1250": "Central European",
        "cp1251": "Cyrillic",
        "cp1256": "Arabic",
        "cp932": "Japanese",
        "cp936": "Chinese",
        "cp949": "Korean",
    }.items()
)


def is_encoding(name: str) -> bool:
    try:
        "a".encode(name)
    except (LookupError, ValueError):
        return False
    return True


def decode(content: bytes, file: str, stated: str | None, log: FaultLog) -> str:
    """The text, with every line end as a line feed.

    What the bytes prove outranks the stated encoding, as one folder can hold files of both kinds.
    """
    encoding = _evident_encoding(content) or stated
    try:
        text = content.decode(encoding) if encoding else content.decode("cp1252", "replace")
    except UnicodeError as error:
        before = content[: getattr(error, "start", 0)]
        raise refusal(
            f"The file is not valid {encoding} text.",
            f"Open it, check the letters, and {_SAY_WHICH}",
            Place(file, row=before.count(b"\n") + 1),
        ) from None
    # Old Windows programs end a file with Ctrl-Z.
    text = re.sub(r"\r\r?\n|\r", "\n", text.lstrip("\ufeff").rstrip("\x1a\x00"))
    if control := _CONTROL.search(text):
        raise refusal(
            "The file holds something other than text.",
            "Check that it is the right file, and save it again.",
            _line_of(control, file),
        )
    if not encoding:
        _judge_western(text, file, log)
    return text


def _evident_encoding(content: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding
    start = content[:400]
    even, odd = start[0::2].count(0), start[1::2].count(0)
    if max(even, odd) > len(start) / 5 > min(even, odd):
        return "utf-16-be" if even > odd else "utf-16-le"
    try:
        content.decode("utf-8")
    except UnicodeDecodeError:
        # Mostly sound UTF-8 is a damaged file, and any code page would garble all its accents.
        text = content.decode("utf-8", "replace")
        bad = text.count("\ufffd")
        sound = len(text) - len(text.encode("ascii", "ignore")) - bad
        return "utf-8" if sound >= bad else None
    return "utf-8"


def _judge_western(text: str, file: str, log: FaultLog) -> None:
    """Nothing in a file says which code page it has, so Windows-1252 is only a presumption."""
    if garbled := _NOT_WESTERN.search(text):
        log.fault(
            f"The file's encoding is unknown: as Western text it reads {_word_at(garbled)}.",
            _SAY_WHICH.replace("save", "Save", 1),
            _line_of(garbled, file),
            _CODE_PAGES,
        )
    elif accented := _ACCENTED.search(text):
        log.warn(
            f"The file was read as Western (Windows-1252) text, giving {_word_at(accented)}.",
            f"If that is misspelt, {_SAY_WHICH}",
            _line_of(accented, file),
            _CODE_PAGES,
        )


def _line_of(found: re.Match[str], file: str) -> Place:
    return Place(file, row=found.string.count("\n", 0, found.start()) + 1)


def _word_at(found: re.Match[str]) -> str:
    before = found.string[max(0, found.start() - 20) : found.start()]
    after = found.string[found.start() : found.start() + 20]
    return quoted(re.split(r'[\s,;"]', before)[-1] + re.split(r'[\s,;"]', after)[0])
