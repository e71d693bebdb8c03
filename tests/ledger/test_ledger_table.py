import numpy as np
import polars as pl
import pytest

import gridaudit
from gridaudit.api.records import load_records
from gridaudit.ledger.feeder_totals import feeder_totals
from gridaudit.ledger.ledger import build_ledger
from gridaudit.read.scenario import load_scenario
from tests.support.audits import YEAR, outage, write

POINTS = [{"id": name, "feeder": "F" if name < "C" else "G", "kva": 100, "pe_sector": 1} for name in "ABC"]
CUSTOMERS = [{"id": f"{p}{i}", "point": p, "voltage": "lv", "energy_kwh": 8784} for p in "ABC" for i in (1, 2)]
ROWS = [
    outage(0, 2, feeder="F", event="E1"),
    outage(1, 2, point="A", event="E2"),
    outage(10, 1, "maintenance", customer="B2", event="E3"),
    outage(20, 4, feeder="G", customers=1, event="E4"),
]
SCENARIO = YEAR | {"regulations": ["pe-ntcse"], "points": POINTS, "customers": CUSTOMERS, "interruptions": ROWS}


def test_the_ledger_is_a_table_only_if_it_is_asked_for(tmp_path):
    assert "ledger" not in gridaudit.audit(write(tmp_path, SCENARIO)).tables


def test_the_ledger_has_each_merged_interruption_in_local_time(tmp_path):
    ledger = gridaudit.audit(write(tmp_path, SCENARIO | {"timezone": "America/Lima"}), ledger=True).tables["ledger"]
    assert ledger.select("point", "customer", "hours", "cause", "event", "customers", "counted", "log_rows").rows() == [
        ("A", None, 3, "fault", "E1", 2, False, 2),
        ("B", None, 2, "fault", "E1", 1, False, 1),
        ("B", "B2", 2, "fault", "E1", 1, False, 1),
        ("B", "B2", 1, "maintenance", "E3", 1, False, 1),
        (None, None, 4, "fault", "E4", 1, True, 1),
    ]
    assert ledger.select("start", "end").row(0) == ("2024-01-01 00:00:00", "2024-01-01 03:00:00")


def test_the_ledger_gives_the_systems_saidi():
    result = gridaudit.audit("four-countries", ["ieee-1366"], ledger=True)
    ledger = result.tables["ledger"].filter(pl.col("cause") != "customer")  # which the standard leaves out
    sustained = ledger.filter(ledger["start"].str.starts_with("2024"), ledger["hours"] > 5 / 60)
    customer_hours = sustained["hours"].dot(sustained["customers"])
    saidi = result.tables["ieee-1366/system"]["saidi"].item()
    assert customer_hours / result.summary["customers"] == pytest.approx(saidi)


def test_interruptions_are_summed_by_feeder(tmp_path):
    records = load_records(load_scenario(write(tmp_path, SCENARIO)), [])
    ledger = build_ledger(records.inventory, records.log, records.coverage)
    totals = feeder_totals(ledger, np.ones(len(ledger.start), dtype=bool))
    assert totals.rows() == [(None, 0, 0, 0), ("F", 4, 5, 2 * 3 + 2 * 2 + 1), ("G", 2, 1, 4)]
