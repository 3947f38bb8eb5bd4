"""Rings of polynomials over Q, made from the names of their variables.

Terms are ordered lexicographically, in the order of the names. That order fixes which sign counts as normal, and
`polynomials.divide` rearranges it to suit itself. Nothing else depends on it.

>>> ring = ring_of("k", "n", "a")
>>> names_of(without(ring, "k")), names_of(with_leading(ring, "t"))
(('n', 'a'), ('t', 'k', 'n', 'a'))
"""

from __future__ import annotations

from functools import cache

from flint import fmpq_mpoly, fmpq_mpoly_ctx

Poly = fmpq_mpoly
Ring = fmpq_mpoly_ctx

N = "n"
"""The index of a sequence."""
K = "k"
"""The variable of a sum."""
T = "t"
"""The variable of a series, such as the transform."""


@cache
def ring_of(*names: str) -> Ring:
    if len(set(names)) < len(names):
        raise ValueError(f"the names {names} are not distinct")
    return fmpq_mpoly_ctx.get(names, "lex")


@cache
def names_of(ring: Ring) -> tuple[str, ...]:
    """FLINT would decode them anew for every call."""
    return tuple(ring.names())


@cache
def position(ring: Ring, name: str) -> int:
    """Where FLINT keeps that variable's exponent."""
    if name not in names_of(ring):
        raise ValueError(f"{name} is not among the variables {names_of(ring)}")
    return names_of(ring).index(name)


def variable(ring: Ring, name: str) -> Poly:
    return ring.gen(position(ring, name))


@cache
def without(ring: Ring, *names: str) -> Ring:
    return ring_of(*(name for name in names_of(ring) if name not in names))


@cache
def with_leading(ring: Ring, name: str) -> Ring:
    """The ring with that variable put first, whether or not it had it."""
    return ring_of(name, *names_of(without(ring, name)))
