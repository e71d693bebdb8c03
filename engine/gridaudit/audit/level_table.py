"""The rows of a level's table in one control period."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import polars as pl

from gridaudit.law.compute import needs, values
from gridaudit.law.compute.columns import ResultColumn, result_column, result_rows
from gridaudit.law.compute.grain import EACH, EVERYONE, finest
from gridaudit.law.compute.uncertainty import EITHER_WAY, MISSING, combined, has_flag
from gridaudit.law.compute.values import ZERO, Value
from gridaudit.law.evaluation import EvaluatedLevel, LimitCheck
from gridaudit.law.language.regulation import Level, Quantity
from gridaudit.law.payments import PaymentAmounts
from gridaudit.law.verdicts import verdict_codes, verdict_words
from gridaudit.ledger.arrays import Bools
from gridaudit.model.messages import Message, joined
from gridaudit.model.table_parts import CompactRows, held_once

LABEL = pl.Categorical()  # a text that many rows repeat, at a quarter of the memory
PROVISIONAL, LIMIT = "_provisional", "_limit"


@dataclass(frozen=True)
class PeriodRows:
    """A row for each of the `ids` that `is_present`, or for all. Cells that several of them share are held once."""

    ids: pl.Series
    columns: dict[str, ResultColumn]
    is_present: Bools | None

    @property
    def height(self) -> int:
        return len(self.ids) if self.is_present is None else int(self.is_present.sum())

    def with_cells(self, cells: dict[str, pl.Series]) -> "PeriodRows":
        """With further columns, each of which has one cell for everyone."""
        return replace(
            self, columns=self.columns | {name: ResultColumn(cell, EVERYONE) for name, cell in cells.items()}
        )

    def sharing_with(self, earlier: "PeriodRows") -> "PeriodRows":
        """The same rows. Columns that have not changed since an earlier period, as limits seldom do, are held once."""
        columns = dict(self.columns)
        for name in columns.keys() & earlier.columns.keys():
            columns[name] = replace(columns[name], cells=held_once(columns[name].cells, [earlier.columns[name].cells]))
        return replace(self, columns=columns)

    def compact(self, names: Sequence[str]) -> CompactRows:
        rows = result_rows(self.ids, {name: self.columns[name] for name in names if name != "id"}, self.is_present)
        return replace(rows, columns={name: rows.columns[name] for name in names})


def shown_quantities(level: Level) -> list[Quantity]:
    return [quantity for quantity in level.quantities.values() if quantity.block.show or quantity.block.payment]


def limit_columns(level: Level) -> dict[str, str]:
    """The name of each column of limits, with that of its quantity. A column of the regulation's own keeps its name."""
    own = {quantity.name for quantity in shown_quantities(level)}
    limited = (name for name, quantity in level.quantities.items() if quantity.limit)
    return {name + LIMIT: name for name in limited if name + LIMIT not in own}


def level_table(evaluated: EvaluatedLevel, ids: pl.Series) -> tuple[PeriodRows, dict[str, Message]]:
    """The rows, and the message for each text of its column `needs`."""
    columns = {"period": ResultColumn(pl.Series([evaluated.label]), EVERYONE)}
    payments = {payment.quantity.name: payment for payment in evaluated.payments}
    uncertain = [check.exceeded for check in evaluated.checks]
    for quantity in shown_quantities(evaluated.level):
        value = evaluated.scope.quantity(quantity.name)
        if quantity.name in payments:
            columns |= _payment_columns(payments[quantity.name])
            uncertain.append(value)
        else:
            columns[quantity.name] = index_column(evaluated, quantity, value)
            uncertain.append(evaluated.index_uncertainty(value))
    uncertain.append(ZERO.flagged(evaluated.scope.membership_flags, EACH))
    uncertain.append(ZERO.flagged(evaluated.lacking_days(evaluated.level.formulas), EVERYONE))
    columns["verdict"] = _verdict_column(evaluated)
    columns["needs"], messages = needs_column(evaluated, uncertain)
    limited = limit_columns(evaluated.level)
    for check in evaluated.checks:
        if (name := check.quantity.name + LIMIT) in limited:
            columns[name] = _limit_column(check)
    compact = {name: _compact(column) for name, column in columns.items()}
    return PeriodRows(ids, compact, evaluated.is_present), messages


