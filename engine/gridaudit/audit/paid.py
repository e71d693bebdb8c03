"""What has already been credited to each customer, as a table gives it."""

import operator
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import reduce

import polars as pl
from polars import col

from gridaudit.audit.conversion import from_units
from gridaudit.law.language.compiler import load_regulation
from gridaudit.law.language.regulation import Level, Regulation
from gridaudit.ledger.records import Records
from gridaudit.model.caveats import Caveat
from gridaudit.model.messages import Message, listed, msg
from gridaudit.model.periods import Period, parse_period
from gridaudit.model.table import Table, raise_row_errors
from gridaudit.read.scenario import Scenario

KEY = ["id", "period"]
_LARGEST = 1e12  # beyond this a float no longer holds every cent
_MOST_NAMED = 8
# How a spreadsheet or a billing system writes a month.
_MONTHS = (
    re.compile(r"(?P<year>\d{4})-(?P<month>\d\d)-01([ T]00:00.*)?"),
    re.compile(r"(?P<year>\d{4})/?(?P<month>\d\d)"),
    re.compile(r"(?P<month>\d\d?)[-/](?P<year>\d{4})"),
)


@dataclass(frozen=True)
class Paid:
    """`amounts` has `id`, `period` and `paid`, for the control periods that are audited."""

    amounts: pl.DataFrame
    caveats: tuple[Caveat, ...] = ()


def money_type(decimals: int) -> pl.Decimal:
    return pl.Decimal(38, decimals)


def sum_of_payments(names: Sequence[str], decimals: int) -> pl.Expr:
    """Of a level's table. It is empty where any of them is not settled."""
    return reduce(operator.add, (col(name).cast(money_type(decimals)) for name in names))


def crediting_levels(regulation: Regulation) -> list[Level]:
    """The levels that pay customers."""
    levels = (level for level in regulation.levels.values() if level.kind == "customer")
    return [level for level in levels if any(quantity.block.payment for quantity in level.quantities.values())]


def control_periods(regulation: Regulation, span: Period) -> dict[str, Period]:
    """By label, the periods for which customers are paid that end within the span."""
    calendars = [level.calendar for level in crediting_levels(regulation)]
    return {calendar.label(period): period for calendar in calendars for period in calendar.periods(span)}


def nothing_paid(regulation: Regulation) -> Paid:
    return Paid(pl.DataFrame(schema={"id": pl.String, "period": pl.String, "paid": money_type(regulation.decimals)}))


def paid_by_table(
    table: Table, scenario: Scenario, regulations: Sequence[Regulation], records: Records
) -> dict[str, Paid]:
    """For each of the regulations, which all pay customers.

    No bad row is ever skipped here, since its customer would be paid twice.
    """
    table = _with_regulations(table, scenario, regulations)
    paid = {}
    for regulation in regulations:
        table, paid[regulation.id] = _of_regulation(table, regulation, records)
    raise_row_errors([table])
    return paid


def _with_regulations(table: Table, scenario: Scenario, regulations: Sequence[Regulation]) -> Table:
    """The table with each row's regulation. One of the scenario's that this run does not apply is let be."""
    ids = [regulation.id for regulation in regulations]
    sources = scenario.regulation_sources()
    of_scenario = regulations if sources == ids else [load_regulation(source) for source in sources]
    # A regulation that is given in place of the scenario's only one takes its payments over.
    is_only_one = len(ids) == 1 and sum(bool(crediting_levels(each)) for each in of_scenario) <= 1
    named = col("regulation") if "regulation" in table.frame else pl.lit(None, pl.String)
    only = pl.lit(ids[0] if is_only_one else None, pl.String)
    table = replace(table, frame=table.frame.with_columns(regulation=named.str.to_lowercase().fill_null(only)))
    remedy = msg("Write its id in the column `regulation`: {ids}.", ids=listed(ids, either=True))
    message = msg("{n} payment does not say under which regulation", "{n} payments do not say under which regulation")
    table = table.flag(col("regulation").is_null(), "paid_without_regulation", message, ["customer"], remedy)
    known = {*ids, *(each.id for each in of_scenario)}
    message = msg(
        "{n} payment under a regulation that the scenario does not have",
        "{n} payments under regulations that the scenario does not have",
    )
    return table.flag(~col("regulation").is_in(known), "paid_under_unknown_regulation", message, ["regulation"], remedy)


