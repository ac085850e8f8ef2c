"""Data in and out: extracts, the DuckDB warehouse and exports."""
