"""The devices of an imported circuit, and whether they make sections in parallel redundant."""

from collections import Counter, defaultdict
from dataclasses import dataclass, replace

from gridaudit.read.importing.assumptions import ImportAssumption, Row
from gridaudit.read.importing.feeders import WITHIN_SUBSTATION_KM
from gridaudit.read.importing.model import Branch, CircuitModel, ModelDevice
from gridaudit.read.importing.radial import RadialNetwork


@dataclass(frozen=True)
class ImportedDevices:
    """`rows` are those of the devices table. `redundant` are the ids of sections with protection at both ends."""

    rows: list[Row]
    redundant: frozenset[str]


def import_devices(
    model: CircuitModel, radial: RadialNetwork, heads: set[str], assumed: list[ImportAssumption]
) -> ImportedDevices:
    """The model's protection and switches, and a breaker wherever a feeder starts with no protection."""
    on_element = defaultdict(list)
    for device in model.devices:
        on_element[device.element].append(device)
    placed: list[tuple[Branch, str, ModelDevice]] = []
    redundant, seen = set[str](), set[str]()
    for group in radial.feeding.values():
        first, (upstream, downstream) = group[0], group[0].ends
        may_part = not any(section.id in radial.inseparable for section in group)
        at_end = {}
        for bus in first.ends:
            # The switch of a line that is open is its open point, and no device besides.
            default = None if first.is_open else upstream
            by_element = [
                [device for device in on_element[label] if (device.bus or default) == bus]
                for section in group
                for label in section.labels
            ]
            at_end[bus] = _acting_together(by_element) if may_part else []
            present = [device for devices in by_element for device in devices]
            seen.update(device.label for device in present)
            acts = {device.protects for device in at_end[bus]}
            lost = [device for device in present if not acts or (device.protects and True not in acts)]
            assumed += [ImportAssumption(device.label, "bypassed") for device in lost]
        protected = {bus for bus, devices in at_end.items() if any(device.protects for device in devices)}
        if len(protected) == 2 and all(section.units == 1 for section in group):
            redundant.update(section.id for section in group)
        if downstream in protected:
            at_end[upstream] = [device for device in at_end[upstream] if device.bus]
        is_covered = (
            downstream in protected and upstream not in radial.sources and first.length_km <= WITHIN_SUBSTATION_KM
        )
        if downstream in heads and upstream not in protected and may_part and not is_covered:
            name = f"breaker.{first.id}"
            at_end[upstream] = [ModelDevice(name, name, "breaker", first.labels[0])]
            assumed.append(ImportAssumption(name, "breaker", "section", first.id))
        placed += [(first, bus, device) for bus, devices in at_end.items() for device in devices]
    idle = [device for device in model.devices if device.protects and device.label not in seen]
    assumed += [ImportAssumption(device.label, "idle_protection") for device in idle]

    uses = Counter(device.id for _, _, device in placed)
    rows: list[Row] = []
    for section, bus, device in placed:
        name = device.id if uses[device.id] == 1 else device.label
        rows.append({"id": name, "section": section.id, "node": bus, "type": device.kind, **device.settings})
    return ImportedDevices(rows, frozenset(redundant))


def _acting_together(by_element: list[list[ModelDevice]]) -> list[ModelDevice]:
    """What the devices at one end of a bank, or of sections in parallel, amount to. Each element must have its own.

    They clear a fault only if all are protection. Otherwise they are one switch.
    """
    if not all(by_element):
        return []
    if all(any(device.protects for device in devices) for devices in by_element):
        return list({device.kind: device for device in reversed(by_element[0]) if device.protects}.values())
    return [replace(by_element[0][0], kind="switch", settings={})]
