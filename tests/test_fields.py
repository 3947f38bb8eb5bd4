"""Trajectory against the functions themselves, and MatrixLimit against direct products and published limits."""

import pickle
import random
from fractions import Fraction

import mpmath as mp
import pytest
import sympy as sp
from flint import fmpq

import zudilin_shell as zs
from zudilin_shell.engine.algebra.valuations import primes_to, valuation, valuations
from zudilin_shell.engine.irrationality.denominators import Denominators
from zudilin_shell.errors import ZudilinError

from .helpers import Shell

n = sp.Symbol("n")
LN2 = "Trajectory(hypergeom([n+1, n+1], [2*n+2], -1), n)"
ZETA2 = "Trajectory(hypergeom([1+10*n, 1+9*n, 1+11*n, -11*n], [1+2*n, 1+n, 1+3*n], 1), n)"
FIELD = """X := <0, -x^3; (x+1)^3, x^3+(x+1)^3+2*y*(y-1)*(2*x+1)>:
Y := <-x^3+2*x^2*y-2*x*y^2+y^3, -x^3; x^3, x^3+2*x^2*y+2*x*y^2+y^3>:"""


def _lines(chance, primes):
    """No two starts differ by an integer."""
    return [sp.Rational(chance.randint(1, p - 1), p) + chance.randint(-2, 2) * n for p in primes]


def _at(values, m):
    return [mp.mpf(x.p) / x.q for x in (sp.S(each).subs(n, m) for each in values)]


def _assert_steps(rows, function, z):
    """`function(m, z)` is differentiated numerically in ln z."""
    with mp.workdps(30):
        (point,) = _at([z], 0)
        before, after = (
            mp.matrix([list(mp.diffs(lambda t, m=m: function(m, point * mp.exp(t)), 0, len(rows) - 1))]) for m in (1, 2)
        )
        assert mp.norm(before * mp.matrix([_at(row, 1) for row in rows]) - after) < 1e-15 * mp.norm(after)


@pytest.mark.parametrize("seed", range(12))
def test_a_series_steps_to_its_contiguous_values(seed):
    chance = random.Random(seed)
    p, q = [(2, 1), (3, 2), (1, 1), (0, 1), (1, 2), (1, 0)][seed % 6]
    upper, lower = _lines(chance, [3, 5, 7][:p]), _lines(chance, [11, 13][:q])
    z = sp.Rational(chance.choice([-2, -1, 1, 2]), 7)
    rows = zs.trajectory(f"hypergeom({upper}, {lower}, {z})")
    assert len(rows) == max(p, q + 1)
    _assert_steps(rows, lambda m, x: mp.hyper(_at(upper, m), _at(lower, m), x), z)


@pytest.mark.parametrize("seed", range(8))
def test_meijers_function_steps_to_its_contiguous_values(seed):
    chance, primes = random.Random(seed), iter([3, 5, 7, 11, 13])
    sizes = [(1, 1, 1, 1), (1, 0, 2, 0), (0, 1, 1, 1), (2, 0, 1, 2)][seed % 4]
    groups, z = [_lines(chance, [next(primes) for _ in range(size)]) for size in sizes], sp.Rational(1 + seed, 29)
    rows = zs.trajectory(sp.meijerg(*groups, z) if seed % 2 else f"MeijerG({groups[:2]}, {groups[2:]}, {z})")
    _assert_steps(rows, lambda m, x: mp.meijerg(*([_at(g, m) for g in h] for h in (groups[:2], groups[2:])), x), z)


def test_at_z_equal_to_one_the_rank_drops():
    upper, lower = [-3 - 2 * n, n + sp.Rational(1, 3), sp.Rational(2, 5) - n], [n + sp.Rational(1, 7), 3 + n]
    rows = zs.trajectory(f"hypergeom({upper}, {lower}, 1)")
    assert len(rows) == 2
    _assert_steps(rows, lambda m, x: mp.hyper(_at(upper, m), _at(lower, m), x), sp.S.One)


def test_a_field_of_ones_own_multiplies_its_steps_and_keeps_parameters():
    shell = Shell()
    steps = "subs(x = 2*n+1, y = a-n, X) . subs(x = 2*n+2, y = a-n, X) . subs(x = 2*n+3, y = a-n-1, Y)^(-1)"
    shell(f"{FIELD} M := Trajectory([X, Y], [x = 2*n+1, y = a-n], n):")
    assert shell(f"normal(M - {steps})") == shell("Matrix(2, 2)")


