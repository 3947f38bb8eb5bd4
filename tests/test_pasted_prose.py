"""Formula(line, n) on lines with words around the formula: those that leave it alone, and those that change it."""

from math import comb, factorial

import pytest

from zudilin_shell.errors import ZudilinError
from zudilin_shell.notation.pasted import read

from .test_pasted_lines import catalan, central, pasted, terms, ternary, trinomial

pytestmark = pytest.mark.filterwarnings("ignore::zudilin_shell.notes.ZudilinWarning")


def derangements(n):
    return n * derangements(n - 1) + (-1) ** n if n else 1


def bessel(n):
    return (2 * n - 1) * bessel(n - 1) + bessel(n - 2) if n > 0 else 1


LINES = {
    catalan: [
        "One can check that a(n) = C(2n,n)/(n+1).",
        "Writer and Reader obtain the g.f.: (1-sqrt(1-4x))/(2x) [Writer-Reader].",
        "Segner numbers: binomial(2n,n)/(n+1).",
        "Given the g.f. A(x), then A(x) = 1 + x*A(x)^2.",
        "Given g.f. A(x), then B(x) = x*A(x^2) satisfies x = B(x)/(1 + B(x)^2).",
        "G.f. H(x) = x*A(x) satisfies H = x + H^2.",
        "The g.f. A(x) = 1 + x + 2*x^2 + ... satisfies A(x) = 1 + x*A(x)^2.",
        "Coefficients of the power series A(x) that satisfies A(x) = 1 + x*A(x)^2.",
        "A(x^2) = (1/x) * series reversion of x/(1+x^2).",
        "Let A(x) be the g.f. Then A(x) = 1 + x*A(x)^2.",
        "a(n) = Cat(n), where Cat(k) is the k-th Catalan number.",
        "g(z) = (1-sqrt(1-4z))/(2z)",
        "G.f.: 1 + zg^2, where g=g(z) is given by g=1+zg^2, g(0)=1.",
        "a(n) = C(n), C(n): Catalan.",
        "a(n) = C(n), where C is Catalan number A000108.",
        "a(n) = 2F1([1-n,-n],[2],1), 2F1 is the hypergeometric function.",
        "G.f.: F(1/2, 1; 2; 4x) where F() is a hypergeometric function.",
        "If we prepend the term a(0) = 1, g.f. is (1-sqrt(1-4x))/(2x).",
    ],
    central: [
        "a(n) = the binomial coefficient C(2n,n).",
        "It seems that a(n) is equal to the coefficient of x^n in the expansion of (1+x)^(2n).",
        "Coefficients of 1/sqrt(1-4x); also, a(n) is the central coefficient of (1+x)^(2n).",
        "Sum_{n>=0} a(n)*x^n = 1/sqrt(1-4x); a(n) = (4-2/n)*a(n-1).",
        "From the diagonal of 1/(1 - x - y).",
        "n!^2/a(n) = n!^4/(2n)!.",
        "Let S2 := (n,t) -> add(binomial(n,k)^t, k=0..n); a(n) = S2(n,2).",
        "a(n) = d(n), where d(n) = Sum_{k=floor(0/2)..n} C(n,k)^2.",
        "a(n) = [x^n] Exp(x,2n), where Exp(x,m) = (1+x)^m.",
        "a(n) = Product_{k=1..n} (4k^2+2k-2)/(k^2+k).",
        "a(n) has g.f. 1/sqrt(1-4x).",
        "a(n) = b(n) by Writer's identity, where b(n) = A000984(n).",
        "Using an offset of 0, a(n) = C(2n,n).",
    ],
    trinomial: ["Central coefficients of (1+x+x^2)^n.", "a(n) is the central coefficient of (x+x^2+x^3)^n."],
    derangements: ["a(n) = Subfactorial(n).", "a(n) = !n, where !n is the subfactorial of n."],
    bessel: [
        "Bessel polynomials y_n(x) evaluated at x = 1.",
        "a(n) = hypergeometric2f0(n+1, -n; -; -1/2).",
        "a(n) = Hypergeometric2F0([-n, n+1]; - ; -1/2).",
    ],
    (lambda n: n and catalan(n - 1)): ["Reversion of g.f. x-x^2.", "REVERT transform of x*(1-x)."],
    (lambda n: central(n) ** 2): ["G.f.: (2/Pi)*EllipticK(4*x^(3/2)/sqrt(x^2))."],
}


