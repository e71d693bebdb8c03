"""The law on a changing inventory, one day at a time and in exact fractions. It shares nothing with the engine."""

from collections import Counter, defaultdict
from datetime import UTC, date
from fractions import Fraction as F
from zoneinfo import ZoneInfo

from tests.support.dated_scenarios import DAY, midnight
from tests.support.fractions_law import hours, interruptions, rounded

ALL_DAYS = [date(2022, 1, 1) + step * DAY for step in range(1130)]


class Event(str):
    """An event's name, which remembers the local day on which its row started."""

    day: date


def months(first, after):
    """The days of the months between these, which are counted from January 2024."""
    return [day for day in ALL_DAYS if first <= (day.year - 2024) * 12 + day.month - 1 < after]


def holds(row, day):
    return (row["since"] or date.min) <= day <= (row["until"] or date.max)


class Utility:
    """`points` and `customers` give, for each id, the row of each day on which it is connected."""

    def __init__(self, scenario):
        self.scenario, self.zone = scenario, scenario["timezone"]
        self.hours = {day: hours(midnight(day, self.zone), midnight(day + DAY, self.zone)) for day in ALL_DAYS}
        self.points, self.customers = defaultdict(dict), defaultdict(dict)
        for row in scenario["points"]:
            self.points[row["id"]] |= {day: row for day in ALL_DAYS if holds(row, day)}
        for number, row in enumerate(scenario["customers"]):
            for day in ALL_DAYS:
                point = row["previous_point"] if day < row.get("moved_on", date.min) else row["point"]
                if holds(row, day) and day in self.points[point]:
                    self.customers[row["id"]][day] = self.points[point][day] | row | {"point": point, "row": number}
        self.kwh = {name: self._daily_energy(name) for name in self.customers}

    def _daily_energy(self, name):
        """A reading, or a cell, is spread over the hours that it covers. Other days take the customer's mean."""
        days, kwh = self.customers[name], {}
        readings = {r["month"]: F(r["energy_kwh"]) for r in self.scenario.get("readings", []) if r["customer"] == name}
        covered = Counter()
        for day, row in days.items():
            covered[str(day)[:7] if readings else row["row"]] += self.hours[day] * bool(readings or day.year == 2024)
        for day, row in days.items():
            key = str(day)[:7] if readings else row["row"]
            if covered[key] and (key in readings or not readings):
                kwh[day] = readings.get(key, F(row["energy_kwh"])) * self.hours[day] / covered[key]
        return kwh

    def mean_kw(self, name, window):
        is_metered = any(r["customer"] == name for r in self.scenario.get("readings", []))
        days = [day for day in (window if is_metered else months(0, 12)) if day in self.customers[name]]
        return sum(self.kwh[name][day] for day in days) / sum(self.hours[day] for day in days)

    def cuts(self, kind, name, window):
        """The interruptions of a customer or a point that start in the window, each with its row of that day."""
        days, rows = (self.customers if kind == "customer" else self.points)[name], []
        for row in self.scenario["interruptions"]:
            event = Event(row["event"])
            event.day = row["start"].replace(tzinfo=UTC).astimezone(ZoneInfo(self.zone)).date()
            if state := days.get(event.day):
                at = {"point": state.get("point"), "feeder": state["feeder"], kind: name}
                if any(key in row and row[key] == value for key, value in at.items()):
                    rows.append(row | {"event": event})
        first, after = midnight(window[0], self.zone), midnight(window[-1] + DAY, self.zone)
        return [(cut, days[cut.event.day]) for cut in interruptions(rows) if first <= cut.start < after]

    def connected(self, period):
        """Each customer who is connected in the period, with its days there and its row of the last."""
        for name, days in self.customers.items():
            if own := [day for day in period if day in days]:
                yield name, own, days[own[-1]]

    def on_last_day(self, window, belongs):
        """The rows of a group's points on the last day of the window on which it has any, and that day."""
        for day in reversed(window):
            if rows := [days[day] for days in self.points.values() if day in days and belongs(days[day])]:
                return rows, day
        return [], None

    def point_cuts(self, window, belongs, causes):
        cuts = (each for name in list(self.points) for each in self.cuts("point", name, window))
        return [(x, row) for x, row in cuts if belongs(row) and x.cause in causes and x.hours > F(3, 60)]


