"""Random integrals and infinite sums, as text and as mpmath's numbers. Run it with two seeds for a long check."""

import random
import re
import sys
from collections import Counter
from fractions import Fraction
from functools import partial

import mpmath as mp

from zudilin_shell import ZudilinError
from zudilin_shell.symbolic.operations import to_sympy

from .helpers import Shell

_FACTORS = ["x", "1-x", "1+x", "2-x", "3+x", "1+x^2", "1+x+x^2", "3-x^2", "2+x^3", "1-2*x", "5+2*x+x^2"]
_PATHS = [("0", "1"), ("0", "1"), ("0", "1/2"), ("-1", "1"), ("1", "0"), ("0", "infinity"), ("2", "infinity"),
          ("-infinity", "-1"), ("0", "I"), ("1-I", "1+I"), ("0", "1+2*I"), ("-infinity", "infinity")]  # fmt: skip
_EXPONENTS = ["x", "-x", "-2*x", "-x^2", "-1/x", "1/(3+x)"]


def _number(text):
    text = {"infinity": "inf", "-infinity": "-inf"}.get(text, text)
    return _function(text)(0)


def _function(text, name="x"):
    """Of this file's own formulas."""
    code = re.sub(r"(?<![\w.])(\d+)", r"mpf(\1)", text.replace("^", "**"))
    scope = {"mpf": mp.mpf, "I": mp.j, "inf": mp.inf, "exp": mp.exp, "RF": mp.rf, "factorial": mp.factorial}
    return eval(f"lambda {name}, n=0: {code}", {**scope, "binomial": _binomial})


def _binomial(a, b):
    return mp.fprod((a - j) / (j + 1) for j in range(int(b))) if b < 60 else mp.binomial(a, b)


def random_integral(chance):
    """An integrand and its two ends. Many of them diverge."""
    parts = []
    for factor in chance.sample(_FACTORS, chance.randint(1, 3)):
        constant = chance.choice([0, 0, 0, 1, -1, -1, -2, 2, Fraction(1, 2), Fraction(-1, 3)])
        parts.append(f"({factor})^({chance.choice([0, 1, 1, 2, -1, -1])}*n+({constant}))")
    parts += [f"exp({chance.choice(_EXPONENTS)})"] * (chance.random() < 0.3)
    parts += [chance.choice(["(x+n)", "(n*x^2-3)/(n+1)", "(-2)^n/factorial(n)", "(1-x^n)"])] * (chance.random() < 0.4)
    return "*".join(parts), *chance.choice(_PATHS)


def quadrature(integrand, low, high, n):
    """The value and its error."""
    f, a, b = _function(integrand), _number(low), _number(high)
    points = [a, b] if mp.inf in (abs(a), abs(b)) else [a, (a + b) / 2, b]
    if mp.inf in (abs(a), abs(b)):
        middle = 0 if abs(a) == abs(b) else a + 1 if b == mp.inf else b - 1
        points = [a, *([middle - 4] * (a == -mp.inf)), middle, *([middle + 4] * (b == mp.inf)), b]

    def safe(x):
        try:
            return f(x, mp.mpf(n))
        except ZeroDivisionError:
            return 0

    return mp.quad(safe, points, error=True)


def random_series(chance):
    """A summand and its lower limit."""

    def line():
        return f"k+({chance.choice([0, 0, 1, 1, 2])}*n+{chance.choice([1, 1, 2, 3, Fraction(1, 2), Fraction(1, 3)])})"

    kinds = [
        lambda: f"RF({line()},n+{chance.randint(0, 2)})^({chance.choice([-1, -1, -2, 1])})",
        lambda: f"({line()})^({chance.choice([-1, -2, -2, -3, 1])})",
        lambda: f"RF(k-n+{chance.randint(0, 1)},n)",
        lambda: chance.choice(["binomial(n+k,n)", "binomial(k,n)", "binomial(n,k)", "binomial(2*k,k)/4^k"]),
        lambda: chance.choice(["1/factorial(k)", "1/factorial(k+n)", "RF(n+1/2,k)/RF(2*n+3,k)", "1/(k^2+1)"]),
    ]
    parts = [chance.choice(kinds)() for _ in range(chance.randint(1, 3))]
    parts.append(chance.choice(["1", "1", "1", "(-1)^k", "(-1)^k", "(1/2)^k", "(-1/3)^k"]))
    return "*".join(parts), chance.choice(["0", "0", "1", "2", "n", "2*n+1"])