def _of_regulation(table: Table, regulation: Regulation, records: Records) -> tuple[Table, Paid]:
    """The table with the errors of this regulation's rows, and what those of the audited periods add up to."""
    span, decimals = records.coverage.period, regulation.decimals
    audited, is_ours = control_periods(regulation, span), col("regulation") == regulation.id
    written = table.frame.filter(is_ours)["period"].drop_nulls().unique()
    labels = {text: label for text in written if (label := _control_period(text, regulation, span))}
    period = col("period").replace_strict(labels, default=None, return_dtype=pl.String)
    is_audited = is_ours & period.is_in(list(audited))
    units = col("amount") * 10**decimals

    table = table.flag(
        is_ours & col("period").is_not_null() & period.is_null(),
        "paid_for_unknown_period",
        msg(
            "{n} payment for a period that is no control period of {regulation}",
            "{n} payments for periods that are no control periods of {regulation}",
            regulation=regulation.id,
        ),
        ["period"],
        msg(
            "Write the period that the payment is for, like {example}, and not that of the bill.",
            example=next(iter(audited), span.label),
        ),
    )
    table = table.flag(
        is_audited & ~col("customer").is_in(records.inventory.customers["id"].implode()),
        "paid_to_unknown_customer",
        to_unknown_customers(records),
        ["customer"],
        msg(
            "Write the id as that table does; ids are text, so 007 is not 7. If the customer is missing there, add it."
        ),
    )
    table = table.flag(
        is_audited & (((units - units.round()).abs() > 1e-3) | (col("amount").abs() >= _LARGEST)),
        "paid_amount_not_money",
        msg(
            "{n} amount that cannot have been paid in {currency}, which has {decimals} decimals",
            "{n} amounts that cannot have been paid in {currency}, which has {decimals} decimals",
            currency=regulation.currency,
            decimals=decimals,
        ),
        ["amount"],
        msg("Write the amount that was credited, before it was converted for the bill."),
    )
    if "currency" in table.frame:
        table = table.flag(
            is_audited & (col("currency").str.to_uppercase() != regulation.currency.upper()),
            "paid_in_other_currency",
            msg("{n} payment is not in {currency}", "{n} payments are not in {currency}", currency=regulation.currency),
            ["currency"],
            msg("Write the amount that was credited, before it was converted for the bill."),
        )
    sound = table.without_bad_rows().frame.filter(is_ours)
    amounts = sound.filter(is_audited).select(
        id="customer", period=period, paid=from_units(units.round().cast(pl.Int64), decimals)
    )
    others = sound.filter(~is_audited).select(period).to_series()
    return table, Paid(amounts, (*_repeated(amounts), *of_other_periods(others)))


def _control_period(text: str, regulation: Regulation, audited: Period) -> str | None:
    """The label of the control period that a cell names, if it names one."""
    for pattern in _MONTHS:
        if month := pattern.fullmatch(text):
            text = f"{month['year']}-{month['month']:0>2}"
    try:
        named = parse_period(text)
    except ValueError:
        return None
    for calendar in (level.calendar for level in crediting_levels(regulation)):
        if calendar.months or named == audited or not named.overlaps(audited):
            for period in calendar.periods(named):
                if period == named or calendar.label(period) == named.label:
                    return calendar.label(period)
    return None


def to_unknown_customers(records: Records) -> Message:
    inventory = records.inventory
    return msg(
        "{n} payment to a customer who is not in {file}",
        "{n} payments to customers who are not in {file}",
        file=inventory.tables[0 if inventory.points_as_customers else 1].file,
    )


def _repeated(amounts: pl.DataFrame) -> Iterator[Caveat]:
    if len(ids := amounts.filter(amounts.is_duplicated() & (col("paid") != 0))["id"].unique().sort()):
        text = msg(
            "{n} customer has the same payment more than once, and each was counted: {ids}.",
            "{n} customers have the same payment more than once, and each was counted: {ids}.",
            n=len(ids),
            ids=first_few(ids),
        )
        yield Caveat("repeated_payments", text, msg("Check that no row was pasted twice."))


def of_other_periods(periods: pl.Series) -> Iterator[Caveat]:
    if len(periods):
        text = msg(
            "{n} payment is for a period that is not audited here, and is in no balance: {periods}.",
            "{n} payments are for periods that are not audited here, and are in no balance: {periods}.",
            n=len(periods),
            periods=first_few(periods.unique().sort()),
        )
        yield Caveat("paid_for_other_periods", text)


def first_few(names: pl.Series) -> list[str]:
    return [*names.head(_MOST_NAMED), *(["…"] if len(names) > _MOST_NAMED else [])]
