"""The answers that users gave on the Data page, kept for the next file of the same shape."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import yaml
from pydantic import TypeAdapter

from model.faults import Choice, Fault, Place
from model.names import name_key
from model.reading_settings import ReadingSettings
from model.settings import Settings
from warehouse.errors import storage_error
from warehouse.home import osi_home
from warehouse.ownership import OWNER_MAY_WRITE, fit_in, make_folder, put_in_place
from warehouse.reading.formats.grid import name_of
from warehouse.reading.schema import label_key

USED = "Answers that were kept for these headers were used"


@dataclass(frozen=True)
class Answer:
    question: str
    choices: tuple[Choice, ...]
    chosen: int

    @property
    def settings(self) -> Mapping[str, Any]:
        return self.choices[self.chosen].settings


ByShape = dict[str, list[Answer]]  # of two answers that differ, the later holds


def shape_of_name(place: Place) -> str:
    """Which table a file or sheet is, is kept by its name and not by its headers."""
    return f"named: {name_key(name_of(place))}"


def answers_file() -> Path:
    return osi_home() / "answers.json"


def stored_answers() -> ByShape:
    """Raises ValueError if the file is damaged."""
    try:
        content = answers_file().read_bytes()
    except (FileNotFoundError, NotADirectoryError):
        return {}
    stored = TypeAdapter(ByShape).validate_json(content)
    for answer in (answer for own in stored.values() for answer in own):
        if not 0 <= answer.chosen < len(answer.choices):
            raise ValueError("An answer is none of its choices.")
        ReadingSettings.model_validate(answer.settings)
    return stored


def keep(shape: str, answer: Answer) -> None:
    """It takes the place of any earlier answer to the same question."""
    _change(shape, lambda own: [*(a for a in own if a.question != answer.question), answer])


def forget(shape: str, question: str) -> None:
    _change(shape, lambda own: [answer for answer in own if answer.question != question])


def _change(shape: str, changed: Callable[[list[Answer]], list[Answer]]) -> None:
    from filelock import FileLock

    path = answers_file()
    try:
        make_folder(path.parent)
        with FileLock(lock := path.with_suffix(".lock")):
            fit_in(lock, path, at_least=OWNER_MAY_WRITE)
            try:
                stored = stored_answers()
            except ValueError:
                path.replace(path.with_suffix(".damaged.json"))
                stored = {}
            stored[shape] = changed(stored.get(shape, []))
            content = TypeAdapter(ByShape).dump_json(
                {s: a for s, a in stored.items() if a}, indent=1
            )
            scratch = path.with_suffix(".new")
            scratch.write_bytes(content)
            put_in_place(scratch, path)
    except OSError as error:
        raise storage_error(path, error) from error


@dataclass
class KeptAnswers:
    """Those on hand for one reading, and the files to which they were applied."""

    by_shape: ByShape = field(default_factory=dict)
    trouble: tuple[Fault, ...] = ()
    used: dict[str, Place] = field(default_factory=dict)  # the first source of each shape

    @classmethod
    def load(cls) -> "KeptAnswers":
        try:
            return cls(stored_answers())
        except (ValueError, OSError):
            remedy = f"Restore or delete {answers_file()}, and answer again on the Data page."
            return cls(trouble=(Fault("The kept answers cannot be read.", remedy),))

    def note_use(self, shape: str, place: Place) -> None:
        if shape in self.by_shape:
            self.used.setdefault(shape, place)

    def under(self, own: Settings, *shapes: str) -> Settings:
        """The extract's own settings, with the answers wherever they say nothing."""
        added = self._added(own, *shapes)
        return Settings.model_validate(_merged(added, own.given())) if added else own

    def _added(self, own: Settings, *shapes: str) -> dict[str, Any]:
        answered: dict[str, Any] = {}
        for answer in (answer for shape in shapes for answer in self.by_shape.get(shape, ())):
            answered = _merged(answered, answer.settings)
        return _unsaid(answered, own.given()) if answered else {}

    def warnings(self, own: Settings) -> list[Fault]:
        remedy = "They can be changed or forgotten on the Data page."
        places = dict.fromkeys(self.used.values())
        said = [(self._added(own, *(s for s in self.used if self.used[s] == p)), p) for p in places]
        used = (Fault(f"{USED}: {_in_words(added)}.", remedy, at) for added, at in said if added)
        return [*self.trouble, *used]


def _merged(under: Mapping[str, Any], over: Mapping[str, Any]) -> dict[str, Any]:
    merged = dict(under)
    for key, value in over.items():
        same = next((old for old in merged if name_key(old) == name_key(key)), key)
        is_group = isinstance(value, Mapping) and isinstance(merged.get(same), Mapping)
        merged[same] = _merged(merged[same], value) if is_group else value
    return merged


def _unsaid(answered: Mapping[str, Any], own: Mapping[str, Any]) -> dict[str, Any]:
    """An answer names its table, as in 'staff/Qty', where the extract's own setting may not."""
    left = {}
    for key, value in answered.items():
        names = label_key(key), label_key(key.partition("/")[2] or key)
        said = [theirs for name, theirs in own.items() if label_key(name) in names]
        for theirs in said:
            value = _unsaid(value, theirs) if isinstance(value, Mapping) else None
        if value:
            left[key] = value
    return left


def _in_words(settings: Mapping[str, Any]) -> str:
    def said(key: str, value: Any) -> str:
        if not isinstance(value, Mapping):
            return f"{key}: {value}"
        inner = (
            said(name.partition("/")[2] or name if key in settings else name, each)
            for name, each in value.items()
        )
        return f"{key} ({', '.join(inner)})"

    return "; ".join(said(key, value) for key, value in settings.items())


def as_settings_file(settings: Settings) -> str:

    return yaml.safe_dump(settings.given(), allow_unicode=True, sort_keys=False)
