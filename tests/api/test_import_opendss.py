import sys
from pathlib import Path

import polars as pl
import pytest
from typer.testing import CliRunner

from gridaudit.api.import_opendss import import_opendss
from gridaudit.api.predict import predict
from gridaudit.cli.main import app
from gridaudit.model.errors import InputError
from tests.support.opendss import fused_feeder, own_indices, write_model

pytest.importorskip("opendssdirect")
IEEE123 = Path(__file__).parents[3] / "shared/outside/ieee123/IEEE123Master.dss"
LINE = "new line.a bus1=s bus2=n1 length=1 units=km\nnew load.p bus1=n1 kw=10\n"


@pytest.fixture
def imported(tmp_path):
    """Each written table, by name, after checking that the folder predicts."""

    def imported(script, **options):
        import_opendss(write_model(tmp_path, script), **options).write(tmp_path / "out", "csv")
        assert predict(tmp_path / "out").tables["system"]["saifi"][0] > 0
        return {path.stem: pl.read_csv(path) for path in (tmp_path / "out").glob("*.csv")}

    return imported


def assumed(tables, reason):
    return tables["assumptions"].filter(reason=reason)["id"].to_list()


@pytest.mark.parametrize("seed", range(3))
def test_on_a_network_of_fuses_the_indices_equal_those_of_opendss(seed, tmp_path):
    master = write_model(tmp_path, fused_feeder(seed))
    import_opendss(master).write(tmp_path / "out", "csv")
    ours = predict(tmp_path / "out").tables["system"].select("saifi", "saidi").row(0)
    assert ours == pytest.approx(own_indices(master), rel=1e-8)


@pytest.mark.skipif(not IEEE123.exists(), reason="the IEEE 123-node feeder is not at hand")
def test_the_ieee_123_node_feeder_imports_and_predicts(tmp_path):
    done = CliRunner().invoke(app, ["import", "opendss", str(IEEE123), "--out", str(tmp_path)])
    assert "lines 126, transformers 8, loads 91 (3,490 kW)" in done.output
    sections, ties = (pl.read_csv(tmp_path / f"{name}.csv", infer_schema_length=None) for name in ("sections", "ties"))
    assert dict(sections["type"].value_counts().rows()) == {"line": 118, "link": 6, "regulator": 4, "transformer": 1}
    assert ties.select("from", "to").rows() == [(151, 300), (54, 94)]
    assert sections.filter(id="l115")["length_km"][0] == pytest.approx(400 * 0.0003048)
    system = predict(tmp_path).summary["system"]
    assert (system["customers"], system["average_kw"]) == (91, 3490)
    assert system["saifi"] == pytest.approx(sections["length_km"].sum() / 0.3048 * 0.02 + 5 * 0.007)


def test_a_length_takes_its_own_unit_then_its_line_codes_then_the_option(imported):
    tables = imported(
        LINE + "new linecode.c units=mi\nnew line.b bus1=n1 bus2=n2 linecode=c length=500 units=ft\n"
        "new line.c bus1=n2 bus2=n3 linecode=c length=2\nnew line.d bus1=n3 bus2=n4 length=30",
        length_unit="m",
    )
    assert tables["sections"]["length_km"].to_list() == pytest.approx([1, 0.1524, 3.218688, 0.03])
    assert assumed(tables, "length_unit") == ["line.d"]


@pytest.mark.parametrize(
    "opened",
    [
        "bus2=n1 enabled=no",
        "bus2=n1\nopen line.t 2",
        "bus2=n1\nnew swtcontrol.c switchedobj=line.t normal=open",
        "bus2=n1_OPEN",
        "bus2=n1",
    ],
)
def test_an_open_point_or_a_loop_is_a_tie(imported, opened):
    tables = imported(LINE + f"new line.b bus1=s bus2=n2\nnew line.t switch=yes bus1=n2 {opened}")
    assert tables["ties"].select("id", "from", "to").rows() == [("t", "n2", "n1")]
    assert assumed(tables, "loop") == ["line.t"] * (opened == "bus2=n1")


