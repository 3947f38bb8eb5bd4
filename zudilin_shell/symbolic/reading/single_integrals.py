"""Read a single integral. Its integrand may have logarithms, circular functions and one square root of a fraction."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

import sympy as sp

from ...engine.algebra.polynomials import degree
from ...engine.algebra.rings import N, ring_of
from ...engine.algebra.root_rings import reduced, root_name
from ...engine.evidence import NoProofError
from ...engine.integration.integrands import Logarithm, X, in_order
from ...engine.integration.paths import PathIntegral
from ..expressions.atoms import ArcCot
from ..expressions.printing import describe
from ..expressions.variables import Variables
from .circular import CircularIntegral, Substituted, as_exponentials, circular_calls
from .integrands import IntegrandReader, Limits, ReadIntegrand, read_path
from .surds import squares_in, with_root_named

_MOST_LOGARITHMS = 8


class IntegralPart(NamedTuple):
    """outer(n) times the integral of `formula` over `limits`. With `has_sines`, those became exp(I*x)."""

    outer: sp.Expr
    formula: sp.Expr
    limits: Limits
    integral: PathIntegral
    has_sines: bool = False


class _SingleReader(IntegrandReader):
    """Over the fractions with the root of `square`, if there is one."""

    _FIELD = "the fractions or one quadratic field"

    def __init__(self, n: sp.Symbol, x: sp.Symbol, meaning: sp.Expr, square: int | None) -> None:
        super().__init__(n, [x])
        self._square, self._root, self._spelling = square, sp.Dummy("root"), ((X, describe(meaning)), (N, describe(n)))
        if square is not None:
            self.variables = Variables((*self.variables.roles, (root_name(square), self._root)))

    def terms(self, expression: sp.Expr) -> list[ReadIntegrand]:
        if self._square is None:
            return super().terms(expression)
        found = super().terms(with_root_named(expression, self._square, self._root))
        back = {self._root: sp.sqrt(self._square)}
        found = [
            ReadIntegrand(x.outer.xreplace(back), x.formula.xreplace(back), x.integrand.mapped(reduced), x.powers)
            for x in found
        ]
        if all(term.integrand.is_over_fractions for term in found):
            found = [
                replace(x, integrand=x.integrand.mapped(lambda value: value.in_ring(ring_of(X, N)))) for x in found
            ]
        return [term for term in found if term.integrand.rational]

    def _term(self, factors: Sequence[sp.Expr]) -> ReadIntegrand:
        term = super()._term(factors)
        for _, exponent in term.powers:
            raise self._refusal(self.variables.factored(exponent), "an exponent must be a fraction")
        return replace(term, integrand=replace(term.integrand.mapped(reduced), spelling=self._spelling))

    def _refusal(self, factor: sp.Expr, reason: str) -> NoProofError:
        return super()._refusal(factor.xreplace({self._root: sp.sqrt(self._square or 1)}), reason)

    def _times(self, term: ReadIntegrand, base: sp.Expr, exponent: sp.Expr) -> ReadIntegrand:
        if not isinstance(base, (sp.log, sp.atan)) or self._is_outer(base):
            return super()._times(term, base, exponent)
        if not (exponent.is_Integer and 0 < exponent <= _MOST_LOGARITHMS - len(term.integrand.logarithms)):
            reason = f"logarithms and arctangents must have whole positive powers, of at most {_MOST_LOGARITHMS} in all"
            raise self._refusal(base**exponent, reason)
        (argument,) = base.args
        value = reduced(self.variables.ratio(argument)) if self._is_rational(argument) else None
        if value is None or argument.has(self._n) or degree(value.num * value.den, X) < 1:
            reason = f"the argument must be a rational function of {describe(self._xs[0])} alone, over {self._FIELD}"
            raise self._refusal(base, reason)
        factors = (*term.integrand.logarithms, *[Logarithm(value, isinstance(base, sp.atan))] * int(exponent))
        integrand = replace(term.integrand, logarithms=in_order(factors))
        return replace(term, formula=term.formula * base**exponent, integrand=integrand)


def integral_parts(integrand: sp.Expr, n: sp.Symbol, x: sp.Symbol, low: sp.Expr, high: sp.Expr) -> list[IntegralPart]:
    """Their sum is the integral. Terms whose poles can cancel stay together."""
    integrand = _in_logarithms(integrand, x)
    if low == high or not (calls := circular_calls(integrand, x, sp.Tuple(low, high))):
        return _parts(Substituted(integrand, low, high, x), n, x)
    circular = CircularIntegral(integrand, calls, n, x)
    first, last = (end * circular.unit / sp.pi for end in (low, high))
    if not (first.is_Rational and last.is_Rational):
        try:
            parts = _parts(Substituted(as_exponentials(integrand, calls), low, high, x), n, x)
        except NoProofError:
            raise NoProofError(
                f"the integrand is not hyperexponential: in {describe(calls[0])}, the angle must run between "
                "multiples of Pi/2, or else sines and cosines must have fixed whole powers and quadratic ends"
            ) from None
        return [part._replace(has_sines=True) for part in parts]
    for power in sorted(circular.misfits, key=sp.default_sort_key):
        raise NoProofError(
            f"the integrand is not hyperexponential: beside {describe(calls[0])} over a fraction of a turn, "
            f"{describe(x)} may have only fixed whole powers, and not {describe(power)}"
        )
    reason = ""
    for pieces in circular.substitutions(first, last):
        try:
            parts = [part for piece in pieces for part in _parts(piece, n, x)]
        except NoProofError as error:
            reason = f"with {describe(x)} for {describe(pieces[0].meaning)}, {error}"
            continue
        if len(parts) == 1 and not parts[0].outer.has(n):  # What has no closed form then reads as it was typed.
            return [parts[0]._replace(formula=integrand / parts[0].outer, limits=(x, low, high))]
        return parts
    raise NoProofError(reason)


def _in_logarithms(integrand: sp.Expr, x: sp.Symbol) -> sp.Expr:
    def written(call: sp.Expr) -> sp.Expr:
        (z,) = call.args
        return sp.pi / 2 - sp.atan(z) if isinstance(call, ArcCot) else (sp.log(1 + z) - sp.log(1 - z)) / 2

    return integrand.xreplace({call: written(call) for call in integrand.atoms(ArcCot, sp.atanh) if call.has(x)})


def _parts(piece: Substituted, n: sp.Symbol, x: sp.Symbol) -> list[IntegralPart]:
    path, sign = read_path(piece.low, piece.high, is_any_field=True)
    groups: dict[tuple[sp.Expr, Hashable], list[ReadIntegrand]] = {}
    for term in _terms(piece, n, x, path.square) if piece.low != piece.high else ():
        kind = term.integrand.radicals, term.integrand.exponent, term.integrand.logarithms
        groups.setdefault((term.outer, kind), []).append(term)
    return [
        IntegralPart(
            outer * sign,
            sp.Add(*(term.formula for term in terms)) * sign,  # Over the range as it was written.
            (x, piece.low, piece.high),
            PathIntegral(tuple(term.integrand for term in terms), path),
        )
        for (outer, _), terms in groups.items()
    ]


def _terms(piece: Substituted, n: sp.Symbol, x: sp.Symbol, of_ends: int | None) -> list[ReadIntegrand]:
    """Over the first field that will do. A root that is a mere factor of a term needs none."""
    squares = [square for square in squares_in(piece.integrand) if of_ends in (None, square)]
    *earlier, last = squares if squares and of_ends not in (None, -1) else [None, *squares]
    for square in earlier:
        with suppress(NoProofError):
            return _SingleReader(n, x, piece.meaning, square).terms(piece.integrand)
    return _SingleReader(n, x, piece.meaning, last).terms(piece.integrand)
