"""An imported scenario as a result, with all that was assumed."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import partial

import polars as pl

from gridaudit.ledger.arrays import Floats
from gridaudit.model.messages import Language, joined, msg
from gridaudit.model.titles import COLUMNS
from gridaudit.network.network import Network
from gridaudit.read.importing.assumptions import REASONS
from gridaudit.read.importing.tables import ImportedScenario
from gridaudit.report.drawing.figure import network_figure
from gridaudit.report.page import render
from gridaudit.report.predict import note_lines
from gridaudit.report.quality import QUALITY_SHEET, quality_lines, quality_sheet
from gridaudit.report.result import Result, Views, make_result
from gridaudit.report.sheets import Cell, HeadingRow, titled
from gridaudit.report.terminal import aligned

_CAUTION = msg(
    "A prediction is only as good as these assumptions. Put your own values in scenario.yaml and its tables."
)
# What an assumed value is of. OpenDSS's own properties, such as FaultRate, keep their names.
_PROPERTIES = {
    **COLUMNS,
    "length_km": msg("Unit"),
    "id": msg("Section"),
    "x, y": msg("Scale"),
    "load_scale": msg("Multiple of the model's load"),
    "min_voltage": msg("Lowest voltage (pu)"),
    "voltage_pu": msg("Voltage (pu)"),
    "loading": msg("Share of the rating"),
}
_HOLD_NAMES = ("id", "section", "to")


@dataclass(frozen=True, eq=False)
class ImportReport:
    """`read` is the size of the model that was read, and `network` what its scenario gives."""

    tool: str
    name: str
    inputs: Mapping[str, str]
    read: Mapping[str, float]
    scenario: ImportedScenario
    network: Network
    coordinates: Floats | None

    @property
    def written(self) -> dict[str, int]:
        network = self.network
        return {
            "sections": network.topology.sections.frame.height,
            "devices": network.devices.height,
            "ties": network.ties.height,
            "points": network.points.height,
        }


@dataclass(frozen=True)
class _AssumptionLine:
    """One reason in the reader's words, the values that all its elements share, and the ids of those elements."""

    reason: str
    values: str
    ids: list[str]


def import_result(report: ImportReport) -> Result:
    assumptions = report.scenario.assumptions
    return make_result(
        f"import {report.tool.lower()}",
        name=report.name,
        inputs=report.inputs,
        tables={"assumptions": assumptions},
        views=Views(
            lines=partial(_lines, report),
            page=partial(_page, report),
            sheets=partial(_sheets, report),
            figures=partial(_figures, report),
            files={**report.scenario.files, "assumptions.csv": assumptions},
        ),
        summary={"read": report.read, "written": report.written},
    )


def _with_figures(assumptions: pl.DataFrame) -> pl.DataFrame:
    """Each value as a number in `figure`, or else as text in `value`. A bus that is named 300 is no number."""
    figure = pl.when(~pl.col("column").is_in(_HOLD_NAMES)).then(pl.col("value").cast(pl.Float64, strict=False))
    return assumptions.with_columns(figure=figure, value=pl.when(figure.is_null()).then("value"))


def _assumption_lines(assumptions: pl.DataFrame, t: Language) -> list[_AssumptionLine]:
    by_column = (
        _with_figures(assumptions)
        .group_by("reason", "column", maintain_order=True)
        .agg("id", pl.col("figure", "value").first(), is_shared=pl.struct("figure", "value").n_unique() == 1)
    )
    values: dict[tuple[str, tuple[str, ...]], list[str]] = {}
    for reason, column, ids, figure, text, is_shared in by_column.iter_rows():
        shared = values.setdefault((reason, tuple(ids)), [])
        if column and is_shared:
            shared.append(f"{t.label(_PROPERTIES, column)} = {text if figure is None else t.number(figure)}")
    return [_AssumptionLine(t(REASONS[reason]), "; ".join(each), list(ids)) for (reason, ids), each in values.items()]


def _lines(report: ImportReport, t: Language) -> Iterator[str]:
    read = msg("Read from {tool}: lines {lines}, transformers {transformers}, loads {loads} ({kw} kW)")
    written = msg("In the scenario: sections {sections}, devices {devices}, ties {ties}, points {points}")
    yield t(read.given(tool=report.tool, **report.read))
    yield t(written.given(**report.written))
    yield ""
    yield t("What was assumed") + ":"
    lines = _assumption_lines(report.scenario.assumptions, t)
    yield from aligned([(t.number(len(each.ids)), t(joined([each.reason, each.values], ": "))) for each in lines])
    yield t(_CAUTION)
    yield from note_lines(report.network.notes, t)


def _figures(report: ImportReport, t: Language) -> Iterator[Sequence[Cell]]:
    read, written = report.read, report.written
    yield [report.name]
    yield [t(_CAUTION)]
    yield []
    yield HeadingRow([t("Read from {tool}", tool=report.tool)])
    yield [t("Lines"), read["lines"]]
    yield [t("Transformers"), read["transformers"]]
    yield [t("Loads"), read["loads"]]
    yield [t("Load"), read["kw"], "kW"]
    yield []
    yield HeadingRow([t("In the scenario")])
    yield [t("Sections"), written["sections"]]
    yield [t("Devices"), written["devices"]]
    yield [t("Ties"), written["ties"]]
    yield [t("Load points"), written["points"]]


def _sheets(report: ImportReport, t: Language) -> dict[str, pl.DataFrame]:
    headings = {
        "id": msg("Element"),
        "reason": msg("Assumption"),
        "column": msg("Property"),
        "figure": msg("Value"),
        "value": msg("Name or unit"),
    }
    assumptions = _with_figures(report.scenario.assumptions).select(list(headings))
    return {
        t("What was assumed"): titled(assumptions, t, headings, {"reason": REASONS, "column": _PROPERTIES}),
        t(QUALITY_SHEET): quality_sheet(report.network.notes, t),
    }


def _page(report: ImportReport, t: Language) -> str:
    return render(
        "import.html",
        t,
        tool=report.tool,
        name=report.name,
        inputs=report.inputs,
        read=report.read,
        written=report.written,
        grouped=_assumption_lines(report.scenario.assumptions, t),
        drawing=network_figure(t, t("The imported network"), report.network, coordinates=report.coordinates),
        quality=quality_lines(report.network.notes, t),
    )
