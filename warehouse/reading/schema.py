"""The extract's tables and columns, and the other names by which people know them."""

import re
import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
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
    "weeks_done": label_keys(
        "wks done, weeks completed, wks completed, weeks complete, completed weeks, weeks elapsed, "
        "elapsed weeks, weeks taught, weeks so far"
    ),
    "current_week": label_keys("week of training, training week, week of course"),
    "as_of": label_keys("as of date, as at"),
    "class_size": label_keys(
        "max class size, maximum class size, students per section, students per class, size, "
        "seats per class, seats per section, class capacity, class max, max size, "
        "max per section, max per class"
    ),
    "section_size": frozenset(),
    "team_size": frozenset(),
    "first_working_day": frozenset(),
    "last_working_day": frozenset(),
}
COLUMNS = tuple(SYNONYMS)
IGNORE = "ignore"  # in the `columns` setting, for a column that must not be read
# In the `columns` setting, for one of several columns that add up.
PARTS = {
    f"{name}_part": name for name in ("students", "sections", "instructors", "instructor_years")
}
DATES = ("start_date", "end_date")
COUNTS = (*PARTS.values(), "first_year_triple_starts")
BEGINNINGS = ("start_date", "weeks_done", "current_week")  # with a length, each gives the end
# Ranks. A loose header is believed only if its cells bear it out, and the loosest is vague too.
VAGUE, LOOSE, LOOSEST = 4, 5, 6

