"""The shape of a regulation file. Nearly all is optional here, since a file may complete one that it extends."""

from datetime import date
from decimal import Decimal
from typing import Annotated, Any, Literal, get_args

from pydantic import BeforeValidator, Field, WithJsonSchema

from gridaudit.model.catalogue import YamlModel
from gridaudit.model.periods import parse_day
from gridaudit.model.version import FORMAT

Status = Literal["primary", "secondary", "unverified"]
Name = Annotated[str, Field(pattern=r"^[a-z][a-z0-9_]{0,63}$")]
Scalar = Annotated[str, WithJsonSchema({"type": ["string", "number", "boolean"]})]
Day = Annotated[date, BeforeValidator(parse_day)]

_DATE_FORMAT = r"^(yyyy|mm|dd|hh:mm:ss|hh:mm|[-/. T])*$"
_WEEK = 7 * 24 * 60  # minutes


class Bilingual(YamlModel):
    """A text in English, in Spanish or in both."""

    en: str = ""
    es: str = ""


Text = str | Bilingual


class DescribedBlock(YamlModel):
    title: Text = Field("", description="What the report calls it.")
    ref: Scalar = Field("", description="The article that it comes from.")


class ValueBlock(YamlModel):
    """A value and its source."""

    value: Any = Field(None, description="A number, a text, a list, or a table of these.")
    ref: Scalar = Field("", description="The article that it comes from.")
    status: Status | None = Field(None, description="Read in the legal text, second-hand, or not confirmed.")
    statuses: dict[str, Status] = Field({}, description="The rows or cells, like `urban.hours`, with another status.")


class ParameterBlock(ValueBlock):
    """A figure of the law: one `value`, or `values` by the day on which each takes effect."""

    title: Text = Field("", description="What the report calls it.")
    titles: dict[str, Text] = Field({}, description="What the report calls each key of its table.")
    unit: str = ""
    values: dict[Day, ValueBlock] = {}
    dated_by: Literal["period", "interruption"] = Field(
        "period", description="Whose day chooses among `values`: the period's last, or that of each interruption."
    )


class TypedBlock(DescribedBlock):
    type: Literal["number", "boolean", "text", "date"] | None = Field(
        None, description="Default: number, unless it has choices."
    )
    choices: tuple[Scalar, ...] = Field((), description="The values that it can take.")
    titles: dict[str, Text] = Field({}, description="What the report calls each choice.")
    unit: str = ""


class AttributeBlock(TypedBlock):
    """A further column that the regulation reads."""

    of: Literal["point", "customer", "interruption"] = "point"
    otherwise: Scalar = Field("", description="A formula for the rows that leave it empty.")


class InputBlock(TypedBlock):
    """A value that the user supplies."""

    default: Scalar | None = None
    by: Name | None = Field(None, description="An attribute with choices: the user may give a value for each.")
    column: Literal["point", "customer"] | None = Field(None, description="A column of this name there overrides it.")


class SwitchBlock(DescribedBlock):
    """An open reading of the law: true or false, or one of `choices`."""

    default: Scalar | None = None
    choices: tuple[Scalar, ...] = ()
    titles: dict[str, Text] = Field({}, description="What the report calls each choice.")


class ExclusionBlock(DescribedBlock):
    """Interruptions that do not count."""

    when: Scalar = Field("", description="A condition on an interruption.")
    levels: tuple[Name, ...] = Field((), description="The levels that leave them out. Default: all.")
    status: Status | None = None


class CaveatBlock(YamlModel):
    """A warning that an audit puts beside the verdict, wherever a condition holds."""

    when: Scalar = Field("", description="A condition on an entity of `level`, or else on an interruption that counts.")
    level: Name | None = None
    text: Text = Field(description="What the reader must know, and can do about it.")
    ref: Scalar = Field("", description="The article that it comes from.")


class RejoinBlock(DescribedBlock):
    """Interruptions that only a short return of supply parts are one."""

    under_minutes: Decimal | None = Field(None, gt=0, le=_WEEK, description="Supply that holds for less parts nothing.")
    up_to_minutes: Decimal | None = Field(None, ge=0, le=_WEEK, description="The same, with the bound included.")
    gap_counts: bool = Field(True, description="Whether the time with supply between them is part of the hours.")
    across_causes: bool = Field(False, description="Whether interruptions of different causes are joined too.")
    status: Status | None = None


