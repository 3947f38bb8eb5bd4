"""Algebraic functions as elements of a differential ring. Their series tell which root of a polynomial each one is."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from contextlib import suppress

import sympy as sp

from ...engine.algebra.polynomials import coefficients, in_ring, names_in
from ...engine.algebra.rational_functions import Ratio
from ...engine.algebra.rings import Poly, names_of, variable
from ...engine.evidence import NoProofError
from ...engine.functions.differential_rings import DifferentialRing
from ...engine.functions.equations import X
from ...engine.functions.extensions import adjoined
from ...errors import ZudilinError
from ...notes import notes_to
from ..expressions.conversion import rational
from ..expressions.printing import describe
from ..expressions.variables import Variables
from ..series.coefficient_fields import NoSeriesError
from ..series.expansions import expansion

_ORDERS = (4, 16, 64)
_MOST_TURNS = 6
_DOUBLE_ANGLES: dict[type[sp.Expr], Callable[[sp.Expr], sp.Expr]] = {
    sp.sin: lambda y: 1 - 2 * y**2,
    sp.cos: lambda y: 2 * y**2 - 1,
    sp.tan: lambda y: (1 - y**2) / (1 + y**2),
    sp.sinh: lambda y: 1 + 2 * y**2,
    sp.cosh: lambda y: 2 * y**2 - 1,
    sp.tanh: lambda y: (1 + y**2) / (1 - y**2),
}
"""cos(2t) or cosh(2t), from the function's value y at t."""
_CIRCULAR = {sp.asin: sp.sin, sp.acos: sp.cos, sp.atan: sp.tan}
_HYPERBOLIC = {sp.asinh: sp.sinh, sp.acosh: sp.cosh, sp.atanh: sp.tanh}


class Roots:
    """A ring over Q(z), with the function of x that z and each algebraic generator stand for."""

    def __init__(self, x: sp.Symbol, z: sp.Expr, parameters: Sequence[sp.Expr], room: int) -> None:
        self._x, self._meanings = x, Variables(((X, x),), tuple(parameters)).symbols
        self.ring = DifferentialRing(list(self._meanings)[1:], room)
        self.parameters = {part: self.ring.element(name) for name, part in self._meanings.items() if name != X}
        self._meanings[X] = z

    @property
    def unknown(self) -> Poly:
        return variable(self.ring.ring, self.ring.next_name)

    def root(self, poly: Poly, meaning: sp.Expr) -> Ratio:
        """That function, which annuls the polynomial in `unknown`."""
        name = self.ring.next_name
        self._meanings[name] = meaning
        found = adjoined(self.ring, poly, self._sieve)
        if name in self.ring.relations:
            self._meanings[name] = meaning * self._written((self.ring.element(name) / found).num)
        return found

    def at(self, poly: Poly, value: Ratio) -> Ratio:
        """A polynomial in x and the parameters, with the value for x."""
        total = value * 0
        for weight in reversed(coefficients(poly, X)):
            total = self.ring.product(total, value) + in_ring(weight, self.ring.ring)
        return total

    def _sieve(self, factors: list[Poly]) -> list[Poly]:
        """One of them vanishes, so the last that is left needs no test."""
        for order in _ORDERS:
            for factor in list(factors):
                if len(factors) > 1 and self._shows_a_term(factor, order):
                    factors = [each for each in factors if each is not factor]
        return factors

    def _shows_a_term(self, poly: Poly, order: int) -> bool:
        with suppress(ZudilinError, NoSeriesError), notes_to(lambda _: None):
            found = expansion(self._written(poly), self._x, order)
            return found is not None and bool(found.domain.trimmed(found.series).terms)
        return False

    def _written(self, poly: Poly) -> sp.Expr:
        used = names_in(poly)
        parts = [self._meanings[name] if name in used else sp.S.One for name in names_of(poly.context())]
        terms = ((rational(c), zip(parts, map(int, powers), strict=True)) for powers, c in poly.terms())
        return sp.Add(*(sp.Mul(c, *(part**j for part, j in pairs if j)) for c, pairs in terms))


def chebyshev_equation(call: sp.Expr, y: sp.Symbol) -> sp.Expr | None:
    """What is 0 at y = sin(arcsin(u)/3 + Pi/3) and the like: a multiple of the angle is one of arcsin(u).

    >>> x, y = sp.symbols("x y")
    >>> sp.factor(chebyshev_equation(sp.cos(sp.acos(x) / 2, evaluate=False), y))
    -2*(x - 2*y**2 + 1)*(x + 2*y**2 - 1)
    """
    if call.func not in _DOUBLE_ANGLES:
        return None
    inverses = _CIRCULAR if call.func in _CIRCULAR.values() else _HYPERBOLIC
    weights = dict(sp.expand_mul(call.args[0], deep=False).as_coefficients_dict())
    turn = weights.pop(sp.pi, sp.S.Zero) if inverses is _CIRCULAR else sp.S.Zero
    if len(weights) != 1:
        return None
    ((inner, weight),) = weights.items()
    if inner.func not in inverses or not (weight.is_Rational and turn.is_Rational):
        return None
    times = math.lcm(weight.q, turn.q)
    if max(times, abs(weight * times) // 2) > _MOST_TURNS:
        return None
    theirs = _DOUBLE_ANGLES[inverses[inner.func]](inner.args[0])
    mine: sp.Expr = sp.chebyshevt(times, y).xreplace({y: _DOUBLE_ANGLES[call.func](y)})
    multiple: sp.Expr = sp.chebyshevt(abs(weight * times), y).xreplace({y: theirs})
    return mine - multiple


def not_algebraic(part: sp.Expr, where: sp.Expr) -> NoProofError:
    return NoProofError(
        f"{describe(where)} is not known to be D-finite, since {describe(part)} is not known to be algebraic over Q"
    )
