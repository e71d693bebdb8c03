"""Changes to single settings of a YAML text. Every other character stays, and so do the comments of what is replaced.

The parser says where each value is written, and the new one is put there. The outcome is parsed again and compared
with what was meant, so a text that cannot be edited in place, such as one whose setting is an alias, is refused.
"""

import re
from collections.abc import Iterator, Mapping
from copy import deepcopy
from itertools import pairwise
from typing import Any

import yaml
from yaml import MappingNode, Node, ScalarNode, SequenceNode

from gridaudit.model.errors import InputError, Problem
from gridaudit.model.messages import msg
from gridaudit.read.documents import KeyPath
from gridaudit.read.draft.text import one_line_scalar

_NULL = "tag:yaml.org,2002:null"


def with_settings(text: str, changes: Mapping[KeyPath, Any], file: str) -> str:
    """The text with each value, which is text, a list, a mapping or None, under its keys.

    >>> print(with_settings("period: 2023  # closed\\nlog: {file: a.csv}\\n", {("period",): "2024"}, "s.yaml"), end="")
    period: 2024  # closed
    log: {file: a.csv}
    """
    for keys, value in changes.items():
        root = _parsed(text)
        meant = _put(_data(root), keys, value)
        try:
            text = _edited(text if text.endswith("\n") else text + "\n", root, keys, value)
            is_right = _data(_parsed(text)) == meant
        except yaml.YAMLError:
            is_right = False
        if not is_right:
            message = msg("the setting {name} cannot be changed from here", name=".".join(map(str, keys)))
            raise InputError(Problem(file, message, msg("Change it in a text editor."), code="setting_not_editable"))
    return text


def without_setting(text: str, key: str) -> str:
    """The text without the lines of a top-level key."""
    root = _parsed(text)
    if (pair := _pair(root, key)) is None or getattr(root, "flow_style", False):
        return text
    first, after = _line_start(text, pair[0].start_mark.index), _line_end(text, _end(text, pair[1]))
    return text[:first] + _comment_lines(text, pair[0], pair[1], "") + text[after + 1 :]


def _parsed(text: str) -> Node:
    root = yaml.compose(text, yaml.SafeLoader)
    assert root is not None
    return root


def _data(node: Node) -> Any:
    if isinstance(node, MappingNode):
        return {key.value: _data(value) for key, value in node.value}
    if isinstance(node, SequenceNode):
        return [_data(item) for item in node.value]
    return None if node.tag == _NULL else node.value


def _put(data: Any, keys: KeyPath, value: Any) -> Any:
    if not keys:
        return deepcopy(value)
    if isinstance(keys[0], int):
        return [_put(item, keys[1:], value) if at == keys[0] else item for at, item in enumerate(data)]
    data = data if isinstance(data, dict) else {}
    return data | {keys[0]: _put(data.get(keys[0]), keys[1:], value)}


def _edited(text: str, node: Node, keys: KeyPath, value: Any) -> str:
    first, rest = keys[0], keys[1:]
    if isinstance(first, int):
        return _edited(text, node.value[first], rest, value)
    if (pair := _pair(node, first)) is None:
        return _with_new_key(text, node, f"{_flow(first)}: {_flow(_put(None, rest, value))}")
    key, old = pair
    if rest and isinstance(old, SequenceNode if isinstance(rest[0], int) else MappingNode):
        return _edited(text, old, rest, value)
    line = _line_start(text, key.start_mark.index)
    comments = _comment_lines(text, key, old, " " * key.start_mark.column)
    written = ": " + _flow(_put(None, rest, value))
    return text[:line] + comments + text[line : key.end_mark.index] + written + text[_end(text, old) :]


def _with_new_key(text: str, mapping: Any, entry: str) -> str:
    if not mapping.value:
        return f"{text[: mapping.end_mark.index - 1]}{entry}{text[mapping.end_mark.index - 1 :]}"
    end = _end(text, mapping.value[-1][1])
    if mapping.flow_style:
        return f"{text[:end]}{' ' if text[end - 1] == ':' else ''}, {entry}{text[end:]}"
    end = _line_end(text, end)
    return f"{text[:end]}\n{' ' * mapping.value[0][0].start_mark.column}{entry}{text[end:]}"


def _pair(mapping: Node, key: str) -> tuple[Node, Node] | None:
    return next((pair for pair in mapping.value if pair[0].value == key), None)


def _end(text: str, node: Any) -> int:
    """Where a value ends. The parser's own mark for a block lies beyond the comments that follow it."""
    if isinstance(node, ScalarNode) or node.flow_style:
        return len(text[: node.end_mark.index].rstrip())
    return _end(text, node.value[-1][1] if isinstance(node, MappingNode) else node.value[-1])


def _scalars(node: Node) -> Iterator[Node]:
    if isinstance(node, ScalarNode):
        yield node
        return
    for child in node.value:
        for part in child if isinstance(child, tuple) else (child,):
            yield from _scalars(part)


def _comment_lines(text: str, key: Node, value: Node, indent: str) -> str:
    """The comments between a key and the end of its value, each on a line."""
    spans = [(each.start_mark.index, each.end_mark.index) for each in (key, *_scalars(value))]
    gaps = [text[before[1] : after[0]] for before, after in pairwise([*spans, (_end(text, value), 0)])]
    return "".join(f"{indent}{comment}\n" for gap in gaps for comment in re.findall("#.*", gap))


def _line_start(text: str, index: int) -> int:
    return text.rfind("\n", 0, index) + 1


def _line_end(text: str, index: int) -> int:
    return (text + "\n").index("\n", index)


def _flow(value: Any) -> str:
    if isinstance(value, dict):
        return "{" + ", ".join(f"{_flow(key)}: {_flow(inner)}" for key, inner in value.items()) + "}"
    if isinstance(value, list):
        return f"[{', '.join(map(_flow, value))}]"
    return "null" if value is None else one_line_scalar(value)
