"""expand, factor, normal, series and their kin. Rational functions are worked on in FLINT."""

from __future__ import annotations

from collections.abc import Mapping
from functools import lru_cache

import sympy as sp
from flint import fmpq

from ...engine.algebra.rings import K, N
from ...errors import ZudilinError
from ..balls import numerics
from ..balls.radicals import radical_normal
from ..expressions.atoms import (
    FUNCTIONS,
    ROOT_VARIABLE,
    AnyRoot,
    Binomial,
    Hypergeom,
    MeijerG,
    RootOf,
    reflected,
    with_gammas,
)
from ..expressions.conversion import exactly, from_sympy, to_sympy
from ..expressions.expansion_size import TooLargeError, expand_within_limits, require_small_expansion
from ..expressions.inert import FORM_NAMES, shielded, with_forms
from ..expressions.printing import describe, ordered_terms
from ..expressions.variables import Variables
from ..functions.building import computed, rising_product
from ..numbers import Quantity
from ..series.values import as_one_series, error_term, exponent_of, moved_to_zero, series_at
from .simplification import as_fraction, cartesian, closed_hypergeoms, combined

_MANY_FACTORS = 8
_SMALL = 150  # SymPy's simplify can take minutes on more operations than this.


def operands(expression: sp.Expr) -> tuple[Quantity, ...]:
    if isinstance(expression, (Hypergeom, MeijerG)):
        return tuple(map(from_sympy, (*expression.upper, *expression.lower, expression.z)))
    parts = ordered_terms(expression) if expression.is_Add else expression.args or [expression]
    return tuple(from_sympy(part) for part in parts if isinstance(part, sp.Expr))


def constant_value(expression: sp.Expr) -> Quantity:
    """A decimal for a constant, and the expression itself otherwise."""
    return numerics.evalf(expression, 40) if numerics.is_constant(expression) else expression


def _variables(expression: sp.Expr) -> Variables:
    return Variables.covering({K: sp.Symbol("k"), N: sp.Symbol("n")}, [expression])


def _fraction(expression: sp.Expr) -> tuple[sp.Expr, sp.Expr]:
    variables = _variables(expression)
    return variables.numerator_and_denominator(variables.ratio(expression))


def _normal(expression: sp.Expr) -> sp.Expr:
    above, below = _fraction(expression)
    return above / below


def with_binomials_as_products(expression: sp.Expr) -> sp.Expr:
    """Those whose bottom is a specific integer."""
    return expression.replace(
        lambda part: isinstance(part, Binomial) and part.args[1].is_Integer,
        lambda part: rising_product(part.args[0] - part.args[1] + 1, int(part.args[1])) / sp.factorial(part.args[1]),
    )


def _expand(expression: sp.Expr) -> sp.Expr:
    expression = with_binomials_as_products(expression)
    variables = _variables(expression)
    if all(generator.is_Symbol for generator in variables.parameters):
        value = variables.ratio(expression)
        if value.den.is_one():
            return variables.expanded(value.num)
    return expand_within_limits(expression)


def _factor(expression: sp.Expr) -> sp.Expr:
    variables = _variables(expression)
    if not expression.is_Mul or len(expression.args) < _MANY_FACTORS:
        return variables.factored_apart(variables.ratio(expression), always=True)
    # One by one, so that they are not multiplied out. Equal factors come out alike, and cancel.
    parts = (
        factor.as_base_exp() if factor.is_Pow and factor.exp.is_Integer else (factor, 1) for factor in expression.args
    )
    factored = ((variables.factored_apart(variables.ratio(base), always=True), power) for base, power in parts)
    marker = sp.Dummy()  # It keeps a number from being multiplied into a lone sum.
    product = sp.Mul(marker, *(each**power for whole, power in factored for each in sp.Mul.make_args(whole)))
    rest = [factor for factor in product.args if factor != marker]
    return sp.Mul(*rest, evaluate=len(rest) != 2 or not rest[0].is_Number) if product != 0 else product


