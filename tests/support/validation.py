"""The rows of docs/validation.md, computed. `python -m tests.support.validation` prints them."""

import tempfile
from decimal import ROUND_HALF_UP, Decimal
from pathlib import Path

import polars as pl

import gridaudit
from gridaudit.api.importing import import_opendss
from gridaudit.network.compile import add_devices, compile_network
from gridaudit.network.expected_tables import expected_tables
from gridaudit.read.scenario import load_scenario
from tests.support.opendss import fused_feeder, own_indices, write_model
from tests.support.outside import OUTSIDE

ANEEL_LOG = OUTSIDE / "audit-real-log/aneel.csv"
# SAIFI, SAIDI and energy not supplied in MWh, as printed.
TEXTBOOK = {
    "textbook-1": ("2.2", "6", "84.0"),
    "textbook-2": ("1.15", "3.91", "54.8"),
    "textbook-3": ("1.15", "2.58", "35.2"),
    "textbook-4": ("1.26", "2.63", "35.93"),
    "textbook-5": ("1.15", "1.80", "25.1"),
    "textbook-6": ("1.15", "2.11", "29.1"),
}
HUARAZ = {
    "Breaker only": ("2.973", "7.739", "23.59"),
    "Fused laterals": ("1.296", "4.386", "12.50"),
    "Fuses and 16 switches": ("1.296", "3.508", "9.82"),
}
RBTS = {
    "Bus 2, case A": ("0.248", "3.61", "37.746"),
    "Bus 2, case E": ("0.248", "0.77", "8.844"),
    "Bus 2, case F": ("", "9.93", ""),
    "Bus 4, case A": ("0.300", "3.47", "54.293"),
}
# As the program RELRAD computes them.
RELRAD = {
    "RBTS bus 6": ("1.0066", "6.6688", "72.6415"),
    "CINELDI": ("0.8444", "0.6867", "4.1665"),
}


def network(source):
    return compile_network(load_scenario(source))


def figures(of):
    saifi, saidi, kwh = expected_tables(of)["system"].select("saifi", "saidi", "ens_kwh").row(0)
    return saifi, saidi, kwh / 1000


def textbook():
    return {name: figures(network(name)) for name in TEXTBOOK}


def huaraz():
    scenario = load_scenario("huaraz")
    bare = scenario.with_tables(devices=scenario.table("devices").frame.filter(type="breaker"))
    trunk = [f"T{i}" for i in range(2, 18)]
    switched = add_devices(network("huaraz"), pl.DataFrame({"id": trunk, "section": trunk, "type": "load-switch"}))
    return dict(zip(HUARAZ, map(figures, (compile_network(bare), network("huaraz"), switched)), strict=True))


def rbts():
    return {name: figures(network(OUTSIDE / f"predict-rbts{name[4]}-{name[-1].lower()}")) for name in RBTS}


def relrad():
    folders = ("predict-rbts6", "predict-cineldi")
    return {name: figures(network(OUTSIDE / folder)) for name, folder in zip(RELRAD, folders, strict=True)}


def rounded_like(value, printed):
    return Decimal(str(value)).quantize(Decimal(printed), ROUND_HALF_UP)


def rows(ours, published):
    for name, values in ours.items():
        pairs = (f"{theirs or '—'} | {value:.4f}" for theirs, value in zip(published[name], values, strict=True))
        yield f"| {name} | {' | '.join(pairs)} |"


def microgrid_row():
    return f"| microgrid | 567.3 | {figures(network('microgrid'))[1] * 60 / 0.06:.2f} |"


def opendss_rows():
    for seed, size in ((1, 20), (2, 100), (3, 500)):
        with tempfile.TemporaryDirectory() as folder:
            master = write_model(folder, fused_feeder(seed, size))
            import_opendss(master).write(Path(folder, "out"), "csv")
            pairs = zip(own_indices(master), figures(network(Path(folder, "out"))), strict=False)
            yield f"| {size} | " + " | ".join(f"{theirs:.6f} | {value:.6f}" for theirs, value in pairs) + " |"


def acre(with_february):
    """Conjuntos, customers, DEC and FEC of Energisa Acre in January 2024, from the regulator's open log.

    The rows that start on 1 February are left out, or moved back a day `with_february`.
    """
    reason, start = pl.col("IdeMotivoInterrupcao"), pl.col("DatInicioInterrupcao").str.to_datetime()
    earlier = pl.duration(days=start.dt.month() - 1 if with_february else 0)
    text = ANEEL_LOG.read_text(encoding="latin-1").encode()
    rows = pl.read_csv(text, separator=";", infer_schema=False).filter(pl.col("SigAgente").str.contains("ELETROACRE"))
    rows = rows.filter(pl.col("IdeConjuntoUnidadeConsumidora") != "12590")
    conjunto = pl.col("IdeConjuntoUnidadeConsumidora")
    points = rows.select(id=conjunto, conjunto=conjunto, customers=pl.col("NumConsumidorConjunto").cast(int)).unique()
    log = rows.select(
        point=conjunto,
        start=start - earlier,
        end=pl.col("DatFimInterrupcao").str.to_datetime() - earlier,
        customers=pl.col("NumUnidadeConsumidora").cast(int),
        cause=pl.col("DscTipoInterrupcao").replace({"Programada": "maintenance", "Não Programada": "fault"}),
        critical_day=reason == "6",
        exempt=~reason.is_in(["0", "6"]),
    )
    scenario = {"timezone": "UTC", "period": "2024-01", "points": points, "interruptions": log}
    table = gridaudit.audit(scenario, regulations="br-prodist").tables["br-prodist/conjunto"]
    weighted = ((pl.col(index) * pl.col("cc")).sum() / pl.col("cc").sum() for index in ("dec", "fec"))
    return table.select(pl.len(), pl.col("cc").sum(), *weighted).row(0)


def acre_rows():
    for name, with_february in ("Ours, January's rows", False), ("Ours, with three rows of 1 February", True):
        conjuntos, customers, dec, fec = acre(with_february)
        yield f"| {name} | {conjuntos} | {customers:,.0f} | {dec:.4f} | {fec:.4f} |"


if __name__ == "__main__":
    print(*rows(textbook(), TEXTBOOK), *rows(huaraz(), HUARAZ), microgrid_row(), *opendss_rows(), sep="\n")
    if OUTSIDE.exists():
        print(*rows(rbts(), RBTS), *rows(relrad(), RELRAD), sep="\n")
    if ANEEL_LOG.exists():
        print(*acre_rows(), sep="\n")
