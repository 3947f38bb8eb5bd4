"""Constants in one spelling, so that Prove and the search for a closed form see their plain relations."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace

import sympy as sp
from flint import fmpq, fmpz

from ...engine.algebra.gaussians import Quadratic
from ...engine.algebra.polynomials import names_in
from ...engine.algebra.rings import N, names_of, variable
from ...engine.constants.period_names import PeriodNames
from ...engine.constants.periods import ArctanValue, KeyFactor, LogValue, Radical
from ...engine.sequences.closure import unrolled
from ...engine.sequences.equality import renamed
from ...engine.sequences.recurrences import RecurrentSequence, settle
from ...symbolic.expressions.conversion import rational, to_fraction, to_sympy
from ...symbolic.expressions.variables import Variables
from ...symbolic.functions.gamma_values import with_plain_gammas
from ...symbolic.reading.surds import as_quadratic_number
from ...symbolic.values.periods import key_value

_LARGEST_FACTORED_BITS = 100
_INVERSES: dict[type, Callable[[sp.Expr], tuple[bool, sp.Expr, bool | None]]] = {
    sp.log: lambda z: (False, z, True),
    sp.atan: lambda z: (True, z, True),
    sp.asin: lambda z: (True, z / sp.sqrt(1 - z**2), (1 - z**2).is_positive),
    sp.asinh: lambda z: (False, z + sp.sqrt(z**2 + 1), z.is_real),
    sp.acosh: lambda z: (False, z + sp.sqrt(z**2 - 1), (z - 1).is_positive),
}
"""Whether each is an arctangent or a logarithm, of what, and whether that holds for its argument."""


def _prime_powers(number: sp.Expr) -> list[tuple[sp.Expr | int, int]] | None:
    if not (number.is_Rational and number > 0 and max(number.p, number.q).bit_length() <= _LARGEST_FACTORED_BITS):
        return None
    return [(int(p), e * sign) for whole, sign in ((number.p, 1), (number.q, -1)) for p, e in fmpz(whole).factor()]


class _Spelling:
    """Each power that is left gets a name of its own, since SymPy would join 2^m * 2^m to 4^m again."""

    def __init__(self) -> None:
        self.names: dict[sp.Expr, sp.Dummy] = {}

    def _power(self, base: sp.Expr, exponent: sp.Expr) -> sp.Expr:
        result = sp.S.One
        for weight, rest in (term.as_coeff_Mul(rational=True) for term in sp.Add.make_args(sp.expand(exponent))):
            whole, part = (weight, rest) if weight.is_Integer else (weight.p, rest / weight.q)
            for factor, times in _prime_powers(base) or [(base, 1)]:
                unit = sp.Pow(factor, part)
                is_plain = unit.is_Rational or part == 1 and factor is not sp.E
                result *= (unit if is_plain else self.names.setdefault(unit, sp.Dummy("c"))) ** (whole * times)
        return result

    def of(self, part: sp.Expr) -> sp.Expr:
        if part.is_Add or part.is_Mul or (part.is_Pow and part.exp.is_Integer):
            return part.func(*map(self.of, part.args))
        if part.is_Pow or part is sp.E or isinstance(part, sp.exp):
            return self._power(*((sp.E, sp.S.One) if part is sp.E else part.as_base_exp()))
        if isinstance(part, sp.log) and (primes := _prime_powers(part.args[0])) is not None:
            return sp.Add(*(times * sp.log(p) for p, times in primes))
        return sp.expand_func(part) if isinstance(part, sp.gamma) else part


def with_plain_values(expression: sp.Expr) -> sp.Expr:
    """With GAMMA of fractions, and roots, logarithms and angles of quadratic numbers, as integrals give them.

    >>> with_plain_values(sp.log(3 + 2 * sp.sqrt(2)) - 2 * sp.asinh(1))
    0
    """
    names, images = PeriodNames(), {}
    calls = (*expression.atoms(*_INVERSES), *(x for x in expression.atoms(sp.Pow) if x.base.is_Add))
    for call in sorted((call for call in calls if not call.free_symbols), key=sp.default_sort_key):
        if (factor := _factor(call)) is not None:
            parts = names.of(Quadratic(fmpq(1)), factor).real_parts().items()
            images[call] = sp.Add(*(rational(weight) * key_value(key, sp.Integer) for key, weight in parts))
    return with_plain_gammas(expression.xreplace(images))


def _factor(call: sp.Expr) -> KeyFactor | None:
    if call.is_Pow:
        base = (
            as_quadratic_number(call.base) if call.exp.is_Rational and call.exp.q > 1 and abs(call.exp) < 100 else None
        )
        return Radical(base, to_fraction(call.exp)) if base else None
    is_angle, argument, holds = _INVERSES[call.func](call.args[0])
    z = as_quadratic_number(argument) if holds else None
    if not z or max(x.height_bits() for x in z.parts) > _LARGEST_FACTORED_BITS or (is_angle and not z.is_real):
        return None
    return ArctanValue(z) if is_angle else LogValue(z)


def with_plain_constants(sequence: RecurrentSequence, given: Variables) -> tuple[RecurrentSequence, Variables]:
    """ln(4) becomes 2*ln(2), and 2^(m+1) becomes 2*2^m, unless the operator holds a constant."""
    used = {name for poly in sequence.operator.coefficients for name in names_in(poly)}
    if all(x.is_Symbol for x in given.parameters) or not all(given.symbols[name].is_Symbol for name in used):
        return sequence, given
    spelling = _Spelling()
    values = [spelling.of(to_sympy(given.value(value))) for value in sequence.initial]
    named = Variables.covering({N: given.n}, [*values, *(x for x in given.parameters if x.is_Symbol)])
    places = {symbol: variable(named.ring, name) for name, symbol in named.symbols.items()}
    images = {name: places.get(given.symbols[name], places[given.n] * 0) for name in names_of(sequence.operator.ring)}
    moved = renamed(replace(sequence, initial=()), images)
    moved = replace(moved, initial=tuple(map(named.scalar, values)))
    meanings: dict[sp.Expr, sp.Expr] = {name: power for power, name in spelling.names.items()}
    plain = replace(named, parameters=tuple(meanings.get(x, x) for x in named.parameters))
    return settle(moved.operator, moved.regular_from, moved.start, unrolled(moved)), plain
