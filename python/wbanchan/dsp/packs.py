"""A number type for kernels: a pack of eight complex64 values that are added and multiplied at once.

The compiler vectorises simple loops by itself, but not an FFT's butterflies. Packs are LLVM's generic vectors, which it
maps to whatever the CPU has. In memory a pack is eight real parts and then eight imaginary parts, 64 bytes in all.
Functions take plain addresses, since slicing an array in a kernel costs more than a butterfly.
"""

import functools
import operator
from collections.abc import Callable
from typing import Any

import numpy as np
from llvmlite import ir
from numba import complex64, float32, intp, types
from numba.core import cgutils
from numba.extending import intrinsic, models, overload, register_model

LANES = 8
PACK_BYTES = 8 * LANES

_VECTOR = ir.VectorType(ir.FloatType(), LANES)
_PAIR = ir.LiteralStructType([_VECTOR, _VECTOR])
_FUSED = ("contract", "reassoc", "nsz")


class _PackType(types.Type):
    pass


_PACK = _PackType("wbanchan.pack")
_EIGHT_PACKS = types.UniTuple(_PACK, LANES)
register_model(_PackType)(lambda manager, kind: models.PrimitiveModel(manager, kind, _PAIR))


def packed(values: np.ndarray) -> np.ndarray:
    """(count, LANES) complex values as packs, on a cache-line boundary."""
    packs = empty_packs(len(values))
    packs[:, 0], packs[:, 1] = values.real, values.imag
    return packs


