"""A model's indices beside those of a log. Both count only the sustained faults of the own network."""

from dataclasses import replace

import numpy as np
import polars as pl
from polars import col

from gridaudit.ledger.arrays import HOUR, NONE
from gridaudit.ledger.ledger import Ledger
from gridaudit.network.calibration.logged_faults import OWN_FAULT
from gridaudit.network.calibration.rates import Calibration
from gridaudit.network.indices import feeder_indices
from gridaudit.network.network import Network
from gridaudit.network.prediction import predict_points


def fit_tables(ledger: Ledger, calibration: Calibration, model: Network) -> dict[str, pl.DataFrame]:
    """`feeder`, with `saifi` and `saidi` of each kind, and `system`, with the rows `log` and `model`."""
    own = replace(model, faults=model.faults.filter(col("cause") == "fault"))
    expected = feeder_indices(own, predict_points(own)).select(
        "id", "customers", model_saifi="saifi", model_saidi="saidi"
    )
    logged = _customers_hit(ledger, calibration, model.settings.sustained_min)
    per_customer = pl.when(col("customers") > 0).then(1 / (calibration.years * col("customers")))
    feeders = expected.join(logged, on="id", how="left", maintain_order="left").select(
        "id",
        "customers",
        log_saifi=(col("hit").fill_null(0) * per_customer).fill_nan(None),
        model_saifi="model_saifi",
        log_saidi=(col("hours").fill_null(0) * per_customer).fill_nan(None),
        model_saidi="model_saidi",
    )
    served = feeders.filter(col("customers").ne_missing(0))

    def mean(name: str) -> pl.Expr:
        return pl.when(~col(name).has_nulls()).then(col(name).dot("customers") / col("customers").sum()).fill_nan(None)

    system = pl.concat(
        served.select(id=pl.lit(kind), saifi=mean(f"{kind}_saifi"), saidi=mean(f"{kind}_saidi"))
        for kind in ("log", "model")
    ).with_columns(caidi=pl.when(col("saifi") > 0).then(col("saidi") / col("saifi")))
    rounded = col(pl.Float64).round_sig_figs(10)
    return {"system": system.with_columns(rounded), "feeder": feeders.with_columns(rounded)}


def _customers_hit(ledger: Ledger, calibration: Calibration, sustained_min: float) -> pl.DataFrame:
    """Customer interruptions and customer hours by feeder; NaN where a count is missing."""
    log, points = ledger.log, ledger.inventory.points
    lasted = ledger.end - ledger.start
    kept = ledger.during(calibration.period) & (log.cause[ledger.log_row] == OWN_FAULT)
    kept &= lasted > round(sustained_min * HOUR / 60)
    supply, head, lasted = ledger.supply[kept], ledger.log_row[kept], lasted[kept]
    hit, counted = ledger.customers_hit()[kept], supply == NONE
    some_point = np.append(log.places.members, 0)[log.places.offsets[log.place[head]]]
    feeder = points["feeder"].gather(np.where(counted, some_point, ledger.point_of_supply[supply]))
    rows = pl.DataFrame({"id": feeder, "hit": hit, "hours": hit * lasted / HOUR})
    return rows.group_by("id").sum()
