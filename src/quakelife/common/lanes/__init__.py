"""Eight numbers that compiled code handles as one: the pier's sections, or eight oscillators.

Compilers will not vectorise material laws by themselves, because of their branches and calls to
`pow`, so the laws are written on lanes. Arithmetic, comparisons and `abs` work as in NumPy, between
lanes, numbers and a struct's fields, as long as one operand is lanes.

Each function's Python body is its definition in NumPy, and runs when compilation is switched off.
"""

import operator
from collections.abc import Callable
from typing import Any, TypeAlias

import numpy as np
from llvmlite import ir
from numba import types

from quakelife.common.lanes.vector import (
    BITS,
    DOUBLES,
    INTEGERS,
    LANES,
    MASK,
    WIDTH,
    Vector,
    call_llvm,
    define,
    define_store,
)

Lanes: TypeAlias = Any
Mask: TypeAlias = Any


def load(source: Any) -> Lanes:
    """The lanes of a struct's field, or one number in every lane."""
    return source + np.zeros(WIDTH)


def store(field: Any, value: Lanes) -> None:
    """Overwrite a struct's field."""
    field[:] = value


def where(mask: Mask, yes: Lanes, no: Lanes) -> Lanes:
    """Choose lane by lane."""
    return np.where(mask, yes, no)


def any_lane(mask: Mask) -> bool:
    return bool(mask.any())


def total(value: Lanes) -> float:
    """The sum over the lanes."""
    return float(value.sum())


def binary_exponent(value: Lanes) -> Lanes:
    """floor(log2(value)), for a positive value."""
    return np.frexp(value)[1] - 1.0


def power_of_two(exponent: Lanes) -> Lanes:
    """2 ** exponent, for a whole exponent between -1022 and 1023."""
    return np.exp2(exponent)


def nearest_whole(value: Lanes) -> Lanes:
    return np.rint(value)


def _splat(kind: Any, number: float) -> Any:
    return kind([number] * WIDTH)


def _emit_total(builder: Any, value: Any) -> Any:
    # Halving in a fixed order gives the same sum on every processor.
    for step in (4, 2, 1):
        order = ir.VectorType(ir.IntType(32), WIDTH)([lane ^ step for lane in range(WIDTH)])
        value = builder.fadd(value, builder.shuffle_vector(value, value, order))
    return builder.extract_element(value, ir.IntType(32)(0))


# Adding 2**52 to a small whole number moves it into the low bits of the double.
def _emit_exponent(builder: Any, value: Any) -> Any:
    biased = builder.lshr(builder.bitcast(value, INTEGERS), _splat(INTEGERS, 52))
    shifted = builder.or_(biased, builder.bitcast(_splat(DOUBLES, 2.0**52), INTEGERS))
    return builder.fsub(builder.bitcast(shifted, DOUBLES), _splat(DOUBLES, 2.0**52 + 1023))


def _emit_power(builder: Any, exponent: Any) -> Any:
    biased = builder.bitcast(builder.fadd(exponent, _splat(DOUBLES, 2.0**52 + 1023)), INTEGERS)
    return builder.bitcast(builder.shl(biased, _splat(INTEGERS, 52)), DOUBLES)


def _arithmetic(name: str) -> Callable[..., Any]:
    return lambda builder, a, b: getattr(builder, name)(a, b, flags=("contract",))


def _comparison(symbol: str) -> Callable[..., Any]:
    return lambda builder, a, b: builder.fcmp_ordered(symbol, a, b)


_OPERANDS = (Vector, types.NestedArray, types.Number)
_ONE = (Vector,)
_PAIRS = [(a, b) for a in _OPERANDS for b in _OPERANDS if Vector in (a, b)]
for _name, _instruction in {"add": "fadd", "sub": "fsub", "mul": "fmul", "truediv": "fdiv"}.items():
    define(getattr(operator, _name), LANES, _arithmetic(_instruction), *_PAIRS)
    define(getattr(operator, f"i{_name}"), LANES, _arithmetic(_instruction), *_PAIRS)
for _name, _symbol in {"lt": "<", "le": "<=", "gt": ">", "ge": ">="}.items():
    define(getattr(operator, _name), MASK, _comparison(_symbol), *_PAIRS)
define(operator.and_, MASK, lambda builder, a, b: builder.and_(a, b), _ONE * 2)
define(operator.or_, MASK, lambda builder, a, b: builder.or_(a, b), _ONE * 2)
define(operator.invert, MASK, lambda builder, a: builder.xor(a, _splat(BITS, 1)), _ONE)
define(operator.neg, LANES, lambda builder, a: builder.fneg(a), _ONE)
define(abs, LANES, lambda builder, a: call_llvm(builder, "fabs.v8f64", DOUBLES, a), _ONE)
define(nearest_whole, LANES, lambda builder, a: call_llvm(builder, "rint.v8f64", DOUBLES, a), _ONE)
define(load, LANES, lambda _, a: a, (types.NestedArray,), (types.Number,))
define(total, types.float64, _emit_total, _ONE)
define(binary_exponent, LANES, _emit_exponent, _ONE)
define(power_of_two, LANES, _emit_power, _ONE)
define(
    any_lane,
    types.boolean,
    lambda builder, mask: call_llvm(builder, "vector.reduce.or.v8i1", ir.IntType(1), mask),
    _ONE,
)
define(
    where,
    LANES,
    lambda builder, mask, yes, no: builder.select(mask, yes, no),
    *[(Vector, yes, no) for yes in _OPERANDS for no in _OPERANDS],
)
define_store(store)
