"""Sums of independent increments on an even grid of damage that ends at the threshold.

Mass that has passed the threshold is carried as a number of its own, and convolutions are direct.
So only positive terms are ever added, and a probability of 1e-12 is as accurate as one of 0.1.
An FFT, or one minus Panjer's distribution function, would bury it under round-off.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from quakelife.common.arrays import FloatArray
from quakelife.common.errors import InputError

NEGLIGIBLE = 1e-100
_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(4)


@dataclass(frozen=True, eq=False)
class Lattice:
    """`mass[j]` lies at j steps of damage; `failed` lies beyond the last of them."""

    mass: FloatArray
    failed: float

    def __add__(self, other: "Lattice") -> "Lattice":
        """The distribution of the sum."""
        (start, a), (other_start, b) = _support(self.mass), _support(other.mass)
        total = np.zeros(2 * self.mass.size)
        total[start + other_start :][: a.size + b.size - 1] = np.convolve(a, b)
        kept, spilt = total.reshape(2, -1)
        return Lattice(kept, self.failed + self.mass.sum() * other.failed + spilt.sum())

    def tails(self) -> FloatArray:
        """P[X <= j] and P[X > j] at each step j, as two rows."""
        beyond = np.append(self.mass[1:], self.failed)
        return np.array([np.cumsum(self.mass), np.cumsum(beyond[::-1])[::-1]])


def discretise(sf: Callable[[FloatArray], FloatArray], threshold: float, cells: int) -> Lattice:
    """Share each increment between its two neighbouring grid points, keeping its mean.

    P[X > j] is then the average of `sf` over cell j. The threshold is the middle of the last
    cell, which makes sums second-order accurate and a single increment exact.
    """
    step = threshold / (cells + 0.5)
    # Densities are often unbounded at zero, so the first cell is cut into halving panels.
    halvings = 40
    edges = step * np.concatenate([[0], 0.5 ** np.arange(halvings, 0, -1), np.arange(1, cells + 1)])
    half = np.diff(edges) / 2
    points = edges[:-1, None] + half[:, None] * (_NODES + 1)
    values = sf(np.concatenate([[0.0], points.ravel(), [threshold]]))
    if np.any(np.diff(values) > 1e-9):
        raise InputError("the probability of exceedance must not rise with damage")
    areas = half * (values[1:-1].reshape(points.shape) @ _WEIGHTS)
    averages = np.append(areas[: halvings + 1].sum(), areas[halvings + 1 :]) / step
    exceedance = np.concatenate([[1.0], averages, values[-1:]])
    return Lattice(np.maximum(-np.diff(exceedance), 0.0), float(values[-1]))


def sum_table(one: Lattice, count: int) -> FloatArray:
    """P[standing] and P[failed], as two rows, after 0, 1, ... `count` increments or more.

    The table stops early once failure is certain; its last column then stands for all later ones.
    Every count is a multiple of a stride plus a remainder, so about 2 sqrt(count) convolutions do.
    """
    stride = int(np.sqrt(min(count, 1024))) + 1
    powers = [Lattice(np.eye(1, one.mass.size)[0], 0.0)]
    for _ in range(stride):
        powers.append(powers[-1] + one)
    remainders = np.stack([power.tails()[:, ::-1] for power in powers[:-1]], axis=1)
    total, blocks = powers[0], []
    for _ in range(0, count + 1, stride):
        blocks.append(remainders @ total.mass + [[0.0], [total.failed]])
        if not total.mass.any():
            break
        total += powers[-1]
    table = np.hstack(blocks)
    return np.asarray(table / table.sum(axis=0))


def _support(mass: FloatArray) -> tuple[int, FloatArray]:
    """The stretch that matters, and where it starts. Subnormal products would be very slow."""
    kept = (mass > NEGLIGIBLE).nonzero()[0]
    return (int(kept[0]), mass[kept[0] : kept[-1] + 1]) if kept.size else (0, np.zeros(1))
