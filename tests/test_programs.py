"""The language of Maple programs: packages, arrays, recurrences as procedures, formats and hints."""

import itertools
import json
import math
import re
from pathlib import Path

import pytest
import sympy as sp
from sympy.functions.combinatorial.numbers import stirling

from zudilin_shell import ZudilinError
from zudilin_shell.language.runtime.packages import PACKAGES, member
from zudilin_shell.language.runtime.reserved_names import RESERVED
from zudilin_shell.language.values import BUILTINS

from .helpers import Shell, plain

CATALAN = "{(n+2)*u(n+1) = (4*n+2)*u(n), u(0) = 1}, u(n)"


@pytest.mark.parametrize(
    ("code", "result"),
    [
        ("f := n -> if n::even then n/2 elif n = 1 then 0 else 3*n+1 fi: map(f, [$1..4]);", "[0, 1, 10, 2]"),
        ("f := n -> local k; add(k, k = 1..n): f(4);", "10"),
        ("f := proc(a, b := a+1, $)::integer; description \"d\"; a; local c := 2; a*b*c end: f(2), f(2, 5);", "12, 20"),
        ("f := proc(a, b) if _npassed = 1 then RETURN(_passed[1]) fi; b end: f([7]), f(1, 2);", "[7], 2"),
        ("f := proc(L::list(integer), x::{list, posint}) nops(L) end: f([1, 2], 3);", "2"),
        ("proc(n) option cache; `if`(n < 2, n, thisproc(n-1) + thisproc(n-2)) end(80);", "23416728348467685"),
        ("a(0) := 1: for n to 4 do a(n) := n*a(n-1) od: a(4);", "24"),
        ("g := n -> n^2: f := m -> sum('g(k)*m', 'k' = 1..m): f(3), 'g(k)' $ 'k' = 1..3;", "42, 1, 4, 9"),
        ("{1, 2, 3} minus {2} union {5, 6} intersect {6}, {1} subset {1, 2};", "{1, 3, 6}, true"),
        ("union := 2: uses := 3: f := proc(minus) minus + union end: f(uses);", "5"),
        ('for i to 2 do a||i := i^2 od: a2, a||1, "x"||i, cat(a, 2);', '4, 1, "x3", 4'),
        ("f := x -> 2*x: (f@sqrt)(9), (f@@5)(1), f~([1, 2]), 2 &^ 10 mod 7;", "6, 32, [2, 4], 2"),
        ("log[2](1024), floor(log[10](1000)), floor(log[3](80));", "10, 3, 3"),
        ("s := 1: s += 2: s *= 1+1: s -= 2-1: s /= 2;", "5/2"),
        ("evalf[3](Pi), sigma[2](6), seq(1..5, 2), convert(3!, GAMMA);", "3.14, 50, 1, 3, 5, 6"),
        ("L := [[1, 2], [3, 4]]: L[2, 1] := 0: L;", "[[1, 2], [0, 4]]"),
        ("map(f, a = b), map(f, 1..2), map(f, x^y), map(f, sin(x)), map(f, 1/2);",
         "f(a) = f(b), f(1) .. f(2), f(x)^f(y), sin(f(x)), f(1/2)"),
        ("map(t -> subs(n = 5, t), binomial(n, 2*n-8)), map(t -> t+1, n!);", "10, (n+1)!"),
        ("A := Array(-1..1, 0..1, (i, j) -> i+j): A[1, 1] := 9: convert(A, listlist);", "[[-1, 0], [0, 1], [1, 9]]"),
        ("V := Vector(4, fill = 2): V[-1] := 5: add(V), add(x, x in V[3..4]), numelems(V);", "11, 7, 4"),
        ("Matrix(2), Matrix([1, 2]), Vector(2, 3);",
         "Matrix(2, 2, [[0, 0], [0, 0]]), Matrix(1, 2, [[1, 2]]), Vector(2, [3, 3])"),
        ("evalb(Array(1..2) = Array([0, 0])), map(x -> x+1, Array(0..1));", "true, Array(0 .. 1, [1, 1])"),
        ("convert([2, 3, 4], `*`), convert({2, 3}, `+`), convert(11, base, 3), convert(5, binary);",
         "24, 5, [2, 0, 1], 101"),
        ("with(combinat, numbcomb): numbcomb(4), combinat['numbperm'](4, 2), numtheory:-factorset(12);",
         "16, 12, {2, 3}"),
        ("with(orthopoly): P(2, x), P(1, 1, 2, 3), T(2, 3), U(2, 3), L(1, 3), L(1, 2, 5), H(2, 3), G(2, 2, 3);",
         "3*x^2/2-1/2, 7, 17, 35, -2, -2, 34, 106"),
        ("orthopoly[P](2, 3), P(2, 3);", "13, P(2,3)"),
        ("f := proc(n) uses NumberTheory; mu(n) end: f(6), mu(6), numtheory[pi](11);", "1, mu(6), 5"),
        (f"f := gfun:-rectoproc({CATALAN}, remember): map(f, [$0..5]);", "[1, 1, 2, 5, 14, 42]"),
        (f"rectoproc({CATALAN}, list)(3);", "[1, 1, 2, 5]"),
        ("rsolve({u(n) = u(n-1)^2 + n, u(1) = 1, u(3) = 0}, u(n), 'makeproc')(4);", "4"),
        ("f := proc(c) local u, n; rectoproc({u(n+1) - c*u(n), u(0) = 1}, u(n)) end: f(3)(2), f(x)(2);", "9, x^2"),
        ("seriestolist(series(1/(1-x^2), x, 4)), seriestolist(listtoseries([1, 1, 1], x, egf));",
         "[1, 0, 1, 0], [1, 1, 1/2]"),
        ("gcd(-4, 6), gcd(0, 0), lcm(4, -6), lcm(), gcd(2-2*x^2, 4*x+4), lcm(x*y, x^2);", "2, 0, 12, 1, 2*x+2, x^2*y"),
        ("ifactors(-12/5), ifactor(1), mods(4, 8), mods(5, 8);", "[-1, [[2, 2], [3, 1], [5, -1]]], 1, 4, -3"),
        ("f := unapply([x-y, x], x, y): f(y, x);", "[y-x, y]"),
        ("is(sqrt(4) = 2), is(Pi < 3), is(n), is(3, odd);", "true, false, is(n), true"),
        ("'tau(n)', zip(`*`, [1, 2], [3], 5), CoefficientList(2*x^2, x);", "tau(n), [3, 10], [0, 0, 2]"),
        ('for i to 3 do printf(`%d,`, i) od; printf("a\\n\\nb"); print(1);', "1,2,3,\na\n\nb\n1"),
        ('printf("%s %a %q\\x1b", "s", "s", 1, x);', 's "s" 1, x\\x1b'),
    ],
)  # fmt: skip
def test_programs(shell, code, result):
    assert shell(code) == result


