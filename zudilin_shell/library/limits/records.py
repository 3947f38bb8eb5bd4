"""The record of a limit."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping
from decimal import Decimal
from typing import Any, cast

import sympy as sp
from flint import fmpq

from ...engine.constants.decimals import DecimalFloat, log2_of_integer
from ...engine.evidence import Evidence, weakest
from ...engine.limits.naming import NamedValue
from ...engine.limits.ratio_limits import DELTA_INDEX, RatioLimit
from ...engine.limits.verdicts import Kind
from ...engine.transform.peak import Peak
from ...engine.transform.transforms import Transform
from ...notation.documents.blocks import Block, Inline, paragraph
from ...notes import note
from ...symbolic.balls import numerics
from ...symbolic.balls.numerics import enclosure
from ...symbolic.expressions.closed_forms import algebraic_value, closed_form_value
from ...symbolic.expressions.conversion import from_sympy, to_sympy
from ...symbolic.expressions.printing import describe
from ...symbolic.expressions.variables import Variables
from ...symbolic.numbers import DEFAULT_DIGITS, Quantity, is_symbolic
from .. import inputs
from ..callers import for_python, public
from ..recurrences.records import Recurrence
from ..recurrences.summations import Summation
from ..results import Entry, Result, cell, field, field_grid

_SUMMARY = ("miracle", "alpha", "convergence", "rate", "value", "closed_form", "condition", "delta")
_DELTA_DIGITS = 10


class Limit(Result):
    """lim A(n)/B(n). What does not exist, or was not found, is None."""

    kind = "limit"
    operator: sp.Expr = field("operator")
    miracle: bool = field("miracle")
    alpha: sp.Expr | None = field("alpha")
    closed_form: sp.Expr | None = field("closed_form")
    rows: tuple[tuple[sp.Rational, ...], tuple[sp.Rational, ...]] | None = field("rows")
    condition: tuple[sp.Expr, ...] | None = field("condition")
    dual: bool | None = field("dual")

    def __init__(
        self,
        ratio: RatioLimit,
        variables: Variables,
        shift: sp.Symbol,
        status: Evidence,
        summation: Summation | None = None,
        origin: Mapping[str, Entry] | None = None,
        expression: sp.Expr | None = None,
    ) -> None:
        """`summation` and `expression` are B's. `origin` has the fields that tell of a fraction, a series or forms."""
        self.ratio, self.status, self.summation, self.origin = ratio, status, summation, dict(origin or {})
        self.A = Recurrence(ratio.A, variables, shift, status)
        self.B = Recurrence(ratio.B, variables, shift, status, summation, expression)
        self.C = Recurrence(ratio.C, variables, shift, status)
        self._shown_digits = self._confirmed_digits = 0

    def named(self, digits: int = 0) -> NamedValue | None:
        """The closed form, unless the value refutes it: to these digits, or to the most that it was shown with."""
        ratio, digits = self.ratio, max(digits, self._shown_digits)
        if (named := ratio.closed_form) is not None and digits > self._confirmed_digits:
            if not ratio.keeps_name(digits):
                note(f"a closed form that agreed to {named.digits} digits is dropped, since more digits refute it")
            self._confirmed_digits = digits
        return ratio.closed_form

    @property
    @public
    def convergence(self) -> Kind | None:
        return self.ratio.conclusion.kind

    def require_numbers(self) -> None:
        """For what cannot be done with parameters."""

    def remark(self, name: str) -> str | None:
        """What a table adds to a field, in place of the usual words."""
        return None

    @public
    def value(self, digits: int = DEFAULT_DIGITS) -> Decimal | None:
        return _decimal(self.entry("value", inputs.digit_count(digits)))

    @public
    def rate(self, digits: int = DEFAULT_DIGITS) -> Decimal | None:
        return _decimal(self.entry("rate", inputs.digit_count(digits)))

    @public
    def delta(self, n: int | None = None, digits: int = _DELTA_DIGITS) -> Decimal | None:
        """Delta at that n. Without one it is the field delta, which is None where it is undefined."""
        digits = inputs.digit_count(digits)
        return _decimal(self._usual_delta(digits) if n is None else self.delta_at(n, digits))

    def _usual_delta(self, digits: int) -> DecimalFloat | None:
        return self.ratio.usual_delta(digits)

    def delta_at(self, n: object, digits: int) -> DecimalFloat | None:
        self.require_numbers()
        value = self.ratio.delta(inputs.integer(n, "m", most=10**7), digits)
        if suggestion := suggested_measure(value):
            note(suggestion)
        return value

    @property
    def factor(self) -> sp.Expr:
        """The limit is this constant times that of A/B."""
        return cast(sp.Expr, self.origin.get("factor", sp.Integer(1)))

    @property
    def transform(self) -> Transform | None:
        return self.ratio.source if isinstance(self.ratio.source, Transform) else None

    @property
    def peak(self) -> Peak:
        return self.transform.peak if self.transform else Peak(None)

    @property
    def fields(self) -> tuple[str, ...]:
        source = (*(self.summation.entries if self.summation else ()), *(("r",) if self.transform else ()))
        summary = (name for name in _SUMMARY if name != "condition" or self.B.variables.parameters)
        return ("operator", "A", "B", "C", *summary, *source, *self.origin)

    def entry(self, name: str, digits: int = DEFAULT_DIGITS) -> Any:
        ratio = self.ratio
        match name:
            case "A" | "B" | "C":
                return getattr(self, name)
            case "miracle":
                return ratio.miracle
            case "alpha":
                return self.peak.alpha and algebraic_value(self.peak.alpha)
            case "convergence":
                return sp.Symbol(ratio.conclusion.kind)
            case "rate":
                return self._rate(digits)
            case "value":
                self._shown_digits = max(self._shown_digits, digits)
                return ratio.value(digits) if self.factor == 1 else ratio.value_times(enclosure(self.factor), digits)
            case "closed_form":
                form = closed_form_value(named.form) if (named := self.named(digits)) else None
                return form if form is None or self.factor == 1 else from_sympy(self.factor * to_sympy(form))
            case "delta":
                return ratio.usual_delta(min(digits, _DELTA_DIGITS))
            case "r" if self.transform:
                return fmpq(self.transform.r)
        return self.origin[name] if name in self.origin else self.B.entry(name)

    def text(self, name: str) -> str | None:
        return self.B.text(name) if name == "operator" else None

    def _rate(self, digits: int) -> Entry:
        if self.ratio.rate is not None:
            return self.ratio.rate.decimal(digits) or sp.oo
        if self.ratio.conclusion.kind == "exponential":
            note("the rate is undecided: as far as it was followed, the error does not settle on one root", once=True)
        return None

    def label(self, name: str) -> Evidence:
        """What is derived from a guessed operator is no better known than that."""
        own = self._own_label(name)
        return weakest(own, self.status) if self.status is Evidence.CONJECTURED else own

    def _own_label(self, name: str) -> Evidence:
        ratio = self.ratio
        match name:
            case "operator" | "A" | "B" | "C":
                return self.status
            case "miracle":
                return Evidence.STATED if self.status is Evidence.STATED else Evidence.PROVED
            case "alpha" if self.peak.alpha is not None:
                return Evidence.NUMERICAL if self.peak.tied else Evidence.PROVED
            case "convergence":
                return ratio.conclusion.evidence
            case "value" if ratio.converges:
                return ratio.value_evidence
            case "rate" if ratio.rate is not None:
                return ratio.rate.evidence
            case "closed_form" if (named := self.named()) is not None:
                return named.evidence
            case "delta" if ratio.converges:
                return Evidence.NUMERICAL
        return Evidence.OPEN

    def blocks(self) -> Iterator[Block]:
        yield from self.summation.blocks(self.transform.r if self.transform else None) if self.summation else ()
        if parts := heading(self):
            yield paragraph(*(part if isinstance(part, str) else cell(part) for part in parts))
        yield from self.B.named_blocks("B")
        yield from self.A.named_blocks("A", same_as_b=self.ratio.A.operator == self.ratio.B.operator)
        yield from self.C.named_blocks("C")
        yield field_grid((name, _cell(value), self.label(name)) for name, value in summary(self, DEFAULT_DIGITS))

    def __repr__(self) -> str:
        return f"<Limit with operator {describe(self.entry('operator'))}>"


