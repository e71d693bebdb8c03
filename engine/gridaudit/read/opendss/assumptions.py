"""What an OpenDSS model does not say, and what is put in its place."""

from typing import NamedTuple

KM_IN = {"mi": 1.609344, "kft": 0.3048, "km": 1.0, "m": 1e-3, "ft": 3.048e-4, "in": 2.54e-5, "cm": 1e-5, "mm": 1e-6}

# A line gets OpenDSS's own defaults: 0.1 faults a year and kft, a fifth of them permanent, mended in 3 hours.
LINE_FAULTS_PER_KM = 0.1 / KM_IN["kft"]
TYPES: dict[str, dict[str, float | str]] = {
    "line": {"failure_rate_per_km": round(LINE_FAULTS_PER_KM / 5, 7), "repair_h": 3},
    "transformer": {"failure_rate": 0.007, "repair_h": 10},
    "regulator": {"failure_rate": 0.007, "repair_h": 10},
    "link": {"failure_rate": 0, "repair_h": 3},
    **{kind: {"kind": kind, "switching_h": 1, "success_probability": 1} for kind in ("breaker", "recloser", "fuse")},
    "switch": {"kind": "switch", "switching_h": 1},
    "tie": {"switching_h": 1, "probability": 1},
}


class ImportAssumption(NamedTuple):
    """`id` names an element or a row. `reason` is a key of the import's translations."""

    id: str
    reason: str
    column: str = ""
    value: float | str | None = None
