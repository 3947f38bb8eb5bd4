"""Sum, Int, Product, CT and coeftayl in the language: what waits, what is worked out, and what is never captured."""

import json
import pickle
from fractions import Fraction
from math import comb, factorial

import pytest
import sympy as sp
from hypothesis import given, settings
from hypothesis import strategies as st

from zudilin_shell.errors import ZudilinError
from zudilin_shell.language.runtime.unevaluated import Unevaluated
from zudilin_shell.language.syntax.parser import parse
from zudilin_shell.language.syntax.scanner import statements
from zudilin_shell.library import inputs
from zudilin_shell.library.callers import for_python
from zudilin_shell.library.values import value
from zudilin_shell.notation.reader import read_formula
from zudilin_shell.symbolic.expressions.inert import InertIntegral, InertProduct, InertSum
from zudilin_shell.symbolic.expressions.printing import quantity_text
from zudilin_shell.symbolic.values import periods

from .helpers import Shell

WAITING = [
    "Sum((k+1)^2, k = 0 .. n)",
    "Sum(k, k = 1 .. 3)",
    "Sum(Sum(j*k, j = 0 .. k), k = 0 .. n)",
    "Sum(sum(1/j, j = 1 .. k), k = 1 .. infinity)",
    "Product(2*i-1, i = 1 .. n)",
    "product(i, i = 1 .. n)",
    "Int(x^n/(x+1), x = -2*I-1 .. 2*I-1)",
    "Int(Int(x*y, x = 0 .. y), y = 0 .. 1)",
    "Int(x, x)",
    "int(x^n*exp(-x), x = 0 .. infinity)",
    "CT((x+1/(x*y)+y)^n, x, y)",
    "coeftayl(1/sqrt(1-4*x), x = 0, n)",
]


@pytest.mark.parametrize("text", WAITING)
def test_a_form_stays_as_it_is_written(text):
    shell = Shell()
    form = shell.value(f"e := {text}")
    assert shell("e; expand(e); normal(e); factor(e); simplify(e); subs(z = 1, e); eval(e);").split("\n") == [text] * 7
    assert f"{text.partition('(')[0]}({shell('op(e);')})" == text
    assert read_formula(text) == form == pickle.loads(pickle.dumps(form))
    assert text in json.dumps(json.loads(Shell("json")(f"{text};")))
    assert text in Shell("rich")(f"{text};")


def test_saved_forms_come_back_whatever_is_assigned(tmp_path):
    shell, other, path = Shell(), Shell(), tmp_path / "forms.txt"
    texts = [*WAITING, "Int(0.12345678901234567890123456789012345*x, x = 0 .. 1.5)", "sum(1/k^2, k = 1 .. infinity)"]
    saved = shell.value("L := ['" + "', '".join(texts) + "']")
    assert list(map(quantity_text, saved.items)) == texts
    shell(f'save L, "{path}";')
    other(f'x := 2: k := 3: n := 4: Sum := 5: int := 6: CT := 7: read "{path}";')
    assert other.session.variables["L"] == saved


@pytest.mark.parametrize(
    ("code", "latex"),
    [
        ("Sum(k+1, k = 0..n)", r"\sum_{k=0}^{n} (k+1)"),
        ("Product(k, k = 1..n)^2", r"\left(\prod_{k=1}^{n} k\right)^{2}"),
        ("Int(x*y, [x = 0..y, y = 0..infinity])", r"\int_{0}^{\infty} \int_{0}^{y} x\,y\,dx\,dy"),
        ("Int(x, x)*Sum(k, k = 1..n)", r"\left(\int x\,dx\right)\,\sum_{k=1}^{n} k"),
        ("CT((1+x)^n, x)", r"\mathrm{CT}_{x}((x+1)^{n})"),
        ("coeftayl(exp(x), x = 0, n+1)", r"[x^{n+1}](\exp(x))"),
    ],
)
def test_latex(code, latex):
    assert Shell()(f"latex({code});") == latex


