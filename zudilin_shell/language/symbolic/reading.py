"""Read summands, ranges and operators for the engine."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import sympy as sp
from flint import fmpq
from sympy.core.function import AppliedUndef

from ...engine.algebra.rational import K as SHIFT
from ...engine.algebra.rational import N, Ratio, coefficient_in_k, constant_of, degree
from ...engine.summation.denominators import MAX_CONSTANT, MAX_SLOPE
from ...engine.summation.ranges import Edge, Span
from ...engine.summation.summands import Atom, Linear, Product, Summand
from ...errors import ZudilinError
from ..limits import MAX_DEGREE
from ..notation import describe
from ..values import Range, Relation, Value, is_algebraic
from .bridge import Variables, from_sympy, generators, has_decimals, to_sympy
from .expansion_size import expand_within_limits, require_small_expansion, require_small_fraction
from .factors import Factor, Factored, linear_parts, not_hypergeometric, origin_of, split

MAX_ORDER = 1000


def exact_expression(value: Value, role: str) -> Any:
    if not is_algebraic(value):
        raise ZudilinError(f"{role} must be an expression, not {describe(value)}")
    if has_decimals([value]):
        raise ZudilinError(f"{role} holds a decimal number: write it as a fraction, such as 1/2 for 0.5")
    return to_sympy(value)


@dataclass(frozen=True)
class ReadSummand:
    """`dropped` is a constant factor that was left out."""

    summand: Summand
    variables: Variables
    dropped: Any


@dataclass(frozen=True)
class _Parts:
    rational: Any
    constant: Any
    x: Any
    y: Any
    factors: tuple[Factor, ...]


def _is_rational(expression: Any) -> bool:
    return all(generator.is_Symbol for generator in generators(expression))


def _parts(product: Factored, n: Any, k: Any) -> _Parts:
    plain, x, y = list(product.plain), sp.Integer(1), sp.Integer(1)
    for base, exponent in product.geometric:
        line = linear_parts(exponent, n, k)
        assert line is not None
        a, b, c = line
        source = sp.Pow(base, exponent, evaluate=False)
        if any(abs(number) > MAX_DEGREE for part in (a, b, c) for number in part.atoms(sp.Rational)):
            raise ZudilinError(f"the exponent in {describe(source)} is too large: the limit is {MAX_DEGREE:,}")
        if base == 0 or not (_is_rational(base**a) and _is_rational(base**b)):
            raise not_hypergeometric(
                source, "the ratio of neighbouring terms must be a nonzero rational number or parameter"
            )
        x, y = x * base**b, y * base**a
        plain += [base**term for term in sp.Add.make_args(c)]
    for factor in product.factors:
        if not factor.power.is_Integer:
            raise not_hypergeometric(factor.source**factor.power, "the exponent must be a specific integer")
        if factor.kind == "factorial":
            plain.append(sp.gamma(origin_of(factor.first, n, k)) ** factor.power)
    rational: list[Any] = []
    constant: list[Any] = []
    for part in sp.Mul.make_args(sp.Mul(*plain)):
        if not _is_rational(part) and part.has(n, k):
            raise not_hypergeometric(
                part, "the exponent and the coefficients must be integers, fractions or parameters"
            )
        (rational if _is_rational(part) else constant).append(part)
    return _Parts(sp.Mul(*rational), sp.Mul(*constant), x, y, product.factors)


def read_summand(value: Value, n: Any, k: Any, *, drop_constant: bool = False) -> ReadSummand:
    parts = [_parts(product, n, k) for product in split(exact_expression(value, "the summand"), n, k)]
    dropped = parts[0].constant if drop_constant else sp.Integer(1)
    arguments = [x for part in parts for factor in part.factors for x in (factor.first, factor.second)]
    multipliers = [part.rational * (part.constant / dropped) for part in parts]
    fractions = [*arguments, *multipliers, *(x for part in parts for x in (part.x, part.y))]
    require_small_fraction(*fractions)
    variables = Variables.covering(k, n, fractions)
    products = []
    for part, multiplier in zip(parts, multipliers, strict=True):
        below = [p.base for p in part.rational.atoms(sp.Pow) if p.exp < 0]
        divisors = tuple((variables.ratio(base), describe(1 / base)) for base in sorted(below, key=sp.default_sort_key))
        atoms = tuple(_atom(factor, variables) for factor in part.factors)
        rational, x, y = (variables.ratio(each) for each in (multiplier, part.x, part.y))
        if not x or not y:
            raise ZudilinError("the summand holds a power of 0")
        products += [Product(rational, x, y, atoms, divisors)] if rational else []
    return ReadSummand(tuple(products), variables, dropped)


def _atom(factor: Factor, variables: Variables) -> Atom:
    text = describe(factor.source**factor.power)
    if abs(factor.power) > MAX_SLOPE:
        raise ZudilinError(f"the exponent in {text} is too large: the limit is {MAX_SLOPE}")
    arguments = []
    for argument in (factor.first, factor.second):
        line = variables.ratio(argument)
        if not _is_rational(argument) or not line.den.is_one() or line.num.total_degree() > 1:
            raise not_hypergeometric(factor.source, f"{describe(argument)} is not linear over Q in the parameters")
        b, a, *parameters = (constant_of(line.num.derivative(i)) for i in range(variables.ring.nvars()))
        if max(abs(a), abs(b)) > MAX_SLOPE or abs(constant_of(line.num)) > MAX_CONSTANT:
            raise ZudilinError(
                f"the numbers in {text} are too large: the limits are {MAX_SLOPE} for the multiples "
                f"of {variables.n} and {variables.k}, and {MAX_CONSTANT:,} for the constant"
            )
        arguments.append(Linear(int(a), int(b), constant_of(line.num), tuple(parameters) if any(parameters) else ()))
    return Atom(factor.kind, arguments[0], arguments[1], int(factor.power), text)


def read_span(limits: Range, n: Any) -> Span:
    """As in `add`, an upper limit that is not an integer is rounded down."""
    low, high = (_edge(exact_expression(end, "a limit of summation"), n) for end in (limits.low, limits.high))
    if low.floor() != low:
        raise ZudilinError(f"the lower limit {describe(limits.low)} is not always an integer: use floor or ceil")
    span = Span(low, high.floor())
    if any(abs(edge.slope) > MAX_SLOPE or max(map(abs, edge.offsets)) > MAX_CONSTANT for edge in (low, high)):
        raise ZudilinError(
            f"the range is too long: the limits are {MAX_SLOPE} for its slope and {MAX_CONSTANT:,} for its constant"
        )
    return span


def _edge(expression: Any, n: Any) -> Edge:
    if expression == n:
        return Edge.line(1, 0)
    if expression.is_Rational and expression.q <= MAX_SLOPE:
        return Edge.line(0, Fraction(expression.p, expression.q))
    factor, rest = expression.as_coeff_Mul()
    if expression.is_Add:
        edge = sum((_edge(term, n) for term in expression.args), Edge.line(0, 0))
    elif expression.is_Mul and factor != 1 and factor.is_Rational:
        edge = _edge(rest, n) * Fraction(factor.p, factor.q)
    elif isinstance(expression, (sp.floor, sp.ceiling)):
        inner = _edge(expression.args[0], n)
        edge = inner.floor() if isinstance(expression, sp.floor) else inner.ceil()
    else:
        raise ZudilinError(
            f"a limit of summation must be finite and linear in {n}, with floor or ceil if you like, "
            f"and {describe(from_sympy(expression))} is not"
        )
    if edge.period > MAX_SLOPE:
        raise ZudilinError(f"the denominators in the range are too large: the limit is {MAX_SLOPE}")
    return edge


def read_operator(value: Value, n: Any, shift: Any, others: Sequence[Any] = ()) -> tuple[list[Ratio], Variables]:
    """The coefficients as written, lowest shift first, and variables that also cover `others`."""
    if isinstance(value, Relation) and value.operator == "=":
        expression = exact_expression(value.left, "the recurrence") - exact_expression(value.right, "the recurrence")
    else:
        expression = exact_expression(value, "the operator")
    if expression.atoms(AppliedUndef):
        expression, n_shift = _from_equation(expression, n, shift)
    else:
        n_shift = 0
    for generator in generators(expression):
        if not generator.is_Symbol:
            raise ZudilinError(
                f"the coefficients must be rational functions of {n}, and {describe(generator)} is not one"
            )
    require_small_fraction(expression, *others)
    variables = Variables.covering(shift, n, [expression, *others])
    operator = variables.ratio(expression)
    if not operator:
        raise ZudilinError("the operator is 0")
    lowest = degree(operator.den, SHIFT)
    below = coefficient_in_k(operator.den, lowest)
    if below * variables.ring.gen(SHIFT) ** lowest != operator.den:
        raise ZudilinError(f"the operator must be a polynomial in {shift}")
    if degree(operator.num, SHIFT) > MAX_ORDER:
        raise ZudilinError(f"the order of an operator is limited to {MAX_ORDER}")
    powers = range(degree(operator.num, SHIFT) + 1)
    return [Ratio.of(coefficient_in_k(operator.num, i), below).shifted(N, lowest + n_shift) for i in powers], variables


def _from_equation(expression: Any, n: Any, shift: Any) -> tuple[Any, int]:
    """The operator of an equation in u(n+i), and the shift of n that makes u(n) its lowest term."""
    calls = sorted(expression.atoms(AppliedUndef), key=sp.default_sort_key)
    offsets = [expand_within_limits(call.args[0] - n) if len(call.args) == 1 else call for call in calls]
    if len({call.func for call in calls}) > 1 or not all(offset.is_Integer for offset in offsets):
        found = ", ".join(map(describe, calls[:6]))
        raise ZudilinError(f"a recurrence holds one sequence, at {n} plus integers, and this one has {found}")
    if expression.has(shift):
        raise ZudilinError(f"give a recurrence either in {shift} or in {calls[0].func}({n}), not in both")
    unknowns = [sp.Dummy() for _ in calls]
    linear = expression.xreplace(dict(zip(calls, unknowns, strict=True)))
    coefficients = [linear.diff(unknown) for unknown in unknowns]
    if any(coefficient.has(*unknowns) for coefficient in coefficients):
        raise ZudilinError("the recurrence is not linear")
    right_side = linear.xreplace(dict.fromkeys(unknowns, sp.Integer(0)))
    require_small_expansion(right_side)
    if sp.cancel(right_side) != 0:
        raise ZudilinError("the recurrence is not homogeneous; RecLimit takes a right side through its option rhs")
    lowest = min(offsets)
    return sp.Add(*(c * shift ** (i - lowest) for c, i in zip(coefficients, offsets, strict=True))), -int(lowest)


def read_terms(values: Sequence[Value], role: str, *variables: Any) -> list[Any]:
    terms = [exact_expression(value, role) for value in values]
    for term in terms:
        if term.has(*variables):
            raise ZudilinError(f"{role} cannot depend on {' or '.join(map(str, variables))}, as {describe(term)} does")
    return terms


def read_numbers(values: Sequence[Value], role: str) -> list[fmpq]:
    for value in values:
        if not isinstance(value, fmpq):
            raise ZudilinError(f"{role} must be integers or fractions, and {describe(value)} is not one")
    return list(values)
