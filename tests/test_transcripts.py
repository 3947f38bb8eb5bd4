"""--record, --replay and --check."""

import subprocess
from pathlib import Path

import pytest

from .helpers import COMMAND, ROOT, plain, run
from .in_process import plain_here, run_here


@pytest.mark.parametrize("path", sorted((ROOT / "transcripts").glob("*.txt")), ids=lambda path: path.stem)
def test_the_shipped_transcripts_hold(path):
    done = run_here("--check", path)
    assert (done.returncode, done.stdout) == (0, "")


_WORK = """x := 6*
 7
 + 0; f := proc(n)
  n^2 # square
end: for i to 2 do print(f(i)) od; 1/0; 2 +* 3; ?ZT
t0 := time(): t1 := time() - t0: evalb(t1 < 0.0001), t1; time(evalf(Pi, 10^5)); %; x;"""


def test_a_recording_checks_and_replays():
    recorded = run("--record", "t.txt", "-c", _WORK)
    assert Path("t.txt").read_text().startswith("# zudilin-shell transcript, format 1\n> x := 6*\n")
    checked = run_here("--check", "t.txt")
    assert (checked.returncode, checked.stdout) == (0, "")
    replayed = run_here("--replay", "t.txt", "--format", "plain")
    assert "> x;\n42\n" in replayed.stdout
    assert replayed.stderr == recorded.stderr and replayed.stderr.count("Error,") == 2


@pytest.mark.parametrize(
    ("old", "new"), [("\n42\n", "\n43\n"), ("division by zero", "another error"), ("\n1\n4\n", "\n1\n")]
)
def test_check_fails_with_a_diff(old, new):
    run_here("--record", "t.txt", "-c", _WORK)
    Path("t.txt").write_text(Path("t.txt").read_text().replace(old, new))
    done = run_here("--check", "t.txt")
    assert done.returncode == 1
    assert any(line.startswith("+") and old.split()[-1] in line for line in done.stdout.split("\n"))


def test_a_transcript_without_a_version_runs_and_a_script_cannot_pass_for_one():
    Path("t.txt").write_text("> 2^100;\n   12676506002282294\\\n   01496703205376\n")
    Path("s.txt").write_text("1+1;\n")
    assert run_here("--check", "t.txt").returncode == 0
    assert "not a transcript" in run_here("--check", "s.txt").stderr


def test_recording_adds_to_a_transcript_and_spares_any_other_file():
    plain_here("x := 1;", "--record", "t.txt")
    plain_here("x;", "--record", "t.txt")
    assert "> x := 1;" in Path("t.txt").read_text() and run_here("--check", "t.txt").returncode == 0
    Path("thesis.tex").write_text("years of work")
    assert plain_here("1;", "--record", "thesis.tex").returncode == 1
    assert Path("thesis.tex").read_text() == "years of work"


def test_a_killed_shell_leaves_a_transcript_that_replays():
    with subprocess.Popen(
        [*COMMAND, "--format", "plain", "--record", "t.txt"], stdin=subprocess.PIPE, stdout=subprocess.PIPE
    ) as shell:
        shell.stdin.write(b"x := 2^10;\nprint(0); do od;\n")
        shell.stdin.flush()
        assert shell.stdout.readline() == b"1024\n" and shell.stdout.readline() == b"0\n"
        shell.kill()
    assert "> x := 2^10;\n1024\n" in Path("t.txt").read_text()
    assert run_here("--check", "t.txt").returncode == 0


def test_a_statement_that_ran_out_of_time_is_recorded_as_a_comment():
    plain("x := 1: do x := x + 1 od; x;", "--record", "t.txt", "--time-limit", "0.5")
    assert "# the time limit" in Path("t.txt").read_text()
    assert run_here("--check", "t.txt").returncode == 0


@pytest.mark.parametrize("control", ["\x1b[2J", "\x07", "\x08", "\x7f", "\x9b", "\u202e"])
@pytest.mark.parametrize("mode", ["--replay", "--check"])
def test_control_characters_do_not_reach_the_terminal(mode, control):
    Path("t.txt").write_text(f'# é\ta{control}\n> "b{control}": 1; # c{control}\n2{control}3\n', encoding="utf-8")
    done = run_here(mode, "t.txt", "--format", "plain")
    assert control[0] not in done.stdout + done.stderr
    assert done.stdout.count(ascii(control)[1:-1]) == 3
    assert ("é\ta" in done.stdout) == (mode == "--replay")


def test_an_article_recorded_with_one_term_a_line_still_checks():
    plain_here("Paper2(3, 1);", "--record", "t.txt")
    text = Path("t.txt").read_text(encoding="utf-8")
    assert "*B(n+2) - " in text
    Path("t.txt").write_text(text.replace("*B(n+2) - ", "*B(n+2)\n     - "), encoding="utf-8")
    assert run_here("--check", "t.txt").returncode == 0


@pytest.mark.parametrize(("growth", "status"), [(2, 0), (3, 1)])
def test_a_growth_record_from_before_its_closed_form_is_still_checked(growth, status):
    fields = plain_here("Digits := 5: Asy(Recurrence(N-2, n, N, [1]));").stdout.partition(", closed_form")[0]
    recorded = fields.replace("growth = 2", f"growth = {growth}")
    Path("t.txt").write_text(f"> Digits := 5: Asy(Recurrence(N-2, n, N, [1]));\n{recorded})\n")
    assert run_here("--check", "t.txt").returncode == status


@pytest.mark.parametrize(
    ("recorded", "status"),
    [
        ('[Record(b = Record(y = f(1,2)), d = "c = 3")], 7', 0),
        ("[Record(a = [1, 2], c = 3)], 7", 0),
        ("[Record(b = Record(x = 1))], 7", 0),
        ("[Record(b = Record(x = 2))], 7", 1),
        ("[Record(b = Record(y = f(1)))], 7", 1),
        ("[Record(a = [1])], 7", 1),
        ("[Record(a = [2])], 7", 1),
        ("[Record(c = 3, e = 4)], 7", 1),
        ("[Record(x = 1)], 7", 1),
        ("[Record(c = )], 7", 1),
        ('[Record(d = "c")], 7', 1),
        ("[Record(c = 3)]", 1),
        ("[Record(c = 3)], 8", 1),
        ("[Record(c = 3", 1),
    ],
)
def test_only_added_fields_make_no_difference(recorded, status):
    code = '[Record(a = [1, 2], b = Record(x = 1, y = f(1, 2), z = "a, b)"), c = 3, d = "c = 3")], 7;'
    Path("t.txt").write_text(f"> {code}\n{recorded}\n")
    assert run_here("--check", "t.txt").returncode == status
