"""Give Numba LLVM's vector type, and a way to define operations on it.

LLVM maps a vector to whatever the processor has: one AVX-512 register, two AVX2 registers, or four
SSE2 or NEON ones.
"""

from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import lower_builtin, models, register_model, type_callable

WIDTH = 8


class Vector(types.Type):  # type: ignore[misc]
    """Numba's name for a vector register."""


LANES, MASK = Vector("Lanes"), Vector("Mask")
DOUBLES, INTEGERS, BITS = (
    ir.VectorType(element, WIDTH) for element in (ir.DoubleType(), ir.IntType(64), ir.IntType(1))
)
register_model(Vector)(
    lambda manager, kind: models.PrimitiveModel(manager, kind, BITS if kind == MASK else DOUBLES)
)
_FIELD = types.NestedArray(types.float64, (WIDTH,))


def _address(context: Any, builder: Any, field: Any) -> Any:
    data = context.make_array(_FIELD)(context, builder, field).data
    return builder.bitcast(data, DOUBLES.as_pointer())


def _to_lanes(context: Any, builder: Any, kind: Any, value: Any) -> Any:
    """Load a struct's field, or repeat a number in every lane."""
    if kind == _FIELD:
        return builder.load(_address(context, builder, value), align=8)
    if isinstance(kind, Vector):
        return value
    number = context.cast(builder, value, kind, types.float64)
    single = builder.insert_element(DOUBLES(None), number, ir.IntType(32)(0))
    return builder.shuffle_vector(single, single, ir.VectorType(ir.IntType(32), WIDTH)(None))


def define(function: Any, result: Any, emit: Callable[..., Any], *signatures: Any) -> None:
    """Compile `function` to the instructions that `emit(builder, *vectors)` writes."""

    def typer(*kinds: Any) -> Any:
        for signature in signatures:
            if len(signature) == len(kinds) and all(map(isinstance, kinds, signature)):
                return result
        return None

    def lower(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        pairs = zip(signature.args, values, strict=True)
        return emit(builder, *(_to_lanes(context, builder, *pair) for pair in pairs))

    by_count = (lambda a: typer(a), lambda a, b: typer(a, b), lambda a, b, c: typer(a, b, c))
    type_callable(function)(lambda _: by_count[len(signatures[0]) - 1])
    for signature in signatures:
        lower_builtin(function, *signature)(lower)


def call_llvm(builder: Any, name: str, result: Any, *values: Any, **options: Any) -> Any:
    kind = ir.FunctionType(result, [value.type for value in values])
    function = cgutils.get_or_insert_function(builder.module, kind, f"llvm.{name}")
    return builder.call(function, values, **options)


def define_store(function: Any) -> None:
    """Compile `function(field, value)` to a write of all the lanes of a struct's field."""

    def lower(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        value = _to_lanes(context, builder, signature.args[1], values[1])
        builder.store(value, _address(context, builder, values[0]), align=8)
        return context.get_dummy_value()

    type_callable(function)(lambda _: lambda field, value: types.none if field == _FIELD else None)
    lower_builtin(function, types.NestedArray, types.Any)(lower)
