"""Users' text inside Markdown."""

import re


def escape(text: str) -> str:
    """Shows as typed: every punctuation mark loses its meaning."""
    return re.sub(r"([!-/:-@\[-`{-~])", r"\\\1", " ".join(text.split()))
