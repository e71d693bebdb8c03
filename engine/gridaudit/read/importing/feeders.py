"""Where feeders start: at the busbar of a source or of a substation transformer, and wherever the model has a meter."""

from collections import Counter

from gridaudit.read.importing.model import Branch, CircuitModel
from gridaudit.read.importing.radial import RadialNetwork

LOW_VOLTAGE_KV = 1.0
WITHIN_SUBSTATION_KM = 0.01
_TRANSMISSION_KV = 40.0


def feeder_heads(model: CircuitModel, radial: RadialNetwork) -> set[str]:
    """The downstream node of each section that starts a feeder."""
    sections = {node: group[0] for node, group in radial.feeding.items()}
    metered = {node for node, group in radial.feeding.items() if _has_any(group, model.metered)}
    with_protection = frozenset(device.element for device in model.devices if device.protects)
    marked = metered | {node for node, group in radial.feeding.items() if _has_any(group, with_protection)}

    # From the far ends upwards: how many loaded lines leave each busbar, and whether one has protection or a meter.
    loaded = {load.terminal.bus for load in model.loads}
    outlets, has_marked_outlet = Counter[str](), set[str]()
    for node, section in reversed(sections.items()):
        if node in loaded:
            upstream, is_short = section.ends[0], section.length_km <= WITHIN_SUBSTATION_KM
            loaded.add(upstream)
            outlets[upstream] += 0 if is_distribution_transformer(section) else outlets[node] if is_short else 1
            if node in marked or (is_short and node in has_marked_outlet):
                has_marked_outlet.add(upstream)

    supplies_customers = _levels_with_customers(model, radial)
    busbars, heads = set(radial.sources), set(metered)
    for node, section in sections.items():
        on_busbar = section.ends[0] in busbars
        if is_distribution_transformer(section) or node not in loaded:
            continue
        if section.type == "transformer":
            is_transmission = section.terminals[0].kv > _TRANSMISSION_KV or not supplies_customers[section.ends[0]]
            if section.is_substation or on_busbar or is_transmission:
                busbars.add(node)
        elif on_busbar:
            forks = section.length_km <= WITHIN_SUBSTATION_KM and outlets[node] > 1
            (busbars if forks and (node not in marked or node in has_marked_outlet) else heads).add(node)
    return heads | {node for node, section in sections.items() if section.ends[0] in radial.sources}


def is_distribution_transformer(section: Branch) -> bool:
    primary, secondary = section.terminals
    return section.type == "transformer" and secondary.kv <= LOW_VOLTAGE_KV < primary.kv


def _has_any(group: list[Branch], labels: frozenset[str]) -> bool:
    return any(label in labels for section in group for label in section.labels)


def _levels_with_customers(model: CircuitModel, radial: RadialNetwork) -> dict[str, bool]:
    """For each node, whether any load is served from its voltage level, directly or by a distribution transformer."""
    level = {source: source for source in radial.sources}
    for node, (section, *_) in radial.feeding.items():
        steps_down = section.type == "transformer" and not is_distribution_transformer(section)
        level[node] = node if steps_down else level[section.ends[0]]
    served = {level.get(load.terminal.bus) for load in model.loads}
    return {node: top in served for node, top in level.items()}
