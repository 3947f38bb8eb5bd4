"""Small formulas with a large constant in them, as in 1/(k + 300) or x^100, against their definitions."""

import random
from fractions import Fraction
from math import comb, factorial, prod

import mpmath
import pytest
from flint import fmpq, fmpq_poly

from zudilin_shell.engine.algebra.partial_fractions import partial_fractions
from zudilin_shell.engine.constants.periods import Period
from zudilin_shell.engine.sequences import closure
from zudilin_shell.engine.sequences.components import components_of
from zudilin_shell.engine.sequences.examples import solution
from zudilin_shell.engine.sequences.operators import index_and_shift
from zudilin_shell.errors import ZudilinError

from .oracle import rising

n, N = index_and_shift()


def franel(k):
    return sum(comb(k, j) ** 3 for j in range(k + 1))


def hypergeom(upper, lower, z, last):
    return sum(
        Fraction(prod(rising(a, k) for a in upper) * z**k) / (prod(rising(b, k) for b in lower) * factorial(k))
        for k in range(last + 1)
    )


EXACT = {
    "Sum(binomial(n,k)/(k+300)*Sum(binomial(k,j)^3,j=0..k),k=0..n)": lambda n: sum(
        Fraction(comb(n, k) * franel(k), k + 300) for k in range(n + 1)
    ),
    "Sum(binomial(n,k)*Sum(binomial(k,j)^2/(j+300),j=0..k),k=0..n)": lambda n: sum(
        Fraction(comb(n, k) * comb(k, j) ** 2, j + 300) for k in range(n + 1) for j in range(k + 1)
    ),
    "hypergeom([-n,n+300,1/2],[1,200],1)": lambda n: hypergeom([-n, n + 300, Fraction(1, 2)], [1, 200], 1, n),
    "hypergeom([-2*n,-n-40,7-n],[n+1,1/2],2)": lambda n: hypergeom(
        [-2 * n, -n - 40, 7 - n], [n + 1, Fraction(1, 2)], 2, 2 * n
    ),
    "coeftayl((1+x+x^2)^n,x=0,n+20)": lambda n: int((fmpq_poly([1, 1, 1]) ** n)[n + 20].p),
    "coeftayl(exp(x+x^35),x=0,n)": lambda n: sum(
        Fraction(1, factorial(j) * factorial(n - 35 * j)) for j in range(n // 35 + 1)
    ),
    "coeftayl(x^2/sqrt(1-4*x^33),x=0,n)": lambda n: comb(2 * (n // 33), n // 33) * (n % 33 == 2),
    "Int(x^(n+200)*(1-x)^(n+30),x=0..1)": lambda n: Fraction(1, comb(2 * n + 230, n + 30) * (2 * n + 231)),
}


@pytest.mark.parametrize("formula", EXACT)
def test_terms_are_those_of_the_definition(shell, formula):
    assert shell.value(f"R := Rec({formula}, n)").evidence("operator").value == "proved"
    indices = [*range(12), 35, 68, 71]
    terms = shell.fractions("Terms(R, 0..71)")
    assert [terms[i] for i in indices] == [EXACT[formula](i) for i in indices]


def integral(function):
    return lambda n: mpmath.quad(lambda x: function(n, x), mpmath.linspace(0, 1, 9))


def series(function):
    return lambda n: mpmath.nsum(lambda k: function(n, k), [1, mpmath.inf], method="richardson+alternating")


NUMERICAL = {
    "Int(x^n*(1-x)^n/(1+x)^(n+40),x=0..1)": integral(lambda n, x: x**n * (1 - x) ** n / (1 + x) ** (n + 40)),
    "Int(x^(n+30)*(1-x)^n*ln(x)/(1+x)^(n+1),x=0..1)": integral(
        lambda n, x: x ** (n + 30) * (1 - x) ** n * mpmath.log(x) / (1 + x) ** (n + 1)
    ),
    "Sum(1/(k^2*(k+40)*binomial(n+k,k)),k=1..infinity)": series(
        lambda n, k: 1 / (k**2 * (k + 40) * mpmath.binomial(n + k, k))
    ),
    "Sum((-1)^k/((2*k-81)*(k+n+1)^2),k=1..infinity)": lambda n: (
        mpmath.fsum(mpmath.mpf(-1) ** k / ((2 * k - 81) * (k + n + 1) ** 2) for k in range(1, 101))
        + series(lambda n, k: (-1) ** k / ((2 * k + 119) * (k + n + 101) ** 2))(n)
    ),
}


@pytest.mark.parametrize("formula", NUMERICAL)
def test_values_before_and_past_a_far_singularity(shell, formula):
    assert shell.value(f"R := Rec({formula}, n)").evidence("operator").value == "proved"
    with mpmath.workdps(60):
        for index in (1, 30, 47):
            value = mpmath.mpf(shell(f"evalf(Terms(R, {index}), 20);"))
            assert abs(value / NUMERICAL[formula](index) - 1) < 1e-12


def test_a_hypergeom_whose_lower_parameter_vanishes_stays_an_error(shell):
    with pytest.raises(ZudilinError, match="pole|undefined|division"):
        shell("Rec(hypergeom([-n,40],[-5],1), n);")


@pytest.mark.parametrize("fault", [5, 30, 49])
def test_terms_that_the_operator_gave_are_checked_by_later_ones(fault):
    def components(fault):
        def values(indices):
            assert 30 not in indices
            return [Period.of(fmpq(2**i * (1 + (i >= fault)))) for i in indices]

        return components_of((n - 50) * (N - 2) * (N - 1), 0, 0, values)

    assert components(1000)[()].terms(29, 31) == [2**29, 2**30, 2**31]
    with pytest.raises(ArithmeticError):
        components(fault)


@pytest.mark.parametrize("seed", range(12))
def test_a_hypergeometric_factor_twists_the_operator_as_elimination_does(seed):
    chance = random.Random(seed)

    def poly():
        return (n + chance.randint(1, 4)) ** chance.randint(0, 2) * chance.choice([1, -2, 3])

    order = chance.randint(1, 3)
    left = solution(sum(poly() * N**i for i in range(order + 1)), *range(1, order + 1))
    right = solution(poly() * N - poly(), 1)
    pairs = zip(left.operator.remainders(), right.operator.remainders(), strict=True)
    expected = closure.first_relation(([x * y for x in mine] for mine, (y,) in pairs), left.operator)
    assert closure.product(left, right).operator == closure.product(right, left).operator == expected


@pytest.mark.parametrize("seed", range(12))
def test_partial_fractions_add_up(seed):
    chance, x = random.Random(seed), fmpq_poly([0, 1])
    factors = [3 * x + 1, x, x - 2, x**2 + 1, 2 * x - 5]
    below = prod(factor ** chance.randint(0, 8) for factor in factors)
    above = fmpq_poly([chance.randint(-9, 9) for _ in range(chance.randint(1, 30))])
    whole, parts = partial_fractions(above, below)
    fractions = ((top, part.factor**j) for part in parts for j, top in enumerate(part.numerators, 1))
    assert sum((top * (below // bottom) for top, bottom in fractions), whole * below) == above
