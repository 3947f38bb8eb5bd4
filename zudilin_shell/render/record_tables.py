"""Records as rich tables."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import Any

from rich.console import RenderableType
from rich.text import Text

from ..engine.constants.decimals import DecimalFloat, log2_of_integer
from ..engine.evidence import Evidence
from ..engine.limits.ratio_limits import DELTA_INDEX
from ..errors import ZudilinError
from ..language.notation import to_text
from ..language.symbolic import algebra, numerics
from ..language.symbolic.bridge import from_sympy
from ..language.symbolic.records import LimitRecord, as_recurrence
from ..language.values import FAIL, List, Record, Truth, Value, is_symbolic
from ..procedures.analysis import suggested_measure
from .cells import Layout, evidence_text

_MOST_INITIAL_VALUES = 12
_SUMMARY = ("miracle", "alpha", "convergence", "rate", "value", "closed_form", "delta")


def record_parts(record: Record, layout: Layout) -> list[RenderableType]:
    try:
        if record.kind == "recurrence":
            return [*_source(record, layout), *_recurrence(record, "u", layout)]
        if record.kind == "limit":
            return list(_limit(record, layout))
    except ZudilinError:
        pass  # An edited record may no longer define a sequence; its fields can still be shown.
    parts = [
        _fields(
            [(name, layout.cell(x), record.evidence(name)) for name, x in record.fields(layout.digits).items()], layout
        )
    ]
    if record.has("b0", "a1", "b1", "a", "b"):
        return [Text("b0 + a1/(b1 + a(2)/(b(2) + a(3)/(b(3) + ...)))", style="bold"), *parts]
    return list(parts)


def _source(record: Record, layout: Layout) -> Iterator[RenderableType]:
    if record.has("summand", "range"):
        order = [Text(", r = "), layout.cell(record.get("r"))] if record.has("r") else []
        yield Text.assemble(
            "Sum of ", layout.cell(record.get("summand"), "bold"), " over ", layout.cell(record.get("range")), *order
        )


def _coefficient_table(name: str, n: Any, coefficients: list[Value], layout: Layout) -> Any:
    table = layout.table(("term", "coefficient"))
    for i, coefficient in reversed(list(enumerate(coefficients))):
        index = to_text(n) + (f"+{i}" if i else "")
        table.add_row(Text(f"{name}({index})", style="cyan"), layout.cell(coefficient))
    table.columns[0].no_wrap = layout.width >= 40
    return table


def _recurrence(record: Record, name: str, layout: Layout, same_as_b: bool = False) -> Iterator[RenderableType]:
    live = as_recurrence(record)
    sequence, n = live.recurrence, live.variables.n
    since = f"for {to_text(n)} >= {sequence.valid_from}"
    if sequence.operator.order == 0:
        claim = f"{name}({to_text(n)}) = 0 {since}"
    else:
        claim = f"the recurrence of B, {since}" if same_as_b else f"these terms add up to 0 {since}"
    yield Text.assemble((name, "bold cyan"), f": {claim} (", evidence_text(record.evidence("operator")), ")")
    if sequence.operator.order and not same_as_b:
        coefficients = [from_sympy(live.variables.factored_apart(poly)) for poly in sequence.operator.coefficients]
        yield _coefficient_table(name, n, coefficients, layout)
    values = [live.variables.value(value) for value in sequence.initial[:_MOST_INITIAL_VALUES]]
    if values:
        listed = Text(", ").join(
            Text.assemble(f"{name}({sequence.start + i}) = ", layout.cell(x)) for i, x in enumerate(values)
        )
        more = len(sequence.initial) - len(values)
        yield Text.assemble("  ", listed, (f", and {more} more in the field initial" if more else "", "dim"))


def _limit(record: Record, layout: Layout) -> Iterator[RenderableType]:
    yield from _source(record, layout)
    operator = as_recurrence(record.get("B")).recurrence.operator
    for name in "BAC":
        same = name == "A" and as_recurrence(record.get(name)).recurrence.operator == operator
        yield Text()
        yield from _recurrence(record.get(name), name, layout, same)
    yield Text()
    names = [name for name in _SUMMARY if record.has(name) and (name != "alpha" or record.has("summand"))]
    yield _fields([(name, _explained(record, name, layout), record.evidence(name)) for name in names], layout)


def _explained(record: Record, name: str, layout: Layout) -> Text:
    value = record.get(name, layout.digits if name == "value" else 6)
    text = layout.cell(value, "bold" if name in ("value", "closed_form") and value is not FAIL else "")
    remark = _remark(record, name, value)
    return Text.assemble(text, (f"\n{remark}" if remark else "", "dim"))


def _remark(record: Record, name: str, value: Value) -> str:
    limit = record.limit if isinstance(record, LimitRecord) else None
    match name:
        case "miracle" if value is Truth.FALSE:
            return "C = operator applied to A is not 0"
        case "alpha" if isinstance(record, LimitRecord) and record.peak.remark:
            return record.peak.remark
        case "alpha" if is_symbolic(value) and numerics.is_constant(value):
            return f"the peak is near {numerics.evalf(value, 6)}*n"
        case "convergence" if limit is not None and not limit.converges:
            return limit.verdict.reason
        case "rate" if isinstance(value, DecimalFloat) and value.mantissa > 0:
            return f"{log2_of_integer(value.mantissa) * math.log10(2) + value.exponent:.3g} digits a term"
        case "value" if isinstance(value, DecimalFloat) and not value.mantissa and limit is not None:
            return "" if limit.closed_form and limit.closed_form.digits == 0 else "0 to more than Digits decimal places"
        case "closed_form" if limit is not None and limit.closed_form is not None and limit.closed_form.digits:
            return f"agrees to {limit.closed_form.digits} digits"
        case "delta" if value is not FAIL:
            return "; ".join(filter(None, [f"at n = {DELTA_INDEX}", suggested_measure(value)]))
    return ""


def _fields(rows: list[tuple[str, Text, Evidence]], layout: Layout) -> RenderableType:
    beside = layout.width >= 70 and any(evidence.value for _, _, evidence in rows)
    table = layout.table(("field", "result", "how it is known")[: 2 + beside])
    table.columns[0].no_wrap = layout.width >= 40
    if beside:
        table.columns[2].max_width = 20
    for name, text, evidence in rows:
        how = evidence_text(evidence)
        cells = [text, how] if beside else [Text.assemble(text, "\n", how) if evidence.value else text]
        table.add_row(Text(name, style="cyan"), *cells)
    return table


def telescoper_parts(pair: List, layout: Layout) -> list[RenderableType]:
    operator, certificate = pair.items
    table = layout.table(("shift", "coefficient"))
    for i in reversed(range(int(algebra.degree(operator, pair.shift)) + 1)):
        coefficient = algebra.coefficient(operator, pair.shift, i)
        table.add_row(layout.cell(from_sympy(pair.shift**i), "cyan"), layout.cell(coefficient))
    heading = Text.assemble(("Telescoper", "bold"), " (", evidence_text(Evidence.PROVED), ")")
    return [heading, table, Text.assemble(("Certificate ", "bold"), layout.cell(certificate))]
