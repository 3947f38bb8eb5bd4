"""Random integrals with roots, logarithms, circular functions and surds. Run it with two seeds for a long check."""

import random
import re
import sys
from collections import Counter

import mpmath as mp

from zudilin_shell import ZudilinError
from zudilin_shell.symbolic.operations import to_sympy

from .helpers import Shell

_NAMES = {name: getattr(mp, name) for name in ("sin", "cos", "tan", "cot", "exp", "sqrt", "ln", "mpf")}
_NAMES |= {"Pi": mp.pi, "I": mp.j, "infinity": mp.inf, "arctan": mp.atan}
_FRACTIONS = ["1/2", "1/2", "-1/2", "-1/2", "1/3", "-1/3", "2/3", "-1/4", "3/2"]
_DIGITS = 30


def _function(text):
    """Of this file's own formulas."""
    return eval("lambda x=0, n=0: " + re.sub(r"(\d+)", r"mpf(\1)", text.replace("^", "**")), dict(_NAMES))


def _power(chance, base, slopes, constants):
    return f"({base})^({chance.choice(slopes)}*n+({chance.choice(constants)}))"


def _maybe(chance, share, choices):
    return [chance.choice(choices)] * (chance.random() < share)


def beta(chance):
    bases, low, high = chance.choice([
        (["x", "1-x"], "0", "1"), (["x+1", "x-3"], "3", "-1"), (["x*(4-x)"], "0", "4"), (["(2-x)/x"], "0", "2"),
        (["4-x^2"], "-2", "2"), (["x", "8-x^3"], "0", "2"), (["x-1", "2*x+1"], "1", "infinity"), (["1-x^4"], "-1", "0"),
        (["-x", "3+x^2"], "-infinity", "0"), (["x^2+2*x+5"], "-infinity", "infinity"), (["3-x^2"], "-1/2", "1"),
        (["x^2+x+1"], "-2", "1"), (["x^2-1"], "-infinity", "-1"), (["x+2"], "-2", "1"), (["x^2-2"], "2", "3"),
    ])  # fmt: skip
    is_finite, first = "infinity" not in low + high, chance.choice(_FRACTIONS)
    constants = [first, chance.choice([f"-({first})", *_FRACTIONS[:5]])]
    parts = [f"({base})^({c})" for base, c in zip(bases, constants, strict=False)]
    parts.append(
        _power(
            chance,
            chance.choice(["x", *bases] if is_finite else bases[-1:]),
            *(([1], [0, 1]) if is_finite else ([-1], [-3])),
        )
    )
    parts += _maybe(chance, 0.5, ["1/(5-x)", "1/(x+7)^2", "1/(1+x^2)", "1/(x^2+x+3)", "(x+n)", "1/(x^2-x-40)"])
    return parts + _maybe(chance, 0.2, [f"ln({base})" for base in bases]), low, high


def logarithmic(chance):
    bases, low, high = chance.choice([
        (["x", "1-x", "1+x", "2*x", "(1+x)/(2-x)", "1+x^2", "x-1", "1-x^2"], "0", "1"), (["x", "3-x", "x/3"], "3", "0"),
        (["x", "1+x", "(x+2)/(x+1)", "3*x", "1+x^2"], "0", "infinity"), (["-x", "1-x", "x"], "-infinity", "-1"),
        (["1+x", "2-x"], "0", "1+I"), (["x", "x-1", "x^2+1"], "1", "2"), (["1+x^2"], "-infinity", "infinity"),
    ])  # fmt: skip
    parts = [
        f"{chance.choice(['ln'] * 5 + ['arctan'])}({chance.choice(bases)})" for _ in range(chance.choice([1, 1, 2]))
    ]
    poles = ["1/(1+x^2)", "1/(2+x)", "1/(1-x)", "1/(1+x)", "1/x", "1/(1+x+x^2)", "1/(4+x^2)", "(1-x^n)/(1-x)^2"]
    if "infinity" not in low + high:
        parts.append(chance.choice(["x^n", "(1-x)^n", "(x*(1-x))^n", "(x/(1+x))^n"]))
        return parts + _maybe(chance, 0.7, poles), low, high
    falling = ["1/(1+x^2)^(n+1)", "x^n*exp(-2*x^2)", *["1/(3+x)^(n+2)", "x^(n+1/2)*exp(-3*x)"] * (low == "0")]
    return [*parts, chance.choice(falling), *_maybe(chance, 0.5, poles[:-1])], low, high


def circular(chance):
    bases = ["sin(x)", "cos(x)", "1+2*cos(x)", "sin(2*x)", "1-sin(x)", "sin(x)+cos(x)", "1/(2+cos(x))", "sin(x)^2"]
    parts = [_power(chance, chance.choice([*bases, "1/(3+sin(x)*cos(x))", "tan(x)"]), [1, 1, 2], [0, 0, 1])]
    factors = ["cos(n*x)", "sin((2*n+1)*x)", "x", "x^2", "cos(3*x)", "sin(x/2)", "abs(cos(x))", "1/(3+sin(x))"]
    branching = ["sqrt(sin(x))", "cos(x)^(1/3)", "ln(sin(x)^2)", "ln(cos(x))", "sqrt(1+cos(x))", "cos(x+Pi/3)"]
    parts += _maybe(chance, 0.6, factors) + _maybe(chance, 0.3, branching)
    low = chance.choice([0, 0, 0, 1, -2, -3, 2])
    return parts, f"{low}*Pi/2", chance.choice([f"{low + width}*Pi/2" for width in (1, 1, 2, 4, -1, -3)] + ["Pi/4"])


