"""Building expressions, with the size limits and the rules for decimals."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial

import sympy as sp
from flint import fmpq

from ...engine.constants.characters import conrey_label, kronecker_label
from ...errors import SizeError, ZudilinError
from ...names import full_name
from ...sizes import MAX_DEGREE
from .. import numbers
from ..balls import numerics
from ..exact_functions import exact_value
from ..expressions.atoms import CONSTANTS, FUNCTIONS, ORTHOGONAL, Binomial, Rising
from ..expressions.conversion import exactly, from_sympy, has_decimals, to_fraction, to_sympy
from ..expressions.inert import shielded
from ..expressions.local_symbols import symbol_for
from ..numbers import Quantity, are_numeric, are_symbolic, is_numeric
from ..series.values import as_one_series
from .long_sums import extended_sum
from .orthogonal import orthogonal_polynomial

_LARGEST_EXACT_ARGUMENT = 10**4


def named(name: str) -> sp.Expr:
    return CONSTANTS[name] if name in CONSTANTS else symbol_for(name)


def symbol_name(value: object) -> str | None:
    return full_name(value) if isinstance(value, sp.Symbol) else None


def unknown_function(name: str, arguments: Sequence[Quantity]) -> sp.Expr:
    return sp.Function(name)(*map(to_sympy, arguments))


def computed(build: Callable[..., sp.Expr], arguments: Sequence[Quantity], digits: int) -> Quantity:
    """Build from exact operands; if one was a decimal, so is the result."""
    operands = [exactly(argument) for argument in arguments]
    try:
        result = build(*operands)
    except NotImplementedError:  # SymPy compares each term with the O term, by a limit.
        if not any(operand.has(sp.Order) for operand in operands):
            raise
        raise ZudilinError("a term cannot be compared with the O term: give the names in its exponent values") from None
    return numerics.evalf(from_sympy(result), digits, trim=True) if has_decimals(arguments) else from_sympy(result)


def add(terms: Sequence[Quantity], digits: int) -> Quantity:
    if are_numeric(terms):
        return numbers.add(terms, digits)
    extended = extended_sum(terms) if are_symbolic(terms) else None
    return computed(sp.Add, terms, digits) if extended is None else extended


def negate(value: Quantity, digits: int) -> Quantity:
    return -value if is_numeric(value) else multiply([fmpq(-1), value], [], digits)


def multiply(factors: Sequence[Quantity], divisors: Sequence[Quantity], digits: int) -> Quantity:
    def build(*operands: sp.Expr) -> sp.Expr:
        return sp.Mul(*operands[: len(factors)], *(1 / divisor for divisor in operands[len(factors) :]))

    if are_numeric(factors) and are_numeric(divisors):
        return numbers.multiply(factors, divisors, digits)
    return computed(build, [*factors, *divisors], digits)


def power(base: Quantity, exponent: Quantity, digits: int) -> Quantity:
    if (number := numbers.power(base, exponent, digits)) is not None:
        return number
    exact_base, exact_exponent = exactly(base), exactly(exponent)
    if has_decimals([base, exponent]) and not (exact_base.free_symbols or exact_exponent.free_symbols):
        return numerics.evalf(sp.Pow(exact_base, exact_exponent, evaluate=False), digits, trim=True)
    _require_small_power(exact_base, exact_exponent)
    return computed(sp.Pow, [base, exponent], digits)


def _require_small_power(base: sp.Expr, exponent: sp.Expr) -> None:
    """SymPy would multiply out the numbers among the base's factors."""
    if exponent.is_Rational:
        roots = (factor.as_base_exp() for factor in sp.Mul.make_args(base))
        powers = [(b, e) for b, e in roots if b.is_Rational and e.is_Rational and abs(b) != 1]
        size = sum(max(abs(b.p), b.q).bit_length() * float(abs(e)) for b, e in powers)
        numbers.require_power(size, to_fraction(exponent))


