"""A number type for kernels that holds `WIDTH` doubles and works on all of them at once.

A loop that LLVM vectorises by itself must do the same work in every lane, and keeps its state
in memory. With explicit vectors a kernel can skip what no lane needs and stop when all are done.
LLVM splits them to fit the processor's registers, so they run anywhere.

Arithmetic and comparisons mix `Lanes` with plain numbers. Comparisons give a `Mask`, which
takes `&`, `|`, `^` and `~`.
"""

import operator
from collections.abc import Callable
from typing import Any, TypeAlias

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic, lower_builtin, models, register_model, type_callable

WIDTH = 8

Lanes: TypeAlias = Any
Mask: TypeAlias = Any

_DOUBLES = ir.VectorType(ir.DoubleType(), WIDTH)
_BITS = ir.VectorType(ir.IntType(1), WIDTH)
_INDEX = ir.IntType(32)
_FLAGS = ("contract", "nsz")


class _LanesType(types.Type):
    pass


class _MaskType(types.Type):
    pass


_LANES = _LanesType("Lanes")
_MASK = _MaskType("Mask")
register_model(_LanesType)(lambda manager, kind: models.PrimitiveModel(manager, kind, _DOUBLES))
register_model(_MaskType)(lambda manager, kind: models.PrimitiveModel(manager, kind, _BITS))


def _widened(context: Any, builder: Any, signature: Any, values: Any) -> list[Any]:
    """The arguments, with each plain number repeated in every lane."""
    vectors = []
    for kind, value in zip(signature.args, values, strict=True):
        if isinstance(kind, types.Number):
            number = context.cast(builder, value, kind, types.float64)
            first = builder.insert_element(_DOUBLES(None), number, _INDEX(0))
            value = builder.shuffle_vector(first, first, ir.VectorType(_INDEX, WIDTH)(None))
        vectors.append(value)
    return vectors


def _lowering(build: Callable[..., Any]) -> Callable[..., Any]:
    return lambda context, builder, *call: build(builder, *_widened(context, builder, *call))


def _binary(operations: list[Any], own: Any, returns: Any, build: Callable[..., Any]) -> None:
    pairs = [(type(own), type(own))]
    if own == _LANES:
        pairs += [(_LanesType, types.Number), (types.Number, _LanesType)]

    def typer(left: Any, right: Any) -> Any:
        known = any(isinstance(left, one) and isinstance(right, other) for one, other in pairs)
        return returns if known else None

    for operation in operations:
        type_callable(operation)(lambda _context: typer)
        for pair in pairs:
            lower_builtin(operation, *pair)(_lowering(build))


def _unary(operation: Any, own: Any, build: Callable[..., Any]) -> None:
    type_callable(operation)(lambda _context: lambda value: own if value == own else None)
    lower_builtin(operation, type(own))(_lowering(build))


def _arithmetic(instruction: str) -> Callable[..., Any]:
    return lambda builder, *operands: getattr(builder, instruction)(*operands, flags=_FLAGS)


def _comparison(symbol: str) -> Callable[..., Any]:
    return lambda builder, left, right: builder.fcmp_ordered(symbol, left, right)


def _llvm_function(name: str) -> Callable[..., Any]:
    def build(builder: Any, value: Any) -> Any:
        kind = ir.FunctionType(_DOUBLES, [_DOUBLES])
        function = cgutils.get_or_insert_function(builder.module, kind, f"llvm.{name}.v{WIDTH}f64")
        return builder.call(function, [value])

    return build


def _extreme(symbol: str) -> Callable[..., Any]:
    return lambda builder, a, b: builder.select(builder.fcmp_ordered(symbol, a, b), a, b)


def _any_set(builder: Any, mask: Any) -> Any:
    bits = ir.IntType(WIDTH)
    return builder.icmp_unsigned("!=", builder.bitcast(mask, bits), bits(0))


