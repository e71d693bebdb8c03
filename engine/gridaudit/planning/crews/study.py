"""One study of fault search: the best plan, and its effect on the indices and the annual cost."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

import polars as pl

from gridaudit.model.messages import Message, msg
from gridaudit.model.network_settings import CrewSettings
from gridaudit.model.progress import Progress
from gridaudit.network.location.plan import check_plan, plan_as_mapping
from gridaudit.network.network import Network
from gridaudit.network.restoration.outage_ranges import restore
from gridaudit.planning.crews.best import best_plan, customer_shares
from gridaudit.planning.crews.tables import crew_tables, system_table
from gridaudit.planning.economics import currency_of
from gridaudit.planning.simulated_objective import RegulatoryCost
from gridaudit.read.scenario import Scenario

_YEARS, _SEED = 1000, 1


@dataclass(frozen=True, eq=False)
class CrewStudy:
    """`crews` are the scenario's own, and `network` has crews that follow the new plan.

    `needs` is the data that the regulations lacked for some of their rules.
    """

    crews: CrewSettings
    network: Network
    tables: Mapping[str, pl.DataFrame]
    currency: str
    needs: tuple[Message, ...]

    def row(self, name: str) -> dict[str, Any]:
        """The figures `before` or `after` the plan."""
        return self.tables["system"].filter(id=name).drop("id").row(0, named=True)

    def count_parts(self, method: str) -> int:
        return self.tables["part"].filter(method=method).height

    @property
    def exact(self) -> bool:
        """Whether the plan of every part is proven to be the best."""
        return self.count_parts("exact") == self.tables["part"].height

    @property
    def saved_h(self) -> float:
        """The fall in SAIDI."""
        return float(max(self.row("before")["saidi"] - self.row("after")["saidi"], 0))

    @property
    def saved_share(self) -> float:
        return self.saved_h / self.row("before")["saidi"] if self.saved_h else 0.0

    @property
    def parts_by_saving(self) -> pl.DataFrame:
        """The table `part` with the SAIDI that each has `saved`, the largest saving first."""
        parts = self.tables["part"].with_columns(saved=(pl.col("saidi_before") - pl.col("saidi_after")).clip(0))
        return parts.sort("saved", "saidi_after", descending=True, maintain_order=True)


def study_crews(
    scenario: Scenario, before: Network, crews: CrewSettings, regulatory_cost: RegulatoryCost | None, progress: Progress
) -> tuple[CrewStudy, Scenario]:
    """The study, and the scenario whose `crews` block has the new plan."""
    restoration = restore(before)
    plan = best_plan(before, crews, restoration, customer_shares(scenario, before), progress)

    # What is reported is the plan as it is written, read back and evaluated as `predict` would evaluate it.
    block = scenario.document.data["crews"] | {"plan": plan_as_mapping(plan.steps)}
    changed = replace(scenario, document=replace(scenario.document, data=scenario.document.data | {"crews": block}))
    planned = CrewSettings.model_validate(block)
    after = replace(before, settings=before.settings.model_copy(update={"crews": planned}))
    check_plan(changed, after, planned)

    years = []
    if regulatory_cost:
        progress(msg("Simulating the years before and after the plan"), 0, None)
        years = [regulatory_cost(network, _YEARS, _SEED) for network in (before, after)]
    system = system_table(before, after, restoration, scenario.settings.economics, years)
    tables = {"system": system, **crew_tables(before, after, restoration, plan)}
    needs = tuple(dict.fromkeys(need for each in years for need in each.needs))
    return CrewStudy(crews, after, tables, currency_of(scenario), needs), changed
