"""The questions about limits on the staff, and about what is left out to fit them."""

import math
from fractions import Fraction

from dashboard.common.fields import Fields, Question, ScenarioPart
from model import limits
from model.ceiling_wording import staff_in_years
from model.setting_info import SETTINGS

_CUTS = {"share": "By a percentage", "number": "To a number"}
_LEAVE_OUT = "Leave out the least, if not every student can be taught"


def _if_it_does_not_fit(f: Fields) -> tuple[str, str]:
    """The value of `unmet_demand`, and that in words."""
    if f.inputs.tick(_LEAVE_OUT, True):
        return "least", "turning away as few students as it must"
    return "refuse", "turning nobody away"


def cut_the_staff(f: Fields) -> ScenarioPart:
    staff = {year: sum(f.staff_in(year).values()) for year in f.problem.horizon}
    # Where a language has no plan, there is no whole staff to take a percentage of.
    is_whole = f.run.plans_every_language
    cuts = _CUTS if is_whole else {"number": _CUTS["number"]}
    if f.inputs.choice("Cut it", cuts, next(iter(cuts))) == "share":
        about = "Of each year's staff in the run that the question is about, rounded down."
        percent = round(f.inputs.number("Cut in per cent", 5.0, 0.0, 100.0, about), 1)
        kept = 1 - Fraction(f"{percent:.1f}") / 100
        ceiling, by = {year: math.floor(n * kept) for year, n in staff.items()}, f" by {percent:g}%"
    else:
        most = f.inputs.number("Instructors in all", min(staff.values()), 0, limits.MAX_INSTRUCTORS)
        ceiling, by = dict.fromkeys(staff, most), ""
    first = f.year("From fiscal year")
    ceiling = {year: most for year, most in ceiling.items() if year >= first}
    unmet, leaving = _if_it_does_not_fit(f)
    sentence = f"Cut the institute's staff{by} to at most {staff_in_years(ceiling)}, {leaving}"
    everywhere = f.for_language(sentence, unmet_demand=unmet).settings
    return ScenarioPart(sentence, everywhere | {"max_total_instructors": ceiling})


def freeze(f: Fields) -> ScenarioPart:
    f.ask_language()
    rules, sentence = {"max_hires": 0}, "no hiring"
    if f.inputs.tick("No lay-offs either", False):
        rules, sentence = rules | {"max_let_go": 0}, "no hiring and no lay-offs"
    unmet, leaving = _if_it_does_not_fit(f)
    return f.for_language(f"{sentence}, {leaving}", unmet_demand=unmet, **rules)


def staff_limit(setting: str, words: str) -> Question:
    def ask(f: Fields) -> ScenarioPart:
        language, year, most = f.ask_language(usually_all=False), f.year(), limits.MAX_INSTRUCTORS
        staff = f.staff_in(year)
        if language:
            n = f.inputs.number("Instructors", staff.get(language, 0), 0, most, of=(language, year))
            return f.for_language(f"{words} {n} instructors in FY{year}", **{setting: {year: n}})
        # One number would suit none of them, so each is set against its own staff.
        more = f.inputs.number("More or fewer than each has in this plan", 0, -most, most)
        each = {name: {setting: {year: max(0, n + more)}} for name, n in staff.items()}
        step = f"{abs(more)} {'more' if more > 0 else 'fewer'} than " if more else ""
        return f.for_each(f"{words} {step}its staff of run {f.run.run_id} in FY{year}", each)

    return ask


def unmet_demand(f: Fields) -> ScenarioPart:
    f.ask_language()
    unmet, leaving = _if_it_does_not_fit(f)
    return f.for_language(leaving, unmet_demand=unmet)


def priority(f: Fields) -> ScenarioPart:
    f.ask_language(usually_all=False)
    course, info = f.course(), SETTINGS["priority"]
    weight = f.inputs.number(info.label, 2.0, 0.01, float(info.most or 0), info.help)
    return f.for_course(course, f"priority {weight:g}", priority=weight)
