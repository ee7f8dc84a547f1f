"""The stochastic point-source method of Boore (2003)."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from math import ceil, exp, hypot, log, pi, sqrt
from typing import TypeGuard, overload

import numpy as np
from numpy.typing import ArrayLike

from quakelife.common.arrays import FloatArray, IntArray, checked, finite, non_negative, positive
from quakelife.common.counts import whole
from quakelife.common.errors import InputError
from quakelife.common.seeds import stream
from quakelife.common.shapes import single
from quakelife.hazard.recurrence import GutenbergRichter
from quakelife.motion.propagation import Crust, Site
from quakelife.motion.record import Record
from quakelife.motion.sources import AtkinsonSilva2000, Source, seismic_moment
from quakelife.motion.spectra import peak_finder

# Average radiation pattern x free surface x the share of one horizontal component.
RADIATION = 0.55 * 2 / sqrt(2)
WINDOW_PEAK = 0.2  # as a share of its length
WINDOW_END = 0.05  # as a share of its peak
BATCH_SAMPLES = 2**15  # records of one length are transformed together, up to this many samples


@dataclass(frozen=True)
class StochasticModel:
    """Windowed white noise, shaped to a seismological spectrum. Distances are in km.

    The source lies `depth_km` below the surface. None takes the equivalent depth of Atkinson and
    Silva (2000), which grows with magnitude; with 0, pass hypocentral distances. `scatter` is
    the log standard deviation of a random factor on each record, of median 1.
    """

    source: Source = field(default_factory=AtkinsonSilva2000)
    crust: Crust = field(default_factory=Crust)
    site: Site = field(default_factory=Site)
    depth_km: float | None = None
    scatter: float = 0.0
    dt: float = 0.01

    def __post_init__(self) -> None:
        non_negative("depth_km", self.depth_km or 0)
        non_negative("scatter", self.scatter)
        positive("dt", self.dt)

    def fourier_amplitude(
        self, frequency: ArrayLike, magnitude: float, distance_km: float
    ) -> FloatArray:
        """The target spectrum of acceleration, m/s, at `frequency` in Hz."""
        f = non_negative("frequency", frequency)
        return self._below_site(f, magnitude, distance_km) * self.site.filter(f)

    def duration(self, magnitude: float, distance_km: float) -> float:
        """Source plus path duration, s. The window is twice as long."""
        path = self.crust.seconds_per_km * self._path_km(magnitude, distance_km)
        return self.source.duration(magnitude, self.crust.shear_velocity) + path

    def simulate(self, magnitude: float, distance_km: float, rng: np.random.Generator) -> Record:
        """One record. Without scatter, its mean squared spectrum is the target's square."""
        pad, shaking, size = self._layout(magnitude, distance_km)
        noise = np.zeros(size)
        factor = self._draw(noise[pad : pad + shaking], rng)
        target = self.fourier_amplitude(np.fft.rfftfreq(size, self.dt), magnitude, distance_km)
        return self._record(self._shaped(noise, factor * target), magnitude, distance_km)

    def _record(self, acceleration: FloatArray, magnitude: float, distance_km: float) -> Record:
        return Record(acceleration, self.dt, f"M {magnitude:.2f} at {distance_km:.1f} km")

    def _layout(self, magnitude: float, distance_km: float) -> tuple[int, int, int]:
        """The samples before the window, within it, and in the whole record."""
        shaking = max(ceil(2 * self.duration(magnitude, distance_km) / self.dt), 8)
        # Shaping spreads the noise both ways in time, dying out as exp(-2 pi corner t).
        corner = self.source.corner_frequency(magnitude, self.crust.shear_velocity)
        pad = ceil(0.5 / corner / self.dt)
        return pad, shaking, 32 * ceil((shaking + 2 * pad) / 32)  # a quick length to transform

    def _draw(self, noise: FloatArray, rng: np.random.Generator) -> float:
        """Fill `noise` under the window, and return the record's random factor."""
        factor = exp(self.scatter * rng.standard_normal())
        np.multiply(_window(noise.size), rng.standard_normal(noise.size), out=noise)
        return factor

    def _shaped(self, noise: FloatArray, target: FloatArray) -> FloatArray:
        """Each row of noise, with its spectrum scaled to a mean square of 1 and then `target`."""
        spectrum = np.fft.rfft(noise)
        spectrum *= target / (self.dt * np.sqrt(np.square(noise).sum(axis=-1, keepdims=True)))
        return np.fft.irfft(spectrum)

    def _below_site(self, f: FloatArray, magnitude: float, distance_km: float) -> FloatArray:
        path = self.crust.filter(f, self._path_km(magnitude, distance_km))
        velocity = self.crust.shear_velocity
        level = RADIATION * seismic_moment(magnitude) / (4 * pi * self.crust.density * velocity**3)
        return level * (2 * pi) ** 2 * f * f * self.source.shape(f, magnitude, velocity) * path

    def _path_km(self, magnitude: float, distance_km: float) -> float:
        floats = isinstance(magnitude, float) and isinstance(distance_km, float)
        if not (floats and 0 <= magnitude <= 10 and 0 <= distance_km < np.inf):  # checks are slow
            single(magnitude=magnitude, distance_km=distance_km)
            _magnitudes(magnitude)
            non_negative("distance_km", distance_km)
        depth = 10 ** (0.15 * magnitude - 0.05) if self.depth_km is None else self.depth_km
        if not (path := hypot(distance_km, depth)):
            raise InputError("distance_km and depth_km cannot both be zero")
        return path


