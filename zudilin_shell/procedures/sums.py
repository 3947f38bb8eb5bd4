"""Procedures that start from a summand."""

from __future__ import annotations

from typing import Any

from flint import fmpq

from ..engine.evidence import Evidence
from ..engine.summation.denominators import refuse_large_denominators
from ..engine.summation.negative_binomials import first_disagreement
from ..errors import ZudilinError
from ..language.arithmetic import multiply
from ..language.evaluator import Evaluator
from ..language.late import bridge, expressions, reading, records, transform
from ..language.notation import describe
from ..language.values import (
    FAIL,
    Builtin,
    List,
    Range,
    Relation,
    Value,
    free_names,
    is_local_name,
    is_symbolic,
    spelling,
)
from ..notes import note
from . import arguments
from .late import limit, peak, sums, telescoping
from .registry import procedure

_GENERIC = "the result is proved for generic values of {}: wherever no denominator vanishes"


def numeric_summand(summand: Value, n: Any, k: Any) -> reading.ReadSummand:
    read = reading.read_summand(summand, n, k, drop_constant=True)
    if read.variables.parameters:
        others = ", ".join(map(describe, read.variables.parameters))
        raise ZudilinError(f"the summand may hold only {n}, {k} and fractions, and it holds {others}")
    return read


def prove_for_limits(read: reading.ReadSummand, n: Any, limits: Range) -> sums.SumProof:
    """The work that all r share: the telescoper and B's recurrence."""
    return sums.prove_sum(read.summand, reading.read_span(limits, n), read.variables.ring, transformed=True)


def _note_disagreement(proof: sums.SumProof, n: Any, k: Any) -> None:
    if point := first_disagreement(proof.summand, proof.span, proof.recurrence.start):
        note(
            f"{point.text} is 0 at {n} = {point.n}, {k} = {point.k}, but not in Maple, "
            "which takes binomial(a,b) = binomial(a,a-b) for integers b <= a < 0"
        )


def limit_record(
    summand: Value, n: Any, k: Any, limits: Range, r: int, proof: sums.SumProof | None = None
) -> records.LimitRecord:
    read = numeric_summand(summand, n, k)
    proof = proof or prove_for_limits(read, n, limits)
    source = {
        "summand": bridge.from_sympy(bridge.to_sympy(summand) / read.dropped),
        "range": Relation("=", k, limits),
        "r": fmpq(r),
    }
    shift = next(symbol for symbol in map(expressions.named, "NSE") if symbol not in (n, k))
    found = (transformed := limit.prove_transform(proof, r)).limit
    if read.dropped != 1:
        note(f"a constant factor was left out of A and B: the summand is {describe(source['summand'])}")
    if not transformed.reduces_to_sum():
        note("a binomial's top is negative in part of the range, where ZT(F) at t = 0 is not F")
    _note_disagreement(proof, n, k)
    return records.LimitRecord(found, read.variables, shift, Evidence.PROVED, source)


@procedure(
    "AperyLimit(F, n, k, r)",
    "main",
    "AperyLimit(binomial(n,k)^2*binomial(n+k,k), n, k, 2);",
    "ZT RecLimit PaperG Survey Verify",
)
def apery_limit(shell: Evaluator, summand: Value, n: Value, k: Value, r: Value) -> Value:
    """From a summand to its recurrences, limit and closed form.

    B(n) is the sum of F over k = 0..n, and A(n) is the coefficient of t^r in the sum of its
    t-transform. k = lo..hi may stand for k. The result is a limit record for A(n)/B(n), with the
    fields operator, A, B, C, miracle, alpha, convergence, rate, value, closed_form and delta.
    Read one as R:-value. C is B's operator applied to A, and the miracle is that C is 0.
    """
    return limit_record(summand, *arguments.summation(n, k), arguments.power_of_t(r))


@procedure("ZT(F, n, k, t)", "main", "ZT(binomial(n,k)^s*a^k, n, k, t);", "CrL AperyLimit RF")
def zt(shell: Evaluator, summand: Value, n: Value, k: Value, t: Value) -> Value:
    """The Zudilin-Straub t-transform of a summand.

    Each factorial (a*n+b*k+c)! becomes RF(1+b*t, a*n+b*k+c), and a rational factor P(n,k)
    becomes P(n,k+t). Powers x^k stay. Exponents and x may be symbolic.
    """
    symbols = arguments.names(n=n, k=k, t=t)
    return bridge.from_sympy(transform.t_transform(reading.exact_expression(summand, "the summand"), *symbols))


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
        return bridge.to_sympy(shell.call(head, [bridge.from_sympy(argument), fmpq(weight)]))

    local = {spelling(x): expressions.named(x) for x in sorted(free_names(summand)) if is_local_name(x)}
    n, k = (local.get(x) or arguments.name(shell.session.variables.get(x, expressions.named(x)), x) for x in "nk")
    expression, order = reading.exact_expression(summand, "the summand"), arguments.power_of_t(r)
    return bridge.from_sympy(transform.harmonic_coefficient(expression, n, k, order, harmonic))


