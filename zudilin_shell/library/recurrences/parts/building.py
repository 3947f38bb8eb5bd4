"""From an expression to its sequence, part by part."""

from __future__ import annotations

from dataclasses import replace
from functools import reduce

import sympy as sp
from flint import fmpq

from ....engine.algebra.rational_functions import Scalar
from ....engine.evidence import NoProofError
from ....engine.sequences.closure import constant_sequence, unrolled
from ....engine.sequences.interlacing import class_start, interlaced
from ....engine.sequences.least_operators import least_recurrence
from ....engine.sequences.operators import Operator
from ....engine.sequences.recurrences import settle
from ....errors import ErrorAtIndex, ZudilinError
from ....symbolic.expressions.atoms import Hypergeom
from ....symbolic.expressions.inert import FORM_NAMES, BoundForm, is_form
from ....symbolic.expressions.printing import describe
from ....symbolic.reading.rational_series import needs_partial_fractions
from ....symbolic.reading.residue_classes import in_class, period_of
from ....symbolic.values.infinite_sums import evalf
from . import coefficients, integrals, sums
from .combinations import MAX_ORDER, Combination
from .quadratic_powers import is_quadratic_power, quadratic_power
from .settings import Setting

_COMPOUND = (*FORM_NAMES, sp.harmonic, Hypergeom)


def _is_compound(expression: sp.Expr, n: sp.Symbol) -> bool:
    return expression.has(*_COMPOUND) or any(is_quadratic_power(power, n) for power in expression.atoms(sp.Pow))


def sequence_of(setting: Setting, expression: sp.Expr) -> Combination:
    if (period := period_of(expression, setting.n)) > 1:
        return _by_classes(setting, expression, period)
    if is_quadratic_power(expression, setting.n):
        return quadratic_power(setting, expression)
    if not _is_compound(expression, setting.n):
        try:
            return setting.hypergeometric(expression)
        except NoProofError:  # It may hold floors, or fractions of n.
            return sums.nested(setting, expression)
    if expression.is_Add or expression.is_Mul:
        return _arithmetic(setting, expression)
    if expression.is_Pow and expression.exp.is_Integer and 0 < expression.exp <= MAX_ORDER:
        return reduce(Combination.__mul__, [sequence_of(setting, expression.base)] * int(expression.exp))
    if expression.is_Pow and expression.exp.is_Integer and -MAX_ORDER <= expression.exp < 0 and expression.free_symbols:
        return reduce(Combination.__mul__, [_reciprocal(setting, expression.base)] * -int(expression.exp))
    try:
        return _single(setting, expression)
    except NoProofError:
        if expression.free_symbols:
            raise
    evalf(expression, 10)  # It refuses a constant that diverges.
    return setting.constant(expression)


def _arithmetic(setting: Setting, expression: sp.Expr) -> Combination:
    compound = [part for part in expression.args if _is_compound(part, setting.n)]
    plain = expression.func(*(part for part in expression.args if part not in compound))
    is_integral = isinstance(compound[0], sp.Integral) and setting.n in compound[0].free_symbols
    if expression.is_Mul and is_integral and len(compound) == 1 and not needs_partial_fractions(compound[0]):
        return integrals.integrals(setting, BoundForm.of(compound[0]), plain)
    empty = sp.S.Zero if expression.is_Add else sp.S.One
    parts = [sequence_of(setting, part) for part in (*compound, plain) if part != empty]
    return Combination.total(parts) if expression.is_Add else reduce(Combination.__mul__, parts)


def _reciprocal(setting: Setting, expression: sp.Expr) -> Combination:
    """Only a hypergeometric term has one with a recurrence."""
    parts = sequence_of(setting, expression).parts
    if len(parts) != 1 or (sequence := least_recurrence(parts[0][1])).operator.order != 1:
        raise NoProofError(f"the denominator {describe(expression)} is not known to be a hypergeometric term")
    (constant, _), term = parts[0], unrolled(sequence)
    operator = Operator(sequence.operator.coefficients[::-1]).primitive()[0]

    def value(n: int) -> Scalar:
        if not term(n):
            raise ErrorAtIndex("the sequence has a pole", describe(setting.n), n)
        return 1 / term(n)

    return Combination.of([(1 / constant, settle(operator, sequence.regular_from, setting.start, value))])


def _single(setting: Setting, expression: sp.Expr) -> Combination:
    if isinstance(expression, Hypergeom):
        return sums.hypergeom(setting, expression)
    if isinstance(expression, sp.harmonic):
        return sums.nested(setting, expression)
    if is_form(expression):
        form = BoundForm.of(expression)
        if needs_partial_fractions(expression):
            return sums.rational_tails(setting, form)
        match form.name.lower():
            case "sum":
                return sums.sums(setting, form)
            case "int":
                return integrals.integrals(setting, form, sp.Integer(1))
            case "ct":
                return integrals.constant_terms(setting, form)
            case "coeftayl":
                return coefficients.coefficients(setting, form, sequence_of)
    raise NoProofError(
        f"{describe(expression)} is not made by +, * and whole powers from hypergeometric terms, sums, integrals "
        "and coefficients"
    )


def _by_classes(setting: Setting, expression: sp.Expr, period: int) -> Combination:
    classes = []
    for residue in range(period):
        inner = replace(setting, start=class_start(setting.start, period, residue))
        try:
            parts = dict(sequence_of(inner, in_class(expression, setting.n, period, residue)).parts)
        except ErrorAtIndex as error:
            raise error.restated(error.index, period * error.n + residue) from None
        except ZudilinError as error:
            kind = NoProofError if isinstance(error, NoProofError) else ZudilinError
            change = f"with {describe(period * setting.n + residue)} for {setting.n}"
            if error.place is None:
                raise kind(f"{change}, {error}") from None
            index, at = describe(setting.n), period * error.place[1] + residue
            raise kind(f"the term for {index} = {at} fails: {change}, {error}", place=(index, at)) from None
        classes.append((parts, constant_sequence(fmpq(0), setting.ring, inner.start)))
    constants = dict.fromkeys(constant for parts, _ in classes for constant in parts)
    return Combination.of(
        (constant, interlaced([parts.get(constant, zero) for parts, zero in classes], period, setting.start))
        for constant in constants
    )
