"""Where no proof is reached: an operator guessed from the terms."""

from __future__ import annotations

from collections.abc import Callable

import sympy as sp
from flint import fmpq

from ....engine.evidence import NoProofError
from ....engine.sequences.guessing import HELD_OUT, guess_of_order, may_fit
from ....engine.sequences.recurrences import RecurrentSequence, settle
from ....errors import ErrorAtIndex, ZudilinError
from ....steps import step
from ....symbolic.checks.direct_values import Budget, DirectValues
from ....symbolic.expressions.printing import describe
from ....symbolic.numbers import Quantity
from ....symbolic.quadrature.integrals import UnsettledError
from .combinations import Combination
from .settings import Setting

_STEPS = 1_500_000
_TERM_COUNTS = (50, 100, 200)
_LARGEST_ORDER = 16
_LARGEST_TERM_BITS = 200_000


class GuessedOperator(str):
    """The note on a guess."""

    reason: str
    """Why there is no proof."""


@step("Guessing an operator from the terms")
def guessed(setting: Setting, expression: sp.Expr, reason: NoProofError) -> Combination:
    """The search sees four fifths of the terms, and the others must confirm it."""
    values, terms = DirectValues(Budget(_STEPS)), list[fmpq]()

    def term(i: int) -> Quantity:
        try:
            return values.of(expression, {setting.n: fmpq(setting.start + i)})
        except ZeroDivisionError:
            raise ErrorAtIndex("the sequence has a pole", describe(setting.n), setting.start + i) from None

    for count in () if setting.parameters else _TERM_COUNTS:
        is_complete = _extend(terms, count, term)
        if (sequence := _fitting(terms, setting.start)) is not None:
            doubt = GuessedOperator(
                f"the operator is conjectured: it fits the first {len(terms)} terms, a fifth of which were not used to "
                f"find it. There is no proof, because {reason}"
            )
            doubt.reason = str(reason)
            return Combination(((sp.Integer(1), sequence),), doubts=(doubt,))
        if not is_complete:
            break
    tried = f". No recurrence fits the first {len(terms)} terms either" * (len(terms) > 12)
    raise ZudilinError(f"{reason}{tried}", place=reason.place)


def _extend(terms: list[fmpq], count: int, term: Callable[[int], Quantity]) -> bool:
    """Whether there are that many now. A pole is the user's error, and passes through."""
    while len(terms) < count:
        try:
            value = term(len(terms))
        except UnsettledError:
            return False
        if not isinstance(value, fmpq) or value.height_bits() > _LARGEST_TERM_BITS:
            return False
        terms.append(value)
    return True


def _fitting(terms: list[fmpq], start: int) -> RecurrentSequence | None:
    seen = terms[: len(terms) * 4 // 5]
    for order in range(1, min(_LARGEST_ORDER, len(seen) // 3) + 1):
        degree = (len(seen) - order - 2 * HELD_OUT) // (order + 1) - 1  # More equations than unknowns
        if not may_fit(terms, start, order, degree) or (guess := guess_of_order(seen, start, order, degree)) is None:
            continue
        operator = guess.operator
        if any(operator.apply(start + i, terms[i:]) for i in range(len(terms) - order)):
            continue
        primitive, since = operator.primitive()[0], operator.regular_from(start)
        if since + order < start + len(seen):
            return settle(primitive, since, start, lambda n: terms[n - start])
    return None