@pytest.mark.parametrize(
    ("code", "message"),
    [
        ("f := (a, b) -> b: f(1);", "uses its argument b, which is missing"),
        ("f := (a, b) -> b[1]: f(1);", "uses its argument b, which is missing"),
        ("a(0) := 1: a(1);", "a has no value at [1]"),
        ("A := array(0..2): A[1];", "no entry 1"),
        ("A := Array(0..2): A[3] := 1;", "out of the Array's range 0..2"),
        ("Array(1..2, [1, 2, 3]);", "do not fit"),
        ("Array(1..10^5, 1..10^5);", "too many items"),
        ("combinat[fibonaci](3);", "did you mean fibonacci"),
        ("rectoproc({u(n) = u(n-1) + u(n-2), u(0) = 1}, u(n))(5);", "do not determine u at 1"),
        ("rectoproc({u(n)^2 = u(n-1), u(0) = 1}, u(n));", "linear in the last term"),
        ("rectoproc({u(2*n) = u(n), u(0) = 1}, u(n));", "only at n plus integers"),
        ("rectoproc({u(n) = u(n-1), u(0) = 1, u(0) = 2}, u(n));", "two values"),
        ("rsolve({u(n) = u(n-1) + u(n-2), u(0) = 1, u(2) = 2}, u(n));", "2 or more initial values in a row"),
        ("rsolve({u(n) = n*u(n-1) + u(n-2), u(0) = 1, u(1) = 2}, u(n));", "no closed form was found"),
        ("rsolve({u(n) = 2*u(n-1), u(0) = 1, u(1) = 7}, u(n));", "contradict the recurrence"),
        ('printf("%d", 1/2);', "needs an integer"),
        ("gcd(sin(x), x);", "expected a polynomial"),
        ("Rec(add(gcd(n, k), k = 1..n), n);", "depends on"),
        ("if true then local x fi;", "belongs in a procedure"),
        ("binomail(4, 2);", "did you mean binomial"),
        ("dsolve2x(1);", "ezra() lists"),
        ("Geta(1);", "ezra() lists"),
        ("inf(1);", "ezra() lists"),
        ("SumRec(C(n,k)^2, n, k, N);", "type binomial"),
        ("f(n) := n^2;", "arrow"),
        ("a(n) = Sum_{k=0..n} C(n,k)^2;", 'Formula("...")'),
        ("Sum[Binomial[n, k], {k, 0, n}];", 'Formula("...")'),
        ("\\sum_{k=0}^n \\binom{n}{k};", 'Formula("...")'),
    ],
)
def test_errors_name_their_cause(shell, code, message):
    with pytest.raises(ZudilinError, match=re.escape(message)):
        shell(code)


