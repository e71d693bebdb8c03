"""Scenarios as mappings, with data frames, and loaded once for many calls."""

import hashlib
import pickle
import shutil
from datetime import UTC, date, datetime, timedelta
from decimal import Decimal
from pathlib import Path
from zoneinfo import ZoneInfo

import numpy as np
import polars as pl
import pytest

import gridaudit
from gridaudit.model.shipped import shipped
from gridaudit.read import table_sources
from gridaudit.read.scenario import load_scenario

PERU = shipped("scenarios") / "peru"
TABLES = ("points", "customers", "interruptions")
SETTINGS = {"timezone": "America/Lima", "period": "2024-H1", "regulations": ["pe-ntcse"]}
SMALL = {
    "timezone": ZoneInfo("America/Lima"),
    "period": 2024,
    "regulations": "ieee-1366",
    "points": [{"id": 7, "feeder": "F", "customers": np.int64(30)}, {"id": 8, "feeder": "F", "customers": 10.0}],
}
LOG = {"point": [7], "start": [datetime(2024, 3, 5, 10)], "end": [datetime(2024, 3, 5, 12)], "cause": ["fault"]}


def figures(result):
    return {name: table.rows() for name, table in result.tables.items() if "exclu" not in name and "/" in name}


def problems(scenario):
    with pytest.raises(gridaudit.InputError) as caught:
        gridaudit.audit(scenario)
    return caught.value.problems


@pytest.mark.parametrize("form", ["path", "polars", "lazy", "pandas", "rows"])
def test_a_mapping_gives_the_figures_of_its_files(form):
    ids = {"id": pl.String, "customer": pl.String}  # their leading zeros matter
    read = {
        "path": Path,
        "polars": lambda path: pl.read_csv(path, try_parse_dates=True, schema_overrides=ids),
        "lazy": lambda path: pl.scan_csv(path, infer_schema=False),
        "pandas": lambda path: pytest.importorskip("pandas").read_csv(path, dtype=dict.fromkeys(ids, str)),
        "rows": lambda path: pl.read_csv(path, try_parse_dates=True, schema_overrides=ids).to_dicts(),
    }[form]
    result = gridaudit.audit(SETTINGS | {name: read(PERU / f"{name}.csv") for name in TABLES})
    assert figures(result)["pe-ntcse/customer"]
    assert figures(result) == figures(gridaudit.audit("peru"))


def test_python_values_mean_what_their_text_means():
    log = {"point": 7, "start": datetime(2024, 3, 5, 15, tzinfo=UTC), "end": "2024-03-05 12:00", "cause": "fault"}
    scenario = load_scenario(
        SMALL
        | {
            "period": {"from": date(2024, 1, 1), "to": datetime(2024, 6, 30)},
            "history_from": np.datetime64("2023-01-01"),
            "inputs": {"a": 1e-7, "b": Decimal("1E+3"), "c": True, "d": {1: np.float32(0.1)}},
            "interruptions": [log | {"customers": float("nan")}],
        }
    )
    assert (scenario.settings.period.label, scenario.settings.history_from) == ("2024-H1", date(2023, 1, 1))
    assert scenario.settings.inputs == {"a": "0.0000001", "b": "1000", "c": "true", "d": {"1": "0.1"}}
    assert scenario.table("points").frame.select("id", "customers").rows() == [("7", 30), ("8", 10)]
    row = scenario.table("interruptions").frame.row(0, named=True)
    assert (row["end"] - row["start"], row["customers"]) == (timedelta(hours=2), None)


@pytest.mark.parametrize("key", ["rows", "file"])
def test_a_frame_takes_the_settings_of_a_table(key):
    frame = pl.DataFrame({"a": ["7"], "b": ["03/05/2024 10:00"], "c": ["03/05/2024 12:00"], "d": [1]})
    columns = {"point": "a", "start": "b", "end": "c", "cause": "d"}
    log = {key: frame, "columns": columns, "dates": "month-first", "values": {"cause": {1: "fault"}}}
    as_typed = gridaudit.audit(SMALL | {"interruptions": pl.DataFrame(LOG)})
    assert figures(gridaudit.audit(SMALL | {"interruptions": log})) == figures(as_typed)


