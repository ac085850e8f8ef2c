"""From a grid to records: headers, totals, groups and a column per year."""
