"""Read rational integrands whose exponents are too large to be multiplied out, and the integrals of Beukers' kinds."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from itertools import permutations

import sympy as sp

from ...engine.algebra.polynomials import factors_of, names_in
from ...engine.algebra.rational_functions import Ratio
from ...engine.algebra.rings import N
from ...engine.evidence import NoProofError
from ..expressions.atoms import Rising
from ..expressions.inert import InertIntegral, InertSum
from .integrands import IntegrandReader, Limits, ReadIntegrand

_MOST_COMPARED_SLOPE = 10**4


class SteepReader(IntegrandReader):
    """It leaves each power base^(slope*n) among the term's `powers`."""

    def _times_power(self, term: ReadIntegrand, base: Ratio, slope: sp.Expr, constant: sp.Expr) -> ReadIntegrand:
        term = super()._times_power(term, base, sp.S.Zero, constant)
        powers = [(base, self.variables.ratio(slope * self._n))] if slope else []
        return replace(term, powers=tuple(sorted((*term.powers, *powers), key=str)))

    def rational_terms(self, integrand: sp.Expr) -> list[ReadIntegrand]:
        terms = self.terms(integrand)
        if not all(term.integrand.is_rational for term in terms):
            raise NoProofError("the integrand is not a rational function")
        if all(abs(slope) <= _MOST_COMPARED_SLOPE for term in terms for _, slope in bases_of(term)):
            self.require_as_typed(integrand, terms, 1)
        return terms


def bases_of(term: ReadIntegrand) -> list[tuple[Ratio, int]]:
    return [(base, int(exponent.derivative(N).as_number() or 0)) for base, exponent in term.powers]


def as_single_form(integrand: sp.Expr, limits: Sequence[Limits], n: sp.Symbol) -> sp.Expr:
    """A double or triple integral of Beukers' kind as a series or a Barnes integral, for large n.

    >>> x, y, n = sp.symbols("x y n")
    >>> as_single_form(x**n / (1 - x * y), [(x, 0, 1), (y, 0, 1)], n).function
    Rising(k + 1, 0)/(Rising(k + 1, 1)*Rising(k + n + 1, 1))
    """
    xs = [limit[0] for limit in limits]
    if any(low != 0 or high != 1 for _, low, high in limits):
        raise NoProofError("a multiple integral must be over the unit cube")
    reader = SteepReader(n, xs)
    terms = reader.rational_terms(integrand)
    for x, y, *z in permutations(xs) if len(terms) == 1 else ():
        bases = [x, 1 - x, y, 1 - y, *([*z, 1 - z[0], 1 - (1 - x * y) * z[0]] if z else [1 - x * y])]
        if (found := _exponents(terms[0], bases, reader, n)) is not None:
            outer, (*tops, last) = found
            _require_nonnegative([*tops, -last - 1], n)
            k = sp.Symbol("k") if n.name != "k" else sp.Symbol("t")
            return outer * (_barnes_integral if z else _series)(k, n, *tops, -last - 1)
    raise NoProofError("the multiple integral is not of the kind of Beukers, and of Rhin and Viola")


def _exponents(
    term: ReadIntegrand, bases: list[sp.Expr], reader: SteepReader, n: sp.Symbol
) -> tuple[sp.Expr, list[sp.Expr]] | None:
    """The factor that is free of the variables, and the exponent of each base. None if something else is left."""
    variables, outer = reader.variables, term.outer
    wanted, exponents = list(map(variables.ratio, bases)), defaultdict[int, sp.Expr](lambda: sp.S.Zero)
    for value, power in ((term.integrand.rational, sp.S.One), *((x, slope * n) for x, slope in bases_of(term))):
        for sign, poly in ((1, value.num), (-1, value.den)):
            for factor, times in (each for each in factors_of(poly) if names_in(each[0]) - {N}):
                i = next((i for i, base in enumerate(wanted) if (base / factor).as_number()), None)
                if i is None:
                    return None
                exponents[i] += sign * times * power
                value /= wanted[i] ** (sign * times)
        outer *= variables.factored(value) ** power
    return outer, [exponents[i] for i in range(len(bases))]


def _late_order(line: sp.Expr, n: sp.Symbol) -> tuple[int, int]:
    return int(line.diff(n)), int(line.subs(n, 0))


def _require_nonnegative(lines: Sequence[sp.Expr], n: sp.Symbol) -> None:
    if any(_late_order(line, n) < (0, 0) for line in lines):
        raise NoProofError("the multiple integral diverges, or its denominator has no positive exponent")


def _series(k: sp.Symbol, n: sp.Symbol, *exponents: sp.Expr) -> sp.Expr:
    """Expand 1/(1 - x y)^(e + 1) by the binomial theorem. Each term is positive, and gives two beta integrals."""
    a, b, c, d, e = exponents
    term = Rising(k + 1, e) / (Rising(k + a + 1, b + 1) * Rising(k + c + 1, d + 1))
    return sp.factorial(b) * sp.factorial(d) / sp.factorial(e) * InertSum(term, (k, 0, sp.oo))


def _barnes_integral(t: sp.Symbol, n: sp.Symbol, *exponents: sp.Expr) -> sp.Expr:
    """Mellin's integral for 1/((1 - z) + x y z)^(g + 1) leaves three beta integrals."""
    a, b, c, d, e, f, g = exponents
    edge = min(sp.S.Zero, f - g, key=lambda line: _late_order(line, n))
    _require_nonnegative([edge + each for each in (a, c, e, g)], n)
    term = Rising(t + 1, g) * Rising(t + 1 + g - f, e + f - g) / (Rising(t + a + 1, b + 1) * Rising(t + c + 1, d + 1))
    line = edge - sp.S.Half
    integral = InertIntegral((sp.pi / sp.sin(sp.pi * t)) ** 2 * term, (t, line - sp.I * sp.oo, line + sp.I * sp.oo))
    scale = sp.factorial(b) * sp.factorial(d) / (sp.factorial(g) * sp.factorial(e + f - g))
    return (-1) ** (f - g) * scale * integral / (2 * sp.pi * sp.I)
