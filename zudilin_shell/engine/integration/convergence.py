"""Refuse an integral that, for some n, has a pole on its path or diverges at an end."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import replace
from itertools import count

from flint import fmpq

from ...errors import ErrorAtIndex, ZudilinError
from ..algebra.polynomials import degree, integer_roots, split_off
from ..algebra.rational_functions import Ratio
from ..algebra.rings import N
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
    if place := line.pole_of(term.exponent):
        raise ZudilinError(f"the exponent has a pole on the path, at {x} = {place}")
    for end in ends:
        if (pole := end.exponential_pole(term)) is not None and not pole.sign:
            raise ZudilinError(f"the integrand oscillates without end at {x} = {end}")
    for base, _ in term.radicals:
        _require_off_the_cut(base, line, ends, x, "a fractional power")
    for each in set(term.logarithms):
        if not each.is_arctangent:
            _require_off_the_cut(each.argument, line, ends, x, "the argument of a logarithm")
        elif not line.is_real(each.argument):
            raise ZudilinError("the argument of an arctangent must be real along the path")
        elif place := line.pole_of(each.argument):
            raise ZudilinError(f"an arctangent jumps inside the path, at {x} = {place}: split the integral there")


def _require_off_the_cut(base: Ratio, line: Line, ends: list[End], x: str, name: str) -> None:
    if place := line.pole_of(base) or line.pole_of(base**-1):
        raise ZudilinError(f"{name} has a zero or a pole inside the path, at {x} = {place}: split the integral there")
    if not line.is_real(base):
        cut = (str(end) for end in ends if (z := end.leading(base).coefficient).is_real and z.sign < 0)
        if place := line.negative_place(base) or next(cut, None):
            raise ZudilinError(
                f"the path meets the branch cut of {name.removeprefix('the argument of ')}, at {x} = {place}"
            )


def _with_zeros_of_logarithms(term: Integrand) -> Ratio:
    """Inside the path, it has the order that the term has without its base."""
    return math.prod((each.vanishing for each in term.logarithms), start=term.rational)


def _require_integrable(term: Integrand, n: int, line: Line, ends: list[End]) -> None:
    x, index = term.spelled(X), term.spelled(N)
    if place := line.pole_of(_with_zeros_of_logarithms(term)):
        cause = f"the integral diverges: the integrand has a pole on the path, at {x} = {place}"
        raise ErrorAtIndex(cause, index, n, ends_in_aside=True)
    for end in ends:
        if _margin(term, end)[1] <= 0:
            is_pole = term.is_rational and not end.is_infinite
            cause = f"the integral diverges at the end {x} = {end}" + ", a pole of the integrand" * is_pole
            raise ErrorAtIndex(cause, index, n, ends_in_aside=is_pole)


def _margin(term: Integrand, end: End) -> tuple[int, fmpq]:
    """(a, c) such that the term is integrable at that end iff a*n + c > 0. No power of ln(t) changes that."""
    if (pole := end.exponential_pole(term)) is not None:
        return 0, fmpq(-pole.sign)
    slope, constant = end.valuation(term)
    constant += sum(max(0, end.leading(each.vanishing).valuation) for each in term.logarithms)
    return slope, constant + (-1 if end.is_infinite else 1)


def _margins(term: Integrand, line: Line, ends: list[End]) -> Iterator[tuple[int, fmpq]]:
    yield from (_margin(term, end) for end in ends)
    for root in line.zeros(split_off(term.rational.den, X)[0] * term.base.num * term.base.den):
        yield line.order(term.base, root), fmpq(line.order(_with_zeros_of_logarithms(term), root) + 1)


def _suspects(integral: PathIntegral, line: Line, ends: list[End], start: int) -> Iterator[int]:
    """The n to be tried one by one, rising. If all of them pass, so does every n."""
    margins = [margin for term in integral.terms if term.rational for margin in _margins(term, line, ends)]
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
