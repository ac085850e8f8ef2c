"""The extract's tables and columns, and the other names by which people know them."""

import re
import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property, lru_cache


@lru_cache(maxsize=4096)
def label_key(text: str) -> str:
    """Headers and file names match whatever their case, spacing and punctuation."""
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKC", text).casefold()))


def label_keys(names: str) -> frozenset[str]:
    return frozenset(map(label_key, names.split(",")))


SYNONYMS = {
    "language": label_keys("languages, lang, foreign language, target language"),
    "course": label_keys("courses, course title, crs, crs title"),
    "length_weeks": label_keys(
        "length, length wks, length in weeks, course length, course length weeks, "
        "course length wks, course length in weeks, course weeks, duration, duration weeks, "
        "duration wks, duration in weeks, course duration, len, weeks long"
    ),
    "fiscal_year": label_keys("fy, fiscal yr, fisc yr, fyear, fiscal year fy"),
    "students": label_keys(
        "student count, student input, student load, seats, quota, quotas, enrollment, "
        "enrolment, enrollments, trainees, pax, input, inputs, intake, studs, stds, learners"
    ),
    "sections": label_keys("section count, sects, secs, classes, class count"),
    "service": label_keys(
        "services, agency, service agency, service or agency, branch, branch of service, "
        "service branch, component, sponsor, customer, svc, organization, quota source"
    ),
    "weeks_remaining": label_keys(
        "remaining weeks, weeks left, wks left, wks remaining, remaining wks, weeks to go, "
        "remaining, remaining length"
    ),
    "instructors": label_keys("instructor count, teachers, staff, faculty, headcount, payroll"),
    "start_date": label_keys(
        "start, starts on, start dt, starting date, class start, class start date, begin date, "
        "convene date, start week, week of"
    ),
    "instructor_years": label_keys(
        "instructor yrs, manual instructor years, staff years, teacher years, work years, man years"
    ),
    "first_year_triple_starts": label_keys("triple starts, triples, first year triples"),
    "end_date": label_keys(
        "graduation, graduation date, grad date, grad dt, grad, graduates, graduates on, end, "
        "end dt, ends on, ending date, class end, class end date, finish, finish date, completion, "
        "completion date, last day, expected graduation, expected graduation date"
    ),
}
COLUMNS = tuple(SYNONYMS)
IGNORE = "ignore"  # in the `columns` setting, for a column that must not be read
# In the `columns` setting, for one of several columns that add up.
PARTS = {"students_part": "students", "sections_part": "sections"}

# Vague names, taken only where the table has no better column.
_LAST_RESORTS = {
    "course": label_keys("title, program, course code, course id, course number, course no"),
    "length_weeks": label_keys("weeks, wks"),
    "fiscal_year": label_keys("year, yr"),
    "weeks_remaining": label_keys("weeks, wks"),
    "start_date": label_keys("date, monday"),
}
_PADDING = re.compile(
    r"^(sumof)?(total)?(numberof|noof|numof|nbrof|num|nbr|no|projected|planned|required)?"
    r"|(toschedule|required|needed|planned|projected|name)$"
)


@dataclass(frozen=True)
class TableSchema:
    name: str
    other_names: frozenset[str]
    required: tuple[str, ...]
    optional: tuple[str, ...] = ()
    amounts: tuple[str, ...] = ()  # one is required, and they may be spread over a column per year
    last_resorts: Mapping[str, frozenset[str]] = field(default_factory=lambda: _LAST_RESORTS)
    stand_ins: Mapping[str, str] = field(default_factory=dict)  # for the column that each can give
    presumed: tuple[str, ...] = ()  # required columns that have a usual value
    details: tuple[str, ...] = ()  # read only where they are plain, and never a fault

    @property
    def columns(self) -> tuple[str, ...]:
        return self.required + self.optional + self.amounts

    @property
    def readable(self) -> tuple[str, ...]:
        return (*self.columns, *self.stand_ins)

    def column_for(self, header: str) -> tuple[str, int] | None:
        """The column that a header names, and its rank: the lower, the surer."""
        whole = label_key(header)
        padded = self._by_key.get(_PADDING.sub("", whole))
        return self._by_key.get(whole) or (padded and (padded[0], max(padded[1], 2)))

    @cached_property
    def _by_key(self) -> dict[str, tuple[str, int]]:
        found: dict[str, tuple[str, int]] = {}
        for column in self.readable:
            ranked = (
                (1, [column.replace("_", "")]),
                (3, SYNONYMS[column]),
                (4, self.last_resorts.get(column, ())),
            )
            found = {key: (column, rank) for rank, keys in ranked[::-1] for key in keys} | found
        return found


