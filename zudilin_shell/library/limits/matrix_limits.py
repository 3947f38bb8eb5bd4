"""MatrixLimit: the limit record of a walk along a matrix, with rows that are given or found."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from itertools import chain

import sympy as sp
from flint import fmpq

from ...engine.algebra.matrices import RatioMatrix
from ...engine.algebra.rings import N
from ...engine.constants.forms import ClosedForm
from ...engine.constants.named_constants import ConstantSum, UserConstant, monomial
from ...engine.evidence import Evidence
from ...engine.fields.candidates import USUAL_CONSTANTS
from ...engine.fields.rows import RowPair, RowSearch
from ...engine.fields.walks import Walk
from ...engine.limits.sources import Candidate, Source
from ...errors import ZudilinError
from ...notes import note
from ...steps import step
from ...symbolic.expressions.closed_forms import closed_form_value
from ...symbolic.expressions.conversion import from_sympy
from ...symbolic.expressions.printing import describe
from ...symbolic.expressions.variables import Variables
from .. import inputs
from ..inputs import Formula, Name
from ..recurrences.parameters import free_shift
from ..results import Entry
from .basis import read_constants
from .records import Limit
from .trajectories import GivenMatrix, read_matrix, square_matrix

_CLEAR_GAIN = 0.002


@dataclass(frozen=True)
class _Sought(Source):
    """The constant for which the rows were chosen."""

    form: ClosedForm

    def formulas(self) -> Iterator[Candidate]:
        yield Candidate(self.form, Evidence.CONJECTURED)


def read_walk(given: object, n: sp.Symbol) -> tuple[list[list[sp.Expr]], RatioMatrix]:
    entries = square_matrix(given, "M")
    variables = Variables.covering({N: n}, chain(*entries))
    if variables.parameters:
        stray = describe(variables.parameters[0])
        raise ZudilinError(f"the entries must be rational functions of {n} over the fractions, and they hold {stray}")
    return entries, read_matrix(entries, variables)


def read_row(given: object, role: str, size: int) -> tuple[fmpq, ...]:
    row = inputs.fractions(inputs.listed(given, role), f"the entries of {role}")
    if len(row) != size:
        raise ZudilinError(f"{role} must have {size} entries, as the rows of the matrix do, and it has {len(row)}")
    return tuple(row)


def matrix_limit(
    matrix: GivenMatrix,
    p: Iterable[Formula] | None = None,
    q: Iterable[Formula] | None = None,
    *,
    dual: bool | None = None,
    constant: Formula | None = None,
    basis: Iterable[Formula] = (),
    n: Name = "n",
) -> Limit:
    """MatrixLimit: with s the first column of M(0)...M(n-1), or of its inverse transpose, A is p.s and B is q.s.

    Without rows, they and the side are found: for `constant`, or else for the constant with the largest delta.
    """
    (n,), constants = inputs.symbols(n=n), read_constants(basis)
    entries, M = read_walk(matrix, n)
    if dual is not None and not isinstance(dual, bool):
        raise ZudilinError(f"dual must be true or false, not {describe(dual)}")
    if (p is None) != (q is None) or (p is not None and constant is not None):
        raise ZudilinError("give both rows P and Q, or the option constant, or neither")
    if p is None:
        with step("Looking for rows"):
            pair = _found_rows(M, dual, constant, constants)
    else:
        above, below = read_row(p, "P", M.size), read_row(q, "Q", M.size)
        pair = RowPair(Walk(M, is_dual=bool(dual)), above, below, None, 0)
    pair.walk.note_singular_steps()
    with step("Deriving the recurrence"):
        ratio = pair.walk.limit(pair.above, pair.below)
    ratio = replace(ratio, basis=constants, source=None if pair.constant is None else _Sought(pair.constant))
    origin: dict[str, Entry] = {
        "matrix": tuple(tuple(map(from_sympy, row)) for row in entries),
        "rows": (pair.above, pair.below),
        "dual": pair.walk.is_dual,
    }
    return Limit(ratio, Variables.covering({N: n}), free_shift(n), Evidence.PROVED, origin=origin)


def _as_form(constant: UserConstant) -> ClosedForm:
    return ConstantSum(((monomial(constant), fmpq(1)),))


def _searches(M: RatioMatrix, dual: bool | None) -> list[RowSearch]:
    if M.size < 2:
        raise ZudilinError("a matrix of size 1 has no rows to find: A/B would be constant")
    searches = [RowSearch(Walk(M, is_dual=bool(dual)))]
    # At size 2, the dual walk is the second column of the same product, with its entries exchanged.
    if dual is None and (M.size > 2 or not searches[0].settles):
        try:
            searches.append(RowSearch(Walk(M, is_dual=True)))
        except ZudilinError as error:
            note(f"only the forward walk was searched, since {str(error).partition('. ')[0]}")
    return searches


def _found_rows(
    M: RatioMatrix, dual: bool | None, constant: Formula | None, basis: tuple[UserConstant, ...]
) -> RowPair:
    wanted = [] if constant is None else [*map(_as_form, read_constants([constant]))]
    if constant is not None and (not wanted or isinstance(inputs.quantity(constant), fmpq)):
        raise ZudilinError("the constant must be irrational: rows for a fraction c are just c*Q and Q")
    searches = _searches(M, dual)
    settled = [search for search in searches if search.settles]
    if not settled and wanted:
        raise ZudilinError("no rows can be found: the walk does not converge, or too slowly to give enough digits")
    found = [pair for search in settled for pair in search.pairs(wanted or [*map(_as_form, basis), *USUAL_CONSTANTS])]
    if wanted and not found:
        raise ZudilinError(f"no rows were found that give {_name(wanted[0])}")
    if not wanted:
        known = {pair.walk for pair in found}
        found += [pair for search in settled if search.walk not in known for pair in search.further_pairs()]
    found = found or [pair for search in settled for pair in search.pairs([*search.named_quotients()])]
    if found:
        return _best(found)
    if plain := [pair for search in settled for pair in search.plain_pairs()]:
        note("no rows were found for a known constant, so these are two entries of the walk: try constant = c")
        return max(plain, key=lambda pair: pair.delta)
    first = searches[0]
    cause = (
        "seems to have only fractions as limits" if first.settles else "does not converge, or too slowly for a search"
    )
    note(f"the walk {cause}, so the rows are just its first two entries")
    above, below = (tuple(fmpq(int(i == j)) for j in range(M.size)) for i in (0, 1))
    return RowPair(first.walk, above, below, None, 0)


def _name(form: ClosedForm | None) -> str:
    return describe(form and closed_form_value(form))


def _best(found: list[RowPair]) -> RowPair:
    """Of equals the first, since a delta at one n does not tell them apart."""
    top = max(pair.delta for pair in found)
    best = next(pair for pair in found if pair.delta >= top - _CLEAR_GAIN)
    others = [name for name in dict.fromkeys(_name(pair.constant) for pair in found) if name != _name(best.constant)]
    rest = f"; other rows give {', '.join(others)}" if others else ""
    note(f"conjectured: an integer relation chose the rows, for {_name(best.constant)}{rest}")
    return best
