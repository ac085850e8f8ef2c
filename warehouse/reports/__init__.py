"""Stored rows as typed results and comparisons, and the words that go with them."""
