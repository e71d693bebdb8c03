"""From a regulation's currency to that of the bills, in whole numbers and with one rounding."""

from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction

import polars as pl

from gridaudit.law.language.regulation import Regulation
from gridaudit.model.billing import EVERY_PERIOD, Billing
from gridaudit.model.errors import InputError
from gridaudit.model.messages import msg
from gridaudit.read.scenario import Scenario


@dataclass(frozen=True)
class Conversion:
    """One unit of the regulation's currency is worth `rate` of `currency`. Halves are rounded away from zero.

    >>> Conversion("PEN", 2, Decimal("3.5")).of(Decimal("-0.01"))
    Decimal('-0.04')
    """

    currency: str
    decimals: int
    rate: Decimal

    def of(self, amount: Decimal) -> Decimal:
        converted: Decimal = self.of_column(pl.Series([amount])).item()
        return converted

    def of_column(self, amounts: pl.Series) -> pl.Series:
        assert isinstance(amounts.dtype, pl.Decimal)
        factor = Fraction(self.rate) * Fraction(10) ** (self.decimals - amounts.dtype.scale)
        numerator, denominator = (pl.lit(part, pl.Int128) for part in factor.as_integer_ratio())
        units = pl.lit(amounts.to_physical())
        rounded = (units.abs() * numerator * 2 + denominator) // (denominator * 2)
        return pl.select(from_units(rounded * units.sign(), self.decimals)).to_series()


def from_units(units: pl.Expr, decimals: int) -> pl.Expr:
    """Amounts of money, from whole numbers of the currency's smallest unit."""
    return units.cast(pl.Decimal(38, 0)) * pl.lit(Decimal(1).scaleb(-decimals), pl.Decimal(38, decimals))


def billed_currency(scenario: Scenario, regulation: Regulation) -> tuple[str, int]:
    """The currency of the bills, and its decimals."""
    billing = scenario.settings.billing or Billing()
    if billing.currency in (None, regulation.currency.upper()):
        return regulation.currency, regulation.decimals if billing.decimals is None else billing.decimals
    from babel.numbers import get_currency_precision

    assert billing.currency
    return billing.currency, get_currency_precision(billing.currency) if billing.decimals is None else billing.decimals


def conversion(scenario: Scenario, regulation: Regulation, period: str) -> Conversion:
    """That of the control period with this label. A rate that is missing is an error, and is never taken as 1."""
    currency, decimals = billed_currency(scenario, regulation)
    if currency == regulation.currency:
        return Conversion(currency, decimals, Decimal(1))
    rates = (scenario.settings.billing or Billing()).exchange_rates.get(regulation.currency.upper(), {})
    if rate := rates.get(period, rates.get(EVERY_PERIOD)):
        return Conversion(currency, decimals, rate)
    message = msg(
        "{regulation} pays in {theirs} and the bills are in {ours}, but there is no exchange rate for {period}",
        regulation=regulation.id,
        theirs=regulation.currency,
        ours=currency,
        period=period,
    )
    written = f"{{{period}: ...}}" if rates else "..."
    remedy = msg(
        "Under `billing`, say how many {ours} one {theirs} is worth: {setting}",
        ours=currency,
        theirs=regulation.currency,
        setting=f"exchange_rates: {{{regulation.currency}: {written}}}",
    )
    raise InputError(scenario.problem(["billing"], message, remedy, code="no_exchange_rate"))
