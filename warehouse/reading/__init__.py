"""From a scheduler's files to clean rows.

`sources` finds the tables, `delimited` and `workbook` turn each into a grid of cells, `headers`
and `records` find the data in a grid, `numbers` and `dates` read its values, and `requirements` and
`optional` make the rows. `extract` runs them in that order.
"""
