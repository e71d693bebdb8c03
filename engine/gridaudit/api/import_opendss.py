"""Turn an OpenDSS model into a scenario."""

from pathlib import Path
from tempfile import TemporaryDirectory

from gridaudit.api.language import in_scenario_language
from gridaudit.model.messages import msg
from gridaudit.model.progress import Progress, silent
from gridaudit.network.compile import compile_network
from gridaudit.network.coordinates import read_coordinates
from gridaudit.read.opendss.circuit import read_circuit
from gridaudit.read.opendss.tables import scenario_of_circuit
from gridaudit.read.scenario import load_scenario
from gridaudit.report.imported import ImportReport, import_result
from gridaudit.report.result import Result
from gridaudit.report.writers import write_csv, write_text


@in_scenario_language
def import_opendss(
    master: str | Path, *, coordinates: str | Path | None = None, length_unit: str = "kft", progress: Progress = silent
) -> Result:
    """The scenario of an OpenDSS model. `Result.write` makes it a folder that `predict` takes as it is.

    The master file is a script, and OpenDSS runs it: import only models that you trust. The table `assumptions` lists
    every value that the model did not give. `coordinates` names a file of bus coordinates that the script does not
    load, and `length_unit` is that of lines which state none. Needs the extra `gridaudit[opendss]`.
    """
    progress(msg("Running the OpenDSS script"), 0, None)
    circuit = read_circuit(Path(master), None if coordinates is None else Path(coordinates))
    progress(msg("Building the scenario"), 0, None)
    imported = scenario_of_circuit(circuit, length_unit)
    with TemporaryDirectory() as folder:  # reading the files back shows that they can be used
        for name, content in imported.files.items():
            if isinstance(content, str):
                write_text(content, Path(folder, name))
            else:
                write_csv(content, Path(folder, name))
        scenario = load_scenario(folder)
        network = compile_network(scenario)
        places = read_coordinates(scenario, network.topology)
    return import_result(ImportReport(circuit.name, circuit.hashes, circuit.size(), imported, network, places))
