"""The constants for which rows are sought unasked."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from functools import reduce

from flint import arb, ctx, fmpq, fmpq_mat, fmpz

from ..constants.catalogue import FOREMOST, named
from ..constants.classical import LOG, PI, ZETA, square_root
from ..constants.named_constants import ConstantSum, Monomial, product, raised
from ..constants.relations import confirmed_relations

_RADICANDS = [d for d in range(2, 64) if fmpz(d).moebius_mu()]
_MOST_PRIMES = 6


def _each(keys: Iterable[Monomial]) -> tuple[ConstantSum, ...]:
    return tuple(ConstantSum(((key, fmpq(1)),)) for key in keys)


USUAL_CONSTANTS = _each([*FOREMOST, named("l_chi3"), raised(PI, 3), LOG[5], LOG[7], ZETA[7]])
FURTHER_CONSTANTS = _each(
    [
        *(named("arctan", fmpq(1, k), 1) for k in range(2, 11)),
        *(product(square_root(d), named("arctan", fmpq(1, d), d)) for d in _RADICANDS if d != 3),
        *(product(square_root(d), named("log_unit", fmpq(d + 1, d - 1), fmpq(2, d - 1), d)) for d in _RADICANDS),
    ]
)


def logarithms(values: Sequence[arb], suggested: Sequence[int], bits: int) -> Iterator[ConstantSum]:
    """Logarithms of fractions that may be P v/Q v. In a relation among v and all ln(p) v, their rows are parallel."""
    primes, size = sorted([*dict.fromkeys([2, 3, *suggested, 5, 7])][:_MOST_PRIMES]), len(values)
    with ctx.workprec(2 * bits):
        found = confirmed_relations([*values, *(arb(p).log() * x for p in primes for x in values)], bits)
    for relation in found:
        echelon, rank = fmpq_mat(len(primes), size, relation[size:]).transpose().rref()
        if rank == 1:
            weights = echelon.tolist()[0]
            unit = reduce(fmpq.gcd, weights) * (1 if [x for x in weights if x][-1] > 0 else -1)
            yield ConstantSum.of((named("log", p), x / unit) for p, x in zip(primes, weights, strict=True) if x)