@pytest.mark.parametrize(
    "recurrence",
    [CATALAN, "{u(n) = 2*u(n-1) + n, u(2) = 1}, u(n)", "{u(n+2) = 5*u(n+1) - 6*u(n), u(1) = N, u(2) = 0}, u(n)"],
)  # fmt: skip
def test_the_closed_form_of_rsolve_has_the_terms_of_its_procedure(shell, recurrence):
    shell(f"e := rsolve({recurrence}): f := rsolve({recurrence}, makeproc):")
    assert shell("{seq(simplify(subs(n = m, e) - f(m)), m = 2..8)};") == "{0}"


def test_a_recurrence_that_leaves_a_term_open_gives_none(shell):
    with pytest.raises(ZeroDivisionError):
        shell("rectoproc({(n-2)*u(n) = (n-2)*u(n-1), u(0) = 1}, u(n))(3);")


@pytest.mark.parametrize(
    ("code", "result", "said"),
    [
        ("with(plots): 1;", "1", "no package plots"),
        ("f := n -> 0: f(n) := n: f(2);", "0", "f := (n) -> ..."),
        ("A := Array(1..1): B := A: B[1] := 1: A[1];", "0", "copies the Array"),
        ("A := array([0]): f := proc(B) B[1] := 1 end: f(A): A[1];", "0", "return it"),
    ],
)
def test_notes(shell, code, result, said):
    assert shell(code) == result
    assert len(shell.notes) == 1 and said in shell.notes[0]


def _ascents(n, k):
    return sum(sum(a < b for a, b in itertools.pairwise(p)) == k for p in itertools.permutations(range(n)))


