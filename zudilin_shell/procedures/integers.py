"""Combinatorial numbers, primes and divisors."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import Any

from flint import fmpq, fmpq_poly, fmpz

from .. import symbolic
from ..engine.algebra import integer_functions
from ..errors import ZudilinError
from ..language.runtime import arithmetic
from ..language.runtime.evaluator import Evaluator
from ..language.runtime.functions import apply_function
from ..language.values import List, Set, Value, truth
from ..language.values.notation import describe
from ..sizes import MAX_DEGREE
from ..symbolic.numbers import is_integer
from . import arguments
from .registry import procedure

_MAX_INDEX = 10**6


def whole(value: Value, role: str, least: int | None = None) -> fmpz:
    """An integer of any size."""
    if not is_integer(value) or (least is not None and value < least):
        bound = "" if least is None else f" of at least {least}"
        raise ZudilinError(f"{role} must be an integer{bound}, not {describe(value)}")
    return fmpz(value.p)


def _index(value: Value, most: int = _MAX_INDEX) -> int:
    return arguments.integer(value, "n", 0, most)


@procedure("multinomial(n, k, ...)", "general", "multinomial(6, 1, 2, 3);", "binomial")
def multinomial(shell: Evaluator, n: Value, *parts: Value) -> Value:
    """n! divided by the factorials of the other arguments, which should add up to n."""
    top, *below = (apply_function("factorial", [x], shell.session.digits) for x in (n, *parts))
    return arithmetic.multiply([top], below, shell.session.digits)


def _declare_with_polynomial(
    name: str, text: str, number: Callable[[Value], Any], polynomial: Callable[[int], fmpq_poly]
) -> None:
    @procedure(f"{name}(n, [x])", "general", f"{name}(10), {name}(4, x);", text=text)
    def numbers(shell: Evaluator, n: Value, x: Value | None = None) -> Value:
        if x is None:
            return fmpq(number(n))
        poly, digits = polynomial(_index(n, MAX_DEGREE)), shell.session.digits
        powers = ((c, arithmetic.power(arguments.expression(x), fmpq(i), digits)) for i, c in enumerate(poly.coeffs()))
        return arithmetic.add([arithmetic.multiply(pair, [], digits) for pair in powers], digits)


_declare_with_polynomial(
    "fibonacci",
    "The Fibonacci number or polynomial.",
    lambda n: integer_functions.fibonacci(arguments.integer(n, "n")),
    integer_functions.fibonacci_polynomial,
)
_declare_with_polynomial(
    "bernoulli",
    "The Bernoulli number or polynomial. bernoulli(1) is -1/2.",
    lambda n: fmpq.bernoulli(_index(n)),
    fmpq_poly.bernoulli_poly,
)
_declare_with_polynomial(
    "euler", "The Euler number or polynomial.", lambda n: fmpz.euler_number(_index(n)), fmpq_poly.euler_poly
)


def _declare_triangle(name: str, text: str, entry: Callable[[int, int], fmpz]) -> None:
    @procedure(f"{name}(n, k)", "general", f"seq({name}(5, k), k = 0..5);", text=text)
    def triangle(shell: Evaluator, n: Value, k: Value) -> Value:
        return fmpq(entry(_index(n), arguments.integer(k, "k")))


_first, _second = (partial(integer_functions.stirling, kind) for kind in (fmpz.stirling_s1, fmpz.stirling_s2))
_declare_triangle("Stirling1", "The Stirling number of the first kind, with its sign.", _first)
_declare_triangle("Stirling2", "The Stirling number of the second kind.", _second)
_declare_triangle("stirling1", "Another name for Stirling1.", _first)
_declare_triangle("stirling2", "Another name for Stirling2.", _second)
_declare_triangle("eulerian1", "The permutations of n with k ascents.", partial(integer_functions.eulerian, 1))
_declare_triangle("eulerian2", "The Eulerian number of the second order.", partial(integer_functions.eulerian, 2))


def _declare(name: str, text: str, compute: Callable[[Value], Any]) -> None:
    @procedure(f"{name}(n)", "general", f"seq({name}(n), n = 3..12);", text=text)
    def function(shell: Evaluator, n: Value) -> Value:
        result = compute(n)
        return fmpq(result) if isinstance(result, (int, fmpz)) else result


def _nearest_root(n: Value) -> fmpz:
    return ((4 * whole(n, "n", 0)).isqrt() + 1) // 2


def _factors(value: Value) -> tuple[fmpq, list[tuple[fmpq, fmpq]]]:
    """The sign, and the primes with their exponents."""
    if not isinstance(value, fmpq):
        raise ZudilinError(f"n must be an integer or a fraction, not {describe(value)}")
    parts = ((value.p, 1), (value.q, -1))
    powers = [(fmpq(p), fmpq(side * e)) for n, side in parts for p, e in integer_functions.factors(n)]
    return fmpq((value > 0) - (value < 0)), sorted(powers)


def _listed_factors(value: Value) -> Value:
    sign, powers = _factors(value)
    return List((sign, List(tuple(map(List, powers)))))


_declare("bell", "The Bell number.", lambda n: fmpz.bell_number(_index(n)))
_declare("numbpart", "The number of partitions of n.", lambda n: fmpz(arguments.integer(n, "n")).partitions_p())
_declare("isprime", "Whether n is a prime.", lambda n: truth(integer_functions.is_prime(whole(n, "n"))))
_declare("nextprime", "The least prime above n.", lambda n: integer_functions.prime_beside(whole(n, "n"), 1))
_declare("prevprime", "The greatest prime below n.", lambda n: integer_functions.prime_beside(whole(n, "n"), -1))
_declare("ithprime", "The n-th prime.", lambda n: integer_functions.ith_prime(arguments.integer(n, "n", 1, _MAX_INDEX)))
_declare("ifactors", "[sign, [[prime, exponent], ...]].", _listed_factors)
_declare(
    "divisors", "The set of positive divisors.", lambda n: Set.of(map(fmpq, integer_functions.divisors(whole(n, "n"))))
)
_declare("mobius", "The Möbius function.", lambda n: whole(n, "n", 1).moebius_mu())
_declare("phi", "Euler's totient.", lambda n: whole(n, "n", 1).euler_phi())
_declare("sigma", "The sum of the divisors.", lambda n: whole(n, "n", 1).divisor_sigma(1))
_declare("tau", "The number of divisors.", lambda n: whole(n, "n", 1).divisor_sigma(0))
_declare("isqrt", "The integer that is nearest to the square root.", _nearest_root)
_declare("issqr", "Whether n is a square.", lambda n: truth(whole(n, "n").is_square()))
_declare("ilog2", "The whole part of the logarithm to base 2.", lambda n: whole(n, "n", 1).bit_length() - 1)


@procedure("ifactor(n)", "general", "ifactor(binomial(20, 10));", "ifactors")
def ifactor(shell: Evaluator, n: Value) -> Value:
    """The prime factors. As in Maple, each is written ``(p), which keeps the product from being worked out."""
    (sign, powers), digits = _factors(n), shell.session.digits
    held = [arithmetic.power(symbolic.operations.unknown_function("", [p]), e, digits) for p, e in powers]
    return arithmetic.multiply([sign, *held], [], digits)


@procedure("ordp(x, p)", "general", "ordp(100!, 5), ordp(3/8, 2);", "ifactors")
def ordp(shell: Evaluator, x: Value, p: Value) -> Value:
    """The exponent of the prime p in a fraction."""
    if not isinstance(x, fmpq) or not integer_functions.is_prime(prime := whole(p, "p")):
        raise ZudilinError(f"expected a fraction and a prime, not {describe(x)} and {describe(p)}")
    if not x:
        return symbolic.operations.named("infinity")
    return fmpq(integer_functions.prime_exponent(x, prime))


@procedure("modp(a, m)", "general", "modp(-1, 7);", "mods")
def modp(shell: Evaluator, a: Value, m: Value) -> Value:
    """a mod m."""
    return arithmetic.modulo(a, m)


@procedure("mods(a, m)", "general", "mods(6, 7);", "modp")
def mods(shell: Evaluator, a: Value, m: Value) -> Value:
    """The residue of least size."""
    residue = arithmetic.modulo(a, m)
    return residue - abs(m) if 2 * residue > abs(m) else residue
