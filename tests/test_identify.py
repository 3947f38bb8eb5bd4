import random

import mpmath as mp
import pytest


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
    ],
)
def test_from_thirty_digits(shell, formula):
    assert shell(f"expand(identify(evalf({formula})) - ({formula}));") == "0"
    assert shell.notes[0].startswith("conjectured")


def test_more_digits_find_more(shell):
    formula = "Pi^2*Zeta(3)/7 - 31*Zeta(5)/16 + 3*Pi^4*ln(2)/80 - ln(2)^5/15 + 11*Zeta(3)*ln(2)^2/9"
    assert shell(f"identify(evalf({formula})), expand(identify(evalf({formula}, 100)) - ({formula}));") == "FAIL, 0"


def test_constants_can_be_added(shell):
    assert shell("x := evalf(3*GAMMA(1/4)/7 + 1): identify(x), identify(x, [GAMMA(1/4)]);") == "FAIL, 3*GAMMA(1/4)/7+1"
    call = "RecLimit(N^2 - (2*n+3)*N - 1, n, N, [0,1], [1,1]{}):-closed_form"
    assert shell(call.format("") + ", " + call.format(", basis = [tanh(1)]")) == "FAIL, tanh(1)"


def test_random_numbers_are_never_identified(shell):
    chance = random.Random(2205)
    numbers = [f"{chance.randrange(10**29, 10**30)}e{chance.randrange(-32, -27)}" for _ in range(200)]
    assert {shell(f"identify({number});") for number in numbers} == {"FAIL"}


def test_a_near_miss_is_refused(shell):
    with mp.workdps(40):
        assert shell(f"identify({mp.nstr(mp.pi + mp.mpf(10) ** -24, 30)});") == "FAIL"


def test_too_few_digits(shell):
    assert shell("identify(3.1416);") == "FAIL"
    assert "at least 10 digits" in shell.notes[0]
