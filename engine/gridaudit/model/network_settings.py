"""The blocks of a scenario that the network model reads."""

from typing import Literal, Self

from pydantic import Field, model_validator

from gridaudit.model.catalogue import Amount, Positive, YamlModel
from gridaudit.model.messages import msg


class SearchStep(YamlModel):
    """One visit of a search plan. A branch that names no device ends the search."""

    open: str = Field(description="The device that the crew drives to and opens.")
    below: str | None = Field(
        default=None, description="The next device if the breaker holds: the fault is downstream."
    )
    above: str | None = Field(default=None, description="The next device if the breaker trips again.")


class CrewSettings(YamlModel):
    """How a crew finds a fault. It gives `location_h` to the sections that have none."""

    model: Literal["search", "staged"] | None = Field(
        None, description="Default: `staged` where `patrol_kmh` is given, else `search`."
    )
    base: str | None = Field(None, description="The node that the crew sets out from. Default: the feeder's source.")
    speed_kmh: Positive = Field(60, description="Driving speed along the network.")
    alert_h: Amount = Field(0, description="Time until the crew knows of the fault and sets out.")
    operation_h: Amount = Field(0, description="Search: the time that each visit to a device takes.")
    plan: dict[str, tuple[SearchStep, ...]] = Field(
        {},
        description="Search: the steps for each part, under the device at its head. The crew begins with the first. "
        "Default: the devices in order from the source.",
    )
    access_h: Amount | None = Field(
        None, description="Staged: time to reach the signalled part. Default: the drive from `base`."
    )
    patrol_kmh: Positive | None = Field(None, description="Staged: speed while inspecting the line.")

    @property
    def staged(self) -> bool:
        return self.model == "staged" or (self.model is None and self.patrol_kmh is not None)

    @model_validator(mode="after")
    def _fits_its_model(self) -> Self:
        if self.staged and self.patrol_kmh is None:
            raise ValueError(msg("the staged model needs patrol_kmh"))
        if self.staged and self.plan:
            raise ValueError(msg("a plan belongs to the search model: write model: search, or remove the plan"))
        return self


class NetworkSettings(YamlModel):
    """What a scenario says about its network, besides the tables."""

    sustained_min: Amount = Field(3, description="An interruption of this many minutes or fewer is momentary.")
    crews: CrewSettings | None = None
