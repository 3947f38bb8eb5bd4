"""Random D-finite functions, each with its series by plain arithmetic on fractions."""

import random
import sys
import warnings
from collections import Counter
from fractions import Fraction
from math import comb, factorial, prod

import zudilin_shell as zs

TERMS = 45


def padded(terms):
    return [*map(Fraction, terms), *[Fraction(0)] * TERMS][:TERMS]


def plus(f, g):
    return [a + b for a, b in zip(f, g, strict=True)]


def times(f, g):
    return [sum(f[j] * g[i - j] for j in range(i + 1) if f[j]) + Fraction(0) for i in range(TERMS)]


def power(f, exponent):
    """Of a series 1 + O(x)."""
    found = [Fraction(1)]
    for i in range(1, TERMS):
        found.append(sum((exponent * j - i + j) * f[j] * found[i - j] for j in range(1, i + 1)) / i)
    return found


def composed(coefficient, inner):
    """Of an inner series that is O(x)."""
    total = padded([])
    for k in reversed(range(TERMS)):
        total = times(inner, total)
        total[0] += coefficient(k)
    return total


def rising(a, k):
    return prod((Fraction(a) + j for j in range(k)), start=Fraction(1))


_OUTER = {
    "exp(@)": lambda k: Fraction(1, factorial(k)),
    "ln(1+@)": lambda k: Fraction((-1) ** (k + 1), k) if k else 0,
    "sin(@)": lambda k: Fraction(k % 2 * (-1) ** (k // 2), factorial(k)),
    "cosh(@)": lambda k: Fraction(1 - k % 2, factorial(k)),
    "arctan(@)": lambda k: Fraction((-1) ** (k // 2), k) if k % 2 else 0,
    "arcsin(@)": lambda k: Fraction(comb(k - 1, k // 2), 2 ** (k - 1) * k) if k % 2 else 0,
    "polylog(2,@)": lambda k: Fraction(1, k * k) if k else 0,
    "(1+@)^(1/17)": lambda k: rising(Fraction(-1, 17), k) * (-1) ** k / factorial(k),
    "hypergeom([1/3,3/4],[2],@)": lambda k: rising("1/3", k) * rising("3/4", k) / rising(2, k) / factorial(k),
    "hypergeom([1/2],[1,4/3],@)": lambda k: rising("1/2", k) / rising("4/3", k) / factorial(k) ** 2,
    "BesselI(2,2*@)": lambda k: Fraction(1, factorial(k // 2 - 1) * factorial(k // 2 + 1)) if k % 2 == 0 < k else 0,
    "BesselJ(-3,2*@)": lambda k: (
        Fraction((-1) ** (k // 2), factorial(k // 2 - 1) * factorial(k // 2 + 2)) if k % 2 and k > 1 else 0
    ),
    "2*EllipticK(4*@)/Pi": lambda k: 0 if k % 2 else comb(k, k // 2) ** 2,
    "2*EllipticE(4*@)/Pi": lambda k: 0 if k % 2 else Fraction(comb(k, k // 2) ** 2, 1 - k),
    "Sum(k!*@^k, k = 0..infinity)": factorial,
    "Sum(binomial(2*k,k)^2*@^k/k, k = 1..infinity)": lambda k: Fraction(comb(2 * k, k) ** 2, k) if k else 0,
    "int(exp(-t^2), t = 0..@)": lambda k: Fraction((-1) ** (k // 2), k * factorial(k // 2)) if k % 2 else 0,
}


class RandomFunction:
    """Each method gives a text and its series."""

    def __init__(self, chance):
        self.chance = chance

    def _weight(self):
        return self.chance.choice([-4, -2, -1, 1, 1, 2, 3])

    def polynomial(self):
        terms = [1, *(self._weight() for _ in range(self.chance.randint(1, 2)))]
        return "(" + "+".join(f"({c})*x^{j}" for j, c in enumerate(terms)) + ")", padded(terms)

    def unit(self, kinds=6):
        """An algebraic series 1 + O(x)."""
        text, series = self.polynomial()
        match self.chance.randrange(kinds):
            case 0:
                return f"(1/{text})", power(series, -1)
            case 1:
                return text, series
            case 2:
                return f"sqrt{text}", power(series, Fraction(1, 2))
            case 3:
                return f"(2/(1+sqrt{text}))", power(
                    [c / 2 for c in plus(padded([1]), power(series, Fraction(1, 2)))], -1
                )
            case 4:
                return f"({text}^(-2/3))", power(series, Fraction(-2, 3))
        c = self._weight()
        return f"RootOf(_Z-1-({c})*x*_Z^3)", padded(Fraction(comb(3 * k, k) * c**k, 2 * k + 1) for k in range(TERMS))

    def special(self, kinds):
        (text, series), outer, c = self.unit(kinds), self.chance.choice(list(_OUTER)), self._weight()
        return outer.replace("@", f"({c}*x*{text})"), composed(_OUTER[outer], times(padded([0, c]), series))

    def function(self):
        kind = self.chance.randrange(4)
        (first, f), (second, g) = [
            (self.unit(), self.unit()),
            (self.special(4), self.unit(3)),
            (self.special(2), self.special(2)),
            (self.special(6), self.polynomial()),
        ][kind]
        return (f"{first}*{second}", times(f, g)) if self.chance.randrange(3) else (f"{first}+{second}", plus(f, g))

    def sequence(self):
        """A formula in n, and its first terms."""
        if self.chance.randrange(4):
            text, series = self.function()
            a, b = self.chance.choice([(1, 0), (1, 0), (1, 0), (1, 2), (2, 1)])
            return f"coeftayl({text}, x = 0, {a}*n+{b})", series[b::a]
        (text, series), (base, step) = self.special(2) if self.chance.randrange(2) else self.unit(3), self.unit()
        terms = []
        for n in range(TERMS):
            terms.append(series[n])
            series = times(series, step)
        return f"coeftayl({text}*{base}^n, x = 0, n)", terms


def outcome(seed):
    text, terms = RandomFunction(random.Random(seed)).sequence()
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        record = zs.sequence_recurrence(text)
    assert [Fraction(int(c.p), int(c.q)) for c in record.terms(0, len(terms) - 1)] == terms, text
    is_tested = len(record.initial) + 5 < len(terms)
    return record.evidence("operator") + ("" if is_tested else ", with too many initial values to test")


if __name__ == "__main__":
    total = Counter()
    for seed in range(*map(int, sys.argv[1:3])):
        try:
            total[outcome(seed)] += 1
        except Exception as fault:
            total[type(fault).__name__] += 1
            print(seed, type(fault).__name__, str(fault)[:400], flush=True)
    print(*sorted(total.items()), sep="\n")