def apply(name: str, arguments: Sequence[Quantity], digits: int) -> Quantity:
    if (number := exact_value(name, arguments, digits)) is not None:
        return number
    if name == "Psi" and len(arguments) == 1:
        arguments = [fmpq(0), *arguments]
    if name == "sqrt":
        return power(arguments[0], fmpq(1, 2), digits)
    exact = [exactly(argument) for argument in arguments]
    if any(argument.has(sp.Order) for argument in exact) and name in FUNCTIONS and name not in ("binomial", "RF"):
        return computed(lambda *parts: as_one_series(FUNCTIONS[name](*parts, evaluate=False)), arguments, digits)
    require_no_series(exact)
    if name == "doublefactorial":
        return _double_factorial(exact[0], digits)
    if name in ORTHOGONAL and (polynomial := orthogonal_polynomial(name, *exact)) is not None:
        return computed(lambda *_: polynomial, arguments, digits)
    if name == "DirichletL":
        _require_character(exact[1:] if len(exact) == 2 else exact[:2])
    is_constant = not any(argument.free_symbols for argument in exact)
    if name in ("floor", "ceil") and is_constant and (whole := numerics.integer_part(name, exact[0])) is not None:
        return whole
    if has_decimals(arguments) and is_constant:
        return numerics.evalf(FUNCTIONS[name](*exact, evaluate=False), digits, trim=True)
    return computed(lambda *operands: shielded(partial(_build, name), sp.Tuple(*operands)), arguments, digits)


def _double_factorial(m: sp.Expr, digits: int) -> Quantity:
    """Names stand for integers, so even multiples of them fix the parity."""
    constant, rest = m.as_coeff_Add()
    multiples = [term.as_coeff_Mul() for term in sp.Add.make_args(rest) if term != 0]
    if not constant.is_Integer or not all((c / 2).is_Integer and name.is_Symbol for c, name in multiples):
        raise ZudilinError("doublefactorial needs an integer, or an argument that is always odd or even, such as 2*k+1")
    half = from_sympy((m + constant % 2) / 2)
    rising = apply("RF", [fmpq(1, 2), half], digits) if constant % 2 else apply("factorial", [half], digits)
    return multiply([power(fmpq(2), half, digits), rising], [], digits)


def require_no_series(arguments: Sequence[sp.Expr]) -> None:
    if any(argument.has(sp.Order) for argument in arguments):
        raise ZudilinError("this function cannot take a series: drop its O term with convert(..., polynom)")


def _require_character(label: Sequence[sp.Expr]) -> None:
    if any(not part.free_symbols and not part.is_Integer for part in label):
        raise ZudilinError("the character must be given by integers: DirichletL(s, d) or DirichletL(q, j, s)")
    if all(part.is_Integer for part in label):
        check: Callable[..., object] = kronecker_label if len(label) == 1 else conrey_label
        check(*map(int, label))


def _build(name: str, operands: Sequence[sp.Expr]) -> sp.Expr:
    if name in ("binomial", "RF"):
        first, count = operands
        if name == "RF" and count.is_Integer:
            return rising_product(first, int(count))
        if name == "binomial" and count.is_Integer and count < 2:
            return first**count if count >= 0 else sp.Integer(0)
        if name == "binomial" and first.is_Rational and count.is_Rational and not count.is_Integer:
            return _fractional_binomial(first, count)
        return (Binomial if name == "binomial" else Rising)(first, count)
    if name == "exp":  # SymPy turns exp(c*ln(b)) into b^c.
        for weight, rest in (term.as_coeff_Mul() for term in sp.Add.make_args(operands[0])):
            if isinstance(rest, sp.log):
                _require_small_power(rest.args[0], weight)
    if name == "factorial" and operands[0].is_Rational:
        name, operands = "GAMMA", [operands[0] + 1]
    # SymPy works out Zeta(10^9) or GAMMA(10^9 + 1/2) exactly, however long that takes.
    is_huge = any(x.is_Rational and abs(x) > _LARGEST_EXACT_ARGUMENT for x in operands)
    if name == "polylog" and operands[1] == 1 and (operands[0] - 1).is_nonpositive:
        raise ZudilinError("polylog(s, 1) diverges unless s > 1")
    return FUNCTIONS[name](*operands, evaluate=not (is_huge and name in ("GAMMA", "Psi", "Zeta", "harmonic")))


def _fractional_binomial(top: sp.Expr, bottom: sp.Expr) -> sp.Expr:
    """At halves of integers it is a fraction, or a fraction over Pi."""
    is_pole = top.is_Integer and top < 0
    if bottom.q != 2 or top.q > 2 or is_pole or max(abs(top), abs(bottom)) > _LARGEST_EXACT_ARGUMENT:
        return Binomial(top, bottom)
    return sp.gamma(top + 1) / (sp.gamma(bottom + 1) * sp.gamma(top - bottom + 1))


def rising_product(base: sp.Expr, count: int) -> sp.Expr:
    if abs(count) > MAX_DEGREE:
        raise SizeError(f"a product of more than {MAX_DEGREE:,} symbolic factors is too large")
    if count < 0:
        return 1 / sp.Mul(*(base - j for j in range(1, 1 - count)))
    return sp.Mul(*(base + j for j in range(count)))
