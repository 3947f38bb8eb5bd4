"""Whole articles."""

from __future__ import annotations

from collections.abc import Sequence

import sympy as sp
from flint import fmpq

from ...engine.evidence import Evidence
from ...errors import ZudilinError
from ...notation.documents.blocks import Block, Document
from ...symbolic.expressions.atoms import Binomial
from ...symbolic.expressions.conversion import to_sympy
from ...symbolic.numbers import DEFAULT_DIGITS
from .. import inputs
from ..inputs import Formula
from ..limits.records import Limit
from ..limits.sources import apery_limit
from ..results import describe_entry
from .files import Article
from .gamma_theorem import gamma_theorem
from .proof import proof
from .statement import definitions, result, slow_definition, theorem
from .writing import CLOSE, EQUALS, OPEN, Subject, call, display, mark, signed, text


def _document(of: Subject, opening: Sequence[Block] = (), lemma: Sequence[Block] = ()) -> Document:
    legend = text(
        "This article was computed by zudilin-shell, by the method of Dougherty-Bliss and Zeilberger "
        "(arXiv 2205.13601). A mark in square brackets says how each claim is known."
    )
    setting = (legend, *opening, *definitions(of), *slow_definition(of), *lemma)
    blocks = (*setting, *theorem(of), *proof(of), *gamma_theorem(of), *result(of))
    title = "An Apéry limit from" if of.limit.converges else "Recurrences from"
    return Document("article", f"{title} the Zudilin-Straub transform", blocks)


def article(limit: Limit, *, digits: int = DEFAULT_DIGITS) -> Article:
    """PaperG: an article on a limit that `apery_limit` gave for a summand."""
    if not isinstance(limit, Limit) or limit.transform is None:
        raise ZudilinError(f"an article needs the limit of a sum, not {describe_entry(limit)}")
    limit.require_numbers()
    return Article(_document(Subject(limit, inputs.digit_count(digits))))


def franel_article(s: int, a: Formula, r: int, *, lemma: bool = False, digits: int = DEFAULT_DIGITS) -> Article:
    """Paper, for binomial(n,k)^s*a^k. With r = 2 and `lemma`, it is Paper2."""
    r, s, base = inputs.power_of_t(r), inputs.integer(s, "s", 1, 100), inputs.quantity(a)
    if not isinstance(base, fmpq) or base <= 0:
        raise ZudilinError(f"a must be a positive integer or fraction, not {describe_entry(base)}")
    if lemma and r != 2:
        raise ZudilinError("Lemma 1 is about r = 2")
    n, k = sp.symbols("n k")
    of = Subject(apery_limit(Binomial(n, k) ** s * to_sympy(base) ** k, r), inputs.digit_count(digits))
    opening = text(
        "The sum is a generalized Franel sum, the subject of their Theorem 1. Its conclusion, that A solves the "
        "recurrence of B, @ @.",
        "holds here" if of.limit.miracle else "does not hold in this case",
        Evidence.PROVED,
    )
    size = sp.Integer(s)
    squares, difference = call("H", k, 2) + call("H", n - k, 2), call("H", n - k, 1) - call("H", k, 1)
    grouped: list[Block] = [
        text("Grouped as the paper has it, this is", lead=f"Lemma 1 {mark(Evidence.PROVED)}."),
        display(call("c", n, k), EQUALS, *signed([(size / 2, [OPEN, squares, CLOSE]), (size**2 / 2, [difference**2])])),
    ]
    return Article(_document(of, [opening], grouped if lemma else ()))
