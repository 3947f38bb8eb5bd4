"""What the OEIS and LaTeX share: letters that may be functions, brackets that may be floors, and sin x."""

from __future__ import annotations

import re
from abc import ABC, abstractmethod
from collections import Counter
from dataclasses import dataclass
from itertools import pairwise

from ...errors import ZudilinError
from .cursor import Lexeme, lexemes
from .scopes import Scopes
from .trees import ONE, ZERO, Tree, ambiguous, call, over, quotient
from .vocabulary import BRACKETLESS, GREEK, NAMED_CONSTANTS, OPERATORS, function_named

_ENGLISH = {"mod", "the", "is", "of", "lim", "odd", "and", "in", "if", "for", "let", "see", "or", "it", "row"}
_CATALAN = re.compile(r"C\([nk]?\)(?:[^,;]*\b(?:the|an?|is|are|[a-z]-?th))? Catalan n")
"""Not the extended or the super Catalan numbers."""
_LEGENDRE = re.compile(r"\bP(?:_\w)?(?:\(\w\))? (?:is|are|denotes) (?:the |a )?(?:\w-?th )?Legendre polynomial")


@dataclass(frozen=True)
class Context:
    """What the text around one side of an equation tells about it."""

    equation: str
    left_out: str
    variable: str = ""
    """That of the generating function, if the line is about one."""
    functions: frozenset[str] = frozenset()


