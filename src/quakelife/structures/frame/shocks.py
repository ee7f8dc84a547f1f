"""What the frame's two back ends share: the ground's steps, and the demands of a sequence."""

import math
from collections.abc import Iterable

import numpy as np

from quakelife.common.arrays import FloatArray
from quakelife.motion.record import Record
from quakelife.structures.frame.description import Frame
from quakelife.structures.joined import refined
from quakelife.structures.response import Outcome, Response

FREE_PERIODS = 3  # of still ground after each record, in which a late peak can arrive


def padded(frame: Frame, record: Record) -> FloatArray:
    """The record's samples, rising from zero and ending in still ground."""
    samples = np.zeros(
        1 + record.acceleration.size + math.ceil(FREE_PERIODS * frame.period / record.dt)
    )
    samples[1 : 1 + record.acceleration.size] = record.acceleration
    return samples


def cuts(frame: Frame, dt: float) -> int:
    """The number of equal steps in an interval of a record."""
    # The allowance keeps 0.035 / 0.005 = 7.000000000000001 at seven steps.
    return max(math.ceil(dt / frame.time_step - 1e-9), 1)


def ground_steps(frame: Frame, record: Record) -> Record:
    """A shock at the integration step."""
    return Record(*refined(padded(frame, record), record.dt, frame.time_step))


def completed(sways: FloatArray, size: int, converged: bool) -> FloatArray:
    """Sways (steps, floors) as a history of `size` samples: held after a collapse, else NaN."""
    rest = np.tile(sways[-1] * (1 if converged else np.nan), (size - len(sways), 1))
    return np.vstack([sways, rest]).T


def response(frame: Frame, shocks: int, sequences: Iterable[Iterable[FloatArray]]) -> Response:
    """Accumulate each shock's peak `sway_measures`, which are NaN if it did not converge.

    A sequence gives them for one shock or several at a time, and is not advanced past a
    collapse or a failure to converge.
    """
    peaks = np.array([_running_peaks(frame, shocks, sequence) for sequence in sequences])
    top = peaks[..., 0]
    outcome = np.select(
        [np.isinf(top), np.isnan(top)], [Outcome.COLLAPSED, Outcome.UNCONVERGED], Outcome.STANDING
    )
    demands = {
        "top_displacement": top,
        "roof_drift": top / frame.height,
        "storey_drift": peaks[..., 1],
    }
    return Response(demands, outcome.astype(np.int8))


def _running_peaks(frame: Frame, shocks: int, sequence: Iterable[FloatArray]) -> FloatArray:
    """Roof displacement and the largest storey drift so far (Lopez-Caballero Eq. 8)."""
    peaks, done = np.empty((shocks, 2)), 0
    for measures in map(np.atleast_2d, sequence):
        new = peaks[done : done + len(measures)]
        new[:, 0], new[:, 1] = measures[:, 0], measures[:, 1:].max(axis=1)
        if not (standing := new[:, 1] < frame.collapse_drift).all():
            first = done + standing.argmin()
            peaks[first:] = np.nan if np.isnan(peaks[first, 1]) else np.inf
            break
        done += len(measures)
    return np.maximum.accumulate(peaks)
