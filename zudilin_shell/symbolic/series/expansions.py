"""The series of an expression, in FLINT. SymPy can take minutes for one."""

from __future__ import annotations

import math
import operator
from collections.abc import Mapping
from dataclasses import dataclass
from functools import reduce

import sympy as sp

from ...engine.algebra.laurent_series import EXACT, Laurent
from ...errors import SizeError, ZudilinError
from ...notes import note
from ..balls.radicals import is_zero
from ..expressions.atoms import (
    ROOT_VARIABLE,
    AnyRoot,
    Binomial,
    Differentiated,
    Hypergeom,
    Rising,
    SeriesSolution,
    with_gammas,
)
from ..expressions.inert import BoundForm, is_form
from ..expressions.printing import describe
from . import functions
from .coefficient_fields import CrowdedError, Domain, FinerPowersError, NoSeriesError, TooShortError
from .derivatives import derivative, with_derivatives_taken
from .equations import solution_series

_MOST_SPARE_TERMS = 2048  # Cancellation and poles use up terms.
_MOST_BLIND_TERMS = 300  # If so many more change nothing, the expression divides by 0 in disguise.
_FINEST_ROOT = 60
_MOST_FINE_TERMS = 2000  # A finer root is taken only for a series with so few terms.


class Expander:
    """Expands with a series for each name in `known`."""

    domain_kind = Domain

    def __init__(
        self, domain: Domain, known: Mapping[sp.Symbol, Laurent], unreal: frozenset[sp.Expr] = frozenset()
    ) -> None:
        """The names in `unreal` may be complex, whatever their first terms are."""
        self._domain, self._names, self._unreal = domain, known, unreal
        self._found: dict[sp.Expr, Laurent] = dict(known.items())

    def __call__(self, part: sp.Expr) -> Laurent:
        if part not in self._found:
            self._found[part] = self._expansion(part)
        return self._found[part]

    def _with(self, name: sp.Symbol, value: Laurent) -> Expander:
        return type(self)(self._domain, {**self._names, name: value}, self._unreal)

    def _standing_for(self, name: sp.Symbol, part: sp.Expr) -> Expander:
        known = {**self._names, name: self(part)}
        return type(self)(self._domain, known, self._unreal if self._is_real(part) else self._unreal | {name})

    def _is_real(self, part: sp.Expr) -> bool:
        """Of a part that was expanded. Its own terms do not tell: the first complex one may have been cut off."""
        inside = set(sp.preorder_traversal(part))
        terms = (term for each in inside & self._found.keys() for term in self._found[each].terms)
        return inside.isdisjoint(self._unreal) and not any(map(self._domain.may_be_complex, terms))

    def _beside_the_cut(self, part: sp.Expr) -> Laurent:
        """Its series, with enough terms to tell on which side of the negative axis it lies."""
        domain, series = self._domain, self(part)
        if series.terms and series.order != EXACT and not self._is_real(part):
            first, _, unit = domain.factored(series)
            if not any(map(domain.may_be_complex, unit.terms)) and domain.is_on_the_cut(first):
                domain.require_all_terms(series)
        return series

    def _varies(self, part: sp.Expr) -> bool:
        return not part.free_symbols.isdisjoint(self._names) or bool(part.has(sp.Order))

    def _expansion(self, part: sp.Expr) -> Laurent:
        domain = self._domain
        if part.is_Order:
            return self._error_term(part)
        if not self._varies(part):
            return domain.constant(part)
        if part.is_Add:
            return Laurent.total(list(map(self, part.args)))
        if part.is_Mul:
            return reduce(operator.mul, map(self, part.args))
        if part.is_Pow and self._varies(part.exp):
            return domain.exponential(self(part.exp) * functions.log(domain, self._beside_the_cut(part.base)))
        if part.is_Pow and part.base.is_Symbol and part.exp.is_Integer and len(self(part.base).terms) > 1 < part.exp:
            half = part.exp // 2  # The powers in a polynomial share their halves.
            return self(part.base**half) * self(part.base ** (part.exp - half))
        if part.is_Pow:
            return domain.power(self(part.base) if part.exp.is_Integer else self._beside_the_cut(part.base), part.exp)
        if is_form(part):
            return self._integral(BoundForm.of(part))
        if isinstance(part, Differentiated):
            return self(with_derivatives_taken(part))
        if isinstance(part, SeriesSolution):
            return self._solution(part)
        return self._root(part) if isinstance(part, AnyRoot) else self._call(part)

    def _error_term(self, term: sp.Expr) -> Laurent:
        if term.expr == 1:
            return Laurent(0, (), 0, self._domain.length)
        name, exponent = term.expr.as_base_exp()
        if name not in self._names or not exponent.is_Rational:
            raise NoSeriesError
        value = self._domain.trimmed(self._names[name])
        if value.valuation <= 0 or (exponent < 0 and not value.terms):
            raise NoSeriesError
        if value.valuation == EXACT:
            return value
        if not (order := exponent * int(value.valuation)).is_Integer:
            raise FinerPowersError(order.q)
        return Laurent(0, (), int(order), self._domain.length)

    def _call(self, call: sp.Expr) -> Laurent:
        domain, kind = self._domain, call.func
        if kind in (Binomial, Rising, sp.factorial):
            return self(with_gammas(call))
        if not call.is_Function or any(map(self._varies, call.args[:-1])):
            raise NoSeriesError
        z = call.args[-1]
        if kind in functions.RULES or kind is Hypergeom:
            has_cut = kind is sp.log or (kind in (sp.besseli, sp.besselj) and not call.args[0].is_Integer)
            return functions.of_call(call, domain, self._beside_the_cut(z) if has_cut else self(z))
        name = sp.Dummy()
        if kind in functions.IN_OTHER_TERMS:
            return self._standing_for(name, z)(functions.IN_OTHER_TERMS[kind](name))
        if kind not in functions.INTEGRALS:
            raise NoSeriesError
        centre, rest = domain.split(self(z))
        is_plain_zero = centre == 0 and (kind is not sp.acosh or self._is_real(z))
        if not (centre.free_symbols or (centre.is_real and kind(centre).is_real) or is_plain_zero):
            raise NoSeriesError  # It may lie on a branch cut.
        slope = self._standing_for(name, z)(kind(name).diff(name))
        return self._antiderivative(slope * rest.derivative()) + domain.constant(kind(centre))

    def _antiderivative(self, slope: Laurent) -> Laurent:
        if slope.valuation < 0:
            raise NoSeriesError if slope.terms else TooShortError
        return slope.integral()

    def _integral(self, form: BoundForm) -> Laurent:
        """From 0 to an end that tends to 0."""
        if form.is_indefinite and form.variable in self._names:
            note("the series of an indefinite integral is taken to have the constant term 0", once=True)
            return self._antiderivative(self(form.body) * self(form.variable).derivative())
        if form.name not in ("int", "Int") or form.is_indefinite or form.ends[0] != 0:
            raise NoSeriesError
        centre, end = self._domain.split(self(form.ends[1]))
        if centre != 0 or not (form.body.free_symbols - {form.variable}).isdisjoint(self._names):
            raise NoSeriesError
        return self._antiderivative(self._with(form.variable, end)(form.body) * end.derivative())

    def _solution(self, call: SeriesSolution) -> Laurent:
        domain = self._domain
        centre, rest = domain.split(self(call.args[-1]))
        if centre != 0 or any(
            map(self._varies, (part.xreplace({ROOT_VARIABLE: sp.Dummy()}) for part in call.args[:-1]))
        ):
            raise NoSeriesError
        outer = solution_series(
            call, domain, Expander(domain, {ROOT_VARIABLE: Laurent.of(1, [1], EXACT, domain.length)})
        )
        return rest.inside(lambda count: [outer[j] for j in range(count)]).cut(outer.order * rest.valuation)

    def _root(self, root: sp.Expr) -> Laurent:
        """By Newton's method, which doubles the number of right terms."""
        domain, function = self._domain, root.args[0]
        slope, start = derivative(function, ROOT_VARIABLE), _starting_value(root, domain.x)
        y = domain.constant(start)
        for _ in range(domain.length.bit_length() + 2):
            at = self._with(ROOT_VARIABLE, y)
            step = domain.trimmed(at(function) * domain.inverse(at(slope)))
            if step.valuation <= 0:
                raise NoSeriesError
            if not step.terms or step.low >= domain.length:
                return y.cut(step.valuation)
            better = (y + step.scaled(-1)).cut(min(2 * step.low, domain.length))
            y = Laurent.of(better.low, better.terms, EXACT, domain.length)
        raise NoSeriesError


