import numpy as np
import polars as pl
import pytest
from scipy import stats

from gridaudit.model.distributions import parse_distribution
from gridaudit.model.errors import InputError
from gridaudit.network.compile import add_devices
from gridaudit.network.indices import system_indices
from gridaudit.network.prediction import predict_points
from gridaudit.network.simulation.indices import YearlyIndexCalculator
from gridaudit.network.simulation.keyed import DrawPurpose, numbered_keys, uniform, year_keys
from gridaudit.network.simulation.years import NetworkSimulator
from tests.support.networks import line, network_of, random_network

YEAR = 365 * 86400


def measured(simulator, years, seconds=YEAR, seed=1):
    return YearlyIndexCalculator(simulator).measure(simulator.draw(seed, np.arange(years), seconds), years)


def with_section(**values):
    data = line(1)
    data["sections"][0] |= values
    return data


def test_the_mean_meets_the_prediction_within_its_standard_error():
    """A prediction knows nothing of overlaps, so the same faults are spread over sixty years to keep them apart."""
    scores, years = [], 6000
    for seed in range(14):
        network = network_of(random_network(seed, 4 + seed % 9))
        wanted = system_indices(network, predict_points(network))
        for index, values in measured(NetworkSimulator(network), years, 60 * YEAR, seed).items():
            stderr = values.std() / years**0.5
            assert values.mean() == pytest.approx(wanted[index], abs=4 * stderr + 1e-3), (seed, index)
            scores += [(values.mean() - wanted[index]) / stderr] if index == "saidi" and stderr else []
    assert abs(np.mean(scores)) < 0.7
    assert 0.5 < np.std(scores) < 1.5


def test_overlaps_follow_the_closed_form_of_a_queue():
    """Outages of d years at rate r: one begins an interruption with chance exp(-r d), and supply is on as often."""
    rate, hours = 200, 20
    found = measured(NetworkSimulator(network_of(with_section(failure_rate=rate, repair_h=hours))), 1000)
    idle = np.exp(-rate * hours / 8760)
    assert found["saifi"].mean() == pytest.approx(rate * idle, rel=0.01)
    assert found["saidi"].mean() == pytest.approx(8760 * (1 - idle), rel=0.01)


@pytest.mark.parametrize("seed", range(6))
def test_each_year_equals_merging_its_outages_one_by_one(seed):
    data = random_network(seed, 8) | {"failure_modes": []}
    for each in (*data["sections"], *data["sources"]):
        each |= {"failure_rate": 2, "repair_h": "exponential(60)", "cause": "fault"}
    simulator, years = NetworkSimulator(network_of(data)), 20
    outages = simulator.draw(seed, np.arange(years), YEAR)
    merged = {}
    for row, point in zip(*simulator.by_point(outages, np.arange(len(outages.event))), strict=True):
        start, year = outages.events.second[outages.event[row]], outages.events.year[outages.event[row]]
        spells = merged.setdefault((year, point), [])
        if spells and start <= spells[-1][1]:
            spells[-1][1] = max(spells[-1][1], start + outages.seconds[row])
        else:
            spells.append([start, start + outages.seconds[row]])
    wanted, customers = np.zeros((3, years)), simulator.network.points["customers"].to_numpy()
    for (year, point), spells in merged.items():
        for start, end in spells:
            figures = [1, (end - start) / 3600, 0] if end - start > 180 else [0, 0, 1]
            wanted[:, year] += np.array(figures) * customers[point] / customers.sum()
    found = measured(simulator, years, seed=seed)
    assert np.array([found["saifi"], found["saidi"], found["maifi"]]) == pytest.approx(wanted)


