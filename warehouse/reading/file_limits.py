"""The largest files that OSI reads. The limits on the problem itself are in `model.limits`."""

MEGABYTE = 1_000_000

MAX_FILE_BYTES = 10 * MEGABYTE
MAX_UNPACKED_BYTES = 40 * MEGABYTE  # of a workbook, which is a zip archive
MAX_SETTINGS_BYTES = 200_000
MAX_SETTINGS_VALUES = 20_000
MAX_SETTINGS_DEPTH = 20
MAX_FILES = 200  # in a folder
MAX_ROWS = 20_000  # of a table, not counting empty ones
MAX_CELLS = 1_000_000  # from A1 to a table's last row and column
MAX_COLUMNS = 500
MAX_BANNER_ROWS = 50
MAX_NAME_LENGTH = 200
