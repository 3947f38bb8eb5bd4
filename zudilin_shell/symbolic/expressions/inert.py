"""Sums, products, integrals and coefficients that wait: the forms that bind a variable.

SymPy's Sum, Product and Integral stand for `sum`, `product` and `int`, which are worked out once their names have
values. The inert forms wait for `value`. SymPy keeps nested forms of one class as one, with the innermost limit
first; `BoundForm` takes off one level at a time.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from itertools import chain
from typing import Any, TypeGuard

import sympy as sp

from .atoms import CONSTANTS
from .local_symbols import renamed, with_arguments


class _AsWritten:
    """Turns off the rewriting that SymPy does to a sum or an integral."""

    __slots__ = ()

    def _unchanged(self, **hints: object) -> _AsWritten:
        return self

    doit = _eval_simplify = _eval_factor = _eval_expand_basic = _unchanged


class InertSum(_AsWritten, sp.Sum):
    __slots__ = ()


class InertProduct(_AsWritten, sp.Product):
    __slots__ = ()


class InertIntegral(_AsWritten, sp.Integral):
    __slots__ = ()


class _Coefficient(sp.Function):
    is_commutative = True

    @property
    def free_symbols(self) -> set[sp.Symbol]:
        form = BoundForm.of(self)
        return set(form.body.free_symbols).difference(form.variables).union(*(x.free_symbols for x in form.ends))

    def _eval_subs(self, old: sp.Expr, new: sp.Expr) -> sp.Expr:
        form = BoundForm.of(self).apart_from(old.free_symbols | new.free_symbols)
        return replace(form, body=form.body._subs(old, new), ends=tuple(x._subs(old, new) for x in form.ends)).written()


class ConstantTerm(_Coefficient):
    """Of args[0], in the variables that follow it."""


class TaylorCoefficient(_Coefficient):
    """In the series of args[0] at args[1] = 0, that of the power args[2]."""

    nargs = 3


FORMS: dict[str, type[sp.Expr]] = {
    "sum": sp.Sum,
    "Sum": InertSum,
    "product": sp.Product,
    "Product": InertProduct,
    "int": sp.Integral,
    "Int": InertIntegral,
    "CT": ConstantTerm,
    "coeftayl": TaylorCoefficient,
}
FORM_NAMES = {kind: name for name, kind in FORMS.items()}
ACTIVE = {"Sum": "sum", "Product": "product", "Int": "int"}
INERT = {active: inert for inert, active in ACTIVE.items()}


def is_form(expression: sp.Expr) -> bool:
    return type(expression) in FORM_NAMES


def has_forms(value: object) -> TypeGuard[sp.Expr]:
    return isinstance(value, sp.Basic) and bool(value.has(*FORM_NAMES))


@dataclass(frozen=True)
class BoundForm:
    """One level of a form, under the name that users type.

    `ends` are the parts in which the variables are not bound: two limits, the power of a coefficient, or nothing.
    """

    name: str
    body: sp.Expr
    variables: tuple[sp.Symbol, ...]
    ends: tuple[sp.Expr, ...] = ()

    @staticmethod
    def of(expression: sp.Expr) -> BoundForm:
        arguments: tuple[Any, ...] = expression.args
        name, (body, *rest) = FORM_NAMES[type(expression)], arguments
        if name == "CT":
            return BoundForm(name, body, tuple(rest))
        if name == "coeftayl":
            return BoundForm(name, body, (rest[0],), (rest[1],))
        *inner, (variable, *ends) = rest
        return BoundForm(name, expression.func(body, *inner) if inner else body, (variable,), tuple(ends))

    @property
    def variable(self) -> sp.Symbol:
        return self.variables[0]

    @property
    def is_indefinite(self) -> bool:
        """Its variable is then free."""
        return self.name in ("int", "Int") and not self.ends

    def apart_from(self, symbols: Iterable[sp.Symbol]) -> BoundForm:
        """With plain names for the bound variables, spelled unlike these symbols and the body's free ones."""
        form, outside = self, {*symbols, *(self.body.free_symbols - {*self.variables})}
        spellings = {symbol.name for symbol in outside}
        for variable in () if self.is_indefinite else self.variables:
            if variable != sp.Symbol(variable.name) or variable.name in spellings:
                inside = sp.Tuple(form.body, *form.variables, *form.ends).atoms(sp.Symbol) - {variable}
                fresh = {variable: _unused(variable.name, outside | inside)}
                variables = tuple(fresh.get(each, each) for each in form.variables)
                form = replace(form, body=renamed(form.body, fresh), variables=variables)
        return form

    def written(self) -> sp.Expr:
        """The expression, with nothing worked out."""
        form = self.apart_from(())
        parts = (*form.variables, *form.ends)
        return FORMS[form.name](form.body, *(parts if form.name in ("CT", "coeftayl") else [parts]))


def _unused(name: str, symbols: set[sp.Symbol]) -> sp.Symbol:
    """The name, or the first of name1, name2, ... that none of the symbols is spelled as."""
    taken = {symbol.name for symbol in symbols} | set(CONSTANTS)
    return next(x for x in chain([sp.Symbol(name)], sp.numbered_symbols(name, start=1)) if x.name not in taken)


def with_forms(expression: sp.Expr, change: Callable[[BoundForm], sp.Expr]) -> sp.Expr:
    """With each form changed, from the innermost out, and nothing around it evaluated again."""
    if not has_forms(expression):
        return expression
    if not is_form(expression):
        return with_arguments(expression, [with_forms(argument, change) for argument in expression.args])
    form = BoundForm.of(expression)
    ends = tuple(with_forms(end, change) for end in form.ends)
    return change(replace(form, body=with_forms(form.body, change), ends=ends))


def with_active_forms(expression: sp.Expr) -> sp.Expr:
    """With SymPy's own classes for the inert ones. Nothing is worked out."""
    return with_forms(expression, lambda form: replace(form, name=ACTIVE.get(form.name, form.name)).written())


def as_inert(expression: sp.Expr) -> sp.Expr:
    return with_forms(expression, lambda form: replace(form, name=INERT.get(form.name, form.name)).written())


def shielded(
    work: Callable[[sp.Expr], sp.Expr], expression: sp.Expr, chosen: Callable[[sp.Expr], bool] = lambda form: True
) -> sp.Expr:
    """The result of work that takes the chosen forms for names, and so cannot reach into them."""
    if not has_forms(expression):
        return work(expression)
    forms = sorted(filter(chosen, expression.atoms(*FORM_NAMES)), key=sp.default_sort_key)
    masks = {form: sp.Dummy(f"{FORM_NAMES[type(form)]}(...)") for form in forms}
    return renamed(work(expression.xreplace(masks)), {mask: form for form, mask in masks.items()})
