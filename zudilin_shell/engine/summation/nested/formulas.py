"""Nested sums as they are written."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, lru_cache

from ...algebra.polynomials import factors_of, names_in
from ...algebra.rational_functions import Ratio, Scalar
from ...algebra.rings import Poly, Ring
from ...evidence import NoProofError
from ..factorial_quotients import CallKind
from .affine import Affine, is_parameter
from .sequence_terms import SequenceTerm


@dataclass(frozen=True)
class FactorialCall:
    """A power of `first!`, `binomial(first, second)` or `RF(first, second)`, with the conventions of an `Atom`."""

    kind: CallKind
    first: Affine
    second: Affine
    power: int
    text: str = "a factorial"

    @property
    def may_be_infinite(self) -> bool:
        return self.kind == "rising" or (self.power > 0) != (self.kind == "binomial")


@dataclass(frozen=True, eq=False)
class NestedTerm:
    """The product of `rational`, of base^exponent over `powers`, of the calls and of the sums.

    Each of the `floors` names the floor of a form in what comes before it. `poles` are the forms whose zeros are
    those of the denominator, each with the text that it comes from.
    """

    rational: Ratio
    powers: tuple[tuple[Scalar, Affine], ...] = ()
    calls: tuple[FactorialCall, ...] = ()
    sums: tuple[InnerSum | SequenceTerm, ...] = ()
    floors: tuple[tuple[str, Affine], ...] = ()
    poles: tuple[tuple[Affine, str], ...] = ()

    @cached_property
    def names(self) -> frozenset[str]:
        """Those that it depends on."""
        forms = [
            *(form for _, form in (*self.powers, *self.floors)),
            *(form for call in self.calls for form in (call.first, call.second)),
        ]
        found = names_in(self.rational.num) | names_in(self.rational.den)
        found = found.union(*(form.names for form in forms), *(each.names for each in self.sums))
        return frozenset(found - {name for name, _ in self.floors})

    @cached_property
    def may_be_infinite(self) -> bool:
        """Whether any factor can have a pole."""
        return (
            bool(self.poles) or any(x.may_be_infinite for x in self.calls) or any(x.may_be_infinite for x in self.sums)
        )


@dataclass(frozen=True, eq=False)
class InnerSum:
    """Over index = low..high. A `hypergeom` has several `highs`, and ends at the least that is an integer >= 0.

    `as_sequence` looks for the sum's own proved recurrence, if it depends on one index alone.
    """

    index: str
    low: Affine
    highs: tuple[Affine, ...]
    body: tuple[NestedTerm, ...]
    is_hypergeom: bool = False
    spelling: str = "k"
    as_sequence: Callable[[], SequenceTerm | None] = lambda: None

    @cached_property
    def names(self) -> frozenset[str]:
        inner = frozenset().union(*(term.names for term in self.body)) - {self.index}
        return inner.union(*(end.names for end in (self.low, *self.highs)))

    @cached_property
    def may_be_infinite(self) -> bool:
        return any(term.may_be_infinite for term in self.body)


def zero_forms(poly: Poly) -> list[Affine]:
    """Forms such that, at integers and for generic parameters, the polynomial vanishes only where one of them does."""
    return [] if poly.is_constant() else list(_zero_forms(poly.context(), Ratio.of(poly)))


@lru_cache(maxsize=64)
def _zero_forms(ring: Ring, polynomial: Ratio) -> list[Affine]:
    """FLINT's polynomials cannot be hashed, and those of different rings cannot be compared."""
    forms = []
    for factor, _ in factors_of(polynomial.num):
        names = names_in(factor)
        first, *rest = [factor.derivative(name) for name in sorted(names) if not is_parameter(name)] or [factor]
        if any(Ratio.of(other, first).as_number() is None for other in rest):
            raise NoProofError(
                "a factor of a denominator is not a polynomial in one integer combination of the indices"
            )
        if factor.total_degree() == 1 and not any(map(is_parameter, names)):
            forms.append(Affine.of(factor))
    return forms
