"""Time zudilin-shell beside Maxima and Arb, and print a Markdown table: python -m tests.benchmarks [--quick]"""

import argparse
import compileall
import json
import os
import platform
import re
import shutil
import statistics
import subprocess
import sys
import tempfile
import time

import pexpect

from ..helpers import COMMAND, ROOT, Shell, run
from ..published import EXPONENTIAL_TRANSFORMS, FAMILIES, MEASURES
from .cases import FRACTIONS, SEQUENCES
from .fields import DIRECTIONS

_MAXIMA = """
display2d: false$ linel: 1000000$ load(zeilberger)$ MAX_ORD: 10$ began: elapsed_real_time()$
found: Zeilberger(binomial(n,k)^7, k, n)$ print("SECONDS", elapsed_real_time() - began)$ print("FOUND", found[1][2])$
"""


def task(name, *arguments):
    command = [sys.executable, "-m", "tests.benchmarks.tasks", name, *map(str, arguments)]
    result = json.loads(subprocess.run(command, cwd=ROOT, check=True, stdout=subprocess.PIPE).stdout)
    return result["seconds"], result["megabytes"]


def field_task(name, index):
    """None if it needs the peer, and that is not installed."""
    command = [sys.executable, "-m", "tests.benchmarks.fields", name, str(index)]
    seconds = json.loads(subprocess.run(command, cwd=ROOT, check=True, stdout=subprocess.PIPE).stdout)
    return None if seconds is None else (seconds, 0)


def maxima():
    command = ["maxima", "--very-quiet", "--batch-string", _MAXIMA]
    output = subprocess.run(command, capture_output=True, text=True, stdin=subprocess.DEVNULL).stdout
    seconds, found = (re.search(rf"^{word} (.*)", output, re.MULTILINE) for word in ("SECONDS", "FOUND"))
    if not found:
        return None
    quotient = f"L := {found.group(1)}: normal(add(L[i]*N^(i-1), i = 1..nops(L))/zeil(binomial(n,k)^7, k, n, N)[1]);"
    assert "N" not in Shell()(quotient), "Maxima's operator differs from ours"
    return float(seconds.group(1)), 0


def whole_process(arguments, expected):
    started = time.perf_counter()
    done = run(*arguments)
    seconds = time.perf_counter() - started
    assert all(text in done.stdout for text in expected)
    return seconds, 0


def import_sympy():
    started = time.perf_counter()
    subprocess.run([sys.executable, "-c", "import sympy"], check=True)
    return time.perf_counter() - started, 0


def first_prompt():
    with tempfile.TemporaryDirectory() as folder:
        environment = {**os.environ, "ZUDILIN_SHELL_HISTORY": f"{folder}/history", "TERM": "xterm"}
        started = time.perf_counter()
        child = pexpect.spawn(COMMAND[0], COMMAND[1:], env=environment)
        child.expect_exact(">")
        seconds = time.perf_counter() - started
        child.send("111*111\r")
        child.expect_exact("12321")
        child.close()
    return seconds, 0


class Report:
    def __init__(self, repeats):
        self.repeats, self.peers = repeats, {}
        print("| Work | Time | In its peer's times |\n|---|---|---|")

    def measure(self, work, *arguments, repeats=None):
        runs = [work(*arguments) for _ in range(repeats or self.repeats)]
        return None if None in runs else (statistics.median(s for s, _ in runs), max(m for _, m in runs))

    def row(self, label, result, peer="U", *, with_memory=False):
        measured, ratio = "skipped: not installed", ""
        if result is not None:
            measured = f"{result[0]:.3g} s" + f", {result[1]:.0f} MB" * with_memory
            ratio = f"{result[0] / self.peers[peer]:.2g} {peer}" if self.peers.get(peer) else ""
        print(f"| {label} | {measured} | {ratio} |", flush=True)

    def peer(self, name, label, result):
        self.row(f"**{name}**: {label}", result, peer=None)
        self.peers[name] = result and result[0]


def sums(report, quick):
    measure, row = report.measure, report.row
    report.peer("M", "Maxima's `Zeilberger`, `binomial(n,k)^7`", measure(maxima) if shutil.which("maxima") else None)
    for s in (7, 8, 10):
        row(f"`zeil`, `binomial(n,k)^{s}`", measure(task, "zeil", s), "M")
    for s, degree in [(14, 113), (20, 331)][: 1 if quick else 2]:
        row(f"`SumRec`, `binomial(n,k)^{s}`", measure(task, "sum_rec", s, degree), "M", with_memory=True)
    row("`AperyLimit(binomial(n,k)^3,n,k,4)`, 10^5 digits", measure(task, "franel_digits", 10**5), "M")


