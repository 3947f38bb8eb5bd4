"""piecewise: a value that waits for its conditions to be decided."""

from __future__ import annotations

from collections.abc import Callable, Iterable

from ..balls.numerics import sign_of_difference
from ..expressions.atoms import Cases, condition
from ..expressions.conversion import to_sympy
from ..numbers import Quantity

Test = bool | tuple[Quantity, str, Quantity]
_HOLDS_AT = {"<": (-1,), "<=": (-1, 0), "=": (0,), "<>": (-1, 1), ">=": (0, 1), ">": (1,)}


def piecewise(branches: Iterable[tuple[Test, Callable[[], Quantity]]], otherwise: Callable[[], Quantity]) -> Quantity:
    """A value is computed only if its case can still arise, since it may have a pole elsewhere."""
    waiting = []
    for test, value in branches:
        if isinstance(test, tuple) and (sign := sign_of_difference(test[0], test[2])) is not None:
            test = sign in _HOLDS_AT[test[1]]
        if isinstance(test, tuple):
            waiting += [condition(to_sympy(test[0]), test[1], to_sympy(test[2])), to_sympy(value())]
        elif test:
            otherwise = value
            break
    return Cases(*waiting, to_sympy(otherwise())) if waiting else otherwise()
