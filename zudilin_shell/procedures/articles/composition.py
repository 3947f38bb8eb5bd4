"""Whole articles."""

from __future__ import annotations

from collections.abc import Sequence

from ...engine.evidence import Evidence
from ...language.documents import Block, Document
from ...language.symbolic.bridge import to_sympy
from ...language.symbolic.records import LimitRecord
from ...language.values import Value
from .proof import proof
from .statement import definitions, result, slow_definition, theorem
from .writing import CLOSE, EQUALS, OPEN, Subject, call, display, mark, signed, text


def _document(of: Subject, opening: Sequence[Block] = (), lemma: Sequence[Block] = ()) -> Document:
    legend = text(
        "This article was computed by zudilin-shell, by the method of Dougherty-Bliss and Zeilberger "
        "(arXiv 2205.13601). A mark in square brackets says how each claim is known."
    )
    blocks = (legend, *opening, *definitions(of), *slow_definition(of), *lemma, *theorem(of), *proof(of), *result(of))
    title = "An Apéry limit from" if of.limit.converges else "Recurrences from"
    return Document("article", f"{title} the Zudilin-Straub transform", blocks)


def article(record: LimitRecord, digits: int) -> Document:
    return _document(Subject(record, digits))


def franel_article(record: LimitRecord, s: Value, digits: int, *, lemma: bool) -> Document:
    of = Subject(record, digits)
    opening = text(
        "The sum is a generalized Franel sum, the subject of their Theorem 1. Its conclusion, that A solves the "
        "recurrence of B, @ @.",
        "holds here" if of.limit.miracle else "does not hold in this case",
        Evidence.PROVED,
    )
    n, k, size = of.n, of.k, to_sympy(s)
    squares, difference = call("H", k, 2) + call("H", n - k, 2), call("H", n - k, 1) - call("H", k, 1)
    grouped: list[Block] = [
        text("Grouped as the paper has it, this is", lead=f"Lemma 1 {mark(Evidence.PROVED)}."),
        display(call("c", n, k), EQUALS, *signed([(size / 2, [OPEN, squares, CLOSE]), (size**2 / 2, [difference**2])])),
    ]
    return _document(of, [opening], grouped if lemma else ())
