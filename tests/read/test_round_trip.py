"""A table written in any mix of forms reads back as it was, and damage to a file never ends in a traceback."""

import contextlib
import csv
import gzip
import io
from datetime import UTC, datetime, timedelta, timezone
from zoneinfo import ZoneInfo

from hypothesis import given, settings
from hypothesis import strategies as st

from gridaudit.model.errors import InputError
from tests.support.tables import read, workbook

LIMA = ZoneInfo("America/Lima")
MONTHS = ("ene", "feb", "mar", "abr", "may", "jun", "jul", "ago", "set", "oct", "nov", "dic")
CAUSES = {"fault": "Avería", "maintenance": "MANTENIMIENTO", "force_majeure": "Fuerza mayor"}
HEADERS = (["point", "start", "cause", "kva", "duration_min"], ["SED", "Fecha de inicio", "CAUSA", "kVA", "Minutos"])
TIMES = (
    lambda t: f"{t:%Y-%m-%d %H:%M:%S}",
    lambda t: f"{t:%d/%m/%Y %H:%M:%S}",
    lambda t: f"{t.month}/{t.day}/{t:%Y} {t.hour % 12 or 12}:{t:%M:%S} {'AP'[t.hour > 11]}M",
    lambda t: f"{t.day}-{MONTHS[t.month - 1]}-{t:%y %I:%M:%S} {'ap'[t.hour > 11]}. m.",
    lambda t: t.replace(tzinfo=LIMA).astimezone(timezone(timedelta(minutes=330))).isoformat(),
    lambda t: f"{(t - datetime(1899, 12, 30)) / timedelta(days=1):.7f}",
)
NUMBERS = (str, "{:,}".format, lambda n: str(n).replace(".", ","), lambda n: f"{n:,}".translate({44: 46, 46: 44}))

rows = st.lists(
    st.tuples(
        st.text("0179Aeñ,;|\"'. \n", max_size=6).map(lambda text: f"0{text}x"),
        st.datetimes(datetime(2020, 1, 1), datetime(2030, 1, 1)).map(lambda t: t.replace(microsecond=0, fold=0)),
        st.sampled_from(list(CAUSES)),
        st.none() | st.decimals(0, 10**7, places=3),
        st.integers(0, 5000),
    ),
    max_size=8,
)


@st.composite
def files(draw):
    """A log's rows, and a file that holds them. The first row settles the order of dates and the decimal mark."""
    pick = lambda *options: draw(st.sampled_from(options))  # noqa: E731
    table = [("007", datetime(2024, 3, 25, 17, 30), "fault", 1234.5, 5), *draw(rows)]
    native = pick(False, False, False, True)
    time, number = (pick(*TIMES), pick(*NUMBERS)) if not native else (lambda t: t, float)
    cause, blank, pad = pick(str, CAUSES.get), pick("", "S/D", "-"), pick("", " ")
    lines = [pick(*HEADERS)]
    lines += [[pad + p, time(t), cause(c) + pad, blank if k is None else number(k), d] for p, t, c, k, d in table]
    lines.insert(draw(st.integers(1, len(lines))), pick([], [""] * 5, lines[0]))
    lines += pick([], [["Total", "", "", number(99.5), 7]])
    order, margin = draw(st.permutations(range(5))), pick([], [""])
    lines = [margin + [line[at] for at in order] if line else [] for line in lines]
    lines = pick([], [["Registro de interrupciones, 2024"], []]) + lines
    if native:
        return table, workbook({"Hoja1": lines})
    text, separator, end = io.StringIO(), pick(*",;\t|"), pick("\n", "\r\n", "\r")
    text.write(pick("", f"sep={separator}\n"))
    csv.writer(text, delimiter=separator, lineterminator="\n", quoting=pick(0, csv.QUOTE_ALL)).writerows(lines)
    content = text.getvalue().replace("\n", end).encode(pick("utf-8", "utf-8-sig", "utf-16", "cp1252"))
    return table, pick(bytes, gzip.compress)(content)


@settings(max_examples=70)
@given(files())
def test_any_form_reads_back_the_same(file):
    table, content = file
    found = read(content, timezone="America/Lima")
    assert not found.errors
    assert found.frame.select("point", "start", "cause", "kva", "duration_min").rows() == [
        (point, start.replace(tzinfo=LIMA).astimezone(UTC), cause, None if kva is None else float(kva), minutes)
        for point, start, cause, kva, minutes in table
    ]


@settings(max_examples=70)
@given(files(), st.floats(0, 1), st.integers(0, 30), st.sampled_from([b"", b'"', b"\n", b",", b";", b"\xff", b"9"]))
def test_a_damaged_file_is_read_or_refused_in_words(file, where, lost, added):
    content = file[1]
    at = int(where * len(content))
    with contextlib.suppress(InputError):
        found = read(content[:at] + added + content[at + lost :])
        unread = found.frame.filter(found.frame["start"].is_null() | found.frame["cause"].is_null())["_row"]
        assert set(unread) <= {row for error in found.errors for row in error.rows}
