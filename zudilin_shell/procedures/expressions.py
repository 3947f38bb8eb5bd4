"""Procedures that rewrite, evaluate and print expressions."""

from __future__ import annotations

import time
from collections.abc import Callable
from typing import Any

from flint import fmpq

from .. import symbolic
from ..engine.constants.decimals import DecimalFloat
from ..errors import ZudilinError
from ..language.runtime import arithmetic, names
from ..language.runtime.evaluator import Evaluator
from ..language.runtime.substitution import settled, substituted
from ..language.runtime.unevaluated import Unevaluated
from ..language.values import (
    NULL,
    Builtin,
    List,
    Record,
    Relation,
    Set,
    Truth,
    Value,
    map_inside,
)
from ..language.values.notation import describe
from ..names import full_name
from ..sizes import MAX_DIGITS
from ..symbolic.numbers import is_algebraic, is_symbolic
from . import arguments
from .records import shown
from .registry import procedure


def _declare_rewriting(name: str, example: str, text: str) -> None:
    @procedure(f"{name}(e)", "general", example, text=text)
    def rewrite(shell: Evaluator, value: Value) -> Value:
        return _rewritten(shell, value, name)


_declare_rewriting("expand", "expand((n+1)^3);", "Multiply out.")
_declare_rewriting("factor", "factor(n^3 - n);", "Factor over the rationals.")
_declare_rewriting("normal", "normal(1/n - 1/(n+1));", "One fraction in lowest terms.")
_declare_rewriting("radnormal", "radnormal(1/(1+sqrt(2)));", "One fraction, with no square root in its denominator.")
_declare_rewriting("evalc", "evalc((1+I*x)^2);", "The form a + b*I, with every name taken to be real.")


def _kinds(given: tuple[Value, ...]) -> list[str]:
    if stray := [each for each in given if not isinstance(each, Builtin) and not describe(each).isidentifier()]:
        raise ZudilinError(f"expected the name of a kind of rule, such as hypergeom, not {describe(stray[0])}")
    return [each.name if isinstance(each, Builtin) else describe(each) for each in given]


def _rewritten(shell: Evaluator, value: Value, *steps: str) -> Value:
    def rewrite(part: Value) -> Value:
        for step in steps:
            part = symbolic.operations.rewrite(step, part, shell.session.digits) if is_symbolic(part) else part
        return part

    return map_inside(value, rewrite)


@procedure("simplify(e, [kind, ...])", "general", "simplify(binomial(n+1,k)/binomial(n,k));")
def simplify(shell: Evaluator, value: Value, *kinds: Value) -> Value:
    """A simpler form, which is equal for generic values of the names.

    The kind hypergeom also closes the series that Euler's, Kummer's or Gauss's formula closes. Maple's other kinds,
    such as GAMMA, radical and symbolic, are accepted and change nothing.
    """
    return _rewritten(shell, value, *["hypergeom"] * ("hypergeom" in _kinds(kinds)), "simplify")


@procedure("combine(e, [kind, ...])", "general", "combine(exp(x)*exp(y)*2^n*2^k);", "simplify expand")
def combine(shell: Evaluator, value: Value, *kinds: Value) -> Value:
    """Join powers that have one base, and logarithms of positive numbers. Maple's kinds change nothing."""
    _kinds(kinds)
    return _rewritten(shell, value, "combine")


@procedure("evalf(e, [digits])", "general", "evalf(Pi^2/3, 50);")
def evalf(shell: Evaluator, value: Value, digits: Value | None = None) -> Value:
    """A decimal value with Digits digits, correctly rounded.

    It takes an infinite sum that SeriesLimit does, and single integrals on segments, half lines and
    the whole line. A note says if their digits are only checked numerically. A pole on the path, or
    divergence, is an error that says where. Multiple integrals stay as they are.
    """
    size = arguments.optional_integer(digits, "the number of digits", shell.session.digits, 1, MAX_DIGITS)
    return map_inside(value, lambda part: symbolic.values.infinite_sums.evalf(part, size))


def _equations(value: Value) -> list[Relation]:
    equations = list(value.items) if isinstance(value, (List, Set)) else [value]
    if not all(isinstance(each, Relation) and each.operator == "=" for each in equations):
        raise ZudilinError(f"expected an equation such as n = 5, or a list or set of them, not {describe(value)}")
    return equations


@procedure("subs(x = a, ..., e)", "general", "subs(n = 5, k = 2, binomial(n,k));", "eval")
def subs(shell: Evaluator, first: Value, second: Value, *rest: Value) -> Value:
    """Substitute and evaluate: one equation after another, or a list or set of them at once."""
    *steps, value = first, second, *rest
    if isinstance(value, Record):
        raise ZudilinError("cannot substitute into a record: take a field, as in subs(a = 2, R:-operator)")
    return substituted(value, [_equations(step) for step in steps], shell.session.digits)