def _compact(column: ResultColumn) -> ResultColumn:
    """A column that is the same for all is kept only once."""
    cells = column.cells
    is_uniform = len(cells) > 1 and all(some.eq_missing(cells[:1]).all() for some in (cells[:100], cells))
    return ResultColumn(cells.gather([0]), EVERYONE) if is_uniform else column


def _payment_columns(payment: PaymentAmounts) -> dict[str, ResultColumn]:
    """An amount that is not settled is an empty cell. A provisional one stands in a column of its own."""
    name, kind = payment.quantity.name, payment.quantity.formula.root.type
    columns = {name: result_column(payment.value, kind, payment.is_unsettled, payment.decimals)}
    if payment.is_provisional.any():
        columns[name + PROVISIONAL] = result_column(payment.value, kind, ~payment.is_provisional, payment.decimals)
    return columns


def index_column(
    evaluated: EvaluatedLevel, quantity: Quantity, value: Value, decimals: int | None = None
) -> ResultColumn:
    """A value in doubt is shown only where its row explains that: in a partial window, or beside a violation."""
    hidden = value.unsure
    if value.flags is not None:
        value, exceeded = values.aligned(value, evaluated.exceeded)
        beyond_log = evaluated.scope.context.history.before_history
        if last := evaluated.scope.ledger.coverage.history_to:
            beyond_log |= evaluated.scope.missing.bit(needs.future(last)) | evaluated.scope.missing.bit(
                needs.LATER_READINGS
            )
        lacks_more_than_history = has_flag(value.flags, ~(EITHER_WAY | beyond_log))
        hidden = has_flag(value.flags, MISSING) | (lacks_more_than_history & ~exceeded.holds)
    return result_column(value, quantity.formula.root.type, hidden, decimals)


def _limit_column(check: LimitCheck) -> ResultColumn:
    """Empty where the limit is not known, or surely does not apply."""
    assert check.quantity.limit
    hidden = has_flag(check.limit.flags, MISSING) | ~(check.applies.holds | check.applies.unsure)
    return result_column(check.limit, check.quantity.limit.root.type, hidden)


def _verdict_column(evaluated: EvaluatedLevel) -> ResultColumn:
    """Empty where no limit applies."""
    exceeded, *conditions = values.aligned(evaluated.exceeded, *(check.applies for check in evaluated.checks))
    any_applies = np.zeros(1, dtype=bool)
    for applies in conditions:
        any_applies = any_applies | applies.holds
    return ResultColumn(verdict_words(verdict_codes(exceeded, any_applies)), exceeded.grain)


def needs_column(evaluated: EvaluatedLevel, uncertain: list[Value]) -> tuple[ResultColumn, dict[str, Message]]:
    """All that each row lacks. Few combinations occur, so each is put into words once."""
    flagged = [(value.flags, value.grain) for value in uncertain if value.flags is not None]
    grain = finest(*(own for _, own in flagged))
    flags = combined(*(own.convert(flags, grain) for flags, own in flagged))
    if flags is None:
        return ResultColumn(pl.Series([None], dtype=LABEL), EVERYONE), {}
    combinations = pl.Series(flags).unique().sort().to_numpy()
    lacking = [evaluated.scope.missing.of(int(each)) for each in combinations]
    texts = pl.Series(["; ".join(each) or None for each in lacking], dtype=LABEL)
    messages = {"; ".join(each): joined(each, "; ") for each in lacking if each}
    return ResultColumn(texts.gather(np.searchsorted(combinations, flags)), grain), messages
