"""How long it takes to find a fault on each section."""

import numpy as np

from gridaudit.ledger.arrays import Floats
from gridaudit.network.location.search import search_hours
from gridaudit.network.location.staged import staged_hours
from gridaudit.network.network import Network


def location_stages(network: Network) -> dict[str, Floats]:
    """Hours by stage and section number. A section's own `location_h`, the stage `location`, wins over any model."""
    crews, own = network.settings.crews, given_location_hours(network)
    modelled: dict[str, Floats] = {}
    if crews:
        modelled = staged_hours(network, crews) if crews.staged else {"location": search_hours(network, crews)}
    stages = {name: np.where(np.isnan(own), hours, 0.0) for name, hours in modelled.items()}
    return stages | {"location": stages.get("location", 0.0) + np.nan_to_num(own)}


def given_location_hours(network: Network) -> Floats:
    """The `location_h` that each section gives itself, by section number: NaN where a model decides."""
    topology = network.topology
    given, fed = topology.sections.frame["location_h"].to_numpy(), topology.section_at >= 0
    own: Floats = np.where(topology.section_row < 0, 0.0, np.nan)
    np.fmax.at(own, topology.section_at[fed & ~np.isnan(given)], given[fed & ~np.isnan(given)])
    return own


def location_hours(network: Network) -> Floats:
    """By section number. It is 0 at a source."""
    return sum(location_stages(network).values(), np.zeros(len(network.topology.tree)))


def location_hours_by_fault(network: Network, hours: Floats) -> Floats:
    """From location times by section number, that of each row of `network.faults`. It is 0 for planned work."""
    return np.where(network.faults["planned"].to_numpy(), 0.0, hours[network.faults["at"].to_numpy()])
