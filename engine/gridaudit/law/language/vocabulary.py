"""The names and functions that the language itself provides."""

from dataclasses import dataclass

from gridaudit.law.language.nodes import CONDITION, DATE, NUMBER, Type
from gridaudit.model.audit_tables import CAUSES
from gridaudit.model.messages import Message, listed, msg

_HOURS = Type("number", unit="h")

WEIGHTS = {"customers_hit": "customers", "kva_hit": "kva", "transformers_hit": "transformers", "kw_hit": "average_kw"}
"""Each measure of what an interruption hit, with the total of the inventory that it is a part of."""

OF_INTERRUPTION = {
    "hours": _HOURS,
    "minutes": Type("number", unit="min"),
    "overrun_hours": _HOURS,
    "scheduled_hours": _HOURS,
    "cause": Type("text", CAUSES),
    "began_in_period": CONDITION,
    **dict.fromkeys(WEIGHTS, NUMBER),
}
TIMING_OF_INTERRUPTION = {
    **dict.fromkeys(("start_month", "start_weekday", "start_hour", "ordinal"), NUMBER),
    **dict.fromkeys(("start_date", "end_date"), DATE),
    "gap_minutes": Type("number", unit="min"),
}
"""Unlike the others, these names are not reserved: a regulation that has one of them means its own."""

OF_ENTITY = {
    **dict.fromkeys([*WEIGHTS.values(), "energy_kwh", "mean_kw", "year", "month"], NUMBER),
    "period_hours": _HOURS,
}
SIZES = ("customers", "kva", "transformers")
MEAN_SIZES = {f"mean_{name}": name for name in SIZES}
INVENTORY_IN_TIME = (
    "days_connected",
    "months_connected",
    "period_days",
    "period_months",
    "supply_changes",
    *MEAN_SIZES,
)
"""Further numbers of an entity. These names are not reserved either."""

BUILT_IN_TITLES = {
    "hours": msg("Hours"),
    "minutes": msg("Minutes"),
    "overrun_hours": msg("Hours past the scheduled end"),
    "scheduled_hours": msg("Hours up to the scheduled end"),
    "cause": msg("Cause"),
    "began_in_period": msg("Began in the period"),
    "start_month": msg("Month in which it began"),
    "start_weekday": msg("Day of the week on which it began (Monday is 1)"),
    "start_hour": msg("Hour in which it began"),
    "start_date": msg("Day on which it began"),
    "end_date": msg("Day on which it ended"),
    "gap_minutes": msg("Minutes for which its event had nothing out just before it"),
    "ordinal": msg("Its place among the interruptions"),
    "customers_hit": msg("Customers interrupted"),
    "kva_hit": msg("kVA interrupted"),
    "transformers_hit": msg("Transformers interrupted"),
    "kw_hit": msg("kW interrupted"),
    "customers": msg("Customers"),
    "kva": msg("Installed kVA"),
    "transformers": msg("Transformers"),
    "average_kw": msg("Average load"),
    "energy_kwh": msg("Energy consumed"),
    "mean_kw": msg("Mean power consumed"),
    "year": msg("Year"),
    "month": msg("Month"),
    "period_hours": msg("Hours in the period"),
    "period_days": msg("Days in the period"),
    "period_months": msg("Months in the period"),
    "days_connected": msg("Days connected"),
    "months_connected": msg("Months connected"),
    "supply_changes": msg("Changes of point, feeder or voltage"),
    "mean_customers": msg("Mean number of customers"),
    "mean_kva": msg("Mean installed kVA"),
    "mean_transformers": msg("Mean number of transformers"),
    "voltage": msg("Voltage level"),
    "feeder": msg("Feeder"),
}
LEVEL_TITLES = {
    "customer": msg("Customers"),
    "point": msg("Points"),
    "supply": msg("Groups of customers with the same interruptions"),
    "feeder": msg("Feeders"),
    "system": msg("System"),
    "day": msg("Days"),
    "event": msg("Events"),
    "interruption": msg("Interruptions"),
}
"""For the levels to which a regulation gives no title."""

SLICES = ("day", "event")
"""Levels whose entities are groups of interruptions, not of customers."""

ONCE_PER_KEYS = (*SLICES, "cause")
SHARING_RULES = {
    "largest_share": msg("the largest shares take up what rounding leaves"),
    "largest_remainder": msg("the largest remainders take up what rounding leaves"),
}
RESULT_COLUMNS = ("id", "period", "level", "verdict", "needs", "partial", "violation_probability")
"""Columns that the tables of a level have besides its quantities."""

RESERVED_FILE_NAMES = ("violations", "exclusions", "interruption", "con", "prn", "aux", "nul")
"""Names that no level can have: other results, or devices on Windows."""


@dataclass(frozen=True)
class Signature:
    """How a function is called: examples, the least and the most arguments that it takes, and its keywords."""

    usage: tuple[str, ...]
    least: int
    most: int
    keywords: tuple[str, ...] = ()

    @property
    def advice(self) -> Message:
        return msg("Write {usage}.", usage=listed(self.usage, either=True))


_ANY = ("where", "over", "once_per", "longest_gap")

AGGREGATES = {
    "sum": Signature(("sum(x)",), 1, 1, (*_ANY, "per_monthly")),
    "count": Signature(("count()",), 0, 0, _ANY),
    "distinct": Signature(("distinct(event)",), 1, 1, ("where", "longest_gap")),
    "largest": Signature(("largest(x)",), 1, 1, _ANY),
    "smallest": Signature(("smallest(x)",), 1, 1, _ANY),
    "mean": Signature(("mean(x)", "mean(x, w)"), 1, 2, _ANY),
    "deviation": Signature(("deviation(x)",), 1, 1, _ANY),
    "percentile": Signature(("percentile(x, 80)",), 2, 2, _ANY),
    "at_once": Signature(("at_once(x)",), 1, 1, ("where",)),
}
FUNCTIONS = {
    **AGGREGATES,
    "max": Signature(("max(a, b, ...)",), 2, 50),
    "min": Signature(("min(a, b, ...)",), 2, 50),
    "clamp": Signature(("clamp(x, 0, 10)",), 3, 3),
    "abs": Signature(("abs(x)",), 1, 1),
    "round": Signature(("round(x)", "round(x, 2)"), 1, 2),
    "floor": Signature(("floor(x)",), 1, 1),
    "ceil": Signature(("ceil(x)",), 1, 1),
    "ln": Signature(("ln(x)",), 1, 1),
    "exp": Signature(("exp(x)",), 1, 1),
    "given": Signature(("given(x)",), 1, 1),
    "unknown": Signature(('unknown("...")',), 1, 2),
    "earlier": Signature(("earlier(x)", "earlier(x, 3)"), 1, 2),
    "sum_earlier": Signature(("sum_earlier(x)", "sum_earlier(x, 3)"), 1, 2),
    "hours_between": Signature(("hours_between(18, 23)",), 2, 2),
    "share": Signature(("share(feeder.amount, weight, rule=largest_remainder)",), 2, 2, ("rule",)),
    "total": Signature(("total(x, by=feeder)",), 1, 1, ("by",)),
}
