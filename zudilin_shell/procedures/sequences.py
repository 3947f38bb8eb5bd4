"""Procedures that start from any sequence, or from an integrand."""

from __future__ import annotations

from .. import library
from ..errors import ZudilinError
from ..language.runtime.evaluator import Evaluator, ProcedureError
from ..language.runtime.unevaluated import Unevaluated
from ..language.values import List, Relation, Value
from ..language.values.notation import describe
from ..notes import note
from . import arguments
from .records import StatedRecord, given, shown
from .registry import procedure


def _start_apart(rest: tuple[Unevaluated, ...]) -> tuple[list[Value], Value | None]:
    """The other arguments' values, and the option start."""
    others, start = [], None
    for argument in rest:
        if (binding := argument.binding()) is None:
            others.append(argument.value())
        elif binding[0] == "start" and start is None:
            start = binding[1]
        else:
            raise ZudilinError(f"{binding[0]} is not an option here, or is given twice: the option is start")
    return others, start


@procedure(
    "Rec(e, n, [N])",
    "main",
    "Rec(Int(x^n*(1-x)^n/(1+x)^(n+1), x = 0..1), n);",
    "AperyLimit Irrationality Terms AZd SumRec Int Sum CT coeftayl",
    lazy=True,
)
def rec(shell: Evaluator, formula: Unevaluated, n: Unevaluated, *rest: Unevaluated) -> Value:
    """A proved recurrence for a sum, an integral or a coefficient, of the least order found.

    e is made by +, * and whole powers from hypergeometric terms, harmonic, hypergeom, Sum, Int, CT
    and coeftayl(F, x = 0, n); sum, add and int do as well. A sum may be infinite, or may hold floor,
    harmonic, hypergeom and further sums. An integrand is made of rational functions, their powers and
    their exponentials. Its path is a segment, a half line, or the unit square or cube. A single
    integral may also hold ln, arctan, the circular functions, and numbers of one quadratic field.

    The result is a recurrence record. Its initial values are exact, and one without a known closed
    form stays an inert Sum or Int. The option start = 1 begins the sequence at another n than 0.
    A pole or divergence at any n is an error that says where. Where no proof is reached, the operator
    is guessed from terms and labelled conjectured, and a note says why.
    """
    expression, index, (others, start) = formula.formula(), n.value(), _start_apart(rest)
    try:
        if len(others) > 1:
            raise ZudilinError(f"{2 + len(others)} arguments do not fit. The call is Rec(e, n, [N])")
        names = {"n": arguments.name(index, "n"), "shift": arguments.name(others[0], "N") if others else None}
        options = arguments.options(start=start)
        return shown(library.recurrences.formulas.sequence_recurrence(given(expression), **names, **options))
    except ZudilinError as error:
        if start is None and error.place == (describe(index), 0):
            note(f"if the formula is meant from {describe(index)} = 1 on, add the option start = 1")
        raise ProcedureError(f"(in Rec) {error}") from None


@procedure(
    "Prove(lhs = rhs, n)",
    "main",
    "Prove(Sum(binomial(n,k)^3, k = 0..n) = Sum(binomial(n,k)^2*binomial(2*k,n), k = 0..n), n);",
    "Rec ClosedForm Minimal",
    lazy=True,
)
def prove(shell: Evaluator, equation: Unevaluated, n: Unevaluated, *rest: Unevaluated) -> Value:
    """Prove or refute an identity between two sequences: true, false or FAIL.

    Each side is anything that Rec takes, or a recurrence record. true means that the identity is
    proved for every n from 0, from a record's start, or from the option start. With parameters, it is
    proved for their generic values.

    With false, a note gives the least counterexample. With FAIL, it says what stood in the way: a side
    without a proved recurrence, or constants that look different and agree numerically.
    """
    sides, index, (others, start) = equation.formula(), n.value(), _start_apart(rest)
    try:
        if others:
            raise ZudilinError(f"{2 + len(others)} arguments do not fit. The call is Prove(lhs = rhs, n)")
        if not isinstance(sides, Relation) or sides.operator != "=":
            raise ZudilinError(f"the identity must have the form lhs = rhs, not {describe(sides)}")
        options = {"n": arguments.name(index, "n"), **arguments.options(start=start)}
        return shown(library.identities.prove(given(sides.left), given(sides.right), **options))
    except ZudilinError as error:
        raise ProcedureError(f"(in Prove) {error}") from None


@procedure("ClosedForm(R)", "main", "ClosedForm(Rec(Sum(binomial(n,k)^2, k = 0..n), n));", "Rec Prove Minimal")
def closed_form(shell: Evaluator, record: Value) -> Value:
    """A recurrence record's sequence in hypergeometric terms and harmonic numbers, or FAIL.

    The formula is proved for every n from the record's start. binomial(0, n-j) mends a single term,
    and piecewise steps round a pole. A base may be a quadratic irrational, as for Fibonacci's numbers,
    and the terms may differ between residue classes of n. R may hold constants and parameters.

    With FAIL, a note says whether no sum of hypergeometric terms exists or the search gave up. The
    closed form of a limit is its record's field closed_form.
    """
    return shown(library.identities.closed_form(given(record)))


@procedure(
    "Minimal(R)",
    "main",
    "Minimal(SumRec((-1)^k*binomial(n,k)*binomial(3*k,n), n, k = 0..n, N));",
    "Rec SumRec ClosedForm",
)
def minimal(shell: Evaluator, record: Value) -> Value:
    """The same sequence, with the operator of least order found.

    A smaller operator is guessed and then proved, so the record is as well known as R, and keeps its
    start and origin. That no still smaller one exists is not proved. For a limit record, use R:-A or R:-B.
    """
    found = shown(library.identities.minimal_recurrence(given(record)))
    if not isinstance(record, StatedRecord):
        return found
    changes = {name: found.get(name) for name in ("operator", "initial", "valid_from")}
    return StatedRecord({**record.fields(shell.session.digits), **changes}, record.layout)


@procedure("AZd(F, x, n, N)", "main", "AZd(x^n*(1-x)^n/(1+x)^(n+1), x, n, N);", "Rec zeil")
def azd(shell: Evaluator, integrand: Value, x: Value, n: Value, shift: Value) -> Value:
    """The Almkvist-Zeilberger algorithm: [operator, certificate].

    The operator p0 + p1*N + ... is the telescoper of least order, and the certificate is the
    rational function R with p0*F(n,x) + p1*F(n+1,x) + ... = dG/dx for G = R*F. That identity is
    verified exactly. F may hold parameters. The operator annihilates an integral of F only if G
    vanishes at the ends: Rec accounts for them.
    """
    x, n, shift = arguments.names(x=x, n=n, N=shift)
    return List(library.recurrences.formulas.almkvist_zeilberger(given(integrand), x=x, n=n, shift=shift), shift)
