import json
import subprocess
import sys
from fractions import Fraction
from pathlib import Path

import psutil
import pytest

from .helpers import COMMAND, plain, run
from .published import assert_rounds_to, franel_limit
from .watching import all_gone, descendants, wait_until

SMALL = 'Survey(binomial(n,k)^s*a^k, n, k, 1..3, s = 3..5, a = [1,2], output = "x.jsonl"{})'


def rows_of(call):
    done = run("--format", "json", "-c", call + ";")
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout)["value"]


def assert_franel(rows, count):
    assert len({(row["s"], row["a"], row["r"]) for row in rows}) == len(rows) == count
    for row in rows:
        assert (row["status"], row["convergence"]) == ("ok", "exponential")
        assert_rounds_to(
            row["value"], lambda row=row: franel_limit(int(row["s"]), Fraction(row["a"]), int(row["r"])), 30
        )


def stored_lines():
    return Path("x.jsonl").read_text().splitlines() if Path("x.jsonl").exists() else []


def start(call):
    return subprocess.Popen(
        [*COMMAND, "--format", "json", "-c", call + ";"], stdout=subprocess.PIPE, stderr=subprocess.PIPE
    )


def test_the_64_generalized_franel_limits():
    rows = rows_of("Survey(binomial(n,k)^s*a^k, n, k, 1..4, s = 3..6, a = [1,2,3,1/2])")
    assert_franel(rows, 64)
    assert None not in [row["closed_form"] for row in rows]


def test_rows_are_a_table_and_records():
    code = "L := Survey(binomial(n,k)^3*a^k, n, k, 2, a = [-1, 2, 1]);"
    code += "map(x -> x:-a, sort(select(x -> x:-convergence = exponential, L), key = (x -> x:-value)));"
    output = run("-c", code).stdout
    assert "none [N]" in output and "Pi^2/2 [D]" in output and output.endswith("[1, 2]\n")
    assert max(map(len, output.split("\n"))) <= 80


def test_cases_that_fail_or_time_out_become_rows():
    rows = rows_of("Survey(binomial(n,k)^s, n, k, 2, s = [1/2, 60, 3], time_limit = 6)")
    assert [row["status"] for row in rows] == ["failed", "timed out", "ok"]
    assert "not hypergeometric" in rows[0]["message"]


def test_a_case_that_kills_its_worker_becomes_a_row():
    shell = start("Survey(binomial(n,k)^s, n, k, 2, s = [60, 3], workers = 1)")
    (child,) = wait_until(lambda: descendants(shell.pid, "isolation"))
    wait_until(lambda: child.cpu_times().user > 2)
    child.kill()
    assert [row["status"] for row in json.loads(shell.communicate()[0])["value"]] == ["crashed", "ok"]


def test_resuming_after_kill_and_a_half_written_line():
    call = SMALL.format("").replace("3..5", "3..7")
    shell = start(call)
    wait_until(lambda: len(stored_lines()) >= 2)
    children = descendants(shell.pid)
    shell.kill()
    shell.communicate()
    wait_until(lambda: all_gone(children))
    kept = stored_lines()
    assert len(kept) < 30
    Path("x.jsonl").write_text("\n".join(kept)[:-40])
    assert_franel(rows_of(call), 30)
    assert stored_lines()[: len(kept) - 1] == kept[:-1]
    assert len({json.dumps(json.loads(line)["case"]) for line in stored_lines()}) == len(stored_lines()) == 30


@pytest.mark.parametrize(
    "change", [lambda text: text.replace("^s", "^(s+1)"), lambda text: "notes", lambda text: '{"a": 1}\n' + text]
)
def test_another_file_is_refused_and_kept(change):
    call = 'Survey(binomial(n,k)^s, n, k, 2, s = 3, output = "x.jsonl"):'
    plain(call)
    text = change(Path("x.jsonl").read_text())
    Path("x.jsonl").write_text(text)
    assert plain(call).returncode == 1
    assert Path("x.jsonl").read_text() == text


def test_a_stored_row_can_only_hold_formulas():
    call = 'Survey(binomial(n,k)^s, n, k, 2, s = 3, output = "x.jsonl"):'
    plain(call)
    Path("x.jsonl").write_text(Path("x.jsonl").read_text().replace('"Pi^2/2"', json.dumps('Paper2(3,1,output="y.md")')))
    assert "is not a formula" in plain(call).stderr and not Path("y.md").exists()


@pytest.mark.parametrize(
    ("options", "cause"), [("", "s needs values"), (", s = 3, b = 1", "b is neither"), (", s = []", "not empty")]
)
def test_wrong_parameters(options, cause):
    assert cause in plain(f"Survey(binomial(n,k)^s, n, k, 2{options});").stderr


def test_a_dask_cluster_that_loses_a_worker(tmp_path):
    def launch(kind, *arguments):
        common = [
            "--host",
            "127.0.0.1",
            "--no-dashboard",
            "--dashboard-address",
            "127.0.0.1:0",
            "--scheduler-file",
            tmp_path / "scheduler.json",
        ]
        command = [sys.executable, "-m", f"distributed.cli.dask_{kind}", *common, *arguments]
        return subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)

    cluster = [launch("scheduler", "--port", "0")]
    try:
        wait_until(
            lambda: Path("scheduler.json").exists() and Path("scheduler.json").read_text().rstrip().endswith("}")
        )
        address = json.loads(Path("scheduler.json").read_text())["address"]
        cluster += [launch("worker", "--nthreads", "1", "--no-nanny", "--local-directory", tmp_path) for _ in range(2)]
        shell = start(SMALL.format(f', scheduler = "{address}"').replace("3..5", "3..7"))
        wait_until(lambda: stored_lines() and descendants(cluster[1].pid, "isolation"))
        orphans = psutil.Process(cluster[1].pid).children(recursive=True)
        cluster[1].kill()
        assert len(stored_lines()) < 30 and not descendants(shell.pid, "isolation")
        assert_franel(json.loads(shell.communicate()[0])["value"], 30)
        assert len(stored_lines()) == 30 and wait_until(lambda: all_gone(orphans))
    finally:
        for process in cluster:
            process.kill()
            process.wait()
