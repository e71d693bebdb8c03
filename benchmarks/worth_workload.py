"""`python -m benchmarks.worth_workload FOLDER` adds claims to a made-up utility that `audit_workload` wrote there.

Two hundred further events each hit a whole feeder, and each has a claim, a third of them pending. `scenario.yaml` has
the longer log, and `claimed.yaml` the claims as well.
"""

import sys
from datetime import datetime, timedelta
from pathlib import Path

import numpy as np
import polars as pl

EVENTS = 200


def main(folder: Path) -> None:
    random = np.random.default_rng(13)
    feeders = pl.read_csv(folder / "points.csv")["feeder"].unique().sort()
    starts = [datetime(2024, 1, 1) + timedelta(minutes=int(each)) for each in random.integers(250_000, size=EVENTS)]
    events = pl.DataFrame(
        {
            "event": [f"K{number}" for number in range(EVENTS)],
            "feeder": feeders.gather(random.integers(len(feeders), size=EVENTS)),
            "start": [str(start) for start in starts],
            "end": [str(start + timedelta(minutes=int(random.integers(60, 900)))) for start in starts],
            "cause": "fault",
        }
    )
    log = pl.read_csv(folder / "interruptions.csv")
    pl.concat([log, events], how="diagonal").write_csv(folder / "interruptions.csv")
    claims = events.select("event", status=pl.Series(np.resize(["granted", "refused", "pending"], EVENTS)))
    claims.write_csv(folder / "claims.csv")
    (folder / "claimed.yaml").write_text("extends: scenario.yaml\nclaims: claims.csv\n", encoding="utf-8")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
