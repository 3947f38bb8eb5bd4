"""Read summands and their ranges."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction

import sympy as sp

from ...engine.algebra.rational_functions import Ratio
from ...engine.algebra.rings import K, N, Poly
from ...engine.evidence import NoProofError
from ...engine.summation.denominators import MAX_CONSTANT, MAX_SLOPE
from ...engine.summation.ranges import Edge, Span
from ...engine.summation.summands import Atom, Linear, Product, Summand
from ...errors import ZudilinError
from ...sizes import MAX_DEGREE, MAX_INDEX
from ..expressions.conversion import from_sympy
from ..expressions.printing import describe
from ..expressions.variables import Variables, generators
from .factors import Factor, Factored, both, linear_parts, not_hypergeometric, origin_of, role_of, split


@dataclass(frozen=True)
class ReadSummand:
    """`dropped` is a constant factor that was left out."""

    summand: Summand
    variables: Variables
    dropped: sp.Expr


@dataclass(frozen=True)
class _Parts:
    rational: sp.Expr
    constant: sp.Expr
    x: sp.Expr
    y: sp.Expr
    factors: tuple[Factor, ...]


def _is_rational(expression: sp.Expr) -> bool:
    return all(generator.is_Symbol for generator in generators(expression))


def _parts(product: Factored, n: sp.Symbol, k: sp.Symbol) -> _Parts:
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
                source, "the ratio of neighbouring terms must be a nonzero rational number or parameter", role_of(k)
            )
        x, y = x * base**b, y * base**a
        plain += [base**term for term in sp.Add.make_args(c)]
    for factor in product.factors:
        if not factor.power.is_Integer:
            raise not_hypergeometric(factor.source**factor.power, "the exponent must be a specific integer", role_of(k))
        if factor.kind == "factorial":
            plain.append(sp.gamma(origin_of(factor.first, n, k)) ** factor.power)
    if product.formal:
        raise not_hypergeometric(
            product.formal[0], "the power cannot be taken factor by factor: one may be negative", role_of(k)
        )
    rational: list[sp.Expr] = []
    constant: list[sp.Expr] = []
    for part in sp.Mul.make_args(sp.Mul(*plain)):
        if not _is_rational(part) and part.has(n, k):
            raise not_hypergeometric(
                part, "the exponent and the coefficients must be integers, fractions or parameters", role_of(k)
            )
        (rational if _is_rational(part) else constant).append(part)
    return _Parts(sp.Mul(*rational), sp.Mul(*constant), x, y, product.factors)


def read_summand(
    expression: sp.Expr, n: sp.Symbol, k: sp.Symbol, others: Sequence[sp.Expr] = (), *, drop_constant: bool = False
) -> ReadSummand:
    """Its variables also cover `others`."""
    parts = [_parts(product, n, k) for product in split(expression, n, k)]
    dropped = parts[0].constant if drop_constant else sp.Integer(1)
    arguments = [x for part in parts for factor in part.factors for x in (factor.first, factor.second)]
    multipliers = [part.rational * (part.constant / dropped) for part in parts]
    fractions = [*arguments, *multipliers, *(x for part in parts for x in (part.x, part.y))]
    variables = Variables.covering({K: k, N: n}, [*fractions, *others])
    return ReadSummand(_products(parts, multipliers, variables), variables, dropped)


def summands_by_constant(
    expression: sp.Expr, n: sp.Symbol, k: sp.Symbol, parameters: Sequence[sp.Expr] = (), *, is_steep: bool = False
) -> dict[sp.Expr, Summand]:
    """The expression as a sum of constant * summand. Its free names are n, k and the parameters.

    With `is_steep`, the multiples of n may be larger than telescoping could take.
    """
    variables, groups = Variables(((K, k), (N, n)), tuple(parameters)), dict[sp.Expr, list[_Parts]]()
    for product in split(expression, n, k):
        part = _parts(product, n, k)
        groups.setdefault(part.constant, []).append(part)
    arguments = (x for parts in groups.values() for part in parts for f in part.factors for x in (f.first, f.second))
    if stray := [each for each in arguments if not _is_rational(each)]:
        raise not_hypergeometric(stray[0], "the constant must be a fraction or a parameter", role_of(k))
    most = MAX_INDEX if is_steep else MAX_SLOPE
    return {key: _products(parts, [x.rational for x in parts], variables, most) for key, parts in groups.items()}


def _products(
    parts: Sequence[_Parts], multipliers: Sequence[sp.Expr], variables: Variables, most: int = MAX_SLOPE
) -> Summand:
    products = []
    for part, multiplier in zip(parts, multipliers, strict=True):
        below = [p.base for p in part.rational.atoms(sp.Pow) if p.exp < 0]
        divisors = tuple((variables.ratio(base), describe(1 / base)) for base in sorted(below, key=sp.default_sort_key))
        atoms = tuple(_atom(factor, variables, most) for factor in part.factors)
        rational, x, y = (variables.ratio(each) for each in (multiplier, part.x, part.y))
        if not x or not y:
            raise ZudilinError(f"{role_of(variables.k)} holds a power of 0")
        products += [Product(rational, x, y, atoms, divisors)] if rational else []
    return tuple(products)


def _atom(factor: Factor, variables: Variables, most: int) -> Atom:
    text = describe(factor.source**factor.power)
    if abs(factor.power) > MAX_SLOPE:
        raise ZudilinError(f"the exponent in {text} is too large: the limit is {MAX_SLOPE}")
    arguments = []
    for argument in (factor.first, factor.second):
        line = as_line(variables.ratio(argument))
        if not _is_rational(argument) or line is None:
            raise not_hypergeometric(
                factor.source, f"{describe(argument)} is not linear over Q in the parameters", role_of(variables.k)
            )
        linear = Linear.of(line)
        if max(abs(linear.a), abs(linear.b)) > most or abs(linear.c) > MAX_CONSTANT:
            raise numbers_too_large(text, both(variables.n, "and", variables.k))
        arguments.append(linear)
    return Atom(factor.kind, arguments[0], arguments[1], int(factor.power), text)


def as_line(value: Ratio) -> Poly | None:
    return value.num if value.den.is_one() and value.num.total_degree() <= 1 else None


def numbers_too_large(text: str, indices: str) -> ZudilinError:
    return ZudilinError(
        f"the numbers in {text} are too large: the limits are {MAX_SLOPE} for the multiples of {indices}, "
        f"and {MAX_CONSTANT:,} for the constant"
    )


def half_lines(summand: sp.Expr, k: sp.Symbol, low: sp.Expr, high: sp.Expr) -> Iterator[tuple[sp.Expr, sp.Expr]]:
    """An infinite sum as sums up to infinity: each summand with its lower limit."""
    if low is sp.oo or high is -sp.oo:
        raise ZudilinError(f"the range {describe(low)} .. {describe(high)} runs backwards")
    if high is sp.oo:
        yield summand, sp.Integer(0) if low is -sp.oo else low
    if low is -sp.oo:
        yield summand.xreplace({k: -k}), sp.Integer(1) if high is sp.oo else -high


def read_span(low: sp.Expr, high: sp.Expr, n: sp.Symbol) -> Span:
    """As in `add`, an upper limit that is not an integer is rounded down."""
    return Span(read_edge(low, n), read_edge(high, n, is_upper=True))


def read_edge(end: sp.Expr, n: sp.Symbol, *, is_upper: bool = False) -> Edge:
    edge = _edge(end, n)
    if not is_upper and edge.floor() != edge:
        raise ZudilinError(f"the lower limit {describe(end)} is not always an integer: use floor or ceil")
    if abs(edge.slope) > MAX_SLOPE or max(map(abs, edge.offsets)) > MAX_CONSTANT:
        raise ZudilinError(
            f"the range is too long: the limits are {MAX_SLOPE} for its slope and {MAX_CONSTANT:,} for its constant"
        )
    return edge.floor()


def _edge(expression: sp.Expr, n: sp.Symbol) -> Edge:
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
        raise NoProofError(
            f"a limit of summation must be finite and linear in {n}, with floor or ceil if you like, "
            f"and {describe(from_sympy(expression))} is not"
        )
    if edge.period > MAX_SLOPE:
        raise ZudilinError(f"the denominators in the range are too large: the limit is {MAX_SLOPE}")
    return edge
