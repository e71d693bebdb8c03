"""Result tables that are held in a compact form, and spelled out only as they are read.

Twelve months of a million customers are twelve million rows, most of whose cells repeat a neighbour's. A CSV file is
written a part at a time, so that the whole table need never be in memory.
"""

from collections import UserDict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import polars as pl
from numpy.typing import NDArray

_ROWS_IN_A_FRAME = 2**18


@dataclass(frozen=True)
class CompactColumn:
    """Row `i` has `cells[positions[i]]`, or `cells[i]` if there are no positions. A single cell serves every row."""

    cells: pl.Series
    positions: NDArray[np.int64] | None = None


@dataclass(frozen=True)
class CompactRows:
    """Consecutive rows of a table. Columns that are shared alike have the same array of positions, not equal ones.

    >>> shared = CompactColumn(pl.Series([4, 9]), np.array([0, 1, 0]))
    >>> next(CompactRows(3, {"hours": shared, "limit": CompactColumn(pl.Series([6]))}).frames()).rows()
    [(4, 6), (9, 6), (4, 6)]
    """

    height: int
    columns: dict[str, CompactColumn]

    @staticmethod
    def of(table: pl.DataFrame) -> "CompactRows":
        return CompactRows(table.height, {cells.name: CompactColumn(cells.alias("")) for cells in table})

    def frames(self) -> Iterator[pl.DataFrame]:
        """At least one frame."""
        for first in range(0, max(self.height, 1), _ROWS_IN_A_FRAME):
            yield self._frame(slice(first, min(first + _ROWS_IN_A_FRAME, self.height)))

    def _frame(self, rows: slice) -> pl.DataFrame:
        cells: dict[str, pl.Series | pl.Expr] = {}
        indices: dict[int, pl.Series] = {}
        for name, column in self.columns.items():
            if len(column.cells) == 1:
                cells[name] = pl.lit(column.cells).first()  # polars keeps such a column as one cell
            elif column.positions is None:
                cells[name] = column.cells[rows]
            else:
                if (key := id(column.positions)) not in indices:
                    indices[key] = pl.Series(column.positions[rows].astype(np.uint32))
                cells[name] = column.cells.gather(indices[key])
        return pl.DataFrame(height=rows.stop - rows.start).with_columns(**cells)


def held_once(cells: pl.Series, held: Iterable[pl.Series]) -> pl.Series:
    """One of the columns that are `held` already, if it is equal to these cells; or else the cells."""
    alike = (each for each in held if len(each) == len(cells) and each.dtype == cells.dtype)
    return next((each for each in alike if each[:100].equals(cells[:100]) and each.equals(cells)), cells)


Part = Callable[[Sequence[str]], CompactRows]
"""Gives some consecutive rows of a table, in the columns named."""


class TableInParts:
    """A table with this `schema`, whose rows are those of its parts in turn."""

    def __init__(self, schema: pl.Schema, parts: Sequence[Part]) -> None:
        self.schema, self._parts = schema, parts
        self._whole: pl.DataFrame | None = None

    def compact_rows(self, *columns: str) -> Iterator[CompactRows]:
        """At least one part, with these columns or else all."""
        names = columns or self.schema.names()
        if self._whole is not None:
            yield CompactRows.of(pl.DataFrame([self._whole[name] for name in names]))
        elif not self._parts:
            yield CompactRows.of(pl.DataFrame(schema={name: self.schema[name] for name in names}))
        for part in self._parts:
            yield part(names)

    def frames(self, *columns: str) -> Iterator[pl.DataFrame]:
        """At least one frame, with these columns or else all."""
        for rows in self.compact_rows(*columns):
            yield from rows.frames()

    def select(self, *columns: str) -> pl.DataFrame:
        """Every row of these columns. The others cost nothing."""
        return pl.concat(self.frames(*columns), rechunk=False)

    def whole(self) -> pl.DataFrame:
        """The table, which from now on is kept in the place of its parts."""
        if self._whole is None:
            self._whole, self._parts = self.select(), ()
        return self._whole


class Tables(UserDict[str, Any]):
    """Frames by name. A table that is given in parts is put together when it is first looked up."""

    def __getitem__(self, name: str) -> pl.DataFrame:
        table: pl.DataFrame | TableInParts = self.data[name]
        return table.whole() if isinstance(table, TableInParts) else table

    def __repr__(self) -> str:
        return repr(dict(self))
