"""Procedures that examine a record or a number."""

from __future__ import annotations

from ..engine.constants.decimals import DecimalFloat
from ..language.evaluator import Evaluator
from ..language.late import records
from ..language.values import FAIL, Record, Value, truth
from . import arguments
from .late import findings, verification
from .registry import procedure

_DELANNOY = "RecLimit((n+2)*N^2 - 3*(2*n+3)*N + (n+1), n, N, [0,1], [1,3])"


@procedure("identify(x, [constants])", "main", "identify(evalf(7*Zeta(3)/24));", "RecLimit evalf")
def identify(shell: Evaluator, number: Value, constants: Value | None = None, *, basis: Value | None = None) -> Value:
    """A conjectured closed form for a number, or FAIL.

    It searches fractions, algebraic numbers of low degree, powers of Pi (also times square
    roots), zeta values, logarithms, Catalan, gamma, L(2, chi_-3) and their products by weight.
    The search sees two thirds of the digits, and the others must confirm it, so more digits find
    more; it takes at least 10. A list of constants, also as the option basis = [...], joins the
    search. L(2, chi_-3) is written (Psi(1,1/3) - Psi(1,2/3))/9.
    """
    extra = [*findings.user_constants(constants), *findings.user_constants(basis)]
    return findings.identified(arguments.expression(number, "x"), extra, shell.session)


@procedure("Delta(R, m)", "supporting", f"Delta({_DELANNOY}, 1001);", "RecLimit Convergence")
def delta(shell: Evaluator, record: Value, index: Value) -> Value:
    """How well A(m)/B(m) approximates the limit c, for its denominator q.

    It is -ln|A(m)/B(m) - c|/ln(q) - 1. If it stays positive as m grows, c is irrational with
    measure at most 1 + 1/delta. One value can only suggest that.
    """
    value = records.as_limit(record).limit.delta(arguments.integer(index, "m", most=10**7), shell.session.digits)
    if value is not None and (suggestion := suggested_measure(value)):
        shell.session.host.note(suggestion)
    return value or FAIL


def suggested_measure(delta: Value) -> str:
    if not isinstance(delta, DecimalFloat) or delta.mantissa <= 0:
        return ""
    return f"suggests, and does not prove, an irrationality measure of {DecimalFloat.of(1 + 1 / delta.exact, 4)}"


@procedure("Verify(R)", "supporting", "Verify(AperyLimit(binomial(n,k)^3, n, k, 2));", "AperyLimit SumRec RecLimit")
def verify(shell: Evaluator, record: Value) -> Value:
    """Check a record again, by other means: true or false.

    Recurrences are compared with direct sums well past their initial values, the value with
    plain iteration at neighbouring n in every residue class, and the closed form with mpmath.
    Every other field is computed again. A note names each fault. Use it on a record that was
    edited or read from a file.
    """
    faults = verification.faults(record)
    for fault in faults:
        shell.session.host.note(f"Verify fails: {fault}")
    return truth(not faults)


@procedure("Asy(R)", "supporting", "Asy(SumRec(binomial(n,k)^3, n, k = 0..n, N));", "SumRec Recurrence")
def asy(shell: Evaluator, record: Value) -> Value:
    """The growth of a sequence, checked numerically.

    The result is a record with the fields formula, growth, power, factorial_power and constant:
    u(n) ~ constant * n!^factorial_power * growth^n * n^power. The formula also holds a factor such
    as exp(2*sqrt(n)) or ln(n) if there is one. The constant comes from the formal solutions, to Digits
    digits. It is FAIL where the sequence oscillates. For a limit record,
    the sequence is B.
    """
    if isinstance(record, Record) and record.kind == "limit":
        record = record.get("B")
    return findings.growth_record(records.as_recurrence(record), shell.session)


@procedure("ContFrac(R)", "supporting", f"ContFrac({_DELANNOY});", "RecLimit")
def cont_frac(shell: Evaluator, record: Value) -> Value:
    """The continued fraction of a limit of order 2.

    The limit is b0 + a1/(b1 + a(2)/(b(2) + a(3)/(b(3) + ...))). The record has the numbers b0, a1
    and b1, and the polynomials a and b in n. Cut after b(j), the fraction is A/B at n = first + j.
    """
    return findings.fraction_record(records.as_limit(record))


@procedure(
    "Convergence(R, [m])", "supporting", "Convergence(AperyLimit(binomial(n,k)^3, n, k, 2));", "Delta AperyLimit"
)
def convergence(shell: Evaluator, record: Value, last: Value | None = None) -> Value:
    """A table and plot of the correct digits of A(n)/B(n), up to n = m.

    For the limit of a sum, the slow definition, CrL at the peak, stands beside it. The result is
    a list of records with the fields n, digits and slow_digits. m is 100 unless it is given.
    """
    return findings.convergence_rows(record, arguments.optional_integer(last, "m", 100, 1, 10**6))
