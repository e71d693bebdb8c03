"""A catalogue of equipment: defaults for the rows of each type, what it costs and how it fails."""

from typing import Annotated, Literal, Self

from pydantic import (
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    PlainSerializer,
    PlainValidator,
    WithJsonSchema,
    model_validator,
)

from gridaudit.model.audit_tables import CAUSES
from gridaudit.model.distributions import Distribution, parse_distribution
from gridaudit.model.messages import msg
from gridaudit.model.network_tables import DEVICE_KINDS

Amount = Annotated[float, Field(ge=0, allow_inf_nan=False)]
Positive = Annotated[float, Field(gt=0, allow_inf_nan=False)]
Share = Annotated[float, Field(ge=0, le=1)]
RandomValue = Annotated[
    Distribution,
    PlainValidator(parse_distribution),
    PlainSerializer(str),
    WithJsonSchema({"type": ["number", "string", "object"], "examples": [4, "lognormal(mean=4, sd=2)"]}),
]


class YamlModel(BaseModel):
    """A mapping in a YAML file. A key that is not known is a mistake."""

    model_config = ConfigDict(extra="forbid", frozen=True, defer_build=True)


class FailureMode(YamlModel):
    """One way in which a section fails or is taken out for work."""

    name: str = Field("", description="What happens: lightning, trees, pruning.")
    failure_rate: RandomValue | None = Field(None, description="Times a year.")
    failure_rate_per_km: RandomValue | None = Field(None, description="Times a year and km.")
    repair_h: RandomValue | None = Field(
        None, description="Time to repair or to work. Default: the section's, or 1 if temporary."
    )
    cause: Literal[CAUSES] = Field("fault", description="`maintenance` and `expansion` are planned work.")  # type: ignore[valid-type]
    temporary: bool = Field(False, description="Whether the fault is gone once the line is dead.")
    ref: str = Field("", description="Where the figures come from.")

    @model_validator(mode="after")
    def _has_one_rate(self) -> Self:
        if (self.failure_rate is None) == (self.failure_rate_per_km is None):
            raise ValueError(msg("a failure mode needs either failure_rate or failure_rate_per_km"))
        return self


class EquipmentType(YamlModel):
    """Values for the empty cells of the rows of this type. Each means what the column of its name means."""

    description: str = ""
    ref: str = Field("", description="Where the figures come from.")
    cost: Amount | None = Field(None, description="The price of one, installed.")
    cost_per_km: Amount | None = Field(None, description="The price of a km, installed.")
    failure_modes: tuple[FailureMode, ...] = Field((), description="They add to a section's own failure rate.")
    length_km: Amount | None = None
    area_mm2: Amount | None = None
    failure_rate: RandomValue | None = None
    failure_rate_per_km: RandomValue | None = None
    repair_h: RandomValue | None = None
    location_h: Amount | None = None
    kind: Annotated[Literal[DEVICE_KINDS], BeforeValidator(lambda kind: str(kind).lower())] | None = None  # type: ignore[valid-type]
    switching_h: Amount | None = None
    remote: bool | None = None
    success_probability: Share | None = None
    recloses: bool | None = None
    fuse_saving: bool | None = None
    probability: Share | None = None
    capacity_kw: Amount | None = None
    start_h: Amount | None = None
    availability: Share | None = None


class Catalogue(YamlModel):
    """Types of sections, devices, ties, generators and sources."""

    format: int = Field(1, ge=1, le=1)
    extends: str | None = Field(None, description="A catalogue whose types this one changes or adds to.")
    name: str = ""
    description: str = ""
    ref: str = Field("", description="Where the figures come from.")
    currency: str = Field("", description="The currency of the costs.")
    types: dict[str, EquipmentType] = {}
