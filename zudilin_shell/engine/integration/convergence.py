"""Refuse an integral that, for some n, has a pole on its path or diverges at an end."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from itertools import count

from flint import fmpq

from ...errors import ErrorAtIndex, ZudilinError
from ..algebra.polynomials import degree, factors_of, integer_roots, multiplicity, split_off
from ..algebra.rational_functions import Ratio
from ..algebra.rings import N, Poly
from .crossings import Line
from .ends import End
from .integrands import Integrand, X
from .paths import PathIntegral

_FARTHEST_FAULT = 3000


def total_at(integral: PathIntegral, n: int) -> Integrand:
    first, *rest = (term.at(n) for term in integral.terms)
    return replace(first, rational=sum((term.rational for term in rest), first.rational))


def require_convergence(integral: PathIntegral, start: int) -> None:
    """For every n >= start.

    >>> from .examples import Integrand, Path, x
    >>> try:
    ...     require_convergence(PathIntegral((Integrand.of(x**-5, x),), Path.real(1, None)), 0)
    ... except ErrorAtIndex as error:
    ...     print(error)
    the integral diverges at the end x = infinity for n = 4
    """
    line, ends, first = Line(integral.path), End.both(integral.path), integral.terms[0]
    _require_one_branch(first, line, ends)
    for term in integral.terms:
        if poles := [n for n in integer_roots(term.rational.den, N) if n >= start]:
            raise ErrorAtIndex("the integrand has a pole", first.spelled(N), poles[0])
    for n in _suspects(integral, line, ends, start):
        if (total := total_at(integral, n)).rational:
            _require_integrable(total, n, line, ends)


def _require_one_branch(term: Integrand, line: Line, ends: list[End]) -> None:
    x = term.spelled(X)
    if place := line.zero_of(term.exponent.den):
        raise ZudilinError(f"the exponent has a pole on the path, at {x} = {place}")
    for end in ends:
        if (pole := end.exponential_pole(term)) is not None and not pole.re:
            raise ZudilinError(f"the integrand oscillates without end at {x} = {end}")
    for base, _ in term.radicals:
        if place := line.zero_of(base.num * base.den):
            raise ZudilinError(
                f"a fractional power has a zero or a pole inside the path, at {x} = {place}: split the integral there"
            )
        if not line.is_real(base):
            cut = (str(end) for end in ends if not (z := end.leading(base).coefficient).im and z.parts[0] < 0)
            if place := line.negative_place(base) or next(cut, None):
                raise ZudilinError(f"the path meets the branch cut of a fractional power, at {x} = {place}")


def _require_integrable(term: Integrand, n: int, line: Line, ends: list[End]) -> None:
    x, index = term.spelled(X), term.spelled(N)
    if place := line.zero_of(term.rational.den):
        cause = f"the integral diverges: the integrand has a pole on the path, at {x} = {place}"
        raise ErrorAtIndex(cause, index, n, ends_in_aside=True)
    for end in ends:
        if _margin(term, end)[1] <= 0:
            is_pole = term.is_rational and not end.is_infinite
            cause = f"the integral diverges at the end {x} = {end}" + ", a pole of the integrand" * is_pole
            raise ErrorAtIndex(cause, index, n, ends_in_aside=is_pole)


def _margin(term: Integrand, end: End) -> tuple[int, fmpq]:
    """(a, c) such that the term is integrable at that end if a*n + c > 0."""
    if (pole := end.exponential_pole(term)) is not None:
        return 0, -pole.parts[0]
    slope, constant = end.valuation(term)
    return slope, constant + (-1 if end.is_infinite else 1)


def _order_at(value: Ratio, factor: Poly) -> int:
    return multiplicity(value.num, factor) - multiplicity(value.den, factor)


def _margins(term: Integrand, line: Line, ends: list[End]) -> Iterator[tuple[int, fmpq]]:
    yield from (_margin(term, end) for end in ends)
    for factor, _ in factors_of(split_off(term.rational.den, X)[0] * term.base.num * term.base.den):
        if line.zero_of(factor):
            yield _order_at(term.base, factor), fmpq(_order_at(term.rational, factor) + 1)


def _suspects(integral: PathIntegral, line: Line, ends: list[End], start: int) -> Iterator[int]:
    """The n to be tried one by one, rising. If all of them pass, so does every n."""
    margins = [margin for term in integral.terms for margin in _margins(term, line, ends)]
    settled = max([start, *(int((-c / a).floor()) + 1 for a, c in margins if a > 0)])
    if fixed := [c for a, c in margins if a == 0 and c <= 0]:
        # Each coefficient of the polar part is a sum of polynomials in n times powers. So many zeros make it 0.
        depth = 2 + int((-min(fixed)).floor())
        shared = sum(degree(term.rational.den, N) for term in integral.terms)
        settled += sum(degree(term.rational.num, N) + shared + depth for term in integral.terms)
    yield from range(start, settled)
    if late := [int((-c / a).ceil()) for a, c in margins if a < 0]:
        if (first := max(settled, min(late))) > start + _FARTHEST_FAULT:
            raise ErrorAtIndex("the integral diverges, at a pole or an end, from about", "n", first)
        yield from count(first)