def test_a_bank_is_one_section_and_units_on_the_same_phases_a_parallel_pair(imported):
    bank = "".join(
        f"new transformer.r{p} phases=1 bank=reg buses=[n1.{p} n2.{p}] faultrate=0.01 pctperm=100\n"
        f"new regcontrol.c{p} transformer=r{p}\n"
        for p in "123"
    )
    tables = imported(
        LINE + bank + "new line.x bus1=n2 bus2=n3\nnew line.y bus1=n3 bus2=n2\n"
        "new transformer.a windings=3 buses=[n3 lv tertiary]\nnew capacitor.shunt bus1=n3"
    )
    sections = tables["sections"]
    assert sections["id"].to_list() == ["line.a", "x", "y", "reg", "transformer.a", "transformer.a.tertiary"]
    assert sections.filter(id="reg").select("type", "failure_rate").row(0) == ("regulator", 0.03)


def test_protection_keeps_its_kind_and_its_end(imported):
    tables = imported(
        LINE + "new line.b bus1=n2 bus2=n1\nnew line.c bus1=n2 bus2=n3 switch=yes\n"
        "new relay.k monitoredobj=line.a\nnew recloser.r monitoredobj=line.b monitoredterm=2\n"
        "new fuse.f monitoredobj=line.b\nnew fuse.off monitoredobj=line.c enabled=no"
    )
    assert sorted(tables["devices"].select("id", "section", "node", "type").rows()) == [
        ("c", "c", "n2", "switch"),
        ("f", "b", "n2", "fuse"),
        ("k", "a", "s", "breaker"),
        ("r", "b", "n1", "recloser"),
    ]
    assert (assumed(tables, "breaker"), assumed(tables, "idle_protection")) == ([], ["fuse.off"])


@pytest.mark.parametrize("kind", ["recloser", "relay"])
@pytest.mark.parametrize(("shots", "recloses"), [(1, False), (3, True)])
def test_a_device_with_several_shots_recloses(imported, kind, shots, recloses):
    tables = imported(LINE + f"new {kind}.r monitoredobj=line.a shots={shots}")
    assert tables["devices"]["recloses"].to_list() == [recloses]


def test_what_is_assumed_or_left_out_is_listed_and_what_is_stated_is_not(imported):
    tables = imported(
        LINE + "new line.b bus1=n1 bus2=n2 length=2 units=km faultrate=0.1 pctperm=100 repair=3\n"
        "new load.q bus1=n2 kw=5 numcust=1\nnew line.far bus1=x bus2=y units=km\nnew load.lost bus1=y\n"
        "new generator.g bus1=n2"
    )
    assert assumed(tables, "type_line") == ["a", "a"]
    assert assumed(tables, "customers") == ["p"]
    assert assumed(tables, "breaker") == ["breaker.a"]
    assert assumed(tables, "unfed") == ["line.far", "load.lost"]
    assert assumed(tables, "generator") == ["generator.g"]


@pytest.mark.parametrize(
    ("places", "row"),
    [("s 0 0\nn1 3 4", {"x": 600, "y": 800}), ("s -77.5 -9.5\nn1 -77.5 -9.509", {"lon": -77.5, "lat": -9.509})],
)
def test_the_unit_of_coordinates_is_found_from_the_lengths(imported, tmp_path, places, row):
    (tmp_path / "BusCoords.dat").write_text(places)
    assert imported(LINE)["nodes"].row(1, named=True) == {"id": "n1", **row}


@pytest.mark.parametrize(
    ("script", "said"),
    [
        ("new line.a nonsense=1", "OpenDSS cannot run this script"),
        ("redirect absent.dss", "absent.dss"),
        ("clear", "defines no circuit"),
        ("new line.a bus1=x bus2=y", "leaves the source's bus"),
        ("new line.a bus1=s bus2=y", "feeds no load"),
    ],
)
def test_a_model_that_cannot_be_used_is_refused(tmp_path, script, said):
    here = Path.cwd()
    with pytest.raises(InputError, match=said):
        import_opendss(write_model(tmp_path, script))
    assert Path.cwd() == here


def test_without_the_extra_the_message_says_how_to_get_it(tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "opendssdirect", None)
    with pytest.raises(InputError, match="pip install opendssdirect"):
        import_opendss(write_model(tmp_path, LINE))
