"""The operators on names, types, sets, matrices and procedures."""

from __future__ import annotations

from flint import fmpq

from ... import symbolic
from ...errors import ZudilinError
from ...sizes import MAX_ITEMS
from ...symbolic.numbers import is_integer
from ..syntax.tree import Kind, Node, name_of
from ..values import BUILTINS, Array, Frame, List, Range, Sequence, Set, Value, items, sequence, truth
from ..values.kinds import has_type, kind_text
from ..values.notation import describe
from . import arithmetic, containers, joining, matrices
from .evaluator import Evaluator
from .templates import written


class OperatorEvaluator(Evaluator):
    def _joined_parts(self, frame: Frame | None, first: Node, *rest: Node) -> tuple[bool, list[str]]:
        """Whether a || b gives strings, and their texts. A name on the left is not evaluated."""
        head = name_of(first) if first.kind == "name" else self.evaluate(first, frame)
        places = [(head,), *(self._values([node], frame) for node in rest)]
        return joining.starts_string(head) and first.kind != "name", joining.texts(places)

    def _joined(self, frame: Frame | None, *nodes: Node) -> Value:
        are_strings, texts = self._joined_parts(frame, *nodes)
        return sequence(text if are_strings else self._name(None, text) for text in texts)

    def _typed(self, frame: Frame | None, operand: Node, kind: Kind) -> Value:
        value = self.evaluate(operand, frame)
        self.require_no_names(value, f"the test for the type {kind_text(kind)}")
        return truth(has_type(value, kind))

    def _set_operation(self, frame: Frame | None, operator: str, left: Node, right: Node) -> Value:
        return containers.set_operation(operator, self.evaluate(left, frame), self.evaluate(right, frame))

    def _dot(self, frame: Frame | None, left: Node, right: Node) -> Value:
        return arithmetic.dot(self.evaluate(left, frame), self.evaluate(right, frame), self.session.digits)

    def _angle_columns(self, frame: Frame | None, *columns: Node) -> Value:
        blocks = [matrices.stacked(self._values([column], frame)) for column in columns]
        return matrices.beside(blocks) if blocks[1:] else blocks[0]

    def _angle_rows(self, frame: Frame | None, *rows: Node) -> Value:
        return matrices.stacked([matrices.beside(self._values([row], frame)) for row in rows])

    def _section_from(self, frame: Frame | None, head: Node, low: Node) -> Value:
        whole = self._sectioned(frame, head)
        last = whole.bounds[0].stop - 1 if isinstance(whole, Array) else -1
        return containers.item(whole, Range(self.evaluate(low, frame), fmpq(last)))

    def _section_to(self, frame: Frame | None, head: Node, high: Node) -> Value:
        whole = self._sectioned(frame, head)
        first = whole.bounds[0].start if isinstance(whole, Array) else 1
        return containers.item(whole, Range(fmpq(first), self.evaluate(high, frame)))

    def _sectioned(self, frame: Frame | None, head: Node) -> Value:
        """A lone argument is a sequence too."""
        value = self.evaluate(head, frame)
        return Sequence(items(value)) if name_of(head) in ("args", "_passed") else value

    def _composed(self, frame: Frame | None, outer: Node, inner: Node) -> Value:
        return written("() -> f(g(args))", f=self.evaluate(outer, frame), g=self.evaluate(inner, frame))

    def _iterated(self, frame: Frame | None, function: Node, times: Node) -> Value:
        count = self.evaluate(times, frame)
        if not is_integer(count) or count < 0:
            raise ZudilinError(f"`@@` needs a count of 0 or more on its right, not {describe(count)}")
        if count > MAX_ITEMS:
            raise ZudilinError(f"the count of `@@` is limited to {MAX_ITEMS:,}, and is {describe(count)}")
        if self._quoting and name_of(function) == "D":  # In quotes, as `save` writes it, a procedure cannot run.
            return symbolic.operations.named(f"D@@{count}")
        text = "proc() local x; x := args; to m do x := f(x) od; x end"
        return written(text, f=self.evaluate(function, frame), m=count)

    def _elementwise(self, frame: Frame | None, head: Node, inner: Node | None) -> Value:
        values = self._values([inner], frame)
        if len(values) != 1:
            raise ZudilinError("f~(L) takes one argument: for more, use map or zip")
        if not isinstance(values[0], (List, Set, Array)):
            return self.call(self.evaluate(head, frame), [*values])
        return self.call(BUILTINS["map"], [self.evaluate(head, frame), *values])