class DefinitionBlock(DescribedBlock):
    """A named formula, worked out wherever its name is used."""

    formula: Scalar = ""
    unit: str = ""
    status: Status | None = None
    where: Scalar = Field("", description="A further condition on the interruptions that the formula reads.")
    including: tuple[Name, ...] = Field((), description="Entries of `left_out` that count here after all.")
    window: str = Field("", description="`12 months`, `year to date` or `up to 60 months`, instead of the level's.")


class QuantityBlock(DefinitionBlock):
    """A column of a level. With no formula it is the definition, attribute or built-in of its name."""

    limit: Scalar = Field("", description="The most that complies.")
    at_least: Scalar = Field("", description="The least that complies.")
    applies: Scalar = Field("", description="A condition: where it fails, the limit does not bind.")
    payment: bool = Field(False, description="Whether this is money owed, to be rounded and totalled.")
    show: bool = Field(True, description="False keeps a working step out of the tables.")


def _spelled_out(written: Any) -> Any:
    """A bare formula stands for a block that has only that."""
    return {"formula": written} if isinstance(written, str) else written or {}


DefinitionEntry = Annotated[
    DefinitionBlock, BeforeValidator(_spelled_out, json_schema_input_type=DefinitionBlock | Scalar)
]
QuantityEntry = Annotated[
    QuantityBlock, BeforeValidator(_spelled_out, json_schema_input_type=QuantityBlock | Scalar | None)
]


def _without_dropped(written: Any) -> Any:
    """An amendment drops an entry by leaving it empty."""
    if not isinstance(written, dict):
        return written
    return {name: entry for name, entry in written.items() if entry is not None}


def _in_lower_case(written: Any) -> Any:
    return written.lower() if isinstance(written, str) else written


Exclusions = Annotated[
    dict[Name, ExclusionBlock],
    BeforeValidator(_without_dropped, json_schema_input_type=dict[Name, ExclusionBlock | None]),
]
PeriodLength = Literal["year", "half-year", "quarter", "month", "scenario"]
MonthName = Literal[
    "january", "february", "march", "april", "may", "june",
    "july", "august", "september", "october", "november", "december",
]  # fmt: skip
Month = Annotated[
    MonthName,
    BeforeValidator(_in_lower_case),
    WithJsonSchema({"enum": [*get_args(MonthName), *(name.capitalize() for name in get_args(MonthName))]}),
]


class TimedBlock(YamlModel):
    period: PeriodLength | None = Field(
        None, description="How often it is judged. `scenario`: once, over the whole period."
    )
    year_starts: Month | None = Field(None, description="The month from which periods are counted.")
    window: str = Field("", description="What each period looks back on: `12 months`, `year to date`.")


class LevelBlock(TimedBlock):
    """The entities that are judged, and their quantities."""

    title: Text = ""
    by: tuple[Name, ...] | None = Field(None, description="The attributes that make an entity. Default: its name.")
    split_by: tuple[Name, ...] = Field((), description="Attributes that divide an entity whose members differ in them.")
    applies: Scalar = Field("", description="A condition for its limits to bind. If all fail it, no table.")
    quantities: dict[Name, QuantityEntry] = {}


class LetterBlock(YamlModel):
    """The wording of the letter to a customer. Its figures and arithmetic always come from the formulas."""

    title: Text = Field(default="", description="Its heading.")
    customer: Text = Field(default="", description="What the regulator calls a customer's number.")
    amount: Text = Field(default="", description="What it calls the money owed.")
    opening: Text = Field(default="", description="The paragraph before the figures.")
    closing: Text = Field(default="", description="The paragraph after an amount that is owed, such as how it is paid.")
    steps: tuple[Name, ...] | None = Field(
        default=None,
        description="The quantities and definitions that get a line of arithmetic, before that of the amount.",
    )
    reasons: dict[Name, Text] = Field(
        default={}, description="What it says of an interruption, by entry of `left_out`."
    )


class FilingColumn(DefinitionBlock):
    """With no formula, it is the quantity, definition, attribute or built-in of its name."""

    group: Text = Field("", description="An upper heading, which neighbouring columns share.")
    decimals: int | None = Field(None, ge=0, le=6, description="A number is rounded to these, halves away from zero.")
    format: str = Field("", pattern=_DATE_FORMAT, description="How a date is written, like `dd/mm/yyyy hh:mm`.")
    show: bool = Field(True, description="False keeps a working step, or a key of the order, out of the table.")


