"""The notation of the OEIS, with the forms that older entries use."""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import pairwise

from ...errors import ZudilinError
from .cursor import SIGNS, Lexeme
from .handwritten import Handwritten
from .precedence import MAX_DEPTH
from .ranges import IndexRange, is_start, nested, span
from .trees import ZERO, Tree, ambiguous, call, over
from .vocabulary import GREEK, NAMED_CONSTANTS, OPERATORS, function_named

_WORD = r"A[0-9]{6}|[A-Za-z]{4,}[0-9](?:F[0-9])?(?=\()|[A-Za-z]+"
_DERIVATIVE = (
    r"\(d(?:\^\d)?/d[a-z](?:\^\d)?\)|\bd(?:\^\d ?)?(?:[A-Zfgy](?:\([a-z]\))?)? ?/ ?d[a-z](?:\^\d)?(?![A-Za-z])"
)
_PHRASES = {
    "reversionof": "reversion",
    "constanttermof": "constant term",
    "diagonalof": "diagonal",
    "centralof": "central coefficient",
}
"""What `cleaning` makes of some words. Each takes all that follows it."""


class OeisParser(Handwritten):
    pattern = re.compile(
        rf"(?P<derivative>{_DERIVATIVE})|(?P<pFq>[0-9]F[0-9](?=\s*[(\[]))|(?P<number>[0-9]+(?:\.[0-9]+)?)|(?P<word>{_WORD})|{SIGNS}"
    )

    def refined(self, tokens: list[Lexeme]) -> list[Lexeme]:
        for name, digits in pairwise(tokens):
            is_joined = name.kind == "word" and digits.kind == "number" and name.end == digits.start
            if (
                is_joined
                and len(name.text) == 1
                and not self.text.startswith(("/d", "y/d"), digits.end)
                and not self.text.startswith("^", digits.end)
            ):
                raise ambiguous(name.text + digits.text, "one name", f"{name.text}*{digits.text}")
        return [piece for token in tokens for piece in self._pieces(token)]

    def _pieces(self, token: Lexeme) -> Iterator[Lexeme]:
        """nk and kC(n,k) are products if those letters stand alone elsewhere."""
        word, start = token.text, token.start
        if word == "to":
            yield token._replace(kind="sign")
            return
        if re.fullmatch("d[a-z]", word) and re.search(r"(?i)\bint", self.text):
            yield token._replace(kind="differential")
            return
        if word in _PHRASES or re.fullmatch(r"A\d{6}", word):
            yield token
            return
        is_called = self.text.startswith("(", token.end)
        for cut in range(min(len(word), 4) if token.kind == "word" else 0):
            rest = word[cut:]
            is_function = is_called and (rest in ("C", "a", "A", "H") or (len(rest) == 1 and self._is_defined(rest)))
            is_series = len(rest) == 1 and self.context.variable and (rest == "A" or self._is_defined(rest))
            if _is_known(rest) or rest in self.variables & {word[-1]} or is_function or is_series:
                yield from (Lexeme("word", word[i], start + i, start + i + 1) for i in range(cut))
                yield Lexeme("word", rest, start + cut, token.end)
                return
            if word[cut] not in self.variables and not (self.context.variable and self._is_defined(word[cut])):
                break
        yield token

    def _is_defined(self, letter: str) -> bool:
        defined = re.search(rf"\b{letter}(?:\(\w\))? ?(?:=|is |the |g\.f)", self.context.left_out)
        return letter in self.context.functions or defined is not None

    def atom(self) -> Tree:
        word = self.word_ahead()
        if word in _PHRASES:
            self.advance()
            return _phrase(_PHRASES[word], self.expression())
        if re.fullmatch(r"A\d{6}", word):
            self.advance()
            return Tree("cited", word, self.arguments() if self.sees("(") else ())
        if self.peek().kind == "derivative":
            return self._derivative()
        if len(word) == 1 and self.peek(1).text == "'":
            return self._primed()
        tree = self._bracketed()
        while self.take("'"):
            tree = call("derivative", tree)
        return tree

    def _primed(self) -> Tree:
        """y'' and A'(x)."""
        letter, order = self.advance().text, 0
        while self.take("'"):
            order += 1
        x = Tree("name", self.context.variable or "x")
        arguments = self.arguments() if self.sees("(") and self.touches else (x,)
        if len(arguments) != 1 or order > MAX_DEPTH:
            self.fail()
        is_plain = arguments[0].kind == "name"
        x = arguments[0] if is_plain else x
        tree = Tree("unknown", letter, (x,))
        for _ in range(order):
            tree = call("derivative", tree, x)
        return tree if is_plain else Tree("let", x.text, (tree, *arguments))

    def _derivative(self) -> Tree:
        """d/dx takes the product that follows, unless a bracket ends its argument."""
        start, text = self.at, self.advance().text.replace(" ", "")
        found = re.fullmatch(r"\(?d(?:\^(\d))?([A-Za-z])?(?:\((\w)\))?/d(\w)(?:\^(\d))?\)?", text)
        if not found or found[1] != found[5] or found[3] not in (None, found[4]):
            raise ZudilinError(f"cannot read the derivative {text}")
        x = Tree("name", found[4])
        if found[2]:
            tree = Tree("unknown", found[2], (x,))
        else:
            self.take("*")
            opening, tree = self.at, self.term()
            if len(stops := self.factor_stops[opening]) > 1 and tree.parts[0].kind == "group":
                whole, first = self.source(opening), self.source(opening, stops[0])
                rest = self.source(stops[0])
                raise ambiguous(self.source(start), f"{text} ({whole})", f"({text} {first}){rest}")
        for _ in range(int(found[1] or 1)):
            tree = call("derivative", tree, x)
        return tree

    def _bracketed(self) -> Tree:
        if not self.sees("{"):
            return super().atom()
        start, inner = self.at, self.enclosed(self.expression)
        if self.may_be_floor(inner) and not inner.has("call"):
            raise ambiguous(self.source(start), "a fractional part", "plain brackets")
        return over("group", inner)

    def postfixed(self) -> Tree:
        start = self.at
        base = self.with_factorial(self.atom())
        if not self.take("^"):
            return base
        opening, exponent = self.at, self.signed(self._tower)
        self.refuse_call_of_power(base, start)
        if self.sees("!") or (self.touches and self.starts_factor() and not self._ends_exponent(base, exponent)):
            below, first, here = self.source(start, opening), self.source(opening), self.at
            if not self.take("!"):
                self.factor()
            rest = self.source(here)
            times = "" if rest == "!" else "*"
            raise ambiguous(self.source(start), f"{below}({first}{rest})", f"({below}{first}){times}{rest}")
        return over("power", base, exponent)

    def _tower(self) -> Tree:
        is_plain = self.sees("{") or (self.sees("(") and self.peek(2).text == ")")
        base = self.script() if is_plain else self.atom()
        return over("power", base, self.signed(self._tower)) if self.take("^") else base

    def _ends_exponent(self, base: Tree, exponent: Tree) -> bool:
        """Whether what touches the exponent is clearly a new factor, as in 2^(n-k)k and n^3a(n), but not in 2^2k."""
        word = self.word_ahead()
        is_call = self.peek(1).text == "(" and word and word not in self.variables
        recurs = base.kind == "name" and base.text in (self.peek(ahead).text for ahead in range(1, 5))  # x^2(1-x)
        is_plain_base = base.kind in ("number", "name") and not recurs
        is_squared_bracket = exponent.kind == "number" and not is_plain_base and self.sees("(")
        return bool(exponent.kind == "group" or is_call or is_squared_bracket or self.may_follow_divisor())

    def script(self) -> Tree:
        if self.sees("(", "{"):
            return over("group", self.enclosed(self.expression))
        if self.peek().kind != "number" and len(self.word_ahead()) != 1 and self.word_ahead() not in NAMED_CONSTANTS:
            self.fail()
        token = self.advance()
        if token.kind == "number" and self.touches and len(self.word_ahead()) == 1:
            both = token.text + self.word_ahead()
            raise ambiguous(f"_{both}", f"_({both})", f"_{token.text}*{self.word_ahead()}")
        if token.text in NAMED_CONSTANTS:
            return Tree("constant", NAMED_CONSTANTS[token.text])
        return Tree("number" if token.kind == "number" else "name", token.text)

    def operator(self, head: str, start: int) -> Tree:
        if head == "Int" and not self.sees("_", "{") and not (self.sees("(", "[") and self._marks_within()):
            return self._indefinite(start)
        is_subscript = self.take("_")
        if is_subscript and head == "Int" and self.peek(1).text == "^":
            low = self.script()
            self.advance()
            return self.integrated([IndexRange("", low, self.script())], start)
        items = [self.script()] if is_subscript and self.word_ahead() else list(self.listed(self._item, ";"))
        if self.take("^"):
            high = self.script()
            if len(items) != 1 or not is_start(items[0]):
                return self._between(head, items, high, start)
            items = [span(items[0], high)]
        if head == "Int" and len(items) == 2 and items[1] == Tree("name", self.context.variable):  # int(f, x)
            self.remarks.add(f"the integral with no limits was taken from 0 to {items[1].text}")
            return Tree("Int", items[1].text, (items[0], ZERO, items[1]))
        if len(items) in (2, 3) and is_start(items[0]) and not _is_condition(items[1]):  # sum(k=0, n, ...)
            items[:2] = [span(items[0], items[1])]
        if len(items) == 4 and items[1].kind == "name" and not any(map(_is_condition, items)):  # sum(..., k, 0, n)
            items[1:] = [Tree("span", items[1].text, (items[2], items[3]))]
        if len(items) > 1 and (body := _body_among(items, is_followed=self.starts_factor())) is not None:
            ranges = self.ranges([item for item in items if item is not body], start)
            if head == "Int" and body.kind == "mul":
                ends = [Tree("differential", each.index) for each in ranges]
                body = over("mul", *(factor for factor in body.parts if factor not in ends))
            return nested(head, body, ranges)
        return self.integrated(self.ranges(items, start), start) if head == "Int" else self.summed(head, items, start)

    def _indefinite(self, start: int) -> Tree:
        """The integral of a generating function, which vanishes at 0."""
        ahead = next((token for token in self.tokens[self.at :] if token.kind == "differential"), None)
        if not self.context.variable or (ahead is None and not self.sees("(")):
            raise ZudilinError(f"{self.source(start)} has no dx or no limits")
        x = ahead.text[-1] if ahead else self.context.variable
        self.remarks.add(f"the integral with no limits was taken from 0 to {x}")
        ranges = [IndexRange(x, ZERO, Tree("name", x))]
        return self.integrated(ranges, start) if ahead else nested("Int", self.enclosed(self.expression), ranges)

    def _between(self, head: str, items: list[Tree], high: Tree, start: int) -> Tree:
        if head != "Int" or len(items) != 1:
            raise ZudilinError(f"cannot read the range of {self.source(start)}")
        return self.integrated([IndexRange("", items[0], high)], start)

    def _item(self) -> Tree:
        """Square brackets in a range are floors."""
        earlier = self.in_limits
        self.in_limits = self.peek(1).text in ("=", "<=", "<")
        if self.peek(1).text == "|" and self.peek().kind == "word":
            raise ZudilinError("sums and products over divisors are not read")
        found = self.condition()
        self.in_limits = earlier
        return found


