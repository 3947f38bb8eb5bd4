"""Building SymPy expressions from values, with the size limits and the rules for decimals."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from itertools import chain
from typing import Any

import sympy as sp
from flint import fmpq

from ...errors import ZudilinError
from .. import arithmetic, functions
from ..limits import MAX_DEGREE, require_items
from ..notation import describe
from ..values import Value, free_names, full_name, is_algebraic, is_integer, is_symbolic, map_inside
from . import numerics
from .atoms import CONSTANTS, FUNCTIONS, NAMES, Binomial, Rising
from .bridge import exactly, from_sympy, has_decimals, to_sympy
from .local_symbols import LocalSymbol, symbol_for

_LARGEST_EXACT_ARGUMENT = 10**4


def named(name: str) -> Any:
    return CONSTANTS[name] if name in CONSTANTS else symbol_for(name)


def symbol_name(value: Value) -> str | None:
    return full_name(value) if isinstance(value, sp.Symbol) else None


def unknown_function(name: str, arguments: Sequence[Value]) -> Any:
    return sp.Function(name)(*map(to_sympy, arguments))


def computed(build: Callable[..., Any], arguments: Sequence[Value], digits: int) -> Value:
    """Build from exact operands; if one was a decimal, so is the result."""
    result = build(*map(exactly, arguments))
    return numerics.evalf(from_sympy(result), digits, trim=True) if has_decimals(arguments) else from_sympy(result)


def add(terms: Sequence[Value], digits: int) -> Value:
    return computed(sp.Add, terms, digits)


def multiply(factors: Sequence[Value], divisors: Sequence[Value], digits: int) -> Value:
    def build(*operands: Any) -> Any:
        return sp.Mul(*operands[: len(factors)], *(1 / divisor for divisor in operands[len(factors) :]))

    return computed(build, [*factors, *divisors], digits)


def power(base: Value, exponent: Value, digits: int) -> Value:
    exact_base, exact_exponent = exactly(base), exactly(exponent)
    if has_decimals([base, exponent]) and not (exact_base.free_symbols or exact_exponent.free_symbols):
        return numerics.evalf(sp.Pow(exact_base, exact_exponent, evaluate=False), digits, trim=True)
    _require_small_power(exact_base, exact_exponent)
    return computed(sp.Pow, [base, exponent], digits)


def _require_small_power(base: Any, exponent: Any) -> None:
    """SymPy would multiply out the numbers among the base's factors."""
    if exponent.is_Rational:
        roots = (factor.as_base_exp() for factor in sp.Mul.make_args(base))
        numbers = [(b, e) for b, e in roots if b.is_Rational and e.is_Rational and abs(b) != 1]
        size = sum(max(abs(b.p), b.q).bit_length() * float(abs(e)) for b, e in numbers)
        arithmetic.require_power(size, from_sympy(exponent))


def apply(name: str, arguments: Sequence[Value], digits: int) -> Value:
    if name == "Psi" and len(arguments) == 1:
        arguments = [fmpq(0), *arguments]
    if name == "sqrt":
        return power(arguments[0], fmpq(1, 2), digits)
    exact = [exactly(argument) for argument in arguments]
    if any(argument.has(sp.Order) for argument in exact):
        raise ZudilinError("a function cannot take a series: drop its O term with convert(..., polynom)")
    is_constant = not any(argument.free_symbols for argument in exact)
    if name in ("floor", "ceil") and is_constant and (whole := numerics.integer_part(name, exact[0])) is not None:
        return whole
    if has_decimals(arguments) and is_constant:
        return numerics.evalf(FUNCTIONS[name](*exact, evaluate=False), digits, trim=True)
    return computed(lambda *operands: _build(name, operands), arguments, digits)


def _build(name: str, operands: Sequence[Any]) -> Any:
    if name in ("binomial", "RF"):
        first, count = operands
        if name == "RF" and count.is_Integer:
            return rising_product(first, int(count))
        if name == "binomial" and count.is_Integer and count < 2:
            return first**count if count >= 0 else sp.Integer(0)
        return (Binomial if name == "binomial" else Rising)(first, count)
    if name == "exp":  # SymPy turns exp(c*ln(b)) into b^c.
        for weight, rest in (term.as_coeff_Mul() for term in sp.Add.make_args(operands[0])):
            if isinstance(rest, sp.log):
                _require_small_power(rest.args[0], weight)
    if name == "factorial" and operands[0].is_Rational:
        name, operands = "GAMMA", [operands[0] + 1]
    # SymPy works out Zeta(10^9) or GAMMA(10^9 + 1/2) exactly, however long that takes.
    is_huge = any(x.is_Rational and abs(x) > _LARGEST_EXACT_ARGUMENT for x in operands)
    return FUNCTIONS[name](*operands, evaluate=not (is_huge and name in ("GAMMA", "Psi", "Zeta", "harmonic")))


def rising_product(base: Any, count: int) -> Any:
    if abs(count) > MAX_DEGREE:
        raise ZudilinError(f"a product of more than {MAX_DEGREE:,} symbolic factors is too large")
    if count < 0:
        return 1 / sp.Mul(*(base - j for j in range(1, 1 - count)))
    return sp.Mul(*(base + j for j in range(count)))


