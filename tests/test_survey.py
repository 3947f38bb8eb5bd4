import json
import os
import shutil
import subprocess
import sys
from fractions import Fraction
from functools import partial
from pathlib import Path

import psutil
import pytest
import sympy as sp
from flint import fmpq

from zudilin_shell import ZudilinError, files
from zudilin_shell.library.inputs import Interval
from zudilin_shell.library.limits.sources import transform_limit
from zudilin_shell.library.surveys import row_results, store
from zudilin_shell.library.surveys.isolation import derive
from zudilin_shell.library.surveys.plan import make_plan
from zudilin_shell.notation.reader import read_formula

from .helpers import COMMAND, ROOT, Shell
from .in_process import plain_here, run_here
from .published import assert_rounds_to, franel_limit
from .watching import all_gone, descendants, wait_until

SMALL = 'Survey(binomial(n,k)^s*a^k, n, k, 1..3, s = 3..5, a = [1,2], output = "x.jsonl"{})'


def rows_of(call):
    done = run_here("--format", "json", "-c", call + ";")
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout)["value"]


def assert_franel(rows, count):
    assert len({(row["s"], row["a"], row["r"]) for row in rows}) == len(rows) == count
    for row in rows:
        assert (row["status"], row["convergence"]) == ("ok", "exponential") and row["closed_form"] is not None
        assert_rounds_to(
            row["value"], lambda row=row: franel_limit(int(row["s"]), Fraction(row["a"]), int(row["r"])), 30
        )


def stored_lines():
    return Path("x.jsonl").read_text().splitlines() if Path("x.jsonl").exists() else []


def start(call):
    return subprocess.Popen(
        [*COMMAND, "--format", "json", "-c", call + ";"], stdout=subprocess.PIPE, stderr=subprocess.PIPE
    )


@pytest.mark.parametrize("a", ["1", "2", "3", "1/2"])
@pytest.mark.parametrize("s", range(3, 7))
def test_the_64_generalized_franel_limits(s, a):
    """By a survey's two steps. Its rows would add delta, which costs more than all the rest."""
    n, k = sp.symbols("n k")
    formula, values = read_formula("binomial(n,k)^s*a^k"), {"s": s, "a": a}
    plan = make_plan(formula, n, k, Interval(fmpq(0), n), range(1, 5), values, 30)
    derivation = derive(plan, *plan.choices())
    for r in plan.orders:
        limit = transform_limit(*derivation, r)
        assert limit.convergence == "exponential" and limit.closed_form is not None
        assert_rounds_to(str(limit.entry("value")), partial(franel_limit, s, Fraction(a), r), 30)


def test_a_grid_of_franel_limits():
    assert_franel(rows_of("Survey(binomial(n,k)^s*a^k, n, k, 1..4, s = 3, a = [3,1/2])"), 8)


def test_rows_are_a_table_and_records():
    code = "L := Survey(binomial(n,k)^3*a^k, n, k, 2, a = [-1, 2, 1]);"
    code += "map(x -> x:-a, sort(select(x -> x:-convergence = exponential, L), key = (x -> x:-value)));"
    output = run_here("-c", code).stdout
    assert "none [P]" in output and "Pi^2/2 [P]" in output and output.endswith("[1, 2]\n")
    assert max(map(len, output.split("\n"))) <= 80


def test_cases_that_fail_or_time_out_become_rows():
    rows = rows_of("Survey(binomial(n,k)^s, n, k, 2, s = [1/2, 60, 3], time_limit = 3)")
    assert [row["status"] for row in rows] == ["failed", "timed out", "ok"]
    assert "not hypergeometric" in rows[0]["message"]


def test_a_case_that_kills_its_worker_becomes_a_row():
    shell = start('Survey(binomial(n,k)^s, n, k, 2, s = [2, 60, 3], workers = 1, output = "x.jsonl")')
    wait_until(stored_lines)
    (child,) = descendants(shell.pid, "isolation")
    started = child.cpu_times().user
    wait_until(lambda: child.cpu_times().user > started + 0.1)
    child.kill()
    assert [row["status"] for row in json.loads(shell.communicate()[0])["value"]] == ["ok", "crashed", "ok"]


def test_resuming_after_kill_and_a_half_written_line():
    call = SMALL.format("")
    shell = start(SMALL.format(", workers = 1"))
    wait_until(lambda: len(stored_lines()) >= 2)
    children = descendants(shell.pid)
    shell.kill()
    shell.communicate()
    wait_until(lambda: all_gone(children))
    kept = stored_lines()
    assert len(kept) < 18
    Path("x.jsonl").write_text("\n".join(kept)[:-40])
    assert_franel(rows_of(call), 18)
    assert stored_lines()[: len(kept) - 1] == kept[:-1]
    assert len({json.dumps(json.loads(line)["case"]) for line in stored_lines()}) == len(stored_lines()) == 18


