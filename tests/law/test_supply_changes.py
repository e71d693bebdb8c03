"""Customers who change point, feeder or voltage, of whom Peru's texts say nothing."""

import pytest

import gridaudit

LAW = """
period: half-year
levels:
  customer: {quantities: {changes: supply_changes}}
  feeder: {quantities: {changes: supply_changes}}
"""
POINTS = [
    {"id": "A", "feeder": "F"},
    {"id": "B", "feeder": "G"},
    {"id": "switched", "feeder": "F", "until": "2024-02-29"},
    {"id": "switched", "feeder": "G", "since": "2024-03-01"},
]
SHED = [{"point": "A", "start": "2024-02-01 06:00", "duration_min": 60, "cause": "load_shedding"}]


def audit(regulation, customers, **more):
    return gridaudit.audit(scenario_of(regulation, customers, **more))


def scenario_of(regulation, customers, **more):
    scenario = {
        "timezone": "America/Lima",
        "period": "2024-H1",
        "regulations": [str(regulation)],
        "points": [point | {"pe_sector": 1, "average_kw": 20} for point in POINTS],
        "customers": [{"voltage": "lv", "energy_kwh": 100} | customer for customer in customers],
        "interruptions": SHED,
    }
    return scenario | more


def test_only_a_change_of_point_feeder_or_voltage_within_the_window_is_one(tmp_path):
    (tmp_path / "law.yaml").write_text(LAW)
    customers = [
        {"id": "stays", "point": "A"},
        {"id": "split", "point": "A", "until": "2024-03-31"},
        {"id": "split", "point": "A", "since": "2024-04-01"},
        {"id": "moves", "point": "B", "previous_point": "A", "moved_on": "2024-04-01"},
        {"id": "moved before", "point": "B", "previous_point": "A", "moved_on": "2024-01-01"},
        {"id": "twice", "point": "switched", "until": "2024-03-31"},
        {"id": "twice", "point": "switched", "since": "2024-04-01", "voltage": "mv"},
    ]
    tables = audit(tmp_path / "law.yaml", customers).tables
    found = dict(tables["law/customer"].select("id", "changes").rows())
    assert found == {"stays": 0, "split": 0, "moves": 1, "moved before": 0, "twice": 2}
    assert dict(tables["law/feeder"].select("id", "changes").rows()) == {"F": 0, "G": 3}


MOVER = {"id": "moves", "point": "B", "previous_point": "A", "moved_on": "2024-04-01"}  # 91 days at each
STAYERS = [{"id": "stays", "point": "A"}, {"id": "there", "point": "B"}]


def shares_of(result):
    table = result.tables["pe-ntcse/customer"]
    return {name: None if paid is None else str(paid) for name, paid in table["id", "shedding_compensation"].rows()}


@pytest.mark.parametrize(
    ("inputs", "stays", "moves", "kwh"),
    [
        ({}, "4.67", "2.33", 150),
        ({"shedding_shared_by": "projected"}, "3.50", "3.50", 200),
        ({"changed_supply": "not_evaluated"}, "4.67", None, 150),
    ],
)
def test_a_customer_shares_in_the_amount_of_the_feeder_where_it_was_shed(inputs, stays, moves, kwh):
    """20 kW for an hour at 0.35 is 7.00."""
    result = audit("pe-ntcse", [*STAYERS, MOVER], inputs=inputs)
    assert shares_of(result) == {"stays": stays, "there": "0.00", "moves": moves}
    assert result.tables["pe-ntcse/feeder"].filter(id="F")["shed_customers_kwh"].item() == kwh
    (caveat,) = result.summary["regulations"]["pe-ntcse"]["caveats"]
    assert caveat["code"] == "shared_after_move"
    assert caveat["text"].endswith("moves.")


@pytest.mark.parametrize(("day", "there", "moves"), [("2024-02-02", "14.00", "2.33"), ("2024-05-02", "9.33", "7.00")])
def test_it_shares_in_its_new_feeder_only_if_it_was_shed_there_too(day, there, moves):
    log = [*SHED, {"point": "B", "start": f"{day} 06:00", "duration_min": 120, "cause": "load_shedding"}]
    found = shares_of(audit("pe-ntcse", [*STAYERS, MOVER], interruptions=log))
    assert found == {"stays": "4.67", "there": there, "moves": moves}


def test_the_amount_of_a_feeder_follows_a_point_that_was_switched_to_another():
    log = [SHED[0] | {"point": "switched"}]
    found = shares_of(audit("pe-ntcse", [*STAYERS, {"id": "carried", "point": "switched"}], interruptions=log))
    assert found == {"stays": "0.00", "there": "0.00", "carried": "7.00"}


def test_a_warning_names_no_customer_who_is_not_connected_in_the_period(tmp_path):
    caveat = "caveats:\n  low: {level: customer, when: 'voltage == \"lv\"', text: Low voltage.}\n"
    (tmp_path / "law.yaml").write_text(LAW + caveat)
    customers = [{"id": "stays", "point": "A"}, {"id": "gone", "point": "A", "until": "2023-12-31"}]
    (found,) = audit(tmp_path / "law.yaml", customers).summary["regulations"]["law"]["caveats"]
    assert found["text"] == "Low voltage. It concerns: stays."


def test_the_working_of_a_customer_who_was_shed_on_two_feeders_names_both():
    log = [*SHED, {"point": "B", "start": "2024-05-02 06:00", "duration_min": 120, "cause": "load_shedding"}]
    scenario = scenario_of("pe-ntcse", [*STAYERS, MOVER], interruptions=log)
    explained = gridaudit.explain(scenario, customer="moves")
    steps = dict(explained.tables["steps"].select("name", "value").rows())
    amounts = ("feeder[F].shedding_amount", "feeder[G].shedding_amount", "shedding_compensation")
    assert [float(steps[name]) for name in amounts] == [7, 14, 7]
    assert "the weights of all who share it [G] = 150" in explained.describe()
