"""ClosedForm, Prove and Minimal."""

import random
from fractions import Fraction
from itertools import islice
from math import comb, factorial, prod

import pytest
import sympy as sp
from hypothesis import given, settings
from hypothesis import strategies as st

from zudilin_shell import ZudilinError, ZudilinWarning
from zudilin_shell.engine.algebra.primes import primes
from zudilin_shell.engine.algebra.rational_functions import Ratio
from zudilin_shell.engine.algebra.rings import ring_of
from zudilin_shell.engine.sequences import least_operators
from zudilin_shell.engine.sequences.examples import solution
from zudilin_shell.engine.sequences.hypergeometric import solutions
from zudilin_shell.engine.sequences.operators import index_and_shift
from zudilin_shell.engine.sequences.recurrences import RecurrentSequence
from zudilin_shell.library import interface
from zudilin_shell.library.callers import public
from zudilin_shell.library.identities import closed_form, minimal_recurrence, prove
from zudilin_shell.symbolic.expressions.conversion import to_sympy

from .helpers import APERY, Shell

FRANEL = "Sum(binomial(n,k)^3, k = 0..n)"
STREHL = "Sum(binomial(n,k)^2*binomial(2*k,n), k = 0..n)"
TOO_LARGE = "SumRec((-1)^k*binomial(n,k)*binomial(3*k,n), n, k = 0..n, N)"


def closed(shell, sequence):
    is_record = sequence.startswith(("Rec", "SumRec"))
    return shell(f"R := {sequence if is_record else f'Rec({sequence}, n)'}: e := ClosedForm(R);")


def values(shell, first, last, point=""):
    return shell.fractions(f"[seq(expand(eval(e, [n = m{point}])), m = {first}..{last})];")


@pytest.mark.parametrize(
    ("sequence", "expected"),
    [
        ("Sum(binomial(n,k)^2, k = 0..n)", "binomial(2*n,n)"),
        ("Sum((-1)^k*binomial(2*n,k)^3, k = 0..2*n)", "(-1)^n*(3*n)!/n!^3"),
        ("Sum(binomial(n,k)/(k+1), k = 0..n)", "(2^(n+1)-1)/(n+1)"),
        ("binomial(2*n,n) - binomial(2*n,n+1)", "binomial(2*n,n)/(n+1)"),
        ("Sum(k^2*binomial(n,k), k = 0..n)", "n*(n+1)*2^(n-2)"),
        ("Sum(k*k!, k = 0..n)", "(n+1)!-1"),
        ("Sum((-1)^k*binomial(n,k), k = 0..n)", "binomial(0,n)"),
        ("Sum(binomial(4,k)*binomial(5,n-k), k = 0..n)", "binomial(9,n)"),
        ("Sum((-1)^k*binomial(n,k)*harmonic(k), k = 0..n)", "piecewise(n = 0, 0, -1/n)"),
        ("Sum(binomial(0,k-50), k = 0..n)*2^n", "piecewise(n < 50, 0, 2^n)"),
        ("Sum(binomial(n,3*k), k = 0..n)", "2^n/3+2*cos(Pi*n/3)/3"),
        ("Sum((-1)^k*binomial(n,k)^2, k = 0..n)", "((-1)^n+1)*(-1)^(n/2)*binomial(n,n/2)/2"),
        ("Sum(binomial(a,k)*binomial(b,n-k), k = 0..n)", "binomial(a+b,n)"),
        ("Sum(binomial(n,k)*x^k/(k+1), k = 0..n)", "((x+1)^(n+1)-1)/(x*(n+1))"),
        ("hypergeom([-n,a,b], [c,1+a+b-c-n], 1)", "RF(c-a,n)*RF(c-b,n)/(RF(c,n)*RF(-a-b+c,n))"),
        ("ln(2)*2^n + Pi*n!", "2^n*ln(2)+Pi*n!"),
        ("binomial(2*n,n-3) + binomial(n,210)", "binomial(2*n,n-3)+binomial(n,210)"),
        ("Recurrence(N-n^2-1, n, N, [1])", "product(k^2+1, k = 0 .. n-1)"),
        ("Recurrence(N^2-N-1, n, N, [0,1])", "sqrt(5)*((sqrt(5)/2+1/2)^n-(1/2-sqrt(5)/2)^n)/5"),
        (TOO_LARGE, "(-3)^n"),
    ],
)
def test_closed_forms_are_written_as_in_a_book(sequence, expected):
    shell = Shell()
    closed(shell, sequence)
    assert shell.value("e;") == shell.value(f"{expected};")


