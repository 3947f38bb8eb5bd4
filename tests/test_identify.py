import itertools
import math

import mpmath as mp
import pytest
import sympy as sp
from flint import fmpq

import zudilin_shell as zs
from zudilin_shell.engine.constants.quadratic_fields import fundamental_unit

from .helpers import APERY


@pytest.mark.parametrize(
    "formula",
    [
        "-355/113",
        "sqrt(5)/2+1/2",
        "2^(1/3)+1",
        "RootOf(_Z^3-_Z-1, 13/10 .. 7/5)",
        "17*Pi^4/120",
        "4*sqrt(3)*Pi^3/729",
        "3/Pi",
        "7*Zeta(3)/24",
        "Zeta(5)/3-2",
        "ln(11)/2-ln(7)/2",
        "Catalan/2",
        "gamma+ln(2)",
        "(Psi(1,1/3)-Psi(1,2/3))/18",
        "Pi^2*ln(2)/3-Zeta(3)",
        "Pi^2/12-ln(2)^2/2",
        "6/Zeta(3)",
        "(Pi+4)/(3*Pi-8)",
        "2/(2*Zeta(5)+6*Zeta(3)-9)",
        "6/(8*Catalan-Pi*ln(2+sqrt(3)))",
        "Pi+exp(1)",
        "-5*exp(-2/3)/7",
        "1/tan(1)",
        "3*arctan(1/2)-1",
        "arctan(17/23)",
        "17^(1/3)*Pi^2",
        "sqrt(10005)/Pi",
        "GAMMA(1/4)^4/(8*Pi^2)+2",
        "GAMMA(1/3)^5/Pi^(3/2)",
        "7*DirichletL(2,-7)/3",
        "8*polylog(4,1/2)-Pi^4/20",
        "1-exp(1)*Ei(1,1)",
        "Pi/10^40",
    ],
)
def test_from_thirty_digits(shell, formula):
    assert shell(f"expand(identify(evalf({formula})) - ({formula}));") == "0"
    assert shell.notes[0].startswith("conjectured")


def test_more_digits_find_more(shell):
    formula = "Pi^2*Zeta(3)/7 - 31*Zeta(5)/16 + 3*Pi^4*ln(2)/80 - ln(2)^5/15 + 11*Zeta(3)*ln(2)^2/9"
    assert shell(f"identify(evalf({formula})), expand(identify(evalf({formula}, 100)) - ({formula}));") == "FAIL, 0"


def test_constants_can_be_added(shell):
    assert shell("x := evalf(3*GAMMA(1/5)/7 + 1): identify(x), identify(x, [GAMMA(1/5)]);") == "FAIL, 3*GAMMA(1/5)/7+1"
    call = "RecLimit(N^2 - (2*n+3)*N - 1, n, N, [0,1], [1,1]{}):-closed_form"
    assert shell(call.format("") + ", " + call.format(", basis = [tanh(1)]")) == "(exp(2)-1)/(exp(2)+1), tanh(1)"


@pytest.mark.parametrize(
    ("formula", "basis"),
    [
        ("(BesselI(0,2)+2)/(3*BesselI(0,2)-1)", "BesselI(0,2)"),
        ("BesselI(1,2)/BesselI(0,2)", "BesselI(0,2), BesselI(1,2)"),
        ("sqrt(erf(1))*sin(3)^2/3", "sin(3), erf(1)"),
        ("-Pi*BesselY(0,1/2)^5", "BesselY(0,1/2)"),
    ],
)
def test_quotients_and_products_of_given_constants(shell, formula, basis):
    assert shell(f"identify(evalf({formula}), [{basis}]);") == formula


def _fraction(a, b):
    """The limit record of a(0) + b(1)/(a(1) + ...)."""
    return f"RecLimit(N^2 - subs(n = n+1, {a})*N - subs(n = n+1, {b}), n, N, [1, subs(n = 0, {a})], [0, 1])"


