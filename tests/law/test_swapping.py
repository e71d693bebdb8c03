from decimal import Decimal

import pytest

import gridaudit
from tests.support.audits import audited, outage, regulation, table, write

SCENARIO = {
    "timezone": "UTC",
    "period": "2024-H1",
    "points": [{"id": "T", "feeder": "F", "pe_sector": 1}],
    "customers": [{"id": "c", "point": "T", "voltage": "lv", "energy_kwh": 4356}],
    "interruptions": [outage(0, 12, point="T")],
}


def amended(text, scenario=SCENARIO):
    return audited(scenario, regulation(f"extends: pe-ntcse\n{text}")).regulations[0]


def test_one_figure_is_overridden_and_loses_the_shipped_status():
    found = amended("parameters:\n  unit_compensation: {value: 0.5}")
    assert (found.id, found.owed) == ("law", Decimal("7.20"))  # 0.5 x 1.2 x 12
    assert [(d.name, d.shipped, d.used) for d in found.basis.departures] == [("unit_compensation", "0.35", "0.5")]
    assert [(f.ref, f.status) for f in found.basis.figures if f.name == "unit_compensation"] == [
        ("law.yaml", "unverified")
    ]


def test_one_cell_is_overridden_and_the_others_keep_their_status():
    found = amended("parameters:\n  tolerance: {value: {lv: {d: 12}}, ref: Draft, status: secondary}")
    assert found.verdict == "compliant"
    assert [d.name for d in found.basis.departures] == ["tolerance.lv.d"]
    rows = [(f.value, f.status) for f in found.basis.figures if f.name == "tolerance.lv"]
    assert rows == [("n: 6", "primary"), ("d: 12", "secondary")]


def test_a_new_edition_holds_from_its_day():
    text = "parameters:\n  tolerance:\n    values:\n      2024-07-01: {value: {lv: {d: 12}}}"
    log = [outage(0, 12, point="T"), outage(5000, 12, point="T")]
    rows = table(amended(text, SCENARIO | {"period": "2024", "interruptions": log}), "customer")
    assert [row["verdict"] for row in rows.values()] == ["violation", "compliant"]


def test_a_changed_formula_is_a_departure_and_keeps_its_limit():
    found = amended("levels:\n  customer:\n    quantities:\n      d: sum(hours) * 2")
    assert found.violations.select("value", "limit", "ref").rows() == [(24, 10, "law.yaml")]
    assert [d.name for d in found.basis.departures] == ["customer.d.formula"]


def test_an_edited_copy_under_the_shipped_id_shows_what_departs():
    text = (gridaudit.model.shipped.shipped("regulations") / "pe-ntcse.yaml").read_text(encoding="utf-8")
    found = audited(SCENARIO, regulation(text.replace("lv: {n: 6, d: 10}", "lv: {n: 6, d: 20}"))).regulations[0]
    assert [(d.name, d.used) for d in found.basis.departures] == [("tolerance.lv.d", "20")]


def test_a_switch_is_set_for_the_run_and_listed(tmp_path):
    late = outage(0, 2, "maintenance", point="T", scheduled_end="2024-01-01 01:00")
    path = write(tmp_path, SCENARIO | {"interruptions": [late], "inputs": {"rationing_cost": 400}})
    assert gridaudit.audit(path, "pe-ntcse").tables["pe-ntcse/customer"]["n"][0] == 1
    result = gridaudit.audit(path, "pe-ntcse", settings={"pe-ntcse.overrun_is_another_interruption": True})
    assert result.tables["pe-ntcse/customer"]["n"][0] == 2
    result.write(tmp_path / "out")
    assert "Planned work that overruns counts as a further" in (tmp_path / "out/report.html").read_text(
        encoding="utf-8"
    )


@pytest.mark.parametrize(
    ("stated", "asked", "says"),
    [
        ({}, {"sector_and_servise": "larger"}, "Did you mean sector_and_service"),
        ({"sector_and_servise": "larger"}, {}, "Did you mean sector_and_service"),
        ({}, {"sector_and_service": "big"}, "not one of larger, compounded"),
        ({}, {"rationing_cost": "1,5"}, "decimal point"),
        ({}, {"rationing_cost": -1}, "zero or more"),
    ],
)
def test_a_mistaken_setting_is_refused(tmp_path, stated, asked, says):
    with pytest.raises(gridaudit.InputError, match=says):
        gridaudit.audit(write(tmp_path, SCENARIO | {"inputs": stated}), ["pe-ntcse", "cl-ds327"], settings=asked)


def test_outside_its_days_in_force_a_regulation_is_a_what_if_on_its_latest_values():
    early = {
        "period": "1995-H1",
        "interruptions": [{"point": "T", "start": "1995-01-01 00:00", "duration_min": 720, "cause": "fault"}],
    }
    found = audited(SCENARIO | early, "pe-ntcse").regulations[0]
    assert (found.what_if, found.owed) == (True, Decimal("5.07"))  # 0.35 x 1.2 x 4356 / 4332 x 12


@pytest.mark.parametrize(
    ("text", "says"),
    [
        ("parameters:\n  unit_compensaton: {value: 1, ref: x, status: primary}", "Did you mean unit_compensation"),
        ("parameters:\n  tolerance: {value: {lw: {d: 12}}}", "Did you mean lv.d"),
        ("switches:\n  sector_and_servise: {default: true}", "Did you mean sector_and_service"),
    ],
)
def test_an_amendment_that_changes_nothing_is_refused(text, says):
    with pytest.raises(gridaudit.InputError, match=f"(?s)law.yaml, line 3.*{says}"):
        amended(text)
