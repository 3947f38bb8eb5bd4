"""The timed work. Each task runs in a fresh process, returns its seconds, and checks its own result."""

import importlib
import json
import pkgutil
import random
import resource
import sys
import time
from contextlib import suppress
from fractions import Fraction
from math import comb

from flint import arb, ctx, fmpz

import zudilin_shell

from ..helpers import APERY, Shell
from ..published import EXPONENTIAL_TRANSFORMS, FAMILIES, MEASURES, assert_rounds_to, franel_limit
from . import cases

_peak_megabytes = 0


def _timed(code):
    """Start-up is left out: all modules are loaded first, and a small sum loads the grammar and the rest of SymPy."""
    global _peak_megabytes
    for module in pkgutil.walk_packages(zudilin_shell.__path__, "zudilin_shell."):
        if module.name.split(".")[1] in ("library", "symbolic"):
            importlib.import_module(module.name)
    shell = Shell()
    shell("SumRec(k, n, k = 0..n, N); n + 1;")
    started = time.perf_counter()
    output = shell(code)
    seconds = time.perf_counter() - started
    _peak_megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (
        2**20 if sys.platform == "darwin" else 2**10
    )
    return seconds, shell, output


def _franel(s, n):
    return sum(comb(n, k) ** s for k in range(n + 1))


def zeil(s):
    seconds, shell, _ = _timed(f"Z := zeil(binomial(n,k)^{s}, k, n, N):")
    order = (s + 1) // 2
    assert shell("degree(Z[1], N)") == str(order)
    for n, k in ((23, 7), (41, 30)):
        left = f"add(subs(n = {n}, coeff(Z[1], N, i))*binomial({n}+i, {k})^{s}, i = 0..{order})"
        G = [f"subs(n = {n}, k = {j}, Z[2])*binomial({n}, {j})^{s}" for j in (k + 1, k)]
        assert shell(left) == shell(" - ".join(G)) != "0"
    return seconds


