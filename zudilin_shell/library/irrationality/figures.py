"""The figures of an irrationality record, each with how it is known."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from fractions import Fraction
from typing import Any, NamedTuple

import sympy as sp
from flint import arb, ctx, fmpq

from ...engine.algebra.algebraic_numbers import Algebraic
from ...engine.constants.decimals import DecimalFloat, to_decimal
from ...engine.evidence import Evidence, NoProofError, weakest
from ...engine.irrationality.measures import Assessment, Bounded, Estimate
from ...engine.irrationality.proved_laws import SumOrigin
from ...engine.irrationality.reading import Reading
from ...engine.irrationality.sizes import Size
from ...errors import ZudilinError
from ...symbolic.expressions.closed_forms import algebraic_value, closed_form_value
from ...symbolic.expressions.conversion import from_sympy, rational, to_sympy
from ...symbolic.numbers import Quantity
from ..limits.records import Limit
from ..results import Entry, describe_entry
from .forms import ProvedForms, proved_forms
from .law_notation import written
from .numbers import plainest

_PATIENCE = 256


class Figure(NamedTuple):
    """`at` gives the value to some number of digits."""

    at: Callable[[int], Any]
    evidence: Evidence


MISSING = Figure(lambda _: None, Evidence.OPEN)


def fraction(value: Fraction) -> fmpq:
    return fmpq(value.numerator, value.denominator)


def _forms_behind(limit: Limit) -> ProvedForms | None:
    """If they prove their constant irrational, then the limit's A and B are fixed combinations of theirs."""
    if limit.status is not Evidence.PROVED or not limit.has("form"):
        return None
    try:
        forms = proved_forms(to_sympy(limit.entry("form")), limit.B.variables.n)
    except NoProofError:
        return None
    return forms if forms.theorem.estimate.is_positive and not forms.theorem.prefactor.is_partial else None


class Figures:
    """They are those of lim A/B, without any irrational factor that the limit record keeps apart."""

    def __init__(self, limit: Limit) -> None:
        if not limit.ratio.converges:
            verdict = limit.ratio.conclusion
            raise ZudilinError(f"a measure needs a limit, and the convergence is {verdict.kind}: {verdict.reason}")
        if not limit.ratio.verdict.converges:
            raise ZudilinError(
                "a theorem gives this limit, but the recurrences do not show the sizes that a measure needs"
            )
        transform = limit.transform
        origin = SumOrigin(transform.proof.summand, transform.proof.span, transform.r) if transform else None
        self.forms = _forms_behind(limit)
        direct = self.forms.theorem.estimate if self.forms else None
        self.limit, self.assessment = limit, Assessment(limit.ratio, origin, direct)
        # A recurrence that was given defines its sequences, so it is no weak link.
        self.recurrences = Evidence.PROVED if limit.status is Evidence.GIVEN else limit.status

    def __getitem__(self, name: str) -> Figure:
        """Nothing is known better than the recurrences are."""
        figure = self._figure(name)
        if figure is None or (name.startswith("proved_") and self.recurrences is not Evidence.PROVED):
            return MISSING
        return Figure(figure.at, weakest(figure.evidence, self.recurrences))

    def exists(self, name: str) -> bool:
        """A figure can have a value and no label."""
        return self[name] is not MISSING

    @property
    def bound_evidence(self) -> Evidence:
        """How it is known that the limit of Delta is at least delta."""
        return weakest(self.assessment.bound_evidence, self.recurrences)

    def _figure(self, name: str) -> Figure | None:
        found, sizes = self.assessment, self.assessment.sizes
        match name:
            case "number":
                return self._number()
            case "constant":
                return self._constant()
            case "growth" | "decay" if sizes:
                return size_of(getattr(sizes, name))
            case "factorial_powers" if sizes:
                powers = (fraction(sizes.growth.factorial), fraction(sizes.decay.factorial))
                return Figure(lambda _: powers, weakest(sizes.growth.evidence, sizes.decay.evidence))
            case "denominators" if self.best:
                return law_of(self.best)
            case "delta" if self.best:
                return delta_of(self.best, found.delta_evidence)
            case "measure" if self.best:
                return self._measure(self.best, found.bound_evidence)
            case "proved_denominators" if found.proved:
                return law_of(found.proved)
            case "proved_delta" if found.proved:
                return delta_of(found.proved, Evidence.PROVED)
            case "proved_measure" if found.proved:
                measure = self._measure(found.proved, Evidence.PROVED)
                return measure if measure and measure.evidence is Evidence.PROVED else None
        return None

    @property
    def best(self) -> Estimate | None:
        return None if self.assessment.is_refuted else self.assessment.best

    def _constant(self) -> Figure:
        ratio = self.limit.ratio
        if (named := ratio.closed_form) is None:
            return Figure(ratio.value, ratio.value_evidence)
        return Figure(lambda _: closed_form_value(named.form), weakest(named.evidence, ratio.verdict.evidence))

    def _number(self) -> Figure:
        if self.forms is not None:
            number = from_sympy(plainest(self.forms.constant))
            return Figure(lambda _: number, Evidence.PROVED)
        constant = self._constant()
        if self.limit.ratio.closed_form is None:
            return constant
        return Figure(lambda digits: from_sympy(plainest(to_sympy(constant.at(digits)))), constant.evidence)

    def _measure(self, estimate: Estimate, evidence: Evidence) -> Figure | None:
        if not estimate.is_positive or self.assessment.fraction is not None:
            return None
        return Figure(measure_figure(estimate), weakest(evidence, self._number().evidence))

    def remarks(self) -> Iterator[str]:
        """Why a figure is missing, or is less than it seems."""
        found = self.assessment
        if self.limit.factor != 1:
            yield f"this is about the limit of A/B, without the factor {describe_entry(self.limit.factor)}"
        if found.fraction is not None:
            verb = (
                "is" if self["constant"].evidence is Evidence.PROVED and self.limit.ratio.closed_form else "seems to be"
            )
            yield f"the limit {verb} the fraction {describe_entry(found.fraction)}, so there is no measure"
        if found.sizes is None:
            if found.fraction is None:
                yield "the linear forms may be 0 from some n on, so there is no measure"
        elif not isinstance(found.reading, Reading):
            rest = "; the proved law stands in" if found.best else ""
            if self.exists("delta") and self["delta"].evidence is Evidence.OPEN:
                rest += ", so delta is only a lower bound"
            yield f"no law was read from the denominators: {found.reading}{rest}"
        elif found.is_refuted:
            yield "the law that the terms show would give an impossible delta, so it must break later"
        elif not self.exists("delta"):
            yield "delta is undefined, since by this law the denominators of A/B do not grow exponentially"
        if self["measure"].evidence is Evidence.CONJECTURED and self.bound_evidence is Evidence.PROVED:
            yield "the measure is proved for the limit of A/B; only the name of that limit is conjectured"


