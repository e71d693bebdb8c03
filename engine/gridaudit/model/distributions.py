"""Rates and times that are uncertain, written like `lognormal(mean=4, sd=2)`."""

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from gridaudit.model.errors import did_you_mean
from gridaudit.model.messages import joined, listed, msg

# Each family's parameters in the order in which they may be given without names, and how many are required.
FAMILIES: dict[str, tuple[tuple[str, ...], int]] = {
    "constant": (("value",), 1),
    "uniform": (("min", "max"), 2),
    "normal": (("mean", "sd", "min", "max"), 2),
    "exponential": (("mean",), 1),
    "triangular": (("min", "mode", "max"), 3),
    "lognormal": (("mean", "sd"), 2),
    "weibull": (("shape", "scale"), 2),
}
_ALIASES = {"truncated_normal": "normal", "truncated-normal": "normal", "truncated normal": "normal"}
_CALL = re.compile(r"\s*([A-Za-z][\w -]*?)\s*\((.*)\)\s*", re.DOTALL)


@dataclass(frozen=True)
class Distribution:
    """A distribution of values that are never negative: `normal` is cut at `min` (default 0) and `max`."""

    family: str
    parameters: tuple[float, ...]

    def __str__(self) -> str:
        if self.family == "constant":
            return repr(self.parameters[0])
        named = zip(FAMILIES[self.family][0], self.parameters, strict=True)
        return f"{self.family}({', '.join(f'{name}={value!r}' for name, value in named if value != math.inf)})"

    @cached_property
    def mean(self) -> float:
        """The true mean: that of a normal is taken after the cut."""
        match self.family, self.parameters:
            case "uniform" | "triangular", corners:
                return sum(corners) / len(corners)
            case "weibull", (shape, scale):
                return scale * math.gamma(1 + 1 / shape)
            case "normal", (centre, sd, low, high):
                a, b = (low - centre) / sd, (high - centre) / sd
                density = (math.exp(-a * a / 2) - math.exp(-b * b / 2)) / math.sqrt(2 * math.pi)
                return centre + sd * density / _normal_mass(a, b)
        return self.parameters[0]

    def quantile(self, shares: Any) -> Any:
        """The values below which the array `shares` of all draws fall: uniform numbers in, draws out."""
        from scipy import special  # the wrappers of scipy.stats cost far more than the draws of a block of years

        match self.family, self.parameters:
            case "uniform", (low, high):
                return low + (high - low) * shares
            case "normal", (centre, sd, low, high):
                side = -1 if low > centre else 1  # an upper tail is exact only in its mirror image
                start, stop = (special.ndtr(side * (end - centre) / sd) for end in (low, high))
                return (centre + side * sd * special.ndtri(start + (stop - start) * shares)).clip(low, high)
            case "exponential", (mean,):
                return -mean * special.log1p(-shares)
            case "triangular", (low, mode, high):
                rising, falling = shares * (mode - low), (1 - shares) * (high - mode)
                left, right = low + (rising * (high - low)) ** 0.5, high - (falling * (high - low)) ** 0.5
                return left.clip(max=mode) + right.clip(min=mode) - mode
            case "lognormal", (mean, sd):
                variance = math.log1p((sd / mean) ** 2)
                return mean * math.e ** (math.sqrt(variance) * special.ndtri(shares) - variance / 2)
            case "weibull", (shape, scale):
                return scale * (-special.log1p(-shares)) ** (1 / shape)
        return shares * 0 + self.parameters[0]


def parse_distribution(written: object) -> Distribution:
    """A number, `family(name=value, ...)` or a mapping with the key `distribution`. A ValueError holds a message."""
    if isinstance(written, Distribution):
        return written
    if isinstance(written, Mapping):
        named = {str(key): value for key, value in written.items()}
        if "distribution" not in named:
            raise ValueError(msg("a distribution is written like lognormal(mean=4, sd=2)"))
        return _build(str(named.pop("distribution")), [], named)
    if not (call := _CALL.fullmatch(str(written))):
        return _build("constant", [written], {})
    parts = [part.partition("=") for part in re.split("[,;]", call[2]) if part.strip()]
    named = {name.strip(): value for name, equals, value in parts if equals}
    if len(named) < sum(bool(equals) for _, equals, _ in parts):
        raise ValueError(msg("{text} gives a parameter twice", text=str(written)))
    return _build(call[1], [value for value, equals, _ in parts if not equals], named)


def _build(family: str, unnamed: list[Any], named: Mapping[str, object]) -> Distribution:
    family = _ALIASES.get(family.lower(), family.lower())
    if family not in FAMILIES:
        raise ValueError(joined([msg("{family} is no distribution.", family=family), did_you_mean(family, FAMILIES)]))
    names, required = FAMILIES[family]
    given = dict(zip(names, unnamed, strict=False))
    has_unknown_or_repeated = len(unnamed) > len(names) or not set(named) <= set(names) - set(given)
    has_all_required = set(names[:required]) <= {*given, *named}
    if has_unknown_or_repeated or not has_all_required:
        raise ValueError(msg("{family} takes {names}", family=family, names=names))
    values = {"min": 0.0, "max": math.inf} | {name: _number(value) for name, value in {**given, **named}.items()}
    parameters = tuple(values[name] for name in names)
    if not values["min"] <= values.get("mode", values["min"]) <= values["max"]:
        order = " <= ".join(name for name in names if name in ("min", "mode", "max"))
        raise ValueError(msg("{family} needs {order}", family=family, order=order))
    if values["min"] == values["max"]:
        return Distribution("constant", (values["min"],))
    if values.get("sd") == 0 or (family == "exponential" and values["mean"] == 0):
        return Distribution("constant", (min(max(values["mean"], values["min"]), values["max"]),))
    if family in ("lognormal", "weibull") and min(parameters) == 0:
        raise ValueError(msg("{family} needs {names} above zero", family=family, names=listed(names)))
    if family == "weibull" and values["shape"] < 0.05:
        raise ValueError(msg("weibull needs a shape of at least 0.05"))
    if family == "normal":
        mean, sd, low, high = parameters
        if _normal_mass((low - mean) / sd, (high - mean) / sd) < 1e-9:
            raise ValueError(msg("this normal has almost no values between min and max"))
    return Distribution(family, parameters)


def _number(written: object) -> float:
    text = str(written).strip()
    try:
        value = float(text)
    except ValueError:
        raise ValueError(msg("{text} is neither a number nor like lognormal(mean=4, sd=2)", text=text)) from None
    if not 0 <= value < math.inf:
        raise ValueError(msg("{text} must be a finite number, 0 or more", text=text))
    return value


def _normal_mass(a: float, b: float) -> float:
    """The probability that a standard normal lies between `a` and `b`."""
    return (math.erfc(a / math.sqrt(2)) - math.erfc(b / math.sqrt(2))) / 2
