"""The rows of a table's parts before they are typed, with the tables that are joined to them."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import polars as pl

from gridaudit.model.errors import InputError, Problem, did_you_mean
from gridaudit.model.messages import msg
from gridaudit.model.origin import ROW, Note, TableOrigin
from gridaudit.read.coded_values import as_text
from gridaudit.read.headers import header_positions
from gridaudit.read.parts import origin_of
from gridaudit.read.tables import MatchedPart


@dataclass(frozen=True)
class JoinedRows:
    """For each row of a table, its `key` and the `position` of that key among the `rows` of a joined table, if any.

    For each of those joined rows, `other_key` is its key and `repeated` whether another has it too.
    """

    rows: "SourceRows"
    key: pl.Series
    other_key: pl.Series
    position: pl.Series
    repeated: pl.Series


@dataclass(frozen=True)
class SourceRows:
    """Rows are counted through all the `parts`. Those that a filter leaves out stay, and are false in `kept`."""

    parts: tuple[MatchedPart, ...]
    kept: pl.Series
    joins: tuple[JoinedRows, ...] = ()
    notes: tuple[Note, ...] = ()

    @staticmethod
    def of(parts: Sequence[MatchedPart]) -> "SourceRows":
        return SourceRows(tuple(parts), pl.repeat(True, sum(part.grid.cells.height for part in parts), eager=True))

    @cached_property
    def origin(self) -> TableOrigin:
        return origin_of(self.parts)

    @property
    def keys(self) -> pl.Series:
        """The key by which `origin` finds each row."""
        pairs = zip(self.parts, self.origin.parts, strict=True)
        return pl.concat(part.grid.cells[ROW] + place.offset for part, place in pairs)

    @property
    def joined_names(self) -> set[str]:
        """The columns of ours that the joined tables give."""
        return {name for join in self.joins for part in join.rows.all_parts() for name in part.found}

    def all_parts(self) -> Iterator[MatchedPart]:
        yield from self.parts
        for join in self.joins:
            yield from join.rows.all_parts()

    def by_part(self, column: pl.Series) -> Iterator[tuple[MatchedPart, pl.Series]]:
        """Each part, with its stretch of a column that runs through all of them."""
        start = 0
        for part in self.parts:
            yield part, column.slice(start, part.grid.cells.height)
            start += part.grid.cells.height

    def with_column(self, header: str, cells: pl.Series) -> "SourceRows":
        """The rows with a further column, at the end of each part."""
        parts = []
        for part, own in self.by_part(cells):
            cells_of_part = part.grid.cells.with_columns(own.alias(str(len(part.grid.header))))
            parts.append(
                replace(part, grid=replace(part.grid, header=(*part.grid.header, header), cells=cells_of_part))
            )
        return replace(self, parts=tuple(parts))

    def own_text(self, name: str) -> pl.Series | None:
        """The cells under a header, or those of a column of ours. If one part has that column, all must."""
        positions = [_position(part, name) for part in self.parts]
        if all(position is None for position in positions):
            return None
        if problems := [_no_column(part, name) for part, at in zip(self.parts, positions, strict=True) if at is None]:
            raise InputError(*problems)
        pairs = zip(self.parts, positions, strict=True)
        return pl.concat(as_text(part.grid.cells[str(position)]).alias(name) for part, position in pairs)

    def text(self, name: str) -> pl.Series | None:
        """As `own_text`, or else from the first joined table that has the column."""
        if (cells := self.own_text(name)) is not None:
            return cells
        for join in self.joins:
            if (cells := join.rows.text(name)) is not None:
                return cells.gather(join.position)
        return None

    def required_text(self, name: str) -> pl.Series:
        if (cells := self.text(name)) is None:
            headers = [header for part in self.all_parts() for header in part.grid.header]
            raise InputError(_no_column(self.parts[0], name, headers))
        return cells


def _position(part: MatchedPart, name: str) -> int | None:
    positions = header_positions(name, part.grid.header) or part.found.get(name) or part.also_named.get(name)
    return positions[0] if positions else None


def _no_column(part: MatchedPart, name: str, headers: Sequence[str] = ()) -> Problem:
    remedy = did_you_mean(name, filter(None, headers or part.grid.header))
    message = msg("there is no column {header}, which the scenario joins or filters by", header=name)
    return part.request.problem(message, remedy, code="missing_key_column")
