"""A draft as YAML. Each doubt is a comment that says CHECK, beside its setting."""

import json
from collections.abc import Iterator
from typing import Any

from gridaudit.model.errors import file_and_sheet
from gridaudit.model.messages import Language, msg
from gridaudit.read.draft.model import Draft, SettingKeys
from gridaudit.read.draft.tables import like
from gridaudit.read.export import as_yaml

CHECK = msg("CHECK: {question}")
TO_CONFIRM = msg("These guesses could change the money. Delete each line once its setting is right.")
_LONGEST_PLAIN = 80


def draft_yaml(draft: Draft, t: Language) -> str:
    lines = []
    for key, value in draft.scenario().items():
        if key == "to_confirm":
            lines += ["", "# " + t(TO_CONFIRM)]
            lines += ["to_confirm:", *(f"  - {one_line_scalar(name)}" for name in value)]
        else:
            lines += _setting(draft, (key,), value, t)
        if key == "regulations" and (inputs := list(_suggestions(draft, ("inputs",), t))):
            lines += ["inputs:  # " + t("the audit says which of these it needs"), *inputs]
    left_over = [file_and_sheet(*part) for table in draft.tables if not table.keys for part in table.parts]
    if left_over or draft.unread:
        lines += ["", "# " + t("Not used:"), *(f"#   {_one_line(t(name))}" for name in left_over)]
        lines += [f"#   {_one_line(t.cell(name))}: {_one_line(t(reason))}" for name, reason in draft.unread.items()]
    return "\n".join(lines) + "\n"


def _setting(draft: Draft, keys: SettingKeys, value: Any, t: Language) -> Iterator[str]:
    indent = "  " * (len(keys) - 1)
    comments = [t(CHECK, question=doubt.question) for doubt in draft.doubts if doubt.keys == keys]
    comments += [t(draft.remarks[keys])] if keys in draft.remarks else []
    written = "" if value is None or isinstance(value, dict) else f" {_flow(value)}"
    if len(keys) == 1 and isinstance(value, dict):
        yield ""
    yield f"{indent}{one_line_scalar(keys[-1])}:{written}" + (
        f"  # {_one_line('; '.join(comments))}" if comments else ""
    )
    if isinstance(value, dict):
        for key, inner in value.items():
            yield from _setting(draft, (*keys, key), inner, t)
        yield from _suggestions(draft, keys, t)
    if keys[1:] == ("columns",) and (unused := list(_unused_columns(draft, keys[0], t))):
        yield from [f"{indent}  # {t('Not used:')}", *(f"{indent}  #   {line}" for line in unused)]


def _suggestions(draft: Draft, keys: SettingKeys, t: Language) -> Iterator[str]:
    for (*parent, name), text in draft.suggestions.items():
        if tuple(parent) == keys:
            yield f"{'  ' * len(keys)}# {name}:  # {_one_line(t(text))}"


def _unused_columns(draft: Draft, name: str, t: Language) -> Iterator[str]:
    """The table's columns that neither it nor another table in the same files takes, each under the first of those."""
    for table in (table for table in draft.tables if table.keys[:1] == (name,)):
        sharing = [other for other in draft.tables if other.parts == table.parts]
        used = {column.header for other in sharing for column in other.columns if column.taken_for}
        for column in table.columns if sharing[0] is table else ():
            if column.header not in used:
                yield _one_line(f"{column.header}: {t(like(column.examples))}")


def _flow(value: str | list[str]) -> str:
    return one_line_scalar(value) if isinstance(value, str) else f"[{', '.join(map(one_line_scalar, value))}]"


def _one_line(text: str) -> str:
    return "".join(character if character.isprintable() else " " for character in text)


def one_line_scalar(text: str) -> str:
    """The text on one line, in quotes where YAML needs them."""
    if text.isprintable() and len(text) < _LONGEST_PLAIN:
        return as_yaml([text], flow=True).strip()[1:-1]
    return json.dumps(text, ensure_ascii=not text.isprintable())
