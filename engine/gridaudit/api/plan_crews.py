"""Plan the order in which crews open switches to find a fault."""

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path

from gridaudit.law.load import load_regulations, regulation_hashes
from gridaudit.model.network_settings import CrewSettings
from gridaudit.model.progress import Progress, silent
from gridaudit.network.compile import compile_network
from gridaudit.network.coordinates import read_coordinates
from gridaudit.network.location.plan import check_plan, plan_as_mapping
from gridaudit.network.restoration.outage_ranges import restore
from gridaudit.planning.crews.best import best_plan, customer_shares, searching_crews
from gridaudit.planning.crews.tables import crew_tables, system_table
from gridaudit.planning.economics import currency_of
from gridaudit.planning.regulatory_cost import regulatory_cost_of
from gridaudit.read.export import as_yaml, scenario_files
from gridaudit.read.scenario import load_scenario
from gridaudit.report.plan.crews import CrewStudy, crews_result
from gridaudit.report.result import Result

_YEARS, _SEED = 1000, 1


def plan_crews(scenario: str | Path, *, overrides: Mapping[str, str] = {}, progress: Progress = silent) -> Result:
    """The search plan with the least SAIDI, for each part that protection and remote devices bound.

    The tables are `system` (`before` and `after`), `plan` (the steps), `part` (whose `method` says whether its plan
    is proven best), `section` and `data-quality`. Writing the result adds `plan.yaml` and the scenario with that plan.
    With an `economics` block, the scenario's regulations judge 1,000 simulated years for the annual cost.
    `overrides` replaces settings by their dotted path, such as `crews.speed_kmh`. Raises `InputError` if the network
    cannot be used, or has no crews that search.
    """
    loaded = load_scenario(scenario, overrides)
    crews = searching_crews(loaded)
    before = compile_network(loaded)
    coordinates, restoration = read_coordinates(loaded, before.topology), restore(before)
    economics = loaded.settings.economics
    laws = load_regulations(loaded, (), {}) if economics else []
    regulatory_cost = regulatory_cost_of(loaded, laws)
    inputs = loaded.hashes() | regulation_hashes(laws)
    plan = best_plan(before, crews, restoration, customer_shares(loaded, before), progress)

    # What is reported is the plan as it is written, read back and judged as `predict` would judge it.
    block = {"crews": loaded.document.data["crews"] | {"plan": plan_as_mapping(plan.steps)}}
    changed = replace(loaded, document=replace(loaded.document, data=loaded.document.data | block))
    planned = CrewSettings.model_validate(block["crews"])
    after = replace(before, settings=before.settings.model_copy(update={"crews": planned}))
    check_plan(changed, after, planned)
    years = [regulatory_cost(network, _YEARS, _SEED) for network in (before, after)] if regulatory_cost else []
    system = system_table(before, after, restoration, economics, years)
    tables = {"system": system, **crew_tables(before, after, restoration, plan)}
    files = {f"scenario/{name}": content for name, content in scenario_files(changed).items()}
    files["plan.yaml"] = as_yaml(block)
    name, currency = loaded.settings.name, currency_of(loaded)
    needs = tuple(dict.fromkeys(need for each in years for need in each.needs))
    return crews_result(CrewStudy(name, inputs, crews, after, coordinates, tables, currency, files, needs))
