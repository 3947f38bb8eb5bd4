"""Summands as users write them, and the products of factorials that they stand for."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field, replace

from flint import fmpq

from ..algebra.polynomials import Factors, constant_of
from ..algebra.rational_functions import Ratio
from ..algebra.rings import K, N, Poly, Ring
from .factorial_quotients import CallKind, direct_quotient, reflected_quotient, switch_of
from .slopes import Slopes, added, linear_polynomial, scaled, slopes_of


@dataclass(frozen=True)
class Linear:
    """a*n + b*k + c, plus multiples of the parameters. a and b are integers, unlike the slopes of an `Affine`."""

    a: int = 0
    b: int = 0
    c: fmpq = field(default_factory=fmpq)
    parameters: Slopes = ()

    @staticmethod
    def of(poly: Poly) -> Linear:
        """For a polynomial of degree at most 1 whose multiples of n and k are integers."""
        slopes = dict(slopes_of(poly))
        a, b = int(slopes.pop(N, 0)), int(slopes.pop(K, 0))
        return Linear(a, b, constant_of(poly), tuple(slopes.items()))

    def __add__(self, other: Linear | int) -> Linear:
        if isinstance(other, int):
            return Linear(self.a, self.b, self.c + other, self.parameters)
        return Linear(self.a + other.a, self.b + other.b, self.c + other.c, added(self.parameters, other.parameters))

    def __hash__(self) -> int:
        """FLINT would build a Fraction to hash c."""
        return hash((self.a, self.b, int(self.c.p), self.parameters))

    def __neg__(self) -> Linear:
        return Linear(-self.a, -self.b, -self.c, scaled(self.parameters, -1))

    def __sub__(self, other: Linear | int) -> Linear:
        return self + -other

    @property
    def is_integral(self) -> bool:
        return self.c.q == 1 and not self.parameters

    @property
    def origin(self) -> Linear:
        """The z with (self)! = Gamma(z) * RF(z, self.count): 1 for an integral argument."""
        return Linear(0, 0, self.c + 1 - self.c.ceil(), self.parameters)

    def count(self, n: int, k: int) -> int:
        """The length of that rising factorial. For an integral argument, simply its value."""
        return self.a * n + self.b * k + int(self.c.ceil())

    def polynomial(self, ring: Ring) -> Poly:
        return linear_polynomial(((N, self.a), (K, self.b), *self.parameters), self.c, ring)


Factorials = tuple[tuple[Linear, int], ...]


@dataclass(frozen=True)
class Form:
    """(-1)^sign times a product of powers of factorials."""

    factorials: Factorials
    sign: Linear = field(default_factory=Linear)


@dataclass(frozen=True)
class Atom:
    """A power of `first!`, `binomial(first, second)` or `RF(first, second)`; `second` is integral.

    A factorial that is not integral is divided by the constant Gamma(origin).
    """

    kind: CallKind
    first: Linear
    second: Linear
    power: int
    text: str = field(compare=False)

    @property
    def switch(self) -> Linear | None:
        """The direct form is right where this is >= 0, and the reflected form elsewhere."""
        if self.kind == "factorial" or not self.first.is_integral:
            return None
        return switch_of(self.kind, self.first)

    def direct(self) -> Form:
        return self._form(direct_quotient(self.kind, self.first, self.second))

    def reflected(self) -> Form:
        form = self._form(reflected_quotient(self.kind, self.first, self.second))
        return replace(form, sign=self.second) if self.power % 2 else form

    def _form(self, quotient: list[tuple[Linear, int]]) -> Form:
        return Form(tuple((x, side * self.power) for x, side in quotient))


@dataclass(frozen=True)
class Product:
    """rational(n,k) * x^k * y^n * atoms. `divisors` names the factors of the denominator."""

    rational: Ratio
    x: Ratio
    y: Ratio
    atoms: tuple[Atom, ...]
    divisors: tuple[tuple[Ratio, str], ...] = field(default=(), compare=False)

    def with_forms(self, forms: Iterable[Form]) -> Term:
        """The term that results from one choice of form for each atom."""
        powers: Counter[Linear] = Counter()
        sign = Linear()
        for form in forms:
            sign += form.sign
            for argument, power in form.factorials:
                powers[argument] += power
        rational, x, y = (
            -value if odd % 2 else value
            for value, odd in ((self.rational, sign.count(0, 0)), (self.x, sign.b), (self.y, sign.a))
        )
        return Term(rational, x, y, _sorted_factorials(powers))


Summand = tuple[Product, ...]
"""A sum of products."""


def _sorted_factorials(powers: Counter[Linear]) -> Factorials:
    kept = [(argument, power) for argument, power in powers.items() if power]
    return tuple(sorted(kept, key=lambda item: (item[0].a, item[0].b, item[0].c, item[0].parameters)))


def rising_factors(base: Poly, count: int, power: int) -> Factors:
    """RF(base, count)^power as linear factors."""
    if count >= 0:
        return [(base + j, power) for j in range(count)]
    return [(base - j, -power) for j in range(1, 1 - count)]


@dataclass(frozen=True)
class Term:
    """rational(n,k) * x^k * y^n * product of factorials: a hypergeometric term in n and k."""

    rational: Ratio
    x: Ratio
    y: Ratio
    factorials: Factorials

    @property
    def ring(self) -> Ring:
        return self.rational.ring

    def quotient(self, name: str) -> Ratio:
        """T(next)/T in n or in k, where T is the term without its rational factor."""
        factors: Factors = []
        for argument, power in self.factorials:
            step = {K: argument.b, N: argument.a}[name]
            factors += rising_factors(argument.polynomial(self.ring) + 1, step, power)
        return Ratio.product(factors, self.ring) * (self.x if name == K else self.y)

    def plus(self, other: Term) -> Term | None:
        """The sum as one term, if the factorials differ only by integer shifts."""
        if (self.x, self.y, self._families()) != (other.x, other.y, other._families()):
            return None
        factors: Factors = []
        references: dict[Linear, Linear] = {}
        for argument, power in (*((x, -e) for x, e in self.factorials), *other.factorials):
            reference = references.setdefault(_family(argument), argument)
            distance = (argument - reference).count(0, 0)
            factors += rising_factors(reference.polynomial(self.ring) + 1, distance, power)
        if any(factor.is_zero() for factor, _ in factors):
            return None
        constant = Ratio.product(factors, self.ring)
        return replace(self, rational=self.rational + other.rational * constant)

    def _families(self) -> Factorials:
        powers: Counter[Linear] = Counter()
        for argument, power in self.factorials:
            powers[_family(argument)] += power
        return _sorted_factorials(powers)


def _family(argument: Linear) -> Linear:
    return replace(argument, c=argument.origin.c)


def merge_similar(terms: Iterable[Term]) -> list[Term]:
    merged: list[Term] = []
    for term in terms:
        for i, earlier in enumerate(merged):
            if (total := earlier.plus(term)) is not None:
                merged[i] = total
                break
        else:
            merged.append(term)
    return [term for term in merged if term.rational]


def transform_form(atom: Atom, n: int | None) -> Form:
    """The factorials that the t-transform replaces, at one n or (None) for all large n.

    They are the direct ones, unless those hold a negative number's factorial that t does not
    move, or the atom's first argument is negative throughout n, k >= 0.
    """
    switch = atom.switch
    if switch is None:
        return atom.direct()
    always_negative = switch.a <= 0 and switch.b <= 0 and switch.c < 0
    return atom.reflected() if always_negative or is_fixed_negative(switch, n) else atom.direct()


def is_fixed_negative(argument: Linear, n: int | None) -> bool:
    """Whether an argument is a negative integer free of k, at one n or (None) for all large n."""
    if argument.b or not argument.is_integral:
        return False
    return (argument.a, argument.c) < (0, 0) if n is None else argument.count(n, 0) < 0
