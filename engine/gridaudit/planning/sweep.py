"""The indices of a scenario for every combination of some of its numbers."""

import math
import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from itertools import product

import polars as pl

from gridaudit.model.errors import InputError, Problem, did_you_mean
from gridaudit.model.messages import Option, msg
from gridaudit.model.progress import Progress
from gridaudit.model.scenario import TABLES
from gridaudit.model.table import ROW, raise_row_errors
from gridaudit.network.compile import compile_network
from gridaudit.network.equipment import RATES, complete
from gridaudit.network.indices import INDICES
from gridaudit.planning.objective import network_figures
from gridaudit.planning.plan_metrics import MetricsRow, with_metrics
from gridaudit.read.scenario import Scenario

MOST_CASES = 10_000
_VALUE = re.compile(r"(x?)([-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d{1,2})?)")


@dataclass(frozen=True, eq=False)
class SweepStudy:
    """`table` has a row for each combination of `values`, which are kept as they were written, by the name varied."""

    name: str
    inputs: Mapping[str, str]
    currency: str
    values: Mapping[str, list[str]]
    table: pl.DataFrame

    @property
    def without_effect(self) -> list[str]:
        """The names whose values all give the same figures, whatever the values of the other names."""
        cases = self.table.drop("id")
        return [
            name
            for name, values in self.values.items()
            if len(values) > 1 and cases.drop(name).n_unique() * len(values) <= cases.height
        ]


def is_factor(value: str) -> bool:
    """Whether the value multiplies what is there, as `x1.5` does, instead of replacing it."""
    return value.startswith("x")


def checked_values(vary: Mapping[str, Sequence[float | str]]) -> dict[str, list[str]]:
    """Each name's values as text, once each. Raises InputError unless all are numbers, or all factors like `x1.5`."""
    if not vary:
        example = Option("--vary crews.speed_kmh=30,60,90", 'vary={"crews.speed_kmh": [30, 60, 90]}')
        remedy = msg("Write, for example, {option}.", option=example)
        raise InputError(Problem("", msg("there is nothing to vary"), remedy, code="sweep_of_nothing"))
    values = {}
    for name, given in vary.items():
        listed = given.split(",") if isinstance(given, str) else given
        values[name] = list(dict.fromkeys(str(value).strip() for value in listed))
        _check_numbers(name, values[name])
    cases = math.prod(map(len, values.values()))
    if cases > MOST_CASES:
        message = msg("that makes {cases} cases, and the limit is {most}", cases=cases, most=MOST_CASES)
        raise InputError(Problem("", message, msg("Give fewer values."), code="sweep_too_large"))
    return values


def _check_numbers(name: str, texts: list[str]) -> None:
    for text in texts or [""]:
        if not _VALUE.fullmatch(text):
            if text:
                message = msg("{name}: {value} is not a number", name=name, value=text)
            else:
                message = msg("{name}: an empty value is not a number", name=name)
            remedy = msg("Write numbers with a decimal point and commas between them, or factors like x0.5,x1,x2.")
            raise InputError(Problem("", message, remedy, code="sweep_value_not_a_number"))
    factors = [text for text in texts if is_factor(text)]
    if factors and factors != texts:
        message = msg("{name} has both numbers and factors", name=name)
        raise InputError(Problem("", message, msg("Give one kind."), code="sweep_numbers_and_factors"))
    if factors and name.partition(".")[0] not in TABLES:
        message = msg("{name} is no column of a table, so it takes no factor", name=name)
        raise InputError(Problem("", message, msg("Give its values."), code="sweep_factor_for_setting"))


def sweep_table(
    load: Callable[[Mapping[str, str]], Scenario], values: Mapping[str, list[str]], progress: Progress
) -> tuple[pl.DataFrame, Scenario]:
    """A row for each combination, and the last scenario that was read. `load` takes overrides."""
    cases, rows = [dict(zip(values, case, strict=True)) for case in product(*values.values())], []
    for done, case in enumerate(cases):
        progress(msg("Sweeping"), done, len(cases))
        cells = {name: value for name, value in case.items() if name.partition(".")[0] in TABLES}
        scenario = load({name: value for name, value in case.items() if name not in cells})
        for name, value in cells.items():
            scenario = _with_cells(scenario, name, value)
        figures, economics = network_figures(compile_network(scenario)), scenario.settings.economics
        row: MetricsRow = {index: figures[index] for index in INDICES}
        if economics and figures["ens_kwh"] is not None:
            row["energy_cost"] = figures["ens_kwh"] * economics.energy_cost_per_kwh
        rows.append(row)
    labels = {"id": ["; ".join(f"{name}={value}" for name, value in case.items()) for case in cases]}
    numbers = {name: [float(case[name].removeprefix("x")) for case in cases] for name in values}
    return with_metrics(pl.DataFrame({**labels, **numbers}), rows), scenario


def _with_cells(scenario: Scenario, name: str, value: str) -> Scenario:
    """The scenario with some cells changed. `name` is `table.column` for all rows, or `table.id.column` for one."""
    table_name, _, rest = name.partition(".")
    key, _, column = rest.rpartition(".")
    spec = TABLES[table_name]
    numeric = [each.name for each in spec.columns if each.kind in ("number", "integer", "random")]
    if column not in numeric:
        message = msg("{name}: {table} has no number called {column}", name=name, table=table_name, column=column)
        raise InputError(Problem("", message, did_you_mean(column, numeric), code="sweep_unknown_column"))
    table = scenario.table(table_name)
    if table is None:
        message = msg("{name}: the scenario has no {table} table", name=name, table=table_name)
        raise InputError(
            Problem(scenario.file, message, msg("Add that table, or vary something else."), code="sweep_missing_table")
        )
    raise_row_errors([table])
    frame, filled, chosen = table.frame.drop(ROW), complete(table.frame, spec, scenario.catalogue), pl.lit(True)
    if key:
        ids = filled[spec.columns[0].name]
        if key not in ids:
            message = msg("{name}: there is no row {id}", name=name, id=key)
            raise InputError(
                Problem(table.file, message, did_you_mean(key, ids.drop_nulls()), code="sweep_unknown_row")
            )
        chosen = pl.lit(ids == key)
    number = float(value.removeprefix("x"))
    # A row gives its rate either way, so a factor scales both, and a value replaces both.
    changed_columns = [rate for rate in RATES if rate in numeric] if column in RATES else [column]
    for each in changed_columns:
        if is_factor(value):
            new = pl.lit(filled[each]) * number
        else:
            new = pl.lit(number if each == column else None, pl.Float64)
        old = pl.col(each) if each in frame else pl.lit(None)
        frame = frame.with_columns(pl.when(chosen).then(new).otherwise(old).alias(each))
        if (distribution := f"{each}_distribution") in frame:
            frame = frame.with_columns(pl.when(~chosen).then(distribution).alias(distribution))
    if is_factor(value) and column not in RATES and filled.filter(chosen)[column].null_count():
        message = msg("{name}: some rows give no {column} for a factor to multiply", name=name, column=column)
        remedy = msg("Write it in the rows or their types, or give values.")
        raise InputError(Problem(table.file, message, remedy, code="sweep_factor_of_nothing"))
    return scenario.with_tables(**{table_name: frame})
