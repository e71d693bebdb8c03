"""Estimate a network's failure rates from its log."""

import math

from gridaudit.api.language import in_scenario_language
from gridaudit.api.records import load_records
from gridaudit.ledger.ledger import build_ledger
from gridaudit.ledger.quality import log_notes
from gridaudit.model.errors import InputError, Problem, did_you_mean
from gridaudit.model.messages import Option, msg
from gridaudit.model.progress import Progress, silent
from gridaudit.network.calibration.fit import fit_tables
from gridaudit.network.calibration.rates import WEIGHTS, calibrate_rates
from gridaudit.network.calibration.scenario import calibrated_scenario, calibrated_sections
from gridaudit.network.compile import compile_network
from gridaudit.network.coordinates import read_coordinates
from gridaudit.read.export import scenario_files
from gridaudit.read.scenario import ScenarioSource, load_scenario
from gridaudit.report.calibrate import CalibrationReport, calibrate_result
from gridaudit.report.result import Result

_LOG_WARNINGS = ("over_72_hours", "empty_months", "duration_mismatch")


@in_scenario_language
def calibrate(
    scenario: ScenarioSource,
    *,
    weight: str = "length",
    shrink: float = 0,
    period: str | None = None,
    skip_bad_rows: bool = False,
    progress: Progress = silent,
) -> Result:
    """Each section's `failure_rate` and `repair_h`, from the faults that the log has in the period.

    A device's faults are shared among the sections that it protects, by `weight`: `length` or `length-over-area`.
    With `shrink`, the scenario's own rates count as that many more years of log. The tables are `sections`, ready to
    use; `system` and `feeder`, the model's indices beside the log's; `device` and `point`, what was logged at each;
    and `data-quality`. `Result.write` adds the whole calibrated scenario, in the folder `scenario`.

    `scenario` is a path, a shipped example's name, a mapping, or what `load` returns.
    """
    if weight not in WEIGHTS:
        message = msg("there is no weight {weight}", weight=weight)
        raise InputError(Problem("", message, did_you_mean(weight, WEIGHTS), code="unknown_calibration_weight"))
    if not 0 <= shrink < math.inf:
        message = msg("{option} is {value}", option=Option("--shrink", "shrink"), value=f"{shrink:g}")
        raise InputError(Problem("", message, msg("Give a number of years, 0 or more."), code="invalid_shrink"))
    progress(msg("Reading the network"), 0, None)
    loaded = load_scenario(scenario)
    network = compile_network(loaded, failures=shrink > 0)
    progress(msg("Reading the log"), 0, None)
    records = load_records(loaded, (), period, skip_bad_rows)
    progress(msg("Estimating the failure rates"), 0, None)
    calibration = calibrate_rates(network, records, weight, shrink)
    calibrated = calibrated_scenario(loaded, network, calibration)
    progress(msg("Comparing the model with the log"), 0, None)
    ledger = build_ledger(records.inventory, records.log, records.coverage)
    fit = fit_tables(ledger, calibration, compile_network(calibrated))
    tables = {"sections": calibrated_sections(loaded, network, calibration), **fit}
    warnings = [note for note in log_notes(ledger) if note.kind in _LOG_WARNINGS]
    notes = {(note.kind, note.file, note.sheet, note.detail): note for note in (*records.notes, *network.notes)}
    coordinates, files = read_coordinates(loaded, network.topology), scenario_files(calibrated)
    return calibrate_result(
        CalibrationReport(
            name=loaded.settings.name,
            inputs=loaded.hashes(),
            network=network,
            coordinates=coordinates,
            calibration=calibration,
            weight=weight,
            shrink=shrink,
            tables=tables,
            files=files,
            notes=(*notes.values(), *warnings, *calibration.notes),
        )
    )
