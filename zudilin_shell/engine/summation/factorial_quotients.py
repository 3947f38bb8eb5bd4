"""A factorial, binomial or rising factorial as a quotient of factorials, whatever its arguments are made of."""

from __future__ import annotations

from typing import Any, Literal, Protocol, TypeVar

CallKind = Literal["factorial", "binomial", "rising"]
"""first!, binomial(first, second) or RF(first, second)."""


class _Additive(Protocol):
    def __add__(self, other: Any, /) -> Any: ...
    def __sub__(self, other: Any, /) -> Any: ...
    def __neg__(self) -> Any: ...


Additive = TypeVar("Additive", bound=_Additive)


def switch_of(kind: CallKind, first: Additive) -> Additive:
    """For an integral first argument, the direct quotient is right where this is >= 0, and else the reflected one."""
    return first if kind == "binomial" else first - 1


def direct_quotient(kind: CallKind, first: Additive, second: Additive) -> list[tuple[Additive, int]]:
    """The arguments of the factorials, each with its power 1 or -1.

    >>> direct_quotient("binomial", 7, 2), direct_quotient("rising", 7, 2)
    ([(7, 1), (2, -1), (5, -1)], [(8, 1), (6, -1)])
    """
    if kind == "factorial":
        return [(first, 1)]
    if kind == "binomial":
        return [(first, 1), (second, -1), (first - second, -1)]
    return [(first + second - 1, 1), (first - 1, -1)]


def reflected_quotient(kind: CallKind, first: Additive, second: Additive) -> list[tuple[Additive, int]]:
    """Without its sign: binomial(a,b) = (-1)^b binomial(b-a-1,b) for b >= 0, and RF(a,b) = (-1)^b (-a)!/(-a-b)!."""
    if kind == "binomial":
        return [(second - first - 1, 1), (second, -1), (-first - 1, -1)]
    return [(-first, 1), (-first - second, -1)]
