import json
import shutil
import zipfile
from pathlib import Path

import pytest
from typer.testing import CliRunner

import gridaudit
from gridaudit import InputError
from gridaudit.cli.main import app
from gridaudit.read import size_limits
from tests.support.records import members, rewritten
from tests.support.results import contents, small_utility

FORMAT_1 = Path(__file__).with_name("format-1.zip")  # never replaced: it stands for the records that users keep
CUSTOMERS = "results/pe-ntcse/customer.csv"


@pytest.fixture
def record(tmp_path):
    return Path(shutil.copy(FORMAT_1, tmp_path / "a.zip"))


def status(*arguments):
    return CliRunner().invoke(app, ["verify", *map(str, arguments)]).exit_code


def test_a_record_of_format_1_verifies_and_nothing_is_written(record, monkeypatch):
    monkeypatch.chdir(record.parent)
    result = gridaudit.verify(record)
    assert result.summary["verified"], result.describe()
    assert status(record) == 0
    assert list(contents(record.parent)) == ["a.zip"]


def test_a_record_of_format_1_is_read_by_compare_and_overview(record, tmp_path):
    later = gridaudit.audit(small_utility(tmp_path / "in", hours=20))
    assert gridaudit.compare(record, later).tables["regulations"]["owed_change"].item() == "9.01"
    assert gridaudit.compare(record / "pe-ntcse", later).summary["differing_rows"]["pe-ntcse/customer"] == 1
    assert gridaudit.overview(record).tables["overview"]["owed"].item() == "5.05"


@pytest.mark.parametrize(
    ("file", "change", "how"),
    [
        ("inputs/interruptions.csv", (b",720,", b",721,"), "changed"),
        ("shipped/regulations/pe-ntcse.yaml", (b"\nid:", b"\n\nid:"), "changed"),
        ("results/report.html", (b"5.05", b"0.05"), "changed"),
        ("record.json", (b'"date": "20', b'"date": "19'), "changed"),
        ("record.json", (b'"format": 1', b'"format": 2'), "changed"),
        ("inputs/points.csv", None, "missing"),
        ("SHA256SUMS", None, "missing"),
        ("inputs/more.csv", b"id\n", "added"),
    ],
)
def test_an_altered_file_is_named(record, file, change, how):
    changed = rewritten(record, {file: change})
    result = gridaudit.verify(changed)
    assert result.tables["altered"].rows() == [(file, how)]
    assert not result.summary["verified"]
    assert file in result.describe()
    with pytest.raises(InputError, match="altered"):
        gridaudit.overview(changed)


def test_a_cent_that_was_changed_with_its_checksum_is_named(record, tmp_path):
    changed = rewritten(record, {CUSTOMERS: (b",5.05,", b",5.04,")}, with_new_checksums=True)
    result = gridaudit.verify(changed)
    assert (result.summary["intact"], result.summary["computes_the_same"]) == (True, False)
    assert result.tables["differences"].rows() == [
        ("pe-ntcse/customer.csv", 2, "c1", "2024-H1", "compensation", "5.04", "5.05")
    ]
    assert "se selló 5.04 y se calcula 5.05" in result.html("es")
    assert status(changed, "--out", tmp_path / "out", "--format", "csv,xlsx") == 1


def test_a_row_that_was_taken_out_and_a_changed_total_are_named(record):
    header, _, second = members(record)[CUSTOMERS].splitlines(keepends=True)
    changes = {CUSTOMERS: header + second, "results/summary.json": (b'"owed": "5.05"', b'"owed": "0.00"')}
    found = gridaudit.verify(rewritten(record, changes, with_new_checksums=True)).tables["differences"]
    assert found.select("id", "column", "sealed", "recomputed").rows() == [
        ("c1", None, None, "present"),
        (None, "regulations.pe-ntcse.owed", "0.00", "5.05"),
    ]


