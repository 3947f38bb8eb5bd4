"""What the sections of an article share: its subject, and ways to put formulas into text."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any

import sympy as sp

from ...engine.algebra.rational import Poly
from ...engine.evidence import Evidence
from ...engine.transform.transforms import Transform
from ...language.documents import BREAK_IF_LONG, Formula, Inline, Math, Paragraph, Shown
from ...language.symbolic.bridge import from_sympy, to_sympy
from ...language.symbolic.printing import is_negative
from ...language.symbolic.records import LimitRecord
from ...language.values import Relation

EQUALS, PLUS, MINUS = Math(" = ", "="), Math(" + ", "+"), Math(" - ", "-")
OPEN, CLOSE = Math("(", "("), Math(")", ")")


def _part(item: Any) -> Math | Shown:
    if isinstance(item, Math):
        return item
    if isinstance(item, int):
        item = sp.Integer(item)
    return Shown(from_sympy(item) if isinstance(item, sp.Basic) else item)


def text(template: str, *items: Any, lead: str = "") -> Paragraph:
    """A paragraph with an item in place of each @. Evidence becomes its mark."""
    first, *rest = template.split("@")
    parts: list[Inline] = [first]
    for item, words in zip(items, rest, strict=True):
        parts += [mark(item) if isinstance(item, Evidence) else item if isinstance(item, str) else _part(item), words]
    return Paragraph(tuple(parts), lead)


def display(*items: Any) -> Formula:
    return Formula(tuple(map(_part, items)))


def mark(evidence: Evidence) -> str:
    return f"[{evidence.value}]"


def call(name: str, *arguments: Any) -> Any:
    return sp.Function(name)(*arguments)


def relation(left: Any, operator: str, right: Any) -> Relation:
    return Relation(operator, left, from_sympy(sp.Integer(right)) if isinstance(right, int) else right)


def signed(terms: Iterable[tuple[Any, Sequence[Any]]]) -> list[Any]:
    """A sum of coefficient * rest: on one line if it fits, and otherwise one term a line."""
    parts: list[Any] = []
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
    def __init__(self, record: LimitRecord, digits: int) -> None:
        assert isinstance(record.limit.source, Transform)
        self.record, self.digits, self.limit, self.transform = record, digits, record.limit, record.limit.source
        self.variables = record.parts["B"].variables
        self.n, self.k, self.r = self.variables.n, self.variables.k, self.transform.r
        self.summand = to_sympy(record.get("summand"))
        self.t, self.i = (self._free(names) for names in ("t u w", "i l q"))
        ends = record.get("range").right
        self.low, self.high = to_sympy(ends.low), to_sympy(ends.high)
        if not self.high.xreplace({self.n: sp.Dummy(integer=True)}).is_integer:
            self.high = sp.floor(self.high)

    def _free(self, names: str) -> Any:
        return next(symbol for symbol in sp.symbols(names) if symbol not in (self.n, self.k))

    def extraction(self, power: int) -> Math:
        return Math(f"[{self.t}^{power}] ", f"[{self.t}^{{{power}}}]\\,")

    def applied(self, name: str, coefficients: Sequence[Poly], *more: Any) -> list[Any]:
        """An operator applied to the function of that name."""
        shifts = reversed([(i, poly) for i, poly in enumerate(coefficients) if poly])
        return signed((self.variables.factored_apart(poly), [call(name, self.n + i, *more)]) for i, poly in shifts)
