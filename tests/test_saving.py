"""What `save` writes reads back the same, and neither it nor an article loses a file."""

import contextlib
import os
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from zudilin_shell import ZudilinError
from zudilin_shell.language.values import List
from zudilin_shell.language.values.notation import to_text
from zudilin_shell.shell.objects import ObjectReader, ObjectWriter

from .helpers import Shell, plain
from .in_process import plain_here

_ARTICLE = 'PaperG(binomial(n,k)^3, n, k, 2, output = "{}");'


def _filled(templates, parts):
    return st.builds(str.format, st.sampled_from(templates), parts, parts)


_FORMULAS = st.recursive(
    st.sampled_from(["n", "x", "`odd name`", "Pi", "I", "2", "(-2/3)", "0.25", "1e-40", "1.50", "sqrt(2)"]),
    lambda parts: _filled(
        ["({})+({})", "({})-({})", "({})*({})", "({})/({})", "binomial({},{})", "u({},{})", "({})^k+({})^2"], parts
    ),
    max_leaves=5,
)
_LEAVES = st.one_of(
    _FORMULAS,
    st.builds("evalf({}, {})".format, _FORMULAS, st.integers(1, 70)),
    st.builds("factor(2*({})+2)".format, st.sampled_from(["n", "x^2"])),
    st.builds("(proc(m) local x; x*m+x end)({})".format, _FORMULAS),
    st.text(max_size=5).map(to_text),
    st.sampled_from(
        ["true", "NULL", "'ZT'", "evalf((1+10^(-80))*x)", "series(exp(0.5*x), x, 3)", "sum(1.5/k!, k=0..n)"]
    ),
)
_VALUES = st.recursive(
    _LEAVES,
    lambda parts: _filled(
        ["[{}, {}]", "{{{}, {}}}", "({}) = ({})", "'Record'(a = ({}), b = ({}))", "'table'([({}) = ({})])"], parts
    ),
    max_leaves=4,
)
_NAMES = st.sampled_from(["a", "b", "table", "Record", "x", "n", "binomial", "sum", "O", "`saved part 1`", "`if`"])
_ASSIGNMENTS = st.builds("{} := {}:".format, _NAMES, _VALUES) | st.builds("Digits := {}:".format, st.integers(1, 70))


@settings(max_examples=300)
@given(st.lists(_ASSIGNMENTS, min_size=1, max_size=5), st.sampled_from(["", "Digits := 3: table := 1: x := 2:"]))
def test_saved_variables_read_back_the_same(assignments, before_reading):
    first, second = Shell(), Shell()
    for assignment in assignments:
        with contextlib.suppress(ZudilinError, ZeroDivisionError):
            first(assignment)
    Path("s.txt").unlink(missing_ok=True)
    first('save "s.txt";')
    second(before_reading)
    expected = {**second.session.variables, **first.session.variables}
    second('read "s.txt";')
    assert second.session.variables == expected
    assert all(to_text(second.session.variables[name]) == to_text(value) for name, value in expected.items())


@pytest.mark.parametrize(
    ("state", "question", "answer"),
    [
        ("f := n -> n: g := f: f(0) := 7:", "f(1) := 8: g(0), g(1), evalb(f = g);", "7, 8, true"),
        ("f := n -> n: f(0) := 7: L := [f, table([1 = f])]: f := 'f':", "L[1](0), evalb(L[1] = L[2][1]);", "7, true"),
        ("f := n -> n: f(0) := f: f(f) := 1:", "f(0)(f);", "1"),
        (
            "up, now := (proc() local c; c := 0; proc() c := c+1 end, () -> c end)(): up():",
            "up(): up(): now();",
            "3",
        ),
        ("set, get := (proc() local c; proc(v) c := v end, () -> c end)():", "set(4): get();", "4"),
        ("f := (proc() local r; r := n -> `if`(n = 0, 1, n*r(n-1)); r end)():", "f(5);", "120"),
        ("f := (a -> (b -> (c -> [a, b, c])))(b)(a+1):", "f(a);", "[b, a+1, a]"),
        ("f := (proc() local x, e; e := x^2; v -> subs(x = v, e) + add(e, x = 1..2) + x end)():", "f(3) - x;", "14"),
        ("table := 1: Record := 2: T[1] := 'Record'(a = 3):", "T[1]:-a, table;", "3, 1"),
    ],
)
def test_saved_procedures_behave_the_same(shell, state, question, answer):
    shell(f'{state} save "s.txt";')
    again = Shell()
    again('read "s.txt";')
    assert set(again.session.variables) == set(shell.session.variables)
    assert again(question) == shell(question) == answer


