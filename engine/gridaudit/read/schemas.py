"""JSON Schemas with which an editor completes and checks our YAML files.

An editor types the scalars that we read as text, so wherever text is wanted a number or a boolean is allowed too.
"""

import json
from typing import Any

from pydantic import BaseModel

from gridaudit.model.catalogue import Catalogue
from gridaudit.model.columns import Column, TableSpec
from gridaudit.model.scenario import TABLES, ScenarioSettings

Schema = dict[str, Any]

_SCALAR = ["string", "number", "boolean"]
_TEXT = {"type": _SCALAR}
_NAMES = {"anyOf": [_TEXT, {"type": "array", "items": _TEXT}, {"type": "null"}]}
_CELL_TYPES = {"list": ["array"], "random": ["object"]}


def schema_of(model: type[BaseModel]) -> Schema:
    return {"$schema": "https://json-schema.org/draft/2020-12/schema", **_for_editors(model.model_json_schema())}


def catalogue_schema() -> Schema:
    return schema_of(Catalogue)


def scenario_schema() -> Schema:
    """The settings, with the short forms that the model's validators expand, and the columns of each table."""
    schema = schema_of(ScenarioSettings)
    keys, definitions = schema["properties"], schema["$defs"]
    span = {"type": "object", "properties": {"from": _TEXT, "to": _TEXT}, "required": ["from", "to"]}
    keys["period"]["anyOf"].append(span | {"additionalProperties": False})
    keys["catalogue"]["anyOf"].append({"type": "string"})
    keys["regulations"] = _NAMES | {"description": keys["regulations"]["description"]}
    join = {"$ref": "#/$defs/JoinSource"}
    for source in (definitions["TableSource"]["properties"], definitions["JoinSource"]["properties"]):
        source["columns"]["additionalProperties"] = _NAMES
        source["where"]["additionalProperties"] = {"anyOf": [_NAMES, {"$ref": "#/$defs/RowFilter"}]}
        source["months"] = _NAMES | {"description": source["months"]["description"]}
        source["join"] = {
            "anyOf": [join, {"type": "array", "items": join}],
            "description": source["join"]["description"],
        }
    by = definitions["JoinSource"]["properties"]["by"]
    definitions["JoinSource"]["properties"]["by"] = {
        "anyOf": [_NAMES, {"type": "object"}],
        "description": by["description"],
    }
    definitions["RowFilter"]["properties"] = {"in": _NAMES, "not": _NAMES}
    for name, spec in TABLES.items():
        keys[name] = _table(spec)
    return schema


def as_json(schema: Schema) -> str:
    return json.dumps(schema, indent=1, ensure_ascii=False) + "\n"


def _table(spec: TableSpec) -> Schema:
    row = {"type": "object", "properties": {column.name: _cell(column) for column in spec.columns}}
    headers = {column.name: {"description": column.description} for column in spec.columns}
    source = {"$ref": "#/$defs/TableSource", "properties": {"columns": {"properties": headers}}}
    forms = [{"type": ["string", "null"]}, {"type": "array", "items": row}, _NAMES, source]
    return {"description": spec.description, "anyOf": forms}


def _cell(column: Column) -> Schema:
    cell = {"description": column.description, "type": [*_SCALAR, "null", *_CELL_TYPES.get(column.kind, ())]}
    return cell | {"examples": list(column.choices)} if column.choices else cell


def _for_editors(node: Any) -> Any:
    """The schema with text opened to any scalar, and without the titles that only repeat a key."""
    if isinstance(node, list):
        return [_for_editors(item) for item in node]
    if not isinstance(node, dict):
        return node
    node = {key: _for_editors(value) for key, value in node.items() if not (key == "title" and isinstance(value, str))}
    return node | _TEXT if node.get("type") == "string" and not {"enum", "const"} & set(node) else node