class Handwritten(Scopes, ABC):
    pattern: re.Pattern[str]

    def __init__(self, text: str, context: Context) -> None:
        everything = [*lexemes(self.pattern, context.equation), Lexeme("end", "", 0, 0)]
        words = [(token.text, after.text) for token, after in pairwise(everything) if token.kind == "word"]
        self.variables = {word for word, after in words if after not in ("(", "_", "'")} | {"n", "k"}
        self.variables |= {context.variable, "z"} if context.variable else set()
        self.called = Counter(word for word, after in words if after == "(")
        self._alone = {word for word, after in words if after not in ("(", "_", "^")} | {"n", "k"}
        self.text, self.context, self.in_limits = text, context, False
        super().__init__(text, self.refined(lexemes(self.pattern, text)))

    @abstractmethod
    def refined(self, tokens: list[Lexeme]) -> list[Lexeme]: ...

    @abstractmethod
    def script(self) -> Tree:
        """What follows ^ or _."""

    @abstractmethod
    def operator(self, head: str, start: int) -> Tree:
        """A sum, a product or an integral, after its name."""

    def word_ahead(self) -> str:
        return self.peek().text.removeprefix("\\") if self.peek().kind == "word" else ""

    def may_follow_divisor(self) -> bool:
        return self.peek().kind == "differential" or self.word_ahead().lower() in OPERATORS

    def atom(self) -> Tree:
        start, token = self.at, self.peek()
        if self.sees("["):
            return self._square_brackets()
        if self.sees("("):
            group = over("group", self.enclosed(self.expression))
            return self._rising(group) if self.take("_") else group
        if name := {"|": "abs", "⌊": "floor", "⌈": "ceil"}.get(token.text):
            return call(name, self.enclosed(self.expression))
        if token.kind in ("sign", "end"):
            self.fail()
        self.advance()
        if token.kind == "number" and self.peek().kind == "number":
            self.fail()
        if token.kind == "pFq":
            return self._hypergeometric(token.text)
        if token.kind == "word":
            return self._word(token.text.removeprefix("\\"), start)
        return Tree(token.kind, token.text[-1] if token.kind == "differential" else token.text)

    def _word(self, word: str, start: int) -> Tree:
        if word.lower() in OPERATORS:
            return self.operator(OPERATORS[word.lower()], start)
        if word == "Li" and self.take("_"):
            return call("polylog", self.script(), *self.arguments())
        if self.sees("(") and self.touches and self.source(start) in ("pi", "psi", r"\gamma"):
            raise ambiguous(f"{word}(...)", f"a function {word}", f"{word}*(...)")
        if word in ("EllipticK", "EllipticE") and self.sees("("):
            return self._elliptic(word, self.arguments())
        name = function_named(word)
        if name in BRACKETLESS or (name and self.sees("(", "[")):
            return self._function(name or "", start)
        if word in NAMED_CONSTANTS:
            return Tree("constant", NAMED_CONSTANTS[word])
        if len(word) == 1 or (word in GREEK and not self.sees("(")):
            return self._subscripted(word) if self.take("_") else self._letter(word, start)
        if word.lower() in ("numerator", "numer", "denominator", "denom"):
            raise ZudilinError(
                f"{word} is no formula in n: paste what is inside it, and apply {word.lower()[:5]} to its values"
            )
        if len(word) <= 3 and word.isalpha() and not self.sees("(") and word.lower() not in _ENGLISH:
            raise ambiguous(word, f"one name {word}", "*".join(word))
        raise ZudilinError(f"{self.source(start)} is no function or constant that Formula knows")

    def _elliptic(self, name: str, arguments: tuple[Tree, ...]) -> Tree:
        systems = {*re.findall("Maple|Mathematica", self.context.left_out)}
        if len(arguments) != 1:
            raise ZudilinError(f"only the complete elliptic integral is read: {name} takes one argument")
        if systems == {"Mathematica"}:
            return call(name, call("sqrt", *arguments))
        return call(name, *arguments) if systems == {"Maple"} else Tree("elliptic", name, arguments)

    def _marks_within(self) -> list[str]:
        """The commas and semicolons of the bracket that comes next, apart from those of inner ones."""
        depth, marks = 0, []
        for token in self.tokens[self.at :]:
            depth += (token.text in ("(", "[", "{")) - (token.text in (")", "]", "}"))
            if depth == 0:
                break
            marks += [token.text] if depth == 1 and token.text in (",", ";") else []
        return marks

    def _series_by_semicolons(self) -> Tree | None:
        """F(a, b; c; z)."""
        marks = "".join(self._marks_within()).split(";") if self.sees("(") else []
        if len(marks) != 3 or marks[2] or self.peek(1).text in ("[", "{", ";"):
            return None
        return self._hypergeometric(f"{len(marks[0]) + 1}F{len(marks[1]) + 1}") if len("".join(marks)) < 9 else None

    def arguments(self) -> tuple[Tree, ...]:
        return self.listed(self._argument, ";")

    def _argument(self, *, in_series: bool = False) -> Tree:
        """In a call, square brackets that hold a whole argument make a list, and so may braces."""
        if in_series and self.sees("(") and self._marks_within():
            return over("list", *self.listed(self.expression))
        depth, steps = 0, {"{": 1, "}": -1} if self.sees("{") else {"[": 1, "]": -1}
        for ahead in range(len(self.tokens) - self.at if self.sees("[") or (in_series and self.sees("{")) else 0):
            depth += steps.get(self.peek(ahead).text, 0)
            if depth == 0:
                if self.peek(ahead + 1).text in (",", ";", ")"):
                    return over("list", *self.listed(self.expression))
                if self.peek(ahead + 1).text == "/" and self._marks_within():  # [1, 2, 3]/4
                    items, _, divisor = self.listed(self.expression), self.advance(), self.factor()
                    return over("list", *(quotient(item, divisor) for item in items))
                break
        return over("list") if self.sees(";") else self.expression()

    def _hypergeometric(self, word: str) -> Tree:
        given = self.listed(lambda: self._argument(in_series=True), ";")
        parts = [each for part in given for each in (part.parts if part.kind == "list" else [part])]
        p, q = int(word[0]), int(word[-1])
        if len(parts) == p + q and self.sees("(") and self.touches:  # 2F1(a,b;c)(z)
            parts.append(self.enclosed(self.expression))
        if len(parts) != p + q + 1:
            raise ZudilinError(f"{word} takes {p} upper parameters, {q} lower ones and an argument")
        return call("hypergeom", over("list", *parts[:p]), over("list", *parts[p:-1]), parts[-1])

    def _function(self, name: str, start: int) -> Tree:
        if name == "hypergeom" and (series := self._series_by_semicolons()):
            return series
        if name == "hypergeom" and self.sees("("):
            *lists, z = self.listed(lambda: self._argument(in_series=True), ";") or [over("list")]
            return call(name, *lists, z.parts[0] if z.kind == "list" and len(z.parts) == 1 else z)
        base = self.script() if name == "ln" and self.take("_") else None
        exponent = self.script() if self.take("^") else None
        if exponent is not None and exponent.has("neg"):
            raise ambiguous(self.source(start), "the inverse function", "a power")
        tree = call(name, *(self.arguments() if self.sees("(", "[") else [self._bare_argument(start)]))
        tree = tree if base is None else quotient(tree, call("ln", base))
        return tree if exponent is None else over("power", tree, exponent)

    def _bare_argument(self, start: int) -> Tree:
        """As in sin x and sin 2x."""
        opening, is_braced, argument = self.at, self.sees("{"), self.factor()
        if argument.kind == "number" and self.touches and len(self.word_ahead()) == 1:
            argument = over("mul", argument, self.factor())
        is_closed = is_braced or self.may_follow_divisor() or function_named(self.word_ahead())
        if not is_closed and (self.starts_factor() or self.sees("/")):
            name, first, here = self.source(start, opening), self.source(opening), self.at
            sign = self.take("/")
            self.factor()
            rest = self.source(here)
            raise ambiguous(
                self.source(start), f"{name}({first} {rest})", f"{name}({first}){'' if sign else '*'}{rest}"
            )
        return argument

    def _letter(self, letter: str, start: int) -> Tree:
        if not self.sees("("):
            return Tree("name", letter)
        is_variable, is_usual_function = letter in self.variables, letter in "afgu" or letter.isupper()
        if is_variable and not is_usual_function:
            return Tree("name", letter)
        if is_variable and self.peek(1).text == letter:  # a(a+1)
            return Tree("name", letter)
        if letter == "F" and "F(" not in self.context.left_out and (series := self._series_by_semicolons()):
            return series
        arguments = self.arguments()
        if letter == "F" and [part.kind for part in arguments[:2]] == ["list", "list"]:
            return call("hypergeom", *arguments)
        if letter in "KE" and re.search(rf"\b{letter}\b.{{0,50}}complete elliptic integral", self.context.left_out):
            return self._elliptic(f"Elliptic{letter}", arguments)
        if letter in "IJ" and len(arguments) == 2 and re.search(rf"{letter}\b.{{0,40}}Bessel f", self.context.left_out):
            return call(f"Bessel{letter}", *arguments)
        if letter == "C" and len(arguments) == 2:
            self._require_usual_meaning("C", "binomial")
            return call("binomial", *arguments)
        if letter == "C" and len(arguments) == 1 and _CATALAN.search(self.context.left_out):
            return call("Catalan", *arguments)
        if letter == "H" and len(arguments) == 1 and self.is_harmonic(arguments[0]):
            return call("harmonic", *arguments)
        is_function = is_usual_function or self.called[letter] > 1 or f"{letter}(" in self.context.left_out
        is_function |= letter in self.context.functions or bool(
            re.search(rf"(?:where|with) {letter} ", self.context.left_out)
        )
        is_of_series = is_usual_function and [part.text for part in arguments] == [self.context.variable or "x"]
        if len(arguments) == 1 and (is_variable or not is_function) and not (is_of_series and self.context.variable):
            raise ambiguous(self.source(start), f"a function {letter}", f"{letter}*{self.source(start + 1)}")
        return Tree("unknown", letter, arguments)

    def refuse_call_of_power(self, base: Tree, start: int) -> None:
        """After the exponent. G^(-1)(x) may be an inverse, a derivative or an iterate, and A^2(x) a square."""
        if not self.sees("(") or base.kind not in ("name", "unknown") or self.peek(3).text == "_":
            return
        letter, word = base.text, self.tokens[start].text
        is_called = self.called[word] or re.search(rf"\b{re.escape(letter)}\(", self.context.left_out)
        is_inverse = re.search(r"\^[({\s]*-\s*1[)}\s]*$", self.source(start))
        is_function = base.kind == "name" and (is_called or is_inverse or letter in "fg" or letter.isupper())
        if self._sees_lone_name() or (is_function and word not in self._alone):
            raise self._call_or_product(start)

    def _sees_lone_name(self) -> bool:
        """Nobody puts a factor x in brackets, unless it is (x)_k or (x)!."""
        is_lone = self.sees("(") and self.peek(1).kind == "word" and self.peek(2).text == ")"
        return is_lone and self.peek(3).text not in ("_", "!")

    def _call_or_product(self, start: int) -> ZudilinError:
        head, here = self.source(start), self.at
        self.arguments()
        return ambiguous(self.source(start), f"a function {head}", f"{head}*{self.source(here)}")

    def _require_usual_meaning(self, letter: str, word: str) -> None:
        said = re.sub(rf"[*/] ?{letter}\(|= ?{letter}\([^()]*\)(?= ?[*/])", "", self.context.left_out)  # Only a factor.
        if not re.search(r"A\d{6}|\b(?:is|are|denotes?|the)\b", said):  # It is only used, as in b(n) = C(2n,n).
            said = re.sub(rf"[=*+/}}(-] ?{letter}\((?![^()]*\) ?=)", "", said)
        if re.search(rf"\b{letter}[(_]", said) and word not in said.lower():
            raise ZudilinError(f"the text gives {letter} a meaning of its own: write that into the formula")

    def is_harmonic(self, argument: Tree) -> bool:
        """Not if H is what the equation defines, or a function of x."""
        if re.match(r"\s*H(\(\w\)|_\w|_\{\w\})\s*=", self.context.equation) or argument.names & {*"xzt"}:
            return False
        self._require_usual_meaning("H", "harmonic")
        return True

    def _subscripted(self, letter: str) -> Tree:
        start, index = self.at - 2, self.script().bare
        if self._sees_lone_name() and (letter == "H" or not letter.isupper()):
            raise self._call_or_product(start)
        if letter == "H" and self.is_harmonic(index):
            marks = "".join(self.peek(ahead).text for ahead in range(3))
            if marks == "^{(":
                self.advance()
                return call("harmonic", index, self.script())
            return call("harmonic", index)
        if letter == "P" and self.sees("(") and _LEGENDRE.search(self.context.left_out):
            return call("LegendreP", index, *self.arguments())
        if letter.isupper() and self.sees("(", "^"):
            raise ZudilinError(f"{self.source(start)}{self.peek().text}... is no function that Formula knows")
        if index.kind == "number" and not re.search(rf"{letter}_[{{(]?\d*[a-z]", self.context.equation):
            return Tree("name", f"{letter}_{index.text}")
        return Tree("unknown", letter, (index,))

    def _rising(self, base: Tree) -> Tree:
        if "falling" in self.context.left_out.lower():
            return call("FF", base, self.script())
        return call("RF", base, self.script())

    def _square_brackets(self) -> Tree:
        start = self.at
        inner = self.enclosed(self.relation)
        if inner.kind == "relation":  # Iverson's bracket
            return over("if", inner, ONE, ZERO)
        powers = _monomial(inner)
        if powers and (self.starts_factor() or self.sees("*")):
            return self.reach("coeftayl", {*powers}, start, lambda body: self._coefficient(body, powers, start))
        if self.in_limits:
            return call("floor", inner)
        if self.may_be_floor(inner):
            text = self.source(start + 1, self.at - 1)
            raise ambiguous(f"[{text}]", f"floor({text})", f"({text})")
        return over("group", inner)

    def may_be_floor(self, inner: Tree) -> bool:
        if self.context.variable and inner.names & {*"xzt", self.context.variable} and not self.in_limits:
            return False
        if inner.kind in ("Sum", "Product"):
            return False
        return any(part.kind in ("inverse", "constant") or part.text in (*BRACKETLESS, "e") for part in inner.walk())

    def _coefficient(self, body: Tree, powers: dict[str, Tree], start: int) -> Tree:
        if not body.names & {*powers}:
            raise ambiguous(self.source(start), "a coefficient", "a product")
        for variable, exponent in powers.items():
            body = Tree("coeftayl", variable, (body, exponent))
        return body


def _monomial(tree: Tree) -> dict[str, Tree]:
    """The exponents in x^n, x^n*y^k or (x*y)^n, if those letters are usual for the variables of a series."""
    powers: list[tuple[Tree, Tree]] = []
    for factor in tree.factors:
        base, exponent = factor.parts if factor.kind == "power" else (factor, ONE)
        powers += [(variable, exponent) for variable in base.bare.factors]
    found = {variable.text: exponent for variable, exponent in powers if variable.kind == "name"}
    return found if len(found) == len(powers) <= 8 and {*found} <= {*"qstuvwxyzXYZ"} else {}
