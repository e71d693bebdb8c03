"""The page of a planning study."""

from functools import partial
from typing import TYPE_CHECKING

import numpy as np
import polars as pl

from gridaudit.model.messages import Language, msg
from gridaudit.network.prediction import predict_points
from gridaudit.planning.economics import annuity_factor
from gridaudit.planning.plan_metrics import MONEY
from gridaudit.planning.study import InvestmentStudy
from gridaudit.report.charts import AMBER, BLUE, GREEN, GREY, INK, RED, chart, mark_limit
from gridaudit.report.drawing.colours import by_points, scale_of
from gridaudit.report.drawing.figure import network_figure
from gridaudit.report.drawing.marks import Highlights
from gridaudit.report.index_titles import POINT_TITLES
from gridaudit.report.page import render
from gridaudit.report.plan import wording
from gridaudit.report.plan.figures import FIGURE_TITLES, figure_text
from gridaudit.report.plan.wording import PlanReport
from gridaudit.report.plan.workbook import HEADINGS
from gridaudit.report.quality import quality_lines

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_MOST_CANDIDATES = 15
_COST_COLOURS = {"equipment_cost": GREY, "energy_cost": BLUE, "compensation": AMBER}
_SIZE_AXES = {"devices": msg("Devices added or changed"), "ties": msg("Ties built")}


def plan_page(report: PlanReport, t: Language) -> str:
    study = report.study
    tables, economics = study.tables, study.economics
    curve = tables.get("curve")
    candidates = []
    if "candidates" in tables:
        candidates = _rows(study, t, tables["candidates"].head(_MOST_CANDIDATES), "rank", "from", "to", "length_km")
    return render(
        "plan.html",
        t,
        name=report.name,
        inputs=report.inputs,
        study=study,
        study_title=t(wording.TITLES[study.subject]),
        quantity=wording.heading(study, t, study.quantity),
        warnings=list(wording.unmet_requests(study, t)),
        proof_statements=list(wording.proof_statements(report, t)),
        actions=wording.actions(study, t),
        appraisal=wording.appraisal_rows(study, t),
        figures=wording.before_and_after(study, t),
        drawings=_drawings(report, t),
        charts=[] if curve is None else _curve_charts(study, t, curve),
        curve=[] if curve is None else _rows(study, t, curve, "count", "plan"),
        unproven=curve is not None and not curve["proven"].all(),
        runners_up=_rows(study, t, tables["runners-up"], "id", "plan") if "runners-up" in tables else [],
        candidates=candidates,
        economics=economics,
        annuity=economics and annuity_factor(economics),
        quality=quality_lines(study.notes, t),
    )


def _rows(study: InvestmentStudy, t: Language, table: pl.DataFrame, *labels: str) -> list[list[str]]:
    """A row of headings, then the cells: the columns `labels`, and the figures that tell the rows apart."""
    names = [*wording.shown_indices(study), "investment", "compensation", "annual_cost", "net_present_value"]
    names = [name for name in names if name in table and (table[name].n_unique() > 1 or name == study.quantity)]
    headings = HEADINGS | {"id": HEADINGS["rank"]}
    rows = [[t(headings[name]) for name in labels] + [wording.heading(study, t, name) for name in names]]
    for row in table.to_dicts():
        cells = [t("As it is") if row[name] == "" else t.cell(row[name]) for name in labels]
        rows.append(cells + [figure_text(t, name, row[name]) for name in names])
    return rows


def _drawings(report: PlanReport, t: Language) -> list[str]:
    """Before and after, on one scale of colours: of interruptions if only they were minimised, else of hours."""
    study = report.study
    networks = study.before, study.after
    if study.quantity in ("saifi", "fmik", "fmit"):
        legend = t(POINT_TITLES["failure_rate"])
        values = [predict_points(network).failure_rate for network in networks]
    else:
        legend = t("Hours without supply a year")
        values = [predict_points(network).unavailability_h for network in networks]
    scale = scale_of(np.concatenate(values))
    titles = [t("Before"), t("After")] if study.tables["plan"].height else [t("Before")]
    highlights = _highlights(study.tables["plan"], t)
    return [
        network_figure(
            t,
            title,
            networks[index],
            coordinates=report.coordinates[index],
            colouring=by_points(networks[index], values[index], legend),
            highlights=highlights[index],
            scale=scale,
        )
        for index, title in enumerate(titles)
    ]


def _highlights(plan: pl.DataFrame, t: Language) -> tuple[Highlights, Highlights]:
    """The devices and ties to ring before the plan and after it, each with the note to write beside it."""
    devices_before, ties_before, devices_after, ties_after = {}, {}, {}, {}
    for row in plan.to_dicts():
        name, action = row["id"], row["action"]
        if action == "add":
            devices_after[name] = ""
        elif action == "build":
            ties_after[name] = t("new")
        elif action == "move":
            devices_before[name], devices_after[name] = "", t("moved")
        elif action == "remote_control":
            devices_before[name], devices_after[name] = "", t("remote control")
        else:  # the tie becomes a closed switch, and the switch a tie
            ties_before[name], devices_after[name] = "", t("now closed")
            devices_before[row["opens"]], ties_after[row["opens"]] = "", t("now open")
            ties_after.pop(name, None)
    return Highlights(devices_before, ties_before), Highlights(devices_after, ties_after)


def _curve_charts(study: InvestmentStudy, t: Language, curve: pl.DataFrame) -> list[str]:
    """The annual cost by size of plan, beside the figure that the money buys."""
    if study.request.comply:
        benefit = "compliance_probability"
    elif study.quantity in MONEY:
        benefit = next(name for name in ("saidi", "ttik", "ens_kwh", "ttit") if not curve[name].has_nulls())
    else:
        benefit = study.quantity
    columns = [name for name in ("annual_cost", benefit) if not curve[name].has_nulls()]
    return [
        chart(t, wording.heading(study, t, name), partial(_draw, study, t, curve, name), (4.6, 3.3)) for name in columns
    ]


def _draw(study: InvestmentStudy, t: Language, curve: pl.DataFrame, column: str, axes: "Axes") -> None:
    from matplotlib.ticker import MaxNLocator

    counts, values, proven = (curve[name].to_numpy() for name in ("count", column, "proven"))
    highest = values.max()
    axes.plot(counts, values, color=INK, label=t("Total") if column == "annual_cost" else None)
    axes.scatter(counts, values, s=22, zorder=3, edgecolors=INK, facecolors=np.where(proven, INK, "white").tolist())
    if column == "annual_cost":
        for part, colour in _COST_COLOURS.items():
            if part in curve:
                axes.plot(counts, curve[part], color=colour, linewidth=1, label=t(FIGURE_TITLES[part]))
        size, cost = study.least_cost_point
        axes.scatter(
            size,
            cost,
            s=150,
            marker="o",
            facecolors="none",
            edgecolors=GREEN,
            linewidths=1.8,
            label=t("Least, with {n}", n=size),
        )
    elif column == "compliance_probability" and study.request.comply:
        mark_limit(axes, study.request.comply, t("Asked for"), vertical=False)
        highest = max(highest, study.request.comply)
    axes.axvline(study.size, color=RED, linewidth=0.8, linestyle=":", label=t("The plan"))
    axes.xaxis.set_major_locator(MaxNLocator(integer=True))
    axes.set_xlabel(t(_SIZE_AXES[study.subject]))
    axes.set_ylim(0, highest * 1.1 or 1)
    axes.figure.legend(loc="outside lower center", ncols=2, fontsize=8)
