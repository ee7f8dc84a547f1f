"""The oscillator by Newmark's average-acceleration rule, many scale factors at a time."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from quakelife.common.arrays import FloatArray
from quakelife.common.jit import kernel
from quakelife.common.lanes import Lanes, load, store, total, where
from quakelife.common.lanes.vector import WIDTH
from quakelife.motion.record import Record
from quakelife.structures.oscillator.description import Oscillator, accumulate_distinct
from quakelife.structures.response import Response

ROWS = 4  # of lanes, advanced together
_ROW = np.dtype([("lanes", np.float64, WIDTH)])
_inlined = kernel(no_cpython_wrapper=True, forceinline=True)


def shake(oscillator: Oscillator, sequences: Sequence[Sequence[Record]]) -> Response:
    return accumulate_distinct(oscillator, sequences, peak_ductility)


def history(oscillator: Oscillator, acceleration: FloatArray, dt: float) -> FloatArray:
    """Displacement at each step, m."""
    substeps = oscillator.substeps(dt)
    trace = np.zeros((acceleration.size - 1) * substeps + 1)
    _run(oscillator, acceleration, dt, np.ones(1), trace[1:])
    return trace * oscillator.yield_displacement


def peak_ductility(oscillator: Oscillator, record: Record, scales: FloatArray) -> FloatArray:
    return _run(oscillator, oscillator.loading(record)[0], record.dt, scales, None)


def _run(
    oscillator: Oscillator,
    ground: FloatArray,
    dt: float,
    scales: FloatArray,
    trace: FloatArray | None,
) -> FloatArray:
    substeps = oscillator.substeps(dt)
    angle = oscillator.circular_frequency * dt / substeps
    gains = np.zeros(-(-scales.size // (ROWS * WIDTH)) * ROWS * WIDTH)
    gains[: scales.size] = -scales / oscillator.yield_acceleration
    samples = np.array(ground, dtype=np.float64)  # a read-only array would compile anew
    rows = gains.view(_ROW)
    _march(samples, substeps, rows, scales.size, angle, float(oscillator.damping), trace)
    return gains[: scales.size]


class _State(NamedTuple):
    """Of eight analyses. A momentum is 4 u' / angle."""

    gain: Lanes
    displacement: Lanes
    force: Lanes
    momentum: Lanes
    peak: Lanes


@_inlined
def _at_rest(row: Any) -> _State:
    zero = load(0.0)
    return _State(load(row["lanes"]), zero, zero, zero, zero)


@_inlined
def _step(now: _State, push: float, inertia: float, flexibility: float, share: float) -> _State:
    """Newmark's rule turns a step into `stiffness * du + f_new = demand`.

    The left side is monotonic and piecewise linear in du, so clipping the elastic trial force
    solves it exactly, with no iteration or branch.
    """
    # One product a sum, so that every row fuses them alike and no result depends on its batch.
    demand = now.gain * push + now.momentum - now.force
    force = now.force + (demand - now.force) * share
    force = where(force > 1.0, 1.0, force)
    force = where(force < -1.0, -1.0, force)
    excess = demand - force
    displacement = now.displacement + excess * flexibility
    peak = where(abs(displacement) > now.peak, abs(displacement), now.peak)
    momentum = excess * (2 * inertia * flexibility) - now.momentum
    return _State(now.gain, displacement, force, momentum, peak)


@kernel()
def _march(
    ground: FloatArray,
    substeps: int,
    rows: NDArray[np.void],
    count: int,
    angle: float,
    damping: float,
    trace: FloatArray | None,
) -> None:
    """Replace the first `count` gains by the peak of u'' + 2 damping u' + f = gain * ground.

    Steps are `angle` radians long. Displacement u and spring force f are in units of their yield
    values. A `trace` takes the sum of the first row's u after each step.
    """
    inertia = 4 / angle**2
    stiffness = inertia + 4 * damping / angle
    rule = inertia, 1 / stiffness, 1 / (stiffness + 1)
    for first in range(0, rows.size, ROWS):
        # Each step waits for the last, so several rows keep the processor busy, all in registers.
        a, b = _at_rest(rows[first]), _at_rest(rows[first + 1])
        c, d = _at_rest(rows[first + 2]), _at_rest(rows[first + 3])
        for sample in range(ground.size - 1):
            rise = (ground[sample + 1] - ground[sample]) / substeps
            for substep in range(substeps):
                push = 2 * ground[sample] + (2 * substep + 1) * rise  # at the start plus the end
                a = _step(a, push, *rule)
                if count > (first + 1) * WIDTH:
                    b, c, d = _step(b, push, *rule), _step(c, push, *rule), _step(d, push, *rule)
                if trace is not None:  # compiled away where it is None
                    trace[sample * substeps + substep] = total(a.displacement)
        for row, state in enumerate((a, b, c, d)):
            store(rows[first + row]["lanes"], state.peak)