@pytest.mark.parametrize(
    "record",
    [
        "Rec(Sum((-1)^k*binomial(n,k)^3, k = 0..n), n)",
        "Rec(Sum(k*binomial(n-k,k), k = 0..n), n)",
        "Rec(Sum(binomial(n,4*k+1), k = 0..n), n)",
        "Recurrence(N^3-n-1, n, N, [1,1,2])",
        "Recurrence(N^2-2, n, N, [1,3])",
        "Recurrence(3*N^2-N+1, n, N, [1,3], start = -3)",
        "Recurrence((n+3)*N^2-n-2, n, N, [1,1])",
        "Rec((n+3)!*2^n + 1/(n+4), n, start = -3)",
    ],
)
def test_periodic_and_irrational_forms_evaluate_to_the_terms(record):
    shell = Shell()
    closed(shell, record)
    first = int(shell("R:-start;"))
    found = shell.value(f"[seq(eval(e, n = m), m = {first}..14)];").items
    assert [sp.expand(sp.radsimp(to_sympy(x))) for x in found] == shell.fractions(f"Terms(R, {first}..14);")


def rising(x, count):
    return prod((x + j for j in range(count)), start=Fraction(1))


def random_factor(chance):
    """Its text, and its value at n with a = 2/7."""
    p, q, a = chance.randint(1, 3), chance.randint(0, 4), Fraction(2, 7)
    z = Fraction(chance.choice([-3, -2, -1, 1, 2, 4]), p)
    return chance.choice(
        [
            (f"({z})^n", lambda n: z**n),
            (f"({p}*n+{q})!", lambda n: factorial(p * n + q)),
            (f"1/({p}*n+{q})!", lambda n: Fraction(1, factorial(p * n + q))),
            (f"binomial({p}*n+1,n-{q})", lambda n: comb(p * n + 1, n - q) if n >= q else 0),
            (f"binomial({2 * q},n)", lambda n: comb(2 * q, n)),
            (f"(n^{p}-{q})", lambda n: n**p - q),
            (f"1/({p}*n+{q + 1})", lambda n: Fraction(1, p * n + q + 1)),
            (f"1/(n^2+{p})", lambda n: Fraction(1, n * n + p)),
            (f"RF({q}-1/{p + 1},n)", lambda n: rising(q - Fraction(1, p + 1), n)),
            (f"RF({q}-a,{p}*n)", lambda n: rising(q - a, p * n)),
            (f"1/RF({p}*a+{q},n)", lambda n: 1 / rising(p * a + q, n)),
            (f"(a+{q})^n", lambda n: (a + q) ** n),
        ]
    )


