"""Formula: what each notation means, what is ambiguous, and that no text does harm."""

import json
from contextlib import suppress
from fractions import Fraction
from itertools import product
from math import comb, factorial, prod

import pytest
import sympy as sp
from hypothesis import given
from hypothesis import strategies as st

from zudilin_shell.errors import ZudilinError
from zudilin_shell.library.callers import public
from zudilin_shell.library.recurrences.given import recurrence
from zudilin_shell.notation.pasted import formula, read
from zudilin_shell.notes import notes_to

from .helpers import Shell


def pasted(text):
    shell = Shell()
    shell.session.store("text", text)
    shell("F := Formula(text):")
    return shell


SUM = "Sum(binomial(n,k)^2*2^k, k = 0..n)"
MEANINGS = {
    SUM: [
        "a(n) = Sum_{k=0..n} C(n,k)^2*2^k.",
        "a(n) = Sum_{0 <= k <= n} 2^k C(n, k)^2 for n >= 0. - _A. Writer_, Jan 02 2003",
        "a(n) = sum(k=0,n, binomial(n,k)^2*2^k)",
        "Conjecture: a(n) = sum{k=0..n, C(n,k)^2*2^k} (End)",
        "sum(binomial(n,k)**2*2^k, k=0..n);",
        "sum(binomial(n,k)^2*2^k, k, 0, n)",
        "a(0) = 1, a(n) = A000001(n) = Sum_{k=0}^n 2^{k}C(n,k)^2 (n > 0).",
        "Sum_k 2^k C(n,k)^2",
        "Table[Sum[Binomial[n, k]^2 2^k, {k, 0, n}], {n, 0, 9}] (* a comment *)",
        "a[n_] := a[n] = Sum[2^k Binomial[n, k]^2, {k, 0, n}]; Array[a, 9, 0]",
        "Array[Sum[2^k Binomial[#, k]^2, {k, 0, #}] &, 9, 0]",
        r"$a_n = \sum_{k=0}^n \binom{n}{k}^2 2^k$.",
        r"\[ \displaystyle\sum\limits^{n}_{k=0} {n \choose k}^{2} \cdot 2^k, \quad n \ge 0 \]",
        r"\\sum_{0\\le k\\le n} 2^k\\,\\dbinom nk^2",
    ],
    "n!/(k!^2*(n-2*k)!)": ["n!/(k!^2 (n-2k)!)", "n!/(k!^2(n - 2 k)!)", r"\frac{n!}{k!^2(n-2k)!}"],
    "n*(n+1)*k/2": ["n(n+1)k/2", "n^1(n+1)k/2", "nk(n+1)/2", "n (n+1)/2 k Exp[0]", r"\tfrac12 kn(n+1)"],
    "-2^(3^n)/n*k": ["-2^3^n/n*k", r"-2^{3^n}/n \cdot k"],
    "x^2*n": [r"$x^2n$", "x^2 n"],
    "Sum(k^2+n+k, k = 1..n)": ["Sum_{k=1..n} k^2 + n + k", r"\sum_{k=1}^n k^2+n+k", "Sum[k^2 + n + k, {k, n}]"],
    "Sum(1/k, k = 1..n) - 1": ["Sum_{k=1..n} (1/k) - 1", r"\sum_{k=1}^n \frac1k - 1"],
    "Sum(k, k = 0..n) + Sum(k^2, k = 0..n)": ["Sum_{k=0..n} k + Sum_{k=0..n} k^2"],
    "Product(k+1, k = 1..n)/Product(2*k, k = 1..n)": ["Product_{k=1..n} (k+1) / Product_{k=1..n} 2k"],
    "Sum(1/k^3, k = 1..infinity)/2": ["1/2 Sum_{k>0} 1/k^3", r"\frac12\sum_{k=1}^\infty k^{-3}"],
    "Sum(k, k = ceil(n/3)..floor(n/2))": [
        "Sum_{k=n/3..n/2} k",
        "Sum_{k=ceiling(n/3)..[n/2]} k",
        r"\sum_{k=\lceil n/3\rceil}^{\left\lfloor \frac n2\right\rfloor} k",
    ],
    "Int(x^n/(1+x), x = 0..1)": [
        "Integral_{x=0..1} x^n/(1+x) dx",
        "int(x^n/(1+x), x=0..1)",
        "Integrate[x^n/(1+x), {x, 0, 1}]",
        r"\int_0^1 \frac{x^n}{1+x}\,\mathrm{d}x",
        r"\int_{0}^{1} \frac{x^n\,dx}{1+x}",
        r"\int_0^1 dx\, \frac{x^n}{1+x}",
    ],
    "Int(x+1, x = 0..1) + 2": ["Integral_{x=0..1} x + 1 dx + 2"],
    "Int(Int(x*y^2, y = 0..x), x = 0..1)": [
        r"\int_0^1\int_0^x xy^2\,dy\,dx",
        "Integrate[x y^2, {x, 0, 1}, {y, 0, x}]",
        "Integral_{x=0..1} Integral_{y=0..x} x*y^2 dy dx",
    ],
    "Int(Int(1/(1-x*y), x = 0..1), y = 0..1)": [r"\iint_{[0,1]^2} \frac{dx\,dy}{1-xy}"],
    "coeftayl((1+x)^n/(1-x), x = 0, n)": [
        "[x^n] (1+x)^n/(1-x)",
        "a(n) is the coefficient of x^n in (1+x)^n/(1-x).",
        "SeriesCoefficient[(1+x)^n/(1-x), {x, 0, n}]",
        r"[x^n]\frac{(1+x)^n}{1-x}",
    ],
    "hypergeom([-n, 1/2], [1], 4)": [
        "2F1(-n,1/2;1;4)",
        "hypergeometric([-n,1/2],[1],4)",
        "Hypergeometric2F1[-n, 1/2, 1, 4]",
        "HypergeometricPFQ[{-n, 1/2}, {1}, 4]",
        r"{}_2F_1\left(-n,\tfrac12;1;4\right)",
        r"{}_2F_1\left({-n,\frac12 \atop 1};4\right)",
    ],
    "RF(1/2,k)*harmonic(k)*harmonic(k,2)": [
        r"\left(\frac12\right)_k H_k H_k^{(2)}",
        "Pochhammer[1/2, k] HarmonicNumber[k] HarmonicNumber[k, 2]",
        "Pochhammer(1/2,k)*H(k)*harmonic(k,2)",
    ],
    "abs(x-1)*abs(y)": ["|x-1||y|", r"\left|x-1\right|\lvert y\rvert", "Abs[x-1] Abs[y]"],
    "sin(2*x)*ln(x)^2": ["sin 2x log(x)^2", r"\sin 2x \ln^2 x"],
    "exp(x)*Pi/sqrt(1-4*x)": ["E.g.f.: Pi*e^x/sqrt(1-4x).", "G.f.: A(x) = π exp(x)/sqrt(1\N{MINUS SIGN}4x)"],
    "n*a(n) = (4*n-2)*a(n-1)": [
        "D-finite with recurrence: n*a(n) = (4n-2)a(n-1), with a(0) = 1.",
        r"n a_n = (4n-2)a_{n-1}",
        "n a[n] == (4n-2) a[n-1]",
    ],
}


