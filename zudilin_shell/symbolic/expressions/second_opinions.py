"""Values of our own functions by mpmath. SymPy's evalf uses them, and so checks a closed form without Arb."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

import mpmath as mp
import sympy as sp
from flint import dirichlet_char

_GUARD_BITS = 40


def by_mpmath(function: Callable[..., Any], arguments: Sequence[sp.Expr], bits: int) -> sp.Expr | None:
    """None where there is no value, as SymPy expects."""
    if any(argument.free_symbols for argument in arguments):
        return None
    try:
        with mp.workprec(bits + _GUARD_BITS):
            value = function(*(argument._to_mpmath(bits + _GUARD_BITS) for argument in arguments))
            return sp.Expr._from_mpmath(mp.mpmathify(value), bits) if value is not None and mp.isfinite(value) else None
    except (ValueError, TypeError, ArithmeticError, mp.libmp.NoConvergence):
        return None


def arccot(x: Any) -> Any:
    return mp.acot(x) if mp.re(x) > 0 else mp.pi / 2 - mp.atan(x)


def exponential_integral(*arguments: Any) -> Any:
    return mp.ei(*arguments) if len(arguments) == 1 else mp.expint(*arguments)


def dirichlet_l(*arguments: Any) -> Any:
    if len(arguments) == 2:
        s, d = arguments[0], int(arguments[1])
        values = [int(sp.kronecker_symbol(d, a)) for a in range(abs(d))]
    else:
        q, j, s = int(arguments[0]), int(arguments[1]), arguments[2]
        character = dirichlet_char(q, j)
        turns = [character.chi_exponent(a) for a in range(q)]
        period = int(character.group().exponent())
        values = [0 if turn is None else mp.expjpi(mp.mpf(2 * int(turn)) / period) for turn in turns]
    if s != 1:
        return mp.dirichlet(s, values)
    if all(value in (0, 1) for value in values):
        return None
    return -mp.fsum(value * mp.digamma(mp.mpf(a) / len(values)) for a, value in enumerate(values) if a) / len(values)


def hypergeom(count: int, *arguments: Any) -> Any:
    upper, lower, z = arguments[:count], arguments[count:-1], arguments[-1]
    # mpmath would give a divergent series its Borel sum.
    diverges = len(upper) > len(lower) + 1 and not any(map(mp.mp.isnpint, upper))
    return None if diverges else mp.hyper(upper, lower, z)
