"""The sequences of integrals and constant terms."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

import sympy as sp

from ....engine.algebra.polynomials import split_off
from ....engine.evidence import NoProofError
from ....engine.integration.coefficients import residue_sequence
from ....engine.integration.integral_recurrences import integral_bound, integral_sequence
from ....engine.integration.integrands import Integrand
from ....engine.integration.several.constant_terms import constant_term_sequence
from ....engine.integration.several.cubes import cube_recurrence
from ....engine.sequences.bounds import Bound
from ....engine.sequences.closure import in_other_ring
from ....engine.sequences.components import Components, unnamed_components
from ....errors import ErrorAtIndex, ZudilinError
from ....steps import step
from ....symbolic.expressions.inert import BoundForm, InertIntegral
from ....symbolic.expressions.printing import describe
from ....symbolic.reading.integrands import IntegrandReader, Limits, flattened
from ....symbolic.reading.single_integrals import integral_parts
from ....symbolic.values.periods import in_sines, key_value
from .combinations import Combination
from .settings import Setting


def with_constants(setting: Setting, parts: Components, inert: sp.Expr, bound: Bound | None) -> Combination:
    """`inert` is the sum or integral itself, for the values that have no closed form."""

    def unnamed(n: int) -> sp.Expr:
        weight, rest = setting.at(inert.function, n).as_coeff_Mul(rational=True)
        return weight * inert.func(rest, *((x, *(setting.at(end, n) for end in ends)) for x, *ends in inert.limits))

    named = ((key_value(key, unnamed), in_other_ring(each, setting.ring)) for key, each in parts.items())
    return Combination.of(named, bound)


@step("Telescoping the integral")
def integrals(setting: Setting, form: BoundForm, factor: sp.Expr) -> Combination:
    """The factor, a product of hypergeometric terms, goes under the integral."""
    body, limits = flattened(form.apart_from({setting.n, *factor.free_symbols}))
    if len(limits) > 1:
        return Combination.total(_cubes(setting, body * factor, limits))
    parts, found = integral_parts(body * factor, setting.n, *limits[0]), []
    for outer, formula, ends, integral, _ in parts:
        try:
            components = integral_sequence(integral, setting.start)
        except ErrorAtIndex as error:
            raise error.restated(error.index, error.n, "taken term by term, " * (len(parts) > 1)) from None
        own = with_constants(setting, components, InertIntegral(formula, ends), integral_bound(integral))
        own = replace(own, integral=integral if integral.is_rational else None)
        found.append(own if outer == 1 else own * setting.hypergeometric(outer))
    total = Combination.total(found)
    if any(part.has_sines for part in parts):
        return Combination.of(((in_sines(constant), share) for constant, share in total.parts), total.bound)
    return total


def _cubes(setting: Setting, integrand: sp.Expr, limits: list[Limits]) -> Iterator[Combination]:
    if any(low != 0 or high != 1 for _, low, high in limits):
        raise NoProofError("a multiple integral must be over the unit cube, with each range 0..1")
    xs = [limit[0] for limit in limits]
    reader = IntegrandReader(setting.n, xs)
    terms = reader.terms(integrand)
    reader.require_as_typed(integrand, terms, setting.start)  # Cubature of the terms would only estimate.
    for term in terms:
        proof = cube_recurrence(term.integrand, setting.start)
        components = unnamed_components(proof.operator, proof.since, setting.start)
        own = with_constants(setting, components, InertIntegral(term.formula, *limits), proof.bound)
        yield own if term.outer == 1 else own * setting.hypergeometric(term.outer)


@step("Telescoping the constant term")
def constant_terms(setting: Setting, form: BoundForm) -> Combination:
    if setting.start < 0:
        raise ZudilinError("a constant term needs a start that is not negative")
    form = form.apart_from({setting.n, *setting.parameters})
    parameters = setting.parameters if len(form.variables) == 1 else ()
    reader, found = IntegrandReader(setting.n, form.variables, parameters, "the argument of CT"), []
    for term in reader.terms(form.body):
        if term.powers or not _is_laurent(term.integrand):
            raise ZudilinError(f"CT takes powers of Laurent polynomials, and {describe(term.formula)} is not one")
        if len(form.variables) == 1:
            rational = term.integrand.rational / reader.variables.ratio(form.variable)
            sequence = residue_sequence(replace(term.integrand, rational=rational), setting.start)
        else:
            sequence = constant_term_sequence(term.integrand, setting.start)
        own = Combination.of([(sp.Integer(1), in_other_ring(sequence, setting.ring))])
        found.append(own * setting.hypergeometric(term.outer))
    return Combination.total(found)


def _is_laurent(term: Integrand) -> bool:
    denominators = (split_off(value.den, name)[0] for value in (term.rational, term.base) for name in term.variables)
    return term.is_rational and all(len(poly) == 1 for poly in denominators)
