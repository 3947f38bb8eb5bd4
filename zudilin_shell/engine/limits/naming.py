"""A closed form for a limit: from its source if that has one, and otherwise by a search."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from flint import arb, ctx

from ...errors import ZudilinError
from ..constants.decimals import Enclosure, bits_for, log2_of, narrow
from ..constants.forms import ClosedForm
from ..constants.identification import FALSE_NAME_CHANCE, MOST_DIGITS, identify, search, stages_for_long_coefficients
from ..constants.named_constants import ConstantSum, UserConstant
from ..evidence import Evidence
from ..sequences.operators import Operator
from .sources import Candidate
from .suggestions import Suggester

_CHECKED_DIGITS = 120
_GROWTH_DIGITS = 80
_LEAST_AGREEMENT = 12


@dataclass(frozen=True)
class NamedValue:
    """A closed form, and the number of digits on which it agrees with the limit."""

    form: ClosedForm
    evidence: Evidence
    digits: int


def name_limit(
    enclose: Enclosure,
    patience: int,
    candidates: Iterable[Candidate],
    basis: Sequence[UserConstant],
    operator: Operator,
) -> NamedValue | None:
    """`operator` annihilates both sequences. `patience` is how many bits it takes to tell the limit from 0."""
    bits = bits_for(_CHECKED_DIGITS)
    ball = narrow(enclose, bits, patience)
    if not ball.is_finite():
        return None
    digits = _agreement(ball, bits)
    if digits < _LEAST_AGREEMENT:
        return None
    for candidate in candidates:
        if narrow((form := candidate.form).ball, bits + 16, patience + bits).overlaps(ball):
            return NamedValue(form, candidate.evidence, digits)
        if candidate.evidence is Evidence.PROVED:
            raise ZudilinError("the value contradicts a theorem. This is a fault in the shell: please report it")
    if ball.contains(0):
        return NamedValue(ConstantSum(()), Evidence.CONJECTURED, digits)
    suggester, chance = Suggester(operator), FALSE_NAME_CHANCE / 2
    found = identify(_cut(ball, bits), basis, lambda: suggester.suggestions, chance)
    if found is None and digits == _CHECKED_DIGITS and suggester.has_dominant_solution:
        bits = bits_for(MOST_DIGITS)
        ball = narrow(enclose, bits, patience)
        found = search(_cut(ball, bits), stages_for_long_coefficients(basis, suggester.suggestions), chance)
    return None if found is None else NamedValue(found.form, Evidence.CONJECTURED, _agreement(ball, bits))


def name_growth_constant(enclose: Enclosure, operator: Operator) -> ClosedForm | None:
    """A conjecture for the constant in the growth of a solution of `operator`."""
    bits, suggester = bits_for(_GROWTH_DIGITS), Suggester(operator)
    found = identify(_cut(enclose(bits + 16), bits), (), lambda: suggester.suggestions)
    return None if found is None else found.form


def _agreement(ball: arb, bits: int) -> int:
    return int(min(bits, -log2_of(ball.rad()) if ball.contains(0) else ball.rel_accuracy_bits()) * math.log10(2))


def _cut(ball: arb, bits: int) -> arb:
    """With no more than that many correct bits, so that a name does not depend on what was computed before."""
    with ctx.workprec(bits + 16):
        return ball * arb(1, arb(2) ** -bits)
