"""Recurrences for the coefficients of D-finite functions, and gfun's conversions."""

from fractions import Fraction
from math import comb, factorial

import pytest
import sympy as sp

import zudilin_shell as zs
from zudilin_shell import ZudilinError
from zudilin_shell.engine.functions import extensions
from zudilin_shell.engine.functions.equations import LinearEquation
from zudilin_shell.symbolic.functions.implicit import series_root, series_solution
from zudilin_shell.symbolic.series.derivatives import derivative

from .random_functions import outcome

X, Y = sp.symbols("x y")


def catalan(n):
    return comb(2 * n, n) // (n + 1)


def apery(n):
    return sum((comb(n, k) * comb(n + k, k)) ** 2 for k in range(n + 1))


def diagonal(function, *powers):
    for name, power in zip("xyzw", powers, strict=False):
        function = f"coeftayl({function}, {name} = 0, {power})"
    return function


def proved_terms(shell, formula, count=30):
    assert shell.value(f"R := Rec({formula}, n)").evidence("operator").value == "proved"
    return shell.fractions(f"Terms(R, 0..{count - 1})")


_FUNCTIONS = {
    "2/(1+sqrt(1-4*x))": catalan,
    "sqrt((1+sqrt(1-16*x))/2)/sqrt(1-16*x)": lambda n: comb(4 * n, 2 * n),
    "RootOf(_Z*(1-_Z)^4-x, 0)/x": lambda n: comb(5 * n + 3, n) // (n + 1),
    "RootOf(_Z-sqrt(1+4*x*_Z^2), 1)": lambda n: comb(2 * n, n),
    "1/(3-4/sqrt(3*x)*sin(arcsin(sqrt(27*x)/2)/3))": lambda n: comb(3 * n - 1, n) if n else 1,
    "1/GaussAGM(1, sqrt(1-16*x))": lambda n: comb(2 * n, n) ** 2,
    "hypergeom([1/3,2/3],[1],27*x^2/(1-2*x)^3)/(1-2*x)": lambda n: sum(comb(n, k) ** 3 for k in range(n + 1)),
    "BesselI(0,2*sqrt(x))^2": lambda n: Fraction(comb(2 * n, n), factorial(n) ** 2),
    "exp(2*x)*(BesselI(0,2*x)-BesselI(1,2*x))": lambda n: Fraction(catalan(n), factorial(n)),
    "Sum((1+k*x)*x^k/(1-x)^k, k = 0..infinity)": lambda n: 1 if n < 2 else 2 ** (n - 1) + n * 2**n // 8,
    "((1+sqrt(2)*x)^(-1)+(1-sqrt(2)*x)^(-1))/2": lambda n: (1 - n % 2) * 2 ** (n // 2),
    "SeriesSolution(_D-1, 1, 0, 2*x)": lambda n: Fraction(2**n, factorial(n)) if n else 0,
    "1/(1-x*hypergeom([1/2,1],[2],4*x))": catalan,
    "exp(Sum(binomial(3*k,k)*x^k/(3*k), k = 1..infinity))": lambda n: comb(3 * n, n) // (2 * n + 1),
    "Diff(polylog(-2, x), x)": lambda n: (n + 1) ** 3,
    "(1-x^20)^2/(1-x)^2": lambda n: min(n + 1, 39 - n),
    "(1+x)^2000": lambda n: comb(2000, n),
}

_OTHERS = {
    "coeftayl((2/(1+sqrt(1-4*x)))^n/sqrt(1-4*x), x = 0, n)": lambda n: comb(3 * n, n),
    "coeftayl((1+n*x)*(1+x)^(n/2)*(1+2*x+x^2)^(n/4), x = 0, n)": lambda n: 1 + n * n,
    "coeftayl(ln(1+x)*(2*x)^n, x = 0, n+2)": lambda n: Fraction(-(2**n), 2),
    "coeftayl(LegendreP(n, (1+x)/(1-x))/(1-x), x = 0, n)": lambda n: sum(
        comb(n, k) ** 2 * comb(n + k, k) for k in range(n + 1)
    ),
    "coeftayl(hypergeom([-n,-n],[1],x)/(1-x), x = 0, n)": lambda n: comb(2 * n, n),
    "Sum(coeftayl(x^k/(1-x^2)^k, x = 0, n), k = 0..n)": lambda n: int(sp.fibonacci(n)) + (n == 0),
    "coeftayl(Sum(x^m*Sum(binomial(m,k)*x^k, k = 0..m), m = 0..infinity), x = 0, n)": lambda n: int(
        sp.fibonacci(n + 1)
    ),
    diagonal("(1+x+y)^(3*n)", "n", "n"): lambda n: factorial(3 * n) // factorial(n) ** 3,
    diagonal("1/(1-x-y)", "n", "2*n+1"): lambda n: comb(3 * n + 1, n),
    diagonal("1/(1-x-y)^2/y", "n", "n"): lambda n: (2 * n + 2) * comb(2 * n + 1, n),
    diagonal("1/sqrt(1-4*x-4*y)", "n", "n"): lambda n: comb(4 * n, 2 * n) * comb(2 * n, n),
    diagonal("1/((1-x-y)*(1-z-w)-x*y*z*w)", *"nnnn"): apery,
}


@pytest.mark.parametrize("function", _FUNCTIONS)
def test_coefficients_of_known_functions(shell, function):
    assert proved_terms(shell, f"coeftayl({function}, x = 0, n)") == list(map(_FUNCTIONS[function], range(30)))


@pytest.mark.parametrize("formula", _OTHERS)
def test_powers_that_hold_n_and_several_variables(shell, formula):
    assert proved_terms(shell, formula) == list(map(_OTHERS[formula], range(30)))


@pytest.mark.parametrize("seed", [2, 3, 4, 5, 7, 11])
def test_random_functions_against_plain_series(seed):
    assert outcome(seed) == "proved"


def test_constants_and_parameters(shell):
    shell("R := Rec(coeftayl(EllipticK(4*sqrt(x))+exp(1)*(1-x)^(-a), x = 0, n), n):")
    second = "18*Pi+exp(1)*a*(a+1)/2"
    assert shell(f"expand(Terms(R, 2)-({second})), Verify(R);") == "0, true"


@pytest.mark.parametrize(
    "left, right",
    [
        ("exp(x)*(1+x^45)", "exp(x)"),
        ("2/(1+sqrt(1-4*x))+x^45", "(1-sqrt(1-4*x))/(2*x)"),
        ("ln(1-x+x^45-x^46)", "ln(1-x)"),
    ],
)
def test_functions_that_part_late_are_told_apart(shell, left, right):
    assert shell(f"Prove(coeftayl({left}, x = 0, n) = coeftayl({right}, x = 0, n), n);") == "false"
    assert "45" in shell.notes[-1]


_TWO_ROOTS = "coeftayl(1/(3+sqrt(1-4*x)+sqrt((1-4*x)*(1+x)^2)), x = 0, n)"


def test_the_series_chooses_among_the_factors_of_a_polynomial(shell, monkeypatch):
    assert proved_terms(shell, _TWO_ROOTS, 25) == proved_terms(shell, "coeftayl(1/(3+(2+x)*sqrt(1-4*x)), x = 0, n)", 25)
    whole = extensions._over_earlier_roots

    def with_the_other_factor(ring, poly, sieve):
        return whole(ring, poly, lambda factors: [each for each in factors if each not in sieve(factors)])

    monkeypatch.setattr(extensions, "_over_earlier_roots", with_the_other_factor)
    with pytest.raises(ArithmeticError, match="fails at"):
        zs.sequence_recurrence(_TWO_ROOTS)


def test_a_right_side_delays_the_recurrence(shell, monkeypatch):
    formula = "coeftayl(x^20+1/(1+sqrt(1-4*x)), x = 0, n)"
    expected = [Fraction(catalan(n), 2) + (n == 20) for n in range(30)]
    assert proved_terms(shell, formula) == expected
    whole = LinearEquation.recurrence
    monkeypatch.setattr(LinearEquation, "recurrence", lambda self, start: (whole(self, start)[0], start + 2))
    assert proved_terms(shell, formula) != expected


@pytest.mark.parametrize(
    "function, cause",
    [
        ("tan(x)", "not among the functions"),
        ("exp(exp(x))", "exp.x. is not known to be algebraic"),
        ("1/(1-ln(1+x))", "not known to be algebraic"),
        ("RootOf(_Z-x*exp(_Z))", "not known to be algebraic"),
        ("hypergeom([1,1],[2],sin(x))", "not known to be algebraic"),
        ("Sum(x^(k^2), k = 0..infinity)", "linear exponent"),
        ("Sum((1+x)^k/k!, k = 0..infinity)", "ever higher powers"),
    ],
)
def test_other_functions_get_no_equation(shell, function, cause):
    with pytest.raises(ZudilinError, match=cause):
        shell(f"holexprtodiffeq({function}, y(x));")


def test_a_guessed_polynomial_is_proved_before_it_is_used(shell, monkeypatch):
    code = "holexprtodiffeq(1/(hypergeom([1/2,1],[2],4*x)+x^80*exp(x)), y(x));"
    with pytest.raises(ZudilinError, match="not known to be algebraic"):
        shell(code)
    monkeypatch.setattr(LinearEquation, "exponents", [])
    assert "diff" in shell(code)


@pytest.mark.parametrize(
    "function", ["asin(x)**2", "besselj(1,x)*exp(x)", "sqrt(1-x)*log(1+x)", "bessely(0,x)", "besselk(-2,x**2)"]
)
def test_a_function_solves_its_differential_equation(function, recwarn):
    f = sp.sympify(function)
    equation, initial = zs.differential_equation(f)
    terms = [term.subs(sp.Function("y")(X), f).doit().evalf(30, subs={X: sp.Rational(2, 7)}) for term in equation.args]
    assert abs(sum(terms)) < 1e-25 < abs(terms[0])
    assert initial == [f.diff(X, j).limit(X, 0) for j in range(len(initial))]
    assert bool(initial) != bool(recwarn)


def test_every_root_solves_the_equation_of_a_polynomial():
    equation, initial = zs.algebraic_differential_equation("y^2 = x*y + x + 1 + x^3")
    for root in sp.solve(Y**2 - X * Y - X - 1 - X**3, Y):
        assert sp.simplify(equation.subs(sp.Function("y")(X), root).doit()) == 0
    assert initial == []


def test_from_an_equation_to_terms_and_back(shell):
    shell("with(gfun): e := algeqtodiffeq(y = 1+x*y^3, y(x)): r := diffeqtorec(e, y(x), u(n)):")
    expected = [comb(3 * n, n) // (2 * n + 1) for n in range(12)]
    assert shell.fractions("rectoproc(r, u(n), list)(11)") == expected
    assert shell.fractions("rectoproc(diffeqtorec(rectodiffeq(r, u(n), f(z)), f(z), v(m)), v(m), list)(11)") == expected
    assert shell.fractions(
        "rectoproc(diffeqtorec(algeqtodiffeq(y^2 = 1+x, y(x), {y(0) = -1}), y(x), u(n)), u(n), list)(2)"
    ) == [-1, Fraction(-1, 2), Fraction(1, 8)]


def test_a_recurrence_from_an_equation_holds_for_every_n():
    n, u = sp.Symbol("n"), sp.Function("u")
    recurrence, first = zs.coefficient_recurrence("diff(y(x),x) - y(x) = x^3", [2])
    solution = 8 * sp.exp(X) - X**3 - 3 * X**2 - 6 * X - 6
    terms = {u(j): solution.diff(X, j).subs(X, 0) / factorial(j) for j in range(10)}
    assert [recurrence.subs(n, j).subs(terms) for j in range(9)] == [0] * 9
    assert first == list(terms.values())[: len(first)]
    assert zs.coefficient_recurrence("diff(y(x),x) = 2*y(x)")[1] == [u(0)]


def test_the_generating_function_of_a_recurrence():
    y = sp.Function("y")(X)
    equation, _ = zs.generating_function_equation("u(n+1) = u(n) + 2^n", {1: 5})
    assert sp.cancel(sp.solve(equation, y)[0] - 3 * X / (1 - X) - 2 * X / (1 - 2 * X)) == 0


@pytest.mark.parametrize(
    "code, cause",
    [
        ("diffeqtorec(diff(y(x),x) = y(x)^2, y(x), u(n))", "not linear"),
        ("diffeqtorec(diff(y(x),x) = exp(x)*y(x), y(x), u(n))", "must be rational in x"),
        ("diffeqtorec(diff(y(x),x) = y(2*x), y(x), u(n))", "not y.2.x."),
        ("diffeqtorec({diff(y(x),x) = y(x), y(1) = 1}, y(x), u(n))", "initial value has the form"),
        ("diffeqtorec({diff(y(x),x) = y(x), y(0) = 1, D(y)(0) = 2}, y(x), u(n))", "no power series with those"),
        ("diffeqtorec({y(0) = 1}, y(x), u(n))", "one equation"),
        ("rectodiffeq(v(n+1) = v(n), u(n), y(x))", "must hold u.n."),
        ("algeqtodiffeq(y = x*exp(y), y(x))", "must be a polynomial"),
        ("algeqtodiffeq(y^2 = 1+x, y(x), {y(0) = 2})", "no power series"),
        ("holexprtodiffeq(exp(x), y)", "a call such as y.x."),
        ("series(SeriesSolution(_D-1, 0, 1+2*_Z, x), x)", "fails at the power 1"),
        ("SeriesSolution(1/_D, 0, 1, x)", "polynomial in _D"),
    ],
)
def test_bad_input(shell, code, cause):
    with pytest.raises(ZudilinError, match=cause):
        shell(code)


def test_derivatives_of_unknown_functions_read_back(shell):
    text = shell("e := diff(y(x), x$2)+diff(y(x^2), x): [e, subs(x = 0, e)];")
    assert text == "[2*x*D(y)(x^2)+diff(y(x),x,x), (D@@2)(y)(0)]" == shell(text + ";") == shell(f"'{text}';")
    assert shell("eval(diff(y(x), x$2)+y(x), y(x) = sin(x));") == "0"


def test_an_equation_and_first_terms_define_one_series():
    def first(function):
        return [zs.value(f"coeftayl({zs.library.inputs.describe(function)}, x = 0, {j})") for j in range(4)]

    assert first(series_root(Y**2 - X**2 * (1 + 4 * X), Y, X, {1: sp.Integer(-1)})) == [0, -1, -2, 2]
    assert first(series_root(Y - 1 + 3 * X + 2 * X**2 / Y, Y, X, {})) == [1, -3, -2, -6]
    with pytest.raises(ZudilinError, match="several series"):
        series_root(Y**2 - 1 - X, Y, X, {})
    y = sp.Function("y")(X)
    equation = X * derivative(y, X) - (2 + X) * y
    assert first(series_solution(equation, y, X, {2: sp.Integer(3)})) == [0, 0, 3, 3]
    with pytest.raises(ZudilinError, match="leaves the coefficient of x.2 free"):
        series_solution(equation, y, X, {0: sp.Integer(0)})
