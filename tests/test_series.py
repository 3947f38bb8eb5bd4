"""Power series, derivatives, equations and the orthogonal polynomials."""

import random

import mpmath as mp
import pytest
import sympy as sp

from zudilin_shell import ZudilinError
from zudilin_shell.symbolic.expressions.inert import with_active_forms
from zudilin_shell.symbolic.operations import substitute, to_sympy
from zudilin_shell.symbolic.reading.rewritings import Rewriting

from .helpers import Shell

_FAMILIES = {
    "LegendreP(n, x)": "1/sqrt(1-2*x*t+t^2)",
    "GegenbauerC(n, a, x)": "(1-2*x*t+t^2)^(-a)",
    "ChebyshevT(n, x)": "(1-x*t)/(1-2*x*t+t^2)",
    "ChebyshevU(n, x)": "1/(1-2*x*t+t^2)",
    "HermiteH(n, x)/n!": "exp(2*x*t-t^2)",
    "LaguerreL(n, x)": "exp(-x*t/(1-t))/(1-t)",
    "LaguerreL(n, a, x)": "exp(-x*t/(1-t))/(1-t)^(a+1)",
}


@pytest.mark.parametrize("call", [*_FAMILIES, "JacobiP(n, a, 2, x)"])
def test_the_forms_of_an_orthogonal_polynomial_agree(shell, call):
    waiting = shell.value(call)
    for degree in range(5):
        point = {sp.Symbol(name): shell.value(str(x)) for name, x in {"n": degree, "a": "2/3", "x": "5/7"}.items()}
        forms = (waiting, with_active_forms(Rewriting(waiting, sp.Symbol("n"), 0).formula))
        assert len({to_sympy(substitute(form, point, 10)) for form in forms}) == 1


def test_orthogonal_polynomials_at_negative_parameters_and_degrees(shell):
    assert shell.fractions("[seq(GegenbauerC(m, -m, -1/2), m = 0..6)]") == [1, 1, 3, 7, 19, 51, 141]
    assert shell("LegendreP(-3, 3), ChebyshevT(-2, 3), ChebyshevU(-3, 3), GegenbauerC(-1, 2, x);") == "13, 17, -6, 0"
    a, b, x = sp.symbols("a b x")
    assert sp.expand(shell.value("JacobiP(3, a, b, x)") - sp.jacobi(3, a, b, x)) == 0


def test_orthogonal_polynomials_have_their_generating_functions(shell):
    for call, function in _FAMILIES.items():
        gaps = f"s := series({function}, t, 7): [seq(expand(coeff(s, t, n) - {call}), n = 0..6)]"
        assert shell.fractions(gaps) == [0] * 7, call


