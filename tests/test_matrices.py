"""Matrices in the language."""

import json
import random

import pytest
import sympy as sp

from zudilin_shell.errors import ZudilinError
from zudilin_shell.language.runtime.unparsing import unparse
from zudilin_shell.language.syntax.parser import parse
from zudilin_shell.language.syntax.scanner import is_complete, statements

from .helpers import Shell


@pytest.mark.parametrize(
    ("left", "right"),
    [
        ("<1, 2; 3, 4>", "Matrix([[1, 2], [3, 4]])"),
        ("<<1,3>|<2,4>>", "Matrix([[1, 2], [3, 4]])"),
        ("<<1|2>,<3|4>>", "Matrix([[1, 2], [3, 4]])"),
        ("<-1, seq(i, i = 2..3)>", "Vector([-1, 2, 3])"),
        ("<M | <5, 6>>", "Matrix([[1, 2, 5], [3, 4, 6]])"),
        ("<`if`(2 > 1, 7, 8), 3!>", "Vector([7, 6])"),
        ("(proc(x) <x, 1; 0, x> end)(2)", "Matrix([[2, 1], [0, 2]])"),
        ("M.M - 5*M - 2", "Matrix(2, 2)"),
        ("<1, x; 0, 1>^(10^30)", "<1, 10^30*x; 0, 1>"),
        ("2*M.M/4", "<7/2, 5; 15/2, 11>"),
        ("M^(-2) . M^2, M^0, 2/M", "<1, 0; 0, 1>, <1, 0; 0, 1>, <-4, 2; 3, -1>"),
        ("M.<1, 1>, <1, 2>.<3, 4>, Transpose(<1, 1>).M.<1, 0>", "<3, 7>, 11, 4"),
        ("Transpose(<1, 2, 3; 4, 5, 6>)", "<1, 4; 2, 5; 3, 6>"),
        ("LinearAlgebra:-Determinant(<n, 1; 1, n>), LinearAlgebra[MatrixInverse](M)", "(n-1)*(n+1), 1/M"),
        ("subs(x = 2, <x, 1; 1, 1/x>), eval(<x, y>, x = 3)", "<2, 1; 1, 1/2>, <3, y>"),
        ("normal(<(x^2-1)/(x-1), 0>), map(x -> x^2, M), diff(<x^2, 1>, x)", "<x+1, 0>, <1, 4; 9, 16>, <2*x, 0>"),
        ("Determinant(<0.5, 1; 1, 3>), Determinant(<sqrt(2), 2; 1, sqrt(2)>)", "0.5, 0"),
        ("evalb(<1, 2>=Vector([1, 2])), evalb(1<2), evalb(3!>5), evalb(1.<2), [$1..2], 1.5", "true$4, [1, 2], 1.5"),
    ],
)
def test_two_ways_give_the_same(left, right):
    shell = Shell()
    assert shell(f"M := Matrix([[1, 2], [3, 4]]): {left};") == shell(right)


@pytest.mark.parametrize("seed", range(6))
def test_inverses_and_determinants_agree_with_sympy(seed):
    chance, shell, size = random.Random(seed), Shell(), 2 + seed % 3
    pairs = [[(chance.choice([0, 0, 1, -2]), chance.randint(-2, 2)) for _ in range(size)] for _ in range(size)]
    pairs[0][0] = (0, 0)  # So that rows must be exchanged.
    shell("M := <" + "; ".join(", ".join(f"({a}*x+({b}))/(x+{a * a})" for a, b in row) for row in pairs) + ">:")
    expected = sp.Matrix([[sp.Rational(7 * a + b, 7 + a * a) for a, b in row] for row in pairs])
    assert shell.fractions("[subs(x = 7, Determinant(M))]") == [expected.det()]
    if expected.det():
        assert shell.fractions("[seq(y, y in subs(x = 7, M^(-2)))]") == list(expected**-2)


@pytest.mark.parametrize(
    ("code", "words"),
    [
        ("<1, 2; 2, 4>^(-1)", "singular"),
        ("1/<1+sqrt(2), 1; 1, sqrt(2)-1>", "singular"),
        ("<1, 2; 3>", "same length"),
        ("<<1, 2> | <3>>", "same length"),
        ("<1, 2; 3, 4> * <1, 2; 3, 4>", "with a dot"),
        ("<1, 2; 3, 4> . <1, 2, 3>", "cannot multiply a 2 by 2 Matrix by a Vector of 3"),
        ("<1, 2; 3, 4> + <1, 2>", "cannot add"),
        ("<1, 2; 3, 4>^(1/2)", "must be an integer"),
        ("<x, 1; 1, 0>^(10^9)", "too large"),
        ("<1, 1; 1, 0>^(10^30)", "too large"),
        ("Determinant(<1 | 2>)", "square"),
        ('Determinant(<"a", 1; 1, 1>)', "numbers or expressions"),
        ("a.b", "multiplies matrices"),
        ("<1, 2", "`>` is missing"),
    ],
)
def test_bad_input_names_its_cause(code, words):
    with pytest.raises(ZudilinError, match=words):
        Shell()(code)


def test_a_semicolon_ends_a_row_only_within_angles():
    text = "M := <1, 2;\n3, 4>; a < b; c > d; x := <1, 2; y := 3;"
    assert [each.text for each in statements(text)] == ["M := <1, 2;\n3, 4>", "a < b", "c > d", "x := <1, 2", "y := 3"]
    assert is_complete("<1, 2; 3, 4>") and not is_complete("M := <1, 2;")


def test_the_new_notation_is_written_back_as_typed():
    text = "2*<1, x; 0, 1> . <<1, 2> | <3, 4>>/3"
    assert unparse(parse(next(statements(text)))) == text


def test_every_format_shows_a_matrix_and_keeps_text_as_text(tmp_path):
    code = '<1/2, x^2; "[red]&", 4>;'
    assert Shell("latex")(code).count("&") == 3 and r"\begin{array}{cc}" in Shell("latex")(code)
    assert json.loads(Shell("json")(code))["value"] == Shell()(code) == 'Matrix(2, 2, [[1/2, x^2], ["[red]&", 4]])'
    assert [line.split()[1::2] for line in Shell("rich")(code).splitlines()[1:-1]] == [["1/2", "x^2"], ["[red]&", "4"]]
    shown = Shell()(f'M := <1/n, 2; x, 4>: G := MeijerG([[n], []], [[0, x], [1]], 2): save M, G, "{tmp_path}/m": M, G;')
    assert Shell()(f'read "{tmp_path}/m": M, G;') == shown
