"""Random integrals and series, whose proved laws and sizes are compared with exact terms.

The terms come from partial fractions that share no code with the product. Run it with two seeds for a long check.
"""

import math
import random
import sys
from collections import Counter
from fractions import Fraction
from functools import cache, reduce
from itertools import accumulate

import sympy as sp
from flint import ctx, fmpq, fmpq_poly, fmpz

from zudilin_shell.engine.evidence import NoProofError
from zudilin_shell.library import inputs
from zudilin_shell.library.irrationality.forms import proved_forms
from zudilin_shell.symbolic.balls.numerics import ball_of

x = fmpq_poly([0, 1])
_DEGREE = 500


def theorem_of(text):
    return proved_forms(inputs.exact_expression(text, "the formula"), sp.Symbol("n"))


def _series(above, below, length):
    """The first Taylor coefficients of a quotient, by Newton's method."""
    inverse, known = fmpq_poly([1 / below[0]]), 1
    while known < length:
        known *= 2
        inverse = inverse.mul_low(2 - below.mul_low(inverse, known), known)
    quotient = above.mul_low(inverse, length)
    return [quotient[i] for i in range(length)]


def _product(factors):
    return _product(factors[::2]) * _product(factors[1::2]) if factors[1:] else factors[0] if factors else x**0


