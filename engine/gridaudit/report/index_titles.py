"""What a reader calls the continuity indices, and the figures of a load point."""

from gridaudit.model.messages import msg

INDEX_TITLES = {
    "saifi": msg("SAIFI"),
    "saidi": msg("SAIDI (h)"),
    "caidi": msg("CAIDI (h)"),
    "asai": msg("ASAI"),
    "asui": msg("ASUI"),
    "maifi": msg("MAIFI"),
    "ens_kwh": msg("ENS (kWh)"),
    "aens": msg("AENS (kWh)"),
    "fmik": msg("FMIK"),
    "fmit": msg("FMIT"),
    "ttik": msg("TTIK (h)"),
    "ttit": msg("TTIT (h)"),
}
INDEX_MEANINGS = {
    "saifi": msg("interruptions a year per customer"),
    "saidi": msg("hours without supply a year per customer"),
    "caidi": msg("hours per interruption"),
    "asai": msg("share of the time with supply"),
    "asui": msg("share of the time without supply"),
    "maifi": msg("momentary interruptions a year per customer"),
    "ens_kwh": msg("energy not supplied a year"),
    "aens": msg("energy not supplied a year per customer"),
    "fmik": msg("interruptions a year per installed kVA"),
    "fmit": msg("interruptions a year per transformer"),
    "ttik": msg("hours a year per installed kVA"),
    "ttit": msg("hours a year per transformer"),
}
POINT_TITLES = {
    "failure_rate": msg("Interruptions a year"),
    "outage_h": msg("Hours each"),
    "unavailability_h": msg("Hours a year"),
    "momentary_rate": msg("Momentary a year"),
}
