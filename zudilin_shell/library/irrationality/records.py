"""The record that Irrationality gives."""

from __future__ import annotations

from collections.abc import Iterator
from decimal import Decimal
from functools import cached_property
from typing import Any

import sympy as sp

from ...engine.evidence import Evidence, NoProofError
from ...engine.irrationality.reading import Reading
from ...errors import ZudilinError
from ...notation.documents.blocks import Block, Grid, paragraph
from ...notation.shown import Shown
from ...notes import note
from ...steps import foresee, step
from ...symbolic.expressions.conversion import from_sympy
from ...symbolic.expressions.inert import as_inert
from ...symbolic.numbers import DEFAULT_DIGITS, is_symbolic
from .. import inputs
from ..articles import Article
from ..callers import public
from ..inputs import Formula, Name
from ..limits.records import Limit
from ..limits.sources import apery_limit
from ..limits.stated import as_limit, as_recurrence
from ..recurrences.formulas import sequence_recurrence
from ..recurrences.records import Recurrence
from ..results import Entry, Result, cell, describe_entry, field_grid
from .article import measure_article
from .figures import Figures, linear_forms
from .forms import proved_forms
from .formula_figures import FormulaFigures
from .law_notation import in_table, legend, read_notation
from .theorem_article import theorem_article
from .twists import untwisted

FIGURES = (
    "number", "constant", "denominators", "growth", "decay", "factorial_powers", "delta", "measure",
    "proved_denominators", "proved_delta", "proved_measure",
)  # fmt: skip
SHOWN_FORMS = 4
_SHOWN_DIGITS = 13
_STEEPEST_LIMIT = 120


def _field(name: str) -> Any:
    return property(public(lambda self: self.entry(name, self.digits)), doc=f"The field {name}.")


class Irrationality(Result):
    """What the linear forms B(n) c - A(n) say about c. What does not exist, or was not found, is None."""

    kind = "irrationality"
    number: sp.Expr | Decimal | None = _field("number")
    constant: sp.Expr | Decimal | None = _field("constant")
    denominators: str | None = _field("denominators")
    growth: Decimal | None = _field("growth")
    decay: Decimal | None = _field("decay")
    factorial_powers: tuple[sp.Rational, sp.Rational] | None = _field("factorial_powers")
    delta: Decimal | sp.Rational | None = _field("delta")
    measure: Decimal | sp.Rational | None = _field("measure")
    proved_denominators: str | None = _field("proved_denominators")
    proved_delta: Decimal | sp.Rational | None = _field("proved_delta")
    proved_measure: Decimal | sp.Rational | None = _field("proved_measure")

    def __init__(self, limit: Limit, digits: int) -> None:
        self.limit, self.digits = limit, digits

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if name != "figures"}

    @cached_property
    def figures(self) -> Figures:
        return Figures(self.limit)

    @property
    def fields(self) -> tuple[str, ...]:
        return (*FIGURES, "limit")

    def entry(self, name: str, digits: int = DEFAULT_DIGITS) -> Any:
        return self.limit if name == "limit" else self.figures[name].at(digits)

    def label(self, name: str) -> Evidence:
        return Evidence.OPEN if name == "limit" else self.figures[name].evidence

    @public
    def article(self) -> Article:
        """The statement, and each link of the argument with how it is known."""
        return self.composed()

    def composed(self) -> Article:
        return measure_article(self.figures, self.digits)

    def _head(self) -> Iterator[Block]:
        yield from self.limit.B.named_blocks("B")
        rows = ((str(n), cell(from_sympy(form))) for n, form in linear_forms(self.limit, SHOWN_FORMS))
        yield Grid((str(self.limit.B.variables.n), "B c - A"), tuple(rows), "l")

    def blocks(self) -> Iterator[Block]:
        yield from self._head()
        shown = summary(self, self.digits)
        laws = {name: law for name, value in shown if (law := read_notation(value))}
        yield field_grid(
            (name, in_table(laws[name]) if name in laws else cell(x), self.label(name)) for name, x in shown
        )
        if "denominators" in laws and (words := legend(laws["denominators"])):
            yield paragraph(words, ".")

    def __repr__(self) -> str:
        return f"<Irrationality of {Shown(self.entry('number')).text}, measure {describe_entry(self.entry('measure'))}>"


