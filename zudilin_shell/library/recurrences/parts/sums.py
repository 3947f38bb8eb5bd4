"""The sequences of finite and infinite sums."""

from __future__ import annotations

from collections.abc import Iterator

import sympy as sp

from ....engine.algebra.rings import K, N
from ....engine.evidence import NoProofError
from ....engine.sequences.closure import in_other_ring
from ....engine.sequences.least_operators import least_recurrence
from ....engine.sequences.recurrences import RecurrentSequence
from ....engine.summation.denominators import MAX_SLOPE
from ....engine.summation.infinite_sums import far_edge, infinite_sum
from ....engine.summation.negative_binomials import first_disagreement
from ....engine.summation.nested.nested_recurrences import nested_sequence
from ....engine.summation.pieces import poles_spelled
from ....engine.summation.ranges import Span
from ....engine.summation.reduction import FAR_POLE
from ....engine.summation.sum_recurrences import sum_sequence
from ....engine.summation.summands import Summand
from ....engine.summation.tail_bounds import infinite_sum_bound
from ....errors import ZudilinError
from ....notes import note, notes_to
from ....steps import step
from ....symbolic.expressions.atoms import Hypergeom
from ....symbolic.expressions.inert import BoundForm, InertSum
from ....symbolic.expressions.printing import describe
from ....symbolic.expressions.variables import Variables
from ....symbolic.reading.factors import linear_parts
from ....symbolic.reading.nested_sums import NestedReader, series_term
from ....symbolic.reading.rational_series import read_tails
from ....symbolic.reading.summands import half_lines, read_edge, read_span, summands_by_constant
from ....symbolic.values.periods import key_value
from .combinations import Combination
from .integrals import with_constants
from .settings import Setting


@step("Telescoping the nested sums")
def nested(setting: Setting, expression: sp.Expr) -> Combination:
    """Where the recurrences of inner sums lead to no proof, residue classes still may."""
    used: list[RecurrentSequence | None] = []

    def own_recurrence(call: sp.Expr, index: sp.Symbol) -> RecurrentSequence | None:
        used.append(_own_recurrence(setting.parameters, call, index))
        return used[-1]

    try:
        return _nested(
            setting, expression, NestedReader(expression, setting.n, setting.parameters, None, own_recurrence)
        )
    except NoProofError:
        if not any(used):
            raise
    return _nested(setting, expression, NestedReader(expression, setting.n, setting.parameters))


def _nested(setting: Setting, expression: sp.Expr, reader: NestedReader) -> Combination:
    parts = reader.terms(expression).items()
    index = describe(setting.n)
    return Combination.of((key, nested_sequence(terms, reader.ring, setting.start, index)) for key, terms in parts)


def _own_recurrence(parameters: tuple[sp.Symbol, ...], call: sp.Expr, index: sp.Symbol) -> RecurrentSequence | None:
    """An inner sum may have a pole at 0, where the outer range does not reach."""
    for start in (0, 1):
        setting = Setting(index, start, parameters)
        try:
            with notes_to(lambda text: None):
                found = sums(setting, BoundForm.of(call)) if isinstance(call, sp.Sum) else nested(setting, call)
        except NoProofError:
            break
        except ZudilinError:
            continue
        return least_recurrence(found.parts[0][1]) if [key for key, _ in found.parts] == [1] else None
    return None


def hypergeom(setting: Setting, call: Hypergeom) -> Combination:
    """One that no upper parameter can end for large n is an infinite sum."""
    k, end = sp.Dummy("k"), _plain_end(setting, call) if call.may_end_for_large(setting.n) else sp.oo
    if end is None:
        return nested(setting, call)
    return sums(setting, BoundForm.of(InertSum(series_term(call, k), (k, 0, end))))


