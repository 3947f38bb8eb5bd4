"""The timed work on matrix fields, in CPU seconds: python -m tests.benchmarks.fields TASK INDEX

The peer is ramanujantools. It runs in the Python that RAMANUJANTOOLS_PYTHON names, or else in this one.
"""

import json
import os
import subprocess
import sys
import time
from fractions import Fraction
from typing import NamedTuple

from ..helpers import Shell


class Direction(NamedTuple):
    """Each parameter of the series is a pair: its start and its slope."""

    name: str
    upper: list
    lower: list
    z: int
    rows: str
    constant: str

    @property
    def call(self):
        upper, lower = (", ".join(f"{a}+({b})*n" for a, b in each) for each in (self.upper, self.lower))
        return f"Trajectory(hypergeom([{upper}], [{lower}], {self.z}), n)"


DIRECTIONS = [
    Direction("Rukhadze's ln 2", [(1, 7), (1, 6)], [(2, 14)], -1, "[1, 0], [2, 2], dual = true", "ln(2)"),
    Direction("Rhin and Viola's ζ(2)", [(3, 12), (3, 13), (3, 14)], [(6, 24), (6, 28)], 1,
              "[533, 125], [324, 76], dual = true", "Zeta(2)"),
    Direction("the ζ(2) of 2026", [(1, 10), (1, 9), (1, 11), (0, -11)], [(1, 2), (1, 1), (1, 3)], 1,
              "[0, 2, -1], [2, 0, 0]", "Zeta(2)"),
    Direction("the ζ(3) of 2026", [(0, -14), (0, -15), (1, 13), (1, 14), (1, 12)], [(1, 1), (1, 2), (1, 3), (1, 4)], 1,
              "[0, 0, -6, 3], [12, 0, 0, 0]", "Zeta(3)"),
]  # fmt: skip

_PEER = """
import json, sys, time
try:
    import sympy as sp
    from ramanujantools import Position
    from ramanujantools.cmf import pFq
except ImportError:
    sys.exit(print("null"))
upper, lower, z = json.loads(sys.argv[1])
axes = [*sp.symbols(f"x:{len(upper)}"), *sp.symbols(f"y:{len(lower)}")]
start, slopes = (Position(dict(zip(axes, map(sp.Integer, part)))) for part in zip(*upper, *lower))
field = pFq(len(upper), len(lower), sp.Integer(z))
began = time.process_time()
matrix = field.trajectory_matrix(slopes, start)
seconds = time.process_time() - began
(n,) = matrix.free_symbols
print(json.dumps([seconds, [str(entry.subs(n, 5)) for entry in matrix]]))
"""


def _timed(code):
    """Start-up is left out: a short walk first loads the modules and the grammar."""
    shell = Shell()
    shell("MatrixLimit(Trajectory(hypergeom([n+1], [2*n+2], 1), n), n, [1, -1], [1, 0]):")
    began = time.process_time()
    shell(code)
    return time.process_time() - began, shell


def peer(direction):
    """Its matrix must be ours, up to a factor."""
    python = os.environ.get("RAMANUJANTOOLS_PYTHON", sys.executable)
    command = [python, "-c", _PEER, json.dumps([direction.upper, direction.lower, direction.z])]
    if (result := json.loads(subprocess.run(command, check=True, stdout=subprocess.PIPE).stdout)) is None:
        return None
    ours = Shell().fractions(f"[seq(x, x in subs(n = 5, {direction.call}))]")
    assert len({Fraction(x) / y for x, y in zip(result[1], ours, strict=True)}) == 1
    return result[0]


def _checked(direction, code):
    seconds, shell = _timed(code)
    shell(f"if not assigned(L) then L := MatrixLimit(M, n, {direction.rows}) fi:")
    assert shell("L:-value") == shell(f"evalf({direction.constant})")
    return seconds


def matrix(direction):
    return _checked(direction, f"M := {direction.call}:")


def limit(direction):
    return _checked(direction, f"L := MatrixLimit({direction.call}, n, {direction.rows}): L:-value, Delta(L, 100);")


def record(direction):
    return _checked(direction, f"L := MatrixLimit({direction.call}, n, {direction.rows});")


if __name__ == "__main__":
    print(json.dumps(globals()[sys.argv[1]](DIRECTIONS[int(sys.argv[2])])))
