"""`python -m benchmarks.audit_check OURS (PEER_CSV | LOG_FOLDER)` fails unless our customers' figures are right."""

import sys
from datetime import datetime
from pathlib import Path

import polars as pl

from benchmarks.harness import require_equal


def against_peer(ours: Path, peer: Path) -> None:
    """Every customer gets the same cents, but for an amount on a half cent, which floats may round either way."""
    theirs = pl.scan_csv(peer, schema_overrides=dict.fromkeys(("n", "d", "e_factor", "ens_kwh"), pl.Float64))
    mine = pl.scan_csv(ours, infer_schema=False).select("id", mine=pl.col("compensation").cast(pl.Float64))
    gap = ((pl.col("mine") - pl.col("compensation")) * 100).round()
    on_half_cent = ((35 * pl.col("e_factor") * pl.col("ens_kwh")) % 1 - 0.5).abs() < 1e-6
    same = ((gap == 0) | ((gap == 1) & on_half_cent)).fill_null(False)
    wrong = theirs.join(mine, on="id", how="full").select((~same).sum()).collect().item()
    require_equal(f"customers whose compensation differs from {peer.name}", wrong, 0)


def against_log(ours: Path, folder: Path) -> None:
    """In each of the twelve windows, the customers' interruptions add up to what the log holds."""
    served = pl.read_csv(folder / "customers.csv").group_by("point").len()
    log = pl.read_csv(folder / "interruptions.csv", try_parse_dates=True).join(served, on="point")
    log = log.filter((pl.col("end") - pl.col("start")).dt.total_seconds() > 180, pl.col("cause") != "force_majeure")
    count = pl.col({"cl-ds327": "n", "co-creg015": "fiu"}[ours.parent.name])
    mine = pl.scan_csv(ours, infer_schema=False).group_by("period").agg(count.cast(pl.Float64).sum())
    counted = dict(mine.collect().iter_rows())
    for month in range(1, 13):
        after = datetime(2024 + month // 12, month % 12 + 1, 1)
        window = log.filter(pl.col("start").is_between(after.replace(year=after.year - 1), after, closed="left"))
        require_equal(f"interruptions to 2024-{month:02}", counted[f"2024-{month:02}"], window["len"].sum())


if __name__ == "__main__":
    result, reference = map(Path, sys.argv[1:])
    (against_log if reference.is_dir() else against_peer)(result, reference)
