"""Long sums that grow by a few terms at a time, as in a loop. SymPy would go through all their terms at each step."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Sequence
from functools import cmp_to_key
from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    import sympy as sp

_LONG = 24
_MOST_KEPT = 16


class LongSum(NamedTuple):
    """A sum without decimals, infinities or an O term. `terms` are found by what they are a multiple of."""

    expression: sp.Expr
    terms: dict[sp.Expr, sp.Expr]
    symbols: frozenset[sp.Symbol]


_recent: dict[int, LongSum] = {}


def known_sum(value: sp.Expr) -> LongSum | None:
    return _recent.get(id(value))


def _is_plain(term: sp.Expr) -> bool:
    return not any(atom.is_Float or atom.is_infinite for atom in term.atoms()) and not term.getO()


def _indexed(expression: sp.Expr) -> LongSum | None:
    if (known := known_sum(expression)) or not _is_plain(expression):
        return known
    terms = {term.as_coeff_Mul()[1]: term for term in expression.args}
    is_collected = len(terms) == len(expression.args) and not any(term.is_Add for term in terms)
    return LongSum(expression, terms, frozenset(expression.free_symbols)) if is_collected else None


def extended_sum(operands: Sequence[sp.Expr]) -> sp.Expr | None:
    """What SymPy's Add gives, if one operand is a long sum and the others are a few terms unlike its own."""
    longest, *others = sorted(operands, key=lambda operand: -len(operand.args) * operand.is_Add)
    if not longest.is_Add or len(longest.args) < _LONG or len(others) > _LONG:
        return None
    new = [term for operand in others for term in longest.make_args(operand)]
    if len(new) > _LONG or not all(map(_is_plain, others)) or (known := _indexed(longest)) is None:
        return None
    ordered, terms, order = list(longest.args), known.terms.copy(), cmp_to_key(type(longest).compare)
    for term in new:
        rest = term.as_coeff_Mul()[1]
        if rest in terms or term.is_Number or rest.is_Add:
            return None
        terms[rest] = term
        ordered.insert(bisect_left(ordered, order(term), int(ordered[0].is_Number), key=order), term)
    total: sp.Expr = longest._from_args(ordered, is_commutative=True)
    if len(_recent) == _MOST_KEPT:
        del _recent[next(iter(_recent))]
    _recent[id(total)] = LongSum(total, terms, known.symbols.union(*(term.free_symbols for term in new)))
    return total
