"""Checks that a table has a cell for every key that a formula can ask of it."""

import re
from collections.abc import Sequence

from gridaudit.law.language.kinds import as_choice
from gridaudit.law.language.nodes import Constant, Lookup, Node
from gridaudit.law.language.parameters import OTHERS, CellPath, Parameter, ParameterVersion, band, type_of
from gridaudit.law.language.syntax import FormulaError
from gridaudit.model.errors import InputError, did_you_mean
from gridaudit.model.messages import msg
from gridaudit.read.documents import Document


def check_lookup(
    name: str, parameter: Parameter, keys: Sequence[Node], document: Document, reached: set[CellPath]
) -> Lookup:
    """The cells that the keys can find are added to `reached`."""
    keys = [_as_key(key, parameter.keys_at(depth)) for depth, key in enumerate(keys)]
    found = [(version, path) for version in parameter.versions for path in _reachable(name, version, keys, document)]
    cells = [version.cells[path] for version, path in found]
    reached.update(path for _, path in found)
    shared = type_of(cells, parameter.block.unit)
    if shared is None:
        message = msg("the cells of {name} are not all of one kind", name=name)
        if text := next((cell for cell in cells if isinstance(cell, str)), ""):
            message = msg("the cells of {name} are not all of one kind: {text} is not a number", name=name, text=text)
        raise InputError(document.problem(("parameters", name), message, code="mixed_table_cells"))
    if shared.kind == "list" and keys:
        raise FormulaError(msg("a table cannot hold lists"), code="list_in_table")
    return Lookup("parameter", name, tuple(keys), type=shared)


def _as_key(key: Node, entries: set[str]) -> Node:
    """A number finds its band if the table has bands there, unless it is itself an entry, as the code of a group is."""
    choice = as_choice(key)
    return key if any(map(band, entries)) and entries.isdisjoint(choice.type.choices) else choice


def _reachable(name: str, version: ParameterVersion, keys: Sequence[Node], document: Document) -> list[CellPath]:
    """The cells that the keys can select. An empty row, where the law sets nothing, stands for all its cells."""
    paths: list[CellPath] = [()]
    for key in keys:
        deeper: list[CellPath] = []
        for path in paths:
            if path and version.cells.get(path, 0) is None:
                deeper.append(path)
                continue
            present = list(dict.fromkeys(p[len(path)] for p in version.cells if p[: len(path)] == path and p != path))
            deeper += [(*path, step) for step in _selectable_keys(name, version, path, present, key, document)]
        paths = deeper
    for path in paths:
        if path not in version.cells:
            following = next(p[len(path)] for p in version.cells if p[: len(path)] == path)
            raise FormulaError(
                msg("{name} is a table that needs a further key", name=name),
                msg("Add one, like [{key}].", key=repr(following)),
                code="missing_table_key",
            )
    return paths


def _selectable_keys(
    name: str, version: ParameterVersion, path: CellPath, present: list[str], key: Node, document: Document
) -> Sequence[str]:
    """The keys of the table that `key` can select, among those that follow `path`."""
    table = ".".join([name, *path])
    if not present:
        raise FormulaError(msg("{table} is a single value, not a table", table=table), code="not_a_table")
    if key.type.kind == "number":
        _refuse_other_than_bands(name, version, path, present, document)
        return present
    wanted = ("false", "true") if key.type.kind == "condition" else key.type.choices
    if not wanted or key.type.kind == "list":
        raise FormulaError(
            msg("a table's key must have choices"), msg("Give the attribute `choices`."), code="key_without_choices"
        )
    absent = [step for step in wanted if step not in present]
    at = (*version.keys, "value", *path)
    if isinstance(key, Constant):
        if absent and not any(absent[0] in cell for cell in version.cells):
            raise FormulaError(
                msg("the table {name} has no {key}", name=name, key=absent[0]),
                did_you_mean(absent[0], present),
                code="unknown_table_key",
            )
    elif OTHERS in present:  # a mistyped key would otherwise fall to the others unnoticed
        for step in set(present) - {OTHERS, *wanted}:
            message = msg("the table {name} has an entry {step} that nothing can look up", name=name, step=step)
            raise InputError(
                document.problem((*at, step), message, did_you_mean(step, wanted), code="unreachable_table_entry")
            )
    if absent and OTHERS not in present:
        message = msg("the table {table} has no entry for {absent}", table=table, absent=absent)
        remedy = msg("Add it, or an entry `others`. If the law sets nothing there, write `{key}: null`.", key=absent[0])
        raise InputError(document.problem(at, message, remedy, code="missing_table_entry"))
    return list(dict.fromkeys(step if step in present else OTHERS for step in wanted))


def _refuse_other_than_bands(
    name: str, version: ParameterVersion, path: CellPath, present: list[str], document: Document
) -> None:
    mistaken = [key for key in present if not band(key)]
    if not mistaken:
        return
    if mistaken == present and not any(re.search(r"\d", key) for key in present):
        raise FormulaError(
            msg("{name} cannot be looked up by a number", name=name),
            msg("Give it keys like `from 0` and `over 200`."),
            code="table_without_bands",
        )
    remedy = msg(
        "Write where the band begins, with a decimal point and no unit: `from 2.5` includes that number and "
        "`over 2.5` does not. It ends where the next begins."
    )
    message = msg("`{key}` is no band, and {name} is looked up by a number", key=mistaken[0], name=name)
    raise InputError(
        document.problem((*version.keys, "value", *path, mistaken[0]), message, remedy, code="invalid_band")
    )