@pytest.mark.parametrize(
    "change", [lambda text: text.replace("^s", "^(s+1)"), lambda text: "notes", lambda text: '{"a": 1}\n' + text]
)
def test_another_file_is_refused_and_kept(change):
    call = 'Survey(binomial(n,k)^s, n, k, 2, s = 3, output = "x.jsonl"):'
    plain_here(call)
    text = change(Path("x.jsonl").read_text())
    Path("x.jsonl").write_text(text)
    assert plain_here(call).returncode == 1
    assert Path("x.jsonl").read_text() == text


def test_a_stored_row_can_only_hold_formulas():
    call = 'Survey(binomial(n,k)^s, n, k, 2, s = 3, output = "x.jsonl"):'
    plain_here(call)
    Path("x.jsonl").write_text(Path("x.jsonl").read_text().replace('"Pi^2/2"', json.dumps('Paper2(3,1,output="y.md")')))
    assert "is not a formula" in plain_here(call).stderr and not Path("y.md").exists()


@pytest.mark.parametrize(
    ("options", "cause"), [("", "s needs values"), (", s = 3, b = 1", "b is neither"), (", s = []", "not empty")]
)
def test_wrong_parameters(options, cause):
    assert cause in plain_here(f"Survey(binomial(n,k)^s, n, k, 2{options});").stderr


@pytest.mark.parametrize("options", ["s = 1..10^7, a = 1", "s = 1..10^30, a = 1", "s = 1..1001, a = 1..1000"])
def test_too_many_cases_are_refused_before_a_range_is_run_through(shell, monkeypatch, options):
    monkeypatch.setattr("zudilin_shell.library.surveys.plan._values", None)
    with pytest.raises(ZudilinError, match="too large.*1,000,000 cases"):
        shell(f"Survey(binomial(n,k)^s*a^k, n, k, 2, {options});")


def test_notes_become_messages():
    code = "L := Survey(Pi^a*binomial(n,k)^2*binomial(n-a,k-a), n, k, 1..2, a = 0..1); map(x -> x:-message, L);"
    done = run_here("--format", "json", "-c", code)
    messages = json.loads(done.stdout.splitlines()[1])["value"]
    assert messages[:2] == ["", ""] and not done.stderr
    assert all("constant factor" in text and "binomial(n-1,k-1) is 0 at n = 0" in text for text in messages[2:])
    assert "For a = 1, r = 1 and 1 more: a constant factor" in run_here("-c", code).stdout


STORED = 'Survey(binomial(n,k)^s, n, k, 2, s = [3, 4], output = "x.jsonl")'
FIRST, SECOND = (ROOT / "tests/formats/1/survey.jsonl").read_text().splitlines()


@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
def test_every_beginning_of_a_row_is_dropped_with_a_note(end):
    last = json.dumps({**json.loads(SECOND), "message": 'a "quoted" \\ é'})
    whole = f"\ufeff{FIRST}{end}{SECOND}{end}".encode()
    for length in range(1, len(last)):
        shell = Shell()
        Path("x.jsonl").write_bytes(whole + last[:length].encode())
        assert shell(f"nops({STORED});") == "2"
        assert Path("x.jsonl").read_bytes() == whole and "half-written" in shell.notes[0]


def test_a_whole_last_row_without_its_line_end_is_kept(shell):
    Path("x.jsonl").write_text(f"{FIRST}\n{SECOND}")
    assert shell(f"{STORED}[2]:-closed_form;") == "2*Pi^2/3"
    assert Path("x.jsonl").read_text() == f"{FIRST}\n{SECOND}\n"


@pytest.mark.parametrize(
    "rest",
    [
        "my notes",
        "\0\0\0",
        SECOND + " # checked",
        SECOND[:-60].replace("^s", "^t"),
        SECOND[: SECOND.index('"order"')] + "to do",
        SECOND[:-60] + "\n",
        *(
            SECOND.replace("2*Pi^2/3", damage) + "\n" + FIRST[:50]
            for damage in ("Pi^2/", "Pi^2/0", "1/0", "ln()", "Zeta(1)", "", "4.9.3", "10^(10^10)")
        ),
    ],
)
def test_any_other_last_line_or_damaged_row_is_refused_and_kept(shell, rest):
    Path("x.jsonl").write_text(f"{FIRST}\n{rest}")
    with pytest.raises(ZudilinError, match="line 2.*left as it"):
        shell(STORED)
    assert Path("x.jsonl").read_text() == f"{FIRST}\n{rest}"