@pytest.mark.parametrize(
    ("call", "expected"),
    [
        ("fibonacci(n-6)", lambda n: sp.fibonacci(n - 6)),
        ("fibonacci(n, 3)", lambda n: sp.fibonacci(n, 3)),
        ("bernoulli(n)", lambda n: sp.bernoulli(n, 0)),
        ("bernoulli(n, 1/3)", lambda n: sp.bernoulli(n, sp.Rational(1, 3))),
        ("euler(n) + euler(n, 2)", lambda n: sp.euler(n) + sp.euler(n, 2)),
        ("bell(n) + numbpart(n)", lambda n: sp.bell(n) + sp.partition(n)),
        ("Stirling1(n, 3)", lambda n: stirling(n, 3, kind=1, signed=True)),
        ("stirling2(n, 3)", lambda n: stirling(n, 3)),
        ("eulerian1(6, n-2)", lambda n: _ascents(6, n - 2)),
        ("multinomial(3*n, n, n, n)", lambda n: math.comb(3 * n, n) * math.comb(2 * n, n)),
        ("ithprime(40*n)", lambda n: sp.prime(40 * n)),
        ("nextprime(n-3) * prevprime(n+2)", lambda n: sp.nextprime(n - 3) * sp.prevprime(n + 2)),
        ("add(d^2, d in divisors(n))", lambda n: sp.divisor_sigma(n, 2)),
        ("phi(n) + 20*mobius(n)", lambda n: sp.totient(n) + 20 * sp.mobius(n)),
        ("sigma(n)/tau(n)", lambda n: sp.divisor_sigma(n) / sp.divisor_count(n)),
        ("isqrt(n) + 9*ilog2(n)", lambda n: round(n**0.5) + 9 * int(math.log2(n))),
    ],
)
def test_functions_of_integers(shell, call, expected):
    assert shell(f"seq({call}, n = 1..12);") == ", ".join(str(expected(n)) for n in range(1, 13))


def test_formats_agree_with_c(shell):
    for pattern, value in itertools.product(
        ("%9.2f", "%+.3e", "%g", "%-8.3g", "%08.0f"), (0, 7, -0.00123, 999.96, 1e9)
    ):
        assert shell.value(f'sprintf("{pattern}", {value})') == pattern % value


@pytest.mark.parametrize(
    ("arguments", "text"),
    [
        ('"%.3d|%+.3d|%6.3d|%06.3d|%-6.3d|%06d", 5, 5, -5, 5, 5, -5', "005|+005|  -005|   005|005   |-00005"),
        ('"%.0d|%2.d|%.f|%#.0f|%#g|%.s|", 0, 0, 7.2, 7, 1.5, "a"', "|  |7|7.|1.50000||"),
        ('"%*d|%*d|%.*f|%.*f", 3, 1, -3, 1, 1, 1/3, -1, 1/3', "  1|1  |0.3|0.333333"),
        ('"%.1E|%G|%.0e|%.2f", 9.96, 1e-10, 0, -1/1000', "1.0E+01|1E-10|0e+00|-0.00"),
        ('"%.1e|%g|%.1f", 1e99999999, -2.5e-99999999, 1e-99999999', "1.0e+99999999|-2.5e-99999999|0.0"),
    ],
)
def test_precisions_and_flags_of_formats(shell, arguments, text):
    assert shell.value(f"sprintf({arguments})") == text


@pytest.mark.parametrize(
    ("code", "limit"),
    [
        ('sprintf("%f", 1e99999999)', "1,000,000"),
        ('sprintf("%99999999999d", 1)', "1,000,000"),
        ('sprintf("%.1000001s", "a")', "1,000,000"),
        ('sprintf("%*.*f", 1, 10^30, 1)', "1,000,000"),
        ("sin@@(10^9)", "10,000,000"),
        ("cat(a, 1..10^4, 1..10^4)", "10,000,000"),
    ],
)
def test_an_oversized_request_names_its_limit(shell, code, limit):
    with pytest.raises(ZudilinError, match=f"limited to.* {limit}"):
        shell(code)


@pytest.mark.parametrize(
    ("code", "output"),
    [
        ("cat(a, 1..3), cat(a, 3..1), a||(1..2), a||(x, y)", "a1, a2, a3, a1, a2, ax, ay"),
        ("cat(a, 1..2, b, 0..1); a||(1..2)||(x, y)", "a1b0, a1b1, a2b0, a2b1\na1x, a1y, a2x, a2y"),
        ('cat("x", "a".."c"), cat("a".."b", 1), "x"||(1..2), cat()', '"xa", "xb", "xc", "a1", "b1", "x1", "x2", ""'),
        ("a2 := 7: cat(a, 1..2), cat(a, 1, 2), a||NULL", "a1, 7, a12, a"),
    ],
)
def test_joining_runs_through_ranges(shell, code, output):
    assert shell(code + ";") == output


