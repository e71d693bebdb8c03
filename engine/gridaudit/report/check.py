"""What `check` says of a file that can be used."""

from collections.abc import Iterator, Mapping, Sequence

from gridaudit.audit.results import Audit
from gridaudit.model.messages import Language
from gridaudit.model.table import Note
from gridaudit.report.predict import note_lines
from gridaudit.report.quality import quality_table
from gridaudit.report.result import Result, Views, make_result


def check_result(
    kind: str,
    name: str,
    inputs: Mapping[str, str],
    counts: Mapping[str, int],
    notes: Sequence[Note] = (),
    audit: Audit | None = None,
) -> Result:
    def lines(t: Language) -> Iterator[str]:
        yield t(f"check.{kind}", name=name)
        yield "  " + ", ".join(f"{what}: {t.number(count)}" for what, count in counts.items())
        yield from (f"  {line}" for line in note_lines(notes, t))
        for law in audit.regulations if audit else ():
            for need in dict.fromkeys(gap.needs for gap in law.unevaluated):
                yield "  " + t(
                    "{id} will leave something not evaluated: it needs {what}", id=law.id, what=need.of(t.code)
                )

    tables = {"data-quality": quality_table(notes)}
    return make_result("check", name=name, inputs=inputs, tables=tables, views=Views(lines), summary={"kind": kind})