# Vague names, taken only where the table has no better column.
_LAST_RESORTS = {
    "course": label_keys("title, program, course code, course id, course number, course no"),
    "length_weeks": label_keys("weeks, wks"),
    "fiscal_year": label_keys("year, yr"),
    "weeks_remaining": label_keys("weeks, wks"),
    "start_date": label_keys("date, monday"),
}
_LOOSE_NAMES = {
    "students": label_keys("enrolled, on roll, in training, students enrolled"),
    "instructors": label_keys("fte, ftes, instructor fte, full time equivalents, strength"),
    "start_date": label_keys(
        "week starting, week beginning, week commencing, starts, started, date started, convene"
    ),
    "instructor_years": label_keys("staff yrs, teacher yrs, work yrs"),
    "end_date": label_keys("ends, graduating"),
}
_SPANS = label_keys("dates, class dates, course dates, period")
# Words by which a header says which of several figures of one kind it holds.
_STANDINGS = {
    "actual": "actuals?|act|real|assigned|on ?board|on hand|filled|started",
    "revised": "revised|rev|adjusted|adj|amended|corrected|extended|rescheduled|updated|new",
    "other": "final|net|current",
    "planned": "planned|plan|projected|proj|scheduled|sched|original|orig|expected|estimated|est"
    "|required|authori[sz]ed|auth|budget|budgeted|programmed|forecast|initial",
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
    details: tuple[str, ...] = ()  # read only where they are plain, and no fault unless needed
    row_meanings: tuple[str, ...] = ("part",)
    is_of_facts: bool = False  # so what happened counts, and not what was planned

    @property
    def columns(self) -> tuple[str, ...]:
        return self.required + self.optional + self.amounts

    @property
    def readable(self) -> tuple[str, ...]:
        return (*self.columns, *self.stand_ins)

    @property
    def parts(self) -> list[str]:
        return [part for part, amount in PARTS.items() if amount in self.readable]

    def column_for(self, header: str) -> tuple[str, int] | None:
        """The column that a header names, and its rank: the lower, the surer."""
        whole = label_key(header)
        padded = self._by_key.get(_PADDING.sub("", whole))
        if named := self._by_key.get(whole) or (padded and (padded[0], max(padded[1], 2))):
            return named
        if counting := re.match(r"(?i)#\W*(of\b)?|(no|number)\W+of\b", header):
            rest = label_key(header[counting.end() :])
            named = self.column_for(f"{rest.removesuffix('s')}s") or self.column_for(rest)
        elif (bare := standing_of(header)[1]) != whole:
            named = self._by_key.get(_PADDING.sub("", bare))
            if named and named[1] == VAGUE and whole.startswith(bare):
                return None  # 'Date revised' is the day of the revision
        is_figure = named and named[0] not in ("language", "course", "service", "fiscal_year")
        if not (named and is_figure):
            return None
        return named[0], LOOSEST if named[1] == VAGUE else LOOSE

    def key(self, title: str) -> str:
        """For a setting that is to hold in this table alone."""
        return f"{self.name}/{title[:150]}"

    @cached_property
    def _by_key(self) -> dict[str, tuple[str, int]]:
        found: dict[str, tuple[str, int]] = {}
        for column in self.readable:
            ranked = (
                (1, [column.replace("_", "")]),
                (3, SYNONYMS[column]),
                (VAGUE, self.last_resorts.get(column, ())),
                (LOOSE, _LOOSE_NAMES.get(column, ())),
            )
            found = {key: (column, rank) for rank, keys in ranked[::-1] for key in keys} | found
        return found


@lru_cache(maxsize=4096)
def standing_of(header: str) -> tuple[str, str]:
    """Whether a header speaks of the actual, revised or planned figure, and the rest of it."""
    text = " ".join(re.findall(r"[A-Z]+(?![a-z])|[A-Z]?[^\W_A-Z]+", header)).casefold()
    for standing, words in _STANDINGS.items():
        rest, found = re.subn(rf"\b({words})\b", "", text)
        if found:
            return standing, label_key(rest)
    return "", label_key(header)


_OF_CLASSES = ("section", "class", "part", "student")
_CLASS_SIZE = {"students": label_keys("class size, size")}
REQUIREMENTS = TableSchema(
    "requirements",
    label_keys(
        "requirement, reqs, demand, course requirements, training requirements, "
        "language requirements, student requirements"
    ),
    required=("language", "length_weeks", "fiscal_year"),
    optional=("course", "service"),
    amounts=("students", "sections"),
    details=("section_size", "class_size"),
    row_meanings=("part", "student"),
)
CARRYOVER = TableSchema(
    "carryover",
    label_keys("carryovers, carryover sections, overlap, in progress, under way, in session"),
    required=("language", "sections", "weeks_remaining"),
    # The thesis heads the weeks left "Length". Beside other columns it is the course's length.
    last_resorts={
        **_CLASS_SIZE,
        "weeks_remaining": label_keys("weeks, wks, length"),
        "end_date": _SPANS,
    },
    stand_ins={"end_date": "weeks_remaining", "students": "sections"},
    presumed=("sections", "weeks_remaining"),
    details=(
        "course",
        "start_date",
        "team_size",
        "length_weeks",
        "weeks_done",
        "current_week",
        "as_of",
    ),
    row_meanings=_OF_CLASSES,
    is_of_facts=True,
)
STAFF = TableSchema(
    "staff",
    label_keys("instructors, payroll, faculty, teachers, current staff"),
    required=("language", "fiscal_year"),
    amounts=("instructors",),
    presumed=("fiscal_year", "instructors"),
    details=("as_of",),
    row_meanings=("part", "instructor"),
    is_of_facts=True,
)
MANUAL_SCHEDULE = TableSchema(
    "manual_schedule",
    label_keys(
        "manual, manual plan, master schedule, manual master schedule, current schedule, "
        "class schedule"
    ),
    required=("language", "course", "start_date", "sections"),
    optional=("length_weeks",),
    last_resorts=_LAST_RESORTS | _CLASS_SIZE | {"start_date": _LAST_RESORTS["start_date"] | _SPANS},
    stand_ins={"students": "sections"},
    presumed=("sections", "course", "start_date"),
    details=("end_date", "fiscal_year", "first_working_day", "last_working_day"),
    row_meanings=_OF_CLASSES,
)
MANUAL_TOTALS = TableSchema(
    "manual_totals",
    label_keys("manual total, manual plan totals"),
    required=("language",),
    optional=("fiscal_year", "first_year_triple_starts"),
    amounts=("instructor_years",),
)
ACTUAL_STARTS = replace(
    MANUAL_SCHEDULE,
    name="actual_starts",
    other_names=label_keys("actuals, actual start, real starts"),
    is_of_facts=True,
)
# As among actual starts, a cancelled row says that nothing starts. But its starts are yet to come.
EDITED_STARTS = replace(ACTUAL_STARTS, is_of_facts=False, presumed=("sections",))
ANY_TABLE = TableSchema("", frozenset(), required=COLUMNS)
TABLES = (REQUIREMENTS, CARRYOVER, STAFF, MANUAL_SCHEDULE, MANUAL_TOTALS, ACTUAL_STARTS)
SETTINGS = "settings"

_DATING = re.compile(r"(fy|v)?\d+|asof.*")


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
