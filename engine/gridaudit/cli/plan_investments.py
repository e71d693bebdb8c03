"""`gridaudit plan devices` and `gridaudit plan ties`."""

from functools import partial
from typing import Annotated, Any, Literal

import typer

from gridaudit.api.shared_options import takes_options_of
from gridaudit.cli.console import progress_bar
from gridaudit.cli.finish import finish
from gridaudit.cli.options import (
    DEFAULT_FORMATS,
    FormatOption,
    OutOption,
    RegulationsOption,
    ScenarioArgument,
    SetOption,
    named_values,
)
from gridaudit.model.messages import msg

Count = Annotated[
    int | None, typer.Option("--count", metavar="K", help="Exactly so many. By default the cost chooses.")
]
Budget = Annotated[float | None, typer.Option("--budget", metavar="AMOUNT", help="The most that may be invested.")]
Minimise = Annotated[
    str,
    typer.Option(
        "--minimise",
        "--minimize",
        metavar="QUANTITY",
        help="One of annual_cost, saidi, saifi, maifi, ttik, ttit, fmik, fmit, ens_kwh, weighted; "
        "for ties also unbacked_share.",
    ),
]
MoveOpenPoints = Annotated[
    bool, typer.Option("--move-open-points", help="Also move each tie to the best switch on its loop.")
]
Comply = Annotated[
    float | None,
    typer.Option("--comply", metavar="P", help="Find the least investment that complies in a year with probability P."),
]
Years = Annotated[int, typer.Option("--years", metavar="N", help="The years to simulate for a regulation.")]
Seed = Annotated[int, typer.Option("--seed", metavar="S", help="The seed of those years.")]
TimeLimit = Annotated[
    float, typer.Option("--time-limit", metavar="SECONDS", help="Stop searching then, and give the best plan so far.")
]


def _plan(
    subject: Literal["devices", "ties"],
    scenario: ScenarioArgument,
    count: Count = None,
    budget: Budget = None,
    minimise: Minimise = "annual_cost",
    move_open_points: MoveOpenPoints = False,
    regulations: RegulationsOption = None,
    settings: SetOption = None,
    comply: Comply = None,
    years: Years = 1000,
    seed: Seed = 1,
    time_limit: TimeLimit = 60,
    out: OutOption = None,
    formats: FormatOption = DEFAULT_FORMATS,
) -> None:
    from gridaudit.api.plan import plan_devices, plan_ties

    plan = plan_devices if subject == "devices" else partial(plan_ties, move_open_points=move_open_points)
    with progress_bar(msg("Planning")) as progress:
        result = plan(
            scenario,
            count=count,
            budget=budget,
            minimise=minimise,
            regulations=regulations or (),
            settings=named_values(settings),
            comply=comply,
            years=years,
            seed=seed,
            time_limit_s=time_limit,
            progress=progress,
        )
    finish(result, scenario, out, formats)


@takes_options_of(_plan, without=["move_open_points"])
def devices(**options: Any) -> None:
    """Choose the switches, protection, indicators and remote control that pay."""
    _plan("devices", **options)


@takes_options_of(_plan)
def ties(**options: Any) -> None:
    """Rank candidate ties between feeders, and choose the best."""
    _plan("ties", **options)
