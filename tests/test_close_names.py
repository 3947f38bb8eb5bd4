"""A closed form that is not proved gives way to the digits of the value."""

import pytest

from zudilin_shell.engine.limits import naming

_CLOSE = "L := RecLimit((n+2)*N^2-(2*n+3)*(3+lcm(seq(i, i = 1..60)))*N+n+1, n, N, [0,2], [1,3]):"


@pytest.fixture
def close(shell, monkeypatch):
    """A limit whose name, a fraction, was accepted: it is wrong only from the 128th digit on."""
    monkeypatch.setattr(naming, "_MOST_CONFIRMING_BITS", 300)
    assert shell(f"{_CLOSE} type(L:-closed_form, fraction);") == "true"
    return shell


def test_a_name_is_confirmed_as_far_as_the_size_of_the_input_asks(shell):
    assert shell(f"{_CLOSE} L:-closed_form;") == "FAIL"


def test_more_digits_refute_a_name_for_good(close):
    assert close("Digits := 200: L:-closed_form; Digits := 10: L:-closed_form;") == "FAIL\nFAIL"
    assert sum("refute" in text for text in close.notes) == 1


def test_a_table_shows_no_refuted_name(close):
    close.style = "rich"
    assert "agrees to" in close("L;")
    assert "agrees to" not in close("Digits := 200: L;")


def test_a_file_holds_no_refuted_name(close, tmp_path):
    close(f'Digits := 200: save L, "{tmp_path / "saved.txt"}";')
    assert "closed_form = FAIL" in (tmp_path / "saved.txt").read_text()


def test_a_right_name_stays(shell):
    record = "L := RecLimit((n+2)*N^2-3*(2*n+3)*N+n+1, n, N, [0,1], [1,3]):"
    assert shell(f"{record} Digits := 1500: L:-closed_form;") == "ln(2)/2"
