"""round, trunc and signum. While a name is left in the argument, each waits as a piecewise."""

from __future__ import annotations

import sympy as sp
from flint import fmpq

from ..balls import numerics
from ..expressions.conversion import exactly, from_sympy, to_sympy
from ..functions.building import add, apply, multiply
from ..functions.cases import piecewise
from ..numbers import Quantity, exact, is_numeric
from .simplification import as_fraction

_ZERO = fmpq(0)


def _plain(value: Quantity) -> Quantity:
    """Balls cannot place a fraction in disguise on either side of itself."""
    if is_numeric(value):
        return exact(value)
    fraction = None if value.free_symbols else as_fraction(exactly(value))
    return value if fraction is None else from_sympy(fraction)


def whole_part(value: Quantity, digits: int, *, nearest: bool) -> Quantity:
    """Towards 0, or to the nearest integer with halves away from 0. A complex number goes part by part."""
    x, margin = _plain(value), fmpq(nearest, 2)
    if not is_numeric(x) and numerics.is_constant(x) and x.has(sp.I) and not x.has(sp.re, sp.im):
        re, im = (whole_part(from_sympy(part), digits, nearest=nearest) for part in exactly(x).as_real_imag())
        return add([re, multiply([im, sp.I], [], digits)], digits)
    if not is_numeric(x) and numerics.is_constant(x) and numerics.sign_of_difference(x * x, fmpq(1, 16)) == -1:
        return _ZERO  # Its sign may be out of reach.
    return piecewise(
        [((x, "<", _ZERO), lambda: apply("ceil", [add([x, -margin], digits)], digits))],
        lambda: apply("floor", [add([x, margin], digits)], digits),
    )


def signum(value: Quantity, digits: int) -> Quantity:
    x = _plain(value)
    if to_sympy(x).is_real is False and to_sympy(x).is_finite:
        return multiply([x], [apply("abs", [x], digits)], digits)
    return piecewise([((x, "<", _ZERO), lambda: fmpq(-1)), ((_ZERO, "<", x), lambda: fmpq(1))], lambda: _ZERO)
