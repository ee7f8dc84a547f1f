"""Shock sequences on a frame, in compiled code. `stepping` has the method."""

import math
from collections.abc import Iterator, Sequence
from functools import lru_cache
from hashlib import sha256

import numpy as np

from quakelife.common.arrays import FloatArray
from quakelife.motion.record import Record
from quakelife.structures.frame.description import Frame
from quakelife.structures.frame.elastic import locked_stiffness
from quakelife.structures.frame.flow import MOVE, Flowing
from quakelife.structures.frame.shocks import completed, cuts, padded, response
from quakelife.structures.frame.stepping import (
    COAST,
    MOVED,
    PLASTIC_LOAD,
    POSITION,
    Gauges,
    System,
    march,
)
from quakelife.structures.response import Response

ROUNDS = 200  # of the active-set method in one step, before it counts as unconverged
ENDLESS = 1e30  # s: a step so long that inertia and damping play no part
KEPT_NUMBERS = 2_000_000  # in remembered linear solutions; bounds a worker's memory
_NO_PATH, _STILL = np.empty((0, 0)), np.zeros(2)


def shake(structure: Frame, sequences: Sequence[Sequence[Record]]) -> Response:
    return response(structure, len(sequences[0]), map(NativeAnalysis(structure).run, sequences))


def history(structure: Frame, acceleration: FloatArray, dt: float) -> FloatArray:
    """Floor sways (floors, steps) from the position under gravity, m."""
    record, modes = Record(acceleration, dt), structure.elastic.modes
    parts = cuts(structure, record.dt)
    path = np.zeros(((record.acceleration.size - 1) * parts + 1, len(modes)))
    analysis = NativeAnalysis(structure)
    steps, converged = analysis.follow(record.acceleration, record.dt, parts, ROUNDS, path)
    return completed(path[: steps + 1] @ modes.T, len(path), converged)


