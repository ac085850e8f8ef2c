"""A stored run as CSV files and as a workbook."""
