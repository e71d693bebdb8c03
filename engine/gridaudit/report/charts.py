"""matplotlib charts as inline SVG, in the page's colours and number format."""

import io
import re
import warnings
from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from gridaudit.model.messages import Language

if TYPE_CHECKING:
    from markupsafe import Markup
    from matplotlib.axes import Axes

INK, BLUE, RED, GREEN, AMBER, GREY = "#16324f", "#3572a5", "#b3261e", "#1e7a4c", "#b07407", "#66717d"
SERIES = (BLUE, "#e08a1e", GREEN, "#8a5fb0", "#3aa6a6", "#a8553a", GREY)
_STYLE: dict[Any, Any] = {
    "svg.fonttype": "none",
    "text.parse_math": False,  # a $ in a user's id is not TeX
    "font.size": 9,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.edgecolor": GREY,
    "axes.grid": True,
    "axes.axisbelow": True,
    "grid.color": "#e6e9ed",
    "legend.frameon": False,
}


def chart(t: Language, title: str, draw: "Callable[[Axes], object]", size: tuple[float, float] = (7, 3)) -> "Markup":
    """A captioned figure of what `draw` puts on the axes. `size` is in inches; the page scales it to fit."""
    from markupsafe import Markup
    from matplotlib import style
    from matplotlib.figure import Figure
    from matplotlib.ticker import FuncFormatter, LogFormatter, NullFormatter, ScalarFormatter

    svg = io.StringIO()
    with style.context(["default", {**_STYLE, "svg.hashsalt": title}]), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")  # the browser, not matplotlib, draws the text
        figure = Figure(figsize=size, layout="constrained")
        axes = figure.add_subplot()
        axes.set_prop_cycle(color=SERIES)
        draw(axes)
        for axis in (axis for each in figure.axes for axis in (each.xaxis, each.yaxis)):
            if isinstance(axis.get_major_formatter(), ScalarFormatter | LogFormatter):
                axis.set_major_formatter(FuncFormatter(lambda value, _: _tick(t, value)))
                axis.set_minor_formatter(NullFormatter())
        figure.savefig(svg, format="svg", metadata=dict.fromkeys(("Creator", "Date", "Format", "Type")))
    drawing = svg.getvalue()
    drawing = re.sub(r' xmlns(:\w+)?="[^"]*"', "", drawing[drawing.index("<svg") :], count=2)
    return Markup('<figure class="chart"><figcaption>{}</figcaption>{}</figure>').format(title, Markup(drawing))


def mark_limit(axes: "Axes", value: float, label: str, *, vertical: bool = True) -> None:
    """A legal limit, drawn the same way in every chart. `axes.legend()` shows its label."""
    (axes.axvline if vertical else axes.axhline)(value, color=RED, linestyle="--", linewidth=1.2, label=label)


def _tick(t: Language, value: float) -> str:
    """Every decimal that the tick has, so that neighbouring ticks never read the same."""
    return t.number(float(value), len(f"{value:.9f}".rstrip("0").partition(".")[2]))
