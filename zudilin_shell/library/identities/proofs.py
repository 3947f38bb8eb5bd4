"""Prove."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field

import sympy as sp
from flint import fmpq

from ...engine.algebra.polynomials import names_in
from ...engine.algebra.rational_functions import Ratio, Scalar
from ...engine.algebra.rings import N
from ...engine.evidence import Evidence, NoProofError
from ...engine.sequences.closure import unrolled
from ...engine.sequences.equality import deciding_terms, with_sound_start
from ...errors import ErrorAtIndex, SizeError, ZudilinError, explain
from ...names import shortened
from ...notes import note, notes_to
from ...symbolic.checks.direct_values import Budget, DirectValues
from ...symbolic.checks.typed_terms import MisreadError
from ...symbolic.expressions.conversion import from_sympy, to_sympy
from ...symbolic.expressions.inert import as_inert
from ...symbolic.expressions.printing import describe, quantity_text
from ...symbolic.expressions.variables import Variables
from ...symbolic.quadrature.integrals import UnsettledError
from .. import inputs
from ..inputs import Formula, Name
from ..limits.stated import as_recurrence
from ..recurrences.formulas import sequence_recurrence
from ..recurrences.parameters import GenericValues, generic_values_note
from ..recurrences.parts.guesses import GuessedOperator
from ..recurrences.records import Recurrence
from ..results import Result
from .differences import ZeroTest

_Side = sp.Expr | Recurrence

_QUICK_TERMS = 4
_DIRECT_TERMS, _DIRECT_STEPS = 200, 600_000
_MOST_TERMS = 20_000
_MOST_UNDECIDED = 12
_SHIFT = sp.Symbol("the shift")


def prove(
    lhs: Formula | Recurrence, rhs: Formula | Recurrence, *, start: int | None = None, n: Name = "n"
) -> bool | None:
    """Prove: True if the sides are proved equal for every n from start, False if they differ, and otherwise None.

    The start is 0, unless a side is a record, which has its own.
    """
    (n,) = inputs.symbols(n=n)
    sides = [_side(lhs, n, "the left side"), _side(rhs, n, "the right side")]
    starts = [as_recurrence(side).start for side in (lhs, rhs) if isinstance(side, Result)]
    first = max(starts, default=0) if start is None else inputs.integer(start, "start", -1000, 1000)
    if first < max(starts, default=first):
        raise ZudilinError(f"the record starts at {describe(n)} = {max(starts)}, so it has no term at {first}")
    try:
        return _by_recurrences([_proved(side, n, first) for side in sides], n, first)
    except NoProofError as reason:
        return _without_recurrences(sides, n, first, str(reason))


def _side(side: object, n: sp.Symbol, role: str) -> _Side:
    """A formula or a record. A conjectured record stands for the formula that it was guessed from."""
    if not isinstance(side, Result):
        return as_inert(inputs.exact_expression(side, role))
    record = as_recurrence(side)
    if any(n in each.free_symbols for each in record.variables.parameters):
        raise ZudilinError(f"{role} is a record in {describe(record.variables.n)} with the parameter {describe(n)}")
    if record.status is Evidence.CONJECTURED and record.expression is not None and record.variables.n == n:
        return record.expression
    if record.status is Evidence.STATED:
        note(f"{role} is the sequence that its stated operator and initial values define: Verify checks its origin")
    return record


def _proved(side: _Side, n: sp.Symbol, start: int) -> Recurrence:
    notes: list[str] = []
    if not isinstance(side, Recurrence):
        try:
            with notes_to(notes.append):
                side = sequence_recurrence(side, start=start, n=n, shift=_SHIFT)
        except (ErrorAtIndex, MisreadError):
            raise
        except ZudilinError as error:
            raise NoProofError(str(error)) from None
    if side.status is Evidence.CONJECTURED:
        reasons = (text.reason for text in notes if isinstance(text, GuessedOperator))
        raise NoProofError(next(reasons, "the operator of one side is only conjectured"))
    for text in notes:
        if not isinstance(text, GenericValues):
            note(text, once=True)
    return side


@dataclass
class _Comparison:
    """Of the two sides at one n after another."""

    n: sp.Symbol
    is_zero: ZeroTest = field(default_factory=ZeroTest)
    undecided: list[tuple[int, sp.Expr]] = field(default_factory=list)
    needed_relations: bool = False
    last: int | None = None

    def refutes(self, indices: Iterable[int], values: Callable[[int], tuple[sp.Expr, sp.Expr] | None]) -> bool:
        """`values` gives None where the sides are written alike."""
        for i in indices:
            if len(self.undecided) == _MOST_UNDECIDED:
                break
            if (pair := values(i)) is not None:
                self.needed_relations, verdict = True, self.is_zero(pair[0] - pair[1])
                if verdict is False:
                    note(self._counterexample(i, *pair))
                    return True
                self.undecided += [(i, pair[0] - pair[1])] * (verdict is None)
            self.last = i
        return False

    def _counterexample(self, i: int, left: sp.Expr, right: sp.Expr) -> str:
        n, sides = describe(self.n), [quantity_text(from_sympy(side)) for side in (left, right)]
        if all(shortened(side) == side for side in sides):
            values = f"the left side is {sides[0]}, and the right side {sides[1]}"
        else:
            values = f"the left side minus the right is {describe(from_sympy(left - right))}"
        if not self.undecided:
            return f"the least counterexample is {n} = {i}: {values}"
        earlier = ", ".join(str(j) for j, _ in self.undecided)
        return f"a counterexample is {n} = {i}: {values}. It may not be the least, since {n} = {earlier} is undecided"

    def doubt(self) -> str:
        if estimated := [i for i, difference in self.undecided if difference in self.is_zero.estimated_apart]:
            return (
                f"the sides seem to differ at {describe(self.n)} = {estimated[0]}, but only by a numerical estimate "
                "whose error is not bounded"
            )
        i, difference = self.undecided[0]
        return (
            f"at {describe(self.n)} = {i} the sides differ by {describe(from_sympy(difference))}, which was neither "
            "proved to be 0 nor told from 0 numerically"
        )


def _by_recurrences(records: list[Recurrence], n: sp.Symbol, start: int) -> bool | None:
    parameters = dict.fromkeys(each for record in records for each in record.variables.parameters)
    variables = Variables(((N, n),), tuple(parameters))
    left, right = (with_sound_start(record.sequence_in(variables)) for record in records)
    terms, comparison = (unrolled(left), unrolled(right)), _Comparison(n)

    def values(i: int) -> tuple[sp.Expr, sp.Expr] | None:
        mine, theirs = (term(i) for term in terms)
        return None if _same(mine, theirs) else (to_sympy(variables.value(mine)), to_sympy(variables.value(theirs)))

    if comparison.refutes(range(start, start + _QUICK_TERMS), values):
        return False
    rest = deciding_terms(left, right, start)[_QUICK_TERMS:]
    if comparison.refutes(rest[:_MOST_TERMS], values):
        return False
    used = {name for each in (left, right) for poly in each.operator.coefficients for name in names_in(poly)}
    if comparison.undecided:
        note(f"there is no proof: {comparison.doubt()}")
    elif len(rest) > _MOST_TERMS:
        note(f"the sides agree up to {describe(n)} = {comparison.last}, but a proof needs them up to {rest[-1]}")
    elif comparison.needed_relations and not all(variables.symbols[name].is_Symbol for name in used):
        note("there is no proof: the first terms agree only by relations among constants that the operators hold too")
    else:
        formulas = [formula for record in records for formula in record.formulas]
        if text := generic_values_note("the identity is proved", parameters, formulas):
            note(text)
        return True
    return None


def _same(left: Scalar, right: Scalar) -> bool:
    return bool(right == left if isinstance(right, Ratio) else left == right)


def _without_recurrences(sides: Sequence[_Side], n: sp.Symbol, start: int, reason: str) -> bool | None:
    """The terms can still give a counterexample, and what has no recurrence may cancel."""
    direct, comparison = DirectValues(Budget(_DIRECT_STEPS)), _Comparison(n)

    def value(side: _Side, i: int) -> sp.Expr:
        if isinstance(side, Recurrence):
            if side.status is Evidence.CONJECTURED:
                raise UnsettledError("its terms are conjectured")
            return to_sympy(side.variables.value(side.sequence.term(i)))
        try:
            return to_sympy(direct.of(side, {n: fmpq(i)}))
        except UnsettledError:
            raise
        except SizeError as error:
            raise UnsettledError(str(error)) from None
        except (ZudilinError, ZeroDivisionError) as error:
            raise ErrorAtIndex(explain(error), describe(n), i) from None

    def values(i: int) -> tuple[sp.Expr, sp.Expr] | None:
        left, right = (value(side, i) for side in sides)
        return None if left == right else (left, right)

    with suppress(UnsettledError):
        if comparison.refutes(range(start, start + _DIRECT_TERMS), values):
            return False
    if (rests := _without_shared_terms(sides)) is not None:
        with suppress(NoProofError):
            verdict = _by_recurrences([_proved(rest, n, start) for rest in rests], n, start)
            note("that is without the terms that both sides share, which were not proved to have a value for every n")
            return verdict
    is_checked = comparison.last is not None and not comparison.undecided
    checked = f". The sides agree up to {describe(n)} = {comparison.last}" if is_checked else ""
    checked += f". Also, {comparison.doubt()}" if comparison.is_zero.estimated_apart else ""
    note(f"there is no proof, because {reason}{checked}")
    return None


def _without_shared_terms(sides: Sequence[_Side]) -> list[sp.Expr] | None:
    terms = [sp.Add.make_args(side) for side in sides if not isinstance(side, Recurrence)]
    if len(terms) < len(sides):
        return None
    shared = set(terms[0]) & set(terms[1])
    return [sp.Add(*(term for term in each if term not in shared)) for each in terms] if shared else None
