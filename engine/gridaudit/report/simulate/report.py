"""All that the page, the workbook and the terminal show of a simulation."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import polars as pl

from gridaudit.ledger.arrays import Floats
from gridaudit.model.table import Note
from gridaudit.network.network import Network
from gridaudit.simulation.study import SimulationStudy


@dataclass(frozen=True, eq=False)
class SimulationReport:
    """`files` are those of the scenario that holds the `written_year`."""

    name: str
    description: str
    inputs: Mapping[str, str]
    network: Network
    coordinates: Floats | None
    notes: tuple[Note, ...]
    study: SimulationStudy
    written_year: int | None
    files: Mapping[str, str | pl.DataFrame]

    @cached_property
    def system(self) -> dict[str, dict[str, float | None]]:
        """The system's indices, by statistic and then by index."""
        return {row.pop("id"): row for row in self.study.indices.table.to_dicts()}

    @property
    def headline_indices(self) -> list[str]:
        """A frequency and a duration, by customer if possible. MAIFI and ENS follow unless they are zero or unknown."""
        mean = self.system["mean"]
        if mean["saifi"] is not None:
            first = ["saifi", "saidi"]
        elif mean["fmik"] is not None:
            first = ["fmik", "ttik"]
        else:
            first = ["fmit", "ttit"]
        return first + [index for index in ("maifi", "ens_kwh") if mean[index]]
