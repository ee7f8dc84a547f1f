"""exp, log and power on lanes, to about 1e-14. The C library's take one number at a time."""

import math

from quakelife.common.lanes import (
    Lanes,
    binary_exponent,
    nearest_whole,
    power_of_two,
    where,
)
from quakelife.structures.pier.native.compile import inlined

_LN2 = math.log(2)
_SQRT2 = math.sqrt(2)
_EXP = tuple(1 / math.factorial(n) for n in range(12))
_ATANH = tuple(1 / (2 * n + 1) for n in range(12))


@inlined
def _series(x: Lanes, c: tuple[float, ...]) -> Lanes:
    """A polynomial of twelve terms by Estrin's scheme, whose products can overlap in time."""
    x2 = x * x
    x4 = x2 * x2
    low = (c[0] + c[1] * x) + (c[2] + c[3] * x) * x2
    middle = (c[4] + c[5] * x) + (c[6] + c[7] * x) * x2
    high = (c[8] + c[9] * x) + (c[10] + c[11] * x) * x2
    return low + (middle + high * x4) * x4


@inlined
def exp(x: Lanes) -> Lanes:
    """2**k exp(r) with |r| <= ln(2) / 2. Arguments below -700 are taken as -700."""
    x = where(x > -700.0, x, -700.0)
    k = nearest_whole(x * (1 / _LN2))
    return power_of_two(k) * _series(x - k * _LN2, _EXP)


@inlined
def log(x: Lanes) -> Lanes:
    """k ln(2) + 2 atanh((m - 1) / (m + 1)), with x = m 2**k. Zero is taken as 1e-300."""
    x = where(x > 1e-300, x, 1e-300)
    k = binary_exponent(x * _SQRT2)
    scale = power_of_two(k)
    t = (x - scale) / (x + scale)
    return k * _LN2 + 2.0 * t * _series(t * t, _ATANH)


@inlined
def power(x: Lanes, exponent: Lanes) -> Lanes:
    return exp(exponent * log(x))
