"""A file that loads, but most likely does not say what its author means."""

import pytest

import gridaudit
from gridaudit.model.messages import Language
from gridaudit.model.shipped import shipped_files
from tests.support.audits import audited, outage, regulation, shipped, write
from tests.support.simulations import one_customer

HEAD = """period: year
parameters:
  most: {value: 240, unit: minutes, ref: r, status: primary}
  cap: {value: 500, unit: USD, ref: r, status: primary}
  fee: {dated_by: interruption, values: {2020-01-01: {value: 5}}, ref: r, status: primary}
definitions:
  weighted: hours * 1.3
  summer: month >= 6 and month <= 8
levels:
"""


@pytest.mark.parametrize(
    ("level", "quantity", "code"),
    [
        ("customer", "{formula: sum(hours * 1.3), limit: most}", "likely_mixed_units"),
        ("customer", "{formula: sum(weighted), limit: most}", "likely_mixed_units"),
        ("customer", "count(where=weighted > most)", "likely_mixed_units"),
        ("customer", "max(0, sum(hours) / 2 - most)", "likely_mixed_units"),
        ("customer", "{formula: sum(hours), unit: min}", "likely_mixed_units"),
        ("feeder", "{formula: sum(hours * customers_hit) / customers, limit: most}", "likely_mixed_units"),
        ("customer", "{formula: sum(hours * 1.3) * 60, limit: most}", None),
        ("customer", "{formula: sum(minutes * 1.3), limit: most}", None),
        ("customer", "min(sum(hours) * 10, cap)", None),
        ("customer", "min(sum(hours), 200,5)", "decimal_comma"),
        ("customer", "min(count(),200,5)", "decimal_comma"),
        ("customer", "max(count(), 0,5 * cap)", "decimal_comma"),
        ("customer", "round(count() * 1,5)", "decimal_comma"),
        ("customer", "clamp(count(),0,10) + min(count(), 200, 5) + round(count()/3,2)", None),
        ("feeder", "count()", "counts_each_point"),
        ("system", "sum(hours, where=hours > 1)", "counts_each_point"),
        ("feeder", "sum(sum(hours), over=event)", "counts_each_point"),
        ("feeder", "sum(hours * kva_hit) + distinct(event) + sum(largest(hours), over=event)", None),
        ("feeder", "count() > 0", None),
        ("point", "count() + sum(hours)", None),
        ("customer", "count(where=month == 7)", "month_of_period"),
        ("customer", "{formula: count(), where: month == 7}", "month_of_period"),
        ("customer", "count(where=summer)", "month_of_period"),
        ("customer", "count(where=start_month == 7) if month == 12 else 0", None),
        ("customer", "count() * fee", "dated_outside_interruption"),
        ("customer", "sum(fee) + sum(fee, over=day)", None),
    ],
)
def test_a_likely_mistake_is_warned_of_once_with_its_line(level, quantity, code):
    warnings = regulation(f"{HEAD}  {level}:\n    quantities:\n      x: {quantity}\n").warnings
    assert [each.code for each in warnings] == ([code] if code else [])
    line = 8 if "summer" in quantity else 12
    assert all(f"Revise law.yaml, línea {line}: " in Language("es")(each.text) for each in warnings)


@pytest.mark.parametrize("name", shipped_files())
def test_no_shipped_regulation_is_warned_of(name):
    assert shipped(name).warnings == ()


def test_an_exclusion_cannot_ask_how_much_was_hit_and_leaves_the_verdict_open():
    level = "  customer: {quantities: {n: {formula: count(), limit: 5}}}\n"
    law = regulation(HEAD + level + "left_out: {x: {when: customers_hit > 1}}")
    assert [each.code for each in law.warnings] == ["not_known_of_interruption"]
    scenario = one_customer(1, period="2024", interruptions=[outage(5, 2, point="P")])
    assert audited(scenario, law).regulations[0].verdict == "not_evaluated"


def test_every_command_that_applies_the_regulation_says_so(tmp_path):
    law = tmp_path / "law.yaml"
    law.write_text(f"{HEAD}  customer:\n    quantities:\n      x: {{formula: count(where=month == 7), limit: 1}}\n")
    network = write(tmp_path, one_customer(1, regulations=["law.yaml"]), "network.yaml")
    logged = write(
        tmp_path, one_customer(1, regulations=["law.yaml"], period="2024", interruptions=[outage(5, 1, point="P")])
    )
    results = [
        gridaudit.audit(logged),
        gridaudit.check(logged),
        gridaudit.explain(logged, customer="c"),
        gridaudit.predict(network, regulations=law),
        gridaudit.simulate(network, years=2),
        gridaudit.show_rules(law),
        gridaudit.verify_rules(law),
    ]
    for result in results:
        assert "write start_month" in " ".join(result.describe().split())
