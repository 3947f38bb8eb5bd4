"""The language, its errors, and its notation."""

import contextlib

import mpmath as mp
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from zudilin_shell import ZudilinError
from zudilin_shell.language.runtime.interpreter import Quit
from zudilin_shell.language.syntax.scanner import is_complete, statements
from zudilin_shell.language.values.notation import to_text
from zudilin_shell.names import KEYWORDS

from .helpers import Shell
from .published import assert_rounds_to


@pytest.mark.parametrize(
    ("code", "output"),
    [
        ("a:= n-> add(binomial(n,k)^3, k=0..n): seq(a(n), n=0..5); # comment", "1, 2, 10, 56, 346, 2252"),
        ("-2^2, 2^-1, 2**3, 2^3^2, 3!, 1-2-3, 12/2/3, 7 mod 3;", "-4, 1/2, 8, 512, 6, -4, 2, 1"),
        ("1: 2: 3: %%%*100 + %%*10 + %;", "123"),
        ("f := proc(n) option remember; if n < 2 then n else f(n-1) + f(n-2) fi end: f(50);", "12586269025"),
        ("f := proc(n) local x; x := n; y := 1; x end proc: f(2), x, y;", "2, x, y"),
        ("f := proc() global g; g := nargs; return args[2]; 0 end: f(5, 6), g;", "6, 2"),
        ("f := proc(n) n*f(n-1) end: f(0) := 1: f(5);", "120"),
        ("f := proc() Digits := 5; evalf(Pi) end: f(), Digits;", "3.1416, 30"),
        ("plus := a -> (x -> x + a): plus(2)(3);", "5"),
        ("s := 0: for i from 10 by -3 to 1 do s := s + i od; s, i;", "22, -2"),
        ("for x in [1,2,3,4] while x < 4 do if x = 2 then next end if; print(x) end do;", "1\n3"),
        ("i := 0: do i := i + 1; if i > 4 then break fi od: i;", "5"),
        ("if 1 > 2 then a elif not (1 = 2 or false) and Pi > 3 then b else c fi;", "b"),
        ("x$3, [i^2 $ i = 1..3], [$2..4];", "x, x, x, [1, 4, 9], [2, 3, 4]"),
        ("L := [5,6,7]: L[2] := 0: L[-1], L[1..2], nops(L), op(2, L), {3,1,3};", "7, [5, 0], 3, 0, {1, 3}"),
        ("T[0] := 1: U := T: T[0] := 2: T[0], U[0];", "2, 1"),
        ("a, b := 1, 2: a, b := b, a: [a, b];", "[2, 1]"),
        ("p := y^2: y := 3: p; y := 'y': p;", "9\ny^2"),
        ("k := 5: add(k, k = 1..3), k;", "6, 5"),
        ("F := binomial(n,k): n := 4: add(F, k = 0..n);", "16"),
        ("N + S + E + C + beta: subs(N = 1, S = 2, E = 3, C = 4, beta = 5, %);", "15"),
        (
            "binomial(-2,3), binomial(3,-1), binomial(-1,-1), binomial(1/2,2), RF(3,-2), RF(-2,3);",
            "-4, 0, 0, -1/8, 1/2, 0",
        ),
        ("seq(hypergeom([-n,-n,-n], [1,1], -1), n = 0..4);", "1, 2, 10, 56, 346"),
        ("subs([j = 1, j1 = 5, n = 1], subs(k = j, sum(j1/(j+k)!, j = 0..n)));", "15/2"),
        ("subs([j = 1, j1 = 2, n = 1], subs(k = j+j1, sum(1/(j+k)!, j = 0..n)));", "5/24"),
        ("sum(k, k = 1..n), subs(n = 0, sum((-1)^k*binomial(n,k), k = 0..n));", "n^2/2+n/2, 1"),
        (
            "factor(2*n^2-2), normal((n^2-1)/(n-1)), coeff((1+t)^5, t, 2), degree(n^3*k, n);",
            "2*(n-1)*(n+1), n+1, 10, 3",
        ),
        ("series(1/(t*(1-a*t)), t, 2), series(t+1, t), series(exp(t), t, 2);", "1/t+a+a^2*t+O(t^2), t+1, 1+t+O(t^2)"),
        ("simplify(binomial(n+1,k)/binomial(n,k));", "(n+1)/(n-k+1)"),
        ("1.5*2, 1/4., 0.1 + 0.2, evalf(2/3, 3), floor(10^20*Pi);", "3., 0.25, 0.3, 0.667, 314159265358979323846"),
        ("sort([3,1,2], (a,b) -> a > b), select(x -> x > 1, [1,2]), map(x -> 2*x, [1,2]);", "[3, 2, 1], [2], [2, 4]"),
        ("x := 1:-2; (proc() x:-3 end)();", "-2\n-3"),
        ("x := 1: restart; x, Digits;", "x, 30"),
        ("read `Zudilin.txt`: read ‘Zudilin.txt‘: read 'Zudilin.txt': 1;", "1"),
        ("3\u00a0−\u00a02 × 2; x²; “a”; 12\\\n34;", '-1\nx^2\n"a"\n1234'),
    ],
)
def test_statements(shell, code, output):
    assert shell(code) == output


