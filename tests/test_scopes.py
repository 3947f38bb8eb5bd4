"""Local names, tables, %, Order, binomial's note and the limit on items."""

from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from zudilin_shell import ZudilinError
from zudilin_shell import sizes as limits
from zudilin_shell.language.values import data as values
from zudilin_shell.language.values.tables import Table


@pytest.mark.parametrize(
    ("code", "output"),
    [
        ("h := proc(m) local k; sum(k*m, k = 1..3) end: h(k);", "6*k"),
        ("h := proc(m) local k; add(k*m, k = 1..3), mul(k*m, k = 1..3) end: h(k);", "6*k, 6*k^3"),
        ("h := proc(m) local k; [seq(k*m, k = 1..2)], [k*m $ k = 1..2] end: h(k);", "[k, 2*k], [k, 2*k]"),
        ("h := m -> add(k*m, k = 1..3): h(k), sum(h(k), k = 1..n);", "6*k, 3*n^2+3*n"),
        ("h := proc(m) local k; sum(k*m, k = 1..m) end: expand(2*h(k));", "k^3+k^2"),
        ("h := proc(m) local k; sum(m/k!, k = 0..m) end: h(k); subs(k = 2, %);", "sum(k/k1!, k1 = 0 .. k)\n5"),
        ("h := proc(m) s := 0; for k to 3 do s := s + k*m od end: h(k);", "6*k"),
        ("h := proc(m) local k; evalb(k = m), subs(k = 2, k*m), degree(k*m, k) end: h(k);", "false, 2*k, 1"),
        ("h := proc(m) local k; k := m; subs(k = 2, m) end: h(k);", "2"),
        ("h := proc(m) local k; k := 1; k := 'k'; subs(k = 2, k*m) end: h(k);", "2*k"),
        ("h := proc(m) local k; k - m end: evalb(h(k) = 0), subs(k = 0, h(k));", "false, k"),
        ("F := k^2: h := proc() local k; add(F*k, k = 1..3) end: h();", "6*k^2"),
        ("g := () -> k: h := proc() local k; add(g()*k, k = 1..3) end: h();", "6*k"),
        ("h := proc() local k; k^2 end: k := 5: y := h(): y, eval(y), add(h(), k = 1..2);", "k^2, k^2, k^2+k^2"),
        ("h := proc(m, d) local k; if d = 0 then m else sum(h(k*m, d-1), k = 1..d) fi end: h(k, 3);", "18*k"),
        ("h := (proc() local k; m -> sum(k*m, k = 1..3) end)(): h(k);", "6*k"),
        ("h := proc() local k; k := 1; unassign('k'); k end: k := 5: h(), k;", "k, 5"),
        ("h := proc(e) local t; coeff(series(e/(1-t), t, 3), t, 2) end: h(t);", "t"),
    ],
)
def test_a_local_name_is_not_the_global_one(shell, code, output):
    assert shell(code) == output


@pytest.mark.parametrize(
    ("code", "output"),
    [
        ("p := proc() local t; series(exp(t), t, 3) end: p(), coeff(p(), t, 2);", "1+t+t^2/2+O(t^3), 1/2"),
        ("p := proc() local n; factor(2*n+2), evalf(n/3, 40) end: p();", f"2*(n+1), 0.{'3' * 40}*n"),
        ("p := proc() local a, z; (z-a)*sin(a-z)/(z+b) end: evalb(p() = (z-a)*sin(a-z)/(z+b));", "true"),
        ("p := proc() local F, k; F := binomial(4,k); add(F, k = 0..4) end: p();", "16"),
        ("F := binomial(4,k): p := m -> add(F, k = 0..m): p(4);", "16"),
        ("S := (F, k) -> [sum(F, k = 0..4), add(F, k = 0..4)]: S(binomial(4,k), k);", "[16, 16]"),
        ("S := (F, k) -> sum(F, k = 1..n): S(2*j, j);", "n^2+n"),
        ("p := proc() local x; global G; G := x^2; T[1] := x; subs(x = 2, G) end: p(), subs(x = 3, G*T[1]);", "4, 27"),
        ("p := proc(n) local x; p(n) := x^n end: p(2) - p(2), subs(x = 3, p(2));", "0, 9"),
        ("p := (proc() local x, e; e := x^2; v -> subs(x = v, e) + x end)(): subs(x = 1, p(3));", "10"),
        ("p := (proc() local a; a := 'a+1'; x -> a*x end proc)(): expand(p(a));", "a^2+a"),
        ("p := proc() local x; table([x = [x]]) end: subs(x = 1, p()[x]);", "[1]"),
    ],
)
def test_results_in_local_names_can_be_used(shell, code, output):
    assert shell(code) == output


