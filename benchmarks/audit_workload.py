"""`python -m benchmarks.audit_workload FORM CUSTOMERS FOLDER` writes a seeded, made-up utility.

Twenty customers a point and a hundred points a feeder. No two rows of a point overlap, as the peers could not merge
them. FORM is `clean` (half a year, a log row for every two customers), `spanish` (the same data as a Spanish Excel
saves it), `exports` (the same again, with the customers and the log each in twelve files and with a join), `rolling`
(two years, a log row a customer, under Chile's rule) or `colombia` (the same under Colombia's).
"""

import sys
from datetime import datetime
from pathlib import Path

import numpy as np
import polars as pl

CAUSE_SHARES = {"fault": 0.75, "maintenance": 0.12, "expansion": 0.08, "force_majeure": 0.05}
SPANISH = {
    "points": {"id": "SED", "feeder": "Alimentador"},
    "customers": {"id": "Suministro", "point": "SED", "voltage": "Tensión", "energy_kwh": "Energía kWh"},
    "interruptions": {"event": "Evento", "point": "SED", "start": "Inicio", "end": "Fin", "cause": "Causa"},
}
SPANISH_VALUES = {
    "voltage": {"lv": "BT", "mv": "MT"},
    "cause": dict(zip(CAUSE_SHARES, ("Falla", "Mantenimiento", "Expansión", "Fuerza mayor"), strict=True)),
}
HALF_YEAR = "period: 2024-H1\nregulations: [pe-ntcse]\n"
ROLLING = "period: 2024\nhistory_from: 2022-01-01\nregulations: [cl-ds327]\ninputs: {rationing_cost: 400}\n"
COLOMBIA = """period: 2024
history_from: 2023-01-01
regulations: [co-creg015]
inputs: {diug: 10, fiug: 10, distribution_charge: 250}
"""
TWO_YEARS = {"rolling": ROLLING, "colombia": COLOMBIA}
EXPORTS = """customers: {file: customers_*.csv, join: {file: points.csv, by: {point: id}}}
interruptions: {file: hits_*.csv, join: {file: events_*.csv, by: event}}
"""
PARTS = 12
DAY_S = 86_400


def named(prefix: str, numbers: np.ndarray) -> pl.Expr:
    return pl.format(prefix + "{}", pl.Series(numbers))


def drawn(random: np.random.Generator, shares: dict[str, float], size: int) -> pl.Series:
    return pl.Series(list(shares)).gather(random.choice(len(shares), size, p=list(shares.values())))


def utility(size: int, rolling: bool) -> dict[str, pl.DataFrame]:
    random = np.random.default_rng(2024)
    points = np.arange(size // 20)
    began, days, rows = (datetime(2023, 1, 1), 730, size) if rolling else (datetime(2024, 1, 1), 180, size // 2)
    # A point has at most one row in any two days: it starts on the first, and lasts under a day.
    point, turn = np.divmod(random.choice(len(points) * (days // 2), rows, replace=False), days // 2)
    start_s = 2 * DAY_S * turn + random.integers(DAY_S, size=rows)
    end_s = start_s + np.clip(random.lognormal(7.4, 1.2, rows), 10, 80_000).astype(np.int64)
    zone = {"cl_zone": pl.lit("urban")} if rolling else {"pe_sector": 1}
    return {
        "points": pl.select(id=named("T", points), feeder=named("F", points // 100), kva=160, **zone),
        "customers": pl.select(
            id=named("C", np.arange(size)),
            point=named("T", random.integers(len(points), size=size)),
            voltage=drawn(random, {"lv": 0.99, "mv": 0.01}, size),
            energy_kwh=pl.Series(np.round(random.lognormal(6.5, 0.8, size), 1)),
        ),
        "interruptions": pl.select(
            event=named("E", np.arange(rows)),
            point=named("T", point),
            start=pl.lit(began) + pl.duration(seconds=pl.Series(start_s)),
            end=pl.lit(began) + pl.duration(seconds=pl.Series(end_s)),
            cause=drawn(random, CAUSE_SHARES, rows),
        ),
    }


def save_as_spanish_excel(table: pl.DataFrame, name: str, path: Path) -> None:
    """Windows-1252, semicolons, decimal commas, day-first dates, and Spanish headers and codes."""
    codes = [pl.col(column).replace(words) for column, words in SPANISH_VALUES.items() if column in table]
    text = (
        table.with_columns(codes)
        .rename(SPANISH[name])
        .write_csv(separator=";", decimal_comma=True, datetime_format="%d/%m/%Y %H:%M:%S", line_terminator="\r\n")
    )
    path.write_bytes(text.encode("cp1252"))


def save_as_exports(tables: dict[str, pl.DataFrame], folder: Path) -> None:
    """The points are joined to the customers, and the start and cause of each event to the points that it hit."""
    log = tables["interruptions"]
    tables["points"].write_csv(folder / "points.csv")
    split = {
        "customers": tables["customers"],
        "events": log.select("event", "start", "cause"),
        "hits": log.select("event", "point", "end"),
    }
    for name, table in split.items():
        for number, part in enumerate(table.iter_slices(-(-table.height // PARTS)), 1):
            part.write_csv(folder / f"{name}_{number}.csv", datetime_format="%Y-%m-%d %H:%M:%S")


def main(form: str, size: int, folder: Path) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    settings = "format: 1\nname: Made-up benchmark\ntimezone: America/Lima\n"
    settings += TWO_YEARS.get(form, HALF_YEAR)
    tables = utility(size, form in TWO_YEARS)
    if form == "exports":
        save_as_exports(tables, folder)
        settings, tables = settings + EXPORTS, {}
    for name, table in tables.items():
        settings += f"{name}: {name}.csv\n"
        if form == "spanish":
            save_as_spanish_excel(table, name, folder / f"{name}.csv")
        else:
            table.write_csv(folder / f"{name}.csv", datetime_format="%Y-%m-%d %H:%M:%S")
    (folder / "scenario.yaml").write_text(settings, encoding="utf-8")


if __name__ == "__main__":
    main(sys.argv[1], int(sys.argv[2]), Path(sys.argv[3]))
