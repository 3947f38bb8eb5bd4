"""Procedures that examine a record or a number."""

from __future__ import annotations

from .. import library
from ..language.runtime.evaluator import Evaluator
from ..language.values import Value
from . import arguments
from .records import given, shown
from .registry import procedure

_DELANNOY = "RecLimit((n+2)*N^2 - 3*(2*n+3)*N + (n+1), n, N, [0,1], [1,3])"


@procedure("identify(x, [constants])", "main", "identify(evalf(7*Zeta(3)/24));", "RecLimit evalf")
def identify(shell: Evaluator, number: Value, constants: Value | None = None, *, basis: Value | None = None) -> Value:
    """A conjectured closed form for a number, or FAIL.

    It searches fractions, algebraic numbers of low degree, powers of Pi (also times square
    roots), zeta values, logarithms, Catalan, gamma, L(2, chi_-3) and their products by weight.
    Then come exp, tan and arctan of fractions, GAMMA at thirds and quarters, DirichletL, polylog at
    1/2 and Gompertz's constant; quotients such as (a + b*c)/(d + e*c); and products of powers.
    A list of constants, also as the option basis = [...], joins the search.

    A name must be so short that the chance of an accident stays below 10^-5. So more digits find
    more; it takes from 10 to 300. L(2, chi_-3) is written (Psi(1,1/3) - Psi(1,2/3))/9.
    """
    lists = [arguments.listed(each, "the list of constants") for each in (constants, basis) if each is not None]
    extra, digits = (
        [given(x) for each in lists for x in each],
        max(shell.session.digits, library.limits.identification.EXACT_DIGITS),
    )
    return shown(library.limits.identification.identify(given(number), basis=extra, digits=digits))


@procedure("Delta(R, m)", "supporting", f"Delta({_DELANNOY}, 1001);", "RecLimit Convergence")
def delta(shell: Evaluator, record: Value, index: Value) -> Value:
    """How well A(m)/B(m) approximates the limit c, for its denominator q.

    It is -ln|A(m)/B(m) - c|/ln(q) - 1. If it stays positive as m grows, c is irrational with
    measure at most 1 + 1/delta. One value can only suggest that.
    """
    return shown(library.limits.stated.as_limit(given(record)).delta_at(given(index), shell.session.digits))


@procedure("Verify(R)", "supporting", "Verify(AperyLimit(binomial(n,k)^3, n, k, 2));", "AperyLimit SumRec RecLimit")
def verify(shell: Evaluator, record: Value) -> Value:
    """Check a record again, by other means: true or false.

    Recurrences are compared with direct sums well past their initial values, the value with
    plain iteration at neighbouring n in every residue class, and the closed form with mpmath.
    A law of denominators is compared with further terms. Every other field is computed again.
    A note names each fault. Use it on a record that was
    edited or read from a file.
    """
    return shown(library.checks.fields.verify(given(record)))


@procedure("Asy(R)", "supporting", "Asy(SumRec(binomial(n,k)^3, n, k = 0..n, N));", "SumRec Recurrence")
def asy(shell: Evaluator, record: Value) -> Value:
    """The growth of a sequence, checked numerically.

    The result is a record with the fields formula, growth, power, factorial_power, constant and
    closed_form: u(n) ~ constant * n!^factorial_power * growth^n * n^power. The formula also holds a
    factor such as exp(2*sqrt(n)) or ln(n) if there is one. The constant comes from the formal solutions,
    to Digits digits. It is FAIL where the sequence oscillates. closed_form is a conjecture for the
    constant, or FAIL. For a limit record, the sequence is B.
    """
    return shown(library.limits.growth.asymptotics(given(record), digits=shell.session.digits))


@procedure("ContFrac(R)", "supporting", f"ContFrac({_DELANNOY});", "RecLimit")
def cont_frac(shell: Evaluator, record: Value) -> Value:
    """The continued fraction of a limit of order 2.

    The limit is b0 + a1/(b1 + a(2)/(b(2) + a(3)/(b(3) + ...))). The record has the numbers b0, a1
    and b1, and the polynomials a and b in n. Cut after b(j), the fraction is A/B at n = first + j.
    """
    return shown(library.limits.approximations.continued_fraction(given(record)))


@procedure(
    "Convergence(R, [m])", "supporting", "Convergence(AperyLimit(binomial(n,k)^3, n, k, 2));", "Delta AperyLimit"
)
def convergence(shell: Evaluator, record: Value, last: Value | None = None) -> Value:
    """A table and plot of the correct digits of A(n)/B(n), up to n = m.

    For the limit of a sum, the slow definition, CrL at the peak, stands beside it. The result is
    a list of records with the fields n, digits and slow_digits. m is 100 unless it is given.
    """
    return shown(library.limits.approximations.convergence_table(given(record), **arguments.options(last=last)))
