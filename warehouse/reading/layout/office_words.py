"""Words by which offices mark their rows and columns, beside the names of OSI's own columns.

No list here can be complete. A word that is in none of them leads to a question, not to a guess.
"""

import re

from warehouse.reading.schema import label_key, label_keys
from warehouse.reading.values.dates import month_number

_LANGUAGES = label_keys(
    "afrikaans, albanian, amharic, arabic, armenian, azerbaijani, azeri, balochi, baluchi, basque, "
    "belarusian, bengali, bosnian, bulgarian, burmese, cambodian, cantonese, catalan, cebuano, "
    "chavacano, chechen, chinese, creole, croatian, czech, danish, dari, dutch, egyptian, english, "
    "estonian, farsi, filipino, finnish, french, fula, georgian, german, greek, gujarati, haitian, "
    "hausa, hebrew, hindi, hmong, hungarian, icelandic, igbo, ilocano, indonesian, iraqi, irish, "
    "italian, japanese, javanese, kazakh, khmer, korean, kurdish, kurmanji, kyrgyz, lao, latin, "
    "latvian, levantine, lingala, lithuanian, macedonian, malay, maltese, mandarin, mongolian, "
    "nepali, norwegian, oromo, pashto, pashtu, persian, polish, portuguese, punjabi, quechua, "
    "romanian, russian, serbian, sindhi, sinhala, slovak, slovene, slovenian, somali, sorani, "
    "spanish, sudanese, swahili, swedish, tagalog, tajik, tamil, tausug, telugu, thai, tibetan, "
    "tigrinya, turkish, turkmen, uighur, ukrainian, urdu, uyghur, uzbek, vietnamese, welsh, wolof, "
    "xhosa, yiddish, yoruba, zulu"
)
_SERVICES = label_keys(
    "army, us army, usa, navy, us navy, usn, air force, us air force, usaf, af, marines, marine, "
    "marine corps, usmc, mc, space force, ussf, coast guard, uscg, national guard, guard, arng, "
    "ang, army reserve, navy reserve, air force reserve, usar, usnr, afr, usmcr, reserve, "
    "reserves, civilian, civilians, civ, dod civilian, dod civilians, other, others, allied, "
    "international, nsa, dia, fbi, dea"
)
_UNITS = {
    "weeks": label_keys("w, wk, wks, week, weeks, teaching weeks, training weeks, academic weeks"),
    "days": label_keys("d, dy, dys, day, days"),
    "months": label_keys("m, mo, mos, mth, mths, month, months"),
    "hours": label_keys("h, hr, hrs, hour, hours, contact hours, academic hours"),
    "years": label_keys("yrs, years"),
    "students": label_keys("student, students, seat, seats, pax, quota, quotas, people, persons"),
    "sections": label_keys("section, sections, class, classes, sec, secs, sects"),
}
_TEACHING = r"teaching|training|trng|tng|class|school|academic|instruction(?:al)?|work(?:ing)?|duty"
UNIT_IN_TEXT = re.compile(
    rf"(?<![a-z])(?:(?:(?P<teaching>{_TEACHING}|business|week)|(?P<calendar>calendar|cal|elapsed))"
    r"[ ._-]*)?(?P<unit>days?|dys|months?|mos|mths|hours?|hrs|years|yrs|weeks?|wks?)(?![a-z])",
    re.IGNORECASE,
)

_TOTAL_WORD = r"(?:(?:grand|sub|overall)[ -]?)?totals?"
TOTAL = re.compile(rf"\W*(?:{_TOTAL_WORD}|sum|overall|all (?:languages|courses))\W*", re.IGNORECASE)
TOTAL_OF = re.compile(
    rf"\W*{_TOTAL_WORD}\b\W*(?:for |of )?(?P<after>.*)|(?P<before>.+?)\b{_TOTAL_WORD}\W*",
    re.IGNORECASE,
)
# What a printed page carries at its head and foot.
MARKING = re.compile(
    r"\W*(unclassified|unclas|cui|fouo|for official use only|controlled unclassified information"
    r"|(company )?confidential|restricted|sensitive|(for )?internal( use)?( only)?|draft"
    r"|cont(inued|'?d)?( (on|from) .{1,20})?|page \d+( ?(of|/) ?\d+)?)(//.{1,30})?\W*",
    re.IGNORECASE,
)
PIVOT_BLANK = "(blank)"
# What an institute's people are divided among.
DIVISION = re.compile(
    r"(?i)school|department|\bdept|division|directorate|site|location|campus|team|rank|grade"
    r"|categor|unit|command|gender|component|service|course|program"
)
_CLASS_NUMBER = re.compile(
    r"(class|cls|section|sect?|serial|session|iteration|cohort|group|offering)"
    r"((no|nr|nbr|num|number|id|code|name)s?)?"
)


def is_language(text: str) -> bool:
    """'Korean' or 'Modern Standard Arabic', but no sentence about them."""
    words = re.findall(r"[^\W\d_]+", text.casefold())
    return len(words) <= 3 and not _LANGUAGES.isdisjoint(words)


def is_service(text: str) -> bool:
    return label_key(text) in _SERVICES


def is_class_number(title: str) -> bool:
    """'Sec #' numbers the sections, and '# Sec' counts them."""
    return bool(_CLASS_NUMBER.fullmatch(label_key(title))) and not title.startswith("#")


def is_part_of_a_year(text: str) -> bool:
    quarter = r"(q|qtr|quarter)[1-4]|[1-4](st|nd|rd|th)?(q|qtr|quarter)"
    return bool(re.fullmatch(quarter, key := label_key(text)) or month_number(key))


def unit_named(text: str) -> str | None:
    """The unit, if the text is a unit and nothing else."""
    key = label_key(text)
    plain = next((unit for unit, names in _UNITS.items() if key in names), None)
    return plain or (unit_in(text) if UNIT_IN_TEXT.fullmatch(text.strip("()[]. ")) else None)


def unit_in(text: str) -> str | None:
    """The last unit of time that a header speaks of."""
    if not (said := list(UNIT_IN_TEXT.finditer(text))):
        return None
    found = said[-1]
    unit = next(unit for unit, names in _UNITS.items() if label_key(found["unit"]) in names)
    if unit == "days" and (found["teaching"] or found["calendar"]):
        return "teaching_days" if found["teaching"] else "calendar_days"
    return unit
