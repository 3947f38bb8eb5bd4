import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from zudilin_shell import ZudilinError
from zudilin_shell.language.values import BUILTINS
from zudilin_shell.names import name_text
from zudilin_shell.procedures import DECLARATIONS
from zudilin_shell.procedures.help import MENUS, reference

from .helpers import ROOT, Shell


@pytest.mark.parametrize("name", DECLARATIONS)
def test_every_try_example_runs(name):
    shell = Shell("rich")
    page = shell(f"ezra({name_text(name)});")
    (example,) = (line.removeprefix("Try: ") for line in page.split("\n") if line.startswith("Try: "))
    assert name in example
    output = shell(example)
    assert output.strip() not in ("", "FAIL", "false")
    assert set(DECLARATIONS[name].related) <= set(DECLARATIONS)


def test_the_menus_list_every_procedure_once(shell):
    rows = {call: shell(f"{call}();").split("\n\n")[1].split("\n")[1:] for call, _ in MENUS.values()}
    listed = [name for row in rows.pop("ezraG") for name in row.split("  ")[-1].strip().split(", ")]
    listed += [row.split()[0] for menu in rows.values() for row in menu]
    assert sorted(listed) == sorted(DECLARATIONS)


def test_question_mark_and_search(shell):
    assert shell("?ZT") == shell("ezra(ZT);") == shell("?zt;")
    assert "option remember" in shell("?proc") == shell("?language")
    assert "ContFrac" in shell("?continued fraction")
    with pytest.raises(ZudilinError, match="did you mean FindMaxk"):
        shell("?FindMaks")


def test_the_reference_page_is_current():
    assert (ROOT / "docs" / "procedures.md").read_text(encoding="utf-8") == reference()


_ARGUMENTS = [
    "n", "k", "N", "0", "2", "-1", "1/2", "1.5", "[]", "[1,2]", "[n]", "{k}", '"s"', "0..2", "k = 0..n", "n = 1", "N-n",
    "binomial(n,k)", "Pi", "I", "infinity", "FAIL", "ZT", "(x -> x)", "Record(a = 1)", "R", "R:-B",
    "1/n", "u(n)", "table()",
]  # fmt: skip


@pytest.fixture(scope="module")
def limit():
    return Shell().value("RecLimit(N^2-N-1, n, N, [0,1], [1,1])")


@settings(max_examples=1500)
@given(
    st.sampled_from(sorted(set(BUILTINS) - {"Survey"})),
    st.lists(st.sampled_from(_ARGUMENTS), min_size=5, max_size=5),
    st.integers(0, 1),
)
def test_wrong_arguments_give_only_the_languages_own_errors(limit, name, arguments, more):
    shell = Shell("rich")
    shell.session.store("R", limit)
    call = f"{name_text(name)}({', '.join(arguments[: BUILTINS[name].arity[0] + more])});"
    try:
        assert isinstance(shell(call), str)
    except (ZudilinError, ZeroDivisionError) as error:
        assert isinstance(error, ZeroDivisionError) or len(str(error)) > 10
