"""The tables of a file that pandapower's `to_json` wrote.

pandapower's own reader builds whatever objects a file names, and needs an older pandas. The tables are plain JSON, so
they are read here, and pandapower is needed only for its power flow.
"""

import hashlib
import json
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from gridaudit.model.errors import InputError, Problem
from gridaudit.model.messages import msg
from gridaudit.read.files import read_bytes

PandapowerRow = Mapping[str, Any]


@dataclass(frozen=True)
class PandapowerFile:
    """`tables` has the rows of each table by their index. An empty cell is absent from its row."""

    name: str
    file: str
    sha256: str
    tables: Mapping[str, Mapping[int, PandapowerRow]]

    def rows(self, table: str) -> Mapping[int, PandapowerRow]:
        return self.tables.get(table, {})


def read_pandapower(path: Path) -> PandapowerFile:
    content = read_bytes(path, path.name)
    try:
        net = _unwrapped(json.loads(content))
        tables = {
            name: _rows(_unwrapped(value))
            for name, value in net.items()
            if isinstance(value, dict)
            and str(value.get("_class")).endswith("DataFrame")
            and value.get("orient") == "split"
            if not name.startswith(("res_", "_"))
        }
        if "bus" not in tables:
            raise KeyError("bus")
    except (ValueError, TypeError, KeyError, AttributeError, RecursionError):
        raise InputError(not_pandapower(path.name)) from None
    return PandapowerFile(str(net.get("name") or path.stem), path.name, hashlib.sha256(content).hexdigest(), tables)


def not_pandapower(file: str) -> Problem:
    message = msg("this is not a whole network in the JSON format of pandapower 2 or later")
    remedy = msg("Open it in pandapower, and save it with `pandapower.to_json`.")
    return Problem(file, message, remedy, code="not_pandapower")


def _unwrapped(value: Any) -> Any:
    inner = value.get("_object", value)
    return json.loads(inner) if isinstance(inner, str) else inner


def _rows(frame: Mapping[str, Any]) -> dict[int, PandapowerRow]:
    return {
        index: {column: cell for column, cell in zip(frame["columns"], row, strict=True) if cell is not None}
        for index, row in zip(frame["index"], frame["data"], strict=True)
        if isinstance(index, int)
    }