@pytest.mark.parametrize(
    ("code", "message"),
    [
        ("2k;", r"type 2\*k"),
        ("2(n+1);", r"type \* before"),
        ("Binomial[n,k];", r"type binomial\(\.\.\.\)"),
        ("zt(binomial(n,k),n,k,t);", "did you mean ZT"),
        ("AperyLimt(1);", "did you mean AperyLimit"),
        ("ZT(1);", r"The call is ZT\(F, n, k, t\)"),
        ("SumRec(k, n, k, N, strat = 1);", "unknown option strat"),
        ("n := 3: ZT(k, n, k, t);", "n := 'n'"),
        ("Record(value = 1):-valeu;", "did you mean value"),
        ("[1][2];", "out of range"),
        ("x := x + 1;", "recursive assignment"),
        ("Pi := 3;", "constant"),
        ("if x > 0 then 1 fi;", "cannot tell"),
        ("add(k, k = 1..n);", "needs numbers"),
        ("evalf(hypergeom([1,1], [], 3));", "diverges"),
        ("10^(10^12);", "too large"),
        ("(10^10)!;", "too large"),
        ("sqrt(2)^(10^12);", "too large"),
        ("Digits := 10^12;", "limit"),
        ("[$1..10^12];", "too many"),
        ("(" * 100_000 + "1" + ")" * 100_000, "nesting"),
    ],
    ids=lambda value: value[:20],
)
def test_errors_name_their_cause(shell, code, message):
    with pytest.raises(ZudilinError, match=message):
        shell(code)


def test_a_syntax_error_shows_the_line_and_a_caret(shell):
    with pytest.raises(ZudilinError) as error:
        shell("f := proc(n)\n  n + * 2\nend;")
    assert str(error.value).split("\n")[1:] == ["    n + * 2", "        ^"]


@pytest.mark.parametrize(
    ("text", "complete"),
    [
        ("1+2", True),
        ("1+", False),
        ("f(1,", False),
        ("f := proc(n) n;", False),
        ("for i to 3", False),
        ("if a then b fi", True),
        ("?ZT", True),
    ],
)
def test_completeness(text, complete):
    assert is_complete(text) is complete


@pytest.mark.parametrize(
    ("formula", "exact"),
    [
        (
            "exp(Pi*sqrt(163)) - 640320^3 - 744",
            lambda: -mp.mpf("7.499274028018143111206461436626630091372924625896217893520e-13"),
        ),
        ("GAMMA(1/3)*Psi(2,1/4)/Zeta(5)", lambda: mp.gamma(mp.mpf(1) / 3) * mp.psi(2, 0.25) / mp.zeta(5)),
        ("Catalan + gamma*ln(7) + harmonic(1/2)", lambda: mp.catalan + mp.euler * mp.log(7) + mp.harmonic(0.5)),
    ],
)
def test_evalf(shell, formula, exact):
    scale = 10**13 if "163" in formula else 1
    assert_rounds_to(shell(f"evalf({scale}*({formula}), 40);"), lambda: scale * exact(), 40)