@pytest.mark.parametrize(
    ("code", "expected"),
    [
        ("value(Sum(product((4-i+1)/i, i = 1..j)^3, j = 0..4))", "346"),
        ("value([Sum(k, k = 1..n), Product(k, k = 1..5)])", "[n^2/2+n/2, 120]"),
        ("value(Int(x*y, x = 0..y, y = 0..1)), int(x*y, [x = 0..y, y = 0..1])", "1/8, 1/8"),
        ("int(a*x^2, x = 0..b), int(x^2, x = -1-2*I..-1+2*I), int(0.5*x, x = 0..1)", "a*b^3/3, -4*I/3, 0.25"),
        ("subs(n = 2, int(x^n*(1-x)^n, x = 0..1))", "1/30"),
        ("int(1/(1+x^2), x), int(series(1/(x-x^2), x, 2), x)", "arctan(x), ln(x)+x+x^2/2+O(x^3)"),
        ("product(k, k = 5..2), product(k, k = 1..0), subs(n = 0, sum(2^k/n, k = 1..n))", "1/12, 1, 0"),
        ("CT((a*x + 1/x)^4, x), CT((x + I/x)^2, x), subs(n = 6, CT((x+y+1/(x*y))^n, [x, y]))", "6*a^2, 2*I, 90"),
        ("coeftayl(ln(x), x = 2, 3), coeftayl((1+x)^n, x = 0, 1), coeftayl(1/sin(x), x = 0, -1)", "1/24, n, 1"),
        ("subs(n = 3, coeftayl(coeftayl(1/(1-x-y), x = 0, n), y = 0, n))", "20"),
        ("value(coeftayl(Sum(k*x^k, k = 0..5), x = 0, 2)), coeftayl(cos(sqrt(x)), x = 0, 1)", "2, -1/2"),
        ("Sum(op(Sum(k, k = 0..n))), op(coeftayl(exp(x), x = 0, n))", "Sum(k, k = 0 .. n), exp(x), x = 0, n"),
        ("map(int, [x, x^2], x = 0..1)", "[1/2, 1/3]"),
        ("P := (x+y+1/(x*y))^3: for v in [x, y] do P := CT(P, v) od: P", "6"),
        ("f := x*y: for v in [x, y] do f := int(f, v = 0..1) od: f", "1/4"),
        # Bound variables.
        ("x := 3: y := 4: int(x*y, x = 0..y, y = 0..x), CT((x+1/x)^2, x), coeftayl(exp(x), x = 0, 2)", "81/8, 2, 1/2"),
        ("k := n: Sum(binomial(n,k), k = 0..n)", "Sum(binomial(n,k), k = 0 .. n)"),
        ("e := x*Int(x, x = 0..x): x := 2: e", "2*Int(x, x = 0 .. 2)"),
        ("value(subs(a = x, Int(a*x, x = 0..1)))", "x/2"),
        ("subs(a = x, n = 2, [CT((a*x + 1/x)^n, x), coeftayl(exp(a*x), x = 0, n)])", "[2*x, x^2/2]"),
        ("h := proc(F) local x; Int(F*x, x = 0..1) end: value(h(x))", "x/2"),
        ("h := proc(e) local x; subs(a = x, e) end: value(h(Int(a*x, x = 0..1)))", "x/2"),
        ("h := (F, t) -> [int(F, t = 0..1), CT(F, t), coeftayl(F, t = 0, 2)]: h(1 + 3*y^2, y)", "[2, 1, 3]"),
        ("e := x*Int(x, x = 0..1): degree(e), coeff(e, x)", "1, Int(x, x = 0 .. 1)"),
        # The names stay free for scripts that used them.
        ("value := 3: int := 4: Sum := value + int: Record(value = Sum):-value", "7"),
        ("f := (value, product) -> value*product: f(Int, 2), CT(n+1)", "2*Int, CT(n+1)"),
        ("f := proc() local value; value^2 end: f() - value^2", "0"),
    ],
)
def test_values(code, expected):
    assert Shell()(f"{code};") == expected


