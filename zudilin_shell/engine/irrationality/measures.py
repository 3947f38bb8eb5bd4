"""Delta and the irrationality measure, from the sizes of the linear forms and a law for their denominators."""

from __future__ import annotations

import math
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Protocol

from flint import arb, ctx, fmpq, fmpz

from ...errors import ZudilinError
from ..constants.decimals import log2_of
from ..constants.named_constants import ONE, ConstantSum
from ..evidence import Evidence, weakest
from ..limits.cone_verdict import InCone
from ..limits.growth import real
from ..limits.ratio_limits import RatioLimit
from .landmarks import Landmarks
from .laws import Law, NoLawError
from .proved_laws import ProvedLaw, SumOrigin, outgrows, proved_law
from .reading import Reading, read_law
from .sizes import Sizes, sizes_of

_BITS = 256
_NET = 1500


class Bounded(Protocol):
    """A size n!^factorial e^(n log() + o(n))."""

    @property
    def factorial(self) -> Fraction: ...

    @property
    def evidence(self) -> Evidence: ...

    def log(self) -> arb: ...


@dataclass(frozen=True)
class Estimate:
    """What one law gives, with one pair of sizes."""

    law: Law
    law_evidence: Evidence
    growth: Bounded
    decay: Bounded

    @property
    def factorials(self) -> tuple[Fraction, Fraction]:
        """The powers of n! in B and in the linear forms, once the law has made them integers."""
        return self.growth.factorial + self.law.factorial_power, self.decay.factorial + self.law.factorial_power

    @property
    def exact_delta(self) -> Fraction | None:
        """Where a factorial is left, it decides alone."""
        growth, decay = self.factorials
        return -decay / growth if growth > 0 else None

    def delta(self, bits: int) -> arb:
        """Not finite if the integers do not grow."""
        with ctx.workprec(bits + 32):
            if self.exact_delta is not None:
                return real(self.exact_delta)
            rate = self.law.rate()
            height = self.growth.log() + rate
            return -(self.decay.log() + rate) / height if height > 0 and not any(self.factorials) else arb.nan()

    def measure(self, bits: int) -> arb:
        with ctx.workprec(bits + 32):
            return 1 + 1 / self.delta(bits)

    @property
    def is_positive(self) -> bool:
        return bool(self.delta(_BITS) > 0)

    @property
    def is_impossible(self) -> bool:
        """No irrational number has a measure below 2, and integers that are not 0 do not tend to 0."""
        growth, decay = self.factorials
        return growth < 0 or (growth == 0 and decay < 0) or bool(self.delta(_BITS) > 1)

    @property
    def evidence(self) -> Evidence:
        return weakest(self.law_evidence, self.growth.evidence, self.decay.evidence)


