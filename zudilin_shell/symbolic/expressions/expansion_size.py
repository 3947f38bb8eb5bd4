"""Estimate what an expression multiplies out to, and refuse it before it fills the memory."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import reduce
from operator import add, mul

import sympy as sp
from flint import fmpz_mat, nmod_mpoly, nmod_mpoly_ctx

from ...engine.algebra.primes import primes
from ...engine.sequences.term_sizes import MAX_TOTAL_DIGITS
from ...errors import SizeError
from ...sizes import MAX_DEGREE

MAX_TERMS = 10**6
_MOST_PAIRS = 4 * 10**6
_MOST_COUNTED_NAMES = 64


class TooLargeError(SizeError):
    """Its argument names the limit."""

    def __str__(self) -> str:
        return f"the expression is too large to multiply out: {self.args[0]}"


@dataclass(frozen=True)
class _Size:
    """A polynomial's number of terms, bits in a coefficient, degree in each name, and range of total degrees.

    `monomials` has the same terms with small coefficients, for as long as it is cheap to keep.
    """

    terms: int
    bits: float
    degrees: Counter[sp.Expr]
    low: int
    high: int
    monomials: nmod_mpoly | None

    def checked(self) -> _Size:
        names = len(self.degrees)
        terms = self.terms if self.monomials is None else len(self.monomials)
        if terms > 1:
            below = math.comb(self.low - 1 + names, names) if self.low else 0
            box = math.prod(degree + 1 for degree in self.degrees.values())
            terms = min(terms, box, math.comb(self.high + names, names) - below)
        if terms > MAX_TERMS:
            raise TooLargeError(f"polynomials are limited to {MAX_TERMS:,} terms")
        if terms * self.bits * math.log10(2) > MAX_TOTAL_DIGITS:
            raise TooLargeError(f"polynomials are limited to {MAX_TOTAL_DIGITS:,} digits in all")
        return replace(self, terms=terms)

    def __mul__(self, other: _Size) -> _Size:
        pairs, monomials = self.terms * other.terms, _cheap_product(self.monomials, other.monomials)
        degrees = self.degrees + other.degrees
        return _Size(
            pairs, self.bits + other.bits, degrees, self.low + other.low, self.high + other.high, monomials
        ).checked()

    def __pow__(self, power: int) -> _Size:
        if power == 1:
            return self
        if power > MAX_DEGREE and self.terms > 1:
            raise TooLargeError(f"degrees are limited to {MAX_DEGREE:,}")
        terms, monomials = math.comb(self.terms - 1 + power, power), None
        if self.monomials is not None and power <= MAX_DEGREE and self.terms**2 <= _MOST_PAIRS:
            terms, monomials = min(terms, _lattice_points(self.monomials, power)), _cheap_power(self.monomials, power)
        degrees = Counter({name: degree * power for name, degree in self.degrees.items()})
        bits = self.bits * min(power, 2**62)
        return _Size(terms, bits, degrees, self.low * power, self.high * power, monomials).checked()


def _cheap_product(left: nmod_mpoly | None, right: nmod_mpoly | None) -> nmod_mpoly | None:
    return None if left is None or right is None or len(left) * len(right) > _MOST_PAIRS else left * right


def _cheap_power(base: nmod_mpoly, power: int) -> nmod_mpoly | None:
    if power == 1:
        return base
    half = _cheap_power(base, power // 2)
    square = _cheap_product(half, half)
    return _cheap_product(square, base) if power % 2 else square


def _lattice_points(base: nmod_mpoly, power: int) -> int:
    """A bound on the terms of a power, from the exponents of those names that fix the others'."""
    exponents = base.monoms()
    steps = [[int(x - y) for x, y in zip(row, exponents[0], strict=True)] for row in exponents]
    echelon, _, rank = fmpz_mat(steps).rref()
    pivots = (next(j for j, entry in enumerate(row) if entry) for row in echelon.tolist()[:rank])
    columns = ([row[j] for row in steps] for j in pivots)
    return math.prod(power * (max(column) - min(column)) // math.gcd(*column) + 1 for column in columns)


def _sum(sizes: Sequence[_Size]) -> _Size:
    degrees: Counter[sp.Expr] = Counter()
    for size in sizes:
        for name, degree in size.degrees.items():
            degrees[name] = max(degrees[name], degree)
    known = [size.monomials for size in sizes if size.monomials is not None]
    most = max(size.bits for size in sizes)
    return _Size(
        sum(size.terms for size in sizes),
        most + math.log2(sum(2 ** (size.bits - most) for size in sizes)),
        degrees,
        min(size.low for size in sizes),
        max(size.high for size in sizes),
        reduce(add, known) if len(known) == len(sizes) else None,
    ).checked()


class _Estimate:
    """With `as_fraction` it follows FLINT, to one fraction; without, SymPy's expand, which also enters functions.

    Monomials are counted if a ring is given for them, with a variable for each name.
    """

    def __init__(self, *, as_fraction: bool, ring: nmod_mpoly_ctx | None) -> None:
        self._as_fraction, self._ring = as_fraction, ring
        self._names: dict[sp.Expr, _Size] = {}
        self._divisors: dict[sp.Expr, _Size] = {}

    def check(self, expression: sp.Expr) -> None:
        above, below = self._fraction(expression)
        degrees = (*above.degrees.values(), *self._product(below).degrees.values())
        if self._as_fraction and max(degrees, default=0) > MAX_TERMS:
            raise TooLargeError(f"the degree of the result is limited to {MAX_TERMS:,}")

    def _number(self, bits: float) -> _Size:
        return _Size(1, bits, Counter(), 0, 0, None if self._ring is None else self._ring.constant(1))

    def _name(self, part: sp.Expr) -> _Size:
        if part not in self._names:
            ring, index = self._ring, len(self._names)
            monomial = ring.gen(index) if ring is not None and index < ring.nvars() else None
            self._names[part] = _Size(1, 0, Counter([part]), 1, 1, monomial)
            for argument in () if self._as_fraction else part.args:
                self.check(argument)
        return self._names[part]

    def _product(self, divisors: Counter[sp.Expr]) -> _Size:
        return reduce(mul, (self._divisors[base] ** power for base, power in divisors.items()), self._number(0))

    def _fraction(self, part: sp.Expr) -> tuple[_Size, Counter[sp.Expr]]:
        """The numerator, and the powers of `_divisors` in the denominator."""
        if part.is_Rational:
            return self._number(math.log2(max(abs(part.p), 1)) + math.log2(part.q)), Counter()
        if part.is_Pow:
            return self._power(part)
        if not (part.is_Add or part.is_Mul):
            return self._name(part), Counter()
        aboves, belows = zip(*map(self._fraction, part.args), strict=True)
        below: Counter[sp.Expr] = Counter()
        for base, power in (item for each in belows for item in each.items()):
            below[base] = below[base] + power if part.is_Mul else max(below[base], power)
        if part.is_Mul:
            return reduce(mul, aboves), below
        return _sum(aboves) * self._product(below) if below else _sum(aboves), below

    def _power(self, part: sp.Expr) -> tuple[_Size, Counter[sp.Expr]]:
        if not part.exp.is_Integer:
            number = part.exp.as_coeff_Add()[0]
            if self._as_fraction or not number.is_Rational or abs(number) < 1:
                return self._name(part), Counter()
            return self._name(part) * self._fraction(part.base)[0] ** int(abs(number)), Counter()
        (above, below), power = self._fraction(part.base), int(part.exp)
        if power > 0:
            return above**power, Counter({base: times * power for base, times in below.items()})
        self._divisors[part.base] = above
        if self._as_fraction:
            return self._product(below) ** -power, Counter({part.base: -power})
        self._product(Counter({part.base: -power}))
        return self._name(part), Counter()


def _require(expression: sp.Expr, *, as_fraction: bool) -> None:
    try:
        _Estimate(as_fraction=as_fraction, ring=None).check(expression)
    except TooLargeError:
        # Bounds from degrees are far too high where few monomials occur, as in (1 + x*y + x^2*y^2)^2000.
        names = min(_MOST_COUNTED_NAMES, len(expression.atoms(sp.Symbol, sp.NumberSymbol, sp.Function, sp.Pow)) + 1)
        _Estimate(as_fraction=as_fraction, ring=nmod_mpoly_ctx.get(("x", names), modulus=next(primes()))).check(
            expression
        )


def require_small_fraction(*expressions: sp.Expr) -> None:
    """Call it before FLINT may multiply out, as `Variables.ratio` does."""
    for expression in expressions:
        if expression.args:
            _require(expression, as_fraction=True)


def require_small_expansion(expression: sp.Expr) -> None:
    """Call it before SymPy may expand."""
    if expression.args:
        _require(expression, as_fraction=False)


def expand_within_limits(expression: sp.Expr) -> sp.Expr:
    require_small_expansion(expression)
    return sp.expand(expression)
