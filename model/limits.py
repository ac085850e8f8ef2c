"""The largest problem that OSI accepts. Each limit is well above real use."""

MAX_YEARS = 6
MAX_LOOK_AHEAD_YEARS = 3
FIRST_YEAR = 1950
LAST_YEAR = 2200
MAX_LENGTH_WEEKS = 260
MAX_SECTIONS = 5_000  # of one course in one year, or in one row
MAX_STUDENTS = 50_000  # of one course in one year
MAX_INSTRUCTORS = 100_000
MAX_TEAM_SIZE = 10
MAX_SECTION_SIZE = 1_000
MAX_WEEKS_OUT = 26  # of class in a year, or between two sections
MAX_CLOSED_WEEKS = 500
MAX_ABSENCES = 500
MAX_COURSES = 200  # of one language
MAX_LANGUAGES = 1_000