def _magnitudes(value: ArrayLike) -> FloatArray:
    return checked("magnitude", value, "between 0 and 10", lambda m: (m >= 0) & (m <= 10))


@lru_cache(maxsize=1024)
def _window(size: int) -> FloatArray:
    """The exponential window, x^b exp(-c x), with a peak of 1."""
    power = -WINDOW_PEAK * log(WINDOW_END) / (1 + WINDOW_PEAK * (log(WINDOW_PEAK) - 1))
    x = np.arange(size) / (WINDOW_PEAK * (size - 1))
    return np.asarray((x * np.exp(1 - x)) ** power)


@lru_cache(maxsize=256)
def _site_spectrum(site: Site, size: int, dt: float) -> tuple[FloatArray, FloatArray]:
    """The frequencies of a record, and the site's filter at them."""
    frequency = np.asarray(np.fft.rfftfreq(size, dt), dtype=np.float64)
    return frequency, site.filter(frequency)


@dataclass(frozen=True, eq=False)
class SimulatedMotions(Sequence[Record]):
    """One record an event, made when asked for. Record i depends only on its event, i and seed."""

    model: StochasticModel
    magnitudes: FloatArray
    distances_km: FloatArray
    seed: int

    def __post_init__(self) -> None:
        object.__setattr__(self, "magnitudes", _magnitudes(self.magnitudes))
        object.__setattr__(self, "distances_km", non_negative("distances_km", self.distances_km))
        if self.magnitudes.ndim != 1 or self.magnitudes.shape != self.distances_km.shape:
            raise InputError("magnitudes and distances_km must be two rows of equal length")

    @classmethod
    def on_disc(
        cls,
        model: StochasticModel,
        recurrence: GutenbergRichter,
        radius_km: float,
        count: int,
        seed: int,
    ) -> "SimulatedMotions":
        """Events spread evenly over a disc around the site. A larger `count` only adds events."""
        size, place = stream(seed, "events").random((whole("count", count, 1), 2)).T
        distances = positive("radius_km", radius_km) * np.sqrt(place)
        return cls(model, recurrence.quantile(size), distances, seed)

    def __len__(self) -> int:
        return len(self.magnitudes)

    @overload
    def __getitem__(self, index: int) -> Record: ...
    @overload
    def __getitem__(self, index: slice) -> list[Record]: ...
    def __getitem__(self, index: int | slice) -> Record | list[Record]:
        if isinstance(index, slice):
            return records_at(self, range(len(self))[index])
        i = range(len(self))[index]
        return self.model.simulate(*self._event(i), stream(self.seed, "motion", i))

    def intensities(
        self, period: float, index: ArrayLike | slice = slice(None), damping: float = 0.05
    ) -> FloatArray:
        """Each record's `spectral_acceleration` at `period` (s), m/s2; period 0 gives the PGA.

        `index` picks records as it would items of an array, so workers can share a pool out.
        Records are made in batches and not kept. Batching does not change a value.
        """
        single(period=period)
        period = float(non_negative("period", period))
        try:
            chosen = np.arange(len(self))[index]  # type: ignore[index]
        except IndexError as error:
            raise InputError(f"index must pick among {len(self)} records: {error}") from None
        peak = peak_finder(damping, chosen.size if period else 0)
        found = np.empty(chosen.size)
        for place, acceleration, dt in self._batched(chosen.ravel()):
            found[place] = peak(acceleration, dt, period)
        return finite("a simulated record's intensity", found).reshape(chosen.shape)

    def _batched(self, chosen: IntArray) -> Iterator[tuple[int, FloatArray, float]]:
        """(Place in `chosen`, acceleration, dt) of each record, those of one length together."""
        model = self.model
        if not _batches(self):
            records = map(self.__getitem__, chosen)
            yield from ((place, r.acceleration, r.dt) for place, r in enumerate(records))
            return
        layouts = np.fromiter((model._layout(*self._event(i)) for i in chosen), (int, 3))
        for size in np.unique(layouts[:, 2]).tolist():
            frequency, site = _site_spectrum(model.site, size, model.dt)
            alike = np.flatnonzero(layouts[:, 2] == size)
            rows = ceil(BATCH_SAMPLES / size)
            for batch in np.split(alike, range(rows, alike.size, rows)):
                noise, target = np.zeros((batch.size, size)), np.empty((batch.size, site.size))
                for row, i in enumerate(chosen[batch].tolist()):
                    pad, shaking, _ = layouts[batch[row]].tolist()
                    rng = stream(self.seed, "motion", i)
                    factor = model._draw(noise[row, pad : pad + shaking], rng)
                    target[row] = factor * (model._below_site(frequency, *self._event(i)) * site)
                for place, acceleration in zip(batch, model._shaped(noise, target), strict=True):
                    yield place, acceleration, model.dt

    def _event(self, i: int) -> tuple[float, float]:
        return float(self.magnitudes[i]), float(self.distances_km[i])


def records_at(motions: Sequence[Record] | Mapping[int, Record], at: Sequence[int]) -> list[Record]:
    """`[motions[i] for i in at]`, in batches if they are simulated."""
    if not _batches(motions):
        return [motions[i] for i in at]
    made = {place: samples for place, samples, _ in motions._batched(np.array(at, np.int64))}
    return [motions.model._record(made[place], *motions._event(i)) for place, i in enumerate(at)]


def _batches(motions: object) -> TypeGuard[SimulatedMotions]:
    """A subclass may simulate in a way of its own."""
    if type(motions) is not SimulatedMotions:
        return False
    return type(motions.model) is StochasticModel and type(motions.model.site) is Site
