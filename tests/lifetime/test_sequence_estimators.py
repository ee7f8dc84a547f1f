"""Exponential increments make damage after n shocks gamma distributed, so the answer is known."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.stats import gamma, poisson

from quakelife import InputError, ValidityWarning
from quakelife.lifetime import (
    MarkovChain,
    distances,
    empirical_conditional,
    poisson_mixture,
    simulated_exceedance,
)
from quakelife.lifetime.sweeps import Sweeps

LEVELS = np.array([0.25, 0.5, 1.0])
CONDITIONAL = np.vstack([np.zeros(3), gamma.sf(LEVELS, np.arange(1, 21)[:, None], scale=0.1)])
EXACT = poisson.pmf(np.arange(21), 5) @ CONDITIONAL


def histories(sequences, seed=1):
    return np.random.default_rng(seed).exponential(0.1, (sequences, 20)).cumsum(axis=1)


@given(st.floats(1e-12, 1), st.floats(0.01, 500), st.integers(0, 60))
def test_the_mixture_brackets_a_thinned_poisson_process(chance, period, shocks):
    given_n = [0, *(-np.expm1(np.arange(1, shocks + 1) * np.log1p(-chance * 0.999)))]
    exact = -np.expm1(-0.1 * period * chance * 0.999)
    mixture = poisson_mixture(given_n, 0.1, period)
    assert mixture.probability <= exact * (1 + 1e-9)
    assert mixture.probability + mixture.truncation >= exact * (1 - 1e-9)
    assert mixture.truncation == pytest.approx(poisson.sf(shocks, 0.1 * period), abs=0)


def test_the_mixture_takes_many_periods():
    mixture = poisson_mixture(CONDITIONAL, 0.1, [0, 50])
    assert mixture.probability == pytest.approx(np.array([np.zeros(3), EXACT]))
    assert mixture.truncation.shape == (2, 3)


def test_simulation_finds_the_answer_within_its_standard_error():
    damage = histories(20_000)
    result = simulated_exceedance(damage, LEVELS, 0.1, 50)
    assert (np.abs(result.probability - EXACT) < 4 * result.standard_error).all()
    mixed = poisson_mixture(empirical_conditional(damage, LEVELS), 0.1, 50)
    assert result.probability == pytest.approx(mixed.probability)


@pytest.mark.slow
def test_intervals_cover_as_often_as_they_claim():
    results = [simulated_exceedance(histories(200, seed), LEVELS, 0.1, 50) for seed in range(600)]
    covered = np.mean([(r.low <= EXACT) & (r.high >= EXACT) for r in results], axis=0)
    assert covered == pytest.approx([0.95] * 3, abs=0.03)
    spread = np.std([r.probability for r in results], axis=0)
    assert results[0].standard_error == pytest.approx(spread, rel=0.25)


def test_the_interval_covers_levels_never_reached_and_shocks_never_run():
    unseen = simulated_exceedance(histories(100), 99.0, 0.1, 50)
    assert (unseen.low, unseen.probability) == (0, 0)
    assert unseen.high == pytest.approx(1.96**2 / (100 + 1.96**2), rel=1e-3)
    late = np.zeros((100, 20))
    late[0, -1] = 99
    assert simulated_exceedance(late, 99.0, 0.1, 50).high > 0.99 * unseen.high
    with pytest.warns(ValidityWarning, match="longer sequences"):
        short = simulated_exceedance(histories(2000)[:, :3], LEVELS, 0.1, 50)
    assert (short.high > EXACT).all()


def test_collapse_and_non_convergence_both_count():
    damage = np.array([[0.1, np.inf], [0.1, np.nan], [0.1, 0.2], [0.1, 0.5]])
    with pytest.warns(ValidityWarning, match="1 of 4 sequences did not converge"):
        assert empirical_conditional(damage, 0.5).tolist() == [0, 0, 0.75]
    with pytest.warns(ValidityWarning):
        assert MarkovChain.fit(damage, [0.05, 1]).conditional(2)[2].tolist() == [1, 0.5]
    with pytest.warns(ValidityWarning):
        result = simulated_exceedance(damage, 1, 1, 1)
    with pytest.warns(ValidityWarning, match="longer sequences"):
        best = simulated_exceedance(np.where(np.isnan(damage), 0.1, damage), 1, 1, 1)
    assert result.low == best.low
    assert result.probability == pytest.approx(2 * best.probability)


def test_the_markov_chain_finds_the_answer_from_short_sequences():
    levels = np.arange(1, 41) / 40
    chain = MarkovChain.fit(histories(40_000)[:, :10], levels)
    computed = poisson_mixture(chain.conditional(20), 0.1, 50).probability
    assert computed[[9, 19, 39]] == pytest.approx(EXACT, rel=0.02)
    assert np.array_equal(chain.matrix, np.triu(chain.matrix))
    assert chain.conditional(1, start=0.51)[:, -1] == pytest.approx([0, np.exp(-4.9)], rel=0.4)


def test_a_row_without_data_takes_the_jumps_of_the_row_below():
    chain = MarkovChain.fit([[0.5, 0.5, 2.5]], [1, 2, 3])
    assert chain.empty_states.tolist() == [2, 3]
    assert chain.matrix[1:].tolist() == [
        [0, 0.5, 0, 0.5, 0],
        [0, 0, 0.5, 0, 0.5],
        [0, 0, 0, 0.5, 0.5],
        [0, 0, 0, 0, 1],
    ]


def test_distances_are_relative_to_the_reference():
    result = distances([0.55, 0.01], [0.5, 0.02])
    assert (result.max, result.mean) == pytest.approx((0.5, 0.3))


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: empirical_conditional([0.1, 0.2], 1), "shape"),
        (lambda: empirical_conditional([[0.2, 0.1]], 1), "cumulative"),
        (lambda: empirical_conditional([[-0.2]], 1), "zero or more"),
        (lambda: MarkovChain.fit([[0.1]], [1, 0.5]), "rising"),
        (lambda: poisson_mixture([0, 1.2], 1, 1), "between 0 and 1"),
        (lambda: poisson_mixture([0, 1], -1, 1), "rate"),
        (lambda: distances([0.1], [0]), "reference"),
        (lambda: distances([0.1], [0.1, 0.2]), "shape"),
    ],
)
def test_bad_input_names_its_cause(call, cause):
    with pytest.raises(InputError, match=cause):
        call()


def test_sweeps_show_sampling_error_shrinking_and_truncation_alone():
    damage = histories(5000)
    sweeps = Sweeps(np.diff(damage, prepend=0), damage, LEVELS, rate=0.1, seed=1)
    parts = sweeps.curves("simulation", 50, sequences=1000)
    assert np.mean(parts, axis=0) == pytest.approx(sweeps.curves("simulation", 50)[0])
    assert sweeps.distances("simulation", 50).max == 0
    assert (
        sweeps.distances("simulation", 50, 2500).mean < sweeps.distances("simulation", 50, 50).mean
    )
    [short] = sweeps.curves("simulation", 50, shocks=5)
    assert short == pytest.approx(poisson.pmf(range(6), 5) @ CONDITIONAL[:6], abs=0.005)