REQUIREMENTS = TableSchema(
    "requirements",
    label_keys(
        "requirement, reqs, demand, course requirements, training requirements, "
        "language requirements, student requirements"
    ),
    required=("language", "length_weeks", "fiscal_year"),
    optional=("course", "service"),
    amounts=("students", "sections"),
)
CARRYOVER = TableSchema(
    "carryover",
    label_keys("carryovers, carryover sections, overlap, in progress, under way, in session"),
    required=("language", "sections", "weeks_remaining"),
    # The thesis heads the weeks left "Length". Beside other columns it is the course's length.
    last_resorts=_LAST_RESORTS | {"weeks_remaining": label_keys("weeks, wks, length")},
    stand_ins={"end_date": "weeks_remaining", "students": "sections"},
    presumed=("sections",),
    details=("course", "start_date", "team_size"),
)
STAFF = TableSchema(
    "staff",
    label_keys("instructors, payroll, faculty, teachers, current staff"),
    required=("language", "fiscal_year"),
    amounts=("instructors",),
    presumed=("fiscal_year",),
)
MANUAL_SCHEDULE = TableSchema(
    "manual_schedule",
    label_keys("manual, manual plan, master schedule, manual master schedule, current schedule"),
    required=("language", "course", "start_date", "sections"),
    optional=("length_weeks",),
    stand_ins={"students": "sections"},
    presumed=("sections",),
)
MANUAL_TOTALS = TableSchema(
    "manual_totals",
    label_keys("manual total, manual plan totals"),
    required=("language",),
    optional=("fiscal_year", "first_year_triple_starts"),
    amounts=("instructor_years",),
)
ACTUAL_STARTS = TableSchema(
    "actual_starts",
    label_keys("actuals, actual start, real starts"),
    required=MANUAL_SCHEDULE.required,
    optional=MANUAL_SCHEDULE.optional,
    stand_ins=MANUAL_SCHEDULE.stand_ins,
    presumed=MANUAL_SCHEDULE.presumed,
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


def table_and_part(name: str) -> tuple[str, str] | None:
    """For a name such as 'requirements Dutch': the table, and the rest of the name."""
    words = list(re.finditer(r"[^\W_]+", name))[:12]
    for size in range(len(words) - 1, 0, -1):
        end, start = words[size - 1].end(), words[-size].start()
        for own, rest in ((name[:end], name[end:]), (name[start:], name[:start])):
            if (table := table_named(own)) and table != SETTINGS:
                return table, rest.replace("_", " ").strip(" -.,()")
    return None


def site_headers(columns: Mapping[str, str]) -> tuple[dict[str, str], list[str]]:
    """Our column for the key of each site header, and the entries that name no column of ours."""
    ours = {label_key(column): column for column in COLUMNS}
    targets = ours | {label_key(target): target for target in (IGNORE, *PARTS)}
    mapped, unknown = {}, []
    for left, right in columns.items():
        left_key, right_key = label_key(left), label_key(right)
        if right_key in targets:
            mapped[left_key or left] = targets[right_key]
        elif left_key in ours:
            mapped[right_key or right] = ours[left_key]
        else:
            unknown.append(left)
    return mapped, unknown
