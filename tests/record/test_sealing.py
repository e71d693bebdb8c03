import hashlib
import pickle
import shutil
from datetime import date, datetime
from decimal import Decimal
from pathlib import Path

import polars as pl
import pytest
from typer.testing import CliRunner

import gridaudit
from gridaudit import InputError
from gridaudit.cli.main import app
from gridaudit.read.record.sealed import open_record
from tests.support.records import members
from tests.support.results import contents, small_utility

CASES = Path(__file__).parents[1] / "cases"


def run(*arguments):
    return CliRunner().invoke(app, list(map(str, arguments)))


def assert_verified(record):
    result = gridaudit.verify(record)
    assert result.summary["verified"], result.describe()


def test_the_signature_page_has_the_date_and_the_hash_of_the_file(tmp_path):
    result = gridaudit.audit(small_utility(tmp_path / "in"), seal=tmp_path / "closed/a.zip")
    seal = result.summary["seal"]
    assert seal["fingerprint"] == hashlib.sha256((tmp_path / "closed/a.zip").read_bytes()).hexdigest()
    assert abs((datetime.fromisoformat(seal["date"]) - datetime.now().astimezone()).total_seconds()) < 600
    first_page = pickle.loads(pickle.dumps(result)).html("es").partition('<section class="signatures">')[0]
    assert seal["fingerprint"] in first_page
    assert "(UTC-05:00)" in first_page
    assert "No prueba que los datos sean ciertos" in first_page
    assert [path.name for path in (tmp_path / "closed").iterdir()] == ["a.zip"]


def test_a_record_holds_the_inputs_byte_for_byte_and_the_results_of_a_plain_audit(tmp_path):
    folder = small_utility(tmp_path / "in")
    gridaudit.audit(folder, seal=tmp_path / "a.zip")
    gridaudit.audit(folder).write(tmp_path / "out")
    held = members(tmp_path / "a.zip")
    assert {name: held[f"inputs/{name}"] for name in contents(folder)} == contents(folder)
    tables = {name: data for name, data in contents(tmp_path / "out").items() if name.endswith(".csv")}
    assert {name: held[f"results/{name}"] for name in tables} == tables
    assert "shipped/regulations/pe-ntcse.yaml" in held
    assert str(tmp_path).encode() not in held["record.json"]


@pytest.mark.parametrize(
    "case", ["export-monthly-workbooks", "period-claims", "rule-amend-bands", "predict-device-log"]
)
def test_a_record_needs_nothing_else(tmp_path, case):
    shutil.copytree(CASES / case, tmp_path / "in")
    plain = gridaudit.audit(tmp_path / "in")
    sealed = gridaudit.audit(tmp_path / "in", seal=tmp_path / "a.zip")
    assert sealed.summary["inputs"] == plain.summary["inputs"]
    shutil.rmtree(tmp_path / "in")
    assert_verified(tmp_path / "a.zip")


def test_bases_other_folders_and_the_options_of_the_run_are_sealed(tmp_path):
    base = small_utility(tmp_path / "in", rows="E2,T2,2024-05-01 08:00,900,fault\nE3,T9,2024-03-02 08:00,60,fault\n")
    for folder in ("variant", "laws", "far"):
        (tmp_path / folder).mkdir()
    shutil.move(base / "interruptions.csv", tmp_path / "far/points.csv")
    (tmp_path / "laws/mine.yaml").write_text("extends: pe-ntcse\n")
    (tmp_path / "variant/scenario.yaml").write_text(
        "extends: ../in\nperiod: 2023\nregulations: [../laws/mine.yaml, es-rd1955]\n"
        f"inputs: {{es-rd1955.price: 1}}\ninterruptions: '{tmp_path / 'far/points.csv'}'\n"
    )
    result = gridaudit.audit(
        tmp_path / "variant",
        tmp_path / "laws/mine.yaml",
        period="2024-H1",
        as_of=date(2024, 4, 30),
        settings={"sector_and_service": "compounded"},
        skip_bad_rows=True,
        ledger=True,
        seal=tmp_path / "a.zip",
    )
    assert (result.summary["skipped_rows"], result.summary["provisional"]) == (1, True)
    for folder in ("in", "variant", "laws", "far"):
        shutil.rmtree(tmp_path / folder)
    assert_verified(tmp_path / "a.zip")


