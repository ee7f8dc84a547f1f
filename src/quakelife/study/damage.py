"""From IDA curves and a hazard curve to the damage that one earthquake does."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import scipy  # which loads `special` on first use; most workers need none of it
from numpy.typing import ArrayLike

from quakelife.common.arrays import FloatArray, non_negative, positive
from quakelife.common.counts import whole
from quakelife.common.errors import InputError
from quakelife.study.ida import IdaCurves

LEAST_DISPERSION = 1e-9  # keeps a level at which all records agree from dividing by zero
NO_DAMAGE = "the hazard never reaches an intensity that yields the oscillator"


@dataclass(frozen=True, eq=False)
class DamageGivenIntensity:
    """At each IDA level, a `share` of records does damage, and that damage is lognormal.

    The lognormal has the records' `mean` and variance. Fitting logarithms instead would let one
    record that barely yields inflate the `dispersion`, and with it the upper tail.
    """

    ida: IdaCurves
    share: FloatArray
    mean: FloatArray
    dispersion: FloatArray

    @classmethod
    def fit(cls, ida: IdaCurves) -> "DamageGivenIntensity":
        damage = ida.damage
        count = (damage > 0).sum(axis=0)
        mean = np.where(count > 0, damage.sum(axis=0) / np.maximum(count, 1), 1.0)
        squares = np.square(damage / mean - 1).sum(axis=0, where=damage > 0)
        dispersion = np.sqrt(np.log1p(squares / np.maximum(count - 1, 1)))
        return cls(ida, count / len(damage), mean, np.maximum(dispersion, LEAST_DISPERSION))

    def exceedance(self, damage: FloatArray) -> FloatArray:
        """P[increment > damage], of shape levels x damage."""
        dispersion = self.dispersion[:, None]
        with np.errstate(divide="ignore"):  # at zero damage
            margin = np.log(self.mean[:, None] / damage) / dispersion - dispersion / 2
        return np.asarray(self.share[:, None] * scipy.special.ndtr(margin))

    def raw_moments(self) -> FloatArray:
        """P[increment > 0], E[increment] and E[increment^2], of shape levels x 3."""
        second = self.mean**2 * np.exp(self.dispersion**2)
        return np.column_stack([self.share, self.share * self.mean, self.share * second])

    def draw(self, intensity: ArrayLike, rng: np.random.Generator) -> FloatArray:
        """A random increment for each intensity (m/s2), interpolating between the levels."""
        at = non_negative("intensity", intensity)
        share, mean, dispersion = (
            np.interp(at, self.ida.intensities, values)
            for values in (self.share, self.mean, self.dispersion)
        )
        damaging = (at > self.ida.edges[0]) & (rng.random(at.shape) < share)
        return np.where(damaging, mean * rng.lognormal(-(dispersion**2) / 2, dispersion), 0.0)


@dataclass(frozen=True, eq=False)
class DamageDistribution:
    """The damage that one event adds, for events that occur `rate` times a year.

    `exceedance` is P[increment > damage] for `damage` from 0 to 1, as `lifetime.Tabulated` takes
    it. `mean` and `variance` are given that there is damage, and include the tail beyond 1.
    """

    rate: float
    damage: FloatArray
    exceedance: FloatArray
    mean: float
    variance: float

    @classmethod
    def from_raw_moments(
        cls, rate: float, damage: FloatArray, exceedance: FloatArray, first: float, second: float
    ) -> "DamageDistribution":
        if not (damaging := float(exceedance[0])) > 0:
            raise InputError(NO_DAMAGE)
        mean = float(first) / damaging
        tidy = np.minimum.accumulate(np.clip(exceedance, 0.0, 1.0))  # of round-off
        return cls(rate, damage, tidy, mean, max(float(second) / damaging - mean**2, 0.0))

    @property
    def p_undamaging(self) -> float:
        return 1 - float(self.exceedance[0])

    @property
    def p_collapse(self) -> float:
        """The probability that one event uses up the whole capacity."""
        return float(self.exceedance[-1])

    @property
    def damaging_rate(self) -> float:
        """1/yr."""
        return self.rate * float(self.exceedance[0])

    @property
    def mean_per_event(self) -> float:
        """The mean over all events, damaging or not."""
        return self.mean * float(self.exceedance[0])

    @property
    def annual_loss(self) -> float:
        """The mean damage a year."""
        return self.rate * self.mean_per_event


def event_damage(
    ida: IdaCurves,
    hazard: Callable[[FloatArray], ArrayLike],
    rate: float | None = None,
    cells: int = 512,
) -> DamageDistribution:
    """Integrate damage given intensity over a hazard curve (Eq. 3.2 of Iervolino et al. 2012).

    `rate` is that of all earthquakes, 1/yr. It only sets the share that does no damage, and no
    lifetime depends on it; by default only those that can yield the oscillator are counted.
    """
    exceeded = non_negative("hazard", hazard(ida.edges))
    if exceeded.shape != ida.edges.shape or (np.diff(exceeded) > 1e-12 * exceeded[0]).any():
        raise InputError("hazard must give one rate for each intensity, and must not rise")
    if exceeded[0] == 0:
        raise InputError(NO_DAMAGE)
    rate = float(exceeded[0] if rate is None else positive("rate", rate))
    if rate < exceeded[0] * (1 - 1e-12):
        raise InputError(
            f"rate is {rate:g} a year, but the hazard curve exceeds the yield intensity "
            f"{exceeded[0]:g} times a year"
        )
    given, weights = DamageGivenIntensity.fit(ida), level_weights(exceeded / rate)
    damage = damage_grid(cells)
    _, first, second = weights @ given.raw_moments()
    exceedance = weights @ given.exceedance(damage)
    return DamageDistribution.from_raw_moments(rate, damage, exceedance, first, second)


def level_weights(exceedance: FloatArray) -> FloatArray:
    """The probability of each IDA level, from that of exceeding each edge (last axis)."""
    return -np.diff(exceedance[..., :-1], append=0.0)


def damage_grid(cells: int) -> FloatArray:
    """Zero, then the upper ends of equal cells centred on 0, h, 2h, ..., the last ending at 1."""
    ends = np.arange(whole("cells", cells, 2)) + 0.5
    return np.concatenate([[0.0], ends / ends[-1]])
