"""The shell's copy of the variables: complete after every statement, and cheap to keep."""

import pickle

import pytest
from hypothesis import given
from hypothesis import strategies as st

from zudilin_shell.shell import journal
from zudilin_shell.shell.messages import State

from .helpers import Shell


class Mirrored:
    """A session with the shell's copy, as the worker and the kernel keep them."""

    def __init__(self):
        self.state = State({}, [], {}, {})
        self.replace_worker()

    def replace_worker(self):
        self.shell = Shell()
        self.journal = journal.Journal(self.shell.session)
        self.journal.restore(self.state)
        self.journal.changes().apply_to(self.state)

    def run(self, code):
        """The size of the message that it takes."""
        self.shell(code)
        changes = self.journal.changes()
        changes.apply_to(self.state)
        return len(pickle.dumps(changes))


_START = """
f := n -> n: g := f: T := table([0 = table()]): U := T: L := [f, T, 0]:
make := proc() local c, t; c := 0; t := table(); proc() c := c+1; t[c] := c; c end, () -> [c, t] end:
up, now := make(): P := [up]: z := (proc(m) local x; x-m end)(x): 1: 2: 3:
"""
_STEPS = [
    "f(0) := 7:", "g(0) := g(0) + 1:", "f := n -> 2*n:", "g := f:", "L[1] := g:", "L[3] := U:", "g:", "T:", "up():",
    "P[1]():", "up, now := make():", "P := [up]:", "T[nops(T)] := 1:", "T[0][nops(T[0])] := 2:", "U := T:", "T := U:",
    "U[1] := T[0]:", "for i to 40 do T[1] := i od:", "L[2][5] := now():", "f(1) := T:", "z := 2*z:",
]  # fmt: skip
_QUESTION = "%, %%, f(0), f(1), g(0), L[1](0), L, T, U, now(), P[1](), now(), evalb(f = g), subs(x = 1, z);"


@given(st.lists(st.sampled_from([*_STEPS, None, None]), max_size=25), st.sampled_from([0, 2**20]))
def test_a_new_worker_goes_on_as_the_old_one_would(steps, spare_bytes):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(journal, "_SPARE_BYTES", spare_bytes)
        mirrored, undisturbed = Mirrored(), Shell()
        for step in [_START, *steps, None]:
            if step is None:
                mirrored.replace_worker()
            else:
                mirrored.run(step)
                undisturbed(step)
    assert mirrored.shell(_QUESTION) == undisturbed(_QUESTION)


@pytest.mark.parametrize(
    "code", ["x := 1:", "T[1] := 0:", "V[1][1] := 0:", "U := T:", "g(0) := 1:", "up():", "L[1] := 0:"]
)
def test_a_small_change_is_a_small_message(code):
    mirrored = Mirrored()
    whole = mirrored.run(
        "f := n -> n: g := f: for i to 3000 do T[i] := i; f(i) := i od: V[1] := T: L := [$1..3000]:"
        "up := (proc(big) local c; c := 0; proc() c := c + nops(big) end end)(L):"
    )
    assert mirrored.run(code) < 1000 < whole / 100


def test_the_copy_lets_go_of_what_is_no_longer_used():
    mirrored = Mirrored()
    sent = sum(mirrored.run(f"T := table([1 = {i} + 2^(10^6)]):") for i in range(100))
    assert len(pickle.dumps(mirrored.state)) < sent / 3
