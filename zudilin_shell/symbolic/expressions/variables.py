"""Between SymPy's expressions and FLINT's polynomials."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cmp_to_key, lru_cache, reduce

import sympy as sp
from flint import fmpq, fmpz_poly

from ...engine.algebra.polynomials import coefficient, degree, make_primitive, to_univariate
from ...engine.algebra.rational_functions import Ratio, Scalar
from ...engine.algebra.rings import K, N, Poly, Ring, names_of, ring_of, variable
from ...engine.sequences.operators import Operator
from ...errors import SizeError
from ...sizes import MAX_DEGREE
from ..numbers import Quantity
from .conversion import from_sympy, rational
from .expansion_size import require_small_fraction

_LARGEST_FACTORED = 4000
_MANY_TERMS = 30


def generators(expression: sp.Expr) -> Iterator[sp.Expr]:
    """The parts of which an expression is a rational function."""
    if expression.is_Add or expression.is_Mul:
        for argument in expression.args:
            yield from generators(argument)
    elif expression.is_Pow and expression.exp.is_Integer:
        yield from generators(expression.base)
    elif not expression.is_Rational:
        yield expression


@lru_cache(maxsize=4096)
def _power(symbol: sp.Expr, exponent: int) -> sp.Expr:
    """SymPy's own cache is flushed by the coefficients of one long polynomial."""
    return symbol**exponent


def is_cheap_to_factor(poly: Poly) -> bool:
    return len(poly) * int(poly.total_degree()) <= _LARGEST_FACTORED


