"""Which columns of an export look like the dates on which customers and points joined, left or moved."""

import re

import polars as pl

from gridaudit.read.dates import read_date
from gridaudit.read.vocabulary import fold

# The beginnings of words, in Spanish, English and Portuguese. The first meaning that fits holds, so that the end of a
# connection is not taken for its start.
_WORDS = {
    "moved_on": "mov|traslad|mudan|cambio|reubic|transfer|reasign|migra|reloc|reassign",
    "until": "until|to$|end|left|leav|discon|remov|clos|termin|cancel|decomm|retir|hasta|fin|baja|cese|salida|egreso"
    "|desconex|descon|deslig|desmant|desactiv|deactiv|anula|resol|rescis|expir",
    "since": "since|from|start|join|connect|install|commission|activ|energi[sz]|desde|ini|alta|ingreso|entrada|conex"
    "|conect|inst|puesta|pes$|contrat|incorpor|vig|liga",
}
_OTHER_DATES = re.compile(r"lect|read|factur|bill|pago|pay|medidor|contador|meter")
_WORD = re.compile(r"[a-z]+")
_CAMEL = re.compile(r"(?<=[a-z])(?=[A-Z])")
_DATE_PREFIX = re.compile(r"^(fechade|fecha|fech|fec|fch|date|data)")
_CLOCK = re.compile(r"[ T]+\d\d?:\d\d.*")
_CELLS_TRIED = 50


def likely_meaning(header: str) -> str | None:
    """The column of ours that a header of dates seems to be.

    >>> [likely_meaning(header) for header in ("F. Alta", "FECHABAJA", "MoveDate", "Inicio de lectura", "Titular")]
    ['since', 'until', 'moved_on', None, None]
    """
    words = [_DATE_PREFIX.sub("", word) for word in _WORD.findall(fold(_CAMEL.sub(" ", header)))]
    if any(map(_OTHER_DATES.match, words)):
        return None
    return next((name for name, starts in _WORDS.items() if any(re.match(starts, word) for word in words)), None)


def holds_dates(cells: pl.Series) -> bool:
    """Whether a column of text has dates, as far as some of its distinct cells show."""
    texts = [text for text in cells.drop_nulls().unique().sort().head(_CELLS_TRIED) if re.search(r"[1-9]", text)]
    dates = sum(bool(read_date(_CLOCK.sub("", text))) for text in texts)
    return dates > 0 and 2 * dates >= len(texts)