class FormulaIrrationality(Irrationality):
    """It comes from a formula in n by a theorem. Its `limit` is computed when it is read, and is not written out."""

    on_demand = ("limit",)

    def __init__(self, expression: sp.Expr, n: sp.Symbol, digits: int) -> None:
        self.expression, self.n, self.digits = expression, n, digits

    def __getstate__(self) -> dict[str, Any]:
        return {name: vars(self)[name] for name in ("expression", "n", "digits")}

    @cached_property
    def proof(self) -> FormulaFigures:
        return FormulaFigures(proved_forms(self.expression, self.n))

    @cached_property
    def limit(self) -> Limit | None:  # type: ignore[override]
        """None if its recurrence is too costly."""
        try:
            if self.proof.forms.theorem.regularity.span > _STEEPEST_LIMIT:
                raise ZudilinError("the exponents are too large for a recurrence")
            return apery_limit(sequence_recurrence(self.expression, n=self.n))
        except ZudilinError as error:
            note(f"there is no limit record: {error}")
            return None

    @property
    def fields(self) -> tuple[str, ...]:
        return (*FIGURES, "expression", "variable")

    def entry(self, name: str, digits: int = DEFAULT_DIGITS) -> Entry:
        if name in FIGURES:
            figure: Entry = self.proof[name].at(digits)
            return figure
        return self.limit if name == "limit" else from_sympy(self.expression) if name == "expression" else self.n

    def label(self, name: str) -> Evidence:
        return self.proof[name].evidence if name in FIGURES else Evidence.OPEN

    def composed(self) -> Article:
        return theorem_article(self.proof.forms, self.digits)

    def _head(self) -> Iterator[Block]:
        yield paragraph("The linear forms ", cell(self.entry("expression")))


def irrationality(
    record: Limit | Recurrence | Formula, *, digits: int = DEFAULT_DIGITS, n: Name = "n"
) -> Irrationality:
    """Irrationality: the law of the denominators of linear forms, their delta and the measure.

    A formula in n goes to a theorem if one takes it, and otherwise to `sequence_recurrence`. A Recurrence is first made
    a limit by `apery_limit`.
    """
    if not isinstance(record, Result) and is_symbolic(inputs.quantity(record)):
        return _of_formula(as_inert(inputs.exact_expression(record, "the formula")), inputs.symbols(n=n)[0], digits)
    if not isinstance(record, Result) or record.kind not in ("limit", "recurrence"):
        raise ZudilinError(f"expected a limit record or a recurrence record, not {describe_entry(record)}")
    return _of_limit(
        as_limit(record) if record.kind == "limit" else apery_limit(untwisted(as_recurrence(record))), digits
    )


def _of_formula(expression: sp.Expr, n: sp.Symbol, digits: int) -> Irrationality:
    result = FormulaIrrationality(expression, n, inputs.digit_count(digits))
    try:
        with step("Proving the law and the sizes"):
            remarks = list(result.proof.remarks())
    except NoProofError as reason:
        note(f"no theorem takes the formula, because {reason}. So its recurrence is used")
        return _of_limit(apery_limit(untwisted(sequence_recurrence(expression, n=n))), digits)
    for remark in remarks:
        note(remark)
    return result


def _of_limit(limit: Limit, digits: int) -> Irrationality:
    result = Irrationality(limit, inputs.digit_count(digits))
    foresee(result)
    with step("Deciding convergence"):
        figures = result.figures
    with step("Looking for a closed form"):
        _ = limit.named(result.digits)
    with step("Finding the growth and the decay"):
        _ = figures.assessment.sizes
    with step("Finding the law of the denominators"):
        for remark in figures.remarks():
            note(remark)
    return result


def summary(record: Result, digits: int) -> list[tuple[str, Entry]]:
    """The fields that a table shows: not those that repeat another or say nothing."""
    short = min(digits, _SHOWN_DIGITS)
    names = (name for name in FIGURES if record.has(name))
    values = {name: record.entry(name, digits if name in ("number", "constant") else short) for name in names}

    def is_idle(name: str) -> bool:
        if name == "constant":
            return "number" in values and values[name] == values["number"]
        if name == "delta" and record.has("expression"):
            return values[name] is not None and values[name] == values.get("proved_delta")
        if name == "factorial_powers":
            return values[name] in (None, (0, 0))
        if (plain := name.removeprefix("proved_")) == name:
            return False
        is_repeated = values[name] == values.get(plain) and record.label(name) is record.label(plain)
        return values[name] is None or is_repeated

    return [(name, value) for name, value in values.items() if not is_idle(name)]


def remark(record: Result, name: str, value: Entry) -> str:
    """What a table adds to a field."""
    found = record.figures.assessment if type(record) is Irrationality else None
    match name:
        case "growth" | "decay" if record.has("expression"):
            return f"an upper bound for {'B' if name == 'growth' else 'the forms'}, for each step of n"
        case "constant":
            return "it has the same measure as the number"
        case "denominators" if law := read_notation(value):
            parts = [legend(law)]
            if found and record.label(name) is Evidence.CONJECTURED and isinstance(found.reading, Reading):
                parts.append(f"read up to n = {found.reading.last}, and tested near n = {found.reading.farthest}")
            return "\n".join(filter(None, parts))
        case "factorial_powers":
            return "of n!, in B and in the linear forms"
        case "delta" if found and value is not None and record.label(name) is Evidence.OPEN:
            return "only a lower bound"
        case "proved_delta":
            return "a lower bound"
        case "measure" if value is not None:
            return "an upper bound: 1 + 1/delta"
    return ""
