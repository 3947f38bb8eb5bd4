"""Whether a function is continuous on a bracket, so that a change of sign there is a root."""

from __future__ import annotations

from collections.abc import Callable

import sympy as sp
from flint import acb

_WITHOUT_CUTS = (
    *(sp.Add, sp.Mul, sp.exp, sp.Abs, sp.re, sp.im, sp.erf, sp.erfc, sp.gamma, sp.factorial, sp.zeta),
    *(sp.sin, sp.cos, sp.tan, sp.cot, sp.sec, sp.csc, sp.sinh, sp.cosh, sp.tanh, sp.coth, sp.sech, sp.csch),
)


def _stays_on_one_side(part: sp.Expr, ball: Callable[[sp.Expr], acb]) -> bool:
    """Every cut lies on an axis, and along the real axis a function keeps to one side of its cut."""
    if isinstance(part, (sp.floor, sp.ceiling)):
        return bool(ball(part).is_exact())
    if isinstance(part, _WITHOUT_CUTS) or (part.is_Pow and part.exp.is_Integer):
        return True
    has_log_cut = part.is_Pow or isinstance(part, sp.log)
    return all(
        z.imag.is_zero() or (z.real > 0 or not z.imag.contains(0) if has_log_cut else not (z.real * z.imag).contains(0))
        for z in map(ball, filter(lambda each: each.free_symbols, part.args[:1] if has_log_cut else part.args))
    )


def is_continuous(function: sp.Expr, ball: Callable[[sp.Expr], acb]) -> bool:
    """`ball` encloses all values of a part on the bracket. Near a pole that is not finite."""
    if not function.free_symbols or function.is_Symbol:
        return True
    inside = all(is_continuous(part, ball) for part in function.args)
    return inside and ball(function).is_finite() and _stays_on_one_side(function, ball)