@pytest.mark.parametrize(("meaning", "text"), [(m, text) for m, texts in MEANINGS.items() for text in texts])
def test_a_text_means_what_the_language_would_write(meaning, text):
    shell = pasted(text)
    assert shell("F;") == shell(f"{meaning};")


def triples(n, least=0):
    return [t for t in product(range(least, n + 1), repeat=3) if sum(t) == n]


def pairs(n):
    return product(range(n + 1), repeat=2)


@pytest.mark.parametrize(
    ("text", "term"),
    [
        ("Sum_{i,j=0..n} C(i+j,i)", lambda n: sum(comb(i + j, i) for i, j in pairs(n))),
        ("Sum_{0 <= i, j <= n} i*2^j", lambda n: sum(i * 2**j for i, j in pairs(n))),
        ("Sum_{j=0..k, k=0..n} j*2^k", lambda n: sum(j * 2**k for j, k in pairs(n) if j <= k)),
        ("Sum_{0<i<j<=n} i*2^j", lambda n: sum(i * 2**j for i, j in pairs(n) if 0 < i < j)),
        ("Sum_{n/2 < k <= n} 2^k", lambda n: sum(2**k for k in range(n + 1) if 2 * k > n)),
        ("Sum_{k=0..n} Sum_{j=k..n-k} 2^j", lambda n: sum(2**j for j, k in pairs(n) if k <= j <= n - k)),
        ("Sum_{i+j+k=n} 2^i*3^j*k", lambda n: sum(2**i * 3**j * k for i, j, k in triples(n))),
        ("Sum_{i+j+k=n, i,j,k>=1} i*2^j", lambda n: sum(i * 2**j for i, j, _ in triples(n, 1))),
        ("Sum_{i+j<=n} i*2^j", lambda n: sum(i * 2**j for i, j in pairs(n) if i + j <= n)),
        ("Sum[j 2^k, {k, 0, n}, {j, 0, k}]", lambda n: sum(j * 2**k for j, k in pairs(n) if j <= k)),
        ("Sum[2^k, {k, 1, n, 2}]", lambda n: sum(2**k for k in range(1, n + 1, 2))),
        ("Sum[Binomial[k - 1, k - 1], {k, 0, n}]", lambda n: n + 1),  # Binomial[-1, -1] is 1.
        ("Rest[CoefficientList[Series[x/(1 - 2x), {x, 0, 9}], x]]", lambda n: 2 ** (n - 1)),
        ("C(n), where C(n) is a Catalan number", lambda n: comb(2 * n, n) // (n + 1)),
        ("Sum_{k=0..n} Fibonacci(k)", lambda n: sp.fibonacci(n + 2) - 1),
        ("Sum_{k=0..n} [k<3]*2^k", lambda n: 7),
        ("Sum_{k=0..min(n,3)} 2^k + Sum_{k=5..2} k", lambda n: 15),
        ("n!! + (2n-1)!!", lambda n: prod(range(n, 0, -2)) + prod(range(1, 2 * n, 2))),
        ("Catalan(n)", lambda n: factorial(2 * n) // factorial(n) // factorial(n + 1)),
        ("Multinomial[n, n, 2]", lambda n: comb(2 * n + 2, 2) * comb(2 * n, n)),
        ("[x^n*y^2] (1+x+y)^(2n)", lambda n: comb(2 * n, n) * comb(n, 2)),
        ("LegendreP(n,3) + JacobiP(n,1,2,5)", lambda n: sp.legendre(n, 3) + sp.jacobi(n, 1, 2, 5)),
        ("GegenbauerC[n, 2, 3] + LaguerreL[n, 2]", lambda n: sp.gegenbauer(n, 2, 3) + sp.laguerre(n, 2)),
        ("Sum_{j=0..n} Stirling2(n,j)", sp.bell),
    ],
)
def test_values_agree_with_direct_sums(text, term):
    found = pasted(text).fractions("[seq(value(eval(F, n = m)), m = 3..5)]")
    assert found == [Fraction(str(term(n))) for n in range(3, 6)]


@pytest.mark.parametrize(
    ("text", "first", "second"),
    [
        ("1/2k", "1/(2k)", "(1/2)*k"),
        (r"\sum_{k=1}^n 1/2k", "1/(2k)", "(1/2)*k"),
        ("n/k(k+1)", "n/(k(k+1))", "(n/k)*(k+1)"),
        ("a/b(c)", "a function b", "b*(c)"),
        ("2^2k", "2^(2k)", "(2^2)*k"),
        ("2^k(n-k)", "2^(k(n-k))", "(2^k)*(n-k)"),
        ("2^n!", "2^(n!)", "(2^n)!"),
        ("Sum_{k=0..n} C(n,k) + 1", "(Sum_{k=0..n} C(n,k)) + 1", "Sum_{k=0..n} (C(n,k) + 1)"),
        ("Product_{k=1..n} (n+k)/2", "Product_{k=1..n} ((n+k)/2)", "(Product_{k=1..n} (n+k))/2"),
        ("1/Sum_{k=1..n} k*n", "Sum_{k=1..n} (k*n)", "(Sum_{k=1..n} k)*n"),
        ("xy + 1", "one name xy", "x*y"),
        ("sin x y", "sin(x y)", "sin(x)*y"),
        (r"\ln x/2", r"\ln(x /2)", r"\ln(x)/2"),
        ("[n/2] + 1", "floor(n/2)", "(n/2)"),
        ("(1/2)_2k", "_(2k)", "_2*k"),
        (r"$x^10$", "{10}", "{1} 0"),
        (r"2\frac{1}{2}", "2 + ", "2*"),
        (r"\sin^{-1} x", "inverse", "power"),
        (r"\left\{\frac1x\right\}", "fractional part", r"(\frac1x)"),
    ],
)
def test_an_ambiguous_text_gives_both_readings(text, first, second):
    with pytest.raises(ZudilinError, match="ambiguous") as caught:
        pasted(text)
    one, other = str(caught.value).split("it may mean ")[1].split(" or ", 1)
    assert first in one and second in other


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("a(n) = Sum_{k=0..n} A000002(k)*A000001(k)", "A000001, A000002"),
        ("a(n) = Sum_{k=0..n} C(n,k), k odd", "change it"),
        ("a(n) = Sum_{k=0..n} C(n,k) for k > 2", "speak of k"),
        ("a(n) = n/2 if n is even, otherwise 0", "change it"),
        ("a(n) = H(n), where H(n) is the n-th hexagonal number", "meaning of its own"),
        ("a(n) == 4^n (mod 3)", "congruence"),
        ("Sum_{d|n} d", "divisors"),
        ("Sum_{k} 2^k", "no range"),
        ("1 + x + x^2 + ...", "guessed"),
        (r"\frac{d}{dx} x^2", "derivatives"),
        (r"\int_0^1 x", "no dx"),
        ("a[n_] := n; Table[2 a[n], {n, 5}]", "not a program"),
        ("__import__('os').getcwd()", "cannot read|no function"),
        ("9^9^9^9", "too large"),
        ("(10^9)!", "too large"),
        ("(" * 2000 + "1" + ")" * 2000, "nested"),
        ("Catalan(" * 12 + "n" + ")" * 12, "nested"),
        ("Fibonacci(" * 14 + "n" + ")" * 14, "limit of 1,000 "),
        ("(" * 20 + "n" + ")!!" * 20, "limit of 1,000 "),
        ("Mod[" * 25 + "n" + ", k]" * 25, "limit of 20,000 "),
        ("Sum_{i,j=0.." * 14 + "n" + "} i*j" * 14, "limit of 20,000 "),
        ("G.f.: G^(-1)(x), where G(t) = t - t^2.", r"a function G\^\(-1\) or"),
        ("h^(-1)(1-x)", "a function h"),
        ("y^(2)(x)", "a function y"),
        ("A(x) = x + A^(2)(x^2)", "a function A"),
        ("a(n) = 1 + a^2(n-1)", "a function a"),
        (r"\frac12 f^{-1}(2x)", "a function f"),
        (r"\phi^{-1}\left(x\right)", "a function .phi"),
        (r"\sum_{k=0}^n p_k(x)", "a function p_k"),
        (r"\sum_{k=0}^n H_k(x)", "a function H_k"),
        ("1+" * 9000, "too long"),
        ("Gamma(oo)", "only be a limit"),
        ("BesselI(2*[0.5 < i], 99)", "no value"),
        ("1/0", "division by zero"),
        ("", "no formula"),
    ],
    ids=lambda text: text[:30],
)
def test_a_refusal_names_its_cause(text, cause):
    with pytest.raises(ZudilinError, match=cause):
        pasted(text)


