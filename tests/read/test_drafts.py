"""Drafts of a whole scenario from a folder of exports."""

import shutil
from pathlib import Path

import pytest
from typer.testing import CliRunner

import gridaudit
from gridaudit.api.init import draft, write_draft
from gridaudit.cli.main import app
from gridaudit.model.errors import InputError
from gridaudit.read.documents import load_yaml
from gridaudit.read.scenario_documents import shipped_scenarios

CASE = Path(__file__).parents[1] / "cases/export-monthly-workbooks"
LOG = "point,start,end,cause\n"


def drafted(folder, files, **options):
    for name, text in files.items():
        (folder / name).write_text(text, encoding="utf-8")
    return draft(folder, folder, **options)


def doubts(found):
    return {doubt.name: doubt.code for doubt in found.doubts}


def rows(*months):
    return "".join(f"T1,{month}-{day} 10:00,{month}-{day} 11:00,fault\n" for month in months for day in (14, 20))


def test_eight_exports_leave_the_zone_the_causes_and_one_more_thing(tmp_path):
    for path in CASE.glob("*.xlsx"):
        shutil.copy(path, tmp_path)
    found = draft(tmp_path, tmp_path / "audit", regulations="pe-ntcse")
    assert list(doubts(found)) == ["timezone", "customers.columns", "interruptions.values.cause"]
    causes = {"F*": "fault", "T01": "third_party", "P01": "maintenance", "P02": "expansion", "E01": "transmission"}
    for doubt in found.doubts:
        found = found.answered(doubt, causes if doubt.code == "unknown_codes" else found.value(doubt.keys))
    write_draft(found, tmp_path / "audit")
    ours, written = (gridaudit.audit(folder).tables["pe-ntcse/customer"] for folder in (tmp_path / "audit", CASE))
    assert ours.equals(written)


def test_a_guess_stops_the_audit_until_its_line_is_deleted(tmp_path):
    (tmp_path / "a.csv").write_text("point,Apertura,end,cause\n" + rows("2024-01"))
    (tmp_path / "sed.csv").write_text("SED,Clientes\nT1,40\n")
    files = [str(tmp_path / name) for name in ("a.csv", "sed.csv", "new")]
    assert CliRunner().invoke(app, ["init", "--from", *files, "-r", "ieee-1366"]).exit_code == 0
    path = tmp_path / "new/scenario.yaml"
    path.write_text(path.read_text().replace("timezone:", "timezone: UTC"))
    with pytest.raises(InputError, match=r"interruptions\.columns\.start, line \d+"):
        gridaudit.audit(path)
    path.write_text(path.read_text().replace("  - interruptions.columns.start\n", ""))
    assert gridaudit.audit(path).tables["ieee-1366/system"]["saifi"][0] == 2


@pytest.mark.parametrize("count", ["afectados", "AffectedCustomer", "Number of Customers Restored"])
def test_a_guess_fits_the_cells(tmp_path, count):
    text = f"FechaDescarga,Captura,Mayor a 3 minutos,Circuito,Customers served,Corte,Vuelta,{count},Motivo\n"
    for day, long, hit in ((14, "SI", 120), (15, "NO", "S/D"), (16, "SI", 7)):
        times = f"2024-01-{day} 10:00,2024-01-{day} 11:00"
        text += f"2024-03-0{day - 10} 09:00,2024-03-01 07:15,{long},C1,900,{times},{hit},x\n"
    assert drafted(tmp_path, {"log.csv": text}).value(("interruptions", "columns")) == {
        "start": "Corte",
        "end": "Vuelta",
        "cause": "Motivo",
        "feeder": "Circuito",
        "customers": count,
    }


def test_a_yes_or_no_under_a_known_header_is_no_duration_and_whole_feeders_are_asked_about(tmp_path):
    found = drafted(tmp_path, {"log.csv": "feeder,start,Minutos,cause,N\nA,2024-01-14 10:00,SI,fault,40\n"})
    assert found.value(("interruptions", "columns", "duration_min")) == []
    assert {"missing_column", "whole_feeders"} <= set(doubts(found).values())


@pytest.mark.parametrize(
    ("tariffs", "regulation", "values", "is_asked"),
    [
        (["BT5B", "MT2", "AT2"], (), {"BT*": "lv", "MT*": "mv", "AT*": "hv"}, False),
        (["BT1", "AT4.3", "BT2"], "cl-ds327", {"BT*": "lv", "AT*": "mv"}, False),
        (["BT", "AT", "BT"], "cl-ds327", {"BT*": "lv", "AT*": "mv"}, False),
        (["BT1", "AT4.3", "BT2"], (), {"BT*": "lv", "AT*": "hv"}, True),
        (["2.0TD", "6.1TD", "6.4TD"], (), {"2.0*": "lv", "6.1*": "mv", "6.4*": "hv"}, False),
        (["3.0TD", "6.2TD", "X"], (), {"3.0*": "lv", "6.2*": "hv", "X": None}, True),
    ],
)
def test_tariff_codes_give_voltages(tmp_path, tariffs, regulation, values, is_asked):
    master = "Suministro;SED;Tarifa\n" + "".join(f"{n};T1;{tariff}\n" for n, tariff in enumerate(tariffs))
    found = drafted(tmp_path, {"log.csv": LOG + rows("2024-01"), "master.csv": master}, regulations=regulation)
    assert found.value(("customers", "values", "voltage")) == values
    assert ("customers.values.voltage" in found.scenario().get("to_confirm", ())) == is_asked


@pytest.mark.parametrize(
    ("months", "expected"),
    [
        (["2024-01", "2024-06"], ("2024-H1", "2024-01-01", None, False)),
        (["2024-01", "2024-04"], ("2024-H1", "2024-01-01", "2024-04-30", True)),
        (["2023-02", "2024-12"], ("2024", "2023-02-01", None, True)),
    ],
)
def test_the_period_is_whole_control_periods_and_the_history_is_the_logs(tmp_path, months, expected):
    found = drafted(tmp_path, {"log.csv": LOG + rows(*months)}, regulations="pe-ntcse")
    settings = [found.settings.get(key) for key in ("period", "history_from", "history_to")]
    assert (*settings, "period" in doubts(found)) == expected


def test_what_is_left_out_of_a_folder_must_be_confirmed(tmp_path):
    files = {
        "log_1.csv": LOG + rows("2024-01"),
        "log_1 (copy).csv": LOG + rows("2024-01"),
        "log_2.csv": LOG + rows("2024-02"),
        "march.csv": "Trafo,Inicio,Fin,Causa\n" + rows("2024-03"),
        "broken.xlsx": "%PDF",
    }
    found = drafted(tmp_path, files)
    assert len(found.value(("interruptions", "file"))) == 2
    assert {"other_logs", "unread_files"} <= {doubt.code for doubt in found.doubts if doubt.stops}
    write_draft(found, tmp_path)
    assert load_yaml(tmp_path / "scenario.yaml").data == found.scenario()


def test_the_colombian_exports_are_drafted_as_the_example_reads_them(tmp_path):
    example = shipped_scenarios()["colombia-lac"]
    settings = draft(example.parent, example.parent, regulations="co-creg015").settings
    written = load_yaml(example).data
    assert settings["interruptions"]["where"] == written["interruptions"]["where"]
    assert settings["interruptions"]["columns"].items() >= written["interruptions"]["columns"].items()
    assert settings["customers"]["values"] == written["customers"]["values"]
    assert settings["readings"]["months"] == written["readings"]["months"]