@pytest.mark.parametrize("dual", [False, True])
@pytest.mark.parametrize("seed", range(4))
def test_the_terms_are_those_of_the_direct_product(seed, dual):
    chance, size = random.Random(seed), 2 + seed % 2
    M = sp.Matrix(size, size, lambda i, j: (chance.randint(-2, 2) + int(i == j) * (7 + (i + 1) * n)) / (1 + j * n))
    p, q = ([chance.randint(-3, 3) or 1 for _ in range(size)] for _ in range(2))
    limit, product = zs.matrix_limit(M, p, q, dual=dual), sp.eye(size)
    for m in range(14):
        product *= M.subs(n, m)
    s = (product.inv().T if dual else product)[:, 0]
    assert limit.A.terms(14, 14) + limit.B.terms(14, 14) == list(sp.Matrix([p, q]) * s)
    assert pickle.loads(pickle.dumps(limit)).rows == (tuple(p), tuple(q))


@pytest.mark.parametrize(
    ("call", "constant"),
    [
        ("hypergeom([7*n+1, 6*n+1], [14*n+2], -1), n), n, [1, 0], [2, 2], dual = true", "ln(2)"),
        ("hypergeom([n+1], [2*n+2], 1), n), n, [1, -1], [1, 0]", "exp(1)"),
        ("hypergeom([-n-2, -n-2, n+3, n+3], [1, 1, 1], 1), n), n, [2106, 2683, 0], [1752, 2232, 0]", "Zeta(3)"),
        ("hypergeom([-n-2, -n-2, n+3, n+3], [1, 1, 1], 1), n), n", "Zeta(3)"),
        ("hypergeom([n+1, n+1, n+3/2], [2*n+5/2, 2*n+5/2], 1), n), n", "Catalan"),
        ("hypergeom([n+2, n+2], [2*n+4], -1/2), n), n, constant = ln(3/2)", "ln(3/2)"),
    ],
)
def test_published_limits(call, constant):
    shell = Shell()
    assert shell(f"L := MatrixLimit(Trajectory({call}): L:-value, Verify(L);") == shell(f"evalf({constant}), true")
    record = shell.value("L").result
    assert [record.evidence(x) for x in ("operator", "value", "closed_form")] == ["proved", "proved", "conjectured"]


def test_of_several_constants_the_best_is_taken_and_the_others_are_named():
    shell = Shell()
    assert shell(f"M := {ZETA2}: L := MatrixLimit(M, n): L:-closed_form;") == "Pi^2"
    assert "conjectured" in shell.notes[-1] and "other rows give Zeta(3)" in shell.notes[-1]
    assert shell("Delta(L, 100)").startswith("0.28")
    ratio, points = shell.value("L").result.ratio, [0, 1, 2, 17, 60]
    assert ratio.B.operator.is_steep
    assert Denominators(ratio).at(points) == {m: 1 / ratio.A.term(m).gcd(ratio.B.term(m)) for m in points}


@pytest.mark.parametrize(
    ("series", "constant"),
    [("[n+1, n+1], [2*n+2], -2/3", "ln(5/3)"), ("[n+1, n+1/2], [2*n+3/2], -1/7", "sqrt(7)*arctan(1/sqrt(7))")],
)
def test_a_constant_outside_the_short_list_is_found_too(series, constant):
    shell = Shell()
    assert shell(f"abs(MatrixLimit(Trajectory(hypergeom({series}), n), n):-value)") == shell(f"evalf({constant})")


def test_a_measure_from_a_walk_is_conjectured():
    record = Shell().value(f"Irrationality(MatrixLimit({LN2}, n))").result
    assert str(record.entry("measure")).startswith("4.6221008") and record.evidence("measure") == "conjectured"


def test_many_valuations_at_once_are_the_single_ones():
    chance, primes = random.Random(0), primes_to(300)
    value = fmpq(1)
    for p in primes:
        value *= fmpq(p) ** chance.randint(-15, 15)
    assert [*valuations(value, primes)] == [valuation(value, p) for p in primes]


