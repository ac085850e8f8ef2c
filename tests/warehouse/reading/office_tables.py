"""The right reading of each ordinary file. A row is written as its known values, in order."""


def demand(*rows):
    return "requirements", rows


def carried(*rows):
    return "carryover", rows


def staff(*rows):
    return "staff", rows


def manual(*rows):
    return "manual_schedule", rows


def totals(*rows):
    return "manual_totals", rows


def actual(*rows):
    return "actual_starts", rows


def starts(dutch, thai=()):
    """From each language's weeks and sections."""
    return (*(f"Dutch Basic {each}" for each in dutch), *(f"Thai Basic {each}" for each in thai))


DEMAND = demand(*starts(["26 2028 30", "26 2029 20"], ["48 2028 20", "48 2029 20"]))
CARRIED = carried("Dutch 1 10", "Thai 2 18")
CARRIED_BY_COURSE = carried("Dutch 1 10 Basic", "Thai 2 18 Basic")
STAFF = staff("Dutch 2027 6", "Thai 2027 4")
TWO_PAYROLLS = staff("Dutch 2026 7", "Thai 2026 4", *STAFF[1])
DUTCH = ["2027-10-04 2", "2028-04-17 1", "2028-10-02 2"]
THAI = ["2027-10-18 2", "2028-10-16 2"]
MANUAL = manual(*starts(DUTCH, THAI))
AS_PLANNED = actual(*starts(["2027-10-04 2"], ["2027-10-18 2"]))
YEAR_OF_TITLE = "The fiscal year was taken from the name or title: '2028'"
COST = "The title says 'cost'"

