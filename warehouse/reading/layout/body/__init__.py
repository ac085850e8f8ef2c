"""Telling the rows of data from the rest, and completing them."""
