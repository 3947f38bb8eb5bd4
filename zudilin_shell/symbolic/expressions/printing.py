"""SymPy expressions in Maple notation."""

from __future__ import annotations

from functools import lru_cache, partial
from typing import Any

import sympy as sp
from flint import fmpz

from ...names import name_text, shortened, string_text
from ..numbers import is_symbolic
from .atoms import CONSTANTS, NAMES, AnyRoot, Cases, Hypergeom, MeijerG, RootOf, WaitingDiff, relation_sign
from .conversion import from_sympy
from .inert import FORM_NAMES, BoundForm, is_form
from .unknowns import unknown_parts

_CONSTANT_NAMES = {**{constant: name for name, constant in CONSTANTS.items()}, sp.E: "exp(1)", -sp.oo: "-infinity"}
_LEADING_NAMES = {"N": 0, "n": 1, "k": 2}


def ordered_terms(expression: sp.Expr) -> list[sp.Expr]:
    """By falling powers of N, n, k and then the other names; a series rises instead."""

    def key(term: sp.Expr) -> tuple[Any, ...]:
        pairs = [factor.as_base_exp() for factor in sp.Mul.make_args(term) if not factor.is_Number]
        powers = [(b.name, -e) for b, e in pairs if b.is_Symbol and e.is_Integer]
        others = "" if len(powers) == len(pairs) else expression_text(term.as_coeff_Mul()[1])
        return (
            sorted((_LEADING_NAMES.get(name, 3), name, int(e)) for name, e in powers) + [(4, "", 0)],
            not others,
            others,
        )

    terms = sorted((term for term in expression.args if not term.is_Order), key=key)
    orders = [term for term in expression.args if term.is_Order]
    if orders:
        return [*sorted(terms, key=partial(_power_in_series, orders[0])), *orders]
    if len(terms) == 2 and is_negative(terms[0]) and not is_negative(terms[1]):
        return terms[::-1]
    return terms


def _power_in_series(error: sp.Expr, term: sp.Expr) -> sp.Expr | int:
    if not error.variables:
        return 0
    base = error.variables[0] - error.point[0]
    powers = [factor.as_base_exp() for factor in sp.Mul.make_args(term) if factor.has(error.variables[0])]
    if len(powers) == 1 and powers[0][0] == base and powers[0][1].is_Rational:
        return powers[0][1]
    return term.as_coeff_exponent(error.variables[0])[1] if powers else 0


def is_negative(term: sp.Expr) -> bool:
    first = sp.Mul.make_args(term)[0]
    # SymPy's assumptions would evaluate each new integer and deduce all facts about it.
    return bool(first.p < 0 if first.is_Rational else first.is_Number and first.is_extended_negative)


def fraction_parts(expression: sp.Expr) -> tuple[bool, list[sp.Expr], list[sp.Expr]]:
    """The sign of a product, and its factors above and below the line, in the order they are written."""
    above, below, negative = [], [], is_negative(expression)
    for factor in sp.Mul.make_args(expression):
        if factor.is_Rational:
            above += [sp.Integer(abs(factor.p))] if abs(factor.p) != 1 else []
            below += [sp.Integer(factor.q)] if factor.q != 1 else []
        elif factor.is_Number:
            above.append(abs(factor))
        elif factor.is_Pow and is_negative(factor.exp):
            below.append(factor.base if factor.exp == -1 else sp.Pow(factor.base, -factor.exp, evaluate=False))
        else:
            above.append(factor)
    return negative, sorted(above, key=_factor_key), sorted(below, key=_factor_key)


def _factor_key(factor: sp.Expr) -> tuple[Any, ...]:
    """Numbers, constants, names, sums from the shortest, functions, and last the shift."""
    base = factor.base if factor.is_Pow else factor
    if factor.is_Number:
        return (0,)
    if base.is_Symbol:
        return (5 if base.name == "N" else 2, _LEADING_NAMES.get(base.name, 0), base.name)
    if is_form(base):
        return (4, 1)
    if base.is_Add:
        return (3, len(base.args), base.as_coeff_Add()[0])
    return (1,) if base.is_Atom and factor.is_number else (4,)