@settings(max_examples=max(20, settings.default.max_examples // 4))
@given(st.integers(0, 10**9))
def test_every_planted_sum_of_terms_is_found(seed):
    chance, shell = random.Random(seed), Shell()
    terms = [[random_factor(chance) for _ in range(chance.randint(1, 3))] for _ in range(chance.randint(1, 2))]
    text = " + ".join("*".join(factor for factor, _ in term) for term in terms)
    assert closed(shell, text) != "FAIL", (text, shell.notes)
    expected = [sum(prod(value(n) for _, value in term) for term in terms) for n in range(20)]
    assert values(shell, 0, 19, ", a = 2/7") == expected, text


@pytest.mark.parametrize(
    ("sequence", "words"),
    [
        (FRANEL, "no sum of hypergeometric terms, even for large n and with algebraic numbers"),
        ("2^n + Sum(1/(3*k+1), k = 0..n)", "no sum of hypergeometric terms"),
        (f"Pi*{FRANEL}", "is no sum of hypergeometric terms"),
        (f"Catalan*{FRANEL}", "took Catalan for unknowns, so a relation that it does not know could still give one"),
        ("Recurrence(N^3-N^2-N-1, n, N, [0,0,1])", "need the roots of _Z^3-_Z^2-_Z-1"),
        ("Recurrence(N^2-(2*n+1)*N+n^2+1, n, N, [1,1])", "some of the roots of n^2+2*n+2 were not searched"),
        ("Recurrence((n+1)*N+n-10^6, n, N, [1])", "gave up"),
    ],
)
def test_fail_says_whether_a_closed_form_can_exist(sequence, words):
    shell = Shell()
    assert closed(shell, sequence) == "FAIL"
    assert words in shell.notes[-1]


def test_a_search_that_is_cut_short_does_not_claim_that_none_exists(monkeypatch):
    monkeypatch.setattr(solutions, "_LARGEST_DEGREE", 3)
    shell = Shell()
    assert closed(shell, "n^9 + 3 + 2^n") == "FAIL"
    assert "gave up" in shell.notes[-1]


def test_a_closed_form_is_no_better_known_than_its_record():
    shell = Shell()
    assert shell("ClosedForm(Record(operator = N-2, start = 0, initial = [1,2,5], valid_from = 0));") == shell(
        "5*2^(n-2) - binomial(0,n)/4 - binomial(0,n-1)/2;"
    )
    assert "as stated" in shell.notes[0]
    assert shell("ClosedForm(Rec((-1)^(n^2), n));") == "(-1)^n"
    assert "conjectured too" in shell.notes[-1]


@pytest.mark.parametrize(
    "arguments",
    [
        f"{FRANEL} = {STREHL}, n",
        "add((-1)^k*binomial(m,k), k = 0..m) = 0, m, start = 1",
        "n = n, n",
        "f(n) + 2^n = f(n) + Sum(binomial(n,k), k = 0..n), n",
        "Sum(binomial(a,k)*binomial(b,n-k), k = 0..n) = binomial(a+b,n), n",
        "(1+sqrt(2))^2*2^n = (3+2*sqrt(2))*2^n, n",
        "Int(x^n*(1-x)^n, x = 0..1) = n!^2/(2*n+1)!, n",
        f"Recurrence({APERY}, n, N, [1,5]) = Sum(binomial(n,k)^2*binomial(n+k,k)^2, k = 0..n), n",
        "Recurrence(j*N-j-1, j, N, [1], start = 1) = n, n",
    ],
)
def test_true_identities(arguments):
    assert Shell()(f"Prove({arguments});") == "true"


@pytest.mark.parametrize(
    ("identity", "least"),
    [
        (f"{FRANEL} + binomial(n,40) = {STREHL}", 40),
        (f"{FRANEL} = {STREHL} + binomial(0,n-1000)", 1000),
        ("Sum((-1)^k*binomial(n,k), k = 0..n) = 0", 0),
        ("Sum(binomial(n,k), k = 0..9) = 2^n", 10),
        ("Recurrence((N-1)^7, n, N, [0,0,0,0,0,0,1]) = 0", 6),
        ("Recurrence((n-30)*(N-2), n, N, [seq(2^i, i = 0..30), 1]) = 2^n", 31),
        ("Record(operator = N-2, start = 0, initial = [1,2,4,8,16,32,65], valid_from = 0) = 2^n", 6),
        ("1 = 2", 0),
        ("2^(n^2) = 2^n", 2),
        ("binomial(a+b,n) = binomial(a-b,n)", 1),
        ("Pi*binomial(n,3) = 355/113*binomial(n,3)", 3),
    ],
)
def test_false_identities_give_the_least_counterexample(identity, least):
    shell = Shell()
    assert shell(f"Prove({identity}, n);") == "false"
    assert shell.notes[-1].startswith(f"the least counterexample is n = {least}:")


@pytest.mark.parametrize(
    ("identity", "words"),
    [
        ("(polylog(2,1/2)+ln(2)^2/2)*2^n = 2^n*Pi^2/12", "neither proved to be 0 nor told from 0"),
        ("(-1)^(n^2) = (-1)^n", "The sides agree up to n = 199"),
        ("Rec((-1)^(n^2), n) = (-1)^n", "no proof"),
        ("floor(n^2/10^8) = 0", "no proof"),
        ("Sum(binomial(n+k,k), k = 0..m) = binomial(n+m+1,m)", "no proof"),
    ],
)
def test_what_is_not_proved_is_neither_true_nor_false(identity, words):
    shell = Shell()
    assert shell(f"Prove({identity}, n);") == "FAIL"
    assert words in shell.notes[-1]


def test_a_counterexample_after_an_undecided_term_is_not_called_the_least():
    shell = Shell()
    assert shell("Prove(polylog(2,1/2)+ln(2)^2/2 + n = Pi^2/12, n);") == "false"
    assert "may not be the least, since n = 0 is undecided" in shell.notes[-1]


def test_beta_values_are_compared_in_one_spelling(shell):
    integral = "Int(x^(n-1/3)*(1-x)^(1/3), x = 0..1)"
    assert shell(f"Prove({integral} = GAMMA(n+2/3)*GAMMA(4/3)/GAMMA(n+2), n);") == "true"
    assert shell(f"Prove({integral} = GAMMA(n+2/3)*GAMMA(5/3)/GAMMA(n+2), n);") == "false"


@pytest.mark.parametrize(
    ("code", "words"),
    [
        ("Prove(n < 1, n)", "lhs = rhs"),
        ("Prove(1/n = 1/n, n)", "division by zero for n = 0"),
        ("Prove([1] = n, n)", "the left side must be an expression"),
        ("Prove(n = n, n, 3)", "3 arguments do not fit"),
        ("Prove(Rec(1/n, n, start = 1) = 1/n, n, start = 0)", "the record starts at n = 1"),
        (f"ClosedForm(RecLimit({APERY}, n, N, [0,6], [1,5]))", "not a limit record"),
        ("Minimal(2^n)", "expected a recurrence record"),
    ],
)
def test_bad_input(code, words):
    with pytest.raises(ZudilinError, match=words):
        Shell()(f"{code};")


def test_minimal_keeps_the_origin_and_the_label():
    shell = Shell()
    shell(f"S := {TOO_LARGE}: M := Minimal(S):")
    assert shell("M:-operator, M:-summand - S:-summand, Verify(M);") == "N+3, 0, true"
    assert shell.value("M;").evidence("operator").value == "proved"
    shell('M := Minimal(Record(operator = N^2-3*N+2, start = 4, initial = [1,2], valid_from = 4, source = "me")):')
    assert shell("M;") == 'Record(operator = N-2, start = 4, initial = [1], valid_from = 4, source = "me")'
    assert shell.value("M;").evidence("operator").value == "as stated, unchecked"


def test_minimal_with_parameters():
    shell = Shell()
    assert shell("Minimal(Recurrence(N^2-(n+a+b+1)*N+b*(n+a), n, N, [1,a])):-operator;") == "N-n-a"
    assert shell("degree(Minimal(Recurrence(N^2-(n+a+b+1)*N+b*(n+a), n, N, [1,b])):-operator, N);") == "2"
    n, shift = index_and_shift(ring := ring_of("n", "a", "b"))
    _, a, b = ring.gens()
    least = (n + a + 1) * shift**2 - (b * n + a * a) * shift + n + 3
    initial = [Ratio.constant(1, ring), Ratio.of(b), Ratio.of(a * a * b - 3, a + 1)]
    found = least_operators.least_recurrence(RecurrentSequence((shift - n - b) * least, 0, tuple(initial), 0))
    assert found.operator == least


def test_a_guess_that_fits_modulo_the_primes_and_is_false_is_refused():
    n, shift = index_and_shift()
    hidden = least_operators._SMALL_PRIME * prod(islice(primes(), 3))
    sequence = solution((shift - 2) * (shift - 3), 1 + hidden, 2 + 3 * hidden)
    assert least_operators._guess(sequence.operator, 0, sequence.initial, 100) == shift - 2
    assert least_operators.least_recurrence(sequence) is sequence


def test_a_guess_with_parameters_is_proved_too(monkeypatch):
    n, shift = index_and_shift(ring := ring_of("n", "a"))
    a = ring.gen(1)
    sequence = RecurrentSequence((shift - a) * (shift - 2), 0, (Ratio.constant(2, ring), Ratio.of(a + 2)), 0)
    monkeypatch.setattr(least_operators, "_guess_with_parameters", lambda *_: 2 * shift - a - 2)
    assert least_operators.least_recurrence(sequence) is sequence


def test_tables_say_when_a_smaller_operator_is_known():
    shell, remark = Shell("rich"), "also satisfies a recurrence of order 1"
    assert f"u {remark}" in shell(f"{TOO_LARGE};")
    assert f"B {remark}" in shell("AperyLimit((-1)^k*binomial(n,k)*binomial(3*k,n), n, k, 1);")
    assert "Minimal" not in shell(f"Minimal({TOO_LARGE}); SumRec(binomial(n,k)^3, n, k = 0..n, N);")
    assert remark in interface.sum_recurrence("(-1)^k*binomial(n,k)*binomial(3*k,n)")._repr_markdown_()


def test_the_python_functions():
    n, record = sp.Symbol("n"), interface.sum_recurrence("(-1)^k*binomial(n,k)*binomial(3*k,n)")
    assert public(closed_form)(record) == (-3) ** n
    assert public(minimal_recurrence)(record).operator == sp.Symbol("N") + 3
    assert public(prove)(record, (-3) ** n) is True
    with pytest.warns(ZudilinWarning, match="counterexample is n = 5"):
        assert public(prove)("2^n", n**2, start=4) is False
