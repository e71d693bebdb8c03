"""The value by which a drawing is coloured."""

from dataclasses import dataclass

import numpy as np
import polars as pl

from gridaudit.ledger.arrays import Floats, Ints
from gridaudit.model.messages import Language
from gridaudit.network.network import Network

# From blue to red, so that the order can be told with any common colour blindness.
_RAMP = ("#2166ac", "#5fb0c9", "#dcb52f", "#ec7a23", "#b2182b")
NO_VALUE = "#a3acb5"
PLAIN = "#3d5670"


@dataclass(frozen=True, eq=False)
class Colouring:
    """`sections` is by section number and `points` in the order of `Network.points`. NaN is drawn grey."""

    label: str
    sections: Floats
    points: Floats | None = None


@dataclass(frozen=True, eq=False)
class ColourScale:
    """The lowest and highest value of each class, and its colour."""

    ranges: tuple[tuple[float, float], ...] = ()
    colours: tuple[str, ...] = (PLAIN,)

    def classes(self, values: Floats) -> Ints:
        """Positions in `colours`; -1 for no value."""
        edges = [low for low, _ in self.ranges[1:]]
        return np.where(np.isnan(values), -1, np.searchsorted(edges, _rounded(values), "right"))

    def colour(self, position: int) -> str:
        return NO_VALUE if position < 0 else self.colours[position]

    def legend(self, t: Language) -> list[tuple[str, str]]:
        """Each class's colour and range."""
        ranges = [" – ".join(dict.fromkeys(map(t.number, pair))) for pair in self.ranges]
        return list(zip(self.colours, ranges, strict=False))


def by_points(network: Network, values: Floats, label: str) -> Colouring:
    """Each point takes its own value, and each section that of the nearest point that it feeds, or the highest such."""
    tree = network.topology.tree
    nearest_first = np.lexsort((-values, tree.depth[network.points["at"].to_numpy()]))
    rank = _range_minima(np.argsort(nearest_first), network.first_point[:-1], network.first_point[tree.end])
    return Colouring(label, np.append(values[nearest_first], np.nan)[rank], values)


def scale_of(values: Floats) -> ColourScale:
    """Each class holds as many distinct values, so a lone outlier stands out among many that are alike."""
    distinct = np.unique(_rounded(values[~np.isnan(values)]))
    if not len(distinct):
        return ColourScale()
    groups = np.array_split(distinct, min(len(distinct), len(_RAMP)))
    steps = np.linspace(0, len(_RAMP) - 1, len(groups)).round().astype(int)
    return ColourScale(
        tuple((float(each[0]), float(each[-1])) for each in groups), tuple(_RAMP[step] for step in steps)
    )


def _rounded(values: Floats) -> Floats:
    return pl.Series(values, dtype=pl.Float64).round_sig_figs(3).to_numpy()


def _range_minima(values: Ints, start: Ints, stop: Ints) -> Ints:
    """The least of each `values[start:stop]`, or -1 if it is empty, from the minima of windows that double in width."""
    found, width = np.full(len(start), -1), 1
    while len(values):
        fits = np.flatnonzero((width <= stop - start) & (stop - start < 2 * width))
        found[fits] = np.minimum(values[start[fits]], values[stop[fits] - width])
        values, width = np.minimum(values[:-width], values[width:]), 2 * width
    return found
