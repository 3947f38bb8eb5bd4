"""A recurrence in whole steps of n, from relations in parts of a step. This keeps steep exponents cheap."""

from __future__ import annotations

from collections.abc import Sequence

from ....sizes import WorkBudget
from ...algebra.nullspaces import find_dependency
from ...algebra.polynomials import in_ring, shift
from ...algebra.rational_functions import Ratio
from ...algebra.rings import N, Poly, ring_of
from .certificates import MAX_ORDER, CertifiedRelation, first_relation, no_certificate
from .products import FactoredTerm

_WORK_OF_A_BIT = 100


def relations_in_parts(
    product: FactoredTerm, stops: Sequence[int], parts: int, budget: WorkBudget
) -> list[CertifiedRelation]:
    """For each stop i that is kept, a relation that gives the product at n + i/parts by those kept before it.

    Rounding can break a linear relation among the exponents, and so give one stop a part that its neighbours lack.
    A stop without a short relation is therefore left out, unless it is the first, 0.
    """
    kept, found = list(stops), dict[int, tuple[list[int], CertifiedRelation]]()
    while (stop := next((i for i in kept if i not in found), None)) is not None:
        longest = max(len(steps) for steps, _ in found.values()) + 1 if stop else MAX_ORDER + 1
        history = [step for whole in range(-longest, 1) for i in kept if (step := whole * parts + i) <= stop]
        windows = (tuple(product.advanced(i, parts) for i in history[-size:]) for size in range(1, longest + 1))
        if (relation := first_relation(product, windows, budget)) is not None:
            found[stop] = history[-len(relation.members) :], relation
        elif stop:
            kept.remove(stop)
            found = {i: entry for i, entry in found.items() if all(step % parts != stop for step in entry[0])}
        else:
            raise no_certificate()
    return [found[stop][1] for stop in kept]


def chained(relations: Sequence[Sequence[Poly]], budget: WorkBudget) -> list[Poly]:
    """For large n. Each relation gives the next term from those just before. The first gives u(n), and they repeat.

    Each term is written in those just before u(n), until u(n), u(n + 1), ... are dependent.

    >>> from ...algebra.modular_kernels import search_budget
    >>> (n,) = ring_of("n").gens()
    >>> chained([[-n, n**0], [-2 * n**0, n**0]], search_budget())  # u(n) = n u(n - 1/2) and u(n + 1/2) = 2 u(n)
    [-2*n - 2, 1]
    """
    ring, size = ring_of(N), max(2, *map(len, relations)) - 1
    zero = Ratio.constant(0, ring)
    window = [[zero + int(i == j) for j in range(size)] for i in range(size)]
    wholes: list[list[Ratio]] = []
    whole = 0
    while True:
        for part, relation in enumerate(relations):
            *earlier, lead = (shift(in_ring(p, ring), N, whole) for p in relation)
            pairs = list(zip(reversed(earlier), reversed(window), strict=False))
            window = [*window[1:], [sum((vector[j] * p for p, vector in pairs), zero) / -lead for j in range(size)]]
            budget.spend(_WORK_OF_A_BIT * sum(c.height_bits() for entry in window[-1] for c in entry.num.coeffs()))
            if part == 0:
                wholes.append(window[-1])
                if (dependency := find_dependency(wholes)) is not None:
                    return dependency
        whole += 1
