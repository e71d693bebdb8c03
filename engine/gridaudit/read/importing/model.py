"""A circuit as any tool describes it, before it is made radial."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from itertools import product

from gridaudit.read.importing.assumptions import TYPES

THREE_PHASES = (1, 2, 3)


@dataclass(frozen=True)
class Terminal:
    """One end of a branch. `phases` has the phase of the bus that each conductor meets, or 0 for none.

    Only a transformer's winding has `kv` and `kva`.
    """

    bus: str
    phases: tuple[int, ...] = THREE_PHASES
    is_open: bool = False
    kv: float = 0.0
    kva: float = 0.0


@dataclass(frozen=True)
class Branch:
    """A future section or tie. `labels` name the tool's own elements. A rate or a time that is None is the `type`'s.

    `units` is how many equal ones run side by side between the same switches. `bank` is a name for the section that
    single-phase units make together. A transformer with windings on over two buses is a branch from each of them to
    its `star_point`.
    """

    id: str
    labels: tuple[str, ...]
    terminals: tuple[Terminal, Terminal]
    type: str
    length_km: float = 0.0
    failure_rate: float | None = None
    repair_h: float | None = None
    units: int = 1
    bank: str = ""
    star_point: str = ""
    is_substation: bool = False

    @property
    def ends(self) -> tuple[str, str]:
        return self.terminals[0].bus, self.terminals[1].bus

    @property
    def is_open(self) -> bool:
        return self.terminals[0].is_open or self.terminals[1].is_open

    @property
    def has_windings(self) -> bool:
        return self.type in ("transformer", "regulator")

    @property
    def conductors(self) -> list[tuple[int, int]]:
        """The pairs of phases that it joins. A winding is taken to reach every phase of the other."""
        one, other = (terminal.phases for terminal in self.terminals)
        pairs = product(one, other) if self.has_windings else zip(one, other, strict=False)
        return [pair for pair in pairs if all(pair)]

    @property
    def mean_rate(self) -> float:
        if self.failure_rate is not None:
            return self.failure_rate
        kind = TYPES[self.type]
        return float(kind.get("failure_rate", 0)) + float(kind.get("failure_rate_per_km", 0)) * self.length_km

    def starting_at(self, bus: str) -> "Branch":
        return self if self.ends[0] == bus else replace(self, terminals=(self.terminals[1], self.terminals[0]))


@dataclass(frozen=True)
class ModelDevice:
    """Protection or a switch on the branch labelled `element`. With no `bus`, it is at the upstream end.

    `settings` are further cells of its row.
    """

    id: str
    label: str
    kind: str
    element: str
    bus: str | None = None
    settings: Mapping[str, str] = field(default_factory=dict)

    @property
    def protects(self) -> bool:
        return self.kind != "switch"


@dataclass(frozen=True)
class ModelLoad:
    """`mean_reason` is the key of REASONS that says where `average_kw` comes from.

    `installed_kva` is that of its own transformer, if the model states one, and `demand_kva` is the load's.
    """

    id: str
    label: str
    terminal: Terminal
    average_kw: float
    mean_reason: str
    demand_kva: float
    installed_kva: float | None = None
    customers: int | None = None


@dataclass(frozen=True)
class CircuitModel:
    """`metered` are the labels of the branches that the model marks as heads of feeders.

    `places` are the buses' coordinates, from `places_file`. `size` counts the `lines`, `transformers`, `loads` and `kw`
    that were read, and `hashes` has those of the files.
    """

    tool: str
    name: str
    file: str
    sources: list[Terminal]
    branches: list[Branch]
    devices: list[ModelDevice]
    loads: list[ModelLoad]
    metered: frozenset[str]
    places: Mapping[str, tuple[float, float]]
    places_file: str
    size: Mapping[str, float]
    hashes: Mapping[str, str]


def with_windings(branch: Branch, windings: list[Terminal]) -> list[Branch]:
    """The transformer `branch` between these windings, each on a bus of its own."""
    if len(windings) == 2:
        return [replace(branch, terminals=(windings[0], windings[1]))]
    highest = max(windings, key=lambda winding: winding.kv)
    star = replace(highest, bus="/".join(sorted(winding.bus for winding in windings)), is_open=False)
    return [replace(branch, terminals=(winding, star), star_point=star.bus) for winding in windings]