def _cell(value: Entry) -> Inline:
    return describe(value) if isinstance(value, tuple) else cell(value)


def _decimal(value: Entry) -> Decimal | None:
    decimal: Decimal | None = Decimal("Infinity") if value is sp.oo else for_python(value)
    return decimal


def heading(record: Result) -> list[Quantity | str]:
    """Words and formulas that say which forms, fraction, series or matrices a limit comes from."""
    if record.has("constant"):
        form = [" = ", record.entry("form")] if record.has("form") else []
        return ["Linear forms B(n)*c - A(n)", *form, ", with c = ", record.entry("constant")]
    if record.has("rows", "dual") and isinstance(rows := record.entry("rows"), tuple) and len(rows) == 2:
        product = "the inverse transpose of " * (record.entry("dual") is True) + "M(0)...M(n-1)"
        return [f"A = {describe(rows[0])}.s and B = {describe(rows[1])}.s, with s the first column of {product}"]
    if record.has("series"):
        factor = ["; A leaves out the factor ", record.entry("factor")] if record.has("factor") else []
        return ["Series ", record.entry("series"), *factor]
    if record.has("fraction") and isinstance(pair := record.entry("fraction"), tuple) and len(pair) == 2:
        a, b = (
            [part for x in each for part in (", ", x)][1:] + [" in turn"] if isinstance(each, tuple) else [each]
            for each in pair
        )
        return ["Continued fraction a(0) + b(1)/(a(1) + b(2)/(a(2) + ...)) with a = ", *a, " and b = ", *b]
    return []


