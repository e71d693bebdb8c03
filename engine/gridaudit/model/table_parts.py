"""Result tables that are held in a compact form, and spelled out only as they are read.

Twelve months of a million customers are twelve million rows, most of whose cells repeat a neighbour's. A CSV file is
written a part at a time, so that the whole table need never be in memory.
"""

from collections import UserDict
from collections.abc import Callable, Iterator, Sequence
from typing import Any

import polars as pl

Part = Callable[[Sequence[str]], pl.DataFrame]
"""Gives some consecutive rows of a table, in the columns named."""


class TableInParts:
    """A table with this `schema`, whose rows are those of its parts in turn."""

    def __init__(self, schema: pl.Schema, parts: Sequence[Part]) -> None:
        self.schema, self._parts = schema, parts
        self._whole: pl.DataFrame | None = None

    def frames(self, *columns: str) -> Iterator[pl.DataFrame]:
        """At least one frame, with these columns or else all."""
        if self._whole is not None:
            yield self._whole.select(self._whole[name] for name in columns) if columns else self._whole
            return
        names = columns or self.schema.names()
        if not self._parts:
            yield pl.DataFrame(schema={name: self.schema[name] for name in names})
        for part in self._parts:
            yield part(names)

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
