import subprocess
import sys
from pathlib import Path

import polars as pl
import pytest
from typer.testing import CliRunner

from gridaudit.api.importing import import_opendss
from gridaudit.api.predict import predict
from gridaudit.cli.main import app
from gridaudit.model.errors import InputError
from tests.support.opendss import fused_feeder, own_indices, write_model

pytest.importorskip("opendssdirect")
IEEE123 = Path(__file__).parents[3] / "shared/outside/ieee123/IEEE123Master.dss"
LINE = "new line.a bus1=s bus2=n1 length=1 units=km\nnew load.p bus1=n1 kw=10\n"


@pytest.fixture
def imported(tmp_path):
    """Each written table by name, and those that `predict` gives for the folder."""

    def imported(script, **options):
        import_opendss(write_model(tmp_path, script), **options).write(tmp_path / "out", "csv")
        predicted = predict(tmp_path / "out").tables
        assert predicted["system"]["saifi"][0] > 0
        return {**predicted, **{path.stem: pl.read_csv(path) for path in (tmp_path / "out").glob("*.csv")}}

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
    assert ties.select("from", "to").rows() == [(151, 300)]
    left_out = pl.read_csv(tmp_path / "assumptions.csv", infer_schema=False).filter(reason="tie_phases")
    assert left_out["value"].to_list() == ["54 - 94"]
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
    assert sections["id"].to_list() == [
        "line.a",
        "x",
        "y",
        "reg",
        "transformer.a",
        "transformer.a.lv",
        "transformer.a.tertiary",
    ]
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
        ("redirect master.dss", "includes itself"),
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


def line(name, one, other, rate=0.1, more=""):
    return f"new line.{name} bus1={one} bus2={other} length=1 units=km faultrate={rate} pctperm=100 repair=4 {more}\n"


def load(name, bus, more="kw=10"):
    return f"new load.{name} bus1={bus} {more}\n"


def by_id(table, column):
    return dict(table.select("id", column).rows())


TRUNK = line("a", "s", "n1") + load("p", "n1")


@pytest.mark.parametrize(
    ("ties", "is_full"),
    [
        (["bus1=m bus2=n1"], True),
        (["phases=1 bus1=m.1 bus2=n1.1"], False),
        (["phases=2 bus1=m.1.2 bus2=n1.1.2"], False),
        (["phases=1 bus1=m1.1 bus2=n2.2"], False),  # between two laterals, but it could feed their trunks
        (["bus1=m1 bus2=n1"], False),  # three conductors, of which one is live
        ([f"phases=1 bus1=m.{p} bus2=n1.{p}" for p in "123"], True),
    ],
)
def test_a_tie_needs_every_phase_of_what_it_could_feed(imported, ties, is_full):
    script = TRUNK + line("b", "s", "m") + line("c", "m.1", "m1.1", more="phases=1")
    script += line("d", "n1.2", "n2.2", more="phases=1")
    tables = imported(script + "".join(f"new line.t{i} {t} switch=yes enabled=no\n" for i, t in enumerate(ties)))
    assert ("ties" in tables, assumed(tables, "tie_phases")) == (is_full, [] if is_full else ["line.t0"])


def test_a_conductor_that_carries_no_supply_is_no_parallel_path_and_feeds_no_load(imported):
    script = TRUNK + line("b", "n1.1", "n2.1", 0.2, "phases=1") + line("neutral", "n1.4", "n2.4", 0, "phases=1")
    script += line("c", "n2.1", "n3.1", 0.4, "phases=1") + line("dead", "n2.2", "n3.2", 0, "phases=1")
    tables = imported(script + load("q", "n3.1", "phases=1") + load("r", "n3.2", "phases=1"))
    assert by_id(tables["point"], "failure_rate") == pytest.approx({"p": 0.7, "q": 0.7})
    assert (assumed(tables, "no_supply"), assumed(tables, "unfed")) == (["line.neutral", "line.dead"], ["load.r"])


