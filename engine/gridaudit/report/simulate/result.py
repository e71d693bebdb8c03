"""A simulation as a result: its tables, its summary and its page."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import partial

import numpy as np
import polars as pl

from gridaudit.law.language.regulation import words
from gridaudit.ledger.arrays import Floats
from gridaudit.model.messages import Language
from gridaudit.model.table import Note
from gridaudit.network.indices import INDICES
from gridaudit.network.network import Network
from gridaudit.report.drawing.colours import by_points
from gridaudit.report.drawing.figure import network_figure
from gridaudit.report.page import render
from gridaudit.report.predict import DECIMALS, note_lines
from gridaudit.report.quality import quality_table
from gridaudit.report.result import Result, Views, make_result
from gridaudit.report.simulate import charts
from gridaudit.report.simulate.headlines import caveats, headline_figures, money_text, probability_text, warnings
from gridaudit.report.simulate.tables import PERCENTS, currencies, is_settled, study_tables
from gridaudit.report.terminal import aligned
from gridaudit.simulation.entity_statistics import PROBABILITY
from gridaudit.simulation.risk import LevelRisk, RegulationRisk
from gridaudit.simulation.series import KEPT_YEARS
from gridaudit.simulation.study import SimulationStudy

_MOST_PLACES, _MOST_HISTOGRAMS = 10, 6


@dataclass(frozen=True, eq=False)
class SimulationReport:
    """`files` are those of the scenario that holds the `written_year`."""

    name: str
    description: str
    inputs: Mapping[str, str]
    network: Network
    coordinates: Floats | None
    notes: tuple[Note, ...]
    study: SimulationStudy
    written_year: int | None
    files: Mapping[str, str | pl.DataFrame]


def simulate_result(simulation: SimulationReport) -> Result:
    study, tables = simulation.study, study_tables(simulation.study)
    coverage = study.timeline.coverage
    totals = tables["regulations"].to_dicts() if study.risks else []
    system = {row.pop("id"): row for row in tables["system"].to_dicts()}
    return make_result(
        "simulate",
        name=simulation.name,
        inputs=simulation.inputs,
        tables={**tables, "data-quality": quality_table(simulation.notes)},
        views=Views(
            lines=partial(_lines, simulation, system),
            page=partial(_page, simulation, system),
            files={f"scenario/{name}": content for name, content in simulation.files.items()},
        ),
        summary={
            "years": study.years,
            "seed": study.request.seed,
            "relative_error": study.error,
            "until_error": study.request.until_error,
            "period": coverage.period.label,
            "history_from": coverage.history_from,
            "system": system,
            "regulations": {row["id"]: _summary(risk, row) for risk, row in zip(study.risks, totals, strict=True)},
        },
        currencies=currencies(study.risks),
    )


def _summary(risk: RegulationRisk, totals: Mapping[str, object]) -> dict[str, object]:
    basis = risk.basis
    return {
        **{name: value for name, value in totals.items() if name not in ("id", "period")},
        "what_if": risk.what_if,
        "settings": {setting.name: setting.value for setting in (*basis.inputs, *basis.switches)},
        "unverified": list(dict.fromkeys(figure.name for figure in basis.figures if figure.status == "unverified")),
        "based_on": basis.shipped,
        "departures": [departure.summary() for departure in basis.departures],
    }


System = Mapping[str, Mapping[str, float | None]]


def _headline(system: System) -> list[str]:
    """A frequency and a duration, by customer if possible; then what else says something."""
    mean = system["mean"]
    pairs = [pair for pair in (["saifi", "saidi"], ["fmik", "ttik"]) if mean[pair[0]] is not None]
    return (pairs[0] if pairs else ["fmit", "ttit"]) + [index for index in ("maifi", "ens_kwh") if mean[index]]


def _lines(simulation: SimulationReport, system: System, t: Language) -> Iterator[str]:
    study = simulation.study
    size = t(
        "{n} simulated year, seed {seed}",
        "{n} simulated years, seed {seed}",
        n=study.years,
        seed=str(study.request.seed),
    )
    yield f"{simulation.name} ({size})"
    figures = [
        (t(f"predict.{index}"), *(t.number(row[index], DECIMALS[index]) for row in system.values()))
        for index in _headline(system)
    ]
    yield from aligned([("", *(t(f"simulate.{row}") for row in system)), *figures])
    for risk in study.risks:
        yield ""
        yield f"{risk.regulation.id}, {study.timeline.coverage.period.label}"
        found = headline_figures(risk, study.years, t)
        yield from aligned([(answer.label, answer.value, answer.note) for answer in found])
        yield from (
            f"  {line}"
            for line in ([] if found else [t("It sets indices, but no limits or money.")]) + [*caveats(risk, t)]
        )
    remarks = [*warnings(study, t), *note_lines(simulation.notes, t)]
    if simulation.written_year:
        coverage = study.timeline.coverage
        option = "" if coverage.period == coverage.billed else f" --period {coverage.period.label}"
        remarks.append(
            t(
                "Year {year} is written out as a log. To judge it, run in the result folder: gridaudit audit "
                "scenario{option}",
                year=str(simulation.written_year),
                option=option,
            )
        )
    yield from ["", *remarks] if remarks else []


def _page(simulation: SimulationReport, system: System, t: Language) -> str:
    study, network, headline = simulation.study, simulation.network, _headline(system)
    series, customers = study.indices.series, network.points["customers"]
    drawn = [index for index in headline[:2] if system["mean"][index]]
    return render(
        "simulate.html",
        t,
        name=simulation.name,
        inputs=simulation.inputs,
        description=simulation.description,
        study=study,
        points=network.points.height,
        customers=None if customers.null_count() else customers.sum(),
        warnings=list(warnings(study, t)),
        system=system,
        headline=headline,
        indices=INDICES,
        decimals=DECIMALS,
        lacking=[name for name in ("customers", "kva", "average_kw") if network.points[name].null_count()],
        sustained_min=network.settings.sustained_min,
        kept_years=KEPT_YEARS,
        histograms=[charts.index_histogram(t, t(f"predict.{index}"), series[index]) for index in drawn],
        convergence=[charts.convergence(t, t(f"predict.{index}"), series[index]) for index in drawn],
        chapters=[_chapter(simulation, risk, t) for risk in study.risks],
        probability_text=partial(probability_text, t=t),
        quality=quality_table(simulation.notes),
    )


def _chapter(simulation: SimulationReport, risk: RegulationRisk, t: Language) -> dict[str, object]:
    study, network, regulation = simulation.study, simulation.network, risk.regulation
    chapter: dict[str, object] = {
        "id": regulation.id,
        "title": words(regulation.file.title, regulation.id).of(t.code),
        "country": words(regulation.file.country).of(t.code),
        "risk": risk,
        "basis": risk.basis,
        "unverified": [figure for figure in risk.basis.figures if figure.status == "unverified"],
        "headline_figures": headline_figures(risk, study.years, t),
        "caveats": list(caveats(risk, t)),
        "histograms": _limit_histograms(study, risk, t),
        "places": [(level, rows) for level in risk.levels if (rows := _most_at_risk(level))],
    }
    if np.nan_to_num(risk.point_probabilities).any():
        colouring = by_points(
            network,
            100 * risk.point_probabilities[network.points["position"]],
            t("Highest probability of a violation at the point (%)"),
        )
        title, coordinates = t("Where the risk lies"), simulation.coordinates
        chapter["drawing"] = network_figure(t, title, network, coordinates=coordinates, colouring=colouring)
    if (owed := risk.owed) and owed.mean:
        percents, currency = (*PERCENTS[1:], 100), regulation.currency
        chapter["amounts"] = [
            (percent, money_text(risk, amount, t), str(owed.year_at(percent)))
            for percent, amount in zip(percents, owed.percentiles(*percents), strict=True)
        ]
        label = t("simulate.owed_in" if is_settled(risk) else "simulate.settled_in", currency=currency)
        chapter["money_charts"] = charts.exceedance(t, label, owed), charts.convergence(t, label, owed)
    return chapter


def _limit_histograms(study: SimulationStudy, risk: RegulationRisk, t: Language) -> list[str]:
    """The likeliest limits first. A point and its customers often have the same chart, which is drawn once."""
    drawn: dict[tuple[float, bytes], str] = {}
    for limit in sorted(risk.limits, key=lambda limit: -limit.chance.share):
        values = study.samples().get((risk.regulation.id, limit.level, limit.quantity.name))
        if limit.worst and values is not None and not np.isnan(values).all():
            key = limit.worst.limit, values.round(6).tobytes()
            if key not in drawn and len(drawn) < _MOST_HISTOGRAMS:
                drawn[key] = charts.limit_histogram(t, limit, values)
    return list(drawn.values())


def _most_at_risk(level: LevelRisk) -> list[dict[str, object]]:
    """Each in its worst period. Entities that fare exactly alike, as the customers of a point do, share a row."""
    table, bound = level.table, f"{PROBABILITY}_at_least"
    chance = pl.coalesce(PROBABILITY, *([bound] if bound in table else []))
    paid = [quantity.name for quantity in level.quantities if quantity.is_payment]
    ranked = (
        table.with_columns(chance.alias(":chance"))
        .filter(pl.col(":chance") > 0)
        .sort(":chance", *level.binding, *paid, descending=True, nulls_last=True, maintain_order=True)
        .unique("id", keep="first", maintain_order=True)
    )
    alike = ranked.group_by("period", ":chance", PROBABILITY, *level.binding, maintain_order=True)
    return alike.agg(pl.first("id"), pl.col(paid).mean(), pl.len().alias(":count")).head(_MOST_PLACES).to_dicts()
