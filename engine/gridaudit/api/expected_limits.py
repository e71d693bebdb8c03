"""What a network's mean year gives under each regulation's limits."""

from collections.abc import Mapping
from dataclasses import replace
from datetime import date

import polars as pl

from gridaudit.law.basis import figures_on
from gridaudit.law.evaluation import ConfiguredRegulation
from gridaudit.law.expectation import expectations
from gridaudit.law.language.regulation import words
from gridaudit.law.load import RegulationSources, attribute_columns, load_regulations, regulation_hashes
from gridaudit.ledger.inventory import Inventory, read_inventory
from gridaudit.model.periods import Period, parse_period
from gridaudit.model.table import raise_row_errors
from gridaudit.network.expected_interruptions import expected_interruptions
from gridaudit.network.network import Network
from gridaudit.read.scenario import Scenario
from gridaudit.report.limits import ExpectedLimits

_ANY_YEAR = "2025"  # for a scenario with no period, which takes each law's latest figures


def expected_limits_of(
    scenario: Scenario, network: Network, regulations: RegulationSources, settings: Mapping[str, object]
) -> tuple[list[ExpectedLimits], dict[str, str]]:
    """One for each regulation, and the SHA-256 of their files."""
    period = scenario.settings.period
    laws = load_regulations(scenario, regulations, settings, required=True, latest=period is None)
    attributes = attribute_columns(laws)
    points = scenario.table("points", attributes)
    assert points is not None
    points = replace(points, frame=points.frame.with_columns(network.points.sort("position")["feeder"]))
    inventory = read_inventory(scenario, attributes, points)
    raise_row_errors(inventory.tables)
    kinds = expected_interruptions(network)
    return [_outlook(law, inventory, kinds, period) for law in laws], regulation_hashes(laws)


def _outlook(
    law: ConfiguredRegulation, inventory: Inventory, kinds: pl.DataFrame, period: Period | None
) -> ExpectedLimits:
    regulation = law.regulation
    day = period.last if period else date.max
    in_force = regulation.in_force_on(day)
    figures = figures_on(regulation, day if in_force else date.max)
    return ExpectedLimits(
        regulation.id,
        words(regulation.file.title, regulation.id),
        {name: words(level.block.title, name) for name, level in regulation.levels.items()},
        what_if=not in_force,
        unverified=[figure.name for figure in figures if figure.status == "unverified"],
        expectations=expectations(law, inventory, kinds, period or parse_period(_ANY_YEAR)),
    )
