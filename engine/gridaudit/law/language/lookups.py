"""Checks that a table has a cell for every key that a formula can ask of it."""

from collections.abc import Sequence

from gridaudit.law.language.checker import as_choice
from gridaudit.law.language.nodes import Constant, Lookup, Node
from gridaudit.law.language.parameters import OTHERS, CellPath, Parameter, ParameterVersion, band, type_of
from gridaudit.law.language.syntax import FormulaError
from gridaudit.model.errors import InputError, did_you_mean
from gridaudit.read.documents import Document


def check_lookup(
    name: str, parameter: Parameter, keys: Sequence[Node], document: Document, reached: set[CellPath]
) -> Lookup:
    """The cells that the keys can find are added to `reached`."""
    bands = all(band(path[0]) for version in parameter.versions for path in version.cells if path)
    keys = [key if bands and depth == 0 else as_choice(key) for depth, key in enumerate(keys)]
    found = [(version, path) for version in parameter.versions for path in _reachable(name, version, keys, document)]
    cells = [version.cells[path] for version, path in found]
    reached.update(path for _, path in found)
    shared = type_of(cells, parameter.block.unit)
    if shared is None:
        odd = next((cell for cell in cells if isinstance(cell, str)), "")
        message = f"the cells of {name} are not all of one kind" + f": {odd} is not a number" * bool(odd)
        raise InputError(document.problem(("parameters", name), message))
    if shared.kind == "list" and keys:
        raise FormulaError("a table cannot hold lists")
    return Lookup("parameter", name, tuple(keys), type=shared)


def _reachable(name: str, version: ParameterVersion, keys: Sequence[Node], document: Document) -> list[CellPath]:
    """A row that is left empty, because the law sets nothing there, stands for all its cells."""
    paths: list[CellPath] = [()]
    for key in keys:
        deeper: list[CellPath] = []
        for path in paths:
            if path and version.cells.get(path, 0) is None:
                deeper.append(path)
                continue
            there = list(dict.fromkeys(p[len(path)] for p in version.cells if p[: len(path)] == path and p != path))
            deeper += [(*path, step) for step in _steps(name, version, path, there, key, document)]
        paths = deeper
    for path in paths:
        if path not in version.cells:
            following = next(p[len(path)] for p in version.cells if p[: len(path)] == path)
            raise FormulaError(f"{name} is a table that needs a further key", f"Add one, like [{following!r}].")
    return paths


def _steps(
    name: str, version: ParameterVersion, path: CellPath, there: list[str], key: Node, document: Document
) -> Sequence[str]:
    if not there:
        raise FormulaError(f"{'.'.join([name, *path])} is a single value, not a table")
    if key.type.kind == "number":
        if not all(map(band, there)):
            raise FormulaError(f"{name} cannot be looked up by a number", "Give it keys like `from 0` and `over 200`.")
        return there
    wanted = ("false", "true") if key.type.kind == "condition" else key.type.choices
    if not wanted or key.type.kind == "list":
        raise FormulaError("a table's key must have choices", "Give the attribute `choices`.")
    absent = [step for step in wanted if step not in there]
    at = (*version.keys, "value", *path)
    if isinstance(key, Constant):
        if absent and not any(absent[0] in cell for cell in version.cells):
            raise FormulaError(f"{name} has no {absent[0]}", did_you_mean(absent[0], there))
    elif OTHERS in there:  # a mistyped key would otherwise fall to the others unnoticed
        for step in set(there) - {OTHERS, *wanted}:
            message = f"the table {name} has an entry {step} that nothing can look up"
            raise InputError(document.problem((*at, step), message, did_you_mean(step, wanted)))
    if absent and OTHERS not in there:
        message = f"the table {'.'.join([name, *path])} has no entry for {', '.join(absent)}"
        remedy = f"Add it, or an entry `{OTHERS}`. If the law sets nothing there, write `{absent[0]}: null`."
        raise InputError(document.problem(at, message, remedy))
    return list(dict.fromkeys(step if step in there else OTHERS for step in wanted))
