"""The guesses of a draft that nobody has confirmed."""

from dataclasses import replace

from gridaudit.model.errors import InputError
from gridaudit.model.messages import Message, joined, msg
from gridaudit.read.scenario import Scenario


def refuse_unconfirmed(scenario: Scenario) -> None:
    """Stop while `to_confirm` lists a setting, since a wrong guess there would give amounts that look final."""
    if names := scenario.settings.to_confirm:
        message = msg(
            "{n} guess of the draft is not confirmed", "{n} guesses of the draft are not confirmed", n=len(names)
        )
        remedy = msg("Answer the question beside each setting, and then delete its line under to_confirm.")
        problem = scenario.problem(["to_confirm"], message, remedy, code="unconfirmed_guesses")
        raise InputError(replace(problem, details=tuple(_place(scenario, name) for name in names)))


def _place(scenario: Scenario, name: str) -> Message:
    line = scenario.document.line(*name.split(".", 2))
    return msg("{file}, line {line}", file=name, line=str(line)) if line else joined([name])
