"""Data in and out: extracts, the DuckDB warehouse and exports."""

import model.moved  # noqa: F401
