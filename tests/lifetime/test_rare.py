import numpy as np
import pytest
from scipy.stats import gamma, poisson

from quakelife import InputError
from quakelife.common.errors import ValidityWarning
from quakelife.lifetime import Candidates, rare_exceedance

SIZE = 100_000
RARITY = np.geomspace(1, 1e-10, SIZE + 1)  # of an event, at the edges of the candidates' cells
EXPONENTIAL = -np.log(np.sqrt(RARITY[1:] * RARITY[:-1]))
RATES = -0.1 * np.diff(RARITY)  # five events in 50 years


def peaks(demand):
    return lambda sequences: [np.maximum.accumulate(demand[shocks]) for shocks in sequences]


def agrees(found, truth):
    return (np.abs(found.probability - truth) < 3.5 * found.standard_error).all()


def test_a_peak_demand_at_many_thresholds_within_the_budget():
    strength, asked = np.exp(EXPONENTIAL / 3), []
    thresholds = np.array([1.2, 4, 15, 80])

    def analyse(sequences):
        asked.extend(sequences)
        return peaks(strength)(sequences)

    found = rare_exceedance(Candidates(strength, RATES), 50, thresholds, analyse, 1500)
    assert agrees(found, -np.expm1(-5 / thresholds**3))
    assert (found.standard_error < 0.1 * found.probability).all()
    assert 1300 < sum(map(len, asked)) <= 1500
    assert len({tuple(shocks) for shocks in asked}) == len(asked)


@pytest.mark.parametrize("noise", [0, 1])
@pytest.mark.slow
def test_a_sum_of_many_shocks_is_unbiased_even_if_strength_misleads(noise):
    thresholds, counts = np.array([8.0, 16, 26]), np.arange(1, 80)[:, None]
    truth = (poisson.pmf(counts, 5) * gamma.sf(thresholds, counts)).sum(axis=0)
    strength = EXPONENTIAL * np.random.default_rng(0).lognormal(0, 0.5 * noise, SIZE)

    def analyse(sequences):
        return [EXPONENTIAL[shocks].cumsum() for shocks in sequences]

    found = rare_exceedance(Candidates(strength, RATES), 50, thresholds, analyse, 20_000)
    assert agrees(found, truth)
    assert (found.standard_error < 0.25 * truth)[:2].all()


def test_no_failure_gives_a_bound_and_no_convergence_counts_as_collapse():
    pool = Candidates(EXPONENTIAL, RATES)
    found = rare_exceedance(pool, 50, [100.0], peaks(EXPONENTIAL), 300)
    assert found.low == found.probability == 0 < found.high
    lost = np.where(EXPONENTIAL > 8, np.nan, 0.0)
    with pytest.warns(ValidityWarning, match="did not converge"):
        found = rare_exceedance(pool, 50, [100.0], peaks(lost), 1000)
    assert agrees(found, -np.expm1(-5 * np.exp(-8)))


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: Candidates([1, 0], 1), "strength must be a positive"),
        (lambda: Candidates([1, 2], [1, 2, 3]), "rate must be by event"),
        (lambda: Candidates([1, 2], 1, event=[0, 2]), "without gaps"),
        (lambda: rare_exceedance(Candidates([1], 1), 50, 1, peaks(RATES), 3), "too small"),
        (lambda: rare_exceedance(Candidates([1], 0.1), 9, 1, lambda _: [], 99), "each shock"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises(InputError, match=message):
        call()