@pytest.mark.parametrize("backslash", ["\\", "\\\\"])
def test_latex_survives_the_escapes_of_a_string(backslash):
    text = r"\left(\tfrac12\right)^k \times \nu \binom nk \lfloor\theta\rfloor".replace("\\", backslash)
    assert Shell()(f'Formula("{text}");') == Shell()("(1/2)^k*nu*binomial(n,k)*floor(theta);")


def test_notes_say_what_was_read_and_what_was_not():
    shell = Shell()
    shell('Formula("2k");')
    assert shell.notes == []
    shell('F := Formula("a(n) = Sum_{k=3..n} e^k for n > 2."):')
    for part in (
        "runs backwards",
        "e was taken to be exp(1)",
        "left out: for n > 2",
        "read as Sum(exp(k), k = 3 .. n)",
    ):
        assert sum(part in note for note in shell.notes) == 1


def test_the_result_serves_the_other_procedures():
    shell = Shell()
    terms = shell.fractions('Terms(Rec(Formula("a(n) = Sum_{k=2..n} k*C(n,k)^2."), n), 0..6)')
    assert terms == [sum(k * comb(n, k) ** 2 for k in range(2, n + 1)) for n in range(7)]
    terms = shell.fractions('Terms(Recurrence(Formula("a(n) = (4 - 2/n)a(n-1)"), n, N, [1]), 0..6)')
    assert terms == [comb(2 * n, n) for n in range(7)]
    assert shell('evalf(Formula("Sum_{k>=1} 1/k^2"), 8);') == "1.6449341"
    assert shell('evalf(eval(Formula("Fibonacci(n-3)"), n = 1), 3);') == "-1.00"
    assert json.loads(Shell("json")('Formula("2k");')) == json.loads(Shell("json")("2*k;"))
    assert shell("Formula := 3: Formula + 1;") == "4"


