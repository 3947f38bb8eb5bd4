"""What Rec rewrites before it reads a formula. Each rewriting is made only where its domain is proved."""

from __future__ import annotations

from dataclasses import replace

import sympy as sp

from ...engine.evidence import NoProofError
from ..checks.direct_values import Budget, DirectValues
from ..expressions.atoms import Binomial, Hypergeom, Orthogonal
from ..expressions.conversion import to_sympy
from ..expressions.inert import BoundForm
from ..expressions.printing import describe
from ..functions.orthogonal import at_negative_degree, sum_by_degree
from ..quadrature.integrals import UnsettledError
from .domains import IndexDomain, rewritten
from .factors import FACTORIAL_CALLS
from .residue_classes import sum_by_classes
from .roots import root_taken
from .zero_powers import with_ends_apart, without_inner_zeros, zero_power

_LATEST = 300
"""How many first terms may lie outside the domain of a rewriting."""
_MOST_NEGATIVE_DEGREES = 12
_STEPS = 100_000


class Rewriting:
    """`formula` equals the given one for every n >= `since`.

    >>> n = sp.Symbol("n")
    >>> found = Rewriting(sp.sqrt((n - 3) ** 2), n, 0)
    >>> found.formula, found.since
    (n - 3, 3)
    """

    def __init__(self, formula: sp.Expr, n: sp.Symbol, start: int) -> None:
        self._n, self._start, self.since = n, start, start
        self.formula: sp.Expr = rewritten(formula, IndexDomain.starting(n, start), self._rule)

    def _holds_late(self, form: sp.Expr, domain: IndexDomain) -> bool:
        """Whether the form is not negative but for some first n, which `since` then leaves out."""
        if (first := domain.nonnegative_from(form)) is None or first > self._start + _LATEST:
            return False
        self.since = max(self.since, int(first))
        return True

    def _rule(self, part: sp.Expr, domain: IndexDomain) -> sp.Expr:
        def holds_everywhere(form: sp.Expr) -> bool:
            """A pole counts even where another factor is 0."""
            return self._holds_late(form, replace(domain, supports=()))

        if part.is_Pow and part.base == 0:
            return zero_power(part, domain, holds_everywhere)
        if part.is_Pow or isinstance(part, FACTORIAL_CALLS):
            part = without_inner_zeros(part, holds_everywhere)
        if part.is_Pow:
            return root_taken(part, domain, lambda form: self._holds_late(form, domain))
        if isinstance(part, Orthogonal) and domain.is_whole(part.args[0]):
            return self._polynomial(part, domain)
        if isinstance(part, Hypergeom) and domain.indices == {self._n} and not part.may_end_for_large(self._n):
            self._require_no_late_ending(part, domain)
            return self._continued(part, domain)
        if isinstance(part, sp.besselk) and domain.moves(part.args[0]) and not domain.moves(part.args[1]):
            return self._bessel(part, domain)
        if isinstance(part, (sp.Sum, sp.Product)) and not domain.moves(part):
            return _constant(part)
        if isinstance(part, sp.Sum):
            form = BoundForm.of(part)
            if domain.is_whole(form.ends[0]) and domain.is_fraction(form.ends[1]):
                if (apart := with_ends_apart(form, holds_everywhere)) is not None:
                    return rewritten(apart, domain, self._rule)
                return part if (classes := sum_by_classes(form)) is None else classes
        return part

    def _polynomial(self, call: Orthogonal, domain: IndexDomain) -> sp.Expr:
        """The sum is the polynomial at degrees from 0 up, and is empty at the others."""
        degree, *rest = call.args
        if not domain.moves(degree):
            return call
        if domain.is_nonnegative(degree):
            return sum_by_degree(call)
        if (other := at_negative_degree(call)) is not None:
            return other if domain.is_nonnegative(-degree - 1) else sum_by_degree(call) + other
        if self._holds_late(degree, domain):
            return sum_by_degree(call)
        least = domain.least(degree)
        if least is None or least < -_MOST_NEGATIVE_DEGREES or any(map(domain.moves, rest)):
            raise NoProofError(f"the degree of {describe(call)} may be negative, and it is then no polynomial")
        negatives = range(int(sp.ceiling(least)), 0)
        return sum_by_degree(call) + sp.Add(*(Binomial(0, degree - j) * call.func(j, *rest) for j in negatives))

    def _bessel(self, call: sp.Expr, domain: IndexDomain) -> sp.Expr:
        """At the order m + 1/2 with a whole m >= 0, it is exp(-z) sqrt(Pi/(2z)) times Bessel's polynomial in 1/z."""
        (order, z), j = call.args, sp.Dummy("j")
        for m in (order - sp.S.Half, -order - sp.S.Half) if z.is_positive else ():
            if domain.is_whole(m) and self._holds_late(m, domain):
                term = sp.factorial(m + j) / (sp.factorial(j) * sp.factorial(m - j) * (2 * z) ** j)
                return sp.exp(-z) * sp.sqrt(sp.pi / (2 * z)) * BoundForm("Sum", term, (j,), (sp.S.Zero, m)).written()
        return call

    def _continued(self, call: Hypergeom, domain: IndexDomain) -> sp.Expr:
        """Pfaff's transformation brings a 2F1 at z < -1 into the unit circle, if its lower parameter is positive."""
        if (len(call.upper), len(call.lower)) != (2, 1) or not (call.z.is_Rational and call.z < -1):
            return call
        (a, b), (c,) = sorted(call.upper, key=domain.moves), call.lower
        if not all(map(domain.is_fraction, (a, b, c))) or not self._holds_late(c - 1, domain):
            return call
        return (1 - call.z) ** -a * Hypergeom.of([a, c - b], [c], call.z / (call.z - 1))

    def _require_no_late_ending(self, call: Hypergeom, domain: IndexDomain) -> None:
        """Its terms are 0 past an upper parameter's end, unless a lower one cancels that or makes a pole."""
        for lower in call.lower:
            if not (domain.moves(lower) and domain.is_fraction(lower)):
                continue
            constant, rest = lower.as_coeff_Add(rational=True)
            is_never_whole = domain.is_whole(rest) and not constant.is_Integer
            if not is_never_whole and not self._holds_late(lower - 1, domain) and lower in call.upper:
                raise NoProofError(f"{describe(call)} may end where {describe(lower)} is an integer")


def _constant(form: sp.Expr) -> sp.Expr:
    """Left as an unknown constant, it would later be evaluated by Maple's rule for ranges that run backwards."""
    if not all(end.is_Rational for end in BoundForm.of(form).ends):
        return form
    try:
        return to_sympy(DirectValues(Budget(_STEPS)).of(form, {}))
    except UnsettledError:
        if len(form.atoms(sp.Sum, sp.Product)) == len(form.limits) == 1:
            return form
        raise NoProofError(f"{describe(form)} has too many terms to be added up") from None