def test_a_load_whose_phases_come_by_two_routes_needs_both(imported):
    script = TRUNK + line("b", "n1.1.2", "x.1.2", 0.2, "phases=2") + line("c", "x.1.2", "z.1.2", 0, "phases=2")
    script += line("d", "n1.3", "y.3", 0.4, "phases=1") + line("e", "y.3", "z.3", 0.8, "phases=1")
    tables = imported(script + "new fuse.f monitoredobj=line.d\n" + load("q", "z"))
    assert by_id(tables["point"], "unavailability_h")["q"] == pytest.approx(1.5 * 4)
    assert "ties" not in tables


@pytest.mark.parametrize(
    ("ends", "rates"),
    [("", (0.5, 0.5)), ("x1", (0.5, 0.5)), ("x1 x2", (0.5, 0.5)), ("x1 y1", (0.1, 0.5)), ("x1 x2 y1 y2", (0.1, 0.1))],
)
def test_lines_in_parallel_are_redundant_only_with_protection_at_both_ends_of_each(imported, ends, rates):
    relays = "".join(f"new relay.{end} monitoredobj=line.{end[0]} monitoredterm={end[1]}\n" for end in ends.split())
    tables = imported(TRUNK + line("x", "n1", "n2", 0.2) + line("y", "n1", "n2", 0.2) + load("q", "n2") + relays)
    assert tables["point"]["failure_rate"].to_list() == pytest.approx(rates, abs=1e-4)


@pytest.mark.parametrize(
    ("above", "busbar"),
    [
        ("new transformer.t buses=[s bar] kvs=[69 12.47]", "bar"),
        ("new transformer.t buses=[s bar] kvs=[69 12.47]\nnew regcontrol.c transformer=t", "bar"),
        (line("hv", "s", "h", 0) + "new transformer.t buses=[h bar] kvs=[33 11]", "bar"),
        ("new transformer.t buses=[s bar] kvs=[69 12.47]\nnew line.main bus1=bar bus2=b2 switch=yes", "b2"),
    ],
)
def test_feeders_below_a_substation_transformer_stay_apart(imported, above, busbar):
    script = f"{above}\nedit transformer.t faultrate=0.02 pctperm=100\n"
    script += line("north", busbar, "a", 0.3) + line("south", busbar, "b", 3) + load("p", "a") + load("q", "b")
    script += (
        "new transformer.step buses=[b c] kvs=[12.47 4.16] faultrate=0\n" + line("d", "c", "d", 0) + load("r", "d")
    )
    assert by_id(imported(script)["feeder"], "saifi") == pytest.approx({"north": 0.32, "south": 3.02})


def test_a_point_is_a_distribution_transformer(imported):
    script = TRUNK.replace("kw=10", "kw=10 xfkva=25")
    for name, kva in (("ta", 100), ("tb", 50), ("tc", 80), ("idle", 15)):
        script += f"new transformer.{name} buses=[n1 {name}] kvs=[12.47 0.4] kvas=[{kva} {kva}]\n"
    script += load("h1", "ta", "kw=3 numcust=4") + load("h2", "ta", "kw=5") + load("farm", "tb")
    script += line("lv", "tc", "far") + load("near", "tc", "kw=10") + load("far", "far", "kw=30")
    points = imported(script)["points"]
    assert by_id(points, "kva") == pytest.approx({"p": 25, "ta": 100, "farm": 50, "near": 20, "far": 60, "idle": 15})
    assert by_id(points, "transformers") == {"p": 1, "ta": 1, "farm": 1, "near": 0, "far": 1, "idle": 1}
    assert points.filter(id="ta").select("customers", "average_kw").row(0) == (5, 8)


@pytest.mark.parametrize(
    ("stated", "kw"),
    [
        ("kw=40", 40),
        ("kwh=7200", 10),
        ("kwh=7200 kwhdays=60 cfactor=3 yearly=half", 5),
        ("like=billed", 20),
        ("kw=40 yearly=half", 20),
        ("kw=40 daily=half", 20),
        ("kw=40 daily=half status=fixed", 40),
        ("kw=40 yearly=metered", 15),
        ("kw=40 %mean=30", 12),
        ("kva=50 pf=0.8 daily=half\nset loadmult=0.5", 10),
    ],
)
def test_mean_load_is_mean_load_however_the_model_states_it(imported, stated, kw):
    script = "new loadshape.half npts=4 interval=6 mult=[1 .5 .25 .25]\n" + load("billed", "n1", "kwh=14400")
    script += "new loadshape.metered npts=2 interval=12 mult=[10 20] useactual=yes\n"
    assert by_id(imported(TRUNK + script + load("q", "n1", stated))["points"], "average_kw")["q"] == pytest.approx(kw)