def _starting_value(root: sp.Expr, x: sp.Symbol) -> sp.Expr:
    """At x = 0: the value that is given, or that of the one finite branch, or else 0. It must be a simple root."""
    z, (function, *given) = ROOT_VARIABLE, root.args
    at_zero = function.removeO().subs(x, 0)
    if at_zero.has(sp.nan, sp.zoo):
        raise NoSeriesError
    if at_zero.is_polynomial(z) and (poly := sp.Poly(at_zero, z)).degree() == 1 and not given:
        return -poly.nth(0) / poly.nth(1)
    start = given[0] if given else sp.S.Zero
    value, slope = (part.subs(z, start) for part in (at_zero, derivative(at_zero, z)))
    if value.has(sp.nan, sp.zoo) or slope.has(sp.nan, sp.zoo) or not is_zero(value) or is_zero(slope) is not False:
        raise ZudilinError(
            f"it is not clear which branch of {describe(root)} is meant, since {describe(start)} is no simple root at "
            "the point. RootOf(f, c) is the branch that starts at c"
        )
    if not given and not root.has(sp.Order):
        note("the series of a RootOf is that of its branch that starts at 0", once=True)
    return start


@dataclass(frozen=True)
class ExpandedSeries:
    """A series in x^(1/domain.root)."""

    series: Laurent
    domain: Domain

    def coefficient(self, power: int) -> sp.Expr:
        return self.domain.expression(self.series[power * self.domain.root])

    @property
    def has_whole_powers(self) -> bool:
        """As far as it goes."""
        finer = (c for j, c in enumerate(self.series.terms, self.series.low) if j % self.domain.root)
        return all(not c or is_zero(self.domain.expression(c)) for c in finer)


