"""Hypothesis strategies for a year with a changing inventory. The times of the log are UTC."""

from datetime import UTC, date, datetime, time, timedelta
from itertools import pairwise
from zoneinfo import ZoneInfo

from hypothesis import strategies as st

DAY = timedelta(days=1)
# The edges of months and periods, and the days on which the clocks of Madrid and Santiago change.
EDGES = ["2023-12-01", "2024-01-01", "2024-03-31", "2024-04-07", "2024-07-01", "2024-09-08", "2024-10-27", "2025-01-01"]
DAYS = st.sampled_from([date.fromisoformat(day) for day in EDGES]) | st.dates(date(2023, 6, 1), date(2025, 1, 20))
POINTS = ["T0", "T1", "T2"]
POINT = {
    "feeder": st.sampled_from(["F0", "F1"]),
    "kva": st.sampled_from(["37.5", "100", "250"]),
    "pe_sector": st.sampled_from("12"),
    "municipality": st.sampled_from(["M0", "M1"]),
    "average_kw": st.sampled_from([None, None, "12.5"]),
}
CUSTOMER = {
    "point": st.sampled_from(POINTS),
    "voltage": st.sampled_from(["lv", "mv", "hv"]),
    "energy_kwh": st.sampled_from(["2196", "1234.5", "87840"]),
    "billed_kw": st.sampled_from(["3.3", "5.75"]),
}
SAME_FOR_POINTS = {"province": "P", "es_zone": "urban", "cl_zone": "urban"}
SAME_FOR_CUSTOMERS = {"price_per_kwh": "0.15", "annual_bill": "900"}


def midnight(day, zone):
    return datetime.combine(day, time(), ZoneInfo(zone)).astimezone(UTC).replace(tzinfo=None)


@st.composite
def rows_of_id(draw, name, columns):
    """The rows that some dates cut all time into, less some."""
    edges = [None, *sorted(draw(st.sets(DAYS, max_size=2))), None]
    rows = [
        {"id": name, "since": since, "until": after and after - DAY, **draw(st.fixed_dictionaries(columns))}
        for since, after in pairwise(edges)
    ]
    return [row for row in rows if len(rows) == 1 or draw(st.integers(0, 3)) < 3] or rows[-1:]


@st.composite
def log_rows(draw, zone, changes, customers, feeders):
    """Rows that start within hours of a change, as often as not, so that some run across it."""
    day = draw(st.sampled_from(changes) | DAYS if changes else DAYS)
    start = midnight(day, zone) + timedelta(hours=draw(st.sampled_from([-5, -1, 0, 1, 9])))
    places = {"point": POINTS, "feeder": feeders, "customer": customers}
    kind = draw(st.sampled_from(["feeder", "point", "point", "customer"]))
    return {
        "event": draw(st.sampled_from("ABCDEFGH")),
        kind: draw(st.sampled_from(places[kind])),
        "start": start,
        "end": start + timedelta(minutes=draw(st.sampled_from([420, 120, 3, 720, 1500]))),
        "cause": draw(st.sampled_from(["fault", "fault", "fault", "maintenance", "force_majeure"])),
    }


@st.composite
def dated_scenarios(draw):
    zone = draw(st.sampled_from(["Europe/Madrid", "America/Santiago", "America/Lima"]))
    points = [row | SAME_FOR_POINTS for name in POINTS for row in draw(rows_of_id(name, POINT))]
    names = [f"c{number}" for number in range(5)]
    customers = [row | SAME_FOR_CUSTOMERS for name in names for row in draw(rows_of_id(name, CUSTOMER))]
    if draw(st.booleans()):
        customers[0] |= {"previous_point": draw(st.sampled_from(POINTS)), "moved_on": draw(DAYS)}
    changes = [row[name] for row in points + customers for name in ("since", "moved_on") if row.get(name)]
    feeders = sorted({row["feeder"] for row in points})
    scenario = {
        "timezone": zone,
        "period": "2024",
        "history_from": "2023-01-01",
        "quiet": [{"from": "2023-01-01", "to": "2024-12-31"}],
        "inputs": {"rationing_cost": 375},
        "points": points,
        "customers": customers,
        "interruptions": draw(st.lists(log_rows(zone, changes, names, feeders), min_size=8, max_size=20)),
    }
    if metered := draw(st.sets(st.sampled_from(names), max_size=2)):
        scenario["readings"] = [
            {"customer": name, "month": f"{year}-{month:02}", "energy_kwh": str(100 + 7 * month)}
            for name in sorted(metered)
            for year in (2023, 2024)
            for month in range(1, 13)
        ]
    return scenario


def as_written(scenario):
    """With the times marked as UTC, and without empty cells."""
    log = [row | {"start": f"{row['start']}Z", "end": f"{row['end']}Z"} for row in scenario["interruptions"]]
    tables = {
        name: [{key: cell for key, cell in row.items() if cell is not None} for row in scenario[name]]
        for name in ("points", "customers")
    }
    return scenario | tables | {"interruptions": log}
