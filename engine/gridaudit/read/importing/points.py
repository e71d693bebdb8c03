"""The load points of an imported circuit: its distribution transformers, and the loads that have none."""

from collections import Counter, defaultdict
from collections.abc import Iterator

from gridaudit.read.importing.assumptions import ImportAssumption, Row
from gridaudit.read.importing.feeders import is_distribution_transformer
from gridaudit.read.importing.model import Branch, CircuitModel, ModelLoad
from gridaudit.read.importing.radial import RadialNetwork


def import_points(model: CircuitModel, radial: RadialNetwork, assumed: list[ImportAssumption]) -> list[Row]:
    """A point with one load has that load's name, and any other its transformer's."""
    # A transformer is known by its elements' labels, which the windings of a three-winding one share.
    secondaries: dict[tuple[str, ...], list[Branch]] = defaultdict(list)
    transformer_of: dict[str, tuple[str, ...] | None] = dict.fromkeys(radial.sources)
    for node, group in radial.feeding.items():
        transformer_of[node] = transformer_of[group[0].ends[0]]
        if transformer_of[node] is None and is_distribution_transformer(group[0]):
            labels = tuple(label for section in group for label in section.labels)
            transformer_of[node] = labels
            secondaries[labels] += group

    rows: list[tuple[str, Row]] = []
    served: dict[tuple[str, ...], dict[str, list[ModelLoad]]] = {labels: {} for labels in secondaries}
    for load in _fed_loads(model, radial, assumed):
        if (key := transformer_of[load.terminal.bus]) is not None:
            served[key].setdefault(load.terminal.bus, []).append(load)
            continue
        if load.installed_kva is None:
            assumed.append(ImportAssumption(load.id, "kva", "kva", load.demand_kva))
        rows.append((load.label, _row(load.id, load.terminal.bus, [load], load.installed_kva or load.demand_kva, 1)))
    for labels, by_bus in served.items():
        rows += _transformer_points(secondaries[labels], by_bus, assumed)
    uses = Counter(row["id"] for _, row in rows)
    return [row if uses[row["id"]] == 1 else row | {"id": label} for label, row in rows]


def _fed_loads(model: CircuitModel, radial: RadialNetwork, assumed: list[ImportAssumption]) -> Iterator[ModelLoad]:
    for load in model.loads:
        if load.average_kw < 0:
            assumed.append(ImportAssumption(load.label, "generator"))
        elif radial.live.get(load.terminal.bus, set()).isdisjoint(load.terminal.phases):
            assumed.append(ImportAssumption(load.label, "unfed"))
        else:
            if load.customers is None:
                assumed.append(ImportAssumption(load.id, "customers", "customers", 1))
            assumed.append(ImportAssumption(load.id, load.mean_reason, "average_kw", load.average_kw))
            yield load


def _transformer_points(
    sections: list[Branch], by_bus: dict[str, list[ModelLoad]], assumed: list[ImportAssumption]
) -> Iterator[tuple[str, Row]]:
    """One point, unless its loads are on several buses, whose lines fail apart.

    Each bus is then a point with a share of the kVA by its load, and the transformer is counted at the largest.
    """
    windings: dict[tuple[str, ...], list[Branch]] = defaultdict(list)
    for section in sections:
        windings[section.labels].append(section)
    kva = sum(
        own[0].units * min(own[0].terminals[0].kva, sum(each.terminals[1].kva for each in own))
        for own in windings.values()
    )
    count, first = sum(own[0].units for own in windings.values()), sections[0]
    by_bus = by_bus or {first.ends[1]: []}
    weights = {bus: sum(load.demand_kva for load in loads) for bus, loads in by_bus.items()}
    total, largest = sum(weights.values()), max(weights, key=weights.__getitem__)
    for bus, loads in by_bus.items():
        name, label = (loads[0].id, loads[0].label) if len(loads) == 1 else (first.id, first.labels[0])
        share = weights[bus] / total if total else 1 / len(by_bus)
        if len(by_bus) > 1:
            name, label = (name, label) if len(loads) == 1 else (f"{name}.{bus}", f"{label}.{bus}")
            assumed.append(ImportAssumption(name, "shared_kva", "kva", kva * share))
        yield label, _row(name, bus, loads, kva * share, count if bus == largest else 0)


def _row(name: str, bus: str, loads: list[ModelLoad], kva: float, transformers: int) -> Row:
    return {
        "id": name,
        "node": bus,
        "customers": sum(1 if load.customers is None else load.customers for load in loads),
        "kva": float(kva),
        "average_kw": float(sum(load.average_kw for load in loads)),
        "transformers": transformers,
    }
