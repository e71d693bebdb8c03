"""A search plan as a result: its summary, its workbook, and a page with a sheet for each part."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

import polars as pl

from gridaudit.ledger.arrays import Floats
from gridaudit.model.messages import Language, Message, msg
from gridaudit.network.location.hours import location_hours
from gridaudit.planning.crews.best import MOST_DEVICES
from gridaudit.planning.crews.study import CrewStudy
from gridaudit.report.drawing.colours import Colouring
from gridaudit.report.drawing.figure import network_figure
from gridaudit.report.drawing.marks import Highlights
from gridaudit.report.page import render
from gridaudit.report.plan.crew_sheet import draw_tree, section_list, sheet_steps
from gridaudit.report.plan.figures import (
    MONEY_COLUMNS,
    before_and_after_cells,
    figure_headings,
    figure_text,
    system_sheet,
)
from gridaudit.report.plan.wording import caveats
from gridaudit.report.predict import note_lines
from gridaudit.report.quality import QUALITY_SHEET, quality_lines, quality_sheet, quality_table
from gridaudit.report.result import Result, Views, make_result
from gridaudit.report.sheets import Cell, titled
from gridaudit.report.terminal import aligned

_COMPARED = ("saidi", "caidi", "saifi", "ttik", "ens_kwh", "compensation", "annual_cost")
_MOST_STEPS, _MOST_SHEETS, _MOST_RINGED = 5000, 200, 20
_METHODS = {"exact": msg("exact"), "heuristic": msg("heuristic"), "kept": msg("unchanged", context="plan of a part")}
_HEADINGS = {
    "part": msg("Part"),
    "step": msg("Step"),
    "open": msg("Device to open"),
    "node": msg("Node"),
    "below_step": msg("If it holds: next step"),
    "below_zone": msg("If it holds: faulted zone"),
    "above_step": msg("If it trips: next step"),
    "above_zone": msg("If it trips: faulted zone"),
    "protection": msg("Protection"),
    "method": msg("Method"),
    "devices": msg("Manual devices"),
    "zones": msg("Zones"),
    "section": msg("Section"),
    "zone": msg("Zone"),
    "failure_rate": msg("Faults a year"),
    "location_h_before": msg("Search before (h)"),
    "location_h_after": msg("Search after (h)"),
    "saidi_before": msg("SAIDI before (h)"),
    "saidi_after": msg("SAIDI after (h)"),
}


@dataclass(frozen=True, eq=False)
class CrewReport:
    study: CrewStudy
    name: str
    inputs: Mapping[str, str]
    coordinates: Floats | None
    regulation_inputs: Sequence[Message]


def crews_result(report: CrewReport, files: Mapping[str, str | pl.DataFrame]) -> Result:
    """`files` are plan.yaml and those of the changed scenario."""
    study = report.study
    priced = [name for name in study.tables["system"].columns if study.currency and name in MONEY_COLUMNS]
    return make_result(
        "plan crews",
        name=report.name,
        inputs=report.inputs,
        tables={**study.tables, "data-quality": quality_table(study.network.notes)},
        views=Views(
            lines=partial(_lines, report),
            page=partial(_page, report),
            sheets=partial(_workbook_sheets, study),
            figures=partial(_workbook_summary, report),
            files=files,
        ),
        summary={"before": study.row("before"), "after": study.row("after"), "exact": study.exact},
        currencies={"system": dict.fromkeys(priced, study.currency)},
    )


def _compared_figures(study: CrewStudy) -> list[str]:
    before = study.row("before")
    return [name for name in _COMPARED if before.get(name) is not None]


def _comparison(study: CrewStudy, t: Language) -> list[tuple[str, str, str]]:
    before, after, headings = study.row("before"), study.row("after"), figure_headings(study.currency)
    return [
        (t(headings[name]), figure_text(t, name, before[name]), figure_text(t, name, after[name]))
        for name in _compared_figures(study)
    ]


def _saving(study: CrewStudy, t: Language) -> str:
    if study.saved_share:
        return t("The plan lowers SAIDI by {share}.", share=t.percent(study.saved_share))
    return t("No better plan than the present one was found.")


def _proof_statements(report: CrewReport, t: Language) -> Iterator[str]:
    """Whether the plan is proven best, where it is not, and what the compensation rests on."""
    study = report.study
    if heuristic := study.count_parts("heuristic"):
        yield t(
            "{n} part is too large for the exact method. Its plan comes from a heuristic, "
            "and is not proven to be the best.",
            "{n} parts are too large for the exact method. Their plans come from a heuristic, "
            "and are not proven to be the best.",
            n=heuristic,
        )
    if kept := study.count_parts("kept"):
        yield t(
            "{n} part has more than {most} devices, so its plan was left as it is.",
            "{n} parts have more than {most} devices, so their plans were left as they are.",
            n=kept,
            most=MOST_DEVICES,
        )
    if study.exact:
        yield t("The plan is exact: under this model no other gives a lower SAIDI.")
    yield from caveats(t, study.needs, study.row("after").get("compensation_stderr"), study.currency)
    yield from (t(inputs) for inputs in report.regulation_inputs if inputs)


def _source_part_titles(study: CrewStudy) -> dict[str, Message]:
    """A part goes by the device at its head. One that has none is stored as `source NODE`, which needs translating."""
    ids = study.tables["part"]["id"]
    headless = ids.filter(~ids.is_in(study.network.devices["id"].implode()))
    return {name: msg("source {node}", node=name.removeprefix("source ")) for name in headless}


def _lines(report: CrewReport, t: Language) -> Iterator[str]:
    study = report.study
    size = t("parts: {parts}, steps: {steps}", parts=study.tables["part"].height, steps=study.tables["plan"].height)
    yield f"{report.name} ({size})"
    yield from aligned([("", t("Before"), t("After")), *_comparison(study, t)])
    yield _saving(study, t)
    yield from _proof_statements(report, t)
    yield from note_lines(study.network.notes, t)


def _workbook_summary(report: CrewReport, t: Language) -> Iterator[Sequence[Cell]]:
    study = report.study
    yield [report.name]
    yield [t("Fault search plan for crews")]
    yield [_saving(study, t)]
    yield from ([sentence] for sentence in _proof_statements(report, t))
    yield []
    yield from before_and_after_cells(study.tables["system"], _compared_figures(study), study.currency, t)


def _workbook_sheets(study: CrewStudy, t: Language) -> dict[str, pl.DataFrame]:
    tables, values = study.tables, {"part": _source_part_titles(study), "method": _METHODS}
    return {
        t("Before and after"): system_sheet(tables["system"], study.currency, t),
        t("Plan"): titled(tables["plan"].drop("id"), t, _HEADINGS, values),
        t("The parts to search"): titled(tables["part"].rename({"id": "part"}), t, _HEADINGS, values),
        t("Sections"): titled(tables["section"].rename({"id": "section"}), t, _HEADINGS, values),
        t(QUALITY_SHEET): quality_sheet(study.network.notes, t),
    }


def _page(report: CrewReport, t: Language) -> str:
    study, network = report.study, report.study.network
    parts = study.parts_by_saving
    with_choice = parts.filter(pl.col("devices") > 1)
    steps_before = pl.col("devices").cum_sum() - pl.col("devices")
    printed = with_choice.filter(steps_before < _MOST_STEPS).head(_MOST_SHEETS)
    ringed = printed["id"].head(_MOST_RINGED)
    first_devices = study.tables["plan"].filter(pl.col("part").is_in(ringed.implode()), step=1)["open"]
    drawing = network_figure(
        t,
        t("How long a fault on each section takes to find"),
        network,
        coordinates=report.coordinates,
        colouring=Colouring(t("Minutes with this plan"), location_hours(network) * 60),
        highlights=Highlights(devices=dict.fromkeys(first_devices, t("step 1")), named=set(network.devices["id"])),
    )
    return render(
        "crews.html",
        t,
        name=report.name,
        inputs=report.inputs,
        study=study,
        crews=study.crews,
        proof_statements=list(_proof_statements(report, t)),
        comparison=_comparison(study, t),
        drawing=drawing,
        parts=parts,
        part_titles=_source_part_titles(study),
        methods=_METHODS,
        sheets=list(_crew_sheets(study, t, printed)),
        unprinted=with_choice.height - printed.height,
        simple=parts.height - with_choice.height,
        quality=quality_lines(network.notes, t),
    )


def _crew_sheets(study: CrewStudy, t: Language, parts: pl.DataFrame) -> Iterator[dict[str, Any]]:
    remote = set(study.network.devices.filter("remote")["id"])
    for part in parts.to_dicts():
        sections = study.tables["section"].filter(part=part["id"])
        zones = dict(sections.group_by("zone").agg("id").rows())
        steps = sheet_steps(t, study.tables["plan"].filter(part=part["id"]).to_dicts(), zones)
        yield part | {
            "remote": part["id"] in remote and part["id"] != part["protection"],
            "sections": section_list(t, sections["id"].to_list()),
            "steps": steps,
            "tree": draw_tree(steps),
        }
