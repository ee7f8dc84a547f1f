"""Aftershock occurrence: the modified Omori law, in Utsu's area."""

from dataclasses import dataclass

import numpy as np
import scipy  # which loads `special` on first use; most workers need none of it
from numpy.typing import ArrayLike

from quakelife.common.arrays import FloatArray, finite, non_negative, positive, probability
from quakelife.common.shapes import broadcastable, single


@dataclass(frozen=True)
class ModifiedOmori:
    """A non-homogeneous Poisson process of aftershocks that lasts `days` after a mainshock.

    Magnitudes follow Gutenberg-Richter (`a`, `b`) from `m_min` up to the mainshock's. The rate
    decays as (t + c)^-p, with t and `c` in days. Equation numbers are those of Iervolino,
    Giorgio & Polidoro (2015).
    """

    a: float
    b: float
    c: float
    p: float
    m_min: float
    days: float

    def __post_init__(self) -> None:
        single(**vars(self))
        for name in ("a", "m_min"):
            finite(name, getattr(self, name))
        for name in ("b", "c", "p", "days"):
            positive(name, getattr(self, name))

    def daily_rate(self, mainshock: ArrayLike, day: ArrayLike) -> FloatArray:
        """Aftershocks a day, `day` days after a mainshock of that magnitude (Eq. 5)."""
        broadcastable(mainshock=mainshock, day=day)
        day = non_negative("day", day)
        return np.where(
            day <= self.days, self._productivity(mainshock) / (day + self.c) ** self.p, 0.0
        )

    def expected_count(self, mainshock: ArrayLike) -> FloatArray:
        """The mean number of aftershocks in the sequence (Eq. 6)."""
        return self._productivity(mainshock) * (self._clock(self.days) - self._clock(0.0))

    def day_quantile(self, u: ArrayLike) -> FloatArray:
        """The day by which a share `u` of the aftershocks has occurred."""
        start, end = self._clock(0.0), self._clock(self.days)
        clock = start + probability("u", u) * (end - start)
        day = scipy.special.inv_boxcox(clock, 1 - self.p) - self.c
        return np.asarray(np.clip(day, 0.0, self.days))

    def magnitude_quantile(self, mainshock: ArrayLike, u: ArrayLike) -> FloatArray:
        """The magnitude below which lies a share `u` of a mainshock's aftershocks."""
        share_below_mainshock = 1 - 10 ** (-self.b * self._span(mainshock))
        above_minimum = -np.log10(1 - probability("u", u) * share_below_mainshock) / self.b
        return np.asarray(self.m_min + above_minimum)

    @staticmethod
    def area(mainshock: ArrayLike) -> FloatArray:
        """The area of the aftershock zone, km2 (Eq. 30, after Utsu 1970)."""
        return np.asarray(10 ** (finite("mainshock", mainshock) - 4.1))

    def _span(self, mainshock: ArrayLike) -> FloatArray:
        return np.maximum(finite("mainshock", mainshock) - self.m_min, 0.0)

    def _productivity(self, mainshock: ArrayLike) -> FloatArray:
        return np.asarray(10**self.a * (10 ** (self.b * self._span(mainshock)) - 1))

    def _clock(self, day: float) -> float:
        """The integral of (t + c)^-p. As a Box-Cox transform it stays exact through p = 1."""
        return float(scipy.special.boxcox(day + self.c, 1 - self.p))
