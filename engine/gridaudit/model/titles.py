"""What a reader calls the codes that many pages share."""

from gridaudit.model.audit_tables import CUSTOMERS, INTERRUPTIONS, POINTS, READINGS
from gridaudit.model.billing import PAID
from gridaudit.model.claim_table import CLAIMS
from gridaudit.model.messages import msg
from gridaudit.model.network_tables import NETWORK_TABLES

CAUSES = {
    "fault": msg("Fault"),
    "maintenance": msg("Maintenance"),
    "expansion": msg("Expansion"),
    "third_party": msg("Third party"),
    "force_majeure": msg("Force majeure"),
    "transmission": msg("Transmission"),
    "generation": msg("Generation"),
    "load_shedding": msg("Load shedding"),
    "public_safety": msg("Public safety"),
    "customer": msg("The customer's own"),
}
VOLTAGES = {"lv": msg("Low voltage"), "mv": msg("Medium voltage"), "hv": msg("High voltage")}

_SPECS = (POINTS, CUSTOMERS, READINGS, INTERRUPTIONS, CLAIMS, *NETWORK_TABLES, PAID)
TABLE_TITLES = {spec.name: spec.title for spec in _SPECS}
# Where tables share a column's name, the first of them gives its title.
COLUMNS = {column.name: column.title for spec in reversed(_SPECS) for column in spec.columns}
