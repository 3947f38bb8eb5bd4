"""No result depends on the primes that the linear algebra works modulo."""

from itertools import islice
from math import prod

import pytest

from zudilin_shell.engine.algebra.nullspaces import find_dependency
from zudilin_shell.engine.algebra.primes import primes
from zudilin_shell.engine.algebra.rational_functions import Ratio
from zudilin_shell.engine.algebra.rings import N, ring_of, variable

_FIRST = list(islice(primes(), 4))
pytestmark = pytest.mark.parametrize("p", [_FIRST[0], _FIRST[1], prod(_FIRST)])


@pytest.mark.parametrize(
    ("term", "order"), [("p*m^2", 1), ("m^2/p", 1), ("p*m^2+1", 1), ("p^m*m", 1), ("2^m+p*3^m", 2), ("1+p*m!", 2)]
)
def test_findrec(shell, p, term, order):
    shell(f"p := {p}: L := [seq({term}, m = 1..30)]: ope := Findrec(L, n, N, 4):")
    assert shell("degree(ope, N), {op(ApplyOpe(ope, n, N, L))};") == f"{order}, {{0}}"


def test_findrec_finds_nothing_in_what_is_regular_only_modulo_the_prime(shell, p):
    assert shell(f"Findrec([seq(1 + {p}*m^m, m = 1..30)], n, N, 4);") == "FAIL"


@pytest.mark.parametrize("power", [1, -1])
def test_dependencies(p, power):
    ring = ring_of(N)
    one, n, scale = Ratio.constant(1, ring), Ratio.of(variable(ring, N)), Ratio.constant(p, ring) ** power
    vectors = [[scale, scale * n], [one, n + scale], [n * scale + 1, n * n * scale + n + scale]]
    assert find_dependency(vectors[:2]) is None
    assert find_dependency(vectors) == [-variable(ring, N), ring.constant(-1), ring.constant(1)]
