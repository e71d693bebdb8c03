"""The page of a planning study."""

from functools import partial
from typing import TYPE_CHECKING

import numpy as np
import polars as pl

from gridaudit.model.messages import Language
from gridaudit.network.prediction import predict_points
from gridaudit.planning.economics import annuity_factor
from gridaudit.planning.plan_metrics import MONEY
from gridaudit.planning.study import InvestmentStudy
from gridaudit.report.charts import AMBER, BLUE, GREEN, GREY, INK, RED, chart, mark_limit
from gridaudit.report.drawing.colours import by_points, scale_of
from gridaudit.report.drawing.figure import network_figure
from gridaudit.report.drawing.marks import Highlights
from gridaudit.report.page import render
from gridaudit.report.plan import wording
from gridaudit.report.plan.wording import PlanReport
from gridaudit.report.quality import quality_lines

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_MOST_CANDIDATES = 15
_PARTS = {"equipment_cost": GREY, "energy_cost": BLUE, "compensation": AMBER}


def plan_page(report: PlanReport, t: Language) -> str:
    study = report.study
    tables, economics = study.tables, study.changed.settings.economics
    curve, candidates = tables.get("curve"), tables.get("candidates")
    return render(
        "plan.html",
        t,
        name=report.name,
        inputs=report.inputs,
        study=study,
        quantity=wording.heading(study, t, study.quantity),
        warnings=list(wording.warnings(study, t)),
        assurance=list(wording.assurance(report, t)),
        actions=wording.actions(study, t),
        worth=wording.worth(study, t),
        figures=wording.before_and_after(study, t),
        drawings=_drawings(report, t),
        charts=[] if curve is None else _curve_charts(study, t, curve),
        curve=None if curve is None else _rows(study, t, curve, "count", "plan"),
        unproven=curve is not None and not curve["proven"].all(),
        runners_up=_rows(study, t, tables["runners-up"], "id", "plan") if "runners-up" in tables else [],
        candidates=None
        if candidates is None
        else _rows(study, t, candidates.head(_MOST_CANDIDATES), "rank", "from", "to", "length_km"),
        economics=economics,
        annuity=economics and annuity_factor(economics),
        quality=quality_lines(study.before.notes, t),
    )


def _rows(study: InvestmentStudy, t: Language, table: pl.DataFrame, *leading: str) -> list[list[str]]:
    """Headings, then cells: the leading columns, then the figures that tell the rows apart."""
    names = [*wording.shown_indices(study), "investment", "compensation", "annual_cost", "net_present_value"]
    names = [name for name in names if name in table and (table[name].n_unique() > 1 or name == study.quantity)]
    rows = [[*(t(f"plan.column_{name}") for name in leading), *(wording.heading(study, t, name) for name in names)]]
    for row in table.to_dicts():
        cells = [t("As it is") if row[name] == "" else t.cell(row[name]) for name in leading]
        rows.append([*cells, *(wording.figure(t, name, row[name]) for name in names)])
    return rows


def _drawings(report: PlanReport, t: Language) -> list[str]:
    """Before and after in the same colours: of interruptions if only they were minimised, else of hours."""
    study = report.study
    figure = "failure_rate" if study.quantity in ("saifi", "fmik", "fmit") else "unavailability_h"
    legend = t("predict.failure_rate" if figure == "failure_rate" else "predict.legend")
    values = [getattr(predict_points(network), figure) for network in (study.before, study.after)]
    scale = scale_of(np.concatenate(values))
    marked: dict[str, dict[str, str]] = {name: {} for name in ("was", "were", "devices", "ties")}
    for row in study.tables["plan"].to_dicts():
        note = t(f"plan.mark_{row['action']}")
        marked["ties" if row["action"] == "build" else "devices"][row["id"]] = note
        if row["action"] == "move_open_point":
            marked["ties"] |= {row["opens"]: t("now open")}
            marked["ties"].pop(row["id"], None)
            marked["were"][row["id"]] = marked["was"][row["opens"]] = ""
        elif row["action"] in ("move", "remote_control"):
            marked["was"][row["id"]] = ""
    highlights = Highlights(marked["was"], marked["were"]), Highlights(marked["devices"], marked["ties"])
    drawn = zip(("before", "after"), (study.before, study.after), values, report.places, highlights, strict=True)
    return [
        network_figure(
            t,
            t(f"plan.{when}"),
            network,
            coordinates=places,
            colouring=by_points(network, each, legend),
            highlights=marks,
            scale=scale,
        )
        for when, network, each, places, marks in drawn
        if when == "before" or study.tables["plan"].height
    ]


def _curve_charts(study: InvestmentStudy, t: Language, curve: pl.DataFrame) -> list[str]:
    indices = [name for name in ("saidi", "ttik", "ens_kwh", "ttit") if not curve[name].has_nulls()]
    beside = (
        "compliance_probability" if study.request.comply else indices[0] if study.quantity in MONEY else study.quantity
    )
    columns = [name for name in ("annual_cost", beside) if not curve[name].has_nulls()]
    return [
        chart(t, wording.heading(study, t, name), partial(_draw, study, t, curve, name), (4.6, 3.3)) for name in columns
    ]


def _draw(study: InvestmentStudy, t: Language, curve: pl.DataFrame, column: str, axes: "Axes") -> None:
    from matplotlib.ticker import MaxNLocator

    counts, values, proven = (curve[name].to_numpy() for name in ("count", column, "proven"))
    axes.plot(counts, values, color=INK, label=t("Total") if column == "annual_cost" else None)
    axes.scatter(counts, values, s=22, zorder=3, edgecolors=INK, facecolors=np.where(proven, INK, "white").tolist())
    if column == "annual_cost":
        for part, colour in _PARTS.items():
            if part in curve:
                axes.plot(counts, curve[part], color=colour, linewidth=1, label=t(f"plan.{part}"))
        least = int(values.argmin())
        axes.scatter(
            counts[least],
            values[least],
            s=150,
            marker="o",
            facecolors="none",
            edgecolors=GREEN,
            linewidths=1.8,
            label=t("Least, with {n}", n=int(counts[least])),
        )
    elif column == "compliance_probability" and study.request.comply:
        mark_limit(axes, study.request.comply, t("Asked for"), vertical=False)
    chosen = study.tables["runners-up"]["count"][0]
    axes.axvline(chosen, color=RED, linewidth=0.8, linestyle=":", label=t("The plan"))
    axes.xaxis.set_major_locator(MaxNLocator(integer=True))
    axes.set_xlabel(t(f"plan.number_of_{study.subject}"))
    axes.set_ylim(0, max(values.max(), (study.request.comply or 0) * (column != "annual_cost")) * 1.1 or 1)
    axes.figure.legend(loc="outside lower center", ncols=2, fontsize=8)