def _unshifted(expression: sp.Expr) -> sp.Expr:
    """Gamma functions and powers with the integer part of their arguments taken out."""

    def gamma(argument: sp.Expr) -> sp.Expr:
        whole = sp.floor(expand_within_limits(argument).as_coeff_Add()[0])
        rest = sp.expand(argument - whole)
        return sp.gamma(rest) * rising_product(rest, int(whole)) if argument.free_symbols else sp.gamma(argument)

    def power(base: sp.Expr, exponent: sp.Expr) -> sp.Expr:
        return sp.Mul(*(base**term for term in sp.Add.make_args(exponent)))

    return with_gammas(reflected(expression)).replace(sp.gamma, gamma).replace(sp.Pow, power)


def _is_small(expression: sp.Expr) -> bool:
    try:
        require_small_expansion(expression)
    except TooLargeError:
        return False
    return bool(sp.count_ops(expression) < _SMALL)


def _simplify(expression: sp.Expr) -> sp.Expr:
    if not expression.free_symbols and (fraction := as_fraction(expression)) is not None:
        return fraction
    rational = _factor(_unshifted(expression))
    if all(generator.is_Symbol for generator in _variables(rational).parameters):
        return rational
    known = {*FUNCTIONS.values(), *(call.func for call in expression.atoms(sp.Function))}
    candidates = [expression, rational, *([sp.simplify(expression)] if _is_small(expression) else [])]
    readable = [x for x in candidates if all(call.func in known for call in x.atoms(sp.Function))]
    return min(readable, key=sp.count_ops)


_REWRITINGS = {
    "expand": _expand,
    "factor": _factor,
    "normal": _normal,
    "simplify": _simplify,
    "hypergeom": closed_hypergeoms,
    "radnormal": radical_normal,
    "evalc": cartesian,
    "combine": combined,
}


def rewrite(name: str, expression: sp.Expr, digits: int) -> Quantity:
    """Forms stay as they are written, except that SymPy may split or close a waiting sum."""

    def is_kept(form: sp.Expr) -> bool:
        return any(type(inner) is not sp.Sum for inner in form.atoms(*FORM_NAMES))

    return computed(lambda exact: shielded(_REWRITINGS[name], exact, is_kept), [expression], digits)


def fraction_part(value: Quantity, index: int) -> Quantity:
    expression = to_sympy(value)
    return from_sympy((_fraction(expression) if expression.is_Add else expression.as_numer_denom())[index])


def _split_term(term: sp.Expr, variable: sp.Expr) -> tuple[sp.Expr, int] | None:
    """(c, j) for a term c*variable^j."""
    number, rest = term.as_coeff_Mul()
    if rest.is_Pow and rest.base == variable and rest.exp.is_Integer:
        return number, int(rest.exp)
    pairs = [(factor, *factor.as_base_exp()) for factor in sp.Mul.make_args(term)]
    powers = [exponent for _, base, exponent in pairs if base == variable]
    rest = sp.Mul(*(factor for factor, base, _ in pairs if base != variable))
    return (
        None
        if variable in rest.free_symbols or not all(power.is_Integer for power in powers)
        else (rest, int(sum(powers)))
    )


@lru_cache(32)
def by_powers(expression: sp.Expr, variable: sp.Expr) -> Mapping[int, sp.Expr]:
    groups: dict[int, list[sp.Expr]] = {}
    for term in (term for term in sp.Add.make_args(expression) if not term.is_Order):
        whole = _split_term(term, variable)
        for part in [whole] if whole else (_split_term(x, variable) for x in sp.Add.make_args(shielded(_expand, term))):
            if part is None:
                raise ZudilinError(f"{describe(expression)} is not a polynomial in {describe(variable)}")
            groups.setdefault(part[1], []).append(part[0])
    return {power: sp.Add(*parts) for power, parts in groups.items()}


def _error_of(expression: sp.Expr) -> sp.Expr | None:
    return next((term for term in sp.Add.make_args(expression) if term.is_Order), None)


@lru_cache(32)
def flattened(expression: sp.Expr) -> sp.Expr:
    """A product or a power of series as one series. Anything else stays as it is."""
    is_nested = any(term.has(sp.Order) and not term.is_Order for term in sp.Add.make_args(expression))
    return as_one_series(expression) if is_nested else expression


def _powers_of_series(expression: sp.Expr, error: sp.Expr, x: sp.Expr) -> Mapping[int, sp.Expr]:
    """Its terms need not be powers, as after a substitution."""
    moved = moved_to_zero(expression, x, error.point[0])
    try:
        return by_powers(moved, x)
    except TooLargeError:
        raise
    except ZudilinError:
        return by_powers(as_one_series(moved), x)