FilingColumnEntry = Annotated[
    FilingColumn, BeforeValidator(_spelled_out, json_schema_input_type=FilingColumn | Scalar | None)
]


class FilingBlock(TimedBlock, DescribedBlock):
    """A table for the regulator. Its rows are given by one of `level`, `by` and `left_out`."""

    layout: Literal["official", "contents", "own"] = Field(
        "own", description="What was read in the legal text: the layout, only the contents, or neither."
    )
    language: Literal["en", "es"] = Field("en", description="That of its headings and words in CSV files and sheets.")
    notes: tuple[Text, ...] = Field((), description="What whoever files it must know.")
    level: Name | None = Field(None, description="A row for each entity of this level, where that applies.")
    by: tuple[Name, ...] | None = Field(None, description="A row for each combination of these attributes.")
    left_out: tuple[Name, ...] = Field((), description="A row for each event that these entries leave out.")
    where: Scalar = Field("", description="A condition for an entity to have a row.")
    order: tuple[str, ...] = Field((), description="The columns to sort by; `-name` puts the greatest first.")
    attributes: dict[Name, AttributeBlock] = Field({}, description="Further columns that only this filing reads.")
    definitions: dict[Name, DefinitionEntry] = Field({}, description="Further formulas that only this filing reads.")
    columns: dict[Name, FilingColumnEntry] = {}


Filings = Annotated[
    dict[Name, FilingBlock], BeforeValidator(_without_dropped, json_schema_input_type=dict[Name, FilingBlock | None])
]


class InForce(YamlModel):
    """Outside these days the regulation runs as a what-if."""

    since: Day | None = None
    until: Day | None = Field(None, description="The last day in force.")
    never: bool = Field(False, description="True for a proposal.")
    ref: Scalar = ""
    status: Status | None = None


class PendingClaims(YamlModel):
    """What becomes of an event whose claim of force majeure is not yet decided."""

    treated_as: Literal["granted", "refused"] = Field(
        default="refused", description="`granted` makes it force majeure."
    )
    ref: Scalar = ""


class Money(YamlModel):
    currency: str = ""
    decimals: int = Field(2, ge=0, le=6)


class Example(YamlModel):
    """A small scenario, and what the law makes of it."""

    name: Text = Field(description="One sentence that says what it shows.")
    working: str = Field("", description="The arithmetic behind the expected values.")
    scenario: dict[str, Any]
    expect: list[dict[str, Scalar | None]] = Field(min_length=1, description="Rows of level, id, period and values.")


class RegulationFile(TimedBlock):
    """A gridaudit regulation: which interruptions count, the quantities at each level, their limits and the money."""

    format: int = Field(FORMAT, ge=1)
    id: str | None = Field(None, pattern=r"^[a-z0-9][a-z0-9_-]{0,63}$", description="Names its folder of results.")
    extends: str | None = Field(None, description="A shipped id or a path: the regulation that this one amends.")
    imports: tuple[str, ...] = Field((), description="Shared rules, by name or path.")
    title: Text = ""
    country: Text = ""
    citation: Scalar = Field("", description="The legal instrument.")
    in_force: InForce | None = None
    money: Money | None = None
    split_at_period_edges: bool = Field(False, description="Whether each period takes only its own part of the hours.")
    counts_from: Day | None = Field(None, description="No window of a later period reaches back before this day.")
    pending_claims: PendingClaims = PendingClaims()
    notes: tuple[Text, ...] = Field((), description="What a reader of the report must know.")
    attributes: dict[Name, AttributeBlock] = {}
    inputs: dict[Name, InputBlock] = {}
    switches: dict[Name, SwitchBlock] = {}
    parameters: dict[Name, ParameterBlock] = {}
    rejoin: RejoinBlock | None = None
    left_out: Exclusions = {}
    definitions: dict[Name, DefinitionEntry] = {}
    levels: dict[Name, LevelBlock] = {}
    caveats: dict[Name, CaveatBlock] = {}
    letter: LetterBlock = LetterBlock()
    filings: Filings = {}
    examples: tuple[Example, ...] = ()
