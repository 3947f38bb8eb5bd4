"""Choosing, among the members of a chain, one that the line defines in full."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import sympy as sp

from ...errors import ZudilinError
from ...names import shortened
from ...symbolic.expressions.conversion import to_sympy
from .clauses import clauses_in
from .remarks import Remarks
from .sides import LineSide, SideReader

OWN_TERM = re.compile(r"(?<![A-Za-z]{2})(?<!\\[a-z])a ?[(\[_]")
_CONSTANT_REDEFINED = re.compile(r"\b(I|gamma) ?(?:=|is\b)(?! ?(?:sqrt\(-1\)|.{0,24}(?:imaginary|Euler|A001620)))")


@dataclass(frozen=True)
class LineTerm:
    """`value` is a(index + shift), for each index from `first` on if the line says so."""

    value: sp.Expr
    index: sp.Symbol
    shift: int
    first: int | None
    remarks: Remarks


def first_defined(reader: SideReader, texts: Sequence[str], variable: str | None, is_chain: bool) -> LineSide:
    """Its only free name is `variable`, or with None any one name."""
    errors: list[ZudilinError] = []
    for text in texts:
        if errors and is_prose(texts[len(errors) - 1]):  # What follows its = may belong to its last word.
            break
        try:
            side = reader.side(text)
            require_defined(side, reader, [variable] if variable else _likely_variable(side, reader))
        except ZudilinError as error:
            errors.append(error)
            continue
        if is_chain:
            side.remarks.add(f"of the members of the chain, this one was taken: {shortened(text)}")
        return side
    raise errors[0]


def is_prose(text: str) -> bool:
    return re.search(r"\b(?!(?:dx|dt|dy|dz|to)\b)[a-z]{2,} [A-Za-z]", re.sub(r"\b[a-z]+of ", "", text)) is not None


def _likely_variable(side: LineSide, reader: SideReader) -> list[str]:
    defined = {clause.name for clause, _ in clauses_in(reader.line.left_out)} - {"x"}
    names = (name for name in side.tree.names - defined - {*"nei"} if name.islower())
    likely = sorted(names, key=lambda name: (("xztqy" + name).index(name), name))[:1]
    words = side.remarks.without_definitions(reader.line.own_sentence)
    is_explained = likely and likely[0] != "x" and re.search(rf"\b{likely[0]}\b", words) and re.search(r"\bx\b", words)
    return [] if is_explained else likely


def require_defined(side: LineSide, reader: SideReader, known: Iterable[str]) -> None:
    """A letter that stayed free would be a parameter, and its recurrence would be proved for the wrong sequence."""
    words = side.remarks.without_definitions(reader.line.left_out)
    texts = {part.text for part in side.tree.walk()}
    names = {symbol.name for symbol in to_sympy(side.value).free_symbols} | (side.tree.names - {*"eiI"})
    names |= side.functions | (texts & {*_CONSTANT_REDEFINED.findall(words)})
    if not (strangers := sorted(names - {*known})):
        return
    for clause, _ in clauses_in(reader.line.left_out):
        if clause.name in strangers:
            raise ZudilinError(
                f"the definition of {clause.name} cannot be used ({shortened(clause.text)}): write it into the formula"
            )
    raise ZudilinError(f"the line gives no formula for {strangers[0]}: add one after where, or use Formula(text)")


def isolated(left: sp.Expr, part: sp.Expr, right: sp.Expr) -> sp.Expr | None:
    """The value of `part` for which left = right, if `left` is linear in it."""
    unknown = sp.Dummy()
    rest, multiple = left.xreplace({part: unknown}).as_independent(unknown, as_Add=True)
    factor, inner = multiple.as_independent(unknown, as_Add=False)
    if inner == unknown:
        return (right - rest) / factor
    return isolated(inner, unknown, (right - rest) / factor) if inner.is_Add else None