@pytest.mark.parametrize("edit", ["L:-rows := [[0, 1], [-2, 3]]", "L:-dual := true", "L:-matrix := <n+2, 1; 1, 0>"])
def test_a_record_reads_back_and_verify_sees_a_planted_fault(edit, tmp_path):
    Shell()(f'L := MatrixLimit({LN2}, n, [0, 1], [-2, 2]): save L, "{tmp_path}/l":')
    shell = Shell()
    assert shell(f'read "{tmp_path}/l": Verify(L); {edit}: Verify(L);') == "true\nfalse"
    assert "product of the matrices" in shell.notes[-1]


def test_a_survey_takes_matrices_to_its_workers():
    shell = Shell()
    shell("M := <a, 1; 1, 0>: S := Survey(MatrixLimit(subs(a = b, M).<1, 0; 0, 1>, n, [1, 0], [0, 1]), b = [1, 2]):")
    assert shell("S[1]:-value, S[2]:-value") == shell("evalf((1+sqrt(5))/2), evalf(1+sqrt(2))")


def test_a_slow_walk_keeps_its_side():
    assert Shell()("L := MatrixLimit(<1, 0; 1/(n+1)^2, 1>, n): L:-convergence, L:-closed_form;") == "slow, 6/Pi^2"


def test_a_walk_that_does_not_converge_says_so():
    shell = Shell()
    assert shell("MatrixLimit(<3, -4; 4, 3>, n):-convergence") in ("none", "undecided")
    assert "does not converge" in shell.notes[0]
    assert shell.fractions("[Terms(MatrixLimit(<3, -4; 4, 3>, n, [1, 0], [0, 1]):-A, 2..2)[1]]") == [Fraction(-7)]


@pytest.mark.parametrize(
    ("code", "words"),
    [
        ("MatrixLimit(<1/(n-2), 1; 1, 0>, n, [1, 0], [0, 1])", r"start is singular.*pole at n = 2.*n \+ 3"),
        ("MatrixLimit(<1, n; 1, 0>, n, [1, 0], [0, 1])", "start is singular.*rank 1"),
        ("MatrixLimit(<1, n-4; 1, 0>, n, [1, 0], [0, 1], dual = true)", "dual does not exist.*n = 4"),
        ("MatrixLimit(<1, 1; 1, 1>, n, [1, 0], [0, 1], dual = true)", "dual does not exist.*all n"),
        ("MatrixLimit(<3, -4; 4, 3>, n, constant = Pi)", "does not converge"),
        (f"MatrixLimit({LN2}, n, constant = Pi)", "no rows were found that give Pi"),
        (f"MatrixLimit({LN2}, n, constant = ln(2) + Pi/10^100)", "no rows"),
        (f"MatrixLimit({LN2}, n, constant = 1/2)", "irrational"),
        (f"MatrixLimit({LN2}, n, [1, 0])", "both rows"),
        (f"MatrixLimit({LN2}, n, [1], [0, 1])", "must have 2 entries"),
        (f"MatrixLimit({LN2}, n, dual = 1)", "true or false"),
        ("MatrixLimit(<a, 1; 1, 0>, n)", "they hold a"),
        ("MatrixLimit(<1 | 2>, n)", "square"),
        ("MatrixLimit(3, n)", "square"),
        ("Trajectory(sin(n), n)", "expected hypergeom or MeijerG"),
        ("Trajectory(hypergeom([n/2], [1], 2), n)", "whole multiple"),
        ("Trajectory(hypergeom([2^n], [1], 2), n)", "whole multiple"),
        ("Trajectory(hypergeom([n], [1], n), n)", "free of n"),
        ("MatrixLimit(<0.5, 1; 1, 0>, n)", "decimal"),
        ("Trajectory(hypergeom([n], [], 1), n)", "rank 0"),
        ("Trajectory(hypergeom([10^6*n], [1], 2), n)", "too long"),
        ("Trajectory([<0, 0; 0, x>], [x = -n], n)", "singular"),
        (f"{FIELD} Trajectory([X, Y + 1], [x = n, y = n], n)", "depends on the path"),
        (f"{FIELD} Trajectory([X, Y], [x = n], n)", "one matrix for each"),
        ("Trajectory([<2^x, 0; 0, 1>], [x = n], n)", "rational in"),
        ("Trajectory(hypergeom([n], [1], infinity), n)", "finite"),
        ("MeijerG([1], [2], 3)", "two lists of two lists"),
    ],
)
def test_bad_input_names_its_cause(code, words):
    with pytest.raises(ZudilinError, match=words):
        Shell()(code)
