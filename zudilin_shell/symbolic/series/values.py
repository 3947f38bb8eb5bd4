"""Series as values: sums of powers with an O term, which are written here without SymPy's slow evaluation."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from functools import cmp_to_key, lru_cache

import sympy as sp

from ...engine.algebra import polynomials, rings
from ...engine.algebra.laurent_series import EXACT
from ...engine.algebra.rational_functions import Ratio, Scalar
from ...engine.algebra.rings import Poly, T
from ...engine.algebra.series import divide_dense_series, divide_series
from ...errors import ZudilinError
from ..balls.numerics import sign_of_difference
from ..balls.radicals import is_radical, is_zero, radical_normal
from ..expressions.atoms import AnyRoot, EllipticE, EllipticK, Hypergeom, Polylog, with_gammas
from ..expressions.conversion import to_sympy
from ..expressions.expansion_size import expand_within_limits, require_small_fraction
from ..expressions.inert import shielded
from ..expressions.printing import describe
from ..expressions.variables import Variables, generators
from .coefficient_fields import NoSeriesError
from .expansions import ExpandedSeries, expansion
from .one_sided import OneSidedExpander
from .scales import LOG, ScaledDomain, log_degree

MAX_ORDER = 1000
_SHORT = 6
_CANONICAL = cmp_to_key(sp.Basic.compare)


def error_term(x: sp.Expr, exponent: sp.Expr | int, point: sp.Expr = sp.S.Zero, logarithms: int = 0) -> sp.Expr:
    """SymPy's constructor would take limits to find the leading term of this power."""
    return sp.Expr.__new__(sp.Order, (x - point) ** exponent * sp.log(x - point) ** logarithms, sp.Tuple(x, point))


def written(
    terms: Iterable[tuple[sp.Expr | int, sp.Expr]],
    x: sp.Expr,
    order: sp.Expr | int | None,
    point: sp.Expr = sp.S.Zero,
    logarithms: int = 0,
) -> sp.Expr:
    """The sum of c*(x - point)^j for the pairs (j, c), with an O term unless `order` is None."""
    parts = [] if order is None else [error_term(x, order, point, logarithms)]
    for j, c in terms:
        if c != 0 and j == 0:
            parts += sp.Add.make_args(c)
        elif c != 0 and c.is_Rational:
            power = (x - point) ** j
            parts.append(power if c == 1 else sp.Mul(c, power, evaluate=False))
        elif c != 0:
            parts.append(c * (x - point) ** j)
    if order is None:
        return sp.Add(*parts)
    numbers = [part for part in parts if part.is_Number]
    return sp.Add(*numbers, *sorted((part for part in parts if not part.is_Number), key=_CANONICAL), evaluate=False)


def tidy_coefficient(found: ExpandedSeries, index: int) -> sp.Expr:
    scalar = found.series[index]
    if (plain := found.domain.expanded(scalar)) is not None:
        return plain
    value = found.domain.expression(scalar)
    if value.as_numer_denom()[1].is_Add and not value.free_symbols and all(map(is_radical, generators(value))):
        value = radical_normal(value)
    return expand_within_limits(value)


def _from_expansion(found: ExpandedSeries, order: int, point: sp.Expr = sp.S.Zero) -> sp.Expr:
    series, root = found.series, found.domain.root
    end = series.low + len(series.terms)
    stop = int(min(series.order, order * root))
    terms = ((sp.Rational(i, root), tidy_coefficient(found, i)) for i in range(series.low, min(end, stop)))
    is_whole = series.order == EXACT and (end <= stop or not series.terms)
    return written(terms, found.domain.x, None if is_whole else sp.Rational(stop, root), point)


