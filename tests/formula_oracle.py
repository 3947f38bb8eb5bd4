"""The functions that Rec takes, at numbers, from their definitions. It shares no code with the product.

A value is a Fraction where it can be, and otherwise an mpmath number.
"""

import math
from fractions import Fraction

import mpmath

from .oracle import Pole, binomial, rising

mp = mpmath.mp.clone()
mp.dps = 60


class NoValue(Exception):
    """The oracle cannot tell."""


class Infinite(Pole):
    """A pole whose reciprocal is 0."""


def inexact(x):
    return mp.mpf(x.numerator) / x.denominator if isinstance(x, (int, Fraction)) else x


def _alike(values):
    return values if all(isinstance(x, (int, Fraction)) for x in values) else [inexact(x) for x in values]


def total(values):
    return sum(_alike(list(values)), 0)


def product(values):
    return math.prod(_alike(list(values)))


def is_whole(x):
    return isinstance(x, (int, Fraction)) and x.denominator == 1


def power(base, exponent):
    if base == 0 and exponent < 0:
        raise Pole
    if is_whole(exponent):
        return (Fraction(base) if isinstance(base, int) else base) ** int(exponent)
    return mp.power(inexact(base), inexact(exponent))


def gamma(x):
    if is_whole(x) and x <= 0:
        raise Infinite
    return Fraction(math.factorial(int(x) - 1)) if is_whole(x) else mp.gamma(inexact(x))


def choose(a, b):
    if is_whole(b) or is_whole(a - b):
        return Fraction(binomial(a, int(b if is_whole(b) else a - b)))
    return product([gamma(a + 1), mp.rgamma(inexact(b + 1)), mp.rgamma(inexact(a - b + 1))])


def pochhammer(a, m):
    if not is_whole(m):
        return product([gamma(a + m), mp.rgamma(inexact(a))])
    if is_whole(a) and 0 < a <= -m:
        raise Infinite
    return Fraction(rising(a, int(m)))


def double_factorial(m):
    if m < 0 and m % 2 == 0:
        raise Infinite
    return Fraction(math.prod(range(int(m), 0, -2)), math.prod(range(int(m) + 2, 0, 2)))


def harmonic(m, weight):
    if not is_whole(m):
        raise NoValue
    if m < 0:
        raise Pole
    return sum(Fraction(1, i**weight) for i in range(1, int(m) + 1))


def hypergeom(upper, lower, z):
    ends = [-a for a in upper if is_whole(a) and a <= 0]
    last = min(ends, default=math.inf)
    if any(is_whole(b) and 0 <= -b < last for b in lower):
        raise Pole
    if not ends:
        if len(upper) > len(lower) + 1 or (len(upper) > len(lower) and abs(z) >= 1):
            raise NoValue
        return mp.hyper([*map(inexact, upper)], [*map(inexact, lower)], inexact(z))
    terms = [Fraction(1)]
    for j in range(int(last)):
        terms.append(terms[-1] * z * math.prod(a + j for a in upper) / math.prod(b + j for b in (*lower, 1)))
    return sum(terms)


def _by_steps(degree, first, step):
    """`step` gives the polynomial of degree j + 1 from those of degrees j and j - 1."""
    values = [Fraction(1), first]
    for j in range(1, int(degree)):
        values.append(step(j, values[-1], values[-2]))
    return values[int(degree)]


def _gegenbauer(d, a, x):
    return _by_steps(d, 2 * a * x, lambda j, now, before: (2 * (j + a) * x * now - (j + 2 * a - 1) * before) / (j + 1))


def orthogonal(name, d, *rest):
    *parameters, x = rest
    if not is_whole(d) or (d < 0 and name in ("HermiteH", "LaguerreL")):
        names = {"LegendreP": "legendre", "ChebyshevT": "chebyt", "HermiteH": "hermite", "LaguerreL": "laguerre"}
        if name not in names or x <= -1 or parameters:
            raise NoValue
        return getattr(mp, names[name])(inexact(d), *[0] * (name == "LaguerreL"), inexact(x))
    if name == "LegendreP":
        return _gegenbauer(max(d, -d - 1), Fraction(1, 2), x)
    if name == "ChebyshevT":
        return _by_steps(abs(d), x, lambda j, now, before: 2 * x * now - before)
    if name == "ChebyshevU":
        return _gegenbauer(d, 1, x) if d >= 0 else 0 if d == -1 else -_gegenbauer(-d - 2, 1, x)
    if name == "HermiteH":
        return _by_steps(d, 2 * x, lambda j, now, before: 2 * x * now - 2 * j * before)
    a = sum(parameters[:1])
    if name == "LaguerreL":
        return _by_steps(d, 1 + a - x, lambda j, now, before: ((2 * j + 1 + a - x) * now - (j + a) * before) / (j + 1))
    if d < 0:
        return 0
    if name == "GegenbauerC":
        return _gegenbauer(d, a, x)
    return sum(
        choose(d + a, d - j) * choose(d + parameters[1], j) * ((x - 1) / 2) ** j * ((x + 1) / 2) ** (d - j)
        for j in range(int(d) + 1)
    )


def coefficient(factors, index):
    """Of x^index, in the product of (1 + c*x^step)^exponent over the factors (c, step, exponent)."""
    if index < 0:
        return 0
    series = [Fraction(1)] + [0] * int(index)
    for c, step, exponent in factors:
        weights = [binomial(exponent, j) * c**j for j in range(len(series))]
        series = [sum(weights[j] * series[i - j * step] for j in range(i // step + 1)) for i in range(len(series))]
    return series[-1]


def integral(factors, low, high):
    """Of the product of (a + b*x)^exponent over the factors (a, b, exponent), if it is smooth enough."""
    for a, b, exponent in factors:
        if low <= -a / b <= high or high <= -a / b <= low:
            if exponent <= -1:
                raise Pole
            if not is_whole(exponent):
                raise NoValue
    with mp.workdps(30):
        parts = [[inexact(x) for x in factor] for factor in factors]
        return mp.quad(lambda x: math.prod((a + b * x) ** e for a, b, e in parts), [inexact(low), inexact(high)])