def test_a_mapping_extends_a_file_and_its_paths_start_from_the_working_folder(tmp_path, monkeypatch):
    shutil.copytree(PERU, tmp_path, dirs_exist_ok=True)
    (tmp_path / "first.csv").write_text(pl.read_csv(PERU / "interruptions.csv").head(1).write_csv())
    monkeypatch.chdir(tmp_path)
    for base in ("scenario.yaml", "peru"):
        scenario = load_scenario({"extends": base, "interruptions": {"file": "first.csv"}})
        assert (scenario.table("interruptions").frame.height, scenario.settings.period.label) == (1, "2024-H1")


def test_a_frame_is_among_the_inputs_by_its_content():
    def digest(frame):
        return gridaudit.audit(SMALL | {"interruptions": frame}).summary["inputs"]["interruptions (DataFrame)"]

    frame = pl.DataFrame(LOG)
    assert digest(frame) == hashlib.sha256(frame.write_csv().encode()).hexdigest()
    assert digest(pl.concat([frame, frame]).tail(1)) == digest(frame)
    assert digest(frame.with_columns(point=8)) != digest(frame)


def test_the_types_of_pandas_keep_their_meaning():
    pandas = pytest.importorskip("pandas")
    points = pandas.DataFrame(
        {"customers": pandas.array([30, None]), "kva": [1.296, "50"]}, pandas.Index([7, 8], name="id")
    )
    log = pandas.DataFrame(
        {
            "point": [7, None],  # pandas makes this 7.0
            "feeder": [None, "F"],
            "start": pandas.to_datetime(["2024-03-05 10:00"] * 2).tz_localize("Europe/Madrid"),
            "end": pandas.to_datetime(["2024-03-05 10:00", None]),
            "duration_min": pandas.to_timedelta([None, "90min"]),
            "cause": pandas.Categorical(["fault", "fault"]),
        }
    )
    scenario = gridaudit.load(SMALL | {"points": points, "interruptions": log})
    log.loc[0, "point"] = 8
    assert scenario.table("points").frame.select("id", "customers", "kva").rows() == [("7", 30, 1.296), ("8", None, 50)]
    assert scenario.table("interruptions").frame.select("point", "start", "end", "duration_min").rows() == [
        ("7", datetime(2024, 3, 5, 9, tzinfo=UTC), datetime(2024, 3, 5, 15, tzinfo=UTC), None),
        (None, datetime(2024, 3, 5, 9, tzinfo=UTC), None, 90),
    ]
    assert problems({"points": points.set_axis(["kva", "kva"], axis=1)})[0].code == "repeated_frame_column"


def test_text_in_a_frame_is_normalised_like_that_of_a_file():
    scenario = load_scenario({"points": pl.DataFrame({"id": ["Can\N{COMBINING TILDE}ete\N{ZERO WIDTH SPACE}"]})})
    assert scenario.table("points").frame["id"].to_list() == ["Cañete"]


def test_a_duration_is_read_in_the_unit_of_its_column():
    row = {"point": 7, "start": "2024-03-05 10:00", "duration_min": timedelta(days=1, seconds=90), "cause": "fault"}
    assert load_scenario(SMALL | {"interruptions": [row]}).table("interruptions").frame["duration_min"][0] == 1441.5


def test_frames_with_lists_have_a_hash():
    def digest(served):
        scenario = load_scenario({"generators": pl.DataFrame({"id": ["G"], "node": ["S"], "serves": [served]})})
        assert scenario.table("generators").frame["serves"].to_list() == [served]
        return scenario.hashes()["generators (DataFrame)"]

    assert digest(["a", "b"]) != digest(["a"])


