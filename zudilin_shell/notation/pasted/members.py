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
from .vocabulary import NAMED_CONSTANTS, OPERATORS, function_named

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
    """Whether it holds words, or ends in the beginning of an initial value."""
    words = re.findall(r"(?<!\\)\b(?!(?:d[a-z]|to|[a-z]+of)\b)([a-z]{2,}) (?=[A-Za-z\[(\d])", text)
    is_formula = all(function_named(word) or word in OPERATORS or word in NAMED_CONSTANTS for word in words)
    return not is_formula or re.search(r"[\w)!.] [A-Za-z]'*\(\d+\)$", text) is not None


def one_chain(texts: Sequence[str]) -> list[str]:
    """Up to the first member with words: what follows its = belongs to its last word."""
    return [*texts[: next((place + 1 for place, text in enumerate(texts) if is_prose(text)), None)]]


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
    """The value of `part` for which left = right, if `left` is linear in it or in its reciprocal."""
    unknown = sp.Dummy()
    rest, multiple = left.xreplace({part: unknown}).as_independent(unknown, as_Add=True)
    factor, inner = multiple.as_independent(unknown, as_Add=False)
    if inner == unknown:
        return (right - rest) / factor
    if inner == 1 / unknown and right != rest:
        return factor / (right - rest)
    return isolated(inner, unknown, (right - rest) / factor) if inner.is_Add else None
