"""The verdict on one entity: compliant, not evaluated or a violation."""

import numpy as np
import polars as pl

from gridaudit.law.compute.values import Value
from gridaudit.ledger.arrays import Bools, Ints
from gridaudit.model.messages import msg

VERDICTS = pl.Enum(["compliant", "not_evaluated", "violation"])
COMPLIANT, NOT_EVALUATED, VIOLATION, EXEMPT = range(4)
VERDICT_TITLES = {
    "compliant": msg("Compliant"),
    "violation": msg("Violation"),
    "not_evaluated": msg("Not evaluated"),
    "no_limits": msg("No limits"),
}


def verdict_codes(exceeded: Value, applies: Bools) -> Ints:
    return np.where(
        exceeded.holds, VIOLATION, np.where(exceeded.unsure, NOT_EVALUATED, np.where(applies, COMPLIANT, EXEMPT))
    )


def verdict_words(codes: Ints) -> pl.Series:
    """Empty where no limit applies."""
    return pl.Series([*VERDICTS.categories, None], dtype=VERDICTS).gather(codes)