def direct_sum(summand, low, n):
    """The first terms are added up, and the rest is extrapolated. The error is the change when more are added."""
    f, first = _function(summand, "k"), int(_function(low)(0, n))

    def total(count):
        head = mp.fsum(f(mp.mpf(k), mp.mpf(n)) for k in range(first, first + count))
        terms = [f(mp.mpf(first + count + j), mp.mpf(n)) for j in range(40)]
        if abs(terms[-1]) <= abs(terms[0]) / 10**20:
            return head + mp.fsum(terms)
        sums = [mp.fsum(terms[: j + 1]) for j in range(40)]
        return head + mp.levin(method="levin", variant="u").update_psum(sums)[0]

    near, far = total(12 * n + 10), total(14 * n + 20)
    return far, abs(far - near)


def _value(shell, n):
    """Turned, since a real or imaginary part that is exactly 0 takes evalf long."""
    return mp.mpmathify(to_sympy(shell.value(f"evalf(Terms(R, {n})*(3+I), 25);")).evalf(30)) / (3 + 1j)


def outcome(shell, formula, oracle):
    """ "agrees", "unchecked" if the oracle is too rough, or the error that refused it. A wrong value fails."""
    try:
        shell(f"R := Rec({formula}, n):")
    except ZudilinError as error:
        return str(error)
    assert shell.value("R").evidence("operator").value == "proved", formula
    verdict = "unchecked"
    for n in (0, int(shell("nops(R:-initial);")) + 3):
        with mp.workdps(80 if oracle.func is direct_sum else 45):
            expected, error = oracle(n)
            if error < 1e-13 * max(abs(expected), 1e-15):
                assert abs(_value(shell, n) - expected) < 1e-9 * max(abs(expected), 1e-15), (formula, n, expected)
                verdict = "agrees"
    return verdict


def integral_outcome(shell, seed):
    integrand, low, high = random_integral(random.Random(seed))
    formula = f"Int({integrand}, x = {low}..{high})"
    verdict = outcome(shell, formula, partial(quadrature, integrand, low, high))
    if claim := re.search(r"diverges.* for n = (\d+)$", verdict):
        assert _blows_up(integrand, low, high, int(claim[1]), verdict), (formula, verdict)
    return formula, verdict


def _blows_up(integrand, low, high, n, message):
    """Whether |t*f| fails to fall at a distance t from the place that the message names."""
    f, place = _function(integrand), re.search(r"x = ([^, ]+)", message)[1]
    with mp.workdps(60):
        a, b, point = _number(low), _number(high), _number(place.replace(".", "")) if "." not in place else None
        if point is None:
            return True
        inward = mp.sign(b - a) if mp.inf not in (abs(a), abs(b)) else 1
        inward *= -1 if point == b else 1
        steps = [mp.mpf(10) ** -e for e in (4, 8)]
        sizes = [abs(f(mp.sign(point) / t, n) / t if mp.isinf(point) else f(point + inward * t, n) * t) for t in steps]
        return sizes[1] > sizes[0] / 2


def series_outcome(shell, seed):
    summand, low = random_series(random.Random(seed))
    formula = f"Sum({summand}, k = {low}..infinity)"
    verdict = outcome(shell, formula, partial(direct_sum, summand, low))
    if claim := re.search(r"diverges for n = (\d+)$", verdict):
        f, weight = _function(summand, "k"), int("(-1)^k" not in summand)
        near, far = (abs(f(mp.mpf(k), mp.mpf(claim[1]))) * k**weight for k in (10**4, 10**6))
        assert far > near / 2, (formula, verdict)
    return formula, verdict


if __name__ == "__main__":
    for check in (integral_outcome, series_outcome):
        counts = Counter()
        for seed in range(*map(int, sys.argv[1:3])):
            counts[re.sub(r" at .*| for n.*|:.*|\(in Rec\) ", "", check(Shell(), seed)[1])] += 1
        print(check.__name__, dict(counts))
