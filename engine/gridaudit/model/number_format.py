"""Numbers as a reader's region writes them. A missing figure is a dash, never 0."""

import math
from dataclasses import dataclass
from decimal import ROUND_HALF_UP, Context, Decimal

MISSING = "—"
_ROUNDING = Context(prec=400, rounding=ROUND_HALF_UP)

Numeric = int | float | Decimal


@dataclass(frozen=True)
class NumberFormat:
    """The separators of a region."""

    thousands: str
    decimal: str

    def write(self, value: Numeric | None, decimals: int | None = None) -> str:
        """By default a Decimal keeps its own decimals, and a float gets up to two, or three significant digits.

        >>> NumberFormat(".", ",").write(1234.567)
        '1.234,57'
        """
        if value is None or math.isnan(value):
            return MISSING
        if math.isinf(value):
            return "∞" if value > 0 else "-∞"
        exact = Decimal(str(value))
        if decimals is not None:
            exact = exact.quantize(Decimal(1).scaleb(-decimals), context=_ROUNDING)
        elif isinstance(value, float):
            significant = 1 - exact if 0.99 < value < 1 else exact  # an availability of 0.9998 is not 1
            places = min(max(2, 2 - significant.adjusted()), 12)
            exact = exact.quantize(Decimal(1).scaleb(-places), context=_ROUNDING).normalize(_ROUNDING)
        if exact == 0:
            exact = abs(exact)
        return f"{exact:,f}".translate({ord(","): self.thousands, ord("."): self.decimal})
