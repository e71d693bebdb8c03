"""Plan the order in which crews open switches to find a fault."""

from collections.abc import Mapping

from gridaudit.api.language import in_scenario_language
from gridaudit.law.basis import inputs_in_words, inputs_of
from gridaudit.law.load import load_regulations, regulation_hashes
from gridaudit.model.messages import msg
from gridaudit.model.progress import Progress, silent
from gridaudit.network.compile import compile_network
from gridaudit.network.coordinates import read_coordinates
from gridaudit.planning.crews.best import searching_crews
from gridaudit.planning.crews.study import study_crews
from gridaudit.planning.regulatory_cost import regulatory_cost_of
from gridaudit.read.export import as_yaml, scenario_files
from gridaudit.read.scenario import ScenarioSource, load_scenario
from gridaudit.report.plan.crews import CrewReport, crews_result
from gridaudit.report.result import Result


@in_scenario_language
def plan_crews(scenario: ScenarioSource, *, overrides: Mapping[str, str] = {}, progress: Progress = silent) -> Result:
    """The search plan with the least SAIDI, for each part that protection and remote devices bound.

    `scenario` is a path, a shipped example's name, a mapping, or what `load` returns.

    The tables are `system` (`before` and `after`), `plan` (the steps), `part` (whose `method` says whether its plan
    is proven best), `section` and `data-quality`. Writing the result adds `plan.yaml` and the scenario with that plan.
    With an `economics` block, the scenario's regulations are applied to 1,000 simulated years for the annual cost.
    `overrides` replaces settings by their dotted path, such as `crews.speed_kmh`. Raises `InputError` if the network
    cannot be used, or has no crews that search.
    """
    progress(msg("Reading the network"), 0, None)
    loaded = load_scenario(scenario, overrides)
    crews = searching_crews(loaded)
    network = compile_network(loaded)
    coordinates = read_coordinates(loaded, network.topology)
    regulations = load_regulations(loaded, (), {}) if loaded.settings.economics else []
    regulatory_cost = regulatory_cost_of(loaded, regulations)
    inputs = loaded.hashes() | regulation_hashes(regulations)
    study, changed = study_crews(loaded, network, crews, regulatory_cost, progress)

    files = {f"scenario/{name}": content for name, content in scenario_files(changed).items()}
    files["plan.yaml"] = as_yaml({"crews": changed.document.data["crews"]})
    given = [inputs_in_words(inputs_of(each)) for each in regulations]
    return crews_result(CrewReport(study, loaded.settings.name, inputs, coordinates, given), files)
