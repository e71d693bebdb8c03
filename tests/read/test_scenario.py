import hashlib

import polars as pl
import pytest

from gridaudit.model.columns import Column
from gridaudit.model.errors import InputError
from gridaudit.read.documents import load_yaml
from gridaudit.read.export import scenario_files
from gridaudit.read.scenario import embedded_scenario, load_scenario


@pytest.fixture
def write(tmp_path):
    def write(files):
        for name, content in files.items():
            (path := tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes((content.write_csv() if isinstance(content, pl.DataFrame) else content).encode())
        return tmp_path

    return write


BASE = {
    "base/scenario.yaml": "timezone: UTC\nperiod: 2024\ninputs: {a: 1, b: 2}\nregulations: [own.yaml, ieee-1366]\n"
    "catalogue: types.yaml\npoints: data\\points.csv\nties: [{id: t, from: a}]\n",
    "base/data/points.csv": "id;kva\nbase;1,296\n",
    "base/types.yaml": "types: {a.1: {cost: 1, kind: fuse}}\n",
    "variant/scenario.yaml": "extends: ../base\ninputs: {b: 3}\npoints: {decimal: comma}\nties:\n"
    "catalogue: {types: {a.1: {cost: 2}}}\n",
}


def test_a_variant_merges_mappings_and_keeps_each_files_paths(write):
    folder = write(BASE)
    scenario = load_scenario(folder / "variant")
    assert (scenario.settings.name, scenario.settings.inputs) == ("variant", {"a": "1", "b": "3"})
    assert (scenario.catalogue.types["a.1"].cost, scenario.catalogue.types["a.1"].kind) == (2, "fuse")
    assert scenario.table("points").frame.rows() == [(2, "base", 1.296)]
    assert scenario.table("ties") is None
    own, shipped = scenario.regulation_sources()
    assert (own.resolve(), shipped) == ((folder / "base/own.yaml").resolve(), "ieee-1366")
    assert str(scenario.problem(["period"], "x")) == "error: ../base/scenario.yaml, line 2: x"
    assert scenario.hashes() == {
        name.replace("variant/", "").replace("base/", "../base/"): hashlib.sha256(text.encode()).hexdigest()
        for name, text in BASE.items()
    }


def test_overrides_reach_new_keys_rows_and_the_catalogue_file(write):
    overrides = {"crews.speed_kmh": "40", "ties.t.switching_h": "2", "catalogue.types.a.1.cost": "9"}
    scenario = load_scenario(write(BASE) / "base", overrides | {"points.decimal": "point"})
    assert (scenario.settings.crews.speed_kmh, scenario.catalogue.types["a.1"].cost) == (40, 9)
    assert (scenario.table("ties").frame["switching_h"][0], scenario.table("points").frame["kva"][0]) == (2, 1296)
    for wrong, cause in {
        "crews.sped_kmh": "Did you mean speed_kmh",
        "ties.u.to": "no row u",
        "period.x": "no part",
    }.items():
        with pytest.raises(InputError, match=cause):
            load_scenario(scenario.folder, {wrong: "1"})


MISTAKES = {
    "line 2: unknown key perid\n  Did you mean period": "name: x\nperid: 2024",
    "Did you mean sheet": "points: {file: a.xlsx, shet: A}",
    "format 2.*\n  Install a newer": "format: 2\nnovelty: 1",
    "Did you mean America/Lima": "timezone: lima",
    "like America/Lima": "timezone: ../x",
    "2024-H3 is no period": "period: 2024-H3",
    "ends before it starts": "period: {from: 2024-02-01, to: 2024-01-01}",
    "01/02/2023 has the year last": "history_from: 01/02/2023",
    "either file or rows": "points: {sheet: A}",
    "cycle: scenario.yaml > scenario.yaml": "extends: scenario.yaml",
    "there is no catalogue type.yaml\n  Did you mean types.yaml": "catalogue: type.yaml",
    "there is no scenario gone.yaml": "extends: gone.yaml",
    "types.yaml, line 2: unknown key catalogue.types.a.cots": "catalogue: types.yaml",
    "a scenario is a mapping": "- a",
    "no such file\n  Did you mean points.csv": "points: point.csv",
    "is a folder": "points: .",
}


@pytest.mark.parametrize("cause", MISTAKES)
def test_a_mistake_is_named(write, cause):
    folder = write({"scenario.yaml": MISTAKES[cause], "types.yaml": "types:\n  a: {cots: 1}", "points.csv": ""})
    with pytest.raises(InputError, match=cause):
        load_scenario(folder).table("points")


def test_a_chain_of_variants_is_limited(write):
    folder = write({f"{n}.yaml": f"extends: {n + 1}.yaml" for n in range(20)} | {"20.yaml": "name: base"})
    assert load_scenario(folder / "1.yaml").settings.name
    with pytest.raises(InputError, match="limit of 20 files"):
        load_scenario(folder / "0.yaml")


def test_a_catalogue_extends_another_from_its_own_folder(write):
    folder = write(
        {
            "a.yaml": "catalogue: types/own.yaml",
            "b.yaml": "catalogue: {extends: types/own.yaml, types: {trunk: {cost: 5}}}",
            "types/own.yaml": "extends: base.yaml\ntypes: {trunk: {repair_h: 9}}",
            "types/base.yaml": "extends: billinton\ncurrency: PEN",
        }
    )
    for file, cost in (("a.yaml", None), ("b.yaml", 5)):
        scenario = load_scenario(folder / file)
        trunk = scenario.catalogue.types["trunk"]
        assert (trunk.failure_rate_per_km.mean, trunk.repair_h.mean, trunk.cost) == (0.1, 9, cost)
        assert (scenario.catalogue.currency, scenario.catalogue.extends) == ("PEN", None)
        assert set(scenario.hashes()) == {file, "types/own.yaml", "types/base.yaml", "catalogues/billinton.yaml"}
    with pytest.raises(InputError, match=r"cycle: a.yaml > types/own.yaml > types/base.yaml > types/own.yaml"):
        load_scenario(write({"types/base.yaml": "extends: own.yaml"}) / "a.yaml")


@pytest.mark.parametrize(("written", "label"), [("2024-S1", "2024-H1"), ("2024-s2", "2024-H2"), ("2024-T3", "2024-Q3")])
def test_a_period_may_be_named_in_spanish(written, label):
    assert load_scenario({"period": written}).settings.period.label == label


def test_a_log_given_for_a_scenario_points_to_init(write):
    with pytest.raises(InputError, match="from_log="):
        load_scenario(write({"log.csv": "a,b"}) / "log.csv")


def test_inline_rows_are_known_by_their_lines(write):
    text = """examples:
- given:
    points:
    - {id: 007, feeder: NO, kva: 1.296}
    - {id: 1e3, kva: x}
    ties: []
    interruptions: []
"""
    scenario = embedded_scenario(load_yaml(write({"law.yaml": text}) / "law.yaml"), ["examples", 0, "given"])
    points = scenario.table("points")
    assert points.frame.rows() == [(4, "007", "NO", 1.296), (5, "1e3", None, None)]
    assert str(points.errors[0]).startswith("error: law.yaml (points): 1 row where kva is not a number (row 5)")
    assert scenario.table("ties").frame.is_empty()
    assert scenario.table("interruptions").frame.is_empty()


RICH = {
    "scenario.yaml": """
name: "007"
timezone: Europe/Madrid
period: {from: 2024-01-01, to: 2024-12-31}
regulations: [law/own.yaml, ieee-1366]
catalogue: types.yaml
points: {file: p.csv, columns: {capital: Cap}, values: {capital: {oui: true}}}
readings: [{customer: 007, month: ene-24, energy_kwh: 1.5}]
interruptions: [{start: 2024-10-27 02:50:00.5, end: 2024-10-27 02:10, cause: falla}]
sources: [{node: S, repair_h: {distribution: uniform, min: 1, max: 2}}, {node: T, repair_h: 4}]
generators: [{id: G, node: S, serves: [007, b]}, {id: H, node: S}]
""",
    "p.csv": "id;kva;billed_kw;Cap\n007;37,5;1.296;oui\n",
    "types.yaml": "types: {007: {cost: 1}}",
    "law/own.yaml": "extends: ../common/base.yaml\n",
    "common/base.yaml": "id: base\n",
}


def test_an_exported_scenario_reads_back_the_same(write):
    original = load_scenario(write(RICH))
    files = scenario_files(original)
    copy = load_scenario(write({f"copy/{name}": content for name, content in files.items()}) / "copy")
    attributes = (Column("billed_kw", "number", ""), Column("capital", "boolean", ""))
    for name in ("points", "readings", "interruptions", "sources", "generators"):
        assert (
            copy.table(name, attributes).frame.drop("_row").equals(original.table(name, attributes).frame.drop("_row"))
        )
    assert copy.table("points", attributes).frame.row(0) == (2, "007", 37.5, 1296, True)
    assert (copy.settings.name, copy.settings.period, copy.catalogue) == (
        "007",
        original.settings.period,
        original.catalogue,
    )
    assert (copy.regulation_sources()[0].parent / "../common/base.yaml").read_text() == "id: base\n"


def test_a_variant_in_memory_is_checked_and_leaves_the_original(write):
    original = load_scenario(write(RICH))
    sources = original.table("sources").frame
    assert original.with_tables(sources=sources).table("sources").frame.equals(sources)
    variant = original.with_tables(sources=pl.concat([sources, sources]), generators=None)
    assert variant.table("sources").errors[0].rows == (1, 2, 3, 4)
    assert (variant.has("generators"), original.has("generators"), original.table("sources").errors) == (
        False,
        True,
        (),
    )
