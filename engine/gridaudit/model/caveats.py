"""Warnings that stand beside a verdict."""

from dataclasses import dataclass

from gridaudit.model.errors import NO_TEXT
from gridaudit.model.messages import Message, joined


@dataclass(frozen=True)
class Caveat:
    """Something that could change a verdict or an amount, and what the reader can do about it.

    `code` names the kind, and stays the same from release to release. `yaml` is a line to add to the scenario.
    """

    code: str
    text: Message
    remedy: Message = NO_TEXT
    yaml: str = ""

    @property
    def in_full(self) -> Message:
        return joined([self.text, self.remedy, self.yaml])

    def summary(self) -> dict[str, str]:
        return {"code": self.code, "text": str(self.in_full)}
