"""YAML as plain values, with the line of each key.

Every value stays text, and the schema gives it its type. YAML's own guesses would make a
language named No false, 010 eight, and an impossible date a crash.
"""

import re

import yaml

from model.faults import InputError, Place, refusal
from warehouse.reading import file_limits
from warehouse.reading.fault_log import FaultLog, quoted
from warehouse.reading.formats.decoding import decode, is_encoding
from warehouse.reading.formats.document import Document, KeyPath

_OWN_ENCODING = re.compile(rb"^encoding: *[\"']?([\w-]+)", re.MULTILINE)
_STANDARD_TAG = re.compile(r"tag:yaml\.org,2002:(str|int|float|bool|null|timestamp|seq|map)")
_NOTHING = ("", "~", "null", "Null", "NULL")


def yaml_document(content: bytes, file: str, log: FaultLog) -> Document:
    stated = found[1].decode() if (found := _OWN_ENCODING.search(content)) else None
    text = decode(content, file, stated if stated and is_encoding(stated) else None, log)
    document = parse_yaml(text, Place(file), log)
    if document.data is None:
        document.data = {}
    return document


def parse_yaml(text: str, place: Place, log: FaultLog) -> Document:
    """A place with a row is one cell, and every fault is then reported at that row."""
    # Text pasted from mail or a web page is indented with no-break spaces.
    text = text.replace("\xa0", " ").replace("\u200b", "").replace("\ufeff", "")
    text = "\n".join(line.rstrip(" \t") for line in text.split("\n"))
    builder = _Builder(Document(place, None), log)
    try:
        if node := yaml.compose(text, _ShallowLoader):
            builder.document.data = builder.value(node, ())
    except yaml.YAMLError as error:
        raise _syntax_fault(error, text, builder) from None
    except RecursionError:
        raise _too_large(place) from None
    return builder.document


class _ShallowLoader(yaml.BaseLoader):
    """The scanner takes seconds over a few thousand open brackets."""

    def fetch_flow_collection_start(self, token_class: type) -> None:
        if self.flow_level > file_limits.MAX_SETTINGS_DEPTH:
            raise RecursionError
        super().fetch_flow_collection_start(token_class)


class _Builder:
    def __init__(self, document: Document, log: FaultLog) -> None:
        self.document = document
        self._log = log
        self._values = 0

    def place(self, line: int) -> Place:
        place = self.document.place
        return Place(place.file, place.sheet, place.row or line + 1)

    def value(self, node: yaml.Node, path: KeyPath) -> object:
        self._values += 1
        if (
            self._values > file_limits.MAX_SETTINGS_VALUES
            or len(path) > file_limits.MAX_SETTINGS_DEPTH
        ):
            raise _too_large(self.document.place)
        if not _STANDARD_TAG.fullmatch(node.tag):
            raise refusal(
                "A value begins with '!', which has a special meaning in YAML.",
                "Put the value in quotation marks.",
                self.place(node.start_mark.line),
            )
        if isinstance(node, yaml.MappingNode):
            return self._mapping(node, path)
        if isinstance(node, yaml.SequenceNode):
            for index, item in enumerate(node.value):
                self.document.rows[*path, index] = item.start_mark.line + 1
            return [self.value(item, (*path, index)) for index, item in enumerate(node.value)]
        is_plain = isinstance(node, yaml.ScalarNode) and not node.style
        return None if is_plain and node.value in _NOTHING else node.value

    def _mapping(self, node: yaml.MappingNode, path: KeyPath) -> dict[str, object]:
        own: dict[str, object] = {}
        inherited: dict[str, object] = {}
        for key_node, value_node in node.value:
            key, line = key_node.value, key_node.start_mark.line
            if not isinstance(key, str):
                raise refusal(
                    "A list or group stands where a name should be.",
                    "Write 'name: value', with quotation marks around a name that has brackets.",
                    self.place(line),
                )
            if key in own:
                self._log.fault(
                    f"{quoted(key)} is given twice.",
                    "Keep one, with everything that belongs under it.",
                    self.place(line),
                )
                continue
            value = self.value(value_node, (*path, key))
            items = value if isinstance(value, list) else [value]
            groups = [item for item in items if isinstance(item, dict)]
            if key == "<<" and groups == items:
                for group in groups:
                    inherited = group | inherited
            else:
                own[key] = value
                self.document.rows[*path, key] = line + 1
        return inherited | own


def _too_large(place: Place) -> InputError:
    return refusal(
        f"The settings hold more than {file_limits.MAX_SETTINGS_VALUES:,} values, or nest "
        f"more than {file_limits.MAX_SETTINGS_DEPTH} deep.",
        "Remove what is not needed, and any references (*name) that repeat one another.",
        place,
    )


def _syntax_fault(error: yaml.YAMLError, text: str, builder: _Builder) -> InputError:
    line = text.count("\n", 0, getattr(error, "position", 0))
    if isinstance(error, yaml.MarkedYAMLError):
        # An unclosed quote or bracket is noticed later than the line that opens it.
        opened = re.search("quoted|flow|simple key", error.context or "") and error.context_mark
        if mark := opened or error.problem_mark:
            line = mark.line
    lines = text.split("\n")
    written = lines[min(line, len(lines) - 1)]
    if "\t" in written:
        remedy = "Replace the tabs in it with spaces."
    elif written.startswith("---"):
        remedy = "Remove the line: a file holds one set of settings."
    else:
        remedy = (
            "Write 'name: value', line it up with its neighbours, and close every bracket and "
            "quotation mark. Put quotation marks around text that holds a colon or starts with "
            "a symbol."
        )
    return refusal(
        f"The line {quoted(written.strip())} cannot be read.", remedy, builder.place(line)
    )
