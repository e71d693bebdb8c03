"""The charts of a simulation. Each draws a bounded number of marks, however many years there are."""

from typing import TYPE_CHECKING

import numpy as np

from gridaudit.ledger.arrays import Floats
from gridaudit.model.messages import Language
from gridaudit.report.charts import BLUE, GREY, INK, RED, chart, mark_limit
from gridaudit.simulation.risk import LimitRisk
from gridaudit.simulation.series import YearlySeries

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_SIZE = (5.2, 2.6)
_BARS, _MARKS = 40, 200


def index_histogram(t: Language, name: str, series: YearlySeries) -> str:
    mean, (high,) = series.mean, series.percentiles(95)
    assert mean is not None and high is not None

    def draw(axes: "Axes") -> None:
        _bars(t, axes, series.kept)
        axes.axvline(mean, color=INK, linewidth=1.2, label=f"{t('Mean')}: {t.number(mean)}")
        axes.axvline(high, color=INK, linewidth=1.2, linestyle=":", label=f"{t('P95')}: {t.number(high)}")
        axes.set_xlabel(name)
        _legend(axes)

    return chart(t, t("{name} from year to year", name=name), draw, _SIZE)


def limit_histogram(t: Language, limit: LimitRisk, values: Floats) -> str:
    """The yearly values at the place most at risk, in red where they exceed the limit."""
    place, quantity = limit.worst, limit.quantity
    assert place is not None
    name = t(quantity.title)

    def draw(axes: "Axes") -> None:
        _bars(t, axes, values[~np.isnan(values)], place.limit, limit.at_least)
        mark_limit(axes, place.limit, f"{t('Limit')}: {t.number(place.limit)}")
        axes.set_xlabel(f"{name} ({quantity.unit})" if quantity.unit else name)
        _legend(axes)

    caption = t(
        "{name}. {level}: {id}, {period} ({n} year)",
        "{name}. {level}: {id}, {period} ({n} years)",
        name=name,
        level=limit.title,
        id=place.title,
        period=place.label,
        n=len(values),
    )
    return chart(t, caption, draw, _SIZE)


def exceedance(t: Language, label: str, owed: YearlySeries) -> str:
    """For each amount, the share of years that owe more."""
    amounts, (budget,) = np.sort(owed.kept), owed.percentiles(95)
    assert budget is not None
    from_top = np.concatenate([np.geomspace(1, len(amounts), _MARKS), np.linspace(1, len(amounts), _MARKS)])
    marks = np.unique(np.append(amounts[-from_top.astype(int)], min(0, amounts[0])))
    shares = 100 * (1 - np.searchsorted(amounts, marks, "right") / len(amounts))

    def draw(axes: "Axes") -> None:
        axes.step(marks, shares, where="post", color=BLUE)
        axes.fill_between(marks, shares, step="post", color=BLUE, alpha=0.15, linewidth=0)
        axes.axvline(budget, color=INK, linewidth=1.2, linestyle=":", label=t("95th percentile"))
        axes.set(xlabel=label, ylabel=t("% of years that owe more"), xlim=(marks[0], None), ylim=(0, None))
        axes.locator_params(axis="x", nbins=4)
        _legend(axes)

    return chart(t, t("How often each amount is exceeded"), draw, _SIZE)


def convergence(t: Language, name: str, series: YearlySeries) -> str:
    """The mean so far, between two standard errors either way."""
    values = series.kept
    years = np.unique(np.geomspace(max(1, min(30, len(values) // 10)), len(values), _MARKS).round().astype(int))
    mean = np.cumsum(values)[years - 1] / years
    margin = 2 * values.std() / years**0.5

    def draw(axes: "Axes") -> None:
        low = np.maximum(mean - margin, min(0, values.min()))
        axes.fill_between(years, low, mean + margin, color=GREY, alpha=0.2, linewidth=0, label=t("Two standard errors"))
        axes.plot(years, mean, color=BLUE, label=t("Mean"))
        axes.set(xscale="log", xlabel=t("Simulated years"), ylabel=name)
        _legend(axes)

    return chart(t, t("{name}: the mean as years are added", name=name), draw, _SIZE)


def _bars(t: Language, axes: "Axes", values: Floats, limit: float | None = None, at_least: bool = False) -> None:
    """The last bar takes in the longest tail. Counts get a bar each, and otherwise a bar ends at the limit."""
    low, high = float(values.min()), float(np.quantile(values, 0.999, method="higher"))
    if limit is not None:
        low, high = min(low, limit), max(high, limit)
    width = (high - low) / _BARS or 1.0
    origin = low if limit is None else limit
    # A value equal to the limit complies, so it must go in the bar on that side: below an upper limit.
    is_upper_limit = limit is not None and not at_least
    if (values == np.rint(values)).all():
        width = float(max(1, round(width)))
        axes.locator_params(axis="x", integer=True)
        axes.set_xlim(max(low - 3, min(low, 0)) - width, high + 1.5 * width)
        origin = np.floor(origin) + 0.5 if is_upper_limit else np.ceil(origin) - 0.5
    steps = (np.minimum(values, high) - origin) / width
    bar, counts = np.unique(np.ceil(steps) - 1 if is_upper_limit else np.floor(steps), return_counts=True)
    exceeded = bar >= 0 if is_upper_limit else bar < 0
    colours = [RED if limit is not None and each else BLUE for each in exceeded]
    axes.bar(origin + (bar + 0.5) * width, 100 * counts / len(values), 0.9 * width, color=colours, alpha=0.8)
    axes.set_ylabel(t("% of years"))
    axes.grid(visible=False, axis="x")


def _legend(axes: "Axes") -> None:
    """Above the axes, where it hides nothing."""
    axes.legend(loc="lower right", bbox_to_anchor=(1, 1), ncols=2, borderaxespad=0)
