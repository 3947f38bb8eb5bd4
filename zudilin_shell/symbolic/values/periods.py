"""Exact values of integrals and infinite sums."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from typing import cast

import sympy as sp
from flint import fmpq

from ...engine.constants.named_constants import Constant
from ...engine.constants.periods import (
    ArctanValue,
    BetaValue,
    Exponential,
    GammaPower,
    Key,
    KeyFactor,
    LogValue,
    Period,
    Radical,
    Unnamed,
)
from ...engine.evidence import NoProofError
from ...engine.integration.convergence import require_convergence
from ...engine.integration.values.reduction import integral_values
from ...engine.summation.direct_sums import direct_sum
from ...engine.summation.infinite_sums import DivergentTermsError, constant_series
from ...engine.summation.ranges import Edge, Span
from ...engine.summation.summands import Summand
from ...errors import ErrorAtIndex, ZudilinError
from ..checks.typed_terms import TypedFormula
from ..expressions.closed_forms import constant_value
from ..expressions.conversion import rational, to_sympy
from ..expressions.inert import BoundForm
from ..functions.gamma_values import tidy_gammas
from ..reading.domains import IndexDomain
from ..reading.integrands import flattened
from ..reading.rational_series import needs_partial_fractions, read_tails
from ..reading.roots import with_roots_taken
from ..reading.single_integrals import integral_parts
from ..reading.steep_integrals import as_single_form
from ..reading.summands import half_lines, read_edge, summands_by_constant
from ..reading.surds import quadratic_value

_COMPARED_TERMS = 6


def key_value(key: Key, unnamed: Callable[[int], sp.Expr]) -> sp.Expr:
    def value(factor: KeyFactor) -> sp.Expr:
        match factor:
            case Constant():
                return constant_value(factor)
            case Radical():
                return quadratic_value(factor.base) ** rational(factor.exponent)
            case Exponential():
                return sp.exp(quadratic_value(factor.argument))
            case ArctanValue():
                return sp.atan(sp.expand(quadratic_value(factor.argument) * sp.sqrt(factor.square)))
            case LogValue():
                return sp.log(quadratic_value(factor.argument))
            case BetaValue():
                a, b = rational(factor.a), rational(factor.b)
                return tidy_gammas(sp.gamma(a) * sp.gamma(b) / sp.gamma(a + b))
            case GammaPower():
                return sp.gamma(rational(factor.argument)) ** factor.power
        return unnamed(factor.n)

    return sp.Mul(*map(value, key))


def in_sines(constant: sp.Expr) -> sp.Expr:
    def written(call: sp.Expr) -> sp.Expr:
        re, im = call.args[0].as_real_imag()
        return sp.exp(re) * (sp.cos(im) + sp.I * sp.sin(im))

    calls = (factor for factor in sp.Mul.make_args(constant) if isinstance(factor, sp.exp) and not factor.free_symbols)
    return sp.expand_mul(constant.xreplace({call: written(call) for call in calls}), deep=False)


def exact_value(expression: sp.Expr) -> sp.Expr | None:
    """Of an integral or an infinite sum that holds no free name. None if it has no known closed form.

    One that provably diverges is an error.
    """
    form, n = BoundForm.of(expression), sp.Dummy()
    with suppress(NoProofError):
        if isinstance(expression, sp.Integral) and (nested := flattened(form))[1][1:]:
            factor, single = as_single_form(*nested, n).as_independent(sp.Sum, sp.Integral, as_Add=False)
            return None if (found := exact_value(single)) is None else sp.expand(factor * found)
        try:
            if needs_partial_fractions(expression):
                return _total(list(_tails(form, n)))
            return _total(list(_series(form, n))) if form.name.lower() == "sum" else _of_integral(form, n)
        except ErrorAtIndex as error:
            raise ZudilinError(error.cause) from None
    return None


def _total(parts: Sequence[tuple[sp.Expr, Period]]) -> sp.Expr | None:
    terms = [(outer, *item) for outer, period in parts for item in period.real_parts().items()]
    if any(isinstance(factor, Unnamed) for _, key, _ in terms for factor in key):
        return None
    return sp.Add(*(outer * rational(weight) * key_value(key, sp.Integer) for outer, key, weight in terms))


def is_multiple(part: sp.Expr) -> bool:
    return isinstance(part, sp.Integral) and (len(part.limits) > 1 or bool(part.function.has(sp.Integral)))


def with_exact_values(expression: sp.Expr, is_chosen: Callable[[sp.Expr], bool]) -> sp.Expr:
    """For the chosen integrals and series that hold no name, where they have one."""
    forms = (part for part in expression.atoms(sp.Sum, sp.Integral) if not part.free_symbols and is_chosen(part))
    return expression.xreplace({form: found for form in forms if (found := exact_value(form)) is not None})


def _of_integral(form: BoundForm, n: sp.Symbol) -> sp.Expr | None:
    parts = integral_parts(form.body, n, form.variable, *form.ends)
    for part in parts:
        try:
            require_convergence(part.integral, 0)
        except ZudilinError as error:
            if len(parts) == 1 and isinstance(error, ErrorAtIndex):
                raise
            raise NoProofError(str(error)) from None  # The whole may converge even so.
    total = _total([(part.outer, integral_values(part.integral, [0])[0]) for part in parts])
    if total is None or not any(part.has_sines for part in parts):
        return total
    return sp.Add(*map(in_sines, sp.Add.make_args(total)))


def _tails(form: BoundForm, n: sp.Symbol) -> Iterator[tuple[sp.Expr, Period]]:
    for read in read_tails(form, n, sp.S.One):
        yield from ((weight, read.tail.value(0, j)) for j, weight in read.weights)


def _series(form: BoundForm, n: sp.Symbol) -> Iterator[tuple[sp.Expr, Period]]:
    for summand, low in half_lines(form.body, form.variable, *form.ends):
        k, edge = form.variable, read_edge(low, n)
        parts = summands_by_constant(with_roots_taken(summand, IndexDomain.starting(n, 0).within(k, low, sp.oo)), n, k)
        for constant, each in parts.items():
            try:
                yield constant, constant_series(each, edge)
            except ErrorAtIndex as error:
                if len(parts) == 1 and not isinstance(error, DivergentTermsError):
                    raise
                raise NoProofError(error.cause) from None
        indices = range(int(low), int(low) + _COMPARED_TERMS)
        TypedFormula(summand).require(({k: fmpq(i)}, _term(parts, i)) for i in indices)


def _term(parts: dict[sp.Expr, Summand], k: int) -> sp.Expr:
    span = Span(Edge.line(0, k), Edge.line(0, k))
    return sp.Add(*(constant * to_sympy(cast(fmpq, direct_sum(each, span, 0))) for constant, each in parts.items()))