@pytest.mark.parametrize(
    ("function", "weight", "terms"),
    [
        ("hypergeom([1/6,1/3],[1],108*x^2/(1-4*x)^3)^2/(1-4*x)", "1", [1, 4, 28, 256, 2716, 31504]),
        ("BesselI(0, 2*sqrt(x))^3", "n!^2", [1, 3, 15, 93, 639, 4653]),
        ("exp(2*x)*BesselI(0, 2*sqrt(2)*x)", "n!", [1, 2, 8, 32, 136, 592]),
        ("2*EllipticK(4*sqrt(x))/Pi", "1", [1, 4, 36, 400, 4900, 63504]),
        ("1/GaussAGM(1, 1-16*x)", "1", [1, 8, 80, 896, 10816, 137728]),
        ("-LambertW(-x)", "n!", [0, 1, 2, 9, 64, 625]),
        ("tan(x/2 + Pi/4)", "n!", [1, 1, 1, 2, 5, 16]),
        ("2*sin(arcsin(sqrt(27*x)/2)/3)/sqrt(3*x)", "1", [1, 1, 3, 12, 55, 273]),
        ("RootOf(y = 1 + x*y^3, y)", "1", [1, 1, 3, 12, 55, 273]),
        ("RootOf(_Z - x*exp(_Z))", "n!", [0, 1, 2, 9, 64, 625]),
        ("RootOf(y^2 - 4*x*y^3 - 1, y, 1)", "1", [1, 2, 10, 64, 462, 3584]),
        ("1/sum((-x)^k/k!^2, k = 0..infinity)", "n!^2", [1, 1, 3, 19, 211, 3651]),
        ("Sum((3*k)!/k!^3*x^(2*k)*(1+2*x)^k, k = 0..infinity)", "1", [1, 0, 6, 12, 90, 360]),
        ("sum(x^(k^2-4*k+6), k = 0..infinity)/x^2", "1", [1, 2, 0, 0, 2, 0]),
        ("exp(int(exp(t), t = 0..x))", "n!", [1, 1, 2, 5, 15, 52]),
        ("(exp(x) - add(x^j/j!, j = 0..39))/x^40", "(n+40)!", [1] * 6),
        ("x^40/(exp(x) - add(x^j/j!, j = 0..39)) * hypergeom([1], [41], x)", "1/40!", [1, 0, 0, 0, 0, 0]),
    ],
)
def test_generating_functions_give_their_sequences(shell, function, weight, terms):
    assert shell.fractions(f"s := series({function}, x, 6): [seq({weight}*coeff(s, x, n), n = 0..5)]") == terms


_OUTER = {
    **{f"{name}(#)": getattr(mp, name) for name in ("exp", "sin", "cos", "tan", "sec", "sinh", "tanh", "erf", "erfc")},
    **{
        f"arc{name}(#/2)": lambda z, name=name: getattr(mp, f"a{name}")(z / 2) for name in ("sin", "cos", "tan", "tanh")
    },
    "ln(3+#)": lambda z: mp.log(3 + z),
    "cot(1+#)": lambda z: mp.cot(1 + z),
    "coth(1+#)": lambda z: mp.coth(1 + z),
    "arccosh(3+#)": lambda z: mp.acosh(3 + z),
    "(3+#)^(-2/3)": lambda z: (3 + z) ** (-mp.mpf(2) / 3),
    "2^(#)": lambda z: 2**z,
    "GAMMA(2+#)": lambda z: mp.gamma(2 + z),
}
_AT_ZERO = {
    "BesselJ(-1,#)": lambda z: mp.besselj(-1, z),
    "BesselI(2,#)": lambda z: mp.besseli(2, z),
    "EllipticE(#)": lambda z: mp.ellipe(z * z),
    "polylog(3,#)": lambda z: mp.polylog(3, z),
    "LambertW(#)": mp.lambertw,
    "hypergeom([1/3,2],[5/2],#)": lambda z: mp.hyp2f1(mp.mpf(1) / 3, 2, 2.5, z),
    "(#*Psi(#))": lambda z: z * mp.digamma(z + 1) - 1,
    "(#*GAMMA(#-1))": lambda z: mp.gamma(z + 1) / (z - 1),
}


@pytest.mark.parametrize("outer", [*_OUTER, *_AT_ZERO])
def test_compositions_and_their_derivatives_agree_with_numerical_ones(shell, outer):
    chance = random.Random(outer)
    inner, a = chance.choice(["sin", "tanh", "sinh", "tan"]), chance.randint(1, 3)
    shift = chance.randint(0, 1) if outer in _OUTER else 0
    text = outer.replace("#", f"({shift}/3 + {inner}({a}*x/(1-x)))")

    def function(x):
        return {**_OUTER, **_AT_ZERO}[outer](mp.mpf(shift) / 3 + getattr(mp, inner)(a * x / (1 - x)))

    found = shell.value(f"s := series({text}, x, 7): [seq(evalf(coeff(s, x, j)), j = 0..4)]").items
    slope = shell(f"evalf(subs(x = 1/20, diff({text}, x)));")
    with mp.workdps(25):
        assert [float(str(c)) for c in found] == pytest.approx([float(mp.re(c)) for c in mp.taylor(function, 0, 4)])
        assert float(slope) == pytest.approx(float(mp.re(mp.diff(function, mp.mpf(1) / 20))))