_binary([operator.add, operator.iadd], _LANES, _LANES, _arithmetic("fadd"))
_binary([operator.sub, operator.isub], _LANES, _LANES, _arithmetic("fsub"))
_binary([operator.mul, operator.imul], _LANES, _LANES, _arithmetic("fmul"))
_binary([operator.truediv, operator.itruediv], _LANES, _LANES, _arithmetic("fdiv"))
_binary([operator.lt], _LANES, _MASK, _comparison("<"))
_binary([operator.le], _LANES, _MASK, _comparison("<="))
_binary([operator.gt], _LANES, _MASK, _comparison(">"))
_binary([operator.ge], _LANES, _MASK, _comparison(">="))
_binary([operator.and_, operator.iand], _MASK, _MASK, ir.IRBuilder.and_)
_binary([operator.or_, operator.ior], _MASK, _MASK, ir.IRBuilder.or_)
_binary([operator.xor], _MASK, _MASK, ir.IRBuilder.xor)
_unary(operator.neg, _LANES, _arithmetic("fneg"))
_unary(abs, _LANES, _llvm_function("fabs"))
_unary(operator.invert, _MASK, lambda builder, mask: builder.xor(mask, _BITS([1] * WIDTH)))


@intrinsic
def spread(_typing_context: Any, number: Any) -> Any:
    """`number` in every lane."""
    return _LANES(number), _lowering(lambda _builder, value: value)


@intrinsic
def lane_numbers(_typing_context: Any) -> Any:
    """0, 1, 2 and so on."""
    return _LANES(), _lowering(lambda _builder: _DOUBLES([float(n) for n in range(WIDTH)]))


@intrinsic
def sqrt(_typing_context: Any, value: Any) -> Any:
    return _LANES(value), _lowering(_llvm_function("sqrt"))


@intrinsic
def larger(_typing_context: Any, first: Any, second: Any) -> Any:
    """The larger in each lane, or `second` where either is NaN."""
    return _LANES(first, second), _lowering(_extreme(">"))


@intrinsic
def smaller(_typing_context: Any, first: Any, second: Any) -> Any:
    """The smaller in each lane, or `second` where either is NaN."""
    return _LANES(first, second), _lowering(_extreme("<"))


@intrinsic
def where(_typing_context: Any, mask: Any, chosen: Any, otherwise: Any) -> Any:
    return _LANES(mask, chosen, otherwise), _lowering(ir.IRBuilder.select)


@intrinsic
def anywhere(_typing_context: Any, mask: Any) -> Any:
    return types.boolean(mask), _lowering(_any_set)


@intrinsic
def lane(_typing_context: Any, _values: Any, _index: Any) -> Any:
    """One lane's number."""

    def generate(_context: Any, builder: Any, _signature: Any, values: Any) -> Any:
        return builder.extract_element(*values)

    return types.float64(_LANES, types.intp), generate


@intrinsic
def total(_typing_context: Any, _values: Any) -> Any:
    """The sum of the lanes, added in pairs."""

    def generate(_context: Any, builder: Any, _signature: Any, values: Any) -> Any:
        vector, width = values[0], WIDTH
        while width > 1:
            width //= 2
            halves = (
                ir.VectorType(_INDEX, width)(list(range(start, start + width)))
                for start in (0, width)
            )
            vector = builder.fadd(
                *(builder.shuffle_vector(vector, vector, each) for each in halves)
            )
        return builder.extract_element(vector, _INDEX(0))

    return types.float64(_LANES), generate


def _pointers(context: Any, builder: Any, signature: Any, values: Any) -> list[Any]:
    array, start, stride = values[:3]
    first = builder.gep(
        context.make_array(signature.args[0])(context, builder, array).data, [start]
    )
    return [builder.gep(first, [builder.mul(stride, stride.type(n))]) for n in range(WIDTH)]


@intrinsic
def load(_typing_context: Any, array: Any, _start: Any, _stride: Any) -> Any:
    """`WIDTH` evenly spaced numbers of a contiguous array of doubles, which must reach that far."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        lanes = _DOUBLES(None)
        for index, pointer in enumerate(_pointers(context, builder, signature, values)):
            lanes = builder.insert_element(lanes, builder.load(pointer), _INDEX(index))
        return lanes

    return _LANES(array, types.intp, types.intp), generate


@intrinsic
def store(_typing_context: Any, array: Any, _start: Any, _stride: Any, _values: Any) -> Any:
    """The inverse of `load`."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        for index, pointer in enumerate(_pointers(context, builder, signature, values)):
            builder.store(builder.extract_element(values[3], _INDEX(index)), pointer)
        return context.get_dummy_value()

    return types.none(array, types.intp, types.intp, _LANES), generate