@pytest.mark.parametrize(("beside", "to"), [("", None), (load("mill", "other"), "n2")])
def test_an_open_switch_to_a_second_source_is_a_tie(imported, beside, to):
    script = TRUNK + line("b", "n1", "n2", 0.2) + "new swtcontrol.s switchedobj=line.b\n" + load("q", "n2") + beside
    tables = imported(script + "new vsource.o bus1=other\nnew line.t bus1=other bus2=n2 switch=yes\nopen line.t 1")
    assert tables["ties"]["to"].to_list() == [to]
    assert by_id(tables["point"], "unavailability_h")["q"] == pytest.approx(0.1 * 1 + 0.2 * 4)
    assert tables["points"].height == 2 + bool(beside)


@pytest.mark.parametrize(
    "control",
    [
        "new fuse.f monitoredobj=line.b",
        "new recloser.r monitoredobj=line.b",
        "new relay.r monitoredobj=line.b normal=closed state=open",
        "new swtcontrol.c switchedobj=line.b normal=closed state=open",
    ],
)
def test_what_is_normally_closed_keeps_its_customers(imported, control):
    script = TRUNK + line("b", "n1", "n2") + load("q", "n2", "kw=900") + f"{control}\ncalcv\nsolve\nsolve mode=dynamic"
    assert imported(script)["points"]["id"].to_list() == ["p", "q"]


def test_a_line_that_is_open_at_one_end_fails_on_the_feeder_of_the_other(imported):
    tables = imported(TRUNK + line("b", "s", "m", 0.2) + load("q", "m") + line("t", "n1", "m", 0.4) + "open line.t 1")
    assert by_id(tables["point"], "failure_rate") == pytest.approx({"p": 0.1, "q": 0.6})
    assert tables["ties"].select("id", "to").rows() == [("t", "n1")]


@pytest.mark.parametrize("buses", ["n1 x y", "x n1 y", "x y n1"])
def test_every_winding_waits_for_the_repair_of_its_transformer(imported, buses):
    script = f"new transformer.t windings=3 buses=[{buses}] faultrate=0.5 pctperm=100 repair=10\n"
    script += f"new fuse.f monitoredobj=transformer.t monitoredterm={buses.split().index('n1') + 1}\n"
    hours = by_id(imported(TRUNK + script + load("x", "x") + load("y", "y"))["point"], "unavailability_h")
    assert hours == pytest.approx({"p": 0.4, "x": 5.4, "y": 5.4})


@pytest.mark.parametrize(
    ("stated", "km"),
    [
        ("switch=yes length=3 units=km", 3),
        ("length=3 units=km switch=yes", 0),
        ("length=300 units=m r1=0.2", 0.3),
        ("like=a", 1),
    ],
)
def test_a_line_keeps_the_length_that_was_given_last(imported, stated, km):
    tables = imported(TRUNK + f"new line.b {stated}\n~ bus1=n1 bus2=n2")
    assert by_id(tables["sections"], "length_km")["b"] == pytest.approx(km)
    assert ("b" in tables["devices"]["id"]) == ("switch" in stated)


def test_a_model_written_on_windows(imported, tmp_path):
    (tmp_path / "Líneas").mkdir()
    (tmp_path / "Líneas/Curva.csv").write_text("1\n0\n")
    (tmp_path / "XY.txt").write_bytes("s,0,0\r\nCañete,600,800\r\n".encode("cp1252"))
    script = "/* new line.no\n*/\nnew loadshape.c npts=2 mult=(file=CURVA.CSV) ! año\n" + line("a", "s", "CAÑETE")
    (tmp_path / "Líneas/Red.dss").write_bytes((script + load("Peña", "Cañete", "kw=8 daily=c")).encode("cp1252"))
    tables = imported("redirect (LÍNEAS\\RED.DSS)\nbuscoords xy.TXT")
    assert tables["points"].select("id", "node", "average_kw").rows() == [("peña", "cañete", 4)]
    assert tables["nodes"].row(1) == ("cañete", 600, 800)


