"""The data that a value may lack, each with its bit in the uncertainty flags."""

import numpy as np

from gridaudit.law.compute.uncertainty import CERTAIN, UNKNOWN, UncertaintyFlags
from gridaudit.ledger.arrays import Bools
from gridaudit.model.words import Words

_FIRST_BIT, _LAST_BIT = 3, 63

COUNTED = Words("which customers the counted rows hit", "a qué clientes afectaron las filas con conteo")
DIVISOR = Words("a divisor other than zero", "un divisor distinto de cero")
IN_RANGE = Words("a number within range", "un número dentro de rango")
MEMBERS = Words("at least one value to take it over", "al menos un valor sobre el que calcularlo")
CUSTOMERS_TABLE = Words("the customers table", "la tabla de clientes")
READINGS = Words("readings for every month", "lecturas de todos los meses")
SIMULATION = Words("a simulation", "una simulación")
SKIPPED = Words("the skipped rows of the log", "las filas omitidas del registro")
_OTHER = Words("further data", "otros datos")


def column(name: str) -> Words:
    return Words(f"the column {name}", f"la columna {name}")


def in_counted_rows(name: str) -> Words:
    return Words(f"the {name} that the counted rows hit", f"el dato {name} de las filas con conteo")


def user_input(name: str) -> Words:
    return Words(f"the input {name}", f"el dato de entrada {name}")


def figure(name: str) -> Words:
    return Words(f"a figure for {name}, which the regulation does not set", f"un valor de {name}, que la norma no fija")


def one_value(name: str) -> Words:
    return Words(f"one {name} for all its members", f"un mismo valor de {name} en todos sus miembros")


def history(day: object) -> Words:
    return Words(f"the log before {day} (history_from)", f"el registro anterior al {day} (history_from)")


class MissingData:
    """Gives each thing that is lacking its bit."""

    def __init__(self) -> None:
        self._bits: dict[Words, np.uint64] = {}

    def bit(self, need: Words) -> np.uint64:
        if need not in self._bits and _FIRST_BIT + len(self._bits) >= _LAST_BIT:
            need = _OTHER
        return self._bits.setdefault(need, np.uint64(1 << (_FIRST_BIT + len(self._bits))))

    def where(self, lacking: Bools, need: Words, direction: np.uint64 = UNKNOWN) -> UncertaintyFlags | None:
        return np.where(lacking, direction | self.bit(need), CERTAIN) if lacking.any() else None

    def everywhere(self, need: Words, direction: np.uint64 = UNKNOWN) -> UncertaintyFlags:
        return np.array([direction | self.bit(need)])

    def of(self, gap: int) -> list[Words]:
        """What one row lacks."""
        return sorted((need for need, bit in self._bits.items() if gap & int(bit)), key=lambda need: need.en)
