"""Mending a formula that is right only for large n."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping
from dataclasses import replace

import sympy as sp
from flint import fmpq, fmpq_mat, fmpq_poly

from ...engine.algebra.polynomials import from_univariate, integer_roots
from ...engine.algebra.rational_functions import Ratio
from ...engine.algebra.rings import N, variable
from ...engine.sequences.closure import unrolled
from ...engine.sequences.hypergeometric.infinity import ROOT, Base, with_root
from ...engine.sequences.hypergeometric.shift_classes import leading, monic_factors, normal_form
from ...engine.sequences.hypergeometric.solutions import Solution
from ...engine.sequences.recurrences import RecurrentSequence
from ...errors import ZudilinError
from ...notes import notes_to
from ...symbolic.expressions.atoms import Binomial, Cases, condition
from ...symbolic.expressions.conversion import to_sympy
from ...symbolic.expressions.variables import Variables
from .factorials import whole_root
from .terms import Written, value_at, written_term

_SPARE_CHECKS = 2
_FEW = 3
_LARGEST_DEGREE = 6


def mended(written: Written, sequence: RecurrentSequence, variables: Variables) -> sp.Expr:
    """The formula is proved from `settled` on. Below that it is evaluated, and corrected where it is wrong."""
    n, term = variables.n, unrolled(sequence)
    indices = range(sequence.start, max(written.settled, sequence.start) + _SPARE_CHECKS)
    terms = {i: to_sympy(variables.value(term(i))) for i in indices}
    formula, errors = written.formula, _errors(written.formula, n, terms)
    if errors and max(errors) >= written.settled:
        raise ArithmeticError(f"the closed form fails at n = {max(errors)}")
    if len(errors) > _FEW and (ending := _terminating(errors, variables, sequence.start)) is not None:
        terms |= {i: to_sympy(variables.value(term(i))) for i in range(indices.stop, ending.settled)}
        if len(fewer := _errors(formula + ending.formula, n, terms)) < len(errors):
            formula, errors = formula + ending.formula, fewer
    poles = [i for i, error in errors.items() if error is None]
    early = {i: value for i, value in terms.items() if i <= max(errors, default=i - 1) and value != 0}
    if len(poles) > _FEW or len(early) + _FEW < len(errors):
        return Cases(condition(n, "<", max(errors) + 1), _spikes(early, n), formula)
    formula += _spikes({i: error for i, error in errors.items() if error is not None}, n)
    return Cases(*(part for i in poles for part in (condition(n, "=", i), terms[i])), formula) if poles else formula


def _spikes(values: Mapping[int, sp.Expr], n: sp.Symbol) -> sp.Expr:
    return sp.Add(*(value * Binomial(0, n - i) for i, value in values.items()))


def _errors(formula: sp.Expr, n: sp.Symbol, terms: Mapping[int, sp.Expr]) -> dict[int, sp.Expr | None]:
    """What must be added to the formula where it is wrong, and None at its poles."""
    errors: dict[int, sp.Expr | None] = {}
    for i, term in terms.items():
        try:
            with notes_to(lambda _: None):
                error = term - value_at(formula, n, i)
        except (ZudilinError, ZeroDivisionError):
            errors[i] = None
            continue
        if (error := error if error.is_Rational else _reduced(error)) != 0:
            errors[i] = error
    return errors


def _reduced(error: sp.Expr) -> sp.Expr:
    variables = Variables.covering({}, [error])
    if not all(each.is_Symbol for each in variables.parameters):  # It holds square roots.
        above, below = error.replace(_is_inverse_power, lambda x: sp.radsimp(1 / x.base) ** -x.exp).as_numer_denom()
        return sp.cancel(sp.expand(above) / sp.expand(below))
    return variables.factored(variables.ratio(error))


def _is_inverse_power(part: sp.Expr) -> bool:
    return bool(part.is_Pow and part.base.is_Add and part.exp.is_Integer and part.exp < 0)


def _terminating(values: Mapping[int, sp.Expr | None], variables: Variables, start: int) -> Written | None:
    """A guess at one term, such as binomial(20, n), that has these values. It is 0 from `settled` on."""
    low, high, n, ring = min(values), max(values), variables.n, variables.ring
    rationals = {i: x for i, x in values.items() if isinstance(x, sp.Rational)}
    if len(rationals) <= high - low:
        return None
    numbers = [fmpq(x.p, x.q) for x in rationals.values()]
    if (quotient := _quotient([*numbers, fmpq(0)], low, variables)) is None:
        return None
    index, binomials = Ratio.of(variable(ring, N)), sp.Integer(1)
    for factor, power in monic_factors(quotient.num).items():
        if (root := whole_root(factor)) is not None and root >= low:
            quotient /= (-factor / (index - low + 1)) ** power
            binomials *= Binomial(root - low, n - low) ** power
    if not binomials.has(Binomial(high - low, n - low)) or any(x >= low for x in integer_roots(quotient.den, N)):
        return None
    powers, wide = Counter(monic_factors(quotient.num)), with_root(ring)
    powers.subtract(monic_factors(quotient.den))
    base = Base(Ratio.of(leading(quotient.num), leading(quotient.den)), variable(wide, ROOT) - 1)
    rest = written_term(Solution(base, *normal_form(powers), Ratio.constant(1, wide)), variables, start)
    try:
        unit = value_at(rest.formula, n, low)
    except (ZudilinError, ZeroDivisionError):
        return None
    return replace(rest, formula=rationals[low] / unit * binomials * rest.formula) if unit != 0 else None


def _quotient(values: list[fmpq], first: int, variables: Variables) -> Ratio | None:
    """The rational function of least degree that takes each value to the next, if there are values to spare."""
    pairs = list(enumerate(zip(values, values[1:], strict=False), first))
    for size in range(2, min(_LARGEST_DEGREE + 1, len(pairs) // 2) + 1):
        rows = [[x * n**j for x in (after / value, fmpq(-1)) for j in range(size)] for n, (value, after) in pairs]
        kernel, nullity = fmpq_mat(rows).numer_denom()[0].nullspace()
        if nullity:
            vector = [kernel[i, 0] for i in range(2 * size)]
            below, above = (from_univariate(fmpq_poly(vector[i : i + size]), variables.ring, N) for i in (0, size))
            return Ratio.of(above, below)
    return None
