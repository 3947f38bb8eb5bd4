"""A closed form for a limit: from its source if that has one, and otherwise by a search."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from flint import arb, ctx

from ..constants.decimals import Enclosure, bits_for, log2_of, narrow
from ..constants.identification import ClosedForm, identify
from ..constants.named_constants import ConstantSum, UserConstant
from ..evidence import Evidence
from ..sequences.operators import Operator
from .sources import Candidate

_CHECKED_DIGITS = 120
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
    accuracy = min(bits, -log2_of(ball.rad()) if ball.contains(0) else ball.rel_accuracy_bits())
    digits = int(accuracy * math.log10(2))
    if digits < _LEAST_AGREEMENT:
        return None
    for candidate in candidates:
        if narrow((form := candidate.form).ball, bits + 16, patience + bits).overlaps(ball):
            return NamedValue(form, candidate.evidence, digits)
    if ball.contains(0):
        return NamedValue(ConstantSum(()), Evidence.CONJECTURED, digits)
    with ctx.workprec(bits + 16):
        found = identify(ball * arb(1, arb(2) ** -bits), basis)
    return None if found is None else NamedValue(found.form, Evidence.CONJECTURED, digits)
