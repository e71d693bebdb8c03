"""An OpenDSS circuit in the terms that all imports share."""

import math
from collections.abc import Iterator

from gridaudit.model.errors import InputError, Problem, did_you_mean
from gridaudit.model.messages import msg
from gridaudit.read.importing.assumptions import KM_IN, ImportAssumption
from gridaudit.read.importing.model import CircuitModel, ModelDevice, ModelLoad, Terminal
from gridaudit.read.opendss.branches import CONTROLS, SERIES, is_switch, phases_of, read_branches, switched_terminal
from gridaudit.read.opendss.circuit import GENERATION, DssCircuit, DssElement

_KINDS = {"fuse": "fuse", "recloser": "recloser", "relay": "breaker", "swtcontrol": "switch"}


def opendss_model(circuit: DssCircuit, length_unit: str, assumed: list[ImportAssumption]) -> CircuitModel:
    if length_unit not in KM_IN:
        message = msg("there is no unit of length {unit}", unit=length_unit)
        raise InputError(Problem("", message, did_you_mean(length_unit, KM_IN), code="unknown_length_unit"))
    assumed += [ImportAssumption(each.label, "generator") for each in circuit.of_kind(*GENERATION)]
    if circuit.coordinates_file:
        assumed.append(ImportAssumption(circuit.coordinates_file, "coordinates"))
    loads = circuit.of_kind("load")
    assumed += [ImportAssumption(load.label, "out_of_service") for load in loads if not _is_connected(load)]
    return CircuitModel(
        tool="OpenDSS",
        name=circuit.name,
        file=circuit.file,
        sources=[_terminal(source) for source in circuit.of_kind("vsource") if _is_connected(source)],
        branches=read_branches(circuit, length_unit, assumed),
        devices=list(_devices(circuit, assumed)),
        loads=[_load(load, circuit) for load in loads if _is_connected(load)],
        metered=frozenset(meter.values["element"] for meter in circuit.of_kind("energymeter")),
        places=circuit.places,
        places_file=circuit.coordinates_file or circuit.file,
        size={
            "lines": len(circuit.of_kind("line")),
            "transformers": len(circuit.of_kind("transformer", "autotrans")),
            "loads": len(loads),
            "kw": round(sum(load.number("kw") for load in loads), 6),
        },
        hashes=circuit.hashes,
    )


def _is_connected(element: DssElement) -> bool:
    return element.enabled and not element.opened[0] >= set(range(element.phases))


def _terminal(element: DssElement) -> Terminal:
    return Terminal(element.buses[0], phases_of(element.nodes[0]))


def _devices(circuit: DssCircuit, assumed: list[ImportAssumption]) -> Iterator[ModelDevice]:
    """A switch is named after its line, and is at the upstream end unless a control states the terminal."""
    series = {element.label: element for element in circuit.of_kind(*SERIES)}
    switches = {line.label: line.name for line in circuit.of_kind("line") if is_switch(line)}
    for control in circuit.of_kind(*CONTROLS):
        kind, element = _KINDS[control.kind], series.get(control.values["switchedobj"])
        if element is None or not control.enabled:
            assumed += [ImportAssumption(control.label, "idle_protection")] if kind != "switch" else []
            continue
        bus = element.buses[switched_terminal(control, element)]
        if kind == "switch":
            switches.pop(element.label, None)
            is_placed = "switchedterm" in control.stated or element.kind != "line"
            yield ModelDevice(element.name, control.label, kind, element.label, bus if is_placed else None)
            continue
        settings = {}
        if "numfast" in control.stated and control.number("numfast") > 0:
            settings["fuse_saving"] = "true"
        if "shots" in control.stated:
            settings["recloses"] = str(control.number("shots") > 1).lower()
        yield ModelDevice(control.name, control.label, kind, element.label, bus, settings)
    for label, name in switches.items():
        yield ModelDevice(name, f"switch.{name}", "switch", label)


def _load(load: DssElement, circuit: DssCircuit) -> ModelLoad:
    customers = int(load.number("numcust"))
    return ModelLoad(
        load.name,
        load.label,
        _terminal(load),
        *_mean_load(load, circuit),
        demand_kva=math.hypot(load.number("kw"), load.number("kvar")),
        installed_kva=load.number("xfkva") or None,
        customers=customers if customers != 1 or "numcust" in load.stated else None,
    )


def _mean_load(load: DssElement, circuit: DssCircuit) -> tuple[float, str]:
    """The mean in kW, and its reason. OpenDSS's `kW` is a peak, however it was arrived at."""
    kw, status = load.number("kw"), load.values["status"]
    if load.number("kwh") and load.number("kwhdays"):
        return load.number("kwh") / load.number("kwhdays") / 24, "mean_of_energy"
    if "kwh" in load.stated and load.number("cfactor"):  # `like` copies the peak and not the energy
        return kw / load.number("cfactor"), "mean_of_energy"
    if status == "fixed":
        return kw, "average_kw"
    multiplier = 1.0 if status == "exempt" else circuit.load_multiplier
    if shape := circuit.shapes.get(load.values["yearly"] or load.values["daily"]):
        return (shape.mean if shape.is_actual else kw * shape.mean) * multiplier, "mean_of_shape"
    if "pctmean" in load.stated:
        return kw * load.number("%mean") / 100 * multiplier, "mean_of_shape"
    return kw * multiplier, "average_kw" if multiplier == 1 else "mean_of_shape"
