"""Read a function of x into a differential ring, from which its differential equation follows."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from functools import reduce
from itertools import pairwise
from typing import TypeVar

import sympy as sp
from flint import fmpq

from ...engine.algebra.polynomials import substitute
from ...engine.algebra.rational_functions import Ratio
from ...engine.evidence import NoProofError
from ...engine.functions.differential_rings import FullRingError
from ...engine.functions.equations import LinearEquation, X, generating_equation
from ...engine.sequences.recurrences import RecurrentSequence
from ...errors import SizeError
from ...sizes import MAX_DEGREE
from ..expressions.atoms import (
    ROOT_VARIABLE,
    AnyRoot,
    Differentiated,
    EllipticE,
    EllipticK,
    Hypergeom,
    Polylog,
    SeriesSolution,
)
from ..expressions.inert import BoundForm, InertSum, is_form
from ..expressions.printing import describe
from ..series.derivatives import derivative, with_derivatives_taken
from ..series.expansions import expansion
from ..series.functions import IN_OTHER_TERMS, INTEGRALS
from .algebraic_functions import Roots, chebyshev_equation, not_algebraic
from .disguised_roots import proved_root
from .separation import separated

_ROOMS = (8, 48)
_FINEST_ROOT = 12
"""A finer root is known by its logarithmic derivative alone."""
_LARGEST_SHIFT = 100
_BESSEL_SIGNS = {sp.besseli: (1, 1), sp.besselj: (-1, 1), sp.bessely: (-1, 1), sp.besselk: (-1, -1)}
"""(s, t) with B(v)' = s B(v+1) + v B(v)/u and B(v+1)' = t B(v) - (v+1) B(v+1)/u."""
_WAVES = {sp.sin: (-1, 0), sp.cos: (-1, 1), sp.sinh: (1, 0), sp.cosh: (1, 1)}

Sequences = Callable[[sp.Expr, sp.Symbol], Iterable[tuple[sp.Expr, RecurrentSequence]]]
"""Proves recurrences for a formula in an index, from 0 on: each for the share of one constant."""
_Result = TypeVar("_Result")


class FunctionReader:
    """The ring's variable stands for x, unless `in_terms_of` changes that."""

    def __init__(
        self, x: sp.Symbol, parameters: Sequence[sp.Expr], sequences: Sequences, room: int, z: sp.Expr | None = None
    ) -> None:
        self._x, self._parameters, self._sequences, self._room = x, parameters, sequences, room
        self.roots = Roots(x, x if z is None else z, parameters, room)
        self.ring = self.roots.ring
        self._known: dict[sp.Expr, Ratio] = {x: self.ring.x, **self.roots.parameters}
        self._families: dict[tuple[object, ...], list[Ratio]] = {}

    def in_terms_of(self, z: sp.Expr) -> FunctionReader | None:
        """A reader whose variable is that algebraic function, of which x is then one. None if it is constant."""
        value = self.algebraic(z, z)
        if not self.ring.derivative(value):
            return None
        weights = self.ring.first_relation(self.ring.powers(value))
        reader = FunctionReader(self._x, self._parameters, self._sequences, self._room, z)
        ring, roots = reader.ring, reader.roots
        terms = (substitute(weight, {X: roots.unknown}) * ring.x.num**i for i, weight in enumerate(weights))
        reader._known[self._x] = roots.root(sum(terms, roots.unknown * 0), self._x)
        return reader

    def __call__(self, part: sp.Expr) -> Ratio:
        if part not in self._known:
            self._known[part] = self._element(part)
        return self._known[part]

    def algebraic(self, part: sp.Expr, where: sp.Expr) -> Ratio:
        if self.ring.is_algebraic(value := self(part)):
            return value
        if (root := proved_root(part, self._x, self._equation_of)) is None:
            raise not_algebraic(part, where)
        return self(root)

    def _equation_of(self, function: sp.Expr) -> LinearEquation:
        return with_reader(self._x, (), self._sequences, lambda reader: reader.ring.equation(reader(function)))

    def _varies(self, part: sp.Expr) -> bool:
        return self._x in part.free_symbols

    def _element(self, part: sp.Expr) -> Ratio:
        ring = self.ring
        if part.is_Rational:
            return ring.one * fmpq(part.p, part.q)
        if part.is_Add:
            return reduce(Ratio.__add__, map(self, part.args))
        if part.is_Mul:
            return reduce(ring.product, map(self, part.args))
        if part is sp.I:
            return self.roots.root(self.roots.unknown**2 + 1, part)
        if part.is_Pow and part.exp.is_Rational:
            return self._power(part)
        if not self._varies(part):
            return ring.primitive(ring.one * 0)
        if part.is_Pow or part.func is sp.exp:
            return self._exponential(part)
        if is_form(part):
            return self._form(BoundForm.of(part))
        return self._call(part)

    def _power(self, power: sp.Expr) -> Ratio:
        base, p, q = power.base, power.exp.p, power.exp.q
        if abs(p) > MAX_DEGREE:
            raise SizeError(f"the power {power.exp} is too large: degrees are limited to {MAX_DEGREE:,}")
        if q == 1 and p > 0:
            return self.ring.power(self(base), p)
        if q > _FINEST_ROOT or not self.ring.is_algebraic(value := self(base)):
            return self._exponential(power)
        if q > 1:
            radical = sp.Pow(base, sp.Rational(1, q), evaluate=False)
            if (key := (base, q)) not in self._families:
                self._families[key] = [self.roots.root(self.roots.unknown**q * value.den - value.num, radical)]
            (value,) = self._families[key]
        return self.ring.power(value, p)

    def _exponential(self, part: sp.Expr) -> Ratio:
        return self.ring.solutions([-self._log_slope(part, part)], self.ring.one * 0, self.ring.one)[0]

    def _log_slope(self, part: sp.Expr, where: sp.Expr) -> Ratio:
        """The derivative of its logarithm, which must be algebraic."""
        ring, (base, exponent) = self.ring, part.as_base_exp()
        if not self._varies(part):
            return ring.one * 0
        if part.is_Mul:
            return reduce(Ratio.__add__, (self._log_slope(factor, where) for factor in part.args))
        if self._varies(exponent):
            return self._slope(exponent * sp.log(base), where)
        if exponent != 1:
            return ring.product(self.algebraic(exponent, where), self._log_slope(base, where))
        if not ring.is_algebraic(self(part)) and (factored := sp.factor_terms(part)).is_Mul:
            return self._log_slope(factored, where)
        value = self.algebraic(part, where)
        return ring.product(ring.derivative(value), ring.inverse(value))

    def _slope(self, part: sp.Expr, where: sp.Expr) -> Ratio:
        if self.ring.is_algebraic(slope := self.ring.derivative(self(part))):
            return slope
        return self.ring.product(self.algebraic(derivative(part, self._x), where), self.ring.derivative(self(self._x)))

    def _call(self, call: sp.Expr) -> Ratio:
        ring, kind, t = self.ring, call.func, sp.Dummy("t")
        if isinstance(call, Differentiated):
            return self(with_derivatives_taken(call))
        if isinstance(call, AnyRoot):
            return self._root(call.args[0].xreplace({each: self._name(each) for each in _inner_roots(call)}), call)
        if not call.is_Function or any(map(self._varies, call.args[:-1])):
            raise _unknown(call)
        *parameters, u = call.args
        if (equation := chebyshev_equation(call, ROOT_VARIABLE)) is not None and not u.has(ROOT_VARIABLE):
            return self._root(equation, call)
        if kind is sp.log:
            return ring.primitive(self._log_slope(u, call))
        if kind in INTEGRALS or (kind is Polylog and parameters[0].is_Integer and 1 < parameters[0] < _LARGEST_SHIFT):
            return self._primitive(derivative(kind(*parameters, t), t), t, u)
        if kind is Polylog and parameters[0].is_Integer:
            return self(InertSum(u**t / t ** parameters[0], (t, 1, sp.oo)))
        if kind in IN_OTHER_TERMS:
            return self(IN_OTHER_TERMS[kind](u))
        if kind in _WAVES:
            return self._wave(call)
        if kind in _BESSEL_SIGNS:
            return self._bessel(call)
        if kind in (EllipticK, EllipticE):
            return self._elliptic(call)
        if isinstance(call, Hypergeom):
            return self._hypergeom(call)
        if isinstance(call, SeriesSolution):
            *weights, right = (self(each.xreplace({ROOT_VARIABLE: u})) for each in (*call.coefficients, call.right))
            if not all(map(ring.is_algebraic, weights)):
                raise _unknown(call)
            return self._solution(weights, right, self._slope(u, call))
        raise _unknown(call)

    def _name(self, part: sp.Expr) -> sp.Symbol:
        """A stand-in that keeps a root's own _Z out of reach."""
        self._known[name := sp.Dummy()] = self(part)
        return name

    def _root(self, function: sp.Expr, meaning: sp.Expr) -> Ratio:
        """Each radical that holds the unknown becomes a variable, which a resultant takes out again."""
        ring, radicals = self.ring, _radicals(function)
        plain = {part: self.algebraic(part, meaning) for part in _parts_free_of_root(function, meaning)}
        names = ring.spare_names(1 + len(radicals))
        unknowns = dict(zip([(ROOT_VARIABLE, 1), *radicals], map(ring.element, names), strict=True))

        def fraction(part: sp.Expr) -> Ratio:
            if part in plain:
                return plain[part]
            if part.is_Add or part.is_Mul:
                return reduce(Ratio.__add__ if part.is_Add else Ratio.__mul__, map(fraction, part.args))
            base, exponent = part.as_base_exp()
            key = (base, exponent.q)
            return (unknowns[key] if key in unknowns else fraction(base)) ** int(exponent.p)

        poly = fraction(function).num
        for (base, q), name in reversed(list(zip(radicals, names[1:], strict=True))):
            relation = (unknowns[base, q] ** q - fraction(base)).num
            ring.spend(poly ** min(q, 2), relation)
            poly = poly.resultant(relation, name)
        return self.roots.root(poly, meaning)

    def _primitive(self, integrand: sp.Expr, t: sp.Symbol, end: sp.Expr) -> Ratio:
        return self.ring.primitive(self.ring.product(self(integrand.subs(t, end)), self.ring.derivative(self(end))))

    def _solution(self, weights: Sequence[Ratio], right: Ratio, scale: Ratio) -> Ratio:
        ring = self.ring
        unit = ring.inverse(weights[-1])
        return ring.solutions([ring.product(w, unit) for w in weights[:-1]], ring.product(right, unit), scale)[0]

    def _wave(self, call: sp.Expr) -> Ratio:
        (sign, place), (u,), one = _WAVES[call.func], call.args, self.ring.one
        if (key := ("wave", sign, u)) not in self._families:
            self._families[key] = self.ring.solutions([one * -sign, one * 0], one * 0, self._slope(u, call))
        return self._families[key][place]

    def _pair(self, key: tuple[object, ...], scale: Ratio, *rows: tuple[Ratio, Ratio]) -> list[Ratio]:
        """Two functions whose derivatives are the scale times the rows' combinations of them."""
        ring = self.ring
        if key not in self._families:
            names = ring.generators(2)
            self._families[key] = first, second = list(map(ring.element, names))
            for name, (a, b) in zip(names, rows, strict=True):
                ring.define(name, ring.product(scale, ring.product(a, first) + ring.product(b, second)))
        return self._families[key]

    def _bessel(self, call: sp.Expr) -> Ratio:
        """Orders that differ by integers share two generators."""
        ring, (order, u), (s, t) = self.ring, call.args, _BESSEL_SIGNS[call.func]
        whole = int(sp.floor(order.as_coeff_Add()[0]))
        if abs(whole) > _LARGEST_SHIFT:
            raise _unknown(call)
        v, reciprocal = self.algebraic(order - whole, call), ring.inverse(self.algebraic(u, call))

        def over_u(shift: int) -> Ratio:
            return ring.product(v + shift, reciprocal)

        rows = (over_u(0), ring.one * s), (ring.one * t, -over_u(1))
        low, high = self._pair((call.func, order - whole, u), self._slope(u, call), *rows)
        for j in range(1, whole + 1):  # t B(v-1) - s B(v+1) = 2 v B(v)/u
            low, high = high, (low * t - ring.product(over_u(j), high) * 2) * s
        for j in range(0, whole, -1):
            low, high = (high * s + ring.product(over_u(j), low) * 2) * t, low
        return low

    def _elliptic(self, call: sp.Expr) -> Ratio:
        square, one = call.args[0] ** 2, self.ring.one
        rows = (-one, self.ring.inverse(one - self.algebraic(square, call))), (-one, one)
        return self._pair(("elliptic", square), self._log_slope(square, call) / 2, *rows)[call.func is EllipticE]

    def _hypergeom(self, call: Hypergeom) -> Ratio:
        """theta prod (theta + b - 1) F = z prod (theta + a) F."""
        ring, z = self.ring, self.algebraic(call.z, call)
        size = max(len(call.upper), len(call.lower) + 1) + 1

        def by_powers(shifts: Iterable[sp.Expr]) -> list[Ratio]:
            weights = [ring.one, *[ring.one * 0] * (size - 1)]
            for value in (self.algebraic(shift, call) for shift in shifts):
                weights = [ring.product(w, value) + lower for lower, w in pairwise([value * 0, *weights])]
            return weights

        pairs = zip(by_powers([sp.S.Zero, *(b - 1 for b in call.lower)]), by_powers(call.upper), strict=True)
        weights = [left - ring.product(z, right) for left, right in pairs]
        return self._solution(weights, ring.one * 0, self._log_slope(call.z, call))

    def _form(self, form: BoundForm) -> Ratio:
        if form.is_indefinite and form.variable == self._x:
            return self._primitive(form.body, self._x, self._x)
        form, name = form.apart_from({self._x}), form.name.lower()
        if name == "int" and form.ends and not self._varies(form.body):
            ends = ((sign, end) for sign, end in zip((-1, 1), form.ends, strict=True) if self._varies(end))
            return reduce(Ratio.__add__, (self._primitive(form.body, form.variable, end) * sign for sign, end in ends))
        if name != "sum" or not form.ends[0].is_Integer or form.ends[1] != sp.oo:
            raise _unknown(form.written())
        k, total = form.variable, self.ring.one * 0
        for outer, function, base in separated(form.body, k, self._x):
            if (found := expansion(base, self._x, 1)) is None or found.series.valuation <= 0:
                raise NoProofError(f"the terms of {describe(form.written())} do not have ever higher powers")
            u = self.algebraic(base, form.written())
            factor = self.ring.product(self(function), self.ring.power(u, int(form.ends[0])))
            for constant, sequence in self._sequences(outer.subs(k, k + form.ends[0]), k):
                total += reduce(self.ring.product, [self(constant), factor, self._power_series(sequence, u)])
        return total

    def _power_series(self, sequence: RecurrentSequence, u: Ratio) -> Ratio:
        equation = generating_equation(sequence.operator, sequence.initial)
        *weights, right = (self.roots.at(poly, u) for poly in (*equation.coefficients, equation.right))
        return self._solution(weights, right, self.ring.derivative(u))


