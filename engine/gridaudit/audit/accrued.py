"""The money that has accrued so far in a period under way."""

from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal

import numpy as np

from gridaudit.law.compute.uncertainty import MISSING, has_flag
from gridaudit.law.evaluation import EvaluatedLevel


@dataclass(frozen=True)
class AccruedPayment:
    """What the rows known so far give for one payment in one control period, settled or not.

    `payees` counts the amounts that are not zero. `unknown` counts those that lack other data, and are not in `total`.
    """

    name: str
    period: str
    is_open: bool
    total: Decimal
    payees: int
    unknown: int


def accrued_payments(evaluated: EvaluatedLevel) -> Iterator[AccruedPayment]:
    """None unless the audit is provisional, and none for a control period that has not begun."""
    coverage = evaluated.scope.ledger.coverage
    if not coverage.is_open(coverage.period) or not evaluated.has_begun:
        return
    for payment in evaluated.payments:
        grain = payment.value.grain
        units = grain.expand(payment.settled + payment.provisional, evaluated.size).astype(np.int64)
        unknown = grain.expand(has_flag(payment.value.flags, MISSING), evaluated.size)
        yield AccruedPayment(
            name=payment.quantity.name,
            period=evaluated.label,
            is_open=evaluated.is_open,
            total=Decimal(int(units.sum())).scaleb(-payment.decimals),
            payees=int(np.count_nonzero(units)),
            unknown=int(unknown.sum()),
        )
