"""Elastic response spectra."""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from quakelife.common.arrays import FloatArray, checked, non_negative
from quakelife.common.parts import supplied
from quakelife.common.shapes import single
from quakelife.motion.record import Record

# Straight lines through 8 times the samples keep 98.7 % of a wave at the Nyquist frequency.
SINC_REFINEMENT = 8


def spectral_acceleration(
    record: Record, periods: ArrayLike, damping: float = 0.05, *, band_limited: bool = False
) -> FloatArray:
    """Pseudo-acceleration in m/s2, with the shape of `periods` (s). Period 0 gives the PGA.

    The solution is exact for ground acceleration that is linear between samples, which is what
    the structural solvers apply. Peaks between samples and after the record's end are found.
    `band_limited` joins the samples by sinc interpolation instead. That restores what straight
    lines lose of a recorded wave: 3 % at ten samples a cycle, 12 % at five.
    """
    periods = non_negative("period", periods)
    peak = peak_finder(damping, int(np.count_nonzero(periods)))
    if band_limited:
        record = _sinc_interpolated(record)
    peaks = [peak(record.acceleration, record.dt, period) for period in periods.ravel().tolist()]
    return np.array(peaks).reshape(periods.shape)


def peak_finder(damping: float, calls: int) -> Callable[[FloatArray, float, float], float]:
    """Sa from (acceleration, dt, period), by the user's function if there is one."""
    single(damping=damping)
    checked("damping", damping, "at least 0 and below 1", lambda x: (x >= 0) & (x < 1))
    peak = supplied("spectral_acceleration", calls) or _peak
    return lambda ground, dt, period: (
        peak(ground, dt, period, damping) if period else float(np.abs(ground).max())
    )


def _peak(acceleration: FloatArray, dt: float, period: float, damping: float) -> float:
    from quakelife.motion import linear_oscillator

    return linear_oscillator.peak(acceleration, dt, period, damping)


def _sinc_interpolated(record: Record) -> Record:
    """As `scipy.signal.resample` does it, which takes a second to import."""
    size = record.acceleration.size
    spectrum = np.fft.rfft(record.acceleration, 2 * size)  # zeros keep the end off the start
    spectrum[-1] /= 2  # the Nyquist wave gains a mirror image
    fine = SINC_REFINEMENT * np.fft.irfft(spectrum, SINC_REFINEMENT * 2 * size)
    return Record(fine[: SINC_REFINEMENT * (size - 1) + 1], record.dt / SINC_REFINEMENT)
