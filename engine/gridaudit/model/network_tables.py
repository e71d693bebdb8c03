"""The tables that describe a network."""

from gridaudit.model.audit_tables import CAUSES
from gridaudit.model.columns import Column, TableSpec
from gridaudit.model.messages import Message, msg

DEVICE_KINDS = ("breaker", "recloser", "fuse", "sectionaliser", "switch", "indicator")


def _hours(name: str, description: str, default: str = "", *, title: Message) -> Column:
    return Column(name, "number", description, unit="h", default=default, minimum=0, title=title)


def _share(name: str, description: str, default: str = "1", *, title: Message) -> Column:
    return Column(name, "number", description, default=default, minimum=0, maximum=1, title=title)


_TYPE = Column("type", "text", "A catalogue type, which fills the row's empty cells.", title=msg("Type"))
_RATE = Column("failure_rate", "random", "Faults a year.", unit="1/year", minimum=0, title=msg("Faults a year"))
_RATE_PER_KM = Column(
    "failure_rate_per_km",
    "random",
    "Faults a year and km, where there is no `failure_rate`.",
    unit="1/km/year",
    minimum=0,
    title=msg("Faults a year and km"),
)
_REPAIR = Column(
    "repair_h", "random", "Time to repair, once the fault is found.", unit="h", minimum=0, title=msg("Repair time (h)")
)
_REMOTE = Column(
    "remote",
    "boolean",
    "Whether the control room works it, or hears from it.",
    default="false",
    title=msg("Remote control"),
)
_SWITCHING = _hours(
    "switching_h",
    "Time to operate it, once the fault is found.",
    "1, or 0.01 if remote",
    title=msg("Switching time (h)"),
)

