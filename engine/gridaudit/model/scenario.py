"""What a scenario file may say."""

from datetime import date
from typing import Annotated, Any, Literal

from pydantic import AfterValidator, BeforeValidator, Field, PlainValidator, field_validator, model_validator

from gridaudit.model.audit_tables import CUSTOMERS, INTERRUPTIONS, POINTS, READINGS
from gridaudit.model.billing import PAID, Billing
from gridaudit.model.catalogue import Catalogue, YamlModel
from gridaudit.model.claim_table import CLAIMS
from gridaudit.model.errors import InputError, did_you_mean
from gridaudit.model.messages import joined, msg
from gridaudit.model.network_settings import NetworkSettings
from gridaudit.model.network_tables import NETWORK_TABLES
from gridaudit.model.periods import Period, parse_day, parse_period
from gridaudit.model.planning_settings import Economics, PlanningSettings
from gridaudit.model.running_language import language_named
from gridaudit.model.timezones import zone_names
from gridaudit.model.version import FORMAT

TABLES = {spec.name: spec for spec in (POINTS, CUSTOMERS, READINGS, INTERRUPTIONS, CLAIMS, PAID, *NETWORK_TABLES)}


def _timezone(name: str) -> str:
    if name.lower() in zone_names():
        return zone_names()[name.lower()]
    known = zone_names().values()
    cities = [zone for zone in known if zone.lower().endswith(name.lower().replace(" ", "_"))]
    hint = did_you_mean(min(cities) if cities and name else name, known)
    if "name" not in hint.parameters:  # nothing is near, and there are too many zones to list
        hint = msg("Write a name like America/Lima, Europe/Madrid or UTC.")
    raise ValueError(joined([msg("{zone} is no time zone.", zone=name), hint]))


def _language(name: str) -> str:
    try:
        return language_named(name).code
    except InputError as error:
        (problem,) = error.problems
        raise ValueError(joined([problem.message, problem.remedy], ". ")) from None


def _period(written: Any) -> Period:
    if isinstance(written, Period):
        return written
    if isinstance(written, dict) and set(written) == {"from", "to"}:
        return parse_period(f"{written['from']}..{written['to']}")
    if not isinstance(written, str):
        span = "{from: 2023-12-01, to: 2024-11-30}"
        raise ValueError(msg("write 2024, 2024-H1, 2024-Q3, 2024-11 or {span}", span=span))
    return parse_period(written)


def _stretch(written: Any) -> Period:
    """A period, or a single day."""
    is_one_day = isinstance(written, str) and len(written) == len("2024-01-31")
    return _period({"from": written, "to": written} if is_one_day else written)


def _as_stretches(written: Any) -> Any:
    return [written] if isinstance(written, dict) else _as_list(written)


def _as_list(written: Any) -> Any:
    return [written] if isinstance(written, str) else written or []


Timezone = Annotated[str, AfterValidator(_timezone)]
Stretch = Annotated[Period, PlainValidator(_stretch, json_schema_input_type=str | dict[str, str])]
Names = Annotated[tuple[str, ...], BeforeValidator(_as_list)]


def _as_joins(written: Any) -> Any:
    return [written] if isinstance(written, dict) else written or []


def _as_key_pairs(written: Any) -> Any:
    names = _as_list(written)
    return {name: name for name in names} if isinstance(names, list) and all(map(_is_text, names)) else written


def _is_text(written: Any) -> bool:
    return isinstance(written, str)


def _is_sealed_record(file: str) -> bool:
    return file.lower().endswith(".zip")


class RowFilter(YamlModel):
    """The values of a column whose rows are kept, or under `not` those whose rows are left out."""

    among: Names = Field(default=(), alias="in")
    not_among: Names = Field(default=(), alias="not")

    @model_validator(mode="before")
    @classmethod
    def _expand_short_form(cls, written: Any) -> Any:
        return written if isinstance(written, dict) else {"in": written}

    @model_validator(mode="after")
    def _one_list(self) -> "RowFilter":
        if bool(self.among) == bool(self.not_among):
            raise ValueError(
                msg("write the values to keep, or those to leave out as {example}", example="{not: [A, B]}")
            )
        return self


class TableSource(YamlModel):
    """Where a table is, and what its file does not say about itself."""

    file: str | tuple[str, ...] | None = Field(
        default=None,
        description="A CSV, gzipped CSV, xlsx, xls, ods or Parquet file, a pattern like `log_*.csv`, or a list.",
    )
    rows: list[dict[str, Any]] | None = Field(default=None, description="The rows themselves, in place of a file.")
    sheet: str | tuple[str, ...] | None = Field(
        default=None,
        description="The workbook's sheet, where more than one could hold the table; a pattern; or a list.",
    )
    join: Annotated[tuple["JoinSource", ...], BeforeValidator(_as_joins)] = Field(
        default=(), description="A table whose columns each row takes, by a key; or a list of such tables."
    )
    where: dict[str, RowFilter] = Field(
        default={}, description="By header, the values whose rows are kept, or `{not: [...]}`. It applies after `join`."
    )
    months: Names = Field(
        default=(), description="Of readings with a column for each month, a pattern of those headers, like `kWh *`."
    )
    header_row: int | None = Field(
        default=None, ge=1, description="The row of the column names, where it is not found."
    )
    columns: dict[str, Names] = Field(
        default={},
        description="The file's header for each of our columns; `[date, time]` joins two, and `[]` means none.",
    )
    values: dict[str, dict[str, str | None]] = Field(
        default={}, description="By column, what the file's values stand for. A key may be a pattern, like `BT*`."
    )
    dates: Literal["day-first", "month-first", "year-first"] | None = Field(
        default=None, description="How to read `03/02/2024`."
    )
    decimal: Literal["point", "comma"] | None = Field(
        default=None, description="The decimal mark: how to read `1,296`."
    )
    separator: Literal[",", ";", "|", "tab"] | None = Field(
        default=None, description="What divides the cells of a text file."
    )
    encoding: str | None = Field(default=None, description="The encoding of a text file, such as `cp850`.")
    timezone: Timezone | None = Field(
        default=None, description="The zone of this table's times, if not the scenario's."
    )

    @model_validator(mode="before")
    @classmethod
    def _expand_short_forms(cls, written: Any) -> Any:
        if isinstance(written, str):
            return {"file": written}
        if isinstance(written, list):
            return {"file": written} if written and all(map(_is_text, written)) else {"rows": written}
        return written

    @property
    def files(self) -> tuple[str, ...]:
        return tuple(_as_list(self.file))

    @property
    def sheets(self) -> tuple[str, ...]:
        return tuple(_as_list(self.sheet))

    @model_validator(mode="after")
    def _one_source(self) -> "TableSource":
        self._check_source()
        return self

    def _check_source(self) -> None:
        if bool(self.files) == (self.rows is not None):
            raise ValueError(msg("write a path, a list of rows, or a mapping with either file or rows"))


