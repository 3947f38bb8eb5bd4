"""Series with logarithms, kinks and cuts. mpmath confirms that each remainder has the stated order."""

import random

import mpmath as mp
import pytest
import sympy as sp

from zudilin_shell import ZudilinError
from zudilin_shell.symbolic.operations import to_sympy

_OUTER = {
    "exp(#)": mp.exp,
    "sin(#)": mp.sin,
    "cosh(#)": mp.cosh,
    "ln(#)": mp.log,
    "sqrt(#)": mp.sqrt,
    "(#)^(-2/3)": lambda z: z ** (mp.mpf(-2) / 3),
    "(#)^sqrt(2)": lambda z: z ** mp.sqrt(2),
    "1/(#)": lambda z: 1 / z,
    "abs(#)": abs,
    "Im(#)": mp.im,
    "floor(#)": mp.floor,
    **{f"arc{name}(#)": getattr(mp, f"a{name}") for name in ("sin", "cos", "tan", "sinh", "cosh", "tanh", "sech")},
    **{
        f"Bessel{kind}({order}, #)": lambda z, kind=kind, order=order: getattr(mp, f"bessel{kind.lower()}")(
            mp.mpmathify(order), z
        )
        for kind, orders in {"Y": ("0", "-1", "1/3"), "K": ("0", "1", "2", "1/2"), "J": ("1",), "I": ("1/2",)}.items()
        for order in orders
    },
    "Psi(#)": mp.digamma,
    "Psi(2, #)": lambda z: mp.psi(2, z),
    "harmonic(#)": mp.harmonic,
    "erfc(#)": mp.erfc,
}
_INNER = {
    "x": lambda x: x,
    "x^2": lambda x: x**2,
    "-sin(x)": lambda x: -mp.sin(x),
    "x/(2-x)": lambda x: x / (2 - x),
    "1/x": lambda x: 1 / x,
    "-1/x^2+1": lambda x: 1 - 1 / x**2,
    "1-x": lambda x: 1 - x,
    "2+x": lambda x: 2 + x,
    "-1+x^2": lambda x: x**2 - 1,
    "-2+I*x": lambda x: -2 + 1j * x,
    "-2-I*x^7+x": lambda x: -2 - 1j * x**7 + x,
    "-I*x": lambda x: -1j * x,
    "I+x": lambda x: 1j + x,
    "x*ln(x)": lambda x: x * mp.log(x),
    "x^x-1": lambda x: x**x - 1,
    "-ln(x)": lambda x: -mp.log(x),
}
_FACTORS = {"1": lambda x: 1, "1/x": lambda x: 1 / x, "ln(x)": mp.log, "exp(x)": mp.exp}


def _remainders(series, function):
    """As multiples of the O term, at two points. Between them a missing ln(x) is a factor 3."""
    x, error = sp.Symbol("x"), series.getO()
    terms, bound = (sp.lambdify(x, part, "mpmath") for part in (series.removeO(), error.expr if error else x**4))
    with mp.workdps(140):
        points = [mp.mpf(10) ** -digits for digits in (4, 12)]
        return [float(abs((function(t) - terms(t)) / bound(t))) for t in points]


def check_series(shell, seed):
    """Whether a series was given."""
    chance = random.Random(seed)
    outer, inner, factor = (chance.choice(list(each)) for each in (_OUTER, _INNER, _FACTORS))
    code = f"series({factor}*({outer.replace('#', inner)}), x, {chance.randint(1, 3)})"
    try:
        series = to_sympy(shell.value(code))
    except ZudilinError as error:
        assert "no series" in str(error), code
        return False
    far, near = _remainders(series, lambda x: _FACTORS[factor](x) * _OUTER[outer](_INNER[inner](x)))
    assert near <= 2 * far + 1e-6 and far < 1e4, code
    return True


def test_remainders_have_the_stated_order(shell):
    assert sum(check_series(shell, seed) for seed in range(36)) >= 30


@pytest.mark.parametrize(
    ("code", "printed"),
    [
        ("coeff(series(BesselY(1,x^2), x, 2), x, -2)", "-2/Pi"),
        ("series(BesselK(1,x^2), x, 1)", "1/x^2+O(x)"),
        ("series(ln(sin(x)), x, 4), series(ln(x)+x, x, 3)", "ln(x)-x^2/6+O(x^4), x+ln(x)"),
        ("series(x^x, x, 3)", "x^2*ln(x)^2/2+x*ln(x)+1+O(x^3*ln(x)^3)"),
        ("series(x^(1+x), x, 3)", "x^2*ln(x)+x+O(x^3*ln(x)^2)"),
        ("s := series(ln(x)*exp(x), x, 3): order(s), series(s, x, 1)", "3, ln(x)+O(x*ln(x))"),
        ("series(ln(x)*series(exp(x), x, 2), x, 5)", "ln(x)+O(x*ln(x))"),
        ("series(x^Pi*exp(x), x, 5), series(x^m+1, x, 2)", "x^Pi+x^(Pi+1)+O(x^5), x^m+1"),
        ("series(exp(-1/x)+cos(x), x, 3), series(arctan(1/x), x, 2)", "1-x^2/2+O(x^3), Pi/2-x+O(x^2)"),
        ("series(sqrt(-1-I*x^9), x, 2), series(sqrt(-1+I*x^9), x, 2)", "-I+O(x^2), I+O(x^2)"),
        ("series(abs(x-1), x, 3), series(floor(-x), x), series(Zeta(x), x, 1)", "1-x, -1, -1/2+O(x)"),
        ("series(x^(1/7)+x^(1/11)*exp(x), x, 1)", "x^(1/11)+x^(1/7)+O(x)"),
        ("coeftayl(harmonic(x), x = 0, 2), coeftayl(BesselJ(0,x), x = 1, 1)", "-Zeta(3), -BesselJ(1,1)"),
    ],
)
def test_values(shell, code, printed):
    assert shell(f"{code};") == printed


@pytest.mark.parametrize(
    ("code", "cause"),
    [
        ("series(x^m*exp(x), x, 3)", "no series"),
        ("series(arctan(ln(x)), x, 3)", "no series"),
        ("series(LambertW(1+x), x, 2)", "no series"),
        ("series(1/(x^Pi+x^4), x, 2)", "no series"),
        ("series(Zeta(2+x), x, 2)", "no series"),
        ("series(sqrt(-1-I*exp(-1/x)), x, 2)", "no series"),
        ("limit(sqrt(-1-I*x^10), x = 0)", "no limit"),
        ("coeftayl(arctan(1/x), x = 0, 0)", "no series in whole powers"),
        ("taylor(x^3*ln(x), x, 3)", "no Taylor series"),
        ("series((2+x)^(10^9+x), x)", "no series"),
        ("series(x^(1/10^9), x)", "too large"),
        ("series(exp(x^(1/997)+x^(1/991)), x)", "too large"),
        ("limit(x^(1/10^9), x = 0, right)", "too large"),
    ],
)
def test_what_has_no_series_is_an_error(shell, code, cause):
    with pytest.raises(ZudilinError, match=cause):
        shell(f"{code};")


def test_sympys_series_is_only_another_way_to_write_ours(shell, monkeypatch):
    x, b = sp.symbols("x b")
    monkeypatch.setattr(sp, "series", lambda *_: 1 / (b + 7) + sp.Order(x**2))
    slope = shell.value("coeff(series(exp(x)/(7+b+x), x, 2), x, 1)")
    assert sp.cancel(slope - (b + 6) / (b + 7) ** 2) == 0
