"""Change a scenario: answer its form, confirm a silence, decide a claim, add files, or carry it to the next period."""

from collections.abc import Collection, Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

from gridaudit.api.init import needs_of
from gridaudit.model.errors import InputError, Problem
from gridaudit.model.messages import msg
from gridaudit.model.periods import Period
from gridaudit.model.progress import silent
from gridaudit.model.timezones import local_times
from gridaudit.read.documents import KeyPath, load_yaml
from gridaudit.read.draft.model import Draft
from gridaudit.read.draft.period import draft_period
from gridaudit.read.extends import relative_name, resolve_path
from gridaudit.read.review.form import ScenarioForm
from gridaudit.read.review.new_files import FittingFiles, fitting_files
from gridaudit.read.review.saving import save_changes
from gridaudit.read.scenario import Scenario, load_scenario

_GROWING = ("interruptions", "claims", "paid")  # a new file adds rows to these, and replaces any other table


def answer(path: Path, form: ScenarioForm, answers: Mapping[str, Sequence[str]], confirmed: Collection[str]) -> None:
    """Save the answers to a form, by the names of its fields. `confirmed` are the guesses that were found right."""
    scenario = load_scenario(path)
    changes = form.changes(answers)
    for keys in [keys for keys in changes if keys[0] in ("inputs", "billing") and changes[keys] is None]:
        del changes[keys]  # these take no empty value, so the key itself goes
        siblings = changes.get(keys[:-1], scenario.document.value(*keys[:-1]))
        changes = {keys[:-1]: {key: value for key, value in siblings.items() if key != keys[-1]}} | changes
        changes[keys[:-1]].pop(keys[-1], None)
    save_changes(scenario, changes, confirmed=confirmed)


def confirm_quiet(path: Path, days: Period) -> None:
    """State that those days had no interruption."""
    scenario = load_scenario(path)
    stretches = sorted({*scenario.settings.quiet, days})
    written = [
        {"from": str(each.first), "to": str(each.last)} if ".." in each.label else each.label for each in stretches
    ]
    save_changes(scenario, {("quiet",): written})


def set_claim_status(path: Path, event: str, status: str) -> None:
    save_changes(load_scenario(path), {("claim_status", event): status})


def add_files(path: Path, files: Sequence[Path]) -> None:
    """Give each file to the tables whose headers it has. One that bears the name of an earlier file takes its place."""
    scenario = load_scenario(path)
    changes: dict[KeyPath, Any] = {}
    guessed = []
    for fit in (fit for fit in fitting_files(scenario, files) if fit.new):
        names, earlier = {file.name for file in fit.new}, {file.name for file in fit.source.paths}
        is_corrected = names <= earlier
        keeps_others = is_corrected or fit.source.keys[0] in _GROWING
        kept = [file for file in fit.source.paths if keeps_others and file.name not in names]
        changes[*fit.source.keys, "file"] = _file_setting([*kept, *fit.new], scenario.folder)
        guessed += [] if is_corrected else [_name_to_confirm(fit)]
    save_changes(scenario, changes, to_confirm=guessed)


def next_period(earlier: Path, path: Path, files: Sequence[Path], name: str) -> None:
    """Write at `path` the earlier scenario, with its mapping and comments, for the files of a later period.

    The inventory stays where no new file has its headers. The earlier log stays too if that scenario already kept a
    history. Both, and the period that the new log suggests, are left to be confirmed.
    """
    scenario, folder = load_scenario(earlier), path.parent
    settings, fits = scenario.settings, list(fitting_files(scenario, files))
    if not any(fit.new for fit in fits if fit.source.keys == ("interruptions",)):
        message = msg("none of these files has the headers of the log of {name}", name=settings.name)
        raise InputError(Problem("", message, msg("Start a new scenario with them instead."), code="no_fitting_log"))
    has_history = bool(settings.history_from and settings.period and settings.history_from < settings.period.first)
    changes: dict[KeyPath, Any] = {("name",): name, **_moved_references(scenario, folder)}
    guessed = ["period"]
    for fit in fits:
        table = fit.source.keys[0]
        is_kept = has_history if table in _GROWING else not fit.new and table != "readings"
        paths = [*(fit.source.paths if is_kept else ()), *fit.new]
        paths = paths or (list(fit.source.paths) if len(fit.source.keys) > 1 else [])
        changes[*fit.source.keys, "file"] = _file_setting(paths, folder)
        is_audited = table in (*_GROWING, "points", "customers", "readings")
        guessed += [_name_to_confirm(fit)] if is_audited and set(paths) - set(fit.new) else []
    ended = ("history_to",) if has_history else ("history_from", "history_to", "quiet", "claim_status")
    changes |= {(key,): None for key in ended if getattr(settings, key)}
    save_changes(scenario, changes, to_confirm=guessed, path=path)
    with suppress(InputError):  # the form shows what keeps the log from being read
        _draft_next_period(load_scenario(path), settings.period, has_history)


def _draft_next_period(scenario: Scenario, earlier: Period | None, has_history: bool) -> None:
    log = scenario.in_memory(silent).table("interruptions")
    assert log is not None
    starts = local_times(log.frame["start"], scenario.settings.timezone or "UTC")
    if earlier and (is_later := starts.dt.date() > earlier.last).any():
        starts = starts.filter(is_later)
    months = max((needs_of(source, scenario.folder).months for source in scenario.regulation_sources()), default=1)
    drafted = Draft()
    draft_period(drafted, starts, (), months)
    kept = ("history_from",) if has_history else ()
    save_changes(scenario, {(key,): value for key, value in drafted.settings.items() if key not in kept})


def _moved_references(scenario: Scenario, folder: Path) -> dict[KeyPath, Any]:
    """The paths of base scenarios, catalogues and regulations, as seen from another folder."""

    def moved(written: Any) -> Any:
        if isinstance(written, list):
            return [moved(each) for each in written]
        path = resolve_path(written, scenario.folder) if isinstance(written, str) else None
        return relative_name(path, folder) if path and path.exists() else written

    own = load_yaml(scenario.document.path).data
    written: dict[KeyPath, Any] = {(key,): own.get(key) for key in ("extends", "catalogue", "regulations")}
    if isinstance(own.get("catalogue"), dict):
        written["catalogue", "extends"] = own["catalogue"].get("extends")
    return {keys: moved(value) for keys, value in written.items() if moved(value) != value}


def _file_setting(paths: Sequence[Path], folder: Path) -> str | list[str] | None:
    names = [relative_name(path, folder) for path in paths]
    return names[0] if len(names) == 1 else names or None


def _name_to_confirm(fit: FittingFiles) -> str:
    return ".".join(map(str, (*fit.source.keys, "file")))


def is_unconfirmed(path: Path) -> bool:
    """Whether some guess of its draft still keeps the scenario from being audited."""
    return bool(load_scenario(path).settings.to_confirm)
