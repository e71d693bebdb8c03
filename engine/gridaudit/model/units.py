"""The units in which a user may write a quantity, and the exact factors between them."""

import re
from fractions import Fraction

_MEASURES: tuple[dict[int, str], ...] = (
    {
        1: "s seg sec second seconds segundo segundos",
        60: "min mins minute minutes minuto minutos",
        3600: "h hr hrs hs hour hours hora horas",
        86400: "d day days día días dia dias",
    },
    {1: "W", 1000: "kW", 10**6: "MW"},
    {1: "VA", 1000: "kVA", 10**6: "MVA"},
    {1: "Wh", 1000: "kWh", 10**6: "MWh", 10**9: "GWh"},
    {1: "m metres meters metros", 1000: "km kilometres kilometers kilómetros kilometros"},
)
_UNITS = {
    name.casefold(): (measure, Fraction(size))
    for measure, sizes in enumerate(_MEASURES)
    for size, names in sizes.items()
    for name in names.split()
}
_QUANTITY = re.compile(r"([-+\d.]+(?:[eE][-+]?\d+)?)\s*([^\d\s.,].*)?")


def number_and_unit(text: str) -> tuple[str, str]:
    """The number and the unit after it, if any.

    >>> number_and_unit("120 min"), number_and_unit("1e3"), number_and_unit("1,5 h")
    (('120', 'min'), ('1e3', ''), ('1,5 h', ''))
    """
    found = _QUANTITY.fullmatch(text.strip())
    return (found[1], found[2] or "") if found else (text.strip(), "")


def conversion_factor(stated: str, wanted: str) -> Fraction | None:
    """What turns a number in one unit into the other, or None if they measure different things.

    A unit that is not known here, such as a currency, converts only to itself.

    >>> conversion_factor("min", "h"), conversion_factor("EUR/MWh", "EUR/kWh"), conversion_factor("USD", "EUR")
    (Fraction(1, 60), Fraction(1, 1000), None)
    """
    ours, theirs = ([part.strip().casefold() for part in unit.split("/")] for unit in (wanted, stated))
    if len(ours) != len(theirs):
        return None
    factor = Fraction(1)
    for position, (one, other) in enumerate(zip(theirs, ours, strict=True)):
        if one == other:
            continue
        if one not in _UNITS or other not in _UNITS or _UNITS[one][0] != _UNITS[other][0]:
            return None
        ratio = _UNITS[one][1] / _UNITS[other][1]
        factor *= ratio if position == 0 else 1 / ratio
    return factor