@pytest.mark.parametrize(
    ("code", "cause"),
    [
        ("CT(1/(1+x), x)", "not a Laurent polynomial in x"),
        ("CT(sqrt(x)*y^n, x, y)", "not a Laurent polynomial"),
        ("subs(n = -1, CT((x+1/x)^n, x))", "not a Laurent polynomial"),
        ("CT(x, x, x)", "different names"),
        ("CT(x, 2)", "must be a name"),
        ("CT((1+x)^(10^9), x)", "too large"),
        ("coeftayl(sqrt(x), x = 0, 1)", "no series in whole powers"),
        ("coeftayl(abs(x), x = 0, 1)", "no series in whole powers"),
        ("coeftayl(sqrt(x^2+x^3), x = 0, 1)", "no series in whole powers"),
        ("coeftayl(series(exp(x), x, 3), x = 0, 5)", "not known"),
        ("coeftayl(x, x = 0, 1/2)", "must be an integer"),
        ("coeftayl(x, x, 1)", "x = a"),
        ("Int(x, 0..1)", r"x = a\.\.b"),
        ("Sum(k)", "do not fit"),
        ("Sum([k], k = 1..n)", "the summand must be"),
        ("subs(x = 2, Int(x, x))", "give the integral its limits"),
        ("subs(a = x, Int(a*x, x))", "give the integral its limits"),
        ("int(series(exp(x), x, 3), x = 0..1)", "cannot take a series"),
    ],
)
def test_errors_name_the_cause(code, cause):
    with pytest.raises(ZudilinError, match=cause):
        Shell()(f"{code};")


