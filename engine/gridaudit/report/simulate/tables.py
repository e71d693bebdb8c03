"""The tables of a simulation. A figure that was not evaluated in every year is empty."""

from collections.abc import Sequence

import numpy as np
import polars as pl

from gridaudit.simulation.risk import RegulationRisk
from gridaudit.simulation.study import SimulationStudy

LISTED_YEARS = 10_000
PERCENTS = (5, 50, 95, 99)
_MONEY = ("compensation", "compensation_stderr", *(f"compensation_p{percent:02}" for percent in PERCENTS))
_BOUNDS = ("violation_probability_at_least", "compensation_at_least", "compensation_p95_at_least")
_LIMITS = dict.fromkeys(("id", "level", "rule"), pl.String) | {
    "violation_probability": pl.Float64,
    "violation_probability_at_least": pl.Float64,
    "violations": pl.Float64,
    "most_at_risk": pl.String,
    "most_at_risk_period": pl.String,
    "most_at_risk_probability": pl.Float64,
    "ref": pl.String,
}


def study_tables(study: SimulationStudy) -> dict[str, pl.DataFrame]:
    tables = {"system": study.indices.table, "years": _years(study)}
    if study.risks:
        tables["regulations"] = _regulations(study)
    for risk in study.risks:
        found = {level.name: level.table for level in risk.levels}
        if risk.limits:
            found["limit-risks"] = _limits(risk)
        if risk.owed and risk.is_settled:
            amounts = risk.owed.percentiles(*range(101))
            found["compensation-percentiles"] = pl.DataFrame(
                {"id": [f"p{percent:02}" for percent in range(101)], "compensation": amounts}
            )
        tables |= {f"{risk.regulation.id}/{name}": table for name, table in found.items()}
    return tables


def currencies(risks: Sequence[RegulationRisk]) -> dict[str, dict[str, str]]:
    found: dict[str, dict[str, str]] = {"years": {}}
    for risk in risks:
        if not risk.owed:
            continue
        name, currency = risk.regulation.id, risk.regulation.currency
        found["years"][f"{name}/compensation"] = currency
        found[f"{name}/compensation-percentiles"] = {"compensation": currency} if risk.is_settled else {}
        for level in risk.levels:
            found[f"{name}/{level.name}"] = {q.name: currency for q in level.quantities if q.is_payment}
    if len(used := set(found["years"].values())) == 1:
        found["regulations"] = dict.fromkeys((*_MONEY, *_BOUNDS[1:]), used.pop())
    return found


def _regulations(study: SimulationStudy) -> pl.DataFrame:
    rows = []
    for risk in study.risks:
        violation = risk.violation
        money, lower_bounds = (dict(zip(_MONEY, figures, strict=True)) for figures in risk.owed_figures(*PERCENTS))
        rows.append(
            {
                "id": risk.regulation.id,
                "period": study.timeline.coverage.period.label,
                "violation_probability": violation.known if violation else None,
                "payment_probability": risk.payment.known if risk.payment else None,
                "currency": risk.regulation.currency or None,
                **money,
                "violation_probability_at_least": violation.lower_bound if violation else None,
                "compensation_at_least": lower_bounds["compensation"],
                "compensation_p95_at_least": lower_bounds["compensation_p95"],
                "needs": "; ".join(risk.needs) or None,
            }
        )
    schema = {name: pl.String if name in ("id", "period", "currency", "needs") else pl.Float64 for name in rows[0]}
    frame = pl.DataFrame(rows, schema).with_columns(
        pl.col("compensation", "compensation_stderr", "compensation_at_least").round_sig_figs(12)
    )
    return frame.drop(name for name in _BOUNDS if frame[name].is_null().all())


def _limits(risk: RegulationRisk) -> pl.DataFrame:
    rows = [
        {
            "id": f"{limit.table}.{limit.quantity.name}",
            "level": limit.table,
            "rule": limit.quantity.name,
            "violation_probability": limit.probability.known,
            "violation_probability_at_least": limit.probability.lower_bound,
            "violations": limit.violations,
            "most_at_risk": limit.worst.id if limit.worst else None,
            "most_at_risk_period": limit.worst.label if limit.worst else None,
            "most_at_risk_probability": limit.worst.probability if limit.worst else None,
            "ref": limit.quantity.ref,
        }
        for limit in risk.limits
    ]
    frame = pl.DataFrame(rows, _LIMITS)
    return frame.drop(_BOUNDS[0]) if frame[_BOUNDS[0]].is_null().all() else frame


def _years(study: SimulationStudy) -> pl.DataFrame:
    """The first years one by one, so that a reader can draw other conclusions or pick one to write out."""
    listed = min(study.years, LISTED_YEARS)
    columns = {index: series.kept[:listed] for index, series in study.indices.series.items()}
    frame = pl.DataFrame({"id": np.arange(1, listed + 1), **columns}).with_columns(pl.exclude("id").round_sig_figs(12))
    for risk in study.risks:
        if risk.violation:
            counts = pl.Series(f"{risk.regulation.id}/violations", risk.violations.kept[:listed], nan_to_null=True)
            frame = frame.with_columns(counts.cast(pl.Int64))
        if risk.owed:
            amounts = risk.owed.kept[:listed] if risk.is_settled else [None] * listed
            frame = frame.with_columns(pl.Series(f"{risk.regulation.id}/compensation", amounts, pl.Float64))
    return frame
