"""Turn another tool's model into a scenario."""

from collections.abc import Callable
from pathlib import Path
from tempfile import TemporaryDirectory

from gridaudit.api.language import in_scenario_language
from gridaudit.ledger.arrays import Floats
from gridaudit.model.messages import msg
from gridaudit.model.progress import Progress, silent
from gridaudit.network.compile import compile_network
from gridaudit.network.coordinates import read_coordinates
from gridaudit.network.network import Network
from gridaudit.network.tie_capacity import tie_capacities
from gridaudit.read.importing.assumptions import ImportAssumption
from gridaudit.read.importing.load_flow import FlowConditions, Solver, TransferCheck, flow_conditions
from gridaudit.read.importing.model import CircuitModel
from gridaudit.read.importing.radial import RadialNetwork, make_radial
from gridaudit.read.importing.tables import ImportedScenario, scenario_of_model
from gridaudit.read.opendss.circuit import read_circuit
from gridaudit.read.opendss.flow import DssFlow
from gridaudit.read.opendss.model import opendss_model
from gridaudit.read.opendss.script import dss_engine
from gridaudit.read.pandapower.file import read_pandapower
from gridaudit.read.pandapower.flow import PandapowerFlow
from gridaudit.read.pandapower.model import bus_names, pandapower_model
from gridaudit.read.scenario import load_scenario
from gridaudit.report.imported import ImportReport, import_result
from gridaudit.report.result import Result
from gridaudit.report.writers import write_csv, write_text


@in_scenario_language
def import_opendss(
    master: str | Path,
    *,
    coordinates: str | Path | None = None,
    length_unit: str = "kft",
    load_flow: bool = False,
    load_scale: float | None = None,
    min_voltage: float | None = None,
    progress: Progress = silent,
) -> Result:
    """The scenario of an OpenDSS model. `Result.write` makes it a folder that `predict` takes as it is.

    The master file is a script, and OpenDSS runs it: import only models that you trust. The table `assumptions` lists
    every value that the model did not give. `coordinates` names a file of bus coordinates that the script does not
    load, and `length_unit` is that of lines which state none. Needs the extra `gridaudit[opendss]`.

    With `load_flow`, each tie gets the capacity at which OpenDSS finds no overload and no voltage below `min_voltage`
    (0.9 per unit), at `load_scale` (1) times the model's load.
    """
    conditions = flow_conditions(load_flow, load_scale, min_voltage)
    progress(msg("Running the OpenDSS script"), 0, None)
    with dss_engine() as dss:
        circuit = read_circuit(dss, Path(master), None if coordinates is None else Path(coordinates))
        assumed: list[ImportAssumption] = []
        model = opendss_model(circuit, length_unit, assumed)
        return _import(model, assumed, conditions, lambda radial, scale: DssFlow(dss, circuit, radial, scale), progress)


@in_scenario_language
def import_pandapower(
    file: str | Path,
    *,
    load_flow: bool = False,
    load_scale: float | None = None,
    min_voltage: float | None = None,
    progress: Progress = silent,
) -> Result:
    """The scenario of a network that `pandapower.to_json` saved. The result and the options are as in `import_opendss`.

    `load_flow` needs the extra `gridaudit[pandapower]`. pandapower then opens the file itself and builds the objects
    that it names, so use it only on files that you trust.
    """
    conditions = flow_conditions(load_flow, load_scale, min_voltage)
    progress(msg("Reading the tables"), 0, None)
    path = Path(file)
    net = read_pandapower(path)
    assumed: list[ImportAssumption] = []
    model = pandapower_model(net, assumed)
    return _import(model, assumed, conditions, lambda _, scale: PandapowerFlow(path, bus_names(net), scale), progress)


def _import(
    model: CircuitModel,
    assumed: list[ImportAssumption],
    conditions: FlowConditions | None,
    make_solver: Callable[[RadialNetwork, float], Solver],
    progress: Progress,
) -> Result:
    progress(msg("Building the scenario"), 0, None)
    radial = make_radial(model, assumed)
    imported = scenario_of_model(model, radial, assumed, {})
    network, places = _read_back(imported)
    if conditions and radial.ties:
        check = TransferCheck(make_solver(radial, conditions.load_scale), radial, conditions, model.file)
        capacities = tie_capacities(network, check.holds, progress)
        imported = scenario_of_model(model, radial, assumed + check.assumed, capacities)
        network, places = _read_back(imported)
    return import_result(ImportReport(model.tool, model.name, model.hashes, model.size, imported, network, places))


def _read_back(imported: ImportedScenario) -> tuple[Network, Floats | None]:
    """The network and its coordinates. Reading the files back shows that they can be used."""
    with TemporaryDirectory() as folder:
        for name, content in imported.files.items():
            if isinstance(content, str):
                write_text(content, Path(folder, name))
            else:
                write_csv(content, Path(folder, name))
        scenario = load_scenario(folder)
        network = compile_network(scenario)
        return network, read_coordinates(scenario, network.topology)
