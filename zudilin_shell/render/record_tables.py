"""Records as rich tables."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from rich.console import RenderableType
from rich.text import Text

from .. import library, symbolic
from ..engine.evidence import Evidence
from ..language.values import FAIL, List, Record
from ..language.values.notation import to_text
from ..procedures.records import given, shown
from ..steps import step
from ..symbolic.numbers import is_integer, is_numeric
from .cells import Layout, evidence_text, formula_cell
from .folding import Folded
from .plots import steps_plot

FieldRow = tuple[str, Text, Evidence]
_STEPS = {
    "miracle": "Deciding the miracle",
    "alpha": "Finding the peak",
    "convergence": "Deciding convergence",
    "rate": "Computing the rate",
    "value": "Computing the value",
    "closed_form": "Looking for a closed form",
}


def record_head(record: Record, layout: Layout) -> list[RenderableType]:
    """What stands above the fields of a recurrence, limit or irrationality record. None of it takes long."""
    if record.kind == "recurrence":
        return [*_source(record, layout), *_recurrence(record, "u", layout)]
    return list((_limit_head if record.kind == "limit" else _irrationality_head)(record, layout))


def field_rows(record: Record, layout: Layout) -> Iterator[FieldRow]:
    """The rows below the head, each as soon as it is computed."""
    if record.kind != "recurrence":
        yield from (_limit_rows if record.kind == "limit" else _irrationality_rows)(record, layout)


def all_fields(record: Record, layout: Layout) -> list[RenderableType]:
    rows = [(name, layout.cell(x), record.evidence(name)) for name, x in record.fields(layout.digits).items()]
    shape = (
        [Text(library.limits.approximations.FRACTION_SHAPE.text, style="bold")] if record.layout == "fraction" else []
    )
    return [*shape, field_table(rows, layout)]


def _source(record: Record, layout: Layout) -> Iterator[RenderableType]:
    if record.has("expression"):
        yield Folded(Text.assemble("The sequence ", layout.cell(record.get("expression"), "bold")))
    elif record.has("summand", "range"):
        order = [Text(", r = "), layout.cell(record.get("r"))] if record.has("r") else []
        summand, span = layout.cell(record.get("summand"), "bold"), layout.cell(record.get("range"))
        yield Folded(Text.assemble("Sum of ", summand, " over ", span, *order))


def _coefficient_table(name: str, n: Any, coefficients: list[tuple[int, str]], layout: Layout) -> Any:
    table = layout.table(("term", "coefficient"))
    for i, coefficient in coefficients:
        index = to_text(n) + (f"+{i}" if i else "")
        table.add_row(Text(f"{name}({index})", style="cyan"), Folded(formula_cell(coefficient)))
    table.columns[0].no_wrap = layout.width >= 40
    return table


def _recurrence(record: Record, name: str, layout: Layout, same_as_b: bool = False) -> Iterator[RenderableType]:
    live = library.limits.stated.as_recurrence(given(record))
    claim = live.claim(name, same_as_b=same_as_b)
    yield Text.assemble((name, "bold cyan"), f": {claim} (", evidence_text(record.evidence("operator")), ")")
    if live.sequence.operator.order and not same_as_b:
        yield _coefficient_table(name, live.variables.n, live.coefficient_texts(), layout)
    if values := live.first_values():
        listed = Text(", ").join(Text.assemble(f"{name}({n}) = ", layout.cell(value)) for n, value in values)
        more = len(live.sequence.initial) - len(values)
        yield Folded(Text.assemble("  ", listed, (f", and {more} more in the field initial" if more else "", "dim")))
    if remark := live.remark(name):
        yield Text(f"  {remark}", "dim")


def _limit_head(record: Record, layout: Layout) -> Iterator[RenderableType]:
    yield from _source(record, layout)
    if parts := library.limits.records.heading(given(record)):
        words = (part if isinstance(part, str) else layout.cell(shown(part), "bold") for part in parts)
        yield Folded(Text.assemble(*words))
    a, b = (library.limits.stated.as_recurrence(given(record.get(name))).sequence.operator for name in "AB")
    for name in "BAC":
        yield Text()
        yield from _recurrence(record.get(name), name, layout, name == "A" and a == b)
    yield Text()


def _limit_rows(record: Record, layout: Layout) -> Iterator[FieldRow]:
    result, records = given(record), library.limits.records
    blank = library.results.Computed(dict.fromkeys(result.fields))  # Its summary names the rows, and computes none.
    for name, _ in records.summary(blank, layout.digits):
        with step(_STEPS.get(name, f"Computing {name}")):
            entry = result.entry(name, layout.digits if name == "value" else 6)
            value = shown(entry) if is_numeric(entry) else record.get(name, 6)
            text = layout.cell(value, "bold" if name in ("value", "closed_form") and value is not FAIL else "")
            row = name, _with_remark(text, records.remark(result, name, entry)), record.evidence(name)
        yield row


def _with_remark(text: Text, remark: str) -> Text:
    return Text.assemble(text, (f"\n{remark}" if remark else "", "dim"))


def _irrationality_head(record: Record, layout: Layout) -> Iterator[RenderableType]:
    if not record.has("limit"):
        yield from (Folded(Text.assemble("The linear forms ", layout.cell(record.get("expression"), "bold"))), Text())
        return
    limit = library.limits.stated.as_limit(given(record.get("limit")))
    yield from _recurrence(record.get("limit").get("B"), "B", layout)
    if limit.ratio.A.operator != limit.ratio.B.operator:
        yield Text(f"A has a recurrence of order {limit.ratio.A.operator.order}, which is in the field limit", "dim")
    n = to_text(limit.B.variables.n)
    forms = layout.table((n, f"B({n})*c - A({n}), where c is the constant"))
    for index, form in library.irrationality.figures.linear_forms(limit, library.irrationality.records.SHOWN_FORMS):
        forms.add_row(Text(str(index), style="cyan"), Folded(layout.cell(shown(form))))
    yield from (Text(), forms, Text())


def _irrationality_rows(record: Record, layout: Layout) -> Iterator[FieldRow]:
    result, records = given(record), library.irrationality.records
    with step("Computing the constant and the measure"):
        entries = records.summary(result, layout.digits)
    for name, entry in entries:
        value = shown(entry) if is_numeric(entry) else record.get(name)
        text = layout.cell(value, "bold" if name in ("number", "measure") and value is not FAIL else "")
        remark, notation = records.remark(result, name, entry), library.irrationality.law_notation
        if (law := notation.read_notation(entry)) and len(law.windows) > notation.MOST_SHOWN_WINDOWS:
            text = Text(notation.in_table(law).text)
            remark = "\n".join(filter(None, [steps_plot(notation.saved_steps(law), law.period, layout), remark]))
        yield name, _with_remark(text, remark), record.evidence(name)


def field_table(rows: list[FieldRow], layout: Layout) -> RenderableType:
    beside = layout.width >= 70 and any(evidence.value for _, _, evidence in rows)
    table = layout.table(("field", "result", "how it is known")[: 2 + beside])
    table.columns[0].no_wrap = layout.width >= 40
    if beside:
        table.columns[2].max_width = 20
    for name, text, evidence in rows:
        how = evidence_text(evidence)
        cells = [text, how] if beside else [Text.assemble(text, "\n", how) if evidence.value else text]
        table.add_row(Text(name, style="cyan"), Folded(cells[0]), *cells[1:])
    return table


def telescoper_parts(pair: List, layout: Layout) -> list[RenderableType]:
    operator, certificate = pair.items
    table = layout.table(("shift", "coefficient"))
    order = symbolic.operations.degree(operator, pair.shift)
    for i in reversed(range(int(order) + 1 if is_integer(order) else 1)):
        coefficient = symbolic.operations.coefficient(operator, pair.shift, i)
        table.add_row(layout.cell(shown(pair.shift**i), "cyan"), Folded(layout.cell(coefficient)))
    heading = Text.assemble(("Telescoper", "bold"), " (", evidence_text(Evidence.PROVED), ")")
    return [heading, table, Folded(Text.assemble(("Certificate ", "bold"), layout.cell(certificate)))]