def _plain_end(setting: Setting, call: Hypergeom) -> sp.Expr | None:
    """A k past which its terms are 0 at every n, if no term has a pole.

    It is sought only for a parameter such as n + 300, which a nested sum would write with 300 factors.
    """
    n, parameters = setting.n, (*call.upper, *call.lower)
    lines = {each: linear_parts(each, n, sp.Dummy()) for each in parameters}
    known = {
        each: (line[0], line[2]) for each, line in lines.items() if line and line[0].is_Integer and line[2].is_Rational
    }
    if len(known) < len(lines) or call.z.has(n) or all(abs(c) <= FAR_POLE for _, c in known.values()):
        return None
    if not all(a >= 0 and a * setting.start + c > 0 for a, c in map(known.__getitem__, call.lower)):
        return None
    ends = ((-each, *known[each]) for each in call.upper)
    return next((end for end, a, c in ends if a < 0 and c.is_Integer and a * setting.start + c <= 0), None)


@step("Telescoping the sum")
def sums(setting: Setting, form: BoundForm) -> Combination:
    form = form.apart_from({setting.n, *setting.parameters})
    with poles_spelled(describe(setting.n), describe(form.variable)):
        return _sums(setting, form)


def _sums(setting: Setting, form: BoundForm) -> Combination:
    if any(end.is_infinite for end in form.ends):
        halves = half_lines(form.body, form.variable, *form.ends)
        return Combination.total(part for half in halves for part in _infinite(setting, form.variable, *half))
    ring = Variables(((K, form.variable), (N, setting.n)), setting.parameters).ring
    span, found = read_span(form.ends[0], form.ends[1], setting.n), []
    try:
        parts = summands_by_constant(form.body, setting.n, form.variable, setting.parameters)
    except NoProofError:
        return nested(setting, form.written())
    for constant, summand in parts.items():
        found.append((constant, sum_sequence(summand, span, ring, setting.start)))
        _note_negative_binomials(setting, form.variable, summand, span)
    return Combination.of(found)


@step("Telescoping the series")
def rational_tails(setting: Setting, form: BoundForm) -> Combination:
    """A series of derivatives, or a Barnes integral."""
    found = []
    for read in read_tails(form, setting.n, sp.S.One):
        if read.since > setting.start or setting.start < 0:
            raise NoProofError(f"a factorial may have a negative argument before {describe(setting.n)} = {read.since}")
        if any(abs(line.a) > MAX_SLOPE for line, _ in read.tail.term.factorials):
            raise ZudilinError(f"the multiples of {describe(setting.n)} are too large: the limit is {MAX_SLOPE}")
        for j, weight in read.weights:
            shares = read.tail.sequence(j, setting.start).items()
            found += [(weight * key_value(key, sp.Integer), in_other_ring(u, setting.ring)) for key, u in shares]
    return Combination.of(found)


def _note_negative_binomials(setting: Setting, k: sp.Symbol, summand: Summand, span: Span) -> None:
    if point := first_disagreement(summand, span, setting.start):
        note(point.words(f"{setting.n} = {point.n}, {k} = {point.k}"))


def _infinite(setting: Setting, k: sp.Symbol, body: sp.Expr, low: sp.Expr) -> Iterator[Combination]:
    outer, body = body.as_independent(k, as_Add=False) if body.free_symbols - {k, setting.n} else (sp.Integer(1), body)
    if stray := sorted(body.free_symbols - {k, setting.n}, key=str):
        raise NoProofError(f"whether the sum converges may depend on {stray[0]}: give it a value first")
    edge, ring = read_edge(low, setting.n), Variables(((K, k), (N, setting.n))).ring
    parts = summands_by_constant(body, setting.n, k)
    if len(parts) > 1 and (terms := sp.Add.make_args(sp.expand_mul(body, deep=False)))[1:]:
        yield from (part for term in terms for part in _infinite(setting, k, term * outer, low))
        return
    for constant, summand in parts.items():
        if len(parts) > 1:
            raise NoProofError("the terms of the summand hold different constants: write it as several sums")
        components, far = infinite_sum(summand, edge, ring, setting.start), far_edge(summand, edge, setting.start)
        _note_negative_binomials(setting, k, summand, Span(edge, far))
        inert = InertSum(body / constant, (k, low, sp.oo))
        own = with_constants(setting, components, inert, infinite_sum_bound(summand, edge, far))
        yield own if outer * constant == 1 else own * setting.hypergeometric(outer * constant)
