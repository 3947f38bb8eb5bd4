"""The section that proves the recurrences."""

from __future__ import annotations

from collections.abc import Iterator

import sympy as sp

from ...engine.summation.taylor_coefficients import Kernel
from ...notation.documents.blocks import BREAK_IF_LONG, Block, Heading, Math
from ...symbolic.expressions.atoms import Rising
from ...symbolic.expressions.conversion import rational
from .writing import EQUALS, MINUS, Subject, call, display, relation, signed, text

_OPEN, _CLOSE = Math("(", r"\Bigl("), Math(")", r"\Bigr)")


def proof(of: Subject) -> Iterator[Block]:
    n, k, t, telescoper = of.n, of.k, of.t, of.transform.proof.telescoper
    yield Heading("The proof")
    yield text("Zeilberger's algorithm gives the telescoping identity")
    difference = (call("G", n, k + 1), MINUS, call("G", n, k))
    yield display(*of.applied("F", telescoper.operator.coefficients, k), BREAK_IF_LONG, EQUALS, *difference)
    yield text(
        "where @. We verified it exactly, as an identity of rational functions. @",
        relation(call("G", n, k), "=", call("R", n, k) * call("F", n, k)),
        "The summand splits into terms or parts of the range, each with a certificate of its own:"
        if len(telescoper.certificates) > 1
        else "The certificate is",
    )
    for term, certificate in telescoper.certificates.items():
        yield display(call("R", n, k), EQUALS, of.variables.factored(certificate / term.rational))
    yield text(
        "The transform is @ times a factor that depends on @ alone. So it satisfies the same identity, with the "
        "certificate @. Let @ be the coefficient of @ above, and sum over @. The telescoper, applied to the sum "
        "of the transform, leaves the boundary terms",
        call("F", n, k + t),
        t,
        call("R", n, k + t),
        call("p", of.i, n),
        call("F", n + of.i, k),
        k,
    )
    yield display(*signed(_boundary_terms(of)))
    yield from _boundary_coefficient(of)
    yield from _conclusion(of)


def _boundary_terms(of: Subject) -> Iterator[tuple[sp.Expr, list[sp.Expr]]]:
    n, k, t, i, order = of.n, of.k, of.t, of.i, of.transform.proof.telescoper.operator.order
    ends = ((sp.Integer(1), of.high + 1), (sp.Integer(-1), of.low))
    for sign, end in ends:
        yield sign, [call("R", n, end + t) * call("T", n, end, t)]
    for sign, end in ends:
        if end.has(n) and order:
            term = call("p", i, n) * call("T", n + i, k, t)
            yield sign, [sp.Sum(term, (k, end, end.xreplace({n: n + i}) - 1), (i, 1, order))]


def _kernel(of: Subject, kernel: Kernel) -> sp.Expr:
    risings = (Rising(rational(x.start.c) + rational(x.slope) * of.t, of.n) ** power for x, power in kernel.risings)
    return sp.Mul(of.variables.factored(kernel.base) ** of.n, *risings)


def _boundary_coefficient(of: Subject) -> Iterator[Block]:
    boundary = of.transform.boundary
    yield text("Let @ be their coefficient of @. For arguments from @ on,", call("E", of.n), of.t**of.r, boundary.since)
    for rho, combination in enumerate(boundary.classes):
        terms = [(j, _kernel(of, kernel), of.variables.factored_apart(c)) for (kernel, j), c in combination.items()]
        terms.sort(key=lambda term: (term[0], sp.default_sort_key(term[1])))
        parts = signed((c, [of.extraction(j), _OPEN, kernel, _CLOSE]) for j, kernel, c in terms)
        yield display(call("E", len(boundary.classes) * of.n + rho), EQUALS, *parts)


def _conclusion(of: Subject) -> Iterator[Block]:
    derivation = of.transform.proof
    if of.limit.B.operator.order == 0:
        yield text(
            "The same steps give a recurrence for B with a full window of zeros. So B ends in zeros, and C is A."
        )
    elif derivation.outer.order:
        yield text("The boundary terms of the sum itself do not vanish. They are annihilated by")
        yield display(of.variables.operator(derivation.outer, of.record.B.shift))
        yield text("The operator of B is that one times the telescoper, less common factors, and it takes A to C.")
    else:
        yield text("The boundary terms of the sum itself vanish, so the telescoper annihilates B, and C is E.")
    yield text(
        "The Taylor coefficients in E span a space of finite dimension over the rational functions, which the "
        "shift maps into itself. A linear dependency there gives the recurrence of C. The finitely many smaller "
        "indices were checked by exact summation."
    )
