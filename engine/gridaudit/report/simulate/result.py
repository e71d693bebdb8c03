"""A simulation as a result: its tables, its summary and its lines for the terminal."""

from collections.abc import Iterator, Mapping
from functools import partial

from gridaudit.model.messages import Language
from gridaudit.report.index_titles import INDEX_TITLES
from gridaudit.report.predict import DECIMALS, note_lines
from gridaudit.report.quality import quality_table
from gridaudit.report.result import Result, Views, make_result
from gridaudit.report.simulate.headlines import ONLY_INDICES, caveats, headline_figures, warnings
from gridaudit.report.simulate.page import simulation_page
from gridaudit.report.simulate.report import SimulationReport
from gridaudit.report.simulate.tables import currencies, study_tables
from gridaudit.report.simulate.titles import STATISTICS
from gridaudit.report.simulate.workbook import simulation_sheets, summary_rows
from gridaudit.report.stored_titles import stored_titles
from gridaudit.report.terminal import aligned
from gridaudit.simulation.risk import RegulationRisk


def simulate_result(report: SimulationReport) -> Result:
    study, tables = report.study, study_tables(report.study)
    coverage = study.timeline.coverage
    totals = tables["regulations"].to_dicts() if study.risks else []
    titles: dict[str, dict[str, str]] = {}
    for risk in study.risks:
        regulation = risk.regulation
        titles |= stored_titles(regulation.id, regulation.titles.regulation, risk.levels, risk.basis, risk.needs)
    return make_result(
        "simulate",
        name=report.name,
        inputs=report.inputs,
        tables={**tables, "data-quality": quality_table(report.notes)},
        views=Views(
            lines=partial(_lines, report),
            page=partial(simulation_page, report),
            sheets=partial(simulation_sheets, report, tables),
            figures=partial(summary_rows, report),
            files={f"scenario/{name}": content for name, content in report.files.items()},
        ),
        summary={
            "years": study.years,
            "seed": study.request.seed,
            "relative_error": study.error,
            "until_error": study.request.until_error,
            "period": coverage.period.label,
            "history_from": coverage.history_from,
            "system": report.system,
            "regulations": {row["id"]: _summary(risk, row) for risk, row in zip(study.risks, totals, strict=True)},
            "titles": titles,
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
        "caveats": [warning.summary() for warning in basis.warnings],
        "based_on": basis.shipped,
        "departures": [departure.summary() for departure in basis.departures],
    }


def _lines(report: SimulationReport, t: Language) -> Iterator[str]:
    study, seed = report.study, str(report.study.request.seed)
    size = t("{n} simulated year, seed {seed}", "{n} simulated years, seed {seed}", n=study.years, seed=seed)
    yield f"{report.name} ({size})"
    rows = [["", *(t(STATISTICS[statistic]) for statistic in report.system)]]
    for index in report.headline_indices:
        rows.append(
            [t(INDEX_TITLES[index]), *(t.number(row[index], DECIMALS[index]) for row in report.system.values())]
        )
    yield from aligned(rows)
    for risk in study.risks:
        yield ""
        yield f"{risk.regulation.id}, {study.timeline.coverage.period.label}"
        if figures := headline_figures(risk, t):
            yield from aligned([(figure.label, figure.value, figure.note) for figure in figures])
        else:
            yield f"  {t(ONLY_INDICES)}"
        yield from (f"  {caveat}" for caveat in caveats(risk, t))
    remarks = [*warnings(study, t), *note_lines(report.notes, t)]
    if report.written_year:
        remarks.append(_written_year(report, t))
    if remarks:
        yield ""
        yield from remarks


def _written_year(report: SimulationReport, t: Language) -> str:
    coverage, command = report.study.timeline.coverage, "gridaudit audit scenario"
    if coverage.period != coverage.billed:
        command += f" --period {coverage.period.label}"
    year = str(report.written_year)
    return t(
        "Year {year} is written out as a log. To audit it, run in the result folder: {command}",
        year=year,
        command=command,
    )
