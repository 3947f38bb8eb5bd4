"""Values of GAMMA at fractions, in as few of them as reflection and duplication allow."""

from __future__ import annotations

import sympy as sp

_LARGEST_SHIFT = 1000


def _is_at_fraction(part: sp.Expr) -> bool:
    return isinstance(part, sp.gamma) and bool(part.args[0].is_Rational and abs(part.args[0]) < _LARGEST_SHIFT)


def _plain(r: sp.Expr) -> sp.Expr:
    half, whole = sp.S.Half, sp.floor(r)
    if r.q <= 2:
        return sp.gamma(r)
    if whole:
        return sp.Mul(_plain(r - whole), sp.rf(r - whole, whole))
    if r > half:
        return sp.pi / (sp.sin(sp.pi * r) * _plain(1 - r))
    if r.q % 4 == 2 or (r.q % 4 == 0 and r > half / 2):
        return 2 ** (1 - 2 * r) * sp.sqrt(sp.pi) * _plain(2 * r) / _plain(r + half)
    return sp.gamma(r)


def with_plain_gammas(expression: sp.Expr) -> sp.Expr:
    """
    >>> with_plain_gammas(sp.gamma(sp.Rational(1, 6)) * sp.gamma(sp.Rational(5, 3)))
    2*2**(2/3)*sqrt(pi)*gamma(1/3)/3
    """
    return expression.xreplace(
        {call: _plain(call.args[0]) for call in expression.atoms(sp.gamma) if _is_at_fraction(call)}
    )


def tidy_gammas(product: sp.Expr) -> sp.Expr:
    """The plain form, unless it brings nested roots and leaves as many values of GAMMA."""
    plain, calls = with_plain_gammas(product), product.atoms(sp.gamma)
    is_simple = all(call.args[0].q in (3, 4, 6) for call in calls)
    return (
        plain
        if is_simple or len(plain.atoms(sp.gamma)) < len(calls)
        else product.replace(_is_at_fraction, sp.expand_func)
    )
