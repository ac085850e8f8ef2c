"""One small table, written with each of the offices' habits."""

HEAD = "Language,Course,Length,FY,Students"
LINES = ["Dutch,Basic,26,2028,34", "Dutch,Basic,26,2029,28", "Thai,Basic,48,2028,21"]
PLAIN = "\n".join([HEAD, *LINES, ""])
EXTRA = "Thai,Short,8,2028,40"
SERVICES = "Language,Course,Length,FY,"


def with_column(title, usual, odd, row=EXTRA):
    return "\n".join([f"{HEAD},{title}", *(f"{line},{usual}" for line in LINES), f"{row},{odd}"])


def lengths(title, dutch, thai):
    return PLAIN.replace("Length", title).replace(",26,", f",{dutch},").replace(",48,", f",{thai},")


def by_service(titles, *figures):
    rows = (f"{line.rpartition(',')[0]},{own}" for line, own in zip(LINES, figures, strict=True))
    return "\n".join([SERVICES + titles, *rows])


# The file, and what must be said of it.
READ = {
    "withdrawn": (with_column("State", "OK", "Withdrawn"), "'State' is 'Withdrawn'"),
    "flag": (with_column("Cancelled?", "", "Y"), "Left out"),
    "not active": (with_column("Active", "Yes", "No"), "Left out"),
    "status under any header": (with_column("Foo", "x", "Deleted"), "Left out"),
    "total with a cancelled row": (with_column("Status", "", "Void") + "\nTotal,,,,123", "Void"),
    "unit letters": (lengths("Len,UOM", "130,D", "48,W"), "130 days is 26 weeks"),
    "calendar days": (lengths("Duration (calendar days)", 182, 336), "seven days"),
    "training days": (lengths("Training Days", 128, 238), "128 days is 26 weeks"),
    "days in a title": ("Lengths are in class days\n" + lengths("Length", 130, 240), "in days"),
    "days in a cell": (lengths("Length", "130 days", "48 wks"), "in days"),
    "weeks and days": (lengths("Length", "25w 3d", "47 weeks and 2 days"), ""),
    "odd days": (lengths("Wks,Dys", "25,3", "48,"), ""),
    "both units": (lengths("Length (wks),Length (days)", "26,130", "48,240"), ""),
    "total on top": (PLAIN.replace("\n", "\nTotal,,,,83\n", 1), ""),
    "totals by year": (PLAIN + "Total FY28,,,,55\nTotal,,,2029,28", ""),
    "bare totals by year": (PLAIN + ",,,2028,55\n,,,2029,28", ""),
    "total in another tongue": (PLAIN + "Gesamt,,,,83", "taken for a total"),
    "total in a sentence": (PLAIN + "Total students: 90", "90, and its rows add up to 83"),
    "stale subtotal": (PLAIN.replace("Thai", "Dutch total,,,,70\nThai"), "70, and its rows"),
    "bare subtotals": (PLAIN.replace("Thai", "Dutch,,,,62\nThai") + "Thai,,,,21\n,,,,83", ""),
    "services": (by_service("USA,USN,Civ", "30,,4", "20,7,1", "21,,"), ""),
    "parts that a total proves": (by_service("Off,Enl,Total", "4,30,34", "8,20,28", "1,20,21"), ""),
    "row total that disagrees": (
        by_service("Army,Navy,Total", "30,4,34", "20,8,28", "20,1,25"),
        "25, and its columns add up to 21",
    ),
    "subtotal column": (
        by_service("Army,Navy,DoD,Civ,Total", "20,10,30,4,34", "20,0,20,8,28", "9,9,18,3,21"),
        "",
    ),
    "spans": (PLAIN.replace("2028", "FY27/28").replace("2029", "2028-2029"), ""),
    "continued": (PLAIN.replace("Dutch,Basic,26,2029", "Dutch (cont.),Basic.,26,2029"), ""),
    "numbered footnote": (PLAIN.replace("34", "34 (1)") + "(1) two are civilians", "two are civ"),
    "raised footnote": (PLAIN.replace("34", "34\u00b9") + "1 two are civilians", "two are civ"),
    "footnote on a name": (PLAIN.replace("Thai", "Thai (a)") + "(a) in Hawaii", "in Hawaii"),
    "year first": (
        "FY,Language,Course,Length,Students\n2028,Dutch,Basic,26,34\n,Thai,Basic,48,21\n"
        "2028 Total,,,,55\n2029,Dutch,Basic,26,28",
        "",
    ),
    "outline with years": (
        f"{HEAD}\nDutch,,,,62\n,Basic,,,62\n,,26,,62\n,,,2028,34\n,,,2029,28\nThai,,,,21\n"
        ",Basic,48,2028,21",
        "",
    ),
    "languages as headings": (
        "Language: Dutch\nCourse,Length,FY,Students\nBasic,26,2028,34\nBasic,26,2029,28\n"
        "Language: Thai\nCourse,Length,FY,Students\nBasic,48,2028,21",
        "",
    ),
    "years as headings": (
        "FY2028\nLanguage,Course,Length,Students\nDutch,Basic,26,34\nThai,Basic,48,21\n"
        "FY2029\nLanguage,Course,Length,Students\nDutch,Basic,26,28",
        "",
    ),
    "second quantity": (PLAIN.replace("\n", ",5\n").replace("s,5", "s,Extra seats"), "not read"),
    "a cost is no quantity": (PLAIN.replace("\n", ",5\n").replace("s,5", "s,Cost"), ""),
}
# The file, what is asked, and the answer.
ASKED = {
    "status code": (with_column("Stat", "", "C"), "'Stat' is 'C'", "Leave them out"),
    "remark": (with_column("Remarks", "", "CANCELLED 3 Oct"), "Do such rows", "Leave them out"),
    "unfunded": (with_column("Funding", "Funded", "Unfunded"), "Unfunded", "Leave them out"),
    "scenario": (with_column("Scenario", "Low", "High"), "Which of them", "Only Low"),
    "copies": (with_column("Src", "SMDR", "TRAP", LINES[0]), "Which of them", "Only SMDR"),
    "two statuses that count": (
        with_column("Status", "Final", "Planned", LINES[0]),
        "Which of them",
        "Only Final",
    ),
    "joint": (with_column("Service", "Army", "Joint", LINES[0]), "their total", "are totals"),
    "plain days": (lengths("Days", 182, 336), "calendar days?", "Calendar days"),
    "unknown part": (by_service("Army,Navy,FMS", "30,0,4", "20,7,1", "20,1,0"), "'FMS'", "Add it"),
    "unknown header": (
        PLAIN.replace("Students", "Qty"),
        "no column for",
        "Qty (34, 28, 21), as st",
    ),
    "twin headers": (
        PLAIN.replace("\n", ",5\n").replace("s,5", "s,Students"),
        "each be",
        "Column E",
    ),
    "under one heading": (
        by_service("Students,\n,,,,Asked,Granted", "40,34", "40,28", "40,21"),
        "no column for",
        "Granted (34, 28, 21), as st",
    ),
    "page line": (
        f"{HEAD}\nDutch\n,Basic,26,2028,34\nPROPERTY OF DLI\n,Basic,26,2029,28\nThai\n"
        ",Basic,48,2028,21",
        "stands where a language would",
        "It is not",
    ),
}
