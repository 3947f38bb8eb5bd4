"""Named constants, and polynomials in them."""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable, Iterable
from dataclasses import dataclass, field
from functools import reduce
from typing import Literal

from flint import acb, arb, ctx, fmpq

from ..algebra.totals import like_terms_added
from .characters import kronecker_label, l_value
from .decimals import Enclosure

Name = Literal[
    "pi", "e", "euler", "catalan", "l_chi3", "gompertz", "zeta", "log", "sqrt", "cbrt", "psi", "log_unit", "surd",
    "exp", "exp_pi", "exp_euler", "sin", "cos", "tan", "arctan", "gamma", "ei", "dirichlet", "polylog",
]  # fmt: skip


@dataclass(frozen=True)
class Constant:
    """A function of one number, such as zeta(s) or gamma(x); one without arguments; or one of these.

    psi(j, x), polylog(s, z), dirichlet(s, discriminant), surd(a, b, d) = a + b sqrt d, log_unit(a, b, d) =
    ln(a + b sqrt d), and arctan(b, d) = arctan(b sqrt d).
    """

    name: Name
    arguments: tuple[int | fmpq, ...] = ()

    def ball(self) -> arb:
        x = [arb(argument) for argument in self.arguments]
        match self.name:
            case "pi":
                return arb.pi()
            case "e":
                return arb.const_e()
            case "euler":
                return arb.const_euler()
            case "catalan":
                return arb.const_catalan()
            case "l_chi3":
                return (arb(2).zeta(arb(fmpq(1, 3))) - arb(2).zeta(arb(fmpq(2, 3)))) / 9
            case "gompertz":
                return -arb(-1).ei() * arb.const_e()
            case "exp_pi":
                return arb.pi().exp()
            case "exp_euler":
                return arb.const_euler().exp()
            case "zeta" | "log" | "sqrt" | "exp" | "sin" | "cos" | "tan" | "gamma" | "ei":
                value: arb = getattr(x[0], self.name)()
                return value
            case "cbrt":
                return x[0].root(3)
            case "arctan":
                return (x[0] * x[1].sqrt()).atan()
            case "dirichlet":
                return l_value(acb(x[0]), *kronecker_label(int(self.arguments[1]))).real
            case "polylog":
                return acb(x[1]).polylog(acb(x[0])).real
            case "surd":
                return x[0] + x[1] * x[2].sqrt()
            case "log_unit":
                return (x[0] + x[1] * x[2].sqrt()).log()
            case "psi":
                j = int(self.arguments[0])
                return (x[0] + 1).zeta(x[1]) * arb.fac_ui(j) * (-1) ** (j + 1) if j else x[1].digamma()


@dataclass(frozen=True)
class UserConstant:
    """A constant that the caller adds to the search. The engine only ever hands `label` back."""

    label: Hashable
    enclose: Enclosure = field(compare=False)

    def ball(self) -> arb:
        return self.enclose(ctx.prec)


Generator = Constant | UserConstant
Monomial = frozenset[tuple[Generator, int]]
ONE: Monomial = frozenset()


def monomial(*symbols: Generator) -> Monomial:
    return frozenset(Counter(symbols).items())


def times(left: Monomial, right: Monomial) -> Monomial:
    powers = Counter(dict(left))
    powers.update(dict(right))
    return frozenset(powers.items())


def raised(key: Monomial, exponent: int) -> Monomial:
    return frozenset((symbol, power * exponent) for symbol, power in key if exponent)


def product(*keys: Monomial) -> Monomial:
    """Without the factors that cancel."""
    return frozenset((symbol, power) for symbol, power in reduce(times, keys, ONE) if power)


@dataclass(frozen=True)
class ConstantSum:
    """A sum of rational multiples of monomials."""

    terms: tuple[tuple[Monomial, fmpq], ...]

    @staticmethod
    def of(terms: Iterable[tuple[Monomial, fmpq]]) -> ConstantSum:
        return ConstantSum(tuple(like_terms_added((key, fmpq(weight)) for key, weight in terms).items()))

    def ball(self, bits: int) -> arb:
        with ctx.workprec(bits):
            values = {symbol: symbol.ball() for symbol in {s for key, _ in self.terms for s, _ in key}}
            return sum((monomial_ball(key, values) * coefficient for key, coefficient in self.terms), arb(0))


def monomial_ball(key: Monomial, values: dict[Generator, arb]) -> arb:
    ball = arb(1)
    for symbol, power in key:
        ball *= values[symbol] ** power
    return ball


def logarithm(value: fmpq) -> list[tuple[Monomial, fmpq]]:
    """ln(value) in logarithms of primes, as far as the factors come cheaply."""
    parts = [(p, e * sign) for whole, sign in ((value.p, 1), (value.q, -1)) for p, e in whole.factor_smooth(20)]
    return [(monomial(Constant("log", (int(p),))), fmpq(e)) for p, e in parts]
