"""Read sums that hold further sums, harmonic numbers, hypergeom or floors."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import cache
from itertools import product

import sympy as sp

from ...engine.algebra.rational_functions import Scalar, scalar_of
from ...engine.algebra.rings import N, Ring
from ...engine.evidence import NoProofError
from ...engine.sequences.recurrences import RecurrentSequence
from ...engine.summation.denominators import MAX_CONSTANT, MAX_SLOPE
from ...engine.summation.nested.affine import Affine, index_name
from ...engine.summation.nested.formulas import FactorialCall, InnerSum, NestedTerm, zero_forms
from ...engine.summation.nested.sequence_terms import InnerSequence, SequenceTerm
from ...errors import ZudilinError
from ..expressions.atoms import Hypergeom, Rising
from ..expressions.conversion import from_sympy, rational
from ..expressions.inert import BoundForm
from ..expressions.printing import describe
from ..expressions.variables import Variables, generators
from .factors import FACTORIAL_CALLS, as_factorials, kind_of, not_hypergeometric
from .summands import as_line, numbers_too_large

SUMS = (sp.Sum, sp.harmonic, Hypergeom)
_ROUNDINGS = (sp.floor, sp.ceiling)
_MAX_PRODUCTS = 512
_MAX_DEPTH = 8

Terms = dict[sp.Expr, list[NestedTerm]]
"""The sum of constant * term."""
OwnRecurrence = Callable[[sp.Expr, sp.Symbol], RecurrentSequence | None]
"""A proved one, for a sum as a sequence in that index."""


def series_term(call: Hypergeom, k: sp.Symbol) -> sp.Expr:
    factors = [*(Rising(a, k) for a in call.upper), *(1 / Rising(b, k) for b in call.lower)]
    return sp.Mul(*factors, call.z**k / sp.factorial(k))


def _depth(expression: sp.Expr) -> int:
    own = len(expression.limits) if isinstance(expression, sp.Sum) else int(isinstance(expression, SUMS))
    return own + max(map(_depth, expression.args), default=0)


def _products(expression: sp.Expr, is_plain: Callable[[sp.Expr], bool]) -> list[list[sp.Expr]]:
    if is_plain(expression):
        return [[expression]]
    if expression.is_Add:
        return [each for term in expression.args for each in _products(term, is_plain)]
    factors: Sequence[sp.Expr] = expression.args if expression.is_Mul else ()
    if expression.is_Pow and expression.exp.is_Integer and 1 < expression.exp <= MAX_SLOPE:
        factors = [expression.base] * int(expression.exp) if expression.base.is_Add or expression.has(*SUMS) else ()
    found: list[list[sp.Expr]] = [[] if factors else [expression]]
    for choices in (_products(factor, is_plain) for factor in factors):
        merged: dict[sp.Expr, int] = {}
        for left, right in product(found, choices):
            whole = sp.Mul(*left, *right)
            merged[whole] = merged.get(whole, 0) + 1
        found = [[sp.Integer(times), *sp.Mul.make_args(whole)] for whole, times in merged.items()]
        if len(found) > _MAX_PRODUCTS:
            raise ZudilinError(f"{describe(expression)} multiplies out to more than {_MAX_PRODUCTS} terms")
    return found


class NestedReader:
    """The expression's free names are n and the parameters. `role` is what errors call it."""

    def __init__(
        self,
        expression: sp.Expr,
        n: sp.Symbol,
        parameters: Sequence[sp.Symbol],
        role: str | None = None,
        own_recurrence: OwnRecurrence = lambda call, index: None,
    ) -> None:
        if (depth := _depth(expression)) > _MAX_DEPTH:
            raise NoProofError(f"the sums are nested more than {_MAX_DEPTH} deep")
        self._indices = [sp.Dummy() for _ in range(depth)]
        self._role = role or ("the summand" if depth else "the sequence")
        ends = (limit[2] for each in expression.atoms(sp.Sum) for limit in each.limits)
        most = len(expression.atoms(*_ROUNDINGS)) + sum(any(x.q > 1 for x in end.atoms(sp.Rational)) for end in ends)
        self._floors = [[sp.Dummy() for _ in range(most)] for _ in range(depth + 1)]
        roles = [(index_name(i), index) for i, index in reversed(list(enumerate(self._indices, 1)))]
        roles += [(f"f{level}_{i}", x) for level, each in enumerate(self._floors) for i, x in enumerate(each)]
        self._variables = Variables((*roles, (N, n)), tuple(parameters))
        self._names = {symbol: name for name, symbol in self._variables.symbols.items()}
        self._moving = {symbol for _, symbol in self._variables.roles}
        self._written: dict[sp.Expr, sp.Expr] = {}
        self._own_recurrence, self._as_sequence = own_recurrence, cache(self._sequence_term)

    @property
    def ring(self) -> Ring:
        return self._variables.ring

    def _as_written(self, part: sp.Expr) -> sp.Expr:
        while part.has(*self._written):
            part = part.xreplace(self._written)
        return part

    def _text(self, part: sp.Expr) -> str:
        return describe(from_sympy(self._as_written(part)))

    def _refusal(self, factor: sp.Expr, reason: str) -> NoProofError:
        return not_hypergeometric(self._as_written(factor), reason, self._role)

    def _is_rational(self, part: sp.Expr) -> bool:
        return all(each in self._names for each in generators(part))

    def terms(self, expression: sp.Expr, level: int = 0) -> Terms:
        found: Terms = {}
        for factors in _products(expression, self._is_rational):
            for constant, term in self._product(factors, level):
                found.setdefault(constant, []).append(term)
        return found

    def _product(self, factors: Sequence[sp.Expr], level: int) -> Iterator[tuple[sp.Expr, NestedTerm]]:
        draft = _Draft(level)
        for factor in factors:
            base, exponent = factor.as_base_exp()
            if isinstance(base, SUMS) and not base.free_symbols.isdisjoint(self._moving):
                if not (exponent.is_Integer and exponent > 0):
                    raise self._refusal(factor, "a sum needs a positive integer exponent")
                draft.sums += [self._sum(base, draft)] * int(exponent)
            else:
                self._factor(self._without_floors(factor, draft), draft)
        whole = sp.Mul(*draft.rational)
        ratio, texts = self._variables.ratio(whole), [p for p in whole.atoms(sp.Pow) if p.exp < 0]
        poles = tuple((form, self._source(form, texts)) for form in zero_forms(ratio.den))
        for choice in product(*(each.items() for each in draft.sums)) if ratio else ():
            sums = tuple(each for _, each in choice)
            term = NestedTerm(ratio, tuple(draft.powers), tuple(draft.calls), sums, tuple(draft.floors), poles)
            yield draft.constant * sp.Mul(*(constant for constant, _ in choice)), term

    def _source(self, form: Affine, powers: Sequence[sp.Expr]) -> str:
        line = form.polynomial(self.ring)
        sources = (1 / power.base for power in powers if not self._variables.ratio(power.base).num % line)
        return min(map(self._text, sources), default="a denominator")

    def _without_floors(self, part: sp.Expr, draft: _Draft) -> sp.Expr:
        def named(call: sp.Expr) -> sp.Expr:
            sign = 1 if isinstance(call, sp.floor) else -1
            return (
                call if call.free_symbols.isdisjoint(self._moving) else sign * self._floor(sign * call.args[0], draft)
            )

        return part.replace(lambda each: isinstance(each, _ROUNDINGS), named)

    def _floor(self, argument: sp.Expr, draft: _Draft) -> sp.Expr:
        form = self._form(argument, sp.floor(argument))
        if form.fixed.slopes:
            raise self._refusal(sp.floor(argument), "a parameter is rounded")
        if form not in (forms := [each for _, each in draft.floors]):
            draft.floors.append((self._names[self._floors[draft.level][len(forms)]], form))
        symbol = self._floors[draft.level][[each for _, each in draft.floors].index(form)]
        self._written[symbol] = sp.floor(argument, evaluate=False)
        return symbol

    def _form(self, argument: sp.Expr, source: sp.Expr) -> Affine:
        line = as_line(self._variables.ratio(argument)) if self._is_rational(argument) else None
        if line is None:
            raise self._refusal(source, f"{self._text(argument)} is not linear over Q")
        form = Affine.of(line)
        if abs(form.c) > MAX_CONSTANT or any(max(abs(x.p), x.q) > MAX_SLOPE for _, x in form.slopes):
            raise numbers_too_large(self._text(source), "the indices")
        return form

    def _factor(self, factor: sp.Expr, draft: _Draft) -> None:
        base, exponent = factor.as_base_exp()
        if self._is_rational(factor):
            draft.rational.append(factor)
        elif factor.free_symbols.isdisjoint(self._moving):
            draft.constant *= factor
        elif factor.is_Mul:
            for each in factor.args:
                self._factor(each, draft)
        elif isinstance(base, FACTORIAL_CALLS):
            if not exponent.is_Integer or abs(exponent) > MAX_SLOPE:
                raise self._refusal(factor, f"the exponent must be a specific integer of at most {MAX_SLOPE}")
            self._call(base, int(exponent), self._text(factor), draft)
        elif base.free_symbols.isdisjoint(self._moving):
            self._power(base, exponent, draft)
        else:
            raise self._refusal(factor, "the function is not a binomial, factorial, RF, GAMMA, harmonic or hypergeom")

    def _power(self, base: sp.Expr, exponent: sp.Expr, draft: _Draft) -> None:
        source, form = sp.Pow(base, exponent, evaluate=False), self._form(exponent, base**exponent)
        for name, slope in form.moving.slopes:
            if base == 0 or not self._is_rational(step := base ** rational(slope)):
                raise self._refusal(source, "the ratio of neighbouring terms must be a nonzero fraction or parameter")
            draft.powers.append((scalar_of(self._variables.ratio(step)), Affine.name(name)))
        self._factor(base ** exponent.xreplace(dict.fromkeys(self._moving, sp.Integer(0))), draft)

    def _call(self, call: sp.Expr, power: int, text: str, draft: _Draft) -> None:
        first, second = (self._form(x, call) for x in (*call.args, sp.Integer(0))[:2])
        if (kind := kind_of(call)) != "factorial" and (second.is_integral or not _has_whole_slopes(second)):
            draft.calls.append(FactorialCall(kind, first, second, power, text))
            return
        for argument, sign in as_factorials(call, first, second):
            if not _has_whole_slopes(argument):
                raise self._refusal(call, "the multiples of the indices must be integers")
            origin = (argument.fixed + 1 - int(argument.c.ceil())).polynomial(self.ring)
            draft.constant *= sp.gamma(self._variables.expanded(origin)) ** (sign * power)
            draft.calls.append(FactorialCall("factorial", argument, Affine(), sign * power, text))

    def _sum(self, call: sp.Expr, draft: _Draft) -> dict[sp.Expr, InnerSum]:
        index, spelling = self._indices[draft.level], "i"
        if isinstance(call, Hypergeom):
            body, low = series_term(call, index), Affine()
            ends = [self._form(self._without_floors(-a, draft), call) for a in call.upper]
            highs = tuple(end for end in ends if not end.fixed.slopes)
        elif isinstance(call, sp.harmonic):
            body, low, highs = self._harmonic(call, index, draft)
        else:
            form = BoundForm.of(call)
            if any(end.is_infinite for end in form.ends):
                raise NoProofError("an infinite sum may not hold other sums, or stand in one")
            body, spelling = form.body.xreplace({form.variable: index}), describe(form.variable)
            low, highs = self._lower_limit(form.ends[0], call, draft), (self._upper_limit(form.ends[1], call, draft),)
        self._written[index] = sp.Symbol(spelling)
        parts, name = self.terms(body, draft.level + 1), index_name(draft.level + 1)
        is_hypergeom, is_whole = isinstance(call, Hypergeom), list(parts) == [1]

        def own() -> SequenceTerm | None:
            return self._as_sequence(call) if is_whole else None

        return {key: InnerSum(name, low, highs, (*terms,), is_hypergeom, spelling, own) for key, terms in parts.items()}

    def _sequence_term(self, call: sp.Expr) -> SequenceTerm | None:
        index, *others = call.free_symbols & self._moving
        if others or index not in self._indices or (sequence := self._own_recurrence(call, index)) is None:
            return None
        return SequenceTerm(InnerSequence(sequence), Affine.name(self._names[index]))

    def _harmonic(self, call: sp.Expr, index: sp.Symbol, draft: _Draft) -> tuple[sp.Expr, Affine, tuple[Affine]]:
        weight, high = (*call.args, sp.Integer(1))[1], self._form(self._without_floors(call.args[0], draft), call)
        if not (weight.is_Integer and high.is_integral and _has_whole_slopes(high)):
            raise self._refusal(call, "both arguments must be integers")
        # As high!/high! has, it has a pole at negative integers.
        draft.calls += [FactorialCall("factorial", high, Affine(), power, self._text(call)) for power in (1, -1)]
        return index**-weight, Affine.constant(1), (high,)

    def _lower_limit(self, end: sp.Expr, source: sp.Expr, draft: _Draft) -> Affine:
        form = self._form(self._without_floors(end, draft), source)
        if not (form.is_integral and _has_whole_slopes(form)):
            raise ZudilinError(f"the lower limit {self._text(end)} is not always an integer: use floor or ceil")
        return form

    def _upper_limit(self, end: sp.Expr, source: sp.Expr, draft: _Draft) -> Affine:
        form = self._form(end := self._without_floors(end, draft), source)
        return form if form.is_integral and _has_whole_slopes(form) else self._form(self._floor(end, draft), source)


def _has_whole_slopes(form: Affine) -> bool:
    return all(slope.q == 1 for _, slope in form.moving.slopes)


class _Draft:
    """The parts of one product."""

    def __init__(self, level: int) -> None:
        self.level, self.constant = level, sp.Integer(1)
        self.rational: list[sp.Expr] = []
        self.powers: list[tuple[Scalar, Affine]] = []
        self.calls: list[FactorialCall] = []
        self.floors: list[tuple[str, Affine]] = []
        self.sums: list[dict[sp.Expr, InnerSum]] = []
