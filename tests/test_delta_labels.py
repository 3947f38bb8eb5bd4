"""delta is a value, and the measure and proved_delta are bounds. Each has a label of its own."""

import json

import pytest
from flint import fmpq

from zudilin_shell.engine.evidence import Evidence
from zudilin_shell.engine.irrationality import measures, reading
from zudilin_shell.engine.irrationality.laws import NoLawError
from zudilin_shell.library.surveys.calls import _row_of
from zudilin_shell.render.terminal import Terminal

from .helpers import Shell

LOGARITHM = "Rec(Int(x^n*(1-x)^n/(1+x)^(n+1), x = 0..1), n)"
HERMITE = "Rec(Int(x^n*(1-x)^n*exp(x)/n!, x = 0..1), n)"


@pytest.fixture(autouse=True)
def _short_readings(monkeypatch):
    """These laws show early."""
    monkeypatch.setattr(reading, "_FIRST_TRY", 300)
    monkeypatch.setattr(measures, "_NET", 300)


def shown(record, style):
    shell = Shell(style, Terminal(width=120))
    shell.show(record)
    return shell._output[0]


def labels(record):
    return json.loads(shown(record, "json"))["evidence"]


def test_a_proved_law_proves_the_bounds_and_not_delta(shell):
    record = shell.value(f"Irrationality({LOGARITHM});")
    known = labels(record)
    assert [known[name] for name in ("delta", "proved_delta", "measure")] == ["conjectured", "proved", "proved"]
    assert "proved_delta" in shown(record, "rich") and "proved_measure" not in shown(record, "rich")
    row = _row_of(record.result, 30)
    assert (row["delta_evidence"], row["measure_evidence"]) == ("conjectured", "proved")
    record.result.article().write("ln2.md")
    with open("ln2.md", encoding="utf-8") as file:
        article = file.read().replace("\\", "")
    assert "at least $delta$ [proved]" in article and "tends to $delta$ [conjectured]" in article


@pytest.mark.parametrize(
    ("source", "is_sharp"),
    [
        (HERMITE, True),
        ("RecLimit(N^2-N-1, n, N, [0,1], [1,1])", True),
        ("RecLimit(2*N^2-7*N-2, n, N, [0,1], [1,1])", False),
        ("RecLimit(N^3-N^2-N-1, n, N, [0,0,1], [1,1,2])", False),
        ("RecLimit(N^2-(n+1)^2*N-(n+1), n, N, [0,1], [1,1])", False),
    ],
)
def test_delta_is_proved_where_the_bound_is_1_at_order_2(shell, source, is_sharp):
    record = shell.value(f"J := Irrationality({source});")
    assert record.evidence("proved_delta") is Evidence.PROVED
    assert (record.evidence("delta") is Evidence.PROVED) == is_sharp
    assert (abs(float(shell("Delta(J:-limit, 400);")) - 1) < 0.01) == is_sharp


def test_a_law_that_stands_in_gives_delta_no_label(shell, monkeypatch):
    def unread(*_):
        raise NoLawError("the terms are too long")

    monkeypatch.setattr(measures, "read_law", unread)
    record = shell.value(f"J := Irrationality({LOGARITHM});")
    assert "delta" not in labels(record) and labels(record)["measure"] == "proved"
    assert "only a lower bound" in shell.notes[0] and "only a lower bound" in shown(record, "rich")
    assert shell("J:-delta;") == shell("J:-proved_delta;") != "FAIL"
    record.result.article().write("ln2.md")
    with open("ln2.md", encoding="utf-8") as file:
        article = file.read()
    assert "in the limit at least" in article and "The quality tends" not in article


@pytest.mark.parametrize("source", [LOGARITHM, HERMITE])
def test_nothing_is_proved_unless_the_forms_provably_do_not_end_in_zeros(shell, monkeypatch, source):
    sizes_of = measures.sizes_of
    monkeypatch.setattr(measures, "sizes_of", lambda limit: sizes_of(limit)._replace(never_zero=Evidence.NUMERICAL))
    monkeypatch.setattr("zudilin_shell.engine.irrationality.integrals.witnesses._first_order_term", lambda *_: 0)
    known = labels(shell.value(f"Irrationality({source});"))
    assert (known["measure"], known["delta"]) == ("checked numerically", "conjectured")
    assert "proved_measure" not in known


def test_measures_are_known_no_better_than_the_name_of_the_limit(shell):
    known = labels(shell.value("Irrationality(RecLimit(N^2-N-1, n, N, [0,1], [1,1]));"))
    assert known["constant"] == known["measure"] == "conjectured" and "proved_measure" not in known


def test_measures_of_a_stated_record_have_no_proved_fields(shell):
    limit = shell("RecLimit(N^2-N-1, n, N, [0,1], [1,1]);")
    assert shell(f"J := Irrationality({limit}): J:-proved_denominators, J:-proved_delta;") == "FAIL, FAIL"


def test_measures_are_withheld_from_a_limit_that_seems_a_fraction(shell, monkeypatch):
    monkeypatch.setattr(measures, "short_fraction", lambda _: fmpq(7, 10))
    assert shell(f"J := Irrationality({LOGARITHM}): J:-measure, J:-proved_measure;") == "FAIL, FAIL"
