"""List, show and test regulations."""

from collections.abc import Mapping
from datetime import date
from pathlib import Path

import polars as pl

from gridaudit.api.audit import run_audit
from gridaudit.law.basis import basis_of
from gridaudit.law.evaluation import ConfiguredRegulation
from gridaudit.law.examples import example_scenario, mismatches
from gridaudit.law.language.compiler import load_regulation
from gridaudit.law.language.regulation import Regulation
from gridaudit.law.language.titles import title_of
from gridaudit.law.settings import read_settings
from gridaudit.model.errors import InputError, Problem
from gridaudit.model.shipped import shipped_files
from gridaudit.report.result import Result
from gridaudit.report.rules import examples_result, listing_result, regulation_result


def list_rules() -> Result:
    """The shipped regulations, in the table `regulations`."""
    laws = [_with_defaults(load_regulation(name)) for name in shipped_files()]
    return listing_result([(law.regulation, basis_of(law, [date.max])) for law in laws])


def show_rules(regulation: str | Path, *, on: date | str | None = None, settings: Mapping[str, object] = {}) -> Result:
    """A regulation as it stands on a day, by default today: its `figures` have their references and statuses."""
    try:
        day = date.fromisoformat(str(on or date.today()))
    except ValueError:
        raise InputError(Problem("--on", f"{on} is no date", "Write it like 2024-01-31.")) from None
    loaded = load_regulation(regulation)
    law = ConfiguredRegulation(loaded, read_settings([loaded], None, settings)[0])
    return regulation_result(loaded, basis_of(law, [day if loaded.in_force_on(day) else date.max]), day)


def verify_rules(regulation: str | Path | None = None) -> Result:
    """Run the worked examples of a regulation, or of every shipped one. `summary["failed"]` counts the failures."""
    rows: list[tuple[str, str, str, str | None]] = []
    hashes: dict[str, str] = {}
    for source in [regulation] if regulation else shipped_files():
        loaded = load_regulation(source)
        hashes |= loaded.source.hashes
        if not loaded.file.examples:
            rows.append((loaded.id, "", loaded.source.document.file, "it has no examples to test"))
        for index, example in enumerate(loaded.file.examples):
            scenario = example_scenario(loaded, index)
            found = run_audit(
                scenario, [ConfiguredRegulation(loaded, read_settings([loaded], scenario)[0])]
            ).regulations[0]
            place = loaded.source.document.location("examples", index)
            wrong = "\n".join(mismatches(loaded, index, {level.name: level.table for level in found.levels})) or None
            rows.append((loaded.id, title_of(example.name), f"{place.file}, line {place.line}", wrong))
    columns = dict.fromkeys(("regulation", "example", "place", "mismatches"), pl.String)
    return examples_result(pl.DataFrame(rows, columns, orient="row"), hashes)


def _with_defaults(regulation: Regulation) -> ConfiguredRegulation:
    return ConfiguredRegulation(regulation, read_settings([regulation], None)[0])
