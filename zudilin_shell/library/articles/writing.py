"""What the sections of an article share: its subject, and ways to put formulas into text."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from typing import TypeAlias

import sympy as sp

from ...engine.algebra.rings import Poly
from ...engine.evidence import Evidence
from ...notation.documents.blocks import BREAK_IF_LONG, Display, Inline, Math, Paragraph, Typeset
from ...notation.shown import Shown, ShownRelation
from ...symbolic.expressions.conversion import from_sympy, to_sympy
from ...symbolic.expressions.printing import is_negative
from ...symbolic.numbers import Quantity
from ..limits.records import Limit

EQUALS, PLUS, MINUS = Math(" = ", "="), Math(" + ", "+"), Math(" - ", "-")
OPEN, CLOSE = Math("(", "("), Math(")", ")")
COMMA = Math(",  ", r",\quad\allowbreak")
_COMMANDS = {"GAMMA": r"\Gamma", "Pi": r"\pi", "<=": r"\le", ">=": r"\ge", "<>": r"\ne", "*": r"\,"}
Item: TypeAlias = "Quantity | int | Math | ShownRelation"


def _part(item: Item) -> Typeset:
    if isinstance(item, (Math, ShownRelation)):
        return item
    if isinstance(item, int):
        item = sp.Integer(item)
    return Shown(from_sympy(item) if isinstance(item, sp.Basic) else item)


def text(template: str, *items: Item | Evidence | str, lead: str = "") -> Paragraph:
    """A paragraph with an item in place of each @. Evidence becomes its mark."""
    first, *rest = template.split("@")
    parts: list[Inline] = [first]
    for item, words in zip(items, rest, strict=True):
        parts += [mark(item) if isinstance(item, Evidence) else item if isinstance(item, str) else _part(item), words]
    return Paragraph(tuple(parts), lead)


def formula(plain: str) -> Math:
    """A fixed formula, with its LaTeX made from its plain notation. An exponent may hold no brackets of its own."""
    latex = re.sub(r"\^\(([^()]*)\)", r"^{\1}", plain)
    latex = re.sub(r"\b(alpha|delta|epsilon|phi|rho|sigma|exp|ln|sin|sum|prod)\b", r"\\\1", latex)
    for word, command in _COMMANDS.items():
        latex = latex.replace(word, command)
    return Math(plain, latex)


def prose(template: str, lead: str = "") -> Paragraph:
    """A paragraph with a fixed formula between each pair of dollar signs."""
    return Paragraph(tuple(formula(x) if i % 2 else x for i, x in enumerate(template.split("$"))), lead)


def display(*items: Item) -> Display:
    return Display(tuple(map(_part, items)))


def mark(evidence: Evidence) -> str:
    return f"[{evidence.value}]"


def call(name: str, *arguments: sp.Expr | int) -> sp.Expr:
    return sp.Function(name)(*arguments)


def relation(left: Quantity, operator: str, right: Quantity | int) -> ShownRelation:
    return ShownRelation(left, operator, from_sympy(sp.Integer(right)) if isinstance(right, int) else right)


def signed(terms: Iterable[tuple[sp.Expr, Sequence[Item]]]) -> list[Item]:
    """A sum of coefficient * rest: on one line if it fits, and otherwise one term a line."""
    parts: list[Item] = []
    for coefficient, rest in terms:
        negative = is_negative(coefficient)
        parts += [BREAK_IF_LONG] * bool(parts) + ([MINUS] if negative else [PLUS] * bool(parts))
        factors = [abs(x) if x.is_Number else x for x in sp.Mul.make_args(coefficient) if x not in (1, -1)]
        if factors:
            size = sp.Mul(*factors, evaluate=False)
            parts += [
                *([OPEN, size, CLOSE] if size.is_Add else [size]),
                Math("*", r"\," if size.is_polynomial() else r"\cdot"),
            ]
        parts += rest
    return parts or [0]


class Subject:
    def __init__(self, record: Limit, digits: int) -> None:
        assert record.transform is not None
        self.record, self.digits, self.limit, self.transform = record, digits, record.ratio, record.transform
        self.variables = record.B.variables
        self.n, self.k, self.r = self.variables.n, self.variables.k, self.transform.r
        self.summand = to_sympy(record.entry("summand"))
        self.t, self.i = (self._free(names) for names in ("t u w", "i l q"))
        ends = record.entry("range").right
        self.low, self.high = to_sympy(ends.low), to_sympy(ends.high)
        if not self.high.xreplace({self.n: sp.Dummy(integer=True)}).is_integer:
            self.high = sp.floor(self.high)

    def _free(self, names: str) -> sp.Symbol:
        return next(symbol for symbol in sp.symbols(names) if symbol not in (self.n, self.k))

    def extraction(self, power: int) -> Math:
        return Math(f"[{self.t}^{power}] ", f"[{self.t}^{{{power}}}]\\,")

    def applied(self, name: str, coefficients: Sequence[Poly], *more: sp.Expr | int) -> list[Item]:
        """An operator applied to the function of that name."""
        shifts = reversed([(i, poly) for i, poly in enumerate(coefficients) if poly])
        return signed((self.variables.factored_apart(poly), [call(name, self.n + i, *more)]) for i, poly in shifts)
