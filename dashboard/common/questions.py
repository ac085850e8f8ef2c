"""The questions that the what-if form can ask. Each asks its fields and gives a scenario part."""

from dashboard.common import cached, cutting
from dashboard.common.blocks import day
from dashboard.common.fields import Fields, Question, ScenarioPart
from model import limits
from model.dated_settings import away_identity
from model.names import counted
from model.prepare.overlay import for_language
from model.setting_info import SETTINGS, VALUE_WORDS
from model.settings import ASSUMED_TURNOVER_PRICE, Stage
from warehouse.reports.goals import GOALS
from warehouse.reports.time_in_class import ALLOW_WEEKS_OUT
from warehouse.views.costs import Demand

_STAGES: tuple[Stage, ...] = "osi1", "osi2", "osi3", "osi4"
_A_QUARTER = 12  # weeks after its first


def _amount(f: Fields) -> tuple[str, int]:
    unit = f.inputs.choice(
        "Counted in", {"sections": "sections", "students": "students"}, "sections"
    )
    return unit, f.inputs.number("How many", 1, 0, limits.MAX_STUDENTS)


def set_demand(f: Fields) -> ScenarioPart:
    f.ask_language(usually_all=False)
    course, year, (unit, amount) = f.course(usually_all=False), f.year(), _amount(f)
    changes = [
        {"language": language, "course": name, "fiscal_year": year, unit: amount}
        for language, name in f.courses_named(course)
    ]
    sentence = f"{course or 'each course'}, FY{year}: {amount} {unit}"
    return ScenarioPart(f.about(sentence), {"demand": changes})


def scale_demand(f: Fields) -> ScenarioPart:
    f.ask_language()
    course, year = f.course(), f.year(or_all=True)
    percent = f.inputs.number("Change in per cent", 10, -100, 1000)
    return f.demand(course, year, f"demand {percent:+}%", scale=(100 + percent) / 100)


def add_course(f: Fields) -> ScenarioPart:
    new = "\n"  # no language has this name
    if f.ask_language(usually_all=False, **{new: "A new language"}) == new:
        f.language = f.inputs.text("New language", "New language") or "New language"
    course, length = f.inputs.text("New course", "New course"), f.setting("length_weeks", 12)
    unit, amount = _amount(f)
    change = {"course": course, "length_weeks": length, unit: amount}
    sentence = f.about(f"add {course}, {length} weeks, {amount} {unit} a year")
    return ScenarioPart(sentence, {"demand": [{"language": n, **change} for n in f.languages]})


def drop(f: Fields) -> ScenarioPart:
    f.ask_language(usually_all=False)
    return f.demand(f.course(), f.year(or_all=True), "dropped", drop=True)


def _language_number(key: str, usual: int) -> Question:
    def ask(f: Fields) -> ScenarioPart:
        f.ask_language()
        value = f.setting(key, usual)
        return f.for_language(f"{SETTINGS[key].words}: {value}", **{key: value})

    return ask


def _course_number(key: str, usual: int, usually_all: bool = True) -> Question:
    def ask(f: Fields) -> ScenarioPart:
        f.ask_language(usually_all)
        course, value = f.course(usually_all), f.setting(key, usual)
        return f.for_course(course, f"{SETTINGS[key].words}: {value}", **{key: value})

    return ask


def class_size(f: Fields) -> ScenarioPart:
    part = _course_number("section_size", 8)(f)
    rows = [r for r in cached.rows(Demand, run_id=f.run.run_id) if r.language in f.languages]
    if any(row.sections and row.section_size and row.students is None for row in rows):
        f.remark(
            "This changes nothing where the extract gives sections and not students, as this one "
            "does. Ask for more or fewer students there instead."
        )
    return part


def half_sections(f: Fields) -> ScenarioPart:
    f.ask_language()
    return f.for_course(f.course(), "half sections allowed", half_sections=True)


def back_to_back(f: Fields) -> ScenarioPart:
    f.ask_language(usually_all=False)
    course = f.course(usually_all=False)
    return f.for_course(course, "back-to-back pairs preferred", back_to_back=True)