@pytest.mark.parametrize(
    "call",
    [
        "AperyLimit(binomial(n,k)^3, n, k, 2)",
        "SumRec(s^k*binomial(n,k)^2, n, k, N)",
        "zeil(binomial(n,k)^3, k, n, N)",
        "Survey(binomial(n,k)^s, n, k, 2, s = 3, workers = 1)",
        "PaperG(binomial(n,k)^3, n, k, 2)",
        "CrL(harmonic, 1, binomial(n,k)^2)",
    ],
)
def test_local_names_serve_the_main_procedures(shell, call):
    expected = shell(f"{call};")
    assert shell(f"p := proc() local n, k, N, s; {call} end: p();") == expected
    assert shell.value("p()") == shell.value(call)
    assert shell("n := 1: k := 2: N := 3: s := 4: p();") == expected


@pytest.mark.parametrize(
    ("call", "names"),
    [
        ("SumRec(F, n, k = 0..n, N)", "k, n"),
        ("zeil(F, k, n, N)", "k, n"),
        ("Rec(eval(F, K = 2), n)", "n"),
        ("Prove(0 = eval(F, K = 2), n)", "n"),
        ("subs(k = 1, F)", "k"),
        ("eval(F, [x = 1, n = 1])", "n"),
        ("coeff(F*x, k^2)", "k"),
        ("diff(F, k)", "k"),
        ("series(F, k = 0, 2)", "k"),
        ("solve({x = F}, [x, n])", "n"),
        ("unapply(F, n, k)", "k, n"),
        ("add(F, k = 0..2)", "k"),
        ("[F $ k = 0..2]", "k"),
        ("sum(F, k = 0..x)", "k"),
        ("Int(F, [x = 0..1, k = 0..1])", "k"),
        ("int(F, k)", "k"),
        ("CT(F*k, k)", "k"),
        ("coeftayl(F, k = 0, x)", "k"),
        ("coeftayl(F, [x, k] = [0, 0], [0, 0])", "k"),
    ],
)
def test_a_variable_that_meets_its_namesake_gets_a_note(shell, call, names):
    shell(f"K := k: p := proc(F) local n, k; {call} end: p(binomial(n,k)^2):")
    (text,) = (each for each in shell.notes if "look the same" in each)
    assert "local" in text and f": {names}. " in text


@pytest.mark.parametrize(
    ("code", "is_noted"),
    [
        ("p := m -> add(k*m, k = 1..3): p(k)", True),
        ("g := F -> subs(k = 1, F): p := proc() local k; g(k^2+k) end: p()", True),
        ("g := (F, k) -> sum(F, k = 1..n): p := proc(F) local j; g(F, j) end: p(j)", True),
        ("p := proc(F, n, k) local N; SumRec(F, n, k = 0..n, N) end: p(binomial(n,k), n, k)", False),
        ("p := proc() local n, k; SumRec(binomial(n,k), n, k = 0..n, N) end: p()", False),
        ("p := proc(m) local n; subs(n = m, n^2+n) end: p(n)", False),
        ("p := proc(m) local k; add(binomial(m,k), k = 0..m) end: Rec(add(p(k), k = 0..n), n)", False),
        ("g := (F, k) -> sum(F, k = 1..n): g(j*k, j)", False),
        ("F := k^2: add(F, k = 1..2), seq(k, k in [x, x^2]), Sum(F, k = 1..n), int(F, k)", False),
    ],
)
def test_the_note_comes_only_where_two_names_can_be_taken_for_one(shell, code, is_noted):
    shell(code + ":")
    assert any("look the same" in each for each in shell.notes) == is_noted


def test_an_error_tells_of_two_names_that_look_the_same(shell):
    with pytest.raises(ZudilinError, match="local name differs.*: k, n"):
        shell("p := proc(F) local n, k; AperyLimit(F, n, k, 2) end: p(binomial(n,k)^3);")


@pytest.mark.parametrize(
    "change",
    [
        "T: U := %: U[1] := 9",
        "V[1] := T: V[1][1] := 9",
        "V := table([1 = T]): W := V: W[1][1] := 9: T := V[1]",
        "V[1] := T: U := V[1]: U[1] := 9: T := V[1]",
        "L := [T]: M := L: M[1][1] := 9: T := L[1]",
        "L := [T]: for U in L do U[1] := 9 od: T := L[1]",
        "R := Record(t = T): S := R: S:-t[1] := 9: T := R:-t",
        "U, V := T$2: U[1] := 9: T := V",
        "p := proc(t) t[1] := 9; args[1] end: T := p(T, 0)",
        "p := proc() option remember; T end: U := p(): U[1] := 9: T := p()",
        "p := n -> n: p(0) := T: U := p(0): U[1] := 9: T := p(0)",
        "p := (t -> (() -> t))(T): U := p(): U[1] := 9: T := p()",
        "U := T: U[1] := U: U[1][1] := 9",
    ],
)
def test_tables_are_not_shared(shell, change):
    assert shell(f"T := table([1 = 1]): {change}: T;") == "table([1 = 1])"


@given(st.lists(st.tuples(st.integers(0, 3), st.integers(0, 3), st.integers(0, 4)), max_size=120))
def test_a_table_behaves_as_a_copied_dictionary(steps):
    tables, models = [Table()] * 4, [{}] * 4
    for value, (target, source, index) in enumerate(steps):
        tables[target], models[target] = tables[source].with_entry(index, value), {**models[source], index: value}
    assert [table.entries for table in tables] == models


