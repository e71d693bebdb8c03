"""Choose where devices and ties go."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, Literal

from gridaudit.api.language import in_scenario_language
from gridaudit.api.shared_options import takes_options_of
from gridaudit.law.basis import inputs_in_words, inputs_of
from gridaudit.law.load import load_regulations, regulation_hashes
from gridaudit.model.messages import msg
from gridaudit.model.progress import Progress, silent
from gridaudit.network.compile import compile_network
from gridaudit.network.coordinates import read_coordinates
from gridaudit.planning.device_choices import device_choices
from gridaudit.planning.regulatory_cost import regulatory_cost_of
from gridaudit.planning.request import PlanRequest
from gridaudit.planning.study import study_investments
from gridaudit.planning.tie_choices import tie_choices
from gridaudit.read.export import scenario_files
from gridaudit.read.scenario import ScenarioSource, load_scenario
from gridaudit.report.plan.result import plan_result
from gridaudit.report.plan.wording import PlanReport
from gridaudit.report.result import Result


@in_scenario_language
def _plan(
    subject: Literal["devices", "ties"],
    scenario: ScenarioSource,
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
    request = PlanRequest(minimise, count, budget, time_limit_s, comply, years, seed, move_open_points)
    progress(msg("Reading the network"), 0, None)
    loaded = load_scenario(scenario, overrides)
    configured = load_regulations(loaded, regulations, settings)
    regulatory_cost = regulatory_cost_of(loaded, configured)
    network = compile_network(loaded)
    if subject == "devices":
        choices = device_choices(loaded, network)
    else:
        choices = tie_choices(loaded, network, may_be_none=move_open_points and not count)
    study, changed = study_investments(loaded, network, choices, request, regulatory_cost, progress)

    coordinates = read_coordinates(loaded, network.topology), read_coordinates(changed, study.after.topology)
    files = {f"scenario/{name}": content for name, content in scenario_files(changed).items()}
    inputs = loaded.hashes() | regulation_hashes(configured)
    titles = {each.regulation.id: each.regulation.titles.regulation for each in configured}
    given = [inputs_in_words(inputs_of(each)) for each in configured]
    return plan_result(PlanReport(study, loaded.settings.name, inputs, coordinates, titles, given), files)


@takes_options_of(_plan, without=["move_open_points"])
def plan_devices(**options: Any) -> Result:
    """The devices to add, move or fit with remote control, out of those that the scenario's `planning` block allows.

    `scenario` is a path, a shipped example's name, a mapping, or what `load` returns.

    The plan has exactly `count` actions and costs at most `budget`; without them the objective chooses. `minimise` is
    `annual_cost`, `weighted` or a linear index. `regulations` (by default the scenario's, with their inputs and
    switches in `settings`) are applied to `years` simulated years drawn from `seed`, and their compensation joins the
    annual cost. `comply` asks instead for the least investment that gives that probability of a year without
    violations. The search stops after `time_limit_s` with the best plan so far.

    The tables are `plan`, `system` (before and after), `curve`, `runners-up` and `data-quality`. `summary["proof"]`
    says whether the plan is proven best, and `summary["unmet"]` what could not be met. `write` also writes the changed
    scenario. `overrides` replaces settings by their dotted path. Raises `InputError` if the input cannot be used.
    """
    return _plan("devices", **options)


@takes_options_of(_plan)
def plan_ties(**options: Any) -> Result:
    """The ties to build, out of the scenario's candidates or the Delaunay edges between its feeders.

    The arguments and tables are those of `plan_devices`, and the table `candidates` ranks each tie built alone.
    `minimise` may also be `unbacked_share`. For an index, with neither `count` nor `budget`, one tie is chosen.
    `move_open_points` then moves each tie, old or new, to the best switch on its loop.
    """
    return _plan("ties", **options)
