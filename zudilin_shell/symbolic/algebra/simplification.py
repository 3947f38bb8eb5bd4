"""simplify for constants, and the rewritings that Maple programs wrap around their terms."""

from __future__ import annotations

import sympy as sp

from ...errors import ZudilinError
from ..balls.radicals import radical_normal
from ..expressions.atoms import FUNCTIONS, Hypergeom, with_gammas
from ..expressions.conversion import from_sympy, to_sympy
from ..expressions.expansion_size import expand_within_limits
from ..expressions.printing import describe
from ..functions.building import rising_product
from ..functions.hypergeometric import hypergeometric
from ..numbers import DEFAULT_DIGITS

_LARGEST_SHIFT = 2000


def _series(upper: list[sp.Expr], lower: list[sp.Expr], z: sp.Expr) -> sp.Expr:
    above, below = ([from_sympy(a) for a in each] for each in (upper, lower))
    return to_sympy(hypergeometric(above, below, from_sympy(z), DEFAULT_DIGITS))


def _is_end(parameter: sp.Expr) -> bool:
    return bool(parameter.is_Integer and parameter <= 0)


def _binomial_tail(a: sp.Expr, m: int, z: sp.Expr) -> sp.Expr:
    """2F1(1, a+m; m+1; z) is the series of (1-z)^(-a) from z^m on, over the first of those terms."""
    terms = [sp.S.One]
    for j in range(m):
        terms.append(terms[-1] * (a + j) * z / (j + 1))
    return ((1 - z) ** -a - sp.Add(*terms[:-1])) / terms[-1]


def _closed(call: Hypergeom) -> sp.Expr:
    upper, lower, z = list(call.upper), list(call.lower), call.z
    if any(map(_is_end, lower)):
        return call
    for a in call.upper:
        if a in lower and not a.free_symbols:  # A name may stand for the integer at which the series ends.
            upper.remove(a)
            lower.remove(a)
    shape = len(upper), len(lower)
    if shape == (0, 0):
        return sp.exp(z)
    if shape == (1, 0) and z != 1:
        return (1 - z) ** -upper[0]
    if shape == (1, 1) and _is_end(lower[0] - upper[0]):  # Kummer's transformation
        return sp.exp(z) * _series([lower[0] - upper[0]], lower, -z)
    if shape == (2, 1):
        (a, b), (c,) = upper, lower
        if z == 1 and (c - a - b).is_positive:  # Gauss's sum
            return sp.gamma(c) * sp.gamma(c - a - b) / (sp.gamma(c - a) * sp.gamma(c - b))
        if z != 1 and (_is_end(c - a) or _is_end(c - b)):  # Euler's transformation
            return (1 - z) ** (c - a - b) * _series([c - a, c - b], lower, z)
        other = a + b - 1
        if z != 1 and 1 in upper and c.is_Integer and c <= _LARGEST_SHIFT and other.is_Rational and other.q > 1:
            return _binomial_tail(other - c + 1, int(c) - 1, z)
    return _series(upper, lower, z)


def closed_hypergeoms(expression: sp.Expr) -> sp.Expr:
    """
    >>> closed_hypergeoms(Hypergeom.of([sp.S(3), sp.S.Half], [sp.S(3)], sp.S(-3)))
    1/2
    """
    return expression.replace(lambda part: isinstance(part, Hypergeom), _closed)


def _reduced_gamma(argument: sp.Expr) -> sp.Expr:
    if not argument.is_Rational or abs(argument) > _LARGEST_SHIFT:
        return sp.gamma(argument)
    whole = int(sp.ceiling(argument)) - 1
    return sp.gamma(argument - whole) * rising_product(argument - whole, whole)


def as_fraction(constant: sp.Expr) -> sp.Expr | None:
    """Its value, if radicals and gamma functions cancel to leave a fraction."""
    plain = with_gammas(closed_hypergeoms(constant)).replace(sp.gamma, _reduced_gamma)
    if plain.has(sp.nan, sp.zoo, sp.oo, -sp.oo):
        return None
    value = radical_normal(plain)
    return value if value.is_Rational else None


def _is_readable(result: sp.Expr, original: sp.Expr) -> bool:
    known = {*FUNCTIONS.values(), *(call.func for call in original.atoms(sp.Function))}
    return all(call.func in known for call in result.atoms(sp.Function))


def combined(expression: sp.Expr) -> sp.Expr:
    """Products of powers and of exponentials as one power, and sums of logarithms of positive numbers as one."""
    result = sp.powsimp(sp.logcombine(expression))
    return result if _is_readable(result, expression) else expression


def cartesian(expression: sp.Expr) -> sp.Expr:
    """a + b*I, with the names taken to be real."""
    real = {name: sp.Dummy(real=True) for name in expression.free_symbols}
    expanded = expand_within_limits(radical_normal(expression.xreplace(real)))
    re, im = (part.replace(sp.atan2, _angle) for part in expanded.as_real_imag())
    result = (re + sp.I * im).xreplace({dummy: name for name, dummy in real.items()})
    if not _is_readable(result, expression):
        raise ZudilinError(f"cannot split {describe(expression)} into its real and imaginary parts")
    return result


def _angle(y: sp.Expr, x: sp.Expr) -> sp.Expr:
    return sp.atan(y / x) if x.is_positive else sp.atan2(y, x)