def sum_rec(s, degree):
    seconds, shell, _ = _timed(f"R := SumRec(binomial(n,k)^{s}, n, k = 0..n, N):")
    operator = shell.value("R").result.sequence.operator
    assert (operator.order, operator.degree) == (s // 2, degree)
    assert shell.fractions("Terms(R, 0..60)") == [_franel(s, n) for n in range(61)]
    return seconds


def _assert_digits(text, exact, digits):
    whole, fraction = text.split(".")
    assert len(whole + fraction) == digits
    with ctx.workprec(int(digits * 3.33) + 100):
        assert abs(exact() * fmpz(10) ** len(fraction) - fmpz(whole + fraction)) < 0.5


def apery_digits(digits):
    seconds, _, text = _timed(f"Digits := {digits}: RecLimit({APERY}, n, N, [0,6], [1,5]):-value;")
    _assert_digits(text, lambda: arb(3).zeta(), digits)
    return seconds


def arb_zeta3(digits):
    with ctx.workprec(int(digits * 3.3220) + 20):
        started = time.perf_counter()
        ball = arb(3).zeta()
        seconds = time.perf_counter() - started
    assert ball.rel_accuracy_bits() > digits * 3.3219 and ball.str(12, radius=False) == "1.20205690316"
    return seconds


def franel_digits(digits):
    seconds, _, text = _timed(f"Digits := {digits}: AperyLimit(binomial(n,k)^3, n, k, 4):-value;")
    _assert_digits(text, lambda: 17 * arb.pi() ** 4 / 120, digits)
    return seconds


def transform(index):
    """Every field of the record, as `plain` prints it."""
    summand, r, closed_form, exact = EXPONENTIAL_TRANSFORMS[index]
    seconds, shell, _ = _timed(f"R := AperyLimit({summand}, n, k, {r});")
    assert_rounds_to(shell("R:-value"), exact, 30)
    assert shell(f"expand(R:-closed_form - ({closed_form}))") == "0"
    return seconds


def everyday(seed):
    """Every field of the record."""
    summand, ends, r = cases.everyday_input(seed)
    seconds, shell, _ = _timed(f"R := AperyLimit({summand}, n, k = {ends}, {r});")
    assert shell("Terms(R:-B, 0..30);") == shell(f"[seq(add({summand}, k = {ends}), n = 0..30)];")
    if shell("R:-closed_form;") != "FAIL":
        assert shell("evalb(abs(evalf(R:-closed_form) - R:-value) < 10^(-12)*(1 + abs(R:-value)));") == "true"
    return seconds


def calabi_yau():
    seconds, _, text = _timed(f"Digits := 50: AperyLimit(ThetaRec({cases.CALABI_YAU}, theta, z)):-value;")
    assert text.startswith(cases.CALABI_YAU_LIMIT) and len(text) == 52
    return seconds


def power_sum():
    seconds, shell, _ = _timed("e := sum(k^200, k = 1..n);")
    assert shell("subs(n = 30, e);") == str(sum(k**200 for k in range(31)))
    return seconds


def binomial_quotient():
    seconds, shell, _ = _timed("e := simplify(binomial(n+200,k)/binomial(n,k));")
    assert shell("subs([n = 30, k = 7], e);") == str(Fraction(comb(230, 7), comb(30, 7)))
    assert "binomial" not in shell("e;")
    return seconds


def growing_sum():
    seconds, shell, _ = _timed("e := 0: for i to 1000 do e := e + x^i od: e;")
    assert shell("subs(x = 2, e);") == str(2**1001 - 2)
    return seconds


def fractions():
    """Every field of each record."""
    seconds, shell, _ = _timed("".join(f"R{i} := PCF({a}, {b}, n);" for i, (a, b, _) in enumerate(cases.FRACTIONS)))
    for i, (_, _, limit) in enumerate(cases.FRACTIONS):
        assert shell(f"R{i}:-value;") == shell(f"evalf(R{i}:-closed_form);") == shell(f"evalf({limit});")
    return seconds


def double_sum():
    seconds, shell, _ = _timed(f"R := Rec({cases.DOUBLE_SUM}, n);")
    assert shell("degree(R:-operator, N), Terms(R, 20);") == shell(f"3, value(subs(n = 20, {cases.DOUBLE_SUM}));")
    return seconds


def triple_integral():
    seconds, shell, _ = _timed(f"R := Rec({cases.TRIPLE_INTEGRAL}, n);")
    assert shell(f"expand(R:-operator - ({APERY}));") == "0"
    return seconds


def sequence(index):
    formula = list(cases.SEQUENCES.values())[index]
    seconds, shell, _ = _timed(f"R := Rec({formula}, n):")
    assert shell.value("R").evidence("operator").value == "proved"
    assert shell("Terms(R, 24);") == shell(f"value(subs(n = 24, {formula}));")
    return seconds


def steep_measure():
    seconds, shell, _ = _timed(f"J := Irrationality(Rec({cases.STEEP_SUM}, n)):")
    assert shell("evalf(J:-measure, 9);") == "5.04952429"
    return seconds


def measure_of_pi():
    seconds, shell, _ = _timed(f"J := Irrationality(Rec({cases.PI_INTEGRAL}, n));")
    assert shell("J:-constant, evalf(J:-measure, 13);") == "Pi, 7.103205334137"
    return seconds


def proved_measure(index):
    """Every field of the record."""
    formula, constant, measure = list(MEASURES.values())[index]
    seconds, shell, _ = _timed(f"J := Irrationality({formula}, n);")
    assert shell(f"J:-number - {constant}, evalf(J:-proved_measure, 9);") == f"0, {measure}"
    return seconds


def best_measure(index):
    """On all cores, with the start of the workers and the proofs."""
    formula, ranges, measure = list(FAMILIES.values())[index]
    box = ", ".join(f"{name} = {low}..{high}" for name, (low, high) in ranges.items())
    seconds, shell, _ = _timed(f"L := BestMeasure({formula}, n, {box});")
    assert shell(f"evalb(L[1]:-measure < {measure});") == "true"
    return seconds


def ranking(index):
    """Of 500 random directions with exponents up to 30 that a theorem takes, and those between them that none takes."""
    from zudilin_shell.library.searches.families import REFUSALS, read_family  # Other tasks must not have it loaded.

    formula, ranges, _ = list(FAMILIES.values())[index]
    family = read_family(
        formula, "n", {name: range(1, 31 if high > 5 else 11) for name, (_, high) in ranges.items()}, ()
    )
    chance, ranked = random.Random(0), 0
    while ranked <= 500:
        with suppress(*REFUSALS):
            assert family.delta(family.box.numbered(chance.randrange(family.box.size))) <= 1
            if (ranked := ranked + 1) == 1:  # The family has been read.
                started = time.perf_counter()
    return time.perf_counter() - started


def survey(workers):
    call = f"Survey(binomial(n,k)^s*a^k, n, k, 1..4, s = 3..6, a = [1,2,3,1/2], workers = {workers})"
    seconds, shell, _ = _timed(f"L := {call}:")
    assert shell("nops(L)") == "64"
    for i in range(1, 65):
        s, a, r, value = shell(f"L[{i}]:-s; L[{i}]:-a; L[{i}]:-r; L[{i}]:-value;").split("\n")
        assert_rounds_to(value, lambda s=s, a=a, r=r: franel_limit(int(s), Fraction(a), int(r)), 30)
    return seconds


if __name__ == "__main__":
    elapsed = globals()[sys.argv[1]](*map(int, sys.argv[2:]))
    print(json.dumps({"seconds": elapsed, "megabytes": _peak_megabytes}))