def test_a_million_digits_read_back(shell):
    for code in ("7^1200000/3", "evalf(1/7, 10^6)"):
        text = shell(code)
        assert len(text) > 10**6
        assert shell.value(text) == shell.value(code)


_ATOMS = st.sampled_from(
    ["n", "k", "N", "x", "`odd name`", "Pi", "gamma", "2", "3", "(-5)", "(2/3)", "ln(2)", "sqrt(3)"]
)


def _compound(parts):
    binary = st.sampled_from(
        ["({})+({})", "({})-({})", "({})*({})", "({})/({})", "binomial({},{})", "RF({},{})", "u({},{})"]
    )
    unary = st.sampled_from(
        ["-({})", "({})^2", "({})^(-3)", "({})^k", "({})^(1/3)", "2^({}-n)", "({}+n)!", "exp({})", "floor({})"]
    )
    return st.builds(str.format, binary, parts, parts) | st.builds(str.format, unary, parts)


EXPRESSIONS = st.recursive(_ATOMS, _compound, max_leaves=6)
_OTHERS = st.one_of(
    st.text(max_size=8).map(to_text),
    st.builds("{}e{}".format, st.decimals(-99, 99, places=4), st.integers(-40, 40)),
    st.sampled_from(
        ["true", "FAIL", "ZT", "(x -> x^2)", "proc(a) local b; b := a end", "1.50*x - 0.25", "(a -> (x -> a*x))(3)"]
    ),
)
_VALUES = st.recursive(
    EXPRESSIONS | _OTHERS,
    lambda inner: st.builds(
        str.format,
        st.sampled_from(
            ["[{}, {}]", "[({}) = ({})]", "[({})..({})]", "Record(a = ({}), b = ({}))", "table([1 = ({}), 2 = ({})])"]
        ),
        inner,
        inner,
    ),
    max_leaves=3,
) | st.builds("{{{}, {}}}".format, EXPRESSIONS, EXPRESSIONS)


@settings(max_examples=400)
@given(_VALUES)
def test_plain_reads_back(code):
    try:
        value = Shell().value(code)
    except (ZudilinError, ZeroDivisionError):
        return
    text = to_text(value)
    again = Shell().value(text)
    assert "\n" not in text
    assert to_text(again) == text
    assert again == value or "->" in text or "proc" in text


@pytest.mark.parametrize(
    "call", ["AperyLimit(binomial(n,k)^3*binomial(n+k,k), n, k, 2)", "SumRec(a^k*binomial(n,k)^2, n, k, N)"]
)
def test_records_read_back(shell, call):
    text = shell(f"R := {call};")
    assert shell(f"S := {text};") == text
    assert shell("evalb(R = S), Verify(S);") == "true, true"


_WORDS = [
    *sorted(KEYWORDS - {"save", "read", "do"}),
    *"()[]{},;:'\"`%$!^*/+-=<>?#\\\n",
    ":=",
    ":-",
    "->",
    "..",
    "x",
    "n",
    "0",
    "2",
    "1.5",
]
_CALLS = [
    "seq(",
    "evalf(",
    "subs(",
    "ZT(",
    "op(",
    "SumRec(",
    "series(",
    "Terms(",
    "coeff(",
    "Record(",
    "sort(",
    "map(",
    "Pi",
]


@settings(max_examples=1500)
@given(st.text(max_size=30) | st.lists(st.sampled_from(_WORDS + _CALLS), max_size=12).map(" ".join))
def test_random_text_gives_only_the_languages_own_errors(text):
    shell = Shell()
    for statement in statements(text):
        with contextlib.suppress(ZudilinError, ZeroDivisionError, Quit):
            assert isinstance(shell(statement.source), str)
