"""Pages of a table, against plain Python."""

from decimal import Decimal

import polars as pl
import pytest

from gridaudit.report.table_pages import PAGE_ROWS, TableQuery, table_page

ROWS = [(f"Ñ{n % 7}.{n}", None if n % 9 == 0 else Decimal(n * 37 % 41) / 4) for n in range(400)]
TABLE = pl.DataFrame(ROWS, {"id": pl.String, "amount": pl.Decimal(12, 2)}, orient="row")


@pytest.mark.parametrize("descending", [False, True])
@pytest.mark.parametrize(
    ("text", "column", "keeps"),
    [
        ("", None, lambda name, amount: True),
        ("ñ3.", None, lambda name, amount: name.startswith("Ñ3.")),
        (">= 2,5", 1, lambda name, amount: amount is not None and amount >= Decimal("2.5")),
        ("0", 1, lambda name, amount: amount == 0),
        ("(", 0, lambda name, amount: False),
    ],
)
def test_the_pages_hold_each_matching_row_once_and_in_order(text, column, keeps, descending):
    expected = sorted(
        (row for row in ROWS if keeps(*row)), key=lambda row: (row[1] is None, (row[1] or 0) * (-1) ** descending)
    )
    last = table_page(TABLE, TableQuery(text, column, 1, descending, page=99))
    pages = [table_page(TABLE, TableQuery(text, column, 1, descending, page + 1)) for page in range(last.pages)]
    assert [row for page in pages for row in page.rows.rows()] == expected
    assert (last.matching, last.number) == (len(expected), last.pages) and pages[0].rows.height <= PAGE_ROWS
