"""ClosedForm."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from functools import cache, partial

import sympy as sp

from ...engine.algebra.rings import K, N
from ...engine.evidence import Evidence, NoProofError
from ...engine.sequences.equality import with_sound_start
from ...engine.sequences.hypergeometric.harmonic_solutions import with_harmonic_numbers
from ...engine.sequences.hypergeometric.infinity import ROOT, periods
from ...engine.sequences.hypergeometric.solutions import Decomposition, Solution, decomposed
from ...engine.sequences.least_operators import least_recurrence
from ...engine.sequences.recurrences import RecurrentSequence
from ...engine.sequences.sections import section
from ...notes import note
from ...symbolic.calculus.substitution import substitute
from ...symbolic.expressions.conversion import from_sympy, to_sympy
from ...symbolic.expressions.printing import describe
from ...symbolic.expressions.variables import Variables
from ...symbolic.numbers import DEFAULT_DIGITS, Quantity
from ..limits.stated import as_recurrence
from ..recurrences.parameters import generic_values_note
from ..recurrences.records import Recurrence
from .constants import with_plain_constants
from .first_terms import mended
from .terms import Written, written_sum

_Class = tuple[RecurrentSequence, Decomposition]

_MOST_SECTION_WORK = 20_000
_CAUTIONS = {
    Evidence.CONJECTURED: "the record's operator is conjectured, so this result is conjectured too",
    Evidence.STATED: "the record is as stated, unchecked, so this result is no better known: Verify checks the record",
}


def closed_form(record: Recurrence) -> Quantity | None:
    """ClosedForm: the sequence for every n from its start, in hypergeometric terms and harmonic numbers, or None."""
    live = as_recurrence(record)
    sequence, given = with_plain_constants(with_sound_start(live.sequence), live.variables.without(K))
    # Constants are unknowns to the search, so SymPy must not combine them before the end.
    variables = replace(given, parameters=tuple(x if x.is_Symbol else sp.Dummy("c") for x in given.parameters))
    sequence = least_recurrence(sequence)
    if live.status in _CAUTIONS:
        note(_CAUTIONS[live.status])
    try:
        written = _search(sequence, variables, given)
    except NoProofError as reason:
        note(f"the search for a closed form gave up, because {reason}")
        return None
    if written is None:
        return None
    formula = mended(written, sequence, variables)
    parameters = [x for x in given.parameters if x.is_Symbol and formula.has(x)]
    if text := generic_values_note("the closed form holds", parameters, [formula, *live.formulas]):
        note(text)
    if any(x.base.is_Add and x.exp.has(given.n) and _has_root(x.base) for x in formula.atoms(sp.Pow)):
        note("at a given n, expand clears the square roots")
    return from_sympy(formula.xreplace(dict(zip(variables.parameters, given.parameters, strict=True))))


def _has_root(base: sp.Expr) -> bool:
    return bool(base.has(sp.I) or any(not power.exp.is_Integer for power in base.atoms(sp.Pow)))


def _search(sequence: RecurrentSequence, variables: Variables, given: Variables) -> Written | None:
    found = decomposed(sequence)
    if (written := _written(found, variables, sequence.start)) is not None:
        return written
    operator = sequence.operator
    cycles = periods(operator)
    skipped = [p for p in cycles if p * operator.order**2 * operator.degree > _MOST_SECTION_WORK]
    classes = cache(partial(_decomposed_class, sequence))
    for harmonic in (False, True):
        if harmonic and (written := _in_harmonic_numbers(sequence, found, variables)) is not None:
            return written
        for period in cycles:
            if period not in skipped and (written := _by_classes(classes, variables, period, harmonic)) is not None:
                return written
    note(_absence(found, given) + "".join(f". The classes of n modulo {p} were too large to search" for p in skipped))
    return None


def _written(found: Decomposition, variables: Variables, start: int) -> Written | None:
    if found.terms is None or any(term.base.degree > 2 for term in found.terms):
        return None
    written = written_sum([(term, ()) for term in found.terms], variables, start)
    return replace(written, settled=max(written.settled, found.since))


def _in_harmonic_numbers(sequence: RecurrentSequence, plain: Decomposition, variables: Variables) -> Written | None:
    try:
        found = None if plain.terms is not None else with_harmonic_numbers(sequence, plain)
    except NoProofError:  # That there is no such form is never claimed.
        return None
    if found is None or any(term.base.degree > 2 for term, _ in found.terms):
        return None
    written = written_sum(found.terms, variables, sequence.start)
    return replace(written, settled=max(written.settled, found.since))


def _decomposed_class(sequence: RecurrentSequence, period: int, residue: int) -> _Class:
    part = least_recurrence(section(sequence, period, residue))
    return part, decomposed(part)


def _by_classes(
    classes: Callable[[int, int], _Class], variables: Variables, period: int, harmonic: bool
) -> Written | None:
    n, total, settled = variables.n, sp.Integer(0), 0
    for residue in range(period):
        part, found = classes(period, residue)
        written = _written(found, variables, part.start)
        if written is None and (not harmonic or (written := _in_harmonic_numbers(part, found, variables)) is None):
            return None
        m = (n - residue) / period
        indicator = (
            1 + (-1) ** residue * (-1) ** n if period == 2 else sp.floor(m) - sp.floor((n - residue - 1) / period)
        )
        formula = to_sympy(substitute(written.formula, {n: m}, DEFAULT_DIGITS))
        total += sp.Mul(indicator, formula, sp.Rational(1, 2 if period == 2 else 1))
        settled = max(settled, period * (written.settled + 1))
    return Written(total, settled)


def _absence(found: Decomposition, variables: Variables) -> str:
    if found.terms is not None:
        bases = ", ".join(_equation(term, variables) for term in found.terms if term.base.degree > 2)
        return f"the sequence is a sum of hypergeometric terms, but they need the roots of {bases}, of degree above 2"
    constants = [x for x in variables.parameters if not x.is_Symbol]
    if constants[1:] or not all(map(_is_transcendental, constants)):
        return (
            f"no sum of hypergeometric terms was found. The search took {', '.join(map(describe, constants))} for "
            "unknowns, so a relation that it does not know could still give one"
        )
    text = "the sequence is no sum of hypergeometric terms, even for large n and with algebraic numbers"
    if found.unsplit:
        factors = ", ".join(describe(variables.numerator_and_denominator(x)[0]) for x in found.unsplit)
        text = (
            "the sequence is no sum of hypergeometric terms over the rationals, even for large n and with algebraic "
            f"bases. Terms that hold only some of the roots of {factors} were not searched"
        )
    if names := [describe(x) for x in variables.parameters if x.is_Symbol]:
        text += f". That is for generic values of {', '.join(names)}"
    return text


def _is_transcendental(constant: sp.Expr) -> bool:
    """By the theorems of Hermite and Lindemann."""
    return constant in (sp.pi, sp.E) or (isinstance(constant, (sp.log, sp.exp)) and constant.args[0].is_Rational)


def _equation(term: Solution, variables: Variables) -> str:
    """The polynomial of which the term's base is a root."""
    modulus, z = term.base.modulus, sp.Symbol("_Z")
    wide = replace(variables, roles=((N, variables.n), (ROOT, z)))
    scale = variables.factored(term.base.scale)
    return describe(sp.expand(sp.numer(sp.together(wide.expanded(modulus).xreplace({z: z / scale})))))
