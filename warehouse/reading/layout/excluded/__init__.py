"""Rows that do not count."""
