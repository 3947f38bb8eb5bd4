"""Tell the brackets of <a, b> from the signs of order. A `<` opens one only where no comparison could stand."""

from __future__ import annotations

from ...names import KEYWORDS

_OPERAND_ENDS = frozenset({")", "]", "}", "!", "end", "fi"})


class AngleBrackets:
    """It reads a statement's tokens one at a time."""

    def __init__(self) -> None:
        self._open: list[str] = []
        self._last, self._after_operand = "", False

    @property
    def are_open(self) -> bool:
        """Whether the innermost bracket is an angle."""
        return self._open[-1:] == ["<"]

    def read(self, token: str) -> bool:
        """Whether this token is an angle bracket."""
        is_bracket = (token == "<" and not self._after_operand) or (token == ">" and self.are_open)
        ends_operand = self._ends_operand(token) or (is_bracket and token == ">")
        if token in ("(", "[", "{") or (is_bracket and token == "<"):
            self._open.append("proc" if self._last == "proc" and not self._after_operand else str(token))
        elif is_bracket or (token in (")", "]", "}") and self._open):
            ends_operand = self._open.pop() != "proc"
        self._last, self._after_operand = token, ends_operand
        return is_bracket

    def _ends_operand(self, token: str) -> bool:
        if token == "'":
            return self._after_operand
        if token in ("proc", "if"):
            return self._last == "end"
        is_word = token[0].isalnum() or token[0] in '_`"%' or token[1:2].isdigit()
        return token in _OPERAND_ENDS or (is_word and token not in KEYWORDS)