def limits(report, quick):
    measure, row = report.measure, report.row
    report.peer("U", "Arb's ζ(3), 10^6 digits, not printed", measure(task, "arb_zeta3", 10**6))
    for size in (5, 6) if quick else (5, 6, 7):
        result = measure(task, "apery_digits", 10**size, repeats=1 if size == 7 else None)
        row(f"`RecLimit`, Apéry's limit, 10^{size} digits, printed", result, with_memory=size > 5)
    cases = [(measure(task, "transform", i), case) for i, case in enumerate(EXPONENTIAL_TRANSFORMS)]
    slowest, (summand, r, *_) = max(cases, key=lambda pair: pair[0])
    row(f"Slowest of {len(cases)} published limit records: `{summand}`, r = {r}", slowest)
    times = sorted(measure(task, "everyday", seed, repeats=1) for seed in range(20 if quick else 60))
    row(f"Limit records of {len(times)} random summands: median", times[len(times) // 2])
    row("The same: nine in ten", times[len(times) * 9 // 10 - 1])
    row("The same: worst", times[-1])
    row("A Calabi-Yau recurrence of order 24, to 50 digits", measure(task, "calabi_yau"))
    row(f"Limit records of {len(FRACTIONS)} continued fractions", measure(task, "fractions"))
    row("`Survey` of 64 cases, one worker", measure(task, "survey", 1))
    row("`Survey` of 64 cases, two workers", measure(task, "survey", 2))


def recurrences(report):
    measure, row = report.measure, report.row
    row("`Rec`, Brown and Zudilin's double sum", measure(task, "double_sum"))
    row("`Rec`, Beukers' triple integral", measure(task, "triple_integral"))
    for i, name in enumerate(SEQUENCES):
        row(f"`Rec`, {name}", measure(task, "sequence", i))
    row("`sum(k^200, k = 1..n)`", measure(task, "power_sum"))
    row("`simplify(binomial(n+200,k)/binomial(n,k))`", measure(task, "binomial_quotient"))
    row("Adding `x^i` to a sum 1,000 times", measure(task, "growing_sum"))


def measures(report):
    measure, row = report.measure, report.row
    row("`Irrationality` of `Rec`, Zeilberger and Zudilin's integral", measure(task, "measure_of_pi"))
    row("The same, a sum with slopes near 15", measure(task, "steep_measure"))
    proofs = {name: measure(task, "proved_measure", i) for i, name in enumerate(MEASURES)}
    for name in ("Bai", "Giraudin"):
        row(f"`Irrationality(e, n)`, the forms of {name}", proofs.pop(name), with_memory=True)
    name = max(proofs, key=proofs.get)
    row(f"The same, slowest of {len(proofs)} other published forms: {name}", proofs[name], with_memory=True)
    for i, name in enumerate(FAMILIES):
        row(f"Ranking 500 directions for {name}, on one core", measure(task, "ranking", i))
        row(f"`BestMeasure` for {name}", measure(task, "best_measure", i, repeats=1))


def fields(report):
    measure, row = report.measure, report.row
    for i, direction in enumerate(DIRECTIONS):
        report.peer("R", f"ramanujantools' matrix, {direction.name}", measure(field_task, "peer", i, repeats=1))
        row("`Trajectory`, the same", measure(field_task, "matrix", i), "R")
        row("Its limit, with the value and `Delta(L, 100)`", measure(field_task, "limit", i))
        row("Its whole limit record", measure(field_task, "record", i, repeats=1))


def processes(report):
    measure, row = report.measure, report.row
    report.peer("S", '`python -c "import sympy"`', measure(import_sympy, repeats=9))
    row("`-c 'ezra();'`, whole process", measure(whole_process, ["-c", "ezra();"], ["FindMaxk"], repeats=9), "S")
    row("To the first prompt, whole process", measure(first_prompt, repeats=9), "S")
    example = ["-c", "AperyLimit(binomial(n,k)^2*binomial(n+k,k), n, k, 2);"]
    result = measure(whole_process, example, ["3.28986813369645287294483033329", "Pi^2/3"], repeats=9)
    row("The README's `AperyLimit`, whole process", result, "S")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--quick", action="store_true", help="one run of each, without the two longest")
    quick = parser.parse_args().quick
    print(f"{platform.platform()}, {os.cpu_count()} cores, Python {platform.python_version()}\n")
    compileall.compile_dir(ROOT / "zudilin_shell", quiet=1)  # As installing it does.
    report = Report(1 if quick else 3)
    sums(report, quick)
    limits(report, quick)
    for part in (recurrences, measures, fields, processes):
        part(report)


main()
