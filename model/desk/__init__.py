"""Editing a schedule by hand: what an edit does, and which weeks it may go to. Nothing solves."""
