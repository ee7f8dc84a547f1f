"""Candidate earthquakes from a hazard. An event is a mainshock with its aftershocks, if any.

Strong events are drawn far more often than they occur, and have the lower a rate each.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import scipy  # which loads `special` on first use; most workers need none of it

from quakelife.common.arrays import FloatArray, IntArray
from quakelife.common.favoured import favoured
from quakelife.hazard import ArealSource, HazardCurve, ModifiedOmori, predict
from quakelife.hazard.models import GroundMotionModel
from quakelife.motion import StochasticModel
from quakelife.study.mainshocks import Mainshocks

DRAWN, MOST_EVENTS, MOST_SHOCKS = 400_000, 100_000, 1_500_000
RAREST = 1e-12  # a year

# From magnitudes, epicentral distances (km) and standard normal variables to intensities.
Shaking = Callable[[FloatArray, FloatArray, FloatArray], FloatArray]


@dataclass(frozen=True, eq=False)
class Earthquakes:
    """Shocks in the order of their `event`, mainshock first, each with its event's yearly `rate`.

    `residual` is the standard normal variable of a shock's shaking. What is unknown is NaN.
    """

    event: IntArray
    rate: FloatArray
    intensity: FloatArray
    magnitude: FloatArray
    distance: FloatArray
    residual: FloatArray
    day: FloatArray

    def __getitem__(self, shocks: np.ndarray) -> "Earthquakes":
        chosen = Earthquakes(*(column[shocks] for column in vars(self).values()))
        return replace(chosen, event=np.cumsum(np.diff(chosen.event, prepend=-1) > 0) - 1)

    @property
    def first(self) -> IntArray:
        return np.flatnonzero(np.diff(self.event, prepend=-1))

    def strongest(self, harmless: float, fewest: float, most: float) -> tuple["Earthquakes", float]:
        """The shocks above a cut-off, with their mainshocks, and that cut-off.

        It is `harmless` if from `fewest` to `most` events a year exceed that, and 0 if all the
        events are kept. What is kept is again a Poisson process.
        """
        first = self.first
        peak, rate = np.maximum.reduceat(self.intensity, first), self.rate[first]
        wanted = np.clip(rate[peak > harmless].sum(), fewest, most)
        order = np.argsort(-peak)
        last = np.searchsorted(rate[order].cumsum()[:-1], wanted)
        kept = self.intensity >= peak[order[last]]
        kept[first[order[: last + 1]]] = True
        return self[kept], float(peak[order[last]]) * (last + 1 < first.size)


def earthquakes_from_curve(
    curve: HazardCurve, most: float, rng: np.random.Generator, table: Mainshocks | None = None
) -> Earthquakes:
    """Even in log rate, with aftershocks if there is a `table` of their mainshocks.

    It covers the strongest `most` events a year, and those weaker whose aftershocks may be so.
    """
    top = min(curve.rates[0], most * (100 if table else 2))
    edges = np.geomspace(top, min(RAREST, top / 1e3), MOST_EVENTS + 1)
    rarity = -np.log(edges[1:] * edges[:-1]) / 2
    intensity = np.exp(np.interp(rarity, -np.log(curve.rates), np.log(curve.intensities)))
    unknown, rate = np.full(MOST_EVENTS, np.nan), -np.diff(edges[:-1], append=0.0)
    main = Earthquakes(np.arange(MOST_EVENTS), rate, intensity, unknown, unknown, unknown, 0 * rate)
    if table is None:
        return main
    rows, factor = table.draw(intensity, rng)
    main = replace(main, magnitude=table.magnitude[rows], distance=table.distance[rows])
    main, kept = _thinned(main, table.aftershocks, rng)
    place, shaking = np.outer(main.distance, [1, 0]), _predicted_shaking(table.model)
    return _clusters(main, place, table.aftershocks, shaking, factor[kept], rng)


def earthquakes_from_source(
    source: ArealSource, rng: np.random.Generator, shaking: Shaking | None = None
) -> Earthquakes:
    """Large magnitudes, near epicentres and high residuals are all favoured."""
    shaking = shaking or _predicted_shaking(source.ground_motion)
    law, sides = source.recurrence, np.array([source.length, source.width])
    rarest = 10 ** (-law.b * (law.m_max - law.m_min) - 0.5), 1e-6, *(3 / (sides + 10))
    (size, scatter, *away), weights = zip(*(favoured(DRAWN, r, rng) for r in rarest), strict=True)
    # Round a circle from the zone's nearest point, so that an even draw stays even.
    nearest = np.clip(source.site / sides, -0.5, 0.5)
    offset = rng.choice([-0.5, 0.5], (DRAWN, 2)) * np.transpose(away)
    place = ((nearest + offset + 0.5) % 1 - 0.5) * sides - source.site
    epsilon = np.maximum(-scipy.special.ndtri(scatter), -8)
    details = law.quantile(1 - size), np.hypot(*place.T), epsilon
    rate = np.prod(weights, axis=0)
    main = Earthquakes(np.arange(DRAWN), rate, shaking(*details), *details, 0 * rate)
    main, kept = _thinned(main, source.aftershocks, rng)
    main = replace(main, rate=main.rate * law.rate / main.rate.sum())
    if source.aftershocks is None:
        return main
    return _clusters(main, place[kept], source.aftershocks, shaking, np.ones(kept.size), rng)


def _thinned(
    main: Earthquakes, law: ModifiedOmori | None, rng: np.random.Generator
) -> tuple[Earthquakes, IntArray]:
    """As many for each tenfold in rarity, within the memory that their aftershocks will take."""
    order, rarity = np.argsort(-main.intensity), np.empty(main.rate.size)
    rarity[order] = main.rate[order].cumsum()
    shocks = 1 + (law.expected_count(main.magnitude) if law else 0)
    worth = main.rate / rarity
    scale = min(MOST_EVENTS / worth.sum(), MOST_SHOCKS / (worth * shocks).sum())
    chance = np.minimum(scale * worth, 1)
    kept = np.flatnonzero(rng.random(chance.size) < chance)
    return replace(main, rate=main.rate / chance)[kept], kept


def _clusters(
    main: Earthquakes,
    place: FloatArray,
    law: ModifiedOmori,
    shaking: Shaking,
    factor: FloatArray,
    rng: np.random.Generator,
) -> Earthquakes:
    """Add aftershocks, uniform in a square about each mainshock's `place` from the site."""
    of = np.repeat(main.event, rng.poisson(law.expected_count(main.magnitude)))
    offset = np.sqrt(law.area(main.magnitude))[of, None] * rng.uniform(-0.5, 0.5, (of.size, 2))
    size = law.magnitude_quantile(main.magnitude[of], rng.random(of.size))
    details = size, np.hypot(*(place[of] + offset).T), rng.standard_normal(of.size)
    day = law.day_quantile(rng.random(of.size))
    after = of, main.rate[of], factor[of] * shaking(*details), *details, day
    columns: list[Any] = [np.append(a, b) for a, b in zip(vars(main).values(), after, strict=True)]
    both = Earthquakes(*columns)
    return both[np.argsort(both.event, kind="stable")]