SOURCES = TableSpec(
    "sources",
    "Substation busbars. Each section that leaves one starts a feeder.",
    ("node",),
    (
        Column("node", "text", "The busbar's node.", required=True, title=msg("Node")),
        _TYPE,
        Column(
            "failure_rate",
            "random",
            "Outages of the source a year.",
            unit="1/year",
            default="0",
            minimum=0,
            title=msg("Faults a year"),
        ),
        Column("repair_h", "random", "How long one lasts.", unit="h", minimum=0, title=msg("Repair time (h)")),
        Column(
            "cause",
            "code",
            "The cause that its outages are given.",
            default="transmission",
            choices=CAUSES,
            title=msg("Cause"),
        ),
    ),
    title=msg("Sources"),
)
SECTIONS = TableSpec(
    "sections",
    "Lines, cables and transformers. Two between the same nodes are a parallel pair.",
    ("id",),
    (
        Column("id", "text", "The section's name.", required=True, title=msg("Id")),
        Column("from", "text", "The node at one end.", required=True, title=msg("From node")),
        Column(
            "to", "text", "The node at the other end. The order does not matter.", required=True, title=msg("To node")
        ),
        Column(
            "feeder",
            "text",
            "The name of a feeder that starts with this section.",
            default="the feeder upstream, or its id if it leaves a source",
            title=msg("Feeder"),
        ),
        Column(
            "redundant",
            "boolean",
            "For sections in parallel: whether protection isolates a fault on this one, so that the others carry on.",
            default="true, unless one beside it says false",
            title=msg("Redundant"),
        ),
        Column("length_km", "number", "Length.", unit="km", minimum=0, title=msg("Length (km)")),
        _TYPE,
        _RATE,
        _RATE_PER_KM,
        _REPAIR,
        _hours("location_h", "Time to find a fault.", "0, or what `crews` gives", title=msg("Time to locate (h)")),
        Column(
            "area_mm2",
            "number",
            "Conductor cross-section, for calibration.",
            unit="mm2",
            minimum=0,
            title=msg("Cross-section (mm²)"),
        ),
    ),
    title=msg("Sections"),
)
FAILURE_MODES = TableSpec(
    "failure_modes",
    "Further ways in which a section fails or is taken out for work. They replace the modes of its type.",
    (),
    (
        Column("section", "text", "The section.", required=True, title=msg("Section")),
        Column("name", "text", "What happens: lightning, trees, pruning.", title=msg("Name")),
        _RATE,
        _RATE_PER_KM,
        Column(
            "repair_h",
            "random",
            "Time to repair or to work.",
            unit="h",
            default="the section's, or 1 if temporary",
            minimum=0,
            title=msg("Repair time (h)"),
        ),
        Column(
            "cause",
            "code",
            "`maintenance` and `expansion` are planned work.",
            default="fault",
            choices=CAUSES,
            title=msg("Cause"),
        ),
        Column(
            "temporary",
            "boolean",
            "Whether the fault is gone once the line is dead.",
            default="false",
            title=msg("Temporary fault"),
        ),
    ),
    title=msg("Failure modes"),
)
DEVICES = TableSpec(
    "devices",
    "Protection, switches and fault indicators, each at one end of a section.",
    ("id",),
    (
        Column("id", "text", "The device's name.", required=True, title=msg("Id")),
        Column("section", "text", "The section that it sits on.", required=True, title=msg("Section")),
        Column("node", "text", "The end that it sits at.", default="the one nearer the source", title=msg("Node")),
        _TYPE,
        Column(
            "kind", "code", "What it is. Needed here or in its type.", choices=DEVICE_KINDS, title=msg("Kind of device")
        ),
        _SWITCHING,
        _REMOTE,
        _share(
            "success_probability",
            "The chance that protection or a sectionaliser opens when it should.",
            title=msg("Probability of opening"),
        ),
        Column(
            "recloses",
            "boolean",
            "Whether a breaker or recloser closes again by itself.",
            default="true for a recloser",
            title=msg("Reclosing"),
        ),
        Column(
            "fuse_saving",
            "boolean",
            "Whether a recloser trips before the fuses below it blow.",
            default="false",
            title=msg("Fuse saving"),
        ),
    ),
    title=msg("Devices"),
)
TIES = TableSpec(
    "ties",
    "Normally open points.",
    ("id",),
    (
        Column("id", "text", "The tie's name.", required=True, title=msg("Id")),
        Column("from", "text", "The node at one end.", required=True, title=msg("From node")),
        Column("to", "text", "The node at the other end.", default="an outside supply", title=msg("To node")),
        _TYPE,
        _SWITCHING,
        _REMOTE,
        _share("probability", "The chance that it can take load when asked.", title=msg("Probability of transfer")),
        Column(
            "capacity_kw",
            "number",
            "The mean load that it can take.",
            unit="kW",
            default="no limit",
            minimum=0,
            title=msg("Capacity (kW)"),
        ),
        Column(
            "reverse_capacity_kw",
            "number",
            "The mean load that it can take on the side of `to`. `capacity_kw` then holds on the side of `from` alone.",
            unit="kW",
            default="`capacity_kw`",
            minimum=0,
            title=msg("Reverse capacity (kW)"),
        ),
    ),
    title=msg("Ties"),
)
GENERATORS = TableSpec(
    "generators",
    "Generators that can carry an island.",
    ("id",),
    (
        Column("id", "text", "The generator's name.", required=True, title=msg("Id")),
        Column("node", "text", "Where it is connected.", required=True, title=msg("Node")),
        _TYPE,
        Column(
            "capacity_kw",
            "number",
            "The mean load that it can carry.",
            unit="kW",
            default="no limit",
            minimum=0,
            title=msg("Capacity (kW)"),
        ),
        _hours("start_h", "Time to start it.", "0", title=msg("Starting time (h)")),
        _share("availability", "The chance that it starts.", title=msg("Availability")),
        Column("serves", "list", "The points that it may carry.", default="all", title=msg("Points served")),
    ),
    title=msg("Generators"),
)
INTERACTIONS = TableSpec(
    "interactions",
    "The interaction matrix: shares that generators carry. A section's rows replace what is computed for it.",
    ("section", "point"),
    (
        Column("section", "text", "The faulted section.", required=True, title=msg("Section")),
        Column("point", "text", "The point.", required=True, title=msg("Point")),
        Column(
            "share",
            "number",
            "The share of the point that is carried.",
            required=True,
            minimum=0,
            maximum=1,
            title=msg("Share carried"),
        ),
        _hours("start_h", "Time until it is carried.", "0", title=msg("Starting time (h)")),
        Column(
            "remote",
            "boolean",
            "If false, `start_h` runs from when the fault is found.",
            default="true",
            title=msg("Remote control"),
        ),
    ),
    title=msg("Interaction matrix"),
)
NODES = TableSpec(
    "nodes",
    "Coordinates, for drawings and for candidate ties.",
    ("id",),
    (
        Column("id", "text", "The node's name.", required=True, title=msg("Id")),
        Column("x", "number", "Easting.", unit="m", title=msg("Easting (m)")),
        Column("y", "number", "Northing.", unit="m", title=msg("Northing (m)")),
        Column("lon", "number", "Longitude.", unit="degrees", minimum=-180, maximum=180, title=msg("Longitude")),
        Column("lat", "number", "Latitude.", unit="degrees", minimum=-90, maximum=90, title=msg("Latitude")),
    ),
    title=msg("Nodes"),
)
NETWORK_TABLES = (SOURCES, SECTIONS, FAILURE_MODES, DEVICES, TIES, GENERATORS, INTERACTIONS, NODES)
