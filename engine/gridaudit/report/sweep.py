"""A sweep as a result: its table, its summary and its charts."""

from collections.abc import Iterator, Sequence
from functools import partial
from typing import TYPE_CHECKING

import polars as pl

from gridaudit.model.messages import Language
from gridaudit.planning.sweep import SweepStudy, is_factor
from gridaudit.report.charts import SERIES, chart
from gridaudit.report.index_titles import INDEX_TITLES
from gridaudit.report.page import render
from gridaudit.report.plan.figures import figure_headings, rounded_cell
from gridaudit.report.predict import DECIMALS
from gridaudit.report.result import Result, Views, make_result
from gridaudit.report.sheets import Cell, HeadingRow, titled
from gridaudit.report.terminal import aligned

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_MOST_TERMINAL_ROWS, _MOST_PAGE_ROWS, _MOST_MARKERS = 20, 200, 25


def sweep_result(sweep: SweepStudy) -> Result:
    has_money = sweep.currency and "energy_cost" in sweep.table
    return make_result(
        "sweep",
        name=sweep.name,
        inputs=sweep.inputs,
        tables={"system": sweep.table},
        views=Views(
            lines=partial(_lines, sweep),
            page=partial(_page, sweep),
            sheets=partial(_workbook_sheets, sweep),
            figures=partial(_workbook_summary, sweep),
        ),
        summary={"vary": sweep.values, "without_effect": sweep.without_effect},
        currencies={"system": {"energy_cost": sweep.currency}} if has_money else {},
    )


def _shown_indices(sweep: SweepStudy) -> list[str]:
    """The indices that have something to show. Those by transformer stand in where no others give hours."""
    names = ("saifi", "saidi", "maifi", "ens_kwh", "fmik", "ttik")
    shown = [name for name in names if sweep.table[name].sum()]
    return shown if "saidi" in shown or "ttik" in shown else ["fmit", "ttit", *shown]


def _heading(sweep: SweepStudy, name: str) -> str:
    """A varied name is shown as the user wrote it."""
    return f"{name} (×)" if is_factor(sweep.values[name][0]) else name


def _warnings(sweep: SweepStudy, t: Language) -> list[str]:
    return [
        t("{name} changes no figure over these values. Check that the network uses it.", name=name)
        for name in sweep.without_effect
    ]


def _in_full(t: Language, value: float) -> str:
    """A number with all the decimals that it was given with."""
    decimals = f"{value:.12f}".rstrip("0").partition(".")[2]
    return t.number(value, len(decimals))


def _rows(sweep: SweepStudy, t: Language, most: int) -> list[list[str]]:
    indices = _shown_indices(sweep)
    rows = [[_heading(sweep, name) for name in sweep.values] + [t(INDEX_TITLES[index]) for index in indices]]
    for row in sweep.table.head(most).to_dicts():
        varied = [_in_full(t, row[name]) for name in sweep.values]
        rows.append(varied + [t.number(row[index], DECIMALS[index]) for index in indices])
    return rows


def _lines(sweep: SweepStudy, t: Language) -> Iterator[str]:
    yield f"{sweep.name} ({t('{n} case', '{n} cases', n=sweep.table.height)})"
    yield from aligned(_rows(sweep, t, _MOST_TERMINAL_ROWS))
    if sweep.table.height > _MOST_TERMINAL_ROWS:
        yield "  " + t("and {n} more row", "and {n} more rows", n=sweep.table.height - _MOST_TERMINAL_ROWS)
    yield from _warnings(sweep, t)


def _workbook_summary(sweep: SweepStudy, t: Language) -> Iterator[Sequence[Cell]]:
    yield [sweep.name]
    yield [t("Sensitivity of the indices")]
    yield from ([warning] for warning in _warnings(sweep, t))
    yield [t("Varied"), ", ".join(sweep.values)]
    yield [t("Cases"), sweep.table.height]
    yield []
    yield HeadingRow(["", t("Lowest"), t("Highest")])
    for index in _shown_indices(sweep):
        extremes = sweep.table.select(lowest=pl.min(index), highest=pl.max(index))
        yield [t(INDEX_TITLES[index]), *(rounded_cell(value, DECIMALS[index]) for value in extremes.row(0))]


def _workbook_sheets(sweep: SweepStudy, t: Language) -> dict[str, pl.DataFrame]:
    cases = sweep.table.drop("id").rename({name: _heading(sweep, name) for name in sweep.values})
    return {t("Cases"): titled(cases, t, figure_headings(sweep.currency))}


def _page(sweep: SweepStudy, t: Language) -> str:
    """Each index against the first name, with a curve for each combination of the others."""
    first, *others = sweep.values
    ordered = sweep.table.sort(first, maintain_order=True)
    curves = ordered.sort(others, maintain_order=True).partition_by(others) if others else [ordered]
    drawn = curves
    if len(curves) > len(SERIES):  # one for each colour, evenly spaced
        drawn = [curves[round(i * (len(curves) - 1) / (len(SERIES) - 1))] for i in range(len(SERIES))]

    def draw(index: str, axes: "Axes") -> None:
        for curve in drawn:
            label = "; ".join(t.number(curve[name][0]) for name in others)
            marker = "o" if curve.height <= _MOST_MARKERS else ""
            axes.plot(curve[first], curve[index], marker=marker, markersize=4, label=label)
        axes.set_xlabel(_heading(sweep, first))
        axes.set_ylim(bottom=0, top=float(ordered[index].fill_null(0).to_numpy().max()) * 1.08 or 1)
        if others:
            axes.legend(title="; ".join(_heading(sweep, name) for name in others), ncols=min(len(drawn), 4), fontsize=8)

    return render(
        "sweep.html",
        t,
        name=sweep.name,
        inputs=sweep.inputs,
        sweep=sweep,
        warnings=_warnings(sweep, t),
        charts=[chart(t, t(INDEX_TITLES[index]), partial(draw, index), (4.6, 3)) for index in _shown_indices(sweep)],
        rows=_rows(sweep, t, _MOST_PAGE_ROWS),
        curves_drawn=len(drawn),
        curves=len(curves),
    )
