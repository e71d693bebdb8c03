import json
import sys

import polars as pl
import pytest
from typer.testing import CliRunner

from gridaudit.api.importing import import_pandapower
from gridaudit.api.predict import predict
from gridaudit.cli.main import app
from gridaudit.model.errors import InputError

# A made-up ring below a substation transformer. It is open at the far end of `link`.
RING = {
    "bus": [{"name": name} for name in ("hv", "bar", "a", "b", "lv")],
    "bus_geodata": [{"x": x, "y": y} for x, y in ((0, 0), (0, 0), (1000, 0), (0, 2000), (0, 2000))],
    "ext_grid": [{"bus": 0}],
    "trafo": [
        {"name": "main", "hv_bus": 0, "lv_bus": 1, "vn_hv_kv": 110, "vn_lv_kv": 20, "sn_mva": 25, "parallel": 1},
        {"name": "kiosk", "hv_bus": 3, "lv_bus": 4, "vn_hv_kv": 20, "vn_lv_kv": 0.4, "sn_mva": 0.25, "parallel": 1},
    ],
    "line": [
        {"name": "north", "from_bus": 1, "to_bus": 2, "length_km": 1, "type": "ol", "parallel": 2},
        {"name": "south", "from_bus": 3, "to_bus": 1, "length_km": 2, "type": "cs", "parallel": 1},
        {"name": "link", "from_bus": 2, "to_bus": 3, "length_km": 4, "type": "cs", "parallel": 1},
    ],
    "switch": [
        {"bus": 1, "element": 0, "et": "l", "type": "CB", "closed": True},
        {"bus": 3, "element": 1, "et": "l", "type": "LBS", "closed": True},
        {"bus": 2, "element": 2, "et": "l", "type": "LBS", "closed": False},
    ],
    "load": [
        {"name": name, "bus": bus, "p_mw": 0.1, "q_mvar": 0, "scaling": 0.5, "in_service": name != "off"}
        for name, bus in (("mill", 2), ("off", 2), ("h1", 4), ("h2", 4))
    ],
    "sgen": [{"bus": 2}],
}


def write_net(folder, tables):
    def frame(rows):
        split = {"columns": list(rows[0]), "index": list(range(len(rows))), "data": [list(r.values()) for r in rows]}
        return {"_class": "DataFrame", "orient": "split", "_object": json.dumps(split)}

    net = {"_class": "pandapowerNet", "_object": {name: frame(rows) for name, rows in tables.items()}}
    (folder / "net.json").write_text(json.dumps(net))
    return folder / "net.json"


def test_a_network_imports_without_pandapower(tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "pandapower", None)
    file, out = write_net(tmp_path, RING), tmp_path / "out"
    done = CliRunner().invoke(app, ["import", "pandapower", str(file), "--out", str(out), "--format", "csv"])
    assert "Read from pandapower: lines 3, transformers 2, loads 4 (150 kW)" in done.output
    table = {path.stem: pl.read_csv(path) for path in out.glob("*.csv")}
    assert table["points"].select("id", "customers", "kva", "average_kw").rows() == [
        ("mill", 1, 100, 50),
        ("kiosk", 2, 250, 100),
    ]
    assert table["ties"].select("id", "from", "to").rows() == [("link", "a/link", "a")]
    assert table["nodes"].filter(id="b").row(0) == ("b", 0, 2000)
    listed = set(table["assumptions"].select("reason", "id").rows())
    assert {("generator", "sgen.0"), ("out_of_service", "load.1"), ("breaker", "breaker.south")} <= listed
    per_km, transformer = 0.02 / 0.3048, 0.007
    assert dict(predict(out).tables["feeder"].select("id", "saifi").rows()) == pytest.approx(
        {"north": transformer + 2 * per_km, "south": 2 * transformer + 6 * per_km}, rel=1e-5
    )
    with pytest.raises(InputError, match="pip install pandapower"):
        import_pandapower(file, load_flow=True)


@pytest.mark.parametrize(
    ("change", "said"),
    [
        ({"ext_grid": [{"bus": 0, "in_service": False}]}, "no sources"),
        ({"load": [{"bus": 2, "p_kw": 5}]}, "pandapower 2 or later"),
        ({"ext_grid": [{"bus": 99}]}, "not a whole network"),
    ],
)
def test_a_network_that_cannot_be_used_is_refused(tmp_path, change, said):
    with pytest.raises(InputError, match=said):
        import_pandapower(write_net(tmp_path, RING | change))


@pytest.mark.parametrize("text", ["", "[1]", '{"a": 1}', "bus;load"])
def test_another_kind_of_file_is_refused(tmp_path, text):
    (tmp_path / "net.json").write_text(text)
    with pytest.raises(InputError, match="to_json"):
        import_pandapower(tmp_path / "net.json")


def shipped(name, folder):
    pandapower, networks = pytest.importorskip("pandapower"), pytest.importorskip("pandapower.networks")
    net = getattr(networks, name)()
    pandapower.to_json(net, str(folder / "net.json"))
    return net, folder / "net.json"


@pytest.mark.parametrize(
    ("name", "ties", "feeders"), [("mv_oberrhein", 6, 4), ("case33bw", 5, 1), ("simple_mv_open_ring_net", 1, 2)]
)
def test_the_networks_that_pandapower_ships(tmp_path, name, ties, feeders):
    net, file = shipped(name, tmp_path)
    result = import_pandapower(file)
    result.write(tmp_path / "out", "csv")
    predicted = predict(tmp_path / "out").tables
    assert (result.summary["written"]["ties"], predicted["feeder"].height) == (ties, feeders)
    assert predicted["system"]["average_kw"][0] == pytest.approx(1000 * (net.load.p_mw * net.load.scaling).sum())
    km = pl.read_csv(tmp_path / "out/sections.csv")["length_km"].sum()
    assert km == pytest.approx(net.line.length_km[net.line.in_service].sum())


def test_a_load_flow_stops_a_transfer_at_the_rating_of_a_cable(tmp_path):
    # Five loads of 1 MW, each about 30 A: three on one feeder and two on the other. Every cable takes 130 A.
    net, file = shipped("simple_mv_open_ring_net", tmp_path)
    net.line["max_i_ka"] = 0.13
    sys.modules["pandapower"].to_json(net, str(file))
    import_pandapower(file, load_flow=True).write(tmp_path / "out", "csv")
    assert sorted(pl.read_csv(tmp_path / "out/ties.csv").select("^.*capacity_kw$").row(0)) == [1000, 2000]
