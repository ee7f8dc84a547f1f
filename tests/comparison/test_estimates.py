"""The paired test, the reference and the built-in live method, against exact answers."""

import numpy as np
import pytest
from scipy import stats

from quakelife.comparison import Benchmark
from quakelife.comparison.importance import importance
from quakelife.comparison.reference import noise, stratified_exceedance
from quakelife.comparison.scores import paired

rng = np.random.default_rng(1)
SA = rng.lognormal(0, 0.9, 20_000)
DAMAGE = 0.04 * SA * rng.lognormal(0, 0.3, SA.size)
SHAPE = 0.1, 50, [0.2, 0.4, 0.7, 1], SA, DAMAGE
SUMS, PEAKS = Benchmark.from_increments(*SHAPE), Benchmark.from_peaks(*SHAPE)


def truth(benchmark):
    return benchmark.trial(1, np.random.default_rng(0)).answer


def estimate(benchmark, budget, seed):
    rng = np.random.default_rng(seed)
    return importance(benchmark.problem(benchmark.trial(1, rng), 1, rng, budget))


def test_the_paired_test_is_students():
    first, second = np.array([[0.11, 0.2, 0.13, 0.3, 0.17], [0.15, 0.27, 0.14, 0.38, 0.22]])
    ours, theirs = paired("a", "b", second - first, 0.01), stats.ttest_rel(second, first)
    assert ours.p_value == pytest.approx(theirs.pvalue)
    assert (ours.low, ours.high) == pytest.approx(tuple(theirs.confidence_interval()))
    assert ours.differ
    assert not paired("a", "b", second - first, 0.06).differ  # within the reference's noise
    assert paired("a", "b", np.zeros(3), 0).p_value == 1


def test_the_interval_of_a_difference_holds_the_truth():
    """Distances are skewed: these are half-normal, of means 0.8 and 1.6."""
    near, far = np.abs(np.random.default_rng(1).normal(size=(2, 2000, 5)))
    found = [paired("a", "b", gaps, 0) for gaps in 2 * far - near]
    assert 0.92 < np.mean([p.low < np.sqrt(2 / np.pi) < p.high for p in found]) < 0.97


@pytest.mark.slow
def test_the_reference_is_unbiased_and_knows_its_noise():
    rng, exact = np.random.default_rng(1), truth(SUMS)
    given = SUMS.catalogue, SUMS.solver, 5, SUMS.thresholds, 30, rng
    batches = np.array([stratified_exceedance(*given) for _ in range(400)])
    assert (np.abs(batches.mean(axis=0) - exact) < 3.5 * stats.sem(batches)).all()
    references = batches.reshape(40, 10, -1)
    gaps, stated = np.abs(references.mean(axis=1) / exact - 1), list(map(noise, references))
    assert np.mean([n.mean for n in stated]) == pytest.approx(gaps.mean(), rel=0.2)
    assert np.mean([n.max for n in stated]) == pytest.approx(gaps.max(axis=1).mean(), rel=0.2)


@pytest.mark.parametrize("benchmark", [SUMS, PEAKS], ids=["sums", "peaks"])
@pytest.mark.slow
def test_importance_is_close_with_a_thousand_analyses(benchmark):
    errors = np.array([estimate(benchmark, 1000, seed) for seed in range(4)]) / truth(benchmark) - 1
    assert np.abs(errors).mean() < 0.06


def test_importance_adds_equal_shocks_up_even_on_a_tiny_budget():
    equal = Benchmark.from_increments(0.02, 50, [0.25, 0.5, 0.75, 1], 1, 0.25)
    assert estimate(equal, 200, 1) == pytest.approx(stats.poisson.sf(range(4), 1), rel=0.01)


@pytest.mark.slow
def test_importance_corrects_a_control_that_is_wrong(monkeypatch):
    monkeypatch.setattr("quakelife.comparison.importance.POWERS", (1.5,))
    monkeypatch.setattr("quakelife.comparison.importance.LIVES", 0.95)
    corrected = estimate(SUMS, 10_000, 1) / truth(SUMS) - 1
    monkeypatch.setattr("quakelife.comparison.importance.DOUBT", 1e6)
    control = estimate(SUMS, 1000, 1) / truth(SUMS) - 1
    assert np.abs(control).mean() > 0.3
    assert np.abs(corrected).mean() < 0.1