def close_week(f: Fields) -> ScenarioPart:
    f.ask_language()
    closed = f.day("Any day of the week")
    return f.for_language(f"no teaching in the week of {day(closed)}", closed_weeks=[closed])


def close_weeks(f: Fields) -> ScenarioPart:
    f.ask_language()
    first, last = f.day("From"), f.day("To", weeks_on=1)
    sentence = f"no teaching in the weeks from {day(first)} to {day(last)}"
    return f.for_language(sentence, closed_weeks=[{"first": first, "last": last}])


def weeks_out(f: Fields) -> ScenarioPart:
    f.ask_language()
    info = SETTINGS["weeks_out_of_class"]
    least, most = float(info.least or 0), float(info.most or 0)
    weeks = round(f.inputs.number(info.label, 4.0, least, most, info.help), 1)
    sentence = f"{counted(weeks, 'week')} a year out of class"
    return f.for_language(sentence, weeks_out_of_class=weeks)


def away(f: Fields) -> ScenarioPart:
    label = "Instructors away" if f.ask_language(usually_all=False) else "Instructors away in each"
    count = f.inputs.number(label, 1, 0, limits.MAX_INSTRUCTORS)
    first, last = f.day("From"), f.day("To", _A_QUARTER)
    reason = f.inputs.text("Reason", example="Such as: lent out")
    sentence = f"{counted(count, 'instructor')} away from {day(first)} to {day(last)}"
    absence = {"first": first, "last": last, "instructors": count, "reason": reason}
    if reason:
        sentence += f" ({reason})"
    known = for_language(f.in_force, f.language).away
    same = (a.instructors for a in known if a.identity == away_identity(first, last, reason))
    if (before := next(same, 0)) and before != count:
        sentence += f", in place of the {before} with those weeks and that reason"
    return f.for_language(sentence, away=[absence])


def bar(f: Fields) -> ScenarioPart:
    f.ask_language(usually_all=False)
    course, first, last = f.course(usually_all=False), f.day("From"), f.day("To", weeks_on=1)
    sentence = f"no start from {day(first)} to {day(last)}"
    return f.for_course(course, sentence, barred=[{"first": first, "last": last}])


def pin(f: Fields) -> ScenarioPart:
    f.ask_language(usually_all=False)
    course, when = f.course(usually_all=False), f.day("Any day of the week")
    count = f.inputs.number("Sections", 1, 1, limits.MAX_SECTIONS)
    sentence = f"{counted(count, 'section')} to start in the week of {day(when)}"
    return f.for_course(course, sentence, pinned={when: count})


def goals(f: Fields) -> ScenarioPart:
    f.ask_language()
    chosen = f.inputs.several(
        "Goals, most important first", {s: GOALS[s] for s in _STAGES}, _STAGES
    )
    sentence = ", then ".join(GOALS[stage].lower() for stage in chosen)
    return f.for_language(f"goals: {sentence}", stages=chosen)


def weights(f: Fields) -> ScenarioPart:
    f.ask_language()
    stage = f.inputs.choice("Goal", {s: GOALS[s] for s in _STAGES[1:]}, _STAGES[1])
    chosen = [
        f.inputs.number(f"Weight of FY{year}", f.problem.weight(stage, year), 0, 10_000, of=stage)
        for year in f.problem.years
    ]
    sentence = f"{GOALS[stage].lower()}, years weighted {', '.join(map(str, chosen))}"
    return f.for_language(sentence, year_weights={stage: chosen})


def cost(f: Fields) -> ScenarioPart:
    f.ask_language()
    amount = f.setting("instructor_year_cost", round(f.year_cost))
    return f.for_language(f"an instructor-year costs ${amount:,}", instructor_year_cost=amount)


def goal(f: Fields) -> ScenarioPart:
    f.ask_language()
    aims = VALUE_WORDS["goal"]
    chosen = f.inputs.choice("Plan for", aims, next(aim for aim in aims if aim != f.problem.goal))
    return f.for_language(f"plan for {aims[chosen]}", goal=chosen)


