"""An Apéry limit: two sequences, and all that is known about their ratio."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, fields, replace
from functools import cached_property, lru_cache
from typing import Any

from flint import arb, ctx, fmpq

from ...errors import ZudilinError
from ..constants.decimals import DecimalFloat, Enclosure, bits_for, log2_of, narrow, to_decimal
from ..constants.named_constants import ONE, ConstantSum, UserConstant
from ..evidence import Evidence, weakest
from ..sequences.bounds import Bound
from ..sequences.driven_orbits import DrivenOrbit, DrivenSequence
from ..sequences.least_operators import least_recurrence
from ..sequences.recurrences import RecurrentSequence, numbers
from .cone_verdict import InCone
from .convergence import decide_convergence, orbit_under
from .guards import guard_bits
from .measured_rates import Terms, measured_rate
from .naming import NamedValue, confirmed, name_limit
from .sources import ProvedLimit, Source
from .theorem_verdict import ByTheorem, by_theorem, require_agreement
from .verdicts import ConstantRatio, Rate, Verdict

DELTA_INDEX = 1000
_NEAR = 50
_THEOREM_PATIENCE = 512


@dataclass(frozen=True)
class RatioLimit:
    """lim A(n)/B(n), where C is B's operator applied to A. Costly parts are computed when first read."""

    A: RecurrentSequence
    B: RecurrentSequence
    C: RecurrentSequence
    source: Source | None = None
    basis: tuple[UserConstant, ...] = ()

    def __getstate__(self) -> dict[str, Any]:
        return {each.name: getattr(self, each.name) for each in fields(self)}

    @property
    def miracle(self) -> bool:
        """Whether A satisfies B's recurrence wherever B does."""
        return self.C.operator.order == 0 and self.C.valid_from <= self.B.valid_from

    @cached_property
    def verdict(self) -> Verdict:
        """What the recurrences alone show."""
        return decide_convergence(self._driven or self.A, self.B, self._guard)

    @cached_property
    def conclusion(self) -> Verdict:
        """The verdict, with what a theorem on the source adds to it or spares it."""
        proved = self.source.proved_limit() if self.source else None
        return self.verdict if proved is None else by_theorem(proved, lambda: self.verdict, self._measured_rate)

    def _measured_rate(self, base: Enclosure, limit: Enclosure) -> Rate | None:
        if not self.B.operator.order or max(self.A.valid_from, self.B.valid_from) > _NEAR:
            return None
        return measured_rate(self.A.operator, base, limit, self._terms, DELTA_INDEX)

    @property
    def theorem(self) -> ProvedLimit | None:
        """Where the value is taken from one."""
        return self.conclusion.proved if isinstance(self.conclusion, ByTheorem) else None

    def recurrences_confirm(self, digits: int) -> bool:
        """Whether the recurrences alone prove so many digits of the theorem's value. Others are an error."""
        if self.theorem is None or not isinstance(self.verdict, InCone):
            return False
        bits = bits_for(digits) + 32 + self.conclusion.depth()
        require_agreement(self.theorem, self.verdict.enclose(bits), bits)
        return True

    @cached_property
    def _driven(self) -> DrivenSequence | None:
        """Where A's operator is larger than B's, and the source knows a shorter way."""
        if not 0 < self.B.operator.order < self.A.operator.order or self.source is None:
            return None
        forcing = self.source.forcing()
        if forcing is None or len(forcing.readouts) > self.B.operator.order:
            return None
        A, orbit = self.A, orbit_under(self.A.operator, self.A, self.B)
        if not orbit.operator.order:
            return None
        return DrivenSequence(A.operator, A.start, A.initial, A.valid_from, DrivenOrbit(orbit, A, self.B, forcing))

    @cached_property
    def _guard(self) -> int:
        """From the numbers that define the limit. The rest of A's terms and its operator follow from them."""
        given = [*self.A.initial[: len(self.B.initial)], *self.B.initial, *(() if self.source else self.C.initial)]
        return guard_bits(self.B.operator, given)

    @cached_property
    def rate(self) -> Rate | None:
        """None if the convergence is not exponential, or its rate could not be told."""
        return self.conclusion.rate() if self.conclusion.kind == "exponential" else None

    @property
    def converges(self) -> bool:
        return self.conclusion.converges

    @cached_property
    def _patience(self) -> int:
        """Bits past which a limit that still looks like 0 is reported as 0."""
        return self._guard + self.conclusion.depth() + (_THEOREM_PATIENCE if self.theorem else 0)

    @cached_property
    def _ball(self) -> arb:
        return narrow(self.conclusion.enclose, 8, self._patience)

    @cached_property
    def exact_value(self) -> fmpq | None:
        """The limit, where it is known as a fraction as well as it is known to exist."""
        if isinstance(self.conclusion, ConstantRatio):
            return self.conclusion.value
        if not (self.converges and self.conclusion.enclose(64).contains(0)):
            return None
        if self.theorem and self.theorem.form == ConstantSum(()):
            return fmpq(0)
        if isinstance(verdict := self.verdict, InCone):
            return fmpq(0) if verdict.cone.excludes(least_recurrence(self.A).operator) else None
        return None

    @property
    def value_evidence(self) -> Evidence:
        """No enclosure proves that a limit is 0."""
        is_doubtful = self.exact_value is None and self._ball.contains(0)
        evidence = Evidence.PROVED if self.theorem else self.conclusion.evidence
        return weakest(evidence, Evidence.NUMERICAL) if is_doubtful else evidence

    def value(self, digits: int) -> DecimalFloat | None:
        if self.exact_value is not None:
            return DecimalFloat.of(self.exact_value, digits)
        return to_decimal(self.conclusion.enclose, digits, self._patience, "the limit") if self.converges else None

    def value_times(self, factor: Enclosure, digits: int) -> DecimalFloat | None:
        """The value of a constant times the limit."""

        def product(bits: int) -> arb:
            with ctx.workprec(bits + 32):
                return factor(bits) * self.conclusion.enclose(bits)

        if self.exact_value == 0 or not self.converges:
            return self.value(digits)
        return to_decimal(product, digits, self._patience, "the limit")

    @cached_property
    def closed_form(self) -> NamedValue | None:
        verdict = self.conclusion
        if self.exact_value is not None:
            return NamedValue(ConstantSum.of([(ONE, self.exact_value)]), self.value_evidence, 0)
        if self.theorem and self.theorem.form is not None:
            return NamedValue(self.theorem.form, Evidence.PROVED, 0)
        if not self.converges:
            return None
        candidates = (
            replace(each, evidence=Evidence.PROVED) if self.outgrows(each.error) else each
            for each in (self.source.formulas() if self.source else ())
        )
        return name_limit(verdict.enclose, self._patience, candidates, self.basis, self.A.operator)

    def keeps_name(self, digits: int) -> bool:
        """A closed form that so many digits refute is dropped for good, so that no measure rests on it either."""
        vars(self)["closed_form"] = confirmed(self.closed_form, self.conclusion.enclose, digits, self._patience)
        return self.closed_form is not None

    def outgrows(self, bound: Bound | None) -> bool:
        """Whether B is provably larger than the bound, exponentially."""
        if bound is None or not isinstance(self.verdict, InCone):
            return False
        cone = self.verdict.cone
        if bound.factorial != cone.factorial_power:
            return bound.factorial < cone.factorial_power
        with ctx.workprec(cone.precision):
            return bool(abs(cone.dominant) > bound.base)

    @cached_property
    def _terms(self) -> Terms:
        """A(n) and B(n). The rate and delta ask for the same."""
        return lru_cache(maxsize=2)(self._computed_terms)

    def _computed_terms(self, n: int) -> tuple[fmpq, fmpq]:
        if n > _NEAR and self.source and (terms := self.source.far_terms(n)):
            return terms
        if n > _NEAR and self._driven and n > self._driven.joint.first:
            a, b = self._driven.joint.leading_terms(n)
        else:
            a, b = numbers([self.A.term(n), self.B.term(n)])
        return a, b

    def ratio(self, n: int) -> fmpq:
        a, b = self._terms(n)
        if not b:
            raise ZudilinError(f"B({n}) = 0, so A/B is undefined there")
        return a / b

    def error(self, approximation: fmpq, bits: int, shared: int = 0) -> arb:
        """|approximation - limit| with that many correct bits, if the limit is known well enough.

        `shared` is a guess at the bits on which they agree.
        """

        def distance(asked: int) -> arb:
            ball = self.conclusion.enclose(asked + shared)
            with ctx.workprec(max(asked + shared, 1024) + 32):
                return abs(ball - approximation)

        return narrow(distance, bits, 64 * approximation.height_bits() + self._patience)

    def delta(self, n: int, digits: int) -> DecimalFloat | None:
        """-ln|A(n)/B(n) - limit| / ln(denominator of A(n)/B(n)) - 1, or None if the limit's digits give out."""
        if not self.converges:
            raise ZudilinError(f"delta needs a limit, and the convergence is {self.conclusion.kind}")
        ratio = self.ratio(n)
        if isinstance(self.conclusion, ConstantRatio) and ratio == self.conclusion.value:
            raise ZudilinError(f"A({n})/B({n}) equals the limit, so delta is undefined")
        if ratio.q == 1:
            raise ZudilinError(f"A({n})/B({n}) is an integer, so delta is undefined")
        shared = self._shared_bits(n)

        def enclose(bits: int) -> arb:
            error = self.error(ratio, min(bits, bits_for(digits) + 256), shared)
            with ctx.workprec(bits_for(digits) + 256):
                return -error.log() / arb(ratio.q).log() - 1

        return to_decimal(enclose, digits, 128)

    def _shared_bits(self, n: int) -> int:
        """Where steps are costly, an earlier error tells how many bits to ask for, and spares the doubling."""
        early = n // 8
        if self.theorem or not self.B.operator.is_steep or early <= max(_NEAR, self.B.start) or not self.B.term(early):
            return 0
        error = self.error(self.ratio(early), 8)
        return max(0, int(-8.2 * log2_of(error))) if error > 0 else 0

    def usual_delta(self, digits: int) -> DecimalFloat | None:
        """delta at DELTA_INDEX, where it is defined."""
        try:
            return self.delta(max(DELTA_INDEX, self.B.start), digits)
        except ZudilinError:
            return None


def correct_digits(limit: RatioLimit, approximations: Sequence[fmpq]) -> list[float | None]:
    """-log10 of each error; None where it cannot be told from 0."""
    errors = [limit.error(approximation, 12) for approximation in reversed(approximations)][::-1]
    return [-log2_of(e) * math.log10(2) if e > 0 and e.rel_accuracy_bits() > 4 else None for e in errors]
