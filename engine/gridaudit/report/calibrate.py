"""A calibration as a result: the new sections, the scenario that holds them, and how well it fits the log."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np
import polars as pl

from gridaudit.ledger.arrays import Floats, without_float_noise
from gridaudit.model.messages import Language, Message, Option, joined, msg
from gridaudit.model.network_tables import SECTIONS
from gridaudit.model.table import Note
from gridaudit.network.calibration.rates import Calibration
from gridaudit.network.network import Network
from gridaudit.report.drawing.colours import Colouring
from gridaudit.report.drawing.figure import network_figure
from gridaudit.report.index_titles import INDEX_TITLES
from gridaudit.report.page import render
from gridaudit.report.predict import note_lines
from gridaudit.report.quality import QUALITY_SHEET, quality_lines, quality_sheet, quality_table
from gridaudit.report.result import Result, Views, make_result
from gridaudit.report.sheets import Cell, HeadingRow, titled
from gridaudit.report.terminal import aligned

_INDICES = ("saifi", "saidi", "caidi")
_DECIMALS = dict.fromkeys(
    (*_INDICES, "log_saifi", "model_saifi", "log_saidi", "model_saidi", "failure_rate", "repair_h"), 3
)


_HEADINGS = {
    **INDEX_TITLES,
    "customers": msg("Customers"),
    "faults": msg("Faults"),
    "log_saifi": msg("SAIFI, log"),
    "model_saifi": msg("SAIFI, model"),
    "log_saidi": msg("SAIDI (h), log"),
    "model_saidi": msg("SAIDI (h), model"),
    "failure_rate": msg("Faults a year"),
    "repair_h": msg("Mean duration (h)"),
    "sections": msg("Sections"),
}
_SOURCES = {"log": msg("Log"), "model": msg("Model")}
_WEIGHTS = {
    "length": msg("Each device's faults are shared by length among the sections that it protects."),
    "length-over-area": msg(
        "Each device's faults are shared by length over conductor area among the sections that it protects."
    ),
}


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


def calibrate_result(report: CalibrationReport) -> Result:
    calibration = report.calibration
    logged = {"device": _most_first(calibration.devices), "point": _most_first(calibration.points)}
    summary = {"period": calibration.period.label, "years": calibration.years, "faults": calibration.faults}
    return make_result(
        "calibrate",
        name=report.name,
        inputs=report.inputs,
        tables={**report.tables, **logged, "data-quality": quality_table(report.notes)},
        views=Views(
            lines=partial(_lines, report),
            page=partial(_page, report),
            sheets=partial(_sheets, report),
            figures=partial(_figures, report),
            files={f"scenario/{name}": content for name, content in report.files.items()},
        ),
        summary=summary | {"weight": report.weight, "shrink": report.shrink},
    )


def _most_first(logged: pl.DataFrame) -> pl.DataFrame:
    return without_float_noise(logged.sort("faults", "id", descending=[True, False]))


def _method(report: CalibrationReport) -> Message:
    if not report.shrink:
        return _WEIGHTS[report.weight]
    prior = msg(
        "The scenario's own rates count as {n} more year of log.",
        "The scenario's own rates count as {n} more years of log.",
        n=report.shrink,
    )
    return joined([_WEIGHTS[report.weight], prior])


def _cautions(report: CalibrationReport, t: Language) -> Iterator[str]:
    calibration = report.calibration
    if any(note.kind == "skipped" for note in report.notes):
        yield t("Bad rows were skipped, so the rates may be too low.")
    without_faults = calibration.zero_rate_sections(report.network.topology.length_km)
    if without_faults and not report.shrink:
        yield t(
            "{n} section had no fault and has a rate of zero. A longer period, or {shrink}, gives a likelier rate.",
            "{n} sections had no fault and have a rate of zero. A longer period, or {shrink}, gives likelier rates.",
            n=without_faults,
            shrink=Option("--shrink", "`shrink`"),
        )
    if calibration.points.height:
        yield t(
            "{n} point has faults of its own. They are in the folder scenario, but not in sections.csv.",
            "{n} points have faults of their own. They are in the folder scenario, but not in sections.csv.",
            n=calibration.points.height,
        )


def _system(report: CalibrationReport, t: Language) -> pl.DataFrame:
    return report.tables["system"].with_columns(
        pl.col("id").replace({key: t(title) for key, title in _SOURCES.items()})
    )


def _lines(report: CalibrationReport, t: Language) -> Iterator[str]:
    yield t(
        "{name}: {n} fault in {period}",
        "{name}: {n} faults in {period}",
        name=report.name,
        n=report.calibration.faults,
        period=report.calibration.period.label,
    )
    yield t(_method(report))
    rows = [[name, *(t.number(value, 3) for value in values)] for name, *values in _system(report, t).iter_rows()]
    yield from aligned([["", *(t(INDEX_TITLES[index]) for index in _INDICES)], *rows])
    yield from _cautions(report, t)
    yield from note_lines(report.notes, t)
    yield t("sections.csv can replace the scenario's sections. The folder scenario is the whole calibrated scenario.")


def _figures(report: CalibrationReport, t: Language) -> Iterator[Sequence[Cell]]:
    calibration = report.calibration
    yield [report.name]
    yield [t("Failure rates from the log")]
    yield [t(_method(report))]
    yield from ([caution] for caution in _cautions(report, t))
    yield []
    yield [t("Period"), calibration.period.label]
    yield [t("Years"), calibration.years]
    yield [t("Faults"), calibration.faults]
    yield []
    yield HeadingRow([t("The model beside the log"), *(t(INDEX_TITLES[index]) for index in _INDICES)])
    yield from _system(report, t).iter_rows()


def _sheets(report: CalibrationReport, t: Language) -> dict[str, pl.DataFrame]:
    tables, calibration = report.tables, report.calibration
    devices, points = _most_first(calibration.devices), _most_first(calibration.points)
    section_headings = {column.name: column.title for column in SECTIONS.columns}
    return {
        t("Sections"): titled(tables["sections"], t, section_headings | {"id": msg("Section")}),
        t("System"): titled(_system(report, t), t, _HEADINGS | {"id": msg("According to")}),
        t("Feeders"): titled(tables["feeder"], t, _HEADINGS | {"id": msg("Feeder")}),
        t("Faults by device"): titled(devices, t, _HEADINGS | {"id": msg("Device or feeder")}),
        t("Faults of single points"): titled(points, t, _HEADINGS | {"id": msg("Point")}),
        t(QUALITY_SHEET): quality_sheet(report.notes, t),
    }


def _page(report: CalibrationReport, t: Language) -> str:
    calibration, lengths = report.calibration, report.network.topology.length_km
    rate = np.where(calibration.estimated, calibration.rate, np.nan)
    colouring = Colouring(t("Faults a year and km"), rate / np.where(lengths > 0, lengths, np.nan))
    if np.isnan(lengths).any():
        colouring = Colouring(t("Faults a year"), rate)
    return render(
        "calibrate.html",
        t,
        name=report.name,
        inputs=report.inputs,
        calibration=calibration,
        headings=_HEADINGS,
        method=t(_method(report)),
        cautions=list(_cautions(report, t)),
        system=_system(report, t),
        feeders=report.tables["feeder"].sort("log_saidi", descending=True, nulls_last=True, maintain_order=True),
        devices=_most_first(calibration.devices),
        points=_most_first(calibration.points),
        decimals=_DECIMALS,
        drawing=network_figure(
            t, t("Where the faults are"), report.network, coordinates=report.coordinates, colouring=colouring
        ),
        quality=quality_lines(report.notes, t),
    )