class Assessment:
    """All that the terms and the theorems say about the irrationality of a limit that exists.

    >>> from ..sequences.examples import delannoy, solution
    >>> limit = RatioLimit(solution(delannoy(), 0, 1), solution(delannoy(), 1, 3), solution(delannoy() ** 0))
    >>> best = Assessment(limit).best
    >>> best.measure(64).str(9, radius=False), best.evidence.value
    ('4.62210083', 'conjectured')
    """

    def __init__(self, limit: RatioLimit, origin: SumOrigin | None = None, direct: Estimate | None = None) -> None:
        """`direct` is what a theorem gives for forms of which A and B are fixed combinations."""
        self.limit, self._origin, self._direct = limit, origin, direct

    @cached_property
    def marks(self) -> Landmarks:
        return Landmarks(self.limit)

    @cached_property
    def sizes(self) -> Sizes | None:
        return sizes_of(self.limit)

    @cached_property
    def reading(self) -> Reading | str:
        """Or why there is none."""
        try:
            return read_law(self.limit, self.marks)
        except NoLawError as error:
            return str(error)

    @cached_property
    def theorem(self) -> ProvedLaw | None:
        found = proved_law(self.limit, self._origin, self._direct.law if self._direct else None)
        with suppress(NoLawError):  # The terms are too long for the check, which is no part of the proof.
            if found and outgrows(self.limit, found.law, self.marks, max(_NET, 4 * self.marks.first)):
                raise contradiction("denominators contradict")
        return found

    @cached_property
    def proved(self) -> Estimate | None:
        sizes, theorem, direct = self.sizes, self.theorem, self._direct
        if sizes is None or sizes.bound is None or sizes.never_zero is not Evidence.PROVED or theorem is None:
            return direct
        estimate = Estimate(theorem.law, Evidence.PROVED, sizes.growth, sizes.bound)
        if estimate.is_impossible or (direct and _is_smaller(direct.growth, sizes.growth)):
            raise contradiction("sizes contradict")
        return estimate if direct is None or estimate.delta(_BITS) > direct.delta(_BITS) else direct

    @cached_property
    def best(self) -> Estimate | None:
        """From the law that the terms show, or else from a proved one."""
        sizes, theorem = self.sizes, self.theorem
        law = self.reading.law if isinstance(self.reading, Reading) else theorem and theorem.law
        if sizes is None or not law:
            return None
        is_proved = theorem is not None and theorem.law == law
        return Estimate(law, Evidence.PROVED if is_proved else Evidence.CONJECTURED, sizes.growth, sizes.decay)

    @property
    def bound_evidence(self) -> Evidence:
        """That the best estimate's delta is a lower bound. Where factorials decide, a weaker law can prove it."""
        best, proved = self.best, self.proved
        assert best is not None and self.sizes is not None
        if proved is not None and best.exact_delta is not None and best.exact_delta == proved.exact_delta:
            return Evidence.PROVED
        return weakest(best.evidence, self.sizes.never_zero)

    @property
    def delta_evidence(self) -> Evidence:
        """That it is the limit of Delta. A law may be more than the terms need, and the forms less than their bound.

        Only a reading speaks for equality. Without one, nothing is claimed.
        """
        if self.bound_evidence is Evidence.PROVED and self._has_delta_one:
            return Evidence.PROVED
        if not isinstance(self.reading, Reading):
            return Evidence.OPEN
        return weakest(self.bound_evidence, Evidence.CONJECTURED)

    @property
    def _has_delta_one(self) -> bool:
        """The lemma on sharpness in docs/irrationality.md: at order 2, a proved bound of 1 is the value."""
        verdict, proved = self.limit.verdict, self.proved
        if proved is None or not isinstance(verdict, InCone) or verdict.orbit.operator.order != 2:
            return False
        if proved.exact_delta is not None:
            return proved.exact_delta == 1
        if any(proved.factorials) or proved.law.lcms or self.best is None or self.best.law != proved.law:
            return False
        # delta = 1 says that growth * decay * prod p^(2 s) = 1, and growth * decay is the product of both roots.
        characteristic = verdict.cone.characteristic
        power = math.lcm(*(slope.denominator for _, slope in proved.law.powers))
        cleared = math.prod((fmpq(p) ** int(2 * power * slope) for p, slope in proved.law.powers), start=fmpq(1))
        return bool(abs(fmpq(characteristic[0], characteristic[2])) ** power * cleared == 1)

    @cached_property
    def fraction(self) -> fmpq | None:
        """The fraction that the limit is, or seems to be. The search is deeper where a measure depends on it."""
        named = self.limit.closed_form
        if named is not None and isinstance(named.form, ConstantSum) and all(key == ONE for key, _ in named.form.terms):
            return sum((weight for _, weight in named.form.terms), fmpq(0))
        if self.best is None or not self.best.is_positive:
            return None
        return short_fraction(self.limit.verdict.enclose(8 * self.marks.guard + 2048))

    @property
    def is_refuted(self) -> bool:
        """Whether the best law gives a delta that cannot be true, so that it must break later."""
        best = self.best
        return best is not None and (best.is_impossible or (best.is_positive and self.fraction is not None))


def _is_smaller(bound: Bounded, size: Bounded) -> bool:
    with ctx.workprec(_BITS):
        return bound.factorial < size.factorial or (bound.factorial == size.factorial and bound.log() < size.log())


def contradiction(what: str) -> ZudilinError:
    return ZudilinError(f"the {what} a theorem. This is a fault in the shell: please report it")


def short_fraction(ball: arb) -> fmpq | None:
    """A fraction in the ball that is far too short to lie there by chance.

    >>> with ctx.workprec(300):
    ...     short_fraction(arb(355) / 113), short_fraction(arb.pi())
    (355/113, None)
    """
    mantissa, exponent = ball.mid().man_exp()
    middle = mantissa * fmpq(2) ** int(exponent)
    if ball.is_exact():
        return middle
    accuracy, (p, p_before), (q, q_before) = -log2_of(ball.rad()), (fmpz(1), fmpz(0)), (fmpz(0), fmpz(1))
    above, below, tolerance = middle.p, middle.q, middle.q * fmpq(2) ** (1 - int(accuracy))
    while True:
        whole, rest = divmod(above, below)
        p, p_before, q, q_before = whole * p + p_before, p, whole * q + q_before, q
        if 2 * q.bit_length() + 64 > accuracy:
            return None
        if rest * tolerance.q <= q * tolerance.p:  # Euclid's remainder is |middle - p/q| times both denominators.
            return fmpq(p, q)
        above, below = below, rest
