"""A model's indices beside those of a log. Both count only the sustained faults of the own network."""

from dataclasses import replace

import polars as pl
from polars import col

from gridaudit.ledger.arrays import HOUR, NONE, Bools
from gridaudit.ledger.feeder_totals import feeder_totals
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
    is_fault = _sustained_own_faults(ledger, calibration, model.settings.sustained_min)
    logged = feeder_totals(ledger, is_fault).drop("customers")
    per_customer = pl.when(col("customers") > 0).then(1 / (calibration.years * col("customers")))
    feeders = expected.join(logged, on="id", how="left", maintain_order="left").select(
        "id",
        "customers",
        log_saifi=col("customer_interruptions") * per_customer,
        model_saifi="model_saifi",
        log_saidi=col("customer_hours") * per_customer,
        model_saidi="model_saidi",
    )
    served = feeders.filter(col("customers").ne_missing(0))

    # A counted row that spans feeders is in no feeder's indices, but it is in the system's.
    spanning = feeder_totals(ledger, is_fault & (ledger.supply == NONE)).row(0, named=True)

    def mean(name: str, of_spanning_rows: float | None = 0) -> pl.Expr:
        total = col(name).dot("customers") + pl.lit(of_spanning_rows, pl.Float64) / calibration.years
        return pl.when(~col(name).has_nulls()).then(total / col("customers").sum()).fill_nan(None)

    of_log = served.select(
        id=pl.lit("log"),
        saifi=mean("log_saifi", spanning["customer_interruptions"]),
        saidi=mean("log_saidi", spanning["customer_hours"]),
    )
    of_model = served.select(id=pl.lit("model"), saifi=mean("model_saifi"), saidi=mean("model_saidi"))
    system = pl.concat([of_log, of_model]).with_columns(
        caidi=pl.when(col("saifi") > 0).then(col("saidi") / col("saifi"))
    )
    rounded = col(pl.Float64).round_sig_figs(10)
    return {"system": system.with_columns(rounded), "feeder": feeders.with_columns(rounded)}


def _sustained_own_faults(ledger: Ledger, calibration: Calibration, sustained_min: float) -> Bools:
    is_sustained = ledger.end - ledger.start > round(sustained_min * HOUR / 60)
    chosen: Bools = ledger.during(calibration.period) & (ledger.log.cause[ledger.log_row] == OWN_FAULT) & is_sustained
    return chosen
