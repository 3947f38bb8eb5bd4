"""The LaTeX of sums and integrals, once `cleaning` has taken out what only affects their looks."""

from __future__ import annotations

import re

from ...errors import ZudilinError
from .cursor import SIGNS, Lexeme
from .handwritten import Handwritten
from .ranges import IndexRange, is_start, span
from .trees import ONE, Tree, ambiguous, call, over, quotient

_INFIXES = (r"\choose", r"\over")


class TexParser(Handwritten):
    pattern = re.compile(
        rf"(?P<pFq>\\[0-9]F[0-9])|(?P<number>[0-9](?:\.[0-9])?)|(?P<word>\\[A-Za-z]+|[A-Za-z])|{SIGNS}"
    )
    """Digits come one by one, as TeX reads them in \\frac12."""
    sum_ends_at_sign = True

    def refined(self, tokens: list[Lexeme]) -> list[Lexeme]:
        if prose := re.search(r"(?<![\\A-Za-z])(?:[A-Za-z]{5,}|odd|even|mod)", self.text):
            raise ZudilinError(f"{prose[0]} is no function or constant that Formula knows")
        found: list[Lexeme] = []
        has_integral = r"\int" in self.text
        for token in tokens:
            if has_integral and found and found[-1].text == "d" and token.kind == "word":
                found[-1] = Lexeme("differential", token.text.removeprefix("\\"), found[-1].start, token.end)
            elif token.kind == "pFq":
                found.append(token._replace(text=token.text[1:]))
            else:
                found.append(token._replace(kind="sign") if token.text in _INFIXES else token)
        return found

    def atom(self) -> Tree:
        start = self.at
        if self.peek().kind == "differential":
            return Tree("differential", self.advance().text)
        if self.peek().kind == "number":
            return self._number()
        if self.sees("{"):
            group = self.script()
            return call("RF", group, self.script()) if group.parts[0].kind == "group" and self.take("_") else group
        if self.take(r"\frac"):
            return over("group", quotient(self._argument_of_command(), self._argument_of_command()))
        if self.take(r"\binom"):
            return call("binomial", self._argument_of_command(), self._argument_of_command())
        if self.take(r"\sqrt"):
            degree = self.enclosed(self.expression) if self.sees("[") else Tree("number", "2")
            return over("power", self.script(), quotient(ONE, degree))
        tree = super().atom()
        if tree.kind == "name" and re.match(r"\^\{\([a-z0-9]\)\}", "".join(self.peek(i).text for i in range(6))):
            raise ambiguous(self.source(start, self.at + 6), "a power", "a rising factorial or a derivative")
        return tree

    def _number(self) -> Tree:
        start = self.at
        self.advance()
        while self.peek().kind == "number" and self.touches:
            self.advance()
        digits = self.source(start)
        if self.peek().kind == "number" or digits.count(".") > 1:
            self.fail()
        if mixed := re.match(r"\\frac\s*(\d\d|\{\d+\}\{\d+\})", self.text[self.peek().start :]):
            raise ambiguous(digits + mixed.group(), f"{digits} + {mixed.group()}", f"{digits}*{mixed.group()}")
        return Tree("number", digits)

    def postfixed(self) -> Tree:
        start, base = self.at, self.with_factorial(self.atom())
        if not self.take("^"):
            return base
        exponent = self.script()
        self.refuse_call_of_power(base, start)
        return self.with_factorial(over("power", base, exponent))

    def _argument_of_command(self) -> Tree:
        return Tree("number", self.advance().text) if self.peek().kind == "number" else self.script()

    def script(self) -> Tree:
        """A group in braces, or one token."""
        if self.sees("{"):
            return over("group", self.enclosed(self._in_braces))
        token = self.peek()
        if token.kind == "number":
            self.advance()
            if self.touches and self.peek().kind == "number":
                digit = self.peek().text
                raise ambiguous(token.text + digit, f"{{{token.text}{digit}}}", f"{{{token.text}}} {digit}")
            return Tree("number", token.text)
        if token.kind == "word" and len(token.text) == 1:
            return Tree("name", self.advance().text)
        return self.signed(self.atom) if token.kind in ("word", "differential") else self.fail("{")

    def _in_braces(self) -> Tree:
        first = self.expression()
        if not (infix := self.take(*_INFIXES)):
            return first
        return quotient(first, self.expression()) if infix == r"\over" else call("binomial", first, self.expression())

    def may_be_floor(self, inner: Tree) -> bool:
        """Square brackets are common as plain ones, so only the likes of [n/2] are in doubt."""
        *above, last = inner.bare.factors
        is_halved = last.kind == "inverse" and last.parts[0].bare.kind == "number"
        return is_halved and not any(part.has("call", "power") for part in above)

    def operator(self, head: str, start: int) -> Tree:
        below: tuple[Tree, ...] = ()
        high = None
        earlier, self.in_limits = self.in_limits, head != "Int"
        while (self.sees("_") and not below) or (self.sees("^") and high is None):
            if self.advance().text == "^":
                high = self.script()
            else:
                below = self.listed(self.condition) if self.sees("{") else (self.script(),)
        self.in_limits = earlier
        if not below or (head == "Int" and (high is None or len(below) > 1)):
            raise ZudilinError(f"{self.source(start)} needs its limits")
        last = below[-1]
        if high is not None and is_start(last):
            below = (*below[:-1], span(last, high))
        elif high is not None and head == "Int":
            return self.integrated([IndexRange("", last, high)], start)
        elif high is not None:
            raise ZudilinError(f"{self.source(start)} needs a lower limit such as k=0")
        return self.integrated(self.ranges(below, start), start) if head == "Int" else self.summed(head, below, start)
