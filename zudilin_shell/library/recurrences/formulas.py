"""Rec and AZd."""

from __future__ import annotations

import sympy as sp

from ...engine.algebra.rational_functions import Ratio
from ...engine.algebra.rings import N
from ...engine.evidence import Evidence, NoProofError
from ...engine.integration.integrands import X
from ...engine.integration.telescoping import Hyperexponential, telescope_integrands
from ...engine.limits.linear_forms import LinearForms
from ...engine.sequences import closure
from ...engine.sequences.least_operators import least_recurrence
from ...engine.sequences.operators import Operator
from ...engine.sequences.recurrences import RecurrentSequence
from ...engine.summation.summands import merge_similar, transform_form
from ...errors import ErrorAtIndex, ZudilinError
from ...notes import note
from ...steps import step
from ...symbolic.checks.typed_terms import require_as_typed
from ...symbolic.expressions.conversion import from_sympy
from ...symbolic.expressions.inert import as_inert
from ...symbolic.expressions.printing import describe
from ...symbolic.expressions.variables import Variables
from ...symbolic.numbers import Quantity
from ...symbolic.reading.factors import AbsentIndex, require_finite
from ...symbolic.reading.integrands import IntegrandReader
from ...symbolic.reading.summands import summands_by_constant
from ...symbolic.values.infinite_sums import proved_numbers
from .. import inputs
from ..inputs import Formula, Name
from .parameters import free_shift, note_parameters, without_shift
from .parts.combinations import Combination
from .parts.first_terms import rewritten_sequence
from .parts.guesses import guessed
from .parts.settings import Setting
from .records import Recurrence


def _parameters(expression: sp.Expr, *variables: sp.Expr) -> tuple[sp.Symbol, ...]:
    return tuple(sorted(expression.free_symbols - {*variables}, key=sp.default_sort_key))


def sequence_recurrence(expression: Formula, *, start: int = 0, n: Name = "n", shift: Name | None = None) -> Recurrence:
    """Rec: the recurrence of least order found, for a formula in n with sums, integrals and coefficients."""
    formula = as_inert(inputs.exact_expression(expression, "the sequence"))
    (n,) = inputs.symbols(n=n)
    n, shift = inputs.symbols(n=n, N=free_shift(n, *formula.free_symbols) if shift is None else shift)
    without_shift(formula, shift, "the sequence")
    setting = Setting(n, inputs.integer(start, "start", -1000, 1000), _parameters(formula, n))
    require_finite(formula, "the sequence")
    try:
        found = rewritten_sequence(setting, formula)
    except ErrorAtIndex as error:
        raise error.restated(describe(n), error.n) from None
    except NoProofError as reason:
        found = guessed(setting, formula, reason)
    note_parameters(setting.variables, formula)
    for doubt in dict.fromkeys(found.doubts):
        note(doubt)
    status = Evidence.CONJECTURED if found.doubts else Evidence.PROVED
    forms = LinearForms(found.integral, found.best_bound)
    sequence, variables = _joined(setting, found)
    if status is Evidence.PROVED:
        require_as_typed(formula, variables, sequence, proved_numbers)
    return Recurrence(sequence, variables, shift, status, expression=formula, forms=forms)


@step("Looking for the least operator")
def _joined(setting: Setting, found: Combination) -> tuple[RecurrentSequence, Variables]:
    """One sequence, in whose ring the constants are further parameters."""
    extra = Variables.covering({}, [constant for constant, _ in found.parts]).parameters
    variables = Variables(((N, setting.n),), tuple(dict.fromkeys([*setting.parameters, *extra])))
    terms = [(variables.scalar(c), closure.in_other_ring(each, variables.ring)) for c, each in found.parts]
    zero = RecurrentSequence(Operator.one(variables.ring), setting.start, (), setting.start)
    return least_recurrence(closure.combination(terms)) if terms else zero, variables


def almkvist_zeilberger(
    integrand: Formula, *, x: Name = "x", n: Name = "n", shift: Name = "N"
) -> tuple[Quantity, Quantity]:
    """AZd: the telescoper of least order, and its certificate."""
    x, n, shift = inputs.symbols(x=x, n=n, N=shift)
    formula = without_shift(integrand, shift, "the integrand")
    reader = IntegrandReader(n, [x], _parameters(formula, x, n))
    note_parameters(reader.variables, formula)
    terms = reader.terms(formula)
    if len(terms) > 1:
        raise ZudilinError(
            "the integrand is not hyperexponential: it adds terms that are not rational multiples of one another. "
            "Rec accepts the integrals of such sums"
        )
    if not terms:
        return from_sympy(sp.Integer(1)), from_sympy(sp.Integer(0))
    term, plain = terms[0], Hyperexponential.of(terms[0].integrand)
    slope = sum((base.derivative(X) / base * power for base, power in term.powers), plain.slope)
    ratio = plain.step * _quotient(term.outer, n, reader.variables)
    operator, (certificate,) = telescope_integrands([Hyperexponential(plain.rational, ratio, slope)])
    return reader.variables.operator(operator, shift), from_sympy(
        reader.variables.factored(certificate / plain.rational)
    )


def _quotient(factor: sp.Expr, n: sp.Symbol, variables: Variables) -> Ratio:
    """h(n+1)/h(n) for a hypergeometric term."""
    summands = summands_by_constant(factor, n, AbsentIndex("the integrand"), variables.parameters).values()
    products = [product for summand in summands for product in summand]
    terms = merge_similar(p.with_forms(transform_form(atom, None) for atom in p.atoms) for p in products)
    if len(terms) != 1 or len(summands) != 1:
        raise ZudilinError(f"the factor {describe(factor)} of the integrand is not one hypergeometric term")
    quotient = terms[0].quotient(N) * terms[0].rational.shifted(N, 1) / terms[0].rational
    return quotient.in_ring(variables.ring)
