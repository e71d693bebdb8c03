import pickle
import random
from collections import defaultdict
from datetime import datetime, timedelta
from fractions import Fraction
from math import ceil, floor

import polars as pl
import pytest

import gridaudit
from gridaudit.law.language.compiler import load_regulation
from gridaudit.law.language.filings import checked_filings
from gridaudit.model.audit_tables import CAUSES
from gridaudit.model.shipped import shipped_files

SPANISH_COLUMNS = {
    "Programadas: Total": {"maintenance", "expansion"},
    "Imprevistas: Generación": {"generation", "load_shedding"},
    "Imprevistas: Transporte": {"transmission"},
    "Imprevistas: Terceros": {"third_party"},
    "Imprevistas: Fuerza mayor": {"force_majeure", "public_safety"},
    "Imprevistas: Propias": {"fault"},
    "Total": set(CAUSES) - {"customer"},
}
LAW = """\
period: half-year
money: {currency: USD}
parameters:
  fee: {value: 2, ref: Art. 1, status: primary}
left_out:
  short: {when: minutes < 3}
  excused: {when: cause == "force_majeure", title: Excused, ref: Art. 2}
levels:
  customer:
    quantities:
      hours: sum(hours)
      owed: {formula: fee * hours, payment: true}
filings:
  table:
"""
SMALL = {
    "timezone": "America/Lima",
    "period": "2024",
    "points": [{"id": "A", "feeder": "F"}, {"id": "B", "feeder": "F"}],
    "customers": [{"id": "1", "point": "A"}, {"id": "2", "point": "B"}],
    "interruptions": [
        {"event": "E1", "point": "A", "start": "2024-02-01 08:00", "duration_min": "60.3", "cause": "fault"},
        {"event": "E2", "point": "B", "start": "2024-02-03 08:00", "duration_min": 120, "cause": "fault"},
        {"event": "E3", "feeder": "F", "start": "2024-09-01 23:30", "duration_min": 60, "cause": "force_majeure"},
        {"event": "E4", "point": "A", "start": "2024-09-05 08:00", "duration_min": 1, "cause": "force_majeure"},
    ],
}


def nearest(value, decimals):
    return Fraction(floor(value * 10**decimals + Fraction(1, 2)), 10**decimals)


def made_up_log(rng, points, days):
    """One row an event, each on a day of its own, so that none overlap."""
    return [
        {
            "event": f"E{day}",
            "point": rng.choice(points)["id"],
            "start": datetime(2024, 1, 1, 6) + timedelta(days=day),
            "duration_min": rng.choice([2, 3, 4, 45, 200, 700]),
            "cause": rng.choice(CAUSES),
            "lv_network": rng.random() < 0.2,
        }
        for day in range(days)
    ]


def with_filing(tmp_path, filing):
    path = tmp_path / "law.yaml"
    path.write_text(LAW + "".join(f"    {line}\n" for line in filing.strip().splitlines()), encoding="utf-8")
    return path


def as_text(table):
    return [" ".join(cell or "-" for cell in row) for row in table.cast(pl.String).iter_rows()]


@pytest.mark.parametrize("name", shipped_files())
def test_a_shipped_filing_cites_its_text_and_raises_no_warning(name):
    for filing in checked_filings(load_regulation(name)):
        assert filing.block.ref
        assert filing.regulation.warnings == ()


def test_spains_tables_against_plain_fractions():
    rng = random.Random(1)
    points = [
        {"id": f"T{i}", "kva": rng.choice([50, 250, 630]), "municipality": f"M{i % 7}"}
        | {"province": "P", "region": "R", "es_zone": "semi_urban"}
        for i in range(20)
    ]
    log = made_up_log(rng, points, 366)
    scenario = {"timezone": "UTC", "period": "2024", "points": points, "interruptions": log}
    tables = gridaudit.filings(scenario, "es-rd1955").tables
    tiepi, niepi, p80, low = (tables[f"es-rd1955/filings/{name}"] for name in ("tiepi", "niepi", "p80", "low_voltage"))
    at = {point["id"]: point for point in points}
    installed = defaultdict(int)
    for point in points:
        installed[point["municipality"]] += point["kva"]
    long_rows = [row for row in log if row["duration_min"] > 3 and row["cause"] != "customer"]
    for column, causes in SPANISH_COLUMNS.items():
        hours, times = (dict.fromkeys(sorted(installed), Fraction(0)) for _ in range(2))
        for row in long_rows:
            if row["cause"] in causes and not row["lv_network"]:
                place = at[row["point"]]["municipality"]
                share = Fraction(at[row["point"]]["kva"], installed[place])
                hours[place] += share * Fraction(row["duration_min"], 60)
                times[place] += share
        assert list(map(Fraction, tiepi[column])) == [nearest(each, 3) for each in hours.values()]
        assert list(map(Fraction, niepi[column])) == [nearest(each, 3) for each in times.values()]
        assert Fraction(p80[column].item()) == nearest(sorted(hours.values())[ceil(0.8 * 7) - 1], 3)
    on_low_voltage = [at[row["point"]]["municipality"] for row in long_rows if row["lv_network"]]
    assert low["Número de interrupciones: Total"].to_list() == list(map(on_low_voltage.count, sorted(installed)))


