"""From a cell to a number or a date."""
