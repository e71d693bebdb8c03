from datetime import timedelta
from decimal import Decimal
from fractions import Fraction
from itertools import cycle

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import gridaudit
from tests.support import fractions_law
from tests.support.audits import audited, outage, table, write
from tests.support.dated_scenarios import as_written, dated_scenarios
from tests.support.undated_scenarios import undated_scenarios

LAWS = list(fractions_law.LAWS)


def tables(scenario):
    """Every level of every law, whatever the order of its rows."""
    audit = audited(scenario, *LAWS)
    return {(law.id, level.name): table(law, level.name) for law in audit.regulations for level in law.levels}


def assert_same(one, other):
    assert one.keys() == other.keys()
    for name, rows in one.items():
        assert rows.keys() == other[name].keys()
        for key, row in rows.items():
            assert row == {
                n: pytest.approx(v, rel=1e-10) if type(v) is float else v for n, v in other[name][key].items()
            }


@settings(max_examples=16)
@given(undated_scenarios())
def test_the_compiled_rules_equal_a_plain_reference_in_fractions(scenario):
    found = tables(scenario)
    for law, reference in fractions_law.LAWS.items():
        for level, entity, period, is_broken, quantities in reference(scenario):
            row = found[law, level][entity, period]
            assert row["verdict"] == {True: "violation", False: "compliant", None: None}[is_broken], (law, row)
            for name, exact in quantities.items():
                if name == "compensation":
                    assert Fraction(row[name]) == exact, (law, row)
                else:
                    assert row[name] == (None if exact is None else pytest.approx(float(exact), rel=1e-9)), (law, name)


@settings(max_examples=4)
@given(undated_scenarios() | dated_scenarios().map(as_written), st.data())
def test_row_order_changes_nothing(scenario, data):
    shuffled = {name: data.draw(st.permutations(scenario[name])) for name in ("points", "customers", "interruptions")}
    assert_same(tables(scenario), tables(scenario | shuffled))


@settings(max_examples=4)
@given(undated_scenarios(), st.lists(st.fractions(0, 1, max_denominator=20), min_size=1))
def test_splitting_rows_in_time_changes_nothing(scenario, shares):
    # Among rows that start together the longer names the event, so a split could rename it.
    starts = [row["start"] for row in scenario["interruptions"]]
    pieces = []
    for row, share in zip(scenario["interruptions"], cycle(shares)):
        cut = row["start"] + timedelta(seconds=int(share * (row["end"] - row["start"]).total_seconds()))
        pieces += [row | {"end": cut}, row | {"start": cut}] if starts.count(row["start"]) == 1 else [row]
    assert_same(tables(scenario), tables(scenario | {"interruptions": pieces}))


@settings(max_examples=4)
@given(undated_scenarios(), st.sampled_from(["force_majeure", "customer"]))
def test_an_excluded_interruption_that_overlaps_nothing_changes_no_verdict(scenario, cause):
    rows = scenario["interruptions"]
    free = (outage(day * 24, 40, cause, feeder="F0", event="X") for day in range(360))
    extra = next(new for new in free if all(row["end"] < new["start"] or new["end"] < row["start"] for row in rows))
    before, after = (audited(scenario | {"interruptions": log}, *LAWS[:4]) for log in (rows, [*rows, extra]))
    for one, other in zip(before.regulations, after.regulations, strict=True):
        assert (one.verdict, one.owed, one.violations.rows()) == (other.verdict, other.owed, other.violations.rows())