@pytest.mark.parametrize(
    ("code", "printed"),
    [
        ("series(sqrt(x+x^2), x, 2), series(sqrt(x)+x, x)", "sqrt(x)+x^(3/2)/2+O(x^2), x+sqrt(x)"),
        ("series(GAMMA(x), x, 1), series((1+x)^a, x, 3)", "1/x-gamma+O(x), 1+a*x+x^2*(a^2/2-a/2)+O(x^3)"),
        ("series(exp(x)/(1+a+x), x, 2)", "1/(a+1)+x*(1/(a+1)-1/(a^2+2*a+1))+O(x^2)"),
        ("series(1/(sqrt(2+x)*sqrt(2-x)-2), x, 2)", "-4/x^2+1/4+O(x^2)"),
        (
            "series(1/((1+sqrt(2))^2*exp(x)-3-2*sqrt(2)), x, 0)*1: order(%), radnormal(coeff(%, x, -1))",
            "0, 3-2*sqrt(2)",
        ),
        (
            "s := series(ln(x), x = 1, 3): s, coeff(s, x-1, 2), diff(s, x)",
            "(x-1)-(x-1)^2/2+O((x-1)^3), -1/2, 1-(x-1)+O((x-1)^2)",
        ),
        (
            "s := series(sin(x), x): subs(x = s, s), series(1/s, x, 9)",
            "x-x^3/3+x^5/10+O(x^6), 1/x+x/6+7*x^3/360+O(x^4)",
        ),
        ("s := series(sin(x), x, 4): exp(s), coeff(s^2, x, 4), order(s^2)", "1+x+x^2/2+O(x^4), -1/3, 5"),
        ("s := series(exp(x), x): coeff(subs(x = x/(1-x), s), x, 3)", "13/6"),
        ("solve(series(y-y^2, y, 5) = x, y)", "x+x^2+2*x^3+5*x^4+O(x^5)"),
        ("Order := 4: s := series(y/(1+a*y+y^2), y): solve(s = x, y)", "x+a*x^2+x^3*(a^2+1)+O(x^4)"),
        ("solve(series(exp(y), y, 3) = x, y)", "(x-1)-(x-1)^2/2+O((x-1)^3)"),
        ("solve(x*y^2-y+1, y)", "(sqrt(1-4*x)+1)/(2*x), (1-sqrt(1-4*x))/(2*x)"),
        ("[solve((x-1)^2*(x^2+4)/x)], solve(x^3 = 2)", "[1, 1, 2*I, -2*I], RootOf(_Z^3-2)"),
        ("[solve((x^2-2)/(x-sqrt(2)), x)]", "[-sqrt(2)]"),
        (
            "solve({x+y = 3, x-y = 1}), solve([x+y = 3], [x, y]), [solve({x = 1, x = 2})]",
            "{x = 2, y = 1}, [[x = 3-y, y = y]], []",
        ),
        ("diff(1/(1-x), x$3), diff(x, x$0), diff(Int(exp(t^2), t = 0..x), x)", "6/(1-x)^4, x, exp(x^2)"),
        (
            "limit(GAMMA(2*x)/GAMMA(x), x = -1), limit((1+1/n)^n, n = infinity), limit(1/x, x = 0, left)",
            "-1/4, exp(1), -infinity",
        ),
        ("coeftayl(1/(1-x-y-x*y), [x, y] = [0, 0], [3, 3])", "63"),
        ("series(int(exp(x^2), x), x, 4), series(dilog(1-x), x, 3)", "x+x^3/3+O(x^4), x+x^2/4+O(x^3)"),
        ("mtaylor(1/(1-x-y), [x, y], 2)", "x+y+1"),
        ("round(-5/2), round(100*Pi), trunc(-7/2), frac(-7/2), signum(3-Pi), sign(0)", "-3, 314, -3, -1/2, -1, 1"),
        ("trunc((1+sqrt(2))*(sqrt(2)-1)), subs(n = -5, round(n/2)), round(2.5+1.2*I)", "1, -3, I+3"),
        (
            "seq(simplify((3+2*sqrt(2))^n*hypergeom([-n,1/2], [1], 4*sqrt(2)/(3+2*sqrt(2)))), n = 0..4)",
            "1, 3, 13, 63, 321",
        ),
        ("seq(simplify((-2*I)^n*LegendreP(n, I), hypergeom), n = 0..4)", "1, 2, 8, 32, 136"),
        ("seq(simplify(n!*hypergeom([n+1], [1], 1)/exp(1)), n = 0..4)", "1, 2, 7, 34, 209"),
        ("simplify(hypergeom([1,1], [4], 1)), simplify(hypergeom([3,1/2], [2], 3/4))", "3/2, 7/2"),
        ("binomial(5/2, 1/2), binomial(3, 1/2), simplify(GAMMA(10/3)/GAMMA(1/3))", "15/8, 32/(5*Pi), 28/27"),
        ("evalc(exp(I*x)), radnormal(1/(1+sqrt(2))), combine(2^n*2^k)", "I*sin(x)+cos(x), sqrt(2)-1, 2^(n+k)"),
        ("quo(x^3+2, 2*x-1, x), rem(x^3+a, x-1, x), collect((x+a)^2+x, x)", "x^2/2+x/4+1/8, a+1, a^2+x^2+x*(2*a+1)"),
        ("[coeffs((1+2*x)^3, x)], lcoeff(3*x*y+y), tcoeff(5*x+x^2, x), ldegree(x^2+x^5, x)", "[1, 6, 12, 8], 3, 5, 2"),
    ],
)
def test_values(shell, code, printed):
    assert shell(f"{code};") == printed


