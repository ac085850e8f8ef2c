"""Outlines and wide tables, laid out as one line for each figure."""
