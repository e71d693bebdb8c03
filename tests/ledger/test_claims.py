"""The table of claims, and what a user sees of it."""

import pickle
from decimal import Decimal

import pytest

import gridaudit
from tests.support.audits import outage

SCENARIO = {
    "timezone": "America/Lima",
    "period": "2024-H1",
    "regulations": ["pe-ntcse"],
    "points": [{"id": "A", "feeder": "F", "pe_sector": 1}],
    "customers": [{"id": "c", "point": "A", "voltage": "lv", "energy_kwh": 43560}],
    "interruptions": [
        outage(100, 6, point="A", event="E1"),
        outage(900, 6, "force_majeure", point="A", event="E2"),
        outage(2000, 1, point="A", event="E3"),
    ],
}


def claimed(**statuses):
    return SCENARIO | {"claims": [{"event": event, "status": status} for event, status in statuses.items()]}


def test_pending_claims_are_weighed_together_beside_the_verdict():
    """Neither alone exceeds 10 h, so each is worth nothing. Both give 0.35 * 1.3 * 43560 * 13 / 4355 = 59.16."""
    result = gridaudit.audit(claimed(E1="pending", E2="pending"))
    assert result.summary["regulations"]["pe-ntcse"]["verdict"] == "compliant"
    assert result.tables["pe-ntcse/events"]["worth"].to_list() == [0, 0, 0]
    for text in (result.describe(), result.html()):
        assert "If all are refused: 59.16 USD owed, a difference of 59.16 USD; 1 violation instead of 0." in text


def test_each_regulation_treats_a_pending_claim_in_its_own_way(tmp_path):
    (tmp_path / "strict.yaml").write_text("extends: pe-ntcse\npending_claims: {treated_as: refused}\n")
    laws = gridaudit.audit(claimed(E2="pending"), ["pe-ntcse", tmp_path / "strict.yaml"]).summary["regulations"]
    assert [Decimal(law["owed"]) for law in laws.values()] == [0, Decimal("59.16")]
    assert [Decimal(law["pending_claims"]["otherwise"]["owed"]) for law in laws.values()] == [Decimal("59.16"), 0]


def test_spanish_headers_and_statuses_need_no_mapping(tmp_path):
    text = "Cód. Interrupción;Estado\nE1;FUNDADA\nE2;Infundada\nE3;En trámite\n"
    (tmp_path / "solicitudes.csv").write_text(text, encoding="cp1252")
    events = gridaudit.audit(SCENARIO | {"claims": str(tmp_path / "solicitudes.csv")}).tables["pe-ntcse/events"]
    assert events.sort("id")["claim"].to_list() == ["granted", "refused", "pending"]


def test_bad_claims_name_their_rows():
    rows = [("E1", "granted"), ("E9", "pending"), ("E1", "refused"), ("E3", "granted"), ("E3", "granted")]
    scenario = SCENARIO | {"claims": [{"event": event, "status": status} for event, status in rows]}
    with pytest.raises(gridaudit.InputError) as raised:
        gridaudit.audit(scenario)
    found = {problem.code: problem.rows for problem in raised.value.problems}
    assert found == {"claim_for_unknown_event": (2,), "claim_with_two_statuses": (1, 3)}
    skipping = gridaudit.audit(scenario, skip_bad_rows=True)
    assert skipping.summary["skipped_rows"] == 3
    assert skipping.tables["pe-ntcse/events"].drop_nulls("claim")["id"].to_list() == ["E3"]


def test_an_explanation_shows_the_claim():
    result = gridaudit.explain(claimed(E1="pending", E2="refused"), customer="c")
    assert result.tables["rows"].select("cause", "fate", "claim").rows() == [
        ("force_majeure", "excluded", "pending"),
        ("fault", "used", "refused"),
        ("fault", "used", None),
    ]
    assert "Force majeure is still claimed for E1" in result.describe()


@pytest.mark.parametrize(
    ("scenario", "formats", "is_written"),
    [(SCENARIO, "csv", False), (SCENARIO, "csv,html", True), (SCENARIO, "csv,xlsx", True), (claimed(), "csv", True)],
)
def test_when_the_events_are_written(tmp_path, scenario, formats, is_written):
    pickle.loads(pickle.dumps(gridaudit.audit(scenario))).write(tmp_path, formats)
    assert (tmp_path / "pe-ntcse" / "events.csv").exists() == is_written
