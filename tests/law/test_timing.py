"""Rejoining, the local calendar and clock, and dates."""

import random
from datetime import UTC, date, datetime, timedelta
from zoneinfo import ZoneInfo

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import gridaudit
from tests.support.audits import YEAR, audited, outage, regulation, table
from tests.support.simulations import one_customer

ONE_CUSTOMER = YEAR | {"points": [{"id": "A", "feeder": "F"}], "customers": [{"id": "a", "point": "A"}]}
FEE = """parameters:
  fee:
    dated_by: interruption
    ref: r
    status: primary
    values: {2020-01-01: {value: {from 0: 1, over 2: 10}}, 2024-09-01: {value: {from 0: 100, over 5: 1000}}}
"""


def law(head="", **quantities):
    lines = "".join(f"      {name}: {formula}\n" for name, formula in quantities.items())
    return f"period: year\n{head}\nlevels:\n  customer:\n    quantities:\n{lines}"


def results(text, rows, **scenario):
    result = audited(ONE_CUSTOMER | {"interruptions": rows} | scenario, regulation(text)).regulations[0]
    return next(iter(table(result, "customer").values()))


def at(start, minutes, **more):
    return {"point": "A", "start": start, "duration_min": minutes, "cause": "fault"} | more


@pytest.mark.parametrize(
    ("rejoin", "expected"),
    [
        ("{under_minutes: 60}", (4, 9.5, 4.5)),
        ("{up_to_minutes: 60}", (3, 10.5, 7.5)),
        ("{up_to_minutes: 60, gap_counts: false}", (3, 9, 6)),
        ("{under_minutes: 60, across_causes: true}", (2, 10.5, 6)),
    ],
)
def test_a_short_return_of_supply_does_not_end_an_interruption(rejoin, expected):
    rows = [outage(0, 2, point="A"), outage(2.5, 2, customer="a"), outage(5.5, 2, feeder="F")]
    rows += [outage(8, 1, "third_party", point="A"), outage(9.5, 2, point="A")]
    row = results(law(f"rejoin: {rejoin}", n="count()", d="sum(hours)", longest="largest(hours)"), rows)
    assert (row["n"], row["d"], row["longest"]) == expected


def test_rejoining_comes_before_exclusions_and_each_regulation_has_its_own():
    rows = [at("2024-05-01 10:00", 2), at("2024-05-01 10:03", 2)]
    short = "left_out: {short: {when: minutes <= 3}}\n"
    laws = [regulation(law(short + head, n="count()")) for head in ("id: a\nrejoin: {under_minutes: 2}", "id: b")]
    joined, apart = audited(ONE_CUSTOMER | {"interruptions": rows}, *laws).regulations
    assert [table(each, "customer")["a", "2024"]["n"] for each in (joined, apart)] == [1, 0]
    assert {each.kind: each.rows for each in joined.dispositions} == {"used": 1, "merged": 1}


def test_a_gap_that_does_not_count_is_in_no_kind_of_hours_even_across_the_edge_of_a_period():
    rows = [at("2024-12-31 21:00", 60, scheduled_end="2024-12-31 21:30"), at("2024-12-31 23:30", 120)]
    head = "rejoin: {under_minutes: 120, gap_counts: false}\nsplit_at_period_edges: true"
    text = law(head, d="sum(hours)", band="sum(hours_between(21.5, 24))", parts="sum(scheduled_hours + overrun_hours)")
    row = results(text, [row | {"cause": "maintenance"} for row in rows])
    assert (row["d"], row["band"], row["parts"]) == (1.5, 1, 1.5)


@settings(max_examples=12)
@given(
    st.integers(0, 10**6),
    st.sampled_from(["Europe/Madrid", "America/Santiago", "Australia/Lord_Howe", "Asia/Kathmandu"]),
)
def test_the_calendar_and_the_clock_equal_a_count_minute_by_minute(seed, zone):
    """The rows lie around the days on which these zones change their clocks."""
    rng, spans = random.Random(seed), []
    for month, day in [(3, 30), (4, 6), (9, 7), (10, 5), (10, 26)]:
        start = datetime(2024, month, day, tzinfo=UTC) + timedelta(minutes=rng.randrange(1800))
        spans.append([(start + timedelta(minutes=n)).astimezone(ZoneInfo(zone)) for n in range(rng.randrange(1, 2200))])
    opens, closes = (rng.choice([0, 1.5, 2, 2.5, 3, 18, 23, 23.5, 24]) for _ in range(2))

    def is_in_band(time):
        hour = time.hour + time.minute / 60
        return opens <= hour < closes if opens <= closes else hour >= opens or hour < closes

    text = law(
        band=f"60 * sum(hours_between({opens}, {closes}))",
        when="sum(ordinal * (10000 * start_month + 100 * start_weekday + start_hour))",
    )
    row = results(text, [at(span[0].isoformat(), len(span)) for span in reversed(spans)], timezone=zone)
    assert row["band"] == pytest.approx(sum(is_in_band(time) for span in spans for time in span))
    starts = enumerate((span[0] for span in spans), 1)
    assert row["when"] == sum(n * (10000 * t.month + 100 * t.isoweekday() + t.hour) for n, t in starts)


