"""How fast B grows, and how fast the linear forms B c - A fall."""

from __future__ import annotations

from dataclasses import dataclass, replace
from fractions import Fraction
from typing import NamedTuple

from flint import acb, arb, ctx, fmpz_poly

from ..algebra.algebraic_numbers import complex_roots, refined_root
from ..evidence import Evidence
from ..limits.cone_verdict import InCone
from ..limits.formal_verdict import InFormalBasis, formal_verdict
from ..limits.growth import Growth, real
from ..limits.ratio_limits import RatioLimit
from ..limits.residue_classes import InEveryClass
from ..limits.verdicts import Rate, Verdict
from ..sequences.bounds import steepest_edge
from ..sequences.operators import Operator


@dataclass(frozen=True)
class Size:
    """m!^power |root|^m e^o(m), at n = period*m. That is n!^factorial e^(n log() + o(n))."""

    power: Fraction
    polynomial: fmpz_poly
    root: acb
    evidence: Evidence
    period: int = 1

    @staticmethod
    def of(growth: Growth) -> Size:
        return Size(growth.factorial, growth.characteristic, growth.base, Evidence.NUMERICAL)

    @property
    def factorial(self) -> Fraction:
        return self.power / self.period

    def log(self) -> arb:
        with ctx.workprec(ctx.prec + 2 * self.polynomial.height_bits()):
            size = abs(refined_root(self.polynomial, self.root))
        return (size.log() - real(self.power) * arb(self.period).log()) / self.period


class Sizes(NamedTuple):
    """`bound` is a proved bound on the linear forms, which `decay` may improve on."""

    growth: Size
    decay: Size
    bound: Size | None
    never_zero: Evidence
    """How it is known that the linear forms are not 0 from some n on."""


def sizes_of(limit: RatioLimit) -> Sizes | None:
    """None if the linear forms may end in zeros.

    >>> from ..sequences.examples import delannoy, solution
    >>> sizes = sizes_of(RatioLimit(solution(delannoy(), 0, 1), solution(delannoy(), 1, 3), solution(delannoy() ** 0)))
    >>> [round(float(size.log().exp()), 4) for size in (sizes.growth, sizes.decay)]  # 3 + sqrt(8) and 3 - sqrt(8)
    [5.8284, 0.1716]
    """
    return _sizes(limit.verdict)


def _sizes(verdict: Verdict) -> Sizes | None:
    if isinstance(verdict, InCone):
        return None if verdict.orbit.merges else _in_cone(verdict)
    if isinstance(verdict, InFormalBasis):
        return Sizes(Size.of(verdict.b.main), Size.of(verdict.error.main), None, Evidence.NUMERICAL)
    if isinstance(verdict, InEveryClass):
        classes = [sizes for each in verdict.classes if (sizes := _sizes(each)) is not None]
        if len(classes) == len(verdict.classes):
            slowest = max(
                classes, key=lambda x: (x.decay.factorial - x.growth.factorial, float(x.decay.log() - x.growth.log()))
            )
            growth, decay = (
                replace(size, evidence=Evidence.NUMERICAL, period=size.period * len(classes)) for size in slowest[:2]
            )
            return Sizes(growth, decay, None, Evidence.NUMERICAL)
    return None


def _in_cone(verdict: InCone) -> Sizes:
    """The windows of A and B are independent, and with no merge ahead they stay so."""
    cone = verdict.cone
    growth = Size(Fraction(cone.factorial_power), cone.characteristic, cone.dominant, Evidence.PROVED)
    bound = decay = replace(growth, root=cone.others[0]) if cone.others[0] != 0 else _next_edge(verdict.orbit.operator)
    if len(cone.others) > 1 and not _follows(verdict.rate(), bound):
        formal = formal_verdict(verdict.orbit, verdict.guard)
        if isinstance(formal, InFormalBasis) and not _is_same(found := Size.of(formal.error.main), bound):
            decay = found
    return Sizes(growth, decay, bound, Evidence.PROVED)


def _follows(rate: Rate | None, bound: Size) -> bool:
    return rate is not None and bool(rate.roots) and abs(rate.roots[1]).overlaps(abs(bound.root))


def _is_same(left: Size, right: Size) -> bool:
    with ctx.workprec(256):
        return left.factorial == right.factorial and left.log().overlaps(right.log())


def _next_edge(operator: Operator) -> Size:
    """The largest solution but one, where the largest has an edge of the Newton polygon to itself."""
    power, polynomial = steepest_edge(operator.dense[:-1])
    with ctx.workprec(256 + 4 * polynomial.height_bits()):
        root = max((root for root, _ in complex_roots(polynomial)), key=lambda root: abs(root).mid())
    return Size(power, polynomial, root, Evidence.PROVED)
