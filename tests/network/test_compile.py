import polars as pl
import pytest

from gridaudit.model.errors import InputError
from gridaudit.network.compile import compile_network
from gridaudit.network.expected_tables import expected_tables
from gridaudit.network.membership import read_membership
from tests.support.networks import line, network_of, predicted_points, scenario_of

RATED = {"failure_rate": 1, "repair_h": 5}


def plus(table, *rows, **tables):
    data = line(**tables)
    return data | {table: [*data.get(table, []), *rows]}


def section(name, one, other, **cells):
    return {"id": name, "from": one, "to": other, **cells}


@pytest.mark.parametrize(
    ("data", "says"),
    [
        (
            plus("sections", section("extra", "N2", "N4", **RATED)),
            r"sections (?=.*T3)(?=.*T4)(?=.*extra)\w+, \w+, \w+ form a loop",
        ),
        (plus("sections", section("extra", "N2", "N2", **RATED)), "both ends at one node"),
        (plus("sources", {"node": "N2"}), "sections T[12], T[12] join two sources"),
        (plus("sources", {"node": "nowhere"}), "no section touches.*nowhere"),
        (plus("sections", section("lost", "A", "B", **RATED), points=[{"id": "P", "node": "A"}]), "island.*lost"),
        (plus("points", {"id": "P", "node": "N9"}), "no section touches.*N9"),
        (plus("devices", {"id": "F", "section": "T9", "kind": "fuse"}), "not in the sections table.*T9"),
        (plus("devices", {"id": "F", "section": "T1", "node": "N3", "kind": "fuse"}), "no end of the section"),
        (plus("devices", {"id": "F", "section": "T1"}), "no kind"),
        (
            plus("devices", {"id": "F", "section": "T1", "type": "fuze"}, catalogue={"types": {"fuse": {}}}),
            "Did you mean fuse",
        ),
        (plus("ties", {"id": "X", "from": "N1", "to": "N9"}), "no section touches.*N9"),
        (plus("ties", {"id": "X", "from": "N1", "capacity_kw": 5}, points=[{"id": "N1"}]), "no mean load"),
        (plus("generators", {"id": "G", "node": "N1", "serves": ["P1", "P9"]}), "serves P9"),
        (plus("interactions", {"section": "T1", "point": "P9", "share": 1}), "not in the points table"),
        (plus("sections", section("extra", "N4", "N5", repair_h=1)), "no failure rate.*extra"),
        (plus("sections", section("extra", "N4", "N5", failure_rate=1)), "no repair time.*extra"),
        (plus("sections", section("extra", "N4", "N5", failure_rate_per_km=1, repair_h=1)), "no length.*extra"),
        (plus("failure_modes", {"section": "T1"}), "no failure rate"),
        (line(sources=[{"node": "S", "failure_rate": 1}]), "no repair time"),
        (line(sources=[]), "no sources"),
        (line(points=[]), "no points"),
        (line(crews={"base": "N9", "patrol_kmh": 5}), "N9 is no node"),
        (plus("sections", section("extra", "N4", "N5", **RATED), crews={"patrol_kmh": 5}), "no length.*extra"),
        (plus("customers", {"id": "C", "point": "P9"}), "P9"),
    ],
)
def test_bad_networks_are_refused_by_name(data, says):
    with pytest.raises(InputError, match=f"(?s){says}"):
        network_of(data)


def test_an_island_without_load_is_left_out_with_its_equipment():
    data = plus("sections", section("lost", "A", "B"), ties=[{"id": "X", "from": "N4", "to": "A"}])
    data["devices"].append({"id": "F", "section": "lost", "kind": "fuse"})
    assert predicted_points(data) == predicted_points(line())
    assert [note.kind for note in network_of(data).notes] == ["island", "island"]


def test_metres_typed_as_km_get_a_warning():
    data = line()
    assert network_of(data).notes == ()
    data["sections"][1]["length_km"] = 350
    (note,) = network_of(data).notes
    assert "metres" in note.detail
    assert note.detail.endswith("T2.")


def test_a_feeder_that_trips_its_neighbours_gets_a_warning():
    (note,) = network_of(plus("sections", section("bare", "S", "B", **RATED))).notes
    assert (note.kind, note.detail) == ("unprotected", "bare")


def test_a_parallel_pair_fails_when_its_outages_overlap():
    data = line(1)
    data["sections"].append(section("twin", "N1", "S", failure_rate=2, repair_h=20))
    rate = 1 * 2 * (5 + 20) / 8760
    assert predicted_points(data)["P1"] == pytest.approx((rate, 0, rate * 4))


def noted(data):
    return {note.kind: note.count for note in network_of(data).notes}


@pytest.mark.parametrize(
    ("own", "twin", "rate", "assumed"),
    [
        (False, False, 3, 0),
        (None, False, 3, 0),
        (True, False, 2, 0),
        (True, True, 50 / 8760, 0),
        (None, None, 50 / 8760, 2),
    ],
)
def test_sections_in_parallel_that_are_not_redundant_add_their_rates(own, twin, rate, assumed):
    data = line(1)
    data["sections"][0]["redundant"] = own
    data["sections"].append(section("twin", "N1", "S", failure_rate=2, repair_h=20, redundant=twin))
    assert predicted_points(data)["P1"][0] == pytest.approx(rate)
    assert noted(data).get("parallel", 0) == assumed


