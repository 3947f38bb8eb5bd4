"""Take a summand apart into rational factors, geometric factors and factorials, however it is grouped."""

from __future__ import annotations

from dataclasses import dataclass, replace

import sympy as sp

from ...engine.evidence import NoProofError
from ...engine.summation.factorial_quotients import Additive, CallKind, direct_quotient
from ...errors import ZudilinError
from ..expressions.atoms import Binomial, Rising
from ..expressions.conversion import from_sympy
from ..expressions.expansion_size import expand_within_limits
from ..expressions.inert import shielded
from ..expressions.printing import describe
from .domains import IndexDomain
from .roots import root_taken

FACTORIAL_CALLS = (Binomial, Rising, sp.factorial, sp.gamma)
_MAX_PRODUCTS = 256


@dataclass(frozen=True)
class Factor:
    """A power of first!, binomial(first, second) or RF(first, second). The power may be symbolic."""

    kind: CallKind
    first: sp.Expr
    second: sp.Expr
    power: sp.Expr
    source: sp.Expr


@dataclass(frozen=True)
class Factored:
    """The product of `plain`, of base^exponent over `geometric`, and of `factors`.

    That holds only if the factors under the powers in `formal` are positive, which the t-transform takes them to be.
    """

    plain: tuple[sp.Expr, ...] = ()
    geometric: tuple[tuple[sp.Expr, sp.Expr], ...] = ()
    factors: tuple[Factor, ...] = ()
    formal: tuple[sp.Expr, ...] = ()

    def __mul__(self, other: Factored) -> Factored:
        return Factored(
            self.plain + other.plain,
            self.geometric + other.geometric,
            self.factors + other.factors,
            self.formal + other.formal,
        )

    def __pow__(self, power: sp.Expr) -> Factored:
        return Factored(
            tuple(part**power for part in self.plain),
            tuple((base, exponent * power) for base, exponent in self.geometric),
            tuple(replace(factor, power=factor.power * power) for factor in self.factors),
            self.formal,
        )


class AbsentIndex(sp.Dummy):
    """Stands for k where a term holds n alone. Its name is what errors call that term."""


def role_of(k: sp.Symbol) -> str:
    return str(k.name) if isinstance(k, AbsentIndex) else "the summand"


def both(n: sp.Symbol, word: str, k: sp.Symbol) -> str:
    return str(n) if isinstance(k, AbsentIndex) else f"{n} {word} {k}"


def not_hypergeometric(factor: sp.Expr, reason: str, role: str) -> NoProofError:
    return NoProofError(f"{role} is not hypergeometric: in the factor {fault_in(factor, reason)}")


def fault_in(factor: sp.Expr, reason: str) -> str:
    if factor.has(sp.Function("C")):
        reason = "C is an unknown function: for a binomial coefficient, type binomial"
    return f"{describe(from_sympy(factor))}, {reason}"


def linear_parts(expression: sp.Expr, n: sp.Symbol, k: sp.Symbol) -> tuple[sp.Expr, sp.Expr, sp.Expr] | None:
    """(a, b, c), free of n and k, with expression = a*n + b*k + c."""
    if not expression.is_polynomial(n, k) or any(
        p.exp.is_Integer and p.exp > 8 and p.has(n, k) for p in expression.atoms(sp.Pow)
    ):
        return None
    expanded = expand_within_limits(expression)
    a, b = expanded.diff(n), expanded.diff(k)
    return None if a.has(n, k) or b.has(n, k) else (a, b, expanded.xreplace({n: 0, k: 0}) + sp.Integer(0))


def require_finite(expression: sp.Expr, role: str) -> None:
    """The limit of a sum or an integral may be infinite."""
    infinities = (sp.oo, -sp.oo, sp.Order)
    if expression.has(*infinities) and shielded(lambda plain: sp.S(plain.has(*infinities)), expression):
        raise not_hypergeometric(expression, "there is no finite value", role)


