import numpy as np
import pytest
from eqsig.sdof import pseudo_response_spectra
from scipy.signal import resample

from quakelife import InputError
from quakelife.motion import Record, StochasticModel, spectral_acceleration

RECORD = StochasticModel().simulate(6.0, 10, np.random.default_rng(1))


def refined(record, factor):
    samples = np.arange(record.acceleration.size)
    fine = np.arange(samples[-1] * factor + 1) / factor
    return Record(np.interp(fine, samples, record.acceleration), record.dt / factor)


@pytest.mark.parametrize("damping", [0.02, 0.05, 0.2])
def test_agrees_with_eqsig(damping):
    periods = np.geomspace(0.02, 4, 15)
    fine = refined(RECORD, 20)  # eqsig looks for peaks only at the samples
    _, _, expected = pseudo_response_spectra(fine.acceleration, fine.dt, periods, damping)
    assert spectral_acceleration(RECORD, periods, damping) == pytest.approx(expected, rel=1e-3)


@pytest.mark.parametrize("period", [0.013, 0.1, 1.0])
def test_a_sudden_load_overshoots_by_the_textbook_amount(period):
    overshoot = np.exp(-0.05 * np.pi / np.sqrt(1 - 0.05**2))
    step = Record(np.ones(500), 0.02)
    assert spectral_acceleration(step, period) == pytest.approx(1 + overshoot, rel=1e-3)


@pytest.mark.parametrize("sign", [1, -1])
def test_a_peak_after_the_end_of_the_record_is_found(sign):
    pulse = sign * np.array([0, 1.0, 0])
    padded = spectral_acceleration(Record(np.pad(pulse, (0, 500)), 0.01), [0.5, 3])
    assert spectral_acceleration(Record(pulse, 0.01), [0.5, 3]) == pytest.approx(padded, rel=1e-3)


def test_inserting_samples_changes_nothing():
    periods = [0.005, 0.01, 0.02, 0.05, 0.5]
    expected = spectral_acceleration(refined(RECORD, 8), periods)
    assert spectral_acceleration(RECORD, periods) == pytest.approx(expected, rel=1e-3)


@pytest.mark.parametrize("dt", [0.02, 0.01, 0.004])
def test_band_limited_spectra_do_not_depend_on_the_sampling_rate(dt):
    def burst(step):
        time = np.arange(0, 6, step)
        return Record(np.exp(-((time - 3) ** 2)) * np.sin(2 * np.pi * 12.5 * time + 0.8), step)

    periods = [0, 0.02, 0.08, 0.2]
    expected = spectral_acceleration(burst(2e-4), periods)
    computed = spectral_acceleration(burst(dt), periods, band_limited=True)
    assert computed == pytest.approx(expected, rel=0.01)


def test_band_limited_peaks_are_those_of_scipys_interpolation():
    noise = np.random.default_rng(1).standard_normal(101)
    fine = Record(resample(np.pad(noise, (0, 101)), 8 * 202)[:801], 0.01 / 8)
    found = spectral_acceleration(Record(noise, 0.01), [0, 0.02, 0.5], band_limited=True)
    assert found == pytest.approx(spectral_acceleration(fine, [0, 0.02, 0.5]), rel=1e-12)


def test_a_rigid_oscillator_follows_the_ground():
    assert spectral_acceleration(RECORD, [[0, 1e-5]]) == pytest.approx(
        np.full((1, 2), RECORD.pga), rel=1e-3
    )


@pytest.mark.parametrize(("period", "damping"), [(-1, 0.05), (np.nan, 0.05), (1, 5), (1, -0.1)])
def test_bad_input_is_refused(period, damping):
    with pytest.raises(InputError, match=r"period|damping"):
        spectral_acceleration(RECORD, period, damping)
