"""Who is paid where a level does not apply, and amounts that are shared to the cent."""

import math
from fractions import Fraction
from itertools import permutations

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import gridaudit
from tests.support.audits import YEAR, audited, outage, regulation, table
from tests.support.simulations import one_customer

SHARED = """period: year
money: {currency: USD}
attributes: {weight: {of: customer}, amount: {}}
levels:
  point:
    quantities: {owed: SIGN amount}
  customer:
    quantities:
      part: {formula: "share(point.owed, weight / 7, rule=RULE)", payment: true}
"""


def parts(amounts, customers, rule, sign="", law=SHARED):
    scenario = YEAR | {
        "points": [{"id": point, "amount": amount} for point, amount in amounts.items()],
        "customers": [{"id": name, "point": point, "weight": weight} for name, point, weight in customers],
        "interruptions": [outage(0, 1, point=next(iter(amounts)))],
    }
    result = audited(scenario, regulation(law.replace("RULE", rule).replace("SIGN", sign))).regulations[0]
    return {name: row["part"] for (name, _), row in table(result, "customer").items()}


def plain_shares(amount, weights, rule):
    cents = math.floor(amount * 100 + Fraction(1, 2))
    exact = {name: cents * weight / sum(weights.values()) for name, weight in weights.items() if weight}
    whole = {name: math.floor(x + (Fraction(1, 2) if rule == "largest_share" else 0)) for name, x in exact.items()}
    size = whole if rule == "largest_share" else {name: exact[name] - whole[name] for name in exact}
    rest = cents - sum(whole.values())
    for name in sorted(exact, key=lambda name: (-size[name], name))[: abs(rest)]:
        whole[name] += 1 if rest > 0 else -1
    return {name: Fraction(whole.get(name, 0), 100) for name in weights}


@pytest.mark.parametrize(
    ("rule", "expected"),
    [("largest_share", "1.17 1.17 1.17 3.49"), ("largest_remainder", "1.17 1.17 1.16 3.50")],
)
def test_the_two_rules_differ(rule, expected):
    found = parts({"A": 7}, [("c", "A", 1), ("b", "A", 1), ("a", "A", 1), ("d", "A", 3)], rule)
    assert " ".join(str(found[name]) for name in "abcd") == expected


@pytest.mark.parametrize("weights", list(permutations([1, 4, 7])))
def test_equal_remainders_go_to_the_lowest_id_though_their_floats_differ(weights):
    """Of 4 cents the shares are 1/3, 4/3 and 7/3, so each leaves a third."""
    found = parts({"A": "0.04"}, list(zip("abc", "AAA", weights, strict=True)), "largest_remainder")
    assert [100 * found[name] for name in "abc"] == [weights[0] // 3 + 1, weights[1] // 3, weights[2] // 3]


AMOUNTS = st.sampled_from(["7", "0", "0.01", "0.05", "285.845", "1000000.1"])
WEIGHTS = st.sampled_from(["1", "0", "4", "7"]) | st.sampled_from(["0.1", "0.3", "1234.5", "0.123456789012345"])


@settings(max_examples=20)
@given(
    st.fixed_dictionaries(dict.fromkeys("ABC", AMOUNTS)),
    st.dictionaries(st.integers(0, 30), st.tuples(st.sampled_from("ABC"), WEIGHTS), min_size=6, max_size=20),
    st.sampled_from(["largest_share", "largest_remainder"]),
    st.sampled_from(["", "-1 *"]),
)
def test_shares_equal_those_worked_out_in_fractions(amounts, drawn, rule, sign):
    customers = [(f"c{number}", point, weight) for number, (point, weight) in drawn.items()]
    customers += [(f"{point}x", point, "1") for point in amounts]
    found = parts(amounts, customers, rule, sign)
    for point, amount in amounts.items():
        own = {name: Fraction(weight) for name, at, weight in customers if at == point}
        for name, share in plain_shares(Fraction(amount), own, rule).items():
            assert Fraction(found[name]) == (-share if sign else share)


def test_an_amount_that_cannot_be_shared_is_unsettled_and_leaves_the_others_alone():
    customers = [("a", "A", 1), ("a2", "A", None), ("a3", "A", 0), ("b", "B", 0), ("c", "C", None), ("d", "D", 2)]
    found = parts({"A": 5, "B": 5, "C": 0, "D": 5}, customers, "largest_remainder")
    assert found == {"a": None, "a2": None, "a3": 0, "b": None, "c": 0, "d": 5}


def test_a_weight_below_zero_settles_no_share():
    law = SHARED.replace("weight / 7", "weight - 2")
    assert parts({"A": 6}, [("a", "A", 5), ("b", "A", 1)], "largest_share", law=law) == {"a": None, "b": None}


def test_those_to_whom_the_level_does_not_apply_take_no_share():
    text = (
        SHARED.replace("RULE", "largest_share")
        .replace("SIGN", "")
        .replace("customer:\n", "customer:\n    applies: weight < 5\n")
    )
    scenario = YEAR | {
        "points": [{"id": "A", "amount": 9}],
        "customers": [{"id": f"c{weight}", "point": "A", "weight": weight} for weight in (1, 2, 6)],
        "interruptions": [outage(0, 1, point="A")],
    }
    assert [row["part"] for row in table(audited(scenario, regulation(text)).regulations[0], "customer").values()] == [
        3,
        6,
        0,
    ]


LEVEL = """period: year
money: {currency: USD}
attributes: {zone: {choices: [town, country]}}
levels:
  customer:
    applies: APPLIES
    quantities:
      pay: {formula: 10 * sum(hours), payment: true}
      twice: 2 * pay
  system:
    quantities: {paid: "sum(pay, over=customer)"}
"""
ZONES = {"A": "town", "B": "country", "C": None, "D": None}
SCENARIO = YEAR | {
    "points": [{"id": point, "zone": zone} for point, zone in ZONES.items()],
    "customers": [{"id": point.lower(), "point": point} for point in ZONES],
    "interruptions": [outage(0, 3, point="A"), outage(0, 1, point="B"), outage(0, 2, point="C")],
}


@pytest.mark.parametrize(
    ("applies", "expected", "paid"), [('zone == "town"', [30, 0, None, 0], None), ("pay > 15", [30, 0, 20, 0], 50)]
)
def test_a_level_pays_nothing_where_it_does_not_apply(applies, expected, paid):
    result = audited(SCENARIO, regulation(LEVEL.replace("APPLIES", applies))).regulations[0]
    rows = table(result, "customer")
    assert [row["pay"] for row in rows.values()] == expected
    assert (rows["b", "2024"]["twice"], table(result, "system")["system", "2024"]["paid"]) == (0, paid)


def test_a_simulated_year_owes_the_same_whatever_other_years_are_simulated(tmp_path):
    path = tmp_path / "law.yaml"
    path.write_text(LEVEL.replace("APPLIES", "count() > 3").replace("10 * sum(hours)", "1000"))
    few, many = (
        gridaudit.simulate(one_customer(2, regulations=[str(path)]), years=years).tables["years"]["law/compensation"]
        for years in (2, 50)
    )
    assert few.to_list() == many[:2].to_list()
    assert set(many) == {0, 1000}