@settings(max_examples=5)
@given(undated_scenarios())
def test_money_is_never_negative_is_zero_within_limits_and_adds_up(scenario):
    audit = audited(scenario, *LAWS[:4])
    for law in audit.regulations:
        rows = table(law, "customer")
        assert all(row["compensation"] >= 0 for row in rows.values())
        assert all(row["compensation"] == 0 for row in rows.values() if row["verdict"] == "compliant")
        assert law.owed == sum(row["compensation"] + row.get("shedding_compensation", 0) for row in rows.values())
        assert sum(fate.rows for fate in law.dispositions) == len(scenario["interruptions"])
        assert law.violations.height == sum(limit.violations for level in law.levels for limit in level.limits)
    spain = audit.regulations[1]
    for customer in scenario["customers"]:
        cap = fractions_law.rounded(Fraction(customer["annual_bill"]) / 10, 2)
        assert table(spain, "customer")[customer["id"], "2024"]["compensation"] <= cap
    towns = table(spain, "municipality")
    for zone, names in {"P/urban": ("M0", "M1"), "P/semi_urban": ("M2",)}.items():
        extremes = [towns[name, "2024"]["tiepi"] for name in names]
        assert min(extremes) - 1e-9 <= table(spain, "zone")[zone, "2024"]["tiepi"] <= max(extremes) + 1e-9


@settings(max_examples=5)
@given(undated_scenarios(), st.sampled_from(["voltage", "energy_kwh", "billed_kw"]), st.sets(st.integers(0, 7)))
def test_a_verdict_on_incomplete_rows_never_contradicts_the_whole_truth(scenario, hidden, hidden_in_rows):
    """Hide the first months and an attribute, or blur who was hit: whatever is still asserted must be true."""
    rows = scenario["interruptions"]
    alone = [a for a in rows if all(a is b or a["end"] < b["start"] or b["end"] < a["start"] for b in rows)]
    served = {c["id"]: c["point"] for c in scenario["customers"]}
    blurred = [
        {k: v for k, v in row.items() if k != "customer"} | {"point": served[row["customer"]], "customers": 1}
        if row in alone and "customer" in row and list(served.values()).count(served[row["customer"]]) > 1
        else row
        for row in rows
        if row not in alone or str(row["start"]) >= "2024-02"
    ]
    assume(blurred)
    customers = [row | {hidden: None} if n in hidden_in_rows else row for n, row in enumerate(scenario["customers"])]
    truth = tables(scenario)
    known = tables(scenario | {"interruptions": blurred, "customers": customers, "history_from": "2024-02-01"})
    for law in LAWS[:4]:
        for key, row in known[law, "customer"].items():
            assert row["verdict"] in ("not_evaluated", truth[law, "customer"][key]["verdict"])
            assert row["compensation"] in (None, truth[law, "customer"][key]["compensation"])


@settings(max_examples=3)
@given(undated_scenarios())
def test_what_is_not_known_hides_no_violation_that_the_known_rows_show(scenario):
    counted = [outage(day * 24, 1, feeder=f"F{day % 2}", kva=1) for day in (20, 21, 220, 221)]
    whole = audited(scenario, *LAWS[:4])
    for doubt in ({"history_from": "2024-12-01"}, {"interruptions": [*scenario["interruptions"], *counted]}):
        for sure, unsure in zip(whole.regulations, audited(scenario | doubt, *LAWS[:4]).regulations, strict=True):
            found = [law.violations.filter(level="customer").rows() for law in (sure, unsure)]
            assert found[0] == found[1]


@settings(max_examples=3)
@given(undated_scenarios(), st.sampled_from(LAWS[:4]))
def test_an_explanation_equals_the_audit(tmp_path_factory, scenario, law):
    path, found = write(tmp_path_factory.mktemp("explained"), scenario), tables(scenario)
    subjects = [{"customer": "c0"}, {"customer": "c2"}, {"feeder": "F1"}, {"point": "T1"}]
    compared = 0
    for subject in subjects:
        for step in gridaudit.explain(path, law, **subject).tables["steps"].iter_rows(named=True):
            row = found[law, step["level"]][step["id"], step["period"]]
            if (audited_value := row.get(step["name"])) is not None:
                shown, compared = step["value"].rstrip("~"), compared + 1
                is_money = isinstance(audited_value, Decimal)
                assert (
                    Decimal(shown) == audited_value
                    if is_money
                    else float(shown) == pytest.approx(audited_value, abs=1e-8)
                )
                assert step["verdict"] != "violation" or row["verdict"] == "violation"
    assert compared >= 6
