"""Hypothesis strategies for a year with a fixed inventory, under the laws of `fractions_law`.

Durations, powers and prices are round, so that values often fall exactly on a limit or a half cent. A failure shrinks
towards three points, three customers and one fault, which is long enough to be paid for under every law.
"""

from datetime import timedelta

from hypothesis import assume
from hypothesis import strategies as st

from gridaudit.model.audit_tables import CAUSES
from tests.support.audits import NEW_YEAR, YEAR

POINT = st.fixed_dictionaries(
    {
        "kva": st.sampled_from(["100", "37.5", "250"]),
        "pe_sector": st.sampled_from("1124"),
        "pe_service": st.sampled_from(["urban", "urban", "urban_rural", "rural"]),
        "co_group": st.sampled_from("1124"),
    }
)
CUSTOMER = st.fixed_dictionaries(
    {
        "voltage": st.sampled_from(["lv", "lv", "mv"]),
        "energy_kwh": st.sampled_from(["87840", "2196", "4392", "1234.5", "0.123456789012345"]),
        "billed_kw": st.sampled_from(["3.3", "4.6", "5.75"]),
        "price_per_kwh": st.sampled_from(["0.1", "0.15", "0.123457"]),
        "annual_bill": st.sampled_from(["900", "45.55", "12000"]),
    }
)
# Days from 1 January 2024. Rows crowd on the edges of the year and of its halves, where they also overlap.
DAYS = st.integers(0, 365) | st.sampled_from([0, 181, 182, 365, -1, -150, -300])
SECONDS = [21 * 3600, 3600, 7200, 18000, 34 * 3600, 35 * 3600, 3960, 1800, 360, 181, 180, 179, 61, 60, 0]
CAUSE = st.sampled_from([*["fault"] * 10, "maintenance", "expansion", *CAUSES])


def placed(number):
    """Any three points running lie on both feeders, in all the municipalities and in both Spanish zones."""
    return {
        "id": f"T{number}",
        "feeder": f"F{number % 2}",
        "province": "P",
        "municipality": f"M{number % 3}",
        "es_zone": "urban" if number % 3 < 2 else "semi_urban",
        "cl_zone": "urban" if number % 2 else "rural_1",
    }


@st.composite
def inventories(draw):
    """A scenario that lacks only its log. Every point has a customer."""
    points = [placed(number) | row for number, row in enumerate(draw(st.lists(POINT, min_size=3, max_size=5)))]
    customers = [
        {"id": f"c{number}", "point": f"T{number % len(points)}", **row}
        for number, row in enumerate(draw(st.lists(CUSTOMER, min_size=len(points), max_size=8)))
    ]
    inputs = {"rationing_cost": 375, "interruption_cost": 1500}
    return YEAR | {"history_from": "2023-01-01", "inputs": inputs, "points": points, "customers": customers}


@st.composite
def recurring_rows(draw, inventory, seconds):
    """An outage that may come back every few days, so that a few draws are enough to exceed a limit on the count."""
    kind = draw(st.sampled_from(["feeder", "point", "customer"]))
    ids = ["F0", "F1"] if kind == "feeder" else [row["id"] for row in inventory[f"{kind}s"]]
    row = {kind: draw(st.sampled_from(ids)), "cause": draw(CAUSE)}
    times = {"start": timedelta(), "end": timedelta(seconds=draw(seconds))}
    if row["cause"] in ("maintenance", "expansion") and (minutes := draw(st.sampled_from([None, 30, 60, 600]))):
        times["scheduled_end"] = timedelta(minutes=minutes)
    event, day, hour = draw(st.sampled_from("ABCDEFGH")), draw(DAYS), draw(st.integers(0, 11))
    rows = []
    for turn in range(draw(st.sampled_from([1, 1, 2, 7, 11, 27]))):
        start = NEW_YEAR + timedelta(days=day - 2 * turn, hours=hour)
        rows.append(row | {"event": f"{event}{turn:02}"} | {name: start + after for name, after in times.items()})
    return rows


@st.composite
def undated_scenarios(draw, shortest_seconds=0):
    inventory = draw(inventories())
    outages = recurring_rows(inventory, st.sampled_from([each for each in SECONDS if each >= shortest_seconds]))
    fewest = draw(st.sampled_from([1, 6, 10]))
    log = [row for rows in draw(st.lists(outages, min_size=fewest, max_size=12)) for row in rows]
    assume(any(row["end"] > row["start"] for row in log))  # a log with no durations is refused
    return inventory | {"interruptions": log}
