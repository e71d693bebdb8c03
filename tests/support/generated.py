"""The files made from the code's own definitions. `python -m tests.support.generated` brings them up to date."""

from pathlib import Path

from gridaudit.model.regulation import RegulationFile
from gridaudit.model.scenario import TABLES, ScenarioSettings, TableSource
from gridaudit.read import size_limits
from gridaudit.read.schemas import as_json, catalogue_schema, scenario_schema, schema_of
from gridaudit.read.vocabulary import other_names, vocabulary

ROOT = Path(__file__).parents[2]
KINDS = {
    "integer": "whole number",
    "date": "day",
    "boolean": "yes or no",
    "list": "ids, divided by `;`",
    "random": "number or distribution",
}


def table(head, rows):
    lines = [head, ["---"] * len(head), *rows]
    return "\n".join("| " + " | ".join(cell.replace("|", "\\|") for cell in line) + " |" for line in lines)


def keys(model):
    schema = model.model_json_schema()
    rows = []
    for name, field in model.model_fields.items():
        if name not in TABLES:
            forms = [schema["properties"][name], *schema["properties"][name].get("anyOf", ())]
            blocks = [schema["$defs"][form["$ref"].split("/")[-1]] for form in forms if "$ref" in form]
            text = field.description or " ".join(blocks[0]["description"].split("\n\n")[0].split())
            choices = [f"`{choice}`" for form in forms for choice in form.get("enum", ())]
            text += f" One of {' '.join(choices)}." * bool(choices)
            text += f" Default: {field.default}." * isinstance(field.default, int | float)
            rows.append([f"`{name}`", text])
    return table(["Key", "Meaning"], rows)


def holds(column):
    if column.choices:
        return ", ".join(f"`{choice}`" for choice in column.choices)
    bounds = ""
    if column.maximum is not None:
        bounds = f"{column.minimum:g} to {column.maximum:g}"
    elif column.minimum is not None:
        bounds = f"from {column.minimum:g}"
    return ", ".join(filter(None, [KINDS.get(column.kind, column.kind), column.unit, bounds]))


def columns():
    sections = []
    for spec in TABLES.values():
        rows = [
            [
                f"`{column.name}`" + " (key)" * (column.name in spec.key),
                holds(column),
                "required" if column.required else column.default,
                column.description,
            ]
            for column in spec.columns
        ]
        sections += [f"### {spec.name}", spec.description, table(["Column", "Holds", "If empty", "Meaning"], rows)]
    return "\n\n".join(sections)


def headers():
    rows = [
        [f"`{name}.{column.name}`", ", ".join(names)]
        for name in ("points", "customers", "interruptions")
        for column in TABLES[name].columns
        if (names := other_names("columns", name, column.name))
    ]
    return table(["Column", "Also called"], rows)


def values():
    codes = [
        code for name in ("customers", "interruptions", "devices") for c in TABLES[name].columns for code in c.choices
    ]
    rows = [[f"`{code}`", ", ".join(vocabulary()["values"][code])] for code in (*codes, "true", "false")]
    return table(["Code", "Also written"], rows)


def sizes():
    mib = size_limits.MIB
    rows = {
        "A YAML file": f"{size_limits.YAML_BYTES // mib} MiB",
        "Nesting in YAML": f"{size_limits.YAML_DEPTH} levels",
        "Values in YAML, with aliases expanded": f"{size_limits.YAML_VALUES:,}",
        "A chain of scenarios that extend each other": f"{size_limits.EXTENDS_DEPTH} files, and no cycle",
        "A gzip file, unpacked": f"{size_limits.GZIP_BYTES // mib:,} MiB",
        "A workbook, unpacked": f"{size_limits.WORKBOOK_BYTES // mib:,} MiB",
        f"Either, once past {size_limits.PACKING_FREE_BYTES // mib} MiB": (
            f"{size_limits.PACKING_RATIO} times its packed size"
        ),
        "Columns of a text file": f"{size_limits.COLUMNS:,}",
        "A table with under one cell in twenty written": f"{size_limits.SPARSE_CELLS:,} cells",
    }
    return table(["What", "Limit"], rows.items())


def page(name, **parts):
    text = (ROOT / name).read_text(encoding="utf-8")
    for part, content in parts.items():
        before, after = text.split(mark := f"<!-- generated: {part} -->")
        text = f"{before}{mark}\n\n{content}\n\n{after[after.index('<!-- end -->') :]}"
    return text


def generated():
    """The current text of each generated file, by path."""
    return {
        "schemas/scenario.schema.json": as_json(scenario_schema()),
        "schemas/catalogue.schema.json": as_json(catalogue_schema()),
        "schemas/regulation.schema.json": as_json(schema_of(RegulationFile)),
        "docs/scenario.md": page(
            "docs/scenario.md", keys=keys(ScenarioSettings), source=keys(TableSource), columns=columns()
        ),
        "docs/reading-files.md": page("docs/reading-files.md", headers=headers(), values=values(), limits=sizes()),
    }


if __name__ == "__main__":
    for name, text in generated().items():
        (ROOT / name).write_text(text, encoding="utf-8", newline="\n")
