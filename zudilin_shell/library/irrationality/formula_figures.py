"""The figures of an irrationality record that comes from a formula by a theorem, with no recurrence."""

from __future__ import annotations

from collections.abc import Iterator

from ...engine.evidence import Evidence
from ...symbolic.expressions.conversion import from_sympy
from .figures import MISSING, Figure, delta_of, fraction, law_of, measure_figure, size_of
from .forms import ProvedForms
from .numbers import plainest


class FormulaFigures:
    """The law is the proved one, and both sizes are upper bounds. So delta is a lower bound, and has no label."""

    def __init__(self, forms: ProvedForms) -> None:
        self.forms, self.estimate = forms, forms.theorem.estimate

    def __getitem__(self, name: str) -> Figure:
        estimate, constant = self.estimate, self.forms.constant
        match name.removeprefix("proved_"):
            case "number":
                return Figure(lambda _: from_sympy(plainest(constant)), Evidence.PROVED)
            case "constant":
                return Figure(lambda _: from_sympy(constant), Evidence.PROVED)
            case "denominators":
                return law_of(estimate)
            case "growth" | "decay":
                return size_of(getattr(estimate, name))
            case "factorial_powers":
                powers = fraction(estimate.growth.factorial), fraction(estimate.decay.factorial)
                return Figure(lambda _: powers, Evidence.PROVED)
            case "delta":
                return delta_of(estimate, Evidence.OPEN if name == "delta" else Evidence.PROVED) or MISSING
        return Figure(measure_figure(estimate), Evidence.PROVED) if estimate.is_positive else MISSING

    def remarks(self) -> Iterator[str]:
        if self.forms.theorem.prefactor.is_partial:
            yield "the law and the sizes are those of the forms without the factorials of fractions in front of them"
        if not self.estimate.is_positive:
            yield "the proved law times the bound on the forms does not tend to 0, so there is no measure"
