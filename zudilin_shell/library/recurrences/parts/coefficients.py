"""The sequences of Taylor coefficients."""

from __future__ import annotations

from dataclasses import replace

import sympy as sp

from ....engine.evidence import NoProofError
from ....engine.integration.coefficients import residue_sequence
from ....engine.sequences.closure import in_other_ring
from ....engine.summation.denominators import MAX_SLOPE
from ....errors import ZudilinError
from ....sizes import MAX_DEGREE
from ....steps import step
from ....symbolic.expressions.conversion import rational as rational_number
from ....symbolic.expressions.inert import BoundForm
from ....symbolic.expressions.printing import describe
from ....symbolic.reading.factors import linear_parts
from ....symbolic.reading.integrands import IntegrandReader
from .combinations import Combination
from .settings import Setting


@step("Telescoping the coefficient")
def coefficients(setting: Setting, form: BoundForm) -> Combination:
    form = form.apart_from({setting.n, *setting.parameters})
    x, line = form.variable, linear_parts(form.ends[0], setting.n, sp.Dummy())
    if line is None or not all(part.is_Integer for part in line):
        raise NoProofError(f"the power {describe(form.ends[0])} is not a*{setting.n} + b with integers a and b")
    if abs(line[0]) > MAX_SLOPE or abs(line[2]) > MAX_DEGREE:
        raise ZudilinError(
            f"the power {describe(form.ends[0])} is too large: the limits are {MAX_SLOPE} for the multiple of "
            f"{setting.n}, and {MAX_DEGREE:,} for the constant"
        )
    reader, found = IntegrandReader(setting.n, [x], setting.parameters, "the function"), []
    variables = reader.variables
    for term in reader.terms(form.body):
        if term.powers:
            raise NoProofError(f"an exponent in {describe(term.formula)} holds a parameter")
        unit, integrand = variables.ratio(x), term.integrand
        shifted = replace(
            integrand,
            rational=integrand.rational / unit ** int(line[2] + 1),
            base=integrand.base / unit ** int(line[0]),
        )
        sequence = in_other_ring(residue_sequence(shifted, setting.start), setting.ring)
        scale = sp.exp(variables.factored(integrand.exponent))
        scale *= sp.Mul(*(variables.factored(base) ** rational_number(c) for base, c in integrand.radicals))
        found.append(Combination.of([(scale.xreplace({x: 0}), sequence)]) * setting.hypergeometric(term.outer))
    return Combination.total(found)
