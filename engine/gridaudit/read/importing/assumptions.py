"""What an imported model does not say, and what is put in its place."""

from typing import NamedTuple

import polars as pl

from gridaudit.model.messages import msg

Row = dict[str, float | str | None]
KM_IN = {"mi": 1.609344, "kft": 0.3048, "km": 1.0, "m": 1e-3, "ft": 3.048e-4, "in": 2.54e-5, "cm": 1e-5, "mm": 1e-6}

# A line gets OpenDSS's own defaults: 0.1 faults a year and kft, a fifth of them permanent, mended in 3 hours.
LINE_FAULTS_PER_KM = 0.1 / KM_IN["kft"]
TYPES: dict[str, dict[str, float | str]] = {
    **{kind: {"failure_rate_per_km": round(LINE_FAULTS_PER_KM / 5, 7), "repair_h": 3} for kind in ("line", "cable")},
    "transformer": {"failure_rate": 0.007, "repair_h": 10},
    "regulator": {"failure_rate": 0.007, "repair_h": 10},
    "link": {"failure_rate": 0, "repair_h": 3},
    **{kind: {"kind": kind, "switching_h": 1, "success_probability": 1} for kind in ("breaker", "recloser", "fuse")},
    "switch": {"kind": "switch", "switching_h": 1},
    "tie": {"switching_h": 1, "probability": 1},
}


# Why a value was assumed or an element left out, the gravest first.
REASONS = {
    "loop": msg("Closes a loop, so it was opened and made a tie"),
    "split_phases": msg("Brings other phases to a bus by a second route, so a fault on either route interrupts both"),
    "tie_phases": msg("No tie: it lacks phases that a transfer would need"),
    "unfed": msg("Left out: no source feeds it"),
    "no_supply": msg("Left out: a conductor that carries no supply"),
    "out_of_service": msg("Left out: disabled or open"),
    "idle_protection": msg("Left out: protection that is disabled, or on no closed section"),
    "bypassed": msg("Not counted on: the conductors beside it have no such device"),
    "not_redundant": msg("In parallel with no protection at both ends of each, so their faults add up"),
    "unsupported": msg("Left out: a kind of element that is not imported"),
    "generator": msg("Left out: generation, which may not carry an island"),
    "low_voltage": msg("Below the voltage limit before any transfer, which may not lower it further"),
    "overloaded": msg("Overloaded before any transfer, which may not load it further"),
    "load_flow": msg("Conditions of the power flow, with no generation and within the normal ratings"),
    "tie_capacity": msg("The mean load that a tie can take, by power flow"),
    "unlimited_tie": msg("A tie takes any load, since no power flow was run"),
    "spare_line": msg("A line that is out of service is a tie"),
    "length_unit": msg("A length with no unit"),
    "breaker": msg("A breaker was added at the feeder's head"),
    "feeder": msg("A feeder starts here"),
    "customers": msg("A load with no count of customers"),
    "average_kw": msg("The load's kW is taken as its yearly mean"),
    "mean_of_energy": msg("The mean load is that of the billed energy"),
    "mean_of_shape": msg("The mean load is that of the load's shape, or its stated share"),
    "shared_kva": msg("Loads on several buses share their transformer's kVA"),
    "kva": msg("The load's kVA is taken as installed power"),
    "type_line": msg("Line"),
    "type_cable": msg("Cable"),
    "type_transformer": msg("Transformer"),
    "type_regulator": msg("Regulator"),
    "type_link": msg("Section of a switch, reactor or capacitor"),
    "type_breaker": msg("Breaker"),
    "type_recloser": msg("Recloser"),
    "type_fuse": msg("Fuse"),
    "type_switch": msg("Switch"),
    "type_tie": msg("Tie"),
    "source": msg("The source never fails"),
    "not_stated": msg("Not stated in the model"),
    "opendss_default": msg("OpenDSS's default"),
    "line_code_rate": msg("The line code's failure rate is ignored, as OpenDSS ignores it"),
    "temporary": msg("Temporary faults are left out, as in OpenDSS's indices"),
    "open_bus": msg("A line to a dead end named BUS_open is a tie to that bus"),
    "named_switch": msg("A very short line named sw… is a switch"),
    "bank": msg("Single-phase units joined into one section"),
    "coordinates": msg("Coordinates from a file that the script does not load"),
    "degrees": msg("Coordinates are longitude and latitude"),
    "scale": msg("Metres per unit of the coordinates, from the lines' lengths"),
}


class ImportAssumption(NamedTuple):
    """`id` names an element or a row. `reason` is a key of REASONS."""

    id: str
    reason: str
    column: str = ""
    value: float | str | None = None


def assumptions_table(assumed: list[ImportAssumption]) -> pl.DataFrame:
    """The assumptions as text, in the order of REASONS, with the reason in English as `detail`."""
    rows = []
    for each in assumed:
        value = f"{each.value:g}" if isinstance(each.value, float | int) else each.value
        rows.append((each.id, each.reason, each.column or None, value, str(REASONS[each.reason])))
    table = pl.DataFrame(rows, schema=dict.fromkeys((*ImportAssumption._fields, "detail"), pl.String), orient="row")
    return table.sort(pl.col("reason").cast(pl.Enum(list(REASONS))), maintain_order=True)