def test_frames_and_a_loaded_scenario_are_sealed_as_they_were_loaded(tmp_path, monkeypatch):
    monkeypatch.chdir(small_utility(tmp_path / "in"))
    log = pl.DataFrame(
        {"point": ["T1"], "start": [datetime(2024, 3, 1, 8)], "duration_min": [1200], "cause": ["fault"]}
    )
    loaded = pickle.loads(pickle.dumps(gridaudit.load({"extends": "scenario.yaml", "interruptions": log})))
    monkeypatch.chdir(tmp_path)
    shutil.rmtree(tmp_path / "in")
    gridaudit.audit(loaded, seal="a.zip")
    assert_verified("a.zip")
    record = open_record(Path("a.zip").read_bytes(), "a.zip")
    assert pl.read_parquet(record.read(record.input_files["interruptions (DataFrame)"])).equals(log)
    # 0.35 * 2 * 20 * 4368 / 4348
    assert record.table("pe-ntcse/customer")["compensation"].to_list() == [Decimal("14.06"), 0]


def test_the_record_that_says_what_was_paid_is_sealed_too(tmp_path):
    gridaudit.audit(small_utility(tmp_path / "in"), seal=tmp_path / "in/first.zip")
    scenario = small_utility(tmp_path / "in", hours=20) / "scenario.yaml"
    scenario.write_text(scenario.read_text() + "paid: first.zip\n")
    result = gridaudit.audit(scenario, seal=tmp_path / "second.zip")
    assert result.tables["pe-ntcse/credits"]["balance"].to_list() == [Decimal("9.01")]
    shutil.rmtree(tmp_path / "in")
    assert_verified(tmp_path / "second.zip")


def test_no_file_is_overwritten(tmp_path):
    (tmp_path / "a.zip").write_text("mine")
    with pytest.raises(InputError, match="never written over"):
        gridaudit.audit(small_utility(tmp_path / "in"), seal=tmp_path / "a.zip")
    assert (tmp_path / "a.zip").read_text() == "mine"


def test_a_file_that_appears_during_the_run_is_not_overwritten(tmp_path):
    def take_the_name(*_):
        (tmp_path / "a.zip").write_text("mine")

    with pytest.raises(InputError, match="never written over"):
        gridaudit.audit(small_utility(tmp_path / "in"), seal=tmp_path / "a.zip", progress=take_the_name)
    assert (tmp_path / "a.zip").read_text() == "mine"
    assert sorted(path.name for path in tmp_path.iterdir()) == ["a.zip", "in"]


def test_unconfirmed_silence_is_not_sealed_until_it_is_confirmed(tmp_path):
    scenario = small_utility(tmp_path / "in") / "scenario.yaml"
    scenario.write_text(scenario.read_text().replace("2024-H1", "2025-H1"))
    arguments = "audit", scenario, "--seal", tmp_path / "a.zip", "--out", tmp_path / "out"
    refused = run(*arguments)
    assert (refused.exit_code, (tmp_path / "a.zip").exists()) == (2, False)
    assert "quiet: [2025-H1]" in refused.output
    scenario.write_text(scenario.read_text() + "quiet: [2025-H1]\n")
    assert run(*arguments).exit_code == 0
    assert run("verify", tmp_path / "a.zip").exit_code == 0


def test_a_run_that_cannot_write_its_report_leaves_no_record(tmp_path):
    (tmp_path / "out").write_text("a file")
    done = run("audit", small_utility(tmp_path / "in"), "--seal", tmp_path / "a.zip", "--out", tmp_path / "out")
    assert (done.exit_code, (tmp_path / "a.zip").exists()) == (2, False)
