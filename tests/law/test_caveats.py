import pytest

from gridaudit import InputError
from tests.support.audits import YEAR, audited, outage, regulation, table

LAW = """
period: half-year
attributes: {storm: {of: interruption, type: boolean, otherwise: false}}
left_out: {stormy: {when: storm}}
levels:
  point: {quantities: {hours: sum(hours)}}
caveats:
  long_row: {when: hours > 24, text: Check the end., ref: Art. 2}
  many_hours: {level: point, when: hours > 5, text: Many hours.}
"""
POINTS = [{"id": f"P{number}"} for number in range(8)]


def caveats(*rows):
    result = audited(YEAR | {"points": POINTS, "interruptions": list(rows)}, regulation(LAW)).regulations[0]
    return {caveat.code: str(caveat.text) for caveat in result.caveats}


def test_a_caveat_names_the_events_that_count_and_each_entity_once():
    rows = [
        outage(0, 25, point="P1", event="E1"),
        outage(5000, 6, point="P1", event="E2"),
        outage(0, 30, point="P2", event="E3", storm=True),
    ]
    assert caveats(*rows) == {
        "long_row": "Check the end. (Art. 2) Events: E1.",
        "many_hours": "Many hours. It concerns: P1.",
    }


def test_a_caveat_names_the_first_few_and_is_silent_where_nothing_meets_it():
    assert caveats(outage(0, 5, point="P1")) == {}
    text = caveats(*(outage(0, 6, point=point["id"]) for point in POINTS))["many_hours"]
    assert text.endswith("P0, P1, P2, P3, P4 and 3 others.")


def test_a_row_that_loses_its_mark_in_a_merge_is_named():
    assert list(caveats(outage(0, 1, point="P1", storm=True), outage(1, 1, point="P1"))) == ["merged_rows_differ"]
    assert caveats(outage(0, 1, point="P1", storm=False), outage(1, 1, point="P1")) == {}


def test_a_caveat_of_an_unknown_level_is_refused():
    with pytest.raises(InputError, match="there is no level pont"):
        regulation(LAW.replace("level: point", "level: pont"))


def test_windows_start_no_sooner_than_the_day_from_which_interruptions_count():
    law = regulation(
        "{period: month, window: 12 months, counts_from: 2024-02-01,"
        " levels: {point: {quantities: {hours: {formula: sum(hours), limit: 3}}}}}"
    )
    rows = [outage(0, 9, point="P1"), outage(1000, 2, point="P1")]
    found = table(audited(YEAR | {"points": POINTS, "interruptions": rows}, law).regulations[0], "point")
    assert found["P1", "2024-01"]["hours"] == 9
    assert [found["P1", "2024-03"][column] for column in ("hours", "partial", "verdict")] == [2, False, "compliant"]


def test_spain_names_the_events_that_a_gap_of_over_ten_minutes_parts():
    rows = [
        outage(0, 1, point="P1", event="parted"),
        outage(1 + 11 / 60, 1, point="P2", event="parted"),
        outage(10, 1, point="P1", event="whole"),
        outage(11 + 10 / 60, 1, point="P1", event="whole"),
        outage(20, 1, "maintenance", point="P1", event="planned"),
        outage(40, 1, "maintenance", point="P1", event="planned"),
    ]
    found = audited(YEAR | {"points": POINTS, "interruptions": rows}, "es-rd1955").regulations[0].caveats
    assert [(caveat.code, caveat.text.endswith("Events: parted.")) for caveat in found] == [("parted_event", True)]


@pytest.mark.parametrize(
    "formula", ["count(longest_gap=10)", "distinct(day, longest_gap=10)", "distinct(event, longest_gap=minutes)"]
)
def test_a_longest_gap_is_one_figure_and_parts_only_events(formula):
    with pytest.raises(InputError, match="longest_gap is one figure"):
        regulation(f"period: year\nlevels:\n  point:\n    quantities:\n      n: {formula}\n")