def test_resuming_streams_the_file_and_parses_each_shape_of_formula_once(shell, monkeypatch):
    row, parsed, parse = json.loads(FIRST), [], row_results.read_formula
    row["survey"]["parameters"] = {"s": "3 .. 502"}
    rows = (
        {**row, "case": {"s": str(s), "r": "2"}, "value": f"-{s}.50", "closed_form": f"{s}*Pi^2/6+ln({s})"}
        for s in range(3, 503)
    )
    Path("x.jsonl").write_text("".join(json.dumps(each) + "\n" for each in rows))
    for module in (files, store):
        monkeypatch.setattr(module, "MAX_FILE_BYTES", 2000)
    monkeypatch.setattr(row_results, "read_formula", lambda text: parsed.append(text) or parse(text))
    shell(f"L := {STORED.replace('[3, 4]', '3..502')}:")
    assert len(parsed) <= 3
    assert shell("nops(L), L[9]:-s, L[9]:-value, L[9]:-closed_form - ln(11);") == "500, 11, -11.50, 11*Pi^2/6"


class Cluster:
    """A Dask scheduler and its workers, on loopback."""

    def __init__(self):
        self.processes = []

    def launch(self, kind, *arguments, env=None):
        common = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
        command = [sys.executable, "-m", f"distributed.cli.dask_{kind}", *common, "--scheduler-file", "dask.json"]
        quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
        self.processes.append(subprocess.Popen([*command, *arguments], env={**os.environ, **(env or {})}, **quiet))
        return self.processes[-1]

    def worker(self, threads=1, env=None):
        return self.launch("worker", "--nthreads", str(threads), "--no-nanny", "--local-directory", ".", env=env)

    @property
    def address(self):
        wait_until(lambda: Path("dask.json").exists() and Path("dask.json").read_text().rstrip().endswith("}"))
        return json.loads(Path("dask.json").read_text())["address"]


@pytest.fixture
def cluster():
    cluster = Cluster()
    cluster.launch("scheduler", "--port", "0")
    yield cluster
    for process in cluster.processes:
        process.kill()
        process.wait()


def test_a_dask_cluster_that_loses_a_worker(cluster):
    address, doomed = cluster.address, cluster.worker()
    cluster.worker()
    shell = start(SMALL.format(f', scheduler = "{address}"').replace("3..5", "3..7"))
    wait_until(lambda: stored_lines() and descendants(doomed.pid, "isolation"))
    orphans = psutil.Process(doomed.pid).children(recursive=True)
    doomed.kill()
    assert len(stored_lines()) < 30 and not descendants(shell.pid, "isolation")
    assert_franel(json.loads(shell.communicate()[0])["value"], 30)
    assert len(stored_lines()) == 30 and wait_until(lambda: all_gone(orphans))
    call = f'Survey(f(a), a = 2, scheduler = "{address}")[1]:-closed_form'
    assert Shell()(f"c := 1: f := a -> PCF(a*n+c, n^2, n): {call};") == "4/Pi"
    family = "Int(x^(a*n)*(1-x)^(8*n)/(1+x)^(7*n+1), x = 0..1)"
    assert Shell()(f'BestMeasure({family}, n, a = 5..7, scheduler = "{address}")[1]:-a;') == "6"


def test_a_dask_worker_that_joins_late_gets_more_cases_sent(cluster):
    from distributed import Client

    shell = start(f'Survey(binomial(n,k)^s, n, k, 2, s = 40..60, scheduler = "{cluster.address}")')
    try:
        with Client(cluster.address, set_as_default=False) as client:

            def sent():
                return client.run_on_scheduler(lambda dask_scheduler: len(dask_scheduler.tasks))

            assert wait_until(lambda: sent() == 8)
            late = cluster.worker(threads=2)
            assert wait_until(lambda: sent() == 12 and len(descendants(late.pid, "isolation")) == 2)
    finally:
        shell.kill()
        shell.communicate()


def test_a_dask_worker_with_other_code_of_the_same_version_is_refused(cluster, tmp_path):
    shutil.copytree(ROOT / "zudilin_shell", "other/zudilin_shell")
    with open("other/zudilin_shell/errors.py", "a") as source:
        source.write("SLOW_DIGITS = 19\n")
    address = cluster.address
    cluster.worker(env={"PYTHONPATH": str(tmp_path / "other")})
    done = plain_here(SMALL.format(f', scheduler = "{address}"'))
    assert "worker at tcp://127.0.0.1" in done.stderr and "does not have this release" in done.stderr
    assert done.returncode == 1 and not stored_lines()
