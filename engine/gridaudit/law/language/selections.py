"""Checks the keys with which a quantity or a definition changes the interruptions that it reads."""

from gridaudit.law.language.calendar import Window
from gridaudit.law.language.nodes import Aggregate, Formula, Selection, walk
from gridaudit.law.language.syntax import FormulaError
from gridaudit.model.errors import InputError, did_you_mean
from gridaudit.model.messages import msg
from gridaudit.model.regulation import DefinitionBlock
from gridaudit.read.documents import Document, KeyPath


def widened(
    block: DefinitionBlock, around: Selection, at: KeyPath, document: Document
) -> tuple[tuple[str, ...], Window | None]:
    """The exclusions that remain after `including`, and the window. It may include one that an amendment dropped."""
    known = document.data.get("left_out", {})
    for name in set(block.including) - known.keys():
        message = msg("left_out has no entry {name}", name=name)
        raise InputError(
            document.problem((*at, "including"), message, did_you_mean(name, known), code="unknown_exclusion")
        )
    try:
        window = Window.parse(block.window) if block.window else around.window
    except FormulaError as error:
        raise error.in_file(document, (*at, "window")) from None
    return tuple(name for name in around.left_out if name not in block.including), window


def refuse_idle_selection(formula: Formula, at: KeyPath, document: Document) -> None:
    if not any(isinstance(node, Aggregate) or getattr(node, "window", None) for node in walk(formula.root)):
        message = msg("where, including and window act on the aggregates in a formula, and this one has none")
        remedy = msg("Another quantity keeps its own: write its formula here.")
        raise InputError(document.problem(at, message, remedy, code="selection_without_aggregate"))
