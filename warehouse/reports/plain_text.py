"""Users' text on a terminal."""

import re


def plain(text: str) -> str:
    """The text without the characters that a terminal would take for commands."""
    return re.sub(r"[\x00-\x09\x0b-\x1f\x7f-\x9f]", " ", text)
