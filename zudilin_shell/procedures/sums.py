"""Procedures that start from a summand."""

from __future__ import annotations

from typing import Any

from flint import fmpq

from .. import library, symbolic
from ..errors import ZudilinError
from ..language.runtime.arithmetic import multiply
from ..language.runtime.evaluator import Evaluator
from ..language.values import Builtin, List, Record, Value, free_names
from ..names import is_local_name, spelling
from . import arguments
from .records import given, shown
from .registry import procedure


@procedure(
    "AperyLimit(F, n, k, r)",
    "main",
    "AperyLimit(binomial(n,k)^2*binomial(n+k,k), n, k, 2);",
    "ZT RecLimit Companions PaperG Survey Verify",
)
def apery_limit(
    shell: Evaluator,
    summand: Value,
    n: Value | None = None,
    k: Value | None = None,
    r: Value | None = None,
    *,
    basis: Value | None = None,
) -> Value:
    """From a summand to its recurrences, limit and closed form.

    B(n) is the sum of F over k = 0..n, and A(n) is the coefficient of t^r in the sum of its
    t-transform. k = lo..hi may stand for k. The result is a limit record for A(n)/B(n), with the
    fields operator, A, B, C, miracle, alpha, convergence, rate, value, closed_form and delta.
    Read one as R:-value. C is B's operator applied to A, and the miracle is that C is 0. The
    option basis = [...] adds constants to the search for a closed form.

    F may hold parameters, as binomial(n,k)^3*a^k does. The recurrences then hold for their generic
    values, and closed_form is proved where each inequality in the field condition holds, such as
    a > 0. The fields that need a number are FAIL.

    AperyLimit(R) takes a recurrence record for B. A is 0 up to R's start and 1 after it, and then
    follows the recurrence, also where that reaches below the start. If R's terms are linear forms
    B(n)*c - A(n) in a constant c, as those of an integral often are, it gives their A and B. Forms
    P(n)*c0 + Q(n)*c1 in two constants give A = -P and B = Q, for c = c1/c0.
    """
    options = arguments.options(basis=basis)
    if isinstance(summand, Record) and n is None:
        return shown(library.limits.sources.apery_limit(library.limits.stated.as_recurrence(given(summand)), **options))
    if r is None:
        count = 1 + sum(each is not None for each in (n, k))
        raise ZudilinError(f"{count} arguments do not fit. The call is AperyLimit(F, n, k, r), or AperyLimit(R)")
    return shown(library.limits.sources.apery_limit(given(summand), given(r), **arguments.summation(n, k), **options))


@procedure("ZT(F, n, k, t)", "main", "ZT(binomial(n,k)^s*a^k, n, k, t);", "CrL AperyLimit RF")
def zt(shell: Evaluator, summand: Value, n: Value, k: Value, t: Value) -> Value:
    """The Zudilin-Straub t-transform of a summand.

    Each factorial (a*n+b*k+c)! becomes RF(1+b*t, a*n+b*k+c), and a rational factor P(n,k)
    becomes P(n,k+t). Powers x^k stay. Exponents and x may be symbolic.
    """
    n, k, t = arguments.names(n=n, k=k, t=t)
    return shown(library.limits.transforms.t_transform(given(summand), n=n, k=k, t=t))


@procedure("CrL(A, r, L)", "main", "CrL(harmonic, 2, binomial(n,k)^s);", "ZT FindMaxk harmonic")
def crl(shell: Evaluator, head: Value, r: Value, summand: Value) -> Value:
    """The coefficient of t^r in ZT(F)/F, in harmonic sums.

    L is the summand F in n and k, or the list of its factors. The result is a polynomial in
    A(m,j), which stands for the sum of 1/i^j over i = 1..m. A is any name, or harmonic. The
    example is Lemma 1 of the paper.
    """
    digits = shell.session.digits
    if isinstance(summand, List):
        summand = multiply([arguments.expression(factor, "a factor") for factor in summand.items], [], digits)
    if not (isinstance(head, Builtin) and head.name == "harmonic"):
        shell.session.function_names.add(arguments.name(head, "A").name)

    def harmonic(argument: Any, weight: int) -> Any:
        return symbolic.operations.to_sympy(shell.call(head, [shown(argument), fmpq(weight)]))

    local: dict[str, Value] = {
        spelling(x): symbolic.operations.named(x) for x in sorted(free_names(summand)) if is_local_name(x)
    }
    n, k = (
        local.get(x) or arguments.name(shell.session.variables.get(x, symbolic.operations.named(x)), x) for x in "nk"
    )
    return shown(library.limits.transforms.harmonic_coefficient(given(summand), given(r), harmonic=harmonic, n=n, k=k))


@procedure("FindMaxk(F, n, k)", "main", "FindMaxk(binomial(n,k)^2*binomial(n+k,k), n, k);", "CrL AperyLimit RootOf")
def find_max_k(shell: Evaluator, summand: Value, n: Value, k: Value) -> Value:
    """The exact alpha for which a summand peaks near k = alpha*n.

    It comes in radicals where they are short, and otherwise as a RootOf that evalf takes. A peak
    at an end of the range gives that end, with a note. k = lo..hi may stand for k. Symbolic
    exponents and bases are taken to be positive.
    """
    return shown(library.limits.peaks.find_peak(given(summand), **arguments.summation(n, k)))


@procedure("zeil(F, k, n, N)", "main", "zeil(binomial(n,k)^3, k, n, N);", "Zeilberger SumRec")
def zeil(shell: Evaluator, summand: Value, k: Value, n: Value, shift: Value) -> Value:
    """Zeilberger's algorithm: [operator, certificate].

    The operator p0 + p1*N + ... is the telescoper of least order, and the certificate is the
    rational function R with p0*F(n,k) + p1*F(n+1,k) + ... = G(n,k+1) - G(n,k) for G = R*F. That
    identity is verified exactly. F may hold parameters. The operator annihilates a sum of F only
    if the boundary terms vanish: SumRec accounts for them.
    """
    n, k, shift = arguments.names(n=n, k=k, N=shift)
    return List(library.recurrences.sums.zeilberger(given(summand), n=n, k=k, shift=shift), shift)


@procedure("Zeilberger(F, n, k, N)", "supporting", "Zeilberger(binomial(n,k)^3*a^k, n, k, N);", "zeil SumRec")
def zeilberger(shell: Evaluator, summand: Value, n: Value, k: Value, shift: Value) -> Value:
    """zeil, with Maple's order of arguments."""
    return zeil(shell, summand, k, n, shift)


@procedure(
    "SumRec(F, n, k = lo..hi, N)",
    "main",
    "SumRec(k*binomial(n,k), n, k = 0..floor(n/2), N);",
    "Rec zeil Terms Asy Verify",
    takes_formula=True,
)
def sum_rec(shell: Evaluator, summand: Value, n: Value, k: Value, shift: Value, *, start: Value | None = None) -> Value:
    """A proved recurrence for a sum, boundary terms included.

    The limits are linear in n, with floor or ceil if you like; a range with hi < lo is empty. F
    may hold parameters, and may be a sum of terms. The result is a recurrence record: operator
    holds for every n >= valid_from, and initial fixes every term. The option start = 1 begins the
    sequence at another n than 0. A pole inside the range is an error.

    It also takes every other summand and range that Rec does, such as one with harmonic or add in
    it. The operator is then the least that is found.
    """
    where = {**arguments.summation(n, k), "shift": arguments.name(shift, "N")}
    return shown(library.recurrences.sums.sum_recurrence(given(summand), **where, **arguments.options(start=start)))
