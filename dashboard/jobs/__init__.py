"""Flows that a page starts, and their progress."""
