"""The rows of a level's table in one control period."""

import numpy as np
import polars as pl

from gridaudit.law.compute import values
from gridaudit.law.compute.columns import ResultColumn, result_column, result_table
from gridaudit.law.compute.grain import EACH, EVERYONE, finest
from gridaudit.law.compute.uncertainty import EITHER_WAY, MISSING, combined, has_flag
from gridaudit.law.compute.values import ZERO, Value
from gridaudit.law.evaluation import EvaluatedLevel
from gridaudit.law.language.regulation import Level, Quantity
from gridaudit.law.payments import PaymentAmounts
from gridaudit.law.verdicts import verdict_codes, verdict_words
from gridaudit.model.messages import Message, joined

LABEL = pl.Categorical()  # a text that many rows repeat, at a quarter of the memory
PROVISIONAL = "_provisional"


def shown_quantities(level: Level) -> list[Quantity]:
    return [quantity for quantity in level.quantities.values() if quantity.block.show or quantity.block.payment]


def level_table(evaluated: EvaluatedLevel, ids: pl.Series) -> tuple[pl.DataFrame, dict[str, Message]]:
    """The table, and the message for each text of its column `needs`."""
    columns = {"period": ResultColumn(pl.Series([evaluated.label]), EVERYONE)}
    payments = {payment.quantity.name: payment for payment in evaluated.payments}
    uncertain = [check.exceeded for check in evaluated.checks]
    for quantity in shown_quantities(evaluated.level):
        value = evaluated.scope.quantity(quantity.name)
        if quantity.name in payments:
            columns |= _payment_columns(payments[quantity.name])
            uncertain.append(value)
        else:
            columns[quantity.name] = _index_column(evaluated, quantity, value)
            uncertain.append(evaluated.index_uncertainty(value))
    uncertain.append(ZERO.flagged(evaluated.scope.membership_flags, EACH))
    columns["verdict"] = _verdict_column(evaluated)
    columns["needs"], needs = _needs_column(evaluated, uncertain)
    return result_table(ids, columns), needs


def _payment_columns(payment: PaymentAmounts) -> dict[str, ResultColumn]:
    """An amount that is not settled is an empty cell. A provisional one stands in a column of its own."""
    name, kind = payment.quantity.name, payment.quantity.formula.root.type
    columns = {name: result_column(payment.value, kind, payment.is_unsettled, payment.decimals)}
    if payment.is_provisional.any():
        columns[name + PROVISIONAL] = result_column(payment.value, kind, ~payment.is_provisional, payment.decimals)
    return columns


def _index_column(evaluated: EvaluatedLevel, quantity: Quantity, value: Value) -> ResultColumn:
    """A value in doubt is shown only where its row explains that: in a partial window, or beside a violation."""
    hidden = value.unsure
    if value.flags is not None:
        value, exceeded = values.aligned(value, evaluated.exceeded)
        lacks_more_than_history = has_flag(value.flags, ~(EITHER_WAY | evaluated.scope.context.history.before_history))
        hidden = has_flag(value.flags, MISSING) | (lacks_more_than_history & ~exceeded.holds)
    return result_column(value, quantity.formula.root.type, hidden)


def _verdict_column(evaluated: EvaluatedLevel) -> ResultColumn:
    """Empty where no limit applies."""
    exceeded, *conditions = values.aligned(evaluated.exceeded, *(check.applies for check in evaluated.checks))
    any_applies = np.zeros(1, dtype=bool)
    for applies in conditions:
        any_applies = any_applies | applies.holds
    return ResultColumn(verdict_words(verdict_codes(exceeded, any_applies)), exceeded.grain)


def _needs_column(evaluated: EvaluatedLevel, uncertain: list[Value]) -> tuple[ResultColumn, dict[str, Message]]:
    """All that each row lacks. Few combinations occur, so each is put into words once."""
    flagged = [(value.flags, value.grain) for value in uncertain if value.flags is not None]
    grain = finest(*(own for _, own in flagged))
    flags = combined(*(own.convert(flags, grain) for flags, own in flagged))
    if flags is None:
        return ResultColumn(pl.Series([None], dtype=LABEL), EVERYONE), {}
    combinations = pl.Series(flags).unique().sort().to_numpy()
    needs = [evaluated.scope.missing.of(int(each)) for each in combinations]
    texts = pl.Series(["; ".join(each) or None for each in needs], dtype=LABEL)
    messages = {"; ".join(each): joined(each, "; ") for each in needs if each}
    return ResultColumn(texts.gather(np.searchsorted(combinations, flags)), grain), messages
