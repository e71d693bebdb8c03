"""What differs between two paired tables."""

from dataclasses import dataclass

import polars as pl

from gridaudit.compare.pairing import TablePair
from gridaudit.compare.stored import StoredResult
from gridaudit.model.number_format import Numeric

_NOISE = 1e-9  # two floats this near, relatively, are one figure added up in another order
_LARGEST_CHANGES = 10
# Where no payment changed, the first of these that did shows best who gains and who loses.
_LEADING_INDICES = ("compensation", "saidi", "unavailability_h", "violation_probability")
# These are names, which have no difference. Programs may count on their columns `_change`, which stay empty.
_NAMES_WITH_CHANGE = ("most_at_risk", "most_at_risk_period")


@dataclass(frozen=True)
class QuantityChange:
    """How one quantity moved over the rows that both sides have. The counts are missing if its currencies differ.

    `known_in_one` counts the rows where only one side has the figure. `net` adds the changes of a payment.
    """

    quantity: str
    currency_a: str | None
    currency_b: str | None
    rose: int | None = None
    fell: int | None = None
    same: int | None = None
    known_in_one: int | None = None
    net: Numeric | None = None

    @property
    def moved(self) -> int:
        return (self.rose or 0) + (self.fell or 0)


@dataclass(frozen=True)
class TableDifference:
    """`joined` has the keys, `found_in` (`both`, `a` or `b`), and each shared column as `_a`, `_b` and `_change`."""

    pair: TablePair
    joined: pl.DataFrame
    differing: pl.DataFrame
    changes: tuple[QuantityChange, ...]

    def only_in(self, side: str) -> int:
        return int((self.differing["found_in"] == side).sum())

    def verdicts(self) -> pl.DataFrame:
        """How many rows went from each verdict to another: `verdict_a`, `verdict_b`, `len`."""
        if "verdict_a" not in self.joined:
            return pl.DataFrame()
        moved = self.differing.filter(pl.col("verdict_a") != pl.col("verdict_b"))
        return moved.group_by("verdict_a", "verdict_b").len().sort("verdict_a", "verdict_b")

    def leading_changes(self) -> list[QuantityChange]:
        """The quantities by which to rank who gains and who loses: the payments that changed, or else one index."""
        if self.pair.is_overview or self.pair.level == "violations":
            return []
        moved = {change.quantity: change for change in self.changes if change.moved}
        if payments := [moved[name] for name in self.pair.payments if name in moved]:
            return payments
        if indices := [moved[name] for name in _LEADING_INDICES if name in moved]:
            return indices[:1]
        return sorted(moved.values(), key=lambda change: -change.moved)[:1]

    def largest_changes(self, quantity: str, rising: bool) -> pl.DataFrame:
        """`id`, `period`, `a`, `b` and `change` of those that moved most. A payee's periods are added together."""
        figures = {side: pl.col(f"{quantity}_{side}") for side in ("a", "b", "change")}
        known = self.joined.filter(figures["change"].is_not_null())
        if quantity in self.pair.payments:
            rows = known.group_by("id").agg(**{side: column.sum() for side, column in figures.items()})
        else:
            rows = known.select("id", pl.col("^period_b$").alias("period"), **figures)
        rows = rows.filter(pl.col("change") > 0 if rising else pl.col("change") < 0)
        return rows.sort("change", "id", descending=[rising, False], maintain_order=True).head(_LARGEST_CHANGES)


def difference(pair: TablePair, a: StoredResult, b: StoredResult) -> TableDifference:
    shared = [name for name in pair.a.columns if name in pair.b and name not in pair.keys]
    figures = [name for name in shared if _are_figures(pair.a[name], pair.b[name])]
    joined = _side(pair.a, pair, shared, figures, "a").join(
        _side(pair.b, pair, shared, figures, "b"),
        on=pair.keys,
        how="full",
        coalesce=True,
        nulls_equal=True,
        maintain_order="left_right",
    )
    found_in = pl.when(pl.col("_a") & pl.col("_b")).then(pl.lit("both")).when("_a").then(pl.lit("a"))
    columns = [
        *(pl.col(key) for key in pair.keys if key != "_period"),
        found_in.otherwise(pl.lit("b")).alias("found_in"),
    ]
    differs = [pl.col("found_in") != "both"]
    currencies = {name: (a.currency(pair.name_a, name), b.currency(pair.name_b, name)) for name in figures}
    for name in shared:
        before, after = pl.col(f"{name}_a"), pl.col(f"{name}_b")
        columns += [before, after]
        if name not in figures:
            if name != "period":
                differs.append(before.ne_missing(after))
            if name in _NAMES_WITH_CHANGE:
                columns.append(pl.lit(None, pl.Float64).alias(f"{name}_change"))
        elif len(set(currencies[name])) > 1:
            differs.append(before.ne_missing(0) | after.ne_missing(0))
        else:
            columns.append(_change(joined[f"{name}_a"], joined[f"{name}_b"]).alias(f"{name}_change"))
            differs += [pl.col(f"{name}_change") != 0, before.is_null() != after.is_null()]
    joined = joined.select(columns)
    both = joined.filter(found_in="both")
    changes = tuple(_quantity_change(both, name, currencies[name], name in pair.payments) for name in figures)
    return TableDifference(pair, joined, joined.filter(pl.any_horizontal(differs)), changes)


def _are_figures(a: pl.Series, b: pl.Series) -> bool:
    """A column that is all empty has no type of its own in CSV, so the other side decides."""
    filled = [column for column in (a, b) if column.count()]
    return bool(filled) and all(column.dtype.is_numeric() for column in filled)


def _side(table: pl.DataFrame, pair: TablePair, shared: list[str], figures: list[str], side: str) -> pl.DataFrame:
    def typed(name: str) -> pl.Expr:
        if name not in figures:
            return pl.col(name).cast(pl.String)
        return pl.col(name) if table[name].dtype.is_decimal() else pl.col(name).cast(pl.Float64)

    return table.select(*pair.keys, *(typed(n).alias(f"{n}_{side}") for n in shared), pl.lit(True).alias(f"_{side}"))


def _change(before: pl.Series, after: pl.Series) -> pl.Expr:
    a, b = pl.col(before.name), pl.col(after.name)
    if before.dtype.is_decimal() and after.dtype.is_decimal():
        return b - a
    a, b = a.cast(pl.Float64), b.cast(pl.Float64)
    return pl.when(a.is_close(b, rel_tol=_NOISE)).then(0.0).otherwise((b - a).round_sig_figs(12))


def _quantity_change(
    both: pl.DataFrame, name: str, currencies: tuple[str | None, str | None], is_payment: bool
) -> QuantityChange:
    if f"{name}_change" not in both:
        return QuantityChange(name, *currencies)
    change = both[f"{name}_change"]
    in_one = both[f"{name}_a"].is_null() != both[f"{name}_b"].is_null()
    rose, fell, same, known_in_one = (int(rows.sum()) for rows in (change > 0, change < 0, change == 0, in_one))
    net = change.sum() if is_payment and change.count() else None
    return QuantityChange(name, *currencies, rose, fell, same, known_in_one, net)
