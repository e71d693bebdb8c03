"""What the codes in a column stand for: causes, tariffs, statuses and a regulation's choices."""

from gridaudit.model.columns import Column
from gridaudit.model.messages import joined, msg
from gridaudit.read.coded_values import code_reader
from gridaudit.read.draft.contents import ExportColumn, draft_words, likely_code
from gridaudit.read.draft.model import Draft, SettingKeys
from gridaudit.read.patterns import matches

_MOST_LISTED = 100


def draft_values(draft: Draft, table: str, ours: Column, column: ExportColumn, countries: list[str]) -> None:
    """List the column's codes with their rows, if any is not understood. Causes are listed in any case."""
    keys, choices = (table, "values", ours.name), ours.choices or ("true", "false")
    cells = (
        column.cells.drop_nulls() if ours.required else column.cells.filter(column.cells.is_in(column.values.implode()))
    )
    counts = cells.alias("cell").value_counts(name="rows").sort("rows", "cell", descending=[True, False])
    if ours.name == "voltage":
        tariffs = _draft_tariffs(draft, keys, column, countries)
        counts = counts.filter([not any(matches(tariff, cell) for tariff in tariffs) for cell in counts["cell"]])
    if ours.name != "cause" and all(map(code_reader(choices), counts["cell"])):
        return
    for cell, rows in counts.head(_MOST_LISTED).iter_rows():
        draft.put((*keys, cell), likely_code(cell, choices), msg("{n} row", "{n} rows", n=rows))
    if (rest := counts.height - _MOST_LISTED) > 0:
        draft.put((*keys, "*"), None, msg("{n} rarer value", "{n} rarer values", n=rest))
    if not all(likely_code(cell, choices) for cell in counts["cell"]):
        question = msg("what each stands for, one of {choices}", choices=choices)
        # In a column that may be empty, a code that is left without a meaning would be read as an empty cell.
        draft.ask(keys, "unknown_codes", question, choices, stops=not ours.required)


def _draft_tariffs(draft: Draft, keys: SettingKeys, column: ExportColumn, countries: list[str]) -> list[str]:
    """Map the tariff codes of the regulations' country, or else of the countries whose codes fit best."""
    known = {name: country for name, country in draft_words()["countries"].items() if "tariffs" in country}
    named = {name: known[name] for name in countries if name in known}
    # Bare numbers could be anyone's, so they are read only for the regulation's own country.
    known = named or {name: country for name, country in known.items() if not "".join(country["tariffs"]).isdigit()}
    cells = column.values.head(_MOST_LISTED)
    fitting = {
        name: sum(any(matches(code, cell) for code in known[name]["tariffs"]) for cell in cells) for name in known
    }
    best = [known[name] for name in known if fitting[name] == max(fitting.values())]
    used = [code for code in best[0]["tariffs"] if any(matches(code, cell) for cell in cells)]
    for code in used:
        draft.put((*keys, code), best[0]["tariffs"][code])
    disputed = [code for code in used if len({country["tariffs"].get(code) for country in best}) > 1]
    if unsure := disputed + [code for code in used if code in best[0].get("unsure", ())]:
        question = msg("the voltage of {codes}, which the code alone does not settle", codes=joined(unsure, ", "))
        draft.ask(keys, "tariff_voltage", question, ("lv", "mv", "hv"), stops=True)
    return used
