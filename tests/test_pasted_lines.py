"""Formula(line, n): the term that a whole line defines, and that no line silently gives another sequence."""

from contextlib import suppress
from fractions import Fraction
from math import comb, factorial, prod

import pytest
import sympy as sp
from hypothesis import given
from hypothesis import strategies as st

import zudilin_shell
from zudilin_shell.errors import ZudilinError
from zudilin_shell.notation.pasted import read, term
from zudilin_shell.notes import notes_to

from .helpers import Shell

pytestmark = pytest.mark.filterwarnings("ignore::zudilin_shell.notes.ZudilinWarning")


def pasted(line, code=""):
    shell = Shell()
    shell.session.store("line", line)
    shell(f"{code} F := Formula(line, n):")
    return shell


def terms(shell, first=0, last=5):
    return shell.fractions(f"[seq(value(eval(F, n = m)), m = {first}..{last})]")


def catalan(n):
    return comb(2 * n, n) // (n + 1)


def central(n):
    return comb(2 * n, n)


def ternary(n):
    return comb(3 * n, n) // (2 * n + 1)


def trinomial(n):
    return sum(comb(n, 2 * k) * central(k) for k in range(n + 1))


def arrangements(n):
    return sum(factorial(n) // factorial(k) for k in range(n + 1))


LINES = {
    catalan: [
        "%F A000001 O.g.f.: A(t) = (1-sqrt(1-4t))/(2t) = 1 + t + 2t^2 + ... . - amended by _A. Writer_, Jan 02 2003",
        "G.f.: [1-sqrt(1-4z)]/(2z).",
        "From _A. Writer_, Jan 02 2003: (Start) (1) G.f. satisfies: A = 1 + xA^2. (End)",
        "Expansion of g.f. A(x) satisfying 0 = f(x, A(x)), where f(u, v) = 1 - v + u*v^2.",
        "G.f. A(x) satisfies A(x - x^2) = 1/(1-x).",
        "G.f.: 1 + series reversion of x/(1+x)^2.",
        "G.f.: 1/(1-g), where x = g*(1-g).",
        "G.f.: 1/(1-xc(x)), c(x) the g.f. of A000108.",
        "Let C(x) be the generating function for the Catalan numbers, then the g.f. is 1 + x*C^2.",
        "G.f.: F(1/2, 1; 2; 4*x).",
        "G.f.: F(x/2), where F(x) = 1 + 2*x*g^2 and g = 1 + 2*x*g^2.",
        "G.f.: (1/x)*Integral 1/sqrt(1-4*x) dx.",
        "a(0) = 1, a(n) = Sum_{k=0..n-1} a(k)*a(n-1-k). G.f.: 2/(1+sqrt(1-4*x)).",
        "(n+1)*a(n) = C(2n,n).",
        "a(n-1) = C(2n-2,n-1)/n.",
        "a(n) = A000002(n) = b(n)/2 = C(2n,n)/(n+1).",
    ],
    central: [
        "E.g.f.: exp(2x)*I_0(2x).",
        "E.g.f.: Sum_{n>=0} a(n)*x^(2n)/(2n)! = BesselI(0,2x).",
        "G.f.: exp(x)^2 = Sum_{n>=0} a(n)*x^n*n!*2^n/(2n)!.",
        "G.f. y=A(x) satisfies: 0 = (1-4*x)*y' - 2*y.",
        "0 = (1-4*x)*y'' - 6*y', where y is the g.f., with y(0) = 1 and y'(0) = 2.",
        "G.f.: d/dx (x*B(x)), where B(x) = 1 + x*B(x)^2.",
        "G.f.: 1 + 2*x*c'(x)/c(x), where c(x) = (1-sqrt(1-4*x))/(2*x).",
        "The diagonal of the rational function 1/(1 - x - y).",
        "a(n) is the constant term of (x + 1/x)^(2n).",
        "2) Sum_{k=0..n} C(n,k)^m = a(n) at m = 2.",
        "a(n) = Product_{k=1..n} (4k-2)/k.",
        "a(n) = 2*C(2n-1,n) - [n=0] (a known identity).- _Émile Writer_, Jan 02 2003",
        "a(n) = (n+1)*Cat(n), where Cat(n) = C(2n,n)/(n+1).",
        "a(n) = Sum_{k, 0<=k<=n} C(n,k)^2. See A000001 for a signed version.",
        "a(n) = 1 if n = 0, otherwise 2*C(2n-1,n).",
    ],
    ternary: [
        "Expansion of (1/x) * Series_Reversion( x/c(x) ), where c(x) = (1-sqrt(1-4*x))/(2*x).",
        "G.f.: 1 + z*g^3, where g=g(z) is given by g=1+z*g^3, g(0)=1.",
        "G.f.: 1/(1 - x*T(x)^2), where T(x) is the g.f. of A001764.",
    ],
    trinomial: [
        "G.f.: 1/(1 - x - 2*x^2*M(x)), where M(x) is the g.f. of the Motzkin numbers.",
        "a(n) = Sum_{k=0..n} C(n,k)*C(k,k/2)*(1+(-1)^k)/2.",
        "a(n) = Sum_{k=0..n} C(n,k)*C(n-k,(n-k)/2)*(1+(-1)^(n-k))/2.",
        "a(n) = Sum_{k=0..n+1} C(n,k-1)*C(k-1,(k-1)/2)*(1-(-1)^k)/2.",
        "a(2n) = Sum_{k=0..n} C(2n,2k)*C(2k,k), a(2n+1) = Sum_{k=0..n} C(2n+1,2k)*C(2k,k).",
    ],
    arrangements: [
        "a(n) = e*Gamma(n+1, 1).",
        "a(n) = KummerU(-n, -n, 1).",
        "E.g.f.: (1-x)*A'(x) = (2-x)*A(x), a(0) = 1.",
    ],
    (lambda n: central(n) ** 2): [
        "G.f.: 1/AGM(1, sqrt(1-16*x)).",
        "G.f.: 2*EllipticK(4*sqrt(x))/Pi.",
        "G.f.: 2*EllipticK(16*x)/Pi, in Mathematica notation.",
    ],
    (lambda n: comb(4 * n + 1, n) // (4 * n + 1)): ["G.f.: g, where g is the g.f. of A002293."],
    (lambda n: comb(5 * n + 1, n) // (5 * n + 1)): ["G.f.: g, where g is the g.f. of A002294."],
    (lambda n: 4**n): ["G.f.: B(x)^2, where B(x) is the g.f. of the central binomial coefficients."],
}


@pytest.mark.parametrize(("line", "sequence"), [(line, f) for f, lines in LINES.items() for line in lines])
def test_a_line_gives_its_terms(line, sequence):
    assert terms(pasted(line)) == [sequence(n) for n in range(6)]


@pytest.mark.parametrize(
    ("line", "start", "sequence"),
    [
        (r"$u_{m+1} = \binom{2m}{m}$", 1, lambda n: central(n - 1)),
        ("a(n+2) = 3^n.", 2, lambda n: 3 ** (n - 2)),
        ("a(n+1) = 3^n for n > 1.", 3, lambda n: 3 ** (n - 1)),
        ("a(n) = 1/n, n = 1, 2, ... .", 1, lambda n: Fraction(1, n)),
        ("a(0) = 1; a(n) = C(2n,n-1)/n.", 1, catalan),
        ("exp( Sum_{n >= 1} a(n)*x^n/n ) = g^2, where g = 1 + x*g^2.", 1, central),
        ("L.g.f.: -log(1-2*x).", 1, lambda n: 2**n),
    ],
)
def test_a_note_says_from_where_the_term_holds(line, start, sequence):
    shell = pasted(line)
    assert any(note.endswith(f"option start = {start}") for note in shell.notes)
    assert terms(shell, start, 5) == [sequence(n) for n in range(start, 6)]


@pytest.mark.parametrize(
    ("line", "sequence"),
    [
        ("a(0) = 5, a(n) = 2^n for n > 0.", lambda n: 2**n if n else 5),
        ("a(n) = Product_{k=1..n} (3k-2).", lambda n: prod(range(1, 3 * n, 3))),
        ("a(n) = Sum_{k=0..n} C(n,k)*C(k,k/2)*(1+(-1)^k)/2.", trinomial),
        ("G.f.: g^2 where g = 1+x*g^2.", lambda n: catalan(n + 1)),
    ],
)
def test_rec_proves_the_term(line, sequence):
    shell = pasted(line)
    assert shell.fractions("R := Rec(F, n, start = 0): Terms(R, 0..8)") == [sequence(n) for n in range(9)]
    assert not any("conjectured" in note or "start =" in note for note in shell.notes)


@pytest.mark.parametrize(
    ("line", "said"),
    [
        ("a(n) ~ 2^n*n!.", "only an estimate"),
        ("Asymptotically, a(n) = 2^n.", "only an estimate"),
        ("a(n) = 2^n as n -> oo.", "only an estimate"),
        ("Conjecture: a(n) = 2^n.", "a conjecture"),
        ("G.f. satisfies A'(x) = A(x).", "up to a factor"),
        ("G.f. satisfies A(x) = x + A(x)^2.", "several series"),
        ("(2) A(x) = 1 + x*A(x)^2.", "taken to be the ordinary"),
    ],
)
def test_what_is_not_certain_is_noted(line, said):
    assert any(said in note for note in pasted(line).notes)


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("G.f.: x*C^2.", "no formula for C"),
        ("G.f.: C^2, where C is the g.f. of the super Catalan numbers.", "definition of C"),
        ("G.f.: 1/(1-g), where g + sin(g)*y = x.", "no formula for g"),
        ("G.f.: g(1+x), where g(x) = 1 + x*g(x)^2.", "cannot be taken at"),
        ("a(n) = c*2^n, where c = 0.123...", "definition of c"),
        ("a(n) = Sum_{k=0..n} b(k), where b(k) = 2*b(k-1), b(0) = 1.", "definition of b"),
        ("a(n) = I*2^n, where I is an integral.", "definition of I"),
        ("a(n) = Catalan(n-1), where Catalan(-1) = 0.", "value of its own"),
        ("a(n) = A000001(n).", "A000001 := n ->"),
        ("a(2*n) = 4^n.", "alone does not define"),
        ("a(n)^2 = 4^n.", "not the term itself"),
        ("n*a(n) = 2*a(n-1).", "is a recurrence"),
        ("a(n) = 2^n for n < 5.", "only some n"),
        ("a(n) = 2^n for n in A000040.", "only some n"),
        ("a(n) = 2^n, where n = 2*m.", "only some n"),
        ("a(n) = number of paths of height h = 3.", "no function"),
        ("Hankel transform: 2^n.", "do not say"),
        ("G.f. (with another offset): 1/(1-x).", "offset"),
        ("E.g.f.: cosh(x). (Even powers only.)", "may change it"),
        ("G.f. for the partial sums: 1/(1-x).", "do not say"),
        ("Its differences are A000012, g.f. 1/(1-x).", "no function|ambiguous"),
        ("Expansion of exp(x)/(1-x).", "may be an e.g.f."),
        ("Expansion of 1/(1-q) in powers of y = q^2.", "in powers of one variable"),
        ("G.f.: 1 = Sum_{n>=0} a(n)*x^n*(1-x)^n.", "not a power series"),
        ("G.f. satisfies A(x) = 1 + x*A(x^2).", "neither algebraic"),
        ("G.f. satisfies A'(x) = A(x)^2.", "not linear"),
        ("G.f. satisfies A(x) = -sqrt(1 + x*A(x)), A(0) = 1.", "no power series"),
        ("G.f.: Series_Reversion(1 + x).", "no reversion"),
        ("G.f.: EllipticK(16*x).", "authors differ"),
    ],
)
def test_a_line_that_does_not_define_the_term_is_refused(line, cause):
    with pytest.raises(ZudilinError, match=cause):
        pasted(line)


@pytest.mark.parametrize(
    "value", ["n -> add(binomial(n,k)^2, k = 0..n)", "binomial(2*m,m)", "Rec(Sum(binomial(n,k)^2, k = 0..n), n)"]
)
def test_an_a_number_with_a_value_is_written_in(value):
    shell = pasted("a(n) = Sum_{k=0..n} A000984(k)*A000984(n-k).", f"A000984 := {value}:")
    assert terms(shell) == [4**n for n in range(6)]


@pytest.mark.parametrize(
    ("line", "code", "cause"),
    [
        ("a(n) = A000001(n).", "A000001 := n -> 2^n: A000001(0) := 7:", "gives no formula"),
        ("a(n) = A000001(n).", "A000001 := proc(n) if n = 50 then 1 else 2^n fi end:", "gives no formula"),
        ("a(n) = A000001(n).", "A000001 := [1, 2]:", "must be a function"),
        ("G.f.: 1/(1-x*A000001(x)).", "A000001 := n -> 2^n:", "stands for a generating function"),
    ],
)
def test_a_value_that_is_no_formula_is_refused(line, code, cause):
    with pytest.raises(ZudilinError, match=cause):
        pasted(line, code)


def test_the_name_of_the_index_captures_nothing(shell):
    code = 'F := Formula("a(n) = Sum_{k=0..n} k*C(n,k).", k): G := Formula("G.f.: 1/(1-3*x).", x):'
    assert shell(code + "value(eval(F, k = 3)), eval(G, x = 2);") == "12, 9"


def test_with_one_argument_an_unused_definition_leaves_no_parameter(shell):
    assert shell('Formula("G.f.: x*C^2, where C is the g.f. of A123456.");') == "x*C(x)^2"
    assert shell('Formula("a(n) = m^2, where m = prime(n).");') == "m(n)^2"
    assert shell('Formula("a(n) = c*n, where c = 0.12...");') == "c*n"
    assert "the definition of c could not be used, so c is unknown here" in shell.notes


def test_with_one_argument_an_estimate_gives_its_right_side(shell):
    assert shell('Formula("a(n) ~ c*n^2, where c = 0.25... is the root of 4*c = 1.");') == "0.25*n^2"
    assert "this is only an estimate of a(n)" in shell.notes


def test_python_gives_the_term():
    n = sp.Symbol("n")
    sequences = {"A000079": lambda m: 2**m, "A000142": sp.factorial(n)}
    assert zudilin_shell.formula("a(n+1) = A000079(n)*A000142(n).", n, sequences=sequences) == 2 ** (
        n - 1
    ) * sp.factorial(n - 1)
    found = zudilin_shell.sequence_recurrence(zudilin_shell.formula("G.f.: A(x) = 1 + x*A(x)^3.", "n"), n=n)
    assert found.terms(0, 5) == [ternary(m) for m in range(6)]
    with pytest.raises(ZudilinError, match=r"A000001\(0\) is not the value"):
        zudilin_shell.formula("a(n) = A000001(n)", n, sequences={"A000001": lambda m: 7 if m == 0 else 2**m})
    with pytest.raises(ZudilinError, match="must be a name"):
        zudilin_shell.formula("a(n) = n", 3)


PIECES = [
    *"()[]^'=~,;. 012xyngA",
    "a(n)",
    "a(2n)",
    "A(x)",
    " where ",
    "G.f.: ",
    " satisfies ",
    "d/dx ",
    "Sum_{n>=0} ",
    "A000001",
]


@st.composite
def damaged(draw):
    line = draw(st.sampled_from([line for lines in LINES.values() for line in lines]))
    for _ in range(draw(st.integers(1, 2))):
        place = draw(st.integers(0, len(line)))
        line = line[:place] + draw(st.sampled_from(["", *PIECES])) + line[place + draw(st.integers(0, 3)) :]
    return line


@given(damaged())
def test_any_line_gives_a_term_in_n_alone_or_a_clear_error(line):
    n = sp.Symbol("n")
    with notes_to(lambda _: None):
        with suppress(ZudilinError):
            assert getattr(term(line, n, {}), "free_symbols", set()) <= {n}
        with suppress(ZudilinError):
            assert str(read(line))
