import pickle
import tracemalloc
from types import SimpleNamespace

import numpy as np
import pytest
from scipy.stats import kstest

from quakelife import InputError
from quakelife.common.parts import tallied
from quakelife.hazard import GutenbergRichter
from quakelife.motion import (
    AtkinsonSilva2000,
    Crust,
    SimulatedMotions,
    SingleCorner,
    Site,
    StochasticModel,
    spectral_acceleration,
)
from quakelife.motion.stochastic import records_at

LAW = GutenbergRichter(0.1, 1, 5.5, 8)


def test_the_two_corner_spectrum_equals_the_formula_in_cgs_units():
    f, m, r = 1.25, 6.5, 15
    fa, fb, eps = 10 ** (2.181 - 0.496 * m), 10 ** (2.41 - 0.408 * m), 10 ** (0.605 - 0.255 * m)
    path = np.hypot(r, 10 ** (-0.05 + 0.15 * m))
    level = 1e-20 * 0.55 * 2 * 0.7071 / (4 * np.pi * 2.8 * 3.5**3) * 10 ** (1.5 * (m + 10.7))
    shape = (1 - eps) / (1 + (f / fa) ** 2) + eps / (1 + (f / fb) ** 2)
    loss = np.exp(-np.pi * f * (path / (180 * f**0.45 * 3.5) + 0.03))
    centimetres = level * (2 * np.pi * f) ** 2 * shape / path * loss * 1.96
    model = StochasticModel(site=Site.generic(520))
    assert model.fourier_amplitude(f, m, r) == pytest.approx(centimetres / 100, rel=1e-4)
    assert model.duration(m, r) == pytest.approx(0.5 / fa + 0.05 * path)


def test_the_single_corner_is_at_the_frequency_of_the_cgs_formula():
    source = SingleCorner(stress_drop=1e7)
    corner = 4.9e6 * 3.5 * (100 / 10 ** (1.5 * (6 + 10.7))) ** (1 / 3)
    assert source.shape(np.array([0, corner]), 6, 3500) == pytest.approx([1, 0.5])
    assert source.duration(6, 3500) == pytest.approx(1 / corner)


def test_spreading_slows_beyond_the_crossover():
    spreading = [Crust().filter(np.zeros(1), km)[0] for km in (20, 40, 160)]
    assert spreading == pytest.approx([1 / 20e3, 1 / 40e3, 1 / 80e3])


@pytest.mark.parametrize("source", [AtkinsonSilva2000(), SingleCorner()])
def test_the_mean_fourier_spectrum_is_the_target(source):
    model = StochasticModel(source, site=Site.generic(310))
    records = SimulatedMotions(model, np.full(400, 6.0), np.full(400, 20.0), seed=1)
    spectra = np.abs(np.fft.rfft([record.acceleration for record in records])) * model.dt
    f = np.fft.rfftfreq(records[0].acceleration.size, model.dt)[1:-1]
    ratio = np.sqrt(np.mean(spectra**2, axis=0))[1:-1] / model.fourier_amplitude(f, 6, 20)
    # Each ordinate's standard error is 1 / (2 sqrt 400).
    assert np.abs(ratio - 1).max() < 5 * 0.025
    assert np.mean(ratio**2) == pytest.approx(1, abs=0.005)


def test_shaking_lasts_as_long_as_the_model_says_and_ends_at_rest():
    model = StochasticModel()
    motions = SimulatedMotions(model, np.full(100, 6.5), np.full(100, 20.0), seed=1)
    samples = np.array([record.acceleration for record in motions])
    energy = np.cumsum(np.mean(samples**2, axis=0))
    start, end = np.searchsorted(energy / energy[-1], [0.05, 0.95]) * model.dt
    # The window holds 90 % of its energy in 0.474 of its length.
    assert end - start == pytest.approx(0.474 * 2 * model.duration(6.5, 20), rel=0.03)
    assert np.abs(samples[:, [0, -1]]).max() < 0.005 * np.abs(samples).max()
    assert np.abs(samples.sum(axis=1)).max() < 1e-9


def test_scatter_is_a_lognormal_factor():
    def peaks(scatter):
        pool = SimulatedMotions.on_disc(StochasticModel(scatter=scatter), LAW, 25, 400, seed=1)
        return np.log([record.pga for record in pool])

    assert kstest((peaks(0.5) - peaks(0)) / 0.5, "norm").pvalue > 0.001