def expansion(
    function: sp.Expr,
    x: sp.Symbol,
    order: int,
    inner: Mapping[sp.Symbol, sp.Expr] | None = None,
    rules: type[Expander] = Expander,
) -> ExpandedSeries | None:
    """At least up to O(x^order), unless an O term in the function allows less. None if these rules find no series.

    `inner` gives other names a value in x.

    >>> x = sp.Symbol("x")
    >>> expansion((1 - sp.sqrt(1 - 4 * x)) / (2 * x), x, 11).series[10]
    16796
    """
    root, spare, room, reached = 1, 1, 2, None
    is_cut = sp.Tuple(function, *(inner or {}).values()).has(sp.Order)
    while spare <= _MOST_SPARE_TERMS:
        if root > max(_FINEST_ROOT, _MOST_FINE_TERMS // max(order, 1)):
            raise SizeError(
                f"the series is too large: it runs in powers of {describe(x ** sp.Rational(1, root))}, and the limit "
                f"for roots finer than 1/{_FINEST_ROOT} is {_MOST_FINE_TERMS:,} terms"
            )
        domain = rules.domain_kind(x, root, max(order, 1) * root + spare, room)
        try:
            names = {x: Laurent.of(root, [1], EXACT, domain.length)}
            names |= {name: rules(domain, names)(value) for name, value in (inner or {}).items()}
            series = rules(domain, names)(function)
        except CrowdedError:
            room *= 4
        except FinerPowersError as error:
            root, reached = root * error.degree, None
        except TooShortError:
            if spare > _MOST_BLIND_TERMS:
                return None
            spare *= 4
        except NoSeriesError:
            return None
        else:
            if series.order >= order * root or (is_cut and series.order == reached):
                return ExpandedSeries(series, domain)
            if series.order == reached and rules is not Expander:  # A function with no known derivative.
                return None
            spare, reached = spare + math.ceil(order * root - series.order), series.order
    return None
