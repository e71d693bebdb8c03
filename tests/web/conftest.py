import pytest

from tests.support.served import Client, serving

HAND_WRITTEN = """\
# Kept by the quality office.
name: North  # as on the licence
timezone: America/Lima
period: 2024-H1
regulations: [pe-ntcse]
customers: customers.csv  # the master of June
interruptions:
  file: log.csv
  # Our dispatch centre's codes
  values: {cause: {"007": fault}}
"""
CUSTOMERS = (
    "id,point,feeder,voltage,energy_kwh,pe_sector,holder\nc1,A,F,lv,43560,1,Ana Ruiz\nc2,B,F,lv,900,1,Luis Paz\n"
)
LOG = """\
event,point,start,end,cause
E1,A,2024-01-05 04:00,2024-01-05 10:00,007
E2,A,2024-02-07 12:00,2024-02-07 18:00,007
E3,A,2024-03-24 08:00,2024-03-24 09:00,007
"""


@pytest.fixture
def north(tmp_path):
    """A scenario written by hand. Its customer c1 is owed 0.35 * 1.3 * 43560 * 13 / 4355 = 59.16 USD."""
    folder = tmp_path / "served" / "north"
    folder.mkdir(parents=True)
    for name, text in {"scenario.yaml": HAND_WRITTEN, "customers.csv": CUSTOMERS, "log.csv": LOG}.items():
        (folder / name).write_text(text, encoding="utf-8")
    return folder


@pytest.fixture
def client(north):
    with serving(north.parent, language="en", upload_bytes=2**20) as server:
        yield Client(server)
