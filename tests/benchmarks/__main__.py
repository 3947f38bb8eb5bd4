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
from .cases import FRACTIONS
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
        self.repeats = repeats
        print("| Work | Measured | Target | Verdict |\n|---|---|---|---|")

    def measure(self, work, *arguments, repeats=None):
        runs = [work(*arguments) for _ in range(repeats or self.repeats)]
        return None if None in runs else (statistics.median(s for s, _ in runs), max(m for _, m in runs))

    def row(self, label, result, target="", seconds=None, megabytes=None):
        measured, verdict = "skipped: not installed", ""
        if result is not None:
            measured = f"{result[0]:.3g} s" + (f", {result[1]:.0f} MB" if megabytes else "")
        if target and seconds is None:
            verdict = "skipped: no peer"
        elif target:
            verdict = "met" if result[0] <= seconds and (not megabytes or result[1] <= megabytes) else "**missed**"
            target += f" = {seconds:.3g} s" * (not target.endswith(" s")) + (f", {megabytes} MB" if megabytes else "")
        print(f"| {label} | {measured} | {target} | {verdict} |", flush=True)
        return result and result[0]


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--quick", action="store_true", help="one run of each, without the two longest")
    quick = parser.parse_args().quick
    print(f"{platform.platform()}, {os.cpu_count()} cores, Python {platform.python_version()}\n")
    compileall.compile_dir(ROOT / "zudilin_shell", quiet=1)  # As installing it does.
    report = Report(1 if quick else 3)
    measure, row = report.measure, report.row
    M = row("Maxima's `Zeilberger`, `binomial(n,k)^7`: M", measure(maxima) if shutil.which("maxima") else None)
    row("`zeil`, `binomial(n,k)^7`", measure(task, "zeil", 7))
    row("`zeil`, `binomial(n,k)^8`", measure(task, "zeil", 8), "M/30", M and M / 30)
    row("`zeil`, `binomial(n,k)^10`", measure(task, "zeil", 10), "M/8", M and M / 8)
    row("`SumRec`, `binomial(n,k)^14`", measure(task, "sum_rec", 14, 113), "M/4", M and M / 4)
    if not quick:
        row("`SumRec`, `binomial(n,k)^20`", measure(task, "sum_rec", 20, 331), "1.5 M", M and 1.5 * M, 2000)
    U = row("Arb's zeta(3), 10^6 digits, not printed: U", measure(task, "arb_zeta3", 10**6))
    T = row("`RecLimit`, Apéry's limit, 10^5 digits, printed: T", measure(task, "apery_digits", 10**5))
    million = measure(task, "apery_digits", 10**6)
    row("The same, 10^6 digits", million, "1.1 U", 1.1 * U, 500)
    row("The same, 10^6 digits, against 10^5", million, "20 T", 20 * T)
    if not quick:
        seconds, megabytes = measure(task, "apery_digits", 10**7, repeats=1)
        row(f"The same, 10^7 digits (one run, {megabytes:.0f} MB)", (seconds, 0))
    row("`AperyLimit(binomial(n,k)^3,n,k,4)`, 10^5 digits", measure(task, "franel_digits", 10**5), "M/2", M and M / 2)
    cases = [(measure(task, "transform", i), case) for i, case in enumerate(EXPONENTIAL_TRANSFORMS)]
    slowest, (summand, r, *_) = max(cases, key=lambda pair: pair[0])
    row(f"Slowest of {len(cases)} whole limit records: `{summand}`, r = {r}", slowest, "1 s", 1)
    times = sorted(measure(task, "everyday", seed, repeats=1) for seed in range(20 if quick else 60))
    row(f"Whole limit records of {len(times)} random summands (one run): median", times[len(times) // 2], "U/4", U / 4)
    row("The same: nine in ten", times[len(times) * 9 // 10 - 1], "U", U)
    row("The same: worst", times[-1], "5 U", 5 * U)
    row("A Calabi-Yau recurrence of order 24, to 50 digits", measure(task, "calabi_yau"), "3 U", 3 * U)
    row("`sum(k^200, k = 1..n)`", measure(task, "power_sum"), "U/2", U / 2)
    row("`simplify(binomial(n+200,k)/binomial(n,k))`", measure(task, "binomial_quotient"), "U/2", U / 2)
    row("Adding `x^i` to a sum 1,000 times", measure(task, "growing_sum"), "U/2", U / 2)
    row(f"Whole limit records of {len(FRACTIONS)} continued fractions", measure(task, "fractions"))
    row("`Rec`, Brown and Zudilin's double sum", measure(task, "double_sum"), "5 s", 5)
    row("`Rec`, Beukers' triple integral", measure(task, "triple_integral"), "15 s", 15)
    row("`Irrationality` of `Rec`, Zeilberger and Zudilin's integral", measure(task, "measure_of_pi"), "15 s", 15)
    proofs = {name: measure(task, "proved_measure", i) for i, name in enumerate(MEASURES)}
    for name in ("Bai", "Giraudin"):
        row(f"`Irrationality(e, n)`, the forms of {name}", proofs.pop(name), "3 U", 3 * U, 500)
    name = max(proofs, key=proofs.get)
    row(f"The same, slowest of {len(proofs)} other published forms: {name}", proofs[name], "U", U, 500)
    for (i, name), units in zip(enumerate(FAMILIES), (5, 100, 40), strict=True):
        row(f"Ranking 500 directions for {name}, on one core", measure(task, "ranking", i), "1 s", 1)
        row(f"`BestMeasure` for {name}", measure(task, "best_measure", i, repeats=1), f"{units} U", units * U)
    for i, direction in enumerate(DIRECTIONS):
        R = row(f"ramanujantools' matrix, {direction.name}: R", measure(field_task, "peer", i, repeats=1))
        row("`Trajectory`, the same", measure(field_task, "matrix", i), "R/100", R and R / 100)
        row("Its limit, with the value and `Delta(L, 100)`", measure(field_task, "limit", i), "2 U", 2 * U)
        row("Its whole limit record", measure(field_task, "record", i, repeats=1), "2 U", 2 * U)
    example = ["-c", "AperyLimit(binomial(n,k)^2*binomial(n+k,k), n, k, 2);"]
    result = measure(whole_process, example, ["3.28986813369645287294483033329", "Pi^2/3"], repeats=9)
    row("The README's example, whole process", result, "2 s", 2)
    S = row('`python -c "import sympy"`: S', measure(import_sympy, repeats=9))
    row("`-c 'ezra();'`, whole process", measure(whole_process, ["-c", "ezra();"], ["FindMaxk"], repeats=9), "S", S)
    row("To the first prompt, whole process", measure(first_prompt, repeats=9), "S", S)
    row("`Survey` of 64 cases, one worker", measure(task, "survey", 1))
    row("`Survey` of 64 cases, two workers", measure(task, "survey", 2), "30 s", 30)


main()