@pytest.mark.parametrize("rate", [0.05, 9, 900])
def test_counts_are_poisson_and_times_uniform(rate):
    years = int(min(50_000, 3e5 / rate))
    events = NetworkSimulator(network_of(with_section(failure_rate=rate))).draw(2, np.arange(years), YEAR).events
    counts = np.sort(np.bincount(events.year, minlength=years))
    support = np.arange(counts.max() + 1)
    gap = np.searchsorted(counts, support, "right") / years - stats.poisson.cdf(support, rate)
    assert np.abs(gap).max() < 1.7 / years**0.5
    assert stats.kstest(events.second[:50_000] / YEAR, "uniform").pvalue > 0.001


def test_an_uncertain_rate_is_drawn_once_a_year_and_shares_the_faults_with_the_fixed():
    data = line(3)
    for section, rate in zip(data["sections"], [2, "exponential(4)", "uniform(0, 2)"], strict=True):
        section["failure_rate"] = rate
    events = NetworkSimulator(network_of(data)).draw(1, np.arange(40_000), YEAR).events
    counts = np.array([np.bincount(events.year[events.fault == row], minlength=40_000) for row in range(3)])
    assert counts.mean(axis=1) == pytest.approx([2, 4, 1], rel=0.02)
    assert np.cov(counts) == pytest.approx(np.diag([2, 4 + 16, 1 + 1 / 3]), rel=0.05, abs=0.08)


@pytest.mark.parametrize(
    ("written", "reference"),
    [
        ("uniform(1, 4)", stats.uniform(1, 3)),
        ("normal(1, 2, max=3)", stats.truncnorm(-0.5, 1, 1, 2)),
        ("normal(0, 1, min=5.5)", stats.truncnorm(5.5, np.inf)),
        ("exponential(3)", stats.expon(scale=3)),
        ("triangular(1, 2, 6)", stats.triang(0.2, 1, 5)),
        ("lognormal(mean=4, sd=3)", stats.lognorm(np.log(25 / 16) ** 0.5, scale=3.2)),
        ("weibull(0.7, 2)", stats.weibull_min(0.7, scale=2)),
    ],
)
def test_repair_times_follow_their_distribution(written, reference):
    shares = np.linspace(1e-6, 1 - 1e-6, 101)
    assert parse_distribution(written).quantile(shares) == pytest.approx(reference.ppf(shares), rel=1e-7)
    outages = NetworkSimulator(network_of(with_section(repair_h=written))).draw(1, np.arange(3000), YEAR)
    assert stats.kstest(outages.events.repair_h, reference.cdf).pvalue > 0.001
    assert np.abs(outages.seconds - 3600 * outages.events.repair_h).max() <= 0.5


def test_numbers_for_different_purposes_are_uniform_and_unrelated():
    keys = year_keys(0, np.arange(50_000))
    others = [
        numbered_keys(keys, np.ones(1, int)),
        year_keys(1, np.arange(50_000)),
        year_keys(0, np.arange(50_000), back=1),
    ]
    draws = [uniform(keys, purpose) for purpose in DrawPurpose] + [uniform(each, DrawPurpose.COUNT) for each in others]
    draws.append(np.roll(draws[0], 1))
    assert np.abs(np.corrcoef(draws) - np.eye(len(draws))).max() < 0.02
    assert min(stats.kstest(each, "uniform").pvalue for each in draws) > 1e-4


def test_a_variant_meets_the_same_faults_and_a_switch_never_makes_a_year_worse():
    plain = network_of(line(4, devices=[{"id": "B", "section": "T1", "kind": "breaker"}]))
    switched = add_devices(plain, pl.DataFrame({"id": ["S"], "section": ["T3"], "kind": ["switch"]}))
    before, after = (measured(NetworkSimulator(network), 2000)["saidi"] for network in (plain, switched))
    assert (after <= before + 1e-9).all()
    assert (after < before).mean() == pytest.approx(1 - np.exp(-2), abs=0.03)


def test_an_absurd_rate_is_refused_before_it_fills_the_memory():
    with pytest.raises(InputError, match="too many to simulate"):
        NetworkSimulator(network_of(with_section(failure_rate=1e12)))
