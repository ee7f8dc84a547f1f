"""Array types, and argument checks that name the argument."""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike, NDArray

from quakelife.common.errors import InputError

FloatArray = NDArray[np.float64]
IntArray = NDArray[np.int64]
BoolArray = NDArray[np.bool_]


def checked(
    name: str, value: ArrayLike, wanted: str, holds: Callable[[FloatArray], BoolArray]
) -> FloatArray:
    """Return `value` as floats, or raise InputError for the first that is not `wanted`."""
    try:
        array = np.asarray(value, dtype=np.float64)
    except (TypeError, ValueError):
        raise InputError(f"{name} must be {wanted}, got {value!r}") from None
    good = holds(array[()])  # a lone number is tested ten times faster outside an array
    if not (good.all() if array.ndim else good):
        raise InputError(f"{name} must be {wanted}, got {array[np.logical_not(good)].flat[0]:g}")
    return array


def finite(name: str, value: ArrayLike) -> FloatArray:
    return checked(name, value, "a finite number", np.isfinite)


def positive(name: str, value: ArrayLike) -> FloatArray:
    return checked(name, value, "a positive number", lambda x: (x > 0) & (x < np.inf))


def non_negative(name: str, value: ArrayLike) -> FloatArray:
    return checked(name, value, "zero or a positive number", lambda x: (x >= 0) & (x < np.inf))


def probability(name: str, value: ArrayLike) -> FloatArray:
    return checked(name, value, "between 0 and 1", lambda x: (x >= 0) & (x <= 1))
