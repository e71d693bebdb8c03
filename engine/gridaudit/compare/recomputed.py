"""Where the results in a sealed record differ from those that its inputs give now.

A later release may add tables, columns and keys, and may reword its explanations. None of that is a difference.
"""

import json
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

import polars as pl
from polars import col

from gridaudit.read.summary import SUMMARY

_MOST_LISTED = 1000  # of the cells of one column
DIFFERENCES = pl.Schema(
    {"file": pl.String, "row": pl.UInt32} | dict.fromkeys(("id", "period", "column", "sealed", "recomputed"), pl.String)
)
_KEYS = ("level", "id", "period", "rule", "row")
_NOISE = 1e-9  # two floats this near, relatively, are one figure added up in another order
_WORDING = {"needs", "detail", "caveats"}
_ABOUT_THE_FILES = {"version", "seal", "files", "editable", "table_hashes", "titles", "inputs"}


@dataclass(frozen=True)
class CellDifferences:
    """How many cells differ, and the first of them as a table of `DIFFERENCES`.

    A row or a table that only one side has is listed with no `column`, and with `present` on that side.
    """

    count: int
    listed: pl.DataFrame


def has_figures(table: str) -> bool:
    """The findings about the data are remarks, of which a later release may make more."""
    return table != "data-quality"


def table_differences(
    name: str, sealed: pl.DataFrame, recomputed: pl.DataFrame | None, types: Mapping[str, pl.DataType]
) -> CellDifferences:
    """Both tables are text, as in CSV. Only the columns whose type is a float may differ in their last digits."""
    file = f"{name}.csv"
    if recomputed is None:
        return _listed([{"file": file, "sealed": "present"}])
    keys = [key for key in _KEYS if key in sealed and key in recomputed]
    columns = [column for column in sealed.columns if column not in {*keys, *_WORDING}]
    if sealed.equals(recomputed):
        return _listed([])
    # Each release may choose other events to list, but an event has one worth.
    is_a_selection = name.endswith("/events") and "period" not in sealed
    rows = _side(sealed, keys, columns, "sealed").join(
        _side(recomputed, keys, columns, "recomputed"),
        on=[*keys, "copy"],
        how="inner" if is_a_selection else "full",
        coalesce=True,
        nulls_equal=True,
        maintain_order="left_right",
    )
    is_sealed, is_recomputed = col("sealed row").is_not_null(), col("recomputed row").is_not_null()
    where = {"file": pl.lit(file), "row": col("sealed row")}
    where |= {key: col(key) if key in keys else pl.lit(None) for key in ("id", "period")}
    parts = [
        rows.filter(is_sealed != is_recomputed).select(
            **where,
            column=None,
            sealed=pl.when(is_sealed).then(pl.lit("present")),
            recomputed=pl.when(is_recomputed).then(pl.lit("present")),
        )
    ]
    for at, column in enumerate(columns):
        before, now = col(f"sealed {at}"), col(f"recomputed {at}")
        differs = before.ne_missing(now)
        if column in types and types[column].is_float():
            figures = before.cast(pl.Float64, strict=False), now.cast(pl.Float64, strict=False)
            differs &= ~figures[0].is_close(figures[1], rel_tol=_NOISE).fill_null(False)
        cells = rows.filter(is_sealed, is_recomputed, differs)
        parts.append(cells.select(**where, column=pl.lit(column), sealed=before, recomputed=now))
    listed = pl.concat([part.head(_MOST_LISTED).cast(DIFFERENCES) for part in parts])
    return CellDifferences(sum(part.height for part in parts), listed)


def summary_differences(sealed: Mapping[str, Any], recomputed: Mapping[str, Any]) -> CellDifferences:
    """The `column` is the dotted path of a key. The inputs are compared by their hashes, whatever their names."""
    figures = {key: value for key, value in sealed.items() if key not in _ABOUT_THE_FILES}
    found = list(_differing_values((), figures, recomputed))
    before, now = sealed["inputs"], recomputed["inputs"]
    found += [(("inputs", name), before[name], now.get(name)) for name in before if before[name] not in now.values()]
    return _listed(
        [
            {"file": SUMMARY, "column": ".".join(keys), "sealed": _text(then), "recomputed": _text(again)}
            for keys, then, again in found
        ]
    )


def _side(table: pl.DataFrame, keys: list[str], columns: list[str], side: str) -> pl.DataFrame:
    """Rows with equal keys are paired in order. They are numbered as in the file, whose first row is the header."""
    position = pl.int_range(pl.len())
    cells = (col(column) if column in table else pl.lit(None, pl.String) for column in columns)
    return table.select(
        *keys,
        (position.over(keys) if keys else position).alias("copy"),
        (position + 2).alias(f"{side} row"),
        *(cell.alias(f"{side} {at}") for at, cell in enumerate(cells)),
    )


def _differing_values(keys: tuple[str, ...], before: Any, now: Any) -> Iterator[tuple[tuple[str, ...], Any, Any]]:
    if isinstance(before, dict) and isinstance(now, dict):
        for key in before:
            if key not in _WORDING:
                yield from _differing_values((*keys, key), before[key], now.get(key))
    elif isinstance(before, list) and isinstance(now, list) and len(before) == len(now):
        for at, pair in enumerate(zip(before, now, strict=True)):
            yield from _differing_values((*keys, str(at)), *pair)
    elif before != now:
        yield keys, before, now


def _text(value: Any) -> str | None:
    return value if value is None or isinstance(value, str) else json.dumps(value, ensure_ascii=False)


def _listed(rows: list[dict[str, Any]]) -> CellDifferences:
    return CellDifferences(len(rows), pl.DataFrame(rows, schema=DIFFERENCES))