def empty_packs(count: int) -> np.ndarray:
    floats = np.zeros((count + 1) * 2 * LANES, np.float32)
    return floats[-floats.ctypes.data % PACK_BYTES // 4 :][: count * 2 * LANES].reshape(count, 2, LANES)


def _operation(result: Any, *arguments: Any, symbol: Any = None) -> Callable[[Callable[..., Any]], Any]:
    """Make a function that writes LLVM code callable from kernels, by its name and as the operator `symbol`."""

    def register(write: Callable[..., Any]) -> Any:
        @functools.wraps(write)
        def define(*_: Any, **__: Any) -> Any:
            def generate(context: Any, code: Any, _: Any, values: Any) -> Any:
                return write(code, *values) or context.get_dummy_value()

            return result(*arguments), generate

        operation = intrinsic(define)
        if symbol:
            overload(symbol)(lambda a, b: (lambda a, b: operation(a, b)) if (a, b) == arguments else None)
        return operation

    return register


def _join(code: Any, kind: Any, *parts: Any) -> Any:
    whole = kind(ir.Undefined)
    for place, part in enumerate(parts):
        whole = code.insert_value(whole, part, place)
    return whole


def _pack(code: Any, real: Any, imag: Any) -> Any:
    return _join(code, _PAIR, real, imag)


def _parts(code: Any, pack: Any) -> list[Any]:
    return [code.extract_value(pack, place) for place in (0, 1)]


def _halves(code: Any, address: Any) -> list[Any]:
    first = code.inttoptr(address, _VECTOR.as_pointer())
    return [first, code.gep(first, [ir.IntType(32)(1)])]


def _pick(code: Any, first: Any, second: Any, lanes: Any) -> Any:
    return code.shuffle_vector(first, second, ir.VectorType(ir.IntType(32), LANES)(list(lanes)))


@_operation(_PACK, intp)
def load(code: Any, address: Any) -> Any:
    return _pack(code, *(code.load(half, align=4) for half in _halves(code, address)))


@_operation(types.void, intp, _PACK)
def store(code: Any, address: Any, pack: Any) -> None:
    for part, half in zip(_parts(code, pack), _halves(code, address)):
        code.store(part, half, align=4)


@_operation(types.void, intp)
def prefetch(code: Any, address: Any) -> None:
    """Start to bring a pack into the second cache. Any address will do, as nothing is read."""
    pointer, word = ir.IntType(8).as_pointer(), ir.IntType(32)
    kind = ir.FunctionType(ir.VoidType(), [pointer, word, word, word])
    function = cgutils.get_or_insert_function(code.module, kind, "llvm.prefetch.p0")
    code.call(function, [code.inttoptr(address, pointer), word(0), word(2), word(1)])


@_operation(_PACK, intp)
def load_samples(code: Any, address: Any) -> Any:
    """From eight ordinary complex64 values."""
    floats = [code.load(half, align=4) for half in _halves(code, address)]
    return _pack(code, *(_pick(code, floats[0], floats[1], range(part, 2 * LANES, 2)) for part in (0, 1)))


@_operation(types.void, intp, _PACK)
def store_samples(code: Any, address: Any, pack: Any) -> None:
    (real, imag), order = _parts(code, pack), [lane + part * LANES for lane in range(LANES) for part in (0, 1)]
    for lanes, half in zip((order[:LANES], order[LANES:]), _halves(code, address)):
        code.store(_pick(code, real, imag, lanes), half, align=4)


@_operation(_PACK, complex64)
def filled(code: Any, value: Any) -> Any:
    first_lanes = [code.insert_element(_VECTOR(ir.Undefined), part, ir.IntType(32)(0)) for part in _parts(code, value)]
    return _pack(code, *(_pick(code, vector, vector, [0] * LANES) for vector in first_lanes))


@_operation(_PACK, _PACK, _PACK, symbol=operator.add)
def _add(code: Any, first: Any, second: Any) -> Any:
    return _pack(code, *(code.fadd(a, b, flags=_FUSED) for a, b in zip(_parts(code, first), _parts(code, second))))


@_operation(_PACK, _PACK, _PACK, symbol=operator.sub)
def _subtract(code: Any, first: Any, second: Any) -> Any:
    return _pack(code, *(code.fsub(a, b, flags=_FUSED) for a, b in zip(_parts(code, first), _parts(code, second))))


@_operation(_PACK, _PACK, _PACK, symbol=operator.mul)
def _multiply(code: Any, first: Any, second: Any) -> Any:
    ac, ad, bc, bd = (code.fmul(a, b, flags=_FUSED) for a in _parts(code, first) for b in _parts(code, second))
    return _pack(code, code.fsub(ac, bd, flags=_FUSED), code.fadd(ad, bc, flags=_FUSED))


@_operation(_PACK, _PACK, float32)
def scaled(code: Any, pack: Any, factor: Any) -> Any:
    """Times a real number. It does not mind how the parts are ordered, so `load` and `store` serve samples too."""
    first_lane = code.insert_element(_VECTOR(ir.Undefined), factor, ir.IntType(32)(0))
    factors = _pick(code, first_lane, first_lane, [0] * LANES)
    return _pack(code, *(code.fmul(part, factors, flags=_FUSED) for part in _parts(code, pack)))


@_operation(_PACK, _PACK)
def conjugate(code: Any, pack: Any) -> Any:
    real, imag = _parts(code, pack)
    return _pack(code, real, code.fneg(imag))


@_operation(_PACK, _PACK)
def times_j(code: Any, pack: Any) -> Any:
    real, imag = _parts(code, pack)
    return _pack(code, code.fneg(imag), real)


@_operation(_EIGHT_PACKS, _EIGHT_PACKS)
def transposed(code: Any, packs: Any) -> Any:
    """Lane i of pack j becomes lane j of pack i, by swapping one bit of the two numbers at a time."""
    rows = [_parts(code, code.extract_value(packs, place)) for place in range(LANES)]
    for bit in (1, 2, 4):
        low = [(lane ^ bit) + LANES if lane & bit else lane for lane in range(LANES)]
        high = [lane + LANES if lane & bit else lane ^ bit for lane in range(LANES)]
        rows = [
            [_pick(code, a, b, high if place & bit else low) for a, b in zip(rows[place & ~bit], rows[place | bit])]
            for place in range(LANES)
        ]
    return _join(code, packs.type, *(_pack(code, *row) for row in rows))