def test_deep_values_read_back():
    depths = {"[L, y]": 3000, "table([1 = {L}])": 350, "u(L)": 450, "1/(y+L)": 110}
    check = 'save L, "s.txt"; M := L: L := 0: read "s.txt"; evalb(L = M); restart;'
    done = plain("".join(f"L := x: to {depth} do L := {step} od: {check}" for step, depth in depths.items()))
    assert (done.stdout, done.stderr) == ("true\n" * len(depths), "")


def test_a_deep_list_needs_no_deep_recursion(shell):
    """From Python 3.12 on, no setting lifts the limit on recursion through C. Here the usual limit stands in for it."""
    deep = "{0} := [{1}]: to 2000 do {0} := [{0}, 1] od:"
    shell(deep.format("K", "y") + deep.format("L", "x") + deep.format("M", "x"))
    other, first, second = map(shell.session.variables.get, "KLM")
    copy = ObjectReader({}).loads(ObjectWriter().dumps(first))
    assert copy == second and copy != other and hash(copy) == hash(second)
    assert List.of([first]).free_names == {"x"}


def test_decimals_in_quotes_are_rounded_when_there_is_arithmetic_to_do(shell):
    assert shell("Digits := 3: '1.2345*x+1.2345*x', '1.2345*2', '1.2345*x';") == "2.46*x, 2.47, 1.2345*x"


@pytest.mark.parametrize("data", [b"x := 1: # my work\n", b"\x89PNG\0\0\xff", b"# zudilin-shell save, format 99\n"])
def test_save_keeps_a_file_that_it_did_not_write(shell, data):
    Path("work.txt.bak").write_text("an earlier backup")
    Path("work.txt").write_bytes(data)
    shell('save "work.txt";')
    assert (Path("work.txt.bak").read_text(), Path("work.txt.bak2").read_bytes()) == ("an earlier backup", data)
    assert len(shell.notes) == 1 and "work.txt.bak2" in shell.notes[0]


def test_a_backup_is_synced_through_a_writable_file_as_windows_needs(shell, monkeypatch):
    sizes = []

    def sync(descriptor):
        os.write(descriptor, b"")  # It fails unless the file is open for writing.
        sizes.append(os.fstat(descriptor).st_size)

    monkeypatch.setattr(os, "fsync", sync)
    Path("work.txt").write_text("my work")
    Path("work.txt").chmod(0o440)
    shell('save "work.txt";')
    backup = Path("work.txt.bak")
    assert (backup.read_text(), backup.stat().st_mode & 0o777) == ("my work", 0o440) and len("my work") in sizes


@pytest.mark.parametrize("others", ["", "y := 2:"])
def test_save_for_read_loses_no_saved_variable(shell, others):
    assert shell(f'x := 1: save "w.txt"; restart; {others} save "w.txt"; read "w.txt.bak"; x;') == "1"


def test_saving_again_makes_no_backup(shell):
    Path("w.txt").touch()
    shell('f := (c -> (() -> c))(1): save "w.txt"; f := 1: y := 2: save "w.txt"; save y, "w.txt";')
    assert os.listdir() == ["w.txt"] and not shell.notes


@pytest.mark.parametrize("name", ["a.md", "a.tex"])
def test_an_article_replaces_only_an_article(shell, name):
    earlier = '{"survey": "This article was computed by zudilin-shell"}\n'
    Path(name).write_text(earlier)
    shell(_ARTICLE.format(name) * 2)
    assert sorted(os.listdir()) == [name, f"{name}.bak"] and Path(f"{name}.bak").read_text() == earlier
    assert sum(".bak" in note for note in shell.notes) == 1


def test_the_transcript_that_is_being_recorded_is_refused():
    Path("t.md").touch()
    Path("soft.md").symlink_to("t.md")
    os.link("t.md", "hard.md")
    calls = ['save "{}";', _ARTICLE, 'Paper2(3, 1, output = "{}");', 'Survey(2^k, n, k, 1, output = "{}");']
    paths = ["t.md", "./t.md", "soft.md", "hard.md", "~/t.md"]
    code = "".join(call.format(path) for call in calls for path in paths)
    done = plain_here(f"x := 1; {code}", "--record", "t.md", env={"HOME": os.getcwd()})
    assert done.stderr.count("is being recorded") == len(calls) * len(paths)
    assert "> x := 1;\n1\n" in Path("t.md").read_text() and len(os.listdir()) == 3
