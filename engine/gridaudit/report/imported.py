"""An imported scenario as a result, with all that was assumed."""

from collections.abc import Iterator
from typing import Any

import polars as pl

from gridaudit.ledger.arrays import Floats
from gridaudit.model.messages import Language
from gridaudit.model.old_phrases import phrases
from gridaudit.network.network import Network
from gridaudit.read.opendss.circuit import DssCircuit
from gridaudit.read.opendss.tables import ImportedScenario
from gridaudit.report.drawing.figure import network_figure
from gridaudit.report.page import render
from gridaudit.report.predict import note_lines
from gridaudit.report.quality import quality_table
from gridaudit.report.result import Result, Views, make_result
from gridaudit.report.terminal import aligned


def import_result(
    circuit: DssCircuit, imported: ImportedScenario, network: Network, coordinates: Floats | None
) -> Result:
    loads = circuit.of_kind("load")
    read = {
        "lines": len(circuit.of_kind("line")),
        "transformers": len(circuit.of_kind("transformer", "autotrans")),
        "loads": len(loads),
        "kw": round(sum(load.number("kw") for load in loads), 6),
    }
    written = {"sections": network.topology.sections.frame.height}
    written |= {name: getattr(network, name).height for name in ("devices", "ties", "points")}
    english = {reason: str(words["en"]) for reason, words in phrases("import").items()}
    assumptions = imported.assumptions.sort(pl.col("reason").cast(pl.Enum(list(english))), maintain_order=True)
    grouped = _grouped(assumptions)
    table = assumptions.with_columns(pl.col("column").replace("", None), detail=pl.col("reason").replace(english))

    def lines(t: Language) -> Iterator[str]:
        yield from (
            t("Read from OpenDSS: lines {lines}, transformers {transformers}, loads {loads} ({kw} kW)", **read),
            t("In the scenario: sections {sections}, devices {devices}, ties {ties}, points {points}", **written),
            "",
            t("What was assumed") + ":",
        )
        said = [(t(f"import.{row['reason']}"), row["setting"], t.number(row["elements"])) for row in grouped]
        yield from aligned([(count, f"{what}: {setting}" if setting else what) for what, setting, count in said])
        yield t(
            "A prediction is only as good as these assumptions. Put your own values in scenario.yaml and its tables."
        )
        yield from note_lines(network.notes, t)

    def page(t: Language) -> str:
        return render(
            "import.html",
            t,
            name=circuit.name,
            inputs=circuit.hashes,
            read=read,
            written=written,
            grouped=grouped,
            drawing=network_figure(t, t("The imported network"), network, coordinates=coordinates),
            quality=quality_table(network.notes),
        )

    return make_result(
        "import opendss",
        name=circuit.name,
        inputs=circuit.hashes,
        tables={"assumptions": table},
        views=Views(lines=lines, page=page, files={**imported.files, "assumptions.csv": table}),
        summary={"read": read, "written": written},
    )


def _grouped(assumptions: pl.DataFrame) -> list[dict[str, Any]]:
    """A line for each reason, with the values that all its elements share."""
    value = pl.col("value")
    by_column = assumptions.group_by("reason", "column", maintain_order=True).agg(
        "id", setting=pl.when(value.n_unique() == 1).then(pl.format("{} = {}", pl.col("column").first(), value.first()))
    )
    return (
        by_column.group_by("reason", "id", maintain_order=True)
        .agg(pl.col("setting").str.join(", "))
        .with_columns(pl.col("id").list.head(4), elements=pl.col("id").list.len())
        .to_dicts()
    )
