"""Results files of each format version."""

import json
from pathlib import Path

import pytest

from zudilin_shell import ZudilinError
from zudilin_shell.library.surveys.rows import CALL_ROWS, NEWEST_VERSION, SEARCH_ROWS, SUMMAND_ROWS
from zudilin_shell.library.surveys.store import open_store

from .helpers import ROOT


def sample(version):
    text = (ROOT / f"tests/formats/{version}/survey.jsonl").read_text()
    Path("x.jsonl").write_text(text)
    return text


@pytest.mark.parametrize("form", [SUMMAND_ROWS, CALL_ROWS, SEARCH_ROWS])
def test_a_sample_is_read_whole_and_written_the_same(form):
    text = sample(form.version)
    first = json.loads(text.splitlines()[0])
    layout = first["survey"], tuple(first["case"]), form
    with open_store("x.jsonl", *layout) as old, open_store("y.jsonl", *layout) as new:
        for case, row in old.read():
            new.append(case, row)
    assert Path("x.jsonl").read_text() == Path("y.jsonl").read_text() == text


def test_a_later_format_is_refused():
    text = sample(2).replace('"format": 2', f'"format": {NEWEST_VERSION + 1}')
    Path("x.jsonl").write_text(text)
    with open_store("x.jsonl", {}, (), CALL_ROWS) as store, pytest.raises(ZudilinError, match="upgrade"):
        list(store.read())
    assert Path("x.jsonl").read_text() == text


def test_the_sample_of_a_call_resumes(shell):
    text = sample(2)
    shell('f := a -> PCF(2*n+c, n^2/a, n): c := 1: L := Survey(f(a), a = [1, 0], output = "x.jsonl"):')
    assert shell("L[1]:-closed_form, L[1]:-delta_at, L[2]:-status;") == '4/Pi, 1000, "failed"'
    assert "has 2 of the 2 rows" in shell.notes[0] and Path("x.jsonl").read_text() == text


def test_the_sample_of_a_search_resumes(shell):
    text, family = sample(3), "Int(x^(a*n)*(1-x)^(b*n)/(1+x)^(c*n+1), x = 0..1)"
    shell(f'L := BestMeasure({family}, n, a = 5..8, b = 6..9, c = 7, workers = 1, output = "x.jsonl"):')
    assert shell("L[1]:-a, L[1]:-b;") == "6, 8"
    assert "has 1 of the 1 batches" in shell.notes[0] and Path("x.jsonl").read_text() == text


def test_a_survey_of_a_summand_still_writes_format_1(shell):
    """The closed forms have been proved since the sample was made."""
    text = sample(1).replace("derived and checked numerically", "proved")
    shell('Survey(binomial(n,k)^s, n, k, 2, s = [3, 4], workers = 1, output = "y.jsonl"):')
    assert Path("y.jsonl").read_text() == text
