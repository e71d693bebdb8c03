"""How many of our transfers break a limit, by a power flow for every fault. Needs the extra `pandapower`."""

import importlib.util
import json
from pathlib import Path

from benchmarks.harness import Row, module, run_once

CASES = (("mv_oberrhein", 0.9), ("mv_oberrhein", 0.95), ("case33bw", 0.9))
AIM = "under 5%"


def run(scratch: Path) -> list[Row]:
    if not importlib.util.find_spec("pandapower"):
        return [Row("Transfers against a power flow", "skipped: pandapower is not installed")]
    rows = []
    for name, min_voltage in CASES:
        found = json.loads(run_once(module("benchmarks.transfers_check", scratch, name, str(min_voltage))).output)
        breaking = found["limited_breaking"] / found["limited"]
        feasible = found["unlimited"] - found["unlimited_breaking"]
        figures = (
            f"{found['limited_breaking']} of {found['limited']} ({breaking:.1%}) break a limit, against"
            f" {found['unlimited_breaking']} of {found['unlimited']} with unlimited ties; {found['given_up']} of"
            f" {feasible} feasible ones are cut short, giving up {found['given_up_load']:.1%} of the feasible load"
        )
        work = f"Transfers, {name} at {min_voltage} pu"
        broken, faults = found["restorations_breaking"], found["restorations"]
        rows.append(Row(work, figures, aim=AIM))
        rows.append(Row(f"{work}, all ties together", f"{broken} of {faults} faults ({broken / faults:.1%})", aim=AIM))
    return rows
