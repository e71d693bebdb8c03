"""The indices of a scenario for every combination of some of its numbers."""

import math
import re
from collections.abc import Callable, Mapping, Sequence
from itertools import product

import polars as pl

from gridaudit.model.errors import InputError, Problem, did_you_mean
from gridaudit.model.progress import Progress
from gridaudit.model.scenario import TABLES
from gridaudit.model.table import ROW, raise_row_errors
from gridaudit.network.compile import compile_network
from gridaudit.network.equipment import RATES, complete
from gridaudit.network.indices import INDICES
from gridaudit.planning.objective import network_figures
from gridaudit.planning.plan_metrics import MetricsRow, figure_table
from gridaudit.read.scenario import Scenario

MOST_CASES = 10_000
_VALUE = re.compile(r"(x?)([-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d{1,2})?)")


def checked_values(vary: Mapping[str, Sequence[float | str]]) -> dict[str, list[str]]:
    """Each name's values as text, once each. Raises InputError unless all are numbers, or all factors like `x1.5`."""
    if not vary:
        raise InputError(Problem("", "there is nothing to vary", "Write --vary crews.speed_kmh=30,60,90."))
    values = {}
    for name, given in vary.items():
        listed = given.split(",") if isinstance(given, str) else given
        texts = values[name] = list(dict.fromkeys(str(value).strip() for value in listed))
        if wrong := [text for text in texts or [""] if not _VALUE.fullmatch(text)]:
            remedy = "Write numbers with a decimal point and commas between them, or factors like x0.5,x1,x2."
            raise InputError(Problem("", f"{name}: {wrong[0] or 'an empty value'} is not a number", remedy))
        if len(factors := {text[0] == "x" for text in texts}) > 1:
            raise InputError(Problem("", f"{name} has both numbers and factors", "Give one kind."))
        if True in factors and name.partition(".")[0] not in TABLES:
            raise InputError(Problem("", f"{name} is no column of a table, so it takes no factor", "Give its values."))
    if (cases := math.prod(map(len, values.values()))) > MOST_CASES:
        raise InputError(Problem("", f"that makes {cases} cases, and the limit is {MOST_CASES}", "Give fewer values."))
    return values


def sweep_table(
    load: Callable[[Mapping[str, str]], Scenario], values: Mapping[str, list[str]], progress: Progress
) -> tuple[pl.DataFrame, Scenario]:
    """A row for each combination, and the last scenario that was read. `load` takes overrides."""
    cases, rows = [dict(zip(values, case, strict=True)) for case in product(*values.values())], []
    for done, case in enumerate(cases):
        progress("Sweeping", done, len(cases))
        cells = {name: value for name, value in case.items() if name.partition(".")[0] in TABLES}
        scenario = load({name: value for name, value in case.items() if name not in cells})
        for name, value in cells.items():
            scenario = _with_cells(scenario, name, value)
        figures, economics = network_figures(compile_network(scenario)), scenario.settings.economics
        row: MetricsRow = {index: figures[index] for index in INDICES}
        if economics and figures["ens_kwh"] is not None:
            row["energy_cost"] = figures["ens_kwh"] * economics.energy_cost_per_kwh
        rows.append(row)
    leading = {"id": ["; ".join(f"{name}={value}" for name, value in case.items()) for case in cases]}
    numbers = {name: [float(case[name].removeprefix("x")) for case in cases] for name in values}
    return figure_table(pl.DataFrame({**leading, **numbers}), rows, rows[0]), scenario


def _with_cells(scenario: Scenario, name: str, value: str) -> Scenario:
    """`name` is `table.column` for all rows, or `table.id.column` for one."""
    table_name, _, rest = name.partition(".")
    (key, _, column), spec = rest.rpartition("."), TABLES[table_name]
    numeric = [each.name for each in spec.columns if each.kind in ("number", "integer", "random")]
    if column not in numeric:
        raise InputError(
            Problem("", f"{name}: {table_name} has no number called {column}", did_you_mean(column, numeric))
        )
    if (table := scenario.table(table_name)) is None:
        raise InputError(Problem(scenario.file, f"{name}: the scenario has no {table_name}"))
    raise_row_errors([table])
    frame, filled, chosen = table.frame.drop(ROW), complete(table.frame, spec, scenario.catalogue), pl.lit(True)
    if key:
        ids = filled[spec.columns[0].name]
        if key not in ids:
            raise InputError(Problem(table.file, f"{name}: there is no row {key}", did_you_mean(key, ids.drop_nulls())))
        chosen = pl.lit(ids == key)
    number = float(value.removeprefix("x"))
    # A row gives its rate either way, so a factor scales both, and a value replaces both.
    for each in (rate for rate in RATES if rate in numeric) if column in RATES else [column]:
        new = (
            pl.lit(filled[each]) * number if value[0] == "x" else pl.lit(number if each == column else None, pl.Float64)
        )
        old = pl.col(each) if each in frame else pl.lit(None)
        frame = frame.with_columns(pl.when(chosen).then(new).otherwise(old).alias(each))
        if (drawn := f"{each}_distribution") in frame:
            frame = frame.with_columns(pl.when(~chosen).then(drawn).alias(drawn))
    if value[0] == "x" and column not in RATES and filled.filter(chosen)[column].null_count():
        message = f"{name}: some rows give no {column} for a factor to multiply"
        raise InputError(Problem(table.file, message, "Write it in the rows or their types, or give values."))
    return scenario.with_tables(**{table_name: frame})