@pytest.mark.parametrize("code", ["cat(a, 1..n)", 'cat(a, "ab".."c")', "a||(1..2) := 1"])
def test_joining_refuses_other_ranges(shell, code):
    with pytest.raises(ZudilinError, match="range"):
        shell(code)


@pytest.mark.parametrize(
    ("code", "count"),
    [
        ("isprime(C(4,2))", 1),
        ("F := [C(4,2)]: if F[1] > 1 then 1 fi", 1),
        ("f := n -> seq(i, i = 1..C(n,2)): f(4)", 1),
        ("SumRec(C(n,k)^2, n, k, N)", 1),
        ("Rec(C(n,2), n)", 1),
        ('read "c.txt"', 1),
        ("isprime(C(4))", 0),
        ("F := C(4,2): isprime(x)", 0),
        ("C := (n, k) -> x: isprime(C(4,2))", 0),
        ('error "C(n,k) failed"', 0),
        ('Formula("C(n,k")', 0),
    ],
)
def test_the_hint_on_binomials_comes_once_and_only_for_an_unknown_c(shell, code, count):
    Path("c.txt").write_text("isprime(C(4,2));")
    with pytest.raises(ZudilinError) as caught:
        shell(code)
    assert str(caught.value).count("type binomial") == count


@pytest.mark.parametrize(
    "value",
    [
        "Array(0..1, 2..3, [[x, 1/2], [[1], (n -> n)]])", "array(0..3, [1 = (a = b)])", "Vector(0)",
        "Array(1..1, 1..0)",
        "Matrix(2, 2, binomial)", "Vector([[1, 2], [3, 4]])", "ifactor(360)",
    ],
)  # fmt: skip
def test_new_values_read_back_in_every_format(shell, tmp_path, value):
    text = shell(f"v := {value};")
    assert shell(f"{text};") == text
    shell(f'Array := 1: array := 2: save v, Array, "{tmp_path}/v": v := 0: read "{tmp_path}/v":')
    assert shell("v;") == text == json.loads(Shell("json")(f"{value};"))["value"]
    assert (Shell("rich")(f"{value};") == text) != value.startswith("Matrix")  # That is shown as a grid.
    assert "2" not in text or "2" in Shell("latex")(f"{value};")


def test_made_procedures_are_saved(shell, tmp_path):
    shell(f"f := rectoproc({CATALAN}, list): g := unapply(x^2, x) @ (proc(a, b := 3) a+b end): with(combinat):")
    shell(f'save "{tmp_path}/all":')
    assert Shell()(f'read "{tmp_path}/all": f(3), g(1), numbcomb(4, 2);') == "[1, 1, 2, 5], 16, 6"


def test_arrays_and_packages_outlast_a_stopped_statement():
    code = 'with(combinat): A := Array(0..1): A[1] := 5: do od: A[0] := numbcomb(3): A; printf("%d", 1);'
    assert plain(code, "--time-limit", 2).stdout == "Array(0 .. 1, [8, 5])\n1\n"


def test_later_names_stay_free(shell):
    for name in sorted(filter(str.isidentifier, set(BUILTINS) - RESERVED)):
        code = f"degree({name}^2, {name}), ({name} -> {name} + 1)(1); {name} := n -> 2*n: {name}(2);"
        assert Shell()(code) == "2, 2\n4"


def test_every_member_of_a_package_exists():
    assert all(member(package, name) for package, members in PACKAGES.items() for name in members)


def test_map_enters_a_call_of_several_arguments(shell):
    assert shell("map(f, g(x, y)), map(m -> m+1, binomial(n, k));") == "g(f(x),f(y)), binomial(n+1,k+1)"
