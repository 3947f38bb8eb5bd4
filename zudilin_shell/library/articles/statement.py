"""The sections that say what is true."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial
from typing import Any

import sympy as sp
from flint import fmpq

from ...engine.constants.decimals import decimal_of_ball, to_decimal
from ...engine.evidence import Evidence
from ...engine.limits.naming import CHECKED_DIGITS
from ...engine.limits.ratio_limits import DELTA_INDEX
from ...engine.transform.slow_definition import peak_index, slow_value
from ...notation.documents.blocks import NEW_LINE, Block, Grid, Heading, Inline, Math
from ...notation.shown import Shown
from ...symbolic.expressions.atoms import Rising
from ..limits.records import suggested_measure
from ..limits.transforms import harmonic_coefficient, log_derivative, t_transform
from .writing import COMMA, EQUALS, Subject, call, display, mark, relation, text

_SLOW_POINTS = (5000, 10000)
_SLOW_DIGITS = 7
_LARGEST_EXPANDED = 4
_SPEEDS = {
    "exponential": "exponentially",
    "subexponential": "faster than any power of the index, but not exponentially",
    "slow": "only like a power of the index or of its logarithm",
}


def definitions(of: Subject) -> Iterator[Block]:
    n, k, t = of.n, of.k, of.t
    F, T = call("F", n, k), call("T", n, k, t)
    yield Heading("The sum and its transform")
    yield text("We start from the summand")
    yield display(F, EQUALS, of.summand)
    yield text("With the rising factorial @, its Zudilin-Straub transform is", Rising(*sp.symbols("z m")))
    yield display(T, EQUALS, t_transform(of.summand, n=n, k=k, t=t))
    yield text("Write @for the coefficient of @. Our two sequences are", of.extraction(of.r), t**of.r)
    b_sum, a_sum = (sp.Sum(term, (k, of.low, of.high)) for term in (F, T))
    yield display(call("B", n), EQUALS, b_sum, NEW_LINE, call("A", n), EQUALS, of.extraction(of.r), a_sum)


def slow_definition(of: Subject) -> Iterator[Block]:
    n, k, peak = of.n, of.k, of.transform.peak
    yield Heading("The peak and the slow definition")
    if peak.alpha is None:
        yield text("There is no slow definition, because @.", peak.remark)
        return
    alpha, c = sp.Symbol("alpha"), call("c", n, k)
    yield text("The summand is largest near @ @, where", relation(k, "=", alpha * n), of.record.label("alpha"))
    size: list[Any] = (
        [Math(" ~ ", r"\approx"), to_decimal(peak.alpha.ball, 10, 0)] if peak.alpha.as_rational() is None else []
    )
    yield display(alpha, EQUALS, of.record.entry("alpha"), *size)
    claim = (
        f"It is the limit of A/B {mark(Evidence.PROVED)}, as the section on the closed form shows."
        if of.transform.hypotheses.proves_slow_limit(peak.alpha)
        else "We expect it to be the limit of A/B when the weight of the sum gathers at one inner peak."
    )
    yield text(
        "Where the summand is not 0, let @ be @@. The slow definition of the constant is the limit of @. @@",
        c,
        of.extraction(of.r),
        call("T", n, k, of.t) / call("F", n, k),
        call("c", n, sp.floor(alpha * n)),
        claim,
        f" Note that {peak.remark}." if peak.remark else "",
    )
    if len(of.transform.proof.summand) == 1:  # A sum of several products has no one such formula.
        yield from _in_harmonic_sums(of)


def _in_harmonic_sums(of: Subject) -> Iterator[Block]:
    m, j = sp.symbols("m j")
    c, harmonic = call("c", of.n, of.k), partial(call, "H")
    definition = relation(call("H", m, j), "=", sp.Sum(1 / of.i**j, (of.i, 1, m)))
    yield text("In the harmonic sums @ we have @", definition, Evidence.PROVED)
    if of.r <= _LARGEST_EXPANDED:
        yield display(c, EQUALS, harmonic_coefficient(of.summand, of.r, harmonic=harmonic, n=of.n, k=of.k))
        return
    yield display(c, EQUALS, of.extraction(of.r), sp.exp(sp.Sum(call("L", j) * of.t**j / j, (j, 1, of.r))))
    yield text("where")
    parts = log_derivative(of.summand, of.n, of.k, of.r, harmonic)
    lines = [(NEW_LINE, call("L", i), EQUALS, part) for i, part in enumerate(parts, 1)]
    yield display(*[part for line in lines for part in line][1:])


def _initial_values(of: Subject, name: str, count: int) -> Iterator[Block]:
    sequence = getattr(of.limit, name)
    values = enumerate(sequence.terms(sequence.start, sequence.start + count - 1), sequence.start)
    equations = [part for n, value in values for part in (COMMA, relation(call(name, n), "=", value))]
    if equations:
        yield text("The initial values are")
        yield display(*equations[1:])


def theorem(of: Subject) -> Iterator[Block]:
    B, C, n = of.limit.B, of.limit.C, of.n
    yield Heading("The recurrences")
    yield text("For @,", relation(n, ">=", B.valid_from), lead=f"Theorem {mark(Evidence.PROVED)}.")
    yield display(*of.applied("B", B.operator.coefficients), EQUALS, 0)
    yield from _initial_values(of, "B", len(B.initial))
    yield text("For @, the same operator gives", relation(n, ">=", B.start))
    yield display(*of.applied("A", B.operator.coefficients), EQUALS, call("C", n))
    yield from _initial_values(of, "A", len(B.initial))
    since = relation(n, ">=", C.valid_from)
    if of.limit.miracle:
        zero = relation(call("C", n), "=", 0)
        yield text("Here @ for @: the miracle holds, and A solves the recurrence of B.", zero, since)
    else:
        yield text("The miracle fails: C is not 0. For @,", since)
        yield display(*of.applied("C", C.operator.coefficients), EQUALS, 0)
    yield from _initial_values(of, "C", len(C.initial))


def result(of: Subject) -> Iterator[Block]:
    record, limit, verdict = of.record, of.limit, of.limit.conclusion
    yield Heading("The limit")
    if verdict.kind == "none":
        yield text("A/B has no limit @: @.", verdict.evidence, verdict.reason)
    if verdict.kind == "undecided":
        yield text("Whether A/B has a limit is undecided: @.", verdict.reason)
    if not limit.converges:
        return
    yield text("A/B converges, and the error falls @ @.", _SPEEDS[verdict.kind], verdict.evidence)
    is_confirmed = limit.recurrences_confirm(max(of.digits, CHECKED_DIGITS))
    if (value := record.entry("value", of.digits)) is not None:
        way = "From the terms near the peak" if limit.theorem and not is_confirmed else "From the recurrences alone"
        yield text("@, its limit rounds to @", way, limit.value_evidence)
        yield display(value)
    if (named := record.named(of.digits)) is None:
        yield text("No closed form was found.")
    else:
        digits = named.digits or CHECKED_DIGITS * (is_confirmed and limit.exact_value is None)
        agreement = f", which agrees with it to {digits} digits," if digits else ""
        yield text("The closed form@ is @", agreement, named.evidence)
        yield display(record.entry("closed_form"))
    if limit.rate is not None and limit.rate.roots:
        yield text("In the long run each step divides the error by @ @.", record.entry("rate", 10), limit.rate.evidence)
    if (delta := record.entry("delta", 6)) is not None:
        meaning = suggested_measure(delta) or "is not positive, so it says nothing about irrationality"
        where = relation(of.n, "=", DELTA_INDEX)
        yield text("At @, delta is @ @. That @.", where, delta, Evidence.NUMERICAL, meaning)
    yield from _contrast(of)


def _contrast(of: Subject) -> Iterator[Block]:
    alpha, proof = of.transform.peak.alpha, of.transform.proof
    if alpha is None:
        return
    rows: list[tuple[Inline, ...]] = []
    for n in _SLOW_POINTS:
        ball = slow_value(proof.summand, proof.span, of.r, alpha, n, 256)
        if ball is not None and (value := decimal_of_ball(ball, _SLOW_DIGITS)):
            rows.append((Shown(fmpq(n)), Shown(fmpq(peak_index(proof.span, alpha, n))), Shown(value)))
    if rows:
        yield text("For contrast, the slow definition gives @", Evidence.NUMERICAL)
        yield Grid((str(of.n), str(of.k), f"c({of.n},{of.k})"), tuple(rows))
