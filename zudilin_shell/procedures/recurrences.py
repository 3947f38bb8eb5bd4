"""Procedures that start from a recurrence or from terms."""

from __future__ import annotations

from typing import Any

from ..engine.evidence import Evidence
from ..engine.limits.given_limits import given_limit
from ..engine.sequences.term_sizes import collect_terms, may_end
from ..errors import ZudilinError
from ..language.evaluator import Evaluator
from ..language.late import bridge, reading, records
from ..language.limits import require_bits, require_items
from ..language.notation import describe
from ..language.values import FAIL, List, Range, Value
from . import arguments
from .late import findings, given, guessing
from .registry import procedure

_APERY = "(n+2)^3*N^2 - (2*n+3)*(17*n^2+51*n+39)*N + (n+1)^3"


def _read(
    operator: Value, n: Value, shift: Value, values: Value, role: str
) -> tuple[list[Any], list[Any], bridge.Variables]:
    """The operator's coefficients and the values, over common variables."""
    arguments.names(n=n, N=shift)
    terms = reading.read_terms(arguments.listed(values, role), role, n, shift)
    coefficients, variables = reading.read_operator(operator, n, shift, terms)
    return coefficients, [variables.scalar(term) for term in terms], variables


@procedure(
    "RecLimit(ope, n, N, IniA, IniB)",
    "main",
    f"RecLimit({_APERY}, n, N, [0,6], [1,5]);",
    "AperyLimit Delta ContFrac identify",
)
def rec_limit(
    shell: Evaluator,
    operator: Value,
    n: Value,
    shift: Value,
    a_values: Value,
    b_values: Value,
    *,
    start: Value | None = None,
    rhs: Value | None = None,
    basis: Value | None = None,
) -> Value:
    """The Apéry limit of a recurrence and two lists of initial values.

    ope is a polynomial in N, or an equation in u(n+1), u(n), u(n-1). The values begin at n = 0,
    or at the option start. Give extra values to bridge an n where the leading coefficient
    vanishes. With the option rhs = C, a recurrence record, ope applied to A is C and not 0: the
    paper's Definition 2. The option basis = [...] adds constants to the search for a closed form.
    """
    arguments.names(n=n, N=shift)
    coefficients, variables = reading.read_operator(operator, n, shift)
    if variables.parameters:
        raise ZudilinError(
            f"the operator may hold only {n}, {shift} and fractions, and it holds {describe(variables.parameters[0])}"
        )
    a, b = (
        reading.read_numbers(arguments.listed(x, role), f"the values in {role}")
        for x, role in ((a_values, "IniA"), (b_values, "IniB"))
    )
    right_side = None if rhs is None else records.as_recurrence(rhs).recurrence
    if right_side is not None and right_side.operator.ring != variables.ring:
        raise ZudilinError("the right side rhs cannot hold parameters")
    first = arguments.optional_integer(start, "start", 0)
    limit = given_limit(coefficients, (a, b), first, right_side, findings.user_constants(basis))
    return records.LimitRecord(limit, variables, shift, Evidence.GIVEN)


@procedure(
    "Recurrence(ope, n, N, Ini)", "supporting", "Recurrence(u(n+1) = u(n) + u(n-1), n, N, [0,1]);", "Terms Asy RecLimit"
)
def recurrence(
    shell: Evaluator, operator: Value, n: Value, shift: Value, values: Value, *, start: Value | None = None
) -> Value:
    """The recurrence record of an operator and initial values.

    The values begin at n = 0, or at the option start. They must reach past every n where the
    leading coefficient vanishes. An equation is shifted so that its lowest term is u(n).
    """
    coefficients, initial, variables = _read(operator, n, shift, values, "Ini")
    sequence = given.given_recurrence(coefficients, initial, arguments.optional_integer(start, "start", 0))
    return records.RecurrenceRecord(sequence, variables, shift, Evidence.GIVEN)