@dataclass(frozen=True)
class Variables:
    """The symbol for each of the engine's names: first those that have a role, such as k and n, then the parameters.

    Expressions are read into `ring`. Polynomials are written from any ring whose names are all here.
    """

    roles: tuple[tuple[str, sp.Symbol], ...]
    parameters: tuple[sp.Expr, ...] = ()

    @staticmethod
    def covering(roles: Mapping[str, sp.Symbol], expressions: Iterable[sp.Expr] = ()) -> Variables:
        """Whatever else the expressions are rational functions of becomes a parameter."""
        found = {generator for expression in expressions for generator in generators(expression)} - {*roles.values()}
        return Variables(tuple(roles.items()), tuple(sorted(found, key=sp.default_sort_key)))

    def without(self, name: str) -> Variables:
        return replace(self, roles=tuple(role for role in self.roles if role[0] != name))

    @property
    def symbols(self) -> dict[str, sp.Expr]:
        return dict(self.roles) | {f"p{i}": parameter for i, parameter in enumerate(self.parameters)}

    @property
    def n(self) -> sp.Symbol:
        return dict(self.roles)[N]

    @property
    def k(self) -> sp.Symbol:
        return dict(self.roles)[K]

    @property
    def ring(self) -> Ring:
        return ring_of(*self.symbols)

    def ratio(self, expression: sp.Expr) -> Ratio:
        require_small_fraction(expression)
        ring = self.ring
        known = {symbol: Ratio.of(variable(ring, name)) for name, symbol in self.symbols.items()}

        def convert(part: sp.Expr) -> Ratio:
            if part in known:
                return known[part]
            if part.is_Rational:
                return Ratio.constant(fmpq(part.p, part.q), ring)
            if part.is_Pow:
                if abs(part.exp) > MAX_DEGREE:
                    raise SizeError(f"the power {part.exp} is too large: degrees are limited to {MAX_DEGREE:,}")
                return convert(part.base) ** int(part.exp)
            total, *rest = map(convert, part.args)
            if total.den.is_one() and all(each.den.is_one() for each in rest):  # Nothing can cancel.
                combine = Poly.__add__ if part.is_Add else Poly.__mul__
                return Ratio(reduce(combine, (each.num for each in rest), total.num), total.den)
            for each in rest:
                total = total + each if part.is_Add else total * each
            return total

        return convert(expression)

    def scalar(self, expression: sp.Expr) -> Scalar:
        """A term of a sequence, whose ring has no k."""
        return fmpq(expression.p, expression.q) if expression.is_Rational else self.without(K).ratio(expression)

    def expanded(self, poly: Poly) -> sp.Expr:
        known = self.symbols
        symbols = [known[name] for name in names_of(poly.context())]
        powers = [
            [_power(symbol, j) for j in range(int(top) + 1)]
            for symbol, top in zip(symbols, poly.degrees(), strict=True)
        ]
        terms = [
            (rational(c), [table[j] for table, j in zip(powers, monomial, strict=True) if j])
            for monomial, c in poly.terms()
        ]
        if len(terms) < _MANY_TERMS or not all(symbol.is_Symbol for symbol in symbols):
            return sp.Add(*(sp.Mul(c, *factors) for c, factors in terms))
        # Nothing can combine, so it is enough to put the parts in SymPy's order, without its slow evaluation.
        order = cmp_to_key(sp.Basic.compare)
        terms.sort(key=lambda term: (len(term[1]), term[0].p))  # Nearly that order, so that few comparisons are left.
        parts = ([c] * (c is not sp.S.One) + sorted(factors, key=order) for c, factors in terms)
        products = [sp.Mul._from_args(each, is_commutative=True) for each in parts]
        return sp.Add._from_args(sorted(products, key=order), is_commutative=True)

    def _factors(self, poly: Poly, always: bool) -> tuple[fmpq, list[sp.Expr]]:
        if poly.is_zero():
            return fmpq(0), []
        if always or is_cheap_to_factor(poly):
            content, factors = poly.factor()
        else:  # Proving a large polynomial irreducible costs more than all the rest.
            content, factors = poly.factor_squarefree()
        powers = []
        for factor, power in factors:
            # n comes before k in print, so n - k reads better than -n + k.
            top = coefficient(factor, N, degree(factor, N)) if N in names_of(factor.context()) else factor
            sign = 1 if top.leading_coefficient() > 0 else -1
            content *= sign ** int(power)
            powers.append(self.expanded(factor * sign) ** int(power))
        return content, powers

    def factored(self, value: Ratio | Poly, *extra: sp.Expr, always: bool = False) -> sp.Expr:
        """The value times `extra`, as a product."""
        value = value if isinstance(value, Ratio) else Ratio.of(value)
        (top, above), (bottom, below) = self._factors(value.num, always), self._factors(value.den, always)
        return sp.Mul(rational(top / bottom), *above, *(1 / factor for factor in below), *extra)

    def factored_apart(self, value: Ratio | Poly, *, always: bool = False) -> sp.Expr:
        """The same, with a number kept apart from a lone sum, which SymPy would multiply out."""
        marker = sp.Dummy()
        parts = [part for part in sp.Mul.make_args(self.factored(value, marker, always=always)) if part != marker]
        return sp.Mul(*parts, evaluate=len(parts) != 2 or not parts[0].is_Number)

    def numerator_and_denominator(self, value: Ratio) -> tuple[sp.Expr, sp.Expr]:
        above, below = make_primitive([value.num, value.den])
        return self.expanded(above), self.expanded(below)

    def value(self, scalar: Scalar) -> Quantity:
        if isinstance(scalar, fmpq):
            return scalar
        above, below = self.numerator_and_denominator(scalar)
        return from_sympy(above / below)

    def operator(self, operator: Operator, shift: sp.Symbol) -> Quantity:
        return from_sympy(sp.Add(*(self.factored(poly, shift**i) for i, poly in enumerate(operator.coefficients))))


def integer_polynomial(expression: sp.Expr, unknown: sp.Symbol) -> fmpz_poly | None:
    """The numerator of a rational function of one variable over Q, or None for anything else."""
    variables = Variables.covering({"x": unknown}, [expression])
    if variables.parameters:
        return None
    (poly,) = make_primitive([variables.ring.constant(1), variables.ratio(expression).num])[1:]
    return to_univariate(poly, "x").numer()
