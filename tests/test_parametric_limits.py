"""AperyLimit of a summand with parameters."""

import json

import mpmath as mp
import pytest
import sympy as sp

import zudilin_shell
from zudilin_shell.errors import ZudilinError

from .helpers import Shell

FAMILY = "AperyLimit(binomial(n,k)^2*a^k, n, k, 1)"


@pytest.mark.parametrize(
    ("summand", "r", "condition", "inside"),
    [
        ("binomial(n,k)^3*a^k", 2, "[a > 0]", "1/5"),
        ("binomial(n,k)*binomial(n+k,k)*(-a)^k/(k+1)", 3, "[-a > 0]", "-3"),
        ("binomial(n,2*k)*a^k", 1, "[a > 0, a < 4]", "7/2"),
        ("binomial(2*n,k)*a^k", 1, "[a > 0, a < 1]", "1/2"),
        ("binomial(n,k)^2*a^(n-k)*2^k*(a+1)", 1, "[2/a > 0, a+1 <> 0]", "5"),
        ("binomial(n,k)^2*a^n*2^k", 1, "[a <> 0]", "-3"),
    ],
)
def test_it_agrees_with_the_limit_for_a_number(summand, r, condition, inside):
    shell = Shell()
    shell(f"R := AperyLimit({summand}, n, k, {r}): S := AperyLimit(subs(a={inside}, {summand}), n, k, {r}):")
    assert shell("R:-condition;") == condition
    for name in "AB":
        assert shell(f"subs(a={inside}, Terms(R:-{name}, 0..9));") == shell(f"Terms(S:-{name}, 0..9);")
    assert shell(f"evalf(subs(a={inside}, R:-closed_form));") == shell("S:-value;")


@pytest.mark.parametrize(("summand", "outside"), [("binomial(2*n,k)*a^k", 2), ("binomial(n,2*k)*a^k", 100)])
def test_the_closed_form_fails_past_its_condition(summand, outside):
    shell = Shell()
    shell(f"R := AperyLimit({summand}, n, k, 1): S := AperyLimit(subs(a={outside}, {summand}), n, k, 1):")
    assert "false" in shell(f"map(evalb, subs(a={outside}, R:-condition));")
    value = shell("S:-value;")
    assert value == "FAIL" or abs(mp.mpf(value) + mp.log(outside)) > 0.1


@pytest.mark.parametrize(
    ("summand", "reason"),
    [
        ("binomial(n,k)^2*(n-2*k)*a^k", "leading form"),
        ("binomial(n,k)*(k+a)", "mixes a parameter"),
        ("binomial(n,k)*(1+a^k)", "not one product"),
        ("binomial(n,k)*k!*a^k", "one peak|hypotheses"),
        ("a^k/binomial(n,k)", "one peak"),
    ],
)
def test_no_closed_form_where_the_theorem_is_not_known_to_hold(summand, reason):
    shell = Shell()
    assert shell(f"R := AperyLimit({summand}, n, k, 1): R:-closed_form, R:-condition;") == "FAIL, FAIL"
    assert any(word in shell.notes[-1] for word in reason.split("|"))


def test_a_parameter_under_a_factorial_follows_the_transform():
    shell = Shell()
    shell("F := binomial(n,k)*RF(a,k)/(k+a): R := AperyLimit(F, n, k, 1): T := ZT(F, n, k, t):")
    direct = "subs(t=0, diff(add(subs(n=7, k=j, a=2/3, T), j=0..7), t));"
    assert shell("subs(a=2/3, Terms(R:-A, 7..7)[1]);") == shell(direct)


def test_every_format_has_the_condition():
    assert json.loads(Shell("json")(f"{FAMILY};"))["value"]["condition"] == ["a > 0"]
    assert r"\text{condition} &= [a > 0]" in Shell("latex")(f"{FAMILY};")
    table = Shell("rich")(f"{FAMILY};")
    assert "[a > 0]" in table and "needs a number for a" in table
    assert Shell()(f"R := {FAMILY}: R:-alpha, R:-convergence, R:-rate, R:-value, R:-delta;") == ", ".join(["FAIL"] * 5)


def test_it_reads_back_and_is_verified(tmp_path):
    shell = Shell()
    shell(f'R := AperyLimit(binomial(n,k)*a^k, n, k, 1): save R, "{tmp_path}/R": restart: read "{tmp_path}/R":')
    assert shell("Verify(R);") == "true"
    shell("R:-condition := [a > -1]: R:-closed_form := ln(a): R:-value := 1.5:")
    assert shell("Verify(R);") == "false"
    assert [text.split(" is ")[0] for text in shell.notes[-3:]] == [
        f"Verify fails: {name}" for name in ("value", "the closed form", "the condition")
    ]
    with pytest.raises(ZudilinError, match="needs numbers"):
        shell("Delta(R, 10);")


@pytest.mark.parametrize("call", ["Irrationality(R)", "ContFrac(R)", "Convergence(R)", "PaperG(R:-summand, n, k, 1)"])
def test_what_needs_a_number_says_so(call):
    with pytest.raises(ZudilinError, match="needs numbers, and the limit holds a"):
        Shell()(f"R := {FAMILY}: {call};")


def test_a_local_parameter_outlives_its_call():
    assert Shell()(f"R := proc() local a; {FAMILY} end(): subs(a=2, R:-closed_form);") == "-ln(2)"


def test_python():
    with pytest.warns(UserWarning, match="generic values of a"):
        limit = zudilin_shell.apery_limit("binomial(n,k)^2*a^k", 2)
    a = sp.Symbol("a")
    assert (limit.closed_form, limit.condition) == (sp.pi**2 / 3 + sp.log(a) ** 2 / 2, (a > 0,))
    assert limit.value() is limit.rate() is limit.delta() is limit.convergence is None
    assert limit.evidence("closed_form") == "proved" and "condition" in limit._repr_markdown_()
