"""Read integrands and their paths."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, replace

import sympy as sp
from flint import fmpq

from ...engine.algebra.gaussians import Quadratic
from ...engine.algebra.polynomials import factors_of, names_in
from ...engine.algebra.rational_functions import Ratio
from ...engine.algebra.rings import N
from ...engine.evidence import NoProofError
from ...engine.integration.integrands import VARIABLES, Integrand
from ...engine.integration.paths import Path
from ...engine.summation.denominators import MAX_SLOPE
from ...errors import ZudilinError
from ...sizes import MAX_DEGREE
from ..checks.typed_terms import TypedFormula
from ..expressions.conversion import rational
from ..expressions.inert import BoundForm
from ..expressions.printing import describe
from ..expressions.variables import Variables, generators
from .factors import fault_in, linear_parts
from .surds import as_quadratic_number

Limits = tuple[sp.Symbol, sp.Expr, sp.Expr]
"""A variable and the ends of its range."""

_MAX_TERMS = 64
_INSIDE = [fmpq(p, 17) for p in (2, 13, 7, 15, 5)]


@dataclass(frozen=True)
class ReadIntegrand:
    """outer(n) * integrand * the powers b^c, whose exponents hold parameters. `formula` is all but `outer`."""

    outer: sp.Expr
    formula: sp.Expr
    integrand: Integrand
    powers: tuple[tuple[Ratio, Ratio], ...]


class IntegrandReader:
    """Rational functions may hold the `parameters`. Any other name must stand in a factor free of the variables."""

    _FIELD = "the fractions"

    def __init__(
        self, n: sp.Symbol, xs: Sequence[sp.Symbol], parameters: Sequence[sp.Expr] = (), role: str = "the integrand"
    ) -> None:
        if len(xs) > len(VARIABLES):
            raise NoProofError(f"{role} has {len(xs)} variables, and the limit is {len(VARIABLES)}")
        self._n, self._xs, self._role = n, tuple(xs), role
        self.variables = Variables((*zip(VARIABLES, xs, strict=False), (N, n)), tuple(parameters))

    def terms(self, expression: sp.Expr) -> list[ReadIntegrand]:
        """Those that differ only in their rational factor are added up."""
        merged: dict[Hashable, ReadIntegrand] = {}
        for term in map(self._term, self._products(expression)):
            key = (term.outer, replace(term.integrand, rational=term.integrand.base), term.powers)
            if (earlier := merged.get(key)) is not None:
                integrand = replace(term.integrand, rational=term.integrand.rational + earlier.integrand.rational)
                term = replace(term, formula=term.formula + earlier.formula, integrand=integrand)
            merged[key] = term
        return [term for term in merged.values() if term.integrand.rational]

    def require_as_typed(self, integrand: sp.Expr, terms: Sequence[ReadIntegrand], start: int) -> None:
        read = sp.Add(*map(self._written, terms))
        points = ({self._n: fmpq(start + i), **dict(zip(self._xs, _INSIDE[i:], strict=False))} for i in range(3))
        TypedFormula(integrand).require((point, read) for point in points)

    def _written(self, term: ReadIntegrand) -> sp.Expr:
        """What the engine is given, as a formula again."""
        integrand, value = term.integrand, self.variables.factored
        powers = [value(base) ** rational(c) for base, c in integrand.radicals]
        powers += [value(base) ** value(c) for base, c in term.powers]
        plain = value(integrand.rational) * value(integrand.base) ** self._n * sp.exp(value(integrand.exponent))
        return sp.Mul(term.outer, plain, *powers)

    def _is_rational(self, expression: sp.Expr) -> bool:
        return set(generators(expression)) <= set(self.variables.symbols.values())

    def _is_outer(self, expression: sp.Expr) -> bool:
        return set(self._xs).isdisjoint(expression.free_symbols)

    def _refusal(self, factor: sp.Expr, reason: str) -> NoProofError:
        return NoProofError(f"{self._role} is not hyperexponential: in {fault_in(factor, reason)}")

    def _products(self, expression: sp.Expr) -> list[list[sp.Expr]]:
        if self._is_rational(expression) or (self._is_outer(expression) and not expression.is_Mul):
            return [[expression]]
        if expression.is_Add:
            return [product for term in expression.args for product in self._products(term)]
        factors: Sequence[sp.Expr] | None = expression.args if expression.is_Mul else None
        if expression.is_Pow and expression.base.is_Add and expression.exp.is_Integer and expression.exp > 0:
            factors = [expression.base] * min(int(expression.exp), _MAX_TERMS)
        products: list[list[sp.Expr]] = [[]] if factors else [[expression]]
        for choices in map(self._products, factors or ()):
            products = [product + choice for product in products for choice in choices]
            if len(products) > _MAX_TERMS:
                raise ZudilinError(f"{self._role} multiplies out to more than {_MAX_TERMS} terms, which is the limit")
        return products

    def _term(self, factors: Sequence[sp.Expr]) -> ReadIntegrand:
        one = Ratio.constant(1, self.variables.ring)
        spelling = tuple((name, describe(symbol)) for name, symbol in self.variables.roles)
        integrand = Integrand(VARIABLES[: len(self._xs)], one, one, (), one * 0, spelling)
        term = ReadIntegrand(sp.Integer(1), sp.Integer(1), integrand, ())
        for factor in _with_conjugates_joined(factors):
            term = self._times(term, *((factor, sp.Integer(1)) if self._is_rational(factor) else factor.as_base_exp()))
        for pole, _ in factors_of(term.integrand.rational.den):
            if N in names_in(pole) and names_in(pole) & set(VARIABLES):
                raise self._refusal(1 / self.variables.expanded(pole), f"a pole moves with {self._n}")
        radicals = tuple(sorted(term.integrand.radicals, key=str))
        return replace(term, integrand=replace(term.integrand, radicals=radicals))

    def _times(self, term: ReadIntegrand, base: sp.Expr, exponent: sp.Expr) -> ReadIntegrand:
        power, line = base**exponent, linear_parts(exponent, self._n, sp.Dummy())
        is_whole = line is not None and line[0].is_Integer and line[2].is_Integer
        if self._is_outer(power) and not (is_whole and self._is_rational(base) and self._fits(base, exponent)):
            return replace(term, outer=term.outer * power)
        if base is sp.E:
            return self._times_exponential(term, exponent)
        if line is None or not self._is_outer(exponent):
            raise self._refusal(power, f"the exponent must be linear in {self._n} and hold no other variable")
        if is_whole and not self._is_rational(base) and (base.is_Mul or base.as_base_exp()[1] != 1):
            for inner, times in (factor.as_base_exp() for factor in sp.Mul.make_args(base)):
                term = self._times(term, inner, sp.expand(times * exponent))
            return term
        if stray := sorted(base.free_symbols - set(self.variables.symbols.values()), key=str):
            raise NoProofError(f"{self._role} holds {stray[0]} in {describe(power)}: give it a value first")
        if not self._is_rational(base) or not self._fits(base, exponent):
            names = " and ".join(map(describe, self._xs))
            raise self._refusal(power, f"there is no rational function of {names} over {self._FIELD}, or power of one")
        if not line[0].is_Integer:
            raise self._refusal(power, f"the multiple of {self._n} must be an integer")
        return self._times_power(replace(term, formula=term.formula * power), self.variables.ratio(base), *line[::2])

    def _fits(self, base: sp.Expr, exponent: sp.Expr) -> bool:
        return base != 0 and (exponent.is_Integer or not base.has(self._n))

    def _times_exponential(self, term: ReadIntegrand, exponent: sp.Expr) -> ReadIntegrand:
        outside, inside = exponent.as_independent(*self._xs, as_Add=True)
        if not self._is_rational(inside) or inside.has(self._n):
            raise self._refusal(sp.exp(exponent), f"the exponent must be a rational function that is free of {self._n}")
        integrand = replace(term.integrand, exponent=term.integrand.exponent + self.variables.ratio(inside))
        return ReadIntegrand(term.outer * sp.exp(outside), term.formula * sp.exp(inside), integrand, term.powers)

    def _times_power(self, term: ReadIntegrand, base: Ratio, slope: sp.Expr, constant: sp.Expr) -> ReadIntegrand:
        number, rest = constant.as_coeff_Add()
        if abs(slope) > MAX_SLOPE or abs(number) > MAX_DEGREE:
            raise ZudilinError(
                f"an exponent in {self._role} is too large: the limits are {MAX_SLOPE} for the multiple of "
                f"{self._n}, and {MAX_DEGREE:,} for the constant"
            )
        if rest != 0 and not self._is_rational(rest):
            raise self._refusal(constant, "an exponent must be a fraction")
        radicals = dict(term.integrand.radicals)
        total = fmpq(number.p, number.q) + radicals.pop(base, 0)
        whole = int(total.floor())
        integrand = replace(
            term.integrand,
            rational=term.integrand.rational * base**whole,
            base=term.integrand.base * base ** int(slope),
            radicals=(*radicals.items(), *([(base, total - whole)] if total != whole else [])),
        )
        powers = [(base, self.variables.ratio(rest))] if rest != 0 else []
        return replace(term, integrand=integrand, powers=(*term.powers, *powers))


def _with_conjugates_joined(factors: Sequence[sp.Expr]) -> list[sp.Expr]:
    """(x - I)^n (x + I)^n is (x^2 + 1)^n."""
    joined, waiting = [], list(factors)
    while waiting:
        base, exponent = (factor := waiting.pop()).as_base_exp()
        mirror = base.xreplace({sp.I: -sp.I})
        is_whole = all(weight.is_Integer for weight in exponent.as_coefficients_dict().values())
        if base.is_Add and mirror != base and is_whole and mirror**exponent in waiting:
            waiting.remove(mirror**exponent)
            factor = sp.expand(base * mirror) ** exponent
        joined.append(factor)
    return joined


def flattened(form: BoundForm) -> tuple[sp.Expr, list[Limits]]:
    """The integrand of nested integrals, and their limits from the innermost.

    Unlike for cubature, an inner integral that is free of the outer variable stays a factor of the integrand.
    """
    if form.is_indefinite:
        raise ZudilinError(f"{describe(form.written())} needs a range, as in {form.variable} = 0..1")
    factors, limit = list(sp.Mul.make_args(form.body)), (form.variable, form.ends[0], form.ends[1])
    inner = next((f for f in factors if isinstance(f, sp.Integral) and form.variable in f.free_symbols), None)
    if inner is None:
        return form.body, [limit]
    factors.remove(inner)
    body, limits = flattened(BoundForm.of(inner).apart_from(sp.Tuple(*factors, *limit).free_symbols))
    return sp.Mul(body, *factors), [*limits, limit]


def read_path(low: sp.Expr, high: sp.Expr, *, is_any_field: bool = False) -> tuple[Path, int]:
    """The path, and -1 if it is to be taken backwards. Its ends are Gaussian, or in any quadratic field."""
    if low is sp.oo or high is -sp.oo:
        if low == high:
            raise ZudilinError("both ends of the integral are the same infinity")
        return read_path(high, low, is_any_field=is_any_field)[0], -1
    path = Path(*(None if end in (sp.oo, -sp.oo) else _end(end, is_any_field) for end in (low, high)))
    if None in (path.low, path.high) and not path.is_real:
        raise NoProofError("a path to infinity must be real")
    if any(end.im and end.square != path.square for end in path.finite_ends):
        raise NoProofError(f"the ends {describe(low)} and {describe(high)} do not lie in one quadratic field")
    return path, 1


def _end(end: sp.Expr, is_any_field: bool) -> Quadratic:
    number = as_quadratic_number(end)
    if number is None or not (is_any_field or number.square == -1):
        surd = "sqrt(d)" if is_any_field else "I"
        raise NoProofError(
            f"an end of an integral must be a fraction, a + b*{surd} with fractions, or infinity, not {describe(end)}"
        )
    return number
