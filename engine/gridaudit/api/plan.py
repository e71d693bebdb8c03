"""Choose where devices and ties go."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from pathlib import Path

from gridaudit.law.load import load_regulations, regulation_hashes
from gridaudit.model.progress import Progress, silent
from gridaudit.network.compile import compile_network
from gridaudit.network.coordinates import read_coordinates
from gridaudit.network.network import Network
from gridaudit.planning.choices import PlanChoices
from gridaudit.planning.device_choices import device_choices
from gridaudit.planning.regulatory_cost import regulatory_cost_of
from gridaudit.planning.request import PlanRequest
from gridaudit.planning.study import study
from gridaudit.planning.tie_choices import tie_choices
from gridaudit.read.export import scenario_files
from gridaudit.read.scenario import Scenario, load_scenario
from gridaudit.report.plan.result import plan_result
from gridaudit.report.plan.wording import PlanReport
from gridaudit.report.result import Result


def plan_devices(
    scenario: str | Path,
    *,
    count: int | None = None,
    budget: float | None = None,
    minimise: str = "annual_cost",
    regulations: Sequence[str | Path] = (),
    settings: Mapping[str, str] = {},
    comply: float | None = None,
    years: int = 1000,
    seed: int = 1,
    time_limit_s: float = 60,
    overrides: Mapping[str, str] = {},
    progress: Progress = silent,
) -> Result:
    """The devices to add, move or fit with remote control, out of those that the scenario's `planning` block allows.

    The plan has exactly `count` actions and costs at most `budget`; without them the objective chooses. `minimise` is
    `annual_cost`, `weighted` or a linear index. `regulations` (by default the scenario's, with their inputs and
    switches in `settings`) judge `years` simulated years drawn from `seed`: their compensation joins the annual cost,
    and `comply` asks instead for the least investment that has a year without violations with that probability.

    The tables are `plan`, `system` (before and after), `curve`, `runners-up` and `data-quality`. `summary["proof"]`
    says whether the plan is proven best, and `summary["unmet"]` what was asked in vain. `write` also writes the changed
    scenario. `overrides` replaces settings by their dotted path. Raises `InputError` if the input cannot be used.
    """
    request = PlanRequest(minimise, count, budget, time_limit_s, comply, years, seed)
    return _plan(load_scenario(scenario, overrides), device_choices, request, regulations, settings, progress)


def plan_ties(
    scenario: str | Path,
    *,
    count: int | None = None,
    budget: float | None = None,
    minimise: str = "annual_cost",
    move_open_points: bool = False,
    regulations: Sequence[str | Path] = (),
    settings: Mapping[str, str] = {},
    comply: float | None = None,
    years: int = 1000,
    seed: int = 1,
    time_limit_s: float = 60,
    overrides: Mapping[str, str] = {},
    progress: Progress = silent,
) -> Result:
    """The ties to build, out of the scenario's candidates or the Delaunay edges between its feeders.

    The arguments and tables are those of `plan_devices`, and the table `candidates` ranks each tie built alone.
    `minimise` may also be `unbacked_share`. For an index, with neither `count` nor `budget`, one tie is chosen.
    `move_open_points` then moves each tie, old or new, to the best switch on its loop.
    """
    request = PlanRequest(minimise, count, budget, time_limit_s, comply, years, seed, move_open_points)
    choose = partial(tie_choices, may_be_none=move_open_points and not count)
    return _plan(load_scenario(scenario, overrides), choose, request, regulations, settings, progress)


def _plan(
    scenario: Scenario,
    choose: Callable[[Scenario, Network], PlanChoices],
    request: PlanRequest,
    regulations: Sequence[str | Path],
    settings: Mapping[str, str],
    progress: Progress,
) -> Result:
    laws = load_regulations(scenario, regulations, settings)
    regulatory_cost = regulatory_cost_of(scenario, laws)
    network = compile_network(scenario)
    choices = choose(scenario, network)
    found = study(scenario, network, choices, request, regulatory_cost, progress)
    places = read_coordinates(scenario, network.topology), read_coordinates(found.changed, found.after.topology)
    files = {f"scenario/{name}": content for name, content in scenario_files(found.changed).items()}
    inputs, ids = scenario.hashes() | regulation_hashes(laws), tuple(law.regulation.id for law in laws)
    return plan_result(PlanReport(found, scenario.settings.name, inputs, places, ids), files)
