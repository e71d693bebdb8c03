"""A simulation as a workbook, in the reader's words."""

from collections.abc import Iterator, Mapping, Sequence

import polars as pl

from gridaudit.law.headings import Heading
from gridaudit.model.messages import Language, Message, joined, msg
from gridaudit.report.index_titles import INDEX_TITLES
from gridaudit.report.quality import QUALITY_SHEET, quality_sheet
from gridaudit.report.sheets import Cell, HeadingRow, titled
from gridaudit.report.simulate.headlines import ONLY_INDICES, caveats, warnings
from gridaudit.report.simulate.report import SimulationReport
from gridaudit.report.simulate.titles import LIMIT_PROBABILITY, SIMULATION_COLUMNS, SIMULATION_TABLES, STATISTICS
from gridaudit.simulation.entity_statistics import PROBABILITY
from gridaudit.simulation.risk import RegulationRisk

_OWED = (msg("Mean compensation"), SIMULATION_COLUMNS["compensation_stderr"], SIMULATION_COLUMNS["compensation_p95"])


def summary_rows(report: SimulationReport, t: Language) -> Iterator[Sequence[Cell]]:
    study = report.study
    yield [t("Simulated years"), study.years]
    yield [t("Seed"), str(study.request.seed)]
    yield from ([warning] for warning in warnings(study, t))
    for risk in study.risks:
        yield []
        yield HeadingRow([t(risk.regulation.titles.regulation), study.timeline.coverage.period.label])
        yield from list(_risk_rows(risk, t)) or [[t(ONLY_INDICES)]]
        yield from ([caveat] for caveat in caveats(risk, t))
    yield []
    yield HeadingRow([t("Continuity indices"), *(t(STATISTICS[statistic]) for statistic in report.system)])
    for index in report.headline_indices:
        yield [t(INDEX_TITLES[index]), *(row[index] for row in report.system.values())]


def _risk_rows(risk: RegulationRisk, t: Language) -> Iterator[Sequence[Cell]]:
    """A lower bound says so in its own label, so that nobody copies it for the figure."""
    if violation := risk.violation:
        if violation.lower_bound:
            yield [t(SIMULATION_COLUMNS[f"{PROBABILITY}_at_least"]), violation.lower_bound]
        else:
            yield [
                t(SIMULATION_COLUMNS[PROBABILITY]),
                t("Not evaluated") if violation.known is None else violation.known,
            ]
    if risk.owed:
        figures, (least_mean, _, least_p95) = risk.owed_figures(95)
        currency, decimals = risk.regulation.currency, risk.regulation.decimals
        if risk.is_settled:
            amounts = dict(zip(_OWED, figures, strict=True))
        elif least_mean:
            amounts = {
                SIMULATION_COLUMNS["compensation_at_least"]: least_mean,
                SIMULATION_COLUMNS["compensation_p95_at_least"]: least_p95,
            }
        else:
            amounts = {_OWED[0]: None}
        for label, amount in amounts.items():
            yield [t(label), t("Not evaluated")] if amount is None else [t(label), round(amount, decimals), currency]


def simulation_sheets(
    report: SimulationReport, tables: Mapping[str, pl.DataFrame], t: Language
) -> dict[str, pl.DataFrame]:
    risks = report.study.risks
    year_headings = {**INDEX_TITLES, "id": msg("Year")}
    for risk in risks:
        name = risk.regulation.id
        year_headings[f"{name}/violations"] = joined([msg("Violations"), name], " · ")
        year_headings[f"{name}/compensation"] = joined([_with_currency(risk), name], " · ")
    sheets = {
        t(SIMULATION_TABLES["system"]): titled(
            tables["system"], t, {**INDEX_TITLES, "id": msg("Statistic")}, {"id": STATISTICS}
        ),
        t(SIMULATION_TABLES["years"]): titled(tables["years"], t, year_headings),
    }
    if risks:
        needs = {"; ".join(risk.needs): joined(risk.needs, "; ") for risk in risks}
        names = {risk.regulation.id: risk.regulation.titles.regulation for risk in risks}
        cells = {"id": names, "needs": needs}
        headings = {**SIMULATION_COLUMNS, "id": msg("Regulation"), "compensation": _OWED[0]}
        sheets[t(SIMULATION_TABLES["regulations"])] = titled(tables["regulations"], t, headings, cells)
    for risk in risks:
        for title, sheet in _regulation_sheets(risk, tables, t):
            name = f"{risk.regulation.id} {t(title)}" if len(risks) > 1 else t(title)
            sheets[f"{name} ({len(sheets)})" if name in sheets else name] = sheet
    return sheets | {t(QUALITY_SHEET): quality_sheet(report.notes, t)}


def _regulation_sheets(
    risk: RegulationRisk, tables: Mapping[str, pl.DataFrame], t: Language
) -> Iterator[tuple[Message, pl.DataFrame]]:
    for level in risk.levels:
        headings = dict(SIMULATION_COLUMNS)
        for quantity in level.quantities:
            headings[quantity.name] = _with_unit(quantity)
            headings[f"{quantity.name}_{PROBABILITY}"] = LIMIT_PROBABILITY.given(quantity=quantity.title)
        yield level.title, titled(level.table, t, headings, {"id": level.id_titles, "needs": level.needs})
    if (limits := tables.get(f"{risk.regulation.id}/limit-risks")) is not None:
        limits = limits.drop("id").with_columns(
            level=pl.Series([t(limit.title) for limit in risk.limits]),
            rule=pl.Series([t(limit.quantity.title) for limit in risk.limits]),
            most_at_risk=pl.Series(
                [t(limit.worst.title) if limit.worst else None for limit in risk.limits], dtype=pl.String
            ),
        )
        yield SIMULATION_TABLES["limit-risks"], titled(limits, t, SIMULATION_COLUMNS)
    if (percentiles := tables.get(f"{risk.regulation.id}/compensation-percentiles")) is not None:
        percentiles = percentiles.with_columns(pl.col("id").str.strip_prefix("p").cast(pl.Int64))
        headings = {"id": msg("Percentile"), "compensation": _with_currency(risk)}
        yield SIMULATION_TABLES["compensation-percentiles"], titled(percentiles, t, headings)


def _with_unit(quantity: Heading) -> Message:
    return joined([quantity.title, f"({quantity.unit})"]) if quantity.unit else quantity.title


def _with_currency(risk: RegulationRisk) -> Message:
    currency = risk.regulation.currency
    return msg("Compensation ({currency})", currency=currency) if currency else msg("Compensation")