def require_small_series(below: Poly, variables: Variables, length: int) -> None:
    """The series of 1/(a + b*t^j + ...) holds (b/a)^i at t^(i*j)."""
    first, *rest = polynomials.coefficients(below, T)
    step = next(((j, part) for j, part in enumerate(rest, 1) if part), None)
    if variables.parameters and step is not None:
        ratio = to_sympy(variables.value(Ratio.of(step[1], first)))
        require_small_fraction(ratio ** (max(0, length - 1) // step[0]))


def _rational_series(value: Ratio, variables: Variables, order: int, point: sp.Expr) -> sp.Expr:
    """Its coefficients are in lowest terms, and a polynomial in disguise gets no O term."""
    pole = next(power for power, part in enumerate(polynomials.coefficients(value.den, T)) if part)
    below, length = value.den / rings.variable(value.ring, T) ** pole, order + pole
    require_small_series(below, variables, length)
    if variables.parameters or length <= 0:
        scalars: Sequence[Scalar] = divide_series(value.num, below, T, length)
    else:
        top, bottom = (polynomials.to_univariate(part, T) for part in (value.num, below))
        scalars = divide_dense_series(top, bottom, length).coeffs()
    is_whole = below.is_constant() and polynomials.degree(value.num, T) < length
    terms = ((power, to_sympy(variables.value(c))) for power, c in enumerate(scalars, -pole) if c)
    return written(terms, variables.symbols[T], None if is_whole else order, point)


def _one_sided_series(expression: sp.Expr, x: sp.Symbol, order: int, point: sp.Expr) -> sp.Expr | None:
    """The O term holds the power of ln(x) that the first term left out has.

    >>> x = sp.Symbol("x")
    >>> _one_sided_series(x**x, x, 2, sp.S.Zero)
    1 + x*log(x) + O(x**2*log(x)**2)
    """
    if (found := expansion(expression, x, order, rules=OneSidedExpander)) is None:
        return None
    assert isinstance(found.domain, ScaledDomain)
    if has_logarithms := found.domain.has_logarithms:
        found = expansion(expression, x, order + 1, rules=OneSidedExpander) or found
    series, domain = found.series, found.domain
    assert isinstance(domain, ScaledDomain)
    stop, end = int(min(series.order - has_logarithms, order * domain.root)), series.low + len(series.terms)
    reach, terms = sp.Rational(stop, domain.root), defaultdict(list)
    for i in range(series.low, min(end, stop + 1)):
        for exponent, part in domain.by_exponents(tidy_coefficient(found, i), sp.Rational(i, domain.root)):
            terms[exponent].append(part)
    sides = {j: sign_of_difference(j, reach) for j, parts in terms.items() if sp.Add(*parts) != 0}
    if None in sides.values():
        return None
    kept = [(j, sp.Add(*terms[j])) for j, side in sides.items() if side == -1]
    is_whole = series.order == EXACT and (end <= stop + 1 or not series.terms) and len(kept) == len(sides)
    degree = log_degree(sp.Add(*terms[reach]))
    if point != 0 and (degree or any(c.has(LOG) or not j.is_Rational for j, c in kept)):
        return None  # The rest of the shell reads only powers in a series at another point.
    shown = ((j, c.xreplace({LOG: -sp.log(x)})) for j, c in kept)
    return written(shown, x, None if is_whole else reach, point, degree)


def _is_sum_of_powers(expression: sp.Expr, x: sp.Symbol) -> bool:
    """With a symbolic exponent, so that no term can be left out."""
    powers = [term.as_coeff_exponent(x) for term in sp.Add.make_args(expression)]
    return not any(part.has(x, sp.Order) for pair in powers for part in pair) and any(j.free_symbols for _, j in powers)


def _in_sympys_form(expression: sp.Expr, x: sp.Symbol, order: int, ours: sp.Expr) -> sp.Expr:
    """SymPy's series may be wrong, so it is only taken as another way to write ours."""
    prepared = expression.replace(lambda part: part.is_Function and part.has(x), with_gammas)
    try:
        result = sp.series(prepared, x, 0, order)
    except (sp.PoleError, NotImplementedError, ValueError):
        return ours
    if result.has(sp.Derivative, sp.Subs) or result.getO() != ours.getO() or result.removeO().has(sp.Order):
        return ours
    terms = [term.as_independent(x, as_Add=False) for term in sp.Add.make_args(result)]
    if not is_zero(result.removeO() - ours.removeO()):
        return ours
    return sp.Add(*(expand_within_limits(coefficient) * power for coefficient, power in terms))


def _keeps_sympys_form(expression: sp.Expr, found: ExpandedSeries, order: int) -> bool:
    """Coefficients that divide by a sum can be written in many ways, and transcripts hold short series in SymPy's."""
    if order > _SHORT or expression.has(sp.Order, sp.Integral, AnyRoot, Hypergeom, Polylog, EllipticK, EllipticE):
        return False
    shown = found.series.cut(order * found.domain.root).terms
    return any(isinstance(term, Ratio) and len(term.den) > 1 for term in shown)


def moved_to_zero(expression: sp.Expr, x: sp.Expr, point: sp.Expr) -> sp.Expr:
    """With x + point for x, also in an O term, which must be at that point."""
    errors = [term for term in expression.atoms(sp.Order) if x in term.variables]
    if stray := next((term for term in errors if term.point[0] != point), None):
        raise ZudilinError(f"a series with {describe(stray)} says nothing about {x} = {describe(point)}")
    if point == 0:
        return expression
    masks = {term: sp.Dummy() for term in errors}
    moved = expression.xreplace(masks).subs(x, x + point)
    return moved.xreplace({mask: error_term(x, exponent_of(term)) for term, mask in masks.items()})


def exponent_of(error: sp.Expr) -> sp.Expr:
    """Without regard to a power of a logarithm."""
    powers = (factor.as_base_exp() for factor in sp.Mul.make_args(error.expr) if factor != 1)
    return sp.Add(*(exponent for base, exponent in powers if not isinstance(base, sp.log)))


def series_at(expression: sp.Expr, x: sp.Symbol, order: int, point: sp.Expr = sp.S.Zero) -> sp.Expr:
    """
    >>> x = sp.Symbol("x")
    >>> series_at(sp.exp(sp.sin(x)), x, 5)
    1 + x + x**2/2 - x**4/8 + O(x**5)
    """
    may_note = expression.has(AnyRoot, sp.Integral)
    return (_series if may_note else _remembered_series)(expression, x, order, point)


def _series(expression: sp.Expr, x: sp.Symbol, order: int, point: sp.Expr) -> sp.Expr:
    def is_constant(form: sp.Expr) -> bool:
        return x not in form.free_symbols

    def build(plain: sp.Expr) -> sp.Expr:
        variables = Variables.covering({T: x}, [plain])
        if not any(generator.has(x, sp.Order) for generator in variables.parameters):
            return _rational_series(variables.ratio(plain), variables, order, point)
        if (found := expansion(plain, x, order)) is not None:
            ours = _from_expansion(found, order, point)
            keeps = point == 0 and _keeps_sympys_form(plain, found, order)
            return _in_sympys_form(plain, x, order, ours) if keeps else ours
        if point == 0 and _is_sum_of_powers(plain, x):
            return plain
        with suppress(NoSeriesError):
            if (result := _one_sided_series(plain, x, order, point)) is not None:
                return result
        raise ZudilinError(f"no series of {describe(expression)} in {x} was found")

    return shielded(build, moved_to_zero(expression, x, point), is_constant)


_remembered_series = lru_cache(32)(_series)  # Programs often expand one function anew for each coefficient.


def _reach(expression: sp.Basic) -> tuple[sp.Symbol, sp.Expr, int]:
    """The variable and the point of its O terms, and their highest order."""
    errors = expression.atoms(sp.Order)
    places = {(term.variables[0], term.point[0]) for term in errors if term.variables}
    if len(places) != 1:
        raise ZudilinError("series can only be combined if they are in one variable, at one point")
    ((x, point),) = places
    return x, point, int(sp.ceiling(max(map(exponent_of, errors))))


def as_one_series(expression: sp.Expr, inner: Mapping[sp.Symbol, sp.Expr] | None = None) -> sp.Expr:
    """A formula in series as one series, as far as they determine it. `inner` has series for its names."""
    x, point, order = _reach(sp.Tuple(*inner.values()) if inner else expression)
    inner = {name: moved_to_zero(value, x, point) for name, value in (inner or {}).items()}
    moved, order = expression if inner else moved_to_zero(expression, x, point), max(order, 1) + 1
    while (found := expansion(moved, x, order, inner)) is not None:
        if found.series.order < order * found.domain.root or order >= MAX_ORDER:
            return _from_expansion(found, order, point)
        order = min(2 * order, MAX_ORDER)
    raise ZudilinError(f"no series of {describe(expression)} in {x} was found")