def test_an_import_reads_no_input_writes_no_file_and_can_be_repeated(tmp_path):
    write_model(tmp_path, TRUNK + "set tracecontrol=yes\nsolve\nshow voltages\nexport currents\nplot profile")
    program = "import gridaudit\nfor _ in 'ab': gridaudit.import_opendss('master.dss')\nprint(input())"
    done = subprocess.run([sys.executable, "-c", program], cwd=tmp_path, input="kept", text=True, capture_output=True)
    assert (done.stdout, [path.name for path in tmp_path.iterdir()]) == ("kept\n", ["master.dss"])


def two_feeders(weak, tie):
    """Three loads of 1 MW, each about 46 A, on feeder a, and two on feeder b, whose first line is `weak`."""
    script = ""
    for feeder, count in (("a", 3), ("b", 2)):
        for i in range(1, count + 1):
            name = f"{feeder}{i}"
            script += line(name, f"{feeder}{i - 1}" if i > 1 else "s", name, more=weak * (name == "b1"))
            script += f"new fuse.{name} monitoredobj=line.{name}\n" + load(name, name, "kw=1000 pf=1 %mean=50")
    return f"{script}new line.t bus1=a3 switch=yes {tie}\n"


@pytest.mark.parametrize(
    ("weak", "tie", "options", "kw"),
    [
        ("normamps=150", "bus2=b2 enabled=no", {}, 500),
        ("normamps=150", "bus2=b2_open", {}, 500),
        ("normamps=150", "bus2=b2\nopen line.t 2", {"load_scale": 0.75}, 1000),
        ("normamps=50", "bus2=b2 enabled=no", {}, 0),
        ("", "bus2=b2 enabled=no", {}, 1500),
        # Each MW through 4 ohms lowers 12.47 kV by about 2.8%.
        ("r1=4 r0=4", "bus2=b2 enabled=no", {}, 500),
        ("r1=4 r0=4", "bus2=b2 enabled=no", {"min_voltage": 0.87}, 1000),
    ],
)
def test_a_load_flow_gives_a_tie_the_mean_load_that_it_can_take_each_way(imported, weak, tie, options, kw):
    tables = imported(two_feeders(weak, tie), load_flow=True, **options)
    assert tables["ties"].select("from", "capacity_kw", "reverse_capacity_kw").rows() == [("a3", kw, 1000)]
    assert assumed(tables, "overloaded") == ["line.b1"] * (kw == 0)
    assert "unlimited_ties" not in tables["data-quality"]["kind"]


def test_two_ties_that_draw_on_one_feeder_after_the_same_fault_share_its_room(imported):
    # Feeder b has room for two more loads of 1 MW. After a fault on a0, each tie could take two by itself.
    script = line("a0", "s", "a0") + line("b", "s", "b", more="normamps=120")
    for side in "xy":
        script += line(f"{side}1", "a0", f"{side}1") + line(f"{side}2", f"{side}1", f"{side}2")
        script += f"new line.t{side} bus1={side}2 bus2=b switch=yes enabled=no\n"
        for name in (f"{side}1", f"{side}2"):
            script += f"new fuse.{name} monitoredobj=line.{name}\n" + load(name, name, "kw=1000 pf=1")
    assert [kw // 1000 for kw in imported(script, load_flow=True)["ties"]["capacity_kw"]] == [1, 1]


@pytest.mark.parametrize(
    ("options", "said"),
    [
        ({"min_voltage": 0.95}, "only to a power flow"),
        ({"load_flow": True, "min_voltage": 95}, "per unit"),
        ({"load_flow": True, "load_scale": 0}, "above 0"),
    ],
)
def test_conditions_that_make_no_sense_are_refused(tmp_path, options, said):
    with pytest.raises(InputError, match=said):
        import_opendss(write_model(tmp_path, LINE), **options)
