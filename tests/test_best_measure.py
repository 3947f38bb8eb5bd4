"""Searches of a family: the ranking against the theorems, the known optima, and the file."""

import json
import signal
import subprocess
from itertools import product
from pathlib import Path
from random import Random

import pytest

import zudilin_shell as zs
from zudilin_shell import ZudilinError
from zudilin_shell.library.irrationality.forms import proved_forms
from zudilin_shell.library.searches import runner
from zudilin_shell.library.searches.batches import Batch, climb, ranked, sweep
from zudilin_shell.library.searches.families import REFUSALS, read_family
from zudilin_shell.render.terminal import Terminal

from .helpers import COMMAND, ROOT, Shell
from .published import FAMILIES
from .test_survey import wait_until

LOGARITHM = FAMILIES["ln 2"][0]
SMALL = f"BestMeasure({LOGARITHM}, n, a = 5..8, b = 6..9, c = 7, workers = 1{{}})"
CLIMB = f'BestMeasure({LOGARITHM}, n, a = 1..40, b = 1..40, c = 1..40, workers = 1, output = "x.jsonl", {{}})'


def family_of(formula, **ranges):
    return read_family(formula, "n", {name: range(low, high + 1) for name, (low, high) in ranges.items()}, ())


def proved_delta(family, direction):
    try:
        return float(proved_forms(family.member(direction), family.n).theorem.estimate.delta(64))
    except REFUSALS:
        return None


def found_by(batch, family, *arguments):
    return Batch.of(batch(family, *arguments), family.box)


@pytest.mark.parametrize(
    ("formula", "ranges"),
    [
        (LOGARITHM, dict.fromkeys("abc", (1, 12))),
        (FAMILIES["Pi"][0], dict.fromkeys("abc", (1, 9))),
        FAMILIES["Zeta(2)"][:2],
        ("Int(x^(2*a*n)*(1-x^2)^(b*n)/(q+x^2)^(c*n+1), x = 0..1)", {**dict.fromkeys("abc", (1, 6)), "q": (2, 3)}),
        ("Int(x^(a*n)/((1+x)^(b*n+1)*(2+x)^(c*n+1)), x = 0..infinity)", dict.fromkeys("abc", (1, 9))),
        ("Int(x^(3*a*n+1)*(1-x^3)^(b*n)/(8+x^3)^(c*n+1), x = 0..1)", dict.fromkeys("abc", (1, 3))),
        ("Sum(RF(k-a*n,b*n)/RF(k,c*n+1)/(-3)^k, k = 1..infinity)", dict.fromkeys("abc", (1, 9))),
        (
            "Int(x^(a*n)*(1-x)^(b*n)*y^(c*n)*(1-y)^(d*n)*z^(e*n)*(1-z)^(f*n)/(1-(1-x*y)*z)^(g*n+1), "
            "x = 0..1, y = 0..1, z = 0..1)",
            {**dict.fromkeys("acg", (14, 19)), **dict.fromkeys("bd", (13, 15)), "e": (17, 17), "f": (11, 19)},
        ),
    ],
    ids=["ln 2", "Pi", "Zeta(2)", "a moving pole", "a half line", "a cubic symmetry", "a series", "a triple integral"],
)
def test_the_estimates_of_good_directions_are_the_proved_deltas(formula, ranges):
    family, chance, estimates = family_of(formula, **ranges), Random(0), {}
    for direction in (family.box.numbered(chance.randrange(family.box.size)) for _ in range(40)):
        try:
            estimates[direction] = family.delta(direction)
        except REFUSALS:
            continue
    assert len(estimates) > 4
    for direction in ranked(estimates)[:3]:
        assert estimates[direction] == pytest.approx(proved_delta(family, direction), abs=1e-8)