def peru(utility):
    for label, half in (("2024-H1", months(0, 6)), ("2024-H2", months(6, 12))):
        for name, days, last in utility.connected(half):
            limits = {
                "1": {"lv": (6, 10), "mv": (4, 7), "hv": (2, 4)},
                "2": {"lv": (8, 13), "mv": (6, 10), "hv": (3, 6)},
            }
            n_limit, d_limit = limits[last["pe_sector"]][last["voltage"]]
            cuts = [x for x, _ in utility.cuts("customer", name, half) if x.cause != "force_majeure"]
            cuts = [x for x in cuts if x.hours >= F(3, 60)]
            n, d = len(cuts), sum(x.hours * (F(1, 2) if x.cause == "maintenance" else 1) for x in cuts) + F(0)
            by_hours = max(0, (d - d_limit) / d_limit)
            if any(x.hours > 34 and x.cause == "fault" for x in cuts):
                by_hours = F(24 - d_limit, d_limit) + (d - d_limit) / (3 * d_limit)
            factor = (1 + max(0, F(n - n_limit, n_limit)) + by_hours) * (n > n_limit or d > d_limit)
            energy = sum(utility.kwh[name][day] for day in days) * len(half) / len(days)
            ens = energy / (sum(utility.hours[day] for day in half) - sum(x.hours for x in cuts)) * d
            money = rounded(F("0.35") * factor * ens, 2)
            yield "customer", name, label, {"n": n, "d": d, "ens_kwh": ens, "compensation": money}


def spain(utility):
    year = months(0, 12)
    for name, _, last in utility.connected(year):
        cuts = [x for x, _ in utility.cuts("customer", name, year) if x.cause == "fault" and x.hours > F(3, 60)]
        h_limit, n_limit = (5, 10) if last["voltage"] == "lv" else (F(7, 2), 7)
        n, h = len({x.event for x in cuts}), sum(x.hours for x in cuts)
        value = F(last["billed_kw"]) * F(last["price_per_kwh"])
        amount = min(max(0, value * (h - h_limit) * 5, value * h * (n - n_limit) / 8), 90)
        yield "customer", name, "2024", {"n": n, "hours": h, "compensation": rounded(amount, 2)}
    for town in ("M0", "M1"):

        def belongs(row, town=town):
            return row["municipality"] == town

        if not utility.on_last_day(year, belongs)[0]:
            continue
        tiepi, niepi, seen = 0, 0, set()
        for x, row in sorted(utility.point_cuts(year, belongs, ["fault"]), key=lambda pair: pair[0].start):
            number = min(max((x.event.day.year - 2024) * 12 + x.event.day.month - 1, 0), 11)
            share = F(row["kva"]) / sum(
                F(p["kva"]) for p in utility.on_last_day(months(number, number + 1), belongs)[0]
            )
            tiepi, niepi = tiepi + share * x.hours, niepi + share * ((row["id"], x.event) not in seen)
            seen.add((row["id"], x.event))
        yield "municipality", town, "2024", {"tiepi": tiepi, "niepi": niepi}


def chile(utility):
    paid = defaultdict(lambda: defaultdict(int))
    for number in range(-12, 12):
        window = months(number - 11, number + 1)
        for name, _, last in utility.connected(months(number, number + 1)):
            cuts = [x for x, _ in utility.cuts("customer", name, window) if x.cause != "force_majeure"]
            cuts = [x for x in cuts if x.hours > F(3, 60)]
            found = {"n": len(cuts), "hours": sum(x.hours for x in cuts)}
            if all(row["voltage"] != "hv" for row in utility.customers[name].values()):  # else the decree sets no limit
                earlier = sum(paid[name][month] for month in range(number - 11, number))
                paid[name][number] = max(0, found["hours"] - (20 if last["voltage"] == "lv" else 10) - earlier)
                if number >= 0:
                    found["compensation"] = rounded(2 * 375 * utility.mean_kw(name, window) * paid[name][number], 0)
            if number >= 0:
                yield "customer", name, f"2024-{number + 1:02}", found
    year = months(-1, 11)
    for feeder in ("F0", "F1"):

        def belongs(row, feeder=feeder):
            return row["feeder"] == feeder

        if points := utility.on_last_day(year, belongs)[0]:
            cuts, kva = utility.point_cuts(year, belongs, ["fault", "maintenance"]), sum(F(p["kva"]) for p in points)
            ttik = sum(F(row["kva"]) * x.hours for x, row in cuts) / kva
            yield "feeder", feeder, "2024-11", {"fmit": F(len(cuts), len(points)), "ttik": ttik}


def ieee(utility):
    year = months(0, 12)
    for level, entity in (("system", "system"), ("feeder", "F0"), ("feeder", "F1")):

        def belongs(row, entity=entity):
            return entity in ("system", row["feeder"])

        if (last := utility.on_last_day(year, belongs)[1]) is None:
            continue
        served = sum(last in days and belongs(days[last]) for days in utility.customers.values())
        cuts = [(name, *each) for name in list(utility.customers) for each in utility.cuts("customer", name, year)]
        cuts = [(name, x) for name, x, row in cuts if belongs(row) and x.hours > F(5, 60)]
        hit = len({name for name, _ in cuts})
        found = {
            "saifi": F(len(cuts), served) if served else None,
            "saidi": sum(x.hours for _, x in cuts) / F(served) if served else None,
            "caifi": F(len(cuts), hit) if hit else None,
        }
        yield level, entity, "2024", found


LAWS = {"pe-ntcse": peru, "es-rd1955": spain, "cl-ds327": chile, "ieee-1366": ieee}
