"""The hypotheses of the gamma formula, as they were checked for an article's summand."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import sympy as sp
from flint import arb, ctx, fmpq

from ...engine.constants.decimals import decimal_of_ball
from ...engine.summation.summands import Term
from ...engine.transform.gamma_formula import GammaProduct
from ...engine.transform.hypotheses import leading_form
from ...engine.transform.peak import Contender, bases_of
from ...notation.documents.blocks import Block, Grid, Inline
from ...notation.shown import Shown
from ...symbolic.expressions.closed_forms import algebraic_value
from ...symbolic.expressions.conversion import rational
from .writing import COMMA, EQUALS, Item, Subject, display, formula, prose, text

_N, _K, _T, _U = sp.symbols("n k t u")
_BITS = 128
_DIGITS = 8


def checked_hypotheses(of: Subject) -> Iterator[Block]:
    check, span = of.transform.hypotheses, of.transform.proof.span
    assert check.product is not None
    yield prose(
        f"The interval is $[{span.low.slope}, {span.high.slope}]$. Since $phi' = ln|Q|$, a peak is at an end, at a "
        "zero of some $a+b*u$, or at a root of $|Q(u)| = 1$. We compared $phi$ at these places in ball arithmetic, "
        "and dropped only those that are strictly lower than another. At the rest we decided the hypotheses exactly.",
        "The hypotheses hold here.",
    )
    for index, term in enumerate(check.terms):
        yield text("The summand has" if len(check.terms) == 1 else f"Product {index + 1} has")
        yield from _product(of, term)
        places = [place for place in check.places if place.source[1] == index]
        yield _comparison(places, check.peaks)
        for peak in places:
            if peak in check.peaks:
                yield _at_peak(peak)
    agreement = "The signs and the functions $g$ of the peaks agree" if len(check.peaks) > 1 else "There is one peak"
    yield prose(f"{agreement}, so (5) holds, with")
    yield display(formula("g(t)"), EQUALS, _in_gammas(check.product))


def _product(of: Subject, term: Term) -> Iterator[Block]:
    x, y = map(rational, bases_of(term))
    factor = of.variables.factored(term.rational).xreplace({of.n: _N, of.k: _K})
    ratio = x * sp.Mul(*((each.a + each.b * _U) ** (power * each.b) for each, power in term.factorials))
    sigma = sum(each.a * power for each, power in term.factorials)
    values: dict[str, Item] = {"P": factor, "x": x, "y": y, "sigma": sigma, "Q(u)": ratio}
    yield display(*[part for name, value in values.items() for part in (COMMA, formula(name), EQUALS, value)][1:])
    rows = ((each.a, each.b, each.c, power) for each, power in term.factorials)
    yield Grid(("a", "b", "d", "e"), tuple(tuple(Shown(fmpq(number)) for number in row) for row in rows))


def _decimal(ball: arb) -> Shown:
    value = None if ball.is_zero() else decimal_of_ball(ball.mid(), _DIGITS)
    return Shown(fmpq(0) if value is None else value)


def _comparison(places: Sequence[Contender], peaks: Sequence[Contender]) -> Grid:
    rows: list[tuple[Inline, ...]] = []
    with ctx.workprec(_BITS):
        for place in sorted(places, key=lambda each: each.alpha.ball(_BITS).mid()):
            exact = place.alpha.as_rational()
            where = _decimal(place.alpha.ball(_BITS)) if exact is None else Shown(exact)
            size = _decimal((place.height(_BITS) + place.steepness).exp())
            rows.append((where, size, "peak" if place in peaks else "lower"))
    return Grid(("u", "exp(phi(u))", "place"), tuple(rows))


def _at_peak(peak: Contender) -> Block:
    alpha, factor = sp.Symbol("alpha"), peak.term.rational
    above, below = (
        sp.Add(*(rational(c) * alpha**i for i, c in enumerate(leading_form(poly).coeffs())))
        for poly in (factor.num, factor.den)
    )
    return text(
        "At @ = @, each @ is as (2) asks, and @. The forms in (4) are @ and @, and neither is 0.",
        alpha,
        algebraic_value(peak.alpha),
        formula("a+b*alpha"),
        formula("Q(alpha) = 1"),
        above,
        below,
    )


def _in_gammas(product: GammaProduct) -> sp.Expr:
    def gamma(origin: fmpq, b: int) -> sp.Expr:
        return sp.S.One if origin == 1 and not b else sp.gamma(rational(origin) + b * _T, evaluate=False)

    factors = ((gamma(origin, 0) / gamma(origin, b)) ** power for origin, b, power in product.factors)
    return rational(product.x) ** -_T * sp.Mul(*factors)
