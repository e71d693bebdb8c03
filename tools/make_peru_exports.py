"""Write the made-up exports of scenarios/peru-exports, which the tutorial uses. The seed is fixed.

Run it from the top of the repository: python tools/make_peru_exports.py [FOLDER]
"""

import csv
import random
import sys
from datetime import datetime, timedelta
from pathlib import Path

SEED = 3
FIRST, DAYS = datetime(2024, 1, 1), 182
MONTHS = ("Ene", "Feb", "Mar", "Abr", "May", "Jun")
LATE_MONTH = 4  # its file is kept apart, so that the tutorial meets a hole in the log
SECTOR_OF_FEEDER = {"Centro": 1, "Puerto": 1, "Valle": 2}
POINTS_A_FEEDER, CUSTOMERS_A_POINT = 20, 5
CAUSES = {"Falla": 12, "Mantenimiento": 3, "Terceros": 2, "Poda": 2}
FEEDER_EVENTS = (
    ("Centro", datetime(2024, 1, 23, 19, 10), 95, "Falla"),
    ("Valle", datetime(2024, 2, 17, 16, 20), 680, "Falla"),  # the storm for which force majeure is claimed
    ("Puerto", datetime(2024, 3, 17, 8, 0), 360, "Mantenimiento"),
    ("Puerto", datetime(2024, 4, 14, 5, 45), 250, "Falla"),
    ("Valle", datetime(2024, 5, 26, 9, 0), 300, "Poda"),
)
Row = dict[str, object]
Event = tuple[datetime, int, str, str, str]  # start, minutes, cause, feeder, point


def make_points(draw: random.Random) -> list[Row]:
    return [
        {
            "SED": f"SED-{hundred}{number:02}",
            "Alimentador": feeder,
            "Potencia (kVA)": draw.choice((25, 50, 75, 100)),
            "Sector típico": sector,
        }
        for hundred, (feeder, sector) in enumerate(SECTOR_OF_FEEDER.items(), 1)
        for number in range(1, POINTS_A_FEEDER + 1)
    ]


def make_customers(draw: random.Random, points: list[Row]) -> list[Row]:
    customers: list[Row] = []
    for point in points:
        for _ in range(CUSTOMERS_A_POINT):
            number = len(customers) + 1
            tariff, usual_kwh = ("MT3", 9000) if number % 50 == 0 else ("BT5B", draw.randint(90, 900))
            readings = {f"kWh {month}-24": round(usual_kwh * draw.uniform(0.85, 1.15)) for month in MONTHS}
            names = {"Suministro": f"{40000 + number:07}", "Titular": f"Titular ficticio {number}"}
            customers.append({**names, "SED": point["SED"], "Tarifa": tariff, **readings})
    return customers


def make_events(draw: random.Random, points: list[Row]) -> list[Event]:
    events = [(start, minutes, cause, feeder, "") for feeder, start, minutes, cause in FEEDER_EVENTS]
    for day in range(DAYS):
        for _ in range(draw.choice((0, 1, 1, 1, 2))):
            point = draw.choice(points)
            start = FIRST + timedelta(days=day, minutes=draw.randrange(6 * 60, 20 * 60, 5))
            [cause] = draw.choices(list(CAUSES), list(CAUSES.values()))
            minutes = round(draw.lognormvariate(4.2, 0.7))
            events.append((start, minutes, cause, str(point["Alimentador"]), str(point["SED"])))
    return sorted(events)


def write(path: Path, rows: list[Row]) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    with path.open("w", encoding="utf-8-sig", newline="") as file:
        writer = csv.DictWriter(file, list(rows[0]), delimiter=";", lineterminator="\n")
        writer.writeheader()
        writer.writerows(rows)


def main(folder: Path) -> None:
    draw = random.Random(SEED)
    points = make_points(draw)
    write(folder / "datos/SED.csv", points)
    write(folder / "datos/Padron.csv", make_customers(draw, points))
    by_month: dict[int, list[Row]] = {}
    for number, (start, minutes, cause, feeder, point) in enumerate(make_events(draw, points), 1):
        row: Row = {
            "Evento": f"E{number:03}",
            "Alimentador": feeder,
            "SED": point,
            "Inicio": f"{start:%d/%m/%Y %H:%M}",
            "Fin": f"{start + timedelta(minutes=minutes):%d/%m/%Y %H:%M}",
            "Causa": cause,
        }
        by_month.setdefault(start.month, []).append(row)
    for month, rows in by_month.items():
        place = folder if month == LATE_MONTH else folder / "datos"
        write(place / f"Interrupciones_2024-{month:02}.csv", rows)


if __name__ == "__main__":
    main(Path(sys.argv[1] if len(sys.argv) > 1 else "scenarios/peru-exports"))
