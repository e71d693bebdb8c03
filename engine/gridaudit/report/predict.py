"""A prediction as a result: its tables, its summary and its page."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING

import numpy as np
import polars as pl

from gridaudit.ledger.arrays import Floats
from gridaudit.model.messages import Language, msg
from gridaudit.model.table import Note
from gridaudit.network.indices import INDICES
from gridaudit.network.network import Network
from gridaudit.report.charts import BLUE, chart
from gridaudit.report.drawing.colours import by_points
from gridaudit.report.drawing.figure import network_figure
from gridaudit.report.index_titles import INDEX_MEANINGS, INDEX_TITLES
from gridaudit.report.limits import limit_lines, limits_sheet, limits_table
from gridaudit.report.page import render
from gridaudit.report.predict_sheets import HEADINGS, STAGE_TITLES, index_rows, network_sheets, with_total_titled
from gridaudit.report.quality import QUALITY_SHEET, quality_lines, quality_sheet, quality_table
from gridaudit.report.result import Result, Views, make_result
from gridaudit.report.sheets import Cell
from gridaudit.report.terminal import aligned

if TYPE_CHECKING:
    from matplotlib.axes import Axes

    from gridaudit.law.expectation import ExpectedLimits

DECIMALS = dict.fromkeys((*INDICES, "failure_rate", "outage_h", "unavailability_h", "momentary_rate"), 3) | {
    "asai": 6,
    "asui": 6,
    "ens_kwh": 0,
    "aens": 2,
}
_MOST_ROWS = 12
_MOST_ON_A_PAGE = 600


@dataclass(frozen=True, eq=False)
class PredictionReport:
    """A network with what `expected_tables` gives for it."""

    name: str
    description: str
    inputs: Mapping[str, str]
    network: Network
    coordinates: Floats | None
    tables: Mapping[str, pl.DataFrame]
    expected_limits: Sequence["ExpectedLimits"] = ()

    @property
    def system(self) -> dict[str, float | None]:
        return self.tables["system"].drop("id").row(0, named=True)

    @property
    def size(self) -> dict[str, int]:
        sections = int((self.network.topology.tree.parent >= 0).sum())
        return {"sections": sections, "points": self.network.points.height, "feeders": self.tables["feeder"].height}


def predict_result(report: PredictionReport) -> Result:
    limits = {f"{each.id}/limits": limits_table(each) for each in report.expected_limits}
    return make_result(
        "predict",
        name=report.name,
        inputs=report.inputs,
        tables={**report.tables, **limits, "data-quality": quality_table(report.network.notes)},
        views=Views(
            lines=partial(_lines, report),
            page=partial(_page, report),
            sheets=partial(_sheets, report),
            figures=partial(_figures, report),
        ),
        summary={"system": report.system},
    )


def note_lines(notes: Iterable[Note], t: Language) -> Iterator[str]:
    """A line of the terminal for each note on the input."""
    for note in quality_lines(notes, t, most_runs=5).iter_rows(named=True):
        place = t("{file}, rows {rows}", file=note["file"], rows=note["rows"]) if note["rows"] else note["file"]
        yield f"{place}: {note['finding']}: {note['detail']}" if note["detail"] else f"{place}: {note['finding']}."


def _headline(system: Mapping[str, float | None]) -> list[str]:
    """The indices that say something, by customer if possible."""
    by_customer = ["saifi", "saidi", "caidi"] if system["saidi"] is not None else []
    by_other = ["fmik", "ttik"] if system["ttik"] is not None else ["fmit", "ttit"]
    return (by_customer or by_other) + [index for index in ("maifi", "ens_kwh") if system[index]]


def _lines(report: PredictionReport, t: Language) -> Iterator[str]:
    system = report.system
    size = t(msg("sections: {sections}, load points: {points}, feeders: {feeders}").given(**report.size))
    yield f"{report.name} ({size})"
    yield from aligned(
        [
            (t(INDEX_TITLES[index]), t.number(system[index], DECIMALS[index]), t(INDEX_MEANINGS[index]))
            for index in _headline(system)
        ]
    )
    for each in report.expected_limits:
        yield from limit_lines(each, t)
    yield from note_lines(report.network.notes, t)


def _figures(report: PredictionReport, t: Language) -> Iterator[Sequence[Cell]]:
    size, notes = report.size, len(report.network.notes)
    yield [report.name]
    yield [t("Expected continuity of supply")]
    yield [
        t(
            "These are the means of many years, computed from the network's failure rates and times. "
            "Any one year will differ."
        )
    ]
    if notes:
        yield [
            t(
                "There is {n} note on the input. Read it before using these figures.",
                "There are {n} notes on the input. Read them before using these figures.",
                n=notes,
            )
        ]
    yield []
    yield [t("Feeders"), size["feeders"]]
    yield [t("Sections"), size["sections"]]
    yield [t("Load points"), size["points"]]
    yield [t("Customers"), report.system["customers"]]
    yield []
    yield from index_rows(report.system, t)


def _sheets(report: PredictionReport, t: Language) -> dict[str, pl.DataFrame]:
    sheets = network_sheets(report.tables, report.network.generators.height, t)
    for limits in report.expected_limits:
        sheets[t("Limits of {regulation}", regulation=limits.id)] = limits_sheet(limits, t)
    return sheets | {t(QUALITY_SHEET): quality_sheet(report.network.notes, t)}


def _page(report: PredictionReport, t: Language) -> str:
    network, tables, system = report.network, report.tables, report.system
    headline = _headline(system)
    hours = tables["point"]["unavailability_h"].gather(network.points["position"]).to_numpy()
    colouring = by_points(network, hours, t("Hours without supply a year"))
    shared = [index for index in ("saifi", "saidi", "ens_kwh", "ttik") if system[index] is not None]
    ranked_by = next((index for index in ("saidi", "ttik", "ens_kwh") if system[index]), None)
    lengths = network.topology.length_km
    return render(
        "predict.html",
        t,
        name=report.name,
        inputs=report.inputs,
        description=report.description,
        size=report.size,
        length_km=None if np.isnan(lengths).any() else float(lengths.sum()),
        system=system,
        headline=headline,
        indices=INDICES,
        headings=HEADINGS,
        meanings=INDEX_MEANINGS,
        decimals=DECIMALS,
        most=_MOST_ROWS,
        lacking=[HEADINGS[name] for name in ("customers", "kva", "average_kw") if system[name] is None],
        sustained_min=network.settings.sustained_min,
        drawing=network_figure(
            t, t("Where supply is lost for longest"), network, coordinates=report.coordinates, colouring=colouring
        ),
        drawing_last=report.coordinates is None and report.size["sections"] > _MOST_ON_A_PAGE,
        feeders=_without_empty_columns(_highest(tables["feeder"], headline[1]).select("id", "customers", *headline)),
        points=_worst_points(tables["point"]),
        sections=_largest_shares(tables["section"], ranked_by),
        shared=shared,
        ranked_by=ranked_by,
        stages=_stage_chart(t, tables["stage"], ranked_by) if ranked_by and "stage" in tables else None,
        searching=network.settings.crews and not network.settings.crews.staged,
        generators=_savings(t, network, tables["generator"]) if "generator" in tables else None,
        expected_limits=report.expected_limits,
        quality=quality_lines(network.notes, t),
    )


def _highest(frame: pl.DataFrame, column: str) -> pl.DataFrame:
    return frame.sort(column, descending=True, nulls_last=True, maintain_order=True)


def _without_empty_columns(frame: pl.DataFrame) -> pl.DataFrame:
    return frame.select(column.name for column in frame if column.null_count() < frame.height)


def _worst_points(points: pl.DataFrame) -> pl.DataFrame:
    momentary = ["momentary_rate"] if points["momentary_rate"].sum() else []
    shown = points.select(
        "id", "feeder", "customers", "failure_rate", "outage_h", "unavailability_h", *momentary, "ens_kwh"
    )
    return _without_empty_columns(_highest(shown, "unavailability_h").head(_MOST_ROWS))


def _largest_shares(sections: pl.DataFrame, index: str | None) -> pl.DataFrame:
    if index is None:
        return sections.clear()
    shares = sections.with_columns(share=pl.col(index) / pl.col(index).sum()).filter(pl.col("share") > 0)
    return _highest(shares, "share").head(_MOST_ROWS)


def _stage_chart(t: Language, stages: pl.DataFrame, index: str) -> str:
    stages = stages.filter(pl.col(index) > 0)
    values = stages[index].to_numpy()
    labels = [f"{t.number(value, DECIMALS[index])} ({t.percent(value / values.sum(), 0)})" for value in values.tolist()]

    def draw(axes: "Axes") -> None:
        bars = axes.barh([t(STAGE_TITLES[stage]) for stage in stages["id"]], values, color=BLUE)
        axes.bar_label(bars, labels, padding=4)
        axes.invert_yaxis()
        axes.margins(x=0.18)
        axes.grid(visible=False, axis="y")

    return chart(
        t, t("{index} by stage of the outage", index=t(INDEX_TITLES[index])), draw, (7, 0.6 + 0.33 * stages.height)
    )


def _savings(t: Language, network: Network, savings: pl.DataFrame) -> pl.DataFrame:
    named = with_total_titled(savings, network.generators.height, t)
    return _without_empty_columns(named.rename(lambda column: column.removesuffix("_saved")))