def law_of(estimate: Estimate) -> Figure:
    return Figure(lambda _: written(estimate.law).text, estimate.law_evidence)


def size_of(size: Bounded) -> Figure:
    def enclose(bits: int) -> arb:
        with ctx.workprec(bits + 32):
            return size.log().exp()

    return Figure(lambda digits: to_decimal(enclose, digits, _PATIENCE), size.evidence)


def delta_of(estimate: Estimate, evidence: Evidence) -> Figure | None:
    return Figure(delta_figure(estimate), evidence) if estimate.delta(_PATIENCE).is_finite() else None


def delta_figure(estimate: Estimate) -> Callable[[int], Entry]:
    exact = estimate.exact_delta
    return lambda digits: to_decimal(estimate.delta, digits, _PATIENCE) if exact is None else fraction(exact)


def measure_figure(estimate: Estimate) -> Callable[[int], Entry]:
    if not estimate.is_positive:
        return MISSING.at
    exact = estimate.exact_delta
    return lambda digits: to_decimal(estimate.measure, digits, _PATIENCE) if exact is None else fraction(1 + 1 / exact)


def size_formula(size: Size, n: sp.Expr, base: DecimalFloat) -> Quantity:
    """n!^factorial * base^n, with the base in radicals if it is real and at most quadratic."""
    exact = to_sympy(base)
    if size.period == 1 and size.root.imag.is_zero():
        roots = (root for root in Algebraic.roots_of(size.polynomial) if root.polynomial.degree() <= 2)
        root = next((root for root in roots if root.ball(size.root.real.bits() + 64).overlaps(size.root.real)), None)
        exact = exact if root is None else to_sympy(algebraic_value(root)) * (1 if size.root.real > 0 else -1)
    return sp.factorial(n) ** rational(fraction(size.factorial)) * exact**n


def linear_forms(limit: Limit, count: int) -> list[tuple[int, sp.Expr]]:
    """The first B(n) c - A(n), in the name c."""
    ratio, c = limit.ratio, sp.Symbol("c")
    first = max(ratio.A.start, ratio.B.start)
    a, b = (each.run(first, first + count - 1) for each in (limit.A, limit.B))
    return [(n, to_sympy(y) * c - to_sympy(x)) for n, (x, y) in enumerate(zip(a, b, strict=True), first)]
