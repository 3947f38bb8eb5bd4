"""Named constants, and polynomials in them."""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable, Iterable
from dataclasses import dataclass, field
from typing import Literal

from flint import arb, ctx, fmpq

from .decimals import Enclosure

Name = Literal["pi", "e", "euler", "catalan", "l_chi3", "zeta", "log", "sqrt", "psi", "log_unit"]


@dataclass(frozen=True)
class Constant:
    """zeta(s), log(x), sqrt(x), psi(j, x), log_unit(a, b, d) = ln(a + b sqrt d), or one without arguments."""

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
            case "zeta":
                return x[0].zeta()
            case "log":
                return x[0].log()
            case "sqrt":
                return x[0].sqrt()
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


@dataclass(frozen=True)
class ConstantSum:
    """A sum of rational multiples of monomials."""

    terms: tuple[tuple[Monomial, fmpq], ...]

    @staticmethod
    def of(terms: Iterable[tuple[Monomial, fmpq]]) -> ConstantSum:
        total: dict[Monomial, fmpq] = {}
        for key, coefficient in terms:
            total[key] = total.get(key, fmpq(0)) + coefficient
        return ConstantSum(tuple((key, coefficient) for key, coefficient in total.items() if coefficient))

    def ball(self, bits: int) -> arb:
        with ctx.workprec(bits):
            values = {symbol: symbol.ball() for symbol in {s for key, _ in self.terms for s, _ in key}}
            return sum((monomial_ball(key, values) * coefficient for key, coefficient in self.terms), arb(0))


def monomial_ball(key: Monomial, values: dict[Generator, arb]) -> arb:
    product = arb(1)
    for symbol, power in key:
        product *= values[symbol] ** power
    return product


def logarithm(value: fmpq) -> list[tuple[Monomial, fmpq]]:
    """ln(value) in logarithms of primes, as far as the factors come cheaply."""
    parts = [(p, e * sign) for whole, sign in ((value.p, 1), (value.q, -1)) for p, e in whole.factor_smooth(20)]
    return [(monomial(Constant("log", (int(p),))), fmpq(e)) for p, e in parts]