def _phrase(name: str, body: Tree) -> Tree:
    if name == "reversion":
        return call(name, body)
    if not (variables := sorted(body.names - {"n"})) or not {*variables} <= {*"qstuvwxyzXYZ"}:
        raise ZudilinError(f"the {name} needs a function of variables such as x, y and z, with no other letters")
    if name == "constant term":
        return over("CT", body, *(Tree("name", each) for each in variables))
    if name == "central coefficient":
        if variables[1:]:
            raise ZudilinError("the central coefficient needs a power of a polynomial in one variable")
        middle = Tree("let", variables[0], (Tree("middle", variables[0], (body,)), ZERO))  # Binds the variable.
        return Tree("coeftayl", variables[0], (body, middle))
    if "n" in body.names or len(variables) < 2:
        raise ZudilinError("the diagonal needs a function of several variables, with no n in it")
    for variable in variables:
        body = Tree("coeftayl", variable, (body, Tree("name", "n")))
    return body


def _is_known(word: str) -> bool:
    return bool(function_named(word)) or word.lower() in OPERATORS or word in NAMED_CONSTANTS or word in GREEK


def _is_condition(item: Tree) -> bool:
    return item.kind in ("span", "relation")


def _body_among(items: list[Tree], *, is_followed: bool) -> Tree | None:
    """Last, as in sum(k=0..n, ...), or first, as in Maple."""
    if not _is_condition(items[-1]):
        return None if is_followed else items[-1]
    is_index = items[0].kind == "name" and items[0].text != items[1].text and is_followed
    return None if _is_condition(items[0]) or is_index else items[0]