def summary(record: Result, digits: int) -> list[tuple[str, Entry]]:
    """The fields that a table shows after the recurrences. Only the value has all its digits."""
    names = [name for name in _SUMMARY if record.has(name) and (name != "alpha" or record.has("r"))]
    return [(name, record.entry(name, digits if name == "value" else 6)) for name in names]


def remark(record: Result, name: str, value: Entry) -> str:
    """What a table adds to a field. A stated record has only those remarks that need no computing."""
    live = record if isinstance(record, Limit) else None
    if live and name != "miracle" and (own := live.remark(name)) is not None:
        return own
    match name:
        case "miracle" if value is False:
            return "C = operator applied to A is not 0"
        case "alpha" if live and live.peak.remark:
            return live.peak.remark
        case "alpha" if is_symbolic(value) and numerics.is_constant(value):
            return f"the peak is near {numerics.evalf(value, 6)}*n"
        case "convergence" if live and not live.ratio.converges:
            return live.ratio.conclusion.reason
        case "rate" if isinstance(value, DecimalFloat) and value.mantissa > 0:
            return f"{log2_of_integer(value.mantissa) * math.log10(2) + value.exponent:.3g} digits a term"
        case "value" if live and isinstance(value, DecimalFloat) and not value.mantissa:
            return "0 to more than Digits decimal places" if live.ratio.exact_value is None else ""
        case "closed_form" if live and (named := live.named()) and named.digits:
            return f"agrees to {named.digits} digits"
        case "closed_form" if live and value is None and live.ratio.converges:
            return "try the option basis, or identify on more digits"
        case "delta" if value is not None:
            return "; ".join(filter(None, [f"at n = {DELTA_INDEX}", suggested_measure(value)]))
    return ""


def suggested_measure(delta: Entry) -> str:
    if not isinstance(delta, DecimalFloat) or delta.mantissa <= 0:
        return ""
    measure = DecimalFloat.of(1 + 1 / delta.exact, 4)
    return f"suggests, and does not prove, an irrationality measure of {measure}; Irrationality gives its limit"
