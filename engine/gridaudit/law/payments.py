"""Money is only what is settled.

An amount is settled when no missing data could change it. Any other amount is in no total: it is counted as unsettled,
and is never taken as zero. Audits, simulations and plans all read their payments through this module.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from gridaudit.law.compute.uncertainty import MISSING, has_flag
from gridaudit.law.compute.values import Value
from gridaudit.law.language.regulation import Quantity
from gridaudit.ledger.arrays import Bools, Floats


@dataclass(frozen=True)
class PaymentAmounts:
    """One payment of a level in one control period. The arrays have the grain of `value`.

    Amounts are whole numbers of the currency's smallest unit, since `value` is already rounded to `decimals`.
    """

    quantity: Quantity
    value: Value
    decimals: int

    @cached_property
    def is_unsettled(self) -> Bools:
        return self.value.unsure

    @cached_property
    def settled(self) -> Floats:
        """The amounts that go into totals. An unsettled one adds nothing."""
        return self._units if self.value.flags is None else np.where(self.is_unsettled, 0, self._units)

    @cached_property
    def is_provisional(self) -> Bools:
        """Where the rows known so far give an amount that further rows could change."""
        if self.value.flags is None:
            return self.is_unsettled
        return self.is_unsettled & ~has_flag(self.value.flags, MISSING) & self.value.holds

    @property
    def provisional(self) -> Floats:
        """What the known rows give for the provisional amounts, and zero for the others."""
        return np.where(self.is_provisional, self._units, 0) if self.is_provisional.any() else np.zeros(1)

    @property
    def _units(self) -> Floats:
        number = self.value.number
        factor: int = 10**self.decimals // number.scale
        return number.digits if factor == 1 else number.digits * factor
