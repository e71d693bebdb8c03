"""The tables of a prediction."""

import numpy as np
import polars as pl

from gridaudit.ledger.arrays import without_float_noise
from gridaudit.network.breakdown import generator_savings, section_shares, stage_table, unavailability_by_stage
from gridaudit.network.indices import feeder_indices, system_indices
from gridaudit.network.location.hours import location_stages
from gridaudit.network.network import Network
from gridaudit.network.prediction import predict_points
from gridaudit.network.restoration.outage_ranges import restore


def expected_tables(network: Network) -> dict[str, pl.DataFrame]:
    """`system`, `feeder`, `point` and `section`; `stage` where there are crews; `generator` where there are any."""
    restoration, stages = restore(network), location_stages(network)
    location_h = sum(stages.values(), np.zeros(len(network.topology.tree)))
    prediction = predict_points(network, restoration, location_h)
    indices = system_indices(network, prediction)
    feeders = feeder_indices(network, prediction)
    points = network.points.select("position", "id", "feeder", "node", "customers", "average_kw", **vars(prediction))
    rate, hours = pl.col("failure_rate"), pl.col("unavailability_h")
    points = points.select(
        *("position", "id", "feeder", "node", "customers", "failure_rate"),
        outage_h=pl.when(rate > 0).then(hours / rate),
        unavailability_h=hours,
        momentary_rate="momentary_rate",
        ens_kwh=hours * pl.col("average_kw"),
    )
    further = {}
    if network.settings.crews:
        by_stage = unavailability_by_stage(network, restoration, stages)
        points = points.with_columns(pl.Series(f"unavailability_{name}_h", each) for name, each in by_stage.items())
        further["stage"] = stage_table(network, by_stage)
    if network.generators.height or network.interactions.height:
        further["generator"] = generator_savings(network, indices, location_h)
    tables = {
        "system": pl.DataFrame([{"id": "system", **indices}], schema=feeders.schema | {"customers": pl.Float64}).cast(
            feeders.schema
        ),
        "feeder": feeders,
        "point": points.sort("position").drop("position"),
        "section": section_shares(network, restoration, location_h),
        **further,
    }
    return {name: without_float_noise(table) for name, table in tables.items()}
