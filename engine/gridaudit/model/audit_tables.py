"""The tables that say who is supplied and who was interrupted."""

from gridaudit.model.columns import Column, TableSpec
from gridaudit.model.messages import msg

# The order breaks ties between overlapping interruptions that start and end together.
CAUSES = (
    "fault",
    "maintenance",
    "expansion",
    "third_party",
    "force_majeure",
    "transmission",
    "generation",
    "load_shedding",
    "public_safety",
    "customer",
)
VOLTAGES = ("lv", "mv", "hv")

_DATES = (
    Column("since", "date", "The first day on which the row holds. Empty: always.", title=msg("Connected since")),
    Column(
        "until",
        "date",
        "The last day on which it holds. An id may have several rows whose days do not overlap.",
        title=msg("Connected until"),
    ),
)
_MOVE = (
    Column("previous_point", "text", "The point that served it before `moved_on`.", title=msg("Previous point")),
    Column("moved_on", "date", "Its first day at `point`.", title=msg("Day of the move")),
)
DATED_COLUMNS = tuple(column.name for column in (*_DATES, *_MOVE))
"""If a regulation has an attribute with one of these names, the column is that attribute."""

POINTS = TableSpec(
    "points",
    "Distribution transformers and directly connected customers.",
    ("id",),
    (
        Column("id", "text", "The point's name.", required=True, title=msg("Id")),
        Column("feeder", "text", "Its feeder. With a network, it is derived.", title=msg("Feeder")),
        Column("node", "text", "The network node that it hangs from.", title=msg("Node")),
        Column(
            "customers",
            "integer",
            "Customers served, or their mean. With a customers table, they are counted there.",
            may_be_mean=True,
            minimum=0,
            title=msg("Customers"),
        ),
        Column("kva", "number", "Installed power.", unit="kVA", minimum=0, title=msg("Installed power (kVA)")),
        Column("average_kw", "number", "Mean load.", unit="kW", minimum=0, title=msg("Mean load (kW)")),
        Column(
            "transformers", "integer", "Transformers at the point.", default="1", minimum=0, title=msg("Transformers")
        ),
        *_DATES,
    ),
    title=msg("Load points"),
)
CUSTOMERS = TableSpec(
    "customers",
    "Supplies. A customer inherits the attributes of its point.",
    ("id",),
    (
        Column("id", "text", "The supply's number.", required=True, title=msg("Id")),
        Column("point", "text", "The point that serves it.", required=True, title=msg("Point")),
        Column("voltage", "code", "Voltage level.", choices=VOLTAGES, title=msg("Voltage")),
        Column(
            "energy_kwh",
            "number",
            "Energy over the row's days within the scenario's period.",
            unit="kWh",
            minimum=0,
            title=msg("Energy (kWh)"),
        ),
        Column("language", "text", "The language of its letters, such as `es` or `English`.", title=msg("Language")),
        *_DATES,
        *_MOVE,
    ),
    title=msg("Customers"),
)
READINGS = TableSpec(
    "readings",
    "Monthly energy. For a customer who has readings, they replace the proration of `energy_kwh`.",
    ("customer", "month"),
    (
        Column("customer", "text", "The supply's number.", required=True, title=msg("Customer")),
        Column("month", "month", "The calendar month.", required=True, title=msg("Month")),
        Column(
            "energy_kwh",
            "number",
            "Energy in that month.",
            required=True,
            unit="kWh",
            minimum=0,
            title=msg("Energy (kWh)"),
        ),
    ),
    title=msg("Monthly energy"),
)
INTERRUPTIONS = TableSpec(
    "interruptions",
    "The log. Of `customer`, `point`, `device` and `feeder`, the narrowest one filled says who was hit.",
    (),
    (
        Column("event", "text", "The incident. A row without one is its own event.", title=msg("Event")),
        Column("start", "time", "When supply was lost.", required=True, title=msg("Start")),
        Column("end", "time", "When it returned.", title=msg("End")),
        Column(
            "duration_min",
            "number",
            "The duration, where there is no `end`.",
            unit="min",
            minimum=0,
            title=msg("Duration (min)"),
        ),
        Column("cause", "code", "Why.", required=True, choices=CAUSES, title=msg("Cause")),
        Column("scheduled_end", "time", "When planned work was announced to end.", title=msg("Scheduled end")),
        Column("customer", "text", "The one customer hit.", title=msg("Customer")),
        Column("point", "text", "The point hit.", title=msg("Point")),
        Column("device", "text", "The device that opened: all below it were hit.", title=msg("Device")),
        Column("feeder", "text", "The feeder hit.", title=msg("Feeder")),
        Column(
            "customers",
            "integer",
            "How many customers there were hit, if not all.",
            minimum=0,
            empty_means_all=True,
            title=msg("Customers interrupted"),
        ),
        Column(
            "kva",
            "number",
            "How much installed power there was hit, if not all.",
            unit="kVA",
            minimum=0,
            empty_means_all=True,
            title=msg("Power interrupted (kVA)"),
        ),
        Column(
            "transformers",
            "integer",
            "How many transformers there were hit, if not all.",
            minimum=0,
            empty_means_all=True,
            title=msg("Transformers interrupted"),
        ),
        Column(
            "customer_minutes",
            "number",
            "The minutes lost, added up over the customers hit, where there is no `end` and no duration.",
            unit="min",
            minimum=0,
            title=msg("Customer-minutes"),
        ),
    ),
    one_of=(("end", "duration_min", "customer_minutes"),),
    title=msg("Interruptions"),
)
