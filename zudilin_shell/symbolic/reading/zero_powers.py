"""0^e, by which the OEIS writes 1 where e is 0, and 0 where it is positive."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace

import sympy as sp
from flint import fmpq

from ..calculus.substitution import substitute
from ..expressions.atoms import Binomial
from ..expressions.conversion import from_sympy, to_sympy
from ..expressions.inert import BoundForm
from ..numbers import DEFAULT_DIGITS
from .domains import IndexDomain


def _where_zero(exponent: sp.Expr, domain: IndexDomain, is_nonnegative: Callable[[sp.Expr], bool]) -> sp.Expr | None:
    """1 where the exponent is 0, and 0 elsewhere. None unless it is proved not to be negative."""
    weight, rest = exponent.as_coeff_Mul(rational=True)
    if weight > 0 and weight != 1:
        return _where_zero(rest, domain, is_nonnegative)
    if isinstance(exponent, sp.Abs):
        return _where_zero(exponent.args[0], domain, lambda form: True)
    if exponent.is_Pow and exponent.exp.is_Integer and exponent.exp > 0:
        return _where_zero(exponent.base, domain, is_nonnegative if exponent.exp % 2 else lambda form: True)
    if exponent.is_Mul and weight == 1:
        factors = [_where_zero(factor, domain, is_nonnegative) for factor in exponent.args]
        known = [each for each in factors if each is not None]
        return 1 - sp.Mul(*(1 - each for each in known)) if len(known) == len(factors) else None
    whole = exponent.as_content_primitive()[1] if exponent.is_Add else exponent
    return Binomial(0, whole) if domain.is_whole(whole) and is_nonnegative(whole) else None


def zero_power(power: sp.Expr, domain: IndexDomain, is_nonnegative: Callable[[sp.Expr], bool]) -> sp.Expr:
    """In binomials. A negative exponent is a pole, so a power that may have one stays as it is.

    >>> n = sp.Symbol("n")
    >>> domain = IndexDomain.starting(n, 0)
    >>> [zero_power(0**e, domain, domain.is_nonnegative) for e in (n / 2, n - 1, abs(n - 1))]
    [Binomial(0, n), 0**(n - 1), Binomial(0, n - 1)]
    """
    found = _where_zero(power.exp, domain, is_nonnegative) if domain.moves(power) else None
    return power if found is None else found


def _indicators(part: sp.Expr) -> list[sp.Expr]:
    return sorted((call for call in part.atoms(Binomial) if call.args[0] == 0), key=sp.default_sort_key)


def _is_polynomial_in(part: sp.Expr, call: sp.Expr) -> bool:
    if part.is_Add or part.is_Mul or (part.is_Pow and part.exp.is_Integer and part.exp > 0):
        return all(_is_polynomial_in(argument, call) for argument in part.args)
    if isinstance(part, sp.Sum):
        return _is_polynomial_in(part.function, call)
    return part == call or not part.has(call)


def without_inner_zeros(part: sp.Expr, is_nonnegative: Callable[[sp.Expr], bool]) -> sp.Expr:
    """Of 1/(n + 0^n) and the like, 1/n is left where n is positive."""
    inner = (call for call in _indicators(part) if not _is_polynomial_in(part, call))
    zeros = {call: fmpq(0) for call in inner if is_nonnegative(call.args[1] - 1)}
    with suppress(ZeroDivisionError):  # The terms will show where that pole is.
        return to_sympy(substitute(part, zeros, DEFAULT_DIGITS)) if zeros else part
    return part


def with_ends_apart(form: BoundForm, is_nonnegative: Callable[[sp.Expr], bool]) -> sp.Expr | None:
    """A sum of 1/(k + 0^k) or the like, with the term in which that power is 1 taken out. None if there is none."""
    k, (low, high) = form.variable, form.ends
    for call in _indicators(form.body):
        for end, ends, distance in ((low, (low + 1, high), k - low), (high, (low, high - 1), high - k)):
            if call.args[1] == distance and not _is_polynomial_in(form.body, call) and is_nonnegative(high - low):
                with suppress(ZeroDivisionError):
                    term = substitute(form.body, {k: from_sympy(end)}, DEFAULT_DIGITS)
                    body = substitute(form.body, {call: fmpq(0)}, DEFAULT_DIGITS)
                    return to_sympy(term) + replace(form, body=to_sympy(body), ends=ends).written()
    return None