@pytest.mark.parametrize("table", ["T", "V[1]", "L[1]", "R:-t"])
def test_filling_a_table_copies_nothing(shell, table):
    shell("T := table(): V[1] := table(): L := [table()]: R := Record(t = table()):")
    storage = shell.value(table).storage
    shell(f"for i to 500 do {table}[i] := nops({table}) od:")
    assert shell.value(table).storage is storage and shell(f"{table}[500];") == "499"


def test_a_table_lets_go_of_former_values(shell):
    assert len(shell.value("T := table(): for i to 1000 do T[1] := i od: T").storage.writes) < 50


@pytest.mark.parametrize(
    ("code", "output"),
    [
        ("g := proc(m) m+1; 2*% end: 7: g(1), %;", "4, 7"),
        ("g := proc() 1; x := 2; if true then 3 fi; NULL; [%%%, %%, %] end: g();", "[1, 2, 3]"),
        ("g := proc() 1; to 3 do 2*% od; % end: g();", "8"),
        ("g := proc(n) n; if n > 0 then g(n-1); % + %% fi; % end: g(3);", "6"),
    ],
)
def test_a_procedure_has_its_own_last_results(shell, code, output):
    assert shell(code) == output


def test_a_procedure_cannot_see_the_last_result_outside(shell):
    with pytest.raises(ZudilinError, match="earlier result of that call"):
        shell("g := () -> %: 7: g();")


@pytest.mark.parametrize(
    ("code", "output"),
    [
        ("Order := 2: series(1/(1-x), x), series(1/(1-x), x, 1);", "1+x+O(x^2), 1+O(x)"),
        ("Order := Order + 1: Order; Order := 'Order': Order; Order := 3: restart; Order;", "7\n6\n6"),
        ("s := () -> series(exp(x), x): p := proc() Order := 2; s() end: p(), Order;", "1+x+O(x^2), 6"),
        ("p := proc() global Order; Order := 2 end: p(): Order;", "2"),
        ("Order := [1, 2]: Order[2] := 5: Order, series(x^5+x^6, x);", "[1, 5], x^5+O(x^6)"),
        ("Order[1] := 4: Order[1], seq(Order, Order = 1..2);", "4, 1, 2"),
        ("p := proc(x) Order := x; () -> Order end: p(9)();", "9"),
    ],
)
def test_order(shell, code, output):
    assert shell(code) == output


@pytest.mark.parametrize(
    ("code", "output", "notes"),
    [
        ("binomial(-1,-1), binomial(-2,-5);", "0, 0", 1),
        ("add(binomial(k-3,-3), k = 0..2); seq(binomial(n-1,n-1), n = 0..1);", "0\n0, 1", 2),
        ("subs(n = 0, sum(binomial(n-1,k-1), k = 0..n));", "0", 1),
        ("subs(n = 0, sum(binomial(k-1,n-1), k = 0..n));", "0", 1),
        ("subs(k = 0, n = 0, binomial(n-1,k-1));", "0", 1),
        ("evalf(binomial(-1.,-1));", "0.", 1),
        ("binomial(-3,-1), binomial(2,-1), binomial(-1,0), binomial(-1/2,-1), binomial(n,-1);", "0, 0, 1, 0, 0", 0),
        ("subs(k = 0, n = 3, binomial(n-1,k-1)), subs(n = 0, sum(binomial(k,n-1), k = 0..n));", "0, 0", 0),
    ],
)
def test_a_note_where_maples_binomial_differs(shell, code, output, notes):
    assert shell(code) == output
    assert len(shell.notes) == notes and all("Maple" in note for note in shell.notes)


@pytest.mark.parametrize(
    "code",
    [
        "[a, a]",
        "{a, a}",
        "a, a",
        "a$2",
        "nops([a, 1$41])",
        "max(a, a)",
        "(() -> nargs)(a, a)",
        "seq(a, i = 1..99)",
        "seq(a, 1..99)",
        "a $ i = 1..2",
        "map(x -> a, [1, 2])",
        "L := [x, x]: x := a: L",
    ],
)
def test_every_way_past_the_limit_on_items_is_refused(shell, monkeypatch, code):
    for module in (limits, values):
        monkeypatch.setattr(module, "MAX_ITEMS", 100)
    assert shell("a := 1$60: nops([a, 1$40]);") == "100"
    with pytest.raises(ZudilinError, match="too many items"):
        shell(code + ":")


@pytest.mark.parametrize("control", ["\x1b", "\\\x1b", "\x07", "\x9b", "\x7f"])
def test_a_procedure_is_printed_without_control_characters(shell, control):
    text = shell(f'f := () -> "a{control}[2J" # {control}\n;')
    assert text.isprintable()
    assert shell.value(f"({text})()") == shell.value("f()") == f"a{control}[2J"
    shell('save f, "f.txt";')
    assert control[-1] not in Path("f.txt").read_text(encoding="utf-8")
