"""The law of an integral's forms: Lemmas I1 and I2 of docs/proofs.md for the large primes, and I3 for the others."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Sequence
from fractions import Fraction
from itertools import count

from ..laws import Law, Residue, units
from ..prefactors import Prefactor
from ..step_laws import Exponents, Stretch, step_law, stretches
from .gauss_norms import PieceNorms
from .pieces import FactoredIntegrand, IntegralPiece


class IntegralSavings:
    """Whether a prime drops out of the denominators, at x = n/p."""

    def __init__(self, integrand: FactoredIntegrand) -> None:
        centre, self.order, self.power = integrand.symmetry
        self.reach, self.degree = integrand.reach, integrand.degree[0]
        self.weights = Counter[int]()
        for factor, slope, _ in integrand.powers:
            self.weights[slope] += factor.degree()
        # A pole that does not move with n has an exponent just below a multiple of p.
        self.fixed = sum(x.factor.degree() for x in integrand.powers if x.is_pole and not x.slope)
        self.central = next((slope for factor, slope, _ in integrand.powers if not factor(centre)), 0)
        self.central_lag = int(any(x.is_pole and not x.slope and not x.factor(centre) for x in integrand.powers))

    @property
    def slopes(self) -> set[int]:
        return {*self.weights, self.degree} - {0}

    @property
    def needs_class(self) -> bool:
        return self.order > 2 and (self.power + 1) % self.order != 0

    def saves(self, a: int, b: int, residue: int) -> bool:
        """At x = a/b, for primes of that residue modulo the order of the symmetry.

        The reduced integrand Q has the degree T*p + O(1). Its first term that is no derivative is y^(j*p - 1).
        """
        total = self.fixed * b + sum(weight * (slope * a % b) for slope, weight in self.weights.items())
        quotient = self.central * a // b - self.central_lag
        j = next(j for j in count(1) if ((j + quotient) * residue - self.power - 1) % self.order == 0)
        return total < j * b


def pieces_law(pieces: Sequence[IntegralPiece], prefactor: Prefactor) -> Law:
    norms = [PieceNorms(piece) for piece in pieces]
    primes = {p for each in norms for p in each.bad_primes()}
    powers = {p: max((each.worst_disc(p).exponent for each in norms), default=Fraction(0)) for p in primes}
    rules = [IntegralSavings(piece.integrand) for piece in pieces]
    slopes = {*(slope for rule in rules for slope in rule.slopes), *(slope for slope, _ in prefactor.factorials)}

    def steps(residue: int) -> list[Stretch[Exponents]]:
        def exponents(a: int, b: int) -> Exponents:
            needs, level = [rule for rule in rules if not rule.saves(a, b, residue)], prefactor.level(a, b)
            is_reached = any(rule.reach * a > b for rule in needs)
            return Exponents(bool(needs) - level, is_reached - level)

        return stretches(slopes, exponents)

    modulus = math.lcm(*(rule.order for rule in rules))
    classes = {Residue(r, modulus): steps(r) for r in units(modulus)} if any(x.needs_class for x in rules) else {}
    if len({tuple(each) for each in classes.values()}) < 2:
        classes = {Residue(): steps(1)}
    return step_law(classes, prefactor.cleared(powers), -prefactor.factorial_power)
