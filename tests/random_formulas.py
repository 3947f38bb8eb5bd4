"""Random formulas from a grammar of all that Rec and Prove take, with negative, fractional and falling arguments.

Each is text together with its value by the oracle. Run it with two seeds for a long check.
"""

import math
import random
import re
import signal
import sys
from collections import Counter
from collections.abc import Callable
from contextlib import suppress
from fractions import Fraction
from typing import NamedTuple

from zudilin_shell import ZudilinError
from zudilin_shell.symbolic.checks.typed_terms import MisreadError

from . import formula_oracle as oracle
from .formula_oracle import Infinite, NoValue, inexact, mp
from .helpers import Shell
from .oracle import Pole

_LAST = 11
_PARAMETER = Fraction(-37, 29)
_SECONDS = 10


class Formula(NamedTuple):
    text: str
    at: Callable
    """Takes the values of the names."""


def number(x):
    return Formula(f"({x})", lambda _: Fraction(x))


def call(pattern, function, *parts):
    return Formula(pattern.format(*(part.text for part in parts)), lambda at: function(*(x.at(at) for x in parts)))


def times(*parts):
    return call("*".join(["({})"] * len(parts)), lambda *values: oracle.product(values), *parts)


def reciprocal(part):
    def value(at):
        try:
            return oracle.power(part.at(at), -1)
        except Infinite:
            return 0

    return Formula(f"1/({part.text})", value)


def over(head, body, index, low, high):
    def value(at):
        indices = range(int(low.at(at)), math.floor(high.at(at)) + 1)
        return (oracle.total if head == "Sum" else oracle.product)(body.at({**at, index: Fraction(i)}) for i in indices)

    return Formula(f"{head}({body.text}, {index} = {low.text}..{high.text})", value)


