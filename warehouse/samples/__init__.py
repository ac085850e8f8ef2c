"""The demo's data: the thesis's real extract, and a generator of synthetic ones."""

from pathlib import Path

THESIS = Path(__file__).parent / "thesis"
