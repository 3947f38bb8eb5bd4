"""The mathematical functions at those numbers where FLINT gives a number."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from flint import fmpq

from ..engine.algebra.factorials import binomial, factorial, harmonic, rising
from ..notes import note
from .numbers import Quantity, exact, is_integer, is_numeric, rounded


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


def _sqrt(x: fmpq) -> fmpq | None:
    return x.sqrt() if x.p.is_square() and x.q.is_square() else None


_EXACT: dict[str, Callable[..., fmpq | None]] = {
    "factorial": factorial,
    "GAMMA": lambda x: factorial(x - 1),
    "RF": rising,
    "binomial": binomial,
    "harmonic": harmonic,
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
