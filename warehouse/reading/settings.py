"""Checking settings and scenarios against the schema, with faults in plain words."""

import re
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any, get_args

from pydantic import BaseModel, ValidationError

from model.dated_settings import DateRange
from model.faults import Place
from model.names import name_key, suggest
from model.prepare.rule_list import BY_YEAR
from model.settings import CourseSettings, LanguageRules, Settings
from warehouse.reading import file_limits
from warehouse.reading.fault_log import FaultLog, quoted
from warehouse.reading.formats.decoding import is_encoding
from warehouse.reading.formats.document import Document, KeyPath
from warehouse.reading.formats.files import read_bytes
from warehouse.reading.formats.settings_yaml import yaml_document
from warehouse.reading.schema import COLUMNS, IGNORE, PARTS, site_headers

# By how the name of pydantic's error type begins.
_REMEDIES = {
    "int_": "Write a whole number, in figures alone.",
    "float_": "Write a number in figures alone, with a point before any decimals.",
    "finite_": "Write a number in figures.",
    "bool_": "Write true or false.",
    "date_": "Write a real date as YYYY-MM-DD.",
    "string_too_long": "Use at most {max_length} characters.",
    "string_": "Write a name or a word.",
    "greater_than_equal": "Use {ge:.10g} or more.",
    "greater_than": "Use more than {gt:.10g}.",
    "less_than_equal": "Use {le:.10g} or less.",
    "literal_": "Use {expected}.",
    "too_long": "List at most {max_length}.",
    "too_short": "List at least {min_length}.",
    "tuple_": "Write a list in square brackets, or an item to a line, each after '- '.",
    "dict_": "Write 'name: value' lines below it, indented further.",
    "model_": "Write 'name: value' lines below it, indented further.",
}


def read_settings(path: Path) -> Settings:
    log = FaultLog()
    settings = Settings()
    with log.carrying_on():
        content = read_bytes(path, file_limits.MAX_SETTINGS_BYTES)
        settings = checked_settings(yaml_document(content, path.name, log), log)
    log.raise_faults()
    return settings


def parse_settings(data: object, file: str = "") -> Settings:
    log = FaultLog()
    settings = checked_settings(Document(Place(file), {} if data is None else data), log)
    log.raise_faults()
    return settings


def checked_settings(document: Document, log: FaultLog) -> Settings:
    """After a fault, gives the sound settings, so that the tables can still be checked."""
    data = document.data
    if not isinstance(data, Mapping):
        log.fault(
            "The settings are not a set of names with values.",
            "Write each setting as 'name: value' on a line of its own, with a space after the "
            "colon.",
            document.place,
        )
        return Settings()
    for path, first in _second_spellings(data, ()):
        log.fault(
            f"{quoted(str(path[-1]))} and {quoted(first)} are the same name, given twice.",
            "Keep one, with everything that belongs under it.",
            document.at(path),
        )
    try:
        settings = Settings.model_validate(data)
    except ValidationError as invalid:
        errors = invalid.errors()
        for error in errors:
            path = error["loc"]
            # A list whose only item is wrong is not also too short.
            if error["type"] != "too_short" or not error["input"]:
                log.fault(*_in_plain_words(error), document.at(path))
        unsound = {error["loc"][0] for error in errors if error["loc"]}
        sound = data.keys() & Settings.model_fields.keys() - unsound
        settings = Settings.model_validate({key: data[key] for key in sound})

    for header in site_headers(settings.columns)[1]:
        log.fault(
            f"{quoted(settings.columns[header])} is not one of the extract's columns.",
            suggest(settings.columns[header], (*COLUMNS, IGNORE, *PARTS)),
            document.at(("columns", header)),
        )
    if settings.encoding and not is_encoding(settings.encoding):
        log.fault(
            f"{quoted(settings.encoding)} is not a known encoding.",
            "Use a name such as utf-8, cp1252 (Western) or cp1251 (Cyrillic).",
            document.at(("encoding",)),
        )
        return settings.model_copy(update={"encoding": None})
    return settings


def _second_spellings(value: object, path: KeyPath) -> Iterator[tuple[KeyPath, str]]:
    if len(path) > file_limits.MAX_SETTINGS_DEPTH:
        return
    if isinstance(value, Mapping):
        seen: dict[str, str] = {}
        for key, inner in value.items():
            same = re.sub(r"^fy(?=\d{4}$)", "", name_key(str(key)))
            if same in seen:
                yield (*path, key), seen[same]
            seen.setdefault(same, str(key))
            yield from _second_spellings(inner, (*path, key))
    elif isinstance(value, list | tuple):
        for index, inner in enumerate(value):
            yield from _second_spellings(inner, (*path, index))


def _in_plain_words(error: Mapping[str, Any]) -> tuple[str, str]:
    kind, given, context = error["type"], error["input"], error.get("ctx", {})
    path: KeyPath = error["loc"]
    if kind in ("extra_forbidden", "invalid_key"):
        return _unknown_key(path)
    if kind == "missing":
        return f"{_named(path[:-1])} lacks '{path[-1]}'.", "Add it."
    if kind == "value_error":
        advice = str(context["error"])
        remedy = f"{advice[0].upper()}{advice[1:]}."
    elif kind == "dict_type" and path[-1] in BY_YEAR:
        remedy = (
            f"Give it by fiscal year, as {{2028: 20, 2029: 20}}, or on a sheet as a row named "
            f"{path[-1]}.2028."
        )
    else:
        fitting = (text for start, text in _REMEDIES.items() if kind.startswith(start))
        remedy = next(fitting, "Correct it.").format(**context)
    if path[-1:] == ("[key]",):
        return f"{quoted(str(given))} cannot stand under {_named(path[:-2])}.", remedy
    if given is None:
        return f"{_named(path)} has no value.", f"{remedy} Or remove it."
    if isinstance(given, Mapping | list | tuple):
        return f"{_named(path)} is not written as it should be.", remedy
    return f"{_named(path)} cannot be {quoted(str(given))}.", remedy


def _unknown_key(path: KeyPath) -> tuple[str, str]:
    key, under = str(path[-1]), f" under {_named(path[:-1])}" if path[:-1] else ""
    if key in LanguageRules.model_fields and "courses" in path:
        return f"'{key}' cannot be set{under}.", "Move it up, to the language or the top level."
    if key in Settings.model_fields:
        return f"'{key}' cannot be set{under}.", "Move it to the top level, without indenting it."
    if key in CourseSettings.model_fields:
        return (
            f"'{key}' is a setting of one course.",
            "Move it under 'languages', the language, 'courses' and the course.",
        )
    return f"{quoted(key)} is not a setting{under}.", suggest(key, _keys_at(path[:-1]))


def _keys_at(path: KeyPath) -> list[str]:
    if path[-2:-1] == ("closed_weeks",):  # it holds days, once its ranges have been read
        return list(DateRange.model_fields)
    kind: Any = Settings
    for step in path:
        if isinstance(kind, type) and issubclass(kind, BaseModel):
            kind = kind.model_fields[str(step)].annotation
        else:  # the item of a list, or the value of a mapping
            kind = [argument for argument in get_args(kind) if argument is not ...][-1]
    return list(kind.model_fields)


def _named(path: KeyPath) -> str:
    steps = (f"item {s + 1}" if isinstance(s, int) and s < 1000 else str(s) for s in path)
    return f"'{' > '.join(steps)}'"