@procedure("eval(e, [x = a])", "general", "eval(n^2 + k, [n = 3, k = 1]);", "subs")
def evaluate(shell: Evaluator, value: Value, point: Value | None = None) -> Value:
    """The value of an expression, at a point if one is given."""
    if point is not None:
        return subs(shell, point, value)
    return map_inside(names.fully_evaluated(value, shell.session, ()), lambda x: settled(x, shell.session.digits))


@procedure("evalb(condition)", "general", "evalb(22/7 > Pi);")
def evalb(shell: Evaluator, condition: Value) -> Value:
    """true or false.

    As in Maple, = compares expressions as they are written: expand or normal their difference first.
    """
    return shell.decide(condition)


@procedure("`if`(condition, a, b)", "general", "seq(`if`(n mod 2 = 0, n/2, 0), n = 0..6);", lazy=True)
def choose(shell: Evaluator, condition: Unevaluated, then: Unevaluated, otherwise: Unevaluated) -> Value:
    """a if the condition holds, and otherwise b."""
    return (then if shell.decide(condition.value()) is Truth.TRUE else otherwise).value()


procedure("ifelse(condition, a, b)", "general", "ifelse(1 < 2, 3, 4);", lazy=True, text="Another name for `if`.")(
    choose
)


@procedure("piecewise(condition, a, ..., [b])", "general", "subs(n = 3, piecewise(n < 1, 1, 1/n));", "subs", lazy=True)
def piecewise(shell: Evaluator, condition: Unevaluated, then: Unevaluated, *rest: Unevaluated) -> Value:
    """The value after the first condition that holds, and otherwise b or 0. It waits while a condition holds a name."""

    def test(argument: Unevaluated) -> Any:
        value = argument.value()
        if isinstance(value, Relation) and is_algebraic(value.left) and is_algebraic(value.right):
            return value.left, value.operator, value.right
        return arithmetic.decide(value) is Truth.TRUE

    def formula(argument: Unevaluated) -> Callable[[], Value]:
        return lambda: arguments.expression(argument.value(), "a value of piecewise")

    parts = (condition, then, *rest)
    branches = zip(map(test, parts[:-1:2]), map(formula, parts[1::2]), strict=True)
    return symbolic.operations.piecewise(branches, formula(parts[-1]) if len(parts) % 2 else lambda: fmpq(0))


def _variable(value: Value) -> Value:
    if not is_symbolic(value):
        raise ZudilinError(f"the variable must be a name without a value, not {describe(value)}")
    return value


@procedure("coeff(p, x, [j])", "general", "coeff((1+t)^5, t, 2);", "degree series")
def coeff(shell: Evaluator, value: Value, variable: Value, power: Value | None = None) -> Value:
    """The coefficient of x^j in a polynomial or a series."""
    exponent = None if power is None else arguments.integer(power, "the power")
    return symbolic.operations.coefficient(arguments.expression(value), _variable(variable), exponent)


@procedure("degree(p, [x])", "general", "degree((n+1)^3*N^2 + n, N);", "coeff")
def degree(shell: Evaluator, value: Value, variable: Value | None = None) -> Value:
    """The degree of a polynomial in x or in all its names, or FAIL."""
    return shown(
        symbolic.operations.degree(arguments.expression(value), None if variable is None else _variable(variable))
    )


@procedure("numer(e)", "general", "numer(22/7);", "denom")
def numer(shell: Evaluator, value: Value) -> Value:
    """The numerator."""
    return (
        fmpq(value.p) if isinstance(value, fmpq) else symbolic.operations.fraction_part(arguments.expression(value), 0)
    )


@procedure("denom(e)", "general", "denom(1/n + 1/k);", "numer")
def denom(shell: Evaluator, value: Value) -> Value:
    """The denominator."""
    return (
        fmpq(value.q) if isinstance(value, fmpq) else symbolic.operations.fraction_part(arguments.expression(value), 1)
    )


@procedure("time([e])", "general", "time(zeil(binomial(n,k)^5, k, n, N));", lazy=True)
def processor_time(shell: Evaluator, work: Unevaluated | None = None) -> Value:
    """Processor seconds: so far, or those that evaluating e takes."""
    shell.session.clock_reads += 1
    before = -shell.session.earlier_seconds if work is None else time.process_time()
    if work is not None:
        work.value()
    milliseconds = fmpq(round(1000 * (time.process_time() - before))).p
    return DecimalFloat(milliseconds, -3 if milliseconds else 0)


@procedure("unassign('name', ...)", "general", "x := 1: unassign('x'); x;")
def unassign(shell: Evaluator, *quoted: Value) -> Value:
    """Clear names, as x := 'x' does."""
    for value in quoted:
        symbol = value if isinstance(value, Builtin) else arguments.name(value, "x")
        home = shell.local_names.home_of(full_name(symbol))
        names.store(full_name(symbol) if home is None else symbol.name, None, home, shell.session)
    return NULL
