import polars as pl
import pytest

from gridaudit.ledger.arrays import NONE, positions


@pytest.mark.parametrize("size", [50, 200_000])
def test_ids_are_found_among_few_and_among_many(size):
    among = ("c" + pl.int_range(size, eager=True).cast(pl.String)).scatter(3, None)
    ids = pl.Series(["c49", None, "c3", "c0", "C0", "c49", f"c{size - 1}"])
    assert positions(ids, among).tolist() == [49, NONE, NONE, 0, NONE, 49, size - 1]
