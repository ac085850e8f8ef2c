"""From a scheduler's files to clean rows. `extract` and `settings` are its two doors.

`sources` finds the tables, `formats` turns each into a grid of cells, `layout` finds the records
in a grid, `values` reads their cells, and `rows` makes the extract's rows.
"""
