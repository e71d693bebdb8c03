"""Gathers a level's control periods into its table, its violations and its results."""

from collections.abc import Sequence
from decimal import Decimal
from functools import partial

import polars as pl

from gridaudit.audit.accrued import AccruedPayment, accrued_payments
from gridaudit.audit.level_table import LABEL, PROVISIONAL, PeriodRows, level_table, limit_columns, shown_quantities
from gridaudit.audit.limit_values import LimitValues, nearest_cases, worst_cases
from gridaudit.audit.results import DeferredTable, LevelResult, LimitResult, PaymentResult
from gridaudit.law.evaluation import EvaluatedLevel
from gridaudit.law.headings import Heading, entity_titles, heading, level_title
from gridaudit.law.language.regulation import Level, Regulation
from gridaudit.law.language.vocabulary import SLICES
from gridaudit.law.totals import RegulationTotals
from gridaudit.model.messages import Message
from gridaudit.model.table_parts import CompactColumn, CompactRows, Part, TableInParts

VIOLATIONS = pl.Schema(
    {
        "level": LABEL,
        "id": pl.String(),
        "period": pl.String(),
        "rule": LABEL,
        "value": pl.Float64(),
        "limit": pl.Float64(),
        "ref": LABEL,
    }
)


class LevelResultBuilder:
    """Keeps the rows of each period. The counts and sums are those of `RegulationTotals`."""

    def __init__(self, level: Level, regulation: Regulation) -> None:
        self.level, self.regulation, self.name = level, regulation, level.name
        self.periods: list[str] = []
        self.violations: list[Part] = []
        self._partial_periods: list[str] = []
        self._rows: list[PeriodRows] = []
        self._needs: dict[str, Message] = {}
        self._limit_values: dict[str, list[LimitValues]] = {}
        self._nearest: dict[str, DeferredTable] = {}
        self._accrued: list[AccruedPayment] = []
        self._ids: pl.Series | None = None
        self._entities_change = level.kind in SLICES

    @property
    def title(self) -> Message:
        return level_title(self.regulation, self.level.name, self.name)

    def heading(self, name: str) -> Heading:
        return heading(self.level.quantities[name], self.regulation)

    def add(self, evaluated: EvaluatedLevel) -> None:
        self.name = evaluated.name
        self.periods.append(evaluated.label)
        if evaluated.is_partial:
            self._partial_periods.append(evaluated.label)
        self._entities_change |= len(self.periods) > 1 and evaluated.scope.ledger.inventory.dates is not None
        if self._ids is None or self.level.kind in SLICES:
            self._ids = evaluated.ids()
        rows, needs = level_table(evaluated, self._ids)
        self._rows.append(rows.sharing_with(self._rows[-1]) if self._rows else rows)
        self._needs.update(needs)
        held = [column.cells for column in self._rows[-1].columns.values()]
        for check in evaluated.checks:
            name, limit_values = check.quantity.name, LimitValues.of(evaluated, check, self._ids, held)
            self._limit_values.setdefault(name, []).append(limit_values)
            if evaluated.is_open and name not in self._nearest:
                self._nearest[name] = DeferredTable(partial(nearest_cases, limit_values, check.quantity.at_least))
            if check.exceeded.holds.any():
                labels = {"level": self.name, "period": evaluated.label, "rule": name, "ref": self.heading(name).ref}
                self.violations.append(partial(_violations, limit_values, labels))
        self._accrued += accrued_payments(evaluated)

    def result(self, totals: RegulationTotals) -> LevelResult:
        kind, rows, shown = self.level.kind, self._all_rows(), shown_quantities(self.level)
        assert kind != "supply"
        group_ids = rows.select("id").to_series() if kind == "group" else pl.Series(dtype=pl.String)
        return LevelResult(
            name=self.name,
            definition=self.level,
            title=self.title,
            kind=kind,
            entities=rows.select("id").n_unique() if self._entities_change else self._rows[0].height,
            periods=tuple(self.periods),
            partial_periods=tuple(self._partial_periods),
            quantities=tuple(self.heading(quantity.name) for quantity in shown),
            limits=tuple(self._limit(name, totals) for name in self._limit_values),
            payments=tuple(self._payment(quantity.name, totals) for quantity in shown if quantity.block.payment),
            rows=rows,
            height=sum(each.height for each in self._rows),
            id_titles=entity_titles(self.regulation, self.level, group_ids),
            needs=self._needs,
        )

    def _all_rows(self) -> TableInParts:
        """The columns that only some results have come after the verdict, and the limits last."""
        periods = self._rows
        if self._partial_periods:
            is_partial = (pl.Series([label in self._partial_periods]) for label in self.periods)
            periods = [rows.with_cells({"partial": cell}) for rows, cell in zip(periods, is_partial, strict=True)]
        types = {name: column.cells.dtype for rows in periods for name, column in rows.columns.items()}
        last = [*(name for name in types if name.endswith(PROVISIONAL)), *limit_columns(self.level)]
        names = [*(name for name in types if name not in last), *last]
        parts: list[Part] = []
        for rows in periods:
            empty = {name: pl.Series([None], dtype=types[name]) for name in names if name not in rows.columns}
            parts.append(rows.with_cells(empty).compact)
        return TableInParts(pl.Schema({"id": periods[0].ids.dtype} | {name: types[name] for name in names}), parts)

    def _limit(self, name: str, totals: RegulationTotals) -> LimitResult:
        counts, at_least = totals.limits[self.level.name, name], self.level.quantities[name].at_least
        return LimitResult(
            quantity=self.heading(name),
            at_least=at_least,
            compliant=counts.compliant.item(),
            violations=counts.violations.item(),
            not_evaluated=counts.not_evaluated.item(),
            worst=DeferredTable(partial(worst_cases, self._limit_values[name], at_least)),
            nearest=self._nearest.get(name),
        )

    def _payment(self, name: str, totals: RegulationTotals) -> PaymentResult:
        sums, decimals = totals.payments[self.level.name, name], self.regulation.decimals
        return PaymentResult(
            quantity=self.heading(name),
            total=Decimal(sums.settled.item()).scaleb(-decimals),
            amounts=sums.nonzero.item(),
            unsettled=sums.unsettled.item(),
            provisional=Decimal(sums.provisional.item()).scaleb(-decimals),
            accrued=tuple(each for each in self._accrued if each.name == name),
        )


def _violations(limit_values: LimitValues, labels: dict[str, str], names: Sequence[str]) -> CompactRows:
    rows = limit_values.violations()
    columns = rows.columns | {
        name: CompactColumn(pl.Series([text], dtype=VIOLATIONS[name])) for name, text in labels.items()
    }
    return CompactRows(rows.height, {name: columns[name] for name in names})
