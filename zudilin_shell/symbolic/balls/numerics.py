"""Numerical values of expressions, in ball arithmetic, so that every digit shown is right."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from functools import partial

import sympy as sp
from flint import acb, arb, ctx, fmpq

from ...engine.algebra.algebraic_numbers import Algebraic
from ...engine.constants.decimals import DecimalFloat, Enclosure, bits_for, log2_of, narrow, to_decimal
from ...errors import SizeError, ZudilinError
from ...sizes import require_bits
from ..expressions.atoms import NAMES, ROOT_VARIABLE, Enclosed, Hypergeom, RootOf
from ..expressions.conversion import exactly, from_sympy, to_sympy
from ..expressions.printing import describe
from ..expressions.variables import integer_polynomial
from ..numbers import Quantity, exact, is_integer, is_numeric, is_symbolic, rounded
from .continuity import is_continuous
from .hypergeometric_values import hypergeometric_ball
from .special_values import SPECIAL_VALUES

_CONSTANTS: dict[sp.Expr, Callable[[], acb]] = {
    sp.pi: acb.pi,
    sp.E: lambda: acb(arb.const_e()),
    sp.EulerGamma: lambda: acb(arb.const_euler()),
    sp.Catalan: lambda: acb(arb.const_catalan()),
    sp.I: lambda: acb(0, 1),
}
BALL_FUNCTIONS: dict[str, Callable[..., acb]] = {
    "binomial": lambda a, b: (a - b + 1).rising(b) * (b + 1).rgamma(),
    "RF": acb.rising,
    "factorial": lambda x: (x + 1).gamma(),
    "GAMMA": acb.gamma,
    "Psi": lambda order, x: x.polygamma(order),
    "harmonic": lambda x, s=1: acb(s).zeta() - acb(s).zeta(x + 1) if s != 1 else (x + 1).digamma() + arb.const_euler(),
    "Zeta": lambda s, *a: acb(s.real.zeta()) if s.imag.is_zero() and not a else s.zeta(*a),
    "ln": acb.log,
    "exp": acb.exp,
    "abs": lambda x: acb(abs(x)),
    "floor": lambda x: acb(x.real.floor()),
    "ceil": lambda x: acb(x.real.ceil()),
    "arctan": acb.atan,
    "Re": lambda x: acb(x.real),
    "Im": lambda x: acb(x.imag),
    **{name: getattr(acb, name) for name in ("sin", "cos", "tan", "sinh", "cosh", "tanh")},
    **SPECIAL_VALUES,
}


def is_constant(expression: sp.Expr) -> bool:
    """Whether the expression stands for one finite number."""
    if expression.free_symbols or expression.has(sp.Sum, sp.Product, sp.Integral, sp.Order, sp.oo, -sp.oo):
        return False
    return all(call.func in NAMES or call.func in (RootOf, Hypergeom) for call in expression.atoms(sp.Function))


def ball_of(expression: sp.Expr, bound: Mapping[sp.Expr, acb]) -> acb:
    """At the working precision, with balls for the names in `bound`."""
    if expression.is_Rational:
        return acb(arb(fmpq(expression.p, expression.q)))
    if expression in bound:
        return bound[expression]
    if expression in _CONSTANTS:
        return _CONSTANTS[expression]()
    if isinstance(expression, Enclosed):
        return acb(expression.enclose(ctx.prec))
    if isinstance(expression, RootOf):
        return acb(_root(*expression.args))
    if isinstance(expression, Hypergeom):
        return hypergeometric_ball(expression, partial(ball_of, bound=bound))
    first, *rest = parts = [ball_of(argument, bound) for argument in expression.args]
    if expression.is_Pow:
        return first.sqrt() if expression.exp is sp.S.Half else first ** rest[0]
    if expression.is_Add or expression.is_Mul:
        for part in rest:
            first = first + part if expression.is_Add else first * part
        return first
    return BALL_FUNCTIONS[NAMES[expression.func]](*parts)


def _root(function: sp.Expr, low: sp.Expr, high: sp.Expr) -> arb:
    ends = [ball_of(end, {}).real for end in (low, high)]
    polynomial = integer_polynomial(function, ROOT_VARIABLE)
    if polynomial is not None:
        roots = [root.ball(ctx.prec + 64) for root in Algebraic.roots_of(polynomial)]
        inside = [root for root in roots if not (root < ends[0] or root > ends[1])]
        inside = [root for root in inside if ends[0] < root < ends[1]] or inside
        if len(inside) != 1:
            raise ZudilinError(f"the RootOf has {len(inside)} roots in its range, and needs exactly one")
        return inside[0]

    def at(x: arb) -> arb:
        return ball_of(function, {ROOT_VARIABLE: acb(x)}).real

    margin = (ends[1] - ends[0]) / 2**40
    left, right = (ends[0] + margin).mid(), (ends[1] - margin).mid()
    if not at(left) * at(right) < 0:
        raise ZudilinError("the RootOf's function does not change sign in its range")
    rising = at(left) < 0
    for _ in range(ctx.prec):
        middle = ((15 * left + 16 * right) / 31).mid()  # Off centre, so as not to land on a round root.
        if (value := at(middle)).contains(0):
            break
        left, right = (middle, right) if (value < 0) == rising else (left, middle)
    bracket = left.union(right)
    on_bracket = partial(ball_of, bound={ROOT_VARIABLE: acb(bracket)})
    if not is_continuous(function, on_bracket):
        reason = "may have a pole or a jump"
    elif not on_bracket(function).imag.is_zero():
        reason = "may not be real"
    else:
        return bracket
    place = bracket.mid().str(6, radius=False)
    raise ZudilinError(f"no root was established: the RootOf's function {reason} near {place}, where its sign changes")


def enclosure(expression: sp.Expr) -> Enclosure:
    """The real part of an exact constant."""
    return partial(_part, expression, False)


def _part(expression: sp.Expr, imaginary: bool, bits: int) -> arb:
    with ctx.workprec(bits + 16):
        ball = ball_of(expression, {})
    return ball.imag if imaginary else ball.real


def _patience(expression: sp.Expr, digits: int) -> int:
    """Cancellation that is deeper than this many bits is taken for an exact 0."""
    numbers = [max(abs(x.p), x.q) for x in expression.atoms(sp.Rational)]
    exponents = sum(min(number, 10**5) for number in numbers)
    return bits_for(digits) + 4 * sum(number.bit_length() for number in numbers) + 8 * exponents + 4096


def _is_real(expression: sp.Expr) -> bool:
    return _part(expression, True, 64).is_zero()


def _decimal(expression: sp.Expr, digits: int, imaginary: bool) -> DecimalFloat:
    subject = "the imaginary part" if imaginary else "the value" if _is_real(expression) else "the real part"
    result = to_decimal(partial(_part, expression, imaginary), digits, _patience(expression, digits), subject)
    if result is None:
        raise ZudilinError(f"{describe(expression)} has no finite value that can be computed")
    if abs(result.exponent) > 10**16:
        raise SizeError(f"the exponent of {describe(expression)} is too large")
    return result


def evalf(value: Quantity, digits: int, *, trim: bool = False) -> Quantity:
    """With `trim`, a fraction that has a short decimal expansion is not padded with zeros."""
    if is_numeric(value):
        short = trim or is_integer(value) or (isinstance(value, DecimalFloat) and value.digits < digits)
        return rounded(exact(value), digits) if short else DecimalFloat.of(exact(value), digits)
    expression = exactly(value)
    if not is_constant(expression):
        return from_sympy(_with_decimals(expression, digits))
    real = _decimal(expression, digits, False)
    if _is_real(expression) or not (imaginary := _decimal(expression, digits, True)).mantissa:
        return real
    return to_sympy(real) + to_sympy(imaginary) * sp.I


def _with_decimals(expression: sp.Expr, digits: int) -> sp.Expr:
    if is_constant(expression):
        return to_sympy(evalf(from_sympy(expression), digits, trim=True))
    if expression.is_Add or expression.is_Mul:
        constant = expression.func(*filter(is_constant, expression.args))
        parts = [_with_decimals(argument, digits) for argument in expression.args if not is_constant(argument)]
        stays = constant == expression.identity or (expression.is_Mul and constant == -1)
        return expression.func(constant if stays else _with_decimals(constant, digits), *parts)
    if expression.is_Pow and not is_constant(expression.base):
        return _with_decimals(expression.base, digits) ** expression.exp
    if expression.is_Pow and not expression.base.is_Integer:
        return sp.Pow(_with_decimals(expression.base, digits), expression.exp)
    return expression


def _real_ball(expression: sp.Expr) -> arb | None:
    if not is_constant(expression) or not _part(expression, True, 128).contains(0):
        return None
    return narrow(enclosure(expression), 32, _patience(expression, 30))


def sign_of_difference(left: Quantity, right: Quantity) -> int | None:
    difference = exactly(left) - exactly(right)
    if difference in (0, sp.oo, -sp.oo):
        return int(sp.sign(difference))
    ball = _real_ball(difference)
    return None if ball is None or ball.contains(0) else (1 if ball > 0 else -1)


def integer_part(name: str, expression: sp.Expr) -> fmpq | None:
    """floor or ceil of a real constant, if balls can tell."""
    ball = _real_ball(expression)
    if ball is None or not ball.is_finite():
        return None
    require_bits(log2_of(ball))
    size = int(max(0, log2_of(ball)))
    for bits in (size + 64, size + _patience(expression, 30)):
        with ctx.workprec(bits):
            whole = getattr(enclosure(expression)(bits), name)().unique_fmpz()
        if whole is not None:
            return fmpq(whole)
    return None


def real_constant(expression: sp.Expr, role: str) -> sp.Expr:
    if not is_constant(expression) or is_symbolic(evalf(from_sympy(expression), 20)):
        raise ZudilinError(f"{role} must be a real number, not {describe(from_sympy(expression))}")
    return expression
