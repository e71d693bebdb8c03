"""A planning study as a result: its tables, its summary and its page."""

from collections.abc import Iterator, Mapping
from dataclasses import asdict
from functools import partial

import polars as pl

from gridaudit.model.messages import Language
from gridaudit.report.plan import wording
from gridaudit.report.plan.figures import MONEY_COLUMNS
from gridaudit.report.plan.page import plan_page
from gridaudit.report.plan.wording import PlanReport
from gridaudit.report.plan.workbook import plan_sheets, plan_summary
from gridaudit.report.predict import note_lines
from gridaudit.report.quality import quality_table
from gridaudit.report.result import Result, Views, make_result
from gridaudit.report.terminal import aligned

_MOST_ACTIONS = 15


def plan_result(report: PlanReport, files: Mapping[str, str | pl.DataFrame]) -> Result:
    """`files` are those of the changed scenario."""
    study = report.study
    priced = MONEY_COLUMNS if study.currency else ()
    before, after = study.tables["system"].drop("id").to_dicts()
    simulation = {
        "regulations": list(report.regulations),
        "fresh_seed": study.fresh_seed,
        "fresh_years": study.fresh_years,
        "undecided": study.undecided and asdict(study.undecided),
    }
    return make_result(
        f"plan {study.subject}",
        name=report.name,
        inputs=report.inputs,
        tables={**study.tables, "data-quality": quality_table(study.notes)},
        views=Views(
            lines=partial(_lines, report),
            page=partial(plan_page, report),
            sheets=partial(plan_sheets, report),
            figures=partial(plan_summary, report),
            files=files,
        ),
        summary={
            "request": asdict(study.request) | {"minimise": study.quantity},
            "unmet": study.unmet,
            "proof": asdict(study.proof),
            "before": before,
            "after": after,
            "appraisal": study.appraisal and asdict(study.appraisal),
            "simulation": simulation if report.regulations else None,
        },
        currencies={
            name: {column: study.currency for column in priced if column in table}
            for name, table in study.tables.items()
        },
    )


def _lines(report: PlanReport, t: Language) -> Iterator[str]:
    study = report.study
    yield report.name
    yield from wording.unmet_requests(study, t)
    actions = wording.actions(study, t)
    yield from (f"  {action}" for action, _ in actions[:_MOST_ACTIONS])
    if not actions:
        yield "  " + t("Leave the network as it is.")
    if len(actions) > _MOST_ACTIONS:
        yield "  " + t("and {n} more row", "and {n} more rows", n=len(actions) - _MOST_ACTIONS)
    yield ""
    yield from aligned(wording.before_and_after(study, t))
    yield ""
    if appraisal := wording.appraisal_rows(study, t):
        yield from aligned(appraisal)
        yield ""
    yield from wording.proof_statements(report, t)
    yield from note_lines(study.notes, t)
