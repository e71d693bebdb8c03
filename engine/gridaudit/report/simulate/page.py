"""The page of a simulation: the indices, and a chapter for each regulation."""

from functools import partial

import numpy as np

from gridaudit.model.messages import Language, Option, msg
from gridaudit.model.titles import COLUMNS
from gridaudit.report.drawing.colours import by_points
from gridaudit.report.drawing.figure import network_figure
from gridaudit.report.index_titles import INDEX_MEANINGS, INDEX_TITLES
from gridaudit.report.page import render
from gridaudit.report.predict import DECIMALS
from gridaudit.report.quality import quality_lines
from gridaudit.report.simulate import charts
from gridaudit.report.simulate.headlines import (
    ONLY_INDICES,
    caveats,
    headline_figures,
    money_text,
    probability_text,
    warnings,
)
from gridaudit.report.simulate.report import SimulationReport
from gridaudit.report.simulate.titles import STATISTICS
from gridaudit.simulation.risk import RegulationRisk
from gridaudit.simulation.series import KEPT_YEARS
from gridaudit.simulation.study import SimulationStudy

_MOST_PLACES, _MOST_HISTOGRAMS = 10, 6
_BUDGETS = {
    50: msg("Enough in one year out of 2"),
    95: msg("Enough in 19 years out of 20"),
    99: msg("Enough in 99 years out of 100"),
    100: msg("The worst year"),
}


def simulation_page(report: SimulationReport, t: Language) -> str:
    study, points = report.study, report.network.points
    charted = [index for index in report.headline_indices[:2] if report.system["mean"][index]]
    series = {t(INDEX_TITLES[index]): study.indices.series[index] for index in charted}
    return render(
        "simulate.html",
        t,
        name=report.name,
        inputs=report.inputs,
        description=report.description,
        study=study,
        points=points.height,
        customers=None if points["customers"].null_count() else points["customers"].sum(),
        warnings=list(warnings(study, t)),
        system=report.system,
        headline=report.headline_indices,
        statistics=STATISTICS,
        index_titles=INDEX_TITLES,
        index_meanings=INDEX_MEANINGS,
        decimals=DECIMALS,
        lacking=[COLUMNS[name] for name in ("customers", "kva", "average_kw") if points[name].null_count()],
        sustained_min=report.network.settings.sustained_min,
        kept_years=KEPT_YEARS,
        histograms=[charts.index_histogram(t, title, values) for title, values in series.items()],
        convergence=[charts.convergence(t, title, values) for title, values in series.items()],
        chapters=[_chapter(report, risk, t) for risk in study.risks],
        only_indices=ONLY_INDICES,
        write_year=Option("--write-year", "write_year"),
        probability_text=partial(probability_text, t=t),
        quality=quality_lines(report.notes, t),
    )


def _chapter(report: SimulationReport, risk: RegulationRisk, t: Language) -> dict[str, object]:
    network, regulation = report.network, risk.regulation
    places = [(level, level.most_at_risk(_MOST_PLACES).to_dicts()) for level in risk.levels]
    chapter: dict[str, object] = {
        "id": regulation.id,
        "title": t(regulation.titles.regulation),
        "country": t(regulation.titles.country),
        "risk": risk,
        "basis": risk.basis,
        "headline_figures": headline_figures(risk, t),
        "caveats": list(caveats(risk, t)),
        "histograms": _limit_histograms(report.study, risk, t),
        "places": [(level, rows) for level, rows in places if rows],
    }
    if np.nan_to_num(risk.point_probabilities).any():
        percents = 100 * risk.point_probabilities[network.points["position"]]
        colouring = by_points(network, percents, t("Highest probability of a violation at the point (%)"))
        title = t("Where the risk lies")
        chapter["drawing"] = network_figure(t, title, network, coordinates=report.coordinates, colouring=colouring)
    if (owed := risk.owed) and owed.mean:
        chapter["amounts"] = [
            (t(_BUDGETS[percent]), money_text(risk, amount, t), str(owed.year_at(percent)))
            for percent, amount in zip(_BUDGETS, owed.percentiles(*_BUDGETS), strict=True)
        ]
        if risk.is_settled:
            label = t("Compensation ({currency})", currency=regulation.currency)
        else:
            label = t("Evaluated part ({currency})", currency=regulation.currency)
        chapter["money_charts"] = charts.exceedance(t, label, owed), charts.convergence(t, label, owed)
    return chapter


def _limit_histograms(study: SimulationStudy, risk: RegulationRisk, t: Language) -> list[str]:
    """The likeliest limits first. A point and its customers often have the same chart, which is drawn once."""
    drawn: dict[tuple[float, bytes], str] = {}
    for limit in sorted(risk.limits, key=lambda limit: -limit.probability.share):
        values = study.samples.get((risk.regulation.id, limit.level, limit.quantity.name))
        if limit.worst and values is not None and not np.isnan(values).all():
            key = limit.worst.limit, values.round(6).tobytes()
            if key not in drawn and len(drawn) < _MOST_HISTOGRAMS:
                drawn[key] = charts.limit_histogram(t, limit, values)
    return list(drawn.values())
