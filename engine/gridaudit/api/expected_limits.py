"""What a network's mean year gives under each regulation's limits."""

from collections.abc import Mapping
from dataclasses import replace

from gridaudit.law.expectation import ExpectedLimits, expected_limits
from gridaudit.law.load import RegulationSources, attribute_columns, load_regulations, regulation_hashes
from gridaudit.ledger.snapshot import read_snapshot
from gridaudit.network.expected_interruptions import expected_interruptions
from gridaudit.network.network import Network
from gridaudit.read.scenario import Scenario


def expected_limits_of(
    scenario: Scenario, network: Network, regulations: RegulationSources, settings: Mapping[str, object]
) -> tuple[list[ExpectedLimits], dict[str, str]]:
    """One for each regulation, and the SHA-256 of their files."""
    period = scenario.settings.period
    configured = load_regulations(scenario, regulations, settings, required=True, latest=period is None)
    inventory = read_snapshot(scenario, attribute_columns(configured))
    inventory = replace(inventory, points=inventory.points.with_columns(network.points.sort("position")["feeder"]))
    interruptions = expected_interruptions(network)
    return [expected_limits(each, inventory, interruptions, period) for each in configured], regulation_hashes(
        configured
    )