def coefficient(value: Quantity, variable: sp.Expr, power: int | None) -> Quantity:
    expression = flattened(to_sympy(value))
    if power is None:
        variable, exponent = variable.as_base_exp() if variable.is_Pow and variable.exp.is_Integer else (variable, 1)
        power = int(exponent)
    error = _error_of(expression)
    if error is not None:
        x, point = (error.variables[0], error.point[0]) if error.variables else (variable, 0)
        is_its_own = variable in (x, x - point) and error.expr in (1, (x - point) ** exponent_of(error))
        is_unknown = not is_its_own and not variable.has(sp.Function) and error.contains(variable**power)
        if is_unknown or (is_its_own and power >= exponent_of(error)):
            raise ZudilinError(f"the series stops at {describe(error)}, so that coefficient is not known")
        if is_its_own and error.variables:
            return from_sympy(_powers_of_series(expression, error, x).get(power, sp.S.Zero))
    marker = sp.Dummy() if not variable.is_Symbol else variable
    marked = expression if marker is variable else expression.xreplace({variable: marker})
    return from_sympy(by_powers(marked, marker).get(power, sp.S.Zero))


def degree(value: Quantity, variable: sp.Expr | None, *, lowest: bool = False) -> Quantity | None:
    """None if it is not a polynomial."""
    expression = flattened(to_sympy(value)).removeO()
    if variable is None:
        variable, free = sp.Dummy(), expression.free_symbols
        if any(form.free_symbols for form in expression.atoms(*FORM_NAMES)):
            return None
        expression = with_forms(expression, lambda form: form.apart_from(free).written())
        expression = expression.xreplace({symbol: symbol * variable for symbol in free})
    try:
        parts = by_powers(expression, variable)
    except TooLargeError:
        raise
    except ZudilinError:
        return None
    top = next((j for j in sorted(parts, reverse=not lowest) if _variables(parts[j]).ratio(parts[j])), None)
    return (sp.oo if lowest else -sp.oo) if top is None else fmpq(top)


def series(value: Quantity, variable: sp.Symbol, order: int, digits: int, point: Quantity | None = None) -> Quantity:
    centre = sp.S.Zero if point is None else exactly(point)
    if variable in centre.free_symbols or centre.is_infinite:
        raise ZudilinError(
            f"a series needs a finite point that is free of {variable}; for infinity, substitute 1/{variable}"
        )
    return computed(lambda exact: series_at(exact, variable, order, centre), [value], digits)


def order_term(value: Quantity) -> Quantity:
    base, exponent = to_sympy(value).as_base_exp()
    if base.is_Add and exponent.is_Rational and len(base.free_symbols) == 1:
        (x,) = base.free_symbols
        if not (x - base).free_symbols:
            return error_term(x, exponent, x - base)
    if value != 1 and not (base.is_Symbol and exponent.is_Rational):
        raise ZudilinError(f"O takes a power of a name, such as t^6, not {describe(value)}")
    return from_sympy(sp.Order(to_sympy(value)))


def without_order(value: Quantity) -> Quantity:
    return from_sympy(flattened(to_sympy(value)).removeO())


def has_series(value: Quantity) -> bool:
    return bool(to_sympy(value).has(sp.Order))


def series_order(value: Quantity) -> Quantity:
    """The exponent of its O term, and infinity if it has none."""
    error = _error_of(flattened(to_sympy(value)))
    return sp.oo if error is None else from_sympy(exponent_of(error))


def root_of(function: Quantity, *ends: Quantity) -> Quantity:
    parts = [exactly(x) for x in (function, *ends)]
    if len(ends) < 2 and len(names := set(parts[0].free_symbols)) == 1:
        parts[0] = parts[0].xreplace({names.pop(): ROOT_VARIABLE})
    if ROOT_VARIABLE not in parts[0].free_symbols or not all(end.is_Number for end in parts[1:]):
        raise ZudilinError("RootOf takes an expression in _Z, and perhaps a range of numbers that holds one root")
    return RootOf(*parts) if len(ends) == 2 else AnyRoot(*parts)
