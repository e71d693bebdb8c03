"""Tables as the sheets of a workbook: names, headings and coded cells in the reader's words."""

from collections.abc import Mapping
from datetime import date

import polars as pl

from gridaudit.model.messages import Language, Message, msg
from gridaudit.model.number_format import Numeric
from gridaudit.model.titles import CAUSES

Cell = str | Numeric | date | None
Titles = Mapping[str, Message]

_HEADINGS = {
    "id": msg("Id"),
    "period": msg("Period"),
    "level": msg("Level"),
    "regulation": msg("Regulation"),
    "feeder": msg("Feeder"),
    "point": msg("Point"),
    "customer": msg("Customer"),
    "customers": msg("Customers"),
    "event": msg("Event"),
    "cause": msg("Cause"),
    "currency": msg("Currency"),
    "amount": msg("Amount"),
    "count": msg("Count"),
    "file": msg("File"),
}


class HeadingRow(list[Cell]):
    """A row of the summary sheet that is set in bold."""


def titled(
    frame: pl.DataFrame, t: Language, headings: Mapping[str, Message] = {}, values: Mapping[str, Titles] = {}
) -> pl.DataFrame:
    """A table with its columns headed by `headings`, and the codes that `values` lists for a column written out.

    A column or a code that has no title is the user's own, and stays as it is. Equal headings are numbered.
    """
    codes = {"cause": CAUSES, **values}
    frame = frame.with_columns(
        pl.col(column).cast(pl.String).replace({str(code): t(title) for code, title in titles.items()})
        for column, titles in codes.items()
        if column in frame and titles
    )
    titles = {**_HEADINGS, **headings}
    names: list[str] = []
    for column in frame.columns:
        name = heading = t.label(titles, column)
        copies = 1
        while name in names:
            copies += 1
            name = f"{heading} ({copies})"
        names.append(name)
    return frame.rename(dict(zip(frame.columns, names, strict=True)))


def titled_sheets(
    tables: Mapping[str, pl.DataFrame],
    t: Language,
    names: Titles,
    headings: Mapping[str, Message] = {},
    values: Mapping[str, Titles] = {},
) -> dict[str, pl.DataFrame]:
    """Each table as `titled` gives it, under its title among `names`."""
    return {t.label(names, name): titled(table, t, headings, values) for name, table in tables.items()}