def test_perus_tables_by_hand():
    tables = gridaudit.filings("peru-closing").tables
    # Villa Norte, low voltage: 3.5 + 83/12 + 6 + 5/6 hours twice, and 3.5 + 6 + 5/6 + 3.25, in four interruptions each.
    # Los Molles: 14.5 and 8 hours, and 14.5 alone.
    assert as_text(tables["pe-ntcse/filings/summary"]) == [
        "Los Molles - - 0 1.50 18.50 1",
        "Villa Norte 3.00 10.33 1 4.00 16.03 3",
    ]
    assert as_text(tables["pe-ntcse/filings/excluded"]) == ["E06 Fuerza mayor EJEMPLO-0001"]
    by_locality = tables["pe-ntcse/filings/compensation"][:, 1:4]
    assert str(by_locality.sum_horizontal().sum()) == gridaudit.audit("peru").summary["regulations"]["pe-ntcse"]["owed"]


def test_colombias_bill_has_the_audits_figures():
    bill = gridaudit.filings("colombia-lac").tables["co-creg015/filings/bill"]
    audited = gridaudit.audit("colombia-lac").tables["co-creg015/customer"]
    assert (
        bill.select("Usuario", "FIU", "Valor a compensar (COP)").rows()
        == audited.select("id", "fiu", "compensation").rows()
    )
    assert bill.select("Circuito", "Transformador").row(0) == ("CTO-01", "TR-101")


def test_rows_order_headings_and_exact_rounding(tmp_path):
    filing = """
level: customer
where: owed > 0
order: [-hours]
columns:
  id: {title: Supply}
  hours: {title: H, group: Time, decimals: 2}
  owed:
  twice: {formula: 2 * owed, show: false}
"""
    table = gridaudit.filings(SMALL, with_filing(tmp_path, filing)).tables["law/filings/table"]
    assert table.columns == ["Period", "Supply", "Time: H", "Owed"]
    assert as_text(table) == ["2024-H1 2 2.00 4.00", "2024-H1 1 1.01 2.01"]  # 1.005 hours is below the half in floats


def test_an_excluded_event_is_listed_once_under_its_first_reason(tmp_path):
    filing = "left_out: [excused]\ncolumns: {id: , reason: , ref: , start: {format: dd/mm/yyyy hh:mm}, end: }"
    table = gridaudit.filings(SMALL, with_filing(tmp_path, filing)).tables["law/filings/table"]
    assert as_text(table) == ["2024-H2 E3 Excused Art. 2 01/09/2024 23:30 2024-09-02 00:30"]


def test_what_is_not_known_is_empty_and_said_beside_the_table(tmp_path):
    filing = "level: customer\ncolumns: {id: , period: , owed: , energy_kwh: }"
    result = gridaudit.filings(SMALL, with_filing(tmp_path, filing), as_of="2024-09-30")
    assert as_text(result.tables["law/filings/table"])[1:3] == ["2 2024-H1 4.00 -", "1 2024-H2 - -"]
    assert "Provisional" in result.describe()
    assert "cells that are empty or may change" in pickle.loads(pickle.dumps(result)).html()


def test_a_period_that_ends_no_control_period_gives_an_empty_table_that_says_so(tmp_path):
    result = gridaudit.filings(SMALL, with_filing(tmp_path, "by: []\ncolumns: {n: customers}"), period="2024-02")
    assert result.tables["law/filings/table"].is_empty()
    assert "has no rows" in result.describe()


@pytest.mark.parametrize(
    ("filing", "code", "line"),
    [
        ("columns: {id: }", "filing_without_rows", 14),
        ("level: customer\nby: [feeder]\ncolumns: {id: }", "filing_without_rows", 14),
        ("level: costumer\ncolumns: {id: }", "unknown_level", 15),
        ("by: [town]\ncolumns: {id: }", "unknown_attribute", 15),
        ("level: customer", "filing_without_columns", 14),
        ("level: customer\nperiod: year\ncolumns: {id: }", "filing_key_without_effect", 16),
        ("level: customer\norder: [owes]\ncolumns: {owed: }", "unknown_filing_column", 16),
        ("level: customer\nwhere: owed\ncolumns: {owed: }", "condition_needed", 16),
        ("level: customer\ncolumns:\n  id:\n  owes:", "unknown_name", 18),
        ("level: customer\ncolumns:\n  fee: '3'", "name_taken", 17),
        ("level: customer\ndefinitions: {hours: '3'}\ncolumns: {id: }", "name_taken", 16),
        ("level: customer\ncolumns:\n  id: {decimals: 2}", "format_of_other_kind", 17),
        ("level: customer\ncolumns:\n  owed: {format: dd/mm}", "format_of_other_kind", 17),
        (
            "by: []\ncolumns:\n  h: {formula: 'sum(hours, over=customer)', including: [short]}",
            "selection_without_aggregate",
            17,
        ),
        ("left_out: [excuse]\ncolumns: {id: }", "unknown_exclusion", 15),
        ("left_out: [short]\ncolumns: {hours: }", "unknown_filing_column", 16),
    ],
)
def test_a_mistake_names_its_line_and_stops_no_audit(tmp_path, filing, code, line):
    path = with_filing(tmp_path, filing)
    with pytest.raises(gridaudit.InputError) as raised:
        gridaudit.check(path)
    assert [(problem.code, problem.line) for problem in raised.value.problems] == [(code, line)]
    assert gridaudit.audit(SMALL, path).summary["regulations"]["law"]["owed"] == "6.01"


def test_an_amendment_changes_or_drops_a_filing_and_departs_from_no_law(tmp_path):
    path = tmp_path / "mine.yaml"
    path.write_text("extends: pe-ntcse\nfilings:\n  summary:\n  compensation:\n  excluded: {columns: {claim: }}\n")
    tables = gridaudit.filings("peru-closing", path).tables
    assert list(tables) == ["mine/filings/excluded", "data-quality"]
    assert as_text(tables["mine/filings/excluded"]) == ["E06 Fuerza mayor EJEMPLO-0001 En trámite"]
    assert gridaudit.audit("peru", path).summary["regulations"]["mine"]["departures"] == []