@procedure(
    "Terms(R, a..b)", "main", "Terms(SumRec(binomial(n,k)^3, n, k = 0..n, N), 0..10);", "SumRec Recurrence SeqFromRec"
)
def terms(shell: Evaluator, record: Value, indices: Value) -> Value:
    """Terms of a recurrence record.

    Terms(R, a..b) is the list for n = a..b. Terms(R, m) is the m-th term alone, by binary
    splitting. For a limit record, use R:-A, R:-B or R:-C.
    """
    live = records.as_recurrence(record)
    ends = (indices.low, indices.high) if isinstance(indices, Range) else (indices, indices)
    first, last = (arguments.integer(end, "an index") for end in ends)
    require_items(last - first)
    # Cancellation shrinks terms, so only work that is far past the limit is refused.
    require_bits((last - live.recurrence.start) * max(1, live.recurrence.operator.degree * last.bit_length() / 8))
    begin, run = live.recurrence.run_up_to(first, last)
    ending = may_end(live.recurrence.operator.coefficients, begin, last)
    values = [live.variables.value(term) for term in collect_terms(run, first - begin, last - first + 1, ending=ending)]
    return List(tuple(values)) if isinstance(indices, Range) else values[0]


@procedure(
    "SeqFromRec(ope, n, N, Ini, K)", "supporting", "SeqFromRec(N^2 - N - 1, n, N, [1,1], 10);", "Terms Findrec ApplyOpe"
)
def seq_from_rec(
    shell: Evaluator,
    operator: Value,
    n: Value,
    shift: Value,
    values: Value,
    count: Value,
    *,
    start: Value | None = None,
) -> Value:
    """The first K terms of a recurrence.

    The list counts from n = 1, as in Zeilberger's packages, or from the option start.
    """
    coefficients, initial, variables = _read(operator, n, shift, values, "Ini")
    first, length = arguments.optional_integer(start, "start", 1), arguments.integer(count, "K", 0)
    require_items(length)
    sequence = given.GivenSequence(coefficients, initial, first)
    ending = may_end((coefficient.num for coefficient in coefficients), first, first + length)
    found = collect_terms(map(sequence, range(first, first + length)), 0, length, ending=ending)
    return List(tuple(map(variables.value, found)))


@procedure("ApplyOpe(ope, n, N, L)", "supporting", "ApplyOpe(N - 2, n, N, [1, 2, 4, 9]);", "SeqFromRec Findrec")
def apply_ope(
    shell: Evaluator, operator: Value, n: Value, shift: Value, values: Value, *, start: Value | None = None
) -> Value:
    """An operator applied to a list.

    The list counts from n = 1, or from the option start. The result is shorter by the order.
    """
    coefficients, sequence, variables = _read(operator, n, shift, values, "L")
    applied = given.apply_as_written(coefficients, sequence, arguments.optional_integer(start, "start", 1))
    return List(tuple(map(variables.value, applied)))


@procedure(
    "Findrec(L, n, N, MaxC)",
    "supporting",
    "Findrec([seq(add(binomial(m,k)^3, k = 0..m), m = 1..20)], n, N, 4);",
    "SumRec ApplyOpe",
)
def findrec(
    shell: Evaluator, values: Value, n: Value, shift: Value, complexity: Value, *, start: Value | None = None
) -> Value:
    """Guess a recurrence from terms: a conjecture, or FAIL.

    It looks for the operator of least order with order + degree <= MaxC. The last five equations
    are kept from the search, and must confirm it. The list counts from n = 1, or from the option
    start. A common factor stays in the operator if the list needs it, as after leading zeros.
    """
    arguments.names(n=n, N=shift)
    sequence = reading.read_numbers(arguments.listed(values, "L"), "the terms")
    first, bound = arguments.optional_integer(start, "start", 1), arguments.integer(complexity, "MaxC", 1, 10_000)
    guess, note = guessing.find_recurrence(sequence, first, bound), shell.session.host.note
    if guess is not None:
        note(f"conjectured: a guess, confirmed on {guess.confirmations} terms that were not used to find it")
        return bridge.Variables(shift, n).operator(guess.operator, shift)
    if missing := guessing.missing_terms(sequence, first, bound):
        note(f"no recurrence found; a full search up to order + degree = {bound} needs {missing} more terms")
    else:
        note(
            f"no recurrence with order + degree <= {bound} was found; more terms would not help, but a larger MaxC may"
        )
    return FAIL