# The table, its rows, and a phrase of each warning.
EXAMPLES = {
    "actuals-empty": actual(),
    "actuals-planned-and-actual-date": (
        *actual(*starts(["2027-10-04 0", "2027-10-11 2"], ["2027-10-18 2"])),
        "'Actual Start' was read, as the later truth, and not 'Planned Start'",
    ),
    "actuals-planned-status-rows": (
        *actual("Dutch Basic 2027-10-04 2"),
        "Left out, because 'Status' is 'Planned', which is no real start: row 3",
    ),
    "actuals-scheduled-and-started": (
        *actual(*starts(["2027-10-04 1"], ["2027-10-18 2"])),
        "'Sections Started' was read, as the later truth, and not 'Sections'",
    ),
    "carryover-class-of-thirty": (*CARRIED, "2 sections in row 3, for 19 students"),
    "carryover-day-first-proved-by-start": (
        *carried("Dutch 1 10 2027-06-14", "Thai 2 16 2027-02-22"),
        "read day first, because of '14/06/2027'",
    ),
    "carryover-extended": (*CARRIED, "'Revised Grad Date' was read, as the later truth"),
    "carryover-fractional-weeks": CARRIED,
    "carryover-grad-month-xlsx": (*carried("Dutch 1 11", "Thai 2 20"), "given only as months"),
    "carryover-na": carried("Dutch 0 0", "Thai 2 18"),
    "carryover-projected-grad": carried("Dutch 1 10", "Thai 1 18", "Thai 1 18"),
    "carryover-rows-per-service": CARRIED_BY_COURSE,
    "carryover-stale-remaining": CARRIED,
    "carryover-start-and-length": carried(
        "Dutch 1 10 Basic 2027-06-14", "Thai 2 18 Basic 2027-03-08"
    ),
    "carryover-student-roster-no-class": (*CARRIED_BY_COURSE, "'Student' names students"),
    "dates-as-a-range": MANUAL,
    "demand-by-month-columns": DEMAND,
    "demand-class-size-column": (
        *DEMAND,
        "'Class Size' was not read. It says 6, where section_size",
    ),
    "demand-hash-of": DEMAND,
    "demand-negative-adjustment": (*DEMAND, "takes 6 from the Dutch course 'Basic' in FY2028"),
    "demand-quarter-columns": DEMAND,
    "manual-dates-without-year": MANUAL,
    "manual-grid-x": manual(
        *starts(["2027-10-04 1", "2028-10-02 1"], ["2027-10-18 1", "2028-10-16 1"]) * 2,
        "Dutch Basic 2028-04-17 1",
    ),
    "manual-length-disagrees": (
        *manual(*starts([f"{each} 28" for each in DUTCH], [f"{each} 48" for each in THAI])),
        "lasts 28 weeks here, and 26 in the requirements",
    ),
    "manual-merged-dates": (
        *manual(*starts(["2027-10-04 1", "2027-10-04 1", "2028-04-17 1"])),
        "each row was read as one section",
    ),
    "manual-no-course-column": MANUAL,
    "manual-team-count": MANUAL,
    "manual-week-ending": MANUAL,
    "sheet-named-class-schedule": manual("Dutch Basic 2027-10-04 3"),
    "staff-actual-and-budget-years": TWO_PAYROLLS,
    "staff-civ-mil-total": STAFF,
    "staff-fte-fractions": (*STAFF, "rounded up: Dutch's 5.5 to 6 and Thai's 3.75 to 4"),
    "staff-future-years-blank": TWO_PAYROLLS,
    "staff-languages-across": TWO_PAYROLLS,
    "staff-required-and-assigned": (*STAFF, "'Instructors Assigned' was read, as the later truth"),
    "staff-row-per-person": (*STAFF, "no year, so they were read as the payroll of FY2027"),
    "staff-rows-by-school": STAFF,
    "staff-school-headings": STAFF,
    "staff-title-year": (*staff("Dutch 2028 6", "Thai 2028 4"), YEAR_OF_TITLE),
    "subtotal-of-the-last-group": demand("Dutch Basic 26 2028 50"),
    "template-sample-row": (*DEMAND, "Left out, because 'Language' is 'French (sample)': row 2"),
    "totals-span-in-header": totals("Dutch 10", "Thai 14"),
    "totals-title-one-year": (*totals("Dutch 6 2028", "Thai 8 2028"), YEAR_OF_TITLE),
    "two-classes-in-one-row": (*MANUAL, "each class named was read as one section"),
    "unit-in-number-format": (
        *demand("German Basic 24 2028 30", "German Refresher 6 2028 20"),
        "120 days is 24 weeks",
    ),
    "value-under-a-merged-cell": demand("German Basic 34 2028 30"),
    "zip-from-a-mac": (
        *demand(*(f"{name} Basic 34 2028 30" for name in ("Français", "German", "Türkçe"))),
        "taken from the name or title: 'Français'",
        "taken from the name or title: 'Türkçe'",
    ),
}
# A phrase of the question, and of each warning.
BLOCKED = {
    "manual-month-columns-xlsx": ["Starts are given as months, not weeks"],
    "staff-payroll-sheet-dollars-by-year": [
        "Dutch's payroll is 420 instructors, and its teaching needs about 4",
        COST,
    ],
}
AS_READ = None  # the same rows as before the answer, and no warning
# For an example and a phrase of one answer: the table, its rows and the warnings then.
ANSWERED = {
    ("actuals-planned-and-actual-date", "Actual Start holds"): AS_READ,
    ("actuals-planned-and-actual-date", "Planned Start holds"): (*AS_PLANNED, "speaks of a plan"),
    ("actuals-planned-status-rows", "Leave them out"): AS_READ,
    ("actuals-planned-status-rows", "They count"): AS_PLANNED,
    ("actuals-scheduled-and-started", "Sections Started holds"): AS_READ,
    ("actuals-scheduled-and-started", "Sections holds"): AS_PLANNED,
    ("carryover-class-of-thirty", "Each row is a class"): AS_READ,
    ("carryover-class-of-thirty", "Each row is one section"): carried("Dutch 1 10", "Thai 1 18"),
    ("carryover-day-first-proved-by-start", "The day comes first"): AS_READ,
    ("carryover-extended", "Revised Grad Date holds"): AS_READ,
    ("carryover-extended", "Grad Date holds"): carried("Dutch 1 10", "Thai 2 14"),
    ("carryover-student-roster-no-class", "Each row is one student"): AS_READ,
    ("demand-class-size-column", "Leave it out"): AS_READ,
    ("manual-merged-dates", "Each row is one section"): AS_READ,
    ("manual-month-columns-xlsx", "first week"): manual(
        *starts(["2027-10-04 2", "2028-04-03 1", "2028-10-02 2"], ["2027-10-04 2", "2028-10-02 2"])
    ),
    ("manual-month-columns-xlsx", "last week"): manual(
        *starts(["2027-10-25 2", "2028-04-24 1", "2028-10-30 2"], ["2027-10-25 2", "2028-10-30 2"])
    ),
    ("staff-payroll-sheet-dollars-by-year", "Do not read this table"): staff(),
    ("staff-payroll-sheet-dollars-by-year", "It is right"): (
        *staff("Dutch 2026 490", "Dutch 2027 420", "Thai 2026 280", "Thai 2027 280"),
        COST,
    ),
    ("staff-required-and-assigned", "Instructors Assigned holds"): AS_READ,
    ("staff-required-and-assigned", "Instructors Required holds"): (
        *staff("Dutch 2027 8", "Thai 2027 5"),
        "speaks of a plan",
    ),
    ("staff-row-per-person", "FY2027"): AS_READ,
    ("staff-row-per-person", "FY2028"): staff("Dutch 2028 6", "Thai 2028 4"),
    ("staff-title-year", "FY2028"): AS_READ,
    ("staff-title-year", "FY2027"): STAFF,
    ("template-sample-row", "Leave them out"): AS_READ,
    ("template-sample-row", "They count"): demand("French (sample) Basic 26 2028 10", *DEMAND[1]),
    ("totals-title-one-year", "FY2028"): AS_READ,
    ("two-classes-in-one-row", "Each row is a class"): AS_READ,
    ("unit-in-number-format", "Teaching days"): AS_READ,
    ("unit-in-number-format", "Calendar days"): demand(
        "German Basic 18 2028 30", "German Refresher 5 2028 20"
    ),
}
