"""Which regulation, table and period of one result corresponds to which of the other."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import polars as pl
import polars.selectors as cs

from gridaudit.compare.stored import StoredResult
from gridaudit.read.result_tables import payments_of

_KEYS = ("level", "id", "rule", "quantity", "currency")  # rows in two currencies are never matched
_WORST_FIRST = ("violation", "not_evaluated", "compliant")


@dataclass(frozen=True)
class TablePair:
    """Two tables whose rows are matched by `keys`. Where they have periods, `_period` is equal in paired rows.

    `summed` says that the periods could not be paired, so that each side holds only its payments added up over all
    its periods, and its worst verdict.
    """

    name: str
    name_a: str
    name_b: str
    a: pl.DataFrame
    b: pl.DataFrame
    keys: tuple[str, ...]
    payments: tuple[str, ...]
    summed: bool

    @property
    def level(self) -> str:
        return self.name.rpartition("/")[2]

    @property
    def is_overview(self) -> bool:
        """Whether these are a few rows about the whole system, which are compared figure by figure and not ranked."""
        return self.level == "system" or self.name == "regulations"


def paired_regulations(a: StoredResult, b: StoredResult) -> list[tuple[str, str]]:
    """Regulations are matched by id, then by the shipped regulation that they extend.

    If exactly one is then left on each side, those two are matched.
    """
    pairs = [(regulation, regulation) for regulation in a.regulations if regulation in b.regulations]
    left, right = (
        [regulation for regulation in side.regulations if (regulation, regulation) not in pairs] for side in (a, b)
    )
    for regulation in list(left):
        base = a.verdict(regulation).get("based_on")
        if base and (related := [other for other in right if b.verdict(other).get("based_on") == base]):
            pairs.append((regulation, related[0]))
            left.remove(regulation)
            right.remove(related[0])
    return [*pairs, (left[0], right[0])] if len(left) == len(right) == 1 else pairs


def paired_tables(a: StoredResult, b: StoredResult) -> Iterator[TablePair]:
    """Every two tables of one name whose rows can be told apart."""
    counterparts = dict(paired_regulations(a, b))
    for name_a, table_a in a.tables.items():
        regulation, _, level = name_a.rpartition("/")
        other = counterparts.get(regulation, regulation)
        name_b = f"{other}/{level}" if regulation else level
        if name_b not in b.tables or "id" not in table_a or "id" not in b.tables[name_b]:
            continue
        payments = [name for name in payments_of(a.summary, name_a) if name in payments_of(b.summary, name_b)]
        tables = [_normalised(table_a), _normalised(b.tables[name_b])]
        keys = [key for key in _KEYS if all(key in table for table in tables)]
        summed = False
        if any("period" in table for table in tables):
            periods = _paired_periods(_periods(a, name_a), _periods(b, name_b))
            if periods is None:
                summed = True
                tables = [_over_all_periods(table, keys, payments) for table in tables]
            else:
                keys.append("_period")
                tables = [
                    tables[0].with_columns(_period="period"),
                    tables[1].with_columns(_period=pl.col("period").replace(periods)),
                ]
        if not any(table.select(keys).is_duplicated().any() for table in tables):
            name = name_a if other == regulation else f"{regulation}-vs-{other}/{level}"
            yield TablePair(name, name_a, name_b, tables[0], tables[1], tuple(keys), tuple(payments), summed)


def _normalised(table: pl.DataFrame) -> pl.DataFrame:
    """Numbers, truth values and text, the same from Parquet as from CSV.

    An index over a partial window is only a lower bound, and a change from it would be false, so it counts as missing.
    """
    if table.schema.get("partial") == pl.Boolean:
        table = table.with_columns(pl.when(~pl.col("partial")).then(cs.numeric() - cs.decimal()))
    text = (~cs.numeric() & ~cs.boolean()) | cs.by_name(*_KEYS, "period", require_all=False)
    return table.with_columns(text.cast(pl.String)).with_columns(cs.float().fill_nan(None))


def _periods(side: StoredResult, name: str) -> dict[str, list[str]]:
    """A table's periods by level. Those of the violations are their levels', as a period may have no violation."""
    regulation, _, level = name.rpartition("/")
    names = [other for other in side.tables if other.startswith(f"{regulation}/") and other != name]
    return {
        other.rpartition("/")[2]: side.tables[other]["period"].cast(pl.String).drop_nulls().unique().sort().to_list()
        for other in (names if level == "violations" else [name])
        if "period" in side.tables[other]
    }


def _paired_periods(a: dict[str, list[str]], b: dict[str, list[str]]) -> dict[str, str] | None:
    """B's periods that stand for A's under another name, or None if they cannot be paired.

    Periods are matched by name if the sides share any. Otherwise they are matched in order, if each side has as many.
    """
    renamed: dict[str, str] = {}
    for level in sorted(a.keys() & b.keys()):
        if a[level] and b[level] and not set(a[level]) & set(b[level]):
            if len(a[level]) != len(b[level]):
                return None
            renamed |= dict(zip(b[level], a[level], strict=True))
    return renamed if a.keys() & b.keys() else None


def _over_all_periods(table: pl.DataFrame, keys: Sequence[str], payments: Sequence[str]) -> pl.DataFrame:
    """One row an entity. A sum that lacks one of its amounts is missing."""
    if "period" not in table:
        table = table.with_columns(period=pl.lit(None, pl.String))
    first, last = pl.col("period").min(), pl.col("period").max()
    columns = [pl.when(first == last).then(first).otherwise(first + ".." + last).alias("period")]
    columns += [pl.when(~pl.col(name).has_nulls()).then(pl.col(name).sum()) for name in payments]
    if "verdict" in table:
        found = [pl.when((pl.col("verdict") == verdict).any()).then(pl.lit(verdict)) for verdict in _WORST_FIRST]
        columns.append(pl.coalesce(*found, pl.col("verdict").first()).alias("verdict"))
    return table.group_by(keys, maintain_order=True).agg(columns)
