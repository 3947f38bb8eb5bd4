"""evalf, with infinite sums taken as the limits of their series, and integrals by quadrature."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from functools import cache

import sympy as sp

from ...engine.constants.decimals import bits_for
from ...engine.evidence import Evidence
from ...engine.limits.ratio_limits import RatioLimit
from ...engine.summation.nested.point_values import NestedPoleError
from ...engine.summation.term_sequences import TermPoleError
from ...errors import ZudilinError
from ...notes import note
from ..balls import numerics
from ..balls.hypergeometric_values import may_be_estimated
from ..calculus.substitution import activated, terms_in_range
from ..checks.typed_terms import MisreadError
from ..expressions.atoms import Diff, Enclosed, Hypergeom
from ..expressions.conversion import exactly, from_sympy
from ..expressions.inert import BoundForm
from ..expressions.printing import describe
from ..numbers import DEFAULT_DIGITS, Quantity, is_symbolic
from ..quadrature.integrals import UnsettledError, is_integrand, quadrature_of
from ..quadrature.vertical_lines import upwards
from ..reading.rational_series import needs_partial_fractions, vertical_line
from ..reading.series import read_series
from ..reading.summands import half_lines
from .periods import is_multiple, with_exact_values

_VERTICAL_BITS = 100
"""Where no digits are asked for, as in a check."""
_WAITING = (sp.Sum, sp.Product, sp.Integral)


def evalf(value: Quantity, digits: int) -> Quantity:
    """A multiple integral, or a series whose term has no recurrence, stays as it is, with a note."""
    if is_symbolic(value) and value.has(*_WAITING):
        expression = with_exact_values(exactly(value), lambda part: needs_partial_fractions(part) or is_multiple(part))
        value = from_sympy(with_enclosures(expression, _most_bits(expression, digits)))
    return numerics.evalf(value, digits)


def with_enclosures(expression: sp.Expr, most_bits: int | None) -> sp.Expr:
    """Finite sums and products are written out, and series and integrals become numbers that balls enclose."""

    @cache
    def visit(part: sp.Expr) -> sp.Expr:
        if not part.has(*_WAITING):
            return part
        if isinstance(part, sp.Integral):
            return _integral_value(part, visit, most_bits)
        if not isinstance(part, _WAITING):
            return part.func(*map(visit, part.args))
        if all(end.is_Rational for end in part.limits[-1][1:]) and part.limits[-1][1].is_Integer:
            return visit(_written_out(part))
        return _series_value(part) if _is_series(part) else part

    return visit(expression)


def proved_numbers(constant: sp.Expr) -> sp.Expr | None:
    """As `with_enclosures`, but None where the radius of some ball would be an estimate."""
    numbers = with_enclosures(constant, None)
    return numbers if _has_proved_balls(numbers) else None


def _has_proved_balls(numbers: sp.Basic) -> bool:
    is_estimated = any(map(may_be_estimated, numbers.atoms(Hypergeom)))
    return not (is_estimated or numbers.has(*_WAITING)) and all(x.is_proved for x in numbers.atoms(Enclosed))


def _most_bits(expression: sp.Expr, digits: int) -> int:
    """Quadrature is too dear to go on telling a number from 0 for as long as other constants do."""
    sizes = sum(max(abs(x.p), x.q).bit_length() for x in expression.atoms(sp.Rational))
    degrees = sum(min(abs(int(x.exp)), 1000) for x in expression.atoms(sp.Pow) if x.exp.is_Rational)
    return bits_for(digits) + 4 * sizes + 4 * degrees + 512


def _written_out(part: sp.Expr) -> sp.Expr:
    form = BoundForm.of(part)
    parts, is_backwards = terms_in_range(replace(form, ends=tuple(map(sp.floor, form.ends))), DEFAULT_DIGITS)
    terms, sign = map(exactly, parts), -1 if is_backwards else 1
    return sign * sp.Add(*terms) if isinstance(part, sp.Sum) else sp.Mul(*terms) ** sign


def _integral_value(integral: sp.Expr, visit: Callable[[sp.Expr], sp.Expr], most_bits: int | None) -> sp.Expr:
    if integral.free_symbols or any(len(limits) != 3 for limits in integral.limits):
        return integral
    if len(integral.limits) == 1 and (line := vertical_line(form := BoundForm.of(integral))):
        return _vertical_value(form, *line, most_bits)
    x, *ends = integral.limits[0]
    integrand, low, high = map(visit, (integral.function, *ends))
    if len(integral.limits) > 1 or integrand.has(sp.Integral):
        note(f"{describe(integral)} is left as it is: evalf takes no multiple integrals but Beukers'", once=True)
        return integral
    if not all(end.is_infinite or numerics.is_constant(end) for end in (low, high)) or not is_integrand(integrand, x):
        note(f"{describe(integral)} is left as it is: its integrand or an end has no numerical value", once=True)
        return integral
    quadrature, number = quadrature_of(integrand, x, low, high, describe(integral)), Enclosed(describe(integral))
    number.enclose = lambda bits: quadrature.enclose(min(bits, most_bits or bits))
    number.is_proved = quadrature.is_rigorous and _has_proved_balls(sp.Tuple(integrand, low, high))
    if not quadrature.is_rigorous:
        quadrature.enclose(64)  # An error is all there is to say.
        note(f"the digits of {describe(integral)} are {Evidence.NUMERICAL.value}, not proved", once=True)
    return number


def _vertical_value(form: BoundForm, line: sp.Expr, side: int, most_bits: int | None) -> sp.Expr:
    name = describe(form.written())
    if not is_integrand(form.body, form.variable):
        note(f"{name} is left as it is: its integrand has no numerical value", once=True)
        return form.written()
    note(f"the digits of {name} are {Evidence.NUMERICAL.value}, not proved", once=True)
    number, enclose = Enclosed(name), cache(lambda bits: upwards(form.body, form.variable, line, bits, name))
    number.enclose, number.is_proved = lambda bits: enclose(min(bits, most_bits or _VERTICAL_BITS)), False
    return sp.I * side * number


def _is_series(part: sp.Expr) -> bool:
    if not isinstance(part, sp.Sum) or part.free_symbols:
        return False
    ends = part.limits[-1][1:]
    return (ends[0] is -sp.oo or ends[0].is_Integer) and (ends[1] is sp.oo or ends[1].is_Integer)


def _series_value(series: sp.Expr) -> sp.Expr:
    form = BoundForm.of(series)
    term, k, (low, high) = form.body, form.variable, form.ends
    term = exactly(activated(term, DEFAULT_DIGITS)) if term.has(Diff) else term
    try:
        limits = [read_series(half, k, int(first)) for half, first in half_lines(term, k, low, high)]
    except (TermPoleError, NestedPoleError, MisreadError):
        raise
    except ZudilinError as error:
        note(f"{describe(series)} is left as it is: {error}")
        return series
    return sp.Add(*(factor * _enclosed(ratio, series) for ratio, factor in limits))


def _enclosed(ratio: RatioLimit, series: sp.Expr) -> sp.Expr:
    verdict = ratio.verdict
    if verdict.kind == "none":
        raise ZudilinError(f"{describe(series)} diverges ({verdict.evidence.value})")
    if not verdict.converges:
        raise UnsettledError(f"it is undecided whether {describe(series)} converges: {verdict.reason}")
    if verdict.evidence is not Evidence.PROVED:
        note(f"the digits of {describe(series)} are {verdict.evidence.value}, not proved", once=True)
    if ratio.exact_value is not None:
        return exactly(ratio.exact_value)
    number = Enclosed(describe(series))
    number.enclose, number.is_proved = verdict.enclose, verdict.evidence is Evidence.PROVED
    return number
