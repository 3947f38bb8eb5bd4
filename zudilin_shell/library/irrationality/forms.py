"""From a formula in n to the theorem that takes it."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple

import sympy as sp
from flint import fmpq

from ...engine.algebra.polynomials import lcm
from ...engine.constants.periods import Key
from ...engine.evidence import NoProofError
from ...engine.irrationality.integrals.pieces import FactoredIntegrand, IntegralPiece, Leg
from ...engine.irrationality.integrals.theorem import IntegralTheorem
from ...engine.irrationality.prefactors import Prefactor
from ...engine.irrationality.series.theorem import SeriesTheorem
from ...engine.irrationality.theorems import FormsTheorem
from ...engine.summation.rational.tails import RationalTail
from ...engine.summation.summands import merge_similar
from ...symbolic.expressions.conversion import rational
from ...symbolic.expressions.inert import BoundForm, has_forms, is_form
from ...symbolic.expressions.printing import describe
from ...symbolic.reading.factors import AbsentIndex
from ...symbolic.reading.integrands import flattened, read_path
from ...symbolic.reading.rational_series import one_term, read_tails, vertical_line
from ...symbolic.reading.steep_integrals import SteepReader, as_single_form, bases_of
from ...symbolic.values.periods import key_value
from ..limits.linear_forms import tidy_logarithms


@dataclass(frozen=True)
class ProvedForms:
    """The formula is B(n) c - A(n) times a constant and a rational function of n, with the theorem's A and B.

    `single` is the formula with a series or a Barnes integral for each multiple integral.
    """

    formula: sp.Expr
    single: sp.Expr
    n: sp.Symbol
    theorem: FormsTheorem
    constant: sp.Expr


class SeriesForms(NamedTuple):
    """The sum, over the orders j of the derivatives, of the weight times the tail's sum."""

    tail: RationalTail
    weights: dict[int, sp.Expr]
    is_barnes: bool

    def theorem(self) -> SeriesTheorem:
        return SeriesTheorem(self.tail, list(self.weights), is_barnes=self.is_barnes)


class IntegralForms(NamedTuple):
    pieces: list[IntegralPiece]
    prefactor: Prefactor

    def theorem(self) -> IntegralTheorem:
        return IntegralTheorem(self.pieces, self.prefactor)


def read_forms(formula: sp.Expr, n: sp.Symbol) -> tuple[sp.Expr, SeriesForms | IntegralForms]:
    """The formula without multiple integrals, and what a theorem takes of it."""
    if stray := sorted(formula.free_symbols - {n}, key=str):
        raise NoProofError(f"it holds {describe(stray[0])}")
    single = sp.Add(*(factor * _single(form, n) for factor, form in _terms(formula, n)))
    terms = list(_terms(single, n))
    are_integrals = {form.name == "Int" and vertical_line(form) is None for _, form in terms}
    if len(are_integrals) != 1:
        raise NoProofError("it must be a sum of integrals, or a sum of series")
    return single, _of_integrals(terms, n) if True in are_integrals else _of_series(terms, n)


def proved_forms(formula: sp.Expr, n: sp.Symbol) -> ProvedForms:
    """With every link checked, or else NoProofError."""
    single, forms = read_forms(formula, n)
    theorem: FormsTheorem
    if isinstance(forms, IntegralForms):
        theorem = of_integrals = forms.theorem()
        constant = tidy_logarithms(_value(of_integrals.constant))
    else:
        theorem = of_series = forms.theorem()
        period, weights = of_series.constant, list(forms.weights.values())
        constant = weights[0] / weights[1] if period is None else _value(period.real_parts())
    _ = theorem.estimate
    return ProvedForms(formula, single, n, theorem, constant)


def _terms(formula: sp.Expr, n: sp.Symbol) -> Iterator[tuple[sp.Expr, BoundForm]]:
    """Each sum or integral that holds n, with the factor in front of it."""
    for term in sp.Add.make_args(formula):
        moving = [part for part in sp.Mul.make_args(term) if has_forms(part) and n in part.free_symbols]
        if len(moving) != 1 or not (moving[0].is_Add or is_form(moving[0])):
            raise NoProofError(f"{describe(term)} is no hypergeometric factor times one integral or series")
        inner = _terms(moving[0], n) if moving[0].is_Add else [(sp.S.One, BoundForm.of(moving[0]))]
        yield from ((term / moving[0] * factor, form) for factor, form in inner)


def _single(form: BoundForm, n: sp.Symbol) -> sp.Expr:
    if form.name != "Int":
        return form.written()
    integrand, limits = flattened(form.apart_from({n}))
    return as_single_form(integrand, limits, n) if limits[1:] else form.written()


def _ratio(constant: sp.Expr, first: sp.Expr) -> fmpq:
    if not (ratio := constant / first).is_Rational:
        raise NoProofError(f"its terms have different factors in front: {describe(first)} and {describe(constant)}")
    return fmpq(ratio.p, ratio.q)


def _of_series(terms: list[tuple[sp.Expr, BoundForm]], n: sp.Symbol) -> SeriesForms:
    first, *rest = reads = [read for factor, form in terms for read in read_tails(form, n, factor)]
    parts = []
    for read in reads:
        shares = {(j, _ratio(x, y)) for (j, x), (_, y) in zip(read.weights, first.weights, strict=False)}
        is_alike = [j for j, _ in read.weights] == [j for j, _ in first.weights] and read.tail.start == first.tail.start
        if not is_alike or read.is_barnes != first.is_barnes or len({share for _, share in shares}) > 1:
            raise NoProofError("its series differ in their ranges or their derivatives")
        parts.append(replace(read.tail.term, rational=read.tail.term.rational * shares.pop()[1]))
    if len(merged := merge_similar(parts)) != 1:
        raise NoProofError("its series do not add up to one")
    return SeriesForms(replace(first.tail, term=merged[0]), dict(first.weights), first.is_barnes)


def _of_integrals(terms: list[tuple[sp.Expr, BoundForm]], n: sp.Symbol) -> IntegralForms:
    found = []
    for factor, form in terms:
        form = form.apart_from({n})
        (path, sign), reader = read_path(*form.ends), SteepReader(n, [form.variable])
        for read in reader.rational_terms(form.body * factor):
            constant, front, _ = one_term(read.outer, n, AbsentIndex("the factor in front"), None)
            found.append((constant * sign, front, read, path))
    if not found:
        raise NoProofError("the integrand is 0")
    fronts = [replace(front, y=front.y**0) for _, front, _, _ in found]
    if any(front.factorials != fronts[0].factorials for front in fronts):
        raise NoProofError("its terms have different factorials in front")
    products = []
    for _, front, read, _ in found:
        ring = read.integrand.ring
        bases = [*bases_of(read), (front.y.in_ring(ring), 1)]
        products.append(FactoredIntegrand.of(read.integrand.rational * front.rational.in_ring(ring), bases))
    common, pieces = lcm(below for _, below in products), list[IntegralPiece]()
    for (constant, _, _, path), (product, below) in zip(found, products, strict=True):
        product = replace(product, polynomial=product.polynomial * (common / below))
        legs = tuple(Leg.along(path, _ratio(constant, found[0][0])))
        earlier = [leg for piece in pieces if piece.integrand == product for leg in piece.legs]
        pieces = [*(piece for piece in pieces if piece.integrand != product), IntegralPiece(product, (*earlier, *legs))]
    return IntegralForms(pieces, Prefactor.of(fronts[0]))


def _value(weights: dict[Key, fmpq]) -> sp.Expr:
    return sp.Add(*(rational(weight) * key_value(key, sp.Integer) for key, weight in weights.items()))
