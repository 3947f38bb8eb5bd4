"""Split a sequence whose terms hold constants into B(n)*c - A(n)."""

from __future__ import annotations

from dataclasses import replace
from functools import reduce
from typing import NamedTuple

import sympy as sp
from flint import fmpq, fmpq_mat

from ...engine.algebra.polynomials import in_ring
from ...engine.algebra.rational_functions import Ratio
from ...engine.algebra.rings import N, ring_of
from ...engine.constants.named_constants import ConstantSum, UserConstant, monomial
from ...engine.limits.linear_forms import LinearForms, limit_of_forms
from ...engine.sequences.operators import Operator
from ...engine.sequences.recurrences import RecurrentSequence
from ...errors import ZudilinError
from ...notes import note
from ...symbolic.balls import numerics
from ...symbolic.expressions.conversion import from_sympy, rational, to_fraction, to_sympy
from ...symbolic.expressions.printing import describe
from ...symbolic.expressions.variables import Variables
from ...symbolic.values.periods import is_multiple, with_exact_values
from ..recurrences.records import Recurrence
from .records import Limit


class Share(NamedTuple):
    """The constant times the sequence with these initial values."""

    constant: sp.Expr
    initial: list[fmpq]


def shares(record: Recurrence) -> list[Share]:
    """As few as will do, with the rational part first if it is one of them. No constant has a rational factor."""
    if not record.sequence.operator.is_numeric or any(each.free_symbols for each in record.variables.parameters):
        names = ", ".join(map(describe, record.variables.parameters))
        raise ZudilinError(f"the sequence may hold only fractions and constants, and it holds {names}")
    columns: dict[sp.Expr, list[fmpq]] = {}
    for i, value in enumerate(record.sequence.initial):
        for constant, weight in _monomials(value, record.variables):
            columns.setdefault(constant, [fmpq(0)] * len(record.sequence.initial))[i] += weight
    plain = columns.pop(sp.Integer(1), [])
    found = _independent(columns)
    if len(found) == 2 and any(plain) and len(joint := _independent({**columns, sp.Integer(1): plain})) == 2:
        return joint
    return [Share(sp.Integer(1), plain)] * any(plain) + found


def _monomials(value: fmpq | Ratio, variables: Variables) -> list[tuple[sp.Expr, fmpq]]:
    if isinstance(value, fmpq):
        return [(sp.Integer(1), value)]
    below = variables.expanded(value.den)
    terms = (variables.expanded(value.ring.term(c, powers)) / below for powers, c in value.num.terms())
    return [(rest, to_fraction(weight)) for weight, rest in (term.as_coeff_Mul(rational=True) for term in terms)]


def _independent(columns: dict[sp.Expr, list[fmpq]]) -> list[Share]:
    """Constants whose sequences depend on earlier ones join them. Those that show first come first."""

    def rank(constant: sp.Expr) -> tuple[int, int, sp.Expr]:
        first = next(i for i, x in enumerate(columns[constant]) if x)
        return first, sp.count_ops(constant), sp.default_sort_key(constant)

    constants = sorted((constant for constant, column in columns.items() if any(column)), key=rank)
    if not constants:
        return []
    echelon, size = fmpq_mat([columns[constant] for constant in constants]).transpose().rref()
    found = []
    for row in echelon.tolist()[:size]:
        unit, pivot = reduce(fmpq.gcd, row), next(c for c, weight in zip(constants, row, strict=True) if weight)
        total = sp.Add(*(rational(weight / unit) * c for c, weight in zip(constants, row, strict=True)))
        sign = -1 if total.is_Add and numerics.sign_of_difference(total, fmpq(0)) == -1 else 1
        found.append(Share(tidy_logarithms(total * sign), [x * unit * sign for x in columns[pivot]]))
    return found


def tidy_logarithms(constant: sp.Expr) -> sp.Expr:
    """ln(3) - ln(2) is ln(3/2)."""
    is_logarithm = all(isinstance(term.as_coeff_Mul()[1], sp.log) for term in sp.Add.make_args(constant))
    return sp.logcombine(constant) if is_logarithm and constant.is_Add else constant


def _partial_fraction(quotient: sp.Expr) -> sp.Expr:
    """Of two linear forms in Pi^2 or Zeta(3), as 5 - 6/Zeta(3)."""
    name = sp.Dummy()
    for constant in (sp.pi**2, sp.zeta(3)):
        if (plain := quotient.subs(constant, name)).has(name) and plain.is_rational_function(name):
            return sp.apart(plain, name).subs(name, constant) if not plain.has(sp.Integral) else quotient
    return quotient


def share_sequence(record: Recurrence, initial: list[fmpq]) -> RecurrentSequence:
    operator = Operator(tuple(in_ring(poly, ring_of(N)) for poly in record.sequence.operator.coefficients))
    return replace(record.sequence, operator=operator, initial=tuple(initial))


def _note_exact_values(record: Recurrence, found: list[Share]) -> None:
    """Such an integral's first terms once stood for themselves, which gave the limit another normalisation."""
    integrals = () if record.expression is None else to_sympy(record.expression).atoms(sp.Integral)
    powers = [power for each in integrals if len(each.limits) == 1 for power in each.function.atoms(sp.Pow)]
    is_algebraic = any(not power.exp.as_coeff_Add()[0].is_Integer and power.base.free_symbols for power in powers)
    if is_algebraic and any(share.constant.has(sp.pi, sp.gamma, sp.log, sp.atan) for share in found):
        note(
            "the limit is a quotient of the constants in the terms. For that of the first terms, see docs/upgrading.md"
        )


def forms_limit(record: Recurrence, found: list[Share], basis: tuple[UserConstant, ...]) -> Limit:
    """The terms are P(n) c0 + Q(n) c1, where c0 may be 1. A is -P and B is Q."""
    if len(found) > 2:
        names = ", ".join(describe(share.constant) for share in found if share.constant != 1)
        raise ZudilinError(
            f"the terms are linear forms in too many constants for one limit: {'1, ' * (found[0].constant == 1)}{names}"
        )
    first, second = (share.constant for share in found)
    is_inverted = sp.count_ops(first / second) < sp.count_ops(second / first) and first != 1  # As in I*ln(2) and I.
    (scale, minus_a), (top, b) = reversed(found) if is_inverted else found
    _note_exact_values(record, found)
    constant, source = top / scale, record.forms or LinearForms()
    exact = _partial_fraction(with_exact_values(constant, is_multiple)) if constant.has(sp.Integral) else constant
    if numerics.is_constant(exact):
        named = UserConstant(exact, numerics.enclosure(exact))
        if numerics.sign_of_difference(exact, fmpq(0)) is not None:
            source = replace(source, constant=ConstantSum.of([(monomial(named), fmpq(1))]))
    ratio = limit_of_forms(share_sequence(record, [-x for x in minus_a]), share_sequence(record, b), source, basis)
    origin = {"constant": from_sympy(constant)}
    if record.expression is not None:
        origin["form"] = from_sympy(to_sympy(record.expression) / scale)
    return Limit(ratio, Variables(((N, record.variables.n),)), record.shift, record.status, origin=origin)