def _predicted_shaking(model: GroundMotionModel) -> Shaking:
    def shaking(m: FloatArray, r: FloatArray, residual: FloatArray) -> FloatArray:
        median, sigma = predict(model, m, r)
        return median * np.exp(sigma * residual)

    return shaking


def simulated_shaking(
    source: ArealSource, model: StochasticModel, scatter: float, period: float
) -> Shaking:
    """Not Sa but the spectrum's level at `period`, which ranks shocks without simulating them."""
    from scipy.ndimage import map_coordinates

    def level(m: float, r: float) -> float:
        amplitude = float(model.fourier_amplitude(1 / period, m, r))
        return float(np.log(amplitude / np.sqrt(model.duration(m, r) + period) + 1e-100))

    smallest = min(law.m_min for law in (source.recurrence, source.aftershocks) if law)
    sizes, logs = np.linspace(smallest, source.recurrence.m_max, 15), np.arange(25) / 3
    table = [[level(m, r) for r in np.expm1(logs)] for m in sizes]

    def shaking(m: FloatArray, r: FloatArray, residual: FloatArray) -> FloatArray:
        cells = [(m - smallest) / (sizes[1] - smallest), 3 * np.log1p(r)]
        found = map_coordinates(table, cells, order=1, mode="nearest")
        return np.asarray(np.exp(found + scatter * residual))

    return shaking