def test_the_order_is_among_those_that_count_in_the_window():
    rows = [outage(-48, 9, point="A"), outage(0, 1, point="A"), outage(5, 0.01, point="A")]
    rows += [outage(10, 2, "maintenance", point="A"), outage(30, 4, point="A"), outage(40, 8, point="A")]
    text = law(
        "left_out: {short: {when: minutes < 3}}",
        third="sum(hours, where=ordinal == 3 and cause == 'fault')",
        third_fault="{formula: 'sum(hours, where=ordinal == 3)', where: cause == \"fault\"}",
        from_third="{formula: sum(hours), where: ordinal >= 3}",
        by_day="sum(largest(ordinal), over=day)",
    )
    row = results(text, rows, history_from="2023-01-01")
    assert (row["third"], row["third_fault"], row["from_third"], row["by_day"]) == (4, 8, 12, 2 + 4)


def test_a_figure_is_that_of_the_local_day_on_which_each_interruption_began():
    rows = [at("2024-08-31 23:30", 180), at("2024-09-01 04:00", 180), at("2024-10-01 00:00", 360)]
    text = law(FEE, each="sum(fee[hours])", days="sum(fee[sum(hours)], over=day)", last="fee[3]")
    row = results(text, rows, timezone="America/Lima")
    assert (row["each"], row["days"], row["last"]) == (10 + 100 + 1000, 1110, 100)
    assert results(text + "in_force: {never: true}", rows)["each"] == 100 + 100 + 1000
    assert results(text.replace("2020-01-01", "2024-08-31"), rows)["each"] == 1110
    assert "a figure for fee" in results(text.replace("2020-01-01", "2024-09-02"), rows)["needs"]


def test_dates_of_customers_inputs_and_parameters_compare_and_subtract():
    head = """attributes: {signed: {of: customer, type: date}, lost: {type: date}}
inputs: {reviewed: {type: date}}
parameters: {reform: {value: 2024-03-01, ref: r, status: primary}}"""
    text = law(
        head,
        age="reviewed - signed",
        due="signed + 30",
        later="count(where=start_date >= reform and end_date > '2024-03-01')",
        unknown="reviewed - lost",
    )
    customers = [{"id": "a", "point": "A", "signed": "2024-02-01"}]
    rows = [at("2024-02-29 23:00", 120), at("2024-03-01 23:00", 120)]
    row = results(text, rows, customers=customers, inputs={"reviewed": "2024-03-01"})
    assert (row["age"], row["due"], row["later"], row["unknown"]) == (29, date(2024, 3, 2), 1, None)


@pytest.mark.parametrize(
    "head",
    [
        "parameters: {ordinal: {value: 7, ref: r, status: primary}}",
        "definitions: {ordinal: 7}",
        "inputs: {ordinal: {default: 7}}",
        "attributes: {ordinal: {of: interruption, otherwise: 7}}",
        "attributes: {ordinal: {of: customer, otherwise: 7}}",
        "",
    ],
)
@pytest.mark.parametrize("name", ["ordinal", "start_month", "start_date"])
def test_a_regulation_that_has_one_of_the_names_means_its_own(head, name):
    text = law(head, x="sum(ordinal)", **({} if head else {"ordinal": "7"})).replace("ordinal", name)
    assert results(text, [at("2024-02-01 10:00", 60), at("2024-03-01 10:00", 60)])["x"] == 14


def test_a_quantity_may_be_named_after_the_built_in_that_it_reads():
    assert results(law(start_hour="largest(start_hour)"), [at("2024-02-01 10:00", 60)])["start_hour"] == 10


def test_a_prediction_has_no_dates_and_a_simulation_has(tmp_path):
    formulas = {
        "summer": "count(where=6 <= start_month <= 8)",
        "evening": "sum(hours_between(18, 24))",
        "later": "count(where=ordinal > 1)",
        "fees": "sum(fee[hours])",
        "plain": "count()",
    }
    path = tmp_path / "law.yaml"
    quantities = {name: f"{{formula: '{formula}', limit: 99}}" for name, formula in formulas.items()}
    path.write_text(law(FEE + "rejoin: {under_minutes: 1}", **quantities))
    scenario = one_customer(20, 1, regulations=[str(path)], period="2024")
    expected = gridaudit.predict(scenario, regulations=path).tables["law/limits"]
    assert expected.drop_nulls("expected")["rule"].to_list() == ["plain"]
    row = gridaudit.simulate(scenario, years=400).tables["law/customer"].row(0, named=True)
    means = {"summer": 20 * 92 / 366, "evening": 5, "later": 19, "fees": 20 * (244 + 100 * 122) / 366}
    assert {name: row[name] for name in means} == pytest.approx(means, rel=0.08)
