"""The extract's tables and columns, and the other names by which people know them."""

import re
import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import lru_cache


@lru_cache(maxsize=4096)
def label_key(text: str) -> str:
    """Headers and file names match whatever their case, spacing and punctuation."""
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKC", text).casefold()))


def _keys(names: str) -> frozenset[str]:
    return frozenset(map(label_key, names.split(",")))


SYNONYMS = {
    "language": _keys("languages, lang, foreign language, target language"),
    "course": _keys("courses, course title, crs, crs title"),
    "length_weeks": _keys(
        "length, length wks, length in weeks, course length, course length weeks, "
        "course length wks, course length in weeks, course weeks, duration, duration weeks, "
        "duration wks, duration in weeks, course duration, len, weeks long"
    ),
    "fiscal_year": _keys("fy, fiscal yr, fisc yr, fyear, fiscal year fy"),
    "students": _keys(
        "student count, student input, student load, seats, quota, quotas, enrollment, "
        "enrolment, enrollments, trainees, pax"
    ),
    "sections": _keys("section count, sects, secs, classes, class count"),
    "service": _keys(
        "services, agency, service agency, service or agency, branch, branch of service, "
        "service branch, component, sponsor, customer, svc, organization, quota source"
    ),
    "weeks_remaining": _keys(
        "remaining weeks, weeks left, wks left, wks remaining, remaining wks, weeks to go, "
        "remaining, remaining length"
    ),
    "instructors": _keys("instructor count, teachers, staff, faculty, headcount, payroll"),
    "start_date": _keys(
        "start, starts on, start dt, starting date, class start, class start date, begin date, "
        "convene date, start week, week of"
    ),
    "instructor_years": _keys(
        "instructor yrs, manual instructor years, staff years, teacher years, work years, man years"
    ),
    "first_year_triple_starts": _keys("triple starts, triples, first year triples"),
}
COLUMNS = tuple(SYNONYMS)
IGNORE = "ignore"  # in the `columns` setting, for a column that must not be read

# Vague names, taken only where the table has no better column.
_LAST_RESORTS = {
    "course": _keys("title, program, course code, course id, course number, course no"),
    "length_weeks": _keys("weeks, wks"),
    "fiscal_year": _keys("year, yr"),
    "weeks_remaining": _keys("weeks, wks"),
    "start_date": _keys("date, monday"),
}
_PADDING = re.compile(
    r"^(total)?(numberof|noof|numof|nbrof|num|nbr|no|projected|planned|required)?"
    r"|(toschedule|required|needed|planned|projected|name)$"
)


@dataclass(frozen=True)
class Table:
    name: str
    other_names: frozenset[str]
    required: tuple[str, ...]
    optional: tuple[str, ...] = ()
    amounts: tuple[str, ...] = ()  # one is required, and they may be spread over a column per year
    last_resorts: Mapping[str, frozenset[str]] = field(default_factory=lambda: _LAST_RESORTS)

    @property
    def columns(self) -> tuple[str, ...]:
        return self.required + self.optional + self.amounts

    def column_for(self, header: str) -> tuple[str, int] | None:
        """The column that a header names, and its rank: the lower, the surer."""
        whole = label_key(header)
        for padded, key in enumerate((whole, _PADDING.sub("", whole))):
            for column in self.columns:
                if key == column.replace("_", ""):
                    return column, 1 + padded
                if key in SYNONYMS[column]:
                    return column, 3
                if key in self.last_resorts.get(column, ()):
                    return column, 4
        return None


REQUIREMENTS = Table(
    "requirements",
    _keys(
        "requirement, reqs, demand, course requirements, training requirements, "
        "language requirements, student requirements"
    ),
    required=("language", "length_weeks", "fiscal_year"),
    optional=("course", "service"),
    amounts=("students", "sections"),
)
CARRYOVER = Table(
    "carryover",
    _keys("carryovers, carryover sections, overlap, in progress, under way, in session"),
    required=("language", "sections", "weeks_remaining"),
    # The thesis heads the weeks left "Length". Beside other columns it is the course's length.
    last_resorts=_LAST_RESORTS | {"weeks_remaining": _keys("weeks, wks, length")},
)
STAFF = Table(
    "staff",
    _keys("instructors, payroll, faculty, teachers, current staff"),
    required=("language", "fiscal_year"),
    amounts=("instructors",),
)
MANUAL_SCHEDULE = Table(
    "manual_schedule",
    _keys("manual, manual plan, master schedule, manual master schedule, current schedule"),
    required=("language", "course", "start_date", "sections"),
    optional=("length_weeks",),
)
MANUAL_TOTALS = Table(
    "manual_totals",
    _keys("manual total, manual plan totals"),
    required=("language",),
    optional=("fiscal_year", "first_year_triple_starts"),
    amounts=("instructor_years",),
)
ACTUAL_STARTS = Table(
    "actual_starts",
    _keys("actuals, actual start, real starts"),
    required=MANUAL_SCHEDULE.required,
    optional=MANUAL_SCHEDULE.optional,
)
TABLES = (REQUIREMENTS, CARRYOVER, STAFF, MANUAL_SCHEDULE, MANUAL_TOTALS, ACTUAL_STARTS)
SETTINGS = "settings"

_DATING = re.compile(r"(fy|v)?\d+")


def table_named(name: str) -> str | None:
    """The table that a file or sheet name stands for. A year, date or copy number may be added."""
    key = _DATING.sub("", label_key(name))
    if key in (SETTINGS, "setting"):
        return SETTINGS
    return next((t.name for t in TABLES if key == label_key(t.name) or key in t.other_names), None)


def site_headers(columns: Mapping[str, str]) -> tuple[dict[str, str], list[str]]:
    """Our column for the key of each site header, and the entries that name no column of ours."""
    ours = {label_key(column): column for column in COLUMNS}
    mapped, unknown = {}, []
    for left, right in columns.items():
        left_key, right_key = label_key(left), label_key(right)
        if right_key in ours or right_key == IGNORE:
            mapped[left_key or left] = ours.get(right_key, IGNORE)
        elif left_key in ours:
            mapped[right_key or right] = ours[left_key]
        else:
            unknown.append(left)
    return mapped, unknown
