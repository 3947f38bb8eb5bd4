import pickle

import mpmath as mp
import pytest
import sympy as sp

from zudilin_shell import ZudilinError
from zudilin_shell.library import inputs
from zudilin_shell.notation.reader import read_formula
from zudilin_shell.symbolic.expressions.conversion import exactly
from zudilin_shell.symbolic.functions.standard import to_standard

from .helpers import Shell


def _third():
    return mp.mpf(1) / 3


_VALUES = {
    "polylog(4,1/2)": lambda: mp.nsum(lambda k: 1 / (2**k * k**4), [1, mp.inf]),
    "polylog(3,-5)": lambda: mp.polylog(3, -5),
    "polylog(2,3)": lambda: mp.polylog(2, 3),
    "Ei(-1/2)": lambda: mp.ei(-0.5),
    "Ei(2,3)": lambda: mp.expint(2, 3),
    "BesselJ(1/3,2)": lambda: mp.besselj(_third(), 2),
    "BesselY(1,3)": lambda: mp.bessely(1, 3),
    "BesselI(2,1/2)": lambda: mp.besseli(2, 0.5),
    "BesselK(0,2)": lambda: mp.besselk(0, 2),
    "erf(1/2)": lambda: mp.erf(0.5),
    "erfc(9)": lambda: mp.erfc(9),
    "EllipticK(1/2)": lambda: mp.quad(lambda t: 1 / mp.sqrt(1 - mp.sin(t) ** 2 / 4), [0, mp.pi / 2]),
    "EllipticE(1/2)": lambda: mp.quad(lambda t: mp.sqrt(1 - mp.sin(t) ** 2 / 4), [0, mp.pi / 2]),
    "arccot(-2)": lambda: mp.pi - mp.atan(0.5),
    "DirichletL(2,-4)": lambda: +mp.catalan,
    "DirichletL(1,5)": lambda: 2 * mp.log(mp.phi) / mp.sqrt(5),
    "DirichletL(3,8)": lambda: mp.dirichlet(3, [0, 1, 0, -1, 0, -1, 0, 1]),
    "DirichletL(2,-8)": lambda: mp.dirichlet(2, [0, 1, 0, 1, 0, -1, 0, -1]),
    "DirichletL(5,2,3)": lambda: mp.dirichlet(3, [0, 1, 1j, -1j, -1]),
    "hypergeom([],[1/3],-7)": lambda: mp.hyp0f1(_third(), -7),
    "hypergeom([1,1],[2],-3)": lambda: mp.log(4) / 3,
    "hypergeom([1/3,4/3],[2],-5)": lambda: mp.hyp2f1(_third(), 4 * _third(), 2, -5),
    "hypergeom([1/2,1/2],[2],1)": lambda: 4 / mp.pi,
    "hypergeom([1,1,1],[2,2],63/64)": lambda: mp.polylog(2, 63 / 64) * 64 / 63,
    **{f"{f}(3)": lambda f=f: getattr(mp, f)(3) for f in ("cot", "sec", "csc", "coth", "sech", "csch")},
    **{
        f"arc{f}({x})": lambda f=f, x=x: getattr(mp, f"a{f}")(mp.mpmathify(x))
        for f in ("sin", "cos", "sec", "csc", "sinh", "cosh", "coth", "sech", "csch")
        for x in ("1/5", "5")
    },
}


@pytest.mark.parametrize("formula", _VALUES)
def test_values_and_notation(shell, formula):
    value = shell.value(formula)
    assert shell(f"{formula};") == formula
    assert read_formula(formula) == value == pickle.loads(pickle.dumps(value))
    with mp.workdps(50):
        expected = _VALUES[formula]()
        by_arb = exactly(shell.value(f"evalf({formula}, 40)"))
        standard = to_standard(value)
        for each in (by_arb, value, standard, inputs.quantity(standard)):
            assert abs(sp.N(each, 45)._to_mpmath(160) / expected - 1) < 1e-38
    assert shell.notes == []


def test_python_gets_sympys_functions(shell):
    x = sp.Symbol("x")
    ours = shell.value("EllipticK(x) + Ei(x) + Ei(2,x) + polylog(3,x) + hypergeom([x],[2,3],5)")
    assert to_standard(ours) == sp.elliptic_k(x**2) + sp.Ei(x) + sp.expint(2, x) + sp.polylog(3, x) + sp.hyper(
        [x], [2, 3], 5
    )


def test_a_hypergeom_waits_until_it_terminates(shell):
    assert shell("h := hypergeom([-n,-n,-n], [1,1], -1): h, seq(subs(n = m, h), m = 0..3);") == (
        "hypergeom([-n,-n,-n],[1,1],-1), 1, 2, 10, 56"
    )


def test_saving(shell, tmp_path):
    path = (tmp_path / "saved.txt").as_posix()
    text = shell(f'x := hypergeom([n],[],1/3)*Ei(1,n) + erf*erf(sec) + DirichletL(n,-7): save x, "{path}": x;')
    assert Shell()(f'Ei := 1: read "{path}": x;') == text


@pytest.mark.parametrize(
    ("formula", "latex"),
    [
        ("hypergeom([a,b],[],x)", "{}_{2}F_{0}(a,b;-;x)"),
        ("polylog(3,x)", r"\mathrm{Li}_{3}(x)"),
        ("BesselK(v,x)", "K_{v}(x)"),
        ("Ei(x)", r"\mathrm{Ei}(x)"),
        ("Ei(1,x)", "E_{1}(x)"),
        ("DirichletL(2,-7)", r"L(2,\chi_{-7})"),
    ],
)
def test_latex(shell, formula, latex):
    assert shell(f"latex({formula});") == latex


@pytest.mark.parametrize(
    ("formula", "cause"),
    [
        ("hypergeom([1,1], [], 1/2)", "diverges"),
        ("hypergeom([1,1], [2], 1)", "diverges"),
        ("hypergeom([1,1,1], [2,2], 2)", "diverges"),
        ("hypergeom([3,3,3], [2,2], -1)", "diverges"),
        ("hypergeom([1], [-2], 3)", "pole"),
        ("polylog(1/2, 1)", "diverges"),
        ("polylog(10^9, 1/2)", "limited"),
        ("DirichletL(2, 3)", "not a fundamental discriminant"),
        ("DirichletL(6, 2, 2)", "Conrey index"),
        ("DirichletL(2, 1/2)", "integers"),
        ("DirichletL(1, 1)", "no finite value"),
        ("Ei(0)", "no finite value"),
        ("EllipticK(1)", "pole"),
    ],
)
def test_errors(shell, formula, cause):
    with pytest.raises(ZudilinError, match=cause):
        shell(f"evalf({formula});")


@pytest.mark.parametrize(
    ("code", "result"),
    [
        ("subs(cot = 2, cot^2 + sec), sum(erf, erf = 1..3);", "sec+4, 6"),
        ("SumRec(binomial(n,sec), n, sec, N):-operator;", "N-2"),
        ("Recurrence(Ei(n+1) = 2*Ei(n), n, N, [1]):-operator, ei(n);", "N-2, ei(n)"),
        ("f := erf: f(0), map(arccos, [1]);", "0, [0]"),
        ("erf := x -> 7: a := erf(0): erf := 'erf': a, erf(0);", "7, 0"),
    ],
)
def test_later_procedures_leave_their_names_free(shell, code, result):
    assert shell(code) == result