def test_events_cover_the_disc_evenly():
    pool = SimulatedMotions.on_disc(StochasticModel(), LAW, 25, 5000, seed=1)
    assert kstest((pool.distances_km / 25) ** 2, "uniform").pvalue > 0.001
    assert kstest(pool.magnitudes, LAW.cdf).pvalue > 0.001


def test_a_record_does_not_depend_on_the_pool_or_the_process():
    small, large = (SimulatedMotions.on_disc(StochasticModel(), LAW, 25, n, 1) for n in (3, 9))
    copy = pickle.loads(pickle.dumps(large))
    assert np.array_equal(small[-1].acceleration, copy[1:3][1].acceleration)
    assert len(list(small)) == 3


@pytest.mark.parametrize(
    ("build", "cause"),
    [
        (lambda: Site.generic(400), "vs30"),
        (lambda: Site(frequencies=(2, 1), amplification=(1, 1)), "rise"),
        (lambda: Site(frequencies=(1, 2)), "each frequency"),
        (lambda: Crust(q0=0), "q0"),
        (lambda: SingleCorner(-1), "stress_drop"),
        (lambda: StochasticModel(depth_km=0).duration(6, 0), "both be zero"),
        (lambda: StochasticModel().duration(65, 10), "magnitude"),
        (lambda: SimulatedMotions(StochasticModel(), [6, 7], [10], 1), "equal length"),
    ],
)
def test_bad_input_names_its_cause(build, cause):
    with pytest.raises(InputError, match=cause):
        build()


POOL = SimulatedMotions.on_disc(
    StochasticModel(site=Site.generic(520), scatter=0.5), LAW, 25, 60, 1
)


@pytest.mark.parametrize("samples", [1, 3000, 2**15])
@pytest.mark.parametrize("period", [0, 0.69])
def test_screening_gives_each_records_own_sa_whatever_the_batches(monkeypatch, samples, period):
    monkeypatch.setattr("quakelife.motion.stochastic.BATCH_SAMPLES", samples)
    alone = np.array([spectral_acceleration(record, period) for record in POOL])
    for index in (slice(None), slice(5, 40, 3), [7, -1, 7], 3, [], alone > 1):
        assert POOL.intensities(period, index) == pytest.approx(alone[index], rel=1e-14, abs=0)


def test_records_made_together_are_those_made_alone():
    picked = [7, 0, 59, 7, 31]
    for index, record in zip(picked, records_at(POOL, picked), strict=True):
        assert (record.name, record.dt) == (POOL[index].name, POOL[index].dt)
        assert record.acceleration == pytest.approx(POOL[index].acceleration, abs=1e-13)
    assert records_at(POOL, []) == []


def test_screening_uses_a_supplied_function_and_counts_its_calls():
    users = SimpleNamespace(function=lambda part: lambda a, dt, period, damping: a.size * damping)
    with tallied(users) as calls:
        found = POOL.intensities(1.0, slice(4))
    assert found.tolist() == [0.05 * record.acceleration.size for record in POOL[:4]]
    assert calls == {"spectral_acceleration": 4}


def test_screening_follows_a_model_that_simulates_in_its_own_way():
    class Doubled(StochasticModel):
        def fourier_amplitude(self, *event):
            return 2 * super().fourier_amplitude(*event)

    plain, doubled = (SimulatedMotions(m(), [6, 7], [5, 9], 1) for m in (StochasticModel, Doubled))
    assert doubled.intensities(0.5) == pytest.approx(2 * plain.intensities(0.5))
    assert doubled[:][1].pga == pytest.approx(2 * plain[1].pga)


def test_screening_keeps_no_records():
    pool = SimulatedMotions(StochasticModel(), np.full(600, 7.0), np.full(600, 20.0), seed=1)
    pool.intensities(0.5, 0)
    tracemalloc.start()
    pool.intensities(0.5)
    _, most = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert most < 0.15 * len(pool) * pool[0].acceleration.nbytes


@pytest.mark.parametrize(
    ("arguments", "cause"), [((-1,), "period"), (([1, 2],), "period"), ((1, [60]), "60 records")]
)
def test_bad_screening_input_names_its_cause(arguments, cause):
    with pytest.raises(InputError, match=cause):
        POOL.intensities(*arguments)