@procedure("FindMaxk(F, n, k)", "main", "FindMaxk(binomial(n,k)^2*binomial(n+k,k), n, k);", "CrL AperyLimit RootOf")
def find_max_k(shell: Evaluator, summand: Value, n: Value, k: Value) -> Value:
    """The exact alpha for which a summand peaks near k = alpha*n.

    It comes in radicals where they are short, and otherwise as a RootOf that evalf takes. A peak
    at an end of the range gives that end, with a note. k = lo..hi may stand for k. Symbolic
    exponents and bases are taken to be positive.
    """
    n, k, limits = arguments.summation(n, k)
    expression = reading.exact_expression(summand, "the summand")
    if expression.free_symbols - {n, k}:
        if limits != Range(fmpq(0), n):
            raise ZudilinError("with parameters, the range must be k = 0..n")
        return bridge.from_sympy(transform.symbolic_peak(expression, n, k))
    found = peak.find_peak(numeric_summand(summand, n, k).summand, reading.read_span(limits, n))
    if found.remark:
        shell.session.host.note(found.remark)
    return FAIL if found.alpha is None else bridge.algebraic_value(found.alpha)


def _read_with_shift(shell: Evaluator, summand: Value, n: Any, k: Any, shift: Value) -> reading.ReadSummand:
    arguments.names(n=n, k=k, N=shift)
    if is_symbolic(summand) and summand.has(shift):
        raise ZudilinError(f"the summand holds {shift}, so choose another name for the shift")
    read = reading.read_summand(summand, n, k)
    if parameters := [describe(each) for each in read.variables.parameters if each.is_Symbol]:
        shell.session.host.note(_GENERIC.format(", ".join(parameters)))
    return read


@procedure("zeil(F, k, n, N)", "main", "zeil(binomial(n,k)^3, k, n, N);", "Zeilberger SumRec")
def zeil(shell: Evaluator, summand: Value, k: Value, n: Value, shift: Value) -> Value:
    """Zeilberger's algorithm: [operator, certificate].

    The operator p0 + p1*N + ... is the telescoper of least order, and the certificate is the
    rational function R with p0*F(n,k) + p1*F(n+1,k) + ... = G(n,k+1) - G(n,k) for G = R*F. That
    identity is verified exactly. F may hold parameters. The operator annihilates a sum of F only
    if the boundary terms vanish: SumRec accounts for them.
    """
    read = _read_with_shift(shell, summand, n, k, shift)
    refuse_large_denominators(read.summand)
    operator, certificate = telescoping.zeilberger(read.summand, read.variables.ring)
    return List(
        (read.variables.operator(operator, shift), bridge.from_sympy(read.variables.factored(certificate))), shift
    )


@procedure("Zeilberger(F, n, k, N)", "supporting", "Zeilberger(binomial(n,k)^3*a^k, n, k, N);", "zeil SumRec")
def zeilberger(shell: Evaluator, summand: Value, n: Value, k: Value, shift: Value) -> Value:
    """zeil, with Maple's order of arguments."""
    return zeil(shell, summand, k, n, shift)


@procedure(
    "SumRec(F, n, k = lo..hi, N)", "main", "SumRec(k*binomial(n,k), n, k = 0..floor(n/2), N);", "zeil Terms Asy Verify"
)
def sum_rec(shell: Evaluator, summand: Value, n: Value, k: Value, shift: Value, *, start: Value | None = None) -> Value:
    """A proved recurrence for a sum, boundary terms included.

    The limits are linear in n, with floor or ceil if you like; a range with hi < lo is empty. F
    may hold parameters, and may be a sum of terms. The result is a recurrence record: operator
    holds for every n >= valid_from, and initial fixes every term. The option start = 1 begins the
    sequence at another n than 0. A pole inside the range is an error.
    """
    n, k, limits = arguments.summation(n, k)
    first = arguments.optional_integer(start, "start", 0, -1000, 1000)
    span, read = reading.read_span(limits, n), _read_with_shift(shell, summand, n, k, shift)
    proof = sums.prove_sum(read.summand, span, read.variables.ring, first)
    _note_disagreement(proof, n, k)
    source = {"summand": summand, "range": Relation("=", k, limits)}
    return records.RecurrenceRecord(proof.recurrence, read.variables, shift, Evidence.PROVED, source)
