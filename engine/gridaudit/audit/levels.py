"""A level's outcomes, gathered period by period into its table, its violations and its totals."""

from collections import Counter
from dataclasses import dataclass, field
from decimal import Decimal
from functools import partial
from typing import Literal

import numpy as np
import polars as pl

from gridaudit.audit.limit_values import LimitValues, worst
from gridaudit.audit.results import LevelResult, LimitResult, PaymentResult, UnevaluatedQuantity
from gridaudit.law.compute import needs, uncertainty, values
from gridaudit.law.compute.columns import ResultColumn, result_column, result_table
from gridaudit.law.compute.grain import EACH, EVERYONE, finest
from gridaudit.law.compute.numbers import WHOLE
from gridaudit.law.compute.uncertainty import EITHER_WAY, MISSING, combined, has_flag
from gridaudit.law.compute.values import ZERO, Value
from gridaudit.law.evaluation import EvaluatedLevel, LimitCheck
from gridaudit.law.headings import Heading, heading
from gridaudit.law.language.regulation import Level, Quantity, Regulation, words
from gridaudit.law.language.vocabulary import SLICES
from gridaudit.law.verdicts import VERDICTS, verdict_codes, verdict_words
from gridaudit.ledger.arrays import Bools, Floats
from gridaudit.model.words import Words

_LABEL = pl.Categorical()  # a text that many rows repeat, at a quarter of the memory
VIOLATIONS = pl.Schema(
    {
        "level": _LABEL,
        "id": pl.String(),
        "period": pl.String(),
        "rule": _LABEL,
        "value": pl.Float64(),
        "limit": pl.Float64(),
        "ref": _LABEL,
    }
)

Affects = Literal["verdict", "payment", "index"]