@pytest.mark.parametrize(
    ("function", "term"),
    [
        ("1/sqrt(1-6*x+x^2)", lambda m: sum(comb(m, k) * comb(m + k, k) for k in range(m + 1))),
        ("(1-sqrt(1-4*x))/(2*x)", lambda m: comb(2 * m, m) // (m + 1)),
        ("exp(x/(1-x))/(1-x)", lambda m: sum(Fraction(comb(m, k), factorial(k)) for k in range(m + 1))),
        ("-ln(1-x)/(1-x)", lambda m: sum(Fraction(1, k) for k in range(1, m + 1))),
        ("hypergeom([1/2,1/2], [1], 16*x)", lambda m: comb(2 * m, m) ** 2),
        ("polylog(2, x^30) + exp(x^30)", lambda m: int(m == 0)),
        ("polylog(2, x)/x", lambda m: Fraction(1, (m + 1) ** 2)),
        ("(exp(x)-1-x-x^2/2-x^3/6-x^4/24-x^5/120)/x^6", lambda m: Fraction(1, factorial(m + 6))),
        ("(8+8*x)^(1/3)*(1+x)^(2/3)", lambda m: 2 * (m < 2)),
    ],
)
def test_taylor_coefficients_agree_with_their_formulas(function, term):
    assert Shell().fractions(f"[seq(coeftayl({function}, x = 0, m), m = 0..24)]") == [term(m) for m in range(25)]


@settings(max_examples=20)
@given(
    st.dictionaries(st.tuples(*[st.integers(-2, 2)] * 2), st.integers(-3, 3), min_size=1, max_size=5), st.integers(1, 5)
)
def test_constant_terms_agree_with_multiplying_out(terms, power):
    product = {(0, 0): 1}
    for _ in range(power):
        earlier, product = product, {}
        for (i, j), c in earlier.items():
            for (a, b), d in terms.items():
                product[i + a, j + b] = product.get((i + a, j + b), 0) + c * d
    laurent = "+".join(f"({c})*x^({i})*y^({j})" for (i, j), c in terms.items())
    assert Shell()(f"subs(n = {power}, CT(({laurent})^n, x, y));") == str(product.get((0, 0), 0))


def formula(shell, text):
    (statement,) = statements(f"{text};")
    return quantity_text(Unevaluated(shell.interpreter, parse(statement), None).formula())


def test_a_formula_has_inert_forms_for_symbolic_limits():
    shell = Shell()
    shell("a := proc(n::nonnegint) local k; add(binomial(n,k)^3, k = 0..n) end:")
    shell("b := proc(n) option remember; sum(k, k = 0..n) end: closed := b(n):")
    assert formula(shell, "a(n)") == "Sum(binomial(n,k)^3, k = 0 .. n)"
    assert formula(shell, "b(n) + a(2)") == "Sum(k, k = 0 .. n)+10"
    assert formula(shell, "add(mul(i, i = 1..k), k = 0..n)") == "Sum(Product(i, i = 1 .. k), k = 0 .. n)"
    assert formula(shell, "`if`(kind = fast, 1, product(i, i = 1..n))") == "Product(i, i = 1 .. n)"
    assert shell("b(n) - closed;") == "0"
    with pytest.raises(ZudilinError, match="needs numbers"):
        shell("add(k, k = 0..n);")


@pytest.mark.parametrize(
    "definition",
    [
        "a := n -> add(`if`(k = 0, 5, k), k = 0..n)",
        "a := n -> add(`if`(k = n, 5, k), k = 0..n)",
        "a := proc(n) if n = 0 then 5 else 2^n fi end",
        "a := n -> `if`(type(n, even), 1, 0)",
        "a := n -> `if`(n in {1, 2}, 1, 0)",
        "a := n -> 2^n: a(0) := 5",
    ],
)
def test_a_formula_never_drops_a_special_case(definition):
    shell = Shell()
    shell(f"{definition}:")
    with pytest.raises(ZudilinError, match="no formula"):
        formula(shell, "a(n)")


def test_exact_values_are_sought_once_no_name_is_left(monkeypatch):
    k, x = sp.symbols("k x")
    known = {sp.Sum(1 / k**2, (k, 1, sp.oo)): sp.pi**2 / 6, sp.Integral(1 / (1 + x), (x, 0, 1)): sp.log(2)}

    def exact_value(form):
        assert not form.free_symbols and len(form.limits) == 1
        if form.function in (1 / k, 1 / x):
            raise ZudilinError("it diverges")
        return known.get(form)

    monkeypatch.setattr(periods, "exact_value", exact_value)
    shell = Shell()
    shell("s := sum(1/k^m, k = 1..infinity): i := int(1/(a+x), x = 0..1):")
    assert shell("sum(1/k^2, k = 1..infinity), subs(m = 2, s), eval(i, a = 1);") == "Pi^2/6, Pi^2/6, ln(2)"
    assert shell("value(Sum(Int(j/(j+x), x = 0..1), j = 1..1)), eval('int(1/(1+x), x = 0..1)');") == "ln(2), ln(2)"
    assert shell("a := 1: i, Int(1/(a+x), x = 0..1);") == "ln(2), Int(1/(x+1), x = 0 .. 1)"
    assert shell("subs(m = 3, s), subs(m = 1, s);") == "sum(1/k^3, k = 1 .. infinity), sum(1/k, k = 1 .. infinity)"
    assert len(shell.notes) == 1 and "diverges" in shell.notes[0]
    with pytest.raises(ZudilinError, match="diverges"):
        shell("int(1/x, x = 0..1);")
    printed = shell("SeriesLimit(1/k^2, k = 1..infinity);")
    assert "series = Sum(1/k^2, k = 1 .. infinity)" in printed
    assert shell(f"Verify({printed}), Verify({printed.replace('Sum(', 'sum(')});") == "true, true"


def test_python_passes_and_gets_sympy_classes():
    n, k, x = sp.Symbol("n", integer=True), sp.Symbol("k", positive=True), sp.Dummy("x")
    theirs = sp.Sum(sp.Product(sp.Integral(x**k, (x, 0, 1)), (k, 1, n)), (n, 1, 3))
    ours = inputs.quantity(theirs)
    assert ours == read_formula("Sum(Product(Int(x^k, x = 0..1), k = 1..n), n = 1..3)")
    assert not for_python(ours).has(InertSum, InertProduct, InertIntegral)
    assert for_python(ours).doit() == for_python(value(theirs)) == sp.Rational(17, 24)
    assert quantity_text(value(sp.Sum(k * sp.Symbol("k"), (k, 1, 3)))) == "6*k"
    assert quantity_text(value("Int(x*y, [x = 0..y, y = 0..1]) + add(k, k = 3..1)")) == "1/8"
    assert read_formula("add(mul(i, i = 1..k), k = 0..n)") == read_formula("Sum(Product(i, i = 1..k), k = 0..n)")


@pytest.mark.parametrize("given", ["Sum(k, k)", "Int(x, 1 = 0..1)", "coeftayl(x, x, 1)", sp.Integral(1, ("x", 1))])
def test_python_refuses_a_form_without_its_range(given):
    with pytest.raises(ZudilinError, match=r"not a formula|must be a name|both of its limits"):
        inputs.quantity(given)