def _unknown(part: sp.Expr) -> NoProofError:
    return NoProofError(f"{describe(part)} is not among the functions that are known to be D-finite")


def _inner_roots(root: sp.Expr) -> set[sp.Expr]:
    return set(root.args[0].atoms(AnyRoot, SeriesSolution))


def _radicals(function: sp.Expr) -> list[tuple[sp.Expr, int]]:
    """The bases and degrees of those that hold the unknown, from the innermost."""
    powers = (part for part in sp.postorder_traversal(function) if part.is_Pow and part.has(ROOT_VARIABLE))
    return list(dict.fromkeys((part.base, part.exp.q) for part in powers if part.exp.is_Rational and part.exp.q > 1))


def _parts_free_of_root(part: sp.Expr, root: sp.Expr) -> list[sp.Expr]:
    if not part.has(ROOT_VARIABLE):
        return [part]
    if part.is_Pow and part.exp.is_Rational and part.exp.q <= _FINEST_ROOT and abs(part.exp) <= _LARGEST_SHIFT:
        return _parts_free_of_root(part.base, root)
    if not (part.is_Add or part.is_Mul or part == ROOT_VARIABLE):
        raise not_algebraic(part, root)
    return [each for argument in part.args for each in _parts_free_of_root(argument, root)]


def with_reader(
    x: sp.Symbol, parameters: Sequence[sp.Expr], sequences: Sequences, work: Callable[[FunctionReader], _Result]
) -> _Result:
    """A ring with few variables is faster, and is nearly always enough."""
    for room in _ROOMS:
        try:
            return work(FunctionReader(x, parameters, sequences, room))
        except FullRingError:
            continue
    raise NoProofError(f"the function is made of more than {_ROOMS[-1]} others")