def symbolic_sum(summand: Value, index: str, low: Value, high: Value, digits: int) -> Value:
    """Closed for a polynomial, where no special case can be lost; otherwise it waits for numbers."""
    body, variable, ends = to_sympy(summand), symbol_for(index), (to_sympy(low), to_sympy(high))
    if all(end.is_Integer for end in ends):
        first, last = int(ends[0]), int(ends[1])
        if last < first - 1:
            return arithmetic.negate(symbolic_sum(summand, index, high + 1, low - 1, digits), digits)
        require_items(last - first)
        return arithmetic.add([with_values(body, {index: fmpq(i)}, digits) for i in range(first, last + 1)], digits)
    if body.is_polynomial(variable) and not any(end.is_infinite for end in ends):
        return computed(lambda term: sp.summation(term, (variable, *ends)), [summand], digits)
    if isinstance(variable, LocalSymbol):  # In print, the index must differ from every other name in the sum.
        bound = _unused(variable.name, sp.Tuple(body, *ends).atoms(sp.Symbol) - {variable})
        body, variable = body.xreplace({variable: bound}), bound
    return sp.Sum(body, (variable, *ends))


def _unused(name: str, symbols: set[Any]) -> Any:
    """The name, or the first of name1, name2, ... that none of the symbols is spelled as."""
    taken = {symbol.name for symbol in symbols if symbol.is_Symbol} | set(CONSTANTS)
    return next(x for x in chain([sp.Symbol(name)], sp.numbered_symbols(name, start=1)) if x.name not in taken)


def with_values(expression: Any, values: Mapping[str, Value], digits: int) -> Value:
    if (name := symbol_name(expression)) in values:
        return values[str(name)]
    for name, value in values.items():
        if not is_algebraic(value):
            raise ZudilinError(f"{name} holds {describe(value)}, so it cannot stand in {describe(expression)}")
    return substitute(expression, {symbol_for(name): value for name, value in values.items()}, digits)


def with_values_inside(value: Value, values: Mapping[str, Value], digits: int) -> Value:
    def change(part: Value) -> Value:
        concerned = {name: values[name] for name in sorted(free_names(part)) if name in values}
        return with_values(part, concerned, digits) if concerned else part

    return map_inside(value, change)


def substitute(expression: Any, replacements: Mapping[Any, Value], digits: int) -> Value:
    """Replace whole subexpressions and evaluate again, by the language's rules and not SymPy's."""
    if expression in replacements:
        return replacements[expression]
    if not expression.args:
        return from_sympy(expression)
    if isinstance(expression, sp.Sum):
        return _substitute_in_sum(expression, replacements, digits)
    if isinstance(expression, sp.Order):
        return from_sympy(expression.subs({old: to_sympy(new) for old, new in replacements.items()}))
    parts = [substitute(argument, replacements, digits) for argument in expression.args]
    if expression.is_Add:
        return arithmetic.add(parts, digits)
    if expression.is_Mul:
        return arithmetic.multiply(parts, [], digits)
    if expression.is_Pow:
        return arithmetic.power(parts[0], parts[1], digits)
    if expression.func in NAMES:
        return functions.apply_function(NAMES[expression.func], parts, digits)
    return from_sympy(expression.func(*map(to_sympy, parts)))


def note_binomials(value: Value, steps: Sequence[Mapping[Any, Value]], digits: int) -> None:
    """For replacements in several steps, of which an early one can make a binomial 0 before its top is known."""

    def visit(part: Value) -> Value:
        for call in part.atoms(Binomial) if is_symbolic(part) else ():
            _note_binomial(from_sympy(call.args[0]), from_sympy(call.args[1]), steps, digits)
        return part

    map_inside(value, visit)


def _note_binomial(top: Value, bottom: Value, steps: Sequence[Mapping[Any, Value]], digits: int) -> None:
    with suppress(ZudilinError, ZeroDivisionError):  # The value itself may not need these arguments.
        for step in steps:
            top, bottom = (substitute(x, step, digits) if is_symbolic(x) else x for x in (top, bottom))
        functions.note_binomial(top, bottom)


def _substitute_in_sum(expression: Any, replacements: Mapping[Any, Value], digits: int) -> Value:
    *inner_limits, (index, low, high) = expression.limits
    body = sp.Sum(expression.function, *inner_limits) if inner_limits else expression.function
    others = {old: new for old, new in replacements.items() if old != index}
    incoming = {symbol for new in others.values() for symbol in to_sympy(new).free_symbols}
    if index in incoming:
        fresh = _unused(index.name, incoming | body.atoms(sp.Symbol) | set(others))
        body, index = body.xreplace({index: fresh}), fresh
    ends = [substitute(end, replacements, digits) for end in (low, high)]
    if others and all(map(is_integer, ends)):
        require_items(abs(int((ends[1] - ends[0]).p)))
        for call in body.atoms(Binomial):  # One whose bottom turns negative is 0 before the index has its values.
            top, bottom = (substitute(argument, others, digits) for argument in call.args)
            if is_integer(bottom) and bottom < 0 and index.name in free_names(top):
                for i in range(int(ends[0].p), int(ends[1].p) + 1):
                    _note_binomial(top, bottom, [{index: fmpq(i)}], digits)
    return symbolic_sum(substitute(body, others, digits), index.name, ends[0], ends[1], digits)
