"""Substitution that evaluates by the rules of `building`, and the sums, integrals and coefficients that wait for it."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial, reduce
from typing import Any

import sympy as sp
from flint import fmpq

from ...errors import ZudilinError
from ...sizes import require_items
from ..exact_functions import note_binomial
from ..expressions.atoms import (
    CONSTANTS,
    NAMES,
    Binomial,
    Cases,
    Diff,
    Differentiated,
    Hypergeom,
    WaitingDiff,
    relation_sign,
)
from ..expressions.conversion import exactly, from_sympy, to_sympy
from ..expressions.expansion_size import expand_within_limits
from ..expressions.inert import ACTIVE, FORM_NAMES, BoundForm, has_forms, is_form, shielded, with_active_forms
from ..expressions.local_symbols import symbol_for
from ..expressions.printing import describe
from ..expressions.unknowns import unknown_call, unknown_parts
from ..functions.building import add, apply, computed, multiply, negate, power, require_no_series
from ..functions.cases import piecewise
from ..functions.hypergeometric import hypergeometric
from ..numbers import Quantity, are_integers, is_integer, is_symbolic
from ..series.derivatives import derivative, is_better_left
from ..series.values import as_one_series, error_term, exponent_of, moved_to_zero
from .antiderivatives import antiderivative, of_polynomial
from .coefficients import constant_term, taylor_coefficient
from .power_sums import polynomial_sum

Replacements = Mapping[Any, Quantity]
"""The keys are expressions. A Mapping[sp.Expr, ...] would refuse one whose keys are all symbols."""


def worked_out(form: BoundForm, digits: int) -> Quantity:
    """As far as no special case can be lost; otherwise it waits for numbers. An inert form stays as it is."""
    _require_sound(form)
    if form.name in ("sum", "product") and all(end.is_Integer for end in form.ends):
        return _run_through(form, digits)
    exact = replace(form, body=exactly(form.body), ends=tuple(map(exactly, form.ends)))
    closed = None if form.name in ACTIVE else _closed(exact, digits)
    return form.written() if closed is None else computed(lambda *_: closed, [form.body, *form.ends], digits)


def _require_sound(form: BoundForm) -> None:
    if len(set(form.variables)) < len(form.variables):
        raise ZudilinError(f"the variables of {form.name} must be different names")
    if form.name in ("Int", "CT") or (form.name == "int" and form.ends):
        require_no_series([form.body, *form.ends])


def terms_in_range(form: BoundForm, digits: int) -> tuple[list[Quantity], bool]:
    """Those of a sum or product with integer ends, and whether the whole is their inverse.

    As in Maple, a range that runs backwards gives the inverse of what lies between its ends.
    """
    first, last = map(int, form.ends)
    is_backwards = last < first - 1
    indices = range(last + 1, first) if is_backwards else range(first, last + 1)
    require_items(indices.stop - indices.start - 1)
    return [substitute(form.body, {form.variable: fmpq(i)}, digits) for i in indices], is_backwards


def _run_through(form: BoundForm, digits: int) -> Quantity:
    parts, is_backwards = terms_in_range(form, digits)
    if form.name == "product":
        return multiply([], parts, digits) if is_backwards else multiply(parts, [], digits)
    return negate(add(parts, digits), digits) if is_backwards else add(parts, digits)


def _closed(form: BoundForm, digits: int) -> sp.Expr | None:
    body, x, ends = form.body, form.variable, form.ends
    if form.name == "CT":
        return constant_term(body, form.variables)
    if form.name == "coeftayl":
        return taylor_coefficient(body, x, ends[0], partial(substitute, digits=digits))
    if form.name == "product" or any(end.has(sp.oo, -sp.oo) and not has_forms(end) for end in ends):
        return None
    if any(x in inner.free_symbols for inner in body.atoms(*FORM_NAMES)):
        return None
    if form.name == "sum":
        is_polynomial = body.is_polynomial(x) and not body.has(sp.Order)
        return shielded(lambda term: polynomial_sum(term, x, *ends), body) if is_polynomial else None
    if not ends:
        return antiderivative(body, x)
    if (primitive := of_polynomial(body, x)) is None:
        return None
    low, high = (to_sympy(substitute(primitive, {x: from_sympy(end)}, digits)) for end in ends)
    return high - low if (high - low).free_symbols else shielded(expand_within_limits, high - low)


def form_over(name: str, body: Quantity, variables: Sequence[str], ends: Sequence[Quantity], digits: int) -> Quantity:
    """The call of sum, Int, CT or the like, with its variables given by their full names."""
    if constant := next((variable for variable in variables if variable in CONSTANTS), None):
        raise ZudilinError(f"{constant} is a constant and cannot be the variable of {name}")
    form = BoundForm(name, to_sympy(body), tuple(map(symbol_for, variables)), tuple(map(to_sympy, ends)))
    return worked_out(form, digits)


def coefficient_at(function: Quantity, variable: str, centre: Quantity, order: Quantity, digits: int) -> Quantity:
    """coeftayl, which moves its centre to 0."""
    x, shift = symbol_for(variable), to_sympy(centre)
    if x in shift.free_symbols or shift.is_infinite:
        raise ZudilinError(f"the centre of coeftayl must be finite and free of {x}")
    if shift != 0:
        require_no_series([to_sympy(function)])
        function = substitute(to_sympy(function), {x: x + shift}, digits)
    return form_over("coeftayl", function, [variable], [order], digits)


def activated(value: Quantity, digits: int) -> Quantity:
    """With sum, product and int for the inert forms, worked out from the innermost."""
    if not (has_forms(value) or (is_symbolic(value) and value.has(Diff))):
        return value
    return substitute(with_active_forms(value).replace(Diff, WaitingDiff), {}, digits)


def substitute(expression: sp.Expr, replacements: Replacements, digits: int) -> Quantity:
    """Replace whole subexpressions and evaluate again, by the language's rules and not SymPy's."""
    if expression in replacements:
        return replacements[expression]
    if not expression.args:
        return from_sympy(expression)
    if is_form(expression):
        return _substitute_in_form(BoundForm.of(expression), replacements, digits)
    if isinstance(expression, Differentiated):
        return _substitute_in_derivative(expression, replacements, digits)
    if (unknown := unknown_parts(expression)) and unknown[1] and isinstance(x := expression.args[0], sp.Symbol):
        function = unknown_call(unknown[0], 0, x)
        if function in replacements:
            return from_sympy(reduce(derivative, [x] * unknown[1], to_sympy(replacements[function])))
    if isinstance(expression, Cases):
        return _substitute_in_cases(expression.args, partial(substitute, replacements=replacements, digits=digits))
    if isinstance(expression, sp.Order):
        if inner := _inner_series(expression, replacements):
            return _composed(expression, inner, digits)
        return from_sympy(expression.subs({old: to_sympy(new) for old, new in replacements.items()}))
    if expression.is_Add and (inner := _inner_series(expression, replacements)):
        others = {old: new for old, new in replacements.items() if old not in inner}
        return _composed(to_sympy(substitute(expression, others, digits)), inner, digits)
    try:
        parts = [substitute(argument, replacements, digits) for argument in expression.args]
    except (ZudilinError, ZeroDivisionError):
        if _vanishes_by_factorial(sp.Mul.make_args(expression), replacements, digits):
            return fmpq(0)
        raise
    if expression.is_Add:
        return add(parts, digits)
    if expression.is_Mul:
        return multiply(parts, [], digits)
    if expression.is_Pow:
        return power(parts[0], parts[1], digits)
    if isinstance(expression, Hypergeom):
        count = 1 + len(expression.upper)
        return hypergeometric(parts[1:count], parts[count:-1], parts[-1], digits)
    if expression.func in NAMES:
        return apply(NAMES[expression.func], parts, digits)
    return from_sympy(expression.func(*map(to_sympy, parts)))


def _substitute_in_derivative(call: Differentiated, replacements: Replacements, digits: int) -> Quantity:
    """It can wait only while its variables stay names, on which nothing else comes to depend."""
    body, *names = call.args
    changes = {old: to_sympy(new) for old, new in replacements.items() if old in call.free_symbols}
    others = {old: new for old, new in changes.items() if old not in names}
    moved = [changes.get(name, name) for name in names]
    taken = {x for old in call.free_symbols - {*names} for x in others.get(old, old).free_symbols}
    if all(name.is_Symbol and name not in taken for name in moved) and len({*moved}) == len({*names}):
        inside = to_sympy(substitute(body, replacements, digits))
        if isinstance(call, Diff) or any(is_better_left(inside, name) for name in moved):
            return call.func(inside, *moved)
    fresh = {name: sp.Dummy(name.name) for name in names}
    inside = to_sympy(substitute(body, {**replacements, **fresh}, digits))
    slope = reduce(derivative, (fresh[name] for name in names), inside)
    return substitute(slope, {fresh[name]: from_sympy(new) for name, new in zip(names, moved, strict=True)}, digits)


def _vanishes_by_factorial(factors: Sequence[sp.Expr], replacements: Replacements, digits: int) -> bool:
    """1/m! is 0 at negative integers m, as in Rec. The other factors must be numbers, which hide no pole."""

    def is_zero(factor: sp.Expr) -> bool:
        if not (factor.is_Pow and isinstance(factor.base, sp.factorial) and factor.exp.is_negative):
            return False
        return bool(is_integer(m := substitute(factor.base.args[0], replacements, digits)) and m < 0)

    others = [factor for factor in factors if not is_zero(factor)]
    return len(others) < len(factors) and not any(
        to_sympy(substitute(factor, replacements, digits)).free_symbols for factor in others
    )


def _inner_series(expression: sp.Expr, replacements: Replacements) -> dict[sp.Expr, sp.Expr]:
    """The series that is to take the place of the variable of a series, if there is one."""
    names = (name for term in sp.Add.make_args(expression) if term.is_Order for name in term.variables)
    return {name: new for name in names if (new := to_sympy(replacements.get(name, name))).has(sp.Order)}


def _composed(outer: sp.Expr, inner: Mapping[sp.Expr, sp.Expr], digits: int) -> Quantity:
    ((name, value),) = inner.items()

    def build(series: sp.Expr, argument: sp.Expr) -> sp.Expr:
        given = series.getO()
        assert given is not None
        point, stand_in = given.point[0], sp.Dummy(name.name)
        moved = moved_to_zero(series, name, point)
        at_zero = moved.getO()
        assert at_zero is not None
        error = error_term(stand_in, exponent_of(at_zero))
        return as_one_series(moved.removeO().xreplace({name: stand_in}) + error, {stand_in: argument - point})

    return computed(build, [outer, value], digits)


def _substitute_in_cases(parts: Sequence[sp.Expr], replaced: Callable[[sp.Expr], Quantity]) -> Quantity:
    tests = ((replaced(test.lhs), relation_sign(test), replaced(test.rhs)) for test in parts[:-1:2])
    values = (partial(replaced, value) for value in parts[1::2])
    return piecewise(zip(tests, values, strict=True), partial(replaced, parts[-1]))


def note_binomials(expression: sp.Expr, steps: Sequence[Replacements], digits: int) -> None:
    """For replacements in several steps, of which an early one can make a binomial 0 before its top is known."""
    for call in expression.atoms(Binomial):
        _note_binomial(from_sympy(call.args[0]), from_sympy(call.args[1]), steps, digits)


def _note_binomial(top: Quantity, bottom: Quantity, steps: Sequence[Replacements], digits: int) -> None:
    with suppress(ZudilinError, ZeroDivisionError):  # The value itself may not need these arguments.
        for step in steps:
            top, bottom = (substitute(x, step, digits) if is_symbolic(x) else x for x in (top, bottom))
        note_binomial(top, bottom)


def _substitute_in_form(form: BoundForm, replacements: Replacements, digits: int) -> Quantity:
    if form.is_indefinite:
        return _substitute_in_indefinite(form, replacements, digits)
    others = {old: new for old, new in replacements.items() if old not in form.variables}
    ends = [substitute(end, replacements, digits) for end in form.ends]
    if form.name in ("sum", "product") and are_integers(ends) and ends[1] == ends[0] - 1:
        return fmpq(1 if form.name == "product" else 0)  # Its terms may have a pole just where there are none.
    form = form.apart_from(symbol for new in others.values() for symbol in to_sympy(new).free_symbols)
    if others and form.name == "sum" and are_integers(ends):
        require_items(abs(int((ends[1] - ends[0]).p)))
        for call in form.body.atoms(Binomial):  # One whose bottom turns negative is 0 before the index has its values.
            top, bottom = (substitute(argument, others, digits) for argument in call.args)
            if is_integer(bottom) and bottom < 0 and form.variable in to_sympy(top).free_symbols:
                for i in range(int(ends[0].p), int(ends[1].p) + 1):
                    _note_binomial(top, bottom, [{form.variable: fmpq(i)}], digits)
    body = to_sympy(substitute(form.body, others, digits))
    return worked_out(replace(form, body=body, ends=tuple(map(to_sympy, ends))), digits)


def _substitute_in_indefinite(form: BoundForm, replacements: Replacements, digits: int) -> Quantity:
    """Its variable can only be renamed, and nothing else may come to depend on it."""
    x, free = form.variable, form.body.free_symbols
    renamed = to_sympy(replacements.get(x, x))
    others = (to_sympy(replacements.get(symbol, symbol)) for symbol in free - {x})
    if not isinstance(renamed, sp.Symbol) or any(renamed in other.free_symbols for other in others):
        raise ZudilinError(f"cannot substitute that into {describe(form.written())}: give the integral its limits")
    body = to_sympy(substitute(form.body, replacements, digits))
    return worked_out(replace(form, body=body, variables=(renamed,)), digits)
