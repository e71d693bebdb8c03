"""How long work says where it is."""

from collections.abc import Callable

from gridaudit.model.messages import Message

Progress = Callable[[Message, int, int | None], None]
"""Called with what is being done, how much of it is done, and the total, or None where that is unknown."""


def silent(description: str, done: int, total: int | None) -> None:
    """The progress of work that nobody watches."""
