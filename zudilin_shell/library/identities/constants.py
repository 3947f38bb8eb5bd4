"""Constants in one spelling, so that the search for a closed form sees their plain relations."""

from __future__ import annotations

from dataclasses import replace

import sympy as sp
from flint import fmpz

from ...engine.algebra.polynomials import names_in
from ...engine.algebra.rings import N, names_of, variable
from ...engine.sequences.closure import unrolled
from ...engine.sequences.equality import renamed
from ...engine.sequences.recurrences import RecurrentSequence, settle
from ...symbolic.expressions.conversion import to_sympy
from ...symbolic.expressions.variables import Variables

_LARGEST_FACTORED_BITS = 100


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