def test_python_gets_sympy_objects():
    n, k = sp.symbols("n k")
    assert public(formula)("Sum_{k=0..n} C(n,k)") == sp.Sum(sp.binomial(n, k), (k, 0, n))
    assert public(formula)("\frac{n}{2}\binom{n}{k}") == n * sp.binomial(n, k) / 2  # Not a raw string.
    equation = public(formula)("a(n) = n*a(n-1)")
    assert equation == sp.Eq(sp.Function("a")(n), n * sp.Function("a")(n - 1))
    assert recurrence(equation, [1]).terms(0, 4) == [1, 1, 2, 6, 24]
    with pytest.raises(ZudilinError, match="must be a string"):
        public(formula)(3)


TEXTS = [text for texts in MEANINGS.values() for text in texts]
PIECES = [
    *"()[]{}|^_!/*+-=<,;. 0129nkxeiaCHd$\\",
    *["..", "0.5", "999", "oo", "Sum_{k=0..n}", "Sum[", "Product_", "[x^n]", " dx", "2F1(", "sqrt", "log", "If["],
    *[r"\sum", r"\int_0^1", r"\frac", r"\choose", r"\lfloor", r"\infty", "floor(", "Gamma(", "zeta(", "{k,0,n}"],
]


@st.composite
def damaged(draw):
    text = draw(st.sampled_from(TEXTS))
    for _ in range(draw(st.integers(1, 3))):
        place = draw(st.integers(0, len(text)))
        text = text[:place] + draw(st.sampled_from(["", *PIECES])) + text[place + draw(st.integers(0, 3)) :]
    return text


