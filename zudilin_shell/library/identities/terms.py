"""Hypergeometric solutions as formulas."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import reduce

import sympy as sp
from flint import fmpq

from ...engine.algebra.polynomials import coefficients, degree, in_ring, make_primitive
from ...engine.algebra.rational_functions import Ratio
from ...engine.algebra.rings import N, Poly
from ...engine.sequences.hypergeometric.harmonic_polynomials import HarmonicProduct
from ...engine.sequences.hypergeometric.infinity import ROOT
from ...engine.sequences.hypergeometric.shift_classes import Powers, at, constant_part, drift, leading, monic_factors
from ...engine.sequences.hypergeometric.solutions import Solution
from ...symbolic.algebra.manipulation import with_binomials_as_products
from ...symbolic.calculus.substitution import substitute
from ...symbolic.expressions.atoms import Binomial
from ...symbolic.expressions.conversion import to_sympy
from ...symbolic.expressions.inert import BoundForm
from ...symbolic.expressions.variables import Variables
from ...symbolic.numbers import DEFAULT_DIGITS
from .conjugates import conjugate_powers
from .factorials import in_blocks, whole_root

_SHORTEST_RUN = 4


@dataclass(frozen=True)
class Written:
    """From n = settled on, no factorial in the formula has a negative argument and no linear factor has a root."""

    formula: sp.Expr
    settled: int


def value_at(formula: sp.Expr, n: sp.Symbol, index: int) -> sp.Expr:
    """As the language evaluates it, with binomials of parameters multiplied out."""
    value = to_sympy(substitute(formula, {n: fmpq(index)}, DEFAULT_DIGITS))
    return with_binomials_as_products(value) if value.has(Binomial) else value


def written_sum(terms: Sequence[tuple[Solution, HarmonicProduct]], variables: Variables, start: int) -> Written:
    """With the factors that all terms share outside."""
    parts = []
    for term, numbers in terms:
        part = written_term(term, variables, start)
        calls = (sp.harmonic(x.slope * variables.n + x.offset, x.weight) for x in numbers)
        parts.append(replace(part, formula=sp.Mul(part.formula, *calls)))
    settled, powers = max([0, *(part.settled for part in parts)]), [_powers(part.formula) for part in parts]
    shared = sp.Integer(1)
    for base in powers[0] if len(parts) > 1 else ():
        exponents = [each.get(base, 0) for each in powers]
        shared *= base ** (max(0, min(exponents)) + min(0, max(exponents)))
    content = reduce(sp.gcd, (part.formula.as_coeff_Mul()[0] for part in parts)) if shared != 1 else sp.Integer(1)
    return Written(sp.Mul(content, shared, sp.Add(*(part.formula / shared / content for part in parts))), settled)


def _powers(formula: sp.Expr) -> dict[sp.Expr, int]:
    pairs = ((factor, *factor.as_base_exp()) for factor in sp.Mul.make_args(formula) if not factor.is_Number)
    return dict((base, int(power)) if power.is_Integer else (factor, 1) for factor, base, power in pairs)


def written_term(term: Solution, variables: Variables, start: int) -> Written:
    """The shape comes from the growths, and then one value fixes the constant."""
    ring = term.base.scale.ring
    shares = [in_ring(poly, ring) for poly in coefficients(term.polynomial.num, ROOT)]
    common, rational = reduce(Poly.gcd, shares), Counter(term.rational)
    rational.update(monic_factors(common))
    linear = Counter({factor: e for factor, e in term.growths.items() if degree(factor.num, N) == 1})
    blocks, rational = in_blocks(linear, rational, start)
    base, factors = term.base.scale, [block.written(variables) for block in blocks]
    for block in blocks:
        base /= block.scale
    for factor, power in term.growths.items():
        if factor not in linear:
            base /= Ratio.of(leading(_whole(factor))) ** power
            factors.append(_product(factor, power, rational, variables))
    shape = sp.Mul(*factors, *_rational_factors(rational, variables))
    roots = [-constant_part(drift(x)) for x in (*rational, *term.rational, *monic_factors(common)) if _is_line(x)]
    roots += [-constant_part(x.offset) / x.slope for block in blocks for x, _ in block.factorials if x.slope > 0]
    n = max([0, *(int(root.floor()) + 1 for root in roots)])
    size = term.plain_part(n) * (term.base.scale / base) ** n * at(Ratio.of(common), n)
    constant = size / in_ring(term.polynomial.den, ring) / variables.ratio(value_at(shape, variables.n, n))
    weights = [constant * (share / common) for share in shares]
    if term.base.degree == 1:
        return Written(sp.Mul(shape, *_power(weights[0], base, variables)), n)
    modulus = [Ratio.of(in_ring(poly, ring)) for poly in coefficients(term.base.modulus, ROOT)]
    return Written(shape * conjugate_powers([*weights, constant * 0], modulus, base, variables), n)


def _is_line(factor: Ratio) -> bool:
    return degree(factor.num, N) == 1 and drift(factor).as_number() is not None


def _whole(factor: Ratio) -> Poly:
    return make_primitive([factor.num * 0 + 1, factor.num])[1]


def _product(factor: Ratio, power: int, rational: Powers, variables: Variables) -> sp.Expr:
    """A product over a factor that is not linear. It takes over the neighbouring factors of the rational part."""
    last = 0
    for step in (1, -1):
        while rational[neighbour := factor.shifted(N, last + min(0, step))] * power * step >= power**2:
            rational[neighbour], last = rational[neighbour] - step * power, last + step
    taken = {str(name) for name in variables.symbols.values()}
    k = next(sp.Symbol(name) for name in ("k", "j", *(f"k{i}" for i in range(len(taken)))) if name not in taken)
    body = variables.expanded(_whole(factor.shifted(N, -1))).xreplace({variables.n: k})
    return BoundForm("product", body, (k,), (sp.Integer(1 + last), variables.n + last)).written() ** power


def _rational_factors(rational: Powers, variables: Variables) -> Iterator[sp.Expr]:
    """Up to a constant. A long run such as n*(n-1)*(n-2)*(n-3) becomes a binomial."""
    left = Counter(rational)
    for factor in sorted((x for x in rational if whole_root(x) is not None), key=lambda x: whole_root(x) or 0):
        while left[factor]:
            sign, run = 1 if left[factor] > 0 else -1, [factor]
            while sign * left[run[-1] - 1] > 0:
                run.append(run[-1] - 1)
            if len(run) < _SHORTEST_RUN:
                break
            left.subtract(dict.fromkeys(run, sign))
            yield Binomial(variables.expanded(factor.num), len(run)) ** sign
    yield from (variables.expanded(_whole(factor)) ** power for factor, power in left.items() if power)


def _power(constant: Ratio, base: Ratio, variables: Variables) -> list[sp.Expr]:
    """constant * base^n, with what the constant holds of the base moved into the exponent."""
    n, number, sign = variables.n, base.as_number(), sp.Integer(1)
    if number is not None and number.p == -1:
        is_negative = constant.num.leading_coefficient() < 0
        sign, constant, base = (-1) ** (n + int(is_negative)), -constant if is_negative else constant, -base
    if base == 1:
        return [sign, variables.factored(constant)]
    direction = -1 if (base.num.is_one() if number is None else abs(number) == fmpq(1, number.q)) else 1
    base, extra = base**direction, 0
    for step in (1, -1):
        while _divides(base**step, constant):
            constant, extra = constant / base**step, extra + step
    return [sign, variables.factored(constant), to_sympy(variables.value(base)) ** (direction * n + extra)]


def _divides(part: Ratio, whole: Ratio) -> bool:
    """Numerator into numerator, and denominator into denominator."""
    if (number := part.as_number()) is None:
        return not (whole.num % part.num or whole.den % part.den)
    content = reduce(fmpq.gcd, whole.num.coeffs()) / reduce(fmpq.gcd, whole.den.coeffs())
    return not (content.p % number.p or content.q % number.q)
