"""How the figures of planning studies are headed and written, on pages and in workbooks."""

from collections.abc import Iterator, Sequence
from decimal import Decimal

import polars as pl

from gridaudit.model.messages import ENGLISH, Language, Message, joined, msg
from gridaudit.planning.plan_metrics import MONEY
from gridaudit.report.index_titles import INDEX_TITLES
from gridaudit.report.predict import DECIMALS
from gridaudit.report.sheets import Cell, HeadingRow, titled

SHARES = ("backup_share", "unbacked_share", "compliance_probability")
MONEY_COLUMNS = (*MONEY, "cost", "compensation_stderr")
_BEFORE_AND_AFTER = {"before": msg("Before"), "after": msg("After")}
FIGURE_TITLES = INDEX_TITLES | {
    "cost": msg("Price"),
    "investment": msg("Investment"),
    "equipment_cost": msg("Annuity and upkeep"),
    "energy_cost": msg("Cost of lost energy"),
    "compensation": msg("Expected compensation"),
    "compensation_stderr": msg("Standard error of the compensation"),
    "annual_cost": msg("Annual cost"),
    "net_present_value": msg("Net present value"),
    "weighted": msg("Weighted indices"),
    "backup_share": msg("Load that can be re-fed"),
    "unbacked_share": msg("Load without backup"),
    "compliance_probability": msg("Years without a violation"),
    "compliance_at_least": msg("Years without a violation, at least (95% confidence)"),
}


def figure_headings(currency: str) -> dict[str, Message]:
    """The title of each figure, followed by the currency if it is money."""
    unit = f"({currency})" if currency else ""
    return FIGURE_TITLES | {column: joined([FIGURE_TITLES[column], unit]) for column in MONEY_COLUMNS}


def system_sheet(system: pl.DataFrame, currency: str, t: Language) -> pl.DataFrame:
    """The table `system`, with its rows before and after the plan, as a sheet of a workbook."""
    return titled(system, t, figure_headings(currency) | {"id": msg("The network")}, {"id": _BEFORE_AND_AFTER})


def figure_text(t: Language, column: str, value: float | None) -> str:
    if column in SHARES:
        return t.percent(value)
    return t.number(value, _decimals(column))


def rounded_cell(value: float | None, decimals: int) -> Decimal | None:
    """A figure for a workbook, rounded exactly as a page rounds it, so that the two never differ by a cent."""
    return None if value is None else Decimal(ENGLISH.number(value, decimals).replace(",", ""))


def before_and_after_cells(
    system: pl.DataFrame, columns: Sequence[str], currency: str, t: Language
) -> Iterator[Sequence[Cell]]:
    """These columns of the table `system` as rows of a workbook's summary. Shares are given per cent."""
    headings = figure_headings(currency)
    yield HeadingRow(["", t("Before"), t("After")])
    for column in columns:
        if column in SHARES:
            yield [f"{t(headings[column])} (%)", *(rounded_cell(share, 2) for share in system[column] * 100)]
        else:
            yield [t(headings[column]), *(rounded_cell(value, _decimals(column)) for value in system[column])]


def _decimals(column: str) -> int:
    return 2 if column in MONEY else DECIMALS.get(column, 3)
