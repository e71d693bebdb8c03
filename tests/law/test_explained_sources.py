"""An explanation gives the cells that were used, each with its own status, and opens every definition."""

import pytest

import gridaudit
from tests.support.audits import YEAR, outage

BASE = """period: year
money: {currency: USD}
imports: [causes]
attributes: {zone: {choices: [town, country]}}
parameters:
  step:
    value: {town: {from 0: 1, over 2: 10, over 8: 30, over 99: 777}, country: {from 0: 888}}
    ref: Art. 3
    status: primary
  tier: {value: {from 0: 0, over 18: 130}, ref: Art. 5, status: primary}
  fee: {dated_by: interruption, ref: r, status: primary, values: {2020-01-01: {value: 75}, 2024-09-01: {value: 90}}}
  of_works: {value: 0.5, ref: Art. 8, status: secondary}
  peak: {value: 18, ref: Art. 9, status: primary}
definitions:
  weight: {formula: of_works if planned else 1, ref: Art. 7}
  weighted: weight * hours
levels:
  customer:
    applies: zone == "town"
    quantities:
      d: sum(min(sum(weighted), 24), over=day)
      evening: sum(hours_between(peak, 23))
      pay: {formula: "sum(step[zone][hours] + fee) + tier[sum(hours)]", payment: true}
      part: {formula: "share(system.fine, 1, rule=largest_remainder)", payment: true}
  system:
    quantities: {fine: 1}
"""
DRAFT = "extends: base.yaml\nparameters: {step: {value: {town: {over 8: 35}}}, tier: {value: {over 18: 140}}}"


@pytest.fixture
def explained(tmp_path):
    (tmp_path / "base.yaml").write_text(BASE)
    (tmp_path / "draft.yaml").write_text(DRAFT)
    scenario = YEAR | {
        "points": [{"id": "A", "zone": "town"}, {"id": "B", "zone": "country"}],
        "customers": [{"id": name, "point": name[0].upper()} for name in ("a", "a2", "a3", "b")],
        "interruptions": [outage(0, 16, point="A"), outage(7000, 4, "maintenance", point="A"), outage(0, 1, point="B")],
    }

    def lines(customer):
        text = gridaudit.explain(scenario, tmp_path / "draft.yaml", customer=customer).describe()
        return [line.strip() for line in text.splitlines()]

    return lines


def line_of(lines, beginning):
    (line,) = {line for line in lines if line.startswith(beginning)}
    return line


def test_only_the_cells_used_are_shown_and_an_amended_one_is_unverified(explained):
    lines = explained("a")
    assert line_of(lines, "step[town][over 8] = 35").endswith("unverified)")
    assert line_of(lines, "step[town][over 2] = 10").endswith("read in the legal text)")
    assert line_of(lines, "tier[20] = 140").endswith("unverified)")
    assert [line.partition("  (")[0] for line in lines if line.startswith("fee")] == [
        "fee since 2020-01-01 = 75",
        "fee since 2024-09-01 = 90",
    ]
    assert not any("777" in line or "888" in line for line in lines)


def test_definitions_inside_aggregates_are_opened_with_each_rows_value(explained):
    lines = explained("a")
    assert "= 16 [1], 2 [2]" in line_of(lines, "weighted (weight * hours)")
    assert "= 1 [1], 0.5 [2]  (Art. 7" in line_of(lines, "weight (of_works if planned else 1)")
    assert "Art. 8; from a second-hand source" in line_of(lines, "of_works = 0.5")
    assert "Art. 9" in line_of(lines, "peak = 18")


def test_a_share_and_a_payment_outside_the_level_say_why(explained):
    assert line_of(explained("a"), "part = 0.34 USD")
    assert "= 3 " in line_of(explained("a"), "the weights of all who share it")
    lines = explained("b")
    assert line_of(lines, "pay = 0.00 USD")
    assert line_of(lines, "? applies") == '? applies: zone == "town": country == "town" -> no'