def surds(chance):
    root = chance.choice(["sqrt(2)", "sqrt(5)", "I", "I*sqrt(3)"])
    numbers = [f"({a}+({b})*{root})" for a, b in ((1, 1), (1, -1), (0, 1), (3, "1/2"), (-2, "1/2"))] + ["0", "1", "2"]
    low, high, *others = chance.sample(numbers, 4)
    parts = [_power(chance, f"x-{chance.choice([low, high, *others])}", [1], [0, 0, 1, "1/2"])]
    parts += _maybe(chance, 0.6, [_power(chance, f"x-{others[0]}", [-1, 0], [-1, -1, -2])])
    extras = [f"sqrt((x-{low})*({high}-x))", f"ln(x-{others[1]})", f"exp({root}*x)", f"({high}-x)^n", "1/(x^2+7)"]
    return parts + _maybe(chance, 0.6, extras), low, high


def tabulated(chance):
    """Logarithms over linear factors, most of which have exact values."""
    scale, shift = chance.choice([(1, 0), (1, 0), (2, 0), (3, -1), (-2, 1)])
    u, is_finite = f"((x-({shift}))/({scale}))", chance.random() < 0.7
    factors = [u, u, f"3*{u}", f"1+{u}", f"2+{u}", *[f"1-{u}", f"2-{u}", f"{u}/(1+{u})"] * is_finite]
    parts = [f"ln({chance.choice(factors)})^{chance.choice([1, 1, 1, 2, 3])}"] * (chance.random() < 0.85)
    poles = [f"1+{u}", f"3+{u}", f"1+{u}^2", f"1+{u}+{u}^2", f"1+2*{u}", f"1-{u}", *[f"2-{u}", u] * is_finite]
    parts += [f"1/({chance.choice(poles)})", f"{u}^n" if is_finite else f"({chance.choice(poles[:3])})^(-n-1)"]
    parts += _maybe(chance, 0.3, [f"{u}^(-1/2)", f"{u}^(1/3)", *[f"(1-{u})^(1/2)"] * is_finite])
    return parts, str(shift), str(shift + scale) if is_finite else "-" * (scale < 0) + "infinity"


KINDS = [beta, tabulated, logarithmic, circular, surds]


def _quadrature(integrand, low, high, n):
    """The value and its error. The cuts include each multiple of Pi/2."""
    f, a, b = _function(integrand), _function(low)(), _function(high)()
    if mp.isinf(a) or mp.isinf(b):
        near, far = sorted([a, b], key=abs)
        points = [a, 0.1 if mp.isinf(near) else near + 1.3 * mp.sign(far), b]
    elif "Pi" in high:
        turns = (j * mp.pi / 2 for j in range(-8, 9))
        points = sorted([a, b, *(x for x in turns if min(a, b) + 0.1 < x < max(a, b) - 0.1)], reverse=b < a)
    else:
        points = [a, b]

    def safe(x):
        try:
            return value if mp.isfinite(value := f(x, mp.mpf(n))) else 0
        except ZeroDivisionError:
            return 0

    return mp.quad(safe, points, error=True, maxdegree=6)


def outcome(shell, kind, seed, indices=(0, 1, 9)):
    """The integral, and what became of it. A term that differs from a settled quadrature is an AssertionError."""
    parts, low, high = kind(random.Random(f"{kind.__name__} {seed}"))
    integrand = "*".join(parts)
    formula = f"Int({integrand}, x = {low}..{high})"
    try:
        shell(f"R := Rec({formula}, n):")
    except ZudilinError as error:
        assert "misread" not in str(error), formula
        return formula, f"refused: {error}"
    verdict = "inert" if "Int" in shell("R:-initial;") else "exact"
    for n in indices:
        with mp.workdps(_DIGITS):
            expected, error = _quadrature(integrand, low, high, n)
        found = complex(to_sympy(shell.value(f"evalf(Terms(R, {n}) + Pi*I, 14);"))) - mp.pi * mp.j
        if error > 1e-8 * (1 + abs(expected)):
            return formula, "unsettled"
        assert abs(found - expected) < 1e-6 * (1 + abs(expected)), (formula, n, found, expected)
    return formula, verdict


if __name__ == "__main__":
    tally = Counter()
    for seed in range(*map(int, sys.argv[1:3])):
        for kind in KINDS:
            formula, verdict = outcome(Shell(), kind, seed)
            tally[kind.__name__, verdict.partition(":")[0]] += 1
            print(seed, formula, verdict, flush=True)
    print(*sorted(tally.items()), sep="\n")