class Grammar:
    def __init__(self, seed):
        self.chance = random.Random(seed)
        self.pick = self.chance.choice

    def line(self, names, slopes=(1, 1, 1, 2, -1, -1, -2), constants=(0, 0, 0, 1, 2, 3, -1, -2, -3)):
        used = [name for name in names[:-1] if self.chance.random() < 0.4] + list(names[-1:])
        weights, constant = [(Fraction(self.pick(slopes)), name) for name in used], Fraction(self.pick(constants))
        text = "+".join([*(f"({weight})*{name}" for weight, name in weights), f"({constant})"])
        return Formula(f"({text})", lambda at: constant + sum(weight * at[name] for weight, name in weights))

    def whole(self, names):
        if self.chance.random() < 0.08:
            name, rounded = self.pick([("floor", math.floor), ("ceil", math.ceil)])
            return call(name + "({}/2)", lambda x: Fraction(rounded(x / 2)), self.line(names))
        return self.line(names)

    def argument(self, names):
        luck = self.chance.random()
        if luck < 0.15:
            return self.line(names, constants=("1/2", "-1/2", "1/3", "-5/2"))
        if luck < 0.2:
            return self.line(names, slopes=("1/2", "-1/2"))
        if luck < 0.25:
            return call("({}+{})", lambda x, y: x + y, self.line(names), Formula("a", lambda _: _PARAMETER))
        return self.whole(names) if luck < 0.9 else number(self.pick([0, 1, 3, -1, -2, "1/2"]))

    def point(self):
        return number(self.pick([2, 3, -2, "1/2", "-1/3", 1, -1, 0]))

    def factorial(self, names):
        x = self.argument(names)
        odd_or_even = self.line(names, slopes=(2, 2, -2))
        part = self.pick([
            call("({})!", lambda x: oracle.gamma(x + 1), x),
            call("GAMMA({})", oracle.gamma, x),
            call("doublefactorial({})", oracle.double_factorial, odd_or_even),
            call("RF({}, {})", oracle.pochhammer, x, self.whole(names)),
            call("pochhammer({}, {})", oracle.pochhammer, self.argument(()), self.argument(names)),
        ])  # fmt: skip
        return reciprocal(part) if self.chance.random() < 0.5 else part

    def binomial(self, names):
        bottom = self.whole(names) if self.chance.random() < 0.85 else self.argument(names)
        return call("binomial({}, {})", oracle.choose, self.argument(self.pick([names, names[:1]])), bottom)

    def geometric(self, names):
        bases = [*map(number, (2, -1, -1, -3, "1/2", "-2/3", 4, -4)), Formula("a", lambda _: _PARAMETER)]
        bases += [Formula("I", lambda _: mp.j), Formula("(1-sqrt(2))", lambda _: 1 - mp.sqrt(2))]
        exponent = self.whole(names) if self.chance.random() < 0.7 else self.argument(names)
        return call("{}^({})", oracle.power, self.pick(bases), exponent)

    def plain(self, names):
        x = self.argument(names)
        return self.pick([
            x, x, reciprocal(x), reciprocal(x),
            call("abs({})", abs, self.line(names)),
            call("cos(Pi*{})", lambda x: mp.cospi(inexact(x)), self.line(names)),
            call("piecewise({} < 0, {}, 1)", lambda x, y: y if x < 0 else 1, self.line(names), self.line(names)),
        ])  # fmt: skip

    def harmonic(self, names):
        weight = self.pick([1, 1, 2])
        return call(f"harmonic({{}}, {weight})", lambda m: oracle.harmonic(m, weight), self.whole(names))

    def orthogonal(self, names):
        name, count = self.pick([
            ("LegendreP", 0), ("ChebyshevT", 0), ("ChebyshevU", 0), ("HermiteH", 0), ("LaguerreL", 0),
            ("LaguerreL", 1), ("GegenbauerC", 1), ("JacobiP", 2),
        ])  # fmt: skip
        degree = self.whole(names) if self.chance.random() < 0.85 else self.argument(names)
        parts = [degree, *(self.argument(self.pick([(), (), names])) for _ in range(count)), self.point()]
        return call(f"{name}({', '.join(['{}'] * len(parts))})", lambda *x: oracle.orthogonal(name, *x), *parts)

    def hypergeom(self, names):
        upper, lower = ([self.argument(self.pick([names, ()])) for _ in range(self.pick(x))] for x in ([1, 2], [0, 1]))
        if self.chance.random() < 0.35:
            shared = self.argument(names)
            upper, lower = [*upper[:1], shared], [*lower, shared]
        pattern = "hypergeom([{}], [{}], {{}})".format(*(", ".join(["{}"] * len(x)) for x in (upper, lower)))
        size, z = len(upper), number(self.pick(["1/2", "1/2", "-1/3", 2, -1, 1]))
        return call(pattern, lambda *x: oracle.hypergeom(x[:size], x[size:-1], x[-1]), *upper, *lower, z)

    def root(self, names):
        kinds = [self.geometric, self.geometric, self.binomial, self.factorial, self.line]
        base = times(*(self.pick(kinds)(names) for _ in range(self.pick([1, 1, 2]))))
        inner, outer = self.pick([(2, "1/2"), (2, "1/2"), (2, "3/2"), (3, "1/3"), (1, "1/2"), (4, "1/2")])

        def value(x):
            whole = oracle.power(x, inner)
            if not isinstance(whole, Fraction) and 0 < abs(mp.im(whole)) < abs(whole) * mp.mpf(10) ** -40:
                whole = mp.re(whole)  # Rounding must not choose the side of the branch cut.
            return oracle.power(whole, Fraction(outer))

        return call(f"(({{}})^{inner})^({outer})", value, base)

    def finite(self, names):
        index = "kj"[len(names) - 1]
        inside = (*names, index) if self.chance.random() < 0.85 else (index,)
        low = self.pick([number(0), number(0), number(1), number(3), number(-2), self.line(names, slopes=(1, -1))])
        high = self.pick([*[self.line(names, slopes=(1, 1, 1, 1, -1, "1/2"))] * 4, number(4), number(-2)])
        if self.chance.random() < 0.07:
            return over("Product", self.line((index,)), index, low, high)
        return over("Sum", self.term(inside, (*names, index)), index, low, high)

    def series(self, names):
        k, low = Formula("k", lambda at: at["k"]), self.pick([number(0), number(2), self.line(names, slopes=(1,))])
        factor = self.pick([self.binomial, self.line, self.plain, self.root])((*names, "k"))
        body = times(factor, call("(1/1000)^{}", lambda x: Fraction(1, 1000) ** x, k))

        def value(at):
            terms = [body.at({**at, "k": low.at(at) + i}) for i in range(45)]
            if abs(inexact(terms[-1])) > abs(inexact(oracle.total(terms))) * mp.mpf(10) ** -25:
                raise NoValue
            return inexact(oracle.total(terms))

        return Formula(f"Sum({body.text}, k = {low.text}..infinity)", value)

    def integral(self, names):
        lines = self.chance.sample([(0, 1), (1, -1), (1, 1), (-3, 1), (3, -1), (-1, 2)], 2)
        exponents = [self.argument(self.pick([names, names, ()])) for _ in lines]
        low, high = map(Fraction, self.pick([(0, 1), (0, 1), (1, 2), (2, 1), ("1/4", "1/3")]))
        pattern = "Int({}, x = {}..{})".format("*".join(f"({a}+({b})*x)^({{}})" for a, b in lines), low, high)

        def value(*powers):
            return oracle.integral([(*map(Fraction, x), e) for x, e in zip(lines, powers, strict=True)], low, high)

        return call(pattern, value, *exponents)

    def coefficient(self, names):
        factors = self.chance.sample([(1, 1), (-2, 1), (1, 2), (-4, 1)], 2)
        is_constant_term = self.chance.random() < 0.3
        exponents = [(self.line if is_constant_term else self.argument)(self.pick([names, ()])) for _ in factors]
        body = "*".join(f"(1+({c})*x^{step})^({{}})" for c, step in factors)
        pattern = f"CT({body}/x^{{}}, x)" if is_constant_term else f"coeftayl({body}, x = 0, {{}})"

        def value(*parts):
            return oracle.coefficient([(*x, e) for x, e in zip(factors, parts[:-1], strict=True)], parts[-1])

        return call(pattern, value, *exponents, self.line(names))

    def term(self, names, bound):
        """`bound` are all the indices around it, of which it holds only `names`."""
        cheap = [self.binomial] * 3 + [self.factorial] * 2 + [self.geometric, self.plain]
        kinds = [*cheap, self.harmonic, *[self.root] * 2]
        if len(bound) < 3:
            kinds += [self.orthogonal, self.hypergeom] * (2 if bound[1:] else 4)
            kinds += [lambda _: self.finite(bound)] * (2 if bound[1:] else 10)
        if len(bound) == 1:
            kinds += [self.series, self.integral, self.coefficient] * 2
        return times(self.pick(kinds)(names), *(self.pick(cheap)(names) for _ in range(self.pick([0, 0, 1]))))

    def formula(self):
        term = self.term(("n",), ("n",))
        if self.chance.random() < 0.1:
            return call("{}+{}", lambda *x: oracle.total(x), term, self.binomial(("n",)))
        return term

    def other_side(self, formula):
        """The same sequence in another shape, or one that differs at one n, or a stranger."""
        moved = Formula(re.sub(r"\bn\b", "m", formula.text), lambda at: formula.at({"n": at["m"]}))
        n, spike = Formula("n", lambda at: at["n"]), self.pick(range(_LAST))
        return self.pick([
            over("Sum", moved, "m", n, n),
            call(f"{{}}+binomial(0, n-{spike})", lambda x, m: oracle.total([x, int(m == spike)]), formula, n),
            call("(-1)^n*({})", lambda x, m: oracle.product([x, oracle.power(-1, m)]), formula, n),
            self.geometric(("n",)),
        ])  # fmt: skip