def test_a_feeder_cell_starts_a_feeder_on_any_section():
    data = line(4)
    for row, name in zip(data["sections"], [None, "North", "North", None], strict=True):
        row["feeder"] = name
    data["sections"] += [section("U", "N1", "M", **RATED), section("V", "M", "N1", feeder="South", **RATED)]
    data["points"] += [{"id": "M"}, {"id": "shop", "node": "N1", "feeder": "South"}]
    network = network_of(data)
    feeders = {"P1": "T1", "shop": "South", "P2": "North", "P3": "North", "P4": "North", "M": "South"}
    assert dict(network.points.select("id", "feeder").rows()) == feeders
    assert sorted(network.topology.by_section("id").filter(network.topology.starts_feeder)["id"]) == ["T1", "T2", "U"]
    assert noted(data)["unprotected"] == 2


@pytest.mark.parametrize(
    ("cells", "count"), [({}, 1), ({"reverse_capacity_kw": 50}, 1), ({"capacity_kw": 50}, 0), ({"probability": 0}, 0)]
)
def test_a_tie_that_takes_any_load_is_noted(cells, count):
    assert noted(line(ties=[{"id": "X", "from": "N4", "to": "N1", **cells}])).get("unlimited_ties", 0) == count


def test_a_rows_own_value_wins_over_its_type():
    types = {"line": {"failure_rate": 9, "repair_h": "uniform(2, 4)"}}
    rows = [{}, {"failure_rate_per_km": "exponential(0.5)", "length_km": 3, "repair_h": 7}]
    sections = [row | section(f"T{i}", f"N{i - 1}", f"N{i}", type="line") for i, row in enumerate(rows, 1)]
    faults = network_of(line(2, catalogue={"types": types}, sources=[{"node": "N0"}]) | {"sections": sections}).faults
    assert faults.select("rate", "rate_distribution", "rate_scale", "repair_h", "repair_distribution").rows() == [
        (9, None, 1, 3, "uniform(min=2.0, max=4.0)"),
        (1.5, "exponential(mean=0.5)", 3, 7, None),
    ]


def test_a_sections_own_modes_replace_those_of_its_type():
    modes = [
        {"failure_rate_per_km": 2, "temporary": True},
        {"failure_rate": "uniform(0, 1)", "repair_h": 6, "cause": "maintenance"},
        {"failure_rate": 3},
    ]
    data = line(2, catalogue={"types": {"rural": {"failure_modes": modes}}})
    data["failure_modes"] = [{"section": "T2", "failure_rate": 4, "cause": "third_party"}]
    for row in data["sections"]:
        row |= {"type": "rural", "failure_rate": None, "length_km": 1.5}
    assert network_of(data).faults.select("at", "rate", "repair_h", "cause", "temporary", "planned").rows() == [
        (1, 3, 1, "fault", True, False),
        (1, 0.5, 6, "maintenance", False, True),
        (1, 3, 5, "fault", False, False),
        (2, 4, 5, "third_party", False, False),
    ]


def test_an_index_without_its_weight_is_empty():
    data = line(2)
    del data["points"][1]["average_kw"]
    tables = expected_tables(network_of(data))
    for name in ("system", "feeder"):
        assert tables[name].select("saidi", "ttit", "ens_kwh", "aens", "fmik").row(0) == (8, 8, None, None, None)
    assert tables["point"]["ens_kwh"].to_list() == [600, None]
    assert tables["section"]["ens_kwh"].to_list() == [None, None]


def test_a_network_that_never_fails():
    tables = expected_tables(network_of(line(faulty=[], ties=[{"id": "X", "from": "N4"}])))
    assert tables["system"].select("saifi", "saidi", "caidi", "asai").row(0) == (0, 0, None, 1)
    assert tables["point"]["outage_h"].null_count() == 4


def test_customers_are_counted_from_their_table():
    data = line(2, customers=[{"id": "a", "point": "P2"}, {"id": "b", "point": "P2"}])
    assert expected_tables(network_of(data))["system"].select("customers", "saidi").row(0) == (2, 10)


def test_each_generator_is_credited_with_what_the_others_do_not_save():
    generators = [{"id": "G", "node": "N2"}, {"id": "H", "node": "N2", "capacity_kw": 50}]
    saved = expected_tables(network_of(line(2, [1], generators=generators)))["generator"]
    assert saved.select("id", "saidi_saved", "ens_kwh_saved").rows() == [("G", 1, 200), ("H", 0, 0), ("all", 2, 400)]


def test_an_audit_gets_feeders_and_points_downstream_of_devices_without_failure_data():
    sections = [section("T1", "N1", "S", feeder="north"), section("T2", "N1", "N2"), section("T3", "S", "N3")]
    scenario = scenario_of(line(3) | {"sections": sections})
    membership = read_membership(scenario, scenario.table("points"))
    assert membership.points.frame["feeder"].to_list() == ["north", "north", "T3"]
    below = membership.points_downstream(pl.Series(["D2", "D1", "unknown"]))
    assert sorted(below.rows()) == [("D1", "P1"), ("D1", "P2"), ("D2", "P2")]
    assert compile_network(scenario, failures=False).points.height == 3


def test_a_type_and_its_kind_may_be_in_any_letter_case():
    devices = [{"id": "F", "section": "T1", "type": "FUSIBLE AEREO"}]
    network = network_of(line(1, devices=devices, catalogue={"types": {"fusible aéreo": {"kind": "Fuse"}}}))
    assert network.devices.select("type", "kind").rows() == [("fusible aéreo", "fuse")]
