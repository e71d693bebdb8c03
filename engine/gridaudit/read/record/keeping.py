"""Loads a scenario whole, and keeps its files as they were."""

from collections.abc import Mapping
from dataclasses import replace

from gridaudit.model.input_files import reading_from
from gridaudit.model.progress import Progress
from gridaudit.read.mappings import document_from_mapping
from gridaudit.read.record.kept_files import KeptFile, KeptFiles, in_real_folder
from gridaudit.read.scenario import Scenario, ScenarioSource, load_scenario


def load_and_keep(source: ScenarioSource, progress: Progress) -> Scenario:
    """The scenario with every table in memory, and with `kept_files` from which a record can be made."""
    if isinstance(source, Scenario):
        return load_scenario(source).in_memory(progress)
    kept = KeptFiles()
    if isinstance(source, Mapping):
        document, frames = document_from_mapping(source)
        files = {in_real_folder(document.path.with_name(name)): KeptFile(name, frame) for name, frame in frames.items()}
        source, kept = document.data, KeptFiles(document.data, files)
    with reading_from(kept):
        return replace(load_scenario(source).in_memory(progress), kept_files=kept)