class JoinSource(TableSource):
    """A table that is joined to another. Without `file` or `rows`, it is on a `sheet` of the same files."""

    by: Annotated[dict[str, str], BeforeValidator(_as_key_pairs), Field(min_length=1)] = Field(
        description="The header of the key, a list of headers, or `{the table's header: the joined table's}`."
    )

    @property
    def is_in_same_files(self) -> bool:
        return not self.files and self.rows is None

    def _check_source(self) -> None:
        if (self.files and self.rows is not None) or (self.is_in_same_files and not self.sheets):
            raise ValueError(msg("give the joined table's file, its sheet in the same files, or its rows"))


TableSource.model_rebuild()


class ScenarioSettings(NetworkSettings):
    """A gridaudit scenario: the data to evaluate, and the regulations that apply to it."""

    format: int = Field(default=FORMAT, ge=1, description="The version of the file format.")
    name: str = Field(default="", description="The title of reports. By default, the name of the folder.")
    description: str = Field(default="", description="What the scenario is, and where its data comes from.")
    extends: str | None = Field(default=None, description="A scenario of which this one is a variant.")
    language: Annotated[str, AfterValidator(_language)] | None = Field(
        default=None,
        description="That of reports and messages, unless `--lang` names another: `en`, `es`, `es-PE`, `es-CL`, "
        "`es-CO` or `es-ES`.",
    )
    timezone: Timezone | None = Field(
        default=None, description="The zone of times without an offset, like `America/Lima`."
    )
    period: Annotated[Period, PlainValidator(_period, json_schema_input_type=str)] | None = Field(
        default=None,
        description="`2024`, `2024-H1`, `2024-Q3`, `2024-11`, or `{from: 2023-12-01, to: 2024-11-30}`. "
        "`2024-S1` and `2024-T3` mean `2024-H1` and `2024-Q3`.",
    )
    history_from: Annotated[date, BeforeValidator(parse_day)] | None = Field(
        default=None, description="The day from which the log is complete. By default, the first of the period."
    )
    history_to: Annotated[date, BeforeValidator(parse_day)] | None = Field(
        default=None,
        description="The last day for which the log is complete, in a period under way. By default, the period's last.",
    )
    quiet: Annotated[tuple[Stretch, ...], BeforeValidator(_as_stretches)] = Field(
        default=(), description="Days or periods that are confirmed to have had no interruption."
    )
    claim_status: dict[str, Literal["granted", "refused", "pending"]] = Field(
        default={}, description="By event, the status of its claim of force majeure. It overrides the table `claims`."
    )
    regulations: Names = Field(default=(), description="Ids of shipped regulations, or paths of regulation files.")
    inputs: dict[str, str | dict[str, str]] = Field(default={}, description="Values that the regulations ask for.")
    billing: Billing | None = Field(
        default=None, description="The bills' `currency`, its `exchange_rates`, and the `columns` that credits carry."
    )
    catalogue: Catalogue | None = Field(
        default=None, description="Types of equipment: a path, a shipped name, or inline."
    )
    economics: Economics | None = Field(default=None, description="What investments and lost energy cost a year.")
    planning: PlanningSettings | None = Field(
        default=None, description="What `plan devices` and `plan ties` may build."
    )
    to_confirm: Names = Field(
        default=(), description="Settings that `init --from` guessed. No audit runs until each is deleted from here."
    )
    points: TableSource | None = None
    customers: TableSource | None = None
    readings: TableSource | None = None
    interruptions: TableSource | None = None
    claims: TableSource | None = None
    paid: TableSource | None = None
    sources: TableSource | None = None
    sections: TableSource | None = None
    failure_modes: TableSource | None = None
    devices: TableSource | None = None
    ties: TableSource | None = None
    generators: TableSource | None = None
    interactions: TableSource | None = None
    nodes: TableSource | None = None

    @property
    def is_paid_by_records(self) -> bool:
        """Whether `paid` names sealed records, in place of a table."""
        return self.paid is not None and any(map(_is_sealed_record, self.paid.files))

    @field_validator("paid")
    @classmethod
    def _records_or_table(cls, source: TableSource | None) -> TableSource | None:
        if source and len(set(map(_is_sealed_record, source.files))) > 1:
            raise ValueError(msg("name either sealed records or the files of a table, not both"))
        return source

    @field_validator(*(name for name in TABLES if name != READINGS.name))
    @classmethod
    def _months_only_in_readings(cls, source: TableSource | None) -> TableSource | None:
        if source and source.months:
            raise ValueError(msg("only readings can have a column for each month"))
        return source
