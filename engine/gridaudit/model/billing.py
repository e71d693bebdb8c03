"""How the money owed reaches the bills, and the table of what they have already credited."""

from decimal import Decimal
from typing import Annotated, Any

from pydantic import AfterValidator, BeforeValidator, Field, WithJsonSchema

from gridaudit.model.catalogue import YamlModel
from gridaudit.model.columns import Column, TableSpec
from gridaudit.model.messages import msg
from gridaudit.model.periods import parse_period

EVERY_PERIOD = "*"

PAID = TableSpec(
    "paid",
    "What the bills have already credited. Rows of one customer and period add up. "
    "In place of a table, `paid` may name sealed records (`.zip`).",
    (),
    (
        Column("customer", "text", "The customer's id.", required=True, title=msg("Customer")),
        Column(
            "period",
            "text",
            "The control period that the payment is for, like `2024-H1`, and not the month of the bill.",
            required=True,
            title=msg("Period"),
        ),
        Column(
            "amount",
            "number",
            "In the regulation's currency. It is negative where a credit was taken back.",
            required=True,
            title=msg("Amount"),
        ),
        Column(
            "regulation",
            "text",
            "The regulation's id, where several pay customers.",
            default="the only one",
            title=msg("Regulation"),
        ),
        Column(
            "currency",
            "text",
            "If given, it must be the regulation's.",
            default="the regulation's",
            title=msg("Currency"),
        ),
    ),
    title=msg("Payments already made"),
)


def _by_period(written: Any) -> Any:
    return written if isinstance(written, dict) else {EVERY_PERIOD: written}


def _period_label(written: str) -> str:
    return written if written == EVERY_PERIOD else parse_period(written).label


def _as_headers(written: Any) -> Any:
    return [written] if isinstance(written, str) else written or []


Currency = Annotated[str, Field(min_length=1), AfterValidator(str.upper)]
Rate = Annotated[Decimal, Field(gt=0, lt=10**9, max_digits=20, allow_inf_nan=False)]
RatesByPeriod = Annotated[
    dict[Annotated[str, AfterValidator(_period_label)], Rate],
    BeforeValidator(_by_period),
    WithJsonSchema({"type": ["number", "string", "object"]}),
]


class Billing(YamlModel):
    """What the billing system needs of a list of credits."""

    currency: Currency | None = Field(default=None, description="That of the bills. By default, the regulation's.")
    decimals: int | None = Field(
        default=None, ge=0, le=6, description="Those of an amount on a bill. By default, the currency's own."
    )
    exchange_rates: dict[Currency, RatesByPeriod] = Field(
        default={},
        description="What one unit of a regulation's currency is worth on the bills, or that for each control period.",
    )
    columns: Annotated[tuple[str, ...], BeforeValidator(_as_headers)] = Field(
        default=(), description="Columns of the customers table to carry along. The first names whom a letter is for."
    )