@given(st.text() | st.lists(st.sampled_from(PIECES), max_size=14).map("".join) | damaged())
def test_any_text_gives_a_result_or_a_clear_error(text):
    with notes_to(lambda _: None), suppress(ZudilinError):
        assert str(read(text))


@pytest.mark.parametrize(
    ("text", "meant"),
    [
        ("x^(n-1)(1-x)", "x^(n-1)*(1-x)"),
        ("A^(n-1)(1+A)", "A^(n-1)*(1+A)"),
        (r"\frac12 x^k(a)_k", "x^k*RF(a,k)/2"),
        (r"\frac12 a^{k}(b+1)", "a^k*(b+1)/2"),
        (r"\frac12 x^k(k)!", "x^k*k!/2"),
    ],
)
def test_a_power_before_a_bracket_can_still_be_a_factor(shell, text, meant):
    assert shell(f'Formula("{text}");') == shell(f"{meant};")


@pytest.mark.parametrize(
    ("text", "ending"),
    [
        ("G.f.: 1/(1-a*z)", "terms are coeftayl(F, z = 0, n)"),
        ("G.f.: 1/(1-r)", "terms are coeftayl(F, r = 0, n)"),
        ("E.g.f.: exp(n*t)", "terms are m!*coeftayl(F, t = 0, m)"),
        ("G.f.: A(z) = 1/(1-x*z)", "terms are coeftayl(F, z = 0, n)"),
        ("G.f.: 1/(1-t*z)", "coefficients in z are coeftayl(F, z = 0, n)"),
    ],
)
def test_the_note_on_a_generating_function_names_its_variable(shell, text, ending):
    shell(f'Formula("{text}");')
    assert shell.notes[-1].endswith(ending)
