"""The blocks of a scenario that say what may be built, and what money is worth."""

from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field

from gridaudit.model.catalogue import Amount, Positive, Share, YamlModel


def _as_list(written: Any) -> Any:
    return [written] if isinstance(written, str) else written


_Ids = Annotated[tuple[str, ...], BeforeValidator(_as_list, json_schema_input_type=str | list[str])]
_Index = Literal["saifi", "saidi", "maifi", "ens_kwh", "fmik", "fmit", "ttik", "ttit"]


class Economics(YamlModel):
    """How an investment and the energy that it saves become money a year."""

    discount_rate: Share = Field(description="A year, as a share: 0.12 is 12%.")
    life_years: Positive = Field(description="The years over which an investment is paid off.")
    om_rate: Share = Field(0, description="Upkeep a year, as a share of the price of added equipment.")
    energy_cost_per_kwh: Amount = Field(description="What a kWh that is not supplied costs.")
    currency: str = Field("", description="The currency of all prices. Default: the catalogue's.")
    exchange_rates: dict[str, Positive] = Field(
        {}, description="What one unit of a regulation's currency is worth in ours, like `{USD: 3.7}`."
    )


class RemoteControl(YamlModel):
    """Fitting remote control to devices that are already there."""

    cost: Amount | None = Field(None, description="The price for one device.")
    switching_h: Amount = Field(0.01, description="Time to operate the device afterwards.")
    devices: _Ids | None = Field(None, description="Default: every manual switch that may not be moved.")


class DeviceMoves(YamlModel):
    """Moving devices that are already there."""

    cost: Amount | None = Field(None, description="The price of one move.")
    devices: _Ids | None = Field(None, description="Default: every switch.")


class DevicePlanning(YamlModel):
    """What `plan devices` may do."""

    type: _Ids = Field(
        (), description="The catalogue type to add, or a list. Default, if nothing else is allowed: a switch."
    )
    sections: _Ids | dict[str, _Ids] | None = Field(
        None, description="At whose head a device may go, for all types or by type. Default: wherever there is none."
    )
    remote_control: RemoteControl | None = None
    move: DeviceMoves | None = None

    def sections_for(self, name: str | None) -> tuple[str, ...] | None:
        return self.sections.get(name or "") if isinstance(self.sections, dict) else self.sections


class TieCandidate(YamlModel):
    """A tie that could be built."""

    id: str | None = Field(None, description="Default: made of the names of its ends.")
    from_: str = Field(alias="from", description="The node at one end.")
    to: str | None = Field(None, description="The node at the other end. Default: an outside supply.")
    length_km: Amount | None = Field(None, description="Default: the straight line between its ends.")
    cost: Amount | None = Field(None, description="Its whole price. Default: what its length gives.")


class TiePlanning(YamlModel):
    """What `plan ties` may do."""

    candidates: tuple[TieCandidate, ...] | None = Field(
        None, description="Default: the Delaunay edges between different feeders."
    )
    max_km: Positive | None = Field(None, description="Longer candidates are left out.")
    cost_per_km: Amount | None = Field(None, description="The price of a km of tie.")
    cost: Amount | None = Field(None, description="The price of each tie besides its length, such as its switch.")
    switching_h: Amount | None = Field(None, description="Time to close a new tie. Default: 1, or 0.01 if remote.")
    remote: bool = Field(False, description="Whether the control room works it.")
    probability: Share = Field(1, description="The chance that it can take load when asked.")
    capacity_kw: Amount | None = Field(None, description="The mean load that it can take. Default: no limit.")
    section_type: str | None = Field(
        None, description="The catalogue type of a new tie's line, if moving the open point puts it in service."
    )


class PlanningSettings(YamlModel):
    """What may be built."""

    devices: DevicePlanning | None = None
    ties: TiePlanning | None = None
    weights: dict[_Index, Amount] = Field(
        {}, description="For `--minimise weighted`: the weight of each index, taken as a share of its value today."
    )
