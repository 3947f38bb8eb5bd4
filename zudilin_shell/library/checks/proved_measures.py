"""Verify for an irrationality record that came from a formula."""

from __future__ import annotations

from collections.abc import Iterator

from ...engine.evidence import NoProofError
from ...notes import note
from ...symbolic.balls.numerics import enclosure
from ...symbolic.expressions.inert import as_inert
from .. import inputs
from ..irrationality.faults import differences, digits_of
from ..irrationality.records import FIGURES, FormulaIrrationality
from ..results import Result

_FARTHER = 2
"""Than the terms with which every theorem is compared."""


def formula_faults(record: Result) -> Iterator[str]:
    """The figures again, and then the law and the sizes against exact terms that the proof did not meet."""
    expression = as_inert(inputs.exact_expression(record.entry("expression"), "the record's expression"))
    fresh = FormulaIrrationality(expression, inputs.symbols(variable=record.entry("variable"))[0], 0)
    try:
        theorem = fresh.proof.forms.theorem
    except NoProofError as reason:
        yield f"no theorem takes its expression, because {reason}"
        return
    for name in filter(record.has, FIGURES):
        stated = record.entry(name)
        yield from differences(name, stated, fresh.entry(name, digits_of(stated)))
    if not (indices := [_FARTHER * n + 1 for n in theorem.affordable()]):
        note("the figures were computed again, but exact terms are too long to be compared with them")
    yield from theorem.faults(theorem.law, indices)
    yield from theorem.size_faults(indices, enclosure(fresh.proof.forms.constant))