@dataclass
class LevelResultBuilder:
    level: Level
    regulation: Regulation
    name: str = ""
    periods: list[str] = field(default_factory=list)
    partial_periods: list[str] = field(default_factory=list)
    pieces: list[pl.DataFrame] = field(default_factory=list)
    violations: list[pl.DataFrame] = field(default_factory=list)
    counts: Counter[tuple[str, str]] = field(default_factory=Counter)
    lacks: Counter[tuple[str, Affects, Words]] = field(default_factory=Counter)
    standings: dict[str, list[LimitValues]] = field(default_factory=dict)
    _ids: pl.Series | None = None

    def add(self, outcome: EvaluatedLevel) -> None:
        self.name = outcome.name
        self.periods.append(outcome.label)
        self.partial_periods += [outcome.label] * outcome.is_partial
        if self._ids is None or self.level.kind in SLICES:
            self._ids = outcome.ids()
        checks, columns = outcome.checks, dict[str, ResultColumn]()
        for quantity in self._shown():
            outcome.scope.quantity(quantity.name)
        outcome.scope.release_pairs()  # the tables need the room
        lacking = [self._add_check(outcome, check, self._ids) for check in checks]
        lacking += [self._add_quantity(outcome, quantity, columns) for quantity in self._shown()]
        columns["verdict"] = _verdicts(outcome)
        columns["needs"] = _needs(outcome, [*lacking, ZERO.flagged(outcome.scope.membership_flags, EACH)])
        period = ResultColumn(pl.Series([outcome.label]), EVERYONE)
        self.pieces.append(result_table(self._ids, {"period": period, **columns}))

    def findings(self) -> LevelResult:
        table = pl.concat(self.pieces, how="diagonal", rechunk=False) if self.pieces[1:] else self.pieces[0]
        if self.partial_periods:
            table = table.with_columns(partial=pl.col("period").is_in(self.partial_periods))
        further = [name for name in table.columns if name.endswith("_provisional")]
        table = table.select(pl.exclude(further), *further)
        headings = {quantity.name: heading(quantity, self.regulation) for quantity in self.level.quantities.values()}
        limits = []
        for name, standings in self.standings.items():
            compliant, not_evaluated, violations = (self.counts[name, verdict] for verdict in VERDICTS.categories)
            at_least = self.level.quantities[name].at_least
            limits.append(
                LimitResult(
                    headings[name], at_least, compliant, violations, not_evaluated, partial(worst, standings, at_least)
                )
            )
        payments = tuple(self._payment(headings[q.name]) for q in self._shown() if q.block.payment)
        kind = self.level.kind
        assert kind != "supply"
        shown = tuple(headings[quantity.name] for quantity in self._shown())
        title = words(self.level.block.title, self.name) if self.name == self.level.name else _STAND_INS
        periods = tuple(self.periods), tuple(self.partial_periods)
        entities = table["id"].n_unique() if kind in SLICES else self.pieces[0].height
        return LevelResult(self.name, title, kind, entities, *periods, shown, tuple(limits), payments, table)

    def gaps(self) -> list[UnevaluatedQuantity]:
        """An index is listed only for a want that no verdict or payment has already reported."""
        reported = {need for _, affects, need in self.lacks if affects != "index"}
        return [
            UnevaluatedQuantity(self.name, heading(self.level.quantities[name], self.regulation), affects, need, count)
            for (name, affects, need), count in self.lacks.items()
            if count and (affects != "index" or need not in reported)
        ]

    def _shown(self) -> list[Quantity]:
        return [q for q in self.level.quantities.values() if q.block.show or q.block.payment]

    def _add_check(self, outcome: EvaluatedLevel, check: LimitCheck, ids: pl.Series) -> Value:
        name, exceeded = check.quantity.name, check.exceeded
        self.standings.setdefault(name, []).append(standing := LimitValues.of(outcome, check, ids))
        self.counts.update({(name, verdict): count for verdict, count in standing.counts().items()})
        if exceeded.holds.any():
            ref = heading(check.quantity, self.regulation).ref
            same = {"level": self.name, "period": outcome.label, "rule": name, "ref": ref}
            found = standing.violations().with_columns(
                pl.lit(text, VIOLATIONS[key]).alias(key) for key, text in same.items()
            )
            self.violations.append(found.select(*VIOLATIONS))
        self._count_lacks(outcome, name, "verdict", exceeded)
        return exceeded

    def _add_quantity(self, outcome: EvaluatedLevel, quantity: Quantity, columns: dict[str, ResultColumn]) -> Value:
        """Money is shown only when it is settled.

        Another value that is in doubt is shown as far as it is known where the row explains it: where the window is
        partial, or where it is already a violation.
        """
        name, scope = quantity.name, outcome.scope
        value, kind = scope.quantity(name), quantity.formula.root.type
        hidden = value.unsure
        if quantity.block.payment:
            self._add_payment(outcome, name, value, columns)
            return value
        if value.flags is not None:
            value, exceeded = values.aligned(value, outcome.exceeded)
            hidden = has_flag(value.flags, MISSING) | (
                has_flag(value.flags, ~(EITHER_WAY | scope.context.history.before_history)) & ~exceeded.holds
            )
        columns[name] = result_column(value, kind, hidden)
        # A mean of nothing is no more than an empty cell.
        harmless = MISSING | EITHER_WAY | scope.missing.bit(needs.DIVISOR) | scope.missing.bit(needs.MEMBERS)
        gaps = (
            None
            if value.flags is None
            else uncertainty.only_where(value.flags & ~harmless | EITHER_WAY, has_flag(value.flags, ~harmless))
        )
        self._count_lacks(outcome, name, "index", value.with_flags(gaps))
        return value.with_flags(gaps)

    def _add_payment(self, outcome: EvaluatedLevel, name: str, value: Value, columns: dict[str, ResultColumn]) -> None:
        kind, decimals = self.level.quantities[name].formula.root.type, self.regulation.decimals
        columns[name] = result_column(value, kind, value.unsure, decimals)
        units = value.grain.expand(value.number.digits, outcome.size)
        if value.flags is not None:
            is_provisional = value.unsure & ~has_flag(value.flags, MISSING) & value.holds
            if is_provisional.any():
                columns[f"{name}_provisional"] = result_column(value, kind, ~is_provisional, decimals)
                self.counts[name, "provisional"] += _added(units[value.grain.expand(is_provisional, outcome.size)])
            units = units[~value.grain.expand(value.unsure, outcome.size)]
            self._count_lacks(outcome, name, "payment", value)
        self.counts[name, "total"] += _added(units)
        self.counts[name, "amounts"] += int(np.count_nonzero(units))
        self.counts[name, "unsettled"] += outcome.size - len(units)

    def _payment(self, quantity: Heading) -> PaymentResult:
        total, provisional = (
            Decimal(self.counts[quantity.name, key]).scaleb(-self.regulation.decimals)
            for key in ("total", "provisional")
        )
        return PaymentResult(
            quantity, total, self.counts[quantity.name, "amounts"], self.counts[quantity.name, "unsettled"], provisional
        )

    def _count_lacks(self, outcome: EvaluatedLevel, name: str, affects: Affects, value: Value) -> None:
        for need in outcome.lacking(value):
            lacks_it = has_flag(value.flags, outcome.scope.missing.bit(need))
            self.lacks[name, affects, need] += int(np.count_nonzero(value.grain.expand(lacks_it, outcome.size)))


_STAND_INS = Words("Points, standing in for their customers", "Puntos, en lugar de sus clientes")


def _added(units: Floats) -> int:
    """Floats add whole numbers exactly while the sum stays small, and Python's integers take over beyond."""
    is_small = max(units.max(initial=0), -units.min(initial=0)) * len(units) < WHOLE
    return int(units.sum()) if is_small else int(units.astype(np.int64).sum(dtype=object))


def _verdicts(outcome: EvaluatedLevel) -> ResultColumn:
    """Empty where no limit binds."""
    exceeded, *binds = values.aligned(outcome.exceeded, *(check.applies for check in outcome.checks))
    is_bound: Bools = np.zeros(1, dtype=bool)
    for condition in binds:
        is_bound = is_bound | condition.holds
    return ResultColumn(verdict_words(verdict_codes(exceeded, is_bound)), exceeded.grain)


def _needs(outcome: EvaluatedLevel, lacking: list[Value]) -> ResultColumn:
    flagged = [(value.flags, value.grain) for value in lacking if value.flags is not None]
    grain = finest(*(own for _, own in flagged))
    if (gaps := combined(*(own.convert(flags, grain) for flags, own in flagged))) is None:
        return ResultColumn(pl.Series([None], dtype=_LABEL), EVERYONE)
    kinds = pl.Series(gaps).unique().sort().to_numpy()
    texts = ["; ".join(need.en for need in outcome.scope.missing.of(int(kind))) or None for kind in kinds]
    return ResultColumn(pl.Series(texts, dtype=_LABEL).gather(np.searchsorted(kinds, gaps)), grain)
