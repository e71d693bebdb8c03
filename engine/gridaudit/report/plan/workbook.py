"""The workbook of an investment study."""

from collections.abc import Iterator, Sequence

import polars as pl

from gridaudit.model.messages import Language, msg
from gridaudit.report.drawing.figure import SYMBOL_TITLES
from gridaudit.report.plan import wording
from gridaudit.report.plan.figures import before_and_after_cells, figure_headings, rounded_cell, system_sheet
from gridaudit.report.plan.wording import PlanReport
from gridaudit.report.quality import QUALITY_SHEET, quality_sheet
from gridaudit.report.sheets import Cell, HeadingRow, titled

HEADINGS = {
    "action": msg("Action"),
    "type": msg("Type"),
    "kind": msg("Kind of device"),
    "remote": msg("Remote control"),
    "section": msg("Section"),
    "node": msg("Node"),
    "from_section": msg("Present section"),
    "from": msg("From"),
    "to": msg("To"),
    "from_feeder": msg("From feeder"),
    "to_feeder": msg("To feeder"),
    "length_km": msg("Length (km)"),
    "opens": msg("Switch that is opened"),
    "rank": msg("No."),
    "count": msg("Size"),
    "plan": msg("Plan"),
    "proven": msg("Proven best"),
}
_SHEET_NAMES = {
    "plan": msg("Plan"),
    "system": msg("Before and after"),
    "curve": msg("Cost curve"),
    "runners-up": msg("The runners-up"),
    "candidates": msg("Each candidate alone"),
}
_ACTIONS = {
    "add": msg("Add", context="action of a plan"),
    "move": msg("Move", context="action of a plan"),
    "remote_control": msg("Fit remote control"),
    "build": msg("Build", context="action of a plan"),
    "move_open_point": msg("Move the open point"),
}


def plan_sheets(report: PlanReport, t: Language) -> dict[str, pl.DataFrame]:
    study = report.study
    headings = HEADINGS | figure_headings(study.currency)
    values = {"action": _ACTIONS, "kind": SYMBOL_TITLES}
    sheets = {}
    for name, table in study.tables.items():
        if name == "system":
            sheet = system_sheet(table, study.currency, t)
        elif name == "curve":  # its id repeats the size
            sheet = titled(table.drop("id"), t, headings)
        elif name == "runners-up":
            sheet = titled(table.rename({"id": "rank"}), t, headings)
        else:
            sheet = titled(table, t, headings, values)
        sheets[t(_SHEET_NAMES[name])] = sheet
    return sheets | {t(QUALITY_SHEET): quality_sheet(study.notes, t)}


def plan_summary(report: PlanReport, t: Language) -> Iterator[Sequence[Cell]]:
    """The rows of the summary sheet. What qualifies the plan comes before its figures."""
    study, system = report.study, report.study.tables["system"]
    yield [report.name]
    yield [t(wording.TITLES[study.subject])]
    yield from ([sentence] for sentence in wording.unmet_requests(study, t))
    yield from ([sentence] for sentence in wording.proof_statements(report, t))
    if not study.tables["plan"].height:
        yield [t("Leave the network as it is.")]
    yield []
    yield from before_and_after_cells(system, wording.compared_figures(study), study.currency, t)
    if not system["investment"][1]:
        return
    yield []
    yield HeadingRow([t("Economic appraisal")])
    yield [t("Investment"), rounded_cell(system["investment"][1], 2), study.currency]
    if appraisal := study.appraisal:
        yield [t("Net present value"), rounded_cell(appraisal.net_present_value, 2), study.currency]
        yield [t("Benefit/cost"), rounded_cell(appraisal.benefit_cost, 2)]
        yield [t("Payback"), *_years(t, appraisal.payback_years)]
        yield [t("Discounted payback"), *_years(t, appraisal.discounted_payback_years)]


def _years(t: Language, years: float | None) -> list[Cell]:
    return [t("never")] if years is None else [rounded_cell(years, 1), t("years")]
