"""Sums for the worked examples in docstrings."""

from __future__ import annotations

from ..algebra.rational_functions import Ratio
from ..algebra.rings import K, N, ring_of
from .ranges import Edge, Span
from .summands import Atom, Linear, Product, Summand, Term

RING = ring_of(K, N)
ZERO_TO_N = Span(Edge.line(0, 0), Edge.line(1, 0))


def binomial_power(power: int, x: int = 1) -> Summand:
    """binomial(n,k)^power * x^k."""
    one, atom = Ratio.constant(1, RING), Atom("binomial", Linear(a=1), Linear(b=1), power, f"binomial(n,k)^{power}")
    return (Product(one, one * x, one, (atom,)),)


def binomial_term(power: int, x: int = 1) -> Term:
    """The same in factorials."""
    (product,) = binomial_power(power, x)
    return product.with_forms(atom.direct() for atom in product.atoms)
