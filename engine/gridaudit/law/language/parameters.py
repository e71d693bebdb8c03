"""The figures of a law: dated numbers, lists and tables, each with its source."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from datetime import date
from fractions import Fraction
from typing import Any

from gridaudit.law.language.nodes import Cell, Type
from gridaudit.law.language.syntax import number_from
from gridaudit.model.errors import InputError, Problem
from gridaudit.model.messages import msg
from gridaudit.model.regulation import ParameterBlock, ValueBlock
from gridaudit.read.documents import Document, KeyPath

CellPath = tuple[str, ...]

OTHERS = "others"  # the entry of a table for every key that has none of its own
BELOW_ALL_BANDS = "under "  # with the lowest bound after it, the key of a number that no band of a table takes
_BAND = re.compile(r"(from|over) (\S+)")


@dataclass(frozen=True)
class ParameterVersion:
    """A parameter as it stands from a day on. A plain value is the one cell at the empty path."""

    since: date | None
    cells: Mapping[CellPath, Cell]
    written: Mapping[CellPath, str]
    source: ValueBlock
    keys: KeyPath

    def status(self, path: CellPath) -> str:
        """The status given to the cell, or else to its row, or else to the whole parameter."""
        dotted = (".".join(path[:length]) for length in range(len(path), 0, -1))
        return next(
            (self.source.statuses[key] for key in dotted if key in self.source.statuses), self.source.status or ""
        )


@dataclass(frozen=True)
class Parameter:
    block: ParameterBlock
    versions: tuple[ParameterVersion, ...]

    @property
    def texts(self) -> set[str]:
        """Every key of its tables and every text among its values: all that can have a title."""
        texts: set[str] = set()
        for version in self.versions:
            for path, cell in version.cells.items():
                texts.update(path)
                if isinstance(cell, str | tuple):
                    texts.update([cell] if isinstance(cell, str) else cell)
        return texts

    def keys_at(self, depth: int) -> set[str]:
        """The keys at that depth of its table, in any row and at any date."""
        return {path[depth] for version in self.versions for path in version.cells if len(path) > depth}

    def on(self, day: date) -> ParameterVersion | None:
        return next((e for e in reversed(self.versions) if e.since is None or e.since <= day), None)


def band(key: str) -> tuple[Fraction, bool] | None:
    """The bound of a key like `from 200` or `over 2000`, and whether the bound itself is outside the band."""
    found = _BAND.fullmatch(key)
    if found is None or (bound := number_from(found[2])) is None:
        return None
    return bound, found[1] == "over"


def cell_path(cells: Mapping[CellPath, Cell], keys: CellPath) -> CellPath:
    """The path of the cell that the keys find. It stops at a row that is empty as a whole."""
    path: CellPath = ()
    for key in keys:
        if path in cells:
            break
        there = {cell[len(path)] for cell in cells if cell[: len(path)] == path}
        path = (*path, _entry_for(key, there))
    return path


def _entry_for(key: str, entries: set[str]) -> str:
    """The entry of one row that takes a key. The key may be a band of another row, whose bounds differ from these."""
    if key in entries:
        return key
    if OTHERS in entries:
        return OTHERS
    bands = sorted((edge, entry) for entry in entries if (edge := band(entry)))
    if not bands:
        return key
    begins = band(key)
    reached = [entry for edge, entry in bands if begins and edge <= begins]
    return reached[-1] if reached else BELOW_ALL_BANDS + bands[0][1].split()[1]


def type_of(cells: list[Cell], unit: str) -> Type | None:
    """The type that the cells share, or None. An empty cell, which the law does not set, goes with any."""
    kinds = {type(cell) for cell in cells if cell is not None} or {Fraction}
    if kinds == {Fraction}:
        numbers = [cell for cell in cells if isinstance(cell, Fraction)]
        return Type("number", tuple(dict.fromkeys(map(str, numbers))), unit, any(number < 0 for number in numbers))
    if kinds == {bool}:
        return Type("condition")
    if kinds == {tuple}:
        return Type("list", tuple(dict.fromkeys(item for cell in cells if isinstance(cell, tuple) for item in cell)))
    if kinds == {str}:
        return Type("text", tuple(dict.fromkeys(cell for cell in cells if isinstance(cell, str))))
    return None


def read_parameter(name: str, block: ParameterBlock, document: Document) -> Parameter:
    at: KeyPath = ("parameters", name)
    if (block.value is None) == (not block.values):
        raise InputError(
            document.problem(
                at, msg("{name} needs either a value, or values by date", name=name), code="parameter_without_value"
            )
        )
    dated: list[tuple[date | None, ValueBlock, KeyPath]] = [
        (since, stated, (*at, "values", str(since))) for since, stated in sorted(block.values.items())
    ]
    versions = []
    for since, stated, keys in dated or [(None, block, at)]:
        source = stated.model_copy(update={"ref": stated.ref or block.ref, "status": stated.status or block.status})
        written = dict(_leaves(stated.value, ()))
        cells = {path: cell_from(leaf) for path, leaf in written.items()}
        shown = {
            path: ", ".join(map(str, leaf)) if isinstance(leaf, list) else leaf or "" for path, leaf in written.items()
        }
        versions.append(ParameterVersion(since, cells, shown, source, keys))
    if problems := [problem for version in versions for problem in _version_problems(name, version, document)]:
        raise InputError(*problems)
    return Parameter(block, tuple(versions))


def _leaves(value: Any, path: CellPath) -> Iterator[tuple[CellPath, Any]]:
    if isinstance(value, dict) and value:
        for key, inner in value.items():
            yield from _leaves(inner, (*path, key))
    else:
        yield path, None if value == {} else value


def cell_from(leaf: Any) -> Cell:
    """The value of a text or list of the file."""
    if isinstance(leaf, list):
        return tuple(map(str, leaf))
    if leaf is None:
        return None
    if leaf in ("true", "false"):
        return bool(leaf == "true")
    number = number_from(leaf)
    return str(leaf) if number is None else number


def _version_problems(name: str, version: ParameterVersion, document: Document) -> Iterator[Problem]:
    if not (version.source.ref and version.source.status):
        remedy = msg("Add `ref:` with the article, and `status:` primary, secondary or unverified.")
        yield document.problem(
            version.keys,
            msg("the figure {name} lacks its reference or its status", name=name),
            remedy,
            code="parameter_without_source",
        )
    parts = {".".join(path[:length]) for path in version.cells for length in range(1, len(path) + 1)}
    for key in version.source.statuses.keys() - parts:
        yield document.problem(
            (*version.keys, "statuses", key),
            msg("{name} has no row or cell {key}", name=name, key=key),
            code="unknown_table_key",
        )
    for path, cell in version.cells.items():
        if isinstance(cell, str) and re.fullmatch(r"-?\d[\d., ]*%?", cell):
            remedy = msg("Write it with a decimal point and nothing else, like 1234.5.")
            yield document.problem(
                (*version.keys, "value", *path),
                msg("{cell} is not a number", cell=cell),
                remedy,
                code="invalid_parameter_number",
            )