def test_a_sweep_finds_what_proving_every_direction_finds():
    family = family_of(LOGARITHM, a=(1, 3), b=(1, 3), c=(1, 4))
    deltas = {x: proved_delta(family, x) for x in product(range(1, 4), range(1, 4), range(1, 5))}
    batch = found_by(sweep, family, 0)
    assert deltas[ranked(batch.found)[0]] == pytest.approx(max(filter(None, deltas.values())))
    # Three directions are multiples of ones that a theorem takes: (2, 2, 2), (3, 3, 3) and (2, 2, 4).
    assert batch.tried == 33 and batch.skipped == list(deltas.values()).count(None) > 0


def test_a_multiple_is_tried_where_parity_keeps_the_theorem_from_its_half():
    family = family_of("I*Int(x^(a*n)*(x^4+6*x^2+25)^(2*b*n)/(25-x^2)^(c*n+1), x = -1-2*I..-1+2*I)",
                       a=(1, 2), b=(1, 2), c=(1, 2))  # fmt: skip
    assert proved_delta(family, (1, 1, 1)) is None and (2, 2, 2) in found_by(sweep, family, 0).found


def test_a_climb_reaches_the_record_for_zeta_2():
    formula, ranges, measure = FAMILIES["Zeta(2)"]
    batch = found_by(climb, family_of(formula, **ranges), 0, 0, 700)
    assert batch.tried == 700 and 1 + 1 / max(batch.found.values()) < measure


def test_the_line_beside_a_multiple_leads_to_bais_direction():
    family = family_of(FAMILIES["Pi"][0], **FAMILIES["Pi"][1])
    assert ranked(found_by(climb, family, 0, 0, 400).found)[0] == (1857, 3714, 5570)


def test_the_seed_decides_the_climb():
    family = family_of(LOGARITHM, a=(1, 40), b=(1, 40), c=(1, 40))
    assert climb(family, 0, 1, 60) == climb(family, 0, 1, 60) != climb(family, 0, 2, 60)


@pytest.fixture(scope="module")
def searched():
    shell = Shell("rich", Terminal(80))
    shell(f"L := {SMALL.format('')}:")
    return shell


def test_rukhadzes_direction_comes_first_and_is_proved(searched):
    assert searched("L[1]:-a, L[1]:-b, L[1]:-number, evalf(L[1]:-measure, 9);") == "6, 8, ln(2), 3.89139977"
    assert searched("evalb(Irrationality(L[2]:-expression, n):-proved_measure = L[2]:-measure);") == "true"
    assert searched.value("L[1];").evidence("measure").value == "proved"
    assert "tried 16 of 16" in searched.notes[0] and "measure 3.891400 at a = 6, b = 8, c = 7" in searched.found


def test_every_format_shows_the_rows_and_a_table_has_the_map(searched):
    table = searched("L;")
    assert "3.891399771" in table and table.count("***") == 2 and "Estimates of delta" in table
    for style in ("plain", "latex", "json"):
        searched.show(searched.value("L;"), style)
        assert "3.8913997707" in searched._output[-1]


def test_saved_rows_are_stated_and_verify_checks_them(searched):
    searched('save L, "l.txt":')
    shell = Shell()
    assert shell('read "l.txt": Verify(L[1]);') == searched("Verify(L[1]);") == "true"
    assert shell(f"Verify({shell('L[1];').replace('measure = 3', 'measure = 2')});") == "false"
    assert "as stated" in Shell("rich")('read "l.txt": L;')


def test_an_estimate_that_is_too_good_reaches_no_result(shell):
    shell(SMALL.format(', output = "x.jsonl"') + ":")
    row = json.loads(Path("x.jsonl").read_text())
    Path("x.jsonl").write_text(json.dumps({**row, "found": "5,6,7:0.900000000000 6,8,7:0.100000000000"}) + "\n")
    assert shell("L := " + SMALL.format(', output = "x.jsonl"') + ": L[1]:-a, evalf(L[1]:-delta, 4);") == "6, 0.3459"


def test_without_a_positive_delta_the_largest_come_first():
    with pytest.warns(zs.ZudilinWarning, match="tried 3 of 3"):
        rows = zs.best_measure("Int(x^(a*n)*(1-x)^n/(1+7*x)^(n+1), x = 0..1)", {"a": [1, 3, 9]}, workers=1)
    assert [row.measure for row in rows] == [None] * 3 and 0 > rows[0].delta > rows[1].delta > rows[2].delta


