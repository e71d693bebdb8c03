"""What a reader calls the codes that many pages share."""

from gridaudit.model.messages import msg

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
