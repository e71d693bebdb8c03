"""A calibration as a result: the new sections, the scenario that holds them, and how well it fits the log."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import partial

import numpy as np
import polars as pl

from gridaudit.ledger.arrays import Floats, without_float_noise
from gridaudit.model.messages import Language
from gridaudit.model.table import Note
from gridaudit.network.calibration.rates import Calibration
from gridaudit.network.network import Network
from gridaudit.report.drawing.colours import Colouring
from gridaudit.report.drawing.figure import network_figure
from gridaudit.report.page import render
from gridaudit.report.predict import note_lines
from gridaudit.report.quality import quality_table
from gridaudit.report.result import Result, Views, make_result
from gridaudit.report.terminal import aligned

_INDICES = ("saifi", "saidi", "caidi")
_DECIMALS = dict.fromkeys(
    (*_INDICES, "log_saifi", "model_saifi", "log_saidi", "model_saidi", "failure_rate", "repair_h"), 3
)


@dataclass(frozen=True, eq=False)
class CalibrationReport:
    """`tables` has `sections`, `system` and `feeder`. `files` are those of the calibrated scenario."""

    name: str
    inputs: Mapping[str, str]
    network: Network
    coordinates: Floats | None
    calibration: Calibration
    weight: str
    shrink: float
    tables: Mapping[str, pl.DataFrame]
    files: Mapping[str, str | pl.DataFrame]
    notes: tuple[Note, ...]

    @property
    def faults(self) -> int:
        return sum(int(logged["faults"].sum()) for logged in (self.calibration.devices, self.calibration.points))


def calibrate_result(found: CalibrationReport) -> Result:
    calibration = found.calibration
    logged = {"device": _most_first(calibration.devices), "point": _most_first(calibration.points)}
    summary = {"period": calibration.period.label, "years": calibration.years, "faults": found.faults}
    return make_result(
        "calibrate",
        name=found.name,
        inputs=found.inputs,
        tables={**found.tables, **logged, "data-quality": quality_table(found.notes)},
        views=Views(
            lines=partial(_lines, found),
            page=partial(_page, found),
            files={f"scenario/{name}": content for name, content in found.files.items()},
        ),
        summary=summary | {"weight": found.weight, "shrink": found.shrink},
    )


def _most_first(logged: pl.DataFrame) -> pl.DataFrame:
    return without_float_noise(logged.sort("faults", "id", descending=[True, False]))


def _method(found: CalibrationReport, t: Language) -> str:
    return t(f"calibrate.{found.weight}") + (
        " "
        + t(
            "The scenario's own rates count as {n} more year of log.",
            "The scenario's own rates count as {n} more years of log.",
            n=found.shrink,
        )
        if found.shrink > 0
        else ""
    )


def _cautions(found: CalibrationReport, t: Language) -> Iterator[str]:
    calibration = found.calibration
    if any(note.kind == "skipped" for note in found.notes):
        yield t("Bad rows were skipped, so the rates may be too low.")
    has_length = found.network.topology.length_km != 0
    if not found.shrink and (quiet := int((calibration.estimated & has_length & (calibration.rate == 0)).sum())):
        yield t(
            "{n} section had no fault and has a rate of zero. A longer period, or --shrink, gives a likelier rate.",
            "{n} sections had no fault and have a rate of zero. A longer period, or --shrink, gives likelier rates.",
            n=quiet,
        )
    if calibration.points.height:
        yield t(
            "{n} point has faults of its own. They are in the folder scenario, but not in sections.csv.",
            "{n} points have faults of their own. They are in the folder scenario, but not in sections.csv.",
            n=calibration.points.height,
        )


def _system(found: CalibrationReport, t: Language) -> pl.DataFrame:
    return found.tables["system"].with_columns(pl.col("id").replace({k: t(f"calibrate.{k}") for k in ("log", "model")}))


def _lines(found: CalibrationReport, t: Language) -> Iterator[str]:
    yield t(
        "{name}: {n} fault in {period}",
        "{name}: {n} faults in {period}",
        name=found.name,
        n=found.faults,
        period=found.calibration.period.label,
    )
    yield _method(found, t)
    rows = [[name, *(t.number(value, 3) for value in values)] for name, *values in _system(found, t).iter_rows()]
    yield from aligned([["", *(t(f"predict.{index}") for index in _INDICES)], *rows])
    yield from _cautions(found, t)
    yield from note_lines(found.notes, t)
    yield t("sections.csv can replace the scenario's sections. The folder scenario is the whole calibrated scenario.")


def _page(found: CalibrationReport, t: Language) -> str:
    calibration, lengths = found.calibration, found.network.topology.length_km
    rate = np.where(calibration.estimated, calibration.rate, np.nan)
    colouring = Colouring(t("Faults a year and km"), rate / np.where(lengths > 0, lengths, np.nan))
    if np.isnan(lengths).any():
        colouring = Colouring(t("Faults a year"), rate)
    return render(
        "calibrate.html",
        t,
        name=found.name,
        inputs=found.inputs,
        calibration=calibration,
        faults=found.faults,
        method=_method(found, t),
        cautions=list(_cautions(found, t)),
        system=_system(found, t),
        feeders=found.tables["feeder"].sort("log_saidi", descending=True, nulls_last=True, maintain_order=True),
        devices=_most_first(calibration.devices),
        points=_most_first(calibration.points),
        decimals=_DECIMALS,
        drawing=network_figure(
            t, t("Where the faults are"), found.network, coordinates=found.coordinates, colouring=colouring
        ),
        quality=quality_table(found.notes),
    )