def expression_text(expression: sp.Expr) -> str:
    if expression.is_Integer:
        return str(fmpz(expression.p))
    if expression.is_Rational or expression.is_Float:
        return str(from_sympy(expression))
    if expression.is_Symbol:
        return name_text(expression.name)
    if expression.is_Add:
        return _sum(expression)
    if expression.is_Mul or (expression.is_Pow and is_negative(expression.exp)):
        return _product(expression)
    if expression.is_Pow:
        if expression.exp is sp.S.Half:
            return f"sqrt({expression_text(expression.base)})"
        return f"{_tight(expression.base)}^{_tight(expression.exp)}"
    return _CONSTANT_NAMES.get(expression) or _call(expression)


@lru_cache(64)
def _sum(expression: sp.Expr) -> str:
    """Kept, because terms are printed once to be sorted and once more, which doubles with each level of nesting."""
    terms = [_tight(term) if term.is_Add else expression_text(term) for term in ordered_terms(expression)]
    return terms[0] + "".join(term if term[0] == "-" else "+" + term for term in terms[1:])


def _tight(expression: sp.Expr) -> str:
    text = expression_text(expression)
    loose = expression.is_Add or expression.is_Mul or (expression.is_Pow and expression.exp is not sp.S.Half)
    return f"({text})" if loose or text[0] == "-" or (expression.is_Rational and expression.q != 1) else text


def _product(expression: sp.Expr) -> str:
    negative, above, below = fraction_parts(expression)
    top, bottom = ([f"({expression_text(x)})" if x.is_Add else expression_text(x) for x in xs] for xs in (above, below))
    text = "-" * negative + ("*".join(top) or "1")
    # Read back, a number times a sum would be multiplied out.
    if len(below) < 2 or (len(below) == 2 and below[0].is_Number and below[1].is_Add):
        return "/".join([text, *bottom])
    return f"{text}/({'*'.join(bottom)})"


def _call(expression: sp.Expr) -> str:
    arguments = expression.args
    if isinstance(expression, sp.factorial):
        return f"{_tight(arguments[0])}!"
    if expression.is_Relational:
        return f"{expression_text(expression.lhs)} {relation_sign(expression)} {expression_text(expression.rhs)}"
    if isinstance(expression, Cases):
        return f"piecewise({', '.join(map(expression_text, arguments))})"
    if isinstance(expression, sp.Order):
        return f"O({expression_text(expression.expr)})"
    if isinstance(expression, RootOf):
        return "RootOf({}, {} .. {})".format(*map(expression_text, arguments))
    if isinstance(expression, Hypergeom):
        upper, lower = (",".join(map(expression_text, each)) for each in (expression.upper, expression.lower))
        return f"hypergeom([{upper}],[{lower}],{expression_text(expression.z)})"
    if isinstance(expression, MeijerG):
        groups = (",".join(map(expression_text, each)) for each in expression.groups)
        return "MeijerG([[{}],[{}]],[[{}],[{}]],{})".format(*groups, expression_text(expression.z))
    if is_form(expression):
        return _form(BoundForm.of(expression))
    if (unknown := unknown_parts(expression)) is not None and unknown[1]:
        return _derivative(name_text(unknown[0]), unknown[1], arguments[0])
    if isinstance(expression, sp.polygamma) and arguments[0] == 0:
        arguments = arguments[1:]
    return f"{name_text(function_name(expression))}({','.join(map(expression_text, arguments))})"


def _derivative(name: str, order: int, at: sp.Expr) -> str:
    x = expression_text(at)
    if at.is_Symbol:
        return f"diff({name}({x}),{','.join([x] * order)})"
    return f"D({name})({x})" if order == 1 else f"(D@@{order})({name})({x})"


def _form(form: BoundForm) -> str:
    variables, ends = ", ".join(map(expression_text, form.variables)), " .. ".join(map(expression_text, form.ends))
    rest = f" = 0, {ends}" if form.name == "coeftayl" else f" = {ends}" if ends else ""
    return f"{form.name}({expression_text(form.body)}, {variables}{rest})"


def function_name(call: sp.Expr) -> str:
    return (
        {**FORM_NAMES, sp.Order: "O", AnyRoot: "RootOf", WaitingDiff: "diff"}.get(call.func)
        or NAMES.get(call.func)
        or str(call.func.__name__)
    )


def quantity_text(value: object) -> str:
    return expression_text(value) if is_symbolic(value) else str(value)


def describe(value: object) -> str:
    """A value as error messages name it."""
    if isinstance(value, (tuple, list)):
        return shortened(f"[{', '.join(map(describe, value[:40]))}]")
    return shortened(string_text(value) if isinstance(value, str) else quantity_text(value))