@pytest.mark.parametrize(
    ("code", "cause"),
    [
        ("coeff(series(sin(x), x, 4)^2, x, 5)", "not known"),
        ("coeff(solve(series(y*exp(y), y, 4) = x, y), x, 4)", "not known"),
        ("series(RootOf(_Z^2-1-x), x)", "which branch"),
        ("series(hypergeom([1/2,1/2], [1], 1-x), x)", "no series"),
        ("series(series(exp(x), x), x = 1)", "says nothing"),
        ("series(1/x, x = infinity)", "finite point"),
        ("solve(series(y^2+y^3, y) = x, y)", "can be reverted"),
        ("solve(exp(x) = x, x)", "rational in x"),
        ("solve({x*y = 1, x = y}, {x, y})", "linear"),
        ("taylor(1/x, x)", "no Taylor series"),
        ("limit(1/x, x = 0)", "from the left"),
        ("limit(sin(Pi*n), n = infinity)", "no limit"),
        ("diff(abs(x), x)", "cannot differentiate"),
    ],
)
def test_what_is_not_determined_is_an_error(shell, code, cause):
    with pytest.raises(ZudilinError, match=cause):
        shell(f"{code};")


@pytest.mark.parametrize(
    "value",
    ["series(cos(x-1), x = 1, 4)", "RootOf(_Z^3-x)", "RootOf(_Z^2-1-x, 1)", "LegendreP(n, x)", "series(exp(t*x), x)"],
)
def test_new_values_are_saved_and_shown(shell, tmp_path, value):
    path = tmp_path / "saved.txt"
    shell(f's := {value}: save s, "{path}";')
    assert Shell()(f'read "{path}": s;') == shell("s;")
    for style in ("rich", "json", "latex"):
        assert "x" in Shell(style)(f"{value};")
