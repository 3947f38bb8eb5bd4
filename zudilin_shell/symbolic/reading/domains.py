"""The points at which a part of a formula is evaluated, and what is sure to hold at all of them."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import NamedTuple

import sympy as sp

from ..expressions.atoms import Binomial
from ..expressions.inert import BoundForm, is_form
from ..expressions.local_symbols import with_arguments


class _Range(NamedTuple):
    """The integers from low to high, which may be infinite and may hold the indices further out."""

    index_name: sp.Symbol
    low: sp.Expr
    high: sp.Expr


@dataclass(frozen=True)
class IndexDomain:
    """`ranges` run from n inwards. Where one of the `supports` is negative, the part is multiplied by 0.

    Each test answers True only with a proof. Any other name stands for any complex number.

    >>> n, k = sp.symbols("n k")
    >>> triangle = IndexDomain.starting(n, 0).within(k, sp.S.Zero, sp.floor(n / 2))
    >>> triangle.is_nonnegative(n - 2 * k), triangle.is_nonnegative(n - 3 * k), triangle.nonnegative_from(n - k - 3)
    (True, False, 5)
    """

    ranges: tuple[_Range, ...]
    supports: tuple[sp.Expr, ...] = ()

    @staticmethod
    def starting(n: sp.Symbol, start: int) -> IndexDomain:
        return IndexDomain((_Range(n, sp.Integer(start), sp.oo),))

    @staticmethod
    def of_integers(*indices: sp.Symbol) -> IndexDomain:
        return IndexDomain(tuple(_Range(index, -sp.oo, sp.oo) for index in indices))

    def within(self, index: sp.Symbol, low: sp.Expr, high: sp.Expr) -> IndexDomain:
        return replace(self, ranges=(*self.ranges, _Range(index, low, high)))

    @property
    def indices(self) -> set[sp.Symbol]:
        return {each.index_name for each in self.ranges}

    def moves(self, part: sp.Expr) -> bool:
        return not part.free_symbols.isdisjoint(self.indices)

    def is_whole(self, part: sp.Expr) -> bool:
        if part.is_Add or part.is_Mul or (part.is_Pow and part.exp.is_Integer and part.exp > 0):
            return all(map(self.is_whole, part.args))
        if isinstance(part, (sp.floor, sp.ceiling)):
            return self.is_fraction(part.args[0])
        return bool(part.is_Integer or part in self.indices)

    def is_fraction(self, part: sp.Expr) -> bool:
        if part.is_Add or part.is_Mul or (part.is_Pow and part.exp.is_Integer):
            return all(map(self.is_fraction, part.args))
        return bool(part.is_Rational or self.is_whole(part))

    def _denominator(self, form: sp.Expr) -> int | None:
        """An integer that makes the form whole, if it is linear over Q in whole parts."""
        terms = [term.as_coeff_Mul(rational=True) for term in sp.Add.make_args(form)]
        return math.lcm(*(weight.q for weight, _ in terms)) if all(self.is_whole(x) for _, x in terms) else None

    def _without_roundings(self, form: sp.Expr) -> sp.Expr | None:
        """A lower bound that is linear in the indices."""
        total = sp.S.Zero
        for weight, rest in (term.as_coeff_Mul(rational=True) for term in sp.Add.make_args(form)):
            if not isinstance(rest, (sp.floor, sp.ceiling)):
                if rest != 1 and rest not in self.indices:
                    return None
                total += weight * rest
                continue
            steps, inner = self._denominator(rest.args[0]), self._without_roundings(weight * rest.args[0])
            if steps is None or inner is None:
                return None
            is_lowered = (weight > 0) == isinstance(rest, sp.floor)
            total += inner - (abs(weight) * sp.Rational(steps - 1, steps) if is_lowered else 0)
        return total

    def _least_at_n(self, form: sp.Expr) -> tuple[sp.Expr, sp.Expr] | None:
        """(a, b) with form >= a*n + b. Each inner index goes to the end of its range at which the form is least."""
        bound = self._without_roundings(form)
        for index, low, high in reversed(self.ranges[1:]):
            if bound is not None and (slope := bound.diff(index)) != 0:
                bound = self._without_roundings(bound.xreplace({index: low if slope > 0 else high}))
        n = self.ranges[0].index_name
        return None if bound is None else (bound.diff(n), bound.subs(n, 0))

    def least(self, form: sp.Expr) -> sp.Expr | None:
        """A lower bound, if one is found."""
        if (line := self._least_at_n(form)) is None:
            return None
        _, low, high = self.ranges[0]
        bound = line[1] + (line[0] * (low if line[0] > 0 else high) if line[0] else 0)
        return bound if bound.is_Rational else None

    def nonnegative_from(self, form: sp.Expr) -> sp.Expr | None:
        """An n from which on the form is not negative, wherever no support is."""
        if (steps := self._denominator(form)) is None:
            return None
        low, found = self.ranges[0].low, []
        for a, b in filter(None, (self._least_at_n(form - support) for support in (sp.S.Zero, *self.supports))):
            # A multiple of 1/steps that is above -1/steps is not negative.
            margin = b + sp.Rational(1, steps)
            if a > 0 or (a == 0 and margin > 0):
                found.append(max(low, sp.floor(-margin / a) + 1) if a else low)
        return min(found, default=None)

    def is_nonnegative(self, form: sp.Expr) -> bool:
        return bool(self.nonnegative_from(form) == self.ranges[0].low)

    def beside(self, factors: tuple[sp.Expr, ...]) -> IndexDomain:
        """For a part of the product of these factors."""
        supports, whole_range = list(self.supports), replace(self, supports=())
        for base, power in (factor.as_base_exp() for factor in factors):
            if not (power.is_Integer and base.is_Function and all(map(self.is_whole, base.args))):
                continue
            if isinstance(base, sp.factorial) and power < 0:
                supports.append(base.args[0])
            if isinstance(base, Binomial) and power > 0:
                top, bottom = base.args
                supports += [bottom, top - bottom] if whole_range.is_nonnegative(top) else [bottom]
        return replace(self, supports=tuple(supports))


def rewritten(part: sp.Expr, domain: IndexDomain, rule: Callable[[sp.Expr, IndexDomain], sp.Expr]) -> sp.Expr:
    """With the rule applied to each part and its domain, from the innermost out."""
    if is_form(part):
        form = BoundForm.of(part).apart_from(domain.indices)
        inside = domain.within(form.variable, *form.ends) if form.name.lower() in ("sum", "product") else domain
        body = rewritten(form.body, replace(inside, supports=()), rule)
        return rule(part if body is form.body else replace(form, body=body).written(), domain)
    if not part.args or not isinstance(part, sp.Expr):
        return part
    inside = domain.beside(part.args) if part.is_Mul else domain if part.is_Add else replace(domain, supports=())
    arguments = [rewritten(argument, inside, rule) for argument in part.args]
    if (part.is_Add or part.is_Mul) and any(new is not old for new, old in zip(arguments, part.args, strict=True)):
        return rule(part.func(*arguments), domain)
    return rule(with_arguments(part, arguments), domain)
