"""Damage increments of any distribution, with a mass at zero, summed numerically."""

import warnings
from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache, partial

import numpy as np
from numpy.typing import ArrayLike

from quakelife.common.arrays import FloatArray, checked, non_negative, probability
from quakelife.common.errors import InputError, ValidityWarning
from quakelife.lifetime.lattice import Lattice, discretise, sum_table

_GRIDS = (1024, 2048, 4096, 8192, 16384, 32768)
# Rounding to the grid adds up to step^2 / 4 to an increment's variance. These are the share of
# its mean square that is aimed at, and the share above which the user is warned.
_FINE, _COARSE = 1e-4, 1e-2


@dataclass(frozen=True, eq=False)
class Numerical:
    """Any increment, given by `sf(damage)` = P[increment > damage] for arrays of damage.

    One minus `sf(0)` is the mass at zero, and what `sf` never loses is outright collapse.
    `cells` fixes the grid between zero and the threshold; by default it suits the increment.
    """

    sf: Callable[[FloatArray], ArrayLike]
    cells: int | None = None

    def __post_init__(self) -> None:
        if not callable(self.sf):
            raise InputError("sf must be a function; for a SciPy distribution, pass its .sf")
        ends = probability("sf", self.sf(np.array([0.0, 1.0])))
        if ends.shape != (2,):
            raise InputError("sf must return one probability for each damage in an array")
        if ends[1] > ends[0] + 1e-9:
            raise InputError("sf must not rise with damage: it is one minus the CDF")
        if self.cells is not None:
            wanted = f"a whole number from 2 to {_GRIDS[-1]}"
            checked("cells", self.cells, wanted, lambda n: n == n.round().clip(2, _GRIDS[-1]))

    @property
    def p_damaging(self) -> float:
        return float(probability("sf(0)", self.sf(np.zeros(1))).item())

    def sum_tails(self, count: ArrayLike, threshold: ArrayLike) -> tuple[FloatArray, FloatArray]:
        """P[sum <= threshold] and P[sum > threshold] for a whole `count` of damaging events."""
        n, x = np.broadcast_arrays(
            non_negative("count", count), non_negative("threshold", threshold)
        )
        checked("count", n, "a whole number for numerical increments", lambda n: n % 1 == 0)
        tails = np.array([n == 0, n > 0], dtype=float)  # right for a threshold of zero
        for level in np.unique(x[x > 0]) if self.p_damaging else ():
            here = x == level
            # Rounding the length up lets later calls, such as a root finder's, share a table.
            table = _table(self, float(level), 4 ** int(np.log2(n[here].max() + 1) / 2 + 1))
            tails[:, here] = table[:, np.minimum(n[here], table.shape[1] - 1).astype(int)]
        return tails[0], tails[1]

    def _lattice(self, threshold: float) -> Lattice:
        damaging = self.p_damaging

        def given_damage(damage: FloatArray) -> FloatArray:
            return probability("sf", self.sf(damage)) / damaging

        for cells in _GRIDS if self.cells is None else [int(self.cells)]:
            lattice = discretise(given_damage, threshold, cells)
            mean_square = lattice.tails()[1] @ (2 * np.arange(cells + 1) + 1)
            if _FINE * mean_square >= 1 / 4 or self.cells is not None:
                return lattice
        if _COARSE * mean_square < 1 / 4:
            message = (
                f"the increments are too small for a grid of {cells} cells up to {threshold:g}, "
                "so the spread of damage is overstated; fit a Gamma or InverseGaussian instead"
            )
            warnings.warn(message, ValidityWarning, stacklevel=2)
        return lattice


@lru_cache(maxsize=64)
def _table(increment: Numerical, threshold: float, count: int) -> FloatArray:
    return sum_table(increment._lattice(threshold), count)


class Tabulated(Numerical):
    """P[increment > damage] at increasing values of `damage` from zero, linear between them.

    One minus the first probability is the mass at zero. The last is the mass beyond the table,
    which fails the structure whatever the threshold.
    """

    damage: FloatArray
    exceedance: FloatArray

    def __init__(self, damage: ArrayLike, exceedance: ArrayLike, cells: int | None = None) -> None:
        x = non_negative("damage", damage).copy()
        p = probability("exceedance", exceedance).copy()
        if x.ndim != 1 or x.size < 2 or x.shape != p.shape:
            raise InputError("damage and exceedance must be equally long rows of two or more")
        if x[0] != 0 or np.any(np.diff(x) <= 0):
            raise InputError("damage must start at zero and increase")
        if np.any(np.diff(p) > 1e-9):
            raise InputError("the probability of exceedance must not rise with damage")
        object.__setattr__(self, "damage", x)
        object.__setattr__(self, "exceedance", p)
        super().__init__(partial(np.interp, xp=x, fp=p), cells)

    def moments(self) -> tuple[float, float]:
        """Mean and variance given damage, with the mass beyond the table put at its end."""
        if self.p_damaging == 0:
            raise InputError("no event does damage, so its damage has no moments")
        x = np.append(self.damage, self.damage[-1])
        mass = -np.diff(self.exceedance, append=0.0) / self.p_damaging
        middle = (x[:-1] + x[1:]) / 2
        mean = float(mass @ middle)
        return mean, float(mass @ ((middle - mean) ** 2 + np.diff(x) ** 2 / 12))
