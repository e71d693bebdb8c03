"""Fills in a filing from a ledger."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import polars as pl
from polars import col

from gridaudit.audit.excluded_events import excluded_events
from gridaudit.audit.level_table import index_column, needs_column
from gridaudit.law.compute import values
from gridaudit.law.compute.columns import ResultColumn, result_column, result_rows
from gridaudit.law.compute.grain import EACH, EVERYONE
from gridaudit.law.compute.values import ZERO
from gridaudit.law.evaluation import ConfiguredRegulation, EvaluatedLevel, evaluate_levels, index_entities
from gridaudit.law.headings import entity_titles
from gridaudit.law.language.filings import IS_LISTED, OF_EXCLUDED_EVENT, Filing
from gridaudit.law.language.titles import title_of
from gridaudit.ledger.ledger import Ledger
from gridaudit.model.caveats import Caveat
from gridaudit.model.claim_table import CLAIM_STATUSES
from gridaudit.model.messages import Message, msg
from gridaudit.model.regulation import FilingBlock
from gridaudit.model.table import Table

_DATE_PARTS = {"yyyy": "%Y", "hh:mm:ss": "%H:%M:%S", "hh:mm": "%H:%M", "mm": "%m", "dd": "%d"}


@dataclass(frozen=True)
class FilledFiling:
    """`table` has the names and codes of the regulation's file. `headings` and `cell_titles` put them in words.

    `groups` has the upper heading of each column that stands under one.
    """

    regulation: str
    name: str
    block: FilingBlock
    table: pl.DataFrame
    headings: Mapping[str, Message]
    groups: Mapping[str, Message]
    cell_titles: Mapping[str, Mapping[str, Message]]
    caveats: tuple[Caveat, ...]

    @property
    def title(self) -> Message:
        return title_of(self.block.title, self.name)


def fill_filing(filing: Filing, law: ConfiguredRegulation, ledger: Ledger, claims: Table | None) -> FilledFiling:
    """`law` is the filing's variant of the regulation. A filing that covers several periods always names them."""
    block, parts = filing.block, []
    needs: dict[str, Message] = {}
    for evaluated in evaluate_levels(index_entities(law, ledger), [filing.level.name]):
        part, lacking = excluded_events(filing, evaluated, claims) if block.left_out else _entities(filing, evaluated)
        parts.append(part)
        needs |= lacking
    no_rows = pl.DataFrame(schema=dict.fromkeys(("period", *block.columns, "needs"), pl.String))
    table = pl.concat(parts, how="vertical_relaxed") if parts else no_rows
    shown = [name for name, column in block.columns.items() if column.show]
    headings = {name: filing.heading(name) for name in shown}
    if len(parts) > 1 and "period" not in shown:
        headings = {"period": OF_EXCLUDED_EVENT["period"], **headings}
    return FilledFiling(
        regulation=law.regulation.id,
        name=filing.name,
        block=block,
        table=_with_dates_written(_ordered(table, filing), block).select(*headings),
        headings=headings,
        groups={name: group for name in shown if (group := title_of(block.columns[name].group))},
        cell_titles={name: titles for name in shown if (titles := _cell_titles(filing, name, table[name]))},
        caveats=tuple(_caveats(filing, ledger, table, needs)),
    )


def _entities(filing: Filing, evaluated: EvaluatedLevel) -> tuple[pl.DataFrame, dict[str, Message]]:
    """The rows of one period, with the message for each text of `needs`. An entity that may belong there is listed."""
    scope, inventory = evaluated.scope, evaluated.scope.ledger.inventory
    is_listed = values.conjunction(evaluated.applies, scope.quantity(IS_LISTED))
    columns = {
        "period": ResultColumn(pl.Series([evaluated.label]), EVERYONE),
        IS_LISTED: ResultColumn(pl.Series(is_listed.holds | is_listed.unsure), is_listed.grain),
    }
    if "point" in filing.labels:
        columns["point"] = ResultColumn(inventory.points["id"].gather(inventory.point_of), EACH)
    uncertain = [is_listed, ZERO.flagged(scope.membership_flags, EACH)]
    for name, column in filing.block.columns.items():
        if name not in filing.labels:
            quantity, value = filing.level.quantities[name], scope.quantity(name)
            decimals = column.decimals
            if decimals is None and quantity.block.payment:
                decimals = filing.regulation.decimals
            if decimals is not None:
                value = values.rounded(value, scope.missing, decimals)
            if quantity.block.payment:
                columns[name] = result_column(value, quantity.formula.root.type, value.unsure, decimals)
            else:
                columns[name] = index_column(evaluated, quantity, value, decimals)
            uncertain += [evaluated.index_uncertainty(value)] if column.show else []
    columns["needs"], messages = needs_column(evaluated, uncertain)
    rows = result_rows(evaluated.ids(), columns, evaluated.is_present)
    return pl.concat(frame.filter(IS_LISTED) for frame in rows.frames()), messages


def _choices(filing: Filing, name: str) -> tuple[str, ...]:
    if name in filing.labels:
        return ()
    if filing.block.left_out:
        return filing.regulation.attributes[name].type.choices
    return filing.level.quantities[name].formula.root.type.choices


def _ordered(table: pl.DataFrame, filing: Filing) -> pl.DataFrame:
    """Period by period, unless the filing orders by that itself. Choices come in the order of their declaration."""
    names = [key.removeprefix("-") for key in filing.block.order]
    keys = [
        col(name).cast(pl.Enum(choices), strict=False) if (choices := _choices(filing, name)) else col(name)
        for name in names
    ]
    descending = [key.startswith("-") for key in filing.block.order]
    if "period" not in names:
        keys, descending = [col("period"), *keys], [False, *descending]
    return table.sort(keys, descending=descending, nulls_last=True, maintain_order=True)


def _with_dates_written(table: pl.DataFrame, block: FilingBlock) -> pl.DataFrame:
    for name, column in block.columns.items():
        if table[name].dtype.is_temporal():
            written = column.format or ("yyyy-mm-dd" if table[name].dtype == pl.Date else "yyyy-mm-dd hh:mm")
            pattern = re.sub("|".join(_DATE_PARTS), lambda part: _DATE_PARTS[part[0]], written)
            table = table.with_columns(col(name).cast(pl.Datetime).dt.to_string(pattern))
    return table


def _cell_titles(filing: Filing, name: str, cells: pl.Series) -> Mapping[str, Message]:
    titles = filing.regulation.titles
    if filing.block.left_out and name in ("reason", "claim"):
        return CLAIM_STATUSES if name == "claim" else {entry: titles.left_out(entry) for entry in filing.block.left_out}
    if name == "id" and not filing.block.left_out:
        return entity_titles(filing.regulation, filing.level, cells)
    choices = _choices(filing, name)
    return titles.choices(name) or {choice: titles.one_of(choice, choices) for choice in choices}


def _caveats(filing: Filing, ledger: Ledger, table: pl.DataFrame, needs: Mapping[str, Message]) -> Iterator[Caveat]:
    if not filing.level.calendar.periods(ledger.coverage.period):
        text = msg(
            "None of its control periods ends within {period}, so it has no rows.", period=ledger.coverage.period.label
        )
        yield Caveat("filing_without_period", text)
    counts = table["needs"].cast(pl.String).drop_nulls().value_counts().sort("count", "needs", descending=True)
    for lacking, rows in counts.iter_rows():
        text = msg(
            "{n} row has cells that are empty or may change. Needs {needs}.",
            "{n} rows have cells that are empty or may change. Needs {needs}.",
            n=rows,
            needs=needs[lacking],
        )
        yield Caveat("filing_incomplete", text)