def test_the_regulation_inside_the_record_is_the_one_applied(record):
    changed = rewritten(record, {"shipped/regulations/pe-ntcse.yaml": (b"0.35", b"0.70")}, with_new_checksums=True)
    found = gridaudit.verify(changed).tables["differences"].filter(column="compensation")
    assert found.select("sealed", "recomputed").rows() == [("5.05", "10.11")]


def test_only_the_fingerprint_shows_a_record_that_was_replaced_whole(record, tmp_path):
    signed = gridaudit.verify(record).summary["seal"]["fingerprint"]
    gridaudit.audit(small_utility(tmp_path / "in", hours=1), seal=tmp_path / "b.zip")
    assert status(tmp_path / "b.zip") == 0
    assert status(tmp_path / "b.zip", "--fingerprint", signed) == 1
    assert status(record, "--fingerprint", f"{signed[:32]} {signed[32:]}".upper()) == 0
    assert status(record, "--fingerprint", signed[:8]) == 2


@pytest.mark.parametrize("key", ["interruptions", "extends"])
def test_a_path_in_a_record_leads_to_no_file_outside_it(record, tmp_path, key):
    outside = small_utility(tmp_path / "outside") / ("scenario.yaml" if key == "extends" else "interruptions.csv")
    scenario = members(record)["inputs/scenario.yaml"].replace(b"interruptions: interruptions.csv\n", b"")
    scenario += f"{key}: '{outside}'\n".encode()
    result = gridaudit.verify(rewritten(record, {"inputs/scenario.yaml": scenario}, with_new_checksums=True))
    assert [problem["code"] for problem in result.summary["problems"]] == ["not_in_record"]


def test_the_index_leads_to_no_file_outside_the_record(record, tmp_path):
    index = json.loads(members(record)["record.json"])
    index["scenario"] = str(small_utility(tmp_path / "outside") / "scenario.yaml")
    index["inputs"][index["scenario"]] = {"name": "scenario.yaml"}
    result = gridaudit.verify(rewritten(record, {"record.json": json.dumps(index).encode()}, with_new_checksums=True))
    assert [problem["code"] for problem in result.summary["problems"]] == ["damaged_file"]


@pytest.mark.parametrize("name", ["../up.csv", "inputs/../../up.csv", "C:/up.csv", "INPUTS/points.csv"])
def test_a_name_that_could_not_be_unpacked_safely_is_refused(record, name):
    result = gridaudit.verify(rewritten(record, {name: b"x"}, with_new_checksums=True))
    assert [problem["code"] for problem in result.summary["problems"]] == ["unsafe_archive"]


@pytest.mark.parametrize("limit", ["ARCHIVE_BYTES", "ARCHIVE_FILES", "GZIP_BYTES"])
def test_a_record_past_a_limit_is_not_unpacked(record, monkeypatch, limit):
    monkeypatch.setattr(size_limits, limit, 5)
    monkeypatch.setattr(zipfile.ZipFile, "open", None)
    assert [problem["code"] for problem in gridaudit.verify(record).summary["problems"]] == ["unpacks_too_large"]


def test_a_record_that_is_packed_beyond_any_table_is_refused(record):
    packed = rewritten(record, {"inputs/zeros.csv": bytes(40 * size_limits.MIB)}, with_new_checksums=True)
    with pytest.raises(InputError, match="200 times its size"):
        gridaudit.compare(packed, record)


def test_a_damaged_record_is_not_verified_and_a_missing_one_is_bad_input(record):
    content = record.read_bytes()
    for damaged in (content[:-100], content[:200] + bytes(8) + content[208:], b"text"):
        record.write_bytes(damaged)
        assert status(record) == 1
    assert status(record.with_name("none.zip")) == 2


def test_a_record_of_a_newer_format_asks_for_a_newer_release(record):
    with pytest.raises(InputError, match="Install a newer"):
        gridaudit.verify(rewritten(record, {"record.json": (b'"format": 1', b'"format": 2')}, with_new_checksums=True))
