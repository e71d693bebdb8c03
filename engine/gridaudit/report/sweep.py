"""A sweep as a result: its table, its summary and its charts."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING

import polars as pl

from gridaudit.model.messages import Language
from gridaudit.report.charts import SERIES, chart
from gridaudit.report.page import render
from gridaudit.report.predict import DECIMALS
from gridaudit.report.result import Result, Views, make_result
from gridaudit.report.terminal import aligned

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_MOST_LINES = 20


@dataclass(frozen=True, eq=False)
class SweepStudy:
    """`values` are as they were written, by the name varied."""

    name: str
    inputs: Mapping[str, str]
    currency: str
    values: Mapping[str, list[str]]
    table: pl.DataFrame

    @property
    def shown(self) -> list[str]:
        """The indices that have something to show."""
        by_size = ("fmik", "ttik") if self.table["ttik"].is_not_null().any() else ()
        names = [name for name in ("saifi", "saidi", "maifi", "ens_kwh", *by_size) if self.table[name].sum()]
        return names if {"saidi", "ttik"} & {*names} else ["fmit", "ttit", *names]

    @property
    def idle(self) -> list[str]:
        """The names whose values all give the same figures."""
        rest = self.table.drop("id")
        return [
            name
            for name, values in self.values.items()
            if len(values) > 1 and rest.drop(name).n_unique() * len(values) <= rest.height
        ]

    def heading(self, name: str) -> str:
        return f"{name} (×)" if self.values[name][0][0] == "x" else name


def sweep_result(sweep: SweepStudy) -> Result:
    return make_result(
        "sweep",
        name=sweep.name,
        inputs=sweep.inputs,
        tables={"system": sweep.table},
        views=Views(lines=partial(_lines, sweep), page=partial(_page, sweep)),
        summary={"vary": sweep.values, "without_effect": sweep.idle},
        currencies={"system": {"energy_cost": sweep.currency}}
        if sweep.currency and "energy_cost" in sweep.table
        else {},
    )


def _rows(sweep: SweepStudy, t: Language, most: int) -> list[list[str]]:
    shown = sweep.shown
    rows = [[*map(sweep.heading, sweep.values), *(t(f"predict.{index}") for index in shown)]]
    for row in sweep.table.head(most).to_dicts():
        varied = [t.number(row[name], len(f"{row[name]:.12f}".rstrip("0").partition(".")[2])) for name in sweep.values]
        rows.append([*varied, *(t.number(row[index], DECIMALS[index]) for index in shown)])
    return rows


def _lines(sweep: SweepStudy, t: Language) -> Iterator[str]:
    yield f"{sweep.name} ({t('{n} case', '{n} cases', n=sweep.table.height)})"
    yield from aligned(_rows(sweep, t, _MOST_LINES))
    if sweep.table.height > _MOST_LINES:
        yield "  " + t("and {n} more row", "and {n} more rows", n=sweep.table.height - _MOST_LINES)
    yield from (
        t("{name} changes no figure over these values. Check that the network uses it.", name=name)
        for name in sweep.idle
    )


def _page(sweep: SweepStudy, t: Language) -> str:
    first, *others = sweep.values
    ordered = sweep.table.sort(first, maintain_order=True)
    lines = ordered.sort(others, maintain_order=True).partition_by(others) if others else [ordered]
    drawn = lines if len(lines) <= len(SERIES) else [lines[round(i * (len(lines) - 1) / 6)] for i in range(7)]

    def draw(index: str, axes: "Axes") -> None:
        for line in drawn:
            label = "; ".join(t.number(line[name][0]) for name in others)
            axes.plot(line[first], line[index], marker="o" if line.height <= 25 else "", markersize=4, label=label)
        axes.set_xlabel(sweep.heading(first))
        axes.set_ylim(bottom=0, top=float(ordered[index].fill_null(0).to_numpy().max()) * 1.08 or 1)
        if others:
            axes.legend(title="; ".join(map(sweep.heading, others)), ncols=min(len(drawn), 4), fontsize=8)

    charts = [chart(t, t(f"predict.{index}"), partial(draw, index), (4.6, 3)) for index in sweep.shown]
    rows, omitted = _rows(sweep, t, 200), (len(drawn), len(lines))
    return render(
        "sweep.html", t, name=sweep.name, inputs=sweep.inputs, sweep=sweep, charts=charts, rows=rows, lines=omitted
    )
