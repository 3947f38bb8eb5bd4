"""The sequences of Taylor coefficients."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import replace

import sympy as sp

from ....engine.algebra.polynomials import degree
from ....engine.algebra.rings import T
from ....engine.evidence import NoProofError
from ....engine.integration.coefficients import residue_sequence
from ....engine.sequences.closure import in_other_ring
from ....engine.summation.denominators import MAX_SLOPE
from ....errors import ZudilinError
from ....sizes import MAX_DEGREE
from ....steps import step
from ....symbolic.expressions.conversion import rational as rational_number
from ....symbolic.expressions.inert import BoundForm, TaylorCoefficient
from ....symbolic.expressions.printing import describe
from ....symbolic.expressions.variables import Variables
from ....symbolic.reading.factors import linear_parts
from ....symbolic.reading.integrands import IntegrandReader
from .combinations import Combination
from .diagonals import Powers, diagonal, with_one_variable_less
from .generating_functions import Builder, of_function
from .settings import Setting

_HIGH_DEGREE = 32


@step("Telescoping the coefficient")
def coefficients(setting: Setting, form: BoundForm, build: Builder) -> Combination:
    """`build` gives the sequences of other formulas."""
    body, powers = _nested(setting, form)
    if len(powers) > 1:
        fewer = with_one_variable_less(setting, body, powers)
        return diagonal(setting, body, powers) if fewer is None else build(setting, fewer)
    ((x, power),) = powers.items()
    if setting.n in body.free_symbols or not _has_high_degree(body, x):
        with suppress(NoProofError):
            return _hyperexponential(setting, body, x, *power)
    return of_function(setting, body, x, power, build)


def _has_high_degree(function: sp.Expr, x: sp.Symbol) -> bool:
    """Telescoping would then take long to find what the differential equation says at once."""
    rational = sp.Mul(*(factor for factor in sp.Mul.make_args(function) if factor.is_rational_function(x)))
    value = Variables.covering({T: x}, [rational]).ratio(rational)
    is_simple = rational == function or len(value.num) <= 2
    size = degree(value.num, T) + degree(value.den, T)
    is_one_term = all(part.is_rational_function(x) for part in function.atoms(sp.Add))
    if is_one_term and len(value.num) == 1:  # A high power in a root or an exponent counts too.
        size = max([size, *(abs(int(p.exp)) for p in function.atoms(sp.Pow) if p.base == x and p.exp.is_Integer)])
    return is_simple and size > _HIGH_DEGREE


def _nested(setting: Setting, form: BoundForm, outer: frozenset[sp.Symbol] = frozenset()) -> tuple[sp.Expr, Powers]:
    """The function within coefficients of coefficients, and their powers."""
    form = form.apart_from({setting.n, *setting.parameters, *outer})
    x, power, factors = form.variable, _power(setting, form.ends[0]), list(sp.Mul.make_args(form.body))
    inner = next((each for each in factors if isinstance(each, TaylorCoefficient) and x in each.free_symbols), None)
    if inner is None:
        return form.body, {x: power}
    factors.remove(inner)
    body, powers = _nested(setting, BoundForm.of(inner), outer | {x})
    return sp.Mul(body, *factors), {**powers, x: power}


def _power(setting: Setting, power: sp.Expr) -> tuple[int, int]:
    line = linear_parts(power, setting.n, sp.Dummy())
    if line is None or not all(part.is_Integer for part in line):
        raise NoProofError(f"the power {describe(power)} is not a*{setting.n} + b with integers a and b")
    if abs(line[0]) > MAX_SLOPE or abs(line[2]) > MAX_DEGREE:
        raise ZudilinError(
            f"the power {describe(power)} is too large: the limits are {MAX_SLOPE} for the multiple of "
            f"{setting.n}, and {MAX_DEGREE:,} for the constant"
        )
    return int(line[0]), int(line[2])


def _hyperexponential(setting: Setting, body: sp.Expr, x: sp.Symbol, a: int, b: int) -> Combination:
    """Its telescoper has the least order."""
    reader, found = IntegrandReader(setting.n, [x], setting.parameters, "the function"), []
    variables = reader.variables
    for term in reader.terms(body):
        if term.powers:
            raise NoProofError(f"an exponent in {describe(term.formula)} holds a parameter")
        unit, integrand = variables.ratio(x), term.integrand
        shifted = replace(
            integrand,
            rational=integrand.rational / unit ** (b + 1),
            base=integrand.base / unit**a,
        )
        sequence = in_other_ring(residue_sequence(shifted, setting.start), setting.ring)
        scale = sp.exp(variables.factored(integrand.exponent))
        scale *= sp.Mul(*(variables.factored(base) ** rational_number(c) for base, c in integrand.radicals))
        found.append(Combination.of([(scale.xreplace({x: 0}), sequence)]) * setting.hypergeometric(term.outer))
    return Combination.total(found)
