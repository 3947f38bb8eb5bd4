"""Proved recurrences for a single integral."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import replace
from fractions import Fraction

from flint import arb, fmpq

from ..algebra.gaussians import Quadratic
from ..algebra.polynomials import past_roots
from ..algebra.rational_functions import Ratio
from ..algebra.rings import N, Ring
from ..constants.periods import Key
from ..sequences.bounds import Bound, fraction_above
from ..sequences.closure import first_relation
from ..sequences.components import Components, components_of
from ..sequences.operators import Operator
from .convergence import require_convergence
from .crossings import Line
from .ends import End
from .paths import PathIntegral
from .telescoping import Hyperexponential, telescope_forms
from .values.reduction import integral_values


def integral_sequence(integral: PathIntegral, start: int) -> Components:
    """The telescoper leaves the certificate at both ends, and another operator annihilates that.

    >>> from .examples import Integrand, Path, x
    >>> parts = integral_sequence(PathIntegral((Integrand.of(1 / (x + 1), x),), Path.real(0, 1)), 0)
    >>> print(parts[()].operator, parts[()].terms(0, 3))  # The rest is (-1)^n ln(2).
    (n + 2)*N^2 + N + (-n - 1) [0, 1, -1/2, 5/6]
    """
    require_convergence(integral, start)
    telescoper, certificates = telescope_forms([Hyperexponential.of(term) for term in integral.terms])
    since, boundary = start, dict[tuple[Key, Quadratic], Quadratic]()
    pairs = zip(integral.terms, certificates, strict=True)
    for part in (replace(term, rational=g, logarithms=logs) for term, form in pairs for logs, g in form.items()):
        since = past_roots(part.rational.den, N, since)
        for end in End.both(integral.path):
            slope, valuation = end.valuation(part)
            if slope > 0 and end.exponential_pole(part) is None:
                # It is about t^(slope*n + valuation), so its limit is 0 only once that power is positive.
                since = max(since, int((-valuation / slope).floor()) + 1)
                continue
            for value in end.finite_part(part):
                kind = value.key, value.base
                boundary[kind] = value.weight * end.sign + boundary.get(kind, 0)
    outer = _annihilator(((base, weight) for (_, base), weight in boundary.items()), telescoper.ring)
    operator, scale = (outer * telescoper).primitive()
    return components_of(operator, past_roots(scale.den, N, since), start, lambda ns: integral_values(integral, ns))


def _annihilator(terms: Iterable[tuple[Quadratic, Quadratic]], ring: Ring) -> Operator:
    """The least operator over Q for each weight(n) * base^n."""
    zero = Ratio.constant(0, ring)

    def shifts() -> Iterator[list[Ratio]]:
        state = list(terms)
        while True:
            parts = [(zero + weight.re, zero + weight.im) for _, weight in state]
            yield [part for pair in parts for part in pair]
            moved = (
                Quadratic(re.shifted(N, 1), im.shifted(N, 1), weight.square)
                for (re, im), (_, weight) in zip(parts, state, strict=True)
            )
            state = [(base, weight * base) for (base, _), weight in zip(state, moved, strict=True)]

    return first_relation(shifts(), Operator.one(ring))


def integral_bound(integral: PathIntegral) -> Bound | None:
    """For a convergent integral: the largest modulus of a base along the path, if they are bounded.

    |K|^2 is a rational function along the path, so it is largest at an end or where it is stationary.
    """
    line, squares = Line(integral.path), [arb(0)]
    for term in integral.terms:
        at_ends = [end.leading(term.base) for end in End.both(integral.path)]
        if any(each.valuation < 0 for each in at_ends):
            return None
        squares += [abs(each.coefficient.ball()) ** 2 for each in at_ends if each.valuation == 0]
        squares += line.inner_peaks(term.base)
    if not all(square.is_finite() for square in squares):
        return None
    largest: fmpq = max(fraction_above(abs(square).upper().sqrt()) for square in squares)
    return Bound(Fraction(0), largest)
