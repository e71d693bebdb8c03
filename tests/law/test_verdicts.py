"""What may be asserted of an entity when the log, or the list of its members, is incomplete."""

import pytest

from tests.support.audits import YEAR, audited, outage, regulation, table

POINTS = [{"id": "A", "feeder": "F"}, {"id": "B", "feeder": "G"}]
CUSTOMERS = [{"id": name, "point": name[0].upper()} for name in ("a", "a2", "b")]
LOG = [outage(1000, 2, point="A", event="E1")]


def result(level, quantity, head="period: year", skip_bad_rows=False, **changes):
    law = regulation(f"{head}\nlevels:\n  {level}:\n    quantities:\n      x: {{{quantity}}}\n")
    scenario = YEAR | {"points": POINTS, "customers": CUSTOMERS, "interruptions": LOG} | changes
    return audited(scenario, law, skip_bad_rows=skip_bad_rows).regulations[0]


def verdicts(level, *arguments, **changes):
    return {name: row["verdict"] for (name, _), row in table(result(level, *arguments, **changes), level).items()}


@pytest.mark.parametrize(("day", "verdict"), [("2024-12-31", "violation"), ("2025-01-01", "compliant")])
def test_a_period_takes_the_limit_of_its_last_day(day, verdict):
    figures = f"{{2020-01-01: {{value: 3}}, {day}: {{value: 1}}}}"
    head = f"period: year\nparameters: {{most: {{values: {figures}, ref: r, status: primary}}}}"
    assert verdicts("point", "formula: sum(hours), limit: most", head)["A"] == verdict


def test_a_value_that_equals_its_least_complies():
    assert verdicts("point", "formula: sum(hours), at_least: 2") == {"A": "compliant", "B": "violation"}


@pytest.mark.parametrize("formula", ["-1 * sum(hours)", "sum(hours) / -1"])
def test_a_negative_factor_turns_the_doubt_round(formula):
    """It is -2 so far, and the hours of January could bring it under the limit."""
    found = verdicts("point", f"formula: {formula}, limit: -3", history_from="2024-02-01")
    assert found["A"] == "not_evaluated"


def test_points_that_name_no_feeder_prove_no_violation_together():
    """The two may lie on different feeders, each with only two hours."""
    points = [*POINTS, {"id": "C"}, {"id": "D"}]
    log = [outage(0, 4, point="A"), outage(10, 2, point="C"), outage(20, 2, point="D")]
    found = verdicts("feeder", "formula: sum(hours), limit: 3", points=points, interruptions=log)
    assert found == {"F": "violation", "G": "not_evaluated", "?": "not_evaluated"}


def test_a_limit_that_does_not_apply_is_not_counted_as_met():
    limit = result("point", "formula: sum(hours), limit: 3, applies: customers > 1").levels[0].limits[0]
    assert (limit.compliant, limit.violations, limit.not_evaluated) == (1, 0, 0)


@pytest.mark.parametrize(("count", "verdict"), [(0, "compliant"), (1, "not_evaluated")])
@pytest.mark.parametrize(("level", "entity"), [("customer", "a"), ("point", "A")])
def test_a_counted_row_is_a_possibility_unless_it_hit_nobody(level, entity, count, verdict):
    log = [outage(0, 2, point="A", customers=count)]
    assert verdicts(level, "formula: count(), limit: 0", interruptions=log)[entity] == verdict


def test_a_skipped_row_may_belong_to_any_event():
    log = [*LOG, outage(5, 1, point="B", event="E1") | {"end": None}]
    found = verdicts("event", "formula: sum(hours), limit: 3", skip_bad_rows=True, interruptions=log)
    assert found == {"E1": "not_evaluated"}


def test_a_limit_on_events_is_not_met_while_the_year_is_open_and_has_none():
    found = result("event", "formula: sum(hours), limit: 3", history_to="2024-01-31")
    assert found.verdict == "not_evaluated"