def split(expression: sp.Expr, n: sp.Symbol, k: sp.Symbol) -> list[Factored]:
    """The products whose sum is the expression."""
    require_finite(expression, role_of(k))
    if not expression.has(*FACTORIAL_CALLS) and expression.is_rational_function(n, k) and not expression.is_Mul:
        return [Factored(plain=(expression,))]
    if expression.is_Add:
        return [product for term in expression.args for product in split(term, n, k)]
    if expression.is_Mul:
        return _multiply([split(factor, n, k) for factor in expression.args], expression)
    if isinstance(expression, FACTORIAL_CALLS):
        return [Factored(factors=_factors(expression, n, k))]
    if expression.is_Pow or isinstance(expression, sp.exp):
        return _power(expression, n, k)
    if not expression.has(n, k):
        return [Factored(plain=(expression,))]
    raise not_hypergeometric(expression, "the function is not a binomial, factorial, RF or GAMMA", role_of(k))


def _multiply(sums: list[list[Factored]], source: sp.Expr) -> list[Factored]:
    products = [Factored()]
    for terms in sums:
        products = [product * term for product in products for term in terms]
        if len(products) > _MAX_PRODUCTS:
            raise ZudilinError(
                f"{describe(source)} multiplies out to more than {_MAX_PRODUCTS} terms, which is the limit"
            )
    return products


def _power(expression: sp.Expr, n: sp.Symbol, k: sp.Symbol) -> list[Factored]:
    base, exponent = expression.as_base_exp()
    if exponent.has(n, k):
        if base.has(n, k):
            raise not_hypergeometric(
                expression, f"both the base and the exponent depend on {both(n, 'or', k)}", role_of(k)
            )
        if linear_parts(exponent, n, k) is None:
            raise not_hypergeometric(expression, f"the exponent is not linear in {both(n, 'and', k)}", role_of(k))
        return [Factored(geometric=((base, exponent),))]
    if not exponent.is_Integer and not base.has(n, k):
        return [Factored(plain=(expression,))]
    integers = IndexDomain.of_integers(n, k)
    if expression.is_Pow and (taken := root_taken(expression, integers, integers.is_nonnegative)) != expression:
        return split(taken, n, k)
    terms = split(base, n, k)
    if len(terms) == 1:
        is_formal = not exponent.is_Integer and (base.is_Mul or base.as_base_exp()[1] != 1)
        return [terms[0] ** exponent * Factored(formal=(expression,) * is_formal)]
    if not (exponent.is_Integer and exponent > 0):
        raise not_hypergeometric(expression, "a sum of several terms needs a positive integer exponent", role_of(k))
    return _multiply([terms] * min(int(exponent), _MAX_PRODUCTS), expression)


def _factors(call: sp.Expr, n: sp.Symbol, k: sp.Symbol) -> tuple[Factor, ...]:
    for argument in call.args:
        parts = linear_parts(argument, n, k)
        if parts is None or not (parts[0].is_Integer and parts[1].is_Integer):
            form = " + c with an integer a" if isinstance(k, AbsentIndex) else f" + b*{k} + c with integers a and b"
            raise not_hypergeometric(call, f"{describe(argument)} is not of the form a*{n}{form}", role_of(k))
    zero, one = sp.Integer(0), sp.Integer(1)
    first, second = (sp.expand(x) for x in (*call.args, zero)[:2])
    if (kind := kind_of(call)) != "factorial" and second.xreplace({n: zero, k: zero}).is_Integer:
        return (Factor(kind, first, second, one, call),)
    return tuple(Factor("factorial", x, zero, sp.Integer(side), call) for x, side in as_factorials(call, first, second))


def kind_of(call: sp.Expr) -> CallKind:
    return "binomial" if isinstance(call, Binomial) else "rising" if isinstance(call, Rising) else "factorial"


def as_factorials(call: sp.Expr, first: Additive, second: Additive) -> list[tuple[Additive, int]]:
    """For one of the FACTORIAL_CALLS, and its arguments as they were read."""
    return direct_quotient(kind_of(call), first - 1 if isinstance(call, sp.gamma) else first, second)


def origin_of(argument: sp.Expr, n: sp.Symbol, k: sp.Symbol) -> sp.Expr:
    """The z with argument! = GAMMA(z) * RF(z, an integer): 1 for an integral argument."""
    number, rest = argument.xreplace({n: sp.Integer(0), k: sp.Integer(0)}).as_coeff_Add()
    return rest + number + 1 - sp.ceiling(number)
