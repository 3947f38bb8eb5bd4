"""Formulas as parts of a document."""

from __future__ import annotations

from dataclasses import dataclass

from ..symbolic.expressions.printing import quantity_text
from ..symbolic.numbers import Quantity
from .documents.latex_text import RELATIONS
from .latex import quantity_latex


@dataclass(frozen=True)
class Shown:
    """It is printed only in the notation that is asked for, since a certificate can fill pages."""

    value: Quantity

    @property
    def text(self) -> str:
        return quantity_text(self.value)

    @property
    def latex(self) -> str:
        return quantity_latex(self.value)


@dataclass(frozen=True)
class ShownRelation:
    left: Quantity
    operator: str
    right: Quantity

    @property
    def text(self) -> str:
        return f"{quantity_text(self.left)} {self.operator} {quantity_text(self.right)}"

    @property
    def latex(self) -> str:
        return f"{quantity_latex(self.left)} {RELATIONS.get(self.operator, self.operator)} {quantity_latex(self.right)}"
