"""The operators that all three notations share, with what is ambiguous about them."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable

from ...errors import ZudilinError
from .cursor import CLOSERS, Cursor, Lexeme
from .remarks import Remarks
from .trees import Tree, ambiguous, call, joined, over

MAX_DEPTH = 30
RELATIONS = ("=", "==", "!=", "<", "<=", ">", ">=")


class Precedence(Cursor, ABC):
    """One method for each level, from the loosest to the tightest. A notation supplies the rest."""

    def __init__(self, text: str, tokens: list[Lexeme]) -> None:
        super().__init__(text, tokens)
        self.remarks = Remarks()
        self.in_bars = False
        self.divisors: set[int] = set()
        """The places that follow a /."""
        self.factor_stops: dict[int, list[int]] = {}
        """For the place where a term begins, those where its factors end."""
        self._depth = 0
        self._terms: dict[int, tuple[Tree, int]] = {}

    @abstractmethod
    def atom(self) -> Tree: ...

    @abstractmethod
    def postfixed(self) -> Tree:
        """An atom with its powers and factorials."""

    @abstractmethod
    def may_follow_divisor(self) -> bool:
        """Whether, in a/b c, the c that comes next is clearly no part of the divisor."""

    def whole(self) -> Tree:
        tree = self.expression()
        if not self.sees(""):
            self.fail()
        return tree

    def relation(self) -> Tree:
        """An expression, or a chain of them whose text lists the signs between."""
        sides, signs = [self.expression()], []
        while sign := self.take(*RELATIONS):
            signs.append("=" if sign == "==" else sign)
            sides.append(self.expression())
        return Tree("relation", " ".join(signs), tuple(sides)) if signs else sides[0]

    def expression(self) -> Tree:
        terms = [self.term()]
        while self.sees("+", "-"):
            terms.append(self.term())
        return joined("add", terms)

    def term(self) -> Tree:
        """Remembered, since each sum looks ahead to see how far it reaches."""
        if (start := self.at) not in self._terms:
            self._terms[start] = self._product(), self.at
        tree, self.at = self._terms[start]
        return tree

    def _product(self) -> Tree:
        start, factors = self.at, [self.factor()]
        self.factor_stops[start], slash = [self.at], None
        while (sign := self.take("*", "/")) or self.starts_factor():
            if not sign and slash is not None and not self.may_follow_divisor():
                raise self._ambiguous_divisor(start, slash)
            slash = self.at - 1 if sign == "/" else None
            if sign == "/":
                self.divisors.add(self.at)
            factors.append(over("inverse", self.factor()) if sign == "/" else self.factor())
            self.factor_stops[start].append(self.at)
        return joined("mul", factors)

    def _ambiguous_divisor(self, start: int, slash: int) -> ZudilinError:
        above, below, here = self.source(start, slash), self.source(slash + 1), self.at
        self.factor()
        rest, both = self.source(here), self.source(slash + 1)
        return ambiguous(self.source(start), f"{above}/({both})", f"({above}/{below})*{rest}")

    def starts_factor(self) -> bool:
        token = self.peek()
        if token.text == "|":
            return not self.in_bars
        return token.kind not in ("sign", "end") or token.text in CLOSERS

    def factor(self) -> Tree:
        return self.signed(self.postfixed)

    def signed(self, operand: Callable[[], Tree]) -> Tree:
        self._depth += 1
        try:
            if self._depth > MAX_DEPTH:
                raise ZudilinError(f"the formula is nested more than {MAX_DEPTH} deep")
            if sign := self.take("+", "-"):
                return over("neg", self.signed(operand)) if sign == "-" else self.signed(operand)
            return operand()
        finally:
            self._depth -= 1

    def with_factorial(self, tree: Tree) -> Tree:
        if not self.take("!"):
            return tree
        is_double = self.touches and self.take("!")
        if self.sees("!"):
            raise ZudilinError("only n! and n!! are read: write a higher factorial as a product")
        return call("doublefactorial" if is_double else "factorial", tree)

    def enclosed(self, inner: Callable[[], Tree]) -> Tree:
        """What stands between the bracket that comes next and its partner."""
        if not self.sees(*CLOSERS):
            self.fail("(")
        opener = self.advance().text
        earlier, self.in_bars = self.in_bars, opener == "|"
        tree = inner()
        self.in_bars = earlier
        self.expect(CLOSERS[opener])
        return tree

    def listed(self, item: Callable[[], Tree], *separators: str) -> tuple[Tree, ...]:
        """The items in the brackets that come next."""

        def items() -> Tree:
            found = [] if self.sees(")", "]", "}") else [item()]
            while self.take(",", *separators):
                found.append(item())
            return over("list", *found)

        return self.enclosed(items).parts
