"""Coefficients in several variables, such as that of x^n y^n."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import reduce

import sympy as sp
from flint import fmpq

from ....engine.algebra.polynomials import coefficients, constant_of, degree
from ....engine.algebra.rational_functions import Ratio
from ....engine.evidence import NoProofError
from ....engine.integration.several.constant_terms import constant_term_sequence
from ....engine.integration.several.diagonals import diagonal_recurrence
from ....engine.sequences.closure import in_other_ring
from ....engine.sequences.recurrences import RecurrentSequence, settle
from ....steps import step
from ....symbolic.checks.direct_values import Budget, DirectValues
from ....symbolic.expressions.inert import TaylorCoefficient
from ....symbolic.expressions.printing import describe
from ....symbolic.expressions.variables import Variables
from ....symbolic.reading.integrands import IntegrandReader, ReadIntegrand
from .combinations import Combination
from .settings import Setting

_STEPS = 2_000_000

Powers = Mapping[sp.Symbol, tuple[int, int]]
"""(a, b) for the coefficient of x^(an+b), from the innermost variable."""


def written(setting: Setting, body: sp.Expr, powers: Powers) -> sp.Expr:
    return reduce(lambda inner, x: TaylorCoefficient(inner, x, powers[x][0] * setting.n + powers[x][1]), powers, body)


def with_one_variable_less(setting: Setting, body: sp.Expr, powers: Powers) -> sp.Expr | None:
    """In a power series R/(A - xB), the coefficient of x^m is R B^m/A^(m+1)."""
    roles = {f"x{i}": x for i, x in enumerate(powers)}
    variables = Variables.covering(roles, [body])
    if variables.parameters or not constant_of((value := variables.ratio(body)).den):
        return None
    for name, x in roles.items():
        a, b = powers[x]
        if (degree(value.num, name), degree(value.den, name)) == (0, 1) and min(a, a * setting.start + b) >= 0:
            low, high = (variables.factored(each) for each in coefficients(value.den, name))
            m, others = a * setting.n + b, {y: power for y, power in powers.items() if y != x}
            return written(setting, variables.factored(value.num) * (-high) ** m * low ** (-m - 1), others)
    return None


@step("Telescoping the coefficient")
def diagonal(setting: Setting, body: sp.Expr, powers: Powers) -> Combination:
    return Combination.total(_parts(setting, body, powers))


def _parts(setting: Setting, body: sp.Expr, powers: Powers) -> Iterator[Combination]:
    reader = IntegrandReader(setting.n, list(powers), role="the function")
    for term in reader.terms(body):
        rational, base = term.integrand.rational, term.integrand.base
        for x, (a, b) in powers.items():
            unit: Ratio = reader.variables.ratio(x)
            rational, base = rational / unit**b, base / unit**a
        sequence = _sequence(
            setting, replace(term, integrand=replace(term.integrand, rational=rational, base=base)), powers
        )
        own = Combination.of([(sp.S.One, in_other_ring(sequence, setting.ring))])
        yield own if term.outer == 1 else own * setting.hypergeometric(term.outer)


def _sequence(setting: Setting, term: ReadIntegrand, powers: Powers) -> RecurrentSequence:
    integrand, start = term.integrand, setting.start
    if integrand.exponent or term.powers:
        raise NoProofError(f"in several variables, {describe(term.formula)} must be made of powers of polynomials")
    if integrand.is_rational and len(integrand.base.den) == len(integrand.rational.den) == 1 and start >= 0:
        return constant_term_sequence(integrand, start)
    direct, formula = DirectValues(Budget(_STEPS)), written(setting, term.formula, powers)

    def value(n: int) -> fmpq:
        if not isinstance(found := direct.of(formula, {setting.n: fmpq(n)}), fmpq):
            raise NoProofError(f"the coefficients of {describe(term.formula)} are no fractions")
        return found

    return settle(*diagonal_recurrence(integrand, start), start, value)
