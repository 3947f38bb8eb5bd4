"""Sequences as sums of constant * (a sequence without constants), and their arithmetic."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, replace

import sympy as sp
from flint import fmpq

from ....engine.integration.paths import PathIntegral
from ....engine.sequences import closure
from ....engine.sequences.bounds import Bound, operator_bound
from ....engine.sequences.least_operators import least_recurrence
from ....engine.sequences.recurrences import RecurrentSequence
from ....errors import ZudilinError

MAX_ORDER = 100


@dataclass(frozen=True)
class Combination:
    """No constant has a rational factor. `doubts` say why some operator is only a guess.

    `bound` is one that the source gave. With `integral`, the sequence is a constant times that.
    """

    parts: tuple[tuple[sp.Expr, RecurrentSequence], ...] = ()
    bound: Bound | None = None
    integral: PathIntegral | None = None
    doubts: tuple[str, ...] = ()

    @staticmethod
    def of(parts: Iterable[tuple[sp.Expr, RecurrentSequence]], bound: Bound | None = None) -> Combination:
        shares: dict[sp.Expr, list[tuple[fmpq, RecurrentSequence]]] = {}
        for constant, sequence in parts:
            for term in sp.Add.make_args(sp.expand_mul(constant, deep=False)):
                weight, rest = term.as_coeff_Mul(rational=True)
                shares.setdefault(rest, []).append((fmpq(weight.p, weight.q), sequence))
        sums = ((constant, closure.combination(terms)) for constant, terms in shares.items())
        return Combination(tuple((constant, total) for constant, total in sums if any(total.initial)), bound)

    @staticmethod
    def total(terms: Iterable[Combination]) -> Combination:
        first, *rest = terms = list(terms) or [Combination()]
        if not rest:
            return first
        bounds = [term.best_bound for term in terms if term.parts]
        bound = None if None in bounds else max(filter(None, bounds), default=None)
        found = Combination.of((part for term in terms for part in term.parts), bound)
        return replace(found, doubts=tuple(doubt for term in terms for doubt in term.doubts))

    @property
    def best_bound(self) -> Bound | None:
        if not all(sequence.is_numeric for _, sequence in self.parts):
            return None
        plain = max((operator_bound(sequence.operator) for _, sequence in self.parts), default=None)
        return min(filter(None, [plain, self.bound]), default=None)

    @property
    def is_constant(self) -> bool:
        return all(len(u.initial) == u.operator.order == 1 and not sum(u.operator.coefficients) for _, u in self.parts)

    def __mul__(self, other: Combination) -> Combination:
        left, right = ([(constant, least_recurrence(u)) for constant, u in each.parts] for each in (self, other))
        pairs = [(mine, theirs) for mine in left for theirs in right]
        if any(u.operator.order * v.operator.order > MAX_ORDER for (_, u), (_, v) in pairs):
            raise ZudilinError(f"the product's recurrence could have an order above {MAX_ORDER}, which is the limit")
        mine, theirs = self.best_bound, other.best_bound
        found = Combination.of(
            ((a * b, closure.product(u, v)) for (a, u), (b, v) in pairs), mine and theirs and mine * theirs
        )
        integral = self.integral if other.is_constant else other.integral if self.is_constant else None
        return replace(found, integral=integral, doubts=self.doubts + other.doubts)
