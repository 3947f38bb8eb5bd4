"""Procedures that start from a recurrence or from terms."""

from __future__ import annotations

from .. import library
from ..errors import ZudilinError
from ..language.runtime.evaluator import Evaluator
from ..language.values import List, Range, Relation, Value
from ..language.values.notation import describe
from . import arguments
from .records import given, shown
from .registry import procedure

_APERY = "(n+2)^3*N^2 - (2*n+3)*(17*n^2+51*n+39)*N + (n+1)^3"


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
    paper's Definition 2. A right side in the equation does the same: B solves the equation without it.
    The option basis = [...] adds constants to the search for a closed form.
    """
    options = arguments.shift_and_options(n, shift, start=start, rhs=rhs, basis=basis)
    return shown(library.limits.sources.recurrence_limit(given(operator), given(a_values), given(b_values), **options))


@procedure("PCF(a, b, n)", "main", "PCF(34*n^3+51*n^2+27*n+5, -n^6, n);", "SeriesLimit RecLimit ContFrac")
def pcf(shell: Evaluator, a: Value, b: Value, n: Value, *, basis: Value | None = None) -> Value:
    """The limit record of a continued fraction a(0) + b(1)/(a(1) + b(2)/(a(2) + ...)).

    a and b are rational functions of n. A list of p formulas has period p: index n takes item
    1 + (n mod p). A(n)/B(n) is the fraction cut after a(n). It takes the option basis.
    """
    options = {"n": arguments.name(n, "n"), **arguments.options(basis=basis)}
    return shown(library.limits.fractions_and_series.pcf(given(a), given(b), **options))


@procedure(
    "SeriesLimit(t, k = lo..infinity)", "main", "SeriesLimit((-1)^k/(2*k+1), k = 0..infinity);", "PCF SumRec evalf"
)
def series_limit(shell: Evaluator, term: Value, index: Value, *, basis: Value | None = None) -> Value:
    """The limit record of an infinite series.

    t is a sum of hypergeometric terms in k, and may hold harmonic, floor and finite sums. A(n) is the
    sum through k = n, and B is 1. A divergent series has the convergence none. An irrational constant
    factor is kept out of A, in the field factor, and value and closed_form include it. It takes the
    option basis.
    """
    ends = index.right if isinstance(index, Relation) and index.operator == "=" else None
    if not isinstance(ends, Range) or describe(ends.high) != "infinity":
        raise ZudilinError(f"the range must have the form k = lo..infinity, not {describe(index)}")
    options = {"k": arguments.name(index.left, "k"), **arguments.options(low=ends.low, basis=basis)}
    return shown(library.limits.fractions_and_series.series_limit(given(term), **options))


@procedure(
    "ThetaRec(L, theta, z)",
    "main",
    "ThetaRec(theta^2 - z*(11*theta^2+11*theta+3) - z^2*(theta+1)^2, theta, z);",
    "AperyLimit Companions Terms",
)
def theta_rec(shell: Evaluator, operator: Value, theta: Value, z: Value) -> Value:
    """The recurrence record of the power series that solves a differential operator.

    theta is z*d/dz, and powers of z stand to its left, however L is written. The record is in n
    and N, and its terms are the coefficients of the solution 1 + O(z).
    """
    theta, z = arguments.names(theta=theta, z=z)
    return shown(library.recurrences.given.theta_recurrence(given(operator), theta=theta, z=z))


@procedure(
    "Companions(R)",
    "main",
    "seq(L:-closed_form, L in Companions(SumRec(binomial(n,k)^5, n, k = 0..n, N)));",
    "AperyLimit RecLimit ThetaRec",
)
def companions(shell: Evaluator, record: Value) -> Value:
    """Limit records A/B with B = R, whose limits and 1 span the limits of all solutions.

    The span is over the fractions. Integer relations pick out the combinations that are classical
    constants, and those come first. The relations, and so the span, are conjectured.
    """
    return shown(library.limits.sources.companions(given(record)))


@procedure(
    "Recurrence(ope, n, N, Ini)", "supporting", "Recurrence(u(n+1) = u(n) + u(n-1), n, N, [0,1]);", "Terms Asy RecLimit"
)
def recurrence(
    shell: Evaluator, operator: Value, n: Value, shift: Value, values: Value, *, start: Value | None = None
) -> Value:
    """The recurrence record of an operator and initial values.

    The values begin at n = 0, or at the option start. They must reach past every n where the
    leading coefficient vanishes. An equation is shifted so that its lowest term is u(n). It may
    have a right side of hypergeometric terms, as in u(n) = 2*u(n-1) + 3*n^2.
    """
    options = arguments.shift_and_options(n, shift, start=start)
    return shown(library.recurrences.given.recurrence(given(operator), given(values), **options))


@procedure(
    "Terms(R, a..b)", "main", "Terms(SumRec(binomial(n,k)^3, n, k = 0..n, N), 0..10);", "SumRec Recurrence SeqFromRec"
)
def terms(shell: Evaluator, record: Value, indices: Value) -> Value:
    """Terms of a recurrence record.

    Terms(R, a..b) is the list for n = a..b. Terms(R, m) is the m-th term alone, by binary
    splitting. For a limit record, use R:-A, R:-B or R:-C.
    """
    ends = (indices.low, indices.high) if isinstance(indices, Range) else (indices, indices)
    values = library.limits.stated.as_recurrence(given(record)).run(*map(given, ends))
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
    options = arguments.shift_and_options(n, shift, start=start)
    return shown(library.recurrences.given.sequence_terms(given(operator), given(values), given(count), **options))


@procedure("ApplyOpe(ope, n, N, L)", "supporting", "ApplyOpe(N - 2, n, N, [1, 2, 4, 9]);", "SeqFromRec Findrec")
def apply_ope(
    shell: Evaluator, operator: Value, n: Value, shift: Value, values: Value, *, start: Value | None = None
) -> Value:
    """An operator applied to a list.

    The list counts from n = 1, or from the option start. The result is shorter by the order.
    """
    options = arguments.shift_and_options(n, shift, start=start)
    return shown(library.recurrences.given.apply_operator(given(operator), given(values), **options))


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
    options = arguments.shift_and_options(n, shift, start=start)
    return shown(library.recurrences.given.guess_recurrence(given(values), given(complexity), **options))
