"""In a dated inventory a customer is explained from its own points, with the same outcome as from all."""

import polars as pl
import pytest

from gridaudit.api.open_audit import open_audit
from gridaudit.law.explain import subject
from tests.support.served import CASE


@pytest.mark.parametrize("cause", ["transmission", "load_shedding"])
def test_customers_who_join_leave_and_move_are_explained_as_from_the_whole_inventory(monkeypatch, cause):
    """Load shedding is shared among a feeder's customers."""
    changed = {"period": "2024-H1", "interruptions": {"values": {"cause": {"E01": cause}}}}
    audit = open_audit({"extends": str(CASE / "scenario.yaml")} | changed)
    master = pl.read_excel(CASE / "Padron.xlsx", infer_schema_length=0)
    kinds = (pl.col("SED Anterior").is_not_null(), pl.col("Fecha Baja").is_not_null(), pl.col("Fecha Alta") > "2024")
    ids = [name for kind in kinds for name in master.filter(kind)["Suministro"].head(3)]
    sizes, around = [], subject.around_customer

    def measured(*arguments):
        records = around(*arguments)
        sizes.append(records.inventory.points.height)
        return records

    monkeypatch.setattr(subject, "around_customer", measured)
    from_own = [audit.explain("pe-ntcse", "customer", name).html() for name in ids]
    monkeypatch.setattr(subject, "around_customer", lambda law, records, levels, points: records)
    assert from_own == [audit.explain("pe-ntcse", "customer", name).html() for name in ids]
    assert len(sizes) == 9 and min(sizes) < audit.records.inventory.points.height
