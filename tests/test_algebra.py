"""Rings with named variables: no result depends on what they are called or where they stand."""

import pickle
import subprocess
import sys
from itertools import permutations

import pytest
import sympy as sp
from flint import fmpq, fmpq_mpoly_ctx, fmpq_poly, fmpz_poly
from hypothesis import given
from hypothesis import strategies as st

from zudilin_shell.engine.algebra import polynomials
from zudilin_shell.engine.algebra.nullspaces import find_dependency
from zudilin_shell.engine.algebra.rational_functions import Ratio, value_at
from zudilin_shell.engine.algebra.rings import K, N, names_of, ring_of, variable
from zudilin_shell.engine.algebra.series import divide_dense_series, divide_series, exponential_series
from zudilin_shell.engine.summation.examples import RING, binomial_term
from zudilin_shell.engine.summation.reduction import Reducer
from zudilin_shell.engine.summation.telescoping import telescope
from zudilin_shell.engine.transform.peak import limiting_ratio
from zudilin_shell.symbolic.expressions.variables import Variables

in_any_order = pytest.mark.parametrize("ring", [ring_of(*names) for names in permutations("xyz")], ids=str)


def xyz(ring):
    return [variable(ring, name) for name in "xyz"]


@in_any_order
def test_polynomials_by_name(ring):
    x, y, z = xyz(ring)
    poly = (y - 3) * (x * y + z)
    assert [polynomials.degree(poly, name) for name in "xyz"] == [1, 2, 1]
    assert polynomials.coefficients(poly, "y") == [-3 * z, z - 3 * x, x]
    assert polynomials.coefficient(poly, "y", 1) == z - 3 * x
    assert polynomials.shift(poly, "y", 3) == y * (x * y + 3 * x + z)
    assert polynomials.substitute(poly, {"x": z, "z": x}) == (y - 3) * (z * y + x)
    assert [polynomials.past_roots(poly, name) for name in "xyz"] == [0, 4, 0]
    assert value_at(poly, {"z": 1, "x": 2, "y": 5}) == 22
    assert value_at(poly, {"y": 4}) == 4 * x + z
    assert polynomials.to_univariate(y**2 - 3, "y") == fmpq_poly([-3, 0, 1])
    assert polynomials.from_univariate(fmpq_poly([-3, 0, 1]), ring, "y") == y**2 - 3


@in_any_order
def test_the_shift_of_a_large_polynomial(ring):
    x, y, z = xyz(ring)
    assert polynomials.shift((x + y + 2 * z + 1) ** 18, "z", -2) == (x + y + 2 * z - 3) ** 18


@in_any_order
def test_division_in_any_variable(ring):
    x, y, z = xyz(ring)
    poly, modulus = (x + y + z) ** 4, x * y**2 + z**3 * y + x**5
    scale, quotient, remainder = polynomials.divide(poly, modulus, "y")
    assert scale == x**3
    assert scale * poly == quotient * modulus + remainder
    assert polynomials.degree(remainder, "y") < 2


@in_any_order
def test_moving_between_rings(ring):
    x, y, z = xyz(ring)
    smaller = ring_of("z", "x")
    other_z, other_x = smaller.gens()
    assert Ratio.of(x, x - 2 * z).in_ring(smaller) == Ratio.of(other_x, other_x - 2 * other_z)
    with pytest.raises(ValueError, match="y is not among"):
        polynomials.in_ring(x + y, smaller)


def test_names_must_differ():
    with pytest.raises(ValueError, match="not distinct"):
        ring_of("x", "x")


@in_any_order
def test_dependencies(ring):
    x, y, z = map(Ratio.of, xyz(ring))
    for p, q in ((y, y + 2), (x * y, z + 2)):
        first, second = [p, 1 / q], [q, p]
        third = [-p * u - q * v for u, v in zip(first, second, strict=True)]
        assert find_dependency([first, second]) is None
        assert find_dependency([first, second, third]) == [p.num, q.num, 1]


@in_any_order
def test_reduction_in_any_variable(ring):
    x, y, z = map(Ratio.of, xyz(ring))
    quotient, value = z * (x - y) / (y + 1), y**2 / ((y + x + 3) * (y + x))
    reducer = Reducer(quotient, "y")
    step = quotient * reducer.shell / reducer.shell.shifted("y", 1)
    remainder, part = reducer.reduce(value)
    assert remainder
    assert value == remainder + part.shifted("y", 1) * step - part
    assert not reducer.reduce(value.shifted("y", 1) * step - value)[0]


def test_telescoping_with_the_roles_exchanged():
    """Summed over n, binomial(n,k) is the difference of binomial(n,k+1)."""
    term = binomial_term(1)
    k, n = (Ratio.of(variable(RING, name)) for name in (K, N))
    found = telescope([term], RING, k=N, n=K)
    assert (found.operator.index, names_of(found.operator.ring), found.operator.order) == (K, (K,), 0)
    assert found.certificates[term] == (n - k) / (k + 1)


@in_any_order
def test_series_in_any_variable(ring):
    x, y, z = xyz(ring)
    assert divide_series(x, z - x * y, "y", 4) == [Ratio.of(x, z) ** j for j in range(1, 5)]
    assert exponential_series([x ** (j + 1) for j in range(5)], ring.constant(1)) == [x**j for j in range(6)]


@given(st.lists(st.integers(-9, 9), max_size=20), st.lists(st.integers(1, 9), min_size=1), st.integers(1, 30))
def test_dense_series_are_not_cut_at_ten_terms(above, below, length):
    above, below = fmpq_poly(above), fmpq_poly(below)
    assert divide_dense_series(above, below, length).mul_low(below, length) == above.truncate(length)


def test_a_limiting_ratio_with_symbolic_exponents():
    s = sp.Symbol("s")
    ratio = limiting_ratio([(1, 0, s), (0, 1, -s), (1, -1, -s), (0, 2, sp.Integer(1)), (2, -2, s / 2)])
    assert (ratio.zeros, ratio.constants) == ({0: 2 - s, 1: 0}, {1: -s, -1: s, 2: 2, -2: -s})


@in_any_order
def test_sympy_gets_a_polynomial_of_any_ring_back(ring):
    u, v, w, unused = sp.symbols("u v w unused")
    variables = Variables.covering({"t": unused, "x": u, "y": v, "z": w})
    x, y, z = xyz(ring)
    assert variables.expanded(x * y**2 + 3 * z) == u * v**2 + 3 * w
    assert variables.value(Ratio.of(x, y + z)) == u / (v + w)


@pytest.mark.parametrize(
    "ring",
    [
        ring_of("z", "x", "y"),
        ring_of(),
        ring_of("p1", "p", "p10", "_p"),
        ring_of("a", "b", "a+b", "2"),
        fmpq_mpoly_ctx.get(("u", "v"), "degrevlex"),
    ],
)
def test_any_ring_can_be_pickled(ring):
    poly = sum(ring.gens(), ring.constant(fmpq(1, 3))) ** 2
    values = [ring, poly, Ratio.of(poly + 1, poly), fmpq_poly([fmpq(1, 2), 3]), fmpz_poly([1, 2])]
    assert pickle.loads(pickle.dumps(values)) == values


def test_a_fresh_process_reads_a_pickle_and_writes_it_again():
    poly = sum(xyz(ring_of("z", "y", "x"))) ** 2
    echo = "import pickle, sys; pickle.dump(pickle.load(sys.stdin.buffer), sys.stdout.buffer)"
    done = subprocess.run([sys.executable, "-c", echo], input=pickle.dumps(poly), capture_output=True, check=True)
    assert pickle.loads(done.stdout) == poly