def turnover_costs(f: Fields) -> ScenarioPart:
    f.ask_language()
    assumed = round(ASSUMED_TURNOVER_PRICE * f.year_cost)
    hire, let_go = f.setting("hiring_cost", assumed), f.setting("letting_go_cost", assumed)
    sentence = f"hiring one costs ${hire:,}, and letting one go ${let_go:,}"
    return f.for_language(sentence, hiring_cost=hire, letting_go_cost=let_go)


def no_start_season(f: Fields) -> ScenarioPart:
    f.ask_language()
    rules = f.problem.calendar_rules
    now = {"no_start_from": rules.no_start_from or "", "no_start_until": rules.no_start_until}
    first, last = (f.inputs.text(SETTINGS[k].label, now[k], SETTINGS[k].help) for k in now)
    sentence = f"no start from {first} to {last}" if first else "no season without starts"
    return f.for_language(sentence, no_start_from=first or None, no_start_until=last)


def stability_first(f: Fields) -> ScenarioPart:
    f.ask_language()
    return f.for_language("keeping published starts comes first", stability_first=True)


SURGE = "More or fewer students"
FREEZE = "Freeze hiring"
CUT = "Cut the institute's staff"
CLASS_SIZE = "Smaller or larger classes"
AWAY = "Lend instructors out, or have them away"
CAP = "Cap a year's staff"
CLOSE = "Close a week"
COST = "Change the cost of an instructor-year"
GROUPS: dict[str, dict[str, Question]] = {
    "Demand": {
        SURGE: scale_demand,
        "Set a course's demand": set_demand,
        "Add a course or a language": add_course,
        "Drop a course or a language": drop,
    },
    "Staff": {
        CUT: cutting.cut_the_staff,
        FREEZE: cutting.freeze,
        CAP: cutting.staff_limit("max_instructors", "at most"),
        "Fix a year's staff": cutting.staff_limit("fixed_instructors", "exactly"),
        "Limit how many are let go": _language_number("max_let_go", 0),
        "Limit how many are hired": _language_number("max_hires", 0),
        "Leave out demand that the limits do not allow": cutting.unmet_demand,
        "Give a language or a course priority": cutting.priority,
    },
    "Time out of class": {
        ALLOW_WEEKS_OUT: weeks_out,
        "Keep a team free between sections": _language_number("weeks_between_sections", 1),
        AWAY: away,
    },
    "Courses": {
        CLASS_SIZE: class_size,
        "Change a course's length": _course_number("length_weeks", 47, usually_all=False),
        "Change the team size": _course_number("team_size", 2),
        "Allow half sections": half_sections,
        "Change the starts allowed in a week": _course_number("max_starts_per_week", 3),
        "Limit the wait between starts": _course_number(
            "max_weeks_between_starts", 13, usually_all=False
        ),
        "Prefer back-to-back pairs": back_to_back,
    },
    "Dates": {
        CLOSE: close_week,
        "Close several weeks": close_weeks,
        "Change the December break": _language_number("break_weeks", 3),
        "Change the season with no starts": no_start_season,
        "Bar a course from dates": bar,
        "Hold a start to a week": pin,
    },
    "Prices and goals": {
        COST: cost,
        "Change the cost of hiring and letting go": turnover_costs,
        "Plan for savings that last, or for the plan's years alone": goal,
        "Allow extra instructor-years": _language_number("extra_instructor_years", 2),
        "Look past the last year": _language_number("look_ahead_years", 1),
        "Put keeping the published starts first": stability_first,
        "Choose the goals and their order": goals,
        "Weigh the years": weights,
    },
}
QUESTIONS = {label: ask for group in GROUPS.values() for label, ask in group.items()}
USUAL_QUESTIONS = SURGE, FREEZE, CUT, CLASS_SIZE, AWAY, ALLOW_WEEKS_OUT
# What an office may decide for good. Demand comes from the extract.
STANDING_RULES = {name: list(group) for name, group in GROUPS.items() if name != "Demand"}
USUAL_RULES = COST, CAP, AWAY, ALLOW_WEEKS_OUT, CLOSE