def partial_fractions(above, poles):
    """`poles` has the order of each. The polynomial part, and the coefficients of 1/(x - pole)^j for j = 1, 2, ..."""
    below = _product([(x - pole) ** order for pole, order in poles.items()])
    parts = {}
    for pole, order in poles.items():
        top, rest = (poly % (x - pole) ** order for poly in (above, below // (x - pole) ** order))
        parts[pole] = _series(top(x + pole), rest(x + pole), order)[::-1]
    return above // below, parts


class RandomIntegral:
    """With rational poles and ends. In half of the cases it is even or odd about a centre."""

    def __init__(self, chance):
        def exponent(slopes, offsets):
            return chance.choice(slopes), chance.choice(offsets)

        self.factorials = chance.choice([{}, {}, {}, {2: 1, 1: -2}, {1: 1}, {3: -1}])
        self.scale, self.extra = Fraction(chance.choice([1, 1, 1, -2, "1/6", 9])), chance.choice([0, 0, 0, 1])
        zeros = chance.sample([fmpq(i, j) for i in range(-5, 8) for j in (1, 2, 3) if math.gcd(i, j) == 1], 4)
        if chance.random() < 0.5:
            centre, pole = zeros[0], chance.choice([6, 8, 9, 15, 35])
            ends = [centre + chance.choice([0, -1, -2]), centre + chance.choice([1, 2, 3])]
            powers = {centre: exponent([0, 2, 2, 4], [0, 0, 1, 2])}
            for gap in {abs(end - centre) for end in ends} - {0}:
                powers |= dict.fromkeys([centre - gap, centre + gap], exponent([0, 1, 2, 3], [0, 0, 1]))
            powers |= dict.fromkeys([centre - pole, centre + pole], exponent([-1, -2, -3], [-1, -1, 0, -2]))
            self.extra = 0
        else:
            ends = sorted(zeros[:2])
            powers = {zero: exponent([0, 1, 1, 2, 3, 5], [0, 0, 1, -1]) for zero in zeros[: chance.choice([2, 2, 3])]}
            powers = {zero: (a, c if a else abs(c)) for zero, (a, c) in powers.items()}
            for step in chance.sample([1, 2, 3, 7, fmpq(1, 2)], chance.choice([1, 1, 2])):
                powers[ends[1] + step] = exponent([-1, -2, -3, -4, -7, 0], [-1, -1, -2])
        self.powers, self.ends = powers, ends

    @property
    def text(self):
        factors = [f"(x-({root}))^(({a})*n+({c}))" for root, (a, c) in self.powers.items()]
        front = "".join(f"({a}*n)!^({e})*" for a, e in self.factorials.items()) + f"({self.scale})^n"
        return f"{front}*Int({'*'.join(factors)}*(x+n)^{self.extra}, x = {self.ends[0]}..{self.ends[1]})"

    @property
    def size(self):
        return sum(abs(a) for a, _ in self.powers.values())

    def coefficients(self, n):
        """The rational part, and the residues."""
        exponents = {root: a * n + c for root, (a, c) in self.powers.items()}
        above = _product([(x - root) ** e for root, e in exponents.items() if e > 0]) * (x + n) ** self.extra
        whole, parts = partial_fractions(above, {root: -e for root, e in exponents.items() if e < 0})

        def primitive(t):
            terms = (c * (t - pole) ** -j / j for pole, part in parts.items() for j, c in enumerate(part) if j)
            return whole.integral()(t) - sum(terms)

        front = _front(self.factorials, n) * fmpq(self.scale.numerator, self.scale.denominator) ** n
        return [front * y for y in (primitive(self.ends[1]) - primitive(self.ends[0]), *(y[0] for y in parts.values()))]


def _front(factorials, n):
    return math.prod((fmpq(fmpz.fac_ui(a * n)) ** e for a, e in factorials.items()), start=fmpq(1))


@cache
def _twisted_harmonic(z, power, last):
    return list(accumulate((z**m / fmpz(m) ** power for m in range(1, last + 1)), initial=fmpq(0)))


class RandomSeries:
    """A series or its derivative, or a Barnes integral. Few marks are chosen, so that they often share a slope."""

    def __init__(self, chance):
        self.z, self.j, below, above = chance.choice([
            (1, 0, 2, 1), (1, 1, 2, 2), (1, 1, 2, 2), (1, 1, 2, 3), (1, 1, 1, 2), (1, 1, 1, 3), (1, 3, 1, 4),
            (1, 2, 2, 3), (-1, 0, 1, 1), (-1, 1, 1, 2), (fmpq(1, 2), 0, 1, 1), (fmpq(-1, 3), 0, 1, 2),
            (fmpq(2, 3), 1, 1, 2),
        ])  # fmt: skip
        self.z, most = fmpq(self.z), chance.choice([2, 4, 7])

        def offset():
            return chance.choice([0, 0, 0, 1, -1])

        # A band (a, b, c, d) is the integers from a*n + b up to c*n + d.
        poles = [(-chance.randint(1, most), offset(), chance.choice([0, 0, 1]) * (most > 2), 1) for _ in range(below)]
        zeros = [(chance.randint(-1, 1), 1 + abs(offset()), chance.randint(2, most), offset()) for _ in range(above)]
        if self.z == 1 and self.j and below == 2:  # Make the degree bounded, or fall.
            a, b, c, d = poles[0]
            lack = sum(z[2] - z[0] for z in zeros) - sum(p[2] - p[0] for p in poles)
            poles[0] = (a - max(lack, 0) - chance.choice([0, 0, 0, 1]), b - 2, c, d)
            zeros[0] = (*zeros[0][:2], zeros[0][2] + max(-lack, 0), zeros[0][3])
        self.bands = [*((*band, -1) for band in poles), *((*band, 1) for band in zeros)]
        self.start = max(chance.choice([1, 1, 2, most + 1]), *(p[2] for p in poles)), chance.choice([2, 2, 3])
        self.extra = chance.choice([0, 0, 0, 1])
        self.is_barnes = self.z == self.j == 1 and (below == 1 or chance.random() < 0.3)
        self.factorials = Counter()
        for a, _, c, _, e in self.bands if chance.random() < 0.7 else ():
            self.factorials[c - a] -= e

    @property
    def text(self):
        factors = [f"RF(k-({c})*n-({d})+1, ({c - a})*n+({d - b}))^({e})" for a, b, c, d, e in self.bands]
        term, start = "*".join(factors) + f"*(3*k+n+1)^{self.extra}", "{}*n+{}".format(*self.start)
        front = "".join(f"({a}*n)!^({e})*" for a, e in self.factorials.items())
        if self.is_barnes:
            return f"{front}Int((Pi/sin(Pi*k))^2*{term}, k = {start}-1/2-I*infinity..{start}-1/2+I*infinity)"
        term = f"Diff({term}{', k' * self.j})" if self.j else term
        return f"{front}Sum({term}*({self.z})^k, k = {start}..infinity)"

    @property
    def size(self):
        return sum(c - a for a, _, c, _, _ in self.bands)

    def coefficients(self, n):
        """The rational part, and the sums of the polar coefficients of each order."""
        orders, z, j, start = Counter(), self.z, self.j, self.start[0] * n + self.start[1]
        for a, b, c, d, e in self.bands:
            orders.update(dict.fromkeys(range(a * n + b, c * n + d), e))
        above = _product([(x - u) ** e for u, e in orders.items() if e > 0]) * (3 * x + n + 1) ** self.extra
        whole, parts = partial_fractions(above, {u: -e for u, e in orders.items() if e < 0})
        total, sums = fmpq(0), Counter()
        for u, part in parts.items():
            for i, c in enumerate(part, 1):
                weight = c * z**u * (-1) ** j * math.comb(i + j - 1, j)
                total -= weight * _twisted_harmonic(z, i + j, start - min(parts))[start - 1 - u]
                sums[i] += weight
        for _ in range(j - (z == 1)):
            whole = whole.derivative()
        differences = [whole(start + i) / math.factorial(j) for i in range(whole.degree() + 1)]
        for m in range(len(differences)):
            total += differences[0] * (-fmpq((-1) ** m, m + 1) if z == 1 else z ** (start + m) / (1 - z) ** (m + 1))
            differences = [b - a for a, b in zip(differences, differences[1:], strict=False)]
        return [_front(self.factorials, n) * y for y in (total, *sums.values())]


def valuation(value, p):
    count = 0
    for whole, sign in ((value.p, 1), (value.q, -1)):
        while whole % p == 0:
            whole, count = whole // p, count + sign
    return count


def _log(value):
    return math.log(abs(int(value.p))) - math.log(int(value.q)) if value else -math.inf


def compare(case, forms):
    """How many primes were compared, and at how many the law was sharp. A contradiction fails."""
    theorem, law, counts = forms.theorem, forms.theorem.law, Counter()
    n = min(150, _DEGREE // case.size)
    values, slopes = case.coefficients(n), dict(law.powers)
    denominator = 1 / reduce(fmpq.gcd, values) / fmpq(math.factorial(n)) ** law.factorial
    for p in map(int, sp.primerange(2, 3 * case.size * n)):
        needed = valuation(denominator, p)
        if p not in slopes and theorem.regularity.covers(n, p):
            assert needed <= law.exponent(n, p), (case.text, n, p)
            counts.update(primes=1, sharp=needed == law.exponent(n, p))
        else:
            assert needed <= slopes.get(p, 0) * n + (law.height + 3) * (2 + math.log(case.size * n, p)), (
                case.text,
                n,
                p,
            )
    a, b = theorem.terms(n)
    ratio = a / values[0] if values[0] else fmpq(1)
    assert ratio.height_bits() < 80 and (a == 0) == (values[0] == 0), case.text
    with ctx.workprec(8 * (a.height_bits() + b.height_bits()) + 200):
        form = float(abs(b * ball_of(forms.constant, {}).real - a).upper().log())
    for name, size, true in (("growth", theorem.growth, _log(b)), ("decay", theorem.decay, form)):
        excess = true - n * float(size.log()) - float(size.factorial) * math.lgamma(n + 1)
        assert excess < 6 * math.log(case.size * n), (case.text, name, excess)
        counts[f"{name} sharp"] += excess > -12 * math.log(case.size * n)
    return counts


def outcome(seed):
    chance = random.Random(seed)
    case = (RandomSeries if seed % 2 else RandomIntegral)(chance)
    try:
        forms = theorem_of(case.text)
    except NoProofError as reason:
        return Counter({f"{type(case).__name__} refused: {reason}"[:90]: 1})
    return compare(case, forms) + Counter({type(case).__name__: 1, "measures": forms.theorem.estimate.is_positive})


if __name__ == "__main__":
    total = Counter()
    for seed in range(*map(int, sys.argv[1:3])):
        try:
            total += outcome(seed)
        except Exception as fault:
            total["wrong"] += 1
            print(seed, type(fault).__name__, str(fault)[:400], flush=True)
    print(*sorted(total.items()), sep="\n")