@pytest.mark.parametrize(("line", "term"), [(line, term) for term, lines in LINES.items() for line in lines])
def test_a_line_with_words_gives_its_terms(line, term):
    assert terms(pasted(line), last=4) == [term(n) for n in range(5)]


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("The g.f. A(x) = 1 + 3*x + ... is fixed by the condition A(0) = 1.", "to be guessed"),
        ("a(n) = a(n-1) + 2 starts from a(0) = 1.", "cannot read the words"),
        ("a(n) = 2*a(n-1) a(0) = 1.", "cannot read the words"),
        ("G.f.: 1/(1-2*x) = 1 + 2*x + 5*x^2 + ... .", "gives 5 as the coefficient"),
        ("G.f. A(x) = 1/(1-2*x), with A(0) = 3.", "gives 3 as the coefficient"),
        ("G.f. A(x) = 1 + x + 3*x^2 + ... satisfies A(x) = 1 + x*A(x)^2.", "series|coefficient"),
        ("A(x^2) = 1/(1-x).", "coefficient of x"),
        ("It does not follow, nor can one show that a(n) = 2^n.", "no function|ambiguous|cannot read"),
        ("For odd n it follows that a(n) = 2^n.", "odd"),
        ("If n is a square, we find that a(n) = 2^n.", "ambiguous"),
        ("Writer gives a g.f. for A000001: 1/(1-x).", "no function"),
        ("Writer gives a g.f. for the unsigned sequence: 1/(1-x).", "own series"),
        ("Unsigned Writer numbers: Sum_{k=0..n} C(n,k).", "Unsigned"),
        ("E.g.f. for sequence shifted left: exp(2x).", "own series"),
        ("G.f.: x*c(x), where c(x) is the g.f. of A000108 with offset 1.", "cannot be used"),
        ("a(n) = 2^n. - _A. Writer_, Jan 02 2003 [This is off by one.]", "disputes"),
        ("g(x) = 1/(1-x), the g.f. of A000012.", "does not say"),
        ("a(n) is the central coefficient of (1+x)^n.", "no one central"),
        ("a(n) = 2^n holds for n < 5.", "only some"),
        ("Let A(x) be the g.f. of A000001. Then A(x) = 1 + x*A(x)^2.", "no function"),
        ("a(n) = !n.", "cannot read"),
        ("G.f.: EllipticK(16*x/(1+x)).", "authors differ"),
    ],
)
def test_words_that_may_change_the_sequence_are_refused(line, cause):
    with pytest.raises(ZudilinError, match=cause):
        pasted(line)


def test_a_chain_ends_at_its_first_words():
    with pytest.raises(ZudilinError):
        read("a(n) = the number of trees of height h = 1")


def test_a_stated_offset_gets_a_note():
    assert any('own indexing ("offset 0")' in note for note in pasted("a(n) = 2^n [offset 0].").notes)


def test_a_product_is_rewritten_only_where_its_range_runs_forward():
    assert "Product" not in pasted("a(n) = Product_{k=2..n} (k^2-1), for n >= 1.")("F;")
    assert "Product" in pasted("a(n) = Product_{k=3..n} (k^2-1), for n >= 1.")("F;")


@pytest.mark.parametrize(
    ("name", "values"),
    [
        ("A000045", [0, 1, 1, 2, 3, 5]),
        ("A000108", map(catalan, range(6))),
        ("A000142", map(factorial, range(6))),
        ("A000166", [1, 0, 1, 2, 9, 44]),
        ("A000984", [comb(2 * n, n) for n in range(6)]),
        ("A001006", [1, 1, 2, 4, 9, 21]),
        ("A001147", [1, 1, 3, 15, 105, 945]),
        ("A001764", map(ternary, range(6))),
        ("60*A001008(n)/A002805", [0, 60, 90, 110, 125, 137]),
    ],
)
def test_a_classical_sequence_needs_no_value(name, values):
    assert terms(pasted(f"a(n) = {name}(n).")) == [*values]


def test_a_value_in_the_shell_overrules_the_textbook():
    assert terms(pasted("a(n) = A000108(n).", "A000108 := n -> n:")) == [*range(6)]