class NativeAnalysis:
    """A frame standing under gravity."""

    def __init__(self, frame: Frame) -> None:
        self.frame, elastic = frame, frame.elastic
        forces, coupling, _ = _springs(frame)
        springs, modes = coupling.shape
        self._memory = np.zeros(springs + (MOVED + 1) * modes + modes + 1)
        values, modal, measures = np.split(self._memory, [springs, -modes - 1])
        values[:], measures[:] = forces, elastic.sway_measures @ elastic.gravity_sway
        self._undamaged, self._squares = self._memory.copy(), elastic.frequencies**2
        slopes = elastic.sway_measures @ elastic.modes
        self._by_drift = np.abs(coupling @ np.linalg.inv(slopes[1:]))
        self._seen: dict[Record, FloatArray] = {}

        def gauges(values: FloatArray, slopes: FloatArray) -> Gauges:
            reach = 1 / np.linalg.norm(slopes / elastic.frequencies, axis=1)
            return Gauges(values, np.outer([-1, 1], np.ones(values.size)), slopes.T.copy(), reach)

        table = np.zeros((MOVE + 1, springs))
        self._system = System(
            self._memory[: springs + (PLASTIC_LOAD + 1) * modes],
            modal.reshape(-1, modes),
            np.arange(modes),
            gauges(values, coupling),
            gauges(measures, slopes),
            Flowing(np.arange(springs), table, np.empty((springs, springs))),
        )

    @property
    def plastic_load(self) -> FloatArray:
        """On each mode. It changes whenever a hinge yields."""
        return np.array(self._system.modal[PLASTIC_LOAD])

    def run(self, sequence: Sequence[Record]) -> Iterator[FloatArray]:
        """From the undamaged frame, each shock's peak `sway_measures` or NaN, some rows at a time.

        Hinges unload with their first stiffness, so until one yields, any frame moves about its
        state of rest as the undamaged one would. A study's weak records are thus solved once.
        """
        forces, measures = self._system.springs.values, self._system.measures.values
        linear = np.array([self._linear(record) for record in sequence])
        bounds = linear[:, : forces.size]
        extremes = linear[:, forces.size :].reshape(len(sequence), 2, -1)
        self._memory[:], shock = self._undamaged, 0
        while shock < len(sequence):
            weak = (bounds[shock:] < 1 - np.abs(forces)).all(axis=1)
            if count := weak.size if weak.all() else int(weak.argmin()):
                yield np.abs(measures + extremes[shock : shock + count]).max(axis=1)
            if (shock := shock + count) < len(sequence):
                converged = self._shock(sequence[shock], ROUNDS)
                peaks = np.abs(self._system.measures.limits).max(axis=0, keepdims=True)
                fallen = peaks[0, 1:].max() >= self.frame.collapse_drift
                yield peaks if converged and (fallen or self._settle()) else peaks * np.nan
                shock += 1

    def follow(
        self, ground: FloatArray, dt: float, parts: int, rounds: int, path: FloatArray = _NO_PATH
    ) -> tuple[int, bool]:
        """The number of steps that were taken, and whether all that were tried converged."""
        frame, system, step = self.frame, self._system, dt / parts
        system.measures.limits[:] = system.measures.values
        steps = march(
            system, *_step(frame, step), ground, parts, step, frame.collapse_drift, rounds, path
        )
        if not math.isfinite(system.modal[POSITION, 0]):  # an overflow, which no test there sees
            return 0, False
        return (steps, True) if steps >= 0 else (-1 - steps, False)

    def _shock(self, record: Record, rounds: int) -> bool:
        ground, parts = padded(self.frame, record), cuts(self.frame, record.dt)
        return self.follow(ground, record.dt, parts, rounds)[1]

    def _settle(self) -> bool:
        """Stop all motion and find equilibrium under gravity, as a long wait would."""
        modal = self._system.modal
        modal[POSITION] = modal[PLASTIC_LOAD] / self._squares
        _, converged = self.follow(_STILL, ENDLESS, 1, ROUNDS)
        modal[COAST] = 0.0
        return converged

    def _linear(self, record: Record) -> FloatArray:
        """A bound on the change of each spring's force, then the least and the greatest change of
        each sway measure. The bounds are infinite if the undamaged frame yields."""
        if record not in self._seen:
            known = _linear_solutions(self.frame)
            if (key := (sha256(record.acceleration.data).digest(), record.dt)) not in known:
                if len(known) * self._memory.size > KEPT_NUMBERS:
                    known.clear()
                known[key] = self._solve_linear(record)
            self._seen[record] = known[key]
        return self._seen[record]

    def _solve_linear(self, record: Record) -> FloatArray:
        self._memory[:] = self._undamaged
        rest, extremes = self._system.measures.values.copy(), self._system.measures.limits
        elastic = self._shock(record, 0)  # with no rounds, the first yield stops it
        if not elastic or np.abs(extremes[:, 1:]).max() >= self.frame.collapse_drift:
            return np.full(len(self._by_drift) + extremes.size, np.inf)
        changes = extremes - rest
        return np.append(self._by_drift @ np.abs(changes[:, 1:]).max(axis=0), changes)


@lru_cache(maxsize=1)
def _linear_solutions(frame: Frame) -> dict[tuple[bytes, float], FloatArray]:
    """Kept between calls, as a study arrives in many small batches that share their records."""
    return {}


@lru_cache(maxsize=1)
def _springs(frame: Frame) -> tuple[FloatArray, FloatArray, FloatArray]:
    """f0, A and B of `stepping`, for forces that are scaled to yield at -1 and 1."""
    elastic = frame.elastic
    low, high = elastic.strengths
    middle, half = (high + low) / 2, (high - low) / 2
    return (
        (elastic.gravity_forces - middle) / half,
        elastic.spring_forces @ elastic.modes / half[:, None],
        locked_stiffness(frame) / np.outer(half, half),
    )


@lru_cache(maxsize=3)
def _step(frame: Frame, dt: float) -> tuple[FloatArray, FloatArray]:
    """The `rule` of a step, and the `effect` of flow in it."""
    elastic, (_, coupling, locked) = frame.elastic, _springs(frame)
    omega, rate = elastic.frequencies, 2 / dt
    flexibility = 1 / (omega**2 + 2 * frame.damping * omega * rate + rate**2)
    move = coupling * flexibility
    effect = np.hstack([move @ coupling.T - locked, move, move, move, coupling])
    return np.array([omega**2, elastic.masses @ elastic.modes, flexibility]), effect