def _value(formula, n):
    """None where the formula has none, or the oracle cannot tell."""
    with suppress(Pole, NoValue, ZeroDivisionError, ValueError):  # mpmath cannot sum a series to exactly 0.
        return formula.at({"n": Fraction(n)})
    return None


def _agree(x, y):
    if isinstance(x, (int, Fraction)) and isinstance(y, (int, Fraction)):
        return x == y
    x, y = inexact(x), inexact(y)
    return abs(x - y) <= mp.mpf(10) ** -15 * max(abs(x), abs(y)) + mp.mpf(10) ** -22


def _term(shell, n):
    text = shell(f"term := subs(a = {_PARAMETER}, Terms(R, {n}..{n})[1]);")
    if re.fullmatch(r"-?\d+(/\d+)?", text):
        return Fraction(text)
    with suppress(ValueError, ZudilinError):
        return mp.mpc(*(mp.mpf(shell(f"{part}(evalf(term, 25));")) for part in ("Re", "Im")))
    return None


def rec_outcome(formula, shell):
    try:
        shell(f"R := Rec({formula.text}, n):")
    except MisreadError:
        raise
    except (ZudilinError, ZeroDivisionError) as error:
        assert "misread" not in str(error), (formula.text, str(error))
        return "refused"
    compared = 0
    for n in range(_LAST + 1):
        if (expected := _value(formula, n)) is not None and (found := _term(shell, n)) is not None:
            assert _agree(found, expected), (formula.text, n, found, expected)
            compared += 1
    return shell.value("R").evidence("operator").value + ("" if compared else ", not compared")


def prove_outcome(left, right, shell):
    shell.notes.clear()
    try:
        verdict = shell(f"Prove({left.text} = {right.text}, n);")
    except (ZudilinError, ZeroDivisionError) as error:
        assert "misread" not in str(error), (left.text, right.text, str(error))
        return "refused"
    last = int(re.search(r"counterexample is n = (\d+)", " ".join(shell.notes))[1]) if verdict == "false" else _LAST
    is_least = not any("may not be the least" in text for text in shell.notes)
    for n in range(last + 1) if verdict != "FAIL" else ():
        x, y = _value(left, n), _value(right, n)
        if x is None or y is None:
            continue
        if verdict == "false" and n == last:
            assert abs(inexact(x) - inexact(y)) > abs(inexact(x)) * mp.mpf(10) ** -50, (left.text, right.text, n)
        elif is_least:
            assert _agree(x, y), (left.text, right.text, verdict, n)
    return verdict


def outcomes(seed):
    """What Rec and Prove made of the formula. A wrong term or verdict fails."""
    grammar, shell = Grammar(seed), Shell()
    formula = grammar.formula()
    yield f"Rec: {rec_outcome(formula, shell)}"
    yield f"Prove: {prove_outcome(formula, grammar.other_side(formula), shell)}"


class _OutOfTime(BaseException):
    pass


def _stop(*_):
    raise _OutOfTime


if __name__ == "__main__":
    counts = Counter()
    signal.signal(signal.SIGVTALRM, _stop)
    for seed in range(*map(int, sys.argv[1:3])):
        try:
            signal.setitimer(signal.ITIMER_VIRTUAL, _SECONDS)
            counts.update(outcomes(seed))
        except _OutOfTime:
            counts["out of time"] += 1
        except Exception as fault:
            counts["wrong"] += 1
            print(seed, type(fault).__name__, str(fault)[:400], Grammar(seed).formula().text, flush=True)
    signal.setitimer(signal.ITIMER_VIRTUAL, 0)
    print(dict(sorted(counts.items())))
