"""Named fields in flat memory. Compiled code receives one struct as a bare pointer."""

from collections.abc import Mapping
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from quakelife.common.arrays import FloatArray
from quakelife.common.lanes.vector import WIDTH

#: Each value is a number, an array with a number for every lane, or more fields.
Fields: TypeAlias = Mapping[str, Any]
Struct: TypeAlias = Any
Structs: TypeAlias = NDArray[np.void]
_CACHE_LINE = 64  # bytes


def every_lane(value: float) -> FloatArray:
    return np.full(WIDTH, value)


def pack(*rows: Fields) -> Structs:
    """One struct for each row. Fields of lanes go first, so that none straddles two cache lines."""
    return aligned_copy(np.array([_values(row) for row in rows], _dtype(rows[0])))


def aligned_copy(structs: Structs) -> Structs:
    """A copy that starts on a cache line."""
    raw = np.empty(structs.nbytes + _CACHE_LINE, np.uint8)
    start = -raw.ctypes.data % _CACHE_LINE
    copy = raw[start : start + structs.nbytes]
    copy[:] = structs.view(np.uint8)
    return copy.view(structs.dtype).view(np.recarray)


def _values(fields: Fields) -> tuple[Any, ...]:
    return tuple(_values(x) if isinstance(x, Mapping) else x for x in fields.values())


def _dtype(fields: Fields) -> np.dtype[np.void]:
    formats = [
        _dtype(x) if isinstance(x, Mapping) else np.dtype((np.float64, np.shape(x)))
        for x in fields.values()
    ]
    sizes = [kind.itemsize for kind in formats]
    sizes[-1] += -sum(sizes) % _CACHE_LINE
    *offsets, size = np.cumsum([0, *sizes]).tolist()
    return np.dtype(
        {"names": list(fields), "formats": formats, "offsets": offsets, "itemsize": size}
    )
