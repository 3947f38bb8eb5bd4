"""The limit of a sum that holds parameters."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import sympy as sp

from ...engine.evidence import Evidence, NoProofError
from ...engine.limits.verdicts import Kind
from ...engine.transform.gamma_formula import gamma_formula
from ...engine.transform.parameter_ranges import proved_range
from ...errors import ZudilinError
from ...symbolic.expressions.atoms import condition, relation_sign
from ...symbolic.expressions.closed_forms import closed_form_value
from ...symbolic.expressions.conversion import from_sympy, rational, to_sympy
from ...symbolic.expressions.printing import describe
from ...symbolic.numbers import DEFAULT_DIGITS, Quantity
from ..callers import public
from ..recurrences.summations import Summation
from .records import Limit

NUMERIC_FIELDS = ("alpha", "convergence", "rate", "value", "delta")


@dataclass(frozen=True)
class ConditionalForm:
    """It is the limit wherever all the inequalities hold."""

    formula: Quantity
    inequalities: tuple[sp.Expr, ...]


def conditional_form(summation: Summation, r: int) -> ConditionalForm:
    found, variables = proved_range(summation.summand, summation.span), summation.variables
    x = variables.factored(found.x)
    gammas = (to_sympy(closed_form_value(gamma_formula(found.product, r - j))) for j in range(r + 1))
    terms = (each * (-sp.log(x)) ** j / sp.factorial(j) for j, each in enumerate(gammas))
    bounds = (
        condition(x, sign, rational(end)) for sign, end in ((">", found.low), ("<", found.high)) if end is not None
    )
    nonzero = (condition(variables.factored(each), "<>", 0) for each in found.nonzero)
    return ConditionalForm(from_sympy(sp.Add(*terms)), (*bounds, *nonzero))


def inequality(sign: str, left: Quantity, right: Quantity) -> sp.Expr:
    return condition(to_sympy(left), sign, to_sympy(right))


def parts_of(relation: sp.Expr) -> tuple[str, Quantity, Quantity]:
    return relation_sign(relation), from_sympy(relation.lhs), from_sympy(relation.rhs)


class ParametricLimit(Limit):
    """Its recurrences hold for generic parameters, and its closed form where all of `condition` does."""

    @cached_property
    def form(self) -> ConditionalForm | str:
        """Or the reason why there is none."""
        if self.summation is None or self.transform is None:
            return "the record holds no sum"
        try:
            return conditional_form(self.summation, self.transform.r)
        except NoProofError as reason:
            return str(reason)

    @property
    def names(self) -> str:
        return ", ".join(map(describe, self.B.variables.parameters))

    def require_numbers(self) -> None:
        raise ZudilinError(
            f"this needs numbers, and the limit holds {self.names}: give AperyLimit a summand with values"
        )

    @property
    @public
    def convergence(self) -> Kind | None:
        return None

    def _usual_delta(self, digits: int) -> None:
        return None

    def entry(self, name: str, digits: int = DEFAULT_DIGITS) -> Any:
        if name not in ("closed_form", "condition"):
            return None if name in NUMERIC_FIELDS else super().entry(name, digits)
        if isinstance(self.form, str):
            return None
        return self.form.formula if name == "closed_form" else self.form.inequalities

    def label(self, name: str) -> Evidence:
        if name == "closed_form" and self.entry(name) is not None:
            return Evidence.PROVED
        return Evidence.OPEN if name in (*NUMERIC_FIELDS, "closed_form", "condition") else super().label(name)

    def remark(self, name: str) -> str:
        if name == "closed_form":
            return self.form if isinstance(self.form, str) else "where the condition holds"
        return f"needs a number for {self.names}" if name == "value" else ""