def test_a_family_that_has_no_chart_is_ranked_by_proofs(shell):
    call = "BestMeasure(Int(x^(a^2*n)*(1-x)^(4*n)/(1+x)^(4*n+1), x = 0..1), n, a = 1..3, workers = 1)"
    assert shell(f"L := {call}: L[1]:-a, evalf(L[1]:-measure, 5);") == "2, 4.6221"


def test_more_tries_go_on_from_the_file(shell, monkeypatch):
    monkeypatch.setattr(runner, "CLIMB", 50)
    monkeypatch.setattr(runner, "SHOWN", 2)
    shell(CLIMB.format("tries = 50") + ":")
    first = Path("x.jsonl").read_text()
    resumed = shell(CLIMB.format("tries = 100") + ";")
    assert any("has 1 of the 2 batches" in note for note in shell.notes) and Path("x.jsonl").read_text().startswith(
        first
    )
    Path("x.jsonl").unlink()
    assert shell(CLIMB.format("tries = 100") + ";") == resumed
    with pytest.raises(ZudilinError, match="different survey"):
        shell(CLIMB.format("tries = 100, seed = 1") + ";")


def test_ctrl_c_leaves_the_best_on_the_screen_and_the_batches_in_the_file():
    call = (
        f'BestMeasure({LOGARITHM}, n, a = 1..99, b = 1..99, c = 1..99, tries = 10^6, workers = 1, output = "x.jsonl");'
    )
    with subprocess.Popen([*COMMAND, "-c", call], stderr=subprocess.PIPE, text=True) as process:
        wait_until(lambda: Path("x.jsonl").exists() and Path("x.jsonl").read_text().count("\n") > 1)
        process.send_signal(signal.SIGINT)
        assert "the best so far, not yet proved, is" in process.communicate()[1]
    assert json.loads(Path("x.jsonl").read_text().splitlines()[0])["status"] == "ok"


@pytest.mark.parametrize("found", ["6,8:0.345853247316", "6,8,9:0.345853247316", "6,8,7:nan", "[bold]"])
def test_a_damaged_batch_is_refused_and_left(shell, found):
    row = json.loads((ROOT / "tests/formats/3/survey.jsonl").read_text())
    Path("x.jsonl").write_text(text := json.dumps({**row, "found": found}))
    with pytest.raises(ZudilinError, match="damaged row in line 1"):
        shell(SMALL.format(', output = "x.jsonl"') + ";")
    assert Path("x.jsonl").read_text() == text


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (f"{LOGARITHM}, n", "needs parameters"),
        (f"{LOGARITHM}, n, a = 1..2, b = 1..2", "parameter c needs values"),
        (f"{LOGARITHM}, n, a = 1, b = 1, c = 1, d = 1", "d is neither an option"),
        (f"{LOGARITHM}, n, a = 1/2, b = 1, c = 1", "a value of a must be an integer"),
        (f"{LOGARITHM}, n, a = 3..2, b = 1, c = 1", "a has no values"),
        (f"{LOGARITHM}, n, a = 1..infinity, b = 1, c = 1", "a value of a must be an integer"),
        (f"{LOGARITHM}, n, a = 1, b = 1, c = 1, tries = 0", "tries must be"),
        (f"{LOGARITHM}, 2, a = 1, b = 1, c = 1", "must be a name"),
        ("Int(x^(delta*n)/(1+x), x = 0..1), n, delta = 1..2", "delta is a field"),
        ("Int(x^(a*n)/(2*x-1), x = 0..1), n, a = 1..2, workers = 1", "at a = 2, a pole lies on the path"),
    ],
)
def test_bad_input_names_its_cause(shell, arguments, cause):
    with pytest.raises(ZudilinError, match=cause):
        shell(f"BestMeasure({arguments});")
