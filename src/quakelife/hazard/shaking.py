"""Intensity at a site in a mainshock, and in any one of its aftershocks. Distances are in km."""

import numpy as np
import scipy  # which loads `special` on first use; most workers need none of it
from numpy.polynomial.legendre import leggauss
from numpy.typing import ArrayLike

from quakelife.common.arrays import FloatArray, finite, non_negative, positive
from quakelife.common.counts import whole
from quakelife.common.shapes import broadcastable, single
from quakelife.hazard.models import GroundMotionModel, predict
from quakelife.hazard.models import joyner_boore as joyner_boore
from quakelife.hazard.omori import ModifiedOmori

MAGNITUDE_POINTS = 8  # Gauss points; the integrand is smooth in magnitude
NEAR_FIELD = 5.0  # km; shaking varies about evenly with log(distance + this)


def mainshock_exceedance(
    model: GroundMotionModel,
    intensity: ArrayLike,
    magnitude: ArrayLike,
    distance: ArrayLike,
    depth: ArrayLike | None = None,
) -> FloatArray:
    """P[IM > intensity] at an epicentral distance and a depth. The arguments broadcast."""
    given = {} if depth is None else {"depth": depth}
    broadcastable(intensity=intensity, magnitude=magnitude, distance=distance, **given)
    median, sigma = predict(model, magnitude, distance, depth)
    margin = np.log(median) - np.log(positive("intensity", intensity))
    return np.asarray(scipy.special.ndtr(margin / sigma))


def aftershock_exceedance(
    model: GroundMotionModel,
    aftershocks: ModifiedOmori,
    intensities: ArrayLike,
    magnitude: float,
    distances: ArrayLike,
    nodes: int = 48,
    depth: float | None = None,
) -> FloatArray:
    """P[IM > intensity] in one aftershock, of shape distances x intensities.

    This is the integral in Eq. 7 of Iervolino et al. (2015); times `aftershocks.daily_rate` it
    is the aftershock hazard. `magnitude` and the epicentral `distances` are the mainshock's.
    Aftershocks are uniform in a square around it, at its `depth` and with a side facing the site;
    `nodes` sets the number of lattice points along a side, and half the number of distances.
    """
    single(magnitude=magnitude, depth=depth)
    levels, centres = positive("intensities", intensities), non_negative("distances", distances)
    if not centres.size:
        return np.empty(centres.shape + levels.shape)
    nodes = whole("nodes", nodes, 2)
    offsets = lattice(float(np.sqrt(aftershocks.area(magnitude))), nodes)
    to_site = np.hypot(centres.reshape(-1, 1, 1) + offsets[:, None], offsets)
    grid, shares = gather(to_site.reshape(centres.size, -1), 2 * nodes)
    sizes, weights = _aftershock_magnitudes(aftershocks, magnitude)
    each = mainshock_exceedance(model, levels.ravel(), sizes[:, None, None], grid[:, None], depth)
    exceedance = np.minimum(shares @ np.tensordot(weights, each, 1), 1.0)
    return exceedance.reshape(centres.shape + levels.shape)


def lattice(side: float, points: int) -> FloatArray:
    """The centres of equal cells along a side that is centred on zero."""
    return side * ((np.arange(points, dtype=np.float64) + 0.5) / points - 0.5)


def gather(distances: FloatArray, nodes: int) -> tuple[FloatArray, FloatArray]:
    """A few distances, and weights on them that stand for each row of equally likely ones.

    Each distance is split between its two neighbouring nodes, which is second-order accurate.
    """
    rows, count = distances.shape
    scaled = np.log1p(distances / NEAR_FIELD)
    knots = np.linspace(scaled.min(), scaled.max() + 1e-9, nodes)
    position = (scaled - knots[0]) / (knots[-1] - knots[0]) * (nodes - 1)
    lower = position.astype(np.int64)
    upper_share = (position - lower).ravel()
    cell = (lower + nodes * np.arange(rows)[:, None]).ravel()
    weights = np.bincount(cell, 1 - upper_share, rows * nodes)
    weights += np.bincount(cell + 1, upper_share, rows * nodes)
    return NEAR_FIELD * np.expm1(knots), weights.reshape(rows, nodes) / count


def _aftershock_magnitudes(law: ModifiedOmori, mainshock: float) -> tuple[FloatArray, FloatArray]:
    points, weights = leggauss(MAGNITUDE_POINTS)
    span = max(float(finite("magnitude", mainshock)) - law.m_min, 0.0)
    above_minimum = span * (points + 1) / 2
    density = weights * 10 ** (-law.b * above_minimum)
    return law.m_min + above_minimum, density / density.sum()
