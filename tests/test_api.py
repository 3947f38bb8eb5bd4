"""The Python interface, and the shape of the source."""

import ast
import doctest
from decimal import Decimal
from fractions import Fraction

import pytest
import sympy as sp
from flint import ctx

import zudilin_shell as zs

from .helpers import APERY, ROOT

n, k, N = sp.symbols("n k N")


def test_apery_limit():
    precision = ctx.prec
    limit = zs.apery_limit("binomial(n,k)^2*binomial(n+k,k)", 2)
    assert limit.value() == Decimal("3.28986813369645287294483033329")
    assert (limit.closed_form, limit.alpha, limit.convergence, limit.miracle) == (
        sp.pi**2 / 3,
        sp.sqrt(5) / 2 - sp.S.Half,
        "exponential",
        False,
    )
    assert limit.B.terms(0, 3) == [1, 3, 19, 147] and limit.C.initial == [20]
    assert limit.evidence("value") == "proved"
    assert ctx.prec == precision


def test_sympy_expressions_are_taken():
    m = sp.Symbol("n", integer=True)
    recurrence = zs.sum_recurrence(sp.binomial(m, k) * sp.rf(1, k) / sp.factorial(k), high=m)
    assert (recurrence.operator, recurrence.start, recurrence.valid_from) == (N - 2, 0, 0)
    assert float(zs.apery_limit("binomial(n,k)^3*binomial(n+k,k)", 1).alpha) == pytest.approx(0.5825222078)


def test_recurrence_limit():
    assert zs.recurrence_limit(APERY, [0, Fraction(6)], ["1", 5]).closed_form == sp.zeta(3)
    assert zs.recurrence_limit("N^2+1", [0, 1], [1, 1]).value() is None


@pytest.mark.parametrize("text", ["2k", "n^k", "1/0", 'save "x"', "ezra()", "1; 2", ""])
def test_bad_text_raises_our_error(text):
    with pytest.raises(zs.ZudilinError):
        zs.apery_limit(text, 1)


def test_the_exported_names():
    assert zs.__all__ == [
        "Limit",
        "Recurrence",
        "ZudilinError",
        "apery_limit",
        "recurrence_limit",
        "sum_recurrence",
        "zeilberger",
    ]


_LAYERS = ["shell", "render", "procedures", "language", "engine"]


@pytest.mark.parametrize("layer", _LAYERS)
def test_imports_run_one_way_and_no_text_is_evaluated(layer):
    forbidden = {*_LAYERS[: _LAYERS.index(layer)], *(["sympy", "rich"] if layer == "engine" else [])}
    paths = list((ROOT / "zudilin_shell" / layer).rglob("*.py"))
    assert paths
    for path in paths:
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, (ast.Import, ast.ImportFrom)):
                modules = [node.module] if getattr(node, "module", None) else [alias.name for alias in node.names]
                assert not forbidden & {module.split(".")[0] for module in modules}, path
            if isinstance(node, ast.Call):
                assert getattr(node.func, "attr", getattr(node.func, "id", "")) not in (
                    "eval",
                    "exec",
                    "sympify",
                    "parse_expr",
                ), path


def test_the_manuals_example():
    outcome = doctest.testfile(str(ROOT / "docs" / "python.md"), module_relative=False, encoding="utf-8")
    assert outcome.attempted and not outcome.failed
