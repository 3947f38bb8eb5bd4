"""The mathematical functions at those numbers where FLINT gives a number."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence

from flint import fmpq, fmpz

from ..errors import ZudilinError
from ..names import shortened
from ..notes import note
from ..sizes import require_bits, require_items
from .numbers import DEFAULT_DIGITS, Quantity, add, exact, is_integer, is_numeric, multiply, rounded


def _size(count: fmpq) -> int:
    return min(int(abs(count.p)), 2**62)


def _factorial(x: fmpq) -> fmpq | None:
    if x.q != 1:
        return None
    if x < 0:
        raise ZudilinError(f"division by zero: ({shortened(str(x))})! is a pole")
    require_bits(math.lgamma(_size(x) + 1) / math.log(2))
    return fmpq(fmpz.fac_ui(x.p))


def _rising(base: fmpq, count: fmpq) -> fmpq | None:
    if count.q != 1:
        return None
    if count < 0:
        inverse = _rising(base + count, -count)
        return None if inverse is None else 1 / inverse
    if base.q == 1 and base <= 0 < base + count:
        return fmpq(0)
    require_bits(_size(count) * (abs(base) + count).height_bits())
    if base.q == 1:
        return fmpq(base.p.rising(int(count.p)))
    above = exact(multiply([fmpq(base.p + j * base.q) for j in range(int(count.p))], [], DEFAULT_DIGITS))
    return fmpq(above.p, base.q ** int(count.p))


def _binomial(top: fmpq, bottom: fmpq) -> fmpq | None:
    if bottom.q != 1:
        return _binomial(top, top - bottom) if (top - bottom).q == 1 else None
    if bottom < 0 or (top.q == 1 and 0 <= top < bottom):
        return fmpq(0)
    if top.q == 1 and top < 0:
        return (_binomial(bottom - top - 1, bottom) or fmpq(0)) * (-1 if bottom.p % 2 else 1)
    if top.q == 1:
        bottom = min(bottom, top - bottom)
        if top < 2**62:
            require_bits(_size(bottom) * (math.log2(_size(top) + 1) - math.log2(_size(bottom) + 1) + 1))
            return fmpq(fmpz.bin_uiui(int(top.p), int(bottom.p)))
    return (_rising(top - bottom + 1, bottom) or fmpq(0)) / (_factorial(bottom) or 1)


def note_binomial(top: Quantity, bottom: Quantity) -> bool:
    """Whether Maple's binomial differs from ours here, which a note then says."""
    if not (is_numeric(top) and is_numeric(bottom)):
        return False
    a, b = exact(top), exact(bottom)
    if not (a < 0 and b <= a and a.q == 1 and b.q == 1):
        return False
    note(
        "binomial(a,b) was taken to be 0 at integers b <= a < 0, where Maple has binomial(a,a-b): "
        "binomial(-1,-1) is 0 here and 1 in Maple",
        once=True,
    )
    return True


def _harmonic(count: fmpq, weight: fmpq | None = None) -> fmpq | None:
    weight = fmpq(1) if weight is None else weight
    if count.q != 1 or weight.q != 1:
        return None
    if count < 0:
        raise ZudilinError(f"division by zero: harmonic has a pole at {shortened(str(count))}")
    require_items(_size(count))
    require_bits(1.5 * _size(count) * _size(weight))
    return exact(add([fmpq(i) ** -int(weight.p) for i in range(1, int(count.p) + 1)], DEFAULT_DIGITS))


def _sqrt(x: fmpq) -> fmpq | None:
    return x.sqrt() if x.p.is_square() and x.q.is_square() else None


_EXACT: dict[str, Callable[..., fmpq | None]] = {
    "factorial": _factorial,
    "GAMMA": lambda x: _factorial(x - 1),
    "RF": _rising,
    "binomial": _binomial,
    "harmonic": _harmonic,
    "sqrt": _sqrt,
    "floor": lambda x: fmpq(x.floor()),
    "ceil": lambda x: fmpq(x.ceil()),
}


def exact_value(name: str, arguments: Sequence[Quantity], digits: int) -> Quantity | None:
    """None where the value is not such a number."""
    if name in ("floor", "ceil") and is_numeric(arguments[0]):
        arguments = [exact(arguments[0])]
    if name == "abs" and is_numeric(arguments[0]):
        return -arguments[0] if exact(arguments[0]) < 0 else arguments[0]
    if name == "binomial" and note_binomial(*arguments):
        return fmpq(0) if all(map(is_integer, arguments)) else rounded(fmpq(0), digits)
    is_exact = name in _EXACT and all(isinstance(argument, fmpq) for argument in arguments)
    return _EXACT[name](*arguments) if is_exact else None
