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

CHECKED_DIGITS = 120
_GROWTH_DIGITS = 80
_MOST_CONFIRMING_BITS = 4096
_LEAST_AGREEMENT = 12
_SPARE_DIGITS = 10  # They cover the rounding of the last digit.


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
    bits = bits_for(CHECKED_DIGITS)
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
    if found is None and digits == CHECKED_DIGITS and suggester.has_dominant_solution:
        bits = bits_for(MOST_DIGITS)
        ball = narrow(enclose, bits, patience)
        found = search(_cut(ball, bits), stages_for_long_coefficients(basis, suggester.suggestions), chance)
    if found is None:
        return None
    # Large numbers in a recurrence can bring its limit very close to a fraction.
    deeper = min(bits + patience, _MOST_CONFIRMING_BITS)
    if suggester.has_dominant_solution and contradicts(found.form, enclose, deeper, patience):
        return None
    return NamedValue(found.form, Evidence.CONJECTURED, _agreement(ball, bits))


def contradicts(form: ClosedForm, enclose: Enclosure, bits: int, patience: int) -> bool:
    """Whether that many bits of a limit show that it is not this closed form."""
    ball = narrow(enclose, bits, patience)
    if not ball.is_finite():
        return False
    known = bits if ball.contains(0) else max(1, min(bits, ball.rel_accuracy_bits()))
    return not narrow(form.ball, known + 16, patience + known).overlaps(ball)


def confirmed(named: NamedValue | None, enclose: Enclosure, digits: int, patience: int) -> NamedValue | None:
    """None in place of a name that is not proved, and that the limit to so many digits refutes."""
    if named is None or named.evidence is Evidence.PROVED or not named.digits or digits < named.digits - _SPARE_DIGITS:
        return named
    return None if contradicts(named.form, enclose, bits_for(digits + _SPARE_DIGITS), patience) else named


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