@pytest.mark.parametrize("as_rows", [False, True])
def test_bad_rows_in_memory_are_counted_from_one(as_rows):
    frame = pl.DataFrame(LOG).with_columns(cause=pl.lit("gremlins"))
    (problem,) = problems(SMALL | {"interruptions": frame.to_dicts() if as_rows else frame})
    assert ("interruptions" in problem.file, problem.rows) == (True, (1,))


@pytest.mark.parametrize(
    ("scenario", "code"),
    [
        ({"perid": 2024}, "unknown_key"),
        ({"inputs": {"a": object()}}, "unsupported_python_type"),
        ({"interuptions": pl.DataFrame(LOG)}, "unknown_key"),
        ({"inputs": {1: 1, "1": 2}}, "repeated_key"),
        (pl.DataFrame(LOG), "table_for_scenario"),
        (None, "unsupported_python_type"),
    ],
)
def test_a_mistake_in_a_mapping_is_named(scenario, code):
    assert [(problem.code, problem.line) for problem in problems(scenario)] == [(code, None)]


def test_a_loaded_scenario_needs_its_files_no_more(tmp_path):
    folder = shutil.copytree(PERU, tmp_path / "peru")
    expected, loaded = gridaudit.audit(folder), gridaudit.load(folder)
    shutil.rmtree(folder)
    for scenario in (loaded, loaded, pickle.loads(pickle.dumps(loaded))):
        result = gridaudit.audit(scenario)
        assert (figures(result), result.summary) == (figures(expected), expected.summary)


def test_a_loaded_scenario_parses_each_table_once(monkeypatch):
    loaded, parsed, parse = gridaudit.load("peru"), [], table_sources.read_table
    monkeypatch.setattr(table_sources, "read_table", lambda given, **more: parsed.append(given) or parse(given, **more))
    gridaudit.audit(loaded)
    first = len(parsed)
    gridaudit.audit(loaded, settings={"sector_and_service": "compounded"})
    assert len(parsed) == first >= len(TABLES)


def test_calls_do_not_affect_each_other():
    loaded = gridaudit.load("four-countries")
    gridaudit.audit(loaded, ["pe-ntcse"])
    after, fresh = gridaudit.audit(loaded, ["ieee-1366"]), gridaudit.audit("four-countries", ["ieee-1366"])
    assert (figures(after), after.summary) == (figures(fresh), fresh.summary)
    load_scenario(loaded).table("points").frame.drop_in_place("id")
    assert "id" in load_scenario(loaded).table("points").frame
    assert list(load_scenario(loaded).hashes()) == ["scenario.yaml"]


def test_overrides_of_a_loaded_scenario_last_one_call():
    loaded = gridaudit.load(SMALL | {"interruptions": pl.DataFrame(LOG)})
    hours = [
        load_scenario(loaded, overrides).table("interruptions").frame["start"][0].hour
        for overrides in ({}, {"timezone": "UTC"}, {})
    ]
    assert hours == [15, 10, 15]


def test_a_stored_table_follows_the_ids_of_the_other_tables():
    loaded = gridaudit.load(SMALL | {"interruptions": pl.DataFrame(LOG | {"point": ["NA"], "feeder": ["F"]})})
    with_na = load_scenario(loaded).with_tables(points=pl.DataFrame({"id": ["NA"]}))
    points = [each.table("interruptions").frame["point"][0] for each in (load_scenario(loaded), with_na)]
    assert points == [None, "NA"]


def test_later_changes_to_a_mapping_or_its_frames_are_not_seen():
    mapping = SMALL | {"interruptions": pl.DataFrame(LOG)}
    expected, loaded = gridaudit.audit(mapping), gridaudit.load(mapping)
    mapping["interruptions"][0, "point"] = 8
    assert figures(gridaudit.audit(loaded)) == figures(expected) != figures(gridaudit.audit(mapping))
