"""What the schema says about each rule's setting, for the template, forms and comparisons."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, get_args

from pydantic.fields import FieldInfo

from model.settings import CourseSettings, InstituteRules, LanguageRules


@dataclass(frozen=True)
class SettingInfo:
    key: str
    label: str
    help: str
    default: Any
    least: int | None  # of a number, or of each number in a mapping
    most: int | None

    @property
    def words(self) -> str:
        """The label within a sentence."""
        return self.label[0].lower() + self.label[1:]


def _limits(part: object, name: str) -> Iterator[int]:
    """A limit may lie deep in a type. In `dict[Year, Headcount]`, the last is the value's."""
    if isinstance(part, FieldInfo):
        inner = (part.annotation, *part.metadata)
    else:
        inner = get_args(part)
        if isinstance(limit := getattr(part, name, None), int | float):
            yield int(limit)
    for one in inner:
        yield from _limits(one, name)


def _info(key: str, field: FieldInfo) -> SettingInfo:
    assert field.title and field.description, f"The setting {key} needs about(label, meaning)."
    least, most = ([None, *_limits(field, name)][-1] for name in ("ge", "le"))
    return SettingInfo(key, field.title, field.description, field.default, least, most)


SETTINGS = {
    key: _info(key, field)
    for group in (LanguageRules, CourseSettings, InstituteRules)
    for key, field in group.model_fields.items()
}
STAGE_WORDS = {
    "osi1": "Fewest instructor-years",
    "pairs": "Most back-to-back pairs",
    "osi2": "Least hiring and letting go",
    "stability": "Fewest published starts moved",
    "osi3": "Most triple starts",
    "osi4": "Least downtime",
}
# The values that mean nothing to someone who has not read the settings' manual.
VALUE_WORDS = {
    "goal": {"lasting": "savings that last", "horizon": "the fewest instructors in its own years"},
    "unmet_demand": {"refuse": "leave nothing out", "least": "leave out as little as possible"},
}


def value_in_words(key: str, value: str) -> str:
    if key in ("stages", "year_weights"):
        return STAGE_WORDS.get(value, value).lower()
    return VALUE_WORDS.get(key, {}).get(value, value)
