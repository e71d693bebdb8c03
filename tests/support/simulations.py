"""Networks with all that a regulation asks for, made up from the regulation's own declarations."""

import random

from gridaudit.law.language.compiler import load_regulation
from tests.support.networks import line, random_network


def troubled_network(regulation_id, seed=3):
    """Faults are many and long, so that they overlap and exceed limits."""
    dice, data, regulation = random.Random(seed), random_network(seed, 7), load_regulation(regulation_id)
    for section in data["sections"]:
        section |= {"failure_rate": "uniform(2, 9)", "repair_h": "lognormal(mean=14, sd=16)"}
    data["failure_modes"] += [
        {"section": "T1", "failure_rate": 2, "repair_h": "exponential(5)", "cause": cause}
        for cause in ("maintenance", "load_shedding", "force_majeure", "third_party")
    ]
    data["customers"] = [
        {"id": f"{point['id']}-{n}", "point": point["id"], "voltage": voltage, "energy_kwh": dice.randint(900, 90_000)}
        for point in data["points"]
        for n, voltage in enumerate(["lv", "lv", "mv"])
    ]
    for point in data["points"]:
        point["customers"] = 3
    for name, attribute in regulation.attributes.items():
        if attribute.of != "interruption" and not attribute.otherwise and name not in ("feeder", "voltage"):
            choices = attribute.type.choices[:2] or {"number": [7, 1234.5], "text": "AB"}.get(
                attribute.type.kind, [True]
            )
            for number, row in enumerate(data[f"{attribute.of}s"]):
                row[name] = choices[number % len(choices)]
    inputs = {name: 3.7 + n for n, (name, block) in enumerate(regulation.file.inputs.items()) if block.default is None}
    inputs.pop("major_day_saidi", None)
    return data | {"timezone": "Europe/Madrid", "period": "2024", "regulations": [regulation_id], "inputs": inputs}


def one_customer(rate, repair_h=0.1, **settings):
    """A Spanish urban customer, allowed 10 interruptions and 5 hours, behind one section."""
    data = line(1)
    data["sections"][0] |= {"failure_rate": rate, "repair_h": repair_h}
    data["points"] = [{"id": "P", "node": "N1", "kva": 250, "province": "P", "municipality": "M", "es_zone": "urban"}]
    data["customers"] = [
        {"id": "c", "point": "P", "voltage": "lv", "billed_kw": 100, "price_per_kwh": 0.2, "annual_bill": 100_000}
    ]
    return data | {"timezone": "Europe/Madrid", "period": "2023", "regulations": ["es-rd1955"]} | settings