def _series(first, above, below):
    """The limit record of a series whose term n + 1 is above/below times term n."""
    return f"RecLimit(({below})*(N^2-N) - ({above})*(N-1), n, N, [0, {first}], [1, 1])"


@pytest.mark.parametrize(
    ("record", "name"),
    [
        (_fraction("34*n^3+51*n^2+27*n+5", "-n^6"), "6/Zeta(3)"),
        (_fraction("2*n+2", "-n^2"), "exp(-1)/Ei(1,1)"),
        # These two need what their characteristic roots suggest.
        (_series(1, "-(2*n+1)", "169*(2*n+3)"), "13*arctan(1/13)"),
        (_series(1, "-(2*n+1)", "11*(2*n+3)"), "sqrt(11)*arctan(sqrt(11)/11)"),
    ],
)
def test_limits_are_named_and_verified(shell, record, name):
    assert shell(f"R := {record}: R:-closed_form, Verify(R);") == f"{name}, true"


def test_long_coefficients_get_more_digits(shell):
    a, b, d, e = 3**83, 2**131, 7**47, -(5**56)
    # Apery's two solutions are [0, 6], whose limit over the other is Zeta(3), and [1, 5].
    record = f"RecLimit({APERY}, n, N, [{a}, {5 * a + 6 * b}], [{d}, {5 * d + 6 * e}])"
    assert shell(f"normal({record}:-closed_form - ({a} + {b}*Zeta(3))/({d} + ({e})*Zeta(3)));") == "0"


@pytest.mark.parametrize(
    ("record", "constant"),
    [
        ("SumRec(binomial(n,k)^3, n, k, N)", "2/(Pi*sqrt(3))"),
        (f"Recurrence({APERY}, n, N, [1,5])", "(1+sqrt(2))^2/(2^(9/4)*Pi^(3/2))"),
        ("SumRec(binomial(n,k)^2*k!, n, k, N)", "1/(2*sqrt(Pi*exp(1)))"),
        ("Recurrence((n+1)^2*N - (n+1/5)*(n+3/7), n, N, [1])", "1/(GAMMA(1/5)*GAMMA(3/7))"),
    ],
)
def test_the_constant_of_a_growth(shell, record, constant):
    assert shell(f"Asy({record}):-closed_form;") == shell(f"{constant};")


def test_a_growth_in_python():
    growth = zs.asymptotics(zs.recurrence("(n+1)*N - (4*n+2)", [1]))
    assert growth.closed_form == 1 / sp.sqrt(sp.pi) and growth.fields[-1] == "closed_form"
    assert growth.evidence("closed_form") == "conjectured"


def test_fundamental_units():
    for d in (d for d in range(2, 60) if all(e == 1 for e in sp.factorint(d).values())):
        # The least solution of x^2 - d y^2 = -4 or 4, by trial.
        x, y = next(
            (math.isqrt(square), y)
            for y in itertools.count(1)
            for square in (d * y * y - 4, d * y * y + 4)
            if square > 0 and math.isqrt(square) ** 2 == square
        )
        assert fundamental_unit(d) == (fmpq(x, 2), fmpq(y, 2))


def test_a_near_miss_is_refused(shell):
    with mp.workdps(40):
        for value in (mp.pi, 6 / mp.zeta(3), mp.gamma(0.25) ** 2 / mp.sqrt(mp.pi), mp.mpf(22) / 7):
            assert shell(f"identify({mp.nstr(value + mp.e * mp.mpf(10) ** -27, 30, strip_zeros=False)});") == "FAIL"
            assert "more digits could help" in shell.notes[-1]


def test_an_integer_from_evalf(shell):
    assert shell("identify(evalf(4399, 30)), identify(evalf(-7));") == "4399, -7"


def test_too_few_digits(shell):
    assert shell("identify(3.1416);") == "FAIL"
    assert "at least 10 digits" in shell.notes[0]
