"""The parts that a user may supply, and what each must return."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from quakelife.common.arrays import FloatArray
from quakelife.structures.joined import refined

LEAST_SAMPLES = 8  # in a history; fewer are a summary, such as the peaks


@dataclass(frozen=True)
class Part:
    """`shape` is that of the result for given arguments, with None for a history's length.

    A band that was set for our discretisation grows by `allowance` for another correct one.
    Unless it is asked for, a step that calls the part over `most_calls` times is left out.
    """

    arguments: str
    shape: Callable[[Sequence[Any]], tuple[int | None, ...]]
    allowance: float
    most_calls: int
    seconds: float = 30.0
    limits: tuple[float, float] = (0.0, np.inf)
    may_stop: bool = False  # the history may end in NaN, from a step that did not converge
    prepare: Callable[..., Sequence[Any]] = lambda *arguments: arguments

    @property
    def is_history(self) -> bool:
        return self.limits[0] < 0

    def fault(self, values: FloatArray, arguments: Sequence[Any]) -> str:
        """What is wrong with a result, to follow "returned"; nothing for a usable one."""
        wanted = self.shape(arguments)
        if len(wanted) != values.ndim or any(
            got < LEAST_SAMPLES if size is None else got != size
            for size, got in zip(wanted, values.shape, strict=True)
        ):
            shape = str(wanted).replace("None", "samples") if wanted else "one number"
            return f"the wrong shape: {values.shape} where {shape} is needed"
        sound = np.isfinite(values)
        if self.may_stop:  # up to a first NaN, beyond which nothing may follow
            going = np.asarray(sound.all(axis=0))
            stopped = going[: len(going) // 20 + 2].all() and (going[1:] <= going[:-1]).all()
            sound |= stopped and not np.isinf(values).any()
        if not sound.all():
            kind = "NaN" if np.isnan(values).any() else "infinity"
            return f"{kind} for {np.sum(~sound)} of {values.size} values"
        low, high = self.limits
        if (outside := (values < low - 1e-12) | (values > high + 1e-12)).any():
            return f"{values[outside][0]:g}, which is not from {low:g} to {high:g}"
        return ""


def _as_for_an_oscillator(
    acceleration: FloatArray, dt: float, period: float, damping: float
) -> Sequence[Any]:
    """Finely sampled and ending in still ground, so that no peak falls between or after samples."""
    step, still = max(period / 100, dt / 50), np.zeros(math.ceil(period / dt) + 1)
    return *refined(np.r_[acceleration, still], dt, step), period, damping


_HISTORY, _SIGNED = "structure, acceleration, dt", (-np.inf, np.inf)
PARTS = {
    "oscillator": Part(_HISTORY, lambda _: (None,), 0.01, 3000, limits=_SIGNED),
    "pier": Part(_HISTORY, lambda _: (2, None), 0.02, 200, 120, _SIGNED, may_stop=True),
    "frame": Part(
        _HISTORY, lambda a: (len(a[0].storey_heights), None), 0.02, 200, 120, _SIGNED, may_stop=True
    ),
    "spectral_acceleration": Part(
        "acceleration, dt, period, damping", lambda _: (), 0.01, 1000, prepare=_as_for_an_oscillator
    ),
    "failure_probability": Part(
        "rate, shape, scale, years", lambda _: (), 0.005, 1000, limits=(0.0, 1.0)
    ),
    "equivalent_constant_rate": Part(
        "hazard, ages, medians, dispersions, years, discount", lambda _: (), 0.005, 1000
    ),
    "hazard_curve": Part("source, intensities", lambda a: np.shape(a[1]), 0.02, 200, 120),
}
