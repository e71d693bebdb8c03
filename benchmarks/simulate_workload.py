"""Made-up networks for the simulation benchmark."""

import random
from pathlib import Path


def like_rbts_bus_2(folder: Path) -> Path:
    """As many feeders, sections and points as RBTS bus 2, with fuses, switches and ties."""
    return _write(folder, [(4, 7), (2, 2), (4, 6), (4, 7)], 0)


def with_customers(folder: Path) -> Path:
    """A hundred feeders with 2,000 points and 100,000 customers, each of whom has its own consumption."""
    return _write(folder, [(10, 20)] * 100, 50)


def _write(folder: Path, feeders: list[tuple[int, int]], listed: int) -> Path:
    """Each feeder has so many trunk sections and points. `listed` customers of each point go in a table."""
    dice = random.Random(1)
    tables = {
        "sources": ["node", "S"],
        "sections": ["id,from,to,failure_rate,repair_h"],
        "devices": ["id,section,kind,switching_h"],
        "ties": ["id,from,to,switching_h"],
        "points": ["id,node,customers,average_kw" + ",pe_sector" * bool(listed)],
        **({"customers": ["id,point,voltage,energy_kwh"]} if listed else {}),
    }
    rate = 1.0 if listed else 0.045
    for feeder, (trunks, points) in enumerate(feeders):
        for trunk in range(trunks):
            name, above = f"{feeder}T{trunk}", f"{feeder}T{trunk - 1}" if trunk else "S"
            tables["sections"].append(f"{name},{above},{name},{rate},5")
            tables["devices"].append(f"D{name},{name},{'switch' if trunk else 'breaker'},1")
        for point in range(points):
            name = node = f"{feeder}L{point}"
            tables["sections"].append(f"{name},{feeder}T{point % trunks},{name},{rate},5")
            tables["devices"].append(f"D{name},{name},fuse,1")
            if points > 2:
                node = f"{name}X"
                tables["sections"].append(f"{node},{name},{node},0.015,10")
            tables["points"].append(f"{name},{node},{listed or dice.choice([1, 10, 200])},500" + ",1" * bool(listed))
            for customer in range(listed):
                tables["customers"].append(f"{name}-{customer},{name},lv,{dice.randint(300, 9000)}")
        if feeder % 2:
            tables["ties"].append(f"X{feeder},{feeder - 1}T{feeders[feeder - 1][0] - 1},{feeder}T{trunks - 1},1")
    folder.mkdir(parents=True)
    for name, lines in tables.items():
        (folder / f"{name}.csv").write_text("\n".join(lines) + "\n", encoding="utf-8")
    settings = ["format: 1", *(f"{name}: {name}.csv" for name in tables)]
    (folder / "scenario.yaml").write_text("\n".join(settings) + "\n", encoding="utf-8")
    return folder
