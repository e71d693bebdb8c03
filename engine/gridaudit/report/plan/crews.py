"""A search plan as a result: its summary, and a page with a sheet for each part."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import partial
from typing import Any

import polars as pl

from gridaudit.ledger.arrays import Floats
from gridaudit.model.messages import Language
from gridaudit.model.network_settings import CrewSettings
from gridaudit.model.words import Words
from gridaudit.network.location.hours import location_hours
from gridaudit.network.network import Network
from gridaudit.planning.crews.best import MOST_DEVICES
from gridaudit.report.drawing.colours import Colouring
from gridaudit.report.drawing.figure import network_figure
from gridaudit.report.drawing.marks import Highlights
from gridaudit.report.page import render
from gridaudit.report.plan.crew_sheet import draw_tree, section_list, sheet_steps
from gridaudit.report.plan.wording import caveats
from gridaudit.report.predict import DECIMALS, note_lines
from gridaudit.report.quality import quality_lines, quality_table
from gridaudit.report.result import Result, Views, make_result
from gridaudit.report.terminal import aligned

_SHOWN = ("saidi", "caidi", "saifi", "ttik", "ens_kwh")
_MONEY = ("compensation", "compensation_stderr", "annual_cost")
_MOST_STEPS, _MOST_SHEETS, _MOST_RINGED = 5000, 200, 20


@dataclass(frozen=True, eq=False)
class CrewStudy:
    """`crews` are the scenario's own, and `network` has those that follow the new plan.

    `needs` is what the regulations lacked for some of their rules.
    """

    name: str
    inputs: Mapping[str, str]
    crews: CrewSettings
    network: Network
    coordinates: Floats | None
    tables: Mapping[str, pl.DataFrame]
    currency: str
    files: Mapping[str, str | pl.DataFrame]
    needs: tuple[Words, ...]

    def row(self, name: str) -> dict[str, Any]:
        return self.tables["system"].filter(id=name).drop("id").row(0, named=True)

    def parts(self, method: str) -> int:
        return self.tables["part"].filter(method=method).height

    @property
    def exact(self) -> bool:
        return self.parts("exact") == self.tables["part"].height

    @property
    def saved_share(self) -> float:
        before, after = self.row("before")["saidi"], self.row("after")["saidi"]
        return max(1 - after / before, 0.0) if before else 0.0


def crews_result(study: CrewStudy) -> Result:
    priced = [name for name in _MONEY if study.currency and name in study.tables["system"]]
    return make_result(
        "plan crews",
        name=study.name,
        inputs=study.inputs,
        tables={**study.tables, "data-quality": quality_table(study.network.notes)},
        views=Views(lines=partial(_lines, study), page=partial(_page, study), files=study.files),
        summary={"before": study.row("before"), "after": study.row("after"), "exact": study.exact},
        currencies={"system": dict.fromkeys(priced, study.currency)},
    )


def _comparison(study: CrewStudy, t: Language) -> list[tuple[str, str, str]]:
    before, after = study.row("before"), study.row("after")
    unit = f" ({study.currency})" if study.currency else ""
    shown = [(name, t(f"predict.{name}"), DECIMALS[name]) for name in _SHOWN]
    shown += [(name, t(f"plan.{name}") + unit, 2) for name in ("compensation", "annual_cost")]
    return [
        (label, t.number(before[name], decimals), t.number(after[name], decimals))
        for name, label, decimals in shown
        if before.get(name) is not None
    ]


def _verdicts(study: CrewStudy, t: Language) -> list[str]:
    """Whether the plan is proven best, where it is not, and what the compensation rests on."""
    counts = {method: study.parts(method) for method in ("heuristic", "kept")}
    said = [t(f"crews.some_{method}", n=count, most=MOST_DEVICES) for method, count in counts.items() if count]
    said += [t("The plan is exact: under this model no other gives a lower SAIDI.")] * study.exact
    return [*said, *caveats(t, study.needs, study.row("after").get("compensation_stderr"), study.currency)]


def _lines(study: CrewStudy, t: Language) -> Iterator[str]:
    size = t("parts: {parts}, steps: {steps}", parts=study.tables["part"].height, steps=study.tables["plan"].height)
    yield f"{study.name} ({size})"
    yield from aligned([("", t("Before"), t("After")), *_comparison(study, t)])
    yield (
        t("The plan lowers SAIDI by {share}.", share=t.percent(study.saved_share))
        if study.saved_share
        else t("No better plan than the present one was found.")
    )
    yield from _verdicts(study, t)
    yield from note_lines(study.network.notes, t)


def _page(study: CrewStudy, t: Language) -> str:
    network, steps = study.network, study.tables["plan"]
    parts = study.tables["part"].with_columns(saved=(pl.col("saidi_before") - pl.col("saidi_after")).clip(0))
    parts = parts.sort("saved", "saidi_after", descending=True, maintain_order=True)
    choices = parts.filter(pl.col("devices") > 1)
    printed = choices.filter(pl.col("devices").cum_sum() - pl.col("devices") < _MOST_STEPS).head(_MOST_SHEETS)
    starts = steps.filter(pl.col("part").is_in(printed["id"].head(_MOST_RINGED).implode()), step=1)["open"]
    drawing = network_figure(
        t,
        t("How long a fault on each section takes to find"),
        network,
        coordinates=study.coordinates,
        colouring=Colouring(t("Minutes with this plan"), location_hours(network) * 60),
        highlights=Highlights(devices=dict.fromkeys(starts, t("step 1")), named=set(network.devices["id"])),
    )
    return render(
        "crews.html",
        t,
        name=study.name,
        inputs=study.inputs,
        crews=study.crews,
        saidi={name: study.row(name)["saidi"] for name in ("before", "after")},
        saved_share=study.saved_share,
        exact=study.exact,
        verdicts=_verdicts(study, t),
        comparison=_comparison(study, t),
        drawing=drawing,
        parts=parts,
        sheets=list(_sheets(study, t, printed)),
        unprinted=choices.height - printed.height,
        simple=parts.height - choices.height,
        quality=quality_lines(network.notes, t),
    )


def _sheets(study: CrewStudy, t: Language, parts: pl.DataFrame) -> Iterator[dict[str, Any]]:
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
